"""Showing a figure never moves it across its limit."""

import pytest

from calculations.rf import display
from calculations.rf.results import Exemption
from tests.calculations.rf.builders import assessment, row_of, source


@pytest.mark.parametrize(
    ("show", "value", "text"),
    [
        *[(display.ratio, 1.0004, "1.0004"), (display.ratio, 0.99996, "0.99996"), (display.ratio, 1, "1.000")],
        *[(display.ratio, 1 + 2**-52, "1.0000000000000002"), (display.ratio, 0.18108, "0.1811")],
        *[(display.figure, 0.0000012345678, "0.000001235"), (display.figure, 1.5e-7, "1.500e-07")],
        *[(display.figure, 123456.7, "123457"), (display.figure, 2e10, "2.000e+10"), (display.figure, 0, "0")],
        *[(display.figure, 9.99996, "10.00"), (display.plain, 2412.0, "2412"), (display.plain, 433.925, "433.925")],
        *[(display.decibels, -0.001, "0.00"), (display.decibels, 7.296, "7.30")],
        *[(display.margin, -1e-16, "-0.01"), (display.margin, 0.0, "0.00"), (display.margin, 3.019, "3.01")],
        *[(display.margin, -1.001, "-1.01"), (display.allowed_gain, 5.999, "5.99")],
        *[(display.allowed_gain, 5.999999999999999, "6.00"), (display.allowed_gain, -2.001, "-2.01")],
        *[(display.min_distance, 17.701, "17.8"), (display.min_distance, 20.0, "20.0")],
        *[(display.min_distance, 20.000000000000004, "20.1"), (display.min_distance, 20.1, "20.1")],
        *[(display.permitted_distance, 8.5, "20"), (display.permitted_distance, 20.01, "20.1")],
    ],
)
def test_figures(show, value, text):
    assert (show(value), show(None)) == (text, "–")


def test_a_density_and_its_limit_compare_as_they_really_do():
    assert display.density(0.536603, 0.5366018, "W/m²") == ("5.36603", "5.36602")
    assert display.density(0.0396945, 1) == ("0.03969", "1.000")
    assert display.density(None, 1) == ("–", "1.000")
    assert display.density(0.5, None) == ("0.5000", "–")


def test_an_exemption_reads_as_its_comparison():
    assert display.exemption(Exemption("sar_based", 2.7439, 2.74383, "mW", 1.00002, False)) == "2.7439 > 2.7438 mW"
    assert (
        display.exemption(Exemption("sar_exclusion", 3.0, 3.0, None, 1, True, 2.9757)) == "3.0 ≤ 3.0 (unrounded 2.976)"
    )


def test_a_row_names_what_decided_it_unless_its_density_did():
    assert display.basis(row_of(source(assessments=[assessment()]))) == "R-1"
    assert display.basis(row_of(source(0, 13.56))) == "1 mW exemption: 1.000 ≤ 1.000 mW"
    assert display.basis(row_of(source(10, cm=0.5))) == "SAR-based exemption: 10.00 > 2.744 mW"
    assert display.basis(row_of(source())) == display.basis(row_of(source(cm=1, rule="icnirp-2020"))) == ""
