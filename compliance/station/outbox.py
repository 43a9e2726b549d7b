"""A SQLite record of the files that a watcher has seen and has yet to send, so that a restart repeats or loses none."""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout

from compliance.runtime import home
from devices.errors import RefusedError

_SCHEMA = """
    PRAGMA auto_vacuum = FULL;
    CREATE TABLE IF NOT EXISTS seen (path BLOB PRIMARY KEY, size INTEGER, modified_ns INTEGER, sha256 TEXT);
    CREATE TABLE IF NOT EXISTS letter (
        number INTEGER PRIMARY KEY, key TEXT UNIQUE, name TEXT, content BLOB, upload_id TEXT, done INTEGER DEFAULT 0
    );
    CREATE INDEX IF NOT EXISTS open_letter ON letter (number) WHERE NOT done;
"""


class Stamp(NamedTuple):
    """A file's size and modification time, which show whether it has been written to."""

    size: int
    modified_ns: int


class QueuedFile(NamedTuple):
    """A file waiting to be sent, from the `letter` table. `key` is its idempotency key."""

    key: str
    name: str
    content: bytes


class Outbox:
    """The queue of files to send.

    It keeps a copy of each file until the server has it, so the station may overwrite or delete the original.
    """

    def __init__(self, database: sqlite3.Connection) -> None:
        self._db = database
        self._db.executescript(_SCHEMA)

    def has_seen(self, path: Path, stamp: Stamp) -> bool:
        return stamp in self._db.execute("SELECT size, modified_ns FROM seen WHERE path = ?", [bytes(path)]).fetchall()

    def add(self, path: Path, stamp: Stamp, name: str, content: bytes | None) -> None:
        """Mark a file as seen, and queue its content unless the file was only touched, renamed or moved.

        With `content` None, as for a file that is too large, nothing is queued.
        """
        digest = sha256(content or b"").hexdigest()
        with self._db:
            before = self._db.execute("SELECT sha256 FROM seen WHERE path = ?", [bytes(path)]).fetchone()
            self._db.execute("REPLACE INTO seen VALUES (?, ?, ?, ?)", [bytes(path), *stamp, digest])
            if content and before != (digest,):
                # The key comes from the file alone, so the server knows a repeat even if this outbox is lost.
                key = f"{digest}-{stamp.modified_ns}"
                self._db.execute(
                    "INSERT OR IGNORE INTO letter (key, name, content) VALUES (?, ?, ?)", [key, name, content]
                )

    def next_unsent(self) -> QueuedFile | None:
        query = "SELECT key, name, content FROM letter WHERE NOT done AND upload_id IS NULL ORDER BY number"
        row = self._db.execute(query).fetchone()
        return QueuedFile(*row) if row else None

    def awaited(self) -> list[tuple[str, str, str]]:
        """Return the key, name and upload id of each file that has been sent and is still waiting for its verdict."""
        query = "SELECT key, name, upload_id FROM letter WHERE NOT done AND upload_id IS NOT NULL ORDER BY number"
        return self._db.execute(query).fetchall()

    def mark_sent(self, key: str, upload_id: str | None, *, done: bool) -> None:
        """Drop the copy of a file that the server now has. `done` means that no verdict is left to wait for."""
        with self._db:
            self._db.execute(
                "UPDATE letter SET content = NULL, upload_id = ?, done = ? WHERE key = ?", [upload_id, done, key]
            )


@contextmanager
def open_outbox(url: str, device: str, places: Sequence[Path]) -> Iterator[Outbox]:
    """Open and lock the outbox for this server, device and set of folders. It is kept in the data folder."""
    identity = sha256(ascii([url, device.upper(), sorted(map(str, places))]).encode()).hexdigest()[:16]
    path = home.make(home.make(home.path()) / "outboxes") / f"{identity}.sqlite3"
    try:
        with FileLock(path.with_suffix(".lock"), timeout=2), closing(sqlite3.connect(path)) as database:
            yield Outbox(database)
    except Timeout:
        raise RefusedError("Another farfield upload --watch is already sending this folder to this device.") from None
    except sqlite3.DatabaseError as error:
        raise RefusedError(
            f"Cannot keep the list of sent files in {path}: {error}. If the disk is not full, move that file away "
            "and start again: the server knows which files it has."
        ) from None
