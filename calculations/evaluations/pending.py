"""Getting every revision its evaluation: on save if the device is small, else in a worker, else by the sweep."""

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
from devices.history.past import snapshot_at
from devices.models import Head
from devices.queue import jobs, wakeups

logger = logging.getLogger(__name__)

# The most readings, and the most result rows, of a device that is evaluated before the response.
SMALL_DEVICE = 3000

# A revision that has taken this many workers down shows an error. One with an error is tried ever more rarely.
MAX_DEATHS = 2
FIRST_RETRY = timedelta(minutes=10)
LONGEST_RETRY = timedelta(days=1)
STOPPED_WORKERS = "A worker stopped each time it took this revision, perhaps for lack of memory. See the server's log."

# By queue: someone waits for a new revision's verdict, and nobody for a new engine's.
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

# Committed before the attempt, since a worker that dies cannot say so afterwards.
_COUNT_ATTEMPT = """
    UPDATE calculations_pendingevaluation SET
        attempts = attempts + 1,
        error = CASE WHEN error = '' AND attempts >= %(deaths)s THEN %(stopped)s ELSE error END,
        due_at = CASE WHEN error = '' AND attempts < %(deaths)s THEN due_at
            ELSE now() + least(%(first)s * 2 ^ least(attempts, 20), %(longest)s) END
    WHERE device_id = %(device)s AND revision = %(revision)s AND due_at <= now()
"""


class _Owed(NamedTuple):
    device_id: UUID
    revision: int
    newest: bool


def on_device_committed(device_id: UUID, **_: Any) -> None:
    with connection.cursor() as cursor:
        cursor.execute(_PENDING_AND_SIZE, {"device": device_id, "cap": SMALL_DEVICE + 1})
        found = cursor.fetchone()
    if found is None:
        return
    revision, size = found
    if size <= SMALL_DEVICE:
        _evaluate(_Owed(device_id, revision, newest=True))
    else:
        PendingEvaluation.objects.filter(device_id=device_id, revision=revision).update(due_at=Now())
        wakeups.nudge(TASKS["default"])


def evaluate_pending(device_id: UUID) -> None:
    """Evaluate a device's pending revisions here and now, the newest first."""
    pending = PendingEvaluation.objects.filter(device_id=device_id).order_by("-revision")
    for revision in pending.values_list("revision", flat=True):
        _evaluate(_Owed(device_id, revision, revision == Head.objects.get(pk=device_id).revision))


def take_turn(queue: str) -> None:
    """A worker's share of what is due on this queue."""
    jobs.take_turn(TASKS[queue], queue, _claims(queue), _evaluate)


def sweep() -> int:
    """Nudge the workers about what is due, and say how many messages that took."""
    engine_versions.queue_outdated()
    return sum(wakeups.nudge(task, queue_name=queue) for queue, task in TASKS.items() if _due(queue).exists())


def backlog() -> tuple[int, float]:
    """How many revisions wait for their first evaluation, and the longest wait in seconds."""
    waiting = PendingEvaluation.objects.filter(engine=0).aggregate(count=Count("revision"), oldest=Min("since"))
    return waiting["count"], (timezone.now() - waiting["oldest"]).total_seconds() if waiting["oldest"] else 0.0


def describe_fault(error: Exception) -> str:
    """What a device shows when the engine fails on it. A database that is away is no fault of the device's."""
    if isinstance(error, OperationalError | InterfaceError) and not connection.is_usable():
        raise error
    return f"{type(error).__name__}: {error}".replace("\0", "")[:500]


def _due(queue: str) -> QuerySet[PendingEvaluation]:
    able = Q(engine=0) if queue == "default" else Q(engine__range=(1, engine_versions.running()))
    return PendingEvaluation.objects.filter(able, due_at__lte=Now())


def _claims(queue: str) -> Generator[_Owed, None, None]:
    """Devices' newest revisions come before those that a burst skipped, and suspects after all others."""
    newest = Exists(Head.objects.filter(pk=OuterRef("device_id"), revision=OuterRef("revision")))
    due = _due(queue).annotate(newest=newest).order_by("attempts", "-newest", "due_at")
    policy: dict[str, Any] = {
        "deaths": MAX_DEATHS,
        "stopped": STOPPED_WORKERS,
        "first": FIRST_RETRY,
        "longest": LONGEST_RETRY,
    }
    for owed in map(_Owed._make, due.values_list("device_id", "revision", "newest")[:_CANDIDATES]):
        with jobs.held(owed.device_id, owed.revision) as ours, connection.cursor() as cursor:
            if ours:
                cursor.execute(_COUNT_ATTEMPT, {"device": owed.device_id, "revision": owed.revision, **policy})
                if cursor.rowcount:
                    yield owed


def _evaluate(owed: _Owed) -> None:
    """A fault is noted on the pending row, and holds up nothing else."""
    device_id, revision, newest = owed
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
