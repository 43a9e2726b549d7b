"""Finds the tables on a sheet: each header, however many rows it takes, with the lines above and below it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise

from devices.documents.values import name_key
from devices.errors import TooLargeError
from devices.uploads import limits
from devices.uploads.cells.grid import Cell, Row, Sheet, cell_text, is_nothing
from devices.uploads.cells.numbers import is_number
from devices.uploads.options import READING_FIELDS, ColumnChoice
from devices.uploads.tables import words as w
from devices.uploads.tables.headings import UNKNOWN, Heading, read_heading, read_stack
from devices.uploads.tables.titles import NOTE

# Every table needs a key column, which gives each row's frequency.
KEY_FIELDS = ("frequency_mhz", "channel")
_MAY_BE_KEY = re.compile(r"(?i)(?=\D*$)(?:fc?\b|.*?(?:fr[eéq]|ch|arfcn|hz|anal|[^\x00-\xff]))", re.S)
_MAX_HEADER_ROWS = 4
_NAMED_BY_NUMBER = re.compile(r"(?i)802\.11|\d ?(?:slot|ts\b|tx|up)")
# Beside a frequency column, CH0 cannot be a channel.
_CH_AS_CHAIN = re.compile(r"(?i)(?<![a-z])ch(?=[ ._]?[0-8](?![\d.]))")


@dataclass(slots=True)
class Table:
    """One table on a sheet: its headings, the line where they start, and the rows below them.

    `rows` runs to the next header, so it ends with any notes and the next table's titles. `titles` holds any of its own
    titles that the previous table's rows do not end with. `mode` is set for one mode's part of a table that has several
    across it.
    """

    headings: list[Heading]
    line: int
    rows: list[Row]
    lines: list[int]
    separator: str = ""
    header_cells: int = 0
    titles: list[Row] = field(default_factory=list)
    mode: str = ""


def find_tables(
    sheet: Sheet, choices: tuple[ColumnChoice, ...], chains: tuple[str, ...], keyless: bool = False
) -> tuple[int, list[Table]]:
    """Return the number of rows before the first header, and the sheet's tables.

    `chains` holds the `name_key` of each of the radios' chain labels. With `keyless`, a header needs no frequency or
    channel column.
    """
    spans: list[tuple[int, int]] = []
    for index in sorted({*_key_rows(sheet, choices), *(_reading_rows(sheet, choices) if keyless else ())}):
        floor = spans[-1][1] if spans else 0
        if index >= floor:
            spans.append(_header_span(sheet, index, floor))
        if len(spans) > limits.MAX_TABLES:
            raise limits.too_many("tables", limits.MAX_TABLES)
    tables = []
    for (top, bottom), (end, _) in pairwise([*spans, (len(sheet.rows), 0)]):
        header = sheet.rows[top:bottom]
        body = sheet.rows[bottom:end], sheet.lines[bottom:end]
        tables.append(Table(_headings(header, chains), sheet.lines[top], *body, sheet.separator, max(map(len, header))))
    return spans[0][0] if spans else len(sheet.rows), tables


def looks_like_header(row: Row) -> bool:
    """Whether a row has no numbers, and at least two headings that Farfield knows."""
    cells = [cell for cell in row if cell != ""]
    return len(cells) > 1 and not any(map(is_number, cells)) and sum(map(_is_known, cells)) >= 2


def is_figure(cell: Cell) -> bool:
    """Whether a cell is a number. `802.11b` and `2 slots` parse as numbers with a unit, but are names."""
    return is_number(cell) and not _NAMED_BY_NUMBER.match(cell_text(cell))


def _is_known(cell: Cell) -> bool:
    text = cell_text(cell)
    return read_heading(_CH_AS_CHAIN.sub("chain", text)).note != UNKNOWN


def _key_rows(sheet: Sheet, choices: tuple[ColumnChoice, ...]) -> Iterator[int]:
    """Yield the index of each row that heads a frequency or channel column."""
    named = {name_key(choice.heading) for choice in choices if choice.field in KEY_FIELDS}
    keys = {
        cell
        for cell in set(chain.from_iterable(sheet.rows))
        if isinstance(cell, str)
        and len(cell) < 80
        and ((named and name_key(cell) in named) or (_MAY_BE_KEY.match(cell) and _is_key(cell)))
    }
    has_header = False
    for index, row in enumerate(sheet.rows):
        if not keys.isdisjoint(row) and _may_be_header(row, keys):
            has_header = True
            yield index
    if not has_header and any(name.startswith("#") for name in named):
        # With columns given by position, the header is the last line of words above the numbers.
        for index, (row, below) in enumerate(pairwise(sheet.rows)):
            if sum(map(is_number, below)) > 1:
                if not any(map(is_number, row)):
                    yield index
                return


def _reading_rows(sheet: Sheet, choices: tuple[ColumnChoice, ...]) -> Iterator[int]:
    """Yield the index of each row of words that heads a reading's column."""
    named = {name_key(choice.heading) for choice in choices if choice.field in READING_FIELDS}
    for index, row in enumerate(sheet.rows):
        if not any(map(is_figure, row)) and _may_be_header(row, set()):
            headings = [read_heading(cell_text(cell)) for cell in row if cell != ""]
            has_reading = any(each.is_reading or each.words == {"measurement"} for each in headings)
            has_figures = any(map(is_figure, chain.from_iterable(sheet.rows[index + 1 : index + 2])))
            is_named = any(name_key(each.text) in named for each in headings)
            if is_named or (has_reading and (has_figures or looks_like_header(row))):
                yield index


def _is_key(text: str) -> bool:
    # A serial number or a timestamp is no heading, and a large file has too many to look at closely.
    return not re.search(r"\d", text) and read_heading(text).field in KEY_FIELDS


def _may_be_header(row: Row, keys: set[str]) -> bool:
    cells = [cell for cell in row if cell != ""]
    if len(cells) < 2 or any(isinstance(cell, str) and cell.endswith(":") for cell in cells[:1]):
        return False
    if NOTE.match(cell_text(cells[0])) and len(cell_text(cells[0]).split()) > 2:
        return False
    numeric = sum(map(is_figure, cells))
    return not numeric or sum(1 for cell in cells if cell in keys or _is_known(cell)) > max(2, numeric)


def _header_span(sheet: Sheet, index: int, floor: int) -> tuple[int, int]:
    """Return the start and end of the header around row `index`. It starts no higher than `floor`."""
    rows, lines = sheet.rows, sheet.lines
    keys = [column for column, cell in enumerate(rows[index]) if isinstance(cell, str) and _is_key(cell)]
    top, bottom = index, index + 1
    while bottom < len(rows) and bottom - top < _MAX_HEADER_ROWS and _continues_header(rows[bottom], rows[index], keys):
        bottom += 1
    while top > floor and bottom - top < _MAX_HEADER_ROWS and lines[top] - lines[top - 1] <= 2:
        if not _is_caption_row(rows[top - 1], rows[index]):
            break
        top -= 1
    return top, bottom


def _continues_header(row: Row, header: Row, keys: list[int]) -> bool:
    """Whether a row is more of the header above it: chains under Power, or units under everything."""
    new_cells = {
        column: cell
        for column, cell in enumerate(row)
        if not is_nothing(cell) and (column >= len(header) or cell != header[column])
    }
    if not new_cells:
        return True
    if any(
        is_number(new_cells[column])
        or (not _is_known(new_cells[column]) and "no" not in str(new_cells[column]).lower())
        for column in keys
        if column in new_cells
    ):
        return False
    if any(map(is_figure, new_cells.values())):
        labels = all(
            re.fullmatch(r"\d{1,2}|5[.,]5|[\d.]+ ?M.*", cell_text(c)) for c in new_cells.values() if is_number(c)
        )
        spread = any(column >= len(header) or header[column] == "" for column in new_cells)
        return labels and spread and min(new_cells) > max(keys, default=0)
    if min(new_cells) > max(keys, default=0):
        return any(re.search(r"\w\w|^[A-H]$", cell_text(cell)) for cell in new_cells.values())
    return any(map(_is_unit, new_cells.values())) or sum(map(_is_known, new_cells.values())) > 1


def _is_unit(cell: Cell) -> bool:
    words = read_heading(cell_text(cell)).words
    return bool(words) and words <= w.UNITS - {"a", "c"}


def _is_caption_row(row: Row, header: Row) -> bool:
    """Whether a row holds captions over the header's columns, and is not a title or a `Key: value` line."""
    filled = {column: cell_text(cell) for column, cell in enumerate(row) if cell != ""}
    first = next(column for column, cell in enumerate(header) if cell != "")
    if any(is_number(text) or ":" in text for text in filled.values()) or max(filled) >= len(header):
        return False
    keys = [column for column, cell in enumerate(header) if isinstance(cell, str) and _is_key(cell)]
    beyond = [text for column, text in filled.items() if column > max([first, *keys[:2]])]
    return any(map(_is_known, beyond))


def _headings(header: list[Row], chains: tuple[str, ...]) -> list[Heading]:
    """Combine a header's rows into one heading per column.

    A blank in an upper row continues the caption to its left, as a merged cell does once it is exported.
    """
    width = max(column + 1 for row in header for column, cell in enumerate(row) if cell != "")
    if width > limits.MAX_COLUMNS:
        raise TooLargeError(
            f"A header reaches column {width:,}, and the limit is {limits.MAX_COLUMNS:,}. Delete any stray cells."
        )
    last = read_heading(cell_text(header[-1][width - 1])) if width <= len(header[-1]) else None
    if last and last.field == "tune_up_dbm" and width < len(header[-1]):
        # It may be merged over its tolerance too.
        width += 1
    headings = []
    left = [""] * len(header)
    for column in range(width):
        texts = [cell_text(row[column]) if column < len(row) and not is_nothing(row[column]) else "" for row in header]
        depth = next((level for level, text in enumerate(texts) if text), 0)
        # What stands lowest in the column to the left is that column's own heading, not a caption.
        lowest = max((level for level, text in enumerate(left) if text), default=0)
        spread = left[: min(depth, lowest)]
        left = [*spread, *texts[len(spread) :]]
        parts = list(dict.fromkeys(" ".join(text.split()) for text in left if text))
        heading = read_stack([_CH_AS_CHAIN.sub("chain", part) for part in parts], len(set(texts) - {""}), chains)
        headings.append(replace(heading, text=" ".join(parts)) if any(map(_CH_AS_CHAIN.search, parts)) else heading)
    return headings
