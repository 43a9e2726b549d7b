"""Test how a table's columns relate to each other, within the rounding of their printed figures."""

import math
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from devices.uploads.cells.grid import Cell, cell_text
from devices.uploads.cells.numbers import DBM_OFFSET, MW_PER, meanings

# Labs copy figures by hand and round at each step, so the last printed digit may be off by one more.
_SLACK_DB = 0.011


class Figure(NamedTuple):
    """A printed number, and the most that rounding can have moved it."""

    value: float
    error: float


# A column's figures, row by row. None stands for a cell with no number.
Figures = Sequence[Figure | None]


def figure(cell: Cell, decimal: str = "") -> Figure | None:
    """Return a cell's number, or None if it has none. A whole number is taken as rounded to 0.1, as `17` for 17.0."""
    try:
        values, _ = meanings(cell, decimal)
    except ValueError:
        return None
    fraction = re.search(r"[.,](\d+)", cell_text(cell))
    return Figure(values[0], 0.5 * 10 ** -(len(fraction[1]) if fraction else 1))


def in_db(number: Figure | None, unit: str) -> Figure | None:
    """Convert a power to dBm, or a `%` or a `ratio` to dB. A figure in any other unit is in decibels already."""
    scale = {**MW_PER, "%": 0.01, "ratio": 1.0}.get(unit)
    if number is None or scale is None:
        return number and Figure(number.value + DBM_OFFSET.get(unit, 0), number.error)
    if not 1e-30 < number.value < 1e30:
        return None
    return Figure(10 * math.log10(number.value * scale), 10 * math.log10(1 + number.error / number.value))


def negated(column: Figures) -> Figures:
    return [each and Figure(-each.value, each.error) for each in column]


def added(*terms: Figure) -> Figure:
    """Add figures in decibels, as a power and its loss or gain."""
    return Figure(sum(each.value for each in terms), sum(each.error for each in terms))


def power_sum(*chains: Figure) -> Figure:
    """Add powers in dBm as milliwatts, as a total of chains."""
    top = max(each.value for each in chains)
    share = sum(10 ** ((each.value - top) / 10) for each in chains)
    return Figure(top + 10 * math.log10(share), max(each.error for each in chains))


def agree(one: Figure, other: Figure) -> bool:
    """Whether two figures in decibels could be the same before rounding."""
    return abs(one.value - other.value) <= one.error + other.error + _SLACK_DB


def exceeds(one: Figure, other: Figure) -> bool:
    """Whether a figure in decibels is above another by more than rounding explains."""
    return one.value > other.value and not agree(one, other)


def is_sum(result: Figures, *terms: Figures) -> bool:
    """Whether a column is the sum of others in decibels (a = b + c). With one term, whether the two are equal."""
    return _holds(result, terms, added)


def is_total(result: Figures, *chains: Figures) -> bool:
    """Whether a column in dBm is the total of some chains' columns."""
    return _holds(result, chains, power_sum)


def is_same_power(dbm: Figures, linear: Figures, unit: str = "mw") -> bool:
    """Whether a column in mW or W restates one in dBm."""
    return is_sum(dbm, [in_db(each, unit) for each in linear])


def _holds(result: Figures, terms: Sequence[Figures], combine: Callable[..., Figure]) -> bool:
    """Whether a relation holds in every row that has all its figures. There must be such a row."""
    tested = False
    for stated, *parts in zip(result, *terms, strict=True):
        if stated and all(parts):
            if not agree(stated, combine(*parts)):
                return False
            tested = True
    return tested
