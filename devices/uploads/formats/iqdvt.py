"""LitePoint IQDVT exports: many tables in one file, of which only those titled Tx Performance hold operating power."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache

from devices.documents.values import name_key, quoted
from devices.uploads.cells.grid import Cell, Row, Sheet, cell_text
from devices.uploads.cells.numbers import is_number
from devices.uploads.collector import Collector
from devices.uploads.formats import unread
from devices.uploads.formats.source import Source
from devices.uploads.options import READING_FIELDS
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
# Tables of the receiver, of calibration and of signal quality. No operating power is in them.
_HARMLESS_TITLE = re.compile(r"^(?:rx|receive)|calib|cal$|xtal|crystal|loss|mask|flatness|spectr|setting|config|limit")
_SIGNATURE = re.compile(r"(?im)^\W{0,9}(?:tx[ \xa0_]*(?:performance|calibration)|general)\b")


@dataclass(slots=True)
class _Table:
    """One table. `title` is normalised, and `name` is the title as the file has it."""

    title: str
    name: str = ""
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
            elif unread.chosen_field(into.options, table.name) == "ignore":
                into.report.warn(f"The table {quoted(table.name)} was not read: {unread.IGNORED}.", table.lines[0])
            elif table.title.startswith(_TITLE) or _is_chosen(table, into):
                is_found = True
                _read_table(table, general, sheet.separator, into)
            elif not _HARMLESS_TITLE.search(table.title):
                _ask_about_table(table, into)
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
            table = _Table(name, cell_text(next(cell for cell in row if cell != "")))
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


def _is_chosen(table: _Table, into: Collector) -> bool:
    """Whether the `columns` option makes a reading of a column in a table that Farfield does not know."""
    fields = {unread.chosen_field(into.options, cell_text(cell)) for cell in table.rows[0]}
    return not _HARMLESS_TITLE.search(table.title) and not fields.isdisjoint(READING_FIELDS)


def _possible_powers(table: _Table, into: Collector) -> dict[int, str]:
    """Return the heading of each column that could be output power, by its index."""
    return {
        column: text
        for column, text in enumerate(map(cell_text, table.rows[0]))
        if unread.names_power(text)
        and _key(text) != "duttransmitpower"
        and not (unread.harmless_reason(text) or unread.chosen_field(into.options, text))
    }


def _ask_about_table(table: _Table, into: Collector) -> None:
    """Refuse a table that Farfield does not know, if it has a column that could be output power."""
    for column, text in _possible_powers(table, into).items():
        if any(is_number(cell) for row in table.rows[1:] for cell in row[column : column + 1]):
            what = f"{quoted(table.name)} is not a table that Farfield knows, and it has a power."
            into.report.refuse(unread.question(what, text, table.name), table.lines[0])
            return


def _ask_about_columns(table: _Table, headings: list[Heading], rows: list[Row], into: Collector) -> None:
    """Refuse each unread column that could be output power, if it is higher than the reading in any row."""
    power = next(column for column, each in enumerate(headings) if each.field == "power_dbm")

    def power_dbm(row: Row, column: int) -> float:
        value = unread.highest_dbm([row[column]], headings[column].unit or "dbm", into.options.decimal)
        return -math.inf if value is None else value

    for column, text in _possible_powers(table, into).items():
        # The tester prints the peak and the extremes of the same burst beside its average.
        is_same_burst = unread.words_in(text) & {"peak", "pk", "max", "maximum"} and not headings[power].chosen
        if headings[column].field or is_same_burst or _key(text) == "power":
            continue
        if any(power_dbm(row, column) > power_dbm(row, power) for row in rows):
            what = f"A column that Farfield does not know is higher than {quoted(headings[power].text)}."
            into.report.refuse(unread.question(what, text), table.lines[0])


def _read_table(table: _Table, general: dict[str, str], separator: str, into: Collector) -> None:
    header, line = table.rows[0], table.lines[0]
    headings = [_heading(cell_text(cell), into) for cell in header]
    if any(each.chosen and each.field == "power_dbm" for each in headings):
        headings = [
            each.ignored("the columns option names another column for this")
            if each.field == "power_dbm" and not each.chosen
            else each
            for each in headings
        ]
    fields = [each.field for each in headings]
    faulty = [
        name
        for field_name, name in _REQUIRED.items()
        if fields.count(field_name) != 1
        and not (field_name == "mode" and into.options.mode)
        and not (field_name == "power_dbm" and any(each.chosen and each.field == field_name for each in headings))
    ]
    if faulty:
        into.report.refuse(f"A {table.name} table needs one column each of {', '.join(faulty)}.", line)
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
    _ask_about_columns(table, headings, rows, into)
    reader = RowReader(headings, rows, separator, into, always_bandwidth=True)
    reader.read(lines)
    report_columns(headings[:width], rows, "mhz", into, line)


def _heading(text: str, into: Collector) -> Heading:
    field_name, heading = _FIELDS.get(_key(text)), read_heading(text)
    if chosen := unread.chosen_field(into.options, text):
        if chosen == "ignore":
            return heading.ignored(unread.IGNORED)
        field_name, heading = chosen, replace(heading, chosen=True, note="", doubtful=False)
    if field_name in ("mode", "bandwidth") and into.options.mode:
        return heading.ignored("the mode option names the mode")
    if field_name is None:
        is_target = _key(text) == "duttransmitpower"
        return heading.ignored("a target or setting, not a measurement" if is_target else heading.note or UNKNOWN)
    return replace(
        heading, field=field_name, unit=heading.unit or {"frequency_mhz": "mhz", "power_dbm": "dbm"}.get(field_name, "")
    )
