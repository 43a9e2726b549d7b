"""Convert tables with frequencies, channels or modes across the top into ordinary ones."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from devices.errors import InvalidError, Problem
from devices.uploads import limits
from devices.uploads.cells.grid import Cell, Row, Sheet, cell_text, is_nothing
from devices.uploads.cells.numbers import is_number
from devices.uploads.tables.across_headers import Block, Header, cell_at, find_headers
from devices.uploads.tables.headings import Heading, read_stack
from devices.uploads.tables.locating import KEY_FIELDS, Table
from devices.uploads.tables.titles import NOTE, mode_in, subject_of

_CELLULAR_MODE = re.compile(
    r"(?i)(?<![a-z])(?:gsm|e?gprs|edge|dtm|slots?|rmc|amr|hs[du]?pa|wcdma|subtest|qpsk|qam|rel ?99)(?![a-z])"
)
# A column of one of these tells apart the rows of one mode.
_WITHIN_MODE = ("chain", "rate", "quantity", *KEY_FIELDS)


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
    headers = find_headers(sheet.rows)
    tables: list[Table] = []
    titles = sheet.rows[: headers[0].top] if headers else []
    for header, end in zip(headers, [*(each.top for each in headers[1:]), len(sheet.rows)], strict=False):
        body = zip(sheet.rows[header.bottom : end], sheet.lines[header.bottom : end], strict=True)
        titles += [(text,) for text in header.corner_titles]
        for is_data, run in groupby(body, lambda pair: _is_data(pair[0], header.places)):  # noqa: B023
            if not is_data:
                titles += [row for row, _ in run]
                continue
            rows = list(run)
            for block in header.blocks:
                for table in _transposed(sheet, header, block, rows, modes, chains):
                    tables.append(replace(table, titles=titles))
                    titles = []
    return tables


def _is_data(row: Row, places: Sequence[int]) -> bool:
    cells = [cell_at(row, column) for column in places]
    return any(map(is_number, cells)) or (any(cell != "" for cell in cells) and not NOTE.match(cell_text(row[0])))


def _transposed(
    sheet: Sheet,
    header: Header,
    block: Block,
    rows: list[tuple[Row, int]],
    modes: frozenset[str],
    chains: tuple[str, ...],
) -> Iterator[Table]:
    """Transpose one block of data rows. Each row becomes a column, in the table for its mode and side cells."""
    top, places, width, side = header.rows, header.places, header.width, block.side
    labels = [column for column, each in side.items() if column < places[0] and _labels_rows(each)]
    shared = [column for column in side if column not in labels]
    groups: dict[tuple[str, Row, Row], list[tuple[Heading, Row]]] = defaultdict(list)
    above: list[Cell] = [""] * width
    for row, line in rows:
        cells = [cell_at(row, column) for column in range(width)]
        if any(cells[column] != "" and cells[column] == cell_at(top[0], column) for column in range(places[0])):
            message = "This row starts another table. Write its columns as CH36 or 5180 MHz."
            raise InvalidError(Problem(message, line=line))
        first = next((column for column in range(places[0]) if cells[column] != ""), places[0] - 1)
        for column in side:
            is_grouping = column in shared and side[column].field in (
                "radio",
                "mode",
                "modulation",
                "band",
                "bandwidth",
            )
            if cells[column] == "" and (column < first or is_grouping):
                cells[column] = above[column]
        above = cells
        mode, heading = _row_heading(block.caption, [(side[column], cells[column]) for column in labels], modes, chains)
        # Cells past the header stay past it, where the body's reader refuses them.
        excess = tuple(cell for cell in row[width:] if cell != "")
        shared_cells = tuple(cells[column] for column in shared)
        groups[mode, shared_cells, excess].append((replace(heading, line=line), tuple(cells)))
    for (mode, constants, excess), members in groups.items():
        headings = [*(side[column] for column in shared), *(each for each, _ in (*header.keys, *members))]
        new_rows = [
            (*constants, *(row[column] for _, row in (*header.keys, *members)), *excess) for column in block.places
        ]
        lines = [members[0][0].line or 0] * len(new_rows)
        yield Table(headings, sheet.lines[header.top], new_rows, lines, sheet.separator, len(headings), mode=mode)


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
            named_mode = mode_in(text, modes) or (
                text if _CELLULAR_MODE.search(text) and not subject_of(text).is_power else ""
            )
            mode = named_mode or mode
            parts.append(text.replace(named_mode, "").strip(" -_/") if named_mode else text)
    parts = [part for part in parts if part] or ["Value"]
    heading = read_stack(parts, min(1, len(parts) - bool(caption)), chains)
    return mode, replace(heading, chain=chain or heading.chain, repeat=repeat or heading.repeat)
