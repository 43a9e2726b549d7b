"""Exemptions of one source."""

import math

import pytest

from calculations.rf.rules import RULE_SETS
from calculations.rf.rules.exemptions import Use
from calculations.rf.rules.fcc_exemptions import SAR_BASED
from calculations.rf.units import near_field_cm
from tests.calculations.rf.builders import codes, dbm, finding, mode, radio, row_of, run, source

OLD = "fcc-pre-2021"


def exemption(*arguments, **fields):
    return row_of(source(*arguments, **fields)).exemption


def name_of(test):
    return test and test.test


def test_a_portable_row_has_its_exemptions_ratio_and_no_far_field_figures():
    evaluation = source(0, 2450, cm=0.5)
    row = row_of(evaluation)
    assert (row.verdict, row.exemption.test, row.exemption.unit, codes(evaluation)) == ("exempt", "sar_based", "mW", [])
    assert (row.ratio, row.exemption.ratio, row.margin_db) == pytest.approx((0.36445, 0.36445, 4.3836), abs=1e-4)
    assert row.power_density_mw_cm2 is row.limit_mw_cm2 is row.min_distance_cm is row.allowed_gain_dbi is None


@pytest.mark.parametrize(
    ("power", "mhz", "verdict"),
    [(0, 0.1, "exempt"), (0, 0.0999, None), (0, 100_000, "exempt"), (0, 100_001, None), (0.001, 100, None)],
)
def test_1_mw_holds_whatever_the_gain_and_distance(power, mhz, verdict):
    assert source(power, mhz, 20, cm=0).verdict == (verdict or "needs_evaluation")


def test_exemptions_compare_time_averaged_power():
    assert row_of(run(radio(mode(10, 100, duty_cycle=0.1)), cm=0)).verdict == "exempt"


@pytest.mark.parametrize(
    ("power_mw", "gain", "verdict"),
    [(2.7438, 2.15, "exempt"), (2.7439, -20, "needs_evaluation"), (2.7438, 2.16, "needs_evaluation")],
)
def test_sar_based_compares_the_higher_of_power_and_erp_with_the_unrounded_threshold(power_mw, gain, verdict):
    assert source(dbm(power_mw), 2450, gain, cm=0.5).verdict == verdict


@pytest.mark.parametrize(
    ("mhz", "cm", "threshold"),
    [
        *[(300, 20, 612), (299.9, 20, None), (6000, 20, 3060), (6000.1, 20, None), (1499, 30, 3057.96)],
        *[(1501, 20.5, 3060), (900, 40, 1836), (900, 40.01, None), (2450, 19.9, 3030.96)],
    ],
)
def test_the_range_of_sar_based(mhz, cm, threshold):
    test = SAR_BASED.threshold(mhz, Use(cm))
    assert (test and test.level) == (threshold and pytest.approx(threshold, rel=1e-5))


@pytest.mark.parametrize(("cm", "warned"), [(0, True), (0.49, True), (0.5, False)])
def test_sar_based_takes_half_a_centimetre_for_anything_closer_and_says_so(cm, warned):
    evaluation = source(0, cm=cm, body_part="limb")
    assert row_of(evaluation).exemption.threshold == pytest.approx(2.7438, abs=1e-4)
    assert codes(evaluation) == ["distance_floor"] * warned


@pytest.mark.parametrize(
    ("mhz", "at_one_metre"),
    [
        *[(0.2999, None), (0.3, 1920), (1.34, 1920), (1.3401, 3450 / 1.3401**2), (29.99, 3450 / 29.99**2), (30, 3.83)],
        *[(300, 3.83), (300.1, 3.84128), (1499, 19.1872), (1500.01, 19.2), (100_000, 19.2), (100_001, None)],
    ],
)
def test_mpe_based_thresholds_at_every_edge(mhz, at_one_metre):
    test = exemption(30, mhz, 2.15, cm=20_000)
    if at_one_metre is None:
        assert name_of(test) != "mpe_based"
    else:
        assert (test.test, test.unit, test.value, test.threshold) == (
            "mpe_based",
            "W",
            pytest.approx(1),
            pytest.approx(at_one_metre * 200**2),
        )


@pytest.mark.parametrize(("cm", "test", "verdict"), [(0.47, "1mw", "needs_evaluation"), (0.48, "mpe_based", "exempt")])
def test_mpe_based_holds_only_from_a_wavelength_over_two_pi(cm, test, verdict):
    row = row_of(source(3, 10_000, -10, cm=cm))
    assert (row.exemption.test, row.verdict) == (test, verdict)


def test_for_a_mobile_device_the_ratio_decides_and_the_exemption_is_shown_beside_it():
    passing, failing = row_of(source(35.5)), row_of(source(0, gain=40))
    assert (passing.verdict, passing.exemption.exempt) == ("pass", False)
    assert (failing.verdict, failing.exemption.exempt) == ("fail", True)


@pytest.mark.parametrize("cm", [0, 1, 20])
@pytest.mark.parametrize("rule", RULE_SETS)
def test_an_implant_may_use_1_mw_alone(rule, cm):
    weak, stronger = (source(power, 403, cm=cm, rule=rule, body_part="implant") for power in (0, 0.1))
    assert weak.verdict == ("exempt" if rule in ("fcc-2021", "ised-rss102-5", "ised-rss102-6") else "needs_evaluation")
    assert (stronger.verdict, codes(stronger)) == ("needs_evaluation", ["implant"])


@pytest.mark.parametrize(
    ("power_mw", "cm", "mhz", "value"),
    [
        *[(9.6, 0.5, 2402, 3.1), (9.49, 0.5, 2402, 2.8), (9.5, 0, 2402, 3.1), (8.5, 0.5, 1000, 1.8), (0.4, 1, 1000, 0)],
        *[(20, 0.64, 1000, 3.3), (20, 0.65, 1000, 2.9), (61, 2, 1000, 3.1), (76, 2.5, 1000, 3.0), (150, 5, 1000, 3.0)],
        *[(6, 0.5, 6000, 2.9), (47, 0.5, 100, 3.0)],
    ],
)
def test_sar_exclusion_rounds_power_distance_and_result_with_halves_up(power_mw, cm, mhz, value):
    row = row_of(source(dbm(power_mw), mhz, 10, cm=cm, rule=OLD))
    test = row.exemption
    assert (test.test, test.value, test.threshold, row.ratio) == ("sar_exclusion", value, 3, pytest.approx(value / 3))
    assert test.unrounded_value == pytest.approx(power_mw / max(cm * 10, 5) * math.sqrt(mhz / 1000))
    assert row.verdict == ("exempt" if value <= 3 else "needs_evaluation")


@pytest.mark.parametrize(("power_mw", "verdict"), [(75, "exempt"), (76, "needs_evaluation")])
def test_sar_exclusion_allows_a_limb_7_5(power_mw, verdict):
    assert source(dbm(power_mw), 1000, cm=1, rule=OLD, body_part="limb").verdict == verdict


@pytest.mark.parametrize(
    ("mhz", "cm", "part", "threshold_mw"),
    [
        (1000, 5.01, "head_body", 150 + 0.1 * 1000 / 150),
        (1000, 11, "limb", 375 + 400),
        (1499, 6, "head_body", 150 / 1.499**0.5 + 1499 / 15),
        (4000, 10, "head_body", 75 + 500),
        (100, 8, "head_body", 494.3416),
        (10, 8, "head_body", 2 * 494.3416),
        (10, 19.99, "head_body", 2 * 574.275),
        (10, 5.01, "head_body", 2 * 474.4083),
        (10, 5, "head_body", 474.3416),
        (0.1, 0, "limb", 2 * 1185.854),
        (99.99, 0.5, "head_body", 237.1811),
        (100, 5, "head_body", 237.1708),  # on the shared edge, the stricter branch
    ],
)
def test_the_other_branches_of_sar_exclusion(mhz, cm, part, threshold_mw):
    for factor, verdict in [(0.9999, "exempt"), (1.0001, "needs_evaluation")]:
        row = row_of(source(dbm(threshold_mw * factor), mhz, 5, cm=cm, rule=OLD, body_part=part))
        assert (row.exemption.threshold, row.exemption.unit, row.verdict) == (
            pytest.approx(threshold_mw),
            "mW",
            verdict,
        )


@pytest.mark.parametrize(("mhz", "cm"), [(6000.1, 1), (0.0999, 1), (50, 20)])
def test_sar_exclusion_has_nothing_to_say_outside_its_range(mhz, cm):
    row = row_of(source(-30, mhz, cm=cm, rule=OLD, category="portable"))
    assert (row.exemption, row.ratio, row.verdict) == (None, None, "needs_evaluation")


@pytest.mark.parametrize("rule", ["ised-rss102-5", "ised-rss102-6"])
def test_canadas_eirp_exemption_at_every_edge(rule):
    for mhz, watts in [
        *[(9.99, None), (10, 1), (20, 1), (20.01, 4.49 / 20.01**0.5), (47.99, 4.49 / 47.99**0.5), (48, 0.6)],
        *[
            (300, 0.6),
            (300.1, 0.0131 * 300.1**0.6834),
            (5999, 0.0131 * 5999**0.6834),
            (6000, 5),
            (300_000, 5),
            (300_000.5, None),
        ],
    ]:
        test = exemption(20, mhz, 10, cm=1000, rule=rule)
        assert (test and (test.test, test.value, test.threshold, test.unit)) == (
            watts and ("eirp", pytest.approx(1), pytest.approx(watts), "W")
        )


@pytest.mark.parametrize("rule", ["ised-rss102-2", "icnirp-2020"])
def test_elsewhere_a_portable_device_needs_evaluation_however_weak(rule):
    evaluation = source(-40, cm=1, rule=rule)
    assert (evaluation.verdict, row_of(evaluation).exemption) == ("needs_evaluation", None)
    assert ("No SAR exemption table is built in" in finding(evaluation, "not_exempt").message) == ("ised" in rule)


@pytest.mark.parametrize(
    ("power", "gain", "mhz", "exempt"),
    [
        (13.01, 0, 10, True),
        (13.02, -9, 868, False),
        (10, 3.02, 868, False),
        (0, 0, 9.99, False),
        (0, 0, 300_000, True),
        (0, 0, 300_001, False),
    ],
)
def test_eu_low_power_is_20_mw_of_power_and_eirp_from_10_mhz(power, gain, mhz, exempt):
    assert source(power, mhz, gain, cm=0, rule="eu-1999-519").verdict == ("exempt" if exempt else "needs_evaluation")


@pytest.mark.parametrize("rule", [OLD, "eu-1999-519", "ised-rss102-2"])
def test_tests_for_portable_devices_are_not_shown_for_a_mobile_one(rule):
    assert exemption(0, rule=rule) is None


def test_exactly_a_wavelength_over_two_pi_is_the_far_field():
    row = row_of(source(10, 20, cm=near_field_cm(20)))
    assert (row.verdict, row.exemption.test) == ("pass", "mpe_based")
