"""Limits and the far-field verdict of a mobile or fixed device."""

from typing import get_args

import orjson
import pytest

from calculations.rf.rules import RULE_SETS
from calculations.rf.rules.tables import formula
from devices.documents.vocabulary import RuleId
from tests.calculations.rf.builders import SPHERE_CM2, codes, dbm_for, finding, mode, radio, row_of, run, source


def fields(e, h):
    return lambda f: min(e(f) ** 2 / 377, 377 * h(f) ** 2)


# Each table again, in W/m², as its edges with the limit between them.
FCC = [
    0.3,
    lambda f: 1000,
    1.34,
    lambda f: 1800 / f**2,
    30,
    lambda f: 2,
    300,
    lambda f: f / 150,
    1500,
    lambda f: 10,
    1e5,
]
FCC_WORK = [
    0.3,
    lambda f: 1000,
    3,
    lambda f: 9000 / f**2,
    30,
    lambda f: 10,
    300,
    lambda f: f / 30,
    1500,
    lambda f: 50,
    1e5,
]
ISSUE_2 = [
    *(0.003, fields(lambda f: 280, lambda f: 2.19), 1, fields(lambda f: 280 / f, lambda f: 2.19 / f)),
    *(10, fields(lambda f: 28, lambda f: 2.19 / f), 30, lambda f: 2 if f > 100 else 377 * 0.073**2),
    *(300, lambda f: f / 150, 1500, lambda f: 10, 150e3, lambda f: 6.67e-5 * f, 300e3),
]
CODE_6 = [
    *(10, lambda f: 2, 20, lambda f: 8.944 / f**0.5, 48, lambda f: 1.291, 300, lambda f: 0.02619 * f**0.6834),
    *(6000, lambda f: 10, 150e3, lambda f: 6.67e-5 * f, 300e3),
]
CODE_6_WORK = [
    *(10, lambda f: 10, 20, lambda f: 44.72 / f**0.5, 48, lambda f: 6.455, 100, lambda f: 0.6455 * f**0.5),
    *(6000, lambda f: 50, 150e3, lambda f: 3.33e-4 * f, 300e3),
]
ICNIRP = [30, lambda f: 2, 400, lambda f: f / 200, 2000, lambda f: 10, 300e3]
ICNIRP_WORK = [30, lambda f: 10, 400, lambda f: f / 40, 2000, lambda f: 50, 300e3]
EU = [
    *(0.003, fields(lambda f: 87, lambda f: 5), 0.15, fields(lambda f: 87, lambda f: 0.73 / f)),
    *(1, fields(lambda f: 87 / f**0.5, lambda f: 0.73 / f), 10, *ICNIRP[1:]),
]
JAPAN = [
    0.1,
    fields(lambda f: 275, lambda f: 2.18 / f),
    3,
    fields(lambda f: 824 / f, lambda f: 2.18 / f),
    *FCC[4:-1],
    300e3,
]
TABLES = {
    "fcc-2021": (FCC, FCC_WORK),
    "fcc-pre-2021": (FCC, FCC_WORK),
    "ised-rss102-2": (ISSUE_2, ISSUE_2),
    "ised-rss102-5": (CODE_6, CODE_6_WORK),
    "ised-rss102-6": (CODE_6, CODE_6_WORK),
    "eu-1999-519": (EU, EU),
    "icnirp-2020": (ICNIRP, ICNIRP_WORK),
    "au-rps-s1": (ICNIRP, ICNIRP_WORK),
    "jp-mic": (JAPAN, JAPAN),
}


def test_devices_offer_exactly_the_engines_rule_sets():
    assert list(get_args(RuleId)) == list(RULE_SETS) == list(TABLES)


@pytest.mark.parametrize("exposure", ["general", "occupational"])
@pytest.mark.parametrize("rule", TABLES)
def test_limits_on_and_to_both_sides_of_every_edge(rule, exposure):
    table = TABLES[rule][exposure == "occupational"]
    edges, limits = table[::2], table[1::2]
    for mhz in [edge * step for edge in [*edges, 100] for step in (1 - 1e-6, 1, 1 + 1e-6)]:
        holding = [limit(mhz) for low, high, limit in zip(edges, edges[1:], limits, strict=False) if low <= mhz <= high]
        row = row_of(source(40, mhz, rule=rule, exposure=exposure))
        if holding:
            assert row.limit_mw_cm2 == pytest.approx(min(holding) / 10, rel=1e-9), mhz
        else:
            assert (row.limit_mw_cm2, row.ratio, row.verdict) == (None, None, "needs_evaluation"), mhz


def test_a_rows_figures():
    result = source(30, 900, 6, cm=50).results[0]
    [row] = result.rows
    assert (row.radio, row.antenna_set, row.mode, row.frequency_mhz, row.duty_cycle) == ("Radio", "Set", "Mode", 900, 1)
    assert (row.eirp_mw, row.power_density_mw_cm2, row.e_field_v_m) == pytest.approx((3981.072, 0.1267214, 21.85701))
    assert (row.limit_mw_cm2, row.ratio, row.min_distance_cm) == pytest.approx((0.6, 0.2112024, 22.97838))
    assert (row.margin_db, row.max_gain_dbi, row.allowed_gain_dbi) == pytest.approx((6.753011, 12.753011, 12.753011))
    assert (result.worst_ratio, result.min_distance_cm, result.separation_cm) == pytest.approx(
        (0.2112024, 22.97838, 22.97838)
    )


def test_a_ratio_of_exactly_one_passes_and_the_least_more_fails():
    def at(duty_cycle):
        return row_of(run(radio(mode(40, duty_cycle=duty_cycle))))

    exact = SPHERE_CM2 / 10_000
    assert (at(exact).ratio, at(exact).verdict) == (1, "pass")
    assert at(exact * (1 + 1e-12)).verdict == "fail"


def test_the_distance_for_a_manual_is_never_under_20_cm_and_absent_on_failure():
    assert (source(0).results[0].separation_cm, source(0, cm=100).results[0].separation_cm) == (20, 20)
    assert source(40).results[0].separation_cm is None
    assert source(0, cm=1).results[0].separation_cm == 1
    assert source(20, 27, cm=500).results[0].separation_cm == pytest.approx(176.717, abs=1e-3)
    assert source(-10, 27, cm=50).results[0].separation_cm == 50


@pytest.mark.parametrize(
    ("cap", "allowed", "warned"), [(36, 16, False), (23, 3, False), (22, 2, True), (60, 20.023, False)]
)
def test_the_eirp_cap_is_on_the_burst_and_lowers_only_the_allowed_gain(cap, allowed, warned):
    evaluation = run(radio(mode(20, eirp_cap_dbm=cap, duty_cycle=0.5, duty_basis="TDD"), gains=[3]))
    row = row_of(evaluation)
    assert (row.max_gain_dbi, row.allowed_gain_dbi) == pytest.approx((20.023, allowed), abs=1e-3)
    assert (row.verdict, codes(evaluation)) == ("pass", ["over_eirp_cap"] * warned)


@pytest.mark.parametrize("rule", ["fcc-2021", "fcc-pre-2021"])
@pytest.mark.parametrize(("low", "high"), [(1920, 1930), (5150, 7125)])
def test_unlicensed_pcs_and_unii_are_held_to_the_general_limits(rule, low, high):
    for mhz, limit in [(low - 0.1, 5), (low, 1), (high, 1), (high + 0.1, 5)]:
        radios = radio(mode(20, mhz)), radio(mode(20, mhz), name="Licensed", licensed=True)
        evaluation = run(*radios, rule=rule, exposure="occupational", simultaneous=[])
        assert [row.limit_mw_cm2 for row in evaluation.results[0].rows] == [limit, 5]
        assert [(f.code, f.path) for f in evaluation.findings] == [("general_limits_apply", "radios[0].licensed")] * (
            limit == 1
        )
    assert codes(source(20, low, rule=rule)) == []


def test_says_once_which_rule_sets_have_no_occupational_column():
    found = finding(source(rules=list(TABLES), exposure="occupational"), "no_occupational_limits")
    assert (found.path, found.rules, found.count) == ("exposure", ["ised-rss102-2", "eu-1999-519", "jp-mic"], 1)


@pytest.mark.parametrize(
    ("mhz", "cm", "verdict", "warned"),
    [
        (30.01, 20, "pass", True),
        (30, 159, "needs_evaluation", True),
        (30, 159.1, "pass", False),
        (238, 20, "pass", True),
        (239, 20, "pass", False),
    ],
)
def test_the_near_field_warns_and_at_30_mhz_and_below_cannot_pass(mhz, cm, verdict, warned):
    evaluation = source(10, mhz, cm=cm)
    assert (evaluation.verdict, codes(evaluation)) == (verdict, ["near_field"] * warned)
    assert (row_of(evaluation).allowed_gain_dbi is None) == (verdict != "pass")


@pytest.mark.parametrize(
    ("power", "mhz", "rule", "verdict"),
    [
        (0, 13.56, "fcc-2021", "exempt"),
        (0.01, 13.56, "fcc-2021", "needs_evaluation"),
        (40, 13.56, "fcc-2021", "fail"),
        (0, 0.125, "fcc-2021", "exempt"),
        (0, 0.099, "fcc-2021", "needs_evaluation"),
    ],
)
def test_a_small_loop_can_fail_or_be_exempt_but_never_pass(power, mhz, rule, verdict):
    assert source(power, mhz, rule=rule).verdict == verdict


def test_in_the_far_field_1_mw_does_not_stand_in_for_a_table():
    evaluation = source(-10, 0.2, cm=100_000)
    assert (evaluation.verdict, codes(evaluation)) == ("needs_evaluation", ["outside_table"])


@pytest.mark.parametrize("rule", ["ised-rss102-2", "eu-1999-519", "jp-mic"])
def test_outside_the_fcc_nothing_under_10_mhz_passes(rule):
    below = source(20, 9.99, cm=1000, rule=rule)
    assert (below.verdict, codes(below)) == ("needs_evaluation", ["nerve_stimulation"])
    assert source(20, 10, cm=1000, rule=rule).verdict == source(20, 0.5, cm=10_000).verdict == "pass"
    assert source(90, 9.99, cm=1000, rule=rule).verdict == "fail"


def test_a_device_takes_the_worst_of_its_rule_sets():
    evaluation = source(dbm_for(0.8), rules=["fcc-2021", "ised-rss102-6"])
    assert [result.verdict for result in evaluation.results] == ["pass", "fail"]
    assert (evaluation.verdict, evaluation.worst_ratio) == ("fail", pytest.approx(8 / (0.02619 * 2450**0.6834)))


def test_a_description_is_json_and_marks_the_row_that_a_frequency_uses():
    described = orjson.loads(orjson.dumps(RULE_SETS["fcc-2021"].describe()))
    assert described["tables"][0]["rows"][1] == {
        "from_mhz": 1.34,
        "to_mhz": 30,
        "cells": ["1.34–30", "824/f", "2.19/f", "180/f²"],
    }
    assert RULE_SETS["fcc-2021"].table_at(5180, "occupational").title == "General population"
    assert RULE_SETS["fcc-2021"].exposure_at(5180, "occupational") == "general"
    assert RULE_SETS["jp-mic"].exposure_at(900, "occupational") == "general"
    assert RULE_SETS["fcc-2021"].band_at(1.34).s == "100"
    assert RULE_SETS["fcc-2021"].band_at(5180, "occupational").s == "1"
    assert RULE_SETS["fcc-2021"].band_at(5180, "occupational", licensed=True).s == "5"


def test_a_mistyped_cell_is_refused_not_guessed():
    assert formula("4.21e-4·√f")(4) == pytest.approx(8.42e-4)
    with pytest.raises(ValueError, match="is not a limit"):
        formula("180/f2")


def test_the_distance_for_a_manual_clears_the_near_field_of_the_lowest_frequency():
    assert source(20, 30, cm=500).results[0].separation_cm == pytest.approx(159.045, abs=1e-3)
    two = run(radio(mode(20, 30), mode(20, 15, "Low")), cm=500)
    assert two.results[0].separation_cm == pytest.approx(318.09, abs=1e-2)


def test_the_worst_row_goes_by_verdict_then_by_ratio():
    ranked = [mode(40), mode(None), mode(10, 13.56), mode(30), mode(0, 13.56), mode(-20)]
    for start, expected in enumerate(["fail", "incomplete", "needs_evaluation", "pass", "exempt"]):
        modes = [each | {"name": str(index)} for index, each in enumerate(reversed(ranked[start:]))]
        assert run(radio(*modes)).results[0].worst_row().verdict == expected
    assert (
        run(radio(mode(0, 13.56), mode(-20, name="Weak"), mode(30, name="Strong"))).results[0].worst_row().mode
        == "Strong"
    )
    assert run(radio(mode(None), mode([0, None], name="Part"), gains=(0, 0))).results[0].worst_row().mode == "Part"
    assert (
        run(radio(mode([40, None]), mode([37, 30], name="Whole"), gains=(0, 0))).results[0].worst_row().mode == "Whole"
    )
    assert (
        run(radio(mode([30, 30], 200_000), mode(None, name="Bare"), gains=(0, 0))).results[0].worst_row().mode == "Bare"
    )
