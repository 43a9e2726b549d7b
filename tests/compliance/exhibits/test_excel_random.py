"""The workbook and the engine agree on seeded random devices, which between them reach every rule.

FARFIELD_WORKBOOK_SEEDS=1000 tries that many in place of the usual 30.
"""

import os

import pytest

from calculations.rf import row_verdicts, sums
from calculations.rf.branches import first_that_applies
from calculations.rf.engine import evaluate
from calculations.rf.group_verdicts import GROUP_VERDICTS
from calculations.rf.rules import RULE_SETS
from devices.documents.parsing import parse_document
from tests.calculations.rf.builders import device_json, group, mode, radio
from tests.compliance.exhibits.files import exhibit, through_libreoffice, workbook
from tests.compliance.exhibits.recalculating import cell_values, differences, without_values
from tests.support.random_devices import random_device

EXCEL_FORMULA_CHARACTERS = 8192
SEEDS = range(int(os.environ.get("FARFIELD_WORKBOOK_SEEDS", 30)))


def crowded():
    """Thirty antenna sets, and eleven groups that leave out every other mode."""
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
    return device_json(radio(*modes, sets=sets), radio(name="Other"), simultaneous=groups)


def nfc_beside_wlan(**fields):
    """Only the 1 mW test clears the first radio, which is too rare a case to leave to chance."""
    return device_json(radio(mode(-3, 13.56), name="NFC"), radio(mode(-1), name="WLAN"), **fields)


DEVICES = {
    "crowded": crowded(),
    "exempt-only-alone": device_json(radio(mode(3), name="P"), radio(mode(3), name="Q"), cm=0.5),
    "nfc": nfc_beside_wlan(),
    "implant": nfc_beside_wlan(body_part="implant"),
    **{f"seed-{seed}": random_device(seed) for seed in SEEDS},
}


@pytest.fixture(scope="module")
def written():
    return {f"{name}.xlsx": exhibit(device, "xlsx") for name, device in DEVICES.items()}


def test_every_formula_recalculates_to_the_engines_value(written, tmp_path):
    names, found = list(written), {}
    for start in range(0, len(names), 100):  # LibreOffice stops, without a word, after some 250 files
        files = {name: without_values(written[name]) for name in names[start : start + 100]}
        for name, content in through_libreoffice(tmp_path, files, "xlsx").items():
            stored = cell_values(written[name])
            found[name] = differences(cell_values(content), stored, stored)[:3]
    assert {name: cells for name, cells in found.items() if cells} == {}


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


def test_no_formula_is_longer_than_excel_allows(written):
    book = workbook(written["crowded.xlsx"], values=False)
    lengths = [len(cell.value) for sheet in book for row in sheet.rows for cell in row if cell.data_type == "f"]
    assert 0 < max(lengths) < EXCEL_FORMULA_CHARACTERS / 8
