"""The processes that `serve` and `worker` run: `python -m compliance.runtime.child SUPERVISOR_PID ROLE [HOST PORT]`."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from typing import Any

import psutil

from compliance.runtime.postgres import is_alive
from compliance.runtime.startup import loading, set_up_django

GRACE_S = 10


def exit_with_parent(pid: int, grace_s: float) -> None:
    """Start a thread that ends this process once process `pid` has ended.

    Even `kill -9` of the parent then leaves no orphan holding the port. Except on Windows, this process first gets
    SIGTERM and `grace_s` seconds to stop cleanly.
    """
    parent = psutil.Process(pid)

    def watch() -> None:
        while is_alive(parent):
            time.sleep(0.25)
        if sys.platform != "win32":
            os.kill(os.getpid(), signal.SIGTERM)
            time.sleep(grace_s)
        os._exit(1)

    threading.Thread(target=watch, name="parent-watch", daemon=True).start()


def load_application() -> Any:
    """Import and return the WSGI application. A web process also arranges to exit with its parent."""
    from django.urls import get_resolver

    from compliance.wsgi import application

    # Every view is imported now, so the first request is as quick as the rest.
    get_resolver().url_patterns  # noqa: B018
    if parent := multiprocessing.parent_process():
        exit_with_parent(parent.pid or os.getppid(), grace_s=1)
    return application


def run_web(host: str, port: int) -> None:
    """Serve the application with granian until stopped."""
    from django.conf import settings
    from granian import Granian
    from granian.constants import HTTPModes, Interfaces
    from granian.log import LogLevels

    # Loaded before the fork, the code is shared by the web processes instead of copied.
    with loading():
        load_application()
    Granian(
        "compliance.wsgi:application",
        address=host,
        port=port,
        interface=Interfaces.WSGI,
        http=HTTPModes.http1,
        websockets=False,
        workers=settings.WEB_PROCESSES,
        blocking_threads=settings.WEB_THREADS,
        respawn_failed_workers=True,
        respawn_interval=0,
        workers_kill_timeout=GRACE_S,
        log_level=LogLevels.error,
        log_dictconfig={"loggers": {}},
    ).serve(target_loader=load_application, wrap_loader=False)


def main(supervisor_pid: str, role: str, *address: str) -> None:
    """Run the web server if `role` is "web". Any other role names the Celery queue to run a worker for."""
    exit_with_parent(int(supervisor_pid), GRACE_S)
    set_up_django()
    if role == "web":
        run_web(address[0], int(address[1]))
    else:
        with loading():
            from compliance.runtime.consumer import run_worker

        run_worker(role, int(supervisor_pid))


if __name__ == "__main__":
    main(*sys.argv[1:])
