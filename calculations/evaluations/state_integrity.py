"""Check that the `DeviceState` rows, which answer as-of lists, match the revision history."""

from collections.abc import Iterator
from heapq import merge
from itertools import groupby
from operator import itemgetter
from typing import Any
from uuid import UUID

from devices.history.images import Image
from devices.history.integrity.base import Fault, read_image, stream

# The columns of `DeviceState` that are copied from the device, and those that list a column of its parts.
_COPIED = ("name", "fcc_id", "ic_id", "applicant", "model", "category", "rules", "archived", "lab_id")
_GATHERED = {"part_numbers": ("antenna", "part_number"), "module_fcc_ids": ("radio", "module_fcc_id")}

# The third column of both queries sorts a revision's changes (0) before its state (1) when they are merged.
_CHANGES = """
    SELECT device_id, revision, 0, part, row_id, new::text FROM devices_change
    WHERE device_id = ANY (%s) AND part IN ('device', 'antenna', 'radio') ORDER BY device_id, revision
"""

_STATES = """
    SELECT device_id, number, 1, to_json(s)::text,
        (s.changed_at, s.until, s.verdict, s.partly_exempt, s.worst_ratio)
            IS NOT DISTINCT FROM (r.recorded_at, r.until, e.verdict, coalesce(e.partly_exempt, false), e.worst_ratio)
    FROM (
        SELECT device_id, number, recorded_at, lead(recorded_at) OVER (PARTITION BY device_id ORDER BY number) AS until
        FROM devices_revision WHERE device_id = ANY (%(devices)s)
    ) r
    FULL JOIN (
        SELECT *, revision AS number FROM calculations_devicestate WHERE device_id = ANY (%(devices)s)
    ) s USING (device_id, number)
    LEFT JOIN (
        SELECT DISTINCT ON (device_id, revision) device_id, revision AS number, verdict, partly_exempt, worst_ratio
        FROM calculations_evaluation WHERE device_id = ANY (%(devices)s) ORDER BY device_id, revision, id
    ) e USING (device_id, number)
    ORDER BY device_id, number
"""


def check_states(device_ids: list[UUID]) -> Iterator[Fault]:
    """Replay each device's changes, and yield a fault for each revision whose `DeviceState` row does not match."""
    entries = merge(stream(_CHANGES, [device_ids]), stream(_STATES, {"devices": device_ids}), key=itemgetter(0, 1, 2))
    for device_id, device_entries in groupby(entries, itemgetter(0)):
        rows: dict[str, dict[int, Image | None]] = {"device": {}, "antenna": {}, "radio": {}}
        for _, revision, is_state, *values in device_entries:
            if not is_state:
                part, row_id, text = values
                rows[part][row_id] = read_image(part, text)
            elif not _agrees(read_image("state", values[0]), values[1], rows):
                message = "What lists show of this revision is not what its history and evaluation say."
                yield Fault("fleet_index", message, device_id, revision)


def _agrees(state: Image | None, times_and_verdict_agree: bool, rows: dict[str, dict[int, Any]]) -> bool:
    device = rows["device"].get(0)
    if device is None or state is None:
        return device is state
    return (
        times_and_verdict_agree
        and all(state[column] == device.get(column) for column in _COPIED)
        and all(
            set(state[column]) == {str(image[key]) for image in rows[part].values() if image and image.get(key)}
            for column, (part, key) in _GATHERED.items()
        )
    )
