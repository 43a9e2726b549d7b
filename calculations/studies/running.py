"""A worker's part in a study. The database knows which devices are left, and a batch is held by one worker."""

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
from calculations.evaluations.pending import MAX_DEATHS, STOPPED_WORKERS, describe_fault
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
# More than there are workers, so that each finds a batch that no other holds.
_CANDIDATES = 256

# How many readings a device has had is known from its revisions' tallies, without counting them.
_LEFT = """
    SELECT pinned.device_id, pinned.revision, pinned.attempts, recorded.verdict, recorded.worst_ratio, (
        SELECT coalesce(sum((tally #>> '{measurement,0}')::bigint - (tally #>> '{measurement,2}')::bigint), 0)::bigint
        FROM devices_revision WHERE device_id = pinned.device_id AND number <= pinned.revision
    )
    FROM calculations_studydevice pinned LEFT JOIN LATERAL (
        SELECT verdict, worst_ratio FROM calculations_evaluation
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
        )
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
    """`verdict` and `ratio` are those on record for the revision, if the study's engine has given any."""

    device_id: UUID
    revision: int
    attempts: int
    verdict: Verdict | None
    ratio: float | None
    readings: int


@dataclass(slots=True)
class _Result:
    device_id: UUID
    old_verdict: Verdict | None
    old_ratio: float | None
    new_verdict: Verdict | None = None
    new_ratio: float | None = None
    radiated: bool = False
    note: str = ""
    error: str = ""


_Piece = tuple[Study, list[_Pinned]]


def take_turn() -> None:
    jobs.take_turn(TASK, "bulk", _claims(), _work)


def sweep() -> int:
    return int(_ours().exists() and wakeups.nudge(TASK, queue_name="bulk"))


def _ours() -> QuerySet[Study]:
    """The least advanced first, so that a small study does not wait for a large one."""
    return Study.objects.filter(status="running", engine__lte=engine_versions.running()).order_by("done")


def _claims() -> Generator[_Piece, None, None]:
    for study in _ours():
        if study.engine < engine_versions.running():
            _begin_again(study)
        left = StudyDevice.objects.filter(study=study, done=False)
        for batch in left.order_by("batch").values_list("batch", flat=True).distinct()[:_CANDIDATES]:
            if not _ours().filter(pk=study.pk).exists():
                break
            with jobs.held(study.pk, batch) as ours:
                for piece in _pieces(study, batch) if ours else ():
                    # Committed before the attempt, since a worker that dies cannot say so afterwards.
                    left.filter(device_id__in=[each.device_id for each in piece]).update(attempts=F("attempts") + 1)
                    yield study, piece


def _pieces(study: Study, batch: int) -> Iterator[list[_Pinned]]:
    """Devices that a worker died among go one at a time, which finds the one to blame."""
    with connection.cursor() as cursor:
        cursor.execute(_LEFT, {"study": study.pk, "batch": batch, "engine": str(study.engine)})
        left = list(map(_Pinned._make, cursor.fetchall()))
    piece: list[_Pinned] = []
    readings = 0
    for pinned in left:
        if piece and (pinned.attempts or readings + pinned.readings > PIECE_READINGS):
            yield piece
            piece, readings = [], 0
        piece.append(pinned)
        readings += pinned.readings
    if piece:
        yield piece


def _work(claim: _Piece) -> None:
    study, piece = claim
    what_if, waiting = WhatIf.of(study), {each.device_id: each for each in piece if each.attempts <= MAX_DEATHS}
    results = [
        _Result(each.device_id, each.verdict, each.ratio, error=STOPPED_WORKERS)
        for each in piece
        if each.device_id not in waiting
    ]
    for live in read_snapshots(list(waiting)):
        pinned = waiting[UUID(live.rows["device"][0]["id"])]
        if live.revision == pinned.revision:
            results.append(_result(what_if, waiting.pop(pinned.device_id), live))
    _store(study, results + [_result(what_if, moved_on, None) for moved_on in waiting.values()])


def _result(what_if: WhatIf, pinned: _Pinned, live: Snapshot | None) -> _Result:
    result = _Result(pinned.device_id, pinned.verdict, pinned.ratio)
    try:
        device = (live or snapshot_at(pinned.device_id, pinned.revision)).document()
        if pinned.verdict is None:
            check_counts(device)
            old = rf.evaluate(device)
            result.old_verdict, result.old_ratio = old.verdict, old.worst_ratio
        result.new_verdict, result.new_ratio, result.radiated, result.note = what_if.outcome(device)
    except Exception as error:
        result.error = describe_fault(error)
        logger.exception("A study could not evaluate revision %s of device %s", pinned.revision, pinned.device_id)
    return result


def _store(study: Study, results: list[_Result]) -> None:
    """Nothing is stored for a study that was cancelled meanwhile, or that a newer engine has taken over."""
    row = Study.objects.filter(pk=study.pk, status="running", engine=study.engine)
    given: dict[str, Any] = {
        "study": study.pk,
        "devices": [each.device_id for each in results],
        "results": orjson.dumps(results).decode(),
    }
    with transaction.atomic(), connection.cursor() as cursor:
        if held := row.select_for_update().first():
            cursor.execute(_STORE, given)
            added = zip(("done", "changed", "radiated", "unevaluated"), cursor.fetchone(), strict=True)
            values = {name: getattr(held, name) + count for name, count in added}
            if values["done"] == held.total:
                values |= {"status": "failed" if values["unevaluated"] == held.total else "done", "ended_at": Now()}
            row.update(**values)


def _begin_again(study: Study) -> None:
    """A study that an upgrade interrupted starts over, so that all its figures are one engine's."""
    study.engine = engine_versions.running()
    outdated = Study.objects.filter(pk=study.pk, status="running", engine__lt=study.engine)
    with transaction.atomic():
        if outdated.update(engine=study.engine, done=0, changed=0, radiated=0, unevaluated=0):
            StudyDevice.objects.filter(study=study).update(done=False, attempts=0)
