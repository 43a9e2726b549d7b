"""From readings to EIRP."""

import pytest

from calculations.rf import evaluate
from devices.documents.schema import GainRange
from tests.calculations.rf.builders import codes, dbm, device, finding, mode, radio, reading, row_of, run

CHANNEL = "radios[0].modes[0].channels[0]"


def two_chains(power, gains=(0, 0), combining="uncorrelated", **fields):
    return run(radio(mode(power, combining=combining, **fields), gains=gains))


def test_chains_add_in_milliwatts():
    evaluation = two_chains([dbm(100), dbm(50)])
    row = row_of(evaluation)
    assert (row.measured_dbm, row.power_dbm, row.eirp_mw) == pytest.approx((dbm(150), dbm(150), 150))
    assert (row.chain, codes(evaluation)) == (None, [])


@pytest.mark.parametrize("levels", [(10, 20, 15), (20, 10, 15), (10, 15, 20)])
def test_the_highest_sample_of_each_chain_counts(levels):
    samples = [reading(0, power_dbm=level, sample=str(level)) for level in levels]
    assert row_of(two_chains([None, 10], readings=samples)).eirp_mw == pytest.approx(110)


@pytest.mark.parametrize(
    ("total", "used", "warned"), [(20.1, 20.1, False), (20.11, 20.11, True), (19.9, 20, False), (19.89, 20, True)]
)
def test_a_stated_total_beside_the_chains_uses_the_higher_and_warns_past_a_tenth_of_a_db(total, used, warned):
    evaluation = two_chains([dbm(50), dbm(50)], readings=[reading(power_dbm=total)])
    assert row_of(evaluation).power_dbm == pytest.approx(used)
    assert codes(evaluation) == ["total_mismatch"] * warned


@pytest.mark.parametrize(("measured", "used", "warned"), [(19, 20.3, False), (20.3, 20.3, False), (20.31, 20.31, True)])
def test_the_higher_of_measured_and_tune_up_plus_tolerance_is_evaluated(measured, used, warned):
    evaluation = run(radio(mode(measured, tune_up_dbm=20.2, tolerance_db=0.1)))
    assert (row_of(evaluation).measured_dbm, row_of(evaluation).power_dbm) == pytest.approx((measured, used))
    assert [(f.code, f.path) for f in evaluation.findings] == [
        ("over_tune_up", "radios[0].modes[0].tune_up_dbm")
    ] * warned


@pytest.mark.parametrize(
    ("own", "used"), [({"tune_up_dbm": 0}, 2), ({"tolerance_db": 0}, 20), ({"tolerance_db": 1}, 21)]
)
def test_a_channels_own_tune_up_or_tolerance_replaces_the_modes_even_when_zero(own, used):
    tuned = mode(-5, tune_up_dbm=20, tolerance_db=2)
    tuned["channels"][0] |= own
    assert row_of(run(radio(tuned))).power_dbm == used


def test_over_tune_up_points_at_the_channel_that_has_its_own():
    tuned = mode(20)
    tuned["channels"][0]["tune_up_dbm"] = 18.5
    found = finding(run(radio(tuned)), "over_tune_up")
    assert found.path == f"{CHANNEL}.tune_up_dbm"
    assert "20.00 dBm is 1.5 dB above tune-up plus tolerance, 18.50 dBm" in found.message


def test_a_chain_with_no_reading_is_incomplete_and_gives_no_figure_for_a_manual():
    evaluation = two_chains([10, None])
    row, found = row_of(evaluation), finding(evaluation, "missing_chain")
    assert (evaluation.verdict, row.verdict, found.severity, found.path) == (
        "incomplete",
        "incomplete",
        "error",
        f"{CHANNEL}.measurements",
    )
    assert row.eirp_mw == pytest.approx(10)
    assert row.min_distance_cm is row.allowed_gain_dbi is row.exemption is evaluation.results[0].separation_cm is None


@pytest.mark.parametrize(
    "cover", [{"tune_up_dbm": 13}, {"readings": [reading(power_dbm=13)]}, {"readings": [reading(eirp_dbm=13)]}]
)
def test_a_total_or_tune_up_covers_a_missing_chain_with_a_warning(cover):
    evaluation = two_chains([10, None], **cover)
    assert (evaluation.verdict, finding(evaluation, "missing_chain").severity) == ("pass", "warning")
    assert row_of(evaluation).eirp_mw == pytest.approx(10**1.3)
    assert "total_mismatch" not in codes(evaluation)


@pytest.mark.parametrize(("total", "verdict"), [(9.9, "pass"), (9.89, "incomplete")])
def test_a_total_below_the_chains_already_read_covers_nothing(total, verdict):
    assert two_chains([10, None], tune_up_dbm=total).verdict == verdict
    assert two_chains([10, None], readings=[reading(power_dbm=total)]).verdict == verdict
    assert two_chains(None, readings=[reading(0, eirp_dbm=10), reading(eirp_dbm=total)]).verdict == verdict
    assert two_chains(None, readings=[reading(0, eirp_dbm=10)], tune_up_dbm=total).verdict == verdict


def test_a_radiated_total_below_what_the_read_chains_radiate_covers_nothing():
    assert two_chains([10, None], readings=[reading(eirp_dbm=5)]).verdict == "incomplete"


def test_the_total_of_a_single_chain_is_its_reading():
    assert codes(run(radio(mode(20)))) == []


def test_a_tune_up_or_total_warns_only_beside_some_chains_readings():
    assert codes(run(radio(mode(None, tune_up_dbm=20)))) == []
    assert codes(run(radio(mode(None, tune_up_dbm=20), gains=(0, 0)))) == []
    assert codes(run(radio(mode(20), gains=(0, 0)))) == []
    assert codes(run(radio(mode([17, None], tune_up_dbm=20), gains=(0, 0)))) == ["missing_chain"]


@pytest.mark.parametrize(
    ("combining", "streams", "gain_dbi"),
    [
        ("highest_gain", 1, 6),
        ("uncorrelated", 1, 3.6651),
        ("correlated", 1, 8.1132),
        ("correlated", 2, 7.7609),
        ("correlated", 3, 6),
    ],
)
def test_directional_gain(combining, streams, gain_dbi):
    row = row_of(two_chains(20, (0, 3, 6), combining, streams=streams))
    assert row.gain_dbi == pytest.approx(gain_dbi, abs=1e-4)
    assert row.eirp_mw == pytest.approx(100 * 10 ** (gain_dbi / 10), rel=1e-4)


def test_a_mode_uses_the_antennas_of_its_own_chains():
    modes = mode(20, name="A", chains=["2"]), mode(20, name="B", chains=["1", "0"], combining="highest_gain")
    assert [row.gain_dbi for row in run(radio(*modes, gains=(1, 3, 6))).results[0].rows] == [6, 3]


@pytest.mark.parametrize(("mhz", "gain_dbi"), [(2399.9, None), (2400, 1), (2450, 4), (2500, 4), (2500.1, None)])
def test_gain_is_the_highest_range_that_holds_the_frequency_less_cable_loss(mhz, gain_dbi):
    document = device(radio(mode(20, mhz)))
    document.antennas[0].cable_loss_db = 1
    document.antennas[0].gains = [
        GainRange(from_mhz=2400, to_mhz=2500, gain_dbi=2),
        GainRange(from_mhz=2450, to_mhz=2500, gain_dbi=5),
    ]
    evaluation = evaluate(document)
    assert row_of(evaluation).gain_dbi == gain_dbi
    assert evaluation.verdict == ("incomplete" if gain_dbi is None else "pass")
    assert [(f.code, f.path) for f in evaluation.findings] == [("no_gain", "antennas[0].gains")] * (gain_dbi is None)


def test_one_antenna_with_no_gain_leaves_the_whole_array_incomplete():
    document = device(radio(mode([10, 10]), gains=(1, 2)))
    document.antennas[1].gains = []
    assert row_of(evaluate(document)).verdict == "incomplete"


def test_one_chain_shows_the_chain_with_the_worst_ratio_and_a_gain_that_fits_every_chain():
    row = row_of(two_chains([23, 20], (0, 6), "one_chain"))
    assert (row.chain, row.power_dbm, row.gain_dbi) == ("1", 20, 6)
    assert (row.max_gain_dbi, row.allowed_gain_dbi) == pytest.approx((17.0127, 14.0127), abs=1e-4)


def test_one_chain_in_a_portable_device_shows_the_chain_furthest_from_exemption():
    row = row_of(run(radio(mode([5, 3.5], combining="one_chain"), gains=(-3, 0)), cm=0.5))
    assert (row.chain, row.verdict) == ("0", "needs_evaluation")


@pytest.mark.parametrize("each", [{"tune_up_dbm": 20}, {"readings": [reading(power_dbm=20)]}])
def test_one_chain_gives_tune_up_or_a_reading_with_no_chain_to_each(each):
    evaluation = two_chains([10, None], (0, 3), "one_chain", **each)
    assert (row_of(evaluation).eirp_mw, codes(evaluation)) == (pytest.approx(10**2.3), ["missing_chain"])


def test_one_chain_is_incomplete_while_any_chain_is_unread():
    evaluation = two_chains([10, None], combining="one_chain")
    assert (row_of(evaluation).verdict, row_of(evaluation).allowed_gain_dbi) == ("incomplete", None)
    assert codes(evaluation) == ["missing_chain"]


def test_unequal_chains_raise_eirp_to_the_floor_but_not_the_gain():
    evaluation = two_chains([27.4, 21.4], (8, 2), "correlated")
    row = row_of(evaluation)
    assert (row.power_density_mw_cm2, row.gain_dbi) == pytest.approx((1.0799, 8.5184), abs=5e-5)
    assert (evaluation.verdict, codes(evaluation)) == ("fail", ["unequal_chains"])
    assert row_of(two_chains([20, 10], (10, 0))).eirp_mw == pytest.approx(1010)


@pytest.mark.parametrize(("power", "gains"), [([20, 14], (2, 8)), ([17.3, 17.3], (3, 5)), ([20, 11.1], (4, 4))])
@pytest.mark.parametrize("combining", ["correlated", "uncorrelated", "highest_gain"])
def test_no_warning_where_the_floor_does_not_exceed_the_table(power, gains, combining):
    assert codes(two_chains(power, gains, combining)) == []


@pytest.mark.parametrize(("tune_up", "warned"), [(27.9, False), (28.37, True), (28.6, False)])
def test_warns_when_the_imbalance_at_full_power_would_turn_the_verdict(tune_up, warned):
    evaluation = two_chains([17.4, 11.4], (8, 2), "correlated", tune_up_dbm=tune_up)
    assert codes(evaluation) == ["unequal_chains"] * warned
    assert row_of(evaluation).eirp_mw == pytest.approx(10 ** ((tune_up + 8.5184) / 10), rel=1e-4)


def test_warns_when_the_imbalance_at_full_power_would_turn_a_sum():
    unequal = radio(mode([17.4, 11.4], tune_up_dbm=25.37), gains=(8, 2))
    evaluation = run(unequal, radio(mode(34), name="Other"))
    assert (evaluation.verdict, finding(evaluation, "unequal_chains").path) == ("pass", f"{CHANNEL}.measurements")


def test_duty_cycle_averages_eirp_and_needs_a_basis():
    evaluation = run(radio(mode(20, duty_cycle=0.25)))
    assert (row_of(evaluation).power_dbm, row_of(evaluation).eirp_mw) == pytest.approx((20, 25))
    assert finding(evaluation, "duty_without_basis").path == "radios[0].modes[0].duty_basis"
    assert codes(run(radio(mode(20, duty_cycle=0.25, duty_basis="TDMA, 2 slots of 8")))) == []


@pytest.mark.parametrize("fields", [{"eirp_dbm": 10}, {"field_dbuv_m": 105.228575, "field_distance_m": 3}])
def test_a_radiated_reading_already_holds_the_gain(fields):
    row = row_of(run(radio(mode(None, readings=[reading(**fields)], duty_cycle=0.5), gains=[6])))
    assert (row.eirp_mw, row.power_dbm, row.gain_dbi, row.verdict) == (pytest.approx(5), None, 6, "pass")


@pytest.mark.parametrize(("eirp_dbm", "eirp_mw"), [(10, 100), (30, 1000)])
def test_beside_conducted_power_the_higher_eirp_decides(eirp_dbm, eirp_mw):
    row = row_of(run(radio(mode(14, readings=[reading(eirp_dbm=eirp_dbm)]), gains=[6]), rule="fcc-2021"))
    assert (row.eirp_mw, row.power_dbm) == pytest.approx((eirp_mw, 14))


@pytest.mark.parametrize(
    ("combining", "streams", "eirp_mw"),
    [("correlated", 1, 225), ("correlated", 2, 125), ("uncorrelated", 1, 125), ("one_chain", 1, 100)],
)
def test_radiated_chains_add_as_the_floor_does(combining, streams, eirp_mw):
    chains = [reading(0, eirp_dbm=20), reading(1, eirp_dbm=dbm(25))]
    row = row_of(two_chains(None, (3, 3), combining, streams=streams, readings=chains))
    assert (row.eirp_mw, row.verdict) == (pytest.approx(eirp_mw), "pass")


def test_a_chain_read_at_its_port_adds_to_one_read_over_the_air():
    evaluation = two_chains([10, None], (10, 10), readings=[reading(1, eirp_dbm=20)])
    assert (row_of(evaluation).eirp_mw, evaluation.verdict) == (pytest.approx(200), "pass")


def test_one_radiated_chain_of_two_is_incomplete():
    assert codes(two_chains(None, readings=[reading(0, eirp_dbm=10)])) == ["missing_chain"]


def test_a_radiated_reading_holds_only_for_its_own_antenna_set():
    measured = mode(None, readings=[reading(eirp_dbm=10, antenna_set="B")])
    evaluation = run(radio(measured, sets={"A": [0], "B": [2]}))
    assert [row.verdict for row in evaluation.results[0].rows] == ["incomplete", "pass"]
    assert 'no power through "A"' in finding(evaluation, "no_power").message


@pytest.mark.parametrize(("gain", "power_mw"), [(3, 0.5), (-10, 5)])
def test_a_test_that_needs_conducted_power_takes_the_higher_of_eirp_and_eirp_less_gain(gain, power_mw):
    evaluation = run(radio(mode(None, readings=[reading(eirp_dbm=0)], duty_cycle=0.5), gains=[gain]), cm=1)
    assert row_of(evaluation).exemption.value == pytest.approx(power_mw)
    assert "conducted_power_estimated" in codes(evaluation)


def test_conducted_power_is_not_estimated_where_there_is_some_or_no_test_needs_it():
    radiated = [reading(eirp_dbm=0)]
    measured = run(radio(mode(-1, readings=radiated), gains=[-10]), cm=1)
    assert (row_of(measured).exemption.value, codes(measured)) == (pytest.approx(10**-0.1), [])
    assert codes(run(radio(mode(None, readings=radiated)), rule="ised-rss102-5")) == []


def test_a_later_and_lower_range_does_not_replace_a_higher_one():
    document = device(radio(gains=[5]))
    document.antennas[0].gains.append(GainRange(from_mhz=2400, to_mhz=2500, gain_dbi=2))
    assert row_of(evaluate(document)).gain_dbi == 5


def test_weak_radiated_chains_add_to_no_more_than_they_are():
    chains = [reading(0, eirp_dbm=-20), reading(1, eirp_dbm=-20)]
    evaluation = two_chains(None, readings=chains)
    assert (row_of(evaluation).eirp_mw, codes(evaluation)) == (pytest.approx(0.02), ["conducted_power_estimated"])


def test_warnings_give_the_size_of_the_excess():
    assert "0.45 dB above total" in finding(two_chains([27.4, 21.4], (8, 2), "correlated"), "unequal_chains").message
    assert "is 20.00 dBm, 2 dB above" in finding(run(radio(mode(20, eirp_cap_dbm=18))), "over_eirp_cap").message
