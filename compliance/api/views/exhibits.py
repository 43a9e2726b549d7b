"""Routes that download a device's exhibit in three formats, and its complete record as a ZIP file."""

from typing import Any, ClassVar, get_args

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request

from compliance.api.as_of import DeviceAtView, WhenQuery
from compliance.api.base import DeviceView
from compliance.exhibits.bundle import build_bundle
from compliance.exhibits.formats import MEDIA_TYPES, Format
from compliance.exhibits.particulars import MAX_NUMBER, Options, Paper
from compliance.exhibits.services import device_exhibit
from compliance.web.downloads import download, streamed_download
from devices.documents.vocabulary import RuleId

ZIP = "application/zip"


class ExhibitOptions(serializers.Serializer[Any]):
    rules = serializers.ListField(
        child=serializers.ChoiceField(get_args(RuleId)),
        default=list,
        help_text="Some of the revision's rule sets. By default, all.",
    )
    every_row = serializers.BooleanField(default=False, help_text="Every channel, not the worst of each mode and band.")
    paper = serializers.ChoiceField(get_args(Paper), required=False, help_text="By default, the lab's.")
    number = serializers.CharField(max_length=MAX_NUMBER, required=False, help_text="The report number to print.")


def options_of(given: dict[str, Any]) -> Options:
    return Options(
        rules=tuple(given["rules"]),
        every_row=given["every_row"],
        paper=given.get("paper"),
        number=given.get("number", ""),
    )


class ExhibitView(DeviceAtView):
    file_format: ClassVar[Format]

    def get(self, request: Request, **_: Any) -> HttpResponseBase:
        """The exhibit is a draft unless the revision has an approval that has not been withdrawn."""
        options = options_of(self.valid_query(ExhibitOptions))
        file = device_exhibit(self.device.pk, self.asked_revision(), self.file_format, options)
        response = download(file.content, file.name, file.media_type)
        if file.unprintable:
            response["Farfield-Unprintable"] = ", ".join(file.unprintable[:20])
        return response


def _schema(file_format: Format, name: str) -> Any:
    responses = {(200, MEDIA_TYPES[file_format]): OpenApiTypes.BINARY}
    summary = f"Download the exhibit as {name}"
    return extend_schema_view(
        get=extend_schema(summary=summary, parameters=[WhenQuery, ExhibitOptions], responses=responses)
    )


@_schema("pdf", "a PDF")
class PdfExhibit(ExhibitView):
    file_format = "pdf"


@_schema("docx", "a Word document")
class WordExhibit(ExhibitView):
    file_format = "docx"


@_schema("xlsx", "an Excel workbook with live formulas")
class ExcelExhibit(ExhibitView):
    file_format = "xlsx"


class Bundle(DeviceView):
    @extend_schema(summary="Download all that is recorded of a device", responses={(200, ZIP): OpenApiTypes.BINARY})
    def get(self, request: Request, **_: Any) -> HttpResponseBase:
        """A ZIP file of the document, evaluation, history, sign-off, uploads, attachments and reports."""
        name, chunks = build_bundle(self.device.pk)
        return streamed_download(chunks, name, ZIP)
