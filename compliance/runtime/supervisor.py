"""Keep the web server, the workers, the sweep and the embedded database running until told to stop."""

import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from django.db import OperationalError, connection

from calculations.tasks import sweep
from compliance.runtime import embedded, home, outage
from compliance.runtime.child import GRACE_S
from compliance.runtime.postgres import OWN_PROCESS_GROUP
from devices.errors import RefusedError

logger = logging.getLogger(__name__)

SWEEP_EVERY_S = 2
RESTART_AFTER_S = 2


class Child:
    """A supervised process. `role` is "web", or the name of the Celery queue that it serves."""

    def __init__(self, role: str, *arguments: str) -> None:
        self.role = role
        self._command = [sys.executable, "-P", "-m", "compliance.runtime.child", str(os.getpid()), role, *arguments]

    def start(self) -> None:
        self._started_at = time.monotonic()
        imports = os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path)
        self.process = subprocess.Popen(
            self._command,
            env=os.environ | {"PYTHONPATH": imports, "FARFIELD_HOME": str(home.path())},
            # A worker looks for modules in its working folder, and the user's may hold scripts of any name.
            cwd=sys.prefix,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            # Ctrl-C then reaches the supervisor alone, which stops the database last.
            start_new_session=True,
            creationflags=OWN_PROCESS_GROUP,
        )

    def restart_if_ended(self) -> None:
        if self.process.poll() is not None and time.monotonic() - self._started_at > RESTART_AFTER_S:
            logger.error("The %s process ended with status %d; starting another.", self.role, self.process.returncode)
            self.start()


def supervise(children: Sequence[Child], is_ready: Callable[[], bool], on_ready: Callable[[], None]) -> None:
    """Start the children, call `on_ready` once `is_ready` returns true, and restart any child that ends.

    It runs until interrupted, so call it inside `startup.until_stopped`.
    """
    stopping = threading.Event()
    started = []
    try:
        for child in children:
            child.start()
            started.append(child)
        chores: dict[str, Callable[[], object]] = {"The sweep": _sweep}
        if embedded.in_use():
            chores["Restarting the database"] = _revive_database
        for name, chore in chores.items():
            threading.Thread(target=_repeat, args=(name, chore, stopping), daemon=True).start()
        while not is_ready():
            if ended := [child.role for child in children if child.process.poll() is not None]:
                raise RefusedError(f"The {ended[0]} process could not start. Its own message is above.")
            time.sleep(0.1)
        on_ready()
        while True:
            time.sleep(0.25)
            for child in children:
                child.restart_if_ended()
    finally:
        stopping.set()
        _stop(started)


def _stop(children: Sequence[Child]) -> None:
    for child in children:
        child.process.terminate()
    deadline = time.monotonic() + GRACE_S
    for child in children:
        try:
            child.process.wait(max(0, deadline - time.monotonic()))
        except subprocess.TimeoutExpired:
            # Its transaction rolls back, and the sweep finds the work again at the next start.
            child.process.kill()
            child.process.wait()


def _repeat(name: str, chore: Callable[[], object], stopping: threading.Event) -> None:
    """Call `chore` every `SWEEP_EVERY_S` until stopped, even if it raises. A repeated failure is logged only once."""
    failure = None
    while not stopping.wait(SWEEP_EVERY_S):
        try:
            chore()
        except Exception as error:
            if type(error) is not failure and not stopping.is_set():
                expected = outage.is_outage(error) or isinstance(error, RefusedError)
                logger.error("%s failed, and will keep trying: %s", name, error, exc_info=not expected)
            failure = type(error)
        else:
            if failure:
                logger.warning("%s works again.", name)
            failure = None


def _sweep() -> None:
    try:
        if outage.is_ongoing():
            raise OperationalError("the database is still away")
        sweep()
    except OperationalError:
        outage.note()
        raise
    finally:
        connection.close()


def _revive_database() -> None:
    if embedded.revive():
        logger.warning("The embedded database had stopped, and is running again.")
