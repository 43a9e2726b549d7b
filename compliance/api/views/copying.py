"""Copying a device, or some of its radios into another."""

from typing import Any

from django.urls import reverse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.accounts.roles import Permission
from compliance.api.as_of import DeviceAtView, WhenQuery, revision_field
from compliance.api.views.device import DOCUMENT, saved_response
from devices.copying import copy_device, copy_radios
from devices.errors import InvalidError, MissingError, Problem
from devices.history.past import document_at

_NEW_DEVICE_FIELDS = ("name", "fcc_id", "ic_id", "applicant", "model")


class CopySerializer(serializers.Serializer[Any]):
    revision = revision_field(required=False, help_text="Which revision to copy. By default, the newest.")
    radios = serializers.ListField(child=serializers.CharField(), required=False, help_text="By default, all.")
    name = serializers.CharField(required=False)
    fcc_id = serializers.CharField(required=False, allow_null=True, allow_blank=True)
    ic_id = serializers.CharField(required=False, allow_blank=True)
    applicant = serializers.CharField(required=False, allow_blank=True)
    model = serializers.CharField(required=False, allow_blank=True)
    lab = serializers.CharField(required=False, help_text="Where the copy goes, or where the host is.")
    into = serializers.CharField(required=False, help_text="The id or FCC ID of a host to add the radios to.")
    transmit_with_host = serializers.BooleanField(
        required=False, help_text="True by default. False declares that they never transmit with the host's radios."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "into" in attrs:
            misplaced = {key: "The host keeps its own. Leave this out." for key in _NEW_DEVICE_FIELDS if key in attrs}
        else:
            misplaced = {key: "This needs a host: give into." for key in attrs if key == "transmit_with_host"}
        if misplaced:
            raise serializers.ValidationError(misplaced)
        return attrs


class Copy(DeviceAtView):
    # The source is only read. Permission to edit is needed in the lab that the copy goes to.
    write_right = Permission.VIEW

    @extend_schema(
        summary="Copy a device, or its radios into a host",
        parameters=[WhenQuery],
        request=CopySerializer,
        responses={200: DOCUMENT, 201: DOCUMENT},
    )
    def post(self, request: Request, device: str) -> Response:
        """Returns 201 with the new device. With `into`, it returns 200 with the host instead."""
        self.caller.require(Permission.EDIT)
        options = dict(self.valid_body(CopySerializer))
        revision, lab = options.pop("revision", None), options.pop("lab", None)
        source = self.asked_document() if revision is None else document_at(self.device.pk, revision)
        if "into" in options:
            try:
                host = self.caller.device(options.pop("into"), Permission.EDIT, lab)
            except MissingError as error:
                raise InvalidError(Problem(str(error), "into")) from None
            return saved_response(host.pk, copy_radios(source, host.pk, self.author(), **options))
        copy_id = copy_device(source, self.caller.lab(lab or source.lab, Permission.EDIT), self.author(), **options)
        response = saved_response(copy_id, 1, 201)
        response["Location"] = request.build_absolute_uri(reverse("api:device", args=[copy_id]))
        return response
