"""Routes for importing a lab's existing fleet from a table."""

from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.api.base import LabView
from compliance.api.openapi import described
from compliance.api.sent_files import FILE_PARSERS, file_body, receipt_response, receipt_schemas, sent_file, site_of
from compliance.imports.fleet_import import OPTIONS, ImportReport, report_of, start_import
from compliance.web.downloads import OPAQUE, download
from devices.fleet_table import template
from devices.models import FleetImport, StoredFile


@dataclass(kw_only=True)
class RejectedImport(ImportReport):
    """A rejected import's report, which is also a problem document. `status` is the report's, not the HTTP code."""

    type: str
    title: str
    detail: str


_FIELDS: dict[str, dict[str, Any]] = {
    **{name: {"type": "string"} for name in OPTIONS},
    "lab": {"type": "string", "description": "The lab's name, for someone who is in several."},
    "filename": {"type": "string", "description": "The file's name, for the record."},
    "update": {"type": "boolean", "description": "Replace devices that only imports have written."},
    "dry_run": {"type": "boolean", "description": "Show what the file would do, and store nothing."},
}


class ImportSummary(serializers.ModelSerializer[FleetImport]):
    lab = serializers.CharField(source="lab.name")
    url = serializers.HyperlinkedIdentityField("api:import", lookup_url_kwarg="id")

    class Meta:
        model = FleetImport
        fields = ["id", "status", "lab", "name", "actor", "received_at", "url"]


class ImportList(LabView):
    queryset = FleetImport.objects.select_related("lab").defer("outcome")
    serializer_class = ImportSummary
    parser_classes = FILE_PARSERS

    @extend_schema(summary="List the fleet imports", operation_id="imports_list", responses=ImportSummary(many=True))
    def get(self, request: Request) -> Response:
        page = self.paginate_queryset(self.get_queryset())
        return self.get_paginated_response(self.get_serializer(page, many=True).data)

    @extend_schema(
        summary="Import a fleet from a table with a row per transmitter",
        parameters=[OpenApiParameter(name, schema) for name, schema in _FIELDS.items()],
        request=file_body(_FIELDS),
        responses=receipt_schemas(ImportReport, RejectedImport),
    )
    def post(self, request: Request) -> Response:
        """Each device is imported completely or not at all.

        A long table is queued: poll its report until the status is no longer `queued`.
        """
        sent = sent_file(request)
        lab = self.caller.lab(sent.fields.pop("lab", None), self.right)
        author = self.caller.author("import", sent.fields.pop("reason", ""))
        update, dry_run = sent.take_flag("update"), sent.take_flag("dry_run")
        record = start_import(lab, sent.content, sent.fields, author, name=sent.name, update=update, dry_run=dry_run)
        return receipt_response(record, report_of(record, site_of(request)))


class OneImportView(LabView):
    queryset = FleetImport.objects.select_related("lab")


class ImportDetail(OneImportView):
    @extend_schema(summary="Read a fleet import's report", responses={200: described(ImportReport)})
    def get(self, request: Request, id: UUID) -> Response:
        return Response(report_of(self.record(), site_of(request)))


class ImportFile(OneImportView):
    @extend_schema(summary="Download a fleet import's original bytes", responses={(200, OPAQUE): OpenApiTypes.BINARY})
    def get(self, request: Request, id: UUID) -> HttpResponseBase:
        record = self.record()
        return download(StoredFile.read(record.file_id), record.name or f"import-{id}")


class ImportTemplate(LabView):
    @extend_schema(
        summary="Download the workbook to fill in", responses={(200, template.MEDIA_TYPE): OpenApiTypes.BINARY}
    )
    def get(self, request: Request) -> HttpResponseBase:
        return download(template.template_workbook(), template.FILE_NAME, template.MEDIA_TYPE)
