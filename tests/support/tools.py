"""Outside programs, ports, folders and waiting."""

import os
import shutil
import socket
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import pytest


def require(*names):
    """Return the path of the first of these programs that is installed. With none, skip the test, or fail it in CI."""
    for name in names:
        if found := shutil.which(name):
            return found
    return _missing(names[0])


def require_font(family):
    import typst

    if family not in typst.Fonts().families():
        _missing(f"The font {family}")


def _missing(name):
    reason = f"{name} is not installed"
    return pytest.fail(reason) if os.environ.get("CI") == "true" else pytest.skip(reason)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_until(condition, what="the condition", timeout_s=90):
    """Poll a condition until it is true, and return its value. Fails after the timeout."""
    deadline = time.monotonic() + timeout_s
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Waited {timeout_s} s for {what}"
        time.sleep(0.1)
    return value


@contextmanager
def scratch_folder():
    """Yield a temporary folder that PostgreSQL's system user can reach. Under root, it cannot reach pytest's own."""
    with tempfile.TemporaryDirectory(prefix="farfield-test-", ignore_cleanup_errors=True) as folder:
        yield Path(folder).resolve()
