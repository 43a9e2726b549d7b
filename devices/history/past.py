"""Read a device as it was at a past revision or time, and parse the dates that users give for one."""

import re
from datetime import date, datetime, time, tzinfo
from uuid import UUID

import orjson
from django.db import connection

from devices.documents.schema import DeviceDocument
from devices.documents.store import Snapshot, no_rows, read_snapshots
from devices.documents.values import quoted
from devices.errors import InvalidError, MissingError, Problem
from devices.history.images import upgrade
from devices.models import Change, Head, Revision

# One index probe for each row that the device has ever had, so the cost does not grow with the number of edits.
_LAST_IMAGES = """
    SELECT born.part, json_agg(last.new)::text
    FROM (
        SELECT DISTINCT part, row_id FROM devices_change
        WHERE device_id = %(device)s AND old IS NULL AND revision <= %(revision)s
    ) born, LATERAL (
        SELECT new FROM devices_change
        WHERE device_id = %(device)s AND part = born.part AND row_id = born.row_id AND revision <= %(revision)s
        ORDER BY revision DESC LIMIT 1
    ) last
    WHERE last.new IS NOT NULL
    GROUP BY born.part
"""


def revision_record(device_id: UUID, number: int) -> Revision:
    """Return a device's `Revision` by number. Raises `MissingError`."""
    revision = Revision.objects.filter(device_id=device_id, number=number).first()
    if revision is None:
        raise MissingError(f"This device has no revision {number}.")
    return revision


def snapshot_at(device_id: UUID, revision: int) -> Snapshot:
    """Return a device's rows at a revision. There are none at a revision that deleted the device."""
    lab = Revision.objects.filter(device_id=device_id, number=revision).values_list("lab__name", flat=True).first()
    if lab is None:
        raise MissingError(f"This device has no revision {revision}.")
    rows = no_rows()
    with connection.cursor() as cursor:
        cursor.execute(_LAST_IMAGES, {"device": device_id, "revision": revision})
        for part, images in cursor.fetchall():
            rows[part] = upgrade(part, orjson.loads(images))
    return Snapshot(revision, lab, rows)


def document_at(device_id: UUID, revision: int) -> DeviceDocument:
    """Return a device's document at a revision. Raises `MissingError` if that revision deleted the device."""
    snapshot = snapshot_at(device_id, revision)
    if not snapshot.rows["device"]:
        raise MissingError(f"Revision {revision} deleted this device. Read an earlier one.")
    return snapshot.document()


def saved_document(device_id: UUID, revision: int) -> DeviceDocument:
    """Return the document of a revision that was just saved.

    It is read from the live rows if it is still the newest, and otherwise from history.
    """
    live = next(read_snapshots([device_id]), None)
    return live.document() if live and live.revision == revision else document_at(device_id, revision)


def revision_as_of(device_id: UUID, moment: datetime) -> int:
    """Return the number of the device's newest revision at this time. Raises `MissingError` if it had none yet."""
    recorded = Revision.objects.filter(device_id=device_id, recorded_at__lte=moment).order_by("-recorded_at")
    number = recorded.values_list("number", flat=True).first()
    if number is None:
        raise MissingError(f"This device was not yet on record at {moment.isoformat(timespec='seconds')}.")
    return number


def end_of_day(day: date, zone: tzinfo) -> datetime:
    """Return the last microsecond of a day in a time zone."""
    # Where the clocks go back at midnight, the day ends with the second 23:59.
    return max((datetime.combine(day, time.max.replace(fold=fold), zone) for fold in (0, 1)), key=datetime.timestamp)


def parse_date_or_time(text: str, zone: tzinfo, path: str = "as_of", *, day_start: bool = False) -> datetime:
    """Parse an ISO 8601 date or time. Raises `InvalidError`, at `path`.

    With no offset it is in `zone`. A date alone means the end of that day, or its start with `day_start`.
    """
    # An offset's plus sign that was not percent-encoded arrives as a space.
    text = re.sub(r"(:\d\d(?:\.\d+)?) (\d\d(?::?\d\d)?)$", r"\1+\2", text.strip())
    try:
        is_day_end = len(text) <= 10 and not day_start
        parsed = end_of_day(date.fromisoformat(text), zone) if is_day_end else datetime.fromisoformat(text)
        if not 1 < parsed.year < 9999:
            raise ValueError
    except (ValueError, OverflowError):
        message = f"{quoted(text)} is not an ISO 8601 date or time, such as 2026-01-19 or 2026-01-19T14:30:00Z."
        raise InvalidError(Problem(message, path)) from None
    return parsed if parsed.tzinfo else parsed.replace(tzinfo=zone)


def named_revision(device_id: UUID, number: int) -> Revision:
    """Return the revision that a request names, with its lab loaded.

    Raises `InvalidError` if there is no such revision, or if it deleted the device.
    """
    revision = Revision.objects.select_related("lab").filter(device_id=device_id, number=number).first()
    if revision is None:
        newest = Head.objects.get(pk=device_id).revision
        raise InvalidError(Problem(f"This device has no revision {number}. Its newest is {newest}.", "revision"))
    if Change.objects.filter(device_id=device_id, part="device", revision=number, new__isnull=True).exists():
        raise InvalidError(Problem(f"Revision {number} deleted this device. Choose another.", "revision"))
    return revision
