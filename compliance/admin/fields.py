"""Form fields that several pages share."""

from typing import Any

from django import forms

from devices.documents.vocabulary import MAX_NOTE


def reason_field(*, required: bool = False) -> forms.CharField:
    help_text = "Kept in the audit trail." if required else "Optional. Kept in the audit trail."
    return forms.CharField(max_length=MAX_NOTE, required=required, help_text=help_text)


def date_field(**options: Any) -> forms.DateField:
    return forms.DateField(widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d"), **options)


def note_field(max_length: int = MAX_NOTE, **options: Any) -> forms.CharField:
    return forms.CharField(max_length=max_length, required=False, widget=forms.Textarea({"rows": 3}), **options)


class ReasonForm(forms.Form):
    reason = reason_field(required=True)


class ChangeForm(forms.Form):
    """The form that confirms a change to a device.

    `base` is the revision that the user was looking at, so that nobody undoes a change that they have not seen.
    """

    base = forms.IntegerField(widget=forms.HiddenInput)
    reason = reason_field()
