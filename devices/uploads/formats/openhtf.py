"""OpenHTF test records: the transmit powers that were measured in phases that ran to their end."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from devices.documents.values import counted, name_key, quoted
from devices.uploads import limits
from devices.uploads.cells.grid import Cell, Row, is_nothing
from devices.uploads.cells.numbers import MHZ_PER, POWER_UNITS, UNIT_NAMES, is_number
from devices.uploads.collector import Collector
from devices.uploads.formats import unread
from devices.uploads.formats.jsontext import JsonCursor, json_cell
from devices.uploads.formats.source import Source
from devices.uploads.options import READING_FIELDS
from devices.uploads.results import Column
from devices.uploads.step_names import Step, read_step
from devices.uploads.tables import layout
from devices.uploads.tables import words as w
from devices.uploads.tables.body import TITLE_FIELDS
from devices.uploads.tables.headings import Heading, read_heading
from devices.uploads.tables.rows import RowReader
from devices.uploads.tables.titles import implied_by

_FREQUENCY_CODES = {"htz": "hz", "khz": "khz", "mhz": "mhz", "a86": "ghz", "hertz": "hz", "megahertz": "mhz"}
_DIMENSION_FIELDS = ("radio", "mode", "bandwidth", "chain", "antenna_set", "frequency_mhz")
# OpenHTF's names for units of power. Its symbols are the keys of `POWER_UNITS`.
_POWER_UNIT_NAMES = {
    **{"decibel-milliwatts": "dbm", "decibel watt": "dbw", "kilowatt": "kw", "watt": "w", "milliwatt": "mw"},
    **{"microwatt": "uw", "µw": "uw", "μw": "uw", "wtt": "w", "c31": "mw"},
}
_NO_UNIT = frozenset({"no dimension", "ndl", "none"})
_UNFINISHED_RUNS = {"ERROR": "ended in an error", "TIMEOUT": "timed out", "ABORTED": "was aborted"}
# Conditions that one chain is measured under again and again.
_REPEATS = frozenset(
    {"rate", "mcs", "modulation", "run", "trial", "repeat", "attempt", "iteration", "step", "level", "power", "band"}
    | {"channel", "ch", "time", "second", "millisecond", "degree", "celsius", "volt", "sample", "rb", "slot", "slots"}
)


@dataclass(slots=True)
class _Measurement:
    """One OpenHTF measurement. `values` holds each row of coordinates and reading, with its line number.

    A measurement with no dimensions has one row, which holds its value alone.
    """

    name: str
    line: int
    phase: dict[str, Any]
    about: dict[str, Any] = field(default_factory=dict)
    values: list[tuple[Any, int]] = field(default_factory=list)

    @property
    def phase_name(self) -> str:
        return str(self.phase.get("name") or "")

    @property
    def is_skipped(self) -> bool:
        """Whether the test set it aside. A phase that asks to be repeated is recorded as skipped too."""
        return self.phase.get("outcome") == "SKIP" or self.about.get("outcome") == "SKIPPED"

    @property
    def is_unfinished(self) -> bool:
        """Whether its phase raised an exception, timed out or stopped the test, or left it partly set."""
        return self.phase.get("outcome", "") in ("ERROR", None) or self.about.get("outcome") == "PARTIALLY_SET"

    def cells(self, position: int = -1) -> set[Cell]:
        """Return the distinct values, or the distinct coordinates in one dimension."""
        return {
            json_cell(row[position]) for row, _ in self.values if isinstance(row, list) and len(row) > max(position, 0)
        }


def recognises(source: Source) -> bool:
    """Whether the file is JSON with OpenHTF's phases and measurements."""
    if source.workbook or not re.match(r"\s*[{\[]", source.text):
        return False
    return '"phases"' in source.text and '"readings"' not in source.text and '"measurements"' in source.text


def read(source: Source, into: Collector) -> str:
    """Read each test record in the file. A run that did not finish is refused."""
    cursor = JsonCursor(source.text)
    while char := cursor.peek():
        for _ in cursor.items() if char == "[" else (None,):
            record: dict[str, Any] = {}
            line = cursor.line
            measurements = list(_measurements(cursor, record))
            if ending := _UNFINISHED_RUNS.get(str(record.get("outcome"))):
                cause = f"This test run {ending}, so its powers may be wrong or missing."
                into.report.refuse(f"{cause} Run the test again, and send that record in its place.", line)
            else:
                _read_record(record, measurements, into)
    return "openhtf"


def _read_record(record: dict[str, Any], measurements: list[_Measurement], into: Collector) -> None:
    """Read a record's powers. Peak measurements are skipped if the record has the average too."""
    headed = [(each, _heading(each, into)) for each in measurements]
    averaged = {heading.field for _, heading in headed if not heading.is_peak}
    read_dbm = -math.inf
    for measurement, heading in headed:
        if heading.is_reading and heading.is_peak and heading.field in averaged and not heading.chosen:
            heading = heading.ignored("a peak, and the record has the average")
        if heading.is_reading:
            _read_measurement(measurement, heading, record, into)
            read_dbm = max(read_dbm, _highest_dbm(measurement, heading))
        unit = UNIT_NAMES.get(heading.unit or "dbm") if heading.is_reading else None
        column = Column(heading.text[:200], heading.field, None, heading.chain, unit, heading.note)
        into.report.column(replace(column, line=measurement.line))
    for measurement, heading in headed:
        if heading.doubtful:
            _ask_about(measurement, heading, read_dbm, into)


def _ask_about(measurement: _Measurement, heading: Heading, read_dbm: float, into: Collector) -> None:
    """Refuse an unread power that is higher than every one that was read. Warn of any other."""
    name = measurement.name
    cause = f"{quoted(name)} was not read: {heading.note}."
    if measurement.is_skipped or heading.is_peak or _highest_dbm(measurement, heading) <= read_dbm:
        into.report.warn(cause, measurement.line)
    elif measurement.is_unfinished:
        remedy = f"Run the test again, or set columns to ignore={measurement.phase_name or name} to leave it out."
        into.report.refuse(f"{cause} No power that was read is as high. {remedy}", measurement.line)
    elif not _has_frequency(measurement, into):
        remedy = f"Set the frequency option. If it is not operating power, set columns to ignore={name}."
        into.report.refuse(f"{cause} {remedy}", measurement.line)
    else:
        into.report.refuse(unread.question(cause, name), measurement.line)


def _highest_dbm(measurement: _Measurement, heading: Heading) -> float:
    value = unread.highest_dbm(measurement.cells(), heading.unit or "dbm", "point")
    return -math.inf if value is None else value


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
    if (value := measurement.about.get("measured_value")) is not None:
        measurement.values.append(([value], measurement.line))
    elif not measurement.about.get("dimensions"):
        measurement.values = [(row if isinstance(row, list) else [row], line) for row, line in measurement.values]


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
        headings.append(heading)
    has_frequency = any(each.field == "frequency_mhz" for each in headings)
    fields = _DIMENSION_FIELDS if has_frequency else (*_DIMENSION_FIELDS, "channel", "band")
    headings = [each if each.field in fields else each.ignored("readings repeat over it") for each in headings]
    choices = [choice for choice in into.options.columns if choice.field not in READING_FIELDS]
    return layout.with_choices(headings, choices)[0]


def _step(measurement: _Measurement, into: Collector) -> Step:
    """Return the conditions in a measurement's name, or else in its phase's. A name with two of one gives none."""
    modes = [mode.name for radio in into.device.radios for mode in radio.modes]
    chains = [chain for radio in into.device.radios for chain in radio.chains]
    steps = []
    for name in (measurement.name, measurement.phase_name):
        try:
            steps.append(read_step(name, modes, chains))
        except ValueError:
            steps.append(Step(None, None, "", "", name))
    own, phase = steps
    tuned = own if own.frequency_mhz or own.channel is not None else phase
    return Step(tuned.frequency_mhz, tuned.channel, own.chain or phase.chain, own.mode or phase.mode, own.rest)


def _named_frequency(measurement: _Measurement, into: Collector) -> tuple[Heading, Cell] | None:
    """Return the frequency or channel that the names or the option give, as a column's heading and its cell."""
    step = _step(measurement, into)
    if step.frequency_mhz is None and step.channel is not None:
        return Heading("channel", "channel"), str(step.channel)
    if frequency := step.frequency_mhz or into.options.frequency_mhz:
        return Heading("frequency", "frequency_mhz", unit="mhz"), frequency
    return None


def _has_frequency(measurement: _Measurement, into: Collector) -> bool:
    fields = {each.field for each in _dimensions(measurement, into)}
    return bool(fields & {"frequency_mhz", "channel"} or _named_frequency(measurement, into))


def _unit(measurement: _Measurement) -> str | None:
    """Return a measurement's unit of power, an empty text if it has no unit, or None if it has another kind."""
    names = [name for name in _names(measurement.about.get("units")) if name not in _NO_UNIT]
    if "megawatt" in names:
        return None
    given = [_POWER_UNIT_NAMES.get(name, name) for name in names] or sorted(unread.words_in(measurement.name))
    return next((each for each in given if each in POWER_UNITS), None if names else "")


def _heading(measurement: _Measurement, into: Collector) -> Heading:
    """Interpret a measurement as a column heading. It is `doubtful` if it could be output power and is not read."""
    name, unit = measurement.name, _unit(measurement)
    heading = replace(read_heading(name), unit=unit or "")
    chosen = unread.chosen_field(into.options, name)
    if "ignore" in (chosen, unread.chosen_field(into.options, measurement.phase_name)):
        return heading.ignored(unread.IGNORED)
    if chosen not in READING_FIELDS:
        if reason := unread.harmless_reason(name, unit == "dbm"):
            return heading.ignored(reason)
        is_power = unread.names_power(name) and any(map(is_number, measurement.cells()))
        if unit is None or not (unit or is_power):
            is_in_db = "db" in _names(measurement.about.get("units"))
            return heading.ignored("it is not in dBm, mW or W", doubtful=is_power and is_in_db and heading.is_reading)
    if measurement.is_skipped or measurement.is_unfinished:
        ending = "was skipped" if measurement.is_skipped else "did not finish"
        return heading.ignored(f"the phase {quoted(measurement.phase_name)} {ending}", doubtful=True)
    if not _has_frequency(measurement, into):
        return heading.ignored("it has no frequency among its dimensions or in its name", doubtful=True)
    if chosen in READING_FIELDS:
        choices = [choice for choice in into.options.columns if not choice.heading.startswith("#")]
        return replace(layout.with_choices([heading], choices)[0][0], unit=unit or "")
    kind = unread.kind_of(name)
    # A sweep in dBm is taken for a power unless its name says otherwise. Watts, or one figure, may be anything.
    is_sweep = unit == "dbm" and any(each.field == "frequency_mhz" for each in _dimensions(measurement, into))
    is_plain = is_sweep and not heading.words & w.NOT_THE_READING.keys()
    if not (is_plain or read_heading(_step(measurement, into).rest).is_reading):
        return heading.ignored("its name leaves open what it holds", doubtful=True)
    if kind == "power_dbm" and "radiated" in heading.words:
        return heading.ignored("it could be EIRP, ERP or a receiver's raw level", doubtful=True)
    return replace(heading, field=kind, note="", doubtful=False)


def _check_dimensions(measurement: _Measurement, dimensions: list[Heading], has_chain: bool, into: Collector) -> None:
    """Raise `ValueError` if a dimension has no name, may be the chain, or has None for a chain."""
    name = quoted(measurement.name)
    most_chains = max((len(radio.chains) for radio in into.device.radios), default=0)
    for position, each in enumerate(dimensions, 1):
        is_unnamed = not each.field and not each.chosen and each.text in ("", *_NO_UNIT)
        if is_unnamed or (each.field and sum(other.field == each.field for other in dimensions) > 1):
            remedy = f"Name it, or set columns to chain=#{position}, mode=#{position} or ignore=#{position}."
            raise ValueError(f"It is not clear what dimension {position} of {name} is. {remedy}")
        coordinates = measurement.cells(position - 1)
        is_known = each.field or each.chosen or each.words & _REPEATS or unread.harmless_reason(each.text)
        if not (is_known or has_chain) and 1 < len(coordinates) <= most_chains:
            raise ValueError(
                f"{name} names no chain, and its dimension {quoted(each.text)} could be one. If it is, set columns to "
                f"chain={each.text}. If the readings only repeat over it, set columns to ignore={each.text}."
            )
        is_blank = each.field == "chain" and any(map(is_nothing, coordinates))
        if is_blank and most_chains > 1 and into.options.blank_chain != "total":
            raise ValueError(
                f"A value of {name} has None for its chain. Record the chain in the test. "
                "If that value is the total of all chains, set blank_chain to total."
            )


def _read_measurement(measurement: _Measurement, heading: Heading, record: dict[str, Any], into: Collector) -> None:
    report, name = into.report, quoted(measurement.name)
    dimensions, step = _dimensions(measurement, into), _step(measurement, into)
    fields = {each.field for each in dimensions}
    named = {"mode": step.mode, "chain": step.chain}
    modes = frozenset(name_key(mode.name) for radio in into.device.radios for mode in radio.modes)
    for text in (measurement.name, measurement.phase_name):
        implied = implied_by(text.replace("_", " "), modes)
        named = {key: value or implied.get(key, "") for key, value in named.items()}
    try:
        _check_dimensions(measurement, dimensions, bool("chain" in fields or named["chain"] or heading.chain), into)
    except ValueError as error:
        report.refuse(error, measurement.line)
        return
    stated = {"sample": json_cell(record.get("dut_id")), "instrument": json_cell(record.get("station_id"))}
    stated |= {"chain": named["chain"], "mode": "" if into.options.mode else named["mode"]}
    started = json_cell(measurement.phase.get("start_time_millis") or record.get("start_time_millis") or None)
    added = [(Heading("start_time_millis", "measured_at"), started)]
    if not fields & {"frequency_mhz", "channel"} and (frequency := _named_frequency(measurement, into)):
        added.append(frequency)
    suffix = (*(cell for _, cell in added), *(stated.get(key, "") for key in TITLE_FIELDS))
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
    if "chain" in fields:
        heading = replace(heading, chain=None)
    RowReader([*dimensions, heading, *(each for each, _ in added)], rows, "", into).read(lines)
