"""The pages that list, issue and revoke a lab's API tokens."""

from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.db.models import F, Max
from django.http import HttpResponse, HttpResponseRedirect
from django.utils import timezone

from compliance.accounts.models import Member, Token
from compliance.accounts.people import add_station
from compliance.accounts.roles import PERMISSIONS
from compliance.accounts.tokens import issue_token, issued_since, revoke_token
from compliance.admin.base import FormPage, found
from compliance.admin.fields import date_field
from compliance.admin.management.base import LabPage
from compliance.admin.paging import paged
from devices.documents.vocabulary import MAX_NAME
from devices.errors import InvalidError, Problem
from devices.history.past import parse_date_or_time

NEW_STATION = "new"


class TokenForm(forms.Form):
    name = forms.CharField(max_length=MAX_NAME, help_text="Where it will be used, such as Bench 2.")
    holder = forms.ChoiceField(label="For", help_text="A station may only upload readings and read its own receipts.")
    expires_on = date_field(label="Last day", required=False, help_text="Optional. Without one it works until revoked.")
    # The id of the lab's newest token when the form was shown. It reveals a form that is submitted twice.
    after = forms.IntegerField(required=False, min_value=0, widget=forms.HiddenInput)


class Tokens(FormPage, LabPage):
    template_name = "farfield/management/tokens.html"
    title = "Tokens"
    submit_label = "Make the token"
    form_class = TokenForm

    @cached_property
    def holders(self) -> dict[str, tuple[str, Member, str]]:
        """Who a token can be issued to, as (label, member, role) by the value of its form choice.

        Only stations and the caller are offered. A token in another person's name would let the caller sign as them.
        """
        members = self.lab.members.select_related("user").order_by("user__username")
        holders = [
            (f"Station {each.user}", each, "station")
            for each in members.filter(role="station", user__is_superuser=False)
        ]
        for membership in members.filter(user=self.caller.user):
            roles = [
                role
                for role, permissions in PERMISSIONS.items()
                if role != "station" and permissions <= PERMISSIONS[membership.role]
            ]
            holders += [(f"My own scripts, as {role}", membership, role) for role in roles]
        return {f"{member.pk}-{role}": (label, member, role) for label, member, role in holders}

    def get_initial(self) -> dict[str, Any]:
        return {"after": self.lab.tokens.aggregate(newest=Max("pk", default=0))["newest"]}

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        holders = [(value, label) for value, (label, _, _) in self.holders.items()]
        form.fields["holder"].choices = [(NEW_STATION, "A new station"), *holders]
        return form

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        tokens = self.lab.tokens.select_related("user").order_by(F("revoked_at").desc(nulls_first=True), "-created_at")
        return super().get_context_data(page=paged(self.request, tokens), **kwargs)

    def submit(self, form: TokenForm) -> HttpResponse:
        name, holder, last_day = (form.cleaned_data[field] for field in ("name", "holder", "expires_on"))
        if last_day and last_day < timezone.localdate():
            raise InvalidError(Problem("That day has passed. Choose a later one, or none.", "expires_on"))
        expires_at = parse_date_or_time(last_day.isoformat(), self.zone, "expires_on") if last_day else None
        with transaction.atomic():
            after = form.cleaned_data["after"]
            if after is not None and (made := issued_since(self.lab, after, name)):
                advice = "If you have not copied it, revoke it and make another."
                messages.warning(self.request, f"The token {made} is made already, and cannot be shown again. {advice}")
                return HttpResponseRedirect(self.url("tokens"))
            if holder == NEW_STATION:
                member, role = add_station(self.lab, name, self.author()), "station"
            else:
                _, member, role = self.holders[holder]
            text = issue_token(member, self.author(), role=role, name=name, expires_at=expires_at)
        # No redirect: the token's text would have to be stored to survive one.
        return self.render_to_response(self.get_context_data(new_token=text, new_name=name))


class RevokeToken(FormPage, LabPage):
    section = "tokens"
    intro = "Whatever uses it is refused from now on. This cannot be undone."
    submit_label = "Revoke the token"
    form_class = forms.Form

    @cached_property
    def token(self) -> Token:
        return found(self.lab.tokens.all(), self.kwargs["pk"])

    @property
    def cancel_url(self) -> str:
        return self.url("tokens")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(title=f"Revoke {self.token}", **kwargs)

    def submit(self, form: forms.Form) -> HttpResponse:
        revoke_token(self.token, self.author())
        return self.done(f"Revoked {self.token}.", self.cancel_url)
