"""Reading a device's evaluation, now or at an earlier revision, as JSON values."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any
from uuid import UUID

import orjson
from django.utils import timezone
from pydantic import TypeAdapter

from calculations import rf
from calculations.evaluations import engine_versions
from calculations.evaluations.recording import summarise, unpack
from calculations.models import Evaluation, PendingEvaluation
from calculations.rf import results as engine_results
from devices.documents.store import DELETED
from devices.errors import MissingError
from devices.history.past import document_at
from devices.models import Device

_EVALUATION = TypeAdapter(engine_results.Evaluation)


@dataclass(kw_only=True)
class DeviceEvaluation:
    """An evaluation as it is shown.

    It is `stale` when the device has a newer revision than the one evaluated, or an older engine made it. A device
    never evaluated is stale, with no revision and no verdict. `error` says why the newest could not be evaluated.
    `other_engines` holds, with worst rows only, what other versions of the engine say where they disagree.
    `partly_exempt` says that the verdict is `exempt` though some rows pass.
    """

    revision: int | None
    stale: bool
    verdict: engine_results.Verdict | None
    partly_exempt: bool = False
    engine: str | None
    evaluated_at: datetime | None
    results: list[engine_results.RuleResult]
    findings: list[engine_results.Finding]
    error: str | None
    other_engines: list[engine_results.Evaluation]


def current_evaluation(device_id: UUID) -> dict[str, Any]:
    """Return the device's latest stored evaluation, in the shape of `DeviceEvaluation`."""
    columns = ("current__revision", "current__evaluation__evaluated_at", "current__evaluation__full__content")
    found = Device.objects.filter(pk=device_id).values_list("head__revision", *columns).first()
    if found is None:
        raise MissingError(DELETED)
    newest, revision, evaluated_at, content = found
    if content is None:
        shown = _shown(
            {"verdict": None, "engine": None, "results": [], "findings": [], "partly_exempt": False}, None, None
        )
    else:
        shown = _shown(unpack(content), revision, evaluated_at)
        shown["other_engines"] = _disagreeing(shown, device_id, revision)
    if revision != newest or shown["engine"] in engine_versions.older():
        pending = PendingEvaluation.objects.filter(device_id=device_id, revision=newest)
        shown |= {"stale": True, "error": pending.values_list("error", flat=True).first() or None}
    return shown


def evaluation_at(device_id: UUID, revision: int) -> dict[str, Any]:
    """Return a revision's evaluation: as first recorded if its rows were kept, or else worked out again."""
    first = Evaluation.objects.filter(device_id=device_id, revision=revision).order_by("id")
    engine, evaluated_at, content = first.values_list("engine", "evaluated_at", "full__content").first() or (None,) * 3
    if content is not None and engine == rf.ENGINE_VERSION:
        shown = _shown(unpack(content), revision, evaluated_at)
        return shown | {"other_engines": _disagreeing(shown, device_id, revision)}
    today = rf.evaluate(document_at(device_id, revision))
    if content is not None:
        shown = _shown(unpack(content), revision, evaluated_at)
        return shown | {"other_engines": _disagreeing(shown, device_id, revision, _as_json(summarise(today)))}
    shown = _shown(_as_json(today), revision, evaluated_at if engine == today.engine else timezone.now())
    return shown | {"other_engines": _disagreeing(shown, device_id, revision)}


def unstored_evaluation(result: engine_results.Evaluation) -> dict[str, Any]:
    """Return an engine result in the shape of `DeviceEvaluation`, for a document that is not on record."""
    return _shown(_as_json(result), None, timezone.now())


def deciding_result(evaluation: dict[str, Any]) -> dict[str, Any]:
    """Return the rule set's result that an evaluation's verdict rests on: the worst, and of those the highest ratio."""
    results: list[dict[str, Any]] = evaluation["results"]
    return min(results, key=lambda each: (engine_results.VERDICTS.index(each["verdict"]), -(each["worst_ratio"] or 0)))


def _shown(result: dict[str, Any], revision: int | None, evaluated_at: datetime | None) -> dict[str, Any]:
    heading = {"revision": revision, "stale": False, "verdict": result["verdict"], "engine": result["engine"]}
    return {**heading, "evaluated_at": evaluated_at, **_with_newer_fields(result), "error": None, "other_engines": []}


def _with_newer_fields(result: dict[str, Any]) -> dict[str, Any]:
    """Return an evaluation with every field of today's. Those that engine 1 did not store get their defaults."""
    return result if "partly_exempt" in result else _as_json(_EVALUATION.validate_python(result))


def _as_json(result: engine_results.Evaluation) -> dict[str, Any]:
    values: dict[str, Any] = orjson.loads(orjson.dumps(result))
    return values


def _disagreeing(shown: dict[str, Any], device_id: UUID, revision: int, *more: dict[str, Any]) -> list[dict[str, Any]]:
    """Return the summaries that other engine versions gave this revision, where their outcome differs."""
    others = Evaluation.objects.filter(device_id=device_id, revision=revision).exclude(engine=shown["engine"])
    by_engine = {each["engine"]: each for each in (*others.order_by("id").values_list("summary", flat=True), *more)}
    return [_with_newer_fields(each) for each in by_engine.values() if _outcome(each) != _outcome(shown)]


def _outcome(result: dict[str, Any]) -> list[tuple[str, str, str]]:
    """Return each verdict and worst ratio. Nine digits keep a float's rounding from counting as a difference."""
    return [(each["rule"], each["verdict"], f"{each['worst_ratio'] or 0:.9g}") for each in result["results"]]
