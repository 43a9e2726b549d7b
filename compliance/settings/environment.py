"""Reading settings from environment variables, with errors that name the variable."""

import os
from typing import Any
from urllib.parse import SplitResult, urlsplit

import dj_database_url

from devices.errors import RefusedError


def text(name: str, default: str = "") -> str:
    """Return a variable's value without surrounding spaces, or `default` if it is unset or blank."""
    return os.environ.get(name, "").strip() or default


def words(name: str) -> list[str]:
    """Return a variable's items, which are separated by commas or spaces."""
    return text(name).replace(",", " ").split()


def count(name: str, default: int) -> int:
    """Return a variable as an integer of 1 or more."""
    value = text(name, str(default))
    if not value.isdecimal() or int(value) < 1:
        raise RefusedError(f'{name} is "{value}". Set it to a whole number, 1 or more.')
    return int(value)


def choice(name: str, options: tuple[str, ...], default: str) -> str:
    """Return a variable in lower case. It must be one of `options`."""
    value = text(name, default)
    if value.lower() not in options:
        raise RefusedError(f'{name} is "{value}". Set it to one of {", ".join(options)}.')
    return value.lower()


def site(name: str) -> SplitResult | None:
    """Return a variable as an HTTP or HTTPS URL with no path, or None if it is unset."""
    if not (value := text(name)):
        return None
    refusal = RefusedError(
        f'{name} is "{value}". Set it to an address with no path, like https://farfield.example.com.'
    )
    try:
        url = urlsplit(value)
    except ValueError:
        raise refusal from None
    if url.scheme not in ("http", "https") or not url.hostname or url.path.strip("/"):
        raise refusal
    return url


def database(url: str) -> dict[str, Any]:
    """Parse a PostgreSQL URL into an entry for Django's `DATABASES`."""
    # The message leaves the value out, since it holds a password.
    refusal = RefusedError(
        "DATABASE_URL must read postgresql://USER:PASSWORD@HOST:PORT/DATABASE, with any of @ : / # ? % in the "
        "password percent-encoded. Unset it to use the embedded database."
    )
    try:
        parsed = dict(dj_database_url.parse(url))
    except ValueError:
        raise refusal from None
    if parsed.get("ENGINE") != "django.db.backends.postgresql" or not parsed.get("NAME"):
        raise refusal
    return parsed
