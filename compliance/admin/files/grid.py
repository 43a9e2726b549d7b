"""A previewed file as a grid: its cells, what each column became, and each problem at its place."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from compliance.admin.files.mapping import MappingRow
from compliance.imports.receipts import Receipt
from devices.documents.values import counted, name_key, printable
from devices.errors import Error
from devices.uploads.addresses import RowAddress, cell_address, column_letters
from devices.uploads.cells.grid import Row, Sheet, cell_text
from devices.uploads.options import Options
from devices.uploads.results import Column

MAX_SHEETS = 50
MAX_COLUMNS = 60
MAX_ROWS = 200
# The sheets share this many cells for their first rows, and as many again for rows with a problem or a header.
MAX_CELLS = 4000
MAX_TEXT = 300
_MIN_ROWS = 4
_HEADER_ROWS = 4


class GridCell(NamedTuple):
    """One cell as it is read. `original` is set if it was corrected, and `address` if it can be."""

    text: str
    original: str | None
    address: str
    state: str


@dataclass
class GridRow:
    """One row. `omitted` counts the rows left out above it, and a table's header has `meanings`, one for each cell."""

    address: RowAddress
    cells: list[GridCell]
    meanings: list[MappingRow | None]
    remarks: list[tuple[str, Error]]
    omitted: int
    is_skipped: bool

    @property
    def state(self) -> str:
        if self.is_skipped:
            return "skipped"
        return self.remarks[0][0] if self.remarks else "header" if self.meanings else ""


class GridSheet(NamedTuple):
    name: str
    is_read: bool
    letters: list[str]
    rows: list[GridRow]


class Grid(NamedTuple):
    """`unshown` says what was left out, and `other_columns` are those that have no place in the grid."""

    sheets: list[GridSheet]
    unshown: list[str]
    other_columns: list[MappingRow]


def file_grid(
    sheets: list[Sheet],
    options: Options,
    receipt: Receipt,
    columns: Sequence[Column],
    mapped: Sequence[MappingRow],
    from_line: int | None = None,
) -> Grid:
    """Lay out a file's uncorrected sheets.

    A large one shows its first rows, or those from `from_line`, and the rows with a header, problem or correction.
    """
    sheets = [sheet for sheet in sheets if sheet.rows]
    builder = _Builder(sheets, options, receipt, columns, mapped)
    shown = [builder.sheet(sheet, from_line or 0) for sheet in sheets[:MAX_SHEETS]]
    counts = {
        "row": sum(len(sheet.rows) - len(each.rows) for sheet, each in zip(sheets, shown, strict=False)),
        "column": max((len(row) - MAX_COLUMNS for sheet in sheets for row in sheet.rows[:MAX_ROWS]), default=0),
        "sheet": len(sheets) - MAX_SHEETS,
    }
    unshown = [counted(count, noun) for noun, count in counts.items() if count > 0]
    return Grid(shown, unshown, list(builder.unplaced.values()))


class _Builder:
    """Files everything that is known about a file under its row, and then lays out each sheet."""

    def __init__(
        self,
        sheets: list[Sheet],
        options: Options,
        receipt: Receipt,
        columns: Sequence[Column],
        mapped: Sequence[MappingRow],
    ) -> None:
        self.unplaced = {row.column: row for row in mapped}
        self._wanted, self._budget = name_key(options.sheet), MAX_CELLS // max(1, min(len(sheets), MAX_SHEETS))
        read = [sheet.name for sheet in sheets if self._is_read(sheet)]
        self._names = {name_key(sheet.name): sheet.name for sheet in sheets} | ({"": read[0]} if len(read) == 1 else {})
        self._read_as = {row.column.field: row.read_as for row in mapped}
        self._skipped = {self._address(*row) for row in options.skip}
        self._edits = {(self._address(*edit.row), edit.column): edit.text for edit in options.cells}
        self._remarks: dict[RowAddress, list[tuple[str, Error]]] = defaultdict(list)
        for level, remark in _remarks(receipt):
            self._remarks[self._address(remark.get("sheet", ""), remark.get("line", 0))].append((level, remark))
        self._headers: dict[RowAddress, dict[int, Column]] = defaultdict(dict)
        self._moved: set[tuple[str, int | None]] = set()
        by_name = {sheet.name: sheet for sheet in sheets}
        for column in columns:
            address = self._address(column.sheet, column.line or 0)
            if not (column.position and column.line and address.sheet in by_name):
                continue
            if not self._is_in_place(column.heading, column.position, address, by_name[address.sheet]):
                self._moved.add((address.sheet, column.position))
                continue
            # Tables side by side, or one for each mode, each list the other's columns as unread.
            header = self._headers[address]
            if column.position not in header or (column.field and not header[column.position].field):
                header[column.position] = column

    def sheet(self, sheet: Sheet, from_line: int) -> GridSheet:
        width = min(max(map(len, sheet.rows)), MAX_COLUMNS)
        count = max(_MIN_ROWS, min(MAX_ROWS, self._budget // width))
        start = min(bisect_left(sheet.lines, from_line), max(0, len(sheet.rows) - count))
        marked = [*self._remarks, *(row for row, _ in self._edits), *self._headers, *sorted(self._skipped)]
        lines = list(dict.fromkeys(row.line for row in marked if row.sheet == sheet.name and row.line))[:count]
        indexes = {*range(start, start + count), *(bisect_left(sheet.lines, line) for line in lines)}
        rows, previous = [], -1
        for index in sorted(index for index in indexes if index < len(sheet.rows)):
            address = RowAddress(sheet.name, sheet.lines[index])
            cells = list(self._cells(address, sheet.rows[index], width))
            meanings, remarks = self._meanings(address, width), self._remarks.get(address, [])
            rows.append(GridRow(address, cells, meanings, remarks, index - previous - 1, address in self._skipped))
            previous = index
        return GridSheet(sheet.name, self._is_read(sheet), [column_letters(n + 1) for n in range(width)], rows)

    def _cells(self, address: RowAddress, row: Row, width: int) -> Iterator[GridCell]:
        remarks = reversed(self._remarks.get(address, []))
        states = {
            remark.get("column"): level
            for level, remark in remarks
            if (address.sheet, remark.get("column")) not in self._moved
        }
        for column in range(1, width + 1):
            original = printable(cell_text(row[column - 1])[: MAX_TEXT + 1]) if column <= len(row) else ""
            edited = self._edits.get((address, column))
            # A cell that is cut short is not offered for correction, which would lose the rest of it.
            is_cut = len(original) > MAX_TEXT
            yield GridCell(
                original + "…" * is_cut if edited is None else edited,
                None if edited is None else original,
                "" if is_cut or address in self._skipped else cell_address(address, column),
                states.get(column, "" if edited is None else "corrected"),
            )

    def _meanings(self, address: RowAddress, width: int) -> list[MappingRow | None]:
        """Return what each column of a header became. A heading that repeats has its controls at the first alone."""
        header = self._headers.get(address, {})
        meanings = [
            self.unplaced.pop(column, MappingRow(column, "", self._read_as.get(column.field, column.field or ""), None))
            if (column := header.get(position))
            else None
            for position in range(1, width + 1)
        ]
        return meanings if any(meanings) else []

    def _is_in_place(self, heading: str, position: int, top: RowAddress, sheet: Sheet) -> bool:
        """Whether the file has this heading at this position.

        A table with its channels across is rearranged to be read, so its positions are not the file's.
        """
        start = bisect_left(sheet.lines, top.line)
        end = start + _HEADER_ROWS
        texts = [
            self._edits.get((top._replace(line=line), position), cell_text(row[position - 1]))
            for line, row in zip(sheet.lines[start:end], sheet.rows[start:end], strict=True)
            if position <= len(row)
        ]
        return not heading or any(text and name_key(text) in name_key(heading) for text in texts)

    def _address(self, sheet: str, line: int) -> RowAddress:
        return RowAddress(self._names.get(name_key(sheet), sheet), line)

    def _is_read(self, sheet: Sheet) -> bool:
        return name_key(sheet.name) == self._wanted if self._wanted and sheet.name else not sheet.hidden


def _remarks(receipt: Receipt) -> Iterator[tuple[str, Error]]:
    yield from (("error", each) for each in receipt.errors)
    yield from (("warning", each) for each in receipt.warnings)
    for each in receipt.lowered:
        unit = "dBµV/m" if each.kind == "field" else "dBm"
        reading = "the reading" if each.chain is None else f"chain {each.chain}"
        message = f"Lowers {reading} on record from {each.old:.2f} to {each.new:.2f} {unit}."
        yield "warning", Error(message=message, line=each.line, sheet=each.sheet)
