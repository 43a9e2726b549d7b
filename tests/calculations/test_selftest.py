"""The known answers that `farfield selftest` runs."""

import pytest

from calculations.selftest.check import to_one_in_a_million, to_printed_digits
from calculations.selftest.check_values import CHECK_VALUES
from calculations.selftest.reference import DEVICES, reference_checks


def test_the_reference_devices_give_every_exact_figure():
    checks = [check for name in DEVICES for check in reference_checks(name)]
    assert [check for check in checks if not check.agrees] == []
    assert sum(check.name.startswith("FCC") for check in checks) == 45 + 2


@pytest.mark.parametrize("title", CHECK_VALUES)
def test_the_rules_check_values(title):
    assert {check.agrees for check in CHECK_VALUES[title]()} == {True}


def test_a_check_fails_just_outside_its_tolerance_or_with_nothing_to_check():
    assert [to_printed_digits("", "7.30", found).agrees for found in (7.3049, 7.3051, 7.2949, None)] == [
        True,
        False,
        False,
        False,
    ]
    assert [to_one_in_a_million("", 2, found).agrees for found in (2.000001, 2.000003, None)] == [True, False, False]
    assert [check.agrees for check in reference_checks("not-installed")] == [False]
