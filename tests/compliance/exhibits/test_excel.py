"""LibreOffice recalculates each workbook from its formulas alone, and must find what the engine found."""

import io
import json

import pytest

from calculations import rf
from calculations.rf.display import VERDICT_LABELS
from calculations.rf.rules import RULE_SETS
from devices.documents.parsing import parse_document
from tests.compliance.exhibits import samples
from tests.compliance.exhibits.files import exhibit, table_of, through_libreoffice, workbook
from tests.compliance.exhibits.recalculating import cell_values, differences, without_values
from tests.support.documents import REFERENCE_NAMES, everything, reference, simple
from tests.support.processes import CHECKOUT

PORTABLE_RULES = ["fcc-2021", "fcc-pre-2021", "eu-1999-519", "ised-rss102-6"]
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
    enter("Modes", "Combining", "correlated", Mode="MIMO")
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


def _spoilt(value):
    book = workbook(exhibit(simple(channels=2), "xlsx"), values=False)
    table_of(book["Readings"])[0]["Conducted power (dBm)"].value = value
    return book


def _saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


@pytest.fixture(scope="module")
def written():
    return {name: exhibit(device, "xlsx") for name, device in DEVICES.items()}


@pytest.fixture(scope="module")
def recalculated(written, tmp_path_factory):
    edited = {"varied": _varied()[1], "cleared": _spoilt(None), "typed-over": _spoilt("high")}
    books = written | {name: _saved(book) for name, book in edited.items()}
    files = {f"{name}.xlsx": without_values(content) for name, content in books.items()}
    assert table_of(workbook(files["failing.xlsx"])["fcc-2021"])[0]["Ratio"].value is None
    converted = through_libreoffice(tmp_path_factory.mktemp("excel"), files, "xlsx")
    return {name: cell_values(converted[f"{name}.xlsx"]) for name in books}


def _summary(book):
    return {row[0]: tuple(row[1:3]) for row in book["Summary"]}


@pytest.mark.parametrize("name", DEVICES)
def test_every_formula_gives_the_value_stored_with_it(name, written, recalculated):
    stored = cell_values(written[name])
    assert differences(recalculated[name], stored, stored) == []


@pytest.mark.parametrize("name", DEVICES)
def test_recalculated_workbook_reaches_the_engines_ratios_and_verdicts(name, recalculated):
    book = recalculated[name]
    for result in rf.evaluate(parse_document(DEVICES[name])).results:
        ratio = "–" if result.worst_ratio is None else pytest.approx(result.worst_ratio, rel=1e-9)
        assert _summary(book)[RULE_SETS[result.rule].title] == (ratio, VERDICT_LABELS[result.verdict])
        headings, *rows = book[result.rule][2:]
        ratios = {tuple(row[:5]): row[headings.index("Ratio")] for row in rows}
        for row in result.rows:
            shown = ratios[row.radio, row.antenna_set or "", row.mode, row.frequency_mhz, row.chain or ""]
            assert shown == ("–" if row.ratio is None else pytest.approx(row.ratio, rel=1e-9))


def test_changed_inputs_give_what_the_engine_gives_for_the_changed_device(recalculated):
    expected = cell_values(exhibit(_varied()[0], "xlsx"))
    sheets = ["fcc-2021", "ised-rss102-6", "Sums", "Terms", "Limits", "EIRP", "Chains"]
    assert differences(recalculated["varied"], expected, sheets) == []
    assert _summary(recalculated["gateway"])["All of these"][1] == "Pass"
    assert _summary(recalculated["varied"])["All of these"][1] == "Fail"


@pytest.mark.parametrize("name", ["cleared", "typed-over"])
def test_reading_that_is_cleared_or_is_no_number_does_not_pass(name, recalculated):
    assert _summary(recalculated[name])["All of these"][1] == "Incomplete"


def test_figures_from_power_to_verdict_are_formulas():
    [row] = table_of(workbook(exhibit(simple(), "xlsx"), values=False)["fcc-2021"])
    for heading in ("Power (dBm)", "Gain (dBi)", "EIRP (mW)", "Density (mW/cm²)", "Limit (mW/cm²)", "Ratio", "Verdict"):
        assert row[heading].data_type == "f"


def test_nfc_that_only_the_one_milliwatt_test_exempts_leaves_a_mobile_device_exempt(recalculated):
    assert _summary(recalculated["nfc-beside-wlan"])["All of these"][1] == "Exempt"
