"""List the database's tables and sequences from PostgreSQL's own catalog.

Django's models cannot be used for this: during the backup before an upgrade, they are a release ahead of the tables.
"""

import psycopg
from django.db import connection
from psycopg import sql

# Prefixes of the tables that are not backed up: browser sessions, broker messages (the sweep sends them again), and
# the applied migrations (the manifest lists them).
LEFT_OUT = ("django_session", "kombu_", "django_migrations")


def session() -> psycopg.Connection:
    """Return the current transaction's psycopg connection, set to format values the same way on any server."""
    connection.ensure_connection()
    raw: psycopg.Connection = connection.connection
    raw.execute(
        """SET LOCAL DateStyle = 'ISO, YMD'; SET LOCAL IntervalStyle = postgres; SET LOCAL extra_float_digits = 3;
           SET LOCAL bytea_output = hex; SET LOCAL statement_timeout = 0"""
    )
    return raw


def tables(raw: psycopg.Connection) -> dict[str, list[str]]:
    """Return the columns of each table to back up, leaving out generated columns."""
    rows = raw.execute(
        """SELECT relname, array_agg(attname::text ORDER BY attnum)
           FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
           WHERE relkind = 'r' AND relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
             AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
           GROUP BY relname ORDER BY relname"""
    )
    return {name: columns for name, columns in rows if not name.startswith(LEFT_OUT)}


def sequences(raw: psycopg.Connection) -> dict[str, int | None]:
    """Return each sequence's last value, or None for one that has not been used."""
    rows = raw.execute("SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = current_schema()")
    return dict(rows.fetchall())


def copy_statement(table: str, columns: list[str], direction: str) -> sql.Composed:
    names = sql.SQL(", ").join(map(sql.Identifier, columns))
    return sql.SQL("COPY {} ({}) {}").format(sql.Identifier(table), names, sql.SQL(direction))
