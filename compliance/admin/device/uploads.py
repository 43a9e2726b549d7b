"""A device's Uploads tab, an upload's receipt, and the page that uploads a file of readings."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any
from uuid import uuid4

from django.http import HttpResponse

from compliance.accounts.roles import Permission
from compliance.admin.base import DevicePage
from compliance.admin.files.base import OPTIONS, FilePage, PostedFile
from compliance.admin.fleet.uploads import for_listing
from compliance.admin.paging import paged
from compliance.imports.receipts import Receipt, preview, receipt_of
from devices.documents.schema import DeviceDocument
from devices.documents.store import read_outline
from devices.documents.values import quoted
from devices.history.transactions import Author
from devices.models import Upload, UploadProfile
from devices.services import require_not_archived
from devices.uploads import profiles, services
from devices.uploads.options import CHOICES, COLUMN_FIELDS, READING_FIELDS, ColumnChoice

_COLUMN_TITLES = {
    "frequency_mhz": "Frequency",
    "channel": "Channel number",
    "label": "Channel label",
    "power_dbm": "Conducted power",
    "eirp_dbm": "EIRP",
    "erp_dbm": "ERP",
    "field_dbuv_m": "Field strength",
    "field_distance_m": "Field's distance",
    "measured_at": "Date and time",
    "tune_up_dbm": "Tune-up",
    "tolerance_db": "Tolerance",
    "max_tune_up_dbm": "Highest tune-up",
    "ignore": "Leave it out",
}


class DeviceUploads(DevicePage):
    template_name = "farfield/device/uploads.html"
    title = "Uploads"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(page=paged(self.request, for_listing(self.records(Upload.objects.all()))))


class UploadReceipt(DevicePage):
    template_name = "farfield/device/receipt.html"
    title = "Receipt"
    tab = "device_uploads"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(receipt=receipt_of(self.record(Upload.objects.all())))


class UploadFile(FilePage, DevicePage):
    template_name = "farfield/device/upload.html"
    right = Permission.EDIT
    title = "Upload"
    tab = "device_uploads"
    for_archived = False
    chained_fields = READING_FIELDS
    option_names = tuple(OPTIONS)
    column_titles = {name: _COLUMN_TITLES.get(name) or name.replace("_", " ").capitalize() for name in COLUMN_FIELDS}

    @cached_property
    def outline(self) -> DeviceDocument:
        return read_outline(self.head.pk)

    @property
    def uploader(self) -> Author:
        return self.caller.author("upload", self.request.POST.get("reason", ""))

    def option_choices(self) -> Mapping[str, Sequence[str]]:
        radios = self.outline.radios
        sets = dict.fromkeys(each.name for radio in radios for each in radio.antenna_sets)
        return {**CHOICES, "radio": [radio.name for radio in radios], "antenna_set": list(sets)}

    def profile_columns(self) -> Sequence[ColumnChoice]:
        return profiles.resolve_options(self.head.lab, {"profile": self.request.POST.get("profile", "")})[0].columns

    def preview(self, sent: PostedFile) -> Receipt:
        return preview(self.head, sent.content, sent.options, self.uploader, name=sent.name)[1]

    def other_action(self, action: str, sent: PostedFile) -> str:
        """Save the options as an upload profile, if that button was pressed."""
        if action != "profile":
            return ""
        options = profiles.resolve_options(self.head.lab, sent.options)[0].as_strings()
        # The sample is specific to this file. Saved in a profile, it would be applied to every later file.
        options.pop("sample", None)
        name = self.request.POST.get("profile_name", "")
        profile, is_new = profiles.save_profile(self.head.lab, name, options, self.author())
        return f"The profile {quoted(profile.name)} was {'saved' if is_new else 'replaced'}."

    def store(self, sent: PostedFile) -> HttpResponse:
        key = self.request.POST.get("key", "")
        upload = services.receive(self.head, sent.content, sent.options, self.uploader, name=sent.name, key=key).upload
        message = f"Stored as revision {upload.revision}." if upload.revision else ""
        return self.done(message, self.url("device_receipt", upload.pk))

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        require_not_archived(self.outline.archived)
        saved = UploadProfile.objects.filter(lab=self.head.lab)
        return super().get_context_data(profiles=saved, key=uuid4(), **kwargs)
