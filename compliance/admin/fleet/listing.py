"""The list of devices, now or on a date, as a page or as CSV."""

from functools import cached_property
from typing import Any

from django.http import HttpRequest, HttpResponse

from calculations.fleet import fleet_as_of
from compliance.accounts.roles import Permission
from compliance.admin.base import Page
from compliance.admin.fleet.filters import Devices, FleetFilter, fleet_now
from compliance.admin.paging import paged
from compliance.signoff.fleet import with_signoff
from compliance.web.csv_export import csv_download
from devices.errors import InvalidError

# Each column's sort key, its heading, and whether the first click sorts it in descending order.
COLUMNS = (
    ("fcc_id", "FCC ID", False),
    ("name", "Name", False),
    ("applicant", "Applicant", False),
    ("verdict", "Verdict", False),
    ("worst_ratio", "Worst ratio", True),
    ("", "Sign-off", False),
    ("changed_at", "Changed", True),
)
MINOR_COLUMNS = ("applicant", "changed_at")
EXPORTED = (
    *("fcc_id", "name", "applicant", "model", "ic_id", "category", "verdict", "stale", "worst_ratio"),
    *("revision", "changed_at", "archived", "lab__name", "id"),
)


class FleetPage(Page):
    """The base of the pages that work on the devices selected by the URL's filters and `?as_of=`."""

    section = "devices_device_changelist"

    @property
    def as_of(self) -> str:
        return self.request.GET.get("as_of", "").strip()

    @cached_property
    def filters(self) -> FleetFilter:
        return FleetFilter(self.request.GET)

    def devices(self) -> Devices:
        if self.as_of:
            return self.filters.narrow(fleet_as_of(self.labs, self.as_of))
        return with_signoff(self.filters.narrow(fleet_now(self.caller)))


class DeviceList(FleetPage):
    template_name = "farfield/fleet/list.html"
    title = "Devices"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """Show the list. An invalid filter is explained beside the controls, where it can be corrected."""
        try:
            page = paged(request, self.devices().select_related("lab"))
        except InvalidError as error:
            return self.render_to_response(self.get_context_data(problems=error.problems), status=400)
        return self.render_to_response(self.get_context_data(page=page))

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        query, form = self.request.GET, self.filters.form
        controlled = {*FleetFilter.SHOWN, *FleetFilter.PARTS, "q", "lab", "ordering"}
        return super().get_context_data(
            as_of=self.as_of,
            controls=[form[name] for name in FleetFilter.SHOWN],
            parts=[(name, label, query.get(name, "")) for name, label in FleetFilter.PARTS.items()],
            by_part=any(query.get(name) for name in FleetFilter.PARTS),
            may_study=self.caller.may(Permission.EDIT),
            others=[(name, query[name]) for name in form.fields if name not in controlled and query.get(name)],
            narrowed=any(query.get(name) for name in (*form.fields, "as_of") if name != "ordering"),
            columns=[self._heading(*column) for column in COLUMNS if column[0] or not self.as_of],
            **kwargs,
        )

    def _heading(self, name: str, label: str, highest_first: bool) -> dict[str, object]:
        ordering = self.request.GET.get("ordering") or "-changed_at"
        direction = {name: "ascending", f"-{name}": "descending"}.get(ordering)
        # A click reverses the column that the list is sorted by. Any other column starts in its own default order.
        descends = (direction == "ascending") if direction else highest_first
        on_click = f"-{name}" if name and descends else name
        return {"label": label, "direction": direction, "ordering": on_click, "minor": name in MINOR_COLUMNS}


class DeviceExport(FleetPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        columns = EXPORTED if self.as_of else (*EXPORTED, "signoff", "worse_than_filed")
        header = [column.removesuffix("__name") for column in columns]
        name = f"devices as of {self.as_of}.csv" if self.as_of else "devices.csv"
        return csv_download(name, header, list(self.devices().values_list(*columns)))
