"""Write a parsed file of any format to a device's tables. The number of queries does not grow with its rows."""

import heapq
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from itertools import chain
from operator import itemgetter
from typing import Any, NamedTuple
from uuid import UUID

from django.db import connection

from devices.documents.limits import check_counts, check_readings
from devices.documents.schema import DeviceDocument
from devices.documents.values import counted, quoted
from devices.documents.vocabulary import ReadingKind
from devices.errors import MAX_PROBLEMS, Problem
from devices.models import Measurement
from devices.uploads import bands
from devices.uploads.placing import Placing, copy_rows, run_on_columns
from devices.uploads.results import Parsed, Reading

MAX_LOWERED_LISTED = 1000
_PROGRESS_STEP = 10_000
_place_of = itemgetter(0, 1, 2)  # A reading's radio, mode and frequency.

# Called with the number of readings done, and the total.
OnProgress = Callable[[int, int], object]

_STORED = """
    SELECT channel_id, chain, sample, kind, antenna_set_id,
        id, coalesce(power_dbm, eirp_dbm, field_dbuv_m), field_distance_m, instrument, measured_at
    FROM devices_measurement
    WHERE device_id = %s AND channel_id = ANY (%s::bigint[]) AND sample = ANY (%s::text[])
"""
# Filters by id alone. Given a device newer than its statistics, the planner would expect one row and use a nested loop.
_REPLACE = """
    UPDATE devices_measurement SET
        power_dbm = CASE kind WHEN 'conducted' THEN given.value END,
        eirp_dbm = CASE kind WHEN 'eirp' THEN given.value END,
        field_dbuv_m = CASE kind WHEN 'field' THEN given.value END,
        field_distance_m = given.distance, instrument = given.meter, measured_at = given.moment,
        upload_id = this.upload, upload_line = given.line, upload_sheet = given.sheet
    FROM unnest(%s::bigint[], %s::float8[], %s::float8[], %s::text[], %s::timestamptz[], %s::integer[], %s::text[])
            given (key, value, distance, meter, moment, line, sheet),
        (VALUES (%s::uuid)) this (upload)
    WHERE id = given.key
"""
# A binary COPY takes a uuid as its 16 bytes. Sent as those, the two ids are converted once and not for every row.
_COPIED = {
    **{"device_id": "bytea", "channel_id": "int8", "chain": "text", "sample": "text", "antenna_set_id": "int8"},
    **{"power_dbm": "float8", "eirp_dbm": "float8", "field_dbuv_m": "float8", "field_distance_m": "float8"},
    **{"instrument": "text", "measured_at": "timestamptz", "upload_id": "bytea", "upload_line": "int4"},
    "upload_sheet": "text",
}


@dataclass
class Counts:
    """What a file changed. The first four count readings, and `lowered` is part of `replaced`."""

    added: int = 0
    replaced: int = 0
    unchanged: int = 0
    lowered: int = 0
    modes_added: int = 0
    channels_added: int = 0
    channels_changed: int = 0


@dataclass(frozen=True)
class Lowered:
    """A reading that took the place of a higher one. `old` and `new` are in dBm, or in dBµV/m for a field."""

    radio: str
    mode: str
    frequency_mhz: float
    chain: str | None
    sample: str
    kind: ReadingKind
    antenna_set: str | None
    old: float
    new: float
    line: int
    sheet: str


@dataclass
class Written:
    """The result of `write`. `lowered` lists the largest drops first, up to `MAX_LOWERED_LISTED`."""

    counts: Counts = field(default_factory=Counts)
    lowered: list[Lowered] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)


class _Stored(NamedTuple):
    id: int
    value: float
    field_distance_m: float | None
    instrument: str
    measured_at: datetime | None


def write(device: DeviceDocument, parsed: Parsed, upload_id: UUID, on_progress: OnProgress | None = None) -> Written:
    """Add or replace a parsed file's readings, with any new modes and channels. Call it inside `changing`.

    `device` is the outline (the document without readings) that `parsed` was read for, and must be current.
    """
    with connection.cursor() as cursor:
        # History holds and sorts every changed row at once, which for a large file would spill to disk.
        cursor.execute("SET LOCAL work_mem = '128MB'")
    described = ((facts.radio, facts.mode, facts.frequency_mhz) for facts in parsed.channels)
    placing = Placing(device, dict.fromkeys(chain(map(_place_of, parsed.readings), described)))
    for facts in parsed.channels:
        placing.describe(facts)
    check_counts(placing.grown())
    placing.store()

    # Readings are told apart by antenna set only on a radio that has several.
    sets = {(r.name, each.name): each.id for r in device.radios if len(r.antenna_sets) > 1 for each in r.antenna_sets}
    readings = _sparing_bands(parsed.readings, placing, sets)
    stored = _stored_readings(placing, {reading.sample for reading in readings}, set(sets.values()))
    counts = Counts(
        modes_added=len(placing.new_modes),
        channels_added=len(placing.new_channels),
        channels_changed=len(placing.edited),
    )
    replaced: list[tuple[_Stored, Reading]] = []

    def new_rows() -> Iterator[tuple[Any, ...]]:
        channels, device_key, upload_key = placing.channels, UUID(str(device.id)).bytes, upload_id.bytes
        for reading in _with_progress(readings, on_progress) if on_progress else readings:
            radio, mode, mhz, label, kind, value, distance_m, set_name, sample, instrument, measured_at, line, sheet = (
                reading
            )
            channel_id = channels[radio, mode, mhz].id
            set_id = None if set_name is None else sets[radio, set_name]
            if stored and (row := stored.get((channel_id, label, sample, kind, set_id))):
                if _is_unchanged(reading, old := _Stored(*row)):
                    counts.unchanged += 1
                else:
                    replaced.append((old, reading))
                continue
            yield (
                device_key, channel_id, label, sample, set_id,
                value if kind == "conducted" else None,
                value if kind == "eirp" else None,
                value if kind == "field" else None,
                distance_m, instrument, measured_at, upload_key, line, sheet or None,
            )  # fmt: skip

    copy_rows("devices_measurement", _COPIED, new_rows())
    if replaced:
        rows = [
            (old.id, r.value, r.field_distance_m, r.instrument, r.measured_at, r.line, r.sheet or None)
            for old, r in replaced
        ]
        run_on_columns(_REPLACE, rows, upload_id)
    drops = [pair for pair in replaced if _drop_db(pair) > 0]
    counts.replaced, counts.lowered = len(replaced), len(drops)
    counts.added = len(readings) - counts.replaced - counts.unchanged
    check_readings(Measurement.objects.filter(device=device.id).count())
    lowered = [
        Lowered(*new[:4], new.sample, new.kind, new.antenna_set, old.value, new.value, new.line, new.sheet)
        for old, new in heapq.nlargest(MAX_LOWERED_LISTED, drops, key=_drop_db)
    ]
    return Written(counts, lowered, list(_warnings(placing, counts)))


def _sparing_bands(readings: list[Reading], placing: Placing, sets: dict[tuple[str, str], int | None]) -> list[Reading]:
    """Return the readings, with any that would replace a band's higher one moved to a sample of its own."""
    on_bands = {place for place, channel in placing.channels.items() if channel.to_mhz}
    if not on_bands:
        return readings
    stored = _stored_readings(placing, {each.sample for each in readings if each[:3] in on_bands}, set(sets.values()))

    def key_of(reading: Reading) -> tuple[Any, ...]:
        set_id = None if reading.antenna_set is None else sets[reading.radio, reading.antenna_set]
        return placing.channels[reading[:3]].id, reading.chain, reading.sample, reading.kind, set_id

    spared: dict[tuple[Any, ...], Reading] = {}
    for reading in readings:
        row = stored.get(key_of(reading)) if reading[:3] in on_bands else None
        if row and _drop_db((_Stored(*row), reading)) > 0:
            reading = bands.beside_the_band(reading)
            if len(placing.warnings) < MAX_PROBLEMS:
                placing.warnings.append(bands.reading_set_beside(reading))
        # The file may already have that sample. As with any repeat, the higher is kept.
        spared[key_of(reading)] = max(spared.get(key_of(reading), reading), reading, key=lambda each: each.value)
    return list(spared.values())


def _with_progress(readings: list[Reading], on_progress: OnProgress) -> Iterator[Reading]:
    for start in range(0, len(readings), _PROGRESS_STEP):
        yield from readings[start : start + _PROGRESS_STEP]
        on_progress(min(start + _PROGRESS_STEP, len(readings)), len(readings))


def _stored_readings(placing: Placing, samples: set[str], set_ids: set[int | None]) -> dict[tuple[Any, ...], Any]:
    """Return the readings that the file could replace, by channel, chain, sample, kind and antenna set."""
    if not placing.known_ids:
        return {}
    with connection.cursor() as cursor:
        cursor.execute(_STORED, [placing.device.id, placing.known_ids, list(samples)])
        return {(*row[:4], row[4] if row[4] in set_ids else None): row[5:] for row in cursor.fetchall()}


def _is_unchanged(new: Reading, old: _Stored) -> bool:
    """Whether a new reading only repeats the stored one.

    The same value from another instrument or time is a new measurement. A blank instrument or time matches any.
    """
    return (
        (new.value, new.field_distance_m) == (old.value, old.field_distance_m)
        and new.instrument in ("", old.instrument)
        and new.measured_at in (None, old.measured_at)
    )


def _drop_db(pair: tuple[_Stored, Reading]) -> float:
    """Return how far a new reading is below the stored one. Field strengths are normalised to the same distance."""
    old, new = pair
    return old.value - new.value + 20 * math.log10((old.field_distance_m or 1) / (new.field_distance_m or 1))


def _warnings(placing: Placing, counts: Counts) -> Iterator[Problem]:
    if counts.lowered:
        yield Problem(f"{counted(counts.lowered, 'reading')} lowered the stored value. Check that this is right.")
    for radio, mode in placing.new_modes[:MAX_PROBLEMS]:
        yield Problem(
            f"The mode {quoted(mode.name)} is new to {quoted(radio.name)}. It starts with the cautious settings: "
            "all chains, correlated, and a duty cycle of 1."
        )
    yield from placing.warnings
