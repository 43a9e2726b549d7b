"""The embedded database, shared by all commands that are running. The first starts it, and the last stops it."""

import os
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from compliance.runtime import home
from compliance.runtime.postgres import Cluster
from devices.errors import RefusedError


def in_use() -> bool:
    """Return whether Farfield uses the embedded database, which it does unless DATABASE_URL is set."""
    return not os.environ.get("DATABASE_URL")


def describe_location() -> str:
    """Return where the data is kept, for a message. It never includes a password."""
    return str(home.path()) if in_use() else "the database at DATABASE_URL"


def database_url() -> str | None:
    """Return the database's URL, or None if the embedded database is not running. This does not start it."""
    if not in_use():
        return os.environ["DATABASE_URL"]
    cluster = Cluster(home.path())
    return cluster.access().url if os.access(cluster.pid_file, os.F_OK) else None


@contextmanager
def running() -> Iterator[None]:
    """Keep the embedded database running inside the block. Afterwards, stop it unless another command is using it."""
    folder = home.make(home.path())
    cluster = Cluster(folder)
    _require_owner(cluster)
    # Each command that uses the database locks a file in this folder. Unlike an entry in a list of pids, a lock is
    # released however the command ends.
    claims = home.make(folder / "claims")
    claim = FileLock(claims / uuid.uuid4().hex)
    try:
        with _start_stop_lock(folder):
            claim.acquire()
            cluster.start()
        yield
    finally:
        with _start_stop_lock(folder):
            claim.release()
            if not [file for file in claims.iterdir() if _is_live_claim(file)]:
                cluster.stop()


def revive() -> bool:
    """Restart the database if it has died. Return whether it had."""
    cluster = Cluster(home.path())
    if cluster.process() is not None:
        return False
    with _start_stop_lock(cluster.folder):
        cluster.start()
    return True


def _require_owner(cluster: Cluster) -> None:
    """Refuse a data folder that belongs to another user.

    Otherwise one `sudo farfield` would leave files that lock the owner out.
    """
    if sys.platform != "win32" and cluster.access_file.exists() and cluster.access_file.stat().st_uid != os.geteuid():
        raise RefusedError(
            f"The data in {cluster.folder} belongs to another user. Run Farfield as that user, or chown -R the folder."
        )


def _start_stop_lock(folder: Path) -> FileLock:
    return FileLock(folder / "postgres.lock")


def _is_live_claim(claim: Path) -> bool:
    """Return whether a running command has this claim file locked. If none has, delete the file."""
    try:
        with FileLock(claim, blocking=False):
            pass
    except Timeout:
        return True
    claim.unlink(missing_ok=True)
    return False
