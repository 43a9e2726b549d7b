"""The backup file: a ZIP of `manifest.json` and each table in PostgreSQL's COPY text, sealed by a SHA-256.

It holds data and the names of migrations, never SQL. The release that restores it builds the tables itself, so the
file loads into an older or a newer PostgreSQL, which pg_dump does not promise.
"""

import hashlib
import json
import os
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import IO

from pydantic import BaseModel

from devices.errors import InvalidError

FORMAT = 1
MANIFEST = "manifest.json"
# The ZIP's comment, which is the end of the file: this label, then the hash of every byte before the hash.
SEAL = b"farfield-backup sha256:"
DIGEST_CHARS = 64
BLOCK_BYTES = 1 << 20


class Table(BaseModel):
    """One table's entry in the manifest."""

    name: str
    columns: list[str]
    rows: int

    @property
    def member(self) -> str:
        """The name of the table's file inside the ZIP."""
        return f"tables/{self.name}.tsv"


class Manifest(BaseModel):
    """The backup's table of contents, with the migrations that had been applied and each sequence's last value."""

    format: int = FORMAT
    release: str
    made_at: datetime
    migrations: list[tuple[str, str]]
    tables: list[Table]
    sequences: dict[str, int]

    def rows(self, table: str) -> int:
        """Return how many rows of this table the backup holds."""
        return sum(entry.rows for entry in self.tables if entry.name == table)


@contextmanager
def writing(file: Path) -> Iterator[zipfile.ZipFile]:
    """Yield a new ZIP to fill, then seal it with its hash and move it into place as `file`.

    The file appears only once it is complete and flushed to disk, and only its owner can read it.
    """
    handle, draft = tempfile.mkstemp(dir=file.parent, prefix=f".{file.name}.", suffix=".partial")
    try:
        with os.fdopen(handle, "w+b") as stream:
            with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
                archive.comment = SEAL + b"0" * DIGEST_CHARS
                yield archive
            digest = _digest(stream)
            stream.seek(-DIGEST_CHARS, os.SEEK_END)
            stream.write(digest)
            stream.flush()
            os.fsync(stream.fileno())
        Path(draft).replace(file)
    finally:
        Path(draft).unlink(missing_ok=True)


@contextmanager
def reading(file: Path) -> Iterator[tuple[zipfile.ZipFile, Manifest]]:
    """Open a backup and yield its ZIP and manifest, after checking the file against its hash."""
    damaged = InvalidError(f"{file} is damaged, cut short, or not a Farfield backup. Try another copy of it.")
    with file.open("rb") as stream:
        try:
            archive = zipfile.ZipFile(stream)
            fields = json.loads(archive.read(MANIFEST))
            # Check the format before the hash, since a later format may compute its hash differently.
            if fields["format"] > FORMAT:
                raise newer_release_error(file, fields.get("release", "?"))
            manifest = Manifest.model_validate(fields)
        except (zipfile.BadZipFile, zlib.error, OSError, EOFError, LookupError, TypeError, ValueError, RuntimeError):
            raise damaged from None
        if _digest(stream) != stream.read():
            raise damaged
        yield archive, manifest


def newer_release_error(file: Path, release: str) -> InvalidError:
    return InvalidError(f"{file} was made by a newer Farfield ({release}). Install that release or a later one first.")


def _digest(stream: IO[bytes]) -> bytes:
    """Hash everything before the digest that ends the file, and leave the stream positioned at that digest."""
    remaining = stream.seek(0, os.SEEK_END) - DIGEST_CHARS
    stream.seek(0)
    digest = hashlib.sha256()
    while remaining > 0 and (block := stream.read(min(BLOCK_BYTES, remaining))):
        digest.update(block)
        remaining -= len(block)
    return digest.hexdigest().encode()
