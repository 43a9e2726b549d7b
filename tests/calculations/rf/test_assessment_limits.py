"""Nothing in an assessment that Farfield can work out is taken on the engineer's word."""

import copy
import math
import random

import pytest

from calculations.rf import evaluate, explain
from calculations.rf.results import VERDICTS
from devices.documents.parsing import parse_document
from devices.errors import InvalidError
from tests.calculations.rf.builders import (
    assessment,
    codes,
    dbm,
    dbm_for,
    device,
    finding,
    group_of,
    mode,
    radio,
    reading,
    row_of,
    run,
    source,
)
from tests.support.random_devices import random_device

UNBOUNDED = {"power_dbm": None, "gain_dbi": None}


def assessed(*assessments, power=20, mhz=2450, cm=0.5, **fields):
    return source(power, mhz, 0, assessments, cm=cm, **fields)


def limit_used(quantity, mhz, **fields):
    """The rule's own limit, found from the ratio of a value of 1. A zero of the other field completes the pair."""
    pair = {"e_field": [assessment("h_field", 0, None)], "h_field": [assessment("e_field", 0, None)]}.get(quantity, [])
    ratio = row_of(assessed(assessment(quantity, 1, None), *pair, mhz=mhz, **fields)).ratio
    return 1 / (math.sqrt(ratio) if pair else ratio)


WORK, LIMB = {"exposure": "occupational"}, {"body_part": "limb"}


@pytest.mark.parametrize(
    ("rule", "quantity", "mhz", "use", "limit"),
    [
        ("ised-rss102-6", "sar_1g", 900, {}, 1.6),
        ("ised-rss102-5", "sar_1g", 900, WORK, 8),
        ("ised-rss102-2", "sar_10g", 900, LIMB, 4),
        ("ised-rss102-6", "sar_10g", 900, LIMB | WORK, 20),
        ("eu-1999-519", "sar_10g", 900, {}, 2),
        ("eu-1999-519", "sar_10g", 900, WORK, 2),
        ("jp-mic", "sar_10g", 900, LIMB, 4),
        ("au-rps-s1", "sar_10g", 900, WORK, 10),
        ("icnirp-2020", "sar_1g", 900, LIMB | WORK, 20),
        ("fcc-2021", "power_density", 900, {}, 0.6),
        ("fcc-2021", "power_density", 5500, WORK, 1),
        ("ised-rss102-5", "power_density", 28_000, WORK, 5),
        ("fcc-2021", "e_field", 13.56, {}, 824 / 13.56),
        ("fcc-2021", "h_field", 13.56, WORK, 4.89 / 13.56),
        ("fcc-2021", "e_field", 900, {}, math.sqrt(377 * 6)),
        ("fcc-2021", "h_field", 900, {}, math.sqrt(6 / 377)),
        ("fcc-2021", "e_field", 0.127, {}, 614),
        ("fcc-pre-2021", "h_field", 0.127, WORK, 1.63),
        ("ised-rss102-6", "e_field", 0.127, {}, 83),
        ("ised-rss102-6", "e_field", 6.78, {}, 87 / math.sqrt(6.78)),
        ("ised-rss102-5", "h_field", 0.005, {}, 90),
        ("ised-rss102-5", "h_field", 0.127, {}, 0.73 / 0.127),
        ("ised-rss102-5", "e_field", 6.78, WORK, 193 / math.sqrt(6.78)),
        ("ised-rss102-5", "h_field", 0.127, WORK, 1.6 / 0.127),
        ("ised-rss102-5", "e_field", 13.56, {}, math.sqrt(377 * 2)),
        ("eu-1999-519", "e_field", 13.56, {}, 28),
        ("eu-1999-519", "h_field", 13.56, {}, math.sqrt(2 / 377)),
    ],
)
def test_with_no_limit_typed_the_rules_own_is_used(rule, quantity, mhz, use, limit):
    assert limit_used(quantity, mhz, rule=rule, **use) == pytest.approx(limit)


@pytest.mark.parametrize(
    ("quantity", "value", "unit"),
    [
        *[("power_density", 5, "W/m2"), ("power_density", 5, "W / m^2"), ("power_density", 500, "uW/cm²")],
        *[("power_density", 500, "µW/cm2"), ("sar_1g", 0.8, "mW/g"), ("sar_1g", 800, "mW/kg")],
        ("sar_1g", 0.8, "W/Kg (1g)"),
    ],
)
def test_the_rules_limit_is_taken_in_the_assessments_unit(quantity, value, unit):
    evaluation = assessed(assessment(quantity, value, value * 100, unit=unit))
    assert (row_of(evaluation).ratio, codes(evaluation)) == (pytest.approx(0.5), ["assessment_limit_capped"])


@pytest.mark.parametrize(("quantity", "unit"), [("sar_1g", "%"), ("sar_1g", "V/m"), ("power", "dBW")])
def test_a_unit_that_is_not_understood_covers_nothing(quantity, unit):
    evaluation = assessed(assessment(quantity, 1, 1000, unit=unit))
    assert evaluation.verdict == "needs_evaluation"
    assert f'"{unit}", is not understood' in finding(evaluation, "assessment_unusable").message


def test_where_the_rule_has_no_figure_the_typed_limit_stands_with_a_warning():
    def fields(e_limit):
        given = assessment("e_field", 10, e_limit), assessment("h_field", 0.1, 1)
        return assessed(*given, mhz=13.56, rule="icnirp-2020")

    assert (row_of(fields(20)).ratio, set(codes(fields(20)))) == (0.25, {"assessment_limit_unchecked"})
    assert fields(None).verdict == "needs_evaluation"


@pytest.mark.parametrize("outgrown", [{"distance_cm": 1}, {"power_dbm": 10}, {"gain_dbi": -3}])
def test_an_outgrown_measurement_clears_nothing_but_counts(outgrown):
    assert (
        assessed(assessment(value=1.9, **outgrown), power=-20 if "power_dbm" not in outgrown else 11).verdict == "fail"
    )
    beside = assessed(assessment(value=0.329), assessment(value=1.14, reference="Body", **outgrown))
    assert (row_of(beside).ratio, row_of(beside).assessment, codes(beside)) == (pytest.approx(0.7125), "Body", [])


def test_one_field_over_its_limit_fails_without_the_other():
    assert assessed(assessment("h_field", 0.5, None), power=-10, mhz=13.56, cm=20).verdict == "fail"


def test_an_outgrown_measurement_does_not_hide_a_worse_calculation():
    outgrown = assessment("power_density", 1.2, None)
    assert row_of(assessed(outgrown, power=dbm_for(5), cm=20)).ratio == pytest.approx(5)


def test_the_explanation_names_each_position():
    head, body = assessment(value=0.329, position="Head"), assessment(value=1.14, position="Body", distance_cm=1)
    steps = explain(device(radio(assessments=[head, body]), cm=0), "fcc-2021", "Radio", None, "Mode", 2450).steps
    [lines] = [step.lines for step in steps if step.key == "assessment"]
    assert "SAR over 1 g, Head: ratio = 0.329 / 1.6 W/kg = 0.2056" in lines
    assert "SAR over 1 g, Body: ratio = 1.14 / 1.6 W/kg = 0.7125" in lines


@pytest.mark.parametrize(
    ("power_mw", "gain", "typed", "ratio"),
    [
        (100, 0, (2, 4, "mW"), 25),
        (1, 3.0103, (1, 4, "mW"), 0.5),
        (1, 0, (0.003, 0.004, "W"), 0.75),
        (2, 0, (0, 10, "dBm"), 0.2),
    ],
)
def test_a_cited_threshold_is_compared_with_the_highest_of_power_eirp_and_value(power_mw, gain, typed, ratio):
    cited = assessment("power", *typed[:2], unit=typed[2], gain_dbi=9)
    row = row_of(source(dbm(power_mw), gain=gain, assessments=[cited], cm=0.5, rule="ised-rss102-2"))
    assert (row.ratio, row.verdict) == (pytest.approx(ratio, rel=1e-5), "exempt" if ratio <= 1 else "needs_evaluation")


@pytest.mark.parametrize(
    ("use", "verdict"),
    [
        ({"rule": "ised-rss102-6"}, "needs_evaluation"),
        ({"rule": "fcc-2021"}, "needs_evaluation"),
        ({"rule": "icnirp-2020", "body_part": "implant"}, "needs_evaluation"),
        ({"rule": "eu-1999-519", "mhz": 6.78}, "needs_evaluation"),
        ({"rule": "fcc-2021", "cm": 20, "power": 40}, "fail"),
    ],
)
def test_a_cited_threshold_never_overrules_what_farfield_can_work_out(use, verdict):
    assert assessed(assessment("power", 1, 1e6, power_dbm=50), **use).verdict == verdict


def test_cited_thresholds_are_summed_as_exemptions():
    def pair(power_mw):
        radios = [radio(mode(dbm(power_mw)), name=name, assessments=[assessment("power", 0, 4)]) for name in "AB"]
        return group_of(run(*radios, cm=0.5, rule="ised-rss102-2"))

    assert (pair(1).verdict, pair(1).ratio, pair(3).verdict) == ("exempt", 0.5, "needs_evaluation")


def charger(h_a_m=0.815, mhz=0.127, rules=("fcc-2021",), **changes):
    fields = [assessment("e_field", 6.14, None, **UNBOUNDED), assessment("h_field", h_a_m, None, **UNBOUNDED) | changes]
    return run(radio(mode(None, mhz), assessments=fields) | {"antenna_sets": []}, rules=list(rules))


def test_e_and_h_decide_a_charger_that_has_no_power_or_antenna():
    assert (charger().verdict, row_of(charger()).ratio, codes(charger())) == ("pass", pytest.approx(0.25), [])
    assert charger(h_a_m=1.7).verdict == "fail"


@pytest.mark.parametrize(
    "change", [{"mhz": 31}, {"power_dbm": 30}, {"distance_cm": 21}, {"to_mhz": 0.1}, {"unit": "?"}]
)
def test_otherwise_such_a_channel_stays_incomplete(change):
    assert (charger(**change).verdict, codes(charger(**change))[0]) == ("incomplete", "no_antenna_set")


def test_a_charger_is_incomplete_only_under_the_rule_set_that_its_fields_leave_out():
    evaluation = charger(rules=["fcc-2021", "icnirp-2020"])
    assert [result.verdict for result in evaluation.results] == ["pass", "incomplete"]
    assert finding(evaluation, "no_antenna_set").rules == ["icnirp-2020"]


def test_a_charger_with_an_antenna_and_no_power_is_decided_too():
    fields = [assessment(each, 0.1, None, **UNBOUNDED) for each in ("e_field", "h_field")]
    assert run(radio(mode(None, 0.127), assessments=fields)).verdict == "pass"
    stated = run(radio(mode(37, 0.127), assessments=fields))
    assert (stated.verdict, set(codes(stated))) == ("pass", {"assessment_states_no_power"})


def test_a_chargers_unknown_power_is_not_taken_for_none_in_a_sum():
    fields = [assessment("e_field", 0, None, **UNBOUNDED), assessment("h_field", 1.6, None, **UNBOUNDED)]
    coil, tag = radio(mode(None, 0.127), name="Coil", assessments=fields), radio(mode(-1), name="Tag")
    assert group_of(run(coil, tag, cm=0.5)).verdict == "needs_evaluation"


@pytest.mark.parametrize("rule", ["fcc-2021", "fcc-pre-2021"])
@pytest.mark.parametrize("cm", [0, 20])
def test_a_coils_radiated_reading_exempts_nothing(rule, cm):
    def coil(mhz):
        return run(radio(mode(None, mhz, readings=[reading(field_dbuv_m=85, field_distance_m=3)])), rule=rule, cm=cm)

    assert (coil(9.99).verdict, row_of(coil(9.99)).exemption) == ("needs_evaluation", None)
    assert "power into the coil" in finding(coil(9.99), "coil_reading").advice
    assert coil(10).verdict == "exempt"


def test_only_a_field_may_leave_out_its_power_and_gain():
    with pytest.raises(InvalidError) as refusal:
        assessed(assessment(**UNBOUNDED))
    paths = [problem.path for problem in refusal.value.problems]
    assert paths == ["radios[0].assessments[0].power_dbm", "radios[0].assessments[0].gain_dbi"]


def outcomes(data):
    return [(each.verdict, each.worst_ratio) for each in evaluate(parse_document(data)).results]


def test_adding_an_assessment_that_is_over_its_limit_never_improves_a_verdict():
    quantities = ["sar_1g", "sar_10g", "power_density", "e_field", "h_field", "power"]
    for seed in range(300):
        rng, data = random.Random(seed), random_device(seed)
        before = outcomes(data)
        limit = rng.choice([0.01, 1, 50, 1e6])
        scope = {"power_dbm": rng.choice([-20, 60]), "gain_dbi": 30, "distance_cm": rng.choice([0, 0, 30])}
        rng.choice(data["radios"])["assessments"].append(
            assessment(rng.choice(quantities), limit * 1.01, limit, **scope)
        )
        for (was, _), (now, _) in zip(before, outcomes(data), strict=True):
            assert VERDICTS.index(now) <= VERDICTS.index(was), seed


def test_raising_a_typed_limit_above_the_rules_changes_nothing():
    compared = 0
    for seed in range(300):
        data = random_device(seed)
        raised = copy.deepcopy(data)
        for device_data, limit in ((data, 1e7), (raised, 1e9)):
            for each in (each for one in device_data["radios"] for each in one["assessments"]):
                each["limit"] = limit
        evaluation = evaluate(parse_document(data))
        # Where the rule has no figure, the typed limit stands, and a warning says so.
        if "assessment_limit_capped" in codes(evaluation) and "assessment_limit_unchecked" not in codes(evaluation):
            assert outcomes(raised) == outcomes(data), seed
            compared += 1
    assert compared > 30


def test_moving_closer_than_was_measured_does_not_clear_a_sum():
    def pair(cm, value=0.9):
        measured = [assessment("power_density", value, None, distance_cm=25)]
        return run(*(radio(name=name, assessments=measured) for name in "AB"), cm=cm)

    assert (pair(25).verdict, pair(20).verdict, pair(20, 0.5).verdict) == ("fail", "needs_evaluation", "pass")
    assert "outgrown" in finding(pair(20), "group_needs_evaluation").message


def test_a_failing_measurement_that_names_no_channel_is_pointed_out():
    def beside_a_good_one(value):
        return assessed(assessment(), assessment(value=value, limit=None, from_mhz=1909.8, to_mhz=1909.8), mhz=1880)

    assert finding(beside_a_good_one(1.9), "assessment_unused").path == "radios[0].assessments[1].from_mhz"
    assert codes(beside_a_good_one(1.5)) == []


@pytest.mark.parametrize(("eirp_dbm", "verdict"), [(20, "pass"), (20.1, "needs_evaluation")])
def test_a_radiated_reading_above_the_assessed_power_and_gain_outgrows_it(eirp_dbm, verdict):
    radiated = mode(20, readings=[reading(eirp_dbm=eirp_dbm)])
    assert run(radio(radiated, assessments=[assessment()]), cm=0.5).verdict == verdict


def test_a_cited_threshold_does_not_lower_a_term_of_a_sum():
    def beside_sar(power_mw, threshold_mw, mhz=2450, **use):
        cited = radio(mode(dbm(power_mw), mhz), assessments=[assessment("power", 0, threshold_mw)])
        return group_of(run(cited, radio(name="Measured", assessments=[assessment(value=1.4)]), **use))

    estimated = beside_sar(10, 195, cm=6, rule="fcc-pre-2021")
    assert (estimated.verdict, estimated.ratio) == ("needs_evaluation", pytest.approx((0.4 + 1.4) / 1.6))
    assert beside_sar(0.1, 1, mhz=13.56, cm=0.5).verdict == "needs_evaluation"


@pytest.mark.parametrize(
    ("quantity", "unit", "verdict"),
    [
        ("sar_1g", "W/kg (10g)", "needs_evaluation"),
        ("sar_10g", "W/kg 10 g", "pass"),
        ("sar_1g", "W kg-1", "pass"),
        ("sar_1g", "W·kg⁻¹", "pass"),
        ("power_density", "mW cm-2", "pass"),
    ],
)
def test_a_unit_may_name_its_own_averaging_mass_and_use_exponents(quantity, unit, verdict):
    assert assessed(assessment(quantity, 0.8, None, unit=unit), body_part="limb").verdict == verdict


def test_sar_alone_does_not_clear_a_source_whose_nerve_stimulation_is_limited():
    evaluation = assessed(assessment(), mhz=0.127, rules=["fcc-2021", "ised-rss102-6"])
    assert [result.verdict for result in evaluation.results] == ["pass", "needs_evaluation"]
    assert codes(evaluation) == ["nerve_stimulation"]
