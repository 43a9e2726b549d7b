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
    """A Celery consumer that waits for the database before it connects to the broker.

    The database broker reports a connection even while the database is down, so Celery would retry in a tight loop.
    """

    def connect(self) -> Any:
        if failure := connection_failure():
            logger.warning("The worker is waiting for the database: %s", failure)
            while connection_failure():
                state.maybe_shutdown()
                time.sleep(0.5)
        return super().connect()


def run_worker(queue: str, supervisor_pid: int) -> None:
    """Run a Celery worker for one queue in this process, until stopped."""

    class AnnounceWorker(bootsteps.StartStopStep):
        """Report this worker as alive while it is connected to the broker.

        Celery starts and stops a consumer's steps as it gains and loses that connection.
        """

        requires = ("celery.worker.consumer.tasks:Tasks",)
        disconnected = threading.Event()

        def start(self, parent: Any) -> None:
            with suppress(Error), closing(connection):
                wakeups.repeat_all()
            self.disconnected = threading.Event()
            threading.Thread(
                target=worker_health.announce, args=(queue, supervisor_pid, self.disconnected), daemon=True
            ).start()

        def stop(self, parent: Any) -> None:
            self.disconnected.set()

    if queue == "bulk" and sys.platform != "win32":
        os.nice(5)
    # Django's checks would import every view into a process that serves none.
    os.environ["CELERY_SKIP_CHECKS"] = "1"
    # The warning about root is about pickled messages, which are never accepted.
    warnings.filterwarnings("ignore", category=SecurityWarning)
    app.conf.worker_consumer = f"{__name__}:PatientConsumer"
    app.steps["consumer"].add(AnnounceWorker)
    # One task at a time in the process itself: it works on every platform, and the supervisor adds processes.
    options = [f"--queues={queue}", f"--hostname={queue}-{os.getpid()}@%h", "--pool=solo", "--concurrency=1"]
    app.start(["--quiet", "worker", *options, "--without-gossip", "--without-mingle", "--without-heartbeat"])
