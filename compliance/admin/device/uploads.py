"""A device's Uploads tab, an upload's receipt, and the page that uploads a file of readings."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any
from uuid import UUID, uuid4

from django.http import HttpRequest, HttpResponse

from compliance.accounts.roles import Permission
from compliance.admin.base import DevicePage
from compliance.admin.files import buttons
from compliance.admin.files.base import OPTIONS, FilePage, PostedFile
from compliance.admin.files.grid import file_grid
from compliance.admin.fleet.uploads import for_listing
from compliance.admin.paging import paged
from compliance.imports.receipts import Receipt, preview, receipt_of
from devices.documents.schema import DeviceDocument
from devices.documents.store import read_outline
from devices.documents.values import quoted
from devices.errors import RefusedError
from devices.history.transactions import Author
from devices.models import FileStatus, Upload, UploadProfile
from devices.services import require_not_archived
from devices.uploads import profiles, services
from devices.uploads.options import CHOICES, COLUMN_FIELDS, CORRECTIONS, READING_FIELDS, ColumnChoice, Options
from devices.uploads.parsing import original_sheets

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
        upload, retries = self.record(Upload.objects.all()), Upload.objects.none()
        if upload.status == FileStatus.REJECTED:
            retries = self.records(Upload.objects.filter(file_id=upload.file_id, outcome__retry_of=str(upload.pk)))
        return super().get_context_data(receipt=receipt_of(upload), retries=retries.defer("outcome")[:10])


class UploadFile(FilePage, DevicePage):
    template_name = "farfield/device/upload.html"
    right = Permission.EDIT
    title = "Upload"
    tab = "device_uploads"
    for_archived = False
    chained_fields = READING_FIELDS
    option_names = tuple(OPTIONS)
    correction_names = CORRECTIONS
    column_titles = {name: _COLUMN_TITLES.get(name) or name.replace("_", " ").capitalize() for name in COLUMN_FIELDS}

    @cached_property
    def outline(self) -> DeviceDocument:
        return read_outline(self.head.pk)

    @property
    def retry_of(self) -> UUID | None:
        return None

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

    def show_file(self, sent: PostedFile, context: dict[str, Any]) -> None:
        """Add the grid, which takes over the columns that it shows from the table of columns."""
        options = Options.parse(context["outcome"].options)
        try:
            sheets = original_sheets(sent.content, options, self.outline)
        except RefusedError:
            return  # The preview's errors say why the file has no cells.
        go_to = self.form_fields.get("go_to", "")
        line = int(go_to) if go_to.isdecimal() and len(go_to) < 8 else None
        context["grid"] = grid = file_grid(
            sheets, options, context["outcome"], context["columns"], context["mapped"], line
        )
        context["mapped"] = grid.other_columns

    def other_action(self, action: str, sent: PostedFile) -> str:
        """Save the options as an upload profile, if that button was pressed."""
        if action != "profile":
            return ""
        options = profiles.resolve_options(self.head.lab, sent.options)[0].as_strings()
        # These are specific to this file. Saved in a profile, they would be applied to every later file.
        for option in ("sample", *CORRECTIONS):
            options.pop(option, None)
        name = self.request.POST.get("profile_name", "")
        profile, is_new = profiles.save_profile(self.head.lab, name, options, self.author())
        return f"The profile {quoted(profile.name)} was {'saved' if is_new else 'replaced'}."

    def store(self, sent: PostedFile) -> HttpResponse:
        key = self.request.POST.get("key", "")
        upload, _ = services.receive(
            self.head, sent.content, sent.options, self.uploader, name=sent.name, key=key, retry_of=self.retry_of
        )
        message = f"Stored as revision {upload.revision}." if upload.revision else ""
        return self.done(message, self.url("device_receipt", upload.pk))

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        require_not_archived(self.outline.archived)
        saved = UploadProfile.objects.filter(lab=self.head.lab)
        corrections = buttons.posted_corrections(self.form_fields)
        return super().get_context_data(profiles=saved, key=uuid4(), corrections=corrections, **kwargs)


class RetryUpload(UploadFile):
    """The upload page for a rejected file, which is read from the record. It opens with that upload's options."""

    title = "Retry an upload"

    @cached_property
    def rejected(self) -> Upload:
        return self.record(Upload.objects.all())

    @property
    def retry_of(self) -> UUID:
        return self.rejected.pk

    def chosen_file(self) -> tuple[bytes, str]:
        return services.rejected_content(self.rejected), self.rejected.name

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        self.form_fields.update({**self.rejected.options, "mapped_file": self.rejected.file_id})
        for number, choice in enumerate(Options.parse({"columns": self.form_fields.get("columns", "")}).columns):
            named = {"heading": choice.heading, "field": choice.field, "chain": choice.chain or ""}
            self.form_fields.update({f"{name}.{number}": value for name, value in named.items()})
        return self.post(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(rejected=self.rejected, **kwargs)
