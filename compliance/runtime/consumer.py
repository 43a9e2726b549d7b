"""A Celery worker for one queue."""

import logging
import os
import sys
import threading
import time
import warnings
from contextlib import closing, suppress
from typing import Any

from celery import bootsteps
from celery.exceptions import SecurityWarning
from celery.worker import state
from celery.worker.consumer import Consumer
from django.db import Error, connection

from compliance.celery import app
from compliance.runtime import worker_health
from compliance.runtime.outage import connection_failure
from devices.queue import wakeups

logger = logging.getLogger(__name__)


class PatientConsumer(Consumer):
    def connect(self) -> Any:
        """Waits for the database. The database broker "connects" without it, and Celery would retry in a tight loop."""
        if failure := connection_failure():
            logger.warning("The worker is waiting for the database: %s", failure)
            while connection_failure():
                state.maybe_shutdown()
                time.sleep(0.5)
        return super().connect()


def run_worker(queue: str, supervisor_pid: int) -> None:
    class Presence(bootsteps.StartStopStep):
        """Celery starts and stops a consumer's steps as it gains and loses the broker."""

        requires = ("celery.worker.consumer.tasks:Tasks",)
        gone = threading.Event()

        def start(self, parent: Any) -> None:
            with suppress(Error), closing(connection):
                wakeups.repeat_all()
            self.gone = threading.Event()
            threading.Thread(
                target=worker_health.announce, args=(queue, supervisor_pid, self.gone), daemon=True
            ).start()

        def stop(self, parent: Any) -> None:
            self.gone.set()

    if queue == "bulk" and sys.platform != "win32":
        os.nice(5)
    # Django's checks would import every view into a process that serves none.
    os.environ["CELERY_SKIP_CHECKS"] = "1"
    # The warning about root is about pickled messages, which are never accepted.
    warnings.filterwarnings("ignore", category=SecurityWarning)
    app.conf.worker_consumer = f"{__name__}:PatientConsumer"
    app.steps["consumer"].add(Presence)
    # One task at a time in the process itself: it works on every platform, and the supervisor adds processes.
    options = [f"--queues={queue}", f"--hostname={queue}-{os.getpid()}@%h", "--pool=solo", "--concurrency=1"]
    app.start(["--quiet", "worker", *options, "--without-gossip", "--without-mingle", "--without-heartbeat"])
