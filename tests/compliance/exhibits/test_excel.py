"""LibreOffice recalculates each workbook from its formulas alone, and must find what the engine found."""

import json

import pytest

from calculations import rf
from calculations.rf.display import VERDICT_LABELS
from calculations.rf.rules import RULE_SETS
from devices.documents.parsing import parse_document
from devices.errors import TooLargeError
from tests.calculations.rf.builders import assessment, device_json, mode, radio
from tests.compliance.exhibits import samples
from tests.compliance.exhibits.files import exhibit, table_of, workbook
from tests.compliance.exhibits.recalculating import (
    cell_values,
    differences,
    recalculate,
    saved,
    summary_of,
    without_values,
)
from tests.support.documents import REFERENCE_NAMES, everything, reference, simple
from tests.support.processes import CHECKOUT

PORTABLE_RULES = ["fcc-2021", "fcc-pre-2021", "eu-1999-519", "ised-rss102-6"]
BAND = {"frequency_mhz": 200, "to_mhz": 900, "measurements": [{"power_dbm": 20}]}
DEVICES = {
    **{name: reference(name) for name in REFERENCE_NAMES},
    "gateway": samples.gateway(),
    "watch": samples.watch(rules=PORTABLE_RULES),
    "failing": samples.failing(),
    "incomplete": samples.incomplete(),
    "everything": everything(),
    "empty": {"name": "Empty", "category": "mobile"},
    "no-antennas": simple(radios=[{"name": "R", "modes": [{"name": "M", "channels": [{"frequency_mhz": 915}]}]}]),
    "every-market": samples.spread(30, rules=list(RULE_SETS)),
    "occupational": samples.spread(-4, exposure="occupational", distance_cm=45, rules=["fcc-2021", "ised-rss102-5"]),
    "worn": samples.spread(9.8, category="portable", distance_cm=0.3, rules=PORTABLE_RULES),
    "worn-far": samples.spread(-5, category="portable", distance_cm=6, rules=PORTABLE_RULES),
    "nfc-beside-wlan": json.loads((CHECKOUT / "tests/data/workbook-disagrees.json").read_text()),
    "band": device_json(radio(mode(channels=[BAND])), reflection_factor=2.56),
    "implant": samples.spread(-4, category="portable", distance_cm=0, body_part="implant"),
}


def _varied():
    """The gateway with one of each kind of input changed: in the document, and in the cells of its workbook."""
    device, book = samples.gateway(), workbook(exhibit(samples.gateway(), "xlsx"), values=False)

    def enter(sheet, heading, value, **where):
        rows = [row for row in table_of(book[sheet]) if all(row[key].value == each for key, each in where.items())]
        rows[0][heading].value = value

    diversity, cdd, mimo, _, streams, _ = device["radios"][0]["modes"]
    diversity["channels"][0]["measurements"][0]["power_dbm"] = 33
    enter("Readings", "Conducted power (dBm)", 33, Mode="Diversity")
    cdd["tolerance_db"] = 3
    enter("Modes", "Tolerance (dB)", 3, Mode="CDD")
    mimo["combining"], streams["streams"] = "correlated", 1
    enter("Modes", "Combining", "Correlated", Mode="MIMO")
    enter("Modes", "Streams", 1, Mode="Two streams")
    device["radios"][1]["modes"][0]["duty_cycle"] = 0.5
    enter("Modes", "Duty cycle", 0.5, Mode="GPRS")
    device["antennas"][2]["cable_loss_db"] = 0
    enter("Antennas", "Cable loss (dB)", 0, Antenna="Dipole")
    device["radios"][2]["modes"][0]["channels"][0]["measurements"][0]["field_dbuv_m"] = 110
    enter("Readings", "Field strength (dBµV/m)", 110, Mode="FSK")
    device["simultaneous"][0]["members"][2]["count"] = 5
    enter("Terms", "Count", 5, Radio="Sub-GHz")
    device["distance_cm"] = 20
    next(row for row in book["Summary"].rows if row[0].value == "Distance (cm)")[1].value = 20
    return device, book


@pytest.fixture(scope="module")
def written():
    return {name: exhibit(device, "xlsx") for name, device in DEVICES.items()}


@pytest.fixture(scope="module")
def recalculated(written, tmp_path_factory):
    assert table_of(workbook(without_values(written["failing"]))["fcc-2021"])[0]["Ratio"].value is None
    return recalculate(tmp_path_factory.mktemp("excel"), written | {"varied": saved(_varied()[1])})


@pytest.mark.parametrize("name", DEVICES)
def test_every_formula_gives_the_value_stored_with_it(name, written, recalculated):
    stored = cell_values(written[name])
    assert differences(recalculated[name], stored, stored) == []


@pytest.mark.parametrize("name", DEVICES)
def test_recalculated_workbook_reaches_the_engines_ratios_and_verdicts(name, recalculated):
    book = recalculated[name]
    for result in rf.evaluate(parse_document(DEVICES[name])).results:
        ratio = "–" if result.worst_ratio is None else pytest.approx(result.worst_ratio, rel=1e-9)
        assert summary_of(book)[RULE_SETS[result.rule].title] == (ratio, VERDICT_LABELS[result.verdict])
        headings, *rows = book[result.rule][2:]
        ratios = {tuple(row[:5]): row[headings.index("Ratio")] for row in rows}
        for row in result.rows:
            shown = ratios[row.radio, row.antenna_set or "", row.mode, row.frequency_mhz, row.chain or ""]
            assert shown == ("–" if row.ratio is None else pytest.approx(row.ratio, rel=1e-9))


def test_changed_inputs_give_what_the_engine_gives_for_the_changed_device(recalculated):
    expected = cell_values(exhibit(_varied()[0], "xlsx"))
    sheets = ["fcc-2021", "ised-rss102-6", "Sums", "Terms", "Limits", "EIRP", "Chains"]
    assert differences(recalculated["varied"], expected, sheets) == []
    assert summary_of(recalculated["gateway"])["All of these"][1] == "Pass"
    assert summary_of(recalculated["varied"])["All of these"][1] == "Fail"


def test_figures_from_power_to_verdict_are_formulas():
    [row] = table_of(workbook(exhibit(simple(), "xlsx"), values=False)["fcc-2021"])
    for heading in ("Power (dBm)", "Gain (dBi)", "EIRP (mW)", "Density (mW/cm²)", "Limit (mW/cm²)", "Ratio", "Verdict"):
        assert row[heading].data_type == "f"


def test_nfc_that_only_the_one_milliwatt_test_exempts_leaves_a_mobile_device_exempt(recalculated):
    assert summary_of(recalculated["nfc-beside-wlan"])["All of these"][1] == "Exempt"


def test_summary_says_beside_the_plain_verdict_that_a_device_passes_partly_by_exemption(recalculated):
    notes = {
        name: [row[5] for row in book["Summary"] if row[0] == "All of these"] for name, book in recalculated.items()
    }
    assert notes["nfc-beside-wlan"] == ["Pass, partly by exemption"]
    assert notes["gateway"] == ["–"]


def test_band_has_a_row_at_each_edge_and_break_with_reflection_in_its_density(recalculated):
    headings, *rows = recalculated["band"]["fcc-2021"][2:]
    by_mhz = {row[3]: dict(zip(headings, row, strict=True)) for row in rows}
    assert {200, 300, 900} <= set(by_mhz)
    assert {row["Band (MHz)"] for row in by_mhz.values()} == {"200–900"}
    # 100 mW × 2.56 over a sphere of 20 cm is 0.05093 mW/cm², against 0.2 and 0.6.
    assert [by_mhz[mhz]["Ratio"] for mhz in (200, 900)] == pytest.approx([0.25465, 0.084883], rel=1e-4)
    assert by_mhz[200]["ERP (mW)"] == pytest.approx(60.954, rel=1e-4)


@pytest.mark.parametrize("name", ["gateway", "watch", "everything"])
def test_cells_hold_words_and_not_ids(name, written):
    cells = {cell for sheet in cell_values(written[name]).values() for row in sheet for cell in row}
    ids = [*RULE_SETS, "one_chain", "highest_gain", "sar_1g", "power_density", "needs_evaluation", "sar_based"]
    assert [each for each in ids if any(each in str(cell) for cell in cells)] == []


def test_size_limit_counts_a_line_for_each_row_and_assessment(monkeypatch):
    monkeypatch.setattr("compliance.exhibits.excel.MAX_ROWS", 10)
    with pytest.raises(TooLargeError, match="11 rows"):  # one chain, one result and nine lines
        exhibit(device_json(radio(assessments=[assessment()] * 9)), "xlsx")
