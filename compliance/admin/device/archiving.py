"""The pages that archive a device and bring it back."""

from typing import ClassVar

from django import forms
from django.http import HttpResponse

from compliance.accounts.roles import Permission
from compliance.admin.base import DeviceAction
from compliance.admin.fields import reason_field
from devices.services import set_archived


class ArchiveForm(forms.Form):
    reason = reason_field()


class Archive(DeviceAction):
    right = Permission.EDIT
    for_archived: ClassVar[bool] = False
    title = "Archive this device"
    submit_label = "Archive"
    intro = "It leaves the dashboard and the list, and takes no edits or uploads. All its records are kept."
    outcome = "The device is archived."
    form_class = ArchiveForm

    def submit(self, form: ArchiveForm) -> HttpResponse:
        set_archived(self.head.pk, not self.for_archived, self.author(form.cleaned_data["reason"]))
        return self.done(self.outcome, self.url())


class Restore(Archive):
    for_archived = True
    title = "Bring this device back"
    submit_label = "Bring back"
    intro = "It returns to the dashboard and the list, and can be edited again."
    outcome = "The device is back in use."
