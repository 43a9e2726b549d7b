"""List what revisions changed. One page of changes takes four queries, however large the device or the revisions."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple
from uuid import UUID

import orjson
from django.db import connection

from devices.history.images import Image, Rows, upgrade
from devices.history.wording import ACTIONS, LINKS, Difference, Find, RowChange, Tally, describe
from devices.models import TRACKED, Revision

# The most parents that a part has below the device: a reading's channel, mode and radio.
_DEPTH = 3

_WINDOWS = """
    SELECT w.revision, w.part, c.old::text, c.new::text
    FROM unnest(%s::integer[], %s::text[], %s::bigint[], %s::bigint[])
        WITH ORDINALITY AS w (revision, part, skip, take, place),
    LATERAL (
        SELECT row_id, old, new FROM devices_change
        WHERE device_id = %s AND revision = w.revision AND part = w.part
        ORDER BY row_id OFFSET w.skip LIMIT w.take
    ) c
    ORDER BY w.place, c.row_id
"""

_IMAGES_AT_REVISION = """
    SELECT w.revision, w.part, w.row_id, c.new::text
    FROM unnest(%s::integer[], %s::text[], %s::bigint[]) AS w (revision, part, row_id), LATERAL (
        SELECT new FROM devices_change
        WHERE device_id = %s AND part = w.part AND row_id = w.row_id AND revision <= w.revision
        ORDER BY revision DESC LIMIT 1
    ) c
"""


class _Key(NamedTuple):
    revision: int
    part: str
    row_id: int


class RevisionChanges:
    """The parts that a revision changed, parents first, loaded lazily.

    Slice it, or hand it to a paginator. Each item is the list of one part's differences.
    """

    def __init__(self, revision: Revision) -> None:
        self.revision = revision

    def __len__(self) -> int:
        return self.revision.change_count

    def __getitem__(self, window: slice) -> list[list[Difference]]:
        return changes_of([self.revision], window)[self.revision.number]


class Comparison:
    """The parts that differ between two states of a device. It slices like `RevisionChanges`."""

    def __init__(self, before: Rows, after: Rows) -> None:
        old, new = _by_id(before), _by_id(after)
        self._finders: tuple[Find, Find] = (lambda part, id_: old[part][id_], lambda part, id_: new[part][id_])
        self._rows = [
            RowChange(part, old[part].get(id_), new[part].get(id_))
            for part in TRACKED
            for id_ in sorted(old[part].keys() | new[part].keys())
            if old[part].get(id_) != new[part].get(id_)
        ]
        self.tally: Tally = {}
        for row in self._rows:
            self.tally.setdefault(row.part, [0, 0, 0])[ACTIONS.index(row.action)] += 1

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, window: slice) -> list[list[Difference]]:
        return [describe(row, *self._finders) for row in self._rows[window]]


def flat(parts: list[list[Difference]]) -> list[Difference]:
    """Join the parts' differences into one list."""
    return [difference for part in parts for difference in part]


def changes_of(revisions: Sequence[Revision], window: slice) -> dict[int, list[list[Difference]]]:
    """Return a slice of each revision's changed parts, by revision number. All must be of one device."""
    changes: dict[int, list[list[Difference]]] = {revision.number: [] for revision in revisions}
    windows = [each for revision in revisions for each in _windows(revision, window)]
    if not windows:
        return changes
    device_id = revisions[0].device_id
    with connection.cursor() as cursor:
        cursor.execute(_WINDOWS, [*map(list, zip(*windows, strict=True)), device_id])
        rows = [(n, RowChange(part, _image(part, old), _image(part, new))) for n, part, old, new in cursor.fetchall()]
    sides = [(n, image) for number, row in rows for n, image in ((number - 1, row.old), (number, row.new)) if image]
    linked = _linked_images(device_id, sides)

    def finder(revision: int) -> Find:
        return lambda part, row_id: linked[_Key(revision, part, row_id)]

    for number, row in rows:
        changes[number].append(describe(row, finder(number - 1), finder(number)))
    return changes


def _windows(revision: Revision, window: slice) -> Iterator[tuple[int, str, int, int]]:
    """Yield the revision, part, rows to skip and rows to take, for each table that the slice touches."""
    start, stop, _ = window.indices(revision.change_count)
    for part in TRACKED:
        count = sum(revision.tally.get(part, ()))
        if (take := min(stop, count) - max(start, 0)) > 0:
            yield revision.number, part, max(start, 0), take
        start, stop = start - count, stop - count


def _linked_images(device_id: UUID, images: list[tuple[int, Image]]) -> dict[_Key, Image]:
    """Load the rows that these images refer to, directly or not, each as of the image's revision."""
    linked: dict[_Key, Image] = {}
    with connection.cursor() as cursor:
        for _ in range(_DEPTH):
            keys = {_Key(n, part, image[link]) for n, image in images for link, part in LINKS.items() if link in image}
            wanted = [key for key in keys - linked.keys() if key.row_id is not None]
            cursor.execute(_IMAGES_AT_REVISION, [*([key[column] for key in wanted] for column in range(3)), device_id])
            images = []
            for revision, part, row_id, text in cursor.fetchall():
                if image := _image(part, text):
                    linked[_Key(revision, part, row_id)] = image
                    images.append((revision, image))
    return linked


def _image(part: str, text: str | None) -> Image | None:
    return None if text is None else upgrade(part, [orjson.loads(text)])[0]


def _by_id(rows: Rows) -> dict[str, dict[int, Image]]:
    return {part: {image["id"]: image for image in images} for part, images in rows.items()}
