"""Report how each column of a table was read, and ignore time columns that hold no dates."""

from collections.abc import Sequence

from devices.documents.values import quoted
from devices.uploads.cells import times
from devices.uploads.cells.grid import Row, cell_text
from devices.uploads.cells.numbers import UNIT_NAMES, is_number
from devices.uploads.chains import is_total
from devices.uploads.collector import Collector
from devices.uploads.results import Column
from devices.uploads.tables.headings import UNKNOWN, Heading
from devices.uploads.tables.layout import distinct


def without_bare_clocks(headings: list[Heading], rows: Sequence[Row]) -> list[Heading]:
    """Mark the time columns as ignored if they hold only durations, or times of day with no date."""
    time_columns = [column for column, each in enumerate(headings) if each.field == "measured_at"]
    if any(headings[column].chosen or headings[column].text == "measured_at" for column in time_columns):
        return headings
    if any(times.has_date(cell_text(cell)) for column in time_columns for cell in distinct(rows, column)):
        return headings
    return [
        each.ignored("it holds no dates") if column in time_columns else each for column, each in enumerate(headings)
    ]


def report_columns(
    headings: list[Heading],
    rows: Sequence[Row],
    frequency_unit: str,
    into: Collector,
    line: int,
    has_positions: bool = True,
) -> None:
    """Add each column's interpretation to the report, and warn about unread columns that may hold readings."""
    for column, each in enumerate(headings):
        if not each.is_listed:
            continue
        field = None if each.field in ("rate", "technology") else "mode" if each.field == "slots" else each.field
        unit = each.unit if field else ""
        if each.is_reading:
            unit = "dbuv/m" if field == "field_dbuv_m" else unit or into.options.power_unit.lower() or "dbm"
        elif field == "frequency_mhz":
            unit = unit or frequency_unit
        if field is None and (each.doubtful or not each.text):
            cells = distinct(rows, column)
            if not (each.text or cells):
                continue
            if any(map(is_number, cells)):
                name = quoted(each.text) if each.text else str(column + 1)
                into.report.warn(f"Column {name} was not read: {each.note}. To read it, name it in columns.", line)
        chain = each.chain if field else None
        chain = "total" if chain and is_total(chain) else chain
        note = each.note or ("" if field else UNKNOWN)
        position = column + 1 if has_positions else None
        into.report.column(Column(each.text[:200], field, position, chain, UNIT_NAMES.get(unit), note, line=line))
