"""The Celery application. Tasks live in each app's `tasks` module."""

import os
import sys
from typing import Any

from celery import Celery, signals

from compliance.runtime.logs import request_id

# Each queue has its own worker processes, so a fleet study never delays the verdict that someone is waiting for.
QUEUES = ("default", "bulk")

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "compliance.settings")

# Celery's Django support puts the working folder first on the import path, where a stray script would shadow a library.
_import_path = sys.path.copy()
app = Celery("farfield")
sys.path[:] = _import_path
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
app.autodiscover_tasks()


@signals.setup_logging.connect
def _keep_djangos_logging(**_: Any) -> None:
    """Do nothing. Celery leaves logging alone when this signal has a receiver."""


@signals.before_task_publish.connect
def _send_request_id(headers: dict[str, Any], **_: Any) -> None:
    headers["request_id"] = request_id.get()


@signals.task_prerun.connect
def _adopt_request_id(task: Any, **_: Any) -> None:
    request_id.set(task.request.get("request_id") or "-")


@signals.task_prerun.connect
def _note_receipt(task: Any, args: list[str], **_: Any) -> None:
    from devices.queue import wakeups

    wakeups.received(task.name, *args)


def declare_queues() -> None:
    """Create the database broker's tables and queues in advance, so that processes that start together do not race."""
    if app.conf.broker_url.startswith("sqla+"):
        with app.connection_for_write() as broker:
            channel = broker.default_channel
            for queue in QUEUES:
                channel.queue_declare(queue)  # type: ignore[attr-defined]
            channel.session.close()  # type: ignore[attr-defined]
