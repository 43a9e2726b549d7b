"""Administrators' pages for every lab and every account."""

from functools import cached_property
from typing import Any

from django import forms
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count, Q
from django.http import HttpResponse
from django.urls import reverse, reverse_lazy

from compliance.accounts import people
from compliance.accounts.services import ensure_lab
from compliance.admin.base import FormPage, found
from compliance.admin.management.base import AdministratorPage
from compliance.admin.management.members import password_field
from compliance.admin.paging import paged
from devices.documents.vocabulary import MAX_NAME
from devices.errors import ConflictError, Problem
from devices.models import Lab


class NewLabForm(forms.Form):
    name = forms.CharField(max_length=MAX_NAME)


class AccountForm(forms.Form):
    full_name = forms.CharField(max_length=150, required=False)
    active = forms.BooleanField(required=False, help_text="An inactive account cannot sign in or use its tokens.")
    administrator = forms.BooleanField(required=False, help_text="Has every permission in every lab.")
    password = password_field(label="New password", required=False, help_text="Leave it empty to keep theirs.")


class Labs(FormPage, AdministratorPage):
    template_name = "farfield/management/labs.html"
    title = "Labs"
    submit_label = "Add the lab"
    form_class = NewLabForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        labs = Lab.objects.annotate(member_count=Count("members")).order_by("name")
        return super().get_context_data(page=paged(self.request, labs), **kwargs)

    def submit(self, form: NewLabForm) -> HttpResponse:
        if Lab.objects.filter(name__iexact=form.cleaned_data["name"]).exists():
            raise ConflictError(Problem("There is already a lab of this name.", "name"))
        lab = ensure_lab(form.cleaned_data["name"], self.author())
        return self.done(f"Added {lab}. Now give it a manager.", f"{reverse('admin:members')}?lab={lab.pk}")


class Users(AdministratorPage):
    template_name = "farfield/management/users.html"
    title = "Users"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        text = self.request.GET.get("name", "").strip()
        users = User.objects.filter(Q(username__icontains=text) | Q(first_name__icontains=text)).order_by("username")
        return super().get_context_data(page=paged(self.request, users.prefetch_related("memberships__lab")))


class Account(FormPage, AdministratorPage):
    section = "users"
    form_class = AccountForm
    cancel_url = reverse_lazy("admin:users")

    @cached_property
    def account(self) -> User:
        return found(User.objects.all(), self.kwargs["pk"])

    def get_initial(self) -> dict[str, Any]:
        user = self.account
        return {"full_name": user.get_full_name(), "active": user.is_active, "administrator": user.is_superuser}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(title=f"The account of {self.account}", **kwargs)

    def submit(self, form: AccountForm) -> HttpResponse:
        password = form.cleaned_data.pop("password")
        with transaction.atomic():
            people.update_account(self.account, self.author(), **form.cleaned_data)
            if password:
                people.set_password(self.account, password, self.author())
        if password and self.account == self.caller.user:
            update_session_auth_hash(self.request, self.account)
        return self.done(f"Saved the account of {self.account}.", str(self.cancel_url))
