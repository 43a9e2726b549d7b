"""The columns of a fleet table, and the headings that identify them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from devices.uploads.cells.grid import Cell, cell_text
from devices.uploads.cells.numbers import MHZ_PER, POWER_UNITS, normalised


@dataclass(frozen=True)
class Kind:
    """One kind of column.

    `pattern` matches a heading with its spaces, punctuation and unit removed. The first of `units` is the default.
    """

    title: str
    help: str
    pattern: str
    units: Sequence[str] = field(default=())
    quantity: str = ""  # The title without its unit, where the title has one.
    optional: bool = False


_POWER = ("dbm", *sorted(POWER_UNITS - {"dbm"}))
_QUALIFIED = "(max|maximum|conducted|output|average|avg|measured|tx|transmit|rf|total)*"

KINDS = {
    "fcc_id": Kind("FCC ID", "Rows with one FCC ID are one device. Leave it blank if there is none yet.", "fcc(id)?"),
    "name": Kind(
        "Name", "The device's name. With no FCC ID, it tells devices apart.", "(device|product|eut)(name)?|name"
    ),
    "radio": Kind("Radio", "Such as WLAN or BLE.", "(radio|transmitter)(name)?"),
    "mode": Kind("Mode", "Such as 802.11n HT20.", "(test|tx|operating)?mode|modulation"),
    "frequency_mhz": Kind(
        "Frequency (MHz)",
        "One frequency, or a band such as 2412-2462.",
        "(test|tx|operating|cent(er|re))?freq(uency)?(range|band)?",
        ("mhz", *sorted(MHZ_PER.keys() - {"mhz"})),
        quantity="Frequency",
    ),
    "power_dbm": Kind(
        "Power (dBm)",
        "Conducted, all chains together.",
        f"{_QUALIFIED}power{_QUALIFIED}(toantenna)?",
        _POWER,
        quantity="Power",
    ),
    "gain_dbi": Kind(
        "Gain (dBi)",
        "With any array gain, less any cable loss.",
        "(max|maximum|peak|antenna|ant|directional)*gain",
        ("dbi", "db", "dbd", "numeric", "linear"),
        quantity="Gain",
    ),
    "distance_cm": Kind(
        "Distance (cm)",
        "One for the whole device.",
        "(min|minimum|evaluation|test)?(separation(distance)?|distance)",
        ("cm", "mm", "m"),
        quantity="Distance",
    ),
    "printed_mw_cm2": Kind(
        "Printed density (mW/cm²)",
        "Optional: the old report's power density, with the digits that it printed.",
        "(printed|reported|report|old|filed)*(power)?density|printed|mpe",
        ("mwcm2", "wm2"),
        quantity="Printed density",
        optional=True,
    ),
    "tune_up_dbm": Kind(
        "Tune-up (dBm)",
        "Optional, beside or in place of the power: 23, or 23±1.",
        f"{_QUALIFIED}tuneup{_QUALIFIED}(power)?",
        _POWER,
        quantity="Tune-up",
        optional=True,
    ),
    "tolerance_db": Kind(
        "Tolerance (dB)",
        "Optional: added to the tune-up.",
        "(tuneup)?tolerance",
        ("db",),
        quantity="Tolerance",
        optional=True,
    ),
    "duty_cycle": Kind(
        "Duty cycle", "Optional: 0.5 or 50%. 1 if blank.", "duty(cycle|factor)?", ("", "%"), optional=True
    ),
    "simultaneous": Kind(
        "Simultaneous",
        "Optional: the groups that this radio transmits in, with ; between, or none. If blank, all radios are summed.",
        "simultaneous(groups?)?",
        optional=True,
    ),
    "category": Kind(
        "Category", "Optional: portable under 20 cm and mobile otherwise, if blank.", "category", optional=True
    ),
    "exposure": Kind("Exposure", "Optional: general, if blank, or occupational.", "exposure", optional=True),
    "rules": Kind(
        "Rules", "Optional: rule sets, with commas between. fcc-2021 if blank.", "rules?(sets?)?", optional=True
    ),
    "applicant": Kind("Applicant", "Optional.", "applicant|grantee", optional=True),
    "model": Kind("Model", "Optional.", "model(no|number|name)?", optional=True),
    "ic_id": Kind("ISED number", "Optional.", "(ic|ised)(id|no|number)?", optional=True),
}

# What the `columns` option can say that a column is.
COLUMN_FIELDS = (*KINDS, "ignore")

_UNITS = frozenset(unit for kind in KINDS.values() for unit in kind.units)


@dataclass(frozen=True)
class Heading:
    """A parsed header cell. `field` is None for an unknown column, and `unit` is empty if the cell names none."""

    text: str
    field: str | None
    unit: str = ""


def read_heading(cell: Cell) -> Heading:
    """Identify a column and its unit from its header cell."""
    words = _joined(cell)
    for name, kind in KINDS.items():
        for unit in ("", *kind.units):
            bare = words.removesuffix(unit)
            if words.endswith(unit) and re.fullmatch(f"(?:{kind.pattern})(in)?", bare):
                return Heading(cell_text(cell), name, unit)
    if re.fullmatch("(numeric|linear)(antenna)?gain", words):
        return Heading(cell_text(cell), "gain_dbi", "numeric")
    return Heading(cell_text(cell), None)


def heading_as(text: str, name: str) -> Heading:
    """Return a heading for the field `name`, as the `columns` option assigns it, with any unit found in its text."""
    if name not in KINDS:
        return Heading(text, None)
    words = [_joined(word) for word in re.split(r"[\s()\[\],_]+", text)]
    return Heading(text, name, next((word for word in reversed(words) if word and word in KINDS[name].units), ""))


def with_unit(heading: Heading, below: str) -> Heading:
    """Combine a heading with the cell below it, unless that is blank or only repeats its unit."""
    return heading if _joined(below) in ("", heading.unit) else read_heading(f"{heading.text} {below}".strip())


def is_unit(cell: Cell) -> bool:
    """Whether a cell is blank or a unit alone, as in the second row of a header."""
    return _joined(cell) in _UNITS


def _joined(cell: Cell) -> str:
    return re.sub(r"[^\w%]|_", "", normalised(cell_text(cell)[:100].replace("²", "2")))
