"""Every field of a device as the editor shows it, and how typed text becomes its value."""

import csv
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal, get_args

from django.utils import timezone

from calculations.rf.assessment_limits import UNITS
from calculations.rf.rules import RULE_SETS
from compliance.templatetags.farfield import words
from devices.documents import vocabulary as v
from devices.documents.values import name_key, quoted
from devices.uploads.cells import numbers
from devices.uploads.cells.grid import is_nothing
from devices.uploads.cells.times import parse_time

# `whole` is an integer, `names` a comma-separated list, `several` a set of tick boxes, and `one_of` radio buttons.
Style = Literal["text", "number", "whole", "time", "choice", "one_of", "flag", "names", "several"]

_BAND_TEXT = re.compile(r"(\d[^~]*?) ?(?:(?<!e)-|~|to) ?(\d.*)")


@dataclass(frozen=True)
class Field:
    """One field or column of the editor.

    `blank` says what an empty cell means. A text field's `choices` are only suggestions.
    """

    name: str
    label: str
    style: Style = "text"
    unit: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    blank: str = ""
    help: str = ""
    width: Literal["", "narrow", "wide"] = ""
    required: bool = False

    @property
    def title(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def shown(self, value: Any) -> list[str]:
        """Return a value as the texts for its form control. A number keeps every digit."""
        if self.style == "several":
            return list(value or ())
        if self.style == "flag":
            return ["yes"] if value else []
        if value is None:
            return [""]
        if self.style == "names":
            return [", ".join(map(_csv_quoted, value))]
        if self.style == "time":
            return [f"{timezone.localtime(datetime.fromisoformat(value)):%Y-%m-%d %H:%M:%S}".removesuffix(":00")]
        return [repr(value).removesuffix(".0") if self.style == "number" else " ".join(str(value).splitlines())]

    def spoken(self, value: Any) -> str:
        """Return a value in words, with its unit, for use in a sentence."""
        text = ", ".join(self.choices.get(each, each) for each in self.shown(value))
        if text:
            return f"{text} {self.unit}".strip()
        return self.blank or ("no" if self.style == "flag" else "blank")

    def read(self, texts: Sequence[str]) -> Any:
        """Parse a cell's texts into a value, or None if it is blank. A `ValueError` says how to correct them."""
        given = [text.strip() for text in texts if text.strip()]
        if not given or (self.style in ("number", "whole", "time") and is_nothing(given[-1])):
            return None
        text = given[-1]
        match self.style:
            case "number":
                return _parse_number(text, self.unit, is_fraction=self.name == "duty_cycle")
            case "whole":
                value = _parse_number(text, "")
                return int(value) if value.is_integer() else value
            case "time":
                return _parse_time(text)
            case "flag":
                return True
            case "choice" | "one_of":
                return self._parse_choice(text)
            case "several":
                return [self._parse_choice(each) for each in given]
            case "names":
                [names] = csv.reader([" ".join(text[: v.MAX_NOTE * 10].splitlines())], skipinitialspace=True)
                known = {name_key(name): name for name in self.choices}
                return [known.get(name_key(name), name.strip()) for name in names if name.strip()] or None
        return text

    def _parse_choice(self, text: str) -> str:
        for value, label in self.choices.items():
            if name_key(text) in (name_key(value), name_key(label)):
                return value
        raise ValueError(f"{quoted(text)} is not one of {', '.join(self.choices.values()) or 'the choices'}.")


def parse_channel(text: str) -> tuple[float | None, float | None]:
    """Parse a frequency, or a band such as `1850-1910` or `110 to 205 kHz`, into `frequency_mhz` and `to_mhz`."""
    band = _BAND_TEXT.fullmatch(numbers.normalised(text)[:100])
    if band is None:
        return FIELDS["channels"]["frequency_mhz"].read([text]), None
    (_, low_unit), (_, high_unit) = (numbers.meanings(edge) for edge in band.groups())
    low_mhz = _parse_number(band[1] if low_unit else f"{band[1]} {high_unit}", "MHz")
    high_mhz = _parse_number(band[2] if high_unit else f"{band[2]} {low_unit}", "MHz")
    if high_mhz < low_mhz:
        raise ValueError(f"Give the lower edge of {quoted(text)} first.")
    return low_mhz, None if high_mhz == low_mhz else high_mhz


def _csv_quoted(name: str) -> str:
    if "," in name or '"' in name:
        return '"' + name.replace('"', '""') + '"'
    return name


def _parse_number(text: str, unit: str, *, is_fraction: bool = False) -> float:
    decimal = "" if "," in text else "point"
    if unit == "dBm":
        return numbers.power_dbm(text, "dbm", decimal)
    if unit.startswith("dB"):
        return numbers.tolerance_db(text) if unit == "dB" else numbers.decibels(text, numbers.normalised(unit))
    [value, *others], typed_unit = numbers.meanings(text, decimal)
    if others:
        raise ValueError(f"{quoted(text)} could be {value:.10g} or {others[0]:.10g}. Write it with no comma.")
    if unit == "MHz":
        return numbers.to_mhz(value, typed_unit or "mhz")
    if typed_unit == "%" and is_fraction:
        return round(value / 100, 12)
    if typed_unit not in ("", unit):
        raise ValueError(f"Give {quoted(text)} {f'in {unit}' if unit else 'as a bare number'}.")
    return value


def _parse_time(text: str) -> datetime:
    try:
        return parse_time(text, timezone.get_current_timezone())
    except ValueError:
        raise ValueError(f"{quoted(text)} is not a clear date. Write it like 2026-01-19 or 2026-01-19 14:30.") from None


def _choices(literal: object) -> dict[str, str]:
    return {value: words(value)[0].upper() + words(value)[1:] for value in get_args(literal)}


def _number_field(name: str, label: str, unit: str, blank: str = "", help: str = "") -> Field:
    return Field(name, label, "number", unit, blank=blank, help=help)


_UNITS = {unit: unit for units in UNITS.values() for unit in units}
_NAME = Field("name", "Name", width="wide")
_RULES: dict[str, str] = {rule.id: rule.title for rule in RULE_SETS.values()}
_BAND = (_number_field("from_mhz", "From", "MHz"), _number_field("to_mhz", "To", "MHz"))
_TUNE_UP = (_number_field("tune_up_dbm", "Tune-up", "dBm"), _number_field("tolerance_db", "Tolerance", "dB"))
_COMBINING = _choices(v.Combining) | {"one_chain": "One at a time"}
_TOGETHER = {
    "undeclared": "Not declared yet, so all the radios are summed",
    "none": "No radios transmit together",
    "groups": "The groups below transmit together",
}

_FIELDS_BY_KIND: dict[str, Sequence[Field]] = {
    "device": (
        Field("name", "Name", required=True),
        Field("fcc_id", "FCC ID", blank="None yet"),
        Field("ic_id", "ISED number"),
        Field("applicant", "Applicant"),
        Field("model", "Model"),
        Field(
            "category",
            "Category",
            "choice",
            choices=_choices(v.Category),
            help="Portable if used within 20 cm.",
            required=True,
        ),
        _number_field("distance_cm", "Distance", "cm", "20", "From the body. A portable device must state it."),
        _number_field("reflection_factor", "Reflection factor", "", "1", "1 in free space, 2.56 over ground, up to 4."),
        Field("exposure", "Exposure", "choice", choices=_choices(v.Exposure)),
        Field("body_part", "Body part", "choice", choices=_choices(v.BodyPart)),
        Field("rules", "Rule sets", "several", choices=_RULES),
        Field("together", "Which radios transmit at the same time?", "one_of", choices=_TOGETHER),
    ),
    "antennas": (
        _NAME,
        Field("type", "Type"),
        Field("part_number", "Part number"),
        Field("gain_source", "Gain is", "choice", choices=_choices(v.GainSource), blank="Declared"),
        _number_field("cable_loss_db", "Cable loss", "dB"),
    ),
    "gains": (Field("parent", "Antenna", width="wide"), *_BAND, _number_field("gain_dbi", "Gain", "dBi")),
    "radios": (
        _NAME,
        Field("technology", "Technology"),
        Field("chains", "Chains", "names", help="As your tables name them: 1, 2 or A, B."),
        Field("module_fcc_id", "Module's FCC ID", help="If it is a certified module."),
        Field("licensed", "Licensed service", "flag"),
    ),
    "antenna_sets": (_NAME,),
    "modes": (
        _NAME,
        Field("chains", "Chains", "names", blank="All", width="narrow"),
        Field("combining", "Combining", "choice", choices=_COMBINING, blank="Correlated"),
        Field("streams", "Streams", "whole", width="narrow"),
        *_TUNE_UP,
        _number_field("eirp_cap_dbm", "EIRP cap", "dBm"),
        _number_field("duty_cycle", "Duty cycle", ""),
        Field("duty_basis", "Basis for the duty cycle", width="wide"),
    ),
    "channels": (
        Field("parent", "Mode", width="wide"),
        Field("label", "Channel", width="narrow"),
        Field("frequency_mhz", "Frequency", "number", "MHz", help="Or a band, such as 1850-1910.", width="wide"),
        # It has no cell of its own: the frequency's shows both edges. So a pasted block of readings still lines up.
        _number_field("to_mhz", "Upper edge", "MHz"),
        *_TUNE_UP,
    ),
    "measurements": (
        Field("sample", "Sample"),
        Field("chain", "Chain", "choice", blank="Total", width="narrow"),
        _number_field("power_dbm", "Conducted", "dBm"),
        _number_field("eirp_dbm", "EIRP", "dBm"),
        _number_field("field_dbuv_m", "Field", "dBµV/m"),
        _number_field("field_distance_m", "Distance", "m"),
        Field("antenna_set", "Antenna set", "choice", blank="–"),
        Field("instrument", "Instrument"),
        Field("measured_at", "Date", "time", width="wide"),
    ),
    "assessments": (
        Field("reference", "Report or table", required=True),
        Field("position", "Position", help="Such as head or body."),
        Field("quantity", "Quantity", "choice", choices=_choices(v.Quantity), required=True),
        Field("value", "Value", "number", required=True),
        _number_field("limit", "Limit", "", "The rule's own", "A cited threshold goes here."),
        Field("unit", "Unit of both", choices=_UNITS, required=True),
        Field("from_mhz", "From", "number", "MHz", required=True),
        Field("to_mhz", "To", "number", "MHz", required=True),
        Field("power_dbm", "Up to a power of", "number", "dBm", help="Time-averaged. Optional for E and H."),
        Field("gain_dbi", "Up to a gain of", "number", "dBi", help="Optional for E and H."),
        Field("distance_cm", "At a distance of", "number", "cm", required=True),
        Field("modes", "Only in these modes", "several", blank="all", help="With none ticked, it holds in all."),
        Field("rules", "Only under these rule sets", "several", choices=_RULES, blank="all"),
    ),
    "simultaneous": (_NAME,),
    "members": (
        Field("parent", "Group", width="wide"),
        Field("radio", "Radio", "choice", width="wide"),
        Field("count", "How many", "whole"),
        Field("except_modes", "Except in these modes", "names", blank="None", width="wide"),
    ),
}
FIELDS = {kind: {each.name: each for each in fields} for kind, fields in _FIELDS_BY_KIND.items()}

# The fields of the `Add a radio` form, which are not stored as such.
NEW_RADIO = (
    Field("preset", "Kind of radio", "choice", help="Fills in its modes and test channels."),
    Field("name", "Radio's name", blank="After its kind"),
    Field("chains", "Chains", "names", blank="1", help=FIELDS["radios"]["chains"].help),
    _number_field("gain_dbi", "Antenna gain", "dBi", help="Blank, to use an antenna of your list."),
)
