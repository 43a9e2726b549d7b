"""Start a server: reserve the data folder, check the port, upgrade the database, and run the processes."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from datetime import UTC, datetime

from filelock import FileLock, Timeout

from compliance.runtime import embedded, home
from compliance.runtime.address import Address
from compliance.runtime.startup import django_ready
from devices.errors import RefusedError


@contextmanager
def prepared(address: Address, say: Callable[[str], None]) -> Iterator[None]:
    """Get everything ready for `run`.

    Inside the block, the port is free, no other server is using the embedded database, and the database is running and
    migrated. `say` prints messages for the user.
    """
    with _server_lock(address) if embedded.in_use() else nullcontext():
        address.require_free()
        allowed = [os.environ.get("FARFIELD_ALLOWED_HOSTS", ""), *address.names()]
        os.environ["FARFIELD_ALLOWED_HOSTS"] = ",".join(allowed)
        with django_ready(check_schema=False):
            _check_database(say)
            upgrade(say)
            yield


def run(address: Address, *, workers: bool, on_ready: Callable[[], None]) -> None:
    """Run the web server, and a worker for each queue if `workers` is true, until interrupted."""
    from django.db import connection

    from compliance.celery import QUEUES
    from compliance.runtime.supervisor import Child, supervise

    connection.close()
    children = [Child("web", str(address.ip), str(address.port)), *map(Child, QUEUES if workers else ())]
    supervise(children, address.answers, on_ready)


@contextmanager
def _server_lock(address: Address) -> Iterator[None]:
    """Lock the data folder for this server. If another has it, raise `RefusedError` with that server's address."""
    folder = home.make(home.path())
    lock, note = FileLock(folder / "serve.lock", blocking=False), folder / "serve.txt"
    try:
        lock.acquire()
    except Timeout:
        where = note.read_text(encoding="utf-8") if note.exists() else "starting now"
        raise RefusedError(
            f"Farfield is already running on the data in {folder} ({where}). Use that one, or stop it first."
        ) from None
    try:
        note.write_text(f"{address.url}, process {os.getpid()}", encoding="utf-8")
        yield
    finally:
        lock.release()


def _check_database(say: Callable[[str], None]) -> None:
    """Refuse a database that Farfield cannot use, and warn if its role is a superuser."""
    from django.db import connection

    with connection.cursor() as cursor:
        cursor.execute(
            """SELECT current_setting('is_superuser') = 'on', current_setting('server_encoding'),
                      has_schema_privilege(current_schema(), 'CREATE')"""
        )
        [(is_superuser, encoding, may_create)] = cursor.fetchall()
    if not may_create:
        raise RefusedError("The role in DATABASE_URL may not create tables. Make it the database's owner.")
    if encoding != "UTF8":
        raise RefusedError(f"The database's encoding is {encoding}. Make one with ENCODING 'UTF8' TEMPLATE template0.")
    if is_superuser:
        say("Warning: DATABASE_URL names a superuser, who can switch the history off. Use a role that is not one.")


def upgrade(say: Callable[[str], None]) -> None:
    """Migrate the database to this release. An embedded one is backed up first, since it has no administrator."""
    from compliance.backup import write_backup
    from compliance.celery import declare_queues
    from compliance.runtime import schema

    with schema.locked():
        if not schema.is_behind():
            declare_queues()
            return
        if schema.applied():
            if embedded.in_use():
                file = home.make(home.path() / "backups") / f"before-upgrade-{datetime.now(UTC):%Y%m%dT%H%M%SZ}.zip"
                write_backup(file)
                say(f"Backed up to {file}")
            say("Bringing the database up to date with this release.")
        schema.migrate()
