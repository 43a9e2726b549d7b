"""Split delimited text, such as CSV or TSV, into a sheet."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from devices.errors import InvalidError, Problem
from devices.uploads import limits
from devices.uploads.cells.grid import Memo, Sheet, cleaned

# In order of preference for a tie: a comma is the likeliest to be part of a cell.
SEPARATORS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "spaces": " "}
_DECLARED = re.compile(r'"?sep=([\t;|,])"?[\t;, ]*(?=\n)', re.I)
_PLAUSIBLE_CELL = re.compile(r"[^\t;|,]+|[-+−]?[\d.]+,\d+[^\t;|,]{0,4}(?:,\d+)?")
_BLOCK = 2**20


def split_text(text: str, separator: str = "") -> Sheet:
    """Split text into a sheet. `separator` is a key of `SEPARATORS`, or empty to detect it from the text."""
    mark = SEPARATORS.get(separator, "")
    if declared := _DECLARED.match(text):
        mark, text = mark or declared[1], text[declared.end() :]
    mark = mark or _likeliest_separator(text)
    if text.count(mark) + text.count("\n") > limits.MAX_CELLS:
        raise limits.too_many("cells", limits.MAX_CELLS)
    sheet = Sheet(separator=mark)
    clean = Memo(cleaned).__getitem__
    reader = _reader(text, mark)
    line, max_columns, has_quotes = 1, limits.MAX_COLUMNS, '"' in text
    try:
        for cells in reader:
            if len(cells) > max_columns and any(cells[max_columns:]):
                raise limits.too_many("columns", max_columns)
            if has_quotes and reader.line_num > line:
                _check_quotes(cells, mark, line)
            if any(row := tuple(map(clean, cells))):
                sheet.rows.append(row)
                sheet.lines.append(line)
            line = reader.line_num + 1
    except csv.Error:
        message = "A cell here is far too long. If it opens with a quotation mark, close that."
        raise InvalidError(Problem(message, line=line)) from None
    return sheet


def lines_of(text: str) -> Iterator[str]:
    """Yield each line without its newline, a block at a time to save memory."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK)
        end = len(text) if end < 0 else end
        yield from text[start:end].split("\n")
        start = end + 1


def _reader(text: str, mark: str) -> "csv._reader":  # type: ignore[name-defined]
    lines = lines_of(text)
    if mark == " ":
        # Aligned columns are two or more spaces apart, so that a name may hold one.
        gap = re.compile(r" {2,}" if "  " in text[:_BLOCK] else " ")
        lines, mark = (gap.sub("\t", line.strip()) for line in lines), "\t"
    if '"' in text:
        # Only a quoted cell can span lines, and so needs their ends.
        lines = (line + "\n" for line in lines)
    return csv.reader(lines, delimiter=mark, skipinitialspace=True)


def _likeliest_separator(text: str) -> str:
    """Return the separator that gives the most cells with no other separator left inside them."""
    sample = text[:20_000].lstrip("\n")
    scores = dict.fromkeys("\t;|,", 0)
    for mark in scores:
        if mark in sample:
            with suppress(csv.Error):
                for cells in islice(_reader(sample, mark), 200):
                    if len(cells) > 1:
                        scores[mark] += sum(1 for cell in cells if _PLAUSIBLE_CELL.fullmatch(cell.strip()))
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] else " "


def _check_quotes(cells: list[str], mark: str, line: int) -> None:
    """Refuse a quoted cell that has swallowed the rows below it, whose readings would be lost."""
    for cell in cells:
        for swallowed in cell.split("\n")[1:]:
            if swallowed.count(mark) >= max(1, len(cells) - 2) and re.search(rf"{re.escape(mark)}\s*-?\d", swallowed):
                message = "A quotation mark opens here and takes in the rows below. Close it or remove it."
                raise InvalidError(Problem(message, line=line))
