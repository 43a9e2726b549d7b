"""Check that an approval can still back a report: today's engine must give the results that the reviewer approved."""

import math
from collections.abc import Iterator
from typing import Any

import orjson

from calculations.evaluations.recording import unpack
from calculations.models import FullEvaluation
from calculations.rf import display
from calculations.rf.results import Evaluation
from calculations.rf.rules import RULE_SETS
from compliance.signoff import confirmations
from compliance.signoff.fleet import RELATIVE_TOLERANCE
from compliance.signoff.models import Approval
from devices.errors import ConflictError

Values = dict[str, Any]

# Of rows with the same ratio, an engine may name any as a radio's worst in a sum. Each is still compared as a row.
_NAMES_A_ROW = ("antenna_set", "mode", "frequency_mhz", "from_mhz", "to_mhz")
# Likewise it may show any of a channel's chains that have the same ratio, each with its own power and gain.
_OF_THE_CHAIN = (
    *("chain", "measured_dbm", "power_dbm", "gain_dbi", "eirp_mw", "erp_mw", "max_gain_dbi"),
    *("power_density_mw_cm2", "e_field_v_m", "exemption"),
)
# The fields that a message names, in the order that it looks for them.
_LABELS = {
    "verdict": "verdict",
    "ratio": "ratio",
    "worst_ratio": "highest ratio",
    "eirp_mw": "EIRP in mW",
    "min_distance_cm": "minimum distance in cm",
    "separation_cm": "separation in cm",
    "allowed_gain_dbi": "allowed gain in dBi",
}


def why_unusable(approval: Approval, today: Evaluation) -> str | None:
    """Return why a standing approval cannot back a report now, or None if it can.

    `today` is this engine's evaluation of the revision. The recalled tables that it rests on must be confirmed,
    whichever engine's results were approved.
    """
    if reason := disagreement(approval, today):
        return reason
    try:
        confirmations.require_confirmed(approval.lab_id, confirmations.tables_behind(today), approval.revision)
    except ConflictError as error:
        return " ".join(problem.message for problem in error.problems)
    return None


def disagreement(approval: Approval, today: Evaluation) -> str | None:
    """Return a message if `today` differs from the approved evaluation, or None if they agree.

    Every figure and verdict that was approved is compared. Findings are not, nor fields that the approved evaluation
    did not have, nor which of several equal rows, chains or assessments is named.
    """
    stored = FullEvaluation.objects.filter(evaluation_id=approval.evaluation_id)
    content = stored.values_list("content", flat=True).first()
    difference: str | None = "The approved rows are no longer stored."
    if content is not None:
        difference = next(differences(unpack(content), orjson.loads(orjson.dumps(today))), None)
    if difference is None:
        return None
    evaluation = approval.evaluation
    return (
        f"Revision {approval.revision} was approved as engine {evaluation.engine} evaluated it "
        f"({_describe(evaluation)}), and engine {today.engine} does not give the same figures and verdicts "
        f"({_describe(today)}). {difference} Withdraw that approval, and have the present results approved."
    )


def differences(approved: Values, current: Values) -> Iterator[str]:
    """Yield a sentence for each row, group and rule set in which two evaluations, as JSON values, differ."""
    if _shape(approved) != _shape(current):
        yield "The rule sets, rows or groups are not the same."
        return
    for was, now in zip(approved["results"], current["results"], strict=True):
        under = f"Under {RULE_SETS[was['rule']].title}"
        for row, row_now in zip(was["rows"], now["rows"], strict=True):
            if row != row_now:
                place = f"{row['radio']} / {row['mode']} / {display.plain(row['frequency_mhz'])} MHz"
                yield from _difference(f"{under}, for {place}", _without_tied(row, row_now), row_now)
        for group, group_now in zip(was["groups"], now["groups"], strict=True):
            members = [_without(member, _NAMES_A_ROW) for member in group["members"]]
            yield from _difference(f"{under}, for the group {group['name']}", group | {"members": members}, group_now)
        yield from _difference(under, _without(was, ("rows", "groups", "recalled")), now)
    yield from _difference("For the device", {"verdict": approved["verdict"]}, current)


def _shape(evaluation: Values) -> list[tuple[str, int, int]]:
    return [(result["rule"], len(result["rows"]), len(result["groups"])) for result in evaluation["results"]]


def _without_tied(approved: Values, current: Values) -> Values:
    """Return an approved row without the fields that only follow from which of equal chains or assessments is shown."""
    if approved["chain"] != current["chain"]:
        approved = _without(approved, _OF_THE_CHAIN)
    return _without(approved, ("assessment",)) if approved["assessment"] and current["assessment"] else approved


def _without(values: Values, names: tuple[str, ...]) -> Values:
    return {name: value for name, value in values.items() if name not in names}


def _difference(place: str, approved: Values, current: Values) -> Iterator[str]:
    """Yield a sentence on the most telling field that differs, if any does."""
    changed = {name for name, value in approved.items() if not _agree(value, current.get(name))}
    if name := next((name for name in _LABELS if name in changed), None):
        was, now = _shown(approved[name], current[name])
        yield f"{place}, the {_LABELS[name]} was {was} and is now {now}."
    elif changed:
        yield f"{place}, the figures behind the verdict differ."


def _shown(approved: Any, current: Any) -> tuple[str, str]:
    if isinstance(approved, str):
        return display.VERDICT_LABELS[approved].lower(), display.VERDICT_LABELS[current].lower()  # type: ignore[index]
    was, now = display.against(approved, current)
    return was.replace(display.NOTHING, "not given"), now.replace(display.NOTHING, "not given")


def _agree(approved: Any, current: Any) -> bool:
    if isinstance(approved, dict) and isinstance(current, dict):
        return all(_agree(value, current.get(key)) for key, value in approved.items())
    if isinstance(approved, list) and isinstance(current, list):
        return len(approved) == len(current) and all(map(_agree, approved, current))
    if isinstance(approved, float) and isinstance(current, float):
        close = math.isclose(approved, current, rel_tol=RELATIVE_TOLERANCE)
        return close or max(abs(approved), abs(current)) < 1e-14
    return bool(approved == current)


def _describe(evaluation: Any) -> str:
    verdict = display.VERDICT_LABELS[evaluation.verdict].lower()
    if evaluation.worst_ratio is None:
        return verdict
    return f"{verdict}, highest ratio {display.ratio(evaluation.worst_ratio)}"
