"""Evaluates a revision and stores the result. This is safe to repeat, and safe in any order of revisions."""

import dataclasses
import zlib
from typing import Any

import orjson
from django.db import connection, transaction
from django.dispatch import Signal

from calculations import rf
from calculations.models import Evaluation, FullEvaluation
from calculations.rf import results
from devices.documents.limits import check_counts
from devices.documents.schema import DeviceDocument
from devices.errors import ConflictError
from devices.history.past import document_at

# Sent with `document` inside the transaction that stores a revision's evaluation. What a listener derives from the
# revision is stored with it or not at all, so it is retried whenever the evaluation is.
revision_evaluated = Signal()

# Taking the current row's lock, even to leave it as it is, keeps two recorders of one device from running at once.
_RECORD = """
    WITH added AS (
        INSERT INTO calculations_evaluation (device_id, revision, engine, verdict, partly_exempt, worst_ratio, summary)
        VALUES (%(device)s, %(revision)s, %(engine)s, %(verdict)s, %(partly_exempt)s, %(worst_ratio)s, %(summary)s)
        ON CONFLICT DO NOTHING
        RETURNING *
    ), settled AS (
        DELETE FROM calculations_pendingevaluation
        WHERE device_id = %(device)s AND revision = %(revision)s AND engine <= %(engine)s::integer
    )
    INSERT INTO calculations_currentevaluation AS shown
        (device_id, evaluation_id, revision, engine, verdict, partly_exempt, worst_ratio)
    SELECT device_id, id, revision, engine, verdict, partly_exempt, worst_ratio FROM added
    ON CONFLICT (device_id) DO UPDATE
    SET (evaluation_id, revision, engine, verdict, partly_exempt, worst_ratio) = (
            excluded.evaluation_id, excluded.revision, excluded.engine, excluded.verdict, excluded.partly_exempt,
            excluded.worst_ratio
        ),
        moved_from = CASE WHEN shown.revision = excluded.revision
            THEN nullif(coalesce(shown.moved_from, shown.verdict), excluded.verdict) END
    WHERE (shown.revision, shown.engine::integer) < (excluded.revision, excluded.engine::integer)
    RETURNING evaluation_id
"""

_REPLACE_ROWS = """
    WITH dropped AS (DELETE FROM calculations_fullevaluation WHERE device_id = %(device)s AND NOT kept)
    INSERT INTO calculations_fullevaluation (evaluation_id, device_id, content)
    VALUES (%(evaluation)s, %(device)s, %(content)s)
"""


def record(document: DeviceDocument) -> None:
    """Evaluate a stored revision and keep the result. An older result never takes a newer one's place."""
    # Raw SQL can pass the limits. That device then shows an error, and does not take the worker down.
    check_counts(document)
    result = rf.evaluate(document)
    values = {
        "device": document.id,
        "revision": document.revision,
        "engine": result.engine,
        "verdict": result.verdict,
        "partly_exempt": result.partly_exempt,
        "worst_ratio": result.worst_ratio,
        "summary": orjson.dumps(summarise(result)).decode(),
    }
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(_RECORD, values)
        if newest := cursor.fetchone():
            cursor.execute(_REPLACE_ROWS, {"evaluation": newest[0], "device": document.id, "content": _pack(result)})
        revision_evaluated.send(sender=None, document=document)


def keep_rows(evaluation: Evaluation) -> None:
    """Keep every row of this evaluation for good, as an approval needs."""
    if FullEvaluation.objects.filter(evaluation=evaluation).update(kept=True):
        return
    result = rf.evaluate(document_at(evaluation.device_id, evaluation.revision))
    if result.engine != evaluation.engine:
        raise ConflictError(f"The rows that engine {evaluation.engine} gave for this revision are no longer stored.")
    FullEvaluation.objects.update_or_create(
        evaluation=evaluation, defaults={"device_id": evaluation.device_id, "content": _pack(result), "kept": True}
    )


def summarise(result: results.Evaluation) -> results.Evaluation:
    """Return what is kept for good: the verdicts, sums and findings, with each radio's worst row."""
    short = [dataclasses.replace(each, rows=list(each.worst_rows_by_radio().values())) for each in result.results]
    return dataclasses.replace(result, results=short)


def unpack(content: bytes | memoryview) -> dict[str, Any]:
    """Return the JSON values of a `FullEvaluation`'s compressed content."""
    unpacked: dict[str, Any] = orjson.loads(zlib.decompress(content))
    return unpacked


def _pack(result: results.Evaluation) -> bytes:
    return zlib.compress(orjson.dumps(result), level=1)
