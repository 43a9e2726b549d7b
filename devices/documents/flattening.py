"""Convert a device document to table rows.

Each part keeps the id of the stored row that it matches, so history records an edit rather than a removal and an
addition.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from operator import itemgetter
from typing import Any, TypeVar
from uuid import UUID

from devices.documents import schema
from devices.documents.assembling import plain_fields
from devices.documents.ordering import arrange
from devices.documents.values import name_key
from devices.history.images import Image, Rows, sort_key

P = TypeVar("P")
Identity = Callable[[Image], Hashable]

# Takes a part's name and a count, and returns that many unused ids in ascending order.
NewIds = Callable[[str, int], list[int]]

_measured_values = itemgetter("chain", "sample", "power_dbm", "eirp_dbm", "field_dbuv_m", "field_distance_m")


def flatten(document: schema.DeviceDocument, device_id: UUID, lab_id: int, stored: Rows, new_ids: NewIds) -> Rows:
    """Return the rows for a validated document, reusing the ids in `stored`. Its read-only fields are ignored."""
    key = str(device_id)
    tables = _Tables(key, stored, new_ids)
    tables.rows["device"] = [
        _columns(document)
        | {"id": key, "lab_id": lab_id, "simultaneous_declared": document.simultaneous is not None}
        | {"archived": any(image["archived"] for image in stored["device"])}
    ]

    antennas = tables.place("antenna", "device_id", [(key, document.antennas)], _by_name)
    antenna_ids = {antenna.name: id_ for id_, antenna in antennas}
    bands = itemgetter("from_mhz", "to_mhz")
    tables.place("gain_range", "antenna_id", [(id_, antenna.gains) for id_, antenna in antennas], bands)

    radios = tables.place("radio", "device_id", [(key, document.radios)], _by_name)
    sets = tables.place("antenna_set", "radio_id", [(id_, radio.antenna_sets) for id_, radio in radios], _by_name)
    tables.place(
        "chain_antenna",
        "antenna_set_id",
        [(id_, list(enumerate(antenna_set.antennas))) for id_, antenna_set in sets],
        itemgetter("chain_index"),
        lambda link, _: {"id": None, "chain_index": link[0], "antenna_id": antenna_ids[link[1]]},
    )
    tables.place(
        "assessment",
        "radio_id",
        [(id_, radio.assessments) for id_, radio in radios],
        itemgetter("quantity", "reference", "test_position", "from_mhz", "to_mhz"),
        lambda assessment, _: _columns(assessment) | {"test_position": assessment.position},
    )
    modes = tables.place("mode", "radio_id", [(id_, radio.modes) for id_, radio in radios], _by_name)
    channels = tables.place(
        "channel", "mode_id", [(id_, mode.channels) for id_, mode in modes], itemgetter("frequency_mhz")
    )
    _place_readings(tables, channels)

    radio_ids = {radio.name: id_ for id_, radio in radios}
    groups = tables.place("group", "device_id", [(key, document.simultaneous or [])], _by_name)
    tables.place(
        "group_member",
        "group_id",
        [(id_, group.members) for id_, group in groups],
        itemgetter("radio_id"),
        lambda member, _: _columns(member) | {"radio_id": radio_ids[member.radio]},
    )
    return tables.rows


def _columns(item: Any, parent_id: object = None) -> Image:
    return {name: getattr(item, name) for name in plain_fields(type(item))}  # type: ignore[arg-type]


def _by_name(image: Image) -> Hashable:
    return name_key(image["name"])


class _Tables:
    """Builds the rows one table at a time, so that new ids cost one query a table."""

    def __init__(self, device_id: str, stored: Rows, new_ids: NewIds) -> None:
        self.device_id, self.stored, self.new_ids = device_id, stored, new_ids
        self.rows: Rows = {}

    def place(
        self,
        part: str,
        parent_column: str,
        families: Iterable[tuple[Any, Sequence[P]]],
        identity: Identity,
        columns: Callable[[P, Any], Image] = _columns,
    ) -> list[tuple[int, P]]:
        """Build one table's rows, and return each item with its row's id.

        `families` pairs each parent's id with its list of items. `identity` matches an item that has no known id to a
        stored row.
        """
        stored = defaultdict(list)
        for image in sorted(self.stored[part], key=sort_key):
            stored[image[parent_column]].append(image)
        lists: list[list[Image]] = []
        items: list[P] = []
        for parent_id, family in families:
            keys = {"device_id": self.device_id, parent_column: parent_id, "position": None}
            lists.append([columns(item, parent_id) | keys for item in family])
            _match_stored(lists[-1], stored[parent_id], identity)
            items += family
        images = self.rows[part] = [image for siblings in lists for image in siblings]
        added = [image for image in images if image["id"] is None]
        ids = self.new_ids(part, len(added)) if added else []
        for image, id_ in zip(added, ids, strict=True):
            image["id"] = id_
        added_ids = set(ids)
        for siblings in lists:
            arrange(siblings, added_ids)
        return [(image["id"], item) for image, item in zip(images, items, strict=True)]


def _match_stored(images: list[Image], stored: list[Image], identity: Identity) -> None:
    """Give each image the id and position of its stored sibling, matched by id and then by identity.

    An image with no match gets an id of None.
    """
    unclaimed = {image["id"]: image for image in stored}
    waiting = []
    for image in images:
        if match := unclaimed.pop(image["id"], None):
            image["position"] = match["position"]
        else:
            image["id"] = None
            waiting.append(image)
    if not (waiting and unclaimed):
        return
    alike: defaultdict[Hashable, deque[Image]] = defaultdict(deque)
    for image in unclaimed.values():
        alike[identity(image)].append(image)
    for image in waiting:
        if candidates := alike.get(identity(image)):
            match = candidates.popleft()
            image["id"], image["position"] = match["id"], match["position"]


def _place_readings(tables: _Tables, channels: list[tuple[int, schema.Channel]]) -> None:
    radio_of_mode = {image["id"]: image["radio_id"] for image in tables.rows["mode"]}
    radio_of_channel = {image["id"]: radio_of_mode[image["mode_id"]] for image in tables.rows["channel"]}
    set_ids = {(image["radio_id"], image["name"]): image["id"] for image in tables.rows["antenna_set"]}

    def columns(reading: schema.Measurement, channel_id: int) -> Image:
        return _columns(reading) | {
            "kind": reading.kind,
            "measured_at": reading.measured_at and reading.measured_at.isoformat(),
            "antenna_set_id": reading.antenna_set and set_ids[radio_of_channel[channel_id], reading.antenna_set],
            "upload_id": None,
            "upload_line": None,
            "upload_sheet": None,
        }

    families = [(id_, channel.measurements) for id_, channel in channels]
    tables.place(
        "measurement", "channel_id", families, itemgetter("chain", "sample", "kind", "antenna_set_id"), columns
    )

    # A reading keeps its link to an upload until its value, chain or sample is edited.
    uploaded = {image["id"]: image for image in tables.stored["measurement"] if image["upload_id"]}
    for image in tables.rows["measurement"]:
        if (before := uploaded.get(image["id"])) and _measured_values(before) == _measured_values(image):
            image.update({column: before[column] for column in ("upload_id", "upload_line", "upload_sheet")})
