"""A fleet table's columns while their meanings are open, and trials of a meaning against the printed results."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

from devices.documents.values import quoted
from devices.errors import Problem, Remedy
from devices.fleet_table.columns import KINDS, Heading
from devices.fleet_table.rows import Transmitter, read_row
from devices.uploads.cells.grid import Cell, Row, cell_text, is_nothing
from devices.uploads.cells.numbers import normalised
from devices.uploads.tables.arithmetic import Figure, Figures, agree, figure, in_db, is_sum

# A meaning is tried on this many rows.
_TRIAL_ROWS = 200


@dataclass
class Settled:
    """A table's columns as they will be read. `defaults` has the values that a heading gives for every row."""

    header: list[Heading]
    defaults: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    questions: list[Problem] = field(default_factory=list)


class OpenTable:
    """A header that can still change, and the rows under it. `at` is a column's index throughout."""

    def __init__(self, header: list[Heading], rows: Sequence[Row], decimal: str) -> None:
        self.settled = Settled(list(header))
        self.header, self.rows, self.decimal = self.settled.header, rows, decimal
        self._texts: dict[int, list[str]] = {}
        self._numbers: dict[int, Figures] = {}
        self._confirmed: dict[tuple[tuple[str | None, str], ...], bool] = {}

    def is_sum(self, at: int, firsts: list[int], seconds: list[int]) -> bool:
        """Whether a column is one of `firsts` plus one of `seconds`, which is not zero throughout."""
        return any(
            is_sum(self.levels(at), self.levels(first), self.levels(second))
            and not is_sum(self.levels(at), self.levels(first))
            for first, second in product(firsts, seconds)
            if first != at
        )

    def try_as(self, at: int, name: str, unit: str | None = None) -> bool:
        """Read a column as this field if the printed EIRP or density follows from that, and did not before."""
        if self.is_confirmed():
            return False
        before = self.header[at]
        self.read_as(at, name, unit)
        if not self.is_confirmed():
            self.header[at] = before
            return False
        reading = KINDS[name].quantity or KINDS[name].title
        reading += {"mw": " in mW", "ratio": " as a ratio"}.get(unit or "", "")
        self.settled.warnings.append(f"{quoted(before.text)} was read as {reading}, as the table's results show.")
        return True

    def is_confirmed(self) -> bool:
        """Whether the printed EIRP or density follows from the columns as they are read now, in every row with one."""
        if not self.columns("eirp_dbm", "erp_dbm", "printed_mw_cm2"):
            return False
        key = tuple((each.field, each.unit) for each in self.header)
        if key not in self._confirmed:
            results = [_follows(row) for row in self.read_rows(self.rows[:_TRIAL_ROWS])]
            self._confirmed[key] = True in results and False not in results
        return self._confirmed[key]

    def read_rows(self, rows: Sequence[Row]) -> list[Transmitter]:
        """Read rows with the columns as they are now. A blank gain or distance is the one above."""
        read = [read_row(self.header, row, self.decimal) for row in rows]
        above = dict(self.settled.defaults)
        for row in read:
            above |= {name: row.given[name] for name in ("gain_dbi", "distance_cm") if name in row.given}
            row.given |= above
        return read

    def each_row(self) -> Iterator[Transmitter]:
        """Read the rows one at a time, each on its own."""
        return (read_row(self.header, row, self.decimal) for row in self.rows)

    def ask(self, at: int, doubt: str, *fields: str) -> None:
        text = self.header[at].text
        is_plain = re.fullmatch(r'[^,="\n]+', text) and [each.text for each in self.header].count(text) == 1
        name = text if is_plain else f"#{at + 1}"
        remedies = [Remedy(option="columns", value=f"{each}={name}") for each in fields]
        choices = " or ".join(each["value"] for each in remedies)
        message = (
            f"Column {at + 1}, {quoted(text)}, {doubt}. Say what it holds by setting columns to {choices}. "
            f"If it has no bearing on the result, set ignore to {name}."
        )
        remedies.append(Remedy(option="ignore", value=name))
        self.leave(at, "Say what it holds, or leave it out.")
        self.settled.questions.append(Problem(message, column=at + 1, remedies=remedies))

    def read_as(self, at: int, name: str, unit: str | None = None) -> None:
        self.header[at] = replace(self.header[at], field=name, unit=self.header[at].unit if unit is None else unit)

    def leave(self, at: int, reason: str) -> None:
        self.header[at] = replace(self.header[at], field=None, note=reason)

    def positions(self) -> range:
        return range(len(self.header))

    def columns(self, *fields: str | None) -> list[int]:
        return [at for at in self.positions() if self.header[at].field in fields]

    def undecided(self, *fields: str | None) -> list[int]:
        """The columns of these fields that the options did not choose."""
        return [at for at in self.columns(*fields) if not self.header[at].chosen]

    def unread(self, *quantities: str) -> list[int]:
        """The columns of these quantities that are neither read nor accounted for."""
        return [
            at
            for at in self.undecided(None)
            if self.header[at].meaning.quantity in quantities and not self.header[at].note
        ]

    def texts(self, at: int) -> list[str]:
        if at not in self._texts:
            cells = self._cells(at)
            texts = {cell: normalised(cell_text(cell)) for cell in set(cells) if not is_nothing(cell)}
            self._texts[at] = [texts[cell] for cell in cells if cell in texts]
        return self._texts[at]

    def numbers(self, at: int) -> Figures:
        if at not in self._numbers:
            cells = self._cells(at)
            figures = {
                each: figure(each.lstrip("±") if isinstance(each, str) else each, self.decimal) for each in set(cells)
            }
            self._numbers[at] = [figures[cell] for cell in cells]
        return self._numbers[at]

    def _cells(self, at: int) -> list[Cell]:
        return [row[at] if at < len(row) else "" for row in self.rows]

    def levels(self, at: int) -> Figures:
        return [in_db(each, self.header[at].unit) for each in self.numbers(at)]


def _follows(row: Transmitter) -> bool | None:
    """Whether a row's printed density, or else its EIRP, follows from its figures. None if that cannot be told."""
    if row.faults or "gain_dbi" not in row.given or row.level_dbm == -math.inf:
        return False if row.faults else None
    peak = Figure(row.eirp_dbm, min(row.rounding_db, 0.03))
    average = Figure(peak.value + 10 * math.log10(row.given.get("duty_cycle", 1)), peak.error)
    printed, area_cm2 = row.given.get("printed_mw_cm2"), 4 * math.pi * row.given.get("distance_cm", 0) ** 2
    # A density of one digit, such as 0.001, is too coarse to show anything.
    if printed and printed.low_mw_cm2 * area_cm2 > 0 and printed.high_mw_cm2 < 1.15 * printed.low_mw_cm2:
        error_db = 10 * math.log10(printed.high_mw_cm2 / printed.mw_cm2)
        return agree(average, Figure(10 * math.log10(printed.mw_cm2 * area_cm2), error_db))
    if not row.eirps:
        return None
    highest = max(each.figure for each in row.eirps)
    return agree(peak, highest) or agree(average, highest)
