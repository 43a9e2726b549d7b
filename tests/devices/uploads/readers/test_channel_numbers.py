"""Channel numbers and step names. The frequencies are the low, middle and high channels that test reports print."""

import pytest

from devices.uploads.channel_numbers import channel_mhz, scheme_of
from devices.uploads.step_names import read_step


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["GSM850"], {128: 824.2, 190: 836.6, 251: 848.8}),
        (["GPRS 2 Tx slots", "PCS1900"], {512: 1850.2, 661: 1880, 810: 1909.8}),
        (["DCS 1800"], {512: 1710.2, 885: 1784.8}),
        (["E-GSM 900"], {975: 880.2, 124: 914.8}),
        (["WCDMA Band IV", "RMC 12.2k"], {1312: 1712.4, 1513: 1752.6, 1537: 1712.4}),
        (["V", "HSDPA"], {4132: 826.4, 4233: 846.6, 4357: 826.4}),
        (["W-CDMA"], {9262: 1852.4, 9538: 1907.6}),
        (["Band 4", "QPSK", "LTE"], {20050: 1720, 20175: 1732.5, 2175: 1732.5}),
        (["LTE_B13"], {23230: 782, 5230: 782}),
        (["LTE"], {132322: 1745, 133297: 680.5, 40620: 2593, 55990: 3625, 23095: 707.5}),
        (["n78"], {633334: 3500.01}),
        (["5G NR n71"], {136100: 680.5, 126900: 680.5}),
        (["NR n260"], {2254165: 38499.96}),
        (["GFSK"], {0: 2402, 39: 2441, 78: 2480}),
        (["GFSK"], {0: 2402, 19: 2440, 39: 2480}),
        (["GFSK", "BLE"], {39: 2480}),
        (["π/4-DQPSK", "Bluetooth"], {39: 2441}),
        (["O-QPSK"], {11: 2405, 26: 2480}),
    ],
)
def test_a_channel_number_gives_its_transmit_frequency(texts, expected):
    assert {number: channel_mhz(number, scheme_of(*texts), expected) for number in expected} == expected


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *[("GSM", 661), ("GSM850", 661), ("LTE Band 4", 18900), ("LTE Band 4", 20400), ("LTE", 2175), ("NR", 392000)],
        *[("n41", 633334), ("CDMA BC0", 384), ("GSM/LTE", 190), ("GFSK", 39), ("BLE", 37), ("BLE", 78), ("Zigbee", 1)],
    ],
)
def test_a_channel_number_without_exactly_one_meaning_is_refused(text, number):
    with pytest.raises(ValueError, match="frequency in MHz"):
        channel_mhz(number, scheme_of(text))


@pytest.mark.parametrize("texts", [["802.11n HT20", "WLAN + BT"], ["OFDM", "WLAN"], ["Band edge"], ["n20", "WLAN"]])
def test_wifi_has_no_other_numbering(texts):
    assert scheme_of(*texts) is None


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("TX power 2437 MHz Ant1", (2437, None, "Ant1", "", "TX power")),
        ("tx_power_11n_HT20_5180_chain0", (5180, None, "chain0", "802.11n HT20", "tx power")),
        ("5 GHz Pout 802.11ac 80MHz 5.21GHz Aux", (5210, None, "Aux", "802.11ac 80MHz", "Pout")),
        ("tx_2_4ghz_power_step_1001", (None, None, "", "", "tx power")),
        ("TX 5 GHz power 5180", (5180, None, "", "", "TX power")),
        ("EVM le_1m CH19", (None, 19, "", "LE 1M", "EVM")),
        ("Power GSM1900 BW 200 kHz", (None, None, "", "", "Power")),
    ],
)
def test_a_steps_name_is_split_into_its_conditions(name, expected):
    assert read_step(name, ["LE 1M", "802.11n"], ["Main", "Aux"]) == expected


def test_a_step_with_two_frequencies_is_refused():
    with pytest.raises(ValueError, match="more than one frequency"):
        read_step("Power 2412 MHz to 2462 MHz")
