"""Reading and changing a device one part at a time. Each change is one `edit_device`, with all its checks.

A part is its JSON in the device document, plus the fields that say where it sits (`radio`, `mode`, `frequency_mhz`).
An error's path is within the part that was sent.
"""

import re
from collections.abc import Callable
from copy import deepcopy
from functools import cache
from typing import Any, NamedTuple
from uuid import UUID

from pydantic import TypeAdapter, ValidationError

from devices.documents.field_errors import describe, path_of
from devices.documents.parsing import dump_document
from devices.documents.places import SHAPES, PartKind, Place, append, find, places, same_label
from devices.documents.references import Json, carry_references
from devices.documents.schema import DeviceDocument
from devices.documents.values import quoted
from devices.errors import ConflictError, InvalidError, Problem
from devices.history.transactions import Author
from devices.services import edit_device, edit_to_snapshot


class SavedPart(NamedTuple):
    """A part as it was stored, and the device's revision after the change."""

    revision: int
    part: Json


def list_parts(document: DeviceDocument, kind: PartKind, **address: object) -> list[Json]:
    """Return the parts of one kind, in the document's order. `address` filters them, as in `radio="WLAN"`."""
    return [
        place.shown()
        for place in places(dump_document(document), kind)
        if all(same_label(value, place.address[field]) for field, value in address.items())
    ]


def read_part(document: DeviceDocument, kind: PartKind, part_id: int) -> Json:
    return find(dump_document(document), kind, part_id).shown()


def add_part(device_id: UUID, kind: PartKind, fields: Json, author: Author, *, base: int | None = None) -> SavedPart:
    """Add a part at the address that `fields` gives. `base` is the revision that the caller started from."""

    def add(data: Json) -> Place:
        address, values = _split_address(kind, fields)
        place = append(data, kind, address)
        place.siblings[place.index] = _validated(kind, place, values | {"id": None})
        return place

    return _save(device_id, kind, add, author, base)


def change_part(
    device_id: UUID,
    kind: PartKind,
    part_id: int,
    fields: Json,
    author: Author,
    *,
    whole: bool = False,
    base: int | None = None,
) -> SavedPart:
    """Set these fields of a part. If its name changes, references to it are updated too.

    With `whole`, the part is replaced: fields that are not given go back to their defaults.
    """

    def change(data: Json) -> Place:
        # Nothing refers to a reading, so skip the copy, which would be the slowest step of the most common edit.
        before = None if kind == "measurements" else deepcopy(data)
        place = find(data, kind, part_id)
        address, values = _split_address(kind, fields)
        _require_same_address(kind, place, address)
        place.siblings[place.index] = _validated(kind, place, ({} if whole else place.part) | values | {"id": part_id})
        if before:
            carry_references(before, data)
        return place

    return _save(device_id, kind, change, author, base)


def remove_part(device_id: UUID, kind: PartKind, part_id: int, author: Author, *, base: int | None = None) -> int:
    """Remove a part with everything in it, and return the new revision.

    Raises `ConflictError` while an antenna set or an assessment still needs the part.
    """
    return edit_device(device_id, lambda data: remove_from_json(data, kind, part_id), author, base=base)


def remove_from_json(data: Json, kind: PartKind, part_id: int) -> None:
    """Remove a part from a document's JSON in place, and update the references to it. Nothing is stored."""
    before, place = deepcopy(data), find(data, kind, part_id)
    _require_unused(data, kind, place)
    del place.siblings[place.index]
    if kind == "groups" and not place.siblings:
        # An empty list would declare that no radios transmit together, which nobody has said.
        data["simultaneous"] = None
    carry_references(before, data)


def _save(
    device_id: UUID, kind: PartKind, edit: Callable[[Json], Place], author: Author, base: int | None
) -> SavedPart:
    """Apply `edit`, which returns the place that it changed, and return that part as it was stored."""
    edited: list[Place] = []
    try:
        stored = edit_to_snapshot(device_id, lambda data: edited.append(edit(data)), author, base=base)
    except InvalidError as error:
        if not edited:
            raise
        raise InvalidError(_relative_to_part(edited[0], error.problems)) from None
    saved = places(dump_document(stored.document()), kind)
    return SavedPart(stored.revision, next(place for place in saved if place.location == edited[0].location).shown())


def _split_address(kind: PartKind, fields: Json) -> tuple[Json, Json]:
    address = {name: value for name, value in fields.items() if name in SHAPES[kind].address}
    return address, {name: value for name, value in fields.items() if name not in address}


def _validated(kind: PartKind, place: Place, fields: Json) -> Json:
    """Return the part with its fields cleaned and its defaults filled in. Raises `InvalidError`."""
    try:
        part: Json = _adapter(kind).dump_python(_adapter(kind).validate_python(fields), mode="json", warnings=False)
    except ValidationError as error:
        problems = [describe(each | {"loc": (*place.location, *each["loc"])}) for each in error.errors()]
        raise InvalidError(_relative_to_part(place, problems)) from None
    return part


def _relative_to_part(place: Place, problems: list[Problem]) -> list[Problem]:
    """Return the problems that lie in this part, with paths relative to it.

    If none does, return them all, reworded as conflicts with the rest of the device.
    """
    # A clash with a sibling is reported on the later of the two, but this part caused it either way.
    in_part = re.compile(rf"{re.escape(path_of(place.location))}(\.|$)")
    clash = re.compile(rf"{re.escape(path_of(place.location[:-1]))}\[\d+\](\.(?=name$)|$)")
    inside = [
        Problem(problem.message, match.string[match.end() :])
        for problem in problems
        if (match := in_part.match(problem.path or "") or clash.match(problem.path or ""))
    ]
    return inside or [Problem(f"This does not fit the rest of the device. {problem}") for problem in problems]


def _require_same_address(kind: PartKind, place: Place, address: Json) -> None:
    for field, value in address.items():
        if not same_label(value, place.address[field]):
            message = f"This {SHAPES[kind].noun} is at {quoted(place.address[field])} and cannot move."
            raise InvalidError(Problem(f"{message} Add it where it belongs, then delete it here.", field))


def _require_unused(data: Json, kind: PartKind, place: Place) -> None:
    """Raise `ConflictError` if an antenna set uses this antenna, or an assessment covers only this mode.

    A mode is also dropped from the assessments that list it.
    """
    name, users = place.part.get("name"), []
    if kind == "antennas":
        sets = [(radio, each) for radio in data["radios"] for each in radio["antenna_sets"]]
        users = [f"{radio['name']} / antenna set {each['name']}" for radio, each in sets if name in each["antennas"]]
    elif kind == "modes":
        radio = data["radios"][place.location[1]]
        citing = [each for each in radio["assessments"] if name in (each["modes"] or ())]
        users = [f"{radio['name']} / assessment {each['reference']}" for each in citing if {*each["modes"]} == {name}]
        for each in citing:
            each["modes"] = [mode for mode in each["modes"] if mode != name]
    if users:
        raise ConflictError(f"{quoted(name)} is still needed by {', '.join(users)}. Change or remove that first.")


@cache
def _adapter(kind: PartKind) -> TypeAdapter[Any]:
    return TypeAdapter(SHAPES[kind].type)
