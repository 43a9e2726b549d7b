"""View a table's columns as numbers, each with what its heading says that it holds."""

from collections.abc import Sequence
from functools import cached_property

from devices.documents.values import name_key, quoted
from devices.errors import Remedy
from devices.uploads.cells import numbers
from devices.uploads.cells.grid import UNCALCULATED, Cell, Memo, Row
from devices.uploads.cells.numbers import POWER_UNITS, decimal_mark
from devices.uploads.tables.arithmetic import Figure, Figures, figure, in_db, negated
from devices.uploads.tables.headings import Heading
from devices.uploads.tables.vocabulary import meaning_of


class NumericColumn:
    """One column of a table. Its cells are parsed only when a check needs them."""

    def __init__(self, index: int, heading: Heading, rows: Sequence[Row]) -> None:
        self.index, self.heading, self._rows = index, heading, rows
        self.meaning = meaning_of(heading.text)
        self.unit = heading.unit if heading.unit in POWER_UNITS else self.meaning.unit

    @cached_property
    def printed(self) -> Figures:
        """The numbers as they are printed, row by row."""
        cells = [row[self.index] for row in self._rows]
        decimal = decimal_mark(set(cells))
        parsed = Memo[Cell, Figure | None](lambda cell: figure(cell, decimal))
        return [parsed[cell] for cell in cells]

    @cached_property
    def values(self) -> list[float]:
        return [each.value for each in self.printed if each]

    @cached_property
    def db(self) -> Figures:
        """The numbers in decibels. A duty cycle gives the factor that corrects for it: 3 dB for 50% or 0.5."""
        if self.meaning.quantity == "duty_cycle":
            unit = "%" if max(self.values, default=0) > 1 else "ratio"
            return negated([in_db(each, unit) for each in self.printed])
        converted = Memo[Figure | None, Figure | None](lambda each: in_db(each, self.unit))
        return [converted[each] for each in self.printed]

    @cached_property
    def top_db(self) -> Figures:
        """The numbers in decibels, with a tune-up such as `21±1` or `20~22` as the top of its range."""
        tops = Memo(self._top)
        return [tops[row[self.index]] for row in self._rows]

    def _top(self, cell: Cell) -> Figure | None:
        try:
            if self.heading.field == "tolerance_db":
                return Figure(numbers.tolerance_db(cell), 0.05)
            nominal_dbm, tolerance_db = numbers.tune_up(cell, self.heading.unit or "dbm", decimal_mark({cell}))
        except ValueError:
            return None
        return Figure(nominal_dbm + (tolerance_db or self.heading.tolerance_db or 0), 0.05)

    @property
    def is_uncalculated(self) -> bool:
        """Whether it has a formula with no saved result, so that its numbers cannot be checked."""
        return any(row[self.index] == UNCALCULATED for row in self._rows)

    @property
    def has_fractions(self) -> bool:
        """Whether some number is not whole, as a measurement seldom is and a setting or a count always is."""
        return not all(map(float.is_integer, self.values))

    @property
    def is_stepped(self) -> bool:
        """Whether every number is a multiple of 0.25, as a power setting is."""
        return all((4 * each).is_integer() for each in self.values)

    @property
    def name(self) -> str:
        return quoted(self.heading.text) if self.heading.text else f"Column {self.index + 1}"


def numeric_columns(headings: list[Heading], rows: Sequence[Row]) -> list[NumericColumn]:
    return [NumericColumn(index, each, rows) for index, each in enumerate(headings)]


def column_remedy(field: str, headings: list[Heading], index: int) -> Remedy:
    """Return the entry of `columns` that reads a column as `field`.

    It names the heading where it can, since a position would apply to the file's other tables too.
    """
    text = headings[index].text
    is_unique = sum(name_key(each.text) == name_key(text) for each in headings) == 1
    name = text if is_unique and 0 < len(text) <= 80 and "=" not in text else f"#{index + 1}"
    return Remedy(option="columns", value=f"{field}={name}")
