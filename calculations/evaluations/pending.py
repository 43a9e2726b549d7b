"""Work through the queue of pending evaluations, so that every revision gets a verdict.

A small device is evaluated as soon as it is saved, and a large one by a worker. The periodic sweep wakes the workers
for anything that was missed.
"""

import logging
from collections.abc import Generator
from datetime import timedelta
from typing import Any, NamedTuple
from uuid import UUID

from django.db import InterfaceError, OperationalError, connection
from django.db.models import Count, Exists, Min, OuterRef, Q, QuerySet
from django.db.models.functions import Greatest, Now
from django.utils import timezone

from calculations.evaluations import engine_versions
from calculations.evaluations.recording import record
from calculations.models import PendingEvaluation
from devices.documents.store import read_snapshots
from devices.garbage import fewer_collections
from devices.history.past import snapshot_at
from devices.models import Head
from devices.queue import jobs, wakeups

logger = logging.getLogger(__name__)

# A device with at most this many readings, and this many result rows, is evaluated before the response is sent.
SMALL_DEVICE = 3000

# A revision shows an error once this many workers have died on it. After any error, the wait between retries doubles.
MAX_WORKER_CRASHES = 2
FIRST_RETRY = timedelta(minutes=10)
LONGEST_RETRY = timedelta(days=1)
STOPPED_WORKERS = "A worker stopped each time it took this revision, perhaps for lack of memory. See the server's log."

# The task for each Celery queue. Someone is waiting for a new revision's verdict, so it must not queue behind the
# re-evaluations that follow an upgrade.
TASKS = {"default": "calculations.tasks.evaluate_revisions", "bulk": "calculations.tasks.evaluate_again"}
_CANDIDATES = 200

_PENDING_AND_SIZE = """
    SELECT pending.revision, greatest(
        (SELECT count(*) FROM (SELECT FROM devices_measurement WHERE device_id = device.id LIMIT %(cap)s) readings),
        (SELECT count(*) FROM (SELECT FROM devices_channel WHERE device_id = device.id LIMIT %(cap)s) channels)
        * (SELECT coalesce(max(sets), 1) FROM (
            SELECT count(*) AS sets FROM devices_antennaset WHERE device_id = device.id GROUP BY radio_id
        ) radios)
        * cardinality(device.rules)
    )
    FROM devices_device device
    JOIN devices_head head ON head.device_id = device.id
    JOIN calculations_pendingevaluation pending USING (device_id, revision)
    WHERE device.id = %(device)s AND pending.attempts = 0
"""

# The attempt is counted and committed before it starts, since a worker that dies cannot record that afterwards.
_COUNT_ATTEMPT = """
    UPDATE calculations_pendingevaluation SET
        attempts = attempts + 1,
        error = CASE WHEN error = '' AND attempts >= %(deaths)s THEN %(stopped)s ELSE error END,
        due_at = CASE WHEN error = '' AND attempts < %(deaths)s THEN due_at
            ELSE now() + least(%(first)s * 2 ^ least(attempts, 20), %(longest)s) END
    WHERE device_id = %(device)s AND revision = %(revision)s AND due_at <= now()
"""


class _QueuedRevision(NamedTuple):
    device_id: UUID
    revision: int
    newest: bool


def on_device_committed(device_id: UUID, **_: Any) -> None:
    """Evaluate the device's new revision at once if the device is small. Otherwise wake a worker for it."""
    with connection.cursor() as cursor:
        cursor.execute(_PENDING_AND_SIZE, {"device": device_id, "cap": SMALL_DEVICE + 1})
        row = cursor.fetchone()
    if row is None:
        return
    revision, size = row
    if size <= SMALL_DEVICE:
        _evaluate(_QueuedRevision(device_id, revision, newest=True))
    else:
        PendingEvaluation.objects.filter(device_id=device_id, revision=revision).update(due_at=Now())
        wakeups.wake_worker(TASKS["default"])


def evaluate_pending(device_id: UUID) -> None:
    """Evaluate a device's pending revisions in this process, newest first."""
    pending = PendingEvaluation.objects.filter(device_id=device_id).order_by("-revision")
    for revision in pending.values_list("revision", flat=True):
        _evaluate(_QueuedRevision(device_id, revision, revision == Head.objects.get(pk=device_id).revision))


def evaluate_due(queue: str) -> None:
    """Evaluate revisions that are due on this Celery queue, for one short time slice of a worker."""
    with fewer_collections():
        jobs.run_time_slice(TASKS[queue], queue, _claim_due(queue), _evaluate)


def sweep() -> int:
    """Queue outdated evaluations, wake workers for what is due, and return the number of messages sent."""
    engine_versions.queue_outdated()
    return sum(wakeups.wake_worker(task, queue_name=queue) for queue, task in TASKS.items() if _due(queue).exists())


def backlog() -> tuple[int, float]:
    """Return how many revisions are waiting for their first evaluation, and the longest wait in seconds."""
    waiting = PendingEvaluation.objects.filter(engine=0).aggregate(count=Count("revision"), oldest=Min("since"))
    return waiting["count"], (timezone.now() - waiting["oldest"]).total_seconds() if waiting["oldest"] else 0.0


def describe_fault(error: Exception) -> str:
    """Return the error text to store for a device that could not be evaluated.

    A lost database connection is raised again instead, since the device is not at fault.
    """
    if isinstance(error, OperationalError | InterfaceError) and not connection.is_usable():
        raise error
    return f"{type(error).__name__}: {error}".replace("\0", "")[:500]


def _due(queue: str) -> QuerySet[PendingEvaluation]:
    """Return the evaluations that are due: first ones on the default queue, and re-evaluations on the bulk queue."""
    on_this_queue = Q(engine=0) if queue == "default" else Q(engine__range=(1, engine_versions.running()))
    return PendingEvaluation.objects.filter(on_this_queue, due_at__lte=Now())


def _claim_due(queue: str) -> Generator[_QueuedRevision, None, None]:
    """Yield each due revision that no other worker has, keeping it locked until the caller asks for the next.

    Each device's newest revision comes before the older ones that a burst of edits skipped. Revisions that have been
    attempted before come last.
    """
    newest = Exists(Head.objects.filter(pk=OuterRef("device_id"), revision=OuterRef("revision")))
    due = _due(queue).annotate(newest=newest).order_by("attempts", "-newest", "due_at")
    retry_policy: dict[str, Any] = {
        "deaths": MAX_WORKER_CRASHES,
        "stopped": STOPPED_WORKERS,
        "first": FIRST_RETRY,
        "longest": LONGEST_RETRY,
    }
    for queued in map(_QueuedRevision._make, due.values_list("device_id", "revision", "newest")[:_CANDIDATES]):
        with jobs.try_lock(queued.device_id, queued.revision) as locked, connection.cursor() as cursor:
            if locked:
                key: dict[str, Any] = {"device": queued.device_id, "revision": queued.revision}
                cursor.execute(_COUNT_ATTEMPT, {**key, **retry_policy})
                if cursor.rowcount:
                    yield queued


def _evaluate(queued: _QueuedRevision) -> None:
    """Evaluate and record one revision. A failure is stored on its pending row, and blocks no other revision."""
    device_id, revision, newest = queued
    pending = PendingEvaluation.objects.filter(device_id=device_id, revision=revision)
    try:
        snapshot = next(read_snapshots([device_id]), None) if newest else None
        if snapshot is None or snapshot.revision != revision:
            snapshot = snapshot_at(device_id, revision)
        if snapshot.rows["device"]:
            record(snapshot.document())
        else:
            pending.delete()
    except Exception as error:
        fault = describe_fault(error)
        logger.exception("Could not evaluate revision %s of device %s", revision, device_id)
        pending.update(error=fault, due_at=Greatest("due_at", Now() + FIRST_RETRY))
