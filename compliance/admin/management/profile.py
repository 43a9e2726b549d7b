"""The page for a lab's settings, such as its name, address, time zone, logo and letterhead."""

from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.http import HttpRequest, HttpResponse

from compliance.accounts.services import FILES, file_name, update_lab
from compliance.admin.base import FormPage
from compliance.admin.management.base import LabPage
from compliance.web.downloads import download
from devices.documents.vocabulary import MAX_NOTE
from devices.errors import MissingError
from devices.models import Lab, StoredFile


def _time_zones() -> list[tuple[str, str]]:
    # These two name no place: one follows the server's setting, and the other is a placeholder.
    return [(name, name.replace("_", " ")) for name in sorted(available_timezones() - {"localtime", "Factory"})]


class ProfileForm(forms.Form):
    name = Lab._meta.get_field("name").formfield()
    address = forms.CharField(
        max_length=MAX_NOTE, required=False, widget=forms.Textarea({"rows": 3}), help_text="Printed on exhibits."
    )
    time_zone = forms.ChoiceField(choices=_time_zones, help_text="Times are shown in it, and a day ends by it.")
    allow_self_approval = forms.BooleanField(
        label="Allow self-approval",
        required=False,
        help_text="For a lab with one reviewer. Such an approval is marked as self-approved.",
    )
    paper = Lab._meta.get_field("paper").formfield()
    logo = forms.FileField(
        required=False, help_text="PNG or JPEG.", widget=forms.FileInput({"accept": ".png,.jpg,.jpeg"})
    )
    letterhead = forms.FileField(
        required=False,
        help_text="A Word document or template. Word exhibits take its headers, footers and styles.",
        widget=forms.FileInput({"accept": ".docx,.dotx"}),
    )
    remove_logo = forms.BooleanField(label="Remove it", required=False)
    remove_letterhead = forms.BooleanField(label="Remove it", required=False)


class LabProfile(FormPage, LabPage):
    template_name = "farfield/management/profile.html"
    title = "Lab profile"
    form_class = ProfileForm
    settings = ("name", "address", "time_zone", "allow_self_approval", "paper")

    def get_initial(self) -> dict[str, Any]:
        return {name: getattr(self.lab, name) for name in self.settings}

    def submit(self, form: ProfileForm) -> HttpResponse:
        given = form.cleaned_data
        removed = {kind: None for kind in FILES if given[f"remove_{kind}"]}
        uploaded = {kind: given[kind].read() for kind in FILES if given[kind]}
        update_lab(self.lab.pk, self.author(), {name: given[name] for name in self.settings}, removed | uploaded)
        return self.done("The profile is saved.", self.url("lab_profile"))


class LabFile(LabPage):
    """Downloads the lab's logo or letterhead."""

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        kind = kwargs["kind"]
        if kind not in FILES or not (key := getattr(self.lab, f"{kind}_id")):
            raise MissingError("The lab has no such file.")
        content = StoredFile.read(key)
        return download(content, file_name(kind, content))
