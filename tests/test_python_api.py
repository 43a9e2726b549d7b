import subprocess
import sys
from importlib import import_module
from unittest import mock

import pytest

from tests.calculations.rf.builders import device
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


def test_old_module_path_gives_the_very_module_that_replaced_it():
    assert import_module("devices.uploads.intake") is import_module("devices.uploads.services")
    assert import_module("calculations.validation.reference") is import_module("calculations.selftest.reference")


@pytest.mark.parametrize("path", ["calculations.validation.no_such_module", "devices.no_such_module"])
def test_path_that_never_existed_is_still_not_found(path):
    with pytest.raises(ModuleNotFoundError):
        import_module(path)


def test_old_paths_work_in_a_new_process_without_loading_django():
    program = (
        "import sys, calculations.rf.judge as judge; from calculations import rf; "
        "from devices.imports import table; from calculations.validation.check import Check; "
        "assert rf.workings.explain is rf.explain and judge.Judge and 'django' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


def test_renamed_class_takes_and_gives_its_old_fields():
    from calculations.rf.engine import prepare
    from calculations.rf.groups import Peak
    from calculations.rf.sources import Source

    [block] = prepare(device()).blocks
    assert isinstance(block.source, Source)
    assert (block.source.sound, block.emissions[0].power.whole) == (True, True)
    block.source.sound = False
    assert block.source.valid is False
    assert Peak(0.5, None, whole=True).complete is True


def test_renamed_class_can_be_subclassed_and_comes_with_a_star_import():
    names = {}
    exec("from calculations.rf.groups import *", names)
    assert {"Sums", "Peak", "Member"} <= set(names)
    assert names["Peak"] is import_module("calculations.rf.groups").Peak

    class Doubled(names["Peak"]):
        def twice(self):
            return self.value * 2

    assert Doubled(0.25, None, whole=True).twice() == 0.5
    assert not isinstance(names["Peak"](0.25, None, True), Doubled)


def test_patching_an_old_name_patches_the_new_one():
    jobs = import_module("devices.queue.jobs")
    usual = jobs.TIME_SLICE_S
    with mock.patch("devices.jobs.TURN_S", usual + 1):
        assert usual + 1 == jobs.TIME_SLICE_S
    assert usual == jobs.TIME_SLICE_S
