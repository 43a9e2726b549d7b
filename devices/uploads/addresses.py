"""The notation of the options that list things: rows (`5 GHz!7`), cells (`C7=18.2`) and headings."""

import csv
import io
import re
from collections.abc import Iterable
from typing import NamedTuple

from devices.documents.values import quoted

_MAX_RANGE = 1000
_ROWS = re.compile(r"(?:(.+)!)?([1-9][0-9]{0,6})(?:-([1-9][0-9]{0,6}))?")
_CELL = re.compile(r"(?:(.+?)!)??([A-Za-z]{1,3})([1-9][0-9]{0,6})\s*=(.*)")


class RowAddress(NamedTuple):
    """A line of a text file, or a row of a workbook's sheet."""

    sheet: str
    line: int

    def __str__(self) -> str:
        return f"{self.sheet}!{self.line}" if self.sheet else str(self.line)


class CellEdit(NamedTuple):
    """The text to read in place of a cell's. `column` counts from 1."""

    row: RowAddress
    column: int
    text: str

    @property
    def address(self) -> str:
        return cell_address(self.row, self.column)

    def __str__(self) -> str:
        return f"{self.address}={self.text}"


def column_letters(column: int) -> str:
    """Return a column's name in a spreadsheet: A for 1, AA for 27."""
    before, last = divmod(column - 1, 26)
    return (column_letters(before) if before else "") + chr(ord("A") + last)


def cell_address(row: RowAddress, column: int) -> str:
    return f"{row.sheet + '!' if row.sheet else ''}{column_letters(column)}{row.line}"


def split_list(text: str) -> list[str]:
    """Split an option at its commas. An entry that holds one is in double quotes, as in CSV."""
    try:
        rows = list(csv.reader(io.StringIO(text), skipinitialspace=True, strict=True))
    except csv.Error:
        raise ValueError('Put quotation marks around a whole entry, as in "Power, raw".') from None
    return [entry.strip() for row in rows for entry in row if entry.strip()]


def join_list(entries: Iterable[object]) -> str:
    """Return the text that `split_list` splits into these entries."""
    texts = map(str, entries)
    return ",".join('"' + text.replace('"', '""') + '"' if re.search('[,"\r\n]', text) else text for text in texts)


def parse_rows(text: str) -> tuple[RowAddress, ...]:
    """Parse the `skip` option. Raises `ValueError`."""
    rows: list[RowAddress] = []
    for entry in split_list(text):
        match = _ROWS.fullmatch(entry)
        lines = range(int(match[2]), int(match[3] or match[2]) + 1) if match else range(0)
        if not match or not lines:
            raise ValueError(f"{quoted(entry)} is not a row, such as 7, 7-9 or Sheet1!7.")
        if len(rows) + len(lines) > _MAX_RANGE:
            raise ValueError(f"At most {_MAX_RANGE:,} rows can be skipped. Remove them from the file instead.")
        rows += [RowAddress(match[1] or "", line) for line in lines]
    return tuple(dict.fromkeys(rows))


def join_rows(rows: Iterable[RowAddress]) -> str:
    """Return the text that `parse_rows` takes, with neighbouring rows as a range."""
    runs: list[list[RowAddress]] = []
    for row in sorted(rows):
        if runs and runs[-1][-1] == (row.sheet, row.line - 1):
            runs[-1].append(row)
        else:
            runs.append([row])
    return join_list(f"{run[0]}-{run[-1].line}" if run[1:] else run[0] for run in runs)


def parse_cell(entry: str) -> CellEdit:
    """Parse one entry of the `cells` option. Raises `ValueError`."""
    match = _CELL.fullmatch(entry)
    if match is None:
        raise ValueError(
            f"{quoted(entry)} is not a cell, = and its text, as in C7=18.2 or Sheet1!C7=18.2. "
            'Put an entry that holds a comma in quotation marks: "C7=18,2".'
        )
    column = sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(match[2].upper()[::-1]))
    return CellEdit(RowAddress(match[1] or "", int(match[3])), column, match[4].strip())


def parse_cells(text: str) -> tuple[CellEdit, ...]:
    """Parse the `cells` option. Raises `ValueError`."""
    return tuple(map(parse_cell, split_list(text)))
