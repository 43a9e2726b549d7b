"""Routes for uploading files of readings, and for their receipts."""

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
from compliance.api.sent_files import FILE_PARSERS, file_body, receipt_response, receipt_schemas, sent_file, site_of
from compliance.imports.receipts import Receipt, preview, readable_uploads, receipt_of, with_receipt_verdicts
from compliance.web.downloads import OPAQUE, download
from devices.errors import MissingError
from devices.models import StoredFile, Upload
from devices.uploads import services
from devices.uploads.options import CHOICES, OPTION_NAMES


@dataclass(kw_only=True)
class RejectedReceipt(Receipt):
    """A rejected upload's receipt, which is also a problem document. `status` is the receipt's, not the HTTP code."""

    type: str
    title: str
    detail: str


_OPTIONS: dict[str, dict[str, Any]] = {
    **{name: {"type": "string", **({"examples": CHOICES[name]} if name in CHOICES else {})} for name in OPTION_NAMES},
    "frequency": {"type": "string", "description": "For readings that have none. In MHz, unless it has a unit."},
    "ignore": {"type": "string", "description": "Columns, blocks or measurements to leave out, with commas between."},
    "skip": {"type": "string", "description": "Rows of this file to leave out, such as `7,12-14` or `Sheet1!7`."},
    "cells": {"type": "string", "description": "Cells of this file to read otherwise, such as `Sheet1!C7=18.2`."},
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
        responses=receipt_schemas(Receipt, RejectedReceipt),
    )
    def post(self, request: Request, device: str) -> Response:
        """The file's readings are stored completely or not at all.

        A large file is queued: poll its receipt until the status is no longer `queued`.
        """
        sent = sent_file(request)
        sent.fields.pop("lab", None)
        author = self.caller.author("upload", sent.fields.pop("reason", ""))
        if sent.take_flag("dry_run"):
            return receipt_response(*preview(self.device, sent.content, sent.fields, author, name=sent.name))
        key = request.headers.get("Idempotency-Key", "").strip()
        upload, repeated = services.receive(self.device, sent.content, sent.fields, author, name=sent.name, key=key)
        response = receipt_response(upload, receipt_of(upload, site_of(request)))
        if repeated:
            response["Idempotent-Replayed"] = "true"
        return response


class OneUploadView(LabView):
    """The base of the routes about one upload. A station, which cannot read the lab, still finds its own uploads."""

    upload: Upload

    def authorise(self) -> None:
        readable = readable_uploads(self.caller).filter(pk=self.kwargs["id"]).first()
        if readable is None:
            raise MissingError("There is no such upload.")
        self.upload = readable


class UploadDetail(OneUploadView):
    @extend_schema(summary="Read an upload's receipt", responses={200: described(Receipt)})
    def get(self, request: Request, id: UUID) -> Response:
        return Response(receipt_of(self.upload, site_of(request)))


class DeviceUploadDetail(OneUploadView):
    def authorise(self) -> None:
        super().authorise()
        permission = Permission.UPLOAD if self.caller.may(Permission.UPLOAD, self.upload.lab_id) else Permission.VIEW
        device = self.caller.device(self.kwargs["device"], permission, self.request.query_params.get("lab"))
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
