"""The Sign-off tab: approving a revision, and withdrawing an approval."""

from typing import Any

from django import forms
from django.http import HttpResponse

from calculations import rf
from calculations.evaluations.timeline import revisions_of, timeline
from calculations.models import Evaluation
from compliance.accounts.roles import Permission
from compliance.admin.base import DeviceAction
from compliance.admin.device.history import PARTS_SHOWN
from compliance.admin.fields import ReasonForm, note_field
from compliance.admin.paging import paged
from compliance.exhibits.agreement import disagreement
from compliance.signoff import approvals, confirmations
from compliance.signoff.models import Approval
from devices.errors import OutdatedError
from devices.history.past import document_at

REVISIONS_SHOWN = 10


class ApprovalForm(forms.Form):
    revision = forms.IntegerField(widget=forms.HiddenInput, min_value=1, max_value=2**31 - 1)
    comment = note_field(help_text="Optional. What you checked.")


class SignOff(DeviceAction):
    template_name = "farfield/device/signoff.html"
    write_right = Permission.APPROVE
    tab = "device_signoff"
    title = "Sign-off"
    form_class = ApprovalForm

    def get_initial(self) -> dict[str, Any]:
        return {"revision": self.head.revision}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        last = self.records(Approval.objects.standing()).order_by("-revision").first()
        since = last.revision if last else 0
        unapproved = list(revisions_of(self.head.pk).filter(number__gt=since)[:REVISIONS_SHOWN])
        signed = self.records(Approval.objects.select_related("withdrawal", "evaluation").defer("evaluation__summary"))
        page = paged(self.request, signed)
        superseded = self._superseded(page.items)
        return super().get_context_data(
            page=page,
            approvals=[(approval, superseded.get(approval.pk)) for approval in page.items],
            superseded=last and superseded.get(last.pk),
            unconfirmed=self._unconfirmed(),
            last=last,
            since=since,
            entries=timeline(unapproved, PARTS_SHOWN),
            refusal=approvals.refusal(self.head.pk, self.head.revision, self.author()),
            own_edit=approvals.own_edit(self.head.pk, self.head.revision, self.author()),
            **kwargs,
        )

    def _superseded(self, listed: list[Approval]) -> dict[int, str | None]:
        """Return why today's engine disagrees with each standing approval of another engine's results, by its id."""
        return {
            each.pk: disagreement(each, rf.evaluate(document_at(self.head.pk, each.revision)))
            for each in listed
            if each.standing and each.evaluation.engine != rf.ENGINE_VERSION
        }

    def _unconfirmed(self) -> list[confirmations.TableStatus]:
        """Return the recalled tables that the newest revision rests on, and that the lab has yet to confirm."""
        evaluation = self.records(Evaluation.objects.filter(revision=self.head.revision)).order_by("id").last()
        statuses = confirmations.statuses(self.head.lab_id, approvals.recalled_tables(evaluation) if evaluation else ())
        return [status for status in statuses.values() if not status.confirmation]

    def submit(self, form: ApprovalForm) -> HttpResponse:
        revision = form.cleaned_data["revision"]
        if revision != self.head.revision:
            form.data = {**form.cleaned_data, "revision": self.head.revision}
            raise OutdatedError(
                f"You were reviewing revision {revision}, and the device is now at revision {self.head.revision}. "
                "Nothing was approved. Look at what changed, then approve again."
            )
        approvals.approve(self.head.pk, revision, self.author(), comment=form.cleaned_data["comment"])
        return self.done(f"You approved revision {revision}.", self.cancel_url)


class Withdraw(DeviceAction):
    right = Permission.APPROVE
    tab = "device_signoff"
    submit_label = "Withdraw the approval"
    intro = "The approval stays on record, marked as withdrawn. Reports already issued are kept as they are."
    form_class = ReasonForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        approval = self.record(Approval.objects.all())
        title = f"Withdraw {approval.approver}'s approval of revision {approval.revision}"
        return super().get_context_data(title=title, **kwargs)

    def submit(self, form: ReasonForm) -> HttpResponse:
        approvals.withdraw(self.record(Approval.objects.all()), self.author(form.cleaned_data["reason"]))
        return self.done("The approval is withdrawn.", self.cancel_url)
