"""No edit of a workbook's inputs shows a better verdict than the edited device has. LibreOffice recalculates each."""

import pytest

from tests.calculations.rf.builders import assessment, device_json, mode, radio, reading
from tests.compliance.exhibits.files import exhibit, table_of, workbook
from tests.compliance.exhibits.recalculating import recalculate, saved, summary_of

POWER = "Conducted power (dBm)"


def passing():
    """Has every kind of input, and passes with room to spare when any one is left out."""
    radiated = [reading(eirp_dbm=10), reading(field_dbuv_m=90, field_distance_m=3)]
    modes = [mode([5] * 5, name=f"Mode {number}", readings=radiated, tune_up_dbm=15) for number in range(7)]
    measured = radio(name="Q", assessments=[assessment(value=0.1)] * 2)
    device = device_json(radio(*modes, gains=[0] * 5, name="P"), measured, radio(name="R"))
    device["antennas"][0]["gains"] += [{"from_mhz": 2400, "to_mhz": 2500, "gain_dbi": -1}] * 2
    return device


def portable_band():
    """The MPE-based exemption starts at 2,386 MHz at 2 cm, and at 1,193 MHz at 4 cm."""
    band = {"frequency_mhz": 2300, "to_mhz": 2500, "measurements": [reading(power_dbm=0)]}
    return device_json(radio(mode(channels=[band])), cm=1)


def two_sars(**second):
    sars = [assessment(value=0.8), assessment(value=1.2, reference="R-2", **second)]
    return device_json(radio(mode(18), assessments=sars), cm=0.5)


def fields():
    e = assessment("e_field", 30, None, unit="V/m", power_dbm=25)
    h = assessment("h_field", 0.01, None, unit="A/m", power_dbm=16)
    return device_json(radio(mode(15, 13.56), assessments=[e, h]))


def citation():
    cited = assessment("power", 1, 4, unit="mW")
    return device_json(radio(mode(3), assessments=[cited]), cm=0.5, rule="ised-rss102-2")


def measured_further_away():
    density = assessment("power_density", 0.9, None, unit="mW/cm²", power_dbm=26, distance_cm=25)
    return device_json(radio(mode(25), assessments=[density]))


def measured_in_pieces():
    """Passes by its first SAR up to 20 dBm, and by its second up to 23."""
    return two_sars(power_dbm=23)


# The sheet, the heading, the row under it, and what is entered there. No two share a row.
INVALID = {
    "count-cleared": ("Terms", "Count", 0, None),
    "count-half": ("Terms", "Count", 1, 1.5),
    "count-zero": ("Terms", "Count", 2, 0),
    "reading-text": ("Readings", POWER, 0, "39 dBm"),
    "reading-cleared": ("Readings", POWER, 1, None),
    "reading-beside-another-kind": ("Readings", "EIRP (dBm)", 2, 50),
    "field-at-no-distance": ("Readings", "Measured at (m)", 6, 0),
    "tune-up-text": ("Modes", "Tune-up (dBm)", 0, "39 dBm"),
    "tolerance-negative": ("Modes", "Tolerance (dB)", 1, -2),
    "tolerance-cleared": ("Modes", "Tolerance (dB)", 2, None),
    "duty-negative": ("Modes", "Duty cycle", 3, -1),
    "combining-unknown": ("Modes", "Combining", 4, "MIMO"),
    "highest-gain-of-five": ("Modes", "Combining", 5, "Highest gain"),
    "more-streams-than-chains": ("Modes", "Streams", 6, 6),
    "channel-tune-up-text": ("Channels", "Tune-up (dBm)", 0, "39 dBm"),
    "overlapping-gain-text": ("Antennas", "Gain (dBi)", 1, "11 dBi"),
    "range-backwards": ("Antennas", "From (MHz)", 2, 2600),
    "loss-cleared": ("Antennas", "Cable loss (dB)", 0, None),
    "sar-cleared": ("Assessments", "Value", 0, None),
    "sar-without-power": ("Assessments", "Holds up to (dBm)", 1, None),
    "distance-under-20-cm": ("Summary", "Distance (cm)", 0, 19),
    "reflection-under-1": ("Summary", "Reflection factor", 0, 0.5),
}
# Each of these gets a workbook to itself, where a spreadsheet would otherwise pass over it.
ALONE = ["count-cleared", "tune-up-text", "overlapping-gain-text"]
# The device, the edit, and the ratio and verdict that the rules give the edited device.
FOLLOWED = {
    "nothing-changed": (passing, ("Terms", "Count", 0, 1), None, "Pass"),
    "power-past-h-alone": (fields, ("Readings", POWER, 0, 20), None, "Needs evaluation"),
    "into-another-distance": (measured_further_away, ("Summary", "Distance (cm)", 0, 25), 0.9, "Pass"),
    "into-another-power": (measured_in_pieces, ("Readings", POWER, 0, 22), 0.75, "Pass"),
    "outgrown-and-over": (lambda: two_sars(distance_cm=1), ("Assessments", "Value", 1, 2), 1.25, "Fail"),
    "past-a-citation": (citation, ("Readings", POWER, 0, 10), 2.5, "Needs evaluation"),
    "band-keeps-its-rows": (portable_band, ("Summary", "Distance (cm)", 0, 4), None, "Exempt"),
    "band-needs-a-row": (portable_band, ("Summary", "Distance (cm)", 0, 2), None, "Incomplete"),
    "gain-edge-under-a-band": (portable_band, ("Antennas", "To (MHz)", 0, 9000), None, "Incomplete"),
}


def edited(content, *edits):
    book = workbook(content, values=False)
    for sheet, heading, row, value in edits:
        if sheet == "Summary":
            next(cells for cells in book[sheet].rows if cells[0].value == heading)[1].value = value
        else:
            table_of(book[sheet])[row][heading].value = value
    return saved(book)


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    content = exhibit(passing(), "xlsx")
    books = {name: edited(content, INVALID[name]) for name in ALONE} | {"all": edited(content, *INVALID.values())}
    books |= {name: edited(exhibit(device(), "xlsx"), edit) for name, (device, edit, *_) in FOLLOWED.items()}
    return recalculate(tmp_path_factory.mktemp("edits"), books)


def test_each_invalid_entry_is_marked_and_counted(recalculated):
    book = recalculated["all"]
    marks = {name: book[sheet][3 + row][-1] for name, (sheet, _, row, _) in INVALID.items() if sheet != "Summary"}
    assert marks == dict.fromkeys(marks, "No")
    assert summary_of(book)["Invalid entries"][0] == len(INVALID)


@pytest.mark.parametrize("name", ALONE)
def test_one_invalid_entry_makes_every_verdict_incomplete(name, recalculated):
    book = recalculated[name]
    assert summary_of(book)["All of these"] == ("–", "Incomplete")
    assert summary_of(book)["Invalid entries"][0] == 1
    for headings, *rows in (book["fcc-2021"][2:], book["Sums"][2:]):
        assert {each[headings.index("Verdict")] for each in rows} == {"Incomplete"}


@pytest.mark.parametrize("name", FOLLOWED)
def test_valid_edit_gives_the_edited_devices_verdict(name, recalculated):
    *_, ratio, verdict = FOLLOWED[name]
    found_ratio, found_verdict = summary_of(recalculated[name])["All of these"]
    assert found_verdict == verdict
    assert ratio is None or found_ratio == pytest.approx(ratio)
