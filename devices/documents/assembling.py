"""Build a device document from table rows, whether they are live or come from history."""

import dataclasses
from collections import defaultdict
from collections.abc import Callable
from datetime import datetime
from functools import cache, lru_cache
from typing import Any, TypeVar
from uuid import UUID

from devices.documents import schema
from devices.history.images import Image, Rows, sort_key

P = TypeVar("P")

_NOT_COLUMNS: dict[type, set[str]] = {
    schema.DeviceDocument: {"id", "revision", "lab", "antennas", "radios", "simultaneous"},
    schema.Antenna: {"gains"},
    schema.AntennaSet: {"antennas"},
    schema.Radio: {"antenna_sets", "modes", "assessments"},
    schema.Mode: {"channels"},
    schema.Channel: {"measurements"},
    schema.Measurement: {"measured_at", "antenna_set", "upload"},
    schema.Assessment: {"position"},  # its column is `test_position`, since every part has a `position` in its list
    schema.Group: {"members"},
    schema.GroupMember: {"radio"},
}


@cache
def plain_fields(kind: type) -> tuple[str, ...]:
    """Return the fields of a schema class that are stored unchanged, in a column of the same name."""
    return tuple(field.name for field in dataclasses.fields(kind) if field.name not in _NOT_COLUMNS.get(kind, ()))


def assemble(rows: Rows, *, revision: int, lab: str) -> schema.DeviceDocument:
    """Nest a device's rows into a document, without validating them."""

    def names(part: str) -> dict[int, str]:
        return {image["id"]: image["name"] for image in rows[part]}

    def grouped(part: str, parent: str, build: Callable[[Image], P]) -> defaultdict[Any, list[P]]:
        children = defaultdict(list)
        for image in sorted(rows[part], key=sort_key):
            children[image[parent]].append(build(image))
        return children

    antenna_names, set_names, radio_names = names("antenna"), names("antenna_set"), names("radio")
    on_chains: defaultdict[int, list[str]] = defaultdict(list)
    for link in sorted(rows["chain_antenna"], key=lambda link: link["chain_index"]):
        # A set ends at its first gap: closing the gap would move antennas to chains that they are not on.
        if link["chain_index"] == len(on_chains[link["antenna_set_id"]]):
            on_chains[link["antenna_set_id"]].append(antenna_names[link["antenna_id"]])

    gains = grouped("gain_range", "antenna_id", lambda i: _build(schema.GainRange, i))
    antennas = grouped("antenna", "device_id", lambda i: _build(schema.Antenna, i, gains=gains[i["id"]]))
    sets = grouped("antenna_set", "radio_id", lambda i: _build(schema.AntennaSet, i, antennas=on_chains[i["id"]]))
    readings = grouped("measurement", "channel_id", lambda i: _reading(i, set_names))
    channels = grouped("channel", "mode_id", lambda i: _build(schema.Channel, i, measurements=readings[i["id"]]))
    modes = grouped("mode", "radio_id", lambda i: _build(schema.Mode, i, channels=channels[i["id"]]))
    assessments = grouped("assessment", "radio_id", lambda i: _build(schema.Assessment, i, position=i["test_position"]))
    radios = grouped(
        "radio",
        "device_id",
        lambda i: _build(
            schema.Radio, i, antenna_sets=sets[i["id"]], modes=modes[i["id"]], assessments=assessments[i["id"]]
        ),
    )
    members = grouped(
        "group_member", "group_id", lambda i: _build(schema.GroupMember, i, radio=radio_names[i["radio_id"]])
    )
    groups = grouped("group", "device_id", lambda i: _build(schema.Group, i, members=members[i["id"]]))

    [device] = rows["device"]
    key = device["id"]
    return _build(
        schema.DeviceDocument,
        device,
        id=UUID(key),
        revision=revision,
        lab=lab,
        antennas=antennas[key],
        radios=radios[key],
        simultaneous=groups[key] if groups[key] or device["simultaneous_declared"] else None,
    )


def _build(kind: type[P], image: Image, **others: Any) -> P:
    return kind(**{name: image[name] for name in plain_fields(kind)}, **others)  # type: ignore[arg-type]


def _reading(image: Image, set_names: dict[int, str]) -> schema.Measurement:
    # Written out rather than using `_build`, for speed: a device can have half a million readings.
    measured_at, upload_id = image["measured_at"], image["upload_id"]
    return schema.Measurement(
        id=image["id"],
        chain=image["chain"],
        sample=image["sample"],
        measured_at=measured_at and datetime.fromisoformat(measured_at),
        instrument=image["instrument"],
        power_dbm=image["power_dbm"],
        eirp_dbm=image["eirp_dbm"],
        field_dbuv_m=image["field_dbuv_m"],
        field_distance_m=image["field_distance_m"],
        antenna_set=set_names.get(image["antenna_set_id"]),
        upload=upload_id and _uuid(upload_id),
        upload_line=image["upload_line"],
        upload_sheet=image["upload_sheet"],
    )


_uuid = lru_cache(maxsize=256)(UUID)
