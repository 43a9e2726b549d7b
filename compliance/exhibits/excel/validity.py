"""Checks on the cells that a reader may change.

A spreadsheet reads an empty cell as 0 and passes over text, so a bad entry could lower a ratio unnoticed. Each row of
inputs therefore says whether it is valid. The Summary counts those that are not, and then every verdict is Incomplete.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from calculations.rf.formulas import label
from compliance.exhibits.excel.sheets import LAST_ROW, Book, Cell, Columns, Entry, Formula, Rows, Sheet, colour
from devices.documents.vocabulary import Range

# The name of the Summary's cell that holds the count.
INVALID = "Invalid_entries"

_YES, _NO = '"Yes"', '"No"'


class Number(NamedTuple):
    """The numbers that a cell may hold. If it is `optional` it may be empty too."""

    span: Range
    optional: bool = False
    integer: bool = False

    def formula(self, cell: str) -> str:
        within = f"{cell}>={self.span.low:.15G},{cell}<={self.span.high:.15G}"
        within += f",{cell}=INT({cell})" if self.integer else ""
        return f"IF(ISNUMBER({cell}),AND({within}),{f'ISBLANK({cell})' if self.optional else 'FALSE'})"

    def validation(self) -> dict[str, Any]:
        """Return the XlsxWriter rule that stops a bad entry as it is typed. Pasting and clearing get past it."""
        kind, words = ("integer", "a whole number") if self.integer else ("decimal", "a number")
        between = {"criteria": "between", "minimum": self.span.low, "maximum": self.span.high}
        return {"validate": kind, **between, "error_message": f"Enter {words} {self.span}, without its unit."}


class Choice(NamedTuple):
    """The words that a cell may hold."""

    words: tuple[str, ...]

    def formula(self, cell: str) -> str:
        return "OR(" + ",".join(f'{cell}="{word}"' for word in self.words) + ")"

    def validation(self) -> dict[str, Any]:
        return {"validate": "list", "source": [*self.words]}


class InputSheet(Sheet):
    """A sheet whose last column says whether each row's entries are `allowed`, by the key of their column."""

    def __init__(
        self, book: Book, name: str, about: str, columns: Columns, allowed: Mapping[str, Number | Choice]
    ) -> None:
        super().__init__(book, name, about, {**columns, "valid": ("Entries are valid", "word")})
        self.allowed = {key: each for key, each in allowed.items() if key in columns}
        keys = [*self.letters]
        for key, each in self.allowed.items():
            self.page.data_validation(self.last, keys.index(key), LAST_ROW, keys.index(key), each.validation())
        rule = {"type": "cell", "criteria": "==", "value": _NO, "format": book.look(font_color=colour("bad"))}
        self.page.conditional_format(self.last, len(keys) - 1, LAST_ROW, len(keys) - 1, rule)

    def enter(self, cells: Mapping[str, Cell], *conditions: str) -> Rows:
        """Write the next row. `conditions` are further formulas that must hold for it to be valid."""
        checks = [
            each.formula(f"[{key}]") if isinstance(cell, Entry) else unchanged(f"[{key}]", cell)
            for key, each in self.allowed.items()
            if not isinstance(cell := cells.get(key), Formula)
        ]
        valid = f"IFERROR(IF(AND({','.join([*checks, *conditions]) or 'TRUE'}),{_YES},{_NO}),{_NO})"
        return self.add(**cells, valid=Formula(valid, "Yes"))


def unchanged(cell: str, value: str | float | None) -> str:
    """Return a formula that holds while a cell keeps its value. Text must be Farfield's own, never a user's."""
    if value is None:
        return f"ISBLANK({cell})"
    return f'{cell}="{value}"' if isinstance(value, str) else f"ABS({cell}-{value:.15G})<1E-7"


def count_invalid(book: Book, conditions: list[str]) -> str:
    """Return a formula for how many rows of the input sheets are invalid, plus how many of `conditions` are false."""
    counts = [f"IF({each},0,1)" for each in conditions]
    for sheet in book.sheets.values():
        if isinstance(sheet, InputSheet) and (rows := sheet.all_rows()):
            counts.append(f"ROWS({rows['valid']})-COUNTIF({rows['valid']},{_YES})")
    return "+".join(counts)


def if_all_valid(formula: str, otherwise: str = label("incomplete")) -> str:
    """Return a formula that gives `otherwise` while any entry in the workbook is invalid."""
    return f"IF({INVALID}>0,{otherwise},{formula})"
