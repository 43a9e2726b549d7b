"""Which workers are at work.

A worker holds a named database connection for as long as it is connected to the broker. That is true the moment
a worker dies, needs no table, and works with the database broker, which cannot carry Celery's own ping.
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
    # PostgreSQL keeps 63 ASCII characters of a connection's name.
    return socket.gethostname().encode("ascii", "ignore").decode()[:24] or "host"


def announce(queue: str, supervisor_pid: int, until: threading.Event) -> None:
    name = f"{PREFIX} {queue} {supervisor_pid} {this_host()}"
    parameters = connection.get_connection_params()
    parameters.update(application_name=name, autocommit=True)
    while not until.is_set():
        with suppress(psycopg.Error), psycopg.connect(**parameters) as held:
            while not until.wait(PROBE_EVERY_S):
                held.execute("SELECT 1")
        until.wait(1)


def workers() -> list[Worker]:
    with connection.cursor() as cursor:
        # The age leaves out a machine that lost power, whose connection the server has yet to miss.
        cursor.execute(
            """SELECT application_name FROM pg_stat_activity
               WHERE datname = current_database() AND application_name LIKE %s
                 AND state_change > now() - interval '1 minute'""",
            [f"{PREFIX} % % %"],
        )
        return [Worker(*name.split(" ", 3)[1:]) for (name,) in cursor.fetchall()]
