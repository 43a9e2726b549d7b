"""Every field of a device as the editor shows it, and how typed text becomes its value."""

import csv
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal, get_args

from django.utils import timezone

from calculations.rf.rules import RULE_SETS
from compliance.templatetags.farfield import words
from devices.documents import vocabulary as v
from devices.documents.values import name_key, quoted
from devices.uploads.cells import numbers
from devices.uploads.cells.grid import is_nothing
from devices.uploads.cells.times import parse_time

# `names` is a typed list, `several` a list of tick boxes, and `one_of` a list of radio buttons.
Style = Literal["text", "number", "whole", "time", "choice", "one_of", "flag", "names", "several"]


@dataclass(frozen=True)
class Field:
    """`blank` says what an empty cell means. A text field's `choices` are only suggestions."""

    name: str
    label: str
    style: Style = "text"
    unit: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    blank: str = ""
    help: str = ""
    width: Literal["", "narrow", "wide"] = ""

    @property
    def title(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def shown(self, value: Any) -> list[str]:
        """What its control holds. A number keeps every digit."""
        if self.style == "several":
            return list(value or ())
        if self.style == "flag":
            return ["yes"] if value else []
        if value is None:
            return [""]
        if self.style == "names":
            quote = '"{}"'.format
            return [", ".join(quote(n.replace('"', '""')) if "," in n or '"' in n else n for n in value)]
        if self.style == "time":
            return [f"{timezone.localtime(datetime.fromisoformat(value)):%Y-%m-%d %H:%M:%S}".removesuffix(":00")]
        return [repr(value).removesuffix(".0") if self.style == "number" else " ".join(str(value).splitlines())]

    def spoken(self, value: Any) -> str:
        text = ", ".join(self.choices.get(each, each) for each in self.shown(value))
        return f"{text} {self.unit}".strip() if text else self.blank or ("no" if self.style == "flag" else "blank")

    def read(self, texts: Sequence[str]) -> Any:
        """None for a blank. Raises `ValueError` with the remedy."""
        given = [text.strip() for text in texts if text.strip()]
        if not given or (self.style in ("number", "whole", "time") and is_nothing(given[-1])):
            return None
        text = given[-1]
        match self.style:
            case "number":
                return _number(text, self.unit, is_fraction=self.name == "duty_cycle")
            case "whole":
                value = _number(text, "")
                return int(value) if value.is_integer() else value
            case "time":
                return _moment(text)
            case "flag":
                return True
            case "choice" | "one_of":
                return self._chosen(text)
            case "several":
                return [self._chosen(each) for each in given]
            case "names":
                [names] = csv.reader([" ".join(text[: v.MAX_NOTE * 10].splitlines())], skipinitialspace=True)
                known = {name_key(name): name for name in self.choices}
                return [known.get(name_key(name), name.strip()) for name in names if name.strip()] or None
        return text

    def _chosen(self, text: str) -> str:
        for value, label in self.choices.items():
            if name_key(text) in (name_key(value), name_key(label)):
                return value
        raise ValueError(f"{quoted(text)} is not one of {', '.join(self.choices.values()) or 'the choices'}.")


def _number(text: str, unit: str, *, is_fraction: bool = False) -> float:
    decimal = "" if "," in text else "point"
    if unit == "dBm":
        return numbers.power_dbm(text, "dbm", decimal)
    if unit.startswith("dB"):
        return numbers.tolerance_db(text) if unit == "dB" else numbers.decibels(text, numbers.normalised(unit))
    [value, *others], given = numbers.meanings(text, decimal)
    if others:
        raise ValueError(f"{quoted(text)} could be {value:.10g} or {others[0]:.10g}. Write it with no comma.")
    if unit == "MHz":
        return numbers.to_mhz(value, given or "mhz")
    if given == "%" and is_fraction:
        return round(value / 100, 12)
    if given not in ("", unit):
        raise ValueError(f"Give {quoted(text)} {f'in {unit}' if unit else 'as a bare number'}.")
    return value


def _moment(text: str) -> datetime:
    try:
        return parse_time(text, timezone.get_current_timezone())
    except ValueError:
        raise ValueError(f"{quoted(text)} is no one date. Write it like 2026-01-19 or 2026-01-19 14:30.") from None


def _choices(literal: object) -> dict[str, str]:
    return {value: words(value)[0].upper() + words(value)[1:] for value in get_args(literal)}


def _figure(name: str, label: str, unit: str, blank: str = "", help: str = "") -> Field:
    return Field(name, label, "number", unit, blank=blank, help=help)


_NAME = Field("name", "Name", width="wide")
_RULES: dict[str, str] = {rule.id: rule.title for rule in RULE_SETS.values()}
_BAND = (_figure("from_mhz", "From", "MHz"), _figure("to_mhz", "To", "MHz"))
_TUNE_UP = (_figure("tune_up_dbm", "Tune-up", "dBm"), _figure("tolerance_db", "Tolerance", "dB"))
_COMBINING = _choices(v.Combining) | {"one_chain": "One at a time"}
_TOGETHER = {
    "undeclared": "Not declared yet, so all the radios are summed",
    "none": "No radios transmit together",
    "groups": "The groups below transmit together",
}

_LISTED: dict[str, Sequence[Field]] = {
    "device": (
        _NAME,
        Field("fcc_id", "FCC ID", blank="None yet"),
        Field("ic_id", "ISED number"),
        Field("applicant", "Applicant"),
        Field("model", "Model"),
        Field("category", "Category", "choice", choices=_choices(v.Category), help="Portable if used within 20 cm."),
        _figure("distance_cm", "Distance", "cm", "20", "From the body. A portable device must state it."),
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
        _figure("cable_loss_db", "Cable loss", "dB"),
    ),
    "gains": (Field("parent", "Antenna", width="wide"), *_BAND, _figure("gain_dbi", "Gain", "dBi")),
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
        _figure("eirp_cap_dbm", "EIRP cap", "dBm"),
        _figure("duty_cycle", "Duty cycle", ""),
        Field("duty_basis", "Basis for the duty cycle", width="wide"),
    ),
    "channels": (
        Field("parent", "Mode", width="wide"),
        Field("label", "Channel", width="narrow"),
        _figure("frequency_mhz", "Frequency", "MHz"),
        *_TUNE_UP,
    ),
    "measurements": (
        Field("sample", "Sample"),
        Field("chain", "Chain", "choice", blank="Total", width="narrow"),
        _figure("power_dbm", "Conducted", "dBm"),
        _figure("eirp_dbm", "EIRP", "dBm"),
        _figure("field_dbuv_m", "Field", "dBµV/m"),
        _figure("field_distance_m", "Distance", "m"),
        Field("antenna_set", "Antenna set", "choice", blank="–"),
        Field("instrument", "Instrument"),
        Field("measured_at", "Date", "time", width="wide"),
    ),
    "assessments": (
        Field("reference", "Report or table"),
        Field("quantity", "Quantity", "choice", choices=_choices(v.Quantity)),
        _figure("value", "Value", ""),
        _figure("limit", "Limit", ""),
        Field("unit", "Unit of both", choices={unit: unit for unit in ("W/kg", "mW/cm²", "W/m²", "V/m", "A/m", "mW")}),
        *_BAND,
        _figure("power_dbm", "Up to a power of", "dBm", help="Time-averaged."),
        _figure("gain_dbi", "Up to a gain of", "dBi"),
        _figure("distance_cm", "At a distance of", "cm"),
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
FIELDS = {kind: {each.name: each for each in fields} for kind, fields in _LISTED.items()}

# Not a part of the device: what `Add a radio` asks.
NEW_RADIO = (
    Field("preset", "Kind of radio", "choice", help="Fills in its modes and test channels."),
    Field("name", "Radio's name", blank="After its kind"),
    Field("chains", "Chains", "names", blank="1", help=FIELDS["radios"]["chains"].help),
    _figure("gain_dbi", "Antenna gain", "dBi", help="Blank, to use an antenna of your list."),
)
