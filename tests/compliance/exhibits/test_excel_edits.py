"""No edit of a workbook's inputs shows a better verdict than the edited device has. LibreOffice recalculates each."""

import pytest

from tests.calculations.rf.builders import assessment, device_json, group, mode, radio, reading
from tests.compliance.exhibits.files import exhibit, table_of, workbook
from tests.compliance.exhibits.recalculating import recalculate, saved, summary_of

POWER = "Conducted power (dBm)"


def passing():
    """Has every kind of input, and passes with room to spare when any one is left out."""
    radiated = [reading(eirp_dbm=10), reading(field_dbuv_m=90, field_distance_m=3)]
    five_chains = radio(mode([5] * 5, readings=radiated, tune_up_dbm=15), gains=[0] * 5, name="P")
    measured = radio(name="Q", assessments=[assessment(value=0.1)])
    device = device_json(five_chains, measured, simultaneous=[group("P", "Q")])
    device["antennas"][0]["gains"].append({"from_mhz": 2400, "to_mhz": 2500, "gain_dbi": -1})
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


# The sheet, the heading, the row under it, and what is entered there.
INVALID = {
    "count-cleared": ("Terms", "Count", 0, None),
    "count-half": ("Terms", "Count", 0, 1.5),
    "count-zero": ("Terms", "Count", 1, 0),
    "reading-text": ("Readings", POWER, 0, "39 dBm"),
    "reading-cleared": ("Readings", POWER, 0, None),
    "reading-beside-another-kind": ("Readings", "EIRP (dBm)", 0, 50),
    "field-at-no-distance": ("Readings", "Measured at (m)", 6, 0),
    "tune-up-text": ("Modes", "Tune-up (dBm)", 0, "39 dBm"),
    "tolerance-negative": ("Modes", "Tolerance (dB)", 0, -2),
    "tolerance-cleared": ("Modes", "Tolerance (dB)", 0, None),
    "duty-negative": ("Modes", "Duty cycle", 0, -1),
    "combining-unknown": ("Modes", "Combining", 0, "MIMO"),
    "highest-gain-of-five": ("Modes", "Combining", 0, "Highest gain"),
    "more-streams-than-chains": ("Modes", "Streams", 0, 6),
    "channel-tune-up-text": ("Channels", "Tune-up (dBm)", 0, "39 dBm"),
    "overlapping-gain-text": ("Antennas", "Gain (dBi)", 1, "11 dBi"),
    "range-backwards": ("Antennas", "From (MHz)", 1, 2600),
    "loss-cleared": ("Antennas", "Cable loss (dB)", 0, None),
    "sar-cleared": ("Assessments", "Value", 0, None),
    "sar-without-power": ("Assessments", "Holds up to (dBm)", 0, None),
    "distance-under-20-cm": ("Summary", "Distance (cm)", 0, 19),
    "reflection-under-1": ("Summary", "Reflection factor", 0, 0.5),
}
# The device, the edit, and the ratio and verdict that the rules give the edited device.
FOLLOWED = {
    "nothing-changed": (passing, ("Terms", "Count", 0, 1), None, "Pass"),
    "power-past-h-alone": (fields, ("Readings", POWER, 0, 20), None, "Needs evaluation"),
    "power-within-e-and-h": (fields, ("Readings", POWER, 0, 16), (30 / (824 / 13.56)) ** 2, "Pass"),
    "into-another-distance": (measured_further_away, ("Summary", "Distance (cm)", 0, 25), 0.9, "Pass"),
    "into-another-power": (measured_in_pieces, ("Readings", POWER, 0, 22), 0.75, "Pass"),
    "past-every-power": (measured_in_pieces, ("Readings", POWER, 0, 24), None, "Needs evaluation"),
    "outgrown-and-over": (lambda: two_sars(distance_cm=1), ("Assessments", "Value", 1, 2), 1.25, "Fail"),
    "limit-typed-high": (two_sars, ("Assessments", "Limit", 1, 8), 0.75, "Pass"),
    "past-a-citation": (citation, ("Readings", POWER, 0, 10), 2.5, "Needs evaluation"),
    "band-keeps-its-rows": (portable_band, ("Summary", "Distance (cm)", 0, 4), None, "Exempt"),
    "band-needs-a-row": (portable_band, ("Summary", "Distance (cm)", 0, 2), None, "Incomplete"),
    "gain-edge-under-a-band": (portable_band, ("Antennas", "To (MHz)", 0, 9000), None, "Incomplete"),
}


def edited(content, sheet, heading, row, value):
    book = workbook(content, values=False)
    if sheet == "Summary":
        next(cells for cells in book[sheet].rows if cells[0].value == heading)[1].value = value
    else:
        table_of(book[sheet])[row][heading].value = value
    return saved(book)


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    content = exhibit(passing(), "xlsx")
    books = {name: edited(content, *edit) for name, edit in INVALID.items()}
    books |= {name: edited(exhibit(device(), "xlsx"), *edit) for name, (device, edit, *_) in FOLLOWED.items()}
    return recalculate(tmp_path_factory.mktemp("edits"), books)


@pytest.mark.parametrize("name", INVALID)
def test_invalid_entry_makes_every_verdict_incomplete_and_is_marked(name, recalculated):
    book, (sheet, _, row, _) = recalculated[name], INVALID[name]
    assert summary_of(book)["All of these"] == ("–", "Incomplete")
    assert summary_of(book)["Invalid entries"][0] == 1
    for headings, *rows in (book["fcc-2021"][2:], book["Sums"][2:]):
        assert {each[headings.index("Verdict")] for each in rows} == {"Incomplete"}
    assert sheet == "Summary" or book[sheet][3 + row][-1] == "No"


@pytest.mark.parametrize("name", FOLLOWED)
def test_valid_edit_gives_the_edited_devices_verdict(name, recalculated):
    *_, ratio, verdict = FOLLOWED[name]
    found_ratio, found_verdict = summary_of(recalculated[name])["All of these"]
    assert found_verdict == verdict
    assert ratio is None or found_ratio == pytest.approx(ratio)
