"""Files of readings, and their receipts."""

from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from calculations.rf.results import VERDICTS
from compliance.accounts.roles import Permission
from compliance.api.base import DeviceView, LabView
from compliance.api.openapi import described
from compliance.api.sent_files import FILE_PARSERS, answer, answers, file_body, sent_file, site_of
from compliance.imports.receipts import Receipt, preview, readable_uploads, receipt_of, with_receipt_verdicts
from compliance.web.downloads import OPAQUE, download
from devices.errors import MissingError
from devices.models import StoredFile, Upload
from devices.uploads import services
from devices.uploads.options import CHOICES, OPTION_NAMES


@dataclass(kw_only=True)
class RejectedReceipt(Receipt):
    """A problem document that is a receipt too. Its `status` is the receipt's."""

    type: str
    title: str
    detail: str


_OPTIONS: dict[str, dict[str, Any]] = {
    **{name: {"type": "string", **({"examples": CHOICES[name]} if name in CHOICES else {})} for name in OPTION_NAMES},
    "profile": {"type": "string", "description": "The name of options that the lab has saved."},
    "filename": {"type": "string", "description": "The file's name, for the record."},
    "dry_run": {"type": "boolean", "description": "Show what the file would do, and store nothing."},
}


class UploadSummary(serializers.ModelSerializer[Upload]):
    sha256 = serializers.CharField(source="file_id")
    verdict = serializers.ChoiceField(VERDICTS, allow_null=True)
    url = serializers.HyperlinkedIdentityField("api:upload", lookup_url_kwarg="id")

    class Meta:
        model = Upload
        fields = [
            *("id", "status", "name", "size", "sha256", "format", "readings", "revision", "verdict"),
            *("actor", "received_at", "url"),
        ]


class UploadList(DeviceView):
    write_right = Permission.UPLOAD
    parser_classes = FILE_PARSERS
    queryset = Upload.objects.defer("outcome")
    serializer_class = UploadSummary

    def records(self) -> QuerySet[Upload]:
        return with_receipt_verdicts(super().records())

    @extend_schema(summary="List a device's uploads, newest first", responses=UploadSummary(many=True))
    def get(self, request: Request, device: str) -> Response:
        page = self.paginate_queryset(self.get_queryset())
        return self.get_paginated_response(self.get_serializer(page, many=True).data)

    @extend_schema(
        summary="Upload a file of readings",
        parameters=[
            OpenApiParameter("Idempotency-Key", str, "header", description="A repeat gets the first receipt."),
            *(OpenApiParameter(name, schema) for name, schema in _OPTIONS.items()),
        ],
        request=file_body(_OPTIONS),
        responses=answers(Receipt, RejectedReceipt),
    )
    def post(self, request: Request, device: str) -> Response:
        """The file is stored whole or not at all. A large one is queued: read its receipt again until it is not."""
        sent = sent_file(request)
        sent.fields.pop("lab", None)
        author = self.caller.author("upload", sent.fields.pop("reason", ""))
        if sent.take_flag("dry_run"):
            return answer(*preview(self.device, sent.content, sent.fields, author, name=sent.name))
        key = request.headers.get("Idempotency-Key", "").strip()
        upload, repeated = services.receive(self.device, sent.content, sent.fields, author, name=sent.name, key=key)
        response = answer(upload, receipt_of(upload, site_of(request)))
        if repeated:
            response["Idempotent-Replayed"] = "true"
        return response


class OneUploadView(LabView):
    upload: Upload

    def authorise(self) -> None:
        found = readable_uploads(self.caller).filter(pk=self.kwargs["id"]).first()
        if found is None:
            raise MissingError("There is no such upload.")
        self.upload = found


class UploadDetail(OneUploadView):
    @extend_schema(summary="Read an upload's receipt", responses={200: described(Receipt)})
    def get(self, request: Request, id: UUID) -> Response:
        return Response(receipt_of(self.upload, site_of(request)))


class DeviceUploadDetail(OneUploadView):
    def authorise(self) -> None:
        super().authorise()
        right = Permission.UPLOAD if self.caller.may(Permission.UPLOAD, self.upload.lab_id) else Permission.VIEW
        device = self.caller.device(self.kwargs["device"], right, self.request.query_params.get("lab"))
        if self.upload.device_id != device.pk:
            raise MissingError("There is no such upload.")

    @extend_schema(summary="Read the receipt of one of a device's uploads", responses={200: described(Receipt)})
    def get(self, request: Request, device: str, id: UUID) -> Response:
        return Response(receipt_of(self.upload, site_of(request)))


class UploadFile(OneUploadView):
    @extend_schema(
        summary="Download an upload's original bytes",
        responses={(200, OPAQUE): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, id: UUID) -> HttpResponseBase:
        self.caller.require(Permission.VIEW, self.upload.lab_id)
        return download(StoredFile.read(self.upload.file_id), self.upload.name or f"upload-{id}")
