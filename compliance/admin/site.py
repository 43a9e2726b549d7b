"""The admin site: who may sign in, and which routes exist."""

from functools import cached_property
from typing import Any

from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.models import User
from django.contrib.auth.views import LogoutView
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.urls import URLPattern, include, path
from unfold.admin import ModelAdmin
from unfold.sites import UnfoldAdminSite

from compliance.accounts.roles import Permission
from compliance.accounts.scope import Caller
from compliance.admin import registry
from compliance.admin.base import caller_of
from compliance.admin.navigation import Menus
from devices.models import Device


class SignInForm(AuthenticationForm):
    """Django's sign-in form, which also refuses an account that may not read any lab."""

    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": "That user name and password do not match. Both are case-sensitive.",
    }

    def confirm_login_allowed(self, user: User) -> None:
        super().confirm_login_allowed(user)
        if not Caller.signed_in(user).may(Permission.VIEW):
            raise ValidationError("This account may not read any lab's records. Ask one of your lab's managers.")


class DeviceAdmin(ModelAdmin):
    """Serves Farfield's own device pages in place of the stock forms and actions, which bypass `devices.services`."""

    def get_urls(self) -> list[URLPattern]:
        return _guarded(self.admin_site, registry.DEVICE_URLS)


class Site(UnfoldAdminSite):
    login_template = "farfield/sign_in.html"

    def __init__(self, name: str = "admin") -> None:
        super().__init__(name)
        self.login_form = SignInForm
        self.register(Device, DeviceAdmin)

    @cached_property
    def menus(self) -> Menus:
        return Menus(
            [*registry.URLS, *registry.DEVICE_URLS],
            sidebar=registry.SIDEBAR,
            fleet_buttons=registry.FLEET_BUTTONS,
            device_tabs=registry.DEVICE_TABS,
            device_buttons=registry.DEVICE_BUTTONS,
            device_menu=registry.DEVICE_MENU,
        )

    def has_permission(self, request: HttpRequest) -> bool:
        """Admit anyone whose role lets them read a lab. The staff flag and Django's permissions are ignored."""
        return request.user.is_active and caller_of(request).may(Permission.VIEW)

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        return []

    def get_urls(self) -> list[Any]:
        """Return only Farfield's routes. The stock search, autocomplete and shortcut views are not limited by lab."""
        return [
            path("login/", self.login, name="login"),
            path("logout/", LogoutView.as_view(next_page="admin:login"), name="logout"),
            path("devices/device/", include(self.get_model_admin(Device).urls)),
            *_guarded(self, registry.URLS),
        ]


def _guarded(site: Any, routes: list[URLPattern]) -> list[URLPattern]:
    """Wrap each route's view in `admin_view`, which requires a sign-in."""
    return [URLPattern(each.pattern, site.admin_view(each.callback), each.default_args, each.name) for each in routes]
