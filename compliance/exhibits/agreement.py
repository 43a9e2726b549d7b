"""Check that today's engine still gives the results that a reviewer approved."""

import math
from typing import Any

import orjson

from calculations.evaluations.recording import unpack
from calculations.models import FullEvaluation
from calculations.rf import display
from calculations.rf.results import Evaluation
from compliance.signoff.models import Approval


def disagreement(approval: Approval, today: Evaluation) -> str | None:
    """Return a message if `today` differs from the approved evaluation, or None if they agree.

    Figures, verdicts, and each finding's code and path are compared. A field that the approved evaluation did not have
    is ignored.
    """
    content = (
        FullEvaluation.objects.filter(evaluation_id=approval.evaluation_id).values_list("content", flat=True).first()
    )
    if content is not None:
        approved, current = (_compared_fields(each) for each in (unpack(content), orjson.loads(orjson.dumps(today))))
        if approved == current or _agree(approved, current):
            return None
    evaluation = approval.evaluation
    return (
        f"Revision {approval.revision} was approved as engine {evaluation.engine} evaluated it "
        f"({_describe(evaluation)}), and engine {today.engine} does not give the same figures and findings "
        f"({_describe(today)}). Withdraw that approval, and have the present results approved."
    )


def _compared_fields(evaluation: dict[str, Any]) -> dict[str, Any]:
    findings = sorted([each["code"], each["path"]] for each in evaluation["findings"])
    return {"verdict": evaluation["verdict"], "results": evaluation["results"], "findings": findings}


def _agree(approved: Any, current: Any) -> bool:
    if isinstance(approved, dict) and isinstance(current, dict):
        return all(_agree(value, current.get(key)) for key, value in approved.items())
    if isinstance(approved, list) and isinstance(current, list):
        return len(approved) == len(current) and all(map(_agree, approved, current))
    if isinstance(approved, float) and isinstance(current, float):
        # Another machine's maths library may differ in the last bits.
        return math.isclose(approved, current, rel_tol=1e-9) or max(abs(approved), abs(current)) < 1e-14
    return bool(approved == current)


def _describe(evaluation: Any) -> str:
    return f"{evaluation.verdict.replace('_', ' ')}, highest ratio {display.ratio(evaluation.worst_ratio)}"
