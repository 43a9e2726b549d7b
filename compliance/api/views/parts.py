"""Routes that read and change a device's radios, antennas, modes, readings and groups, one at a time."""

from dataclasses import dataclass
from typing import Any, ClassVar

from django.urls import URLPattern, path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.api.as_of import DeviceAtView, WhenQuery
from compliance.api.base import etag
from compliance.api.openapi import described, json_body
from compliance.api.paging import PageQuery, page_of
from compliance.api.views.device import IF_MATCH
from devices import parts
from devices.documents import schema
from devices.documents.places import SHAPES, PartKind


@dataclass(kw_only=True)
class PlacedMode(schema.Mode):
    """A mode, with the name of its radio. A device's only radio need not be named."""

    radio: str | int | None = None


@dataclass(kw_only=True)
class PlacedMeasurement(schema.Measurement):
    """A reading, with its radio, mode and channel. A frequency that is new to the mode adds a channel."""

    radio: str | int | None = None
    mode: str | int | None = None
    frequency_mhz: schema.Frequency


class ModeQuery(PageQuery):
    radio = serializers.CharField(required=False)


class MeasurementQuery(ModeQuery):
    mode = serializers.CharField(required=False)
    frequency_mhz = serializers.FloatField(required=False)


class PartView(DeviceAtView):
    kind: ClassVar[PartKind]
    query: ClassVar[type[PageQuery]]


class PartList(PartView):
    def get(self, request: Request, device: str) -> Response:
        address = {
            key: value for key, value in self.valid_query(self.query).items() if key in SHAPES[self.kind].address
        }
        document = self.asked_document()
        listed: Any = parts.list_parts(document, self.kind, **address)
        response = self.get_paginated_response(self.paginate_queryset(listed))
        response["ETag"] = etag(document.revision)
        return response

    def post(self, request: Request, device: str) -> Response:
        saved = parts.add_part(self.device.pk, self.kind, self.body(), self.author(), base=self.base_revision())
        location = request.build_absolute_uri(f"{saved.part['id']}/")
        return Response(saved.part, 201, headers={"ETag": etag(saved.revision), "Location": location})


class PartDetail(PartView):
    def get(self, request: Request, device: str, id: int) -> Response:
        document = self.asked_document()
        return Response(parts.read_part(document, self.kind, id), headers={"ETag": etag(document.revision)})

    def put(self, request: Request, device: str, id: int) -> Response:
        """A field that is left out goes back to its default, and a list that is left out is emptied."""
        return self._change(id, whole=True)

    def patch(self, request: Request, device: str, id: int) -> Response:
        """Each field given replaces the stored one. Renaming a part also updates everything that refers to it."""
        return self._change(id, whole=False)

    def delete(self, request: Request, device: str, id: int) -> Response:
        revision = parts.remove_part(self.device.pk, self.kind, id, self.author(), base=self.base_revision())
        return Response(status=204, headers={"ETag": etag(revision)})

    def _change(self, part_id: int, *, whole: bool) -> Response:
        body, author, base = self.body(), self.author(), self.base_revision()
        saved = parts.change_part(self.device.pk, self.kind, part_id, body, author, whole=whole, base=base)
        return Response(saved.part, headers={"ETag": etag(saved.revision)})


def part_routes(prefix: str) -> list[URLPattern]:
    """Return a list route and a detail route under `prefix` for each kind of part."""
    return [
        *_routes(prefix, "antennas", schema.Antenna, PageQuery),
        *_routes(prefix, "radios", schema.Radio, PageQuery),
        *_routes(prefix, "modes", PlacedMode, ModeQuery),
        *_routes(prefix, "measurements", PlacedMeasurement, MeasurementQuery),
        *_routes(prefix, "groups", schema.Group, PageQuery),
    ]


def _routes(prefix: str, kind: PartKind, part_type: type, query: type[PageQuery]) -> list[URLPattern]:
    """Build the two views for one kind of part, with their OpenAPI schemas, and return their routes."""
    noun, part = SHAPES[kind].noun, described(part_type)

    def write(verb: str, body: dict[str, Any] | None, responses: dict[int, Any]) -> Any:
        request = body and json_body(body)
        return extend_schema(summary=f"{verb} one {noun}", parameters=[IF_MATCH], request=request, responses=responses)

    listing: Any = extend_schema_view(
        get=extend_schema(
            summary=f"List a device's {noun}s",
            operation_id=f"devices_{kind}_list",
            parameters=[WhenQuery, query],
            responses={200: page_of(part)},
        ),
        post=write("Add", part, {201: part}),
    )(type(f"{kind.title()}List", (PartList,), {"kind": kind, "query": query}))
    detail: Any = extend_schema_view(
        get=extend_schema(summary=f"Read one {noun}", parameters=[WhenQuery], responses={200: part}),
        put=write("Replace", part, {200: part}),
        patch=write("Change", {"type": "object"}, {200: part}),
        delete=write("Remove", None, {204: None}),
    )(type(f"{kind.title()}Detail", (PartDetail,), {"kind": kind}))
    return [
        path(f"{prefix}{kind}/", listing.as_view(), name=kind),
        path(f"{prefix}{kind}/<int:id>/", detail.as_view(), name=kind.removesuffix("s")),
    ]
