"""Find out which workers are alive.

A worker keeps a named database connection open for as long as it is connected to the broker. The connection goes as
soon as the worker dies, needs no table, and works with the database broker, which cannot carry Celery's own ping.
"""

import socket
import threading
from contextlib import suppress
from typing import NamedTuple

import psycopg
from django.db import connection

PREFIX = "farfield-worker"
PROBE_EVERY_S = 2


class Worker(NamedTuple):
    queue: str
    supervisor_pid: str
    host: str


def this_host() -> str:
    """Return this machine's name, shortened to fit in a connection's name."""
    # PostgreSQL keeps 63 ASCII characters of a connection's name.
    return socket.gethostname().encode("ascii", "ignore").decode()[:24] or "host"


def announce(queue: str, supervisor_pid: int, until: threading.Event) -> None:
    """Keep this worker's named connection open, reconnecting if it drops, until the event `until` is set."""
    name = f"{PREFIX} {queue} {supervisor_pid} {this_host()}"
    parameters = connection.get_connection_params()
    parameters.update(application_name=name, autocommit=True)
    while not until.is_set():
        with suppress(psycopg.Error), psycopg.connect(**parameters) as named_connection:
            while not until.wait(PROBE_EVERY_S):
                named_connection.execute("SELECT 1")
        until.wait(1)


def workers() -> list[Worker]:
    """Return the live workers on every machine."""
    with connection.cursor() as cursor:
        # The age limit leaves out a machine that lost power, whose connection PostgreSQL still believes to be open.
        cursor.execute(
            """SELECT application_name FROM pg_stat_activity
               WHERE datname = current_database() AND application_name LIKE %s
                 AND state_change > now() - interval '1 minute'""",
            [f"{PREFIX} % % %"],
        )
        return [Worker(*name.split(" ", 3)[1:]) for (name,) in cursor.fetchall()]
