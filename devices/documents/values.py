"""Cleaning of single values: text, names, FCC IDs and times."""

import re
from datetime import UTC, datetime

from devices.documents.vocabulary import FCC_ID_PATTERN, MAX_NOTE
from devices.errors import InvalidError, Problem

_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")


def trimmed(value: object) -> object:
    """Strip a text's outer spaces. Null becomes empty text, and an integer, such as chain 1, becomes its digits."""
    if value is None:
        return ""
    if type(value) is int:
        return str(value)
    return value.strip() if isinstance(value, str) else value


def storable(text: str) -> str:
    """Return the text, or raise `ValueError` if it has a character that PostgreSQL or an exhibit's XML cannot store."""
    if match := _UNSTORABLE.search(text):
        raise ValueError(f"Holds the control character U+{ord(match[0]):04X}. Remove it.")
    return text


def checked_text(text: str, path: str, max_length: int = MAX_NOTE) -> str:
    """Validate and strip text that is not part of a document. Raises `InvalidError`, at `path`."""
    try:
        storable(text)
    except ValueError as error:
        raise InvalidError(Problem(str(error), path)) from None
    if len(text) > max_length:
        raise InvalidError(Problem(f"Must be at most {max_length} characters long.", path))
    return text.strip()


def name_key(name: str) -> str:
    """Return the key by which names are compared, which ignores case and spacing."""
    return "".join(name.split()).casefold()


def fcc_id(text: str | None) -> str | None:
    """Validate an FCC ID and return it in capitals, or None if it is blank.

    A hyphen is part of the ID, so it is never added or removed.
    """
    typed = (text or "").strip()
    if not typed:
        return None
    if not (typed.isascii() and re.fullmatch(FCC_ID_PATTERN, typed.upper())):
        raise ValueError(
            f"{quoted(typed)} is not an FCC ID. It takes a grantee code (3 characters starting with a letter, "
            "or 5 starting with 2 to 9), then 1 to 14 letters, digits or hyphens, such as 2AFEJ-HWT19A."
        )
    return typed.upper()


def moment(value: object) -> datetime:
    """Parse an ISO 8601 time and return it in UTC. One with no offset is taken to be in UTC."""
    try:
        parsed = value if isinstance(value, datetime) else datetime.fromisoformat(value)  # type: ignore[arg-type]
        parsed = parsed.replace(tzinfo=UTC) if parsed.tzinfo is None else parsed.astimezone(UTC)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{quoted(value)} is not an ISO 8601 time, such as 2026-01-19T14:30:00Z.") from None
    if not 1900 <= parsed.year <= 2200:
        raise ValueError(f"The year {parsed.year} is not between 1900 and 2200.")
    return parsed


def printable(text: str) -> str:
    """Replace each character that cannot be stored with U+FFFD, the replacement character."""
    return _UNSTORABLE.sub("\ufffd", text)


def quoted(value: object) -> str:
    """Quote a user's value for use in a message, shortened and made printable."""
    text = printable(str(value))
    return f'"{text[:57]}..."' if len(text) > 60 else f'"{text}"'


def counted(count: int, noun: str) -> str:
    """Return a count with its noun, such as `1 mode` or `1,200 readings`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
