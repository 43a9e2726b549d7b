"""Routes that read, change, archive and restore one device, as a complete document."""

from typing import Any
from uuid import UUID

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.api.as_of import DeviceAtView, WhenQuery
from compliance.api.base import DeviceView, etag
from compliance.api.openapi import described, json_body
from compliance.web.problems import PreconditionRequiredError
from devices import services
from devices.documents.parsing import parse_document
from devices.documents.schema import DeviceDocument
from devices.history.past import saved_document

DOCUMENT = described(DeviceDocument)
IF_MATCH = OpenApiParameter("If-Match", str, "header", description="The ETag that the change was made to.")
_NEEDS_IF_MATCH = OpenApiParameter("If-Match", str, "header", required=True, description=IF_MATCH.description)


def document_response(document: DeviceDocument, status: int = 200) -> Response:
    """Return a device's document, with its revision as the ETag."""
    return Response(document, status, headers={"ETag": etag(document.revision)})


def saved_response(device_id: UUID, revision: int, status: int = 200) -> Response:
    """Return the device's document at the revision that was just saved."""
    return document_response(saved_document(device_id, revision), status)


class DeviceDetail(DeviceAtView):
    @extend_schema(summary="Read a device", parameters=[WhenQuery], responses={200: DOCUMENT})
    def get(self, request: Request, device: str) -> Response:
        return document_response(self.asked_document())

    @extend_schema(
        summary="Replace a device", parameters=[_NEEDS_IF_MATCH], request=json_body(DOCUMENT), responses={200: DOCUMENT}
    )
    def put(self, request: Request, device: str) -> Response:
        """Needs If-Match, so that it cannot undo a change that the sender never saw."""
        if "If-Match" not in request.headers:
            raise PreconditionRequiredError("Send If-Match with the ETag of the document that you changed.")
        base = self.base_revision()
        revision = services.replace_device(self.device.pk, parse_document(self.body()), self.author(), base=base)
        return saved_response(self.device.pk, revision)

    @extend_schema(
        summary="Change some of a device's fields",
        parameters=[IF_MATCH],
        request=json_body({"type": "object", "examples": [{"distance_cm": 25}]}),
        responses={200: DOCUMENT},
    )
    def patch(self, request: Request, device: str) -> Response:
        """Each field given replaces the stored one. A list replaces the entire stored list."""
        fields, author, base = self.body(), self.author(), self.base_revision()
        if list(fields) == ["archived"] and isinstance(fields["archived"], bool):
            revision = services.set_archived(self.device.pk, fields["archived"], author, base=base)
        else:
            revision = services.edit_device(self.device.pk, lambda data: data.update(fields), author, base=base)
        return saved_response(self.device.pk, revision)

    @extend_schema(summary="Archive a device", parameters=[IF_MATCH], responses={204: None})
    def delete(self, request: Request, device: str) -> Response:
        """It leaves the list and takes no more changes. It stays readable, and `restore/` brings it back."""
        services.set_archived(self.device.pk, True, self.author(), base=self.base_revision())
        return Response(status=204)


class DeviceRestore(DeviceView):
    @extend_schema(summary="Bring a device back from the archive", request=None, responses={200: DOCUMENT})
    def post(self, request: Request, **_: Any) -> Response:
        revision = services.set_archived(self.device.pk, False, self.author(), base=self.base_revision())
        return saved_response(self.device.pk, revision)
