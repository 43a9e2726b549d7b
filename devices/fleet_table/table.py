"""Read a fleet table's rows and group them by device. An invalid row fails only its own device."""

import re
from dataclasses import dataclass, field, replace
from itertools import chain, zip_longest

from devices.documents.values import name_key, quoted
from devices.documents.vocabulary import FCC_ID_PATTERN
from devices.errors import MAX_PROBLEMS, InvalidError, Problem
from devices.fleet_table.columns import KINDS, Heading, heading_as, is_subheading, read_heading, with_unit
from devices.fleet_table.radios import technology_of
from devices.fleet_table.rows import Transmitter, read_row
from devices.fleet_table.settling import settle
from devices.uploads import limits
from devices.uploads.cells.delimited import split_text
from devices.uploads.cells.grid import Cell, Memo, Row, Sheet, cell_text, is_nothing
from devices.uploads.cells.numbers import decimal_mark, is_number
from devices.uploads.cells.sheets import read_sheets, read_text
from devices.uploads.cells.workbooks import workbook_format
from devices.uploads.options import Options
from devices.uploads.report import Report
from devices.uploads.results import Column

MAX_DEVICES = 10_000
MAX_ROWS = 100_000

# The template's sheet of instructions, which is not imported.
HELP_SHEET = "How to fill it in"

_TOTAL = re.compile(r"(sub|grand )?totals?:?|sum:?", re.IGNORECASE)
_PAGE = re.compile(r"page \d+( ?(of|/) ?\d+)?|\W*continued\W*", re.IGNORECASE)
_DITTO = re.compile(r"[\"”″〃]|''|ditto|(same )?as above|same|同上", re.IGNORECASE)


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
    if report.problems or reader.questions:
        raise InvalidError([*reader.questions, *report.refusal().problems][:MAX_PROBLEMS])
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
        self.questions: list[Problem] = []
        self._options = options
        self._chosen = {name_key(each.heading): each.field for each in options.columns}
        self.unused = {name_key(each.heading): each.heading for each in options.columns}
        self._heading = Memo(self._read_heading)

    def read(self, sheet: Sheet) -> None:
        figures = (cell for cell in set(chain.from_iterable(sheet.rows)) if _is_figure(cell))
        decimal = self._options.decimal or decimal_mark(figures, sheet.separator)
        starts = [index for index, row in enumerate(sheet.rows) if self._is_header(row)]
        # A row of subheadings may look like a header too.
        starts = [at for at in starts if not (at and self._is_split_header(sheet, at - 1))]
        for start, end in zip(starts, [*starts[1:], len(sheet.rows)], strict=False):
            split = self._is_split_header(sheet, start)
            header = self._header(sheet.rows[start], sheet.rows[start + 1] if split else ())
            first = start + 1 + split
            body = list(zip(sheet.lines[first:end], sheet.rows[first:end], strict=True))
            over = [cell_text(cell) for cell in sheet.rows[start - 1] if cell != ""] if start else []
            title = over[0] if len(over) == 1 and not _PAGE.fullmatch(over[0]) else ""
            self._table(header, sheet.lines[start], body, decimal, title)
        if sheet.rows and not starts:
            self.report.warn("It has no headings of a fleet table, and was left out.")

    def _read_heading(self, cell: Cell) -> Heading:
        name = self._chosen.get(name_key(cell_text(cell)))
        return read_heading(cell) if name is None else heading_as(cell_text(cell), name)

    def _is_header(self, row: Row) -> bool:
        if sum(map(is_number, row)) > 1:
            return False
        fields = {self._heading[cell].field for cell in row if isinstance(cell, str) and cell[:1].isalpha()}
        return len(fields - {None}) >= 3 and any(KINDS[name].units for name in fields if name)

    def _is_split_header(self, sheet: Sheet, index: int) -> bool:
        """Whether a row is a header with a second row: subheadings, and repeats of headings merged downwards."""
        if index + 1 >= len(sheet.rows) or not self._is_header(sheet.rows[index]):
            return False
        pairs = zip_longest(sheet.rows[index + 1], sheet.rows[index], fillvalue="")
        below = {at: cell for at, (cell, top) in enumerate(pairs) if cell not in ("", top)}
        # A cell alone at the left is a title.
        return any(below) and all(map(is_subheading, below.values()))

    def _header(self, row: Row, below: Row) -> list[Heading]:
        """Parse a header and any second row of it, and apply the `columns` option."""
        header: list[Heading] = []
        text = ""
        for cell, under in zip_longest(row, below, fillvalue=""):
            # One heading may stand over two columns, as Power over dBm and mW.
            text = cell_text(cell) or (text if under else "")
            heading = with_unit(self._heading[text], "" if under == cell else cell_text(under))
            for key in (name_key(text), name_key(heading.text), f"#{len(header) + 1}"):
                if key in self._chosen:
                    heading = heading_as(heading.text, self._chosen[key])
                    self.unused.pop(key, None)
            header.append(heading)
        while not header[-1].text:
            header.pop()
        return header

    def _table(self, header: list[Heading], line: int, body: list[tuple[int, Row]], decimal: str, title: str) -> None:
        """Settle what a table's columns hold, report them, and add its rows to their devices."""
        settled = settle(header, [row for _, row in body if not _note_text(row, header)], decimal)
        header = settled.header
        for index, heading in enumerate(header, 1):
            if heading.field and not heading.unit and any(KINDS[heading.field].units[:1]):
                self.report.warn(f"{quoted(heading.text)} has no unit, and was read as {KINDS[heading.field].title}.")
            if heading.text:
                note = heading.note or ("" if heading.field else "Not a column of a fleet table.")
                self.report.column(Column(heading.text, heading.field, index, note=note, line=line))
        for message in settled.warnings:
            self.report.warn(message, line)
        place = Transmitter(self.report.sheet, line, {})
        for question in settled.questions:
            self.questions.append(replace(question, message=place.problem(question.message).message, line=line))
        above: Listed | None = None
        for row_line, row in body if not settled.questions else ():
            if remark := _note_text(row, header):
                self.report.warn(f"The row {quoted(remark)} was taken for a note or a total, and left out.", row_line)
                above, title = None, title if _PAGE.fullmatch(remark) else remark
            elif any(heading.field and not is_nothing(cell) for heading, cell in zip(header, row, strict=False)):
                cells = ["" if isinstance(cell, str) and _DITTO.fullmatch(cell) else cell for cell in row]
                transmitter = read_row(header, cells, decimal, self.report.sheet, row_line)
                transmitter.title = title
                transmitter.given = settled.defaults | transmitter.given
                above = self._add(transmitter, above)

    def _add(self, row: Transmitter, above: Listed | None) -> Listed | None:
        """Add a row to its device, and return the device that the next row continues if it names none."""
        fcc_id, name = _fcc_id(row.given.get("fcc_id", "")), row.given.get("name", "")
        # Only a blank means "as above". N/A or PENDING says that this row's device has no FCC ID.
        if row.marked & {"fcc_id", "name"} or (row.given.get("fcc_id") and not fcc_id):
            above = None
        device = self._device(fcc_id, name, above)
        if device is None:
            self.report.refuse(
                "This row has no FCC ID or name. Give it one: only a blank cell continues the device above.", row.line
            )
            return None
        device.problems += row.faults
        device.rows.append(row)
        return device

    def _device(self, fcc_id: str, name: str, above: Listed | None) -> Listed | None:
        if not fcc_id and (not name or (above and name_key(name) == name_key(above.name))):
            return above
        device = self.devices.setdefault((fcc_id, "" if fcc_id else name_key(name)), Listed(fcc_id, name))
        device.name = device.name or name
        if len(self.devices) > MAX_DEVICES:
            raise limits.too_many("devices", MAX_DEVICES)
        return device


def _note_text(row: Row, header: list[Heading]) -> str:
    """Return the text of a row that is a note or a total, or an empty text for a transmitter's row.

    A lone FCC ID is not a note: it is a device with its figures missing.
    """
    first = cell_text(row[0]) if row else ""
    is_fcc_id = re.fullmatch(FCC_ID_PATTERN, first.upper()) and not (first.isalpha() and technology_of(first))
    if len(row) - row.count("") == 1 and not is_fcc_id:
        return first
    labels = [
        cell_text(cell)
        for heading, cell in zip(header, row, strict=False)
        if heading.field in ("fcc_id", "name", "radio", "technology") and not is_nothing(cell)
    ]
    return labels[0] if labels and all(map(_TOTAL.fullmatch, labels)) else ""


def _fcc_id(text: str) -> str:
    """Return the FCC ID in capitals, or an empty text for a placeholder such as PENDING.

    Those words are valid FCC IDs in form, and would merge all the devices that await one.
    """
    return "" if text.upper() in ("PENDING", "TBD", "TBA", "TBC", "UNKNOWN") else text.upper()


def _is_figure(cell: Cell) -> bool:
    """Whether a cell is a number that shows the decimal mark. A mode such as 802.11b has a point in any language."""
    return is_number(cell) and not cell_text(cell).startswith("802.")
