"""The Filings tab: what was filed with the regulator, and what has become worse since."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils import timezone

from compliance.accounts.roles import Permission
from compliance.admin.base import DeviceAction
from compliance.admin.fields import ReasonForm, date_field, note_field
from compliance.admin.paging import paged
from compliance.signoff import filings
from compliance.signoff.models import Approval, Filing, FilingKind
from devices.documents.store import read_document


class FilingForm(forms.Form):
    revision = forms.IntegerField(min_value=1, max_value=2**31 - 1, help_text="The one that was sent.")
    kind = forms.ChoiceField(choices=[("", "Choose one"), *FilingKind.choices])
    filed_on = date_field()
    conditions = note_field(filings.MAX_CONDITIONS, help_text="Optional. The grant's conditions.")


class Filings(DeviceAction):
    template_name = "farfield/device/filings.html"
    write_right = Permission.APPROVE
    tab = "device_filings"
    title = "Filings"
    form_class = FilingForm

    def get_initial(self) -> dict[str, Any]:
        approved = self.records(Approval.objects.standing()).order_by("-revision").first()
        return {"revision": approved.revision if approved else self.head.revision, "filed_on": timezone.localdate()}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        latest = filings.latest_filing(self.head.pk)
        return super().get_context_data(
            page=paged(self.request, self.records(Filing.objects.select_related("voiding"))),
            latest=latest,
            worse=filings.worse_than(latest, read_document(self.head.pk)) if latest and self.device else [],
            **kwargs,
        )

    def submit(self, form: FilingForm) -> HttpResponse:
        filing = filings.record_filing(self.head.pk, author=self.author(), **form.cleaned_data)
        return self.done(f"The filing of revision {filing.revision} is on record.", self.cancel_url)


class VoidFiling(DeviceAction):
    right = Permission.APPROVE
    tab = "device_filings"
    submit_label = "Void the filing"
    intro = "For a filing entered by mistake. It stays on the list, marked as void, and counts for nothing else."
    form_class = ReasonForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(title=f"Void: {self.record(Filing.objects.all())}", **kwargs)

    def submit(self, form: ReasonForm) -> HttpResponse:
        filings.void_filing(self.record(Filing.objects.all()), self.author(form.cleaned_data["reason"]))
        return self.done("The filing is void.", self.cancel_url)
