"""The base views of the API. They check permission, and limit a view's records to the caller's labs."""

import re
from typing import Any, ClassVar, TypeVar, final
from uuid import UUID

from django.db.models import QuerySet
from rest_framework.generics import GenericAPIView
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer, CharField, Serializer

from compliance.accounts.roles import Permission
from compliance.accounts.scope import Caller
from devices.documents.values import storable
from devices.errors import InvalidError, MissingError, OutdatedError, Problem
from devices.history.transactions import Author
from devices.models import Head

S = TypeVar("S", bound=BaseSerializer[Any])


class ReasonBody(Serializer[Any]):
    """The body of a write that takes only a reason."""

    reason = CharField(required=False, help_text="Needed here, as this field or as the query parameter.")


class LabView(GenericAPIView[Any]):
    """The base of the API's views. It checks permission before the handler runs.

    `read_right` is the permission needed for GET and other safe methods, and `write_right` for the rest.
    """

    read_right: ClassVar[Permission] = Permission.VIEW
    write_right: ClassVar[Permission] = Permission.EDIT

    caller: Caller

    @property
    def right(self) -> Permission:
        """The permission that this request needs, given its HTTP method."""
        return self.read_right if self.request.method in SAFE_METHODS else self.write_right

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        assert isinstance(request.auth, Caller)
        self.caller = request.auth
        _refuse_control_characters(request)
        if hasattr(self, str(request.method).lower()):
            self.authorise()

    def authorise(self) -> None:
        """Check the caller's permission. Subclasses also find the record that the route is about here."""
        self.caller.require(self.right)

    def records(self) -> QuerySet[Any]:
        """Return the view's records in all labs. Override this, and `get_queryset` limits it to the caller's labs."""
        return super().get_queryset()

    @final
    def get_queryset(self) -> QuerySet[Any]:
        if getattr(self, "swagger_fake_view", False):
            return super().get_queryset().none()
        return self.caller.visible(self.records(), self.right)

    def record(self) -> Any:
        """Return the caller's record with the `id` in the URL, or raise `MissingError`."""
        records = self.get_queryset()
        if record := records.filter(pk=self.kwargs["id"]).first():
            return record
        raise MissingError(f"There is no such {records.model._meta.verbose_name}.")

    def created(self, record: Any) -> Response:
        """Return a 201 response for a new record, whose Location is the list's URL followed by the record's id."""
        location = self.request.build_absolute_uri(f"{record.pk}/")
        return Response(self.get_serializer(record).data, 201, headers={"Location": location})

    def body(self) -> dict[str, Any]:
        """Return the request's JSON object, without its `reason`."""
        if not isinstance(self.request.data, dict):
            raise InvalidError("The body must be a JSON object.")
        return {key: value for key, value in self.request.data.items() if key != "reason"}

    def valid_body(self, kind: type[S]) -> Any:
        """Validate the body with a serializer class, and return its data. An unknown field is an error."""
        body = self.body()
        serializer: Any = kind(data=body, context=self.get_serializer_context())
        if unknown := [key for key in body if key not in serializer.fields]:
            names = [name for name, field in serializer.fields.items() if not field.read_only and name != "reason"]
            known = ", ".join([*names, "reason"])
            raise InvalidError(Problem(f"Unknown field. The fields here are {known}.", key) for key in unknown)
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data

    def valid_query(self, kind: type[S]) -> Any:
        """Validate the query parameters with a serializer class, and return their data."""
        serializer = kind(data=self.request.query_params, context=self.get_serializer_context())
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data

    def author(self) -> Author:
        """Return the author of this request's changes, with the reason from the body or else from the query."""
        in_body = self.request.data.get("reason") if isinstance(self.request.data, dict) else None
        reason = self.request.query_params.get("reason", "") if in_body in (None, "") else in_body
        if not isinstance(reason, str):
            raise InvalidError(Problem("Must be text.", "reason"))
        return self.caller.author("api", reason)


class DeviceView(LabView):
    """A route under `devices/{device}/`. `device` is found, in the caller's labs, before the handler runs."""

    device: Head

    def authorise(self) -> None:
        self.device = self.caller.device(self.device_key(), self.right, self.request.query_params.get("lab"))

    def device_key(self) -> str | UUID:
        return str(self.kwargs["device"])

    def records(self) -> QuerySet[Any]:
        return super().records().filter(device_id=self.device.pk)

    def base_revision(self) -> int | None:
        """Return the revision in the If-Match header, or None if the header is absent or `*`."""
        header = self.request.headers.get("If-Match", "*").strip()
        if header == "*":
            return None
        if tag := re.fullmatch(r'(?:W/)?"?([0-9]{1,9})"?', header):
            return int(tag[1])
        raise OutdatedError(f"If-Match is not this device's ETag, which is now {etag(self.device.revision)}.")


def etag(revision: int | None) -> str:
    return f'"{revision}"'


def _refuse_control_characters(request: Request) -> None:
    try:
        storable(request.path)
    except ValueError:
        raise MissingError("There is nothing at an address with a control character.") from None
    for name, values in request.query_params.lists():
        try:
            storable("".join(values))
        except ValueError as error:
            raise InvalidError(Problem(str(error), name)) from None
