"""Run studies in a worker.

A study's devices are divided into batches, and the database records which devices are left. A worker locks one batch,
and evaluates it in pieces that are small enough to fit in memory.
"""

import logging
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple
from uuid import UUID

import orjson
from django.db import connection, transaction
from django.db.models import F, QuerySet
from django.db.models.functions import Now

from calculations import rf
from calculations.evaluations import engine_versions
from calculations.evaluations.pending import MAX_WORKER_CRASHES, STOPPED_WORKERS, describe_fault
from calculations.models import Study, StudyDevice
from calculations.rf.results import Verdict
from calculations.studies.what_if import WhatIf
from devices.documents.limits import check_counts
from devices.documents.store import Snapshot, read_snapshots
from devices.history.past import snapshot_at
from devices.queue import jobs, wakeups

logger = logging.getLogger(__name__)

TASK = "calculations.tasks.run_studies"

# The most readings in memory at once, unless one device has more.
PIECE_READINGS = 20_000
# How many batches a worker tries to lock. It is more than there are workers, so that each finds a free one.
_CANDIDATES = 256

# The last column is the device's number of readings: those added less those removed, from its revisions' tallies.
_REMAINING_DEVICES = """
    SELECT pinned.device_id, pinned.revision, pinned.attempts, recorded.verdict, recorded.worst_ratio,
        coalesce(recorded.partly_exempt, false), (
        SELECT coalesce(sum((tally #>> '{measurement,0}')::bigint - (tally #>> '{measurement,2}')::bigint), 0)::bigint
        FROM devices_revision WHERE device_id = pinned.device_id AND number <= pinned.revision
    )
    FROM calculations_studydevice pinned LEFT JOIN LATERAL (
        SELECT verdict, worst_ratio, partly_exempt FROM calculations_evaluation
        WHERE device_id = pinned.device_id AND revision = pinned.revision AND engine = %(engine)s LIMIT 1
    ) recorded ON true
    WHERE study_id = %(study)s AND batch = %(batch)s AND NOT done
    ORDER BY pinned.attempts
"""

_STORE = """
    WITH stored AS (
        UPDATE calculations_studydevice pinned
        SET (done, old_verdict, old_ratio, new_verdict, new_ratio, changed, radiated, note, error) = (
            true, given.old_verdict, given.old_ratio, given.new_verdict, given.new_ratio,
            coalesce(given.old_verdict <> given.new_verdict, false), given.radiated, given.note, given.error
        ), (old_partly_exempt, new_partly_exempt) = (given.old_partly_exempt, given.new_partly_exempt)
        FROM json_populate_recordset(NULL::calculations_studydevice, %(results)s) given
        WHERE pinned.study_id = %(study)s AND pinned.device_id = ANY (%(devices)s)
            AND pinned.device_id = given.device_id AND NOT pinned.done
        RETURNING pinned.*
    )
    SELECT count(*), count(*) FILTER (WHERE changed), count(*) FILTER (WHERE radiated),
        count(*) FILTER (WHERE error <> '')
    FROM stored
"""


class _Pinned(NamedTuple):
    """A device still to be evaluated. `verdict` and `ratio` are its stored result from the study's engine, if any."""

    device_id: UUID
    revision: int
    attempts: int
    verdict: Verdict | None
    ratio: float | None
    partly_exempt: bool
    readings: int


@dataclass(slots=True)
class _Result:
    device_id: UUID
    old_verdict: Verdict | None
    old_ratio: float | None
    old_partly_exempt: bool
    new_verdict: Verdict | None = None
    new_ratio: float | None = None
    new_partly_exempt: bool = False
    radiated: bool = False
    note: str = ""
    error: str = ""


_Piece = tuple[Study, list[_Pinned]]


def run_batches() -> None:
    """Evaluate devices of the running studies, for one short time slice of a worker."""
    jobs.run_time_slice(TASK, "bulk", _claim_pieces(), _evaluate_piece)


def sweep() -> int:
    """Wake a worker if a study is running. Return the number of messages sent."""
    return int(_runnable_studies().exists() and wakeups.wake_worker(TASK, queue_name="bulk"))


def _runnable_studies() -> QuerySet[Study]:
    """Return the running studies that this engine is new enough for.

    Those with the fewest devices done come first, so that a small study does not wait for a large one.
    """
    return Study.objects.filter(status="running", engine__lte=engine_versions.running()).order_by("done")


def _claim_pieces() -> Generator[_Piece, None, None]:
    """Yield the pieces of each batch that no other worker has, keeping the batch locked meanwhile."""
    for study in _runnable_studies():
        if study.engine < engine_versions.running():
            _restart(study)
        remaining = StudyDevice.objects.filter(study=study, done=False)
        for batch in remaining.order_by("batch").values_list("batch", flat=True).distinct()[:_CANDIDATES]:
            if not _runnable_studies().filter(pk=study.pk).exists():
                break
            with jobs.try_lock(study.pk, batch) as locked:
                for piece in _pieces(study, batch) if locked else ():
                    # Count the attempt before it starts, since a worker that dies cannot record that afterwards.
                    device_ids = [each.device_id for each in piece]
                    remaining.filter(device_id__in=device_ids).update(attempts=F("attempts") + 1)
                    yield study, piece


def _pieces(study: Study, batch: int) -> Iterator[list[_Pinned]]:
    """Split a batch's remaining devices into pieces of at most `PIECE_READINGS` readings.

    A device that has been attempted before gets a piece to itself, which isolates the one that crashed a worker.
    """
    with connection.cursor() as cursor:
        cursor.execute(_REMAINING_DEVICES, {"study": study.pk, "batch": batch, "engine": str(study.engine)})
        remaining = list(map(_Pinned._make, cursor.fetchall()))
    piece: list[_Pinned] = []
    readings = 0
    for pinned in remaining:
        if piece and (pinned.attempts or readings + pinned.readings > PIECE_READINGS):
            yield piece
            piece, readings = [], 0
        piece.append(pinned)
        readings += pinned.readings
    if piece:
        yield piece


def _evaluate_piece(claim: _Piece) -> None:
    """Evaluate a piece and store its results. A device edited since the study began is read from history."""
    study, piece = claim
    what_if = WhatIf.of(study)
    waiting = {each.device_id: each for each in piece if each.attempts <= MAX_WORKER_CRASHES}
    results = [
        _Result(each.device_id, each.verdict, each.ratio, each.partly_exempt, error=STOPPED_WORKERS)
        for each in piece
        if each.device_id not in waiting
    ]
    for live in read_snapshots(list(waiting)):
        pinned = waiting[UUID(live.rows["device"][0]["id"])]
        if live.revision == pinned.revision:
            results.append(_evaluate_device(what_if, waiting.pop(pinned.device_id), live))
    _store(study, results + [_evaluate_device(what_if, edited_since, None) for edited_since in waiting.values()])


def _evaluate_device(what_if: WhatIf, pinned: _Pinned, live: Snapshot | None) -> _Result:
    result = _Result(pinned.device_id, pinned.verdict, pinned.ratio, pinned.partly_exempt)
    try:
        device = (live or snapshot_at(pinned.device_id, pinned.revision)).document()
        if pinned.verdict is None:
            check_counts(device)
            old = rf.evaluate(device)
            result.old_verdict, result.old_ratio = old.verdict, old.worst_ratio
            result.old_partly_exempt = old.partly_exempt
        new = what_if.outcome(device)
        result.new_verdict, result.new_ratio, result.new_partly_exempt = new.verdict, new.ratio, new.partly_exempt
        result.radiated, result.note = new.radiated, new.note
    except Exception as error:
        result.error = describe_fault(error)
        logger.exception("A study could not evaluate revision %s of device %s", pinned.revision, pinned.device_id)
    return result


def _store(study: Study, results: list[_Result]) -> None:
    """Store results and update the study's totals, unless it has been cancelled or restarted by a newer engine."""
    row = Study.objects.filter(pk=study.pk, status="running", engine=study.engine)
    parameters: dict[str, Any] = {
        "study": study.pk,
        "devices": [each.device_id for each in results],
        "results": orjson.dumps(results).decode(),
    }
    with transaction.atomic(), connection.cursor() as cursor:
        if locked_study := row.select_for_update().first():
            cursor.execute(_STORE, parameters)
            added = zip(("done", "changed", "radiated", "unevaluated"), cursor.fetchone(), strict=True)
            values = {name: getattr(locked_study, name) + count for name, count in added}
            if values["done"] == locked_study.total:
                all_failed = values["unevaluated"] == locked_study.total
                values |= {"status": "failed" if all_failed else "done", "ended_at": Now()}
            row.update(**values)


def _restart(study: Study) -> None:
    """Restart a study that an upgrade interrupted, so that all its figures come from one engine version."""
    study.engine = engine_versions.running()
    outdated = Study.objects.filter(pk=study.pk, status="running", engine__lt=study.engine)
    with transaction.atomic():
        if outdated.update(engine=study.engine, done=0, changed=0, radiated=0, unevaluated=0):
            StudyDevice.objects.filter(study=study).update(done=False, attempts=0)
