"""Bring a table to one cell per heading, with a column for each thing that tells its rows apart."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from devices.uploads.cells.grid import Cell, Row, cell_text, is_nothing
from devices.uploads.cells.numbers import is_number
from devices.uploads.collector import Collector
from devices.uploads.step_names import Step, read_step
from devices.uploads.tables.arithmetic import figure
from devices.uploads.tables.headings import Heading, read_heading
from devices.uploads.tables.locating import KEY_FIELDS, Table, is_figure

# Frequencies in MHz lie above this, and powers, Wi-Fi channels and counts below it.
_LARGE = 300
_NO_STEP = Step(None, None, "", "", "")


def realign(table: Table, into: Collector) -> None:
    """Restore the cells that short rows lack at their start, as text copied from under a merged cell does.

    A short row is compared with the last full one. It is refused if it fits neither the left nor the right.
    """
    width = len(table.headings)
    if not table.separator or min(map(len, table.rows), default=width) >= width:
        return
    full: Row = ()
    for index, row in enumerate(table.rows):
        if len(row) >= width:
            if any(map(is_figure, row)):
                full = tuple(cell if cell != "" or not full else full[at] for at, cell in enumerate(row[:width]))
        elif full and sum(map(is_figure, row)) > 1 and not _fits(row, full):
            missing, line = width - len(row), table.lines[index]
            if _fits(row, full[missing:]) and table.separator != " ":
                table.rows[index] = ("",) * missing + row
                into.report.warn("A short row was read as lacking its first cells, which are as above.", line)
            elif is_figure(row[0]):
                message = f"This row has {len(row)} cells, and its header has {width}. Fill in what is missing."
                into.report.refuse(message, line)


def _fits(row: Row, model: Row) -> bool:
    """Whether each cell is of the same sort as the model's: text, a small number or a large one."""
    return all(is_nothing(a) or is_nothing(b) or _sort(a) == _sort(b) for a, b in zip(row, model, strict=False))


def _sort(cell: Cell) -> str:
    number = figure(cell) if is_figure(cell) else None
    return "text" if number is None else "large" if number.value >= _LARGE else "small"


def by_slots(table: Table) -> Iterator[Table]:
    """Split a table with a column per number of GSM time slots into a table for each, since each is its own mode."""
    counts = list(dict.fromkeys(each.slots for each in table.headings if each.slots))
    if not counts:
        yield table
    for count in counts:
        headings = [each if each.slots in ("", count) else each.explained("") for each in table.headings]
        part = replace(table, headings=[replace(each, is_listed=each.slots in ("", count)) for each in headings])
        yield _with_column(part, Heading("", "slots", is_listed=False), [count] * len(table.rows))


def with_frequency(table: Table, into: Collector) -> Table:
    """Give a table with no frequency or channel column one, from its steps' names or the `frequency` option."""
    if any(each.field in KEY_FIELDS for each in table.headings):
        return table
    default = into.options.frequency_mhz or ""
    for column, heading in enumerate(table.headings):
        if heading.is_reading or heading.chosen or heading.field not in (None, "quantity", "mode"):
            continue
        steps = _steps(table, column, into)
        if any(step.frequency_mhz or step.channel is not None for step in steps):
            return _with_steps(table, column, steps, default)
    return _with_column(table, _added("Frequency (MHz)"), [default] * len(table.rows)) if default else table


def _steps(table: Table, column: int, into: Collector) -> list[Step]:
    """Read a column's cells as the names of test steps."""
    modes = [mode.name for radio in into.device.radios for mode in radio.modes]
    chains = [chain for radio in into.device.radios for chain in radio.chains]
    steps: dict[Cell, Step] = {}
    cells = [row[column] if column < len(row) else "" for row in table.rows]
    for cell, line in zip(cells, table.lines, strict=True):
        if cell not in steps:
            is_name = isinstance(cell, str) and not is_number(cell) and re.search(r"(?i)pow|pwr|eirp|erp|tx|hz", cell)
            try:
                steps[cell] = read_step(cell_text(cell), modes, chains) if is_name else _NO_STEP
            except ValueError as error:
                steps[cell] = _NO_STEP
                into.report.refuse(error, line)
    return [steps[cell] for cell in cells]


def _with_steps(table: Table, column: int, steps: list[Step], default: Cell) -> Table:
    """Replace a column of steps' names by what each measured, and add columns for the rest of what they say."""
    headings = list(table.headings)
    headings[column] = replace(headings[column], field="quantity", note="read as the names of test steps")
    rows = [
        row if step is _NO_STEP else (*row[:column], step.rest, *row[column + 1 :])
        for row, step in zip(table.rows, steps, strict=True)
    ]
    table = replace(table, headings=headings, rows=rows)
    stated: dict[str, list[Cell]] = {
        "Frequency (MHz)": [step.frequency_mhz or ("" if step.channel is not None else default) for step in steps],
        "Channel": ["" if step.channel is None else str(step.channel) for step in steps],
        "Chain": [step.chain for step in steps],
        "Mode": [step.mode for step in steps],
    }
    for text, cells in stated.items():
        if any(cells) and not any(each.field == _added(text).field for each in headings):
            # A step that does not name one of these has none. It does not repeat the step above.
            table = _with_column(table, _added(text), [cell or "-" for cell in cells])
    return table


def _added(text: str) -> Heading:
    return replace(read_heading(text), is_listed=False)


def _with_column(table: Table, heading: Heading, cells: Sequence[Cell]) -> Table:
    """Return a table with one more column at its right. Rows with no number, such as titles, get no cell."""
    width = len(table.headings)
    rows = [
        (*row[:width], *[""] * (width - len(row)), cell, *row[width:]) if any(map(is_figure, row)) else row
        for row, cell in zip(table.rows, cells, strict=True)
    ]
    return replace(table, headings=[*table.headings, heading], rows=rows, header_cells=table.header_cells + 1)
