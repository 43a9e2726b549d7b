"""The data folder and the secrets kept in it."""

import os
import secrets
from pathlib import Path

import platformdirs
from filelock import FileLock

from devices.errors import RefusedError


def path() -> Path:
    """Return the data folder: FARFIELD_HOME, or else the platform's usual folder for a user's data."""
    chosen = os.environ.get("FARFIELD_HOME")
    return Path(chosen).expanduser().resolve() if chosen else platformdirs.user_data_path("farfield", appauthor=False)


def make(folder: Path) -> Path:
    """Create a folder that only its owner can use, unless it exists. Check that it is writable, and return it."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise RefusedError(
            f"Cannot make the data folder {folder}: {error.strerror}. Set FARFIELD_HOME to a folder you may write to."
        ) from error
    if not os.access(folder, os.W_OK | os.X_OK):
        raise RefusedError(f"You may not write to the data folder {folder}. Run Farfield as the user who owns it.")
    return folder


def write_secret(file: Path, text: str) -> None:
    """Atomically write a file that only its owner can read."""
    draft = file.with_name(f"{file.name}.new")
    with open(draft, "w", encoding="utf-8", opener=lambda name, flags: os.open(name, flags, 0o600)) as stream:
        stream.write(text)
        stream.flush()
        os.fsync(stream.fileno())
    draft.replace(file)


def secret_key() -> str | None:
    """Return Django's secret key from the environment or the data folder, or None if there is none yet."""
    if key := os.environ.get("FARFIELD_SECRET_KEY"):
        return key
    try:
        return (path() / "secret_key").read_text(encoding="utf-8").strip()
    except OSError:
        return None


def ensure_secret_key() -> None:
    """Generate a secret key and store it in the data folder, unless there already is one."""
    if secret_key():
        return
    folder = make(path())
    with FileLock(folder / "secret_key.lock"):
        if not secret_key():
            write_secret(folder / "secret_key", secrets.token_urlsafe(50))
