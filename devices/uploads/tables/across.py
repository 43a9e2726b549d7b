"""Convert tables with frequencies, channels or modes across the top into ordinary ones."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from devices.errors import InvalidError, Problem
from devices.uploads import limits
from devices.uploads.cells.grid import Cell, Row, Sheet, cell_text, is_nothing
from devices.uploads.cells.numbers import is_number, normalised
from devices.uploads.tables.headings import Heading, read_heading, read_stack
from devices.uploads.tables.locating import KEY_FIELDS, Table
from devices.uploads.tables.titles import NOTE, mode_in

_CHANNEL = re.compile(r"(?:channel|chan|ch)[ .#_]*(\d{1,3})(?: ?[/(] ?\d{4} ?(?:mhz)?\)?)?")
_FREQUENCY = re.compile(r"\d[\d.,]* ?[kmg]hz")
_BARE_FREQUENCY = re.compile(r"\d{3,6}(?:[.,]\d+)?")
_POSITION = re.compile(r"low(?:est)?|mid(?:dle)?|high(?:est)?")
# A column of one of these tells apart the rows of one mode.
_WITHIN_MODE = ("chain", "rate", "quantity", *KEY_FIELDS)


@dataclass(slots=True)
class _Header:
    """The header of a table with frequencies across the top, in rows `top` to `bottom` of the sheet.

    `keys` holds its rows of frequencies and channels, whose values are in the columns `places`.
    """

    top: int
    bottom: int
    places: range
    keys: list[tuple[Heading, Row]]


def by_mode(table: Table, modes: frozenset[str], chains: tuple[str, ...]) -> Iterator[Table]:
    """Split a table with a column per mode into one table per mode. Any other table is yielded unchanged.

    `modes` and `chains` hold the `name_key` of each of the device's own.
    """
    named = {column: mode for column, each in enumerate(table.headings) if (mode := mode_in(each.text, modes))}
    if not named or any(each.field == "mode" or each.is_reading for each in table.headings):
        yield table
        return
    for mode in dict.fromkeys(named.values()):
        headings = list(table.headings)
        for column, column_mode in named.items():
            rest = headings[column].text.replace(column_mode, " ").strip(" -_/")
            heading = read_stack([rest or "Value"], 1, chains) if column_mode == mode else Heading("")
            headings[column] = replace(heading, text=headings[column].text) if column_mode == mode else heading
        rows = [
            tuple(cell if named.get(column, mode) == mode else "" for column, cell in enumerate(row))
            for row in table.rows
        ]
        kept = [index for index, row in enumerate(rows) if any(cell != "" for cell in row)]
        yield replace(
            table,
            headings=headings,
            rows=[rows[index] for index in kept],
            lines=[table.lines[index] for index in kept],
            mode=mode,
        )


def transposed_tables(sheet: Sheet, modes: frozenset[str], chains: tuple[str, ...]) -> list[Table]:
    """Find the sheet's tables with a column per frequency or channel, and transpose them into a table per mode."""
    if len(sheet.rows) > limits.MAX_TABLES:
        return []
    headers: list[_Header] = []
    for index in range(len(sheet.rows)):
        floor = headers[-1].bottom if headers else 0
        if index >= floor and (header := _header_at(sheet.rows, index, floor)):
            headers.append(header)
    tables: list[Table] = []
    titles = sheet.rows[: headers[0].top] if headers else []
    for header, end in zip(headers, [*(each.top for each in headers[1:]), len(sheet.rows)], strict=False):
        body = zip(sheet.rows[header.bottom : end], sheet.lines[header.bottom : end], strict=True)
        for is_data, run in groupby(body, lambda pair: _is_data(pair[0], header.places)):  # noqa: B023
            if not is_data:
                titles += [row for row, _ in run]
                continue
            for table in _transposed(sheet, header, list(run), modes, chains):
                tables.append(replace(table, titles=titles))
                titles = []
    return tables


def _cell(row: Row, column: int) -> Cell:
    return row[column] if 0 <= column < len(row) else ""


def _is_data(row: Row, places: range) -> bool:
    cells = [_cell(row, column) for column in places]
    return any(map(is_number, cells)) or (any(cell != "" for cell in cells) and not NOTE.match(cell_text(row[0])))


def _header_at(rows: list[Row], index: int, floor: int) -> _Header | None:
    """Return the header whose first row of frequencies or channels is at `index`, if there is one."""
    above = rows[index - 1] if index > floor else ()
    if not (key_row := _key_row(rows[index], above)):
        return None
    heading, places = key_row
    has_caption = _cell(above, places[0]) != "" and not any(map(is_number, above))
    if has_caption and {_cell(above, column) for column in places} - {"", above[places[0]]}:
        # Several captions: the columns are not all of one quantity.
        return None
    header = _Header(index - has_caption, index + 1, places, [(heading, rows[index])])
    below = _key_row(rows[index + 1], ()) if index + 1 < len(rows) else None
    if below and below[1] == places and below[0].field != heading.field:
        header.keys.append((below[0], rows[index + 1]))
        header.bottom += 1
    return header


def _key_row(row: Row, above: Row) -> tuple[Heading, range] | None:
    """If a row lists frequencies or channels, return a heading for them and the columns that they span."""
    texts = [normalised(cell) for cell in row]
    is_key = [
        bool(_CHANNEL.fullmatch(text) or _POSITION.fullmatch(text) or (is_number(text) and "802.11" not in text))
        for text in texts
    ]
    edges = [column for column, (left, current) in enumerate(pairwise([False, *is_key, False])) if left != current]
    if len(edges) != 2 or edges[1] - edges[0] < 2:
        return None
    places, cells = range(*edges), texts[edges[0] : edges[1]]
    if {_cell(above, column) for column in places} - {"", _cell(above, places[0])}:
        # Each column has a heading of its own up there, so the row above is not a caption.
        above = ()
    for label in (_cell(row, places[0] - 1), _cell(above, places[0])):
        if (heading := read_heading(cell_text(label))).field in KEY_FIELDS:
            return heading, places
    if all(map(_FREQUENCY.fullmatch, cells)):
        return read_heading("Frequency"), places
    numbers = [int(match[1]) for match in map(_CHANNEL.fullmatch, cells) if match]
    if len(numbers) == len(cells):
        # CH1, CH2 could as well be chains.
        return (read_heading("Channel"), places) if max(numbers) > len(numbers) else None
    beside = [cell for cell in row[: places[0]] if cell != ""] or [cell for cell in above[: places[0]] if cell != ""]
    is_headed = beside and all(read_heading(cell_text(cell)).field in ("mode", "radio", "chain") for cell in beside)
    return (read_heading("Frequency"), places) if is_headed and all(map(_BARE_FREQUENCY.fullmatch, cells)) else None


def _transposed(
    sheet: Sheet, header: _Header, rows: list[tuple[Row, int]], modes: frozenset[str], chains: tuple[str, ...]
) -> Iterator[Table]:
    """Transpose one run of data rows. Each row becomes a column, in the table for its mode and side cells."""
    top, places = sheet.rows[header.top : header.bottom], header.places
    width = max(column + 1 for row in top for column, cell in enumerate(row) if cell != "")
    side = {
        column: _side_heading([_cell(row, column) for row in top]) for column in range(width) if column not in places
    }
    caption = cell_text(_cell(top[0], places[0])) if len(top) > len(header.keys) else ""
    caption = "" if read_heading(caption).field in KEY_FIELDS else caption
    labels = [column for column, each in side.items() if column < places[0] and _labels_rows(each)]
    shared = [column for column in side if column not in labels]
    groups: dict[tuple[str, Row, Row], list[tuple[Heading, Row]]] = defaultdict(list)
    above: list[Cell] = [""] * width
    for row, line in rows:
        cells = [_cell(row, column) for column in range(width)]
        if any(cells[column] != "" and cells[column] == _cell(top[0], column) for column in range(places[0])):
            message = "This row starts another table. Write its columns as CH36 or 5180 MHz."
            raise InvalidError(Problem(message, line=line))
        first = next((column for column in range(places[0]) if cells[column] != ""), places[0] - 1)
        for column in side:
            is_grouping = column in shared and side[column].field in ("radio", "mode", "band")
            if cells[column] == "" and (column < first or is_grouping):
                cells[column] = above[column]
        above = cells
        mode, heading = _row_heading(caption, [(side[column], cells[column]) for column in labels], modes, chains)
        # Cells past the header stay past it, where the body's reader refuses them.
        excess = tuple(cell for cell in row[width:] if cell != "")
        shared_cells = tuple(cells[column] for column in shared)
        groups[mode, shared_cells, excess].append((replace(heading, line=line), tuple(cells)))
    for (mode, constants, excess), members in groups.items():
        headings = [*(side[column] for column in shared), *(each for each, _ in (*header.keys, *members))]
        new_rows = [(*constants, *(row[column] for _, row in (*header.keys, *members)), *excess) for column in places]
        lines = [members[0][0].line or 0] * len(new_rows)
        yield Table(headings, sheet.lines[header.top], new_rows, lines, sheet.separator, len(headings), mode=mode)


def _side_heading(cells: Sequence[Cell]) -> Heading:
    parts = list(dict.fromkeys(cell_text(cell) for cell in cells if cell != ""))
    last = read_heading(parts[-1] if parts else "")
    return last if last.field in KEY_FIELDS else read_heading(" ".join(parts))


def _labels_rows(heading: Heading) -> bool:
    """Whether a side column says what each row's values are, and so becomes part of the transposed heading."""
    return heading.field in _WITHIN_MODE or not heading.text


def _row_heading(
    caption: str, labels: list[tuple[Heading, Cell]], modes: frozenset[str], chains: tuple[str, ...]
) -> tuple[str, Heading]:
    """Return the mode that a row's labels name, if any, and a heading for the row's values."""
    mode, chain, repeat, parts = "", None, "", [caption]
    for column, cell in labels:
        text = "" if is_nothing(cell) else cell_text(cell)
        if column.field == "chain":
            chain = text or None
        elif column.field == "rate":
            repeat = text
        else:
            named_mode = mode_in(text, modes)
            mode = named_mode or mode
            parts.append(text.replace(named_mode, "").strip(" -_/") if named_mode else text)
    parts = [part for part in parts if part] or ["Value"]
    heading = read_stack(parts, min(1, len(parts) - bool(caption)), chains)
    return mode, replace(heading, chain=chain or heading.chain, repeat=repeat or heading.repeat)
