"""Read and write all of a device's live rows, in a fixed number of queries."""

from collections.abc import Collection, Iterator
from functools import cache
from typing import NamedTuple
from uuid import UUID

import orjson
from django.db import connection

from devices.documents.assembling import assemble
from devices.documents.schema import DeviceDocument
from devices.errors import MissingError
from devices.history.images import Image, Rows
from devices.models import TRACKED

DELETED = "This device has been deleted from the database. Read an earlier revision, or revert to one."


def _snapshot_query(left_out: str = "") -> str:
    """Return the SQL that reads devices' rows as one JSON array per table, except for the part `left_out`."""
    tables = ", ".join(
        "NULL"
        if part == left_out
        else f"(SELECT json_agg(t)::text FROM {model._meta.db_table} t WHERE t.{model.DEVICE_COLUMN} = head.device_id)"
        for part, model in TRACKED.items()
    )
    return f"""
        SELECT head.revision, lab.name, {tables}
        FROM devices_head head JOIN devices_lab lab ON lab.id = head.lab_id
        WHERE head.device_id = ANY (%s::uuid[])
    """


_READ, _READ_OUTLINE = _snapshot_query(), _snapshot_query("measurement")


class Snapshot(NamedTuple):
    """A device's rows at one revision."""

    revision: int
    lab: str
    rows: Rows

    def document(self) -> DeviceDocument:
        return assemble(self.rows, revision=self.revision, lab=self.lab)


def read_snapshots(device_ids: Collection[UUID]) -> Iterator[Snapshot]:
    """Yield the current rows of each device that exists.

    One statement reads everything, so the rows always match the revision number.
    """
    return _snapshots(_READ, device_ids)


def read_outline(device_id: UUID) -> DeviceDocument:
    """Return a device's document without its readings, of which there may be half a million."""
    for snapshot in _snapshots(_READ_OUTLINE, [device_id]):
        return snapshot.document()
    raise MissingError(DELETED)


def _snapshots(query: str, device_ids: Collection[UUID]) -> Iterator[Snapshot]:
    with connection.cursor() as cursor:
        cursor.execute(query, [list(device_ids)])
        records = cursor.fetchall()
    while records:
        revision, lab, *tables = records.pop()
        rows = {part: orjson.loads(tables.pop(0) or "[]") for part in TRACKED}
        if rows["device"]:
            yield Snapshot(revision, lab, rows)


def read_snapshot(device_id: UUID) -> Snapshot:
    """Return a device's current rows. Raises `MissingError` if it has been deleted."""
    for snapshot in read_snapshots([device_id]):
        return snapshot
    raise MissingError(DELETED)


def read_document(device_id: UUID) -> DeviceDocument:
    """Return a device's current document. Raises `MissingError` if it has been deleted."""
    return read_snapshot(device_id).document()


def no_rows() -> Rows:
    """Return an empty list of rows for each table of a device."""
    return {part: [] for part in TRACKED}


def new_ids(part: str, count: int) -> list[int]:
    """Reserve `count` ids from the sequence of a part's table, in ascending order."""
    with connection.cursor() as cursor:
        cursor.execute(
            """
            SELECT array_agg(nextval(sequence))
            FROM CAST(pg_get_serial_sequence(%s, 'id') AS regclass) sequence, generate_series(1, %s)
            """,
            [TRACKED[part]._meta.db_table, count],
        )
        return sorted(cursor.fetchone()[0])


def find_moved_row(stored: Rows, wanted: Rows) -> str | None:
    """Return the name of a wanted row whose id now belongs to another device, or None.

    Only raw SQL can move a row between devices.
    """
    for part, model in TRACKED.items():
        absent = {image["id"] for image in wanted[part]} - {image["id"] for image in stored[part]}
        if absent:
            with connection.cursor() as cursor:
                cursor.execute(f"SELECT id FROM {model._meta.db_table} WHERE id = ANY (%s) LIMIT 1", [list(absent)])
                if row := cursor.fetchone():
                    return f"{model._meta.verbose_name} {row[0]}"
    return None


def write_rows(stored: Rows, wanted: Rows) -> None:
    """Turn the stored rows into the wanted ones, writing only those that differ. Call it inside `changing`."""
    removals = []
    with connection.cursor() as cursor:
        for part, model in TRACKED.items():
            table, columns = model._meta.db_table, _writable_columns(part)
            before = {image["id"]: image for image in stored[part]}
            added: list[Image] = []
            edited: list[Image] = []
            for image in wanted[part]:
                old = before.pop(image["id"], None)
                if old != image:
                    (added if old is None else edited).append(image)
            given = f"json_populate_recordset(NULL::{table}, %s)"
            if added:
                cursor.execute(
                    f"INSERT INTO {table} ({', '.join(columns)}) SELECT {', '.join(columns)} FROM {given}",
                    [orjson.dumps(added).decode()],
                )
            if edited:
                assignments = ", ".join(f"{column} = given.{column}" for column in columns if column != '"id"')
                cursor.execute(
                    f"UPDATE {table} t SET {assignments} FROM {given} given "
                    f"WHERE t.id = given.id AND t.{model.DEVICE_COLUMN} = %s",
                    [orjson.dumps(edited).decode(), edited[0][model.DEVICE_COLUMN]],
                )
            if before:
                removals.append((table, list(before)))
        # Delete last, and children first, so that no cascade removes a row that has moved to another parent.
        for table, ids in reversed(removals):
            cursor.execute(f"DELETE FROM {table} WHERE id = ANY (%s)", [ids])


@cache
def _writable_columns(part: str) -> list[str]:
    return [f'"{field.column}"' for field in TRACKED[part]._meta.fields if not field.generated]
