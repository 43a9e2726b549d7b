"""The column mapping table: what each column of a file was read as, and the user's corrections."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from django.http import QueryDict

from devices.documents.values import name_key, printable
from devices.errors import RefusedError
from devices.uploads.cells.grid import cell_text
from devices.uploads.cells.numbers import is_number
from devices.uploads.cells.sheets import read_sheets
from devices.uploads.options import READING_FIELDS, ColumnChoice
from devices.uploads.results import Column

# Each column has three form fields, and Django accepts at most a thousand in a request.
MAX_COLUMNS = 200


class MappingRow(NamedTuple):
    """One column of the file. `heading` is its name in the `columns` option, and `choice` is the user's correction."""

    column: Column
    heading: str
    read_as: str
    choice: ColumnChoice | None
    number: int = 0


def posted_choices(sent: QueryDict) -> list[ColumnChoice]:
    """Return the column corrections in a posted form."""
    choices = []
    for number in range(MAX_COLUMNS):
        heading, field, chain = (sent.get(f"{name}.{number}", "").strip() for name in ("heading", "field", "chain"))
        if heading and field:
            choices.append(ColumnChoice(field, heading, chain if chain and field in READING_FIELDS else None))
    return choices


def mapping_rows(
    columns: Sequence[Column], choices: Sequence[ColumnChoice], titles: Mapping[str, str]
) -> list[MappingRow]:
    """Return a row for each column, paired with its correction if it has one.

    A column whose heading is blank, repeated or contains `=` is named by its position, such as `#3`.
    """
    uses = Counter(name_key(heading) for heading, _ in {(each.heading, each.position) for each in columns})
    by_heading = {name_key(choice.heading): choice for choice in choices}
    rows: dict[str, MappingRow] = {}
    for column in columns:
        is_plain = column.heading and uses[name_key(column.heading)] == 1 and "=" not in column.heading
        heading = " ".join(column.heading.split()) if is_plain or not column.position else f"#{column.position}"
        read_as = titles.get(column.field, column.field) if column.field else ""
        if name_key(heading) in rows:
            continue
        choice = by_heading.pop(name_key(heading), None)
        if choice is None and (choice := by_heading.pop(f"#{column.position}", None)):
            heading = choice.heading
        rows[name_key(heading)] = MappingRow(column, heading, read_as, choice)
    # A choice that matches no column is still listed, so that the user can undo it.
    unmatched = [MappingRow(Column(each.heading, None), each.heading, "", each) for each in by_heading.values()]
    return [row._replace(number=number) for number, row in enumerate([*rows.values(), *unmatched][:MAX_COLUMNS])]


def likely_columns(content: bytes, options: Mapping[str, str]) -> list[Column]:
    """Guess the columns of a file that could not be read, taking the early row with most text cells as its header."""
    try:
        sheets = read_sheets(content, options.get("encoding", ""), options.get("separator", ""))
    except RefusedError:
        return []
    wanted = name_key(options.get("sheet", ""))
    rows = [
        (row, line, sheet.name)
        for sheet in sheets
        if wanted in ("", name_key(sheet.name))
        for row, line in zip(sheet.rows[:30], sheet.lines, strict=False)
    ]
    if not rows:
        return []
    header, line, name = max(rows, key=lambda each: sum(cell != "" and not is_number(cell) for cell in each[0]))
    return [
        Column(printable(cell_text(cell))[:200], None, position, sheet=name, line=line)
        for position, cell in enumerate(header, 1)
        if cell != ""
    ]
