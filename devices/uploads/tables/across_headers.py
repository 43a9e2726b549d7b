"""Find the headers of tables that have their frequencies or channels across the top."""

import re
from dataclasses import dataclass
from itertools import pairwise

from devices.uploads.cells.grid import Cell, Row, cell_text
from devices.uploads.cells.numbers import is_number, normalised
from devices.uploads.tables.headings import Heading, read_heading
from devices.uploads.tables.locating import KEY_FIELDS, is_figure
from devices.uploads.tables.titles import implied_by, without_band
from devices.uploads.tables.vocabulary import meaning_of

_CHANNEL = re.compile(r"(?:channel|chan|ch)[ .#_]*(\d{1,7})(?: ?[/(]? ?\d{3,4}(?:[.,]\d+)? ?(?:mhz)?\)?)?")
_PAIR = re.compile(r"\d{1,7} ?[/(] ?\d{3,4}(?:[.,]\d+)? ?(?:mhz)?\)?")
_FREQUENCY = re.compile(r"\d[\d.,]* ?[kmg]hz")
_BARE_FREQUENCY = re.compile(r"\d{3,6}(?:[.,]\d+)?")
_POSITION = re.compile(r"(?:low(?:est)?|mid(?:dle)?|high(?:est)?)(?: ch(?:annel)?\.?(?: ?/ ?freq\w*\.?)?)?", re.I)
_DOWNLINK = re.compile(r"(?i)(?:rx|dl|downlink) (?:ch|freq)")
_MAX_KEY_ROWS, _MAX_CAPTION_ROWS = 3, 2


@dataclass(slots=True)
class Block:
    """The columns under one caption, such as `Burst average power`, and the side columns that go with them."""

    places: range
    caption: str
    side: dict[int, Heading]


@dataclass(slots=True)
class Header:
    """The header in rows `top` to `bottom` of a sheet. `keys` holds its rows of frequencies and channels.

    `captions` holds the rows above those. A header that lists only new channels takes them from the one before.
    """

    top: int
    bottom: int
    runs: list[range]
    keys: list[tuple[Heading, Row]]
    captions: list[Row]
    key_rows: list[Row]

    @property
    def rows(self) -> list[Row]:
        return [*self.captions, *self.key_rows]

    @property
    def places(self) -> list[int]:
        return [column for run in self.runs for column in run]

    @property
    def width(self) -> int:
        return max(column + 1 for row in self.rows for column, cell in enumerate(row) if cell != "")

    @property
    def corner_titles(self) -> list[str]:
        """The texts such as `GSM1900` that stand where a side column's heading would."""
        cells = (cell_text(cell) for row in self.rows for cell in row[: self.runs[0][0]])
        captions = {cell_text(cell_at(row, column)) for row in self.captions for column in self.places}
        bands = [text for text in captions if text != without_band(text)]
        return [*filter(_is_title, dict.fromkeys(cells)), *(bands if len(bands) == 1 else ())]

    @property
    def blocks(self) -> list[Block]:
        """The header's blocks. A side column right of the first, such as a tune-up, goes with the block before it."""
        captions = self.column_captions()
        starts = [
            column
            for run in self.runs
            for column in run
            if column == run[0] or captions[column] != captions[column - 1]
        ]
        side = {
            column: _side_heading([cell_at(row, column) for row in self.rows])
            for column in range(self.width)
            if column not in captions
        }
        blocks = []
        for start, end in pairwise([*starts, self.width]):
            places = range(start, max(column for column in captions if column < end) + 1)
            own = {column: each for column, each in side.items() if column < starts[0] or start < column < end}
            blocks.append(
                Block(places, "" if read_heading(captions[start]).field in KEY_FIELDS else captions[start], own)
            )
        return blocks

    def column_captions(self) -> dict[int, str]:
        """Return each value column's caption. A blank continues the caption to its left, as a merged cell does."""
        captions, left = {}, [""] * len(self.captions)
        for column in self.places:
            texts = [" ".join(_POSITION.sub(" ", cell_text(cell_at(row, column))).split()) for row in self.captions]
            texts = [without_band(text) for text in texts]
            left = [text or before for text, before in zip(texts, left, strict=True)]
            captions[column] = " ".join(dict.fromkeys(filter(None, left)))
        return captions


def cell_at(row: Row, column: int) -> Cell:
    return row[column] if 0 <= column < len(row) else ""


def find_headers(rows: list[Row]) -> list[Header]:
    headers: list[Header] = []
    for index in range(len(rows)):
        floor = headers[-1].bottom if headers else 0
        if index >= floor and (header := _header_at(rows, index, floor)):
            if headers and not header.captions and header.runs == headers[-1].runs and not _has_side_headings(header):
                header.captions = headers[-1].captions
            headers.append(header)
    return headers


def _header_at(rows: list[Row], index: int, floor: int) -> Header | None:
    """Return the header that has a row of frequencies or channels at `index`, if there is one."""
    runs = _runs(rows[index])
    heading = _key_heading(rows[index], rows[index - 1] if index > floor else (), runs[0]) if runs else None
    if heading is None:
        return None
    keys, top, bottom = [(heading, rows[index])], index, index + 1
    while bottom < len(rows) and bottom - top < _MAX_KEY_ROWS and _runs(rows[bottom]) == runs:
        below = _key_heading(rows[bottom], (), runs[0])
        if below and all(below.field != each.field for each, _ in keys):
            keys.append((below, rows[bottom]))
        elif not any(_DOWNLINK.match(cell_text(cell)) for cell in rows[bottom][: runs[0][0]]):
            break
        bottom += 1
    while top > floor and bottom - top < _MAX_KEY_ROWS and _lists_channels(rows[top - 1], runs):
        top -= 1
        if all(each.field != "channel" for each, _ in keys):
            keys.append((read_heading("Channel"), rows[top]))
    first_key = top
    while top > floor and first_key - top < _MAX_CAPTION_ROWS and _is_caption_row(rows[top - 1], runs):
        top -= 1
    header = Header(top, bottom, runs, keys, rows[top:first_key], rows[first_key:bottom])
    # With a caption of its own over a single column, the row under it is data.
    return header if all(len(block.places) > 1 for block in header.blocks) else None


def _runs(row: Row) -> list[range]:
    """Return each run of two or more cells that could be channels or frequencies."""
    texts = [normalised(cell) for cell in row]
    is_key = [is_figure(text) or any(each.fullmatch(text) for each in (_CHANNEL, _PAIR, _POSITION)) for text in texts]
    edges = [column for column, (left, current) in enumerate(pairwise([False, *is_key, False])) if left != current]
    runs = [range(start, end) for start, end in zip(edges[::2], edges[1::2], strict=True)]
    return runs if all(len(run) > 1 for run in runs) else []


def _lists_channels(row: Row, runs: list[range]) -> bool:
    """Whether a row with no label holds channel numbers, or Low, Mid and High, over a row of frequencies."""
    if _runs(row) != runs:
        return False
    texts = [normalised(row[column]) for run in runs for column in run]
    is_headed = all(read_heading(cell_text(cell)).field or _is_known(cell) for cell in row[: runs[0][0]] if cell != "")
    is_named = all(_POSITION.fullmatch(text) or _CHANNEL.fullmatch(text) for text in texts)
    return is_named or (is_headed and all(map(str.isdigit, texts)))


def _is_caption_row(row: Row, runs: list[range]) -> bool:
    return cell_at(row, runs[0][0]) != "" and not any(map(is_number, row))


def _key_heading(row: Row, above: Row, places: range) -> Heading | None:
    """Return a heading for a run of cells, if its label, its caption or the cells show that they are keys."""
    cells = [normalised(row[column]) for column in places]
    if {cell_at(above, column) for column in places} - {"", cell_at(above, places[0])}:
        # Each column has a heading of its own up there, so the row above is not a caption.
        above = ()
    left = [cell for cell in row[: places[0]] if cell != ""]
    for label in (*left[-1:], cell_at(above, places[0])):
        if (heading := read_heading(cell_text(label))).field in KEY_FIELDS:
            return heading
    if all(_FREQUENCY.fullmatch(cell) or _PAIR.fullmatch(cell) for cell in cells):
        return read_heading("Frequency")
    numbers = [int(match[1]) for match in map(_CHANNEL.fullmatch, cells) if match]
    if len(numbers) == len(cells):
        # CH1, CH2 could as well be chains.
        return read_heading("Channel") if max(numbers) > len(set(numbers)) else None
    beside = left or [cell for cell in above[: places[0]] if cell != ""]
    is_headed = beside and all(read_heading(cell_text(cell)).field in ("mode", "radio", "chain") for cell in beside)
    return read_heading("Frequency") if is_headed and all(map(_BARE_FREQUENCY.fullmatch, cells)) else None


def _side_heading(cells: list[Cell]) -> Heading:
    """Return a side column's heading. `Channel` under `Bandwidth` labels its row, and is no part of that."""
    parts = [
        text for text in dict.fromkeys(map(cell_text, cells)) if text and not (_is_title(text) or _DOWNLINK.match(text))
    ]
    own = [text for text in parts if read_heading(text).field not in KEY_FIELDS]
    if own and (own == parts or (_is_known(" ".join(own)) and read_heading(own[0]).field != "band")):
        return read_heading(" ".join(own))
    return read_heading(parts[-1] if parts else "")


def _has_side_headings(header: Header) -> bool:
    return any(each.text and each.field not in KEY_FIELDS for each in header.blocks[0].side.values())


def _is_known(cell: Cell) -> bool:
    return meaning_of(cell_text(cell)).quantity != "unknown"


def _is_title(text: str) -> bool:
    return "band" in implied_by(text, frozenset())
