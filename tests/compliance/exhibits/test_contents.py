"""What an exhibit says, read back out of each kind of file. Expected figures are worked out by hand or published."""

import pytest

from compliance.exhibits.subject import bands_of
from devices.errors import InvalidError, TooLargeError
from tests.compliance.exhibits import samples
from tests.compliance.exhibits.files import FORMATS, HASH, exhibit, particulars, text_of
from tests.support.documents import channels_of, everything, reference, simple

every_format = pytest.mark.parametrize("format", FORMATS)


def said(device, format="docx", about=None, **options):
    return text_of(exhibit(device, format, about, **options), format)


@every_format
def test_row_reads_from_power_to_verdict_in_each_markets_unit(format):
    text = said(simple(rules=["fcc-2021", "ised-rss102-5"]), format)
    assert "802.11b 2412 20.00 100.0 3.00 1.995 199.5 0.03969 1.000 0.03969 Pass" in text
    assert "802.11b 2412 20.00 100.0 3.00 1.995 199.5 0.3969 5.366 0.07397 Pass" in text


@every_format
def test_exhibit_names_the_lab_the_product_and_the_record(format):
    about = particulars(approved=True, name="Harbour EMC", address="4 Quay Street")
    text = said(samples.gateway(), format, about, number="RF-26-0142")
    for words in ("Harbour EMC", "4 Quay Street", "Example Networks Ltd", "RF-26-0142", "9 March 2026", "2AXYZ-GW200"):
        assert words in text
    assert "ISED number 12345-GW200" in text
    assert "PIFA PIFA AN-1106 2400–7125 6.00 † 0.00 Declared" in text
    assert "2400–7125 1.00 0.00 Measured" in text
    assert "Approved by reviewer, 9 March 2026" in text
    assert "DRAFT" not in text
    ending = text.rpartition("End of report")[2]
    assert "revision 7" in ending
    assert HASH in ending
    assert "engine version" in ending


@every_format
def test_what_is_not_approved_says_draft(format):
    assert "DRAFT" in said(simple(), format)


@every_format
def test_sum_is_written_out_term_by_term(format):
    # 17.7571 dBm into 4.1 dBi and 22.28 dBm into 3.5 dBi, at 20 cm.
    assert "2 × 0.03051 + 0.07529 = 0.1363 ≤ 1" in said(reference("repeater-access-point"), format)


@every_format
def test_users_text_stays_text(format):
    name = '=1+1 #import "@preview/x:1.0.0" *b* $x$ <w:p/> &amp; {=A1} \\ [y] // z'
    device = simple(name=name, applicant="<r><t>x</t></r>", model="https://example.org")
    device["radios"][0]["name"] = name
    text = said(device, format, number="&P #5")
    assert f"Product {name}" in text
    assert f"Conducted power: {name}" in text
    assert "<r><t>x</t></r>" in text


@pytest.mark.parametrize(
    ("device", "words"),
    [
        (samples.failing(), "Result: Fail The device exceeds"),
        (samples.incomplete(), "Result: Incomplete Data is missing"),
        (simple(category="portable", distance_cm=0.5), "Result: Needs evaluation"),
        (
            simple(32, rules=["fcc-2021", "ised-rss102-6"]),
            "Result: Fail The device exceeds the RF exposure limits of RSS",
        ),
        ({"name": "Empty", "category": "mobile"}, "Result: Incomplete"),
        (everything(), "Result: Incomplete"),
    ],
)
def test_device_that_falls_short_never_reads_as_compliant(device, words):
    text = said(device, "pdf", particulars(approved=True))
    assert text.count(words) == 2
    assert not [each for each in ("complies", "compliant", "Result: Pass", "Install and operate") if each in text]


def test_ratio_just_over_the_limit_does_not_print_as_one():
    assert "1.0004 Fail" in said(simple(34.01444))


def test_choosing_rule_sets_does_not_hide_a_failure_under_another():
    text = said(simple(32, rules=["fcc-2021", "ised-rss102-6"]), rules=("fcc-2021",))
    assert "W/m²" not in text
    assert "ISED Canada, RSS-102 Issue 6: Fail" in text


def test_rule_set_that_the_device_does_not_have_is_refused():
    with pytest.raises(InvalidError, match=r"jp-mic.* not one of this revision's rule sets \(fcc-2021\)"):
        exhibit(simple(), rules=("jp-mic",))


def test_worst_of_each_mode_and_band_is_printed_unless_every_row_is_asked_for():
    device = simple()
    powers_dbm = {2412: 11, 2437: 13, 2462: 12, 2900: 9}
    device["radios"][0]["modes"][0]["channels"] = [
        {"frequency_mhz": f, "tune_up_dbm": p} for f, p in powers_dbm.items()
    ]
    worst, every = said(device), said(device, every_row=True)
    assert [f for f, p in powers_dbm.items() if f"802.11b {f} {p}.00" in worst] == [2437, 2900]
    assert all(f"802.11b {f} {p}.00" in every for f, p in powers_dbm.items())


def test_wifi_bands_are_told_apart_though_their_channels_run_on():
    bands = bands_of([2412, 2462, 5180, 5240, 5260, 5320, 5745, 5825])
    assert list(dict.fromkeys(bands.values())) == ["2412–2462", "5180–5240", "5260–5320", "5745–5825"]


def test_only_the_limit_rows_used_are_marked():
    text = said(samples.spread(0, frequencies_mhz=(915, 2450)))
    assert "30–300 27.5 0.073 0.2 300–1500 – – f/1500 Used 1500–100,000 – – 1 Used" in text
    assert "Occupational" not in text


def test_unlicensed_radio_in_an_occupational_device_shows_both_tables():
    text = said(samples.spread(0, frequencies_mhz=(2450, 5800), exposure="occupational"))
    assert "1500–100,000 – – 1 Used" in text
    assert "1500–100,000 – – 5 Used" in text


def test_only_what_applies_is_printed():
    text = said(simple(rules=["fcc-pre-2021"]))
    absent = ("Simultaneous", "Directional gain", "Exemptions", "Assessments", "Open findings", "tune-up", "Radiated")
    assert [words for words in absent if words in text] == []


def test_findings_are_stated_without_their_advice_to_the_engineer():
    device = simple(channels=3)
    device["radios"][0]["modes"][0].update(name="Rev. B", tune_up_dbm=19, duty_cycle=0.5)
    text = said(device)
    assert "Warning WLAN / Rev. B claims a duty cycle of 0.5 with no basis. Warning" in text
    assert "19.00 dBm, and is used instead. The same goes for 2 more channels." in text
    assert "Raise the tune-up" not in text


def test_power_and_gain_show_how_they_arise():
    text = said(samples.gateway(), every_row=True)
    assert "CDD 2412 17.90 17.20 20.57 – 20.00 + 1.50 21.50 141.3" in text
    assert "Correlated: G = 10·log((10^(6.00/20) + 10^(1.00/20))² / 2) = 6.87 dBi" in text
    # (√(100 × 3.981) + √(25.12 × 1.259))² is above 125.1 mW × 4.859.
    assert "Beamforming 5180 607.9 654.1 – Chain by chain" in text
    assert "GPRS 0.25 Two slots in eight" in text


def test_portable_device_shows_its_exemption_and_assessment_and_no_density():
    text = said(samples.watch())
    assert "LE 1M 2480 1.585 0.4315 SAR-based max(P, ERP) 1.585 ≤ 2.717 mW 0.5833 Yes" in text
    assert "SAR report 26-114 SAR over 10 g 0.62 4 W/kg" in text
    assert "0.5833 + 0.1550 = 0.7383 ≤ 1" in text
    assert "at least 0.5 cm from a limb" in text
    assert "mW/cm²" not in text


def test_manual_states_the_gain_with_the_distance_that_it_holds_at():
    # 4π × 50² cm² × 1 mW/cm² over 100 mW is 24.97 dBi.
    text = said(simple(distance_cm=50))
    assert "with at least 50 cm between its antennas and any person" in text
    assert "must not exceed 24.97 dBi for WLAN at 2412 MHz" in text
    assert "would allow a separation of 20 cm" in text


@pytest.mark.parametrize(("format", "limit"), [("pdf", "formats.MAX_PRINTED_LINES"), ("xlsx", "excel.MAX_ROWS")])
def test_exhibit_past_its_size_limit_is_refused_with_advice(format, limit, monkeypatch):
    monkeypatch.setattr(f"compliance.exhibits.{limit}", 60)
    with pytest.raises(TooLargeError, match="fewer rule sets"):
        exhibit(samples.large(50), format, every_row=True)


def test_conclusion_names_the_exemption_the_assessment_and_the_sum_that_it_rests_on():
    text = said(samples.watch())
    grounds = (
        "Bluetooth is exempt under 47 CFR 1.1307(b)(3)(i)(B). WLAN is within the limit of the assessment “SAR report "
        "26-114”. Simultaneous transmission (“Both”) is exempt under 47 CFR 1.1307(b)(3)(ii) by the sum of the "
        "fractions."
    )
    assert text.count(grounds) == text.count("Result: Pass, partly by exemption") == 2
    assert "the device is exempt" not in text


def test_radio_that_passes_by_calculation_is_not_said_to_be_exempt_with_its_neighbour():
    text = said(samples.reader())
    assert "NFC is exempt under 47 CFR 1.1307(b)(3)(i)(A). WLAN is within the limits by calculated power" in text
    assert "the device is exempt" not in text


def test_device_that_is_wholly_exempt_says_so():
    text = said(simple(1, category="portable", distance_cm=0.5))
    assert "Result: Exempt At 0.5 cm the device is exempt from further RF exposure evaluation under 47 CFR" in text


def test_radiated_readings_allow_no_other_antenna():
    device = simple()
    channels_of(device)[0]["measurements"] = [{"eirp_dbm": 23}]
    text = said(device)
    assert "Use only the antennas that it was evaluated with." in text
    assert not [words for words in ("must not exceed", "gain allowed", "Allowed gain") if words in text]


def test_terms_of_a_sum_just_over_the_limit_add_up_to_it():
    # 4π × 20² cm² × 0.50004 mW/cm² is 34.00275 dBm.
    device = samples.spread(34.00275 - 2.5, frequencies_mhz=(2450, 5800))
    assert "0.50004 + 0.50004 = 1.0001 > 1" in said(device)


def test_manual_binds_only_the_radiated_radio_to_its_antennas():
    text = said(samples.gateway())
    assert "7.00 dBi for Cellular at 1880 MHz. For Sub-GHz at 915 MHz, use only the antennas that it was" in text


def test_first_page_does_not_give_part_of_the_data_as_the_highest_ratio():
    assert "20 0.03969 so far Incomplete" in said(samples.incomplete())
