"""Matching a file's modes with the device's, and finding the radio from the mode."""

import pytest

from tests.devices.uploads.readers.support import device, found, radio, read, refusal


def table(*modes):
    return "mode\tfrequency_mhz\tchain\tpower_dbm\n" + "".join(f"{mode}\t2437\t0\t18\n" for mode in modes)


def with_modes(*names, **fields):
    return radio(modes=[{"name": name} for name in names], **fields)


@pytest.mark.parametrize("spelling", ["802.11n(HT20)", "802.11n-HT20", "802.11N_HT20", "802.11n（HT20）", "11n, HT-20"])
def test_a_mode_is_matched_whatever_stands_between_its_words(spelling):
    assert found(table(spelling), device(with_modes("802.11n HT20")))[0][0] == "802.11n HT20"
    assert len(found(table("802.11n HT20", spelling))) == 1


@pytest.mark.parametrize(
    "names",
    [
        ("HT40-", "HT40+", "HT40"),
        ("LTE 1.4M", "LTE 14M", "LTE 1,4M"),
        ("Band 2(5M)", "Band 25M"),
        ("RB 1-12", "RB 11-2"),
        ("Level -3", "Level 3"),
        ("802.11a", "802.11ac", "802.11a/c"),
    ],
)
def test_names_that_differ_stay_apart(names):
    assert [mode for mode, *_ in found(table(*names))] == list(names)


def test_a_device_with_both_spellings_takes_either_and_asks_about_a_third():
    both = "802.11n(HT20)", "802.11n HT20"
    assert tuple(mode for mode, *_ in found(table(*both), device(with_modes(*both)))) == both
    assert "Spell it as one of them" in refusal(table("802.11n-HT20"), device(with_modes(*both)))


def test_a_mode_that_only_one_radio_has_needs_no_choice_of_radio():
    two = device(with_modes("802.11b", "Test"), with_modes("LE 1M", "Test", name="BT"))
    assert [each.radio for each in read(table("802.11b", "LE(1M)"), two).readings] == ["WLAN", "BT"]
    assert read("frequency_mhz,power_dbm\n2440,4\n", two, mode="LE 1M").readings[0].radio == "BT"
    assert read(table("LE 1M"), two, radio="WLAN").readings[0].radio == "WLAN"
    wide = device(with_modes("802.11n HT40"), with_modes("LE 1M", name="BT"))
    assert read("Mode,BW,Freq,Power\n802.11n,40,2437,18\n", wide).readings[0].radio == "WLAN"
    for mode in ("Test", "New"):
        assert "radio option" in refusal(table(mode), two)
