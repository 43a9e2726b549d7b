"""The workbook and the engine agree on seeded random devices, which between them reach every rule.

FARFIELD_TEST_WORKBOOK_SEEDS=1000 tries that many in place of the usual 14.
"""

import os
import re

import pytest

from calculations.rf import row_verdicts, sums
from calculations.rf.branches import first_that_applies
from calculations.rf.display import VERDICT_LABELS
from calculations.rf.engine import evaluate
from calculations.rf.group_verdicts import GROUP_VERDICTS
from calculations.rf.rules import RULE_SETS
from devices.documents.parsing import parse_document
from tests.calculations.rf.builders import assessment, dbm, device_json, group, mode, radio
from tests.compliance.exhibits.files import exhibit, workbook
from tests.compliance.exhibits.recalculating import cell_values, differences, recalculate, saved, summary_of
from tests.support.random_devices import random_device, with_other_figures

EXCEL_FORMULA_CHARACTERS = 8192
SEEDS = range(int(os.environ.get("FARFIELD_TEST_WORKBOOK_SEEDS", 14)))
EDITED_SEEDS = SEEDS[::3]


def crowded():
    """Thirty antenna sets, eleven groups that leave out every other mode, and forty assessments of one row."""
    modes = [mode(5 + number / 2, name=f"Mode {number}") for number in range(8)]
    sets = {f"Set {number}": [number / 10] for number in range(30)}
    groups = [
        group(
            {"radio": "Radio", "except_modes": [each["name"] for each in modes[at % 3 :: 2]]},
            "Other",
            name=f"Group {at}",
        )
        for at in range(11)
    ]
    other = radio(name="Other", assessments=[assessment(value=number / 100) for number in range(40)])
    return device_json(radio(*modes, sets=sets), other, simultaneous=groups)


def nfc_beside_wlan(**fields):
    """Only the 1 mW test clears the first radio, which is too rare a case to leave to chance."""
    return device_json(radio(mode(-3, 13.56), name="NFC"), radio(mode(-1), name="WLAN"), **fields)


def cited(power_dbm, threshold_mw, name):
    citation = assessment("power", 0, threshold_mw, unit="mW", power_dbm=40)
    return radio(mode(power_dbm), name=name, assessments=[citation])


DEVICES = {
    "crowded": crowded(),
    "exempt-only-alone": device_json(radio(mode(3), name="P"), radio(mode(3), name="Q"), cm=0.5),
    "nfc": nfc_beside_wlan(),
    "implant": nfc_beside_wlan(body_part="implant"),
    "nfc-worn": nfc_beside_wlan(cm=0.5),
    "under-1-mw-in-all": device_json(radio(mode(-6, 13.56), name="NFC"), radio(mode(-6), name="WLAN"), cm=0.5),
    "nfc-in-canada": nfc_beside_wlan(rule="ised-rss102-6"),
    "nfc-below-the-table": device_json(radio(mode(10, 0.125)), rule="fcc-pre-2021"),
    "estimated-sar": device_json(radio(mode(6), name="P"), radio(mode(9, 915), name="Q"), cm=0.5, rule="fcc-pre-2021"),
    "cited-in-a-sum": device_json(cited(20, 500, "P"), radio(name="Q"), rule="eu-1999-519"),
    "over-its-citation": device_json(cited(20, 50, "P"), cm=0.5, rule="ised-rss102-2"),
    "outgrown-in-a-sum": device_json(
        *(radio(name=name, assessments=[assessment("power_density", 0.9, None, distance_cm=25)]) for name in "PQ")
    ),
    "cited-beside-an-estimate": device_json(cited(10, 195, "P"), radio(mode(5), name="Q"), cm=6, rule="fcc-pre-2021"),
    "radiated-past-its-assessment": device_json(
        radio(mode(20, readings=[{"eirp_dbm": 40}]), assessments=[assessment("power_density", 0.03, None)])
    ),
    "sar-of-a-coil": device_json(radio(mode(20, 0.127), assessments=[assessment()]), rule="ised-rss102-6"),
    "a-hair-over": device_json(radio(mode(dbm(20))), cm=0, rule="eu-1999-519"),
    **{f"seed-{seed}": random_device(seed) for seed in SEEDS},
}


@pytest.fixture(scope="module")
def written():
    return {name: exhibit(device, "xlsx") for name, device in DEVICES.items()}


def with_entries_of(content, other):
    """The workbook with each shaded cell set to what the other device's workbook has there."""
    book = workbook(content, values=False)
    for sheet in workbook(exhibit(other, "xlsx")):
        for cell in (cell for row in sheet.rows for cell in row if cell.fill.fgColor.rgb == "FFFFF6DB"):
            book[sheet.title][cell.coordinate].value = cell.value
    return saved(book)


@pytest.fixture(scope="module")
def recalculated(written, tmp_path_factory):
    edited = {
        f"edited-{seed}": with_entries_of(written[f"seed-{seed}"], with_other_figures(random_device(seed), seed))
        for seed in EDITED_SEEDS
    }
    return recalculate(tmp_path_factory.mktemp("random"), written | edited)


def test_every_formula_recalculates_to_the_engines_value(written, recalculated):
    stored = {name: cell_values(content) for name, content in written.items()}
    found = {name: differences(recalculated[name], book, book)[:3] for name, book in stored.items()}
    assert {name: cells for name, cells in found.items() if cells} == {}


@pytest.mark.parametrize("seed", EDITED_SEEDS)
def test_edited_workbook_reaches_the_engines_verdicts_for_the_edited_device(seed, recalculated):
    book = recalculated[f"edited-{seed}"]
    band_needs_another_row = any(row[-1] == "No" for row in book["Channels"])
    for result in evaluate(parse_document(with_other_figures(random_device(seed), seed))).results:
        ratio = "–" if result.worst_ratio is None else pytest.approx(result.worst_ratio, rel=1e-9)
        expected = ("–", "Incomplete") if band_needs_another_row else (ratio, VERDICT_LABELS[result.verdict])
        assert summary_of(book)[RULE_SETS[result.rule].title] == expected


def test_the_devices_reach_every_branch_and_every_exemption_test(monkeypatch):
    reached = set()

    def watched(table, facts):
        reached.add(branch := first_that_applies(table, facts))
        return branch

    monkeypatch.setattr(row_verdicts, "first_that_applies", watched)
    monkeypatch.setattr(sums, "first_that_applies", watched)
    row_verdicts.row_branch.cache_clear()
    results = [result for device in DEVICES.values() for result in evaluate(parse_document(device)).results]

    assert [each.when for each in (*row_verdicts.ROW_VERDICTS, *GROUP_VERDICTS) if each not in reached] == []
    by_rows = {row.exemption.test for result in results for row in result.rows if row.exemption}
    assert by_rows == {test.id for rule in RULE_SETS.values() for test in rule.exemptions}
    assert {each.exemption.test for result in results for each in result.groups if each.exemption} == {"sum", "1mw"}


def formulas_of(content):
    book = workbook(content, values=False)
    return [cell.value for sheet in book for row in sheet.rows for cell in row if cell.data_type == "f"]


def test_no_formula_is_longer_than_excel_allows(written):
    assert 0 < max(map(len, formulas_of(written["crowded"]))) < EXCEL_FORMULA_CHARACTERS / 8


def test_formulas_call_only_functions_that_excel_2019_has(written):
    formulas = " ".join(each for seed in SEEDS[:5] for each in formulas_of(written[f"seed-{seed}"]))
    known = """ABS AND COUNT COUNTIF COUNTIFS IF IFERROR INDEX INT ISBLANK ISERROR ISNUMBER LOG10 MAX MIN MOD N NOT OR
        PI ROUND ROWS SQRT SUM SUMIF SUMPRODUCT _xlfn.MAXIFS"""
    assert {"IF", "_xlfn.MAXIFS"} <= set(re.findall(r"([\w.]+)\(", formulas)) <= set(known.split())
    assert not re.search(r"[\[\]]|\(\)(?<!PI\(\))|[(,],|,\)", formulas)  # a cell not filled in, or no argument
