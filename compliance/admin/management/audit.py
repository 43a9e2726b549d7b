"""A lab's audit trail."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest

from compliance.accounts.roles import Permission
from compliance.admin.base import add_problems
from compliance.admin.fields import date_field
from compliance.admin.management.base import LabPage
from compliance.admin.paging import paged
from compliance.record.audit import MANAGERS_ONLY, trail, trail_as_csv
from devices.errors import InvalidError, MissingError, Problem
from devices.models import AuditEvent, AuditKind


class TrailForm(forms.Form):
    actor = forms.CharField(label="User name", required=False, max_length=150)
    device = forms.CharField(label="FCC ID", required=False, max_length=40)
    kind = forms.ChoiceField(required=False)
    since = date_field(label="From", required=False)
    until = date_field(label="To", required=False)


class AuditTrail(LabPage):
    template_name = "farfield/management/audit.html"
    right = Permission.VIEW
    title = "Audit trail"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        form: Any = TrailForm(request.GET)
        hidden = () if self.caller.may(Permission.MANAGE, self.lab.pk) else MANAGERS_ONLY
        form.fields["kind"].choices = [("", "Any"), *(each for each in AuditKind.choices if each[0] not in hidden)]
        if form.is_valid():
            try:
                return self._page_or_csv(form, self._events(form.cleaned_data))
            except InvalidError as error:
                add_problems(form, error)
        return self.render_to_response(self.get_context_data(form=form), status=400)

    def _events(self, asked: dict[str, Any]) -> QuerySet[AuditEvent]:
        texts = {name: str(asked[name] or "") for name in ("actor", "device", "since", "until")}
        try:
            return trail(self.caller, lab=self.lab.name, kind=[asked["kind"]] if asked["kind"] else [], **texts)
        except MissingError as error:
            raise InvalidError(Problem(str(error), "device")) from None

    def _page_or_csv(self, form: TrailForm, events: QuerySet[AuditEvent]) -> Any:
        if self.request.GET.get("export"):
            return trail_as_csv(events)
        return self.render_to_response(self.get_context_data(form=form, page=paged(self.request, events)))
