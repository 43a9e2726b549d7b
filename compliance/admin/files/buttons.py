"""The preview's buttons that change an option: apply a remedy, skip a row, correct a cell, and undo either."""

from typing import NamedTuple

from django.http import QueryDict

from devices.documents.values import name_key
from devices.errors import InvalidError
from devices.fleet_table.columns import COLUMN_FIELDS as FLEET_FIELDS
from devices.uploads import addresses
from devices.uploads.options import COLUMN_FIELDS, OPTION_NAMES, ColumnChoice, Options


class PostedCorrection(NamedTuple):
    """A correction in words, and the value of the button that undoes it."""

    text: str
    undo: str


def press(fields: QueryDict, choices: list[ColumnChoice]) -> list[ColumnChoice]:
    """Apply the pressed button to the form's fields, and return the column choices as they then stand.

    A button's value is its action, a colon, and what to act on.
    """
    action, _, subject = fields.get("do", "").partition(":")
    try:
        if action == "remedy":
            return _apply_remedy(fields, choices, *subject.partition(":")[::2])
        if action == "skip":
            _toggle_rows(fields, subject)
        elif action in ("correct", "restore"):
            edit = addresses.parse_cell(subject)
            others = [each for each in addresses.parse_cells(fields.get("cells", "")) if each.address != edit.address]
            fields["cells"] = addresses.join_list([*others, edit] if action == "correct" else others)
    except ValueError as error:
        raise InvalidError(str(error)) from None
    return choices


def posted_corrections(fields: QueryDict) -> list[PostedCorrection]:
    """List the form's corrections, even those that the file refuses, so that each can be undone."""
    try:
        rows, cells = addresses.split_list(fields.get("skip", "")), addresses.parse_cells(fields.get("cells", ""))
    except ValueError:
        return []
    return [
        *(PostedCorrection(f"Skip row {row}", f"skip:{row}") for row in rows),
        *(PostedCorrection(f"{each.address} is {each.text or 'blank'}", f"restore:{each}") for each in cells),
    ]


def _toggle_rows(fields: QueryDict, entry: str) -> None:
    """Skip rows, dropping the corrections to their cells, or read them again if they were skipped."""
    skipped = set(addresses.parse_rows(fields.get("skip", ""))) ^ set(
        addresses.parse_rows(addresses.join_list([entry]))
    )
    cells = addresses.parse_cells(fields.get("cells", ""))
    fields["skip"] = addresses.join_rows(skipped)
    fields["cells"] = addresses.join_list(each for each in cells if each.row not in skipped)


def _apply_remedy(fields: QueryDict, choices: list[ColumnChoice], option: str, value: str) -> list[ColumnChoice]:
    if option == "columns":
        added = Options.parse({option: value}, (*COLUMN_FIELDS, *FLEET_FIELDS)).columns
        named = {name_key(each.heading) for each in added}
        return [*(each for each in choices if name_key(each.heading) not in named), *added]
    if option == "ignore":
        fields[option] = ",".join(filter(None, (fields.get(option, "").strip(), value)))
    elif option in OPTION_NAMES:
        fields[option] = value
    return choices
