"""The columns of a fleet table, and the headings that they go by."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from devices.uploads.cells.grid import Cell, cell_text
from devices.uploads.cells.numbers import MHZ_PER, POWER_UNITS, normalised


@dataclass(frozen=True)
class Kind:
    """One kind of column. `pattern` matches a heading's words, joined and without its unit, whose default is first."""

    title: str
    help: str
    pattern: str
    units: Sequence[str] = field(default=())
    quantity: str = ""  # The title without its unit, where the title has one.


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
    ),
    "tune_up_dbm": Kind(
        "Tune-up (dBm)",
        "Optional, beside or in place of the power: 23, or 23±1.",
        f"{_QUALIFIED}tuneup{_QUALIFIED}(power)?",
        _POWER,
        quantity="Tune-up",
    ),
    "tolerance_db": Kind(
        "Tolerance (dB)", "Optional: added to the tune-up.", "(tuneup)?tolerance", ("db",), quantity="Tolerance"
    ),
    "duty_cycle": Kind("Duty cycle", "Optional: 0.5 or 50%. 1 if blank.", "duty(cycle|factor)?", ("", "%")),
    "simultaneous": Kind(
        "Simultaneous",
        "Optional: the groups that this radio transmits in, with ; between, or none. If blank, all radios are summed.",
        "simultaneous(groups?)?",
    ),
    "category": Kind("Category", "Optional: portable under 20 cm and mobile otherwise, if blank.", "category"),
    "exposure": Kind("Exposure", "Optional: general, if blank, or occupational.", "exposure"),
    "rules": Kind("Rules", "Optional: rule sets, with commas between. fcc-2021 if blank.", "rules?(sets?)?"),
    "applicant": Kind("Applicant", "Optional.", "applicant|grantee"),
    "model": Kind("Model", "Optional.", "model(no|number|name)?"),
    "ic_id": Kind("ISED number", "Optional.", "(ic|ised)(id|no|number)?"),
}

# What the `columns` option can say that a column is.
COLUMN_FIELDS = (*KINDS, "ignore")

_UNITS = frozenset(unit for kind in KINDS.values() for unit in kind.units)


@dataclass(frozen=True)
class Heading:
    """What a header's cell stands for. `unit` is "" where it names none."""

    text: str
    field: str | None
    unit: str = ""


def read_heading(cell: Cell) -> Heading:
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
    """A heading that the `columns` option names. Its unit is the one that stands in it as a word."""
    if name not in KINDS:
        return Heading(text, None)
    words = [_joined(word) for word in re.split(r"[\s()\[\],_]+", text)]
    return Heading(text, name, next((word for word in reversed(words) if word and word in KINDS[name].units), ""))


def with_unit(heading: Heading, below: str) -> Heading:
    """A heading joined with the cell below it, which may only repeat its unit."""
    return heading if _joined(below) in ("", heading.unit) else read_heading(f"{heading.text} {below}".strip())


def is_unit(cell: Cell) -> bool:
    """Whether a cell is blank or a unit alone, as in the second row of a header."""
    return _joined(cell) in _UNITS


def _joined(cell: Cell) -> str:
    return re.sub(r"[^\w%]|_", "", normalised(cell_text(cell)[:100].replace("²", "2")))
