"""Messages for pydantic's field errors, and a way to go on validating a document that has some."""

import dataclasses
import re
from collections.abc import Sequence
from difflib import get_close_matches
from functools import cache
from typing import Any

from pydantic import TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from devices.documents import schema
from devices.documents.values import quoted
from devices.errors import Problem

Location = tuple[int | str, ...]

_LISTS: dict[int | str, type] = {
    "antennas": schema.Antenna,
    "gains": schema.GainRange,
    "radios": schema.Radio,
    "antenna_sets": schema.AntennaSet,
    "modes": schema.Mode,
    "channels": schema.Channel,
    "measurements": schema.Measurement,
    "assessments": schema.Assessment,
    "simultaneous": schema.Group,
    "members": schema.GroupMember,
}

_MESSAGES = {
    "missing": "This field is required.",
    "float_type": "Must be a number, not {got}.",
    "finite_number": "Must be a finite number.",
    "int_type": "Must be a whole number, not {got}.",
    "bool_type": "Must be true or false, not {got}.",
    "string_type": "Must be text, not {got}.",
    "list_type": "Must be a list, not {got}.",
    "dataclass_type": "Must be an object, not {got}.",
    "literal_error": "Must be {expected}, not {got}.",
    "greater_than_equal": "Must be at least {ge:,.10g}, not {got}.",
    "less_than_equal": "Must be at most {le:,.10g}, not {got}.",
    "string_too_short": "Must not be empty.",
    "string_too_long": "Must be at most {max_length} characters long.",
    "too_short": "Must list at least one.",
    "too_long": "Must list at most {max_length}.",
    "value_error": "{error}",
}


def path_of(location: Sequence[int | str]) -> str:
    """Format a location in a document as a path, such as `radios[0].modes[1].name`."""
    steps = (f"[{step}]" if isinstance(step, int) else f".{quoted(step)[1:-1]}" for step in location)
    return "".join(steps).removeprefix(".")


def describe(error: ErrorDetails) -> Problem:
    """Turn one pydantic error into a `Problem` in Farfield's own words."""
    location = error["loc"]
    if error["type"] == "unexpected_keyword_argument":
        message = _unknown_field(location)
    elif template := _MESSAGES.get(error["type"]):
        message = template.format(got=_shown(error["input"]), **error.get("ctx", {}))
    else:
        message = f"{error['msg']}."
    if location[-1:] == ("duty_cycle",) and error["type"] == "less_than_equal":
        message += " It is a fraction: write 50% as 0.5."
    return Problem(message, path_of(location))


def checked_field(kind: type, name: str, value: object) -> Any:
    """Validate one field of a schema class, and return its cleaned value as JSON. Raises `ValueError`."""
    adapter = _field_adapter(kind, name)
    try:
        return adapter.dump_python(adapter.validate_python(value), mode="json")
    except ValidationError as error:
        raise ValueError(describe(error.errors()[0] | {"loc": (name,)}).message) from None


def salvage(data: dict[str, Any], errors: list[ErrorDetails]) -> schema.DeviceDocument:
    """Build a document with placeholders for its invalid fields, so that the cross-field checks can still run.

    The result must never be stored or evaluated.
    """
    faulty = {error["loc"] for error in errors}
    has_error = {location[:length] for location in faulty for length in range(len(location) + 1)}

    def rebuild(kind: type, raw: object, path: Location) -> Any:
        if path not in has_error:
            return _adapter(kind).validate_python(raw)
        given = raw if isinstance(raw, dict) else {}
        values: dict[str, Any] = {}
        for field in dataclasses.fields(kind):
            here, value = (*path, field.name), given.get(field.name)
            if field.name in given and here not in has_error:
                values[field.name] = _field_adapter(kind, field.name).validate_python(value)
            elif isinstance(value, list) and (part := _part_kind(kind, field.name)):
                values[field.name] = [rebuild(part, item, (*here, i)) for i, item in enumerate(value)]
            elif field.default is dataclasses.MISSING and field.default_factory is dataclasses.MISSING:
                values[field.name] = _placeholder(field.name)
        return kind(**values)

    document: schema.DeviceDocument = rebuild(schema.DeviceDocument, data, ())
    return document


def _part_kind(kind: type, name: str) -> type | None:
    """Return the schema class of a list field's items, or None if the field is not a list of parts."""
    lists_names = (kind, name) in {(schema.AntennaSet, "antennas"), (schema.Assessment, "modes")}
    return None if lists_names else _LISTS.get(name)


def _placeholder(name: str) -> object:
    """Return a value for a required field that trips no further check. For a number it is NaN."""
    if name in _LISTS:
        return []
    return float("nan") if re.search(r"_(mhz|dbi|dbm|cm)$|^value$|^limit$", name) else ""


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


@cache
def _field_adapter(kind: Any, name: str) -> TypeAdapter[Any]:
    return TypeAdapter(kind.__dataclass_fields__[name].type)


def _unknown_field(location: Location) -> str:
    kind = _LISTS[location[-3]] if len(location) > 1 else schema.DeviceDocument
    known = [field.name for field in dataclasses.fields(kind)]
    name, unknown = str(location[-1]).lower(), f"Unknown field {quoted(location[-1])}."
    # The nearest spelling would have an ERP entered as an EIRP, or dBd as dBi, each 2.15 dB too low.
    eirp_field = next((each for each in ("eirp_dbm", "eirp_cap_dbm") if each in known), None)
    if eirp_field and re.search(r"(?<![a-z])erp", name):
        return f'{unknown} Add 2.15 dB to the ERP in dBm, and give that as "{eirp_field}".'
    if "gain_dbi" in known and "dbd" in name:
        return f'{unknown} Add 2.15 dB to the gain in dBd, and give that as "gain_dbi".'
    near = get_close_matches(name, known, n=1)
    if not near:
        return f"{unknown} The fields here are {', '.join(known)}."
    other_unit = _unit_of(near[0]) and _unit_of(name) not in ("", _unit_of(near[0]))
    return f'{unknown} Did you mean "{near[0]}"?' + (" Its unit differs, so convert the value." if other_unit else "")


def _unit_of(field: str) -> str:
    """Return the unit that ends a field's name, such as `dbm`, or nothing."""
    found = re.search(r"_(dbm|dbw|dbi|db|mw|w|[kmg]?hz|[cm]?m|in|ft)$", field)
    return found[1] if found else ""


def _shown(value: object) -> str:
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    return f"the text {quoted(value)}" if isinstance(value, str) else quoted(value)[1:-1]
