"""The audit trail, as pages or as CSV."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.api.base import LabView
from compliance.record.audit import trail, trail_as_csv
from devices.models import AuditEvent, AuditKind


class AuditQuery(serializers.Serializer[Any]):
    lab = serializers.CharField(required=False, help_text="A lab's name.")
    actor = serializers.CharField(required=False, help_text="A user name.")
    device = serializers.CharField(required=False, help_text="A device's id or FCC ID.")
    kind = serializers.ListField(child=serializers.ChoiceField(AuditKind.values), required=False)
    since = serializers.CharField(required=False, help_text="ISO 8601. A bare date is the start of that day.")
    until = serializers.CharField(required=False, help_text="ISO 8601. A bare date is the end of that day.")


class AuditEventSerializer(serializers.ModelSerializer[AuditEvent]):
    lab = serializers.CharField(source="lab_name")
    device = serializers.UUIDField(source="device_id", allow_null=True)
    device_name = serializers.CharField(allow_null=True, help_text="As it is now.")
    fcc_id = serializers.CharField(allow_null=True, help_text="As it is now.")
    details = serializers.DictField()

    class Meta:
        model = AuditEvent
        fields = (
            *("id", "recorded_at", "lab", "kind", "actor", "source"),
            *("device", "device_name", "fcc_id", "revision", "summary", "details"),
        )


class AuditView(LabView):
    def events(self) -> QuerySet[AuditEvent]:
        return trail(self.caller, **self.valid_query(AuditQuery))


class AuditList(AuditView):
    queryset = AuditEvent.objects.all()

    @extend_schema(
        summary="Read the audit trail, newest first", parameters=[AuditQuery], responses=AuditEventSerializer(many=True)
    )
    def get(self, request: Request) -> Response:
        """Only managers see sign-ins, members and tokens."""
        return self.get_paginated_response(AuditEventSerializer(self.paginate_queryset(self.events()), many=True).data)


class AuditExport(AuditView):
    @extend_schema(
        summary="Download the audit trail", parameters=[AuditQuery], responses={(200, "text/csv"): OpenApiTypes.STR}
    )
    def get(self, request: Request) -> HttpResponseBase:
        return trail_as_csv(self.events())
