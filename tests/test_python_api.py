import pytest

from tests.support.contract import RELEASED
from tests.support.python_api import breach


@pytest.mark.parametrize("released", sorted(RELEASED.glob("*.python.txt")), ids=lambda path: path.name)
def test_every_name_of_a_release_still_imports_and_takes_its_arguments(released):
    lines = released.read_text(encoding="utf-8").splitlines()
    assert lines
    assert [cause for cause in map(breach, lines) if cause] == []


def sample(first, second=None, *, third):
    """Stands for today's form of a released function."""


@pytest.mark.parametrize(
    ("released", "cause"),
    [
        ("calculations.no_such_module", "is gone"),
        ("calculations.rf:no_such_name", "is gone"),
        ("tests.test_python_api:sample(renamed, second=..., *, third)", "takes first where it took renamed"),
        ("tests.test_python_api:sample(second, first, *, third)", "takes first where it took second"),
        ("tests.test_python_api:sample(first, second=..., *, third, fourth=...)", "no longer takes its arguments"),
        ("tests.test_python_api:sample(first, second=..., *, third=...)", "no longer takes its arguments"),
        ("tests.test_python_api:sample(first, second, third)", "no longer takes its arguments"),
        ("tests.test_python_api:sample(first, *, third, **more)", "no longer takes variadic keyword"),
    ],
)
def test_a_change_that_would_break_a_program_is_named(released, cause):
    assert cause in breach(released)


def test_a_new_optional_argument_breaks_nothing():
    assert breach("tests.test_python_api:sample(first, *, third)") is None
