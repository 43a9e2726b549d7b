"""The base views for pages about one lab, and for administrators' pages."""

from datetime import tzinfo
from typing import Any

from django.urls import reverse

from compliance.accounts.roles import Permission
from compliance.accounts.scope import Caller
from compliance.admin.base import Page
from devices.errors import ForbiddenError, MissingError
from devices.models import Lab


class LabPage(Page):
    """A page about one lab: the one whose id is in `?lab=`, or else the first where the caller has permission."""

    right = Permission.MANAGE

    lab: Lab
    choices: list[Lab]

    def authorise(self) -> None:
        super().authorise()
        self.choices = [lab for lab in self.labs if self.caller.may(self.needed_right, lab.pk)]
        asked = self.request.GET.get("lab")
        named = [lab for lab in self.labs if str(lab.pk) == asked] if asked else self.choices
        if not named:
            raise MissingError("There is no such lab.")
        self.lab = named[0]
        self.caller.require(self.needed_right, self.lab.pk)

    @property
    def zone(self) -> tzinfo:
        return self.lab.zone

    def url(self, name: str, *args: object) -> str:
        """Return the URL of an admin page for this same lab."""
        return f"{reverse(f'admin:{name}', args=args)}?lab={self.lab.pk}"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(lab=self.lab, lab_choices=self.choices, **kwargs)


class AdministratorPage(Page):
    """A page that only the installation's administrators may open."""

    @classmethod
    def admits(cls, caller: Caller, lab_id: int | None = None) -> bool:
        return caller.is_administrator

    def authorise(self) -> None:
        if not self.admits(self.caller):
            raise ForbiddenError("Only the installation's administrators may open this page.")
