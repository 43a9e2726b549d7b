"""PostgreSQL refuses to run as root, so root runs it as a system user."""

import os
import stat
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from devices.errors import RefusedError

NAME = "farfield-db"


@dataclass(frozen=True, slots=True)
class SystemUser:
    uid: int
    gid: int

    def give(self, path: Path) -> None:
        """Make this user the owner of `path`."""
        if sys.platform != "win32":
            os.chown(path, self.uid, self.gid)

    def let_reach(self, folder: Path) -> None:
        """Let other users traverse, but not list, this folder and each of its parents."""
        for step in (folder, *folder.parents):
            status = step.stat()
            if status.st_uid != self.uid and not status.st_mode & stat.S_IXOTH:
                step.chmod(status.st_mode | stat.S_IXOTH)


def for_postgres() -> SystemUser | None:
    """Return the user to run PostgreSQL as, creating it if needed. Return None unless Farfield is running as root."""
    if sys.platform == "win32" or os.geteuid() != 0:
        return None
    if user := _find():
        return user
    try:
        command = ["useradd", "--system", "--no-create-home", "--shell", "/usr/sbin/nologin", NAME]
        failure = subprocess.run(command, capture_output=True, text=True, check=False).stderr.strip()
    except OSError as error:
        failure = str(error)
    if user := _find():
        return user
    raise RefusedError(
        f"PostgreSQL does not run as root, and adding the user {NAME} for it failed: {failure}. "
        "Run Farfield as an ordinary user, or set DATABASE_URL."
    )


def _find() -> SystemUser | None:
    import pwd

    try:
        entry = pwd.getpwnam(NAME)
    except KeyError:
        return None
    return SystemUser(entry.pw_uid, entry.pw_gid)
