"""The exhibits of a lab's everyday jobs. Expected figures are worked out by hand from the rules."""

import re
from itertools import pairwise

import pytest

from calculations.rf.rules import RULE_SETS
from compliance.exhibits.content import Equation, Facts, Notice, Paragraph, Table
from compliance.exhibits.notation import one_line
from compliance.exhibits.particulars import Options
from compliance.exhibits.sections import compose
from compliance.exhibits.subject import Subject, bands_of
from devices.documents.parsing import parse_document
from tests.compliance.exhibits import samples
from tests.compliance.exhibits.files import WORD, exhibit, particulars, text_of, word_part
from tests.support.documents import simple
from tests.support.random_devices import random_device

US_AND_CANADA = ["fcc-2021", "ised-rss102-6"]
NOT_FOR_READERS = re.compile("|".join([r"[a-z0-9]_[a-z0-9]", "[Rr]ecalled", "verified against", *RULE_SETS]))


def blocks_of(device, **options):
    built = compose(Subject(parse_document(device), Options(**options)), particulars())
    return [*built.cover, *built.body]


def words_of(block):
    match block:
        case Table():
            headings = [text for column in block.columns for text in column[:2]]
            cells = [text for line in block.lines for text in (line.group, *line.cells)]
            return [block.caption, *headings, *cells, block.note]
        case Facts():
            return [text for pair in block.pairs for text in pair]
        case Notice():
            return [block.title, block.text]
        case Equation():
            return []
    return [block.text]


def said(device, **options):
    return " ".join(" ".join(text for block in blocks_of(device, **options) for text in words_of(block)).split())


@pytest.mark.parametrize("first_seed", range(0, 200, 50))
def test_every_random_device_gives_an_exhibit_with_no_id_or_provenance_in_it(first_seed):
    for seed in range(first_seed, first_seed + 50):
        assert NOT_FOR_READERS.findall(said(random_device(seed), every_row=seed % 2 == 0)) == [], seed


@pytest.mark.parametrize("format", ["pdf", "docx"])
@pytest.mark.parametrize(
    ("sample", "result"),
    [
        (samples.tag, "Exempt"),
        (samples.two_radios, "Exempt"),
        (samples.phone, "Pass"),
        (samples.charger, "Pass"),
        (samples.reader, "Pass, partly by exemption"),
        (samples.module, "Pass"),
        (samples.site, "Pass"),
    ],
)
def test_each_job_is_rendered_with_its_result(sample, result, format):
    assert text_of(exhibit(sample(), format), format).count(f"Result: {result} At") == 2


def test_tag_shows_the_canadian_table_and_how_its_threshold_is_read():
    text = said(samples.tag())
    assert "835 21 32 41 54 72 96 129 172 228 298 1900" in text
    assert "2450 3 7 16 32 56 89 128 170 209 245 Used" in text
    # 3 − 30/1050 mW, against 4 dBm of EIRP.
    assert "3 mW for 2450 MHz and 2 mW for 3500 MHz. Interpolated = 2.971 mW" in text
    assert "2480 1.995 2.512 SAR table max(P, EIRP) 2.512 ≤ 2.971 mW 0.8453 Yes" in text
    assert "Open findings" not in text


def test_erp_is_printed_where_a_test_compares_it():
    # 4 dBm − 2.15 dB.
    assert "2480 1.995 1.531 SAR-based max(P, ERP)" in said(samples.tag(rules=["fcc-2021"]))
    assert " ERP mW" not in said(samples.tag(rules=["ised-rss102-6"]))


def test_occupational_factor_reaches_the_working():
    assert "times 5 = 14.86 mW" in said(samples.tag(exposure="occupational"))


def test_device_that_is_not_exempt_says_from_where_it_would_be():
    # Issue 5 reads the column at or below: at 2480 MHz, 3.94 mW at 5 mm and 6.97 mW at 10 mm. EIRP is 5.01 mW.
    device = samples.tag(rules=["ised-rss102-5"])
    device["antennas"][0]["gains"][0]["gain_dbi"] = 4
    assert "The shortest distance from which the device is exempt is 1 cm." in said(device)


def test_estimated_sar_is_summed_term_by_term_in_watts_per_kilogram():
    text = said(samples.two_radios())
    # 3.981 / 5 × √2.48 / 7.5, and 14.125 / 5 × √0.9149 / 7.5.
    assert "LE 2480 3.981 0.1672 Estimated 1.6 0.1045" in text
    assert "0.1672 + 0.3603 = 0.5275 W/kg, against a limit of 1.6 W/kg" in text
    assert "0.1045 + 0.2252 = 0.3297 ≤ 1" in text
    assert "P/d·√(f in GHz) / 7.5" in text


def test_measured_and_estimated_sar_share_a_sum():
    device = samples.two_radios(body_part="limb")
    sar = {"quantity": "sar_10g", "value": 900, "unit": "mW/kg", "from_mhz": 900, "to_mhz": 930}
    device["radios"][1]["assessments"] = [samples.phone()["radios"][0]["assessments"][0] | sar | {"position": "Wrist"}]
    text = said(device)
    # 3.981 / 5 × √2.48 / 18.75.
    assert "0.06687 + 0.9000 = 0.9669 W/kg, against a limit of 4 W/kg" in text
    assert "0.9000 SAR-7, Wrist 4 0.2250" in text


def test_phone_names_each_position_with_the_limit_that_was_used():
    text = said(samples.phone())
    assert "Head SAR over 1 g 0.329 1.6 W/kg 0.2056 1850–1910 MHz, up to 23 dBm and 3 dBi, from 0 cm Covers" in text
    assert "Body-worn SAR over 1 g 1.14 1.6 W/kg 0.7125 1850–1910 MHz, up to 23 dBm and 3 dBi, from 1 cm Counts" in text
    assert "in contact with the head and body, but at least 1 cm for “Body-worn”." in text


def test_outgrown_measurement_that_fails_a_row_is_listed():
    device = samples.phone({"value": 1.9, "distance_cm": 1, "position": "Hotspot"})
    del device["radios"][0]["assessments"][:2]
    text = said(device)
    assert "Result: Fail" in text
    assert "Hotspot SAR over 1 g 1.9 1.6 W/kg 1.18" in text


def test_charger_is_reported_from_its_fields_alone():
    text = said(samples.charger(rules=US_AND_CANADA))
    # (0.326 / 1.63)², and in Canada 0.73 / 0.205 A/m.
    assert "0.1–0.3 614 1.63 Used" in text
    assert "H field 0.326 1.63 A/m 0.04000 0.11–0.205 MHz, from 20 cm" in text
    assert "H field 0.326 3.561 A/m 0.008381" in text
    assert [words for words in ("Output power", "EIRP", "dBi", "antenna ", "far field") if words in text] == []


def test_nfc_beside_wifi_says_how_it_was_tested_in_its_near_field():
    text = said(samples.reader(rules=["fcc-pre-2021"]))
    assert "Such a source is tested as a portable one at 5 mm." in text
    assert "0.1000 ≤ 443.0 mW" in text
    assert "47 CFR 1.1310 20 0.01991 Pass, partly by exemption" in text


def test_band_is_printed_with_its_edges_and_where_it_is_worst():
    # 27 dBm over 4π × 20² cm², against 824/1500 mW/cm².
    assert "LTE 824–849 824 24.00 251.2 3.00 1.995 501.2 0.09971 0.5493 0.1815 Pass" in said(samples.module())


def test_bands_entered_with_their_edges_join_only_where_they_overlap():
    bands = bands_of([699, 704, 710, 777, 824, 849], {699: 716, 704: 716, 777: 787, 824: 849})
    assert list(dict.fromkeys(bands.values())) == ["699–716", "777–787", "824–849"]


def test_assumed_gain_is_marked_so_and_is_the_manuals_maximum():
    text = said(samples.module())
    assert "Host antenna 600–2200 3.00 Assumed" in text
    assert "The gain of “Host antenna” is assumed." in text
    assert "The gain of each antenna, after cable loss, must not exceed 3.00 dBi for Cellular at 777–787 MHz;" in text
    assert text.count("must not exceed") == 1


def test_eirp_cap_lowers_the_maximum_of_an_assumed_gain():
    device = samples.module()
    device["radios"][0]["modes"][0]["eirp_cap_dbm"] = 26
    assert "must not exceed 2.00 dBi for Cellular at 777–787 MHz" in said(device)


def test_site_has_its_reflection_in_the_formula_and_a_distance_for_bystanders():
    device = samples.site()
    assert any("(F · EIRP) / (4 π" in one_line(each.expression) for each in blocks_of(device) if type(each) is Equation)
    text = said(device)
    assert "F = 2.56" in text
    assert "no ground reflection" not in text
    # 2.56 × 100 W over 4π m² is 2.037 mW/cm², which falls to 1 at 142.73 cm.
    assert "2.037 5.000 0.4074 Pass" in text
    assert "1500–100,000 – – 1 Used" in text
    assert "Keep everyone else at least 142.8 cm away" in text


DECLARED = {
    "category": (samples.site(), "Category † Fixed"),
    "exposure": (samples.site(), "Exposure class † Occupational"),
    "body part": (samples.watch(), "Part of the body † Limb"),
    "distance": (samples.site(), "Separation distance † 100 cm"),
    "reflection": (samples.site(), "Reflection factor † 2.56"),
    "no reflection": (samples.site(reflection_factor=1), "Reflection factor † 1"),
    "bands, modes, chains, licence": (samples.site(), "Bands † MHz Modes † Chains † Licensed † Link 2450 OFDM 1 Yes"),
    "gain, cable loss": (samples.site(), "Cable loss † dB Source of gain Panel 2400–7125 11.00 † 1.00 Declared"),
    "combining": (samples.gateway(), "Chains † Signals † Streams † WLAN Diversity 0, 1 One chain at a time"),
    "streams": (samples.gateway(), "Two streams 0, 1 Correlated 2"),
    "a mode's chains": (samples.gateway(), "Chain 1 alone 1 – –"),
    "antenna sets": (samples.gateway(), "Antennas † WLAN Internal PIFA on chain 0; Chip on chain 1"),
    "tune-up": (samples.module(), "Tune-up † + tolerance"),
    "duty cycle": (samples.gateway(), "Duty cycle † Basis † Cellular GPRS 0.25 Two slots in eight"),
    "field distance": (samples.gateway(), "Measured at m FSK 915 94.00 3"),
    "groups, counts": (samples.gateway(), "Simultaneous transmission † All on: WLAN + Cellular + 2 × Sub-GHz"),
    "no groups": (samples.reader(simultaneous=[]), "Simultaneous transmission † No radios transmit together"),
    "excepted modes": (samples.gateway(), "Modes left out † WLAN: MIMO"),
    "a stricter limit": (samples.phone({"limit": 1.2}), "0.329 1.2 † W/kg"),
    "an assessment's modes": (samples.phone({"modes": ["Band 2"]}), "Band 2; 1850–1910 MHz"),
    "a band that hides a result": (
        samples.phone({"value": 1.9, "from_mhz": 185, "to_mhz": 191}),
        "1.9 – W/kg – 185–191 MHz, up to 23 dBm and 3 dBi, from 0 cm Not used",
    ),
    "rule sets that hide a result": (
        samples.phone({"value": 1.9, "reference": "SAR-8", "rules": ["jp-mic"]}),
        "Results in “SAR-8” that are entered for other rule sets only are not used here.",
    ),
}


@pytest.mark.parametrize("name", DECLARED)
def test_input_that_cannot_be_checked_is_printed_as_declared_or_with_its_source(name):
    device, words = DECLARED[name]
    assert words in said(device)


def test_cited_threshold_shows_the_power_that_it_was_compared_with_and_is_an_exemption():
    device = samples.tag(rules=["ised-rss102-2"])
    cited = {"quantity": "power", "value": 1, "limit": 20, "unit": "mW", "from_mhz": 2400, "to_mhz": 2500}
    device["radios"][0]["assessments"] = [samples.phone()["radios"][0]["assessments"][0] | cited]
    text = said(device)
    assert "Cited power threshold 1 20 † mW 2.512 0.1256" in text
    assert "exempt from further RF exposure evaluation under the threshold cited in “SAR-7”." in text


def test_readings_name_their_instrument():
    device = simple()
    device["radios"][0]["modes"][0]["channels"][0]["measurements"][0]["instrument"] = "Power meter 4"
    assert "Measured with Power meter 4." in said(device)


def test_paragraph_is_kept_with_the_formula_that_it_introduces():
    blocks = blocks_of(samples.gateway())
    leading = [each for each, after in pairwise(blocks) if isinstance(after, Equation)]
    leading = [each for each in leading if isinstance(each, Paragraph)]
    assert leading
    assert all(each.keep_with_next for each in leading)
    paragraphs = word_part(exhibit(samples.gateway(), "docx")).iter(f"{WORD}p")
    kept = {"".join(each.itertext()) for each in paragraphs if each.find(f"{WORD}pPr/{WORD}keepNext") is not None}
    assert {each.text for each in leading} <= kept
