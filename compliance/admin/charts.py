"""Axes for charts. Positions are percentages of the plot, so a chart fits any width and its text keeps its size."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from calculations.rf import display

# How many colours charts.css has for telling radios apart.
SERIES = 6
MAX_TICKS = 7


class Tick(NamedTuple):
    """A labelled mark on an axis. `at` is its position, in percent."""

    at: float
    label: str


@dataclass(frozen=True)
class Axis:
    """A scale from `low` to `high`. An `upright` (vertical) axis has `high` at the top, which is 0 in SVG."""

    low: float
    high: float
    logarithmic: bool = False
    upright: bool = False

    @classmethod
    def decades(cls, values: list[float], *, upright: bool = False) -> "Axis":
        """Return a logarithmic axis between the powers of ten that enclose these positive values."""
        low, high = math.floor(math.log10(min(values))), math.ceil(math.log10(max(values)))
        return cls(10.0**low, 10.0 ** max(high, low + 1), True, upright)

    @classmethod
    def of_ratios(cls, ratios: list[float], *, upright: bool = False) -> "Axis":
        """Return a linear axis from zero to a little past both the limit and the highest ratio."""
        return cls(0, max([1.0, *ratios]) * 1.1, upright=upright)

    def at(self, value: float) -> float:
        """Return a value's position on the axis, in percent. A value out of range is placed at the nearer end."""
        value = min(max(value, self.low), self.high)
        if self.logarithmic:
            share = math.log(value / self.low) / math.log(self.high / self.low)
        else:
            share = (value - self.low) / (self.high - self.low)
        return round(100 * (1 - share if self.upright else share), 2)

    def ticks(self) -> list[Tick]:
        """Return ticks at round values: 1, 2 or 5 times a power of ten, or multiples of such a step."""
        if self.logarithmic:
            powers = range(round(math.log10(self.low)), round(math.log10(self.high)) + 1)
            values = [10.0**power for power in powers[:: math.ceil(len(powers) / MAX_TICKS)]]
            if len(powers) <= 3:
                values = [decade * times for decade in values[:-1] for times in (1, 2, 5)] + values[-1:]
        else:
            smallest_step = (self.high - self.low) / MAX_TICKS
            decade = 10.0 ** math.floor(math.log10(smallest_step))
            step = next(decade * times for times in (1, 2, 5, 10) if decade * times >= smallest_step)
            values = [index * step for index in range(math.ceil(self.low / step), math.floor(self.high / step) + 1)]
        return [Tick(self.at(value), display.plain(value)) for value in values]
