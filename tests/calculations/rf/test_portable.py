"""The recalled exemptions of portable devices, their sums, and the distance from which a device is exempt."""

import dataclasses

import pytest

from calculations.rf import evaluate
from calculations.rf.rules import RECALLED
from devices.documents.parsing import parse_document
from tests.calculations.rf.builders import assessment, codes, dbm, finding, group_of, mode, radio, row_of, run, source
from tests.support.random_devices import random_device

ISSUE_5, ISSUE_6, V06 = "ised-rss102-5", "ised-rss102-6", "fcc-pre-2021"

# Typed a second time: a line for each of 300, 450, 835, 1900, 2450, 3500 and 5800 MHz, at 5, 10, ... 50 mm.
TABLES = {
    ISSUE_5: """71 101 132 162 193 223 254 284 315 345  52 70 88 106 123 141 159 177 195 213
        17 30 42 55 67 80 92 105 117 130  7 10 18 34 60 99 153 225 316 431  4 7 15 30 52 83 123 173 235 309
        2 6 16 32 55 86 124 170 225 290  1 6 15 27 41 56 71 85 97 106""",
    ISSUE_6: """45 116 139 163 189 216 246 280 319 362  32 71 87 104 124 147 175 208 248 296
        21 32 41 54 72 96 129 172 228 298  6 10 18 33 57 92 138 194 257 323  3 7 16 32 56 89 128 170 209 245
        2 6 15 29 50 72 94 114 134 158  1 5 13 23 32 41 54 74 102 128""",
}


def threshold(rule, mhz, mm, **fields):
    exemption = row_of(source(0, mhz, cm=mm / 10, rule=rule, **fields)).exemption
    return exemption and exemption.threshold


@pytest.mark.parametrize("rule", TABLES)
def test_every_cell_of_the_rss_102_tables(rule):
    found = [threshold(rule, mhz, mm) for mhz in (300, 450, 835, 1900, 2450, 3500, 5800) for mm in range(5, 55, 5)]
    assert found == [float(cell) for cell in TABLES[rule].split()]


@pytest.mark.parametrize(
    ("mhz", "mm", "issue_5", "issue_6"),
    [
        *[(2402, 5, 4.2618, 3.2618), (2480, 5, 3.9429, 2.9714), (915, 12, 28.498, 33.917)],
        *[(2450, 0, 4, 3), (2450, 199, 309, 245), (2450, 9.9, 4, 6.92), (10, 5, 71, 45), (6000, 10, 6, 5)],
    ],
)
def test_between_and_beyond_the_cells(mhz, mm, issue_5, issue_6):
    assert [threshold(rule, mhz, mm) for rule in TABLES] == pytest.approx([issue_5, issue_6], rel=2e-5)


def test_the_tables_hold_from_10_mhz_to_6_ghz():
    assert {threshold(rule, mhz, 5) for rule in TABLES for mhz in (9.99, 6000.1)} == {None}


@pytest.mark.parametrize(
    ("body_part", "exposure", "expected"),
    [
        ("limb", "general", 10),
        ("head_body", "occupational", 20),
        ("limb", "occupational", 20),
        ("implant", "occupational", 1),
    ],
)
def test_limbs_and_occupational_use_multiply_the_threshold_but_never_both(body_part, exposure, expected):
    assert threshold(ISSUE_5, 2450, 5, body_part=body_part, exposure=exposure) == expected


@pytest.mark.parametrize(("power_mw", "gain"), [(4.1, -10), (2.1, 3)])
def test_the_table_takes_the_higher_of_conducted_power_and_eirp(power_mw, gain):
    assert source(dbm(power_mw), gain=gain, cm=0.5, rule=ISSUE_5).verdict == "needs_evaluation"


@pytest.mark.parametrize(
    ("rule", "levels"),
    [
        ("au-rps-s1", [None, 20, 8, 8, 4, 4]),
        ("jp-mic", [None, 20, 20, None, None, None]),
        ("eu-1999-519", [None, *[20] * 5]),
    ],
)
def test_the_low_power_levels(rule, levels):
    assert [threshold(rule, mhz, 5) for mhz in (9.9, 10, 6000, 28_000, 30_000, 300_000)] == levels


def pair(first, second, **fields):
    radios = [
        radio(mode(dbm(power_mw), mhz), name=name) for name, (power_mw, mhz) in zip("AB", (first, second), strict=True)
    ]
    return run(*radios, **({"cm": 0.5, "rule": V06} | fields))


@pytest.mark.parametrize(
    ("second", "use", "estimates_w_kg", "limit"),
    [
        ((14.13, 914.9), {}, [0.1671, 0.3604], 1.6),
        ((14.13, 914.9), {"body_part": "limb"}, [0.1671 / 2.5, 0.3604 / 2.5], 4),
        ((14.13, 914.9), {"cm": 5.1}, [0.4, 0.4], 1.6),
        ((14.13, 914.9), {"cm": 5.1, "body_part": "limb"}, [1, 1], 4),
        ((221.5, 13.56), {}, [0.1671, 0.2], 1.6),
    ],
)
def test_v06_sums_each_radios_estimated_sar(second, use, estimates_w_kg, limit):
    group = group_of(pair((3.98, 2480), second, **use))
    assert [term.ratio * limit for term in group.members] == pytest.approx(estimates_w_kg, rel=1e-3)
    assert (group.verdict, group.ratio) == ("exempt", pytest.approx(sum(estimates_w_kg) / limit, rel=1e-3))


def test_v06_estimates_nothing_for_a_radio_that_is_not_excluded_alone():
    group = group_of(pair((1, 2480), (11, 2480)))
    assert (group.verdict, group.ratio) == ("needs_evaluation", None)


@pytest.mark.parametrize(("measured", "verdict"), [(1.43, "exempt"), (1.44, "needs_evaluation")])
def test_v06_adds_a_measured_sar_to_an_estimate(measured, verdict):
    phone = radio(name="Phone", assessments=[assessment(value=measured)])
    evaluation = run(phone, radio(mode(dbm(3.98), 2480)), cm=0.5, rule=V06)
    assert (evaluation.verdict, evaluation.partly_exempt) == (verdict, verdict == "exempt")


@pytest.mark.parametrize(("rule", "power_mw"), [(ISSUE_5, 2), ("au-rps-s1", 10), ("jp-mic", 10)])
def test_sources_together_sum_their_fractions(rule, power_mw):
    verdicts = [pair((power_mw * scale, 2450), (power_mw, 2450), rule=rule).verdict for scale in (0.99, 1.01)]
    assert verdicts == ["exempt", "needs_evaluation"]


@pytest.mark.parametrize(
    ("rule", "table"),
    [
        *[(ISSUE_5, "rss102-5-sar"), (ISSUE_6, "rss102-6-sar"), (V06, "kdb447498-estimated-sar")],
        *[("au-rps-s1", "au-low-power"), ("jp-mic", "jp-low-power")],
    ],
)
def test_an_exemption_that_rests_on_a_recalled_table_names_it(rule, table):
    evaluation = pair((1, 2450), (1, 915), rule=rule)
    assert evaluation.results[0].recalled == [table]
    assert RECALLED[table].title in finding(evaluation, "threshold_to_confirm").message


@pytest.mark.parametrize(
    "use",
    [
        {"rule": V06},
        {"rule": "eu-1999-519"},
        {"rule": ISSUE_6, "power": 20},
        {"rule": ISSUE_6, "assessments": [assessment()]},
        {"rule": ISSUE_6, "cm": 20, "mhz": 13.56},
    ],
)
def test_no_other_verdict_asks_for_a_confirmation(use):
    evaluation = source(**({"power": 0, "cm": 0.5} | use))
    assert (evaluation.results[0].recalled, "threshold_to_confirm" in codes(evaluation)) == ([], False)


def test_a_tables_digest_follows_its_every_cell():
    table = RECALLED["rss102-6-sar"]
    changed = dataclasses.replace(table, rows=(*table.rows[:-1], (*table.rows[-1][:-1], "129")))
    assert len({each.digest for each in (changed, *RECALLED.values())}) == len(RECALLED) + 1


@pytest.mark.parametrize(
    ("rule", "power_mw", "mhz", "expected_cm"),
    [
        (ISSUE_5, 10, 2450, 1.5),
        (ISSUE_6, 10, 2450, 1.2),  # 7 + 9 × 2/5 = 10.6 mW, and 8.8 a millimetre closer
        (ISSUE_6, 1, 2450, 0),
        (ISSUE_6, 246, 2450, None),
        ("fcc-2021", 44.37, 450, 1),
        (V06, 19, 2450, 1),
        (V06, 391, 150, 5.4),  # excluded at 50 mm by rounding, then not until 387.3 + 4 mW
        ("eu-1999-519", 21, 2450, None),
    ],
)
def test_the_distance_from_which_a_source_is_exempt(rule, power_mw, mhz, expected_cm):
    assert source(dbm(power_mw), mhz, cm=0.5, rule=rule).results[0].exempt_from_cm == expected_cm


def test_that_distance_is_for_portable_devices_that_lack_nothing():
    assert source(0).results[0].exempt_from_cm is source(None, cm=1).results[0].exempt_from_cm is None


def test_that_distance_is_what_trying_every_millimetre_finds():
    def is_exempt(document, distance_mm):
        [result] = evaluate(dataclasses.replace(document, distance_cm=distance_mm / 10)).results
        return (
            result.verdict == "exempt"
            and not result.partly_exempt
            and all(g.verdict == "exempt" for g in result.groups)
        )

    beyond_contact = 0
    for seed in range(240):
        data = random_device(seed)
        rule = ("fcc-2021", V06, ISSUE_5, ISSUE_6)[seed % 4]
        document = parse_document(data | {"category": "portable", "distance_cm": 0.5, "rules": [rule]})
        [result] = evaluate(document).results
        if result.exempt_from_cm:
            shortest_mm = round(result.exempt_from_cm * 10)
            assert not is_exempt(document, shortest_mm - 1), seed
            assert all(is_exempt(document, mm) for mm in [*range(shortest_mm, 200, 7), 199]), seed
            beyond_contact += 1
    assert beyond_contact >= 5


def test_rows_that_tie_are_ranked_by_unrounded_value_then_by_measured_power():
    rounded_alike = mode(dbm(4.6), name="Lower"), mode(dbm(5.4), name="Higher")
    assert run(radio(*rounded_alike), cm=0.5, rule=V06).results[0].worst_row().mode == "Higher"
    tuned_alike = [mode(measured, name=str(measured), tune_up_dbm=20) for measured in (18, 19.5, 19)]
    [result] = run(radio(*tuned_alike), radio(mode(0), name="Other")).results
    assert result.worst_row().mode == result.groups[0].members[0].mode == "19.5"
