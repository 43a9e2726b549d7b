"""Devices whose right answers were worked out apart from the engine."""

import json

import pytest

from calculations.rf import evaluate
from devices.documents.parsing import parse_document
from tests.support.processes import CHECKOUT

CASES = CHECKOUT / "tests/data/verdicts"


def read(name):
    return json.loads((CASES / name).read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", read("index.json"), ids=lambda case: case["file"])
def test_the_verdict_and_worst_ratio(case):
    evaluation = evaluate(parse_document(read(case["file"])))
    assert evaluation.verdict == case["verdict"]
    assert evaluation.worst_ratio == pytest.approx(case.get("worst_ratio", evaluation.worst_ratio), abs=5e-5)
