"""A channel with `to_mhz` gives one row, at the frequency where it is worst."""

import random

import pytest

from calculations.rf import Workings, evaluate
from calculations.rf.results import VERDICTS
from calculations.rf.rules import RULE_SETS
from devices.documents.parsing import parse_document
from devices.errors import InvalidError
from tests.calculations.rf.builders import SPHERE_CM2, assessment, band, codes, device_json, radio, row_of, run


def with_gains(ranges, *modes, **fields):
    gains = [{"from_mhz": low, "to_mhz": high, "gain_dbi": gain} for low, high, gain in ranges]
    return parse_document(device_json(radio(*modes), **fields) | {"antennas": [{"name": "0", "gains": gains}]})


def test_each_rule_set_takes_its_own_worst_frequency():
    evaluation = run(radio(band(2402, 2480, 0)), cm=19, rules=["fcc-pre-2021", "ised-rss102-5", "ised-rss102-6"])
    assert [result.rows[0].frequency_mhz for result in evaluation.results] == [2480, 2480, 2480]
    fcc, ised = run(radio(band(699, 716)), rules=["fcc-2021", "ised-rss102-6"]).results
    assert [(row.frequency_mhz, row.from_mhz, row.to_mhz) for row in fcc.rows + ised.rows] == [(699, 699, 716)] * 2
    assert fcc.worst_ratio == pytest.approx(100 / SPHERE_CM2 / (699 / 1500))


def test_the_worst_may_be_a_break_in_a_threshold_table():
    row = row_of(run(radio(band(824, 849, 0)), cm=5, rule="ised-rss102-5"))
    assert (row.frequency_mhz, row.exemption.threshold) == (835, 130)


def test_the_worst_may_be_a_break_in_a_limit_or_in_the_gain():
    assert row_of(run(radio(band(20, 400)), cm=1000)).frequency_mhz == 30
    row = row_of(evaluate(with_gains([(690, 720, 0), (705, 710, 3)], band(699, 716))))
    assert (row.frequency_mhz, row.gain_dbi) == (705, 3)


@pytest.mark.parametrize("ranges", [[(700, 720, 0)], [(690, 715, 0)], [(690, 705, 0), (706, 720, 0)]])
def test_the_antennas_must_cover_all_of_it(ranges):
    evaluation = evaluate(with_gains(ranges, band(699, 716)))
    assert (evaluation.verdict, codes(evaluation)) == ("incomplete", ["no_gain"])
    assert "699–716 MHz" in evaluation.findings[0].message


@pytest.mark.parametrize(("second_from_mhz", "verdict"), [(705, "pass"), (706, "needs_evaluation")])
def test_and_so_must_its_assessments(second_from_mhz, verdict):
    halves = [assessment(from_mhz=699, to_mhz=705), assessment(from_mhz=second_from_mhz, to_mhz=716)]
    assert run(radio(band(699, 716), assessments=halves), cm=0.5).verdict == verdict


def test_the_allowed_gain_holds_over_all_of_it():
    row = row_of(evaluate(with_gains([(690, 720, 0), (710, 720, 3)], band(699, 716))))
    assert 100 * 10 ** (row.allowed_gain_dbi / 10) / SPHERE_CM2 == pytest.approx(699 / 1500)


def test_two_bands_that_are_worst_at_one_frequency_are_explained_apart():
    overlapping = band(699, 716) | {
        "channels": [{"frequency_mhz": 699, "to_mhz": 716}, {"frequency_mhz": 704, "to_mhz": 716, "tune_up_dbm": 10}]
    }
    document = with_gains([(690, 720, 0), (710, 720, 3)], overlapping)
    rows, workings = evaluate(document).results[0].rows, Workings(document)
    assert [(row.frequency_mhz, row.channel_mhz) for row in rows] == [(710, 699), (710, 704)]
    assert [workings.explain("fcc-2021", "Radio", None, "Mode", row.channel_mhz).row for row in rows] == rows
    assert [workings.figures(row).power_dbm for row in rows] == [20, 10]
    assert workings.explain("fcc-2021", "Radio", None, "Mode", 710).steps[0].lines[-1] == "The worst is 710 MHz"


def test_a_band_may_not_end_below_its_start():
    with pytest.raises(InvalidError, match=r"channels\[0\].to_mhz"):
        run(radio(band(716, 699)))


def test_no_frequency_in_a_band_is_worse_than_its_row():
    for seed in range(250):
        rng = random.Random(seed)
        low = rng.choice([5, 25, 90, 280, 440, 700, 1400, 1850, 2400, 3400, 5700])
        high, split = low * rng.uniform(1.02, 1.7), low * rng.uniform(1, 1.7)
        ranges = [(1, split, rng.uniform(-9, 3)), (split, 20_000, rng.uniform(-9, 3))]
        use = {"rule": rng.choice(list(RULE_SETS)), "cm": rng.choice([0.5, 1.2, 3, 6, 10, 20, 200])}
        use["exposure"], power = rng.choice(["general", "occupational"]), rng.uniform(-5, 28)
        swept = band(low, high, power) | {
            "channels": [{"frequency_mhz": low + (high - low) * n / 40.5} for n in range(41)]
        }
        [whole], [each] = (evaluate(with_gains(ranges, one, **use)).results for one in (band(low, high, power), swept))
        assert VERDICTS.index(whole.verdict) <= VERDICTS.index(each.verdict), seed
        if whole.verdict in ("pass", "exempt"):
            assert whole.worst_ratio >= each.worst_ratio * (1 - 1e-5), seed
