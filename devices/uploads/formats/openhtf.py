"""OpenHTF test records: the measurements in dBm that have a frequency among their dimensions."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from devices.documents.values import counted, name_key, quoted
from devices.uploads import limits
from devices.uploads.cells.grid import Row
from devices.uploads.cells.numbers import MHZ_PER
from devices.uploads.collector import Collector
from devices.uploads.formats.jsontext import JsonCursor, json_cell
from devices.uploads.formats.source import Source
from devices.uploads.results import Column
from devices.uploads.tables import layout
from devices.uploads.tables import words as w
from devices.uploads.tables.body import TITLE_FIELDS
from devices.uploads.tables.headings import Heading, read_heading
from devices.uploads.tables.rows import RowReader
from devices.uploads.tables.titles import implied_by

_FREQUENCY_CODES = {"htz": "hz", "khz": "khz", "mhz": "mhz", "a86": "ghz", "hertz": "hz", "megahertz": "mhz"}
_DIMENSION_FIELDS = ("radio", "mode", "bandwidth", "chain", "antenna_set", "frequency_mhz")


@dataclass(slots=True)
class _Measurement:
    """One OpenHTF measurement. `values` holds each row of coordinates and reading, with its line number."""

    name: str
    line: int
    phase: dict[str, Any]
    about: dict[str, Any] = field(default_factory=dict)
    values: list[tuple[Any, int]] = field(default_factory=list)


def recognises(source: Source) -> bool:
    """Whether the file is JSON with OpenHTF's phases and measurements."""
    if source.workbook or not re.match(r"\s*[{\[]", source.text):
        return False
    return '"phases"' in source.text and '"readings"' not in source.text and '"measurements"' in source.text


def read(source: Source, into: Collector) -> str:
    """Read each test record in the file. Peak measurements are skipped if the record has the average too."""
    cursor = JsonCursor(source.text)
    modes = frozenset(name_key(mode.name) for radio in into.device.radios for mode in radio.modes)
    while char := cursor.peek():
        for _ in cursor.items() if char == "[" else (None,):
            record: dict[str, Any] = {}
            measurements = [(each, _heading(each, into)) for each in _measurements(cursor, record)]
            averaged = {heading.field for _, heading in measurements if not heading.is_peak}
            for measurement, heading in measurements:
                if heading.is_reading and heading.is_peak and heading.field in averaged and not heading.chosen:
                    heading = heading.ignored("a peak, and the record has the average")
                if heading.is_reading:
                    _read_measurement(measurement, heading, record, modes, into)
                elif heading.doubtful:
                    into.report.warn(f"{quoted(heading.text)} was not read: {heading.note}.", measurement.line)
                unit = "dBm" if heading.is_reading else None
                column = Column(heading.text[:200], heading.field, None, heading.chain, unit, heading.note)
                into.report.column(replace(column, line=measurement.line))
    return "openhtf"


def _measurements(cursor: JsonCursor, record: dict[str, Any]) -> Iterator[_Measurement]:
    """Yield a record's measurements, and put its other keys in `record`.

    `record` and each phase are complete only at the end, since their other keys may follow their measurements.
    """
    count = 0
    for key in cursor.members():
        if key != "phases":
            record[key] = cursor.value()
            continue
        for _ in cursor.items():
            phase: dict[str, Any] = {}
            for part in cursor.members():
                if part != "measurements" or cursor.peek() != "{":
                    phase[part] = cursor.value()
                    continue
                for name in cursor.members():
                    measurement = _Measurement(name, cursor.line, phase)
                    _fill(measurement, cursor)
                    count += 1
                    if count > 10 * limits.MAX_TABLES:
                        raise limits.too_many("measurements", 10 * limits.MAX_TABLES)
                    yield measurement


def _fill(measurement: _Measurement, cursor: JsonCursor) -> None:
    for key in cursor.members():
        if key == "measured_value" and cursor.peek() == "[":
            for _ in cursor.items():
                line = cursor.line
                measurement.values.append((cursor.value(), line))
                if len(measurement.values) > limits.MAX_READINGS:
                    raise limits.too_many("readings", limits.MAX_READINGS)
        else:
            measurement.about[key] = cursor.value()


def _names(unit: Any) -> list[str]:
    """Return every name of a unit or dimension, in lower case."""
    given = [unit.get(key) for key in ("description", "name", "suffix", "code")] if isinstance(unit, dict) else [unit]
    return [text.strip().lower() for text in given if isinstance(text, str) and text.strip()]


def _dimensions(measurement: _Measurement, into: Collector) -> list[Heading]:
    """Return a measurement's dimensions as column headings."""
    given = measurement.about.get("dimensions")
    headings = []
    for dimension in given if isinstance(given, list) else []:
        names = _names(dimension) or [""]
        heading = read_heading(names[0])
        unit = next((_FREQUENCY_CODES.get(name, name) for name in names if name in _FREQUENCY_CODES | MHZ_PER), "")
        if unit and heading.field != "bandwidth" and not heading.words & w.NOT_THE_READING.keys():
            heading = replace(heading, field="frequency_mhz", unit=unit)
        headings.append(heading if heading.field in _DIMENSION_FIELDS else heading.ignored("readings repeat over it"))
    return layout.with_choices(headings, into.options.columns)[0]


def _heading(measurement: _Measurement, into: Collector) -> Heading:
    """Interpret a measurement's name as a column heading."""
    named = read_heading(measurement.name)
    if not {"dbm", "decibel-milliwatts"}.intersection(_names(measurement.about.get("units"))):
        return named.ignored("it is not in dBm")
    if not any(each.field == "frequency_mhz" for each in _dimensions(measurement, into)):
        return named.ignored("it has no frequency among its dimensions", doubtful=named.is_reading)
    reason = next((w.NOT_THE_READING[word] for word in sorted(named.words) if word in w.NOT_THE_READING), "")
    if reason or "tuneup" in named.words:
        heading = named.ignored(reason or "a tune-up, not a measurement")
    else:
        kind = next((f"{word}_dbm" for word in ("eirp", "erp") if word in named.words), "power_dbm")
        heading = replace(named, field=kind, note="", doubtful=False)
    choices = [choice for choice in into.options.columns if not choice.heading.startswith("#")]
    return replace(layout.with_choices([heading], choices)[0][0], unit="dbm")


def _read_measurement(
    measurement: _Measurement, heading: Heading, record: dict[str, Any], modes: frozenset[str], into: Collector
) -> None:
    report, name = into.report, quoted(measurement.name)
    dimensions = _dimensions(measurement, into)
    for position, each in enumerate(dimensions, 1):
        is_unnamed = not each.field and not each.chosen and each.text in ("", "no dimension", "ndl")
        if is_unnamed or (each.field and sum(other.field == each.field for other in dimensions) > 1):
            remedy = f"Name it, or set columns to chain=#{position}, mode=#{position} or ignore=#{position}."
            report.refuse(f"It is not clear what dimension {position} of {name} is. {remedy}", measurement.line)
            return
    stated = {"sample": json_cell(record.get("dut_id")), "instrument": json_cell(record.get("station_id"))}
    for text in (measurement.phase.get("name"), measurement.name):
        implied = implied_by(text.replace("_", " "), modes) if isinstance(text, str) else {}
        stated |= {
            key: implied[key] for key in ("mode", "chain") if key in implied and not getattr(into.options, key, "")
        }
    started = json_cell(measurement.phase.get("start_time_millis") or record.get("start_time_millis") or None)
    suffix = (started, *(stated.get(key, "") for key in TITLE_FIELDS))
    rows: list[Row] = []
    lines = []
    for values, line in measurement.values:
        if isinstance(values, list) and len(values) == len(dimensions) + 1:
            rows.append((*map(json_cell, values), *suffix))
            lines.append(line)
        else:
            report.refuse(
                f"Each value of {name} must list {counted(len(dimensions), 'coordinate')}, then the reading.", line
            )
    if not measurement.values:
        report.warn(f"{name} has no values.", measurement.line)
    if any(each.field == "chain" for each in dimensions):
        heading = replace(heading, chain=None)
    RowReader([*dimensions, heading, Heading("start_time_millis", "measured_at")], rows, "", into).read(lines)
