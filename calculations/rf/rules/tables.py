"""Limit tables. A cell is the regulation's own text, such as `180/f²`: the same text is printed and computed."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from calculations.rf.units import DENSITY_PER_MW_CM2, FREE_SPACE_OHMS, DensityUnit
from devices.documents.vocabulary import Quantity

_CELL = re.compile(r"(?P<factor>[\d.e-]+)(?:(?P<operator>[·/])(?P<term>√f|f|f²|f\^[\d.]+))?|f/(?P<divisor>\d+)")
_EXPONENTS = {"√f": 0.5, "f": 1.0, "f²": 2.0}


@cache
def formula(cell: str) -> Callable[[float], float]:
    """Turn a cell such as `180/f²`, copied from the rule set's `citation`, into a function of f in MHz."""
    parts = _CELL.fullmatch(cell)
    if parts is None:
        raise ValueError(f"{cell!r} is not a limit such as 0.2, 824/f, 180/f², f/1500, 1.585·√f or 0.02619·f^0.6834.")
    if parts["divisor"]:
        divisor = float(parts["divisor"])
        return lambda f: f / divisor
    factor, term = float(parts["factor"]), parts["term"]
    if not term:
        return lambda f: factor
    exponent = _EXPONENTS.get(term) or float(term.removeprefix("f^"))
    if parts["operator"] == "/":
        return lambda f: factor / f**exponent
    return lambda f: factor * f**exponent


def cell_formula(cell: str) -> str:
    """Return a cell, such as `8.944/√f`, as a workbook formula over `[frequency]`."""
    in_excel = cell.replace("·", "*").replace("√f", "SQRT(f)").replace("²", "^2").replace("e-", "E-")
    return in_excel.replace("f", "[frequency]")


def span(from_mhz: float, to_mhz: float) -> str:
    """A range of frequencies as a table prints it."""
    return "–".join(f"{edge:,g}" if edge >= 10_000 else f"{edge:g}" for edge in (from_mhz, to_mhz))


@dataclass(frozen=True, slots=True)
class Band:
    """One row of a limit table: E in V/m, H in A/m, S in the table's unit. S holds only above `s_above_mhz`."""

    from_mhz: float
    to_mhz: float
    e: str = ""
    h: str = ""
    s: str = ""
    s_above_mhz: float = 0

    def gives_density(self, frequency_mhz: float) -> bool:
        return bool(self.s) and frequency_mhz > self.s_above_mhz

    def limit_mw_cm2(self, frequency_mhz: float, unit: DensityUnit) -> float:
        """Return S if the row gives it, or else the lower of E²/377 and 377·H² (OET Bulletin 65)."""
        if self.gives_density(frequency_mhz):
            return formula(self.s)(frequency_mhz) / DENSITY_PER_MW_CM2[unit]
        e_v_m, h_a_m = formula(self.e)(frequency_mhz), formula(self.h)(frequency_mhz)
        return min(e_v_m**2 / FREE_SPACE_OHMS, FREE_SPACE_OHMS * h_a_m**2) / DENSITY_PER_MW_CM2["W/m²"]

    def limit_formula(self, frequency_mhz: float, unit: DensityUnit) -> str:
        """Return the same limit as a workbook formula, in the table's own unit."""
        if self.gives_density(frequency_mhz):
            return cell_formula(self.s)
        e, h = cell_formula(self.e), cell_formula(self.h)
        in_w_m2 = f"MIN(({e})^2/{FREE_SPACE_OHMS},{FREE_SPACE_OHMS}*({h})^2)"
        return in_w_m2 if unit == "W/m²" else f"{in_w_m2}/10"

    def field_limit(self, quantity: Quantity, frequency_mhz: float, unit: DensityUnit) -> float:
        """Return E in V/m or H in A/m: the row's own, or else √(377·S) and √(S/377) (OET Bulletin 65)."""
        if cell := self.e if quantity == "e_field" else self.h:
            return formula(cell)(frequency_mhz)
        density_w_m2 = self.limit_mw_cm2(frequency_mhz, unit) * DENSITY_PER_MW_CM2["W/m²"]
        return math.sqrt(density_w_m2 * FREE_SPACE_OHMS if quantity == "e_field" else density_w_m2 / FREE_SPACE_OHMS)

    @property
    def cells(self) -> tuple[str, str, str, str]:
        s = f"{self.s}, above {self.s_above_mhz:g} MHz only" if self.s_above_mhz else self.s
        return span(self.from_mhz, self.to_mhz), self.e, self.h, s


@dataclass(frozen=True, slots=True)
class LimitTable:
    """The limits for one class of exposure."""

    title: str
    averaging: str
    unit: DensityUnit
    bands: tuple[Band, ...]

    def band_at(self, frequency_mhz: float) -> Band | None:
        """Return the row that holds a frequency, or None. On a shared edge it is the stricter (Farfield's own)."""
        for band in self.bands:
            if band.from_mhz < frequency_mhz < band.to_mhz:
                return band
        meeting = [band for band in self.bands if frequency_mhz in (band.from_mhz, band.to_mhz)]
        return min(meeting, key=lambda band: band.limit_mw_cm2(frequency_mhz, self.unit), default=None)

    def limit_mw_cm2(self, frequency_mhz: float) -> float | None:
        band = self.band_at(frequency_mhz)
        return None if band is None else band.limit_mw_cm2(frequency_mhz, self.unit)

    @property
    def columns(self) -> tuple[str, str, str, str]:
        return "Frequency (MHz)", "E (V/m)", "H (A/m)", f"S ({self.unit})"


@dataclass(frozen=True, slots=True)
class ThresholdTable:
    """An exemption's thresholds by band, as (from MHz, to MHz, cell)."""

    heading: str
    bands: tuple[tuple[float, float, str], ...]

    @property
    def columns(self) -> tuple[str, str]:
        return "Frequency (MHz)", self.heading

    @property
    def rows(self) -> tuple[tuple[str, str], ...]:
        return tuple((span(low, high), cell) for low, high, cell in self.bands)

    def at(self, frequency_mhz: float) -> tuple[float, str] | None:
        """Return the threshold and its cell, or None. On a shared edge it is the lower (Farfield's own)."""
        for low, high, cell in self.bands:
            if low < frequency_mhz < high:
                return formula(cell)(frequency_mhz), cell
        meeting = [cell for low, high, cell in self.bands if frequency_mhz in (low, high)]
        return min([(formula(cell)(frequency_mhz), cell) for cell in meeting], default=None)
