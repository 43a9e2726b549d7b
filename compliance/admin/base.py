"""What every page stands on. The caller, the device and the right are settled before a handler runs."""

from datetime import UTC, tzinfo
from functools import cached_property
from typing import Any, ClassVar, TypeVar

from django.contrib import admin, messages
from django.db.models import Model, QuerySet
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.template.response import SimpleTemplateResponse, TemplateResponse
from django.urls import reverse
from django.utils import timezone
from django.views.generic import TemplateView
from django.views.generic.edit import FormMixin

from calculations.fleet import with_verdicts
from compliance.accounts.roles import Permission
from compliance.accounts.scope import Caller
from compliance.signoff.fleet import with_signoff
from compliance.web.problems import status_of
from devices.documents.values import storable
from devices.errors import InvalidError, MissingError, Problem, RefusedError
from devices.history.transactions import Author
from devices.models import Device, Head, Lab

M = TypeVar("M", bound=Model)

REFUSALS = {403: "Not allowed", 404: "Not found"}


def caller_of(request: HttpRequest) -> Caller:
    if "caller" not in vars(request):
        vars(request)["caller"] = Caller.signed_in(request.user)
    caller: Caller = vars(request)["caller"]
    return caller


class Page(TemplateView):
    """Reach records through `self.caller`. A `RefusedError` from any handler is shown as a page, with its status.

    `right` is needed to open the page. Any method but GET needs `write_right`, or `right` if that is not reading.
    """

    right: ClassVar[Permission] = Permission.VIEW
    write_right: ClassVar[Permission] = Permission.EDIT
    title = ""
    # The route whose sidebar item is marked. By default, the page's own.
    section: ClassVar[str] = ""

    caller: Caller

    @classmethod
    def admits(cls, caller: Caller, lab_id: int | None = None) -> bool:
        return caller.may(cls.right, lab_id)

    @property
    def needed_right(self) -> Permission:
        reading = self.request.method in ("GET", "HEAD", "OPTIONS")
        return self.right if reading or self.right is not Permission.VIEW else self.write_right

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.caller = caller_of(request)
        try:
            _refuse_control_characters(request)
            self.authorise()
            with timezone.override(self.zone):
                # Django would look for a method called `head`, and on a device's page find the device's head.
                handler = self.get if request.method == "HEAD" else super().dispatch
                response = handler(request, *args, **kwargs)
                # Rendered here, while the lab's time zone is still active.
                return response.render() if isinstance(response, SimpleTemplateResponse) else response
        except RefusedError as error:
            status = status_of(error)
            context = {"title": REFUSALS.get(status, "That cannot be done"), "problems": error.problems}
            return TemplateResponse(request, "farfield/refused.html", self.shell() | context, status=status)

    def authorise(self) -> None:
        self.caller.require(self.needed_right)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self.render_to_response(self.get_context_data())

    @cached_property
    def labs(self) -> list[Lab]:
        """The labs that the caller can read, those that they belong to first."""
        return sorted(self.caller.visible(Lab.objects.all()), key=lambda lab: lab.pk not in self.caller.rights)

    @property
    def zone(self) -> tzinfo:
        return self.labs[0].zone if self.labs else UTC

    @property
    def route_name(self) -> str:
        return str(self.request.resolver_match and self.request.resolver_match.url_name)

    def author(self, reason: str = "") -> Author:
        return self.caller.author("admin", reason)

    def shell(self) -> dict[str, Any]:
        site: Any = admin.site
        return {
            **site.each_context(self.request),
            **site.menus.for_site(self.caller),
            "section": self.section or self.route_name,
            "labs": self.labs,
            "several_labs": len(self.labs) > 1,
            "title": self.title,
        }

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return self.shell() | super().get_context_data(**kwargs)


class DevicePage(Page):
    """A page under `<device>/`. `head` is the device's, found in the caller's labs, with its `lab` and `revision`."""

    section = "devices_device_changelist"
    # The route whose tab is marked. By default, the page's own.
    tab: ClassVar[str] = ""
    # Link to the page only for an archived device (True), only for one in use (False), or for both.
    for_archived: ClassVar[bool | None] = None

    head: Head

    def authorise(self) -> None:
        self.head = self.caller.device(self.kwargs["device"], self.needed_right, self.request.GET.get("lab"))

    @property
    def zone(self) -> tzinfo:
        return self.head.lab.zone

    @cached_property
    def device(self) -> Any:
        """The device as it is now, with its verdict and sign-off. None if it was deleted behind Farfield's back."""
        return with_signoff(with_verdicts(Device.objects.filter(pk=self.head.pk))).first()

    def url(self, name: str = "devices_device_change", *args: object) -> str:
        return reverse(f"admin:{name}", args=[self.head.pk, *args])

    def records(self, records: QuerySet[M]) -> QuerySet[M]:
        """Those of this device."""
        return records.filter(device_id=self.head.pk)

    def record(self, records: QuerySet[M]) -> M:
        """The one of this device that the route's `pk` names."""
        return found(self.records(records), self.kwargs["pk"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        site: Any = admin.site
        archived = self.device is None or self.device.archived
        header = {
            **site.menus.for_device(self.caller, self.head.lab_id, self.head.pk, archived),
            "head": self.head,
            "device": self.device,
            "tab": self.tab or self.route_name,
            "may": {right.name.lower(): self.caller.may(right, self.head.lab_id) for right in Permission},
        }
        return super().get_context_data(**header | kwargs)


class Submits(FormMixin[Any], Page):
    """A page with one form. Put it before `DevicePage` in the bases. A refusal lands on the field that it names."""

    template_name = "farfield/form.html"
    submit_label = "Save"
    intro = ""

    def submit(self, form: Any) -> HttpResponse:
        """Do what the valid form asks, and answer with `done`."""
        raise NotImplementedError

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        form, status = self.get_form(), 400
        if form.is_valid():
            try:
                return self.submit(form)
            except MissingError:
                raise
            except RefusedError as error:
                add_problems(form, error)
                status = status_of(error)
        return self.render_to_response(self.get_context_data(form=form), status=status)

    def done(self, message: str, url: str) -> HttpResponse:
        messages.success(self.request, message)
        return HttpResponseRedirect(url)


class DeviceAction(Submits, DevicePage):
    """A form under a device's heading, which leads back to the tab that it came from."""

    template_name = "farfield/device/form.html"
    tab = "devices_device_change"

    @property
    def cancel_url(self) -> str:
        return self.url(self.tab)


def found(records: QuerySet[M], pk: object) -> M:
    record = records.filter(pk=pk).first()
    if record is None:
        raise MissingError(f"There is no such {records.model._meta.verbose_name}.")
    return record


def add_problems(form: BaseForm, error: RefusedError) -> None:
    for problem in error.problems:
        if problem.path in form.fields and not form[problem.path].is_hidden:
            form.add_error(problem.path, problem.message)
        else:
            form.add_error(None, problem.message if problem.path in form.fields else str(problem))


def _refuse_control_characters(request: HttpRequest) -> None:
    for name, values in [("address", [request.path]), *request.GET.lists()]:
        try:
            storable("".join(values))
        except ValueError as error:
            raise InvalidError(Problem(str(error), name)) from None


class EntryPage(Page):
    @property
    def own_labs(self) -> list[Lab]:
        """Those that a new device can go into."""
        return [lab for lab in self.labs if self.caller.may(Permission.EDIT, lab.pk)]

    def done(self, message: str, url: str) -> HttpResponse:
        """A script is told where to go. If it followed a redirect, the message would be spent on a page not shown."""
        if message:
            messages.success(self.request, message)
        if "X-Requested-With" in self.request.headers:
            return HttpResponse(status=204, headers={"Location": url})
        return HttpResponseRedirect(url)
