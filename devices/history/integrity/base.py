"""What the checks share: a fault, and reading more rows than fit in memory."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from uuid import UUID

import orjson
from django.db import connection

from devices.history.images import Image, upgrade

_FETCH_ROWS = 2000


@dataclass(frozen=True, slots=True)
class Fault:
    """Something that only tampering or damage could leave. One that concerns the whole database has no device."""

    code: str
    message: str
    device_id: UUID | None = None
    revision: int | None = None


def stream(query: str, parameters: Any = None) -> Iterator[tuple[Any, ...]]:
    """A query's rows, through a cursor on the server."""
    with connection.chunked_cursor() as cursor:
        cursor.execute(query, parameters)
        while rows := cursor.fetchmany(_FETCH_ROWS):
            yield from rows


def read_image(part: str, text: str | None) -> Image | None:
    """A stored image in today's columns. Whatever else may have been put in its place reads as an empty one."""
    if text is None:
        return None
    try:
        image = orjson.loads(text)
    except orjson.JSONDecodeError:
        return {}
    return upgrade(part, [image])[0] if isinstance(image, dict) else {}
