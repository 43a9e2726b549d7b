"""Check that the database's schema matches this release, and migrate it."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from compliance.celery import declare_queues
from devices.errors import RefusedError

SCHEMA_LOCK = 0x4661_7266_0001


def applied() -> set[tuple[str, str]]:
    """Return the migrations that the database has had, as (app, name)."""
    return set(MigrationRecorder(connection).applied_migrations())


def unknown(migrations: set[tuple[str, str]]) -> list[str]:
    """Return the names of those `migrations` that this release does not have."""
    on_disk = MigrationLoader(None).disk_migrations
    known = {*on_disk, *(tuple(old) for migration in on_disk.values() for old in migration.replaces)}
    return sorted(".".join(key) for key in migrations - known)


def is_behind() -> bool:
    """Return whether there are migrations to run.

    Raises `RefusedError` if a newer release has migrated the database.
    """
    done = applied()
    if newer := unknown(done):
        raise RefusedError(
            f"A newer Farfield has migrated this database ({newer[0]}). Install that release again, "
            "or restore the backup from before the upgrade into an empty database."
        )
    return not done >= set(MigrationLoader(connection).graph.nodes)


def require_current() -> None:
    """Create the tables in a new database. Raise `RefusedError` if the database is from another release."""
    if not is_behind():
        return
    with locked():
        if not applied():
            migrate()
        elif is_behind():
            raise RefusedError(
                "The database is from an earlier release. Run `farfield serve` once, which brings it up to date."
            )


def migrate() -> None:
    """Apply all migrations, and create the database broker's queues."""
    # Migrate a new database in one transaction. Half migrated, it would look like one from an earlier release.
    with nullcontext() if applied() else transaction.atomic():
        call_command("migrate", interactive=False, verbosity=0)
    declare_queues()


@contextmanager
def locked() -> Iterator[None]:
    """Hold the schema's advisory lock, so that only one process at a time migrates, backs up or restores."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [SCHEMA_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [SCHEMA_LOCK])
