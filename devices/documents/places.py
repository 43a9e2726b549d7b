"""Locate a radio, antenna, mode, reading or group in a device's JSON."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from devices.documents import schema
from devices.documents.field_errors import Location
from devices.documents.references import Json
from devices.documents.values import name_key, quoted
from devices.documents.vocabulary import FREQUENCY_MHZ
from devices.errors import InvalidError, MissingError, Problem

PartKind = Literal["antennas", "radios", "modes", "measurements", "groups"]


class Shape(NamedTuple):
    """Where one kind of part is nested in a document.

    `lists` names the lists that lead from the document down to the part. `address` names the fields that identify its
    parents.
    """

    noun: str
    type: type[schema.Part]
    lists: tuple[str, ...]
    address: tuple[str, ...] = ()


SHAPES: dict[PartKind, Shape] = {
    "antennas": Shape("antenna", schema.Antenna, ("antennas",)),
    "radios": Shape("radio", schema.Radio, ("radios",)),
    "modes": Shape("mode", schema.Mode, ("radios", "modes"), ("radio",)),
    "measurements": Shape(
        "reading",
        schema.Measurement,
        ("radios", "modes", "channels", "measurements"),
        ("radio", "mode", "frequency_mhz"),
    ),
    "groups": Shape("group", schema.Group, ("simultaneous",)),
}


@dataclass(slots=True)
class Place:
    """The position of one part in a document: its list, its path, and the names of its parents."""

    siblings: list[Json]
    location: Location
    address: Json

    @property
    def index(self) -> int:
        return int(self.location[-1])

    @property
    def part(self) -> Json:
        return self.siblings[self.index]

    def shown(self) -> Json:
        """Return the part's JSON with its address fields added."""
        return {"id": self.part["id"], **self.address, **self.part}


def places(data: Json, kind: PartKind) -> Iterator[Place]:
    """Yield the place of every part of one kind, in the document's order."""
    shape = SHAPES[kind]

    def below(parent: Json, location: Location, address: Json) -> Iterator[Place]:
        depth = len(location) // 2
        siblings = parent[shape.lists[depth]] or []
        for index, part in enumerate(siblings):
            here = (*location, shape.lists[depth], index)
            if depth == len(shape.address):
                yield Place(siblings, here, address)
            else:
                yield from below(part, here, address | {shape.address[depth]: _label(part)})

    return below(data, (), {})


def find(data: Json, kind: PartKind, part_id: int) -> Place:
    """Return the place of the part with this id. Raises `MissingError`."""
    for place in places(data, kind):
        if place.part["id"] == part_id:
            return place
    raise MissingError(f"This device has no {SHAPES[kind].noun} with the id {part_id}.")


def append(data: Json, kind: PartKind, address: Json) -> Place:
    """Append an empty part to the list at this address, and return its place.

    If the mode has no channel at the address's frequency, one is added.
    """
    shape = SHAPES[kind]
    parent, location = data, Location()
    for field, name in zip(shape.address, shape.lists, strict=False):
        index = _parent_index(parent[name], field, address.get(field))
        parent, location = parent[name][index], (*location, name, index)
    siblings = parent[shape.lists[-1]] = [*(parent[shape.lists[-1]] or []), {}]
    return Place(siblings, (*location, shape.lists[-1], len(siblings) - 1), address)


def same_label(given: object, label: object) -> bool:
    """Return whether two names or frequencies are the same. Names ignore case and spacing."""
    return name_key(given) == name_key(label) if isinstance(given, str) and isinstance(label, str) else given == label


def _label(part: Json) -> Any:
    return part["name"] if "name" in part else part["frequency_mhz"]


def _parent_index(parts: list[Json], field: str, given: object) -> int:
    """Return the index of the radio, mode or channel that one field of an address names."""
    if field == "frequency_mhz":
        if isinstance(given, bool) or given not in FREQUENCY_MHZ:
            raise InvalidError(Problem(f"Give the channel's frequency, a number {FREQUENCY_MHZ}.", field))
        if all(part[field] != given for part in parts):
            parts.append({"id": None, field: given, "measurements": []})
    elif given is None and len(parts) == 1:
        return 0
    for index, part in enumerate(parts):
        if same_label(given, _label(part)) or (field != "frequency_mhz" and type(given) is int and given == part["id"]):
            return index
    known = ", ".join(part["name"] for part in parts[:20]) or "there is none yet"
    fault = f"Say which {field}" if given is None else f"There is no {field} {quoted(given)} here. Give a name or id"
    raise InvalidError(Problem(f"{fault} ({known}).", field))
