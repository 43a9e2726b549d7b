"""Reflection, bystanders and the near field of a mobile or fixed device."""

import math

import pytest

from tests.calculations.rf.builders import (
    SPHERE_CM2,
    assessment,
    codes,
    dbm,
    group_of,
    mode,
    radio,
    row_of,
    run,
    source,
)


def test_reflection_multiplies_density_and_its_root_the_field_but_moves_no_exemption():
    plain, ground = row_of(source(30, gain=6)), row_of(source(30, gain=6, reflection_factor=2.56))
    assert (ground.power_density_mw_cm2, ground.verdict) == (pytest.approx(0.792009 * 2.56), "fail")
    assert (ground.e_field_v_m, ground.min_distance_cm) == pytest.approx(
        (plain.e_field_v_m * 1.6, 17.799 * 1.6), rel=1e-4
    )
    assert (ground.exemption, ground.eirp_mw) == (plain.exemption, plain.eirp_mw)


@pytest.mark.parametrize(
    ("change", "warned"),
    [({}, True), ({"reflection_factor": 2.56}, False), ({"category": "mobile"}, False), ({"rule": "fcc-2021"}, False)],
)
def test_a_fixed_device_in_japan_is_asked_for_a_reflection_factor(change, warned):
    assert codes(source(**({"rule": "jp-mic", "category": "fixed"} | change))) == (["no_reflection"] if warned else [])


def test_erp_is_2_15_db_below_time_averaged_eirp():
    assert row_of(run(radio(mode(30, duty_cycle=0.5), gains=[2.15]))).erp_mw == pytest.approx(500)


def test_an_occupational_device_gives_the_distance_for_bystanders():
    [result] = run(radio(mode(36)), radio(mode(36), name="Other"), exposure="occupational").results
    general_cm = math.sqrt(2 * 10**3.6 / (4 * math.pi))
    assert (result.min_distance_cm, result.general_min_distance_cm) == pytest.approx((general_cm / 5**0.5, general_cm))
    assert source().results[0].general_min_distance_cm is None


def test_that_distance_is_not_given_from_only_some_of_the_rows():
    measured = radio(name="Measured", assessments=[assessment("power_density", 0.1, None)])
    assert run(radio(), measured, exposure="occupational").results[0].general_min_distance_cm is None


@pytest.mark.parametrize(
    ("rule", "up_to_mw", "test"),
    [
        *[("fcc-2021", 1, "1mw"), ("fcc-pre-2021", 442.9, "sar_exclusion"), ("ised-rss102-6", 1000, "eirp")],
        *[(rule, 20, "low_power") for rule in ("eu-1999-519", "au-rps-s1", "jp-mic")],
    ],
)
def test_nfc_is_exempt_as_it_would_be_at_5_mm_and_then_blocks_nothing(rule, up_to_mw, test):
    def reader(power_mw):
        return run(radio(mode(dbm(power_mw), 13.56), name="NFC"), radio(mode(-3), name="WLAN"), rule=rule)

    weak = reader(up_to_mw * 0.999)
    assert (weak.verdict, weak.partly_exempt, weak.results[0].rows[0].exemption.test) == ("exempt", True, test)
    assert (group_of(weak).verdict, "near_field_in_sum" in codes(weak)) == ("pass", True)
    assert reader(up_to_mw * 1.002).verdict in ("needs_evaluation", "fail")


def test_nfc_brings_its_far_field_ratio_to_a_mobile_sum():
    evaluation = run(radio(mode(20, 13.56), name="NFC"), radio(), rule="fcc-pre-2021")
    assert group_of(evaluation).ratio == pytest.approx(100 / SPHERE_CM2 * (13.56**2 / 180 + 1))


@pytest.mark.parametrize(
    "rule", ["ised-rss102-2", "ised-rss102-6", "eu-1999-519", "icnirp-2020", "au-rps-s1", "jp-mic"]
)
def test_outside_the_fcc_nothing_under_10_mhz_is_exempt(rule):
    assert {source(-40, 6.78, rule=rule, cm=cm).verdict for cm in (1, 20, 5000)} == {"needs_evaluation"}
