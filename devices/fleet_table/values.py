"""Parse the cells of a fleet table. Each parser takes its column's unit and decimal mark, and raises `ValueError`."""

import math
import re
from decimal import Decimal
from typing import NamedTuple

from devices.documents import vocabulary as v
from devices.documents.values import quoted
from devices.uploads.cells import numbers
from devices.uploads.cells.grid import Cell, cell_text

_BAND = re.compile(r"(\d[^~]*?) ?(?:(?<!e)-|~|to) ?(\d.*)")
_CM_PER = {"cm": 1.0, "mm": 0.1, "m": 100.0}
_DENSITY_UNITS = {"wm": (0.1, " W/m²"), "uwcm": (1e-3, " µW/cm²"), "mwm": (1e-4, " mW/m²")}
_PRINTED = re.compile(r"(<)? ?(\d*[.,]?\d+(?:e[-+]?\d{1,2})?) ?(mw/cm[2*]|w/m[2*])?", re.A)
# A number of transmit chains: `2`, `2x2`, `2T2R`, `2TX`, `4x4 MIMO` or `SISO`.
CHAIN_COUNT = re.compile(
    r"(?:mimo ?)?([1-9]\d?)(?:[.,]0+| ?pcs| ?[x×*] ?\d\d?(?::\d)?| ?tx?(?:[ /]?\d ?rx?)?)?(?: ?\(?[ms]i[ms]o\)?)?|siso"
)


class Printed(NamedTuple):
    """A power density printed in an old report, and the range of densities that round to it."""

    text: str
    mw_cm2: float
    low_mw_cm2: float
    high_mw_cm2: float


def within(value: float, span: v.Range) -> float:
    """Return the value, or raise `ValueError` if it is outside the range."""
    if value not in span:
        raise ValueError(f"Must be {span}, and this is {value:.10g}. Check it and its unit.")
    return value


def band_mhz(cell: Cell, unit: str, decimal: str) -> tuple[float, float]:
    """Return the low and high ends of a band. For a single frequency they are equal."""
    match = _BAND.fullmatch(numbers.normalised(cell)[:100])
    ends = [numbers.quantity(end, decimal) for end in (match.groups() if match else [cell])]
    unit = ends[-1][1] or unit
    if not unit and ends[0][0] < 100:
        raise ValueError(f"{quoted(cell_text(cell))} could be MHz or GHz. Put the unit in the cell or the heading.")
    ends_mhz = [within(numbers.to_mhz(value, end_unit or unit or "mhz"), v.FREQUENCY_MHZ) for value, end_unit in ends]
    return band_between(ends_mhz, cell)


def band_between(ends_mhz: list[float], cell: Cell) -> tuple[float, float]:
    """Return the lowest and highest of some frequencies. `cell` is the text to quote if they are too far apart."""
    low, high = min(ends_mhz), max(ends_mhz)
    # So wide a range is several bands, each with its own power and gain.
    if high > 2 * low:
        raise ValueError(f"{quoted(cell)} spans more than an octave. Give each of its bands a row.")
    return low, high


def power_dbm(cell: Cell, unit: str, decimal: str) -> float:
    return within(numbers.power_dbm(cell, unit or "dbm", decimal), v.POWER_DBM)


def tune_up(cell: Cell, unit: str, decimal: str) -> tuple[float, float | None]:
    """Return the nominal power in dBm, and the upward tolerance in dB if the cell states one."""
    nominal_dbm, tolerance = numbers.tune_up(cell, unit or "dbm", decimal)
    return within(nominal_dbm, v.POWER_DBM), tolerance and within(tolerance, v.TOLERANCE_DB)


def tolerance_db(cell: Cell, unit: str, decimal: str) -> float:
    """Return the upward tolerance in dB, from dB or a percentage of the power."""
    text = cell_text(cell)
    if text.endswith("%") or (unit == "%" and "db" not in text.lower()):
        percent = abs(numbers.quantity(text.lstrip("±+/-"), decimal)[0])
        return within(10 * math.log10(1 + percent / 100), v.TOLERANCE_DB)
    return within(numbers.tolerance_db(cell), v.TOLERANCE_DB)


def count_db(cell: Cell, unit: str, decimal: str) -> float:
    """Return 10 log N for a number of chains."""
    if not (match := CHAIN_COUNT.fullmatch(numbers.normalised(cell_text(cell)))):
        raise ValueError(f"{quoted(cell)} is not a number of antennas, such as 2 or 2x2. Correct it.")
    return 10 * math.log10(int(match[1] or 1))


def factor_db(cell: Cell, unit: str, decimal: str) -> float:
    """Return a linear factor in dB. One below 1 is not allowed to lower the power."""
    return within(10 * math.log10(max(numbers.quantity(cell, decimal)[0], 1)), v.POWER_DBM)


def level_db(cell: Cell, unit: str, decimal: str) -> float:
    """Return the size of a correction or an array gain. Reports print a loss with either sign."""
    return abs(numbers.decibels(cell, "db", "dbi", "dbm"))


def radiated_dbm(cell: Cell, unit: str, decimal: str) -> float:
    """Return an EIRP or ERP, with any tolerance that the cell states."""
    nominal_dbm, tolerance = numbers.tune_up(cell, unit or "dbm", decimal)
    return nominal_dbm + (tolerance or 0)


def gain_dbi(cell: Cell, unit: str, decimal: str) -> float:
    """Return a gain in dBi, from dBi, dBd or a numeric ratio."""
    unit = numbers.meanings(cell)[1] or unit
    if unit in ("ratio", "numeric", "linear"):
        if (ratio := numbers.quantity(cell, decimal)[0]) <= 0:
            raise ValueError("A numeric gain must be above 0. If this is in dBi, say so in the heading.")
        return within(10 * math.log10(ratio), v.GAIN_DBI)
    gain_db = numbers.decibels(cell, "dbi", "db", "dbd")
    return within(round(gain_db + numbers.DIPOLE_GAIN_DB, 10) if unit == "dbd" else gain_db, v.GAIN_DBI)


def distance_cm(cell: Cell, unit: str, decimal: str) -> float:
    value, cell_unit = numbers.quantity(cell, decimal)
    if (unit := cell_unit or unit or "cm") not in _CM_PER:
        raise ValueError(f"{quoted(cell)} is not in mm, cm or m. Correct its unit.")
    return within(round(value * _CM_PER[unit], 10), v.DISTANCE_CM)


def duty_cycle(cell: Cell, unit: str, decimal: str) -> float:
    """Return a duty cycle as a fraction. A number above 1 is a percentage."""
    value, cell_unit = numbers.quantity(cell, decimal)
    if cell_unit not in ("", "%"):
        raise ValueError(f"{quoted(cell)} is not a share such as 0.5 or 50%. Correct it.")
    # A spreadsheet holds a cell that shows 50% as 0.5.
    if unit == "%" and not cell_unit and value <= 1:
        raise ValueError(
            f"{value:g} could be {value:g}% or {100 * value:g}%. Take % out of the heading, and write 50% or 0.5."
        )
    return within(value / 100 if cell_unit or value > 1 else value, v.DUTY_CYCLE)


def printed(cell: Cell, unit: str, decimal: str) -> Printed:
    """Parse a printed power density, such as `0.158` or `<0.01`, with the range that its rounding allows.

    A numeric cell has lost its trailing zeros, so only a text cell can tell 0.150 from 0.15.
    """
    match = _PRINTED.fullmatch(numbers.normalised(cell)) if len(cell_text(cell)) < 60 else None
    if match is None:
        raise ValueError(f"{quoted(cell_text(cell))} is not a power density such as 0.158. Correct it.")
    figure = Decimal(match[2].replace(",", "."))
    scale, unit_name = _DENSITY_UNITS.get(re.sub("[/*2]", "", match[3] or unit), (1.0, ""))
    value, half = float(figure) * scale, 0.5 * 10.0 ** int(figure.as_tuple().exponent) * scale
    # Where the cell is a formula's full result, the last digits are noise.
    slack = half + value * 1e-9
    text = cell_text(cell) + ("" if match[3] else unit_name)
    return Printed(text, value, *((0.0, value) if match[1] else (value - slack, value + slack)))
