"""The columns of a fleet table, and what a heading says that its column holds."""

import re
from dataclasses import dataclass
from functools import lru_cache

from devices.uploads.cells.grid import Cell, cell_text
from devices.uploads.cells.numbers import MHZ_PER, POWER_UNITS, normalised
from devices.uploads.tables import words as w
from devices.uploads.tables.vocabulary import Meaning, meaning_of


@dataclass(frozen=True)
class Kind:
    """One kind of column. The first of `units` is the default.

    Only a device's own particulars have a `pattern`, which matches a heading without its spaces and punctuation.
    The rest are recognised by the vocabulary that uploads use.
    """

    title: str
    help: str = ""  # Empty for a column that the template leaves out.
    pattern: str = ""
    units: tuple[str, ...] = ()
    quantity: str = ""  # The title without its unit, where the title has one.
    optional: bool = False


_POWER = ("dbm", *sorted(POWER_UNITS - {"dbm"}))
_FREQUENCY = ("mhz", *sorted(MHZ_PER.keys() - {"mhz"}))
_GAIN = ("dbi", "db", "dbd", "ratio")

KINDS = {
    "fcc_id": Kind(
        "FCC ID",
        "Rows with one FCC ID are one device. Leave it blank if there is none yet.",
        pattern="fcc(id|identifier)?(no|number)?",
    ),
    "name": Kind(
        "Name",
        "The device's name. With no FCC ID, it tells devices apart.",
        pattern="(device|product|eut|dut|equipment)(name|undertest)?|name",
    ),
    "radio": Kind("Radio", "Such as WLAN or BLE."),
    "mode": Kind("Mode", "Such as 802.11n HT20."),
    "frequency_mhz": Kind(
        "Frequency (MHz)",
        "One frequency, or a band such as 2412-2462.",
        units=_FREQUENCY,
        quantity="Frequency",
    ),
    "power_dbm": Kind("Power (dBm)", "Conducted, all chains together.", units=_POWER, quantity="Power"),
    "gain_dbi": Kind("Gain (dBi)", "With any array gain, less any cable loss.", units=_GAIN, quantity="Gain"),
    "distance_cm": Kind("Distance (cm)", "One for the whole device.", units=("cm", "mm", "m"), quantity="Distance"),
    "printed_mw_cm2": Kind(
        "Printed density (mW/cm²)",
        "Optional: the old report's power density, with the digits that it printed.",
        units=("mw/cm2", "w/m2", "uw/cm2", "mw/m2"),
        pattern="printed",
        quantity="Printed density",
        optional=True,
    ),
    "tune_up_dbm": Kind(
        "Tune-up (dBm)",
        "Optional, beside or in place of the power: 23, or 23±1.",
        units=_POWER,
        quantity="Tune-up",
        optional=True,
    ),
    "tolerance_db": Kind(
        "Tolerance (dB)", "Optional: added to the tune-up.", units=("db",), quantity="Tolerance", optional=True
    ),
    "duty_cycle": Kind("Duty cycle", "Optional: 0.5 or 50%. 1 if blank.", units=("", "%"), optional=True),
    "simultaneous": Kind(
        "Simultaneous",
        "Optional: the groups that this radio transmits in, with ; between, or none. If blank, all radios are summed.",
        pattern="simultaneous(tx|transmission)?(groups?)?",
        optional=True,
    ),
    "category": Kind(
        "Category", "Optional: portable under 20 cm and mobile otherwise, if blank.", pattern="category", optional=True
    ),
    "exposure": Kind("Exposure", "Optional: general, if blank, or occupational.", pattern="exposure", optional=True),
    "rules": Kind(
        "Rules",
        "Optional: rule sets, with commas between. fcc-2021 if blank.",
        pattern="rules?(sets?)?",
        optional=True,
    ),
    "applicant": Kind("Applicant", "Optional.", pattern="applicant|grantee", optional=True),
    "model": Kind("Model", "Optional.", pattern="model(no|number|name)?", optional=True),
    "ic_id": Kind("ISED number", "Optional.", pattern="(ic|ised)(id|no|number)?", optional=True),
    "technology": Kind("Technology"),
    "band": Kind("Band"),
    "antenna": Kind("Antenna or chain"),
    "max_tune_up_dbm": Kind("Maximum tune-up (dBm)", units=_POWER, quantity="Maximum tune-up"),
    "correction_db": Kind("Correction to add (dB)", units=("db",), quantity="Correction to add"),
    "time_average_db": Kind("Time averaging (dB)", units=("db",), quantity="Time averaging"),
    "total_gain_dbi": Kind("Directional gain (dBi)", units=_GAIN, quantity="Directional gain"),
    "array_gain_db": Kind("Array gain (dB)", units=("db",), quantity="Array gain"),
    "to_mhz": Kind("Top of the band (MHz)", units=_FREQUENCY, quantity="Top of the band"),
    "chain_count": Kind("Number of chains, each with this power and gain"),
    "antenna_count": Kind("Number of antennas that share this power"),
    "scaling_factor": Kind("Factor that multiplies the power"),
    "eirp_dbm": Kind("Printed EIRP (dBm)", units=_POWER, quantity="Printed EIRP"),
    "erp_dbm": Kind("Printed ERP (dBm)", units=_POWER, quantity="Printed ERP"),
}

# What the `columns` option can say that a column is.
COLUMN_FIELDS = (*KINDS, "ignore")

_FIELD_OF = {
    "frequency": "frequency_mhz",
    "band": "band",
    "mode": "mode",
    "radio": "radio",
    "technology": "technology",
    "chain": "antenna",
    "power": "power_dbm",
    "eirp": "eirp_dbm",
    "erp": "erp_dbm",
    "tune_up": "tune_up_dbm",
    "tolerance": "tolerance_db",
    "gain": "gain_dbi",
    "total_gain": "total_gain_dbi",
    "duty_cycle": "duty_cycle",
    "distance": "distance_cm",
    "density": "printed_mw_cm2",
}
LOW_EDGE = ("low", "lower", "lowest", "min", "minimum", "start", "from", "bottom", "fl", "fmin", "flow")
HIGH_EDGE = ("high", "higher", "highest", "upper", "max", "maximum", "stop", "end", "to", "top", "fh", "fmax", "fhigh")
_UNITS = {re.sub(r"\W", "", unit) or unit for kind in KINDS.values() for unit in kind.units} | {"numeric", "linear"}


@dataclass(frozen=True)
class Heading:
    """A parsed header cell. `field` is None for a column that is not read, and `note` then says why.

    `unit` is empty if the cell names none. `chosen` is true if the `columns` or `ignore` option gave the field.
    """

    text: str
    field: str | None
    unit: str = ""
    meaning: Meaning = Meaning("unknown")  # noqa: RUF009 (it is frozen)
    chosen: bool = False
    note: str = ""

    def says(self, *words: str) -> bool:
        """Whether the heading has any of these words."""
        return not _words(self.text).isdisjoint(words)

    @property
    def chain(self) -> str:
        """The one chain that the column is for, or an empty text if it is for all of them."""
        return "" if self.meaning.chain in (None, "total") else str(self.meaning.chain).lower()


def read_heading(cell: Cell) -> Heading:
    """Identify a column and its unit from its header cell."""
    text, joined = cell_text(cell), _joined(cell)
    for name, kind in KINDS.items():
        if kind.pattern and re.fullmatch(kind.pattern, joined):
            return Heading(text, name, meaning=Meaning("harmless"))
    meaning = meaning_of(text) if text else Meaning("unknown")
    return Heading(text, _FIELD_OF.get(meaning.quantity), meaning.unit, meaning)


def heading_as(text: str, name: str) -> Heading:
    """Return a heading for the field `name`, as the `columns` option assigns it, with any unit found in its text."""
    if name not in KINDS:
        return Heading(text, None, chosen=True, note="Ignored, as the options ask.")
    meaning = meaning_of(text)
    return Heading(text, name, meaning.unit if meaning.unit in KINDS[name].units else "", meaning, chosen=True)


def with_unit(heading: Heading, below: str) -> Heading:
    """Combine a heading with the cell below it, unless that is blank or only repeats its unit."""
    if _joined(below) in ("", _joined(heading.unit)):
        return heading
    return read_heading(f"{heading.text} {below}".strip())


def is_unit(cell: Cell) -> bool:
    """Whether a cell is blank or a unit alone."""
    return _joined(cell) in _UNITS


def is_subheading(cell: Cell) -> bool:
    """Whether a cell could be in the second row of a header: blank, a unit, a chain, or a word such as Peak."""
    if is_unit(cell) or _joined(cell) in LOW_EDGE + HIGH_EDGE:
        return True
    if not isinstance(cell, str) or not cell.lstrip("([")[:1].isalpha():
        return False
    meaning = meaning_of(cell)
    return bool(meaning.chain or meaning.qualifiers) or meaning.quantity != "unknown"


@lru_cache(maxsize=1024)
def _words(text: str) -> frozenset[str]:
    """Return a heading's words, both whole and split: `words_of` turns `paths` into `path` and `s`."""
    folded = w.folded(text)
    return frozenset([*w.words_of(folded), *re.findall(r"[a-z]+", folded)])


def _joined(cell: Cell) -> str:
    return re.sub(r"[^\w%]|_", "", normalised(cell_text(cell)[:100].replace("²", "2")))
