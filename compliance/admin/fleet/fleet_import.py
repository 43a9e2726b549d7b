"""The pages that import a lab's devices from its existing workbook, and show an import's report."""

from datetime import tzinfo
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from compliance.accounts.roles import Permission
from compliance.admin.base import Page, found
from compliance.admin.files.base import FilePage, PostedFile
from compliance.imports.fleet_import import OPTIONS, ImportReport, report_of, start_import
from devices.fleet_table.columns import KINDS
from devices.models import FleetImport

MAX_EARLIER = 10
MAX_LISTED = 500


def report_context(report: ImportReport) -> dict[str, Any]:
    """Return the template context for an import's list of devices.

    Those with errors, differences or warnings come first, so that they are the last to be cut from a long list.
    """
    devices = sorted(report.devices, key=lambda each: (not each.errors, not (each.differences or each.warnings)))
    return {
        "devices": devices[:MAX_LISTED],
        "unlisted": len(devices[MAX_LISTED:]),
        "going_in": report.counts.get("created", 0) + report.counts.get("updated", 0),
    }


class ImportFleet(FilePage):
    template_name = "farfield/fleet/import.html"
    right = Permission.EDIT
    title = "Import a fleet"
    section = "devices_device_changelist"
    option_names = tuple(name for name in OPTIONS if name != "columns")
    column_titles = {name: kind.quantity or kind.title for name, kind in KINDS.items()} | {"ignore": "Leave it out"}

    @property
    def terms(self) -> tuple[str | None, bool]:
        """The lab to import into, and whether to update existing devices."""
        return self.request.POST.get("lab") or None, "update" in self.request.POST

    def preview(self, sent: PostedFile) -> ImportReport:
        return report_of(self._start(sent, dry_run=True))

    def store(self, sent: PostedFile) -> HttpResponse:
        return self.done("", reverse("admin:import_report", args=[self._start(sent, dry_run=False).pk]))

    def _start(self, sent: PostedFile, *, dry_run: bool) -> FleetImport:
        name, update = self.terms
        lab, author = self.caller.lab(name, Permission.EDIT), self.author(self.request.POST.get("reason", ""))
        return start_import(lab, sent.content, sent.options, author, name=sent.name, update=update, dry_run=dry_run)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        earlier = self.caller.visible(FleetImport.objects.defer("outcome"))[:MAX_EARLIER]
        more = report_context(kwargs["outcome"]) if "outcome" in kwargs else {}
        return super().get_context_data(earlier=earlier, **more, **kwargs)


class FleetImportReport(Page):
    template_name = "farfield/fleet/import_report.html"
    title = "Fleet import"
    section = "devices_device_changelist"

    record: FleetImport

    def authorise(self) -> None:
        self.record = found(self.caller.visible(FleetImport.objects.select_related("lab")), self.kwargs["pk"])

    @property
    def zone(self) -> tzinfo:
        return self.record.lab.zone

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        report = report_of(self.record)
        return self.render_to_response(self.get_context_data(outcome=report, **report_context(report)))
