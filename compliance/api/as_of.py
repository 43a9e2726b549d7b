"""The query parameters and base view for reading a device as it was at an earlier revision or time."""

from typing import Any
from uuid import UUID

from rest_framework import serializers
from rest_framework.permissions import SAFE_METHODS

from calculations.fleet import holders_as_of
from compliance.api.base import DeviceView
from compliance.signoff.filings import revision_filed_as_of
from devices.documents.schema import DeviceDocument
from devices.documents.store import read_document
from devices.documents.values import quoted
from devices.errors import ConflictError
from devices.history.past import document_at, parse_date_or_time, revision_as_of
from devices.models import Lab


def revision_field(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=0, max_value=2**31 - 1, **options)


class AsOfQuery(serializers.Serializer[Any]):
    as_of = serializers.CharField(
        required=False,
        help_text="What was on record then. ISO 8601; a bare date is the end of that day in the lab's time zone.",
    )


class WhenQuery(AsOfQuery):
    revision = revision_field(required=False, help_text="That revision.")
    filed_as_of = serializers.CharField(required=False, help_text="What was on file with the regulator on that date.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if len(attrs) > 1:
            raise serializers.ValidationError(f"Give only one of {' and '.join(attrs)}.")
        return attrs


class DeviceAtView(DeviceView):
    """A route that can show the device as it was. Give `WhenQuery` to `extend_schema` as a parameter."""

    def device_key(self) -> str | UUID:
        """Return the id or FCC ID to look the device up by.

        An FCC ID can pass from one device to another, so with `as_of` it means the device that had it then.
        """
        key = super().device_key()
        as_of = self.request.query_params.get("as_of", "").strip()
        if not as_of or self.request.method not in SAFE_METHODS:
            return key
        labs = self.caller.visible(Lab.objects.all())
        if (lab := self.request.query_params.get("lab")) is not None:
            labs = labs.filter(name__iexact=lab)
        holders = holders_as_of(labs, str(key), as_of)
        if len(holders) > 1:
            raise ConflictError(f"Several of your labs had a device {quoted(key)} then. Use its id, or add ?lab=NAME.")
        return holders[0] if holders else key

    def asked_revision(self) -> int | None:
        """Return the revision that the query asks for, or None for the device as it is now."""
        query = self.valid_query(WhenQuery)
        if "as_of" in query:
            return revision_as_of(self.device.pk, parse_date_or_time(query["as_of"], self.device.lab.zone))
        if "filed_as_of" in query:
            zone = self.device.lab.zone
            day = parse_date_or_time(query["filed_as_of"], zone, "filed_as_of").astimezone(zone).date()
            return revision_filed_as_of(self.device.pk, day)
        revision: int | None = query.get("revision")
        return revision

    def asked_document(self) -> DeviceDocument:
        revision = self.asked_revision()
        return read_document(self.device.pk) if revision is None else document_at(self.device.pk, revision)
