"""Write a backup."""

import io
import zipfile
from pathlib import Path

import psycopg
from django.db import connection, transaction
from django.utils import timezone

from compliance import __version__
from compliance.backup import archive, catalog
from compliance.runtime import schema
from devices.errors import ConflictError, RefusedError


def write_backup(file: Path) -> archive.Manifest:
    """Write one consistent snapshot of every table to `file`. Other writers carry on; only a migration has to wait."""
    try:
        with schema.locked(), transaction.atomic(), archive.writing(file) as bundle:
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            raw = catalog.session()
            if not (migrations := schema.applied()):
                raise ConflictError("This database holds no record to back up. Check FARFIELD_HOME or DATABASE_URL.")
            manifest = archive.Manifest(
                release=__version__,
                made_at=timezone.now(),
                migrations=sorted(migrations),
                tables=[_write_table(raw, bundle, *table) for table in catalog.tables(raw).items()],
                sequences={name: value for name, value in catalog.sequences(raw).items() if value is not None},
            )
            bundle.writestr(archive.MANIFEST, manifest.model_dump_json(indent=1))
    except OSError as error:
        raise RefusedError(f"Cannot write {file}: {error.strerror}. No backup was made.") from error
    except psycopg.Error as error:
        raise RefusedError(f"The database stopped the backup: {error}. No backup was made.") from error
    return manifest


def _write_table(raw: psycopg.Connection, bundle: zipfile.ZipFile, name: str, columns: list[str]) -> archive.Table:
    table = archive.Table(name=name, columns=columns, rows=0)
    with bundle.open(table.member, "w", force_zip64=True) as member, raw.cursor() as cursor:
        # COPY hands over one row at a time, and compressing each alone is several times slower.
        with (
            io.BufferedWriter(member, archive.BLOCK_BYTES) as buffered,
            cursor.copy(catalog.copy_statement(name, columns, "TO STDOUT")) as copy,
        ):
            for row in copy:
                buffered.write(row)
        table.rows = cursor.rowcount
    return table
