"""Wake-ups: Celery messages that tell a worker to look for work in the database. The broker carries nothing else.

At most one message per task and key is outstanding, so a burst or a long backlog cannot flood the broker. A background
thread sends them, so a broker that is down or hangs never slows the writer.
"""

import contextvars
import logging
import os
import queue
import threading
from datetime import timedelta
from functools import cache
from typing import Any

from celery import current_app
from django.db import connection
from django.db.models.functions import Now

from devices.models import Nudge

logger = logging.getLogger(__name__)

# A message that no worker has taken may have been lost. It is sent again, each time after twice the wait.
FIRST_REPEAT = timedelta(seconds=5)
LONGEST_REPEAT = timedelta(minutes=10)
MOST_UNSENT = 1000

_CLAIM = """
    INSERT INTO devices_nudge AS sent (task, key, repeat_at) VALUES (%(task)s, %(key)s, now() + %(first)s)
    ON CONFLICT (task, key) DO UPDATE
    SET repeats = sent.repeats + 1, repeat_at = now() + least(%(first)s * 2 ^ least(sent.repeats + 1, 20), %(longest)s)
    WHERE sent.repeat_at <= now()
"""

_Message = tuple[contextvars.Context, str, list[str], str]


def wake_worker(task: str, key: object = "", queue_name: str = "default") -> bool:
    """Send a wake-up for a Celery task, which is given `key` if there is one. Call it after the work is committed.

    Returns False, sending nothing, if the same message is already outstanding or the outbox is full.
    """
    values: dict[str, Any] = {"task": task, "key": str(key), "first": FIRST_REPEAT, "longest": LONGEST_REPEAT}
    with connection.cursor() as cursor:
        cursor.execute(_CLAIM, values)
        if not cursor.rowcount:
            return False
    try:
        _outbox(os.getpid()).put_nowait((contextvars.copy_context(), task, [str(key)] if key else [], queue_name))
    except queue.Full:
        return False
    return True


def received(task: str, key: str = "") -> None:
    """Mark a wake-up as received, so that work committed from now on sends a new one.

    Call it before the task looks for work.
    """
    Nudge.objects.filter(task=task, key=key).delete()


def repeat_all() -> None:
    """Forget all outstanding wake-ups, so that each can be sent again at once.

    Call it when a worker connects, since the broker may have restarted empty.
    """
    Nudge.objects.all().delete()


def prune() -> None:
    """Delete wake-ups that are long overdue, and the delivered messages that the database broker keeps."""
    Nudge.objects.filter(repeat_at__lt=Now() - LONGEST_REPEAT).delete()
    with connection.cursor() as cursor:
        cursor.execute("SELECT to_regclass('kombu_message')")
        if cursor.fetchone()[0]:
            cursor.execute(
                "DELETE FROM kombu_message WHERE id IN "
                "(SELECT id FROM kombu_message WHERE NOT visible FOR UPDATE SKIP LOCKED)"
            )


@cache
def _outbox(pid: int) -> queue.Queue[_Message]:
    """Return this process's queue of unsent messages, and start the thread that sends them.

    It is cached by process id because a thread does not survive a fork.
    """
    outbox: queue.Queue[_Message] = queue.Queue(MOST_UNSENT)
    threading.Thread(target=_send_forever, args=(outbox,), name="nudges", daemon=True).start()
    return outbox


def _send_forever(outbox: queue.Queue[_Message]) -> None:
    failing = False
    while True:
        context, task, arguments, queue_name = outbox.get()
        try:
            # Retry once: the first try may fail on a pooled connection from before the broker restarted.
            context.run(current_app.send_task, task, arguments, queue=queue_name, retry_policy={"max_retries": 1})
        except Exception as error:
            if not failing:
                logger.warning("The broker took no message (%s). The sweep will try again.", type(error).__name__)
            failing = True
        else:
            failing = False
