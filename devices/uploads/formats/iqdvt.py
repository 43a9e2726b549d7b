"""LitePoint IQDVT exports: many tables in one file, of which only those titled Tx Performance hold operating power."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache

from devices.documents.values import name_key
from devices.uploads.cells.grid import Cell, Row, Sheet, cell_text
from devices.uploads.cells.numbers import is_number
from devices.uploads.collector import Collector
from devices.uploads.formats.source import Source
from devices.uploads.tables.body import TITLE_FIELDS
from devices.uploads.tables.columns import report_columns
from devices.uploads.tables.headings import UNKNOWN, Heading, read_heading
from devices.uploads.tables.rows import RowReader

_TITLE = "txperformance"
_FIELDS = {
    "band": "band",
    "txmode": "mode",
    "signalbw": "bandwidth",
    "ant": "chain",
    "frequency": "frequency_mhz",
    "channel": "channel",
    "power": "power_dbm",
}
_REQUIRED = {"mode": "Tx Mode", "chain": "Ant", "frequency_mhz": "Frequency", "power_dbm": "Power"}
_SIGNATURE = re.compile(r"(?im)^\W{0,9}(?:tx[ \xa0_]*(?:performance|calibration)|general)\b")


@dataclass(slots=True)
class _Table:
    title: str
    rows: list[Row] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


def recognises(source: Source) -> bool:
    """Whether the file has a Tx Performance or Tx Calibration table with IQDVT's headings."""
    if not source.workbook and not _SIGNATURE.search(source.text):
        return False
    return any(
        table.title.startswith((_TITLE, "txcalibration"))
        and {"txmode", "duttransmitpower", "measurepower", "signalbw"} & set(map(_key, table.rows[0]))
        for sheet in source.sheets()
        for table in _tables(sheet)
    )


def read(source: Source, into: Collector) -> str:
    """Read the Tx Performance tables, with the serial number and date from the General table."""
    general: dict[str, str] = {}
    is_found = False
    for sheet in source.sheets():
        into.report.sheet = sheet.name
        for table in _tables(sheet):
            if table.title == "general":
                general = _general(table.rows)
            elif table.title.startswith(_TITLE):
                is_found = True
                _read_table(table, general, sheet.separator, into)
    if not is_found:
        into.report.refuse("This IQDVT file has no Tx Performance table. Calibration is not operating power.", None)
    return "iqdvt"


def _tables(sheet: Sheet) -> Iterator[_Table]:
    """Split a sheet into tables at their title lines."""
    table = _Table("")
    for index, (row, line) in enumerate(zip(sheet.rows, sheet.lines, strict=True)):
        name = _key(next(cell for cell in row if cell != ""))
        is_alone = row.count("") == len(row) - 1
        if name.startswith((_TITLE, "txcalibration")) or (is_alone and re.match("[rt]x|general", name)):
            is_title = True
        else:
            # A remark inside a table, or a name with no value in General, stands alone on its line too.
            below = sheet.rows[index + 1 : index + 2] if is_alone and table.rows else []
            is_title = bool(below) and table.title != "general" and not any(map(is_number, below[0]))
            is_title = is_title and tuple(map(_key, below[0])) != tuple(map(_key, table.rows[0]))
        if is_title:
            if table.rows:
                yield table
            table = _Table(name)
        elif table.title == "general" or not is_alone:
            # Nothing above a Tx Performance table's header is part of it.
            is_header_due = table.title.startswith(_TITLE) and table.rows and "ant" not in map(_key, table.rows[0])
            if is_header_due and {"ant", "power"} <= set(map(_key, row)):
                table.rows, table.lines = [], []
            table.rows.append(row)
            table.lines.append(line)
    if table.rows:
        yield table


@lru_cache(maxsize=1024)
def _key(cell: Cell) -> str:
    """Normalise a title or heading for comparison, dropping any unit in brackets."""
    return re.sub(r"[(\[].*|[_:]", "", name_key(str(cell)))


def _general(rows: list[Row]) -> dict[str, str]:
    """Return the General table's values by name. The names are either a header row or the first column."""
    names = list(map(_key, rows[0]))
    if len({"serialnumber", "date", "time"}.intersection(names)) > 1:
        return dict(zip(names, map(cell_text, rows[1]), strict=False)) if len(rows) > 1 else {}
    return {_key(row[0]): cell_text(row[1]) for row in reversed(rows) if len(row) > 1}


def _read_table(table: _Table, general: dict[str, str], separator: str, into: Collector) -> None:
    header, line = table.rows[0], table.lines[0]
    headings = [_heading(cell_text(cell), into) for cell in header]
    fields = [each.field for each in headings]
    faulty = [
        name
        for field_name, name in _REQUIRED.items()
        if fields.count(field_name) != 1 and not (field_name == "mode" and into.options.mode)
    ]
    if faulty:
        into.report.refuse(f"A Tx Performance table needs one column each of {', '.join(faulty)}.", line)
        return
    headings += [Heading(name.title(), "measured_at") for name in ("date", "time")]
    titled = {"sample": general.get("serialnumber", "")}
    suffix = (general.get("date", ""), general.get("time", ""), *(titled.get(name, "") for name in TITLE_FIELDS))
    width, needed = len(header), max(column for column, field_name in enumerate(fields) if field_name) + 1
    rows, lines = [], []
    for row, row_line in zip(table.rows[1:], table.lines[1:], strict=True):
        if len(row) < needed or any(cell != "" for cell in row[width:]):
            into.report.refuse(f"This row has {len(row)} cells, and its header has {width}. Export it again.", row_line)
        elif row != header:
            if len(row) < width - (header[-1] == ""):
                into.report.warn(
                    "A row has fewer cells than its header. Those at its end were taken as blank.", row_line
                )
            rows.append(row[:width] + ("",) * (width - len(row)) + suffix)
            lines.append(row_line)
    reader = RowReader(headings, rows, separator, into, always_bandwidth=True)
    reader.read(lines)
    report_columns(headings[:width], rows, "mhz", into, line)


def _heading(text: str, into: Collector) -> Heading:
    field_name, heading = _FIELDS.get(_key(text)), read_heading(text)
    if field_name in ("mode", "bandwidth") and into.options.mode:
        return heading.ignored("the mode option names the mode")
    if field_name is None:
        is_target = _key(text) == "duttransmitpower"
        return heading.ignored("a target or setting, not a measurement" if is_target else heading.note or UNKNOWN)
    return replace(
        heading, field=field_name, unit=heading.unit or {"frequency_mhz": "mhz", "power_dbm": "dbm"}.get(field_name, "")
    )
