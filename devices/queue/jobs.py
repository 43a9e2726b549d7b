"""Long work for Celery that survives a lost message or a killed worker, since the database knows what is left."""

import time
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from typing import TypeVar
from uuid import UUID

from django.db import InterfaceError, OperationalError, connection, connections, transaction
from django.db.models import F, Q
from django.db.models.functions import Now

from devices.models import Job
from devices.queue.wakeups import nudge

T = TypeVar("T")

NUDGE_AGAIN = timedelta(seconds=15)

# Work that comes in pieces gives way to its queue's other messages after this long.
TURN_S = 1.0

# A job that takes its worker down each time must not hold up its lane for ever.
MAX_ATTEMPTS = 5
GIVEN_UP = (
    f"The worker stopped {MAX_ATTEMPTS} times while on this file, perhaps for lack of memory. "
    "Split it into smaller files, or ask the administrator to look at the server's log."
)


@dataclass(frozen=True)
class Progress:
    """How far a job is. `done` and `total` count within the stage, and `ahead` is how many jobs come first."""

    stage: str
    done: int
    total: int | None
    ahead: int


def enqueue(job_id: UUID, task: str, lane: UUID, *, nudge_now: bool = True) -> None:
    """Call it in the transaction that makes the record. The task is given the lane, and calls `work_through`."""
    Job.objects.create(id=job_id, task=task, lane=lane, nudged_at=None if nudge_now else Now())
    if nudge_now:
        transaction.on_commit(partial(_nudge_lane, task, lane), robust=True)


def work_through(lane: UUID, work: Callable[[UUID], None], give_up: Callable[[UUID], None]) -> None:
    """Do a lane's jobs in order, unless another worker is at it. Each function ends its job with `finish`."""
    waiting = Job.objects.filter(lane=lane).order_by("since", "id")
    # Looked at again once the lane is free: a job's own nudge may have come just before that, and gone away.
    while waiting.exists():
        with held(lane) as ours:
            if not ours:
                return
            while job := waiting.first():
                Job.objects.filter(pk=job.pk).update(attempts=F("attempts") + 1)
                (work if job.attempts < MAX_ATTEMPTS else give_up)(job.pk)


def take_turn(task: str, queue: str, claims: Generator[T, None, None], work: Callable[[T], object]) -> None:
    """Do pieces of shared work for a short while. A piece is held while its generator waits at it."""
    ends_at, called = time.monotonic() + TURN_S, False
    with closing(claims):
        for piece in claims:
            if not called:
                # An idle worker joins in, and calls the next. With none, the message waits its turn for this one.
                nudge(task, queue_name=queue)
                called = True
            work(piece)
            if time.monotonic() > ends_at:
                break
        else:
            return
    nudge(task, queue_name=queue)


def advance(job_id: UUID, stage: str, done: int = 0, total: int | None = None) -> None:
    """Through a connection of its own, so that it shows while the work's transaction is still open."""
    with closing(connections.create_connection("default")) as own, own.cursor() as cursor:
        cursor.execute(
            "UPDATE devices_job SET (stage, done, total, nudged_at) = (%s, %s, %s, now()) WHERE id = %s",
            [stage, done, total, job_id],
        )


def finish(job_id: UUID) -> None:
    """Call it in the transaction that stores the result."""
    Job.objects.filter(pk=job_id).delete()


def progress(job_id: UUID) -> Progress | None:
    job = Job.objects.filter(pk=job_id).first()
    if job is None:
        return None
    return Progress(job.stage, job.done, job.total, Job.objects.filter(lane=job.lane, since__lt=job.since).count())


def sweep() -> int:
    """Nudge a worker about each lane that has been quiet for too long. Any number of processes may sweep."""
    due = Job.objects.filter(Q(nudged_at=None) | Q(nudged_at__lte=Now() - NUDGE_AGAIN))
    return sum(_nudge_lane(task, lane) for task, lane in due.values_list("task", "lane").distinct()[:500])


@contextmanager
def held(key: UUID, piece: int = 0) -> Iterator[bool]:
    """Whether no other worker is at this. The lock is the connection's, so it goes with a worker that dies."""
    number = (key.int >> 65) ^ piece
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s)", [number])
        [ours] = cursor.fetchone()
    try:
        yield ours
    finally:
        if ours:
            # A connection that has been lost took its lock with it.
            with suppress(InterfaceError, OperationalError), connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [number])


def _nudge_lane(task: str, lane: UUID) -> bool:
    sent = nudge(task, lane, "bulk")
    with transaction.atomic():
        # A row that a worker is deleting stays locked until its long transaction commits.
        free = Job.objects.filter(lane=lane).select_for_update(skip_locked=True)
        Job.objects.filter(pk__in=free.values("pk")).update(nudged_at=Now())
    return sent
