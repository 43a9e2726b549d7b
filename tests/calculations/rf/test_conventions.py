"""What keeps the engine checkable by an RF engineer, and safe to embed."""

import ast
import gc
import re
from pathlib import Path

import pytest

from calculations import rf
from calculations.rf import display
from calculations.rf.rules import RULE_SETS
from tests.calculations.rf.builders import device, source

ENGINE = Path(rf.__file__).parent
SOURCE = re.compile(r"47 CFR|KDB \d|OET Bulletin|RSS-102|EN 62479|by the definition of|Farfield's own|`citation`")
TESTS = {f"{rule.id}-{test.id}": test for rule in RULE_SETS.values() for test in rule.exemptions}


def functions(path):
    return [node for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))) if isinstance(node, ast.FunctionDef)]


def does_arithmetic(function):
    """Whether it multiplies, divides or raises to a power, or calls a function of `math`."""
    return any(
        isinstance(node, ast.Mult | ast.Div | ast.Pow)
        or (isinstance(node, ast.Call) and ast.unparse(node).startswith("math."))
        for node in ast.walk(function)
    )


def test_every_formula_cites_its_source():
    """Text for people only restates figures, so `display` and `explanation` are left out."""
    paths = [path for path in ENGINE.rglob("*.py") if path.stem != "display" and path.parent.name != "explanation"]
    formulas = [(path.stem, each) for path in paths for each in functions(path) if does_arithmetic(each)]
    assert len(formulas) > 25
    assert [f"{name}.{each.name}" for name, each in formulas if not SOURCE.search(ast.get_docstring(each) or "")] == []


@pytest.mark.parametrize("test", TESTS.values(), ids=TESTS)
def test_every_exemption_test_has_its_source_and_workbook_formulas(test):
    assert test.citation
    assert display.TEST_LABELS[test.id] == test.title
    assert (test.checked == "recalled") == (test.recalled is not None)
    assert test.formulas.unit in ("mW", "W")


def test_evaluating_leaves_the_garbage_collector_alone(monkeypatch):
    for name in ("set_threshold", "disable", "freeze", "collect"):
        monkeypatch.setattr(gc, name, lambda *_, name=name: pytest.fail(f"gc.{name} was called"))
    assert source().verdict == "pass"


def test_each_step_of_an_explanation_has_a_key():
    steps = rf.explain(device(), "fcc-2021", "Radio", None, "Mode", 2450).steps
    assert [step.key for step in steps] == [
        *("power", "gain", "eirp", "power_density", "limit", "ratio", "allowed_gain"),
        *("1mw", "sar_based", "mpe_based", "verdict"),
    ]
