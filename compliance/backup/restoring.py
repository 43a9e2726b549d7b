"""Restore a backup. It is loaded in one transaction, so a failure leaves the database as it was."""

import logging
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import psycopg
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from psycopg import sql

from compliance.backup import archive, catalog
from compliance.runtime import schema
from devices.errors import ConflictError, InvalidError

logger = logging.getLogger(__name__)

# Django fills these tables when it migrates, so a database with rows only here still counts as empty.
FILLED_BY_MIGRATING = ("auth_permission", "django_content_type")
WHERE_TO_RESTORE = (
    "Restore goes only into an empty database: set FARFIELD_HOME to a new folder, or DATABASE_URL to a new database."
)


def restore_backup(file: Path) -> archive.Manifest:
    """Create the tables as they were when the backup was made, load them, and migrate them to this release."""
    with archive.reading(file) as (bundle, manifest), schema.locked():
        migrations = set(manifest.migrations)
        if schema.unknown(migrations):
            raise archive.newer_release_error(file, manifest.release)
        try:
            with transaction.atomic():
                raw = catalog.session()
                _require_empty(raw, migrations)
                _migrate_to(migrations)
                _load(raw, bundle, manifest)
        except (psycopg.Error, DatabaseError) as error:
            raise InvalidError(f"{file} could not be loaded, and the database is as it was: {error}") from error
        schema.migrate()
    return manifest


def _require_empty(raw: psycopg.Connection, migrations: set[tuple[str, str]]) -> None:
    for table in sorted(catalog.tables(raw).keys() - FILLED_BY_MIGRATING):
        if raw.execute(sql.SQL("SELECT 1 FROM {} LIMIT 1").format(sql.Identifier(table))).fetchall():
            raise ConflictError(f"This database already holds data (in {table}). {WHERE_TO_RESTORE}")
    if schema.applied() - migrations:
        raise ConflictError(f"This database has the tables of a later release than the backup's. {WHERE_TO_RESTORE}")


def _migrate_to(migrations: set[tuple[str, str]]) -> None:
    executor = MigrationExecutor(connection)
    newest = executor.loader.graph.leaf_nodes()
    plan = [step for step in executor.migration_plan(newest) if (step[0].app_label, step[0].name) in migrations]
    executor.migrate(newest, plan)


def _load(raw: psycopg.Connection, bundle: zipfile.ZipFile, manifest: archive.Manifest) -> None:
    present = catalog.tables(raw)
    with _triggers_off(raw, list(present)), _foreign_keys_off(raw, list(present)):
        for name in FILLED_BY_MIGRATING:
            raw.execute(sql.SQL("DELETE FROM {}").format(sql.Identifier(name)))
        for table in manifest.tables:
            if table.name in present:
                _load_table(raw, bundle, table)
            else:
                logger.warning("The table %s is not one of Farfield's, and stays in the backup file.", table.name)
    for name in catalog.sequences(raw).keys() & manifest.sequences.keys():
        raw.execute("SELECT setval(quote_ident(%s)::regclass, %s)", [name, manifest.sequences[name]])


def _load_table(raw: psycopg.Connection, bundle: zipfile.ZipFile, table: archive.Table) -> None:
    with bundle.open(table.member) as member, raw.cursor() as cursor:
        with cursor.copy(catalog.copy_statement(table.name, table.columns, "FROM STDIN")) as copy:
            while block := member.read(archive.BLOCK_BYTES):
                copy.write(block)
        if cursor.rowcount != table.rows:
            raise InvalidError(f"The backup lists {table.rows} rows of {table.name} but holds {cursor.rowcount}.")
        if table.rows:
            cursor.execute(sql.SQL("ANALYZE {}").format(sql.Identifier(table.name)))


@contextmanager
def _triggers_off(raw: psycopg.Connection, tables: list[str]) -> Iterator[None]:
    """Disable the triggers inside the block, so that loading history does not record it a second time.

    A table's owner may do this, so no superuser is needed.
    """
    statement = sql.SQL("ALTER TABLE {} {} TRIGGER {}")
    triggers = raw.execute(
        """SELECT relname, tgname, tgenabled = 'A' FROM pg_trigger JOIN pg_class ON pg_class.oid = tgrelid
           WHERE relname = ANY(%s) AND pg_table_is_visible(tgrelid) AND NOT tgisinternal AND tgenabled IN ('O', 'A')""",
        [tables],
    ).fetchall()
    for table, name, _ in triggers:
        raw.execute(statement.format(sql.Identifier(table), sql.SQL("DISABLE"), sql.Identifier(name)))
    yield
    for table, name, always in triggers:
        action = sql.SQL("ENABLE ALWAYS" if always else "ENABLE")
        raw.execute(statement.format(sql.Identifier(table), action, sql.Identifier(name)))


@contextmanager
def _foreign_keys_off(raw: psycopg.Connection, tables: list[str]) -> Iterator[None]:
    """Drop the foreign keys inside the block, so that tables can load in any order.

    Each key is checked once, in bulk, when it is added back.
    """
    keys = raw.execute(
        """SELECT relname, conname, pg_get_constraintdef(pg_constraint.oid)
           FROM pg_constraint JOIN pg_class ON pg_class.oid = conrelid
           WHERE relname = ANY(%s) AND pg_table_is_visible(conrelid) AND contype = 'f'""",
        [tables],
    ).fetchall()
    for table, name, _ in keys:
        raw.execute(sql.SQL("ALTER TABLE {} DROP CONSTRAINT {}").format(sql.Identifier(table), sql.Identifier(name)))
    yield
    for table, name, definition in keys:
        statement = sql.SQL("ALTER TABLE {} ADD CONSTRAINT {} {}")
        raw.execute(statement.format(sql.Identifier(table), sql.Identifier(name), sql.SQL(definition)))
