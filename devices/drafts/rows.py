"""A device's JSON as one flat row per part, which is easier to compare and merge than nested JSON."""

import dataclasses
from collections.abc import Iterator
from functools import cache
from typing import Any, Literal, NamedTuple

from devices.documents import schema
from devices.documents.references import Json

# By key, such as `modes.12`, parents first. A row has the part's own fields and its `parent`'s key.
Rows = dict[str, Json]
# The fields that differ, by key. None is a part that was removed.
Patch = dict[str, Json | None]
Together = Literal["undeclared", "none", "groups"]

DEVICE = "device.0"
_READ_ONLY = ("id", "revision", "archived", "lab")


class Kind(NamedTuple):
    """One kind of part: its schema class, its parent's kind, and its name in history (`part`)."""

    type: type
    parent: str
    part: str


# Keyed by the name of the document's list that holds each kind.
KINDS = {
    "device": Kind(schema.DeviceDocument, "", "device"),
    "antennas": Kind(schema.Antenna, "device", "antenna"),
    "gains": Kind(schema.GainRange, "antennas", "gain_range"),
    "radios": Kind(schema.Radio, "device", "radio"),
    "antenna_sets": Kind(schema.AntennaSet, "radios", "antenna_set"),
    "modes": Kind(schema.Mode, "radios", "mode"),
    "channels": Kind(schema.Channel, "modes", "channel"),
    "measurements": Kind(schema.Measurement, "channels", "measurement"),
    "assessments": Kind(schema.Assessment, "radios", "assessment"),
    "simultaneous": Kind(schema.Group, "device", "group"),
    "members": Kind(schema.GroupMember, "simultaneous", "group_member"),
}
LISTS = {kind: [name for name, child in KINDS.items() if child.parent == kind] for kind in KINDS}


def kind_of(key: str) -> str:
    return key.partition(".")[0]


def blank(kind: str) -> Json:
    """Return a new part with its defaults, and None for each field that has no default."""
    return {name: make() for name, make in _defaults(kind).items()}


def together(data: Json) -> Together:
    """Return what the device declares about simultaneous transmission: groups, none, or nothing yet."""
    if data["simultaneous"] is None:
        return "undeclared"
    return "groups" if data["simultaneous"] else "none"


def flatten(data: Json) -> Rows:
    """Convert a device's nested JSON to rows."""
    rows: Rows = {}

    def visit(kind: str, part: Json, key: str, parent: str) -> None:
        lists = LISTS[kind]
        row = rows[key] = {name: value for name, value in part.items() if name not in lists and name not in _READ_ONLY}
        row["parent"] = parent
        for name in lists:
            for child in part[name] or ():
                visit(name, child, f"{name}.{child['id']}", key)

    visit("device", data, DEVICE, "")
    rows[DEVICE]["together"] = together(data)
    return rows


def nest(rows: Rows) -> Json:
    """Convert rows back to nested JSON. A row whose parent is gone is left out."""
    parts: Rows = {}
    for key, row in rows.items():
        kind, _, number = key.partition(".")
        parts[key] = {"id": int(number), **row, **{name: [] for name in LISTS[kind]}}
    for key, part in parts.items():
        if parent := parts.get(part.pop("parent")):
            parent[kind_of(key)].append(part)
    data = parts[DEVICE]
    # An empty list declares that no radios transmit together, so keep it only if the user declared that.
    if data.pop("together") != "none" and not data["simultaneous"]:
        data["simultaneous"] = None
    return data


def difference(before: Rows, after: Rows) -> Patch:
    """Return the patch that turns `before` into `after`."""
    patch: Patch = {key: None for key in before if key not in after}
    for key, row in after.items():
        if (old := before.get(key)) != row:
            patch[key] = {name: value for name, value in row.items() if old is None or old[name] != value}
    return patch


def patched(rows: Rows, patch: Patch) -> Rows:
    result = dict(rows)
    for key, fields in patch.items():
        if fields is None:
            del result[key]
        else:
            result[key] = result.get(key, {}) | fields
    return result


def lineage(rows: Rows, key: str) -> Iterator[str]:
    """Yield a part's key, then the keys of its ancestors."""
    while key in rows:
        yield key
        key = rows[key]["parent"]


@cache
def _defaults(kind: str) -> dict[str, Any]:
    def maker(field: dataclasses.Field[Any]) -> Any:
        if field.default_factory is not dataclasses.MISSING:
            return field.default_factory
        if field.default is not dataclasses.MISSING:
            return lambda: field.default
        return list if field.name in ("antennas", "members") else lambda: None

    return {field.name: maker(field) for field in dataclasses.fields(KINDS[kind].type)}
