"""Issued reports."""

from typing import Any

from django.http import HttpResponseBase
from django.urls import reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.accounts.roles import Permission
from compliance.api.as_of import revision_field
from compliance.api.base import DeviceView
from compliance.api.views.exhibits import ExhibitOptions, options_of
from compliance.exhibits.formats import MEDIA_TYPES
from compliance.exhibits.models import Report
from compliance.exhibits.particulars import MAX_NUMBER
from compliance.exhibits.services import issue_report
from compliance.web.downloads import download
from devices.models import StoredFile


class IssueSerializer(ExhibitOptions):
    revision = revision_field(help_text="An approved revision.")
    number = serializers.CharField(max_length=MAX_NUMBER, help_text="One used before gets its next version.")


class ReportSerializer(serializers.ModelSerializer[Report]):
    author = serializers.CharField(source="actor", help_text="Who issued it.")
    approver = serializers.CharField(source="approval.actor")
    approval_standing = serializers.BooleanField(source="approval.standing", help_text="It has not been withdrawn.")
    replaces = serializers.UUIDField(source="replaces_id", allow_null=True, help_text="The version before.")
    replaced_by = serializers.UUIDField(source="replaced_by.pk", allow_null=True, help_text="The version after.")
    changes = serializers.ListField(child=serializers.CharField(), help_text="Since the version before, in words.")
    rules = serializers.ListField(child=serializers.CharField())
    sha256 = serializers.CharField(help_text="Of the PDF.")
    file = serializers.SerializerMethodField(help_text="Where to download the PDF.")

    class Meta:
        model = Report
        fields = (
            *("id", "number", "version", "revision", "hash", "verdict", "engine", "rules", "every_row", "author"),
            *("recorded_at", "approver", "approval_standing", "replaces", "replaced_by", "reason", "changes"),
            *("sha256", "size", "file"),
        )

    def get_file(self, report: Report) -> str:
        request: Request = self.context["request"]
        return request.build_absolute_uri(reverse("api:report-file", args=[report.device_id, report.pk]))


class ReportView(DeviceView):
    write_right = Permission.APPROVE
    queryset = Report.objects.in_full()
    serializer_class = ReportSerializer


class ReportList(ListModelMixin, ReportView):
    @extend_schema(summary="List a device's issued reports, newest first")
    def get(self, request: Request, **_: Any) -> Response:
        return self.list(request)

    @extend_schema(summary="Issue a report", request=IssueSerializer, responses={201: ReportSerializer})
    def post(self, request: Request, **_: Any) -> Response:
        """Stores the PDF of an approved revision permanently."""
        given = self.valid_body(IssueSerializer)
        report = issue_report(self.device.pk, given["revision"], given["number"], self.author(), options_of(given))
        return self.created(report)


class ReportDetail(ReportView):
    @extend_schema(summary="Read what is recorded of a report")
    def get(self, request: Request, **_: Any) -> Response:
        return Response(self.get_serializer(self.record()).data)


class ReportFile(ReportView):
    @extend_schema(summary="Download a report as issued", responses={(200, MEDIA_TYPES["pdf"]): OpenApiTypes.BINARY})
    def get(self, request: Request, **_: Any) -> HttpResponseBase:
        report: Report = self.record()
        return download(StoredFile.read(report.sha256), report.file_name, MEDIA_TYPES["pdf"])
