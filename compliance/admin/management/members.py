"""The pages that manage a lab's members, and the page where users change their own password."""

from functools import cached_property
from typing import Any

from django import forms
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.http import HttpResponse
from django.urls import reverse

from compliance.accounts import people
from compliance.accounts.models import Member
from compliance.accounts.people import set_password
from compliance.accounts.roles import Permission, Role
from compliance.accounts.scope import Caller
from compliance.admin.base import FormPage, found
from compliance.admin.management.base import LabPage
from compliance.admin.paging import paged

ROLES: dict[Role, str] = {
    "viewer": "Viewer: reads",
    "engineer": "Engineer: also edits and uploads",
    "reviewer": "Reviewer: also approves, issues and files",
    "manager": "Manager: also manages members and tokens",
}


def password_field(**options: Any) -> forms.CharField:
    return forms.CharField(strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"}), **options)


class RoleForm(forms.Form):
    role = forms.ChoiceField(choices=list(ROLES.items()), initial="engineer", widget=forms.RadioSelect)


class PersonForm(RoleForm):
    username = forms.CharField(
        label="User name",
        max_length=150,
        validators=[UnicodeUsernameValidator()],
        widget=forms.TextInput({"autocomplete": "off"}),
    )
    full_name = forms.CharField(max_length=150, required=False, help_text="Printed on the reports that they approve.")
    password = password_field(
        label="First password",
        required=False,
        help_text="At least 10 characters. Leave it empty for someone who has an account already.",
    )
    field_order = ["username", "full_name", "password", "role"]


class PasswordForm(forms.Form):
    password = password_field(label="New password", help_text="At least 10 characters.")


class Members(FormPage, LabPage):
    template_name = "farfield/management/members.html"
    title = "Members"
    submit_label = "Add the member"
    form_class = PersonForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        members = self.lab.members.select_related("user").order_by("user__username")
        return super().get_context_data(page=paged(self.request, members), **kwargs)

    def submit(self, form: PersonForm) -> HttpResponse:
        member = people.add_person(self.caller, self.lab, self.author(), **form.cleaned_data)
        return self.done(f"Added {member}.", self.url("members"))


class MemberAction(FormPage, LabPage):
    """A form page about one member. `{}` in its `title` is replaced by their user name."""

    section = "members"

    @cached_property
    def member(self) -> Member:
        return found(self.lab.members.select_related("user"), self.kwargs["pk"])

    @property
    def cancel_url(self) -> str:
        return self.url("members")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(title=self.title.format(self.member.user), **kwargs)

    def finished(self, message: str) -> HttpResponse:
        """Redirect to the list of members, or to the dashboard if the caller has just given up managing the lab."""
        user = self.caller.user
        if self.member.user == user and not Caller.signed_in(user).may(Permission.MANAGE, self.lab.pk):
            return self.done(message, reverse("admin:index"))
        return self.done(message, self.cancel_url)


class ChangeRole(MemberAction):
    title = "Change the role of {}"
    form_class = RoleForm

    def get_initial(self) -> dict[str, Any]:
        return {"role": self.member.role}

    def submit(self, form: RoleForm) -> HttpResponse:
        people.change_role(self.caller, self.member, form.cleaned_data["role"], self.author())
        return self.finished(f"The role of {self.member.user} is now {form.cleaned_data['role']}.")


class SetMemberPassword(MemberAction):
    title = "Set the password of {}"
    intro = "This signs them out, and is recorded in the audit trail. Ask them to change it once they have signed in."
    form_class = PasswordForm

    def authorise(self) -> None:
        super().authorise()
        people.require_control(self.caller, self.member)

    def submit(self, form: PasswordForm) -> HttpResponse:
        people.set_member_password(self.caller, self.member, form.cleaned_data["password"], self.author())
        return self.finished(f"{self.member.user} has a new password.")


class RemoveMember(MemberAction):
    title = "Remove {}"
    intro = "They can no longer open this lab, and their tokens are revoked. What they did stays on record."
    submit_label = "Remove from the lab"
    form_class = forms.Form

    def submit(self, form: forms.Form) -> HttpResponse:
        people.dismiss(self.caller, self.member, self.author())
        return self.finished(f"Removed {self.member.user}.")


class ChangePassword(FormPage):
    write_right = Permission.VIEW
    title = "Change your password"
    intro = "This signs you out everywhere but here."

    def get_form(self, form_class: Any = None) -> PasswordChangeForm:
        form = PasswordChangeForm(self.caller.user, **self.get_form_kwargs())
        form.fields["new_password1"].help_text = "At least 10 characters, and not a common password."
        return form

    def submit(self, form: PasswordChangeForm) -> HttpResponse:
        set_password(self.caller.user, form.cleaned_data["new_password1"], self.author())
        update_session_auth_hash(self.request, self.caller.user)
        return self.done("Your password is changed.", reverse("admin:index"))
