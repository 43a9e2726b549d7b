"""Tell a database outage from a bug in Farfield, and track whether the outage is over."""

import logging
import threading

import psycopg
from django.db import InterfaceError, OperationalError, connection

_noted = threading.Event()


def is_outage(error: BaseException | None) -> bool:
    """Return whether this error means that the database is unavailable."""
    # SQLSTATE class 54 means that a statement exceeded one of PostgreSQL's limits, so a retry would not help.
    sqlstate = getattr(error and error.__cause__, "sqlstate", None) or ""
    return isinstance(error, OperationalError | InterfaceError) and not sqlstate.startswith("54")


def connection_failure() -> str | None:
    """Try to connect to the database. Return the reason for failure, or None on success.

    This bypasses the pool, which would report only a time-out.
    """
    try:
        psycopg.connect(**connection.get_connection_params()).close()
    except psycopg.Error as error:
        return str(error).strip()
    return None


def note() -> None:
    """Record that an outage has begun, so that `is_ongoing` starts checking the connection."""
    _noted.set()


def is_ongoing() -> bool:
    """Return whether an outage that was recorded with `note` is still going on.

    A request that asks this first can fail at once, rather than tie up a thread until the pool times out.
    """
    if not _noted.is_set():
        return False
    if connection_failure():
        return True
    _noted.clear()
    # The pool would find its dead connections one request at a time, each after a longer wait.
    if pool := connection.pool:  # type: ignore[attr-defined]
        pool.check()
    return False


class RealFaultsOnly(logging.Filter):
    """A log filter that passes only records with a traceback, and drops those caused by a database outage.

    An outage would log the same hundred lines for every request.
    """

    def filter(self, record: logging.LogRecord) -> bool:
        return bool(record.exc_info and not is_outage(record.exc_info[1]))
