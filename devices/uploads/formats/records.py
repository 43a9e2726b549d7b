"""JSON and JSON Lines: `{"readings": [...]}`, a bare list, or one object a line, with the plain table's names."""

import re
from dataclasses import replace
from typing import Any

from devices.documents.values import name_key, quoted
from devices.uploads import limits
from devices.uploads.cells.grid import Row
from devices.uploads.collector import Collector
from devices.uploads.formats.jsontext import JsonCursor, json_cell
from devices.uploads.formats.source import Source
from devices.uploads.tables import layout
from devices.uploads.tables.accounting import account
from devices.uploads.tables.body import TITLE_FIELDS, Body
from devices.uploads.tables.columns import report_columns, without_bare_clocks
from devices.uploads.tables.corrections import settle_corrected
from devices.uploads.tables.headings import TUNE_UP_FIELDS, read_heading
from devices.uploads.tables.locating import KEY_FIELDS
from devices.uploads.tables.receivers import without_receiver_rows
from devices.uploads.tables.repeats import check_rows
from devices.uploads.tables.rows import RowReader
from devices.uploads.tables.titles import Subject

_MAX_SHAPES = 1000


def recognises(source: Source) -> bool:
    """Whether the text starts like a JSON object or a list of objects."""
    return not source.workbook and re.match(r'\s*(?:\{\s*["\'}]|\[\s*[{\[\]])', source.text) is not None


def read(source: Source, into: Collector) -> str:
    """Read the file's records, and return `json` or `jsonl`."""
    cursor, records = JsonCursor(source.text), _Records(into)
    is_wrapped = re.search(r'(?i)"readings"\s*:', source.text) is not None
    format_id = "json"
    while char := cursor.peek():
        if char == "[":
            records.take_list(cursor)
        elif char == "{" and is_wrapped:
            records.take_wrapper(cursor)
        else:
            records.take(cursor.line, cursor.value())
            format_id = "jsonl"
    records.read()
    return format_id


class _Records:
    """Groups JSON records into tables, one for each set of keys."""

    def __init__(self, into: Collector) -> None:
        self._into = into
        self._tables: dict[tuple[str, ...], tuple[list[Row], list[int]]] = {}
        self._suffix: Row = ("",) * len(TITLE_FIELDS)
        self._count = 0

    def take_list(self, cursor: JsonCursor) -> None:
        for _ in cursor.items():
            self.take(cursor.line, cursor.value())

    def take_wrapper(self, cursor: JsonCursor) -> None:
        """Read a `{"readings": [...]}` object.

        A radio, mode, sample or instrument beside `readings` applies to the records that name none.
        """
        line, shared = cursor.line, {}
        before = {names: len(rows) for names, (rows, _) in self._tables.items()}
        has_readings = False
        for key in cursor.members():
            if name_key(key) == "readings" and cursor.peek() == "[":
                has_readings = True
                self.take_list(cursor)
            elif name_key(key) in TITLE_FIELDS:
                shared[name_key(key)] = json_cell(cursor.value())
            else:
                cursor.value()
                self._into.report.warn(f"{quoted(key)} beside the readings was not read.", line)
        if not has_readings:
            self._into.report.refuse('This object has no "readings" list. Put its readings in one.', line)
        if shared:
            suffix = tuple(shared.get(name, "") for name in TITLE_FIELDS)
            for names, (rows, _) in self._tables.items():
                start = before.get(names, 0)
                rows[start:] = [row[: len(names)] + suffix for row in rows[start:]]

    def take(self, line: int, record: Any) -> None:
        if not isinstance(record, dict):
            self._into.report.refuse("A reading is an object, with names such as frequency_mhz and power_dbm.", line)
            return
        self._count += 1
        if self._count > limits.MAX_READINGS:
            raise limits.too_many("readings", limits.MAX_READINGS)
        if (names := tuple(record)) not in self._tables:
            if len(self._tables) >= _MAX_SHAPES or len(names) > limits.MAX_COLUMNS:
                raise limits.too_many("different names, or sets of names, in its records", _MAX_SHAPES)
            self._tables[names] = [], []
        rows, lines = self._tables[names]
        rows.append((*map(json_cell, record.values()), *self._suffix))
        lines.append(line)

    def read(self) -> None:
        into, used = self._into, set()
        for names, (rows, lines) in self._tables.items():
            headings, chosen = layout.with_choices([read_heading(name) for name in names], into.options.columns)
            used |= chosen
            if (frequency_mhz := into.options.frequency_mhz) and not any(each.field in KEY_FIELDS for each in headings):
                headings.append(replace(read_heading("frequency_mhz"), is_listed=False))
                rows[:] = [(*row[: len(names)], frequency_mhz, *row[len(names) :]) for row in rows]
            headings = without_bare_clocks(layout.settle_fields(headings, rows, into, lines[0]), rows)
            body = without_receiver_rows(headings, Body(rows, lines), into.report)
            if not body.rows:
                continue
            rows[:], lines[:] = body.rows, body.lines
            headings = layout.settle_readings(settle_corrected(headings, rows), Subject(), into, lines[0], rows)
            headings = account(headings, rows, into, lines[0])
            check_rows(headings, rows, into, lines[0])
            has_value = any(each.is_reading or each.field in TUNE_UP_FIELDS for each in headings)
            if not (has_value and any(each.field in KEY_FIELDS for each in headings)):
                missing = "frequency_mhz" if has_value else "power_dbm"
                for line in lines[:100]:
                    into.report.refuse(f"This reading has no {missing}. Add it, or name its key in columns.", line)
                continue
            if any(each.field == "quantity" for each in headings):
                into.report.refuse("These records hold several quantities. Send those of output power alone.", lines[0])
            reader = RowReader(headings, rows, "", into)
            reader.read(lines)
            report_columns(headings, rows, reader.frequency_unit, into, lines[0], has_positions=False)
        layout.refuse_unused(used, into)
        if len(self._tables) > 1:
            into.readings.sort(key=lambda reading: reading.line)
