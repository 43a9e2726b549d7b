"""Radios that transmit together."""

import pytest

from calculations.rf.rules import RULE_SETS
from tests.calculations.rf.builders import (
    assessment,
    codes,
    dbm,
    dbm_for,
    finding,
    group,
    group_of,
    mode,
    radio,
    run,
)

PTH_MW = 2.743834  # at 2450 MHz and 0.5 cm


def at_ratio(name, ratio):
    return radio(mode(dbm_for(ratio)), name=name)


def of_mw(name, power_mw, mhz=2450, **fields):
    return radio(mode(dbm(power_mw), mhz), name=name, **fields)


def with_sar(name, ratio, power_mw=100, mhz=2450):
    return of_mw(name, power_mw, mhz, assessments=[assessment(value=ratio, limit=1)])


def together(*radios, counts=(1, 1, 1), **fields):
    members = [{"radio": each["name"], "count": count} for each, count in zip(radios, counts, strict=False)]
    return run(*radios, simultaneous=[group(*members)], **fields)


def allowed(evaluation):
    return [row.allowed_gain_dbi for row in evaluation.results[0].rows]


def test_group_sums_each_radios_highest_ratio_not_highest_density():
    cellular = radio(mode(dbm_for(0.2), 1900, "High"), mode(dbm_for(0.15), 750, "Low"), sets={"A": [-3], "B": [0]})
    evaluation = together(cellular, at_ratio("WLAN", 0.1), counts=(1, 3))
    summed, result = group_of(evaluation), evaluation.results[0]
    assert [
        (m.radio, m.count, m.antenna_set, m.mode, m.frequency_mhz, m.ratio, m.term, m.verdict) for m in summed.members
    ] == [
        ("Radio", 1, "B", "Low", 750, pytest.approx(0.3), pytest.approx(0.3), "pass"),
        ("WLAN", 3, "Set", "Mode", 2450, pytest.approx(0.1), pytest.approx(0.3), "pass"),
    ]
    assert (summed.ratio, summed.min_distance_cm, summed.verdict) == (
        pytest.approx(0.6),
        pytest.approx(15.49193),
        "pass",
    )
    assert (result.worst_ratio, result.min_distance_cm) == (summed.ratio, summed.min_distance_cm)
    assert (result.worst_row().mode, result.worst_row().antenna_set) == ("Low", "B")
    assert {name: row.ratio for name, row in result.worst_rows_by_radio().items()} == pytest.approx(
        {"Radio": 0.3, "WLAN": 0.1}
    )


@pytest.mark.parametrize(("second", "verdict"), [(0.3999, "pass"), (0.4001, "fail")])
def test_radios_that_pass_alone_can_fail_together(second, verdict):
    assert together(at_ratio("A", 0.6), at_ratio("B", second)).verdict == verdict


def test_undeclared_radios_are_all_summed_with_a_warning_and_an_empty_list_sums_none():
    radios = at_ratio("A", 0.6), at_ratio("B", 0.6)
    undeclared, apart = run(*radios), run(*radios, simultaneous=[])
    assert (undeclared.verdict, finding(undeclared, "simultaneous_undeclared").path) == ("fail", "simultaneous")
    assert (apart.verdict, apart.results[0].groups, codes(apart)) == ("pass", [], [])
    assert run(radios[0]).results[0].groups == []


def test_a_radio_that_the_declared_groups_leave_out_is_named_until_it_has_one_of_its_own():
    radios = at_ratio("A", 0.3), at_ratio("B", 0.3), at_ratio("Added", 0.6)
    assert '"Added"' in finding(run(*radios, simultaneous=[group("A", "B")]), "radio_in_no_group").message
    assert codes(run(*radios, simultaneous=[group("A", "B"), group("Added", name="Alone")])) == []


def test_an_excepted_mode_is_left_out_of_the_sum_and_keeps_its_own_allowed_gain():
    both = radio(mode(dbm_for(0.8), name="Alone"), mode(dbm_for(0.1), name="Shared"))
    summed = group({"radio": "Radio", "except_modes": ["Alone"]}, "B")
    evaluation = run(both, at_ratio("B", 0.5), simultaneous=[summed])
    assert group_of(evaluation).ratio == pytest.approx(0.6)
    assert allowed(evaluation) == pytest.approx([dbm(1 / 0.8), dbm(0.5 / 0.1), dbm(0.9 / 0.5)])


def test_a_member_with_every_mode_excepted_adds_nothing_and_is_pointed_out():
    silent = {"radio": "A", "except_modes": ["Mode"]}
    evaluation = run(at_ratio("A", 0.8), at_ratio("B", 0.5), simultaneous=[group("B", silent)])
    assert (evaluation.verdict, group_of(evaluation).ratio) == ("pass", pytest.approx(0.5))
    assert finding(evaluation, "all_modes_excepted").path == "simultaneous[0].members[1].except_modes"
    nothing = run(at_ratio("A", 0.8), simultaneous=[group(silent)])
    assert (group_of(nothing).verdict, finding(nothing, "nothing_to_sum").severity) == ("incomplete", "error")


def test_allowed_gain_is_the_least_that_any_group_or_cap_leaves():
    capped = radio(mode(dbm_for(0.5), eirp_cap_dbm=dbm_for(0.5) + 0.5), name="C")
    groups = [group("A", "C", name="1"), group({"radio": "A", "count": 2}, "B", name="2")]
    evaluation = run(at_ratio("A", 0.1), at_ratio("B", 0.2), capped, simultaneous=groups)
    assert allowed(evaluation) == pytest.approx([dbm(0.4 / 0.1), dbm(0.8 / 0.2), 0.5])


def test_allowed_gain_is_null_when_the_others_leave_nothing_or_are_unknown():
    assert allowed(together(at_ratio("A", 0.1), at_ratio("B", 1.2))) == [None, pytest.approx(dbm(0.9 / 1.2))]
    assert allowed(together(at_ratio("A", 0.1), with_sar("B", 1))) == [None, None]
    assert allowed(together(at_ratio("A", 0.1), radio(mode(None), name="B"))) == [None, None]


@pytest.mark.parametrize(
    ("unsettled", "verdict"),
    [
        (radio(mode(None), name="C"), "incomplete"),
        (radio(name="C") | {"modes": []}, "incomplete"),
        (radio(mode(0), {"name": "Empty"}, name="C"), "incomplete"),
        (radio(mode(10, 13.56), name="C"), "needs_evaluation"),
    ],
)
def test_a_group_is_as_unsettled_as_its_members_unless_its_sum_already_fails(unsettled, verdict):
    summed = group_of(together(at_ratio("A", 0.4), at_ratio("B", 0.4), unsettled))
    assert (summed.verdict, summed.members[2].verdict) == (verdict, verdict)
    assert (summed.min_distance_cm is None) == (verdict == "incomplete")
    assert group_of(together(at_ratio("A", 0.6), at_ratio("B", 0.6), unsettled)).verdict == "fail"


def test_a_near_field_source_exempt_by_1_mw_brings_its_ratio_to_a_mobile_sum_with_a_warning():
    loop, loop_ratio = of_mw("NFC", 0.5, 13.56), 0.5 / 5026.548 / (180 / 13.56**2)
    evaluation = together(loop, at_ratio("WLAN", 0.1))
    summed = group_of(evaluation)
    assert (summed.verdict, summed.ratio, summed.exemption) == ("pass", pytest.approx(0.1 + loop_ratio), None)
    assert (evaluation.verdict, finding(evaluation, "near_field_in_sum").path) == ("exempt", "simultaneous[0]")
    assert allowed(evaluation) == [None, pytest.approx(dbm((1 - loop_ratio) / 0.1))]
    assert group_of(together(loop, of_mw("BLE", 0.4))).verdict == "exempt"


def test_a_mobile_sum_cannot_pass_for_an_implant_or_with_a_source_that_has_no_ratio():
    implant = together(of_mw("A", 0.6), of_mw("B", 0.6), body_part="implant")
    below_the_table = together(of_mw("RFID", 0.5, 0.125), at_ratio("WLAN", 0.1))
    for evaluation in (implant, below_the_table):
        assert group_of(evaluation).verdict == "needs_evaluation"
        assert finding(evaluation, "group_needs_evaluation").path == "simultaneous[0]"
        assert allowed(evaluation) == [None, None]


def test_an_assessed_ratio_joins_a_mobile_sum_which_then_has_no_distance():
    summed = group_of(together(with_sar("A", 0.7), at_ratio("B", 0.2)))
    assert (summed.ratio, summed.verdict, summed.min_distance_cm) == (pytest.approx(0.9), "pass", None)
    assert group_of(together(with_sar("A", 0.7), at_ratio("B", 0.4))).verdict == "fail"


def test_a_mobile_sum_shows_its_exemption_beside_it():
    test = group_of(together(of_mw("A", 306), of_mw("B", 612))).exemption
    assert (test.test, test.value, test.threshold, test.ratio, test.exempt) == (
        "sum",
        pytest.approx(0.3),
        1,
        pytest.approx(0.3),
        True,
    )


@pytest.mark.parametrize(("fraction", "verdict"), [(0.2499, "exempt"), (0.2501, "needs_evaluation")])
def test_portable_fractions_sum_with_their_counts(fraction, verdict):
    summed = group_of(together(of_mw("A", PTH_MW / 2), of_mw("B", PTH_MW * fraction), counts=(1, 2), cm=0.5))
    assert (summed.verdict, summed.ratio, summed.min_distance_cm) == (verdict, pytest.approx(0.5 + 2 * fraction), None)


def test_1_mw_cannot_be_mixed_into_a_sum():
    summed = group_of(together(of_mw("NFC", 0.001, 13.56), of_mw("BLE", 1.1), cm=0.5))
    assert (summed.verdict, summed.ratio, summed.exemption) == ("needs_evaluation", None, None)
    two_modes = radio(mode(-30, 13.56, "NFC"), mode(-30, name="BLE"), name="Both")
    assert together(two_modes, of_mw("BLE", 1.1), cm=0.5).verdict == "needs_evaluation"


def test_a_source_shown_under_1_mw_still_brings_its_fraction():
    evaluation = together(of_mw("A", 0.1, gains=[12.15]), of_mw("B", 1), cm=0.5)
    assert evaluation.results[0].rows[0].exemption.test == "1mw"
    assert (group_of(evaluation).ratio, evaluation.verdict) == (pytest.approx(2 / PTH_MW), "exempt")


@pytest.mark.parametrize("part", ["head_body", "implant"])
def test_a_total_below_1_mw_is_exempt_and_exactly_1_mw_is_not(part):
    def tag(duty_cycle):
        weak = radio(mode(-10, 100, "Weak"), mode(0, 100, duty_cycle=duty_cycle))
        return group_of(together(weak, counts=[4], cm=0, body_part=part))

    below = tag(0.2475)
    assert (below.verdict, below.exemption.test, below.ratio, below.exemption.value) == (
        "exempt",
        "1mw",
        pytest.approx(0.99),
        pytest.approx(0.99),
    )
    assert (below.exemption.ratio, below.members[0].mode) == (pytest.approx(0.99), "Mode")
    assert tag(0.25).verdict == "needs_evaluation"


def test_a_total_below_1_mw_holds_where_the_fractions_do_not():
    assert together(of_mw("A", 0.4, gains=[20]), of_mw("B", 0.4), cm=0.5).verdict == "exempt"


def test_a_total_below_1_mw_undoes_no_measurement_and_holds_only_in_its_range():
    nfc = of_mw("NFC", 0.1, 13.56)
    assert together(with_sar("A", 0.5, 0.1), with_sar("B", 0.5, 0.1), nfc, cm=0.5).verdict == "exempt"
    assert together(with_sar("A", 0.6, 0.1), with_sar("B", 0.6, 0.1), nfc, cm=0.5).verdict == "needs_evaluation"
    assert together(with_sar("A", 0.5, 0.1, 0.05), nfc, cm=0.5).verdict == "needs_evaluation"


@pytest.mark.parametrize("rule", RULE_SETS)
def test_a_portable_group_of_assessed_members_passes_at_one_and_is_never_a_failure(rule):
    at_one = group_of(together(with_sar("A", 0.5), with_sar("B", 0.5), cm=0.5, rule=rule))
    assert (at_one.verdict, at_one.ratio, at_one.exemption) == ("pass", 1, None)
    assert together(with_sar("A", 0.5), with_sar("B", 0.51), cm=0.5, rule=rule).verdict == "needs_evaluation"
    assert group_of(together(with_sar("A", 1.1), with_sar("B", 0), cm=0.5, rule=rule)).verdict == "needs_evaluation"


@pytest.mark.parametrize("rule", RULE_SETS)
def test_a_measured_radio_is_summed_with_an_exempt_one_wherever_there_is_an_exemption(rule):
    evaluation = together(with_sar("A", 0.5), of_mw("B", 1), cm=0.5, rule=rule)
    none_built_in = rule in ("ised-rss102-2", "icnirp-2020")
    assert group_of(evaluation).verdict == ("needs_evaluation" if none_built_in else "exempt")


def test_under_the_older_method_a_radio_alone_in_its_group_keeps_its_own_ratio():
    old = {"cm": 0.5, "rule": "fcc-pre-2021"}
    alone = group_of(together(of_mw("A", 5), **old))
    assert (alone.verdict, alone.ratio) == ("exempt", pytest.approx(1.6 / 3))


@pytest.mark.parametrize(("power_mw", "verdict"), [(9.99, "exempt"), (10.01, "needs_evaluation")])
def test_eu_low_power_is_summed_over_a_group(power_mw, verdict):
    assert together(of_mw("A", 1, gains=[10]), of_mw("B", power_mw), cm=0, rule="eu-1999-519").verdict == verdict


def test_a_member_over_the_limit_leaves_nothing_and_one_assessed_at_zero_leaves_all():
    mixed = radio(mode(dbm_for(1.1)), mode(0, name="Weak"), name="B")
    assert allowed(together(at_ratio("A", 0.1), mixed))[0] is None
    assert allowed(together(at_ratio("A", 0.1), with_sar("B", 0)))[0] == pytest.approx(10)


def test_the_mpe_based_ratio_is_a_fraction_too():
    summed = group_of(together(of_mw("A", 1.92, 10_000, gains=[2.15]), counts=[3], cm=2))
    assert (summed.ratio, summed.verdict) == (pytest.approx(0.75), "exempt")


@pytest.mark.parametrize(("assessed", "exempt"), [(0.5, True), (0.5001, False)])
def test_fractions_that_sum_to_exactly_one_are_exempt(assessed, exempt):
    halves = with_sar("A", assessed), radio(mode(30, duty_cycle=0.765), gains=[2], name="B")
    summed = group_of(together(*halves, counts=(1, 2), cm=20, category="portable"))
    assert (summed.exemption.exempt, summed.verdict) == (exempt, "exempt" if exempt else "needs_evaluation")


def test_a_source_shown_under_1_mw_brings_the_lower_of_its_fractions():
    summed = group_of(together(of_mw("A", 0.01, gains=[42.15]), of_mw("B", 30.6), cm=20))
    assert summed.exemption.value == pytest.approx(100 / 3060 + 30.6 / 3060)


def test_the_sum_of_fractions_is_shown_where_a_total_below_1_mw_would_hold_too():
    assert group_of(together(of_mw("A", 0.1), of_mw("B", 0.1), cm=0.5)).exemption.test == "sum"


@pytest.mark.parametrize("in_one_mode", [True, False])
@pytest.mark.parametrize("mhz", [0.05, 200_000])
def test_one_channel_out_of_range_spoils_the_total_below_1_mw(mhz, in_one_mode):
    modes = [mode(-20, each, str(each)) for each in (13.56, 100, mhz)]
    if in_one_mode:
        modes = [{"name": "All", "channels": [each["channels"][0] for each in modes]}]
    held = [assessment("power", 0.1, 1, from_mhz=mhz, to_mhz=mhz)]
    assert together(radio(*modes, assessments=held), of_mw("B", 0.1), cm=0.5).verdict == "needs_evaluation"


def test_one_channel_with_no_fraction_spoils_its_modes():
    both = {"name": "Both", "channels": [mode(-30, mhz)["channels"][0] for mhz in (13.56, 2450)]}
    assert together(radio(both), of_mw("BLE", 1.1), cm=0.5).verdict == "needs_evaluation"


@pytest.mark.parametrize("empty", [radio(name="B") | {"modes": []}, radio({"name": "Empty"}, name="B")])
def test_a_portable_group_with_an_empty_member_has_no_sum(empty):
    summed = group_of(together(with_sar("A", 0.5), empty, cm=0.5))
    assert (summed.verdict, summed.ratio, summed.exemption) == ("incomplete", None, None)


def test_an_incomplete_group_shows_no_exemption():
    assert group_of(together(of_mw("A", 0.1), radio(mode([-20, None]), gains=(0, 0)), cm=0.5)).exemption is None


def test_the_deciding_part_is_the_highest_of_those_with_the_devices_verdict():
    weak, strong = radio(mode(dbm_for(0.3)), name="Weak"), radio(mode(dbm_for(0.5)), name="Strong")
    assert run(weak, strong, simultaneous=[]).results[0].deciding_part().radio == "Strong"
    assert run(weak, strong, simultaneous=[group("Weak", "Strong")]).results[0].deciding_part().name == "Group"
    coil = radio(mode(10, 13.56), name="Coil")
    assert run(coil, strong, simultaneous=[]).results[0].deciding_part().radio == "Coil"
