"""Read a fleet table's rows and group them by device. An invalid row fails only its own device."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import chain, zip_longest
from typing import Any

from devices.documents.values import name_key, printable, quoted
from devices.documents.vocabulary import FCC_ID_PATTERN
from devices.errors import InvalidError, Problem
from devices.fleet_table import values
from devices.fleet_table.columns import KINDS, Heading, heading_as, is_unit, read_heading, with_unit
from devices.uploads import limits
from devices.uploads.cells.delimited import split_text
from devices.uploads.cells.grid import Cell, Memo, Row, Sheet, cell_text, is_nothing
from devices.uploads.cells.numbers import NoValueError, decimal_mark, is_number
from devices.uploads.cells.sheets import read_sheets, read_text
from devices.uploads.cells.workbooks import workbook_format
from devices.uploads.options import Options
from devices.uploads.report import Report
from devices.uploads.results import Column

MAX_DEVICES = 10_000
MAX_ROWS = 100_000

# The template's sheet of instructions, which is not imported.
HELP_SHEET = "How to fill it in"

_NUMBERS: dict[str, Callable[[Cell, str, str], Any]] = {
    "frequency_mhz": values.band_mhz,
    "power_dbm": values.power_dbm,
    "tune_up_dbm": values.tune_up,
    "tolerance_db": values.tolerance_db,
    "gain_dbi": values.gain_dbi,
    "distance_cm": values.distance_cm,
    "duty_cycle": values.duty_cycle,
    "printed_mw_cm2": values.printed,
}
_TOTAL = re.compile(r"(sub|grand )?totals?:?|sum:?", re.IGNORECASE)
# A table needs a column from each of these sets of alternatives.
_REQUIRED = (("fcc_id", "name"), ("frequency_mhz",), ("power_dbm", "tune_up_dbm"), ("gain_dbi",), ("distance_cm",))


@dataclass
class Transmitter:
    """One row. `given` holds the value of each of its cells that is not blank, by the column's field."""

    sheet: str
    line: int
    given: dict[str, Any]

    def problem(self, message: str) -> Problem:
        return Problem(f"Sheet {quoted(self.sheet)}: {message}" if self.sheet else message, line=self.line)


@dataclass
class Listed:
    """One device as the table lists it: its rows, and the problems found in them."""

    fcc_id: str
    name: str
    rows: list[Transmitter] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


@dataclass
class FleetTable:
    """A parsed table: its devices, how each column was read, and the warnings."""

    devices: list[Listed]
    columns: list[Column]
    warnings: list[Problem]


def read_fleet(content: bytes, options: Options) -> FleetTable:
    """Parse a fleet table. Raises `InvalidError` or `TooLargeError` if the file itself cannot be read."""
    reader = _Reader(options)
    sheets = _sheets(content, options, reader.report)
    if options.sheet:
        names = ", ".join(sheet.name for sheet in sheets[:20])
        if not (sheets := [sheet for sheet in sheets if name_key(sheet.name) == name_key(options.sheet)]):
            raise InvalidError(Problem(f"There is no sheet {quoted(options.sheet)} ({names}).", "sheet"))
    if sum(len(sheet.rows) for sheet in sheets) > MAX_ROWS:
        raise limits.too_many("rows", MAX_ROWS)
    for sheet in sheets:
        reader.report.sheet = sheet.name if len(sheets) > 1 else ""
        if sheet.hidden and not options.sheet:
            reader.report.warn("It is hidden, and was left out.")
        elif sheet.name != HELP_SHEET:
            reader.read(sheet)
    report = reader.report
    for heading in reader.unused.values() if reader.devices else ():
        report.refuse(f"No column is headed {quoted(heading)}. Correct the columns option.", None)
    if report.problems:
        raise report.refusal()
    if not reader.devices:
        titles = ", ".join(kind.title for kind in list(KINDS.values())[:8])
        raise InvalidError([Problem(f"No transmitters were found. Put a row for each under the headings {titles}.")])
    return FleetTable(list(reader.devices.values()), report.columns, report.warnings)


def _sheets(content: bytes, options: Options, report: Report) -> list[Sheet]:
    if workbook_format(content):
        return read_sheets(content)
    text, guessed = read_text(content, options.encoding, [kind.title for kind in KINDS.values()])
    if guessed:
        report.warn(
            f"The file is not Unicode, and was read as {guessed}. If a name looks wrong, set the encoding option."
        )
    return [split_text(text, options.separator)]


class _Reader:
    def __init__(self, options: Options) -> None:
        self.report = Report()
        self.devices: dict[tuple[str, str], Listed] = {}
        self._options = options
        self._chosen = {name_key(each.heading): each.field for each in options.columns}
        self.unused = {name_key(each.heading): each.heading for each in options.columns}
        self._heading = Memo(self._read_heading)

    def read(self, sheet: Sheet) -> None:
        figures = (cell for cell in set(chain.from_iterable(sheet.rows)) if _is_figure(cell))
        decimal = self._options.decimal or decimal_mark(figures, sheet.separator)
        header: list[Heading] = []
        above: Listed | None = None
        for index, (line, row) in enumerate(zip(sheet.lines, sheet.rows, strict=True)):
            if self._is_header(row):
                below = sheet.rows[index + 1] if index + 1 < len(sheet.rows) else ()
                header, above = self._header(row, below if _is_units(below, row) else (), line), None
            elif header and not (above is None and _is_units(row, sheet.rows[index - 1])):
                above = self._row(row, line, header, decimal, above)
        if sheet.rows and not header:
            self.report.warn("It has no headings of a fleet table, and was left out.")

    def _read_heading(self, cell: Cell) -> Heading:
        name = self._chosen.get(name_key(cell_text(cell)))
        return read_heading(cell) if name is None else heading_as(cell_text(cell), name)

    def _is_header(self, row: Row) -> bool:
        fields = {self._heading[cell].field for cell in row if isinstance(cell, str) and cell[:1].isalpha()}
        return len(fields - {None}) >= 3 and not fields.isdisjoint(_NUMBERS)

    def _header(self, row: Row, units: Row, line: int) -> list[Heading]:
        """Parse a header and any row of units below it, report its columns, and check for the required ones."""
        header: list[Heading] = []
        text = ""
        for cell, unit in zip_longest(row, units, fillvalue=""):
            # One heading may stand over two units, as Power over dBm and mW.
            text = cell_text(cell) or (text if unit else "")
            heading = with_unit(self._heading[text], "" if unit == cell else cell_text(unit))
            for key in (name_key(text), name_key(heading.text), f"#{len(header) + 1}"):
                if key in self._chosen:
                    heading = heading_as(heading.text, self._chosen[key])
                    self.unused.pop(key, None)
            header.append(heading)
        while not header[-1].text:
            header.pop()
        for index, heading in enumerate(list(header)):
            note = self._resolve_duplicate(header, index, line)
            if heading.field and not heading.unit and any(KINDS[heading.field].units[:1]):
                self.report.warn(f"{quoted(heading.text)} has no unit, and was read as {KINDS[heading.field].title}.")
            if heading.text:
                column = Column(printable(heading.text), header[index].field, index + 1, note=note, line=line)
                self.report.column(column)
        for choices in _REQUIRED:
            if not any(heading.field in choices for heading in header):
                wanted = " or ".join(KINDS[name].title for name in choices)
                self.report.refuse(f"No column is headed {wanted}. Add it, or say which holds it in columns.", line)
        return header

    def _resolve_duplicate(self, header: list[Heading], index: int, line: int) -> str:
        """Decide whether a column is read. Return the reason if it is left out, or else an empty text.

        Old reports give a figure in two units side by side. The column in the default unit is then the one read.
        """
        heading = header[index]
        if heading.field is None:
            return "Not a column of a fleet table."
        duplicates = [other for other in header if other.field == heading.field]
        if len(duplicates) == 1:
            return ""
        in_default_unit = [other for other in duplicates if other.unit and other.unit in KINDS[heading.field].units[:1]]
        if len(in_default_unit) != 1 or not all(other.unit for other in duplicates):
            texts = " and ".join(quoted(other.text) for other in duplicates[:3])
            self.report.refuse(f"{texts} are both {KINDS[heading.field].title}. Rename or remove one.", line)
        elif heading is not in_default_unit[0]:
            header[index] = Heading(heading.text, None)
            return f"{quoted(in_default_unit[0].text)} is read in its place."
        return ""

    def _row(self, row: Row, line: int, header: list[Heading], decimal: str, above: Listed | None) -> Listed | None:
        """Add a row to its device, and return the device that the next row continues if it names none."""
        cells = {
            heading.field: (heading, cell)
            for heading, cell in zip(header, row, strict=False)
            # Under Simultaneous, "none" is an answer rather than a blank.
            if heading.field
            and (not is_nothing(cell) or (heading.field, str(cell).lower()) == ("simultaneous", "none"))
        }
        if remark := _note_text(row, {name: cell for name, (_, cell) in cells.items()}):
            self.report.warn(f"The row {quoted(remark)} was taken for a note or a total, and left out.", line)
            return None
        if not cells:
            return above
        texts = {name: cell_text(cell) for name, (_, cell) in cells.items() if name not in _NUMBERS}
        transmitter = Transmitter(self.report.sheet, line, dict(texts))
        device = self._device(_fcc_id(texts.get("fcc_id", "")), texts.get("name", ""), above)
        if device is None:
            self.report.refuse("This row has no FCC ID or name, and no device above it. Give it one.", line)
            return None
        faults = []
        if any(cell != "" for cell in row[len(header) :]):
            faults.append("This row has more cells than the header. Give each a heading, or quote a cell's commas.")
        for name, (heading, cell) in cells.items():
            try:
                if name in _NUMBERS:
                    transmitter.given[name] = _NUMBERS[name](cell, heading.unit, decimal)
            except NoValueError as error:
                faults.append(f"{printable(heading.text)}: {error.message_if_required}")
            except ValueError as error:
                faults.append(f"{printable(heading.text)}: {error}")
        faults += [
            f"{KINDS[each[0]].title} is blank. Fill it in." for each in _REQUIRED[1:4] if not cells.keys() & each
        ]
        device.problems += map(transmitter.problem, faults)
        device.rows.append(transmitter)
        return device

    def _device(self, fcc_id: str, name: str, above: Listed | None) -> Listed | None:
        if not fcc_id and (not name or (above and name_key(name) == name_key(above.name))):
            return above
        device = self.devices.setdefault((fcc_id, "" if fcc_id else name_key(name)), Listed(fcc_id, name))
        device.name = device.name or name
        if len(self.devices) > MAX_DEVICES:
            raise limits.too_many("devices", MAX_DEVICES)
        return device


def _note_text(row: Row, cells: dict[str, Cell]) -> str:
    """Return the text of a row that is a note or a total, or an empty text for a transmitter's row.

    A lone FCC ID is not a note: it is a device with its figures missing.
    """
    first = cell_text(row[0])
    if len(row) - row.count("") == 1 and not re.fullmatch(FCC_ID_PATTERN, first.upper()):
        return first
    labels = [cell_text(cells[name]) for name in ("fcc_id", "name", "radio") if name in cells]
    return labels[0] if labels and all(map(_TOTAL.fullmatch, labels)) else ""


def _fcc_id(text: str) -> str:
    """Return the FCC ID in capitals, or an empty text for a placeholder such as PENDING.

    Those words are valid FCC IDs in form, and would merge all the devices that await one.
    """
    return "" if text.upper() in ("PENDING", "TBD", "TBA", "TBC", "UNKNOWN") else text.upper()


def _is_figure(cell: Cell) -> bool:
    """Whether a cell is a number that shows the decimal mark. A mode such as 802.11b has a point in any language."""
    return is_number(cell) and not cell_text(cell).startswith("802.")


def _is_units(row: Row, header: Row) -> bool:
    """Whether a row is the second row of a header: only units, and repeats of headings that are merged downwards."""
    pairs = list(zip_longest(row, header, fillvalue=""))
    return any(cell not in ("", top) for cell, top in pairs) and all(
        is_unit(cell) or cell == top for cell, top in pairs
    )
