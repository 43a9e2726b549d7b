"""The job queue for long work. It is a database table, so a job survives a lost message or a killed worker.

A lane is a sequence of jobs that run one at a time, oldest first, such as one device's uploads.
"""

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
from devices.queue.wakeups import wake_worker

T = TypeVar("T")

# The sweep wakes a worker again for a lane that has had no wake-up or progress for this long.
WAKE_AGAIN_AFTER = timedelta(seconds=15)

# Work that comes in pieces yields to the other messages in its Celery queue after this long.
TIME_SLICE_S = 1.0

# A job that crashes its worker every time must not block its lane for ever.
MAX_ATTEMPTS = 5
GIVEN_UP = (
    f"The worker stopped {MAX_ATTEMPTS} times while on this file, perhaps for lack of memory. "
    "Split it into smaller files, or ask the administrator to look at the server's log."
)


@dataclass(frozen=True)
class Progress:
    """A job's progress. `done` and `total` count within the stage, and `ahead` is how many jobs come first."""

    stage: str
    done: int
    total: int | None
    ahead: int


def enqueue(job_id: UUID, task: str, lane: UUID, *, nudge_now: bool = True) -> None:
    """Add a job to a lane. Call it in the transaction that creates the record that the job is for.

    The Celery task is given the lane, and must call `run_lane`. With `nudge_now`, a worker is woken at commit.
    Without, that is left to the sweep.
    """
    Job.objects.create(id=job_id, task=task, lane=lane, nudged_at=None if nudge_now else Now())
    if nudge_now:
        transaction.on_commit(partial(_wake_lane, task, lane), robust=True)


def run_lane(lane: UUID, work: Callable[[UUID], None], give_up: Callable[[UUID], None]) -> None:
    """Run a lane's jobs in order, unless another worker has the lane locked.

    `work` is called with each job's id, or `give_up` after `MAX_ATTEMPTS`. Both must end the job with `finish`.
    """
    waiting = Job.objects.filter(lane=lane).order_by("since", "id")
    # Check again after unlocking: a new job's wake-up may have arrived just before, found the lock taken, and left.
    while waiting.exists():
        with try_lock(lane) as acquired:
            if not acquired:
                return
            while job := waiting.first():
                Job.objects.filter(pk=job.pk).update(attempts=F("attempts") + 1)
                (work if job.attempts < MAX_ATTEMPTS else give_up)(job.pk)


def run_time_slice(task: str, queue: str, claims: Generator[T, None, None], work: Callable[[T], object]) -> None:
    """Work on pieces of shared work for one time slice, then send a wake-up to continue with any that remain.

    `claims` yields the pieces, and keeps each one locked while it is suspended at that piece.
    """
    ends_at, has_woken_another = time.monotonic() + TIME_SLICE_S, False
    with closing(claims):
        for piece in claims:
            if not has_woken_another:
                # An idle worker joins in, and wakes the next. If none is idle, the message waits in the queue.
                wake_worker(task, queue_name=queue)
                has_woken_another = True
            work(piece)
            if time.monotonic() > ends_at:
                break
        else:
            return
    wake_worker(task, queue_name=queue)


def advance(job_id: UUID, stage: str, done: int = 0, total: int | None = None) -> None:
    """Record a job's progress. It uses a separate connection, so it is visible while the job's transaction is open."""
    with closing(connections.create_connection("default")) as separate, separate.cursor() as cursor:
        cursor.execute(
            "UPDATE devices_job SET (stage, done, total, nudged_at) = (%s, %s, %s, now()) WHERE id = %s",
            [stage, done, total, job_id],
        )


def finish(job_id: UUID) -> None:
    """Remove a job from the queue. Call it in the transaction that stores the result."""
    Job.objects.filter(pk=job_id).delete()


def progress(job_id: UUID) -> Progress | None:
    """Return a job's progress, or None if it is not in the queue."""
    job = Job.objects.filter(pk=job_id).first()
    if job is None:
        return None
    return Progress(job.stage, job.done, job.total, Job.objects.filter(lane=job.lane, since__lt=job.since).count())


def sweep() -> int:
    """Wake a worker for each lane that has been quiet for too long, and return the number of messages sent.

    Any number of processes may sweep at the same time.
    """
    due = Job.objects.filter(Q(nudged_at=None) | Q(nudged_at__lte=Now() - WAKE_AGAIN_AFTER))
    return sum(_wake_lane(task, lane) for task, lane in due.values_list("task", "lane").distinct()[:500])


@contextmanager
def try_lock(key: UUID, piece: int = 0) -> Iterator[bool]:
    """Try to take a PostgreSQL advisory lock without waiting, and yield whether it was taken.

    The lock belongs to the connection, so it is released if the worker dies.
    """
    lock_id = (key.int >> 65) ^ piece
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s)", [lock_id])
        [acquired] = cursor.fetchone()
    try:
        yield acquired
    finally:
        if acquired:
            # If the connection was lost, the lock has been released already.
            with suppress(InterfaceError, OperationalError), connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [lock_id])


def _wake_lane(task: str, lane: UUID) -> bool:
    sent = wake_worker(task, lane, "bulk")
    with transaction.atomic():
        # A row that a worker is deleting stays locked until its long transaction commits.
        unlocked = Job.objects.filter(lane=lane).select_for_update(skip_locked=True)
        Job.objects.filter(pk__in=unlocked.values("pk")).update(nudged_at=Now())
    return sent
