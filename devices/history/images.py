"""Row images: a table's row as JSON, as the triggers store it and as the live tables are read.

A migration fires no trigger and never rewrites history, so old images keep their old columns. Every migration that
adds, renames or drops a tracked column adds a line to `SCHEMA_CHANGES`, and `upgrade` applies them on the way out.
"""

from dataclasses import dataclass
from typing import Any

Image = dict[str, Any]

# A device's images by part.
Rows = dict[str, list[Image]]


@dataclass(frozen=True)
class Added:
    """A column that a migration added. `default` is the value that it gave the existing rows."""

    part: str
    column: str
    default: Any

    def apply(self, image: Image) -> None:
        image.setdefault(self.column, self.default)


@dataclass(frozen=True)
class Renamed:
    """A column that a migration renamed."""

    part: str
    column: str
    to: str

    def apply(self, image: Image) -> None:
        if self.column in image:
            image[self.to] = image.pop(self.column)


@dataclass(frozen=True)
class Dropped:
    """A column that a migration dropped."""

    part: str
    column: str

    def apply(self, image: Image) -> None:
        image.pop(self.column, None)


# Oldest first. Never reuse the name of a column that was renamed or dropped.
SCHEMA_CHANGES: list[Added | Renamed | Dropped] = [
    Added("device", "reflection_factor", 1),
    Added("channel", "to_mhz", None),
    Added("assessment", "test_position", ""),
]


def upgrade(part: str, images: list[Image]) -> list[Image]:
    """Bring stored images to today's columns, in place."""
    for change in SCHEMA_CHANGES:
        if change.part == part:
            for image in images:
                change.apply(image)
    return images


def sort_key(image: Image) -> tuple[float, int]:
    """Return the key that orders a row among its siblings: its `position`, or its id if that is null."""
    position = image["position"]
    return image["id"] if position is None else position, image["id"]
