"""Parse numbers and their units, as people and instruments write them. Errors are `ValueError`s with a remedy."""

import math
import re
import unicodedata
from collections.abc import Iterable

from devices.documents.values import quoted
from devices.uploads.cells.grid import Cell, cell_text

# Units are keyed in lower case, with u for µ.
MHZ_PER = {"hz": 1e-6, "khz": 1e-3, "mhz": 1.0, "ghz": 1e3}
MW_PER = {"uw": 1e-3, "mw": 1.0, "w": 1e3, "kw": 1e6}
DBM_OFFSET = {"dbm": 0.0, "dbw": 30.0}
POWER_UNITS = frozenset({*MW_PER, *DBM_OFFSET})
UNIT_NAMES = {
    name.lower().replace("µ", "u"): name
    for name in ("Hz", "kHz", "MHz", "GHz", "µW", "mW", "W", "kW", "dBm", "dBW", "dB", "dBµV/m", "m", "cm")
}
# A half-wave dipole's gain over an isotropic antenna, which ERP is referred to.
DIPOLE_GAIN_DB = 2.15

_SIGNS = str.maketrans(dict.fromkeys("−‐‑‒–—", "-") | {"μ": "u", "’": "'"})
_NUMBER = r"[-+]? ?(?:\d{1,3}(?:[ ']\d{3})+(?!\d)[\d.,]*|\d[\d.,]*|[.,]\d+)(?:e[-+]?\d+)?"
_QUANTITY = re.compile(rf"'?({_NUMBER}) ?[(\[]?([a-z%][a-z/0-9]*)?[)\]]? ?\**", re.A)
_SIMPLE = re.compile(r"-?\d{1,9}(?:\.\d+)?", re.A)
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?P<group>[.,])\d{3}(?:(?P=group)\d{3})*(?:(?!(?P=group))[.,]\d+)?")
_FRACTION = re.compile(r"(?<![\d.,])(?:\d+([.,])(?:\d{1,2}|\d{4,})|(?:0|\d{4,}|[\d]+[.,]\d{3})([.,])\d+)(?![\d.,])")
_SIZE = r"\d[\d.,]*|[.,]\d+"
_TOLERANCE = re.compile(rf"(?:±|\+/?-|-/\+)({_SIZE})|\+({_SIZE})(?:[/,~]?-(?:{_SIZE}))?|-(?:{_SIZE})[/,~]?\+({_SIZE})")
_TUNE_UP = re.compile(
    rf"([-+]?(?:{_SIZE}))(dbm|mw|w)?(?:(?:~|to|\.\.\.)([-+]?(?:{_SIZE}))|\(?([-+±].*?)\)?)?(dbm?|mw|w)?"
)
# What instruments put where they measured nothing. 9.91E37 is SCPI's "not a number".
_FILLERS = frozenset({999.0, 999.9, 999.99, 9999.0, 99999.0, 99.0, 99.9, 99.99, 99.999})


class NoValueError(ValueError):
    """A cell with no usable value. Its message offers to leave the cell blank, and `message_if_required` does not."""

    def __init__(self, cause: str, remedy: str = "Correct it") -> None:
        super().__init__(f"{cause} {remedy}, or leave the cell blank.")
        self.message_if_required = f"{cause} {remedy}."


def normalised(cell: Cell) -> str:
    """Return a cell's text in lower case, with plain digits, signs and single spaces."""
    text = cell_text(cell)
    if not text.isascii():
        # NFKC would make a footnote's raised digit part of the number before it.
        text = unicodedata.normalize("NFKC", re.sub("[¹²³⁰-⁹]", "*", text)).translate(_SIGNS)
    return " ".join(text.lower().split())


def is_number(cell: Cell) -> bool:
    """Whether a cell is a number, with or without a unit."""
    return not isinstance(cell, str) or (len(cell) < 60 and _QUANTITY.fullmatch(normalised(cell)) is not None)


def decimal_mark(cells: Iterable[Cell], separator: str = "") -> str:
    """Detect the cells' decimal mark: `point`, `comma`, or an empty text if 1,234 could be read either way."""
    texts = "\n".join(cell for cell in cells if isinstance(cell, str) and len(cell) < 60)
    if "," not in texts and separator != ";":
        return "point"
    marks = {match[1] or match[2] for match in _FRACTION.finditer(texts)}
    if len(marks) != 1:
        return ""
    return "point" if "." in marks else "comma"


def meanings(cell: Cell, decimal: str = "") -> tuple[list[float], str]:
    """Return the numbers that a cell could mean, and its unit if it has one.

    There are two only for a cell such as 1,234 when `decimal` is not known: 1.234 first, then 1234.
    """
    if not isinstance(cell, str):
        return [_finite(cell, cell)], ""
    match = _QUANTITY.fullmatch(normalised(cell)) if len(cell) < 60 else None
    if match is None:
        raise _not_a_number(cell)
    digits, unit = match[1].replace(" ", "").replace("'", ""), match[2] or ""
    unit = {"watt": "w", "watts": "w"}.get(unit, unit)
    if _AMBIGUOUS.fullmatch(digits):
        as_fraction, as_thousands = float(digits.replace(",", ".")), float(digits.replace(",", "").replace(".", ""))
        if not decimal:
            return [as_fraction, as_thousands], unit
        is_fraction = ("," in digits) == (decimal == "comma")
        return [as_fraction if is_fraction else as_thousands], unit
    if grouped := _GROUPED.fullmatch(digits):
        digits = digits.replace(grouped["group"], "")
    try:
        value = float(digits.replace(",", "."))
    except ValueError:
        raise _not_a_number(cell) from None
    return [_finite(value, cell)], unit


def quantity(cell: Cell, decimal: str = "") -> tuple[float, str]:
    """Return a cell's number, and its unit if it has one. Raises `ValueError` if the number is ambiguous."""
    values, unit = meanings(cell, decimal)
    if len(values) > 1:
        raise two_meanings(cell, values)
    return values[0], unit


def decibels(cell: Cell, *units: str) -> float:
    """Parse a level in decibels, with no unit or one of `units`. An instrument's filler, such as -999, is refused.

    Decibels never reach the thousands, so 18,750 can only mean 18.75.
    """
    if isinstance(cell, str) and _SIMPLE.fullmatch(cell):
        value, unit = float(cell), ""
    else:
        [value, *_], unit = meanings(cell)
    if unit and unit not in units:
        raise ValueError(f"{quoted(cell)} is not in {UNIT_NAMES.get(units[0], units[0])}. Correct its unit.")
    if abs(value) >= 1e30 or (abs(value) in _FILLERS and (value < 0 or "dbuv/m" not in units)):
        raise NoValueError(
            f"{quoted(cell_text(cell))} is an instrument's filler for no result, not a reading.", "Measure it again"
        )
    return value


def power_dbm(cell: Cell, unit: str = "dbm", decimal: str = "") -> float:
    """Parse a power and convert it to dBm. A unit in the cell overrides `unit`, which is its column's."""
    if not (isinstance(cell, float) or _SIMPLE.fullmatch(cell)):
        unit = meanings(cell)[1] or unit
    if unit in DBM_OFFSET:
        value = decibels(cell, unit)
        return value if unit == "dbm" else round(value + DBM_OFFSET[unit], 10)
    if unit not in MW_PER:
        raise ValueError(f"{quoted(cell)} is not a power in dBm, mW or W. Correct its unit.")
    value = quantity(cell, decimal)[0]
    if not 1e-30 < value < 1e30:
        raise NoValueError(
            f"{quoted(cell_text(cell))} is not a power in {UNIT_NAMES[unit]}: it is a filler, zero or negative."
        )
    return 10 * math.log10(value * MW_PER[unit])


def to_mhz(value: float, unit: str) -> float:
    """Convert a frequency to MHz, rounded to a millihertz so that 2.412 GHz and 2412 MHz are one channel."""
    if unit not in MHZ_PER:
        raise ValueError(f"{quoted(unit)} is not a unit of frequency. Use Hz, kHz, MHz or GHz.")
    return value if unit == "mhz" else round(value * MHZ_PER[unit], 9)


def tolerance_db(cell: Cell) -> float:
    """Return the upward tolerance in a cell such as `1`, `±1.0 dB` or `+1/-2`."""
    match = _TOLERANCE.fullmatch(normalised(cell).replace(" ", "").replace("dbm", "").replace("db", ""))
    return decibels(match[1] or match[2] or match[3] if match else cell, "db", "dbm")


def tune_up(cell: Cell, unit: str = "dbm", decimal: str = "") -> tuple[float, float | None]:
    """Return the nominal power in dBm and any upward tolerance, from `23`, `23±1`, `23 +1/-2` or `22~24`."""
    if is_number(cell):
        return power_dbm(cell, unit, decimal), None
    match = _TUNE_UP.fullmatch(normalised(cell).replace(" ", "")) if len(cell_text(cell)) < 60 else None
    if match:
        nominal, own_unit, top, tolerance, last_unit = match.groups()
        unit = own_unit or (last_unit if last_unit in POWER_UNITS else unit)
        if top:
            low, high = sorted(power_dbm(end, unit, decimal) for end in (nominal, top))
            return round((low + high) / 2, 10), round((high - low) / 2, 10)
        if tolerance and "+" in tolerance.replace("±", "+") and (unit in DBM_OFFSET or last_unit == "db"):
            return power_dbm(nominal, unit, decimal), tolerance_db(tolerance)
    raise ValueError(f"{quoted(cell)} is not a tune-up in dBm, such as 23, 23.0±1.0 or 23 +1/-2. Correct it.")


def two_meanings(cell: Cell, values: list[float]) -> ValueError:
    """Return the error for a number whose decimal mark is ambiguous."""
    return ValueError(
        f"{quoted(cell)} could be {values[0]:.10g} or {values[1]:.10g}. Set the decimal option to point or comma."
    )


def _finite(value: float, cell: Cell) -> float:
    if not math.isfinite(value):
        raise _not_a_number(cell)
    return value


def _not_a_number(cell: Cell) -> ValueError:
    if re.match(r"#[A-Z]{3}|Err:\d", str(cell)):
        return ValueError(
            f"{quoted(cell)} is a formula that failed or has no saved result. Recalculate it and save "
            "(in LibreOffice, with Recalculate Hard)."
        )
    return NoValueError(f"{quoted(cell)} is not a number.")
