"""The list of devices, and adding one."""

from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from calculations.fleet import fleet_as_of, with_verdicts
from calculations.rf.results import VERDICTS
from compliance.accounts.roles import Permission
from compliance.api.as_of import AsOfQuery
from compliance.api.base import LabView
from compliance.api.openapi import json_body
from compliance.api.views.device import DOCUMENT, saved_response
from compliance.signoff import fleet as signoff_fleet
from compliance.web.device_filter import DeviceFilter
from devices.documents.parsing import parse_document
from devices.models import Device, Lab
from devices.services import create_device


class DeviceSummarySerializer(serializers.ModelSerializer[Device]):
    lab = serializers.CharField(source="lab.name")
    revision = serializers.IntegerField()
    changed_at = serializers.DateTimeField()
    verdict = serializers.ChoiceField(VERDICTS, allow_null=True)
    partly_exempt = serializers.BooleanField(help_text="The verdict is exempt, though some rows pass.")
    worst_ratio = serializers.FloatField(allow_null=True)
    stale = serializers.BooleanField(help_text="The verdict is an earlier revision's or engine's, or is missing.")
    signoff = serializers.ChoiceField(list(signoff_fleet.SIGNOFF_LABELS), allow_null=True, help_text="Null with as_of.")
    worse_than_filed = serializers.BooleanField(
        allow_null=True, help_text="Null while a filed device awaits its evaluation, and with as_of."
    )

    class Meta:
        model = Device
        fields = (
            *("id", "lab", "name", "fcc_id", "ic_id", "applicant", "model", "category", "rules", "archived"),
            *(
                "revision",
                "changed_at",
                "verdict",
                "partly_exempt",
                "worst_ratio",
                "stale",
                "signoff",
                "worse_than_filed",
            ),
        )


class DeviceList(ListModelMixin, LabView):
    queryset = Device.objects.all()
    serializer_class = DeviceSummarySerializer
    filterset_class = DeviceFilter

    def records(self) -> QuerySet[Any]:
        if as_of := self.valid_query(AsOfQuery).get("as_of"):
            return fleet_as_of(self.caller.visible(Lab.objects.all()), as_of).select_related("lab")
        devices = signoff_fleet.with_signoff(with_verdicts(Device.objects.select_related("lab")))
        return devices.order_by("-head__recorded_at", "id")

    @extend_schema(summary="List devices with their verdicts", operation_id="devices_list", parameters=[AsOfQuery])
    def get(self, request: Request) -> Response:
        return self.list(request)

    @extend_schema(summary="Add a device", request=json_body(DOCUMENT), responses={201: DOCUMENT})
    def post(self, request: Request) -> Response:
        document = parse_document(self.body())
        device_id = create_device(self.caller.lab(document.lab, Permission.EDIT), document, self.author())
        response = saved_response(device_id, 1, 201)
        response["Location"] = request.build_absolute_uri(reverse("api:device", args=[device_id]))
        return response
