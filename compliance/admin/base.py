"""The base views of every admin page. They find the caller and device, and check permission, before a handler runs."""

from datetime import UTC, tzinfo
from functools import cached_property
from typing import Any, ClassVar, TypeVar

from django.contrib import admin, messages
from django.contrib.postgres.expressions import ArraySubquery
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
from devices.models import Antenna, Device, Head, Lab

M = TypeVar("M", bound=Model)

REFUSALS = {403: "Not allowed", 404: "Not found"}


def caller_of(request: HttpRequest) -> Caller:
    """Return the `Caller` for the request's signed-in user, cached on the request."""
    if "caller" not in vars(request):
        vars(request)["caller"] = Caller.signed_in(request.user)
    caller: Caller = vars(request)["caller"]
    return caller


class Page(TemplateView):
    """The base of every admin page. Reach records through `self.caller`.

    `right` is the permission needed to open the page, and to submit to it. Where that is only `VIEW`, submitting needs
    `write_right` instead. A `RefusedError` from any handler is shown as an error page, with its HTTP status.
    """

    right: ClassVar[Permission] = Permission.VIEW
    write_right: ClassVar[Permission] = Permission.EDIT
    title = ""
    # The name of the route whose sidebar item is highlighted. By default, the page's own.
    section: ClassVar[str] = ""

    caller: Caller

    @classmethod
    def admits(cls, caller: Caller, lab_id: int | None = None) -> bool:
        """Return whether the caller may open this page, which decides whether links to it are shown."""
        return caller.may(cls.right, lab_id)

    @property
    def needed_right(self) -> Permission:
        """The permission that this request needs, given its HTTP method."""
        reading = self.request.method in ("GET", "HEAD", "OPTIONS")
        return self.right if reading or self.right is not Permission.VIEW else self.write_right

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.caller = caller_of(request)
        try:
            _refuse_control_characters(request)
            self.authorise()
            with timezone.override(self.zone):
                # For HEAD, Django would call `self.head`, which on a device's page is the device's `Head` row.
                handler = self.get if request.method == "HEAD" else super().dispatch
                response = handler(request, *args, **kwargs)
                # Rendered here, while the lab's time zone is still active.
                return response.render() if isinstance(response, SimpleTemplateResponse) else response
        except RefusedError as error:
            status = status_of(error)
            context = {"title": REFUSALS.get(status, "That cannot be done"), "problems": error.problems}
            return TemplateResponse(request, "farfield/refused.html", self.shell() | context, status=status)

    def authorise(self) -> None:
        """Check the caller's permission. Subclasses also find the record that the page is about here."""
        self.caller.require(self.needed_right)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self.render_to_response(self.get_context_data())

    @cached_property
    def labs(self) -> list[Lab]:
        """The labs that the caller can read, those that they belong to first."""
        return sorted(self.caller.visible(Lab.objects.all()), key=lambda lab: lab.pk not in self.caller.rights)

    @property
    def zone(self) -> tzinfo:
        """The time zone in which the page shows and reads times."""
        return self.labs[0].zone if self.labs else UTC

    @property
    def route_name(self) -> str:
        return str(self.request.resolver_match and self.request.resolver_match.url_name)

    def author(self, reason: str = "") -> Author:
        return self.caller.author("admin", reason)

    def shell(self) -> dict[str, Any]:
        """Return the context for the frame around every page: its title, sidebar and labs."""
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
    """A page about the device that the URL names, which must be in one of the caller's labs.

    `head` is the device's `Head` row, which gives its `lab` and newest `revision`.
    """

    section = "devices_device_changelist"
    # The name of the route whose tab is highlighted. By default, the page's own.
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
        """The device as it is now, or None if it was deleted outside Farfield.

        It has its verdict, its sign-off, and as `assumed_antennas` the names of the antennas whose gain is assumed.
        """
        assumed = Antenna.objects.filter(device=self.head.pk, gain_source="assumed").order_by("name").values("name")
        devices = Device.objects.filter(pk=self.head.pk).annotate(assumed_antennas=ArraySubquery(assumed))
        return with_signoff(with_verdicts(devices)).first()

    def url(self, name: str = "devices_device_change", *args: object) -> str:
        """Return the URL of one of this device's pages, by default its Results tab."""
        return reverse(f"admin:{name}", args=[self.head.pk, *args])

    def records(self, records: QuerySet[M]) -> QuerySet[M]:
        """Filter `records` to this device's."""
        return records.filter(device_id=self.head.pk)

    def record(self, records: QuerySet[M]) -> M:
        """Return this device's record with the `pk` in the URL, or raise `MissingError`."""
        return found(self.records(records), self.kwargs["pk"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        site: Any = admin.site
        archived = self.device is None or self.device.archived
        header = {
            **site.menus.for_device(self.caller, self.head.lab_id, self.head.pk, archived),
            "head": self.head,
            "device": self.device,
            "tab": self.tab or self.route_name,
            "may": {each.name.lower(): self.caller.may(each, self.head.lab_id) for each in Permission},
        }
        return super().get_context_data(**header | kwargs)


class FormPage(FormMixin[Any], Page):
    """A page with one form. List it before `DevicePage` in a class's bases.

    Each problem of a `RefusedError` from `submit` is shown on the field that it names.
    """

    template_name = "farfield/form.html"
    submit_label = "Save"
    intro = ""

    def submit(self, form: Any) -> HttpResponse:
        """Act on the valid form and return the response, usually from `done`."""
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
        """Redirect to `url` with a success message."""
        messages.success(self.request, message)
        return HttpResponseRedirect(url)


class DeviceAction(FormPage, DevicePage):
    """A form page about a device. `cancel_url` leads back to the tab named by `tab`."""

    template_name = "farfield/device/form.html"
    tab = "devices_device_change"

    @property
    def cancel_url(self) -> str:
        return self.url(self.tab)


def found(records: QuerySet[M], pk: object) -> M:
    """Return the record with this primary key, or raise `MissingError`."""
    record = records.filter(pk=pk).first()
    if record is None:
        raise MissingError(f"There is no such {records.model._meta.verbose_name}.")
    return record


def add_problems(form: BaseForm, error: RefusedError) -> None:
    """Add each of an error's problems to the visible field that it names, or else to the form itself."""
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
    """The base of the data entry pages (the editor, upload and import), whose forms a script may submit."""

    @property
    def own_labs(self) -> list[Lab]:
        """The labs in which the caller may add a device."""
        return [lab for lab in self.labs if self.caller.may(Permission.EDIT, lab.pk)]

    def done(self, message: str, url: str) -> HttpResponse:
        """Redirect to `url`, with a success message if one is given.

        A script gets 204 and a Location header instead. It would follow a redirect in the background, and use up the
        message on a page that nobody sees.
        """
        if message:
            messages.success(self.request, message)
        if "X-Requested-With" in self.request.headers:
            return HttpResponse(status=204, headers={"Location": url})
        return HttpResponseRedirect(url)
