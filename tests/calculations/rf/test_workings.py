"""A row explains itself."""

import orjson
import pytest

from calculations.rf import explain
from devices.errors import MissingError
from tests.calculations.rf.builders import assessment, dbm, device, mode, radio, reading


def explained(document, mhz=2450):
    return explain(document, document.rules[0], "Radio", None, "Mode", mhz)


def text(document, mhz=2450):
    return "\n".join(
        f"{step.title} ({step.citation}): {line}" for step in explained(document, mhz).steps for line in step.lines
    )


def test_the_figures_behind_a_row():
    document = device(radio(mode([27.4, 21.4], tune_up_dbm=27, tolerance_db=1, duty_cycle=0.5), gains=(8, 2)))
    figures = explained(document).figures
    assert [(c.chain, c.power_dbm, c.antenna, c.gain_dbi) for c in figures.chains] == [
        ("0", 27.4, "8", 8),
        ("1", 21.4, "2", 2),
    ]
    assert (figures.path, figures.decided_by, figures.tune_up_dbm) == ("radios[0].modes[0].channels[0]", "floor", 28)
    assert (figures.chain_sum_dbm, figures.burst_eirp_dbm) == pytest.approx((28.373, 37.346), abs=1e-3)
    assert (figures.table_eirp_mw, figures.floor_eirp_mw, figures.conducted_mw) == pytest.approx(
        (4888.5, 5428.1, 343.79), rel=1e-4
    )
    assert orjson.loads(orjson.dumps(explained(document)))["steps"][-1]["title"] == "Verdict"


@pytest.mark.parametrize(
    ("document", "mhz", "lines"),
    [
        (
            device(radio(mode([27.4, 21.4]), gains=(8, 2))),
            2450,
            [
                "Conducted power (KDB 662911): Sum: 549.5 + 138.0 mW = 28.37 dBm = 687.6 mW",
                "G = 10·log((10^(8.00/20) + 10^(2.00/20))² / 2) = 8.52 dBi",
                "(√(549.5 × 6.310) + √(138.0 × 1.585))² = 5428 mW",
                "(OET Bulletin 65): S = 5428 mW / (4π × (20 cm)²) = 1.080 mW/cm²",
                "Limit (47 CFR 1.1310): General population, 1500–100,000 MHz: S = 1",
                "Fail. The ratio, 1.080, is above 1.",
            ],
        ),
        (
            device(radio(mode(20, 915, eirp_cap_dbm=36)), radio(name="Other"), rule="ised-rss102-5"),
            915,
            [
                "At 915 MHz: 2.767 W/m²",
                "nothing under 20 cm may be stated",
                "cap of 36 dBm leaves 16.00 dBi",
                "ratio of 0.9633",
            ],
        ),
        (
            device(radio(mode(dbm(9.6), 2402)), cm=0.5, rule="fcc-pre-2021"),
            2402,
            ["(KDB 447498 D01 v06): Rounded: 10 mW / 5 mm × √2.402 = 3.1", "3.1 > 3.0 (unrounded 2.976)"],
        ),
        (device(radio(mode(0, 450)), cm=1), 450, ["Pth = 918 × (1 / 20)^x = 44.37 mW", "SAR-based exemption: met"]),
        (
            device(radio(mode(None, 13.56, readings=[reading(field_dbuv_m=100, field_distance_m=3)])), rule="jp-mic"),
            13.56,
            ["100 dBµV/m + 20·log(3 m) − 104.771 = 4.77 dBm", "E = 824/f V/m and H = 2.18/f A/m", "near field"],
        ),
        (
            device(radio(assessments=[assessment("e_field", 30, 60, unit="V/m")]), cm=1),
            2450,
            ["Assessment (R-1): E field: ratio = (30 / 60 V/m)² = 0.2500", "Pass. The assessed ratio"],
        ),
        (device(radio(mode([10, 20], combining="one_chain"), gains=(0, 0))), 2450, ["chain 1 is the worst"]),
        (device(radio(mode(None))), 2450, ["There is no conducted power.", "Incomplete."]),
    ],
)
def test_steps_fill_in_the_numbers_and_cite_the_rule(document, mhz, lines):
    assert [line for line in lines if line not in text(document, mhz)] == []


@pytest.mark.parametrize(
    "place",
    [
        ("jp-mic", "Radio", "A", "Mode", 2450),
        ("fcc-2021", "Radio", None, "Mode", 2450),
        ("fcc-2021", "Radio", "A", "Mode", 2451),
    ],
)
def test_a_row_that_does_not_exist_is_refused(place):
    with pytest.raises(MissingError):
        explain(device(radio(sets={"A": [0], "B": [1]})), *place)


def test_the_figures_behind_a_radiated_row():
    figures = explained(device(radio(mode(10, readings=[reading(0, eirp_dbm=20)])))).figures
    assert (figures.chains[0].eirp_dbm, figures.radiated_eirp_mw, figures.decided_by) == (20, 100, "radiated")


def test_an_incomplete_row_is_not_explained_by_an_assessment():
    assert "Assessment" not in text(device(radio(mode([0, None]), gains=(-9, -9), assessments=[assessment()])))
