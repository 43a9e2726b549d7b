"""Find rows that were written with the triggers off.

SQL finds the images that differ. They are then upgraded to today's columns and compared again, so that a migration is
not mistaken for tampering.
"""

from collections.abc import Iterator
from uuid import UUID

from devices.documents.values import quoted
from devices.history.images import Image
from devices.history.integrity.base import Fault, read_image, stream
from devices.history.wording import noun
from devices.models import TRACKED

_LIVE_UNLIKE_HISTORY = """
    SELECT device_id, row_id, coalesce(last.revision, head.revision), last.new::text, live.image::text
    FROM (
        SELECT {device} AS device_id, {row} AS row_id, to_jsonb(t) AS image FROM {table} t
        WHERE {device} = ANY (%(devices)s)
    ) live FULL JOIN (
        SELECT DISTINCT ON (device_id, row_id) device_id, row_id, revision, new FROM devices_change
        WHERE device_id = ANY (%(devices)s) AND part = %(part)s ORDER BY device_id DESC, row_id DESC, revision DESC
    ) last USING (device_id, row_id)
    LEFT JOIN devices_head head USING (device_id)
    WHERE live.image IS DISTINCT FROM last.new
"""

_BREAKS = """
    SELECT device_id, revision, part, row_id, recorded::text, old::text
    FROM (
        SELECT *, lag(new) OVER (PARTITION BY device_id, part, row_id ORDER BY revision) AS recorded
        FROM devices_change WHERE device_id = ANY (%s)
    ) c
    WHERE old IS DISTINCT FROM recorded
"""


def check_live_rows(device_ids: list[UUID]) -> Iterator[Fault]:
    """Check that every live row of these devices equals its last image in history."""
    for part, model in TRACKED.items():
        row = "0::bigint" if part == "device" else "id"
        query = _LIVE_UNLIKE_HISTORY.format(table=model._meta.db_table, device=model.DEVICE_COLUMN, row=row)
        for device_id, row_id, revision, recorded, live in stream(query, {"devices": device_ids, "part": part}):
            if how := _difference(part, row_id, recorded, live):
                yield Fault("live_row", f"Since this revision, and outside history, {how}.", device_id, revision)


def check_continuity(device_ids: list[UUID]) -> Iterator[Fault]:
    """Check that each change starts from the image that the row's previous change ended with.

    An ordinary edit brings a tampered row back in line with history, but starts from an image that was never recorded.
    """
    for device_id, revision, part, row_id, recorded, actual in stream(_BREAKS, [device_ids]):
        if how := _difference(part, row_id, recorded, actual):
            yield Fault("unrecorded", f"Before this revision, and outside history, {how}.", device_id, revision)


def _difference(part: str, row_id: int, recorded_text: str | None, actual_text: str | None) -> str | None:
    """Describe how a row differs from its recorded image, or return None if it does not."""
    recorded, actual = read_image(part, recorded_text), read_image(part, actual_text)
    if recorded == actual:
        return None
    row = "the device's own row" if part == "device" else f"{noun(part)} {row_id}"
    if recorded is None or actual is None:
        return f"{row} was {'added' if recorded is None else 'removed'}"
    sides = {column: (_shown(recorded, column), _shown(actual, column)) for column in recorded | actual}
    differing = [column for column in sides if recorded.get(column, ...) != actual.get(column, ...)]
    return f"{row} changed ({', '.join(f'{column}: {sides[column][0]} → {sides[column][1]}' for column in differing)})"


def _shown(image: Image, column: str) -> str:
    value = image.get(column, ...)
    if value is ... or value is None:
        return "null" if value is None else "no such column"
    return quoted(value) if isinstance(value, str) else str(value)
