"""The pages that copy a device, or copy its radios into a host device as modules."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpResponse
from django.urls import reverse

from compliance.accounts.roles import Permission
from compliance.admin.base import DeviceAction
from compliance.admin.fields import reason_field
from devices.copying import copy_device, copy_radios
from devices.documents.schema import DeviceDocument
from devices.documents.store import read_document
from devices.documents.vocabulary import MAX_NAME
from devices.errors import InvalidError, MissingError, Problem


class CopyForm(forms.Form):
    name = forms.CharField(max_length=MAX_NAME)
    fcc_id = forms.CharField(label="FCC ID", required=False, help_text="Optional. The copy needs one of its own.")
    lab = forms.ChoiceField()
    reason = reason_field()


class CopyRadiosForm(forms.Form):
    host = forms.CharField(help_text="Its FCC ID. If it has none yet, paste the address of its page.")
    radios = forms.MultipleChoiceField(widget=forms.CheckboxSelectMultiple)
    transmit_with_host = forms.BooleanField(
        label="They transmit together with the host's radios", required=False, initial=True
    )
    reason = reason_field()


class CopyPage(DeviceAction):
    right = Permission.EDIT

    @cached_property
    def source(self) -> DeviceDocument:
        return read_document(self.head.pk)


class Copy(CopyPage):
    title = "Copy to a new device"
    submit_label = "Make the copy"
    intro = "The copy has the same antennas, radios and readings, and a history of its own."
    form_class = CopyForm

    def get_initial(self) -> dict[str, Any]:
        return {"name": f"{self.source.name} (copy)"[:MAX_NAME], "lab": self.head.lab.name}

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        labs = [(lab.name, lab.name) for lab in self.labs if self.caller.may(Permission.EDIT, lab.pk)]
        if len(labs) > 1:
            form.fields["lab"].choices = labs
        else:
            del form.fields["lab"]
        return form

    def submit(self, form: CopyForm) -> HttpResponse:
        given = form.cleaned_data
        lab = self.caller.lab(given.get("lab", self.head.lab.name), Permission.EDIT)
        copy = copy_device(
            self.source, lab, self.author(given["reason"]), name=given["name"], fcc_id=given["fcc_id"] or None
        )
        return self.done("This is the copy.", reverse("admin:devices_device_change", args=[copy]))


class CopyRadios(CopyPage):
    title = "Copy radios into a host"
    submit_label = "Copy the radios"
    intro = "For a module that goes into another product. The radios bring their antennas and readings."
    form_class = CopyRadiosForm

    def get_form(self, form_class: Any = None) -> Any:
        form, names = super().get_form(form_class), [radio.name for radio in self.source.radios]
        form.fields["radios"].choices, form.fields["radios"].initial = [(name, name) for name in names], names
        return form

    def submit(self, form: CopyRadiosForm) -> HttpResponse:
        given = form.cleaned_data
        # The field takes an FCC ID, or the URL of the host's page.
        key = given.pop("host").rpartition("/devices/device/")[2].partition("/")[0]
        try:
            host = self.caller.device(key, Permission.EDIT)
        except MissingError as error:
            raise InvalidError(Problem(str(error), "host")) from None
        revision = copy_radios(self.source, host.pk, self.author(given.pop("reason")), **given)
        url = reverse("admin:devices_device_change", args=[host.pk])
        return self.done(f"The radios are in this device, as revision {revision}.", url)
