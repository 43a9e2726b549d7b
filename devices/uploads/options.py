"""Upload options, with which a sender supplies what a file leaves out or resolves what is ambiguous in it."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import partial
from typing import Any, NamedTuple, Self

from devices.documents.values import name_key, quoted, storable
from devices.documents.vocabulary import FREQUENCY_MHZ, MAX_NAME
from devices.errors import InvalidError, Problem
from devices.uploads import addresses
from devices.uploads.cells.numbers import MHZ_PER

READING_FIELDS = ("power_dbm", "eirp_dbm", "erp_dbm", "field_dbuv_m")
COLUMN_FIELDS = (
    *("radio", "mode", "bandwidth", "band", "frequency_mhz", "channel", "label", "chain"),
    *READING_FIELDS,
    *("unit", "quantity", "field_distance_m", "antenna_set", "sample", "instrument", "measured_at"),
    *("tune_up_dbm", "tolerance_db", "max_tune_up_dbm", "ignore"),
)
CHOICES = {
    "format": ("table", "csv", "tsv", "xlsx", "xls", "ods", "json", "jsonl", "iqfact", "iqdvt", "openhtf"),
    "separator": ("comma", "semicolon", "tab", "pipe", "spaces"),
    "decimal": ("point", "comma"),
    "date_order": ("dmy", "mdy", "ymd"),
    "frequency_unit": ("Hz", "kHz", "MHz", "GHz"),
    "power_unit": ("dBm", "mW", "W"),
    "band": ("2.4", "5", "6"),
    "blank_chain": ("total", "above"),
}
_SPELLINGS = {
    "separator": {",": "comma", ";": "semicolon", "|": "pipe"},
    "decimal": {".": "point", ",": "comma"},
    "format": {"litepoint-iqfact": "iqfact", "litepoint-iqdvt": "iqdvt", "ndjson": "jsonl"},
}
_MAX_OPTION = 4000
# The options that correct one particular file, and so are never kept for the next.
CORRECTIONS = ("skip", "cells")


class ColumnChoice(NamedTuple):
    """One entry of `columns`: `power_dbm:0=Left` reads the column headed Left as chain 0. `#4` is the fourth."""

    field: str
    heading: str
    chain: str | None = None

    def __str__(self) -> str:
        return f"{self.field}{'' if self.chain is None else ':' + self.chain}={self.heading}"


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    """The validated options of one upload. An empty value means that the option is not set.

    `columns` also has an entry for each heading in `ignore`, so a reader need look in `columns` alone.
    """

    radio: str = ""
    mode: str = ""
    antenna_set: str = ""
    sample: str = ""
    instrument: str = ""
    chain_map: Mapping[str, str] = field(default_factory=dict)
    columns: tuple[ColumnChoice, ...] = ()
    format: str = ""
    sheet: str = ""
    encoding: str = ""
    separator: str = ""
    decimal: str = ""
    date_order: str = ""
    frequency_unit: str = ""
    power_unit: str = ""
    band: str = ""
    blank_chain: str = ""
    frequency: str = ""
    ignore: tuple[str, ...] = ()
    skip: tuple[addresses.RowAddress, ...] = ()
    cells: tuple[addresses.CellEdit, ...] = ()

    def __post_init__(self) -> None:
        named = {name_key(choice.heading): choice for choice in self.columns}
        for heading in self.ignore:
            choice = named.setdefault(name_key(heading), ColumnChoice("ignore", heading))
            if choice.field != "ignore":
                message = f"{quoted(heading)} is ignored, and the columns option reads it as {choice.field}. Keep one."
                raise InvalidError(Problem(message, "ignore"))
        object.__setattr__(self, "columns", tuple(named.values()))

    @property
    def frequency_mhz(self) -> float | None:
        """The `frequency` option in MHz, for readings that have none."""
        return _frequency_mhz(self.frequency) if self.frequency else None

    @classmethod
    def parse(cls, given: Mapping[str, str], column_fields: Sequence[str] = COLUMN_FIELDS) -> Self:
        """Validate query parameters or form fields. Raises `InvalidError`, with each invalid option as a path."""
        values: dict[str, Any] = {}
        problems = []
        parsers = _PARSERS | {"columns": partial(_columns, known=column_fields)}
        for name, text in given.items():
            if name not in OPTION_NAMES:
                message = f"{quoted(name)} is not an option. The options are {', '.join(OPTION_NAMES)}."
                problems.append(Problem(message, quoted(name)[1:-1]))
                continue
            try:
                if value := _cleaned(text):
                    values[name] = _choice(name, value) if name in CHOICES else parsers.get(name, _name)(value)
            except ValueError as error:
                problems.append(Problem(str(error), name))
        if problems:
            raise InvalidError(problems)
        return cls(**values)

    def as_strings(self) -> dict[str, str]:
        """Return the options that are set, in the form that `parse` takes."""
        texts = {name: getattr(self, name) for name in OPTION_NAMES}
        texts["chain_map"] = ",".join(f"{label}={chain}" for label, chain in self.chain_map.items())
        texts["columns"] = ",".join(str(choice) for choice in self.columns if choice.heading not in self.ignore)
        texts["ignore"], texts["cells"] = addresses.join_list(self.ignore), addresses.join_list(self.cells)
        texts["skip"] = addresses.join_rows(self.skip)
        return {name: text for name, text in texts.items() if text}


OPTION_NAMES = tuple(each.name for each in fields(Options))


def _cleaned(text: object) -> str:
    if not isinstance(text, str):
        raise ValueError("Must be text.")
    if len(text) > _MAX_OPTION:
        raise ValueError(f"Must be at most {_MAX_OPTION:,} characters.")
    return storable(text).strip()


def _name(text: str) -> str:
    if len(text) > MAX_NAME:
        raise ValueError(f"Must be at most {MAX_NAME} characters.")
    return text


def _choice(name: str, text: str) -> str:
    spelled = _SPELLINGS.get(name, {}).get(text.lower(), text)
    for choice in CHOICES[name]:
        if choice.lower() == spelled.lower():
            return choice
    raise ValueError(f"{quoted(text)} is not one of {', '.join(CHOICES[name])}.")


def _encoding(text: str) -> str:
    try:
        if re.search("escape|idna|puny|undefined", text.lower()):
            raise LookupError
        "a".encode(text)
    except (LookupError, ValueError):
        raise ValueError(f"{quoted(text)} is not an encoding, such as utf-8, cp1252, gbk or shift_jis.") from None
    return text


def _frequency_mhz(text: str) -> float:
    match = re.fullmatch(r"([0-9]+(?:\.[0-9]+)?)\s*([kmg]?hz)?", text.lower())
    if match is None:
        raise ValueError(f"{quoted(text)} is not one frequency, such as 2437 (in MHz) or 2.437 GHz.")
    frequency_mhz = round(float(match[1]) * MHZ_PER[match[2] or "mhz"], 9)
    if frequency_mhz not in FREQUENCY_MHZ:
        raise ValueError(f"{quoted(text)} is out of range. With no unit it is in MHz.")
    return frequency_mhz


def _frequency(text: str) -> str:
    _frequency_mhz(text)
    return text


def _chain_map(text: str) -> dict[str, str]:
    mapping: dict[str, str] = {}
    for pair in filter(str.strip, text.split(",")):
        label, _, chain = (part.strip() for part in pair.partition("="))
        if not label or not chain or "=" in chain:
            raise ValueError(f"{quoted(pair)} is not the file's label, = and the radio's chain, as in 1=0,2=1.")
        if name_key(label) in map(name_key, mapping):
            raise ValueError(f"{quoted(label)} is mapped twice. Keep one.")
        mapping[label] = chain
    return mapping


def _columns(text: str, known: Sequence[str]) -> tuple[ColumnChoice, ...]:
    choices: list[ColumnChoice] = []
    # A heading may hold commas of its own, so only one before the next `field=` separates.
    for pair in re.split(r",(?=\s*\w+(?::[^,=]*)?\s*=)", text.strip(",")):
        target, _, heading = (part.strip() for part in pair.partition("="))
        name, _, chain = (part.strip() for part in target.partition(":"))
        name = name.lower()
        if not heading:
            raise ValueError(f"{quoted(pair)} is not a field, = and a heading, as in power_dbm=Pout,frequency_mhz=F.")
        if name not in known:
            raise ValueError(f"{quoted(name)} is not a field. The fields are {', '.join(known)}.")
        if chain and name not in READING_FIELDS:
            raise ValueError(f"Only a reading takes a chain, as in power_dbm:0=Left. Remove it from {name}.")
        if any(name_key(heading) == name_key(choice.heading) for choice in choices):
            raise ValueError(f"The column {quoted(heading)} is named twice. Keep one.")
        choices.append(ColumnChoice(name, heading, chain or None))
    return tuple(choices)


_PARSERS: dict[str, Callable[[str], object]] = {
    "encoding": _encoding,
    "chain_map": _chain_map,
    "frequency": _frequency,
    "ignore": lambda text: tuple(addresses.split_list(text)),
    "skip": addresses.parse_rows,
    "cells": addresses.parse_cells,
}
