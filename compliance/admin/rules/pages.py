"""Every rule set's tables, and the pages on which a manager confirms a recalled one or withdraws that."""

from typing import Any

from django import forms
from django.http import HttpResponse

from calculations.rf.rules import RECALLED, RULE_SETS
from calculations.rf.rules.recalled import RecalledTable
from calculations.rf.rules.rule_set import CHECKED
from compliance.accounts.roles import Permission
from compliance.admin.base import FormPage, found
from compliance.admin.fields import ReasonForm
from compliance.admin.management.base import LabPage
from compliance.admin.paging import paged
from compliance.signoff import confirmations
from compliance.signoff.models import Confirmation
from devices.errors import MissingError


class RulesPage(LabPage):
    """The base of these pages, which any member may read and only a manager may submit to."""

    right = Permission.VIEW
    write_right = Permission.MANAGE
    section = "rules"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(may_confirm=self.caller.may(Permission.MANAGE, self.lab.pk), **kwargs)


class Rules(RulesPage):
    template_name = "farfield/rules/rules.html"
    title = "Rules"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        statuses = confirmations.statuses(self.lab.pk)
        rule_sets = [
            rule.describe() | {"statuses": [statuses[table.id] for table in rule.recalled]}
            for rule in RULE_SETS.values()
        ]
        return super().get_context_data(rule_sets=rule_sets, checked=CHECKED, **kwargs)


class ConfirmationForm(forms.Form):
    digest = forms.CharField(widget=forms.HiddenInput, max_length=64)
    copy = forms.CharField(
        label="The lab's copy",
        max_length=confirmations.MAX_COPY,
        help_text="Its title, edition and document number. Kept in the audit trail.",
    )


class RecalledTablePage(FormPage, RulesPage):
    template_name = "farfield/rules/recalled.html"
    form_class = ConfirmationForm
    submit_label = "Confirm the table"

    table: RecalledTable

    def authorise(self) -> None:
        super().authorise()
        if self.kwargs["table"] not in RECALLED:
            raise MissingError("There is no such recalled table.")
        self.table = RECALLED[self.kwargs["table"]]
        self.title = self.table.title

    def get_initial(self) -> dict[str, Any]:
        return {"digest": self.table.digest}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        recorded = Confirmation.objects.filter(lab=self.lab, table=self.table.id).select_related("withdrawal")
        status = confirmations.statuses(self.lab.pk)[self.table.id]
        return super().get_context_data(status=status, page=paged(self.request, recorded), **kwargs)

    def submit(self, form: ConfirmationForm) -> HttpResponse:
        given = form.cleaned_data
        # If this is refused, the page comes back with the present contents, so its form must carry their digest.
        form.data = given | {"digest": self.table.digest}
        confirmations.confirm(self.lab.pk, self.table.id, given["digest"], given["copy"], self.author())
        return self.done(f"You confirmed {self.table.title}.", self.url("recalled_table", self.table.id))


class WithdrawConfirmation(FormPage, RulesPage):
    right = Permission.MANAGE
    form_class = ReasonForm
    submit_label = "Withdraw the confirmation"
    intro = (
        "The confirmation stays on record, marked as withdrawn. Nothing that rests on the table can be approved or "
        "issued until it is confirmed again. Reports already issued are kept as they are."
    )

    confirmation: Confirmation

    def authorise(self) -> None:
        super().authorise()
        self.confirmation = found(Confirmation.objects.filter(lab=self.lab), self.kwargs["pk"])
        self.title = f"Withdraw the confirmation of {self.confirmation.title}"

    @property
    def cancel_url(self) -> str:
        table_id = self.confirmation.table
        return self.url("recalled_table", table_id) if table_id in RECALLED else self.url("rules")

    def submit(self, form: ReasonForm) -> HttpResponse:
        confirmations.withdraw(self.confirmation, self.author(form.cleaned_data["reason"]))
        return self.done("The confirmation is withdrawn.", self.cancel_url)
