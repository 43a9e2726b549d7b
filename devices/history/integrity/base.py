"""What the integrity checks share: the `Fault` that they report, and helpers to read history."""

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
    """Evidence of tampering or damage. `device_id` is None if it concerns the database as a whole."""

    code: str
    message: str
    device_id: UUID | None = None
    revision: int | None = None


def stream(query: str, parameters: Any = None) -> Iterator[tuple[Any, ...]]:
    """Yield a query's rows through a server-side cursor, since they may not fit in memory."""
    with connection.chunked_cursor() as cursor:
        cursor.execute(query, parameters)
        while rows := cursor.fetchmany(_FETCH_ROWS):
            yield from rows


def read_image(part: str, text: str | None) -> Image | None:
    """Parse a stored image and upgrade it to today's columns. Anything but a JSON object reads as an empty image."""
    if text is None:
        return None
    try:
        image = orjson.loads(text)
    except orjson.JSONDecodeError:
        return {}
    return upgrade(part, [image])[0] if isinstance(image, dict) else {}
