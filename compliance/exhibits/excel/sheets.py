"""Sheets as tables with named columns. Text is only ever written as text, and no formula holds any of a user's."""

import re
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from xlsxwriter.utility import xl_col_to_name

from calculations.rf.display import NOTHING, VERDICT_LABELS
from calculations.rf.formulas import NONE
from compliance.exhibits.content import COLOURS, TONES, Exhibit

Holds = Literal["text", "name", "word", "plain", "decibels", "figure", "ratio", "flag", "verdict"]

LAST_ROW = 2**20 - 1  # that Excel has, counting from 0

_HEADING_ROW = 2
_WIDTHS: dict[Holds, int] = {
    "text": 40,
    "name": 20,
    "flag": 12,
    "word": 13,
    "plain": 11,
    "decibels": 11,
    "figure": 13,
    "ratio": 13,
    "verdict": 17,
}
_SET_LEFT = ("text", "name")
# A sheet with more columns is printed two pages wide, with its first few on both.
_COLUMNS_ON_A_PAGE, _COLUMNS_REPEATED = 22, 5
_FIGURE = "[=0]0;[<0.001]0.000E+00;0.000000"
_NUMBERS = {"flag": '"TRUE";;"FALSE"', "decibels": "0.00", "figure": _FIGURE, "ratio": _FIGURE}
# Too little to show in any figure, and enough for a comparison to 15 digits to notice.
_HAIR = 1e-12
_OWN_CELL = re.compile(r"\[(\w+)\]")


class Formula(NamedTuple):
    """A formula, where `[key]` is that column in the same row, and the engine's value for it."""

    text: str
    value: float | str | bool | None


class Entry(NamedTuple):
    """A value that a reader may change."""

    value: float | str | None


Cell = Formula | Entry | str | float | None
Columns = Mapping[str, tuple[str, Holds]]


class Book:
    """A workbook with its sheets by name, set up for printing, and the cell formats that they share."""

    def __init__(self, workbook: Any, exhibit: Exhibit, names: list[str]) -> None:
        self.workbook, self.exhibit = workbook, exhibit
        self.pages = {name: workbook.add_worksheet(name) for name in names}
        self.sheets: dict[str, Sheet] = {}  # the tables started so far
        self._looks: dict[object, Any] = {}
        # In a footer & starts a code, and Excel takes 255 characters in all.
        identity = exhibit.identity.replace("&", "&&")
        for page in self.pages.values():
            page.set_header("&L&B&A")  # the sheet's name, which a printout has no tab for
            page.set_footer(f"&L&8 {identity}&R&8{'DRAFT    ' if exhibit.draft else ''}Page &P of &N")
            page.set_paper(9 if exhibit.paper == "a4" else 1)  # Excel's codes for A4 and Letter
            page.fit_to_pages(1, 0)
            page.hide_gridlines(2)

    def look(self, **properties: Any) -> Any:
        """Return the XlsxWriter format with these properties, making it only once."""
        key = tuple(properties.items())
        if key not in self._looks:
            self._looks[key] = self.workbook.add_format({"valign": "top"} | properties)
        return self._looks[key]

    def cell_look(self, holds: Holds, *, entry: bool = False) -> Any:
        look: dict[str, Any] = {
            "bottom": 1,
            "bottom_color": colour("rule"),
            "num_format": _NUMBERS.get(holds, "General"),
        }
        look |= (
            {"align": "left", "text_wrap": True}
            if holds in _SET_LEFT
            else {"align": "center", "text_wrap": holds == "word"}
        )
        look |= {"font_color": "#0000C0", "bg_color": colour("marked")} if entry else {}
        return self.look(**look, bold=holds == "verdict")

    def heading_look(self, align: str = "center") -> Any:
        return self.look(
            bold=True, font_color=colour("accent"), bg_color=colour("heading"), text_wrap=True, align=align
        )

    def colour_verdicts(self, page: Any, first_row: int, column: int, last_row: int) -> None:
        for verdict, tone in TONES.items():
            rule = {"type": "cell", "criteria": "==", "value": f'"{VERDICT_LABELS[verdict]}"'}
            rule["format"] = self.look(font_color=colour(tone))
            page.conditional_format(first_row, column, last_row, column, rule)


def colour(name: str) -> str:
    return f"#{COLOURS[name]}"


def put(page: Any, row: int, column: int, cell: Cell, look: Any) -> None:
    """Write one cell. Text is always written as text, even if it starts with an equals sign."""
    if isinstance(cell, Formula):
        page.write_formula(row, column, f"={cell.text}", look, NOTHING if cell.value is None else cell.value)
        return
    value = cell.value if isinstance(cell, Entry) else cell
    if value is None or value == "":
        page.write_blank(row, column, None, look)
    elif not isinstance(value, str):
        page.write_number(row, column, value, look)
    else:
        # XlsxWriter would take text of this shape for its own rich-text XML. Excel holds 32,767 characters in a cell.
        page.write_string(row, column, (f"{value} " if value.startswith("<r>") else value)[:32_767], look)


class Sheet:
    """A table under a line that explains it. Rows are added in order."""

    def __init__(self, book: Book, name: str, about: str, columns: Columns) -> None:
        self.page, self.name, self.last = book.pages[name], name, _HEADING_ROW + 1
        self.letters = {key: xl_col_to_name(position) for position, key in enumerate(columns)}
        self._looks = [(book.cell_look(holds), book.cell_look(holds, entry=True)) for _, holds in columns.values()]
        self._ratios = {key for key, (_, holds) in columns.items() if holds == "ratio"}
        book.sheets[name] = self
        self.page.set_landscape()
        self.page.set_margins(left=0.4, right=0.4)
        self.page.write_string(0, 0, about, book.look(italic=True, font_color=colour("quiet")))
        self.page.set_row(_HEADING_ROW, 62)
        for position, (heading, holds) in enumerate(columns.values()):
            self.page.set_column(position, position, _WIDTHS[holds])
            look = book.heading_look("left" if holds in _SET_LEFT else "center")
            self.page.write_string(_HEADING_ROW, position, heading, look)
            if holds == "verdict":
                book.colour_verdicts(self.page, self.last, position, LAST_ROW)
        self.page.freeze_panes(self.last, 0)
        self.page.repeat_rows(_HEADING_ROW)
        if len(columns) > _COLUMNS_ON_A_PAGE:
            self.page.fit_to_pages(2, 0)
            self.page.repeat_columns(0, _COLUMNS_REPEATED - 1)

    def add(self, **cells: Cell) -> "Rows":
        """Write the next row from cells by column key. A cell for a column that the sheet lacks is left out."""
        self.last += 1
        for position, key in enumerate(self.letters):
            cell = cells.get(key)
            if isinstance(cell, Formula):
                text = _kept_above_one(cell) if key in self._ratios else cell.text
                text = _OWN_CELL.sub(lambda found: f"{self.letters[found[1]]}{self.last}", text)
                cell = Formula(text, cell.value)
            put(self.page, self.last - 1, position, cell, self._looks[position][isinstance(cell, Entry)])
        return Rows(self, self.last, self.last)

    def since(self, last: int) -> "Rows | None":
        """Return the rows added after row number `last`, or None if there are none."""
        return Rows(self, last + 1, self.last) if self.last > last else None

    def all_rows(self) -> "Rows | None":
        return self.since(_HEADING_ROW + 1)


def _kept_above_one(ratio: Formula) -> str:
    """Return a ratio's formula, raised by a hair if the engine has it above 1 by less than that.

    A spreadsheet compares to 15 digits, so it would let 1.0000000000000002 pass where the engine does not.
    """
    if isinstance(ratio.value, float) and 1 < ratio.value < 1 + _HAIR:
        return f"IF(ISNUMBER({ratio.text}),({ratio.text})*(1+{_HAIR:G}),{NONE})"
    return ratio.text


class Rows:
    """A run of rows. `rows["gain"]` refers to that column of them."""

    __slots__ = ("first", "last", "sheet")

    def __init__(self, sheet: Sheet, first: int, last: int) -> None:
        self.sheet, self.first, self.last = sheet, first, last

    def __getitem__(self, key: str) -> str:
        letter = self.sheet.letters[key]
        return f"'{self.sheet.name}'!{letter}{self.first}" + (f":{letter}{self.last}" if self.last > self.first else "")

    def __len__(self) -> int:
        return self.last - self.first + 1


def highest(cells: str) -> str:
    """Return a formula for the highest figure among cells, or no figure. MAX alone would make 0 dBm of none."""
    return f"IF(COUNT({cells}),MAX({cells}),{NONE})"


def linear(level_db: str) -> str:
    """Return a formula that converts a cell from decibels, with 0 for no figure."""
    return f"IF(ISNUMBER({level_db}),10^({level_db}/10),0)"
