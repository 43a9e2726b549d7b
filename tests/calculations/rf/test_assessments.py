"""Results from outside the calculation."""

import pytest

from tests.calculations.rf.builders import assessment, codes, finding, mode, radio, reading, row_of, run, source

E_AND_H = [assessment("e_field", 10, 20), assessment("h_field", 0.045, 0.06, reference="H-1")]


def assessed(*assessments, power=20, mhz=2450, gain=0, cm=0.5, **fields):
    return source(power, mhz, gain, assessments, cm=cm, **fields)


@pytest.mark.parametrize(("value", "verdict"), [(0, "pass"), (1.6, "pass"), (1.6001, "fail")])
def test_a_measured_sar_closes_needs_evaluation(value, verdict):
    evaluation = assessed(assessment(value=value))
    row = row_of(evaluation)
    assert (evaluation.verdict, row.ratio, row.assessment, row.exemption) == (
        verdict,
        pytest.approx(value / 1.6),
        "R-1",
        None,
    )
    assert codes(evaluation) == []


def test_it_replaces_the_calculation_and_leaves_no_distance_or_gain():
    evaluation = assessed(assessment("power_density", 0.5, 1, power_dbm=50), power=50, cm=30)
    row = row_of(evaluation)
    assert (row.verdict, row.ratio, row.margin_db) == ("pass", 0.5, pytest.approx(3.0103))
    assert row.min_distance_cm is row.max_gain_dbi is row.allowed_gain_dbi is None
    assert evaluation.results[0].separation_cm == 30


def test_of_several_the_worst_counts():
    several = [assessment(value=value, reference=name) for value, name in [(0.4, "Z"), (1.2, "B"), (0.8, "C")]]
    assert (row_of(assessed(*several)).assessment, row_of(assessed(*several)).ratio) == ("B", pytest.approx(0.75))


@pytest.mark.parametrize(
    ("change", "field"), [({"power": 20.01}, "power_dbm"), ({"gain": 0.01}, "gain_dbi"), ({"cm": 0.99}, "distance_cm")]
)
def test_it_reopens_when_the_row_moves_past_what_was_tested(change, field):
    held = assessment(distance_cm=1)
    assert assessed(held, cm=1).verdict == "pass"
    evaluation = assessed(held, **({"cm": 1} | change))
    assert evaluation.verdict == "needs_evaluation"
    assert finding(evaluation, "assessment_outgrown").path == f"radios[0].assessments[0].{field}"


def test_the_power_compared_is_time_averaged_and_float_noise_does_not_outgrow_it():
    def verdict(tuned, power_dbm):
        return run(radio(tuned, assessments=[assessment(power_dbm=power_dbm)]), cm=0.5).verdict

    assert (
        verdict(mode(30, duty_cycle=0.1), 20) == verdict(mode(20, tune_up_dbm=20.1, tolerance_db=0.2), 20.3) == "pass"
    )


@pytest.mark.parametrize(
    "scope", [{"rules": ["jp-mic"]}, {"from_mhz": 2450.1}, {"to_mhz": 2449.9}, {"modes": ["Other"]}]
)
def test_it_covers_only_its_rules_band_and_modes_and_is_not_outgrown_elsewhere(scope):
    for power in (20, 21):
        modes = mode(power), mode(-10, name="Other")
        evaluation = run(radio(*modes, assessments=[assessment(**scope)]), cm=0.5)
        assert (evaluation.results[0].rows[0].verdict, codes(evaluation)) == ("needs_evaluation", ["not_exempt"])


def test_it_covers_the_ends_of_its_band_in_the_rules_and_modes_that_it_names():
    assert assessed(assessment(from_mhz=2450, to_mhz=2450, rules=["fcc-2021"], modes=["Mode"])).verdict == "pass"


@pytest.mark.parametrize("quantity", ["sar_1g", "sar_10g"])
def test_sar_covers_nothing_above_6_ghz(quantity):
    assert assessed(assessment(quantity), mhz=6000, body_part="limb").verdict == "pass"
    above = assessed(assessment(quantity), mhz=6000.1, body_part="limb")
    assert (above.verdict, codes(above)) == ("needs_evaluation", ["assessment_unusable", "not_exempt"])


@pytest.mark.parametrize(
    ("given", "mhz", "ratio"),
    [
        (E_AND_H, 30, 0.5625),
        (E_AND_H[:1], 30, None),
        (E_AND_H[1:], 30, None),
        (E_AND_H[:1], 30.1, 0.25),
        ([E_AND_H[0], E_AND_H[1] | {"power_dbm": 19}], 30, None),
        ([assessment("power_density", 0.1, 0.2)], 30, None),
        ([assessment("power_density", 0.1, 0.2)], 30.1, 0.5),
        ([assessment("sar_1g"), E_AND_H[1]], 13.56, 0.5),
    ],
)
def test_fields_are_squared_and_at_30_mhz_and_below_both_are_needed(given, mhz, ratio):
    evaluation = assessed(*given, mhz=mhz, cm=20)
    row = row_of(evaluation)
    assert (row.ratio if row.assessment else None, row.verdict) == (
        ratio and pytest.approx(ratio),
        "pass" if ratio else "needs_evaluation",
    )
    assert ratio or {"assessment_unusable", "assessment_outgrown"} & set(codes(evaluation))


@pytest.mark.parametrize("rule", ["fcc-2021", "fcc-pre-2021"])
@pytest.mark.parametrize(
    ("quantity", "exposure", "mhz", "limit"),
    [
        *[("sar_1g", "general", 900, 1.6), ("sar_1g", "occupational", 900, 8), ("sar_1g", "occupational", 5180, 1.6)],
        *[("sar_10g", "general", 900, 4), ("sar_10g", "occupational", 900, 20)],
    ],
)
def test_the_fcc_never_takes_a_sar_limit_above_its_own(rule, quantity, exposure, mhz, limit):
    use = {"mhz": mhz, "rule": rule, "exposure": exposure, "body_part": "limb"}
    capped, lower = assessed(assessment(quantity, 1, 100), **use), assessed(assessment(quantity, 1, 1.25), **use)
    assert (row_of(capped).ratio, codes(capped)[0]) == (pytest.approx(1 / limit), "assessment_limit_capped")
    assert (row_of(lower).ratio, codes(lower)) == (pytest.approx(0.8), [])


def test_the_fcc_takes_sar_over_10_g_only_for_a_limb_and_the_eu_has_its_own_limit():
    evaluation = assessed(assessment("sar_10g", 1, 5), rules=["fcc-2021", "fcc-pre-2021", "eu-1999-519"])
    assert [result.verdict for result in evaluation.results] == ["needs_evaluation", "needs_evaluation", "pass"]
    assert evaluation.results[2].worst_ratio == pytest.approx(0.5)


def test_a_cited_power_threshold_closes_a_canadian_portable_and_an_assessment_an_implant():
    assert assessed(assessment("power", 2, 4), power=3, rule="ised-rss102-2").verdict == "exempt"
    assert assessed(assessment(), body_part="implant").verdict == "pass"


def test_an_incomplete_row_stays_so():
    row = row_of(run(radio(mode([0, None]), gains=(-9, -9), assessments=[assessment()]), cm=1))
    assert (row.verdict, row.assessment) == ("incomplete", None)


def test_it_must_cover_every_chain_of_a_one_chain_mode():
    diversity = radio(mode([20, 10], combining="one_chain"), gains=(0, 1), assessments=[assessment()])
    assert (row_of(run(diversity, cm=0.5)).chain, row_of(run(diversity, cm=0.5)).verdict) == ("1", "needs_evaluation")


def test_says_so_when_the_power_compared_comes_from_a_radiated_reading():
    radiated = radio(mode(None, readings=[reading(eirp_dbm=10)]), assessments=[assessment()])
    assert codes(run(radiated, cm=1, rule="jp-mic")) == ["conducted_power_estimated"]


@pytest.mark.parametrize(("gain", "verdict"), [(3, "pass"), (3.01, "needs_evaluation"), (-4, "pass")])
def test_it_covers_any_gain_up_to_its_own(gain, verdict):
    assert assessed(assessment(gain_dbi=3), gain=gain).verdict == verdict


def test_one_assessed_row_keeps_the_manual_at_the_declared_distance():
    modes = mode(), mode(name="Calculated")
    assert run(radio(*modes, assessments=[assessment(modes=["Mode"])]), cm=50).results[0].separation_cm == 50


def test_a_one_chain_row_with_an_assessed_chain_and_a_calculated_one_takes_the_worse_of_each():
    def row(cm, powers):
        held = assessment(value=1.5, gain_dbi=0, power_dbm=30)
        return row_of(run(radio(mode(powers, combining="one_chain"), gains=(0, 1), assessments=[held]), cm=cm))

    assert (row(0.5, [20, 0]).chain, row(0.5, [20, 0]).verdict) == ("0", "exempt")
    assert (row(20, [20, 35.9]).chain, row(20, [20, 35.9]).allowed_gain_dbi) == ("1", None)


@pytest.mark.parametrize(
    ("licensed", "verdict", "found"),
    [(False, "fail", ["assessment_limit_capped", "general_limits_apply"]), (True, "pass", [])],
)
def test_an_unlicensed_radio_is_told_why_its_occupational_sar_limit_was_lowered(licensed, verdict, found):
    wlan = radio(mode(20, 5180), licensed=licensed, assessments=[assessment(value=4, limit=8)])
    evaluation = run(wlan, cm=0.5, exposure="occupational")
    assert (evaluation.verdict, codes(evaluation)) == (verdict, found)


@pytest.mark.parametrize("readings_dbm", [[10, 19], [19, 10]])
def test_of_diversity_chains_under_one_assessment_the_row_shows_the_stronger(readings_dbm):
    diversity = radio(mode(readings_dbm, combining="one_chain"), gains=(0, 0), assessments=[assessment()])
    assert row_of(run(diversity, cm=0.5)).power_dbm == 19
