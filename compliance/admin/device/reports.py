"""The Reports tab: downloading exhibits, and issuing reports, which are stored permanently."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import F
from django.http import HttpRequest, HttpResponse

from calculations.rf.rules import RULE_SETS
from compliance.accounts.roles import Permission
from compliance.admin.base import DeviceAction, DevicePage
from compliance.admin.device.as_of import DeviceAtPage
from compliance.admin.fields import reason_field
from compliance.admin.paging import paged
from compliance.exhibits.bundle import build_bundle
from compliance.exhibits.formats import MEDIA_TYPES
from compliance.exhibits.models import Report
from compliance.exhibits.particulars import MAX_NUMBER, Options
from compliance.exhibits.services import device_exhibit, issue_report
from compliance.signoff.models import Approval
from compliance.web.downloads import download, streamed_download
from devices.errors import InvalidError, MissingError, Problem
from devices.models import StoredFile


class OptionsForm(forms.Form):
    """The options for an exhibit."""

    rule = forms.ChoiceField(label="Rule sets", required=False)
    every_row = forms.BooleanField(label="Every channel, not only the worst", required=False)

    def offer(self, rules: list[str]) -> None:
        """Set the rule sets that the user can choose from."""
        choices = [("", "All of the revision's"), *((rule, f"Only {RULE_SETS[rule].title}") for rule in rules)]
        self.fields["rule"].choices = choices  # type: ignore[attr-defined]

    def options(self) -> Options:
        rule = self.cleaned_data["rule"]
        return Options(rules=(rule,) if rule else (), every_row=self.cleaned_data["every_row"])


class ReportForm(OptionsForm):
    revision = forms.TypedChoiceField(coerce=int, label="Approved revision")
    number = forms.CharField(
        label="Report number", max_length=MAX_NUMBER, help_text="One used before gets its next version."
    )
    reason = reason_field()
    field_order = ["revision", "number", "rule", "every_row", "reason"]


class Reports(DeviceAction):
    template_name = "farfield/device/reports.html"
    write_right = Permission.APPROVE
    tab = "device_reports"
    title = "Reports"
    form_class = ReportForm

    def get_initial(self) -> dict[str, Any]:
        return {"number": self.records(Report.objects.all()).values_list("number", flat=True).first()}

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        approved = self.records(Approval.objects.standing()).order_by("-revision").values_list("revision", flat=True)
        form.fields["revision"].choices = [
            (n, f"Revision {n}{'' if n == self.head.revision else ' (not the newest)'}") for n in approved
        ]
        form.offer(self.device.rules if self.device else [])
        return form

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        options = OptionsForm(auto_id="exhibit_%s")
        options.offer(self.device.rules if self.device else [])
        reports = self.records(Report.objects.in_full()).annotate(results=F("approval__evaluation__summary__results"))
        page = paged(self.request, reports)
        rows = [(report, _any_part_passes(report.results, report.rules)) for report in page.items]
        return super().get_context_data(page=page, rows=rows, options=options, **kwargs)

    def submit(self, form: ReportForm) -> HttpResponse:
        given = form.cleaned_data
        report = issue_report(
            self.head.pk, given["revision"], given["number"], self.author(given["reason"]), form.options()
        )
        return self.done(f"Issued report {report.number}, version {report.version}.", self.cancel_url)


def _any_part_passes(results: list[dict[str, Any]], rules: list[str]) -> bool:
    """Return whether anything passes under a report's rule sets, which makes an `exempt` verdict partly so."""
    return any(each["verdict"] == "pass" or each.get("partly_exempt") for each in results if each["rule"] in rules)


class ReportFile(DevicePage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        report = self.record(Report.objects.all())
        return download(StoredFile.read(report.sha256), report.file_name, MEDIA_TYPES["pdf"])


class ExhibitFile(DeviceAtPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if kwargs["format"] not in MEDIA_TYPES:
            raise MissingError(f"An exhibit comes as {', '.join(MEDIA_TYPES)}.")
        form = OptionsForm(request.GET)
        form.offer(list(RULE_SETS))
        if not form.is_valid():
            raise InvalidError(Problem("There is no such rule set.", "rule"))
        file = device_exhibit(self.head.pk, self.past.number if self.past else None, kwargs["format"], form.options())
        if file.unprintable:
            missing = ", ".join(file.unprintable[:20])
            messages.warning(request, f"No installed font has {missing}. {file.name} shows where each stands.")
        return download(file.content, file.name, file.media_type)


class Bundle(DevicePage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        name, chunks = build_bundle(self.head.pk)
        return streamed_download(chunks, name, "application/zip")
