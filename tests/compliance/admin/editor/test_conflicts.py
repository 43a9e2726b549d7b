import pytest

from devices.models import Revision
from tests.compliance.admin.editor.editing import Editing
from tests.support.documents import channels_of, everything, first_reading, simple, store, stored

READING = "Chain 0 (dBm): 802.11b, 2412 MHz"


@pytest.fixture
def both(signed_in, lab):
    def opened(data=None, view="WLAN"):
        device_id = store(lab, data or simple(channels=2))
        pages = [Editing(signed_in("engineer", name), device_id).press(view) for name in ("ana", "ben")]
        return device_id, *pages

    return opened


def keep(page, side):
    return {each["name"]: side for each in page.page.controls if each["name"].startswith("keep.")}


def test_changes_that_do_not_clash_are_shown_and_both_kept(both):
    device_id, mine, theirs = both()
    theirs.type({READING: "22"}).save(reason="New cable")
    assert mine.type({"duty_cycle": "0.5"}).save().status == 409
    assert "ben: New cable" in mine.words
    assert "2412 MHz / chain 0: 20 → 22 dBm" in mine.words
    assert (mine.cell(READING)["value"], Revision.objects.count()) == ("22", 2)
    assert mine.save().status == 302
    saved = stored(device_id)
    assert (first_reading(saved)["power_dbm"], saved["radios"][0]["modes"][0]["duty_cycle"]) == (22, 0.5)


@pytest.mark.parametrize(("side", "power_dbm"), [("mine", 21), ("theirs", 22)])
def test_two_values_for_one_cell_wait_for_a_choice(both, side, power_dbm):
    device_id, mine, theirs = both()
    theirs.type({READING: "22"}).save()
    mine.type({READING: "21", "technology": "Wi-Fi"}).save()
    assert "Mine: 21 dBm Theirs: 22 dBm" in mine.words
    assert mine.save().status == 409
    mine.save(**keep(mine, side))
    saved = stored(device_id)
    assert (first_reading(saved)["power_dbm"], saved["radios"][0]["technology"]) == (power_dbm, "Wi-Fi")


def test_a_choice_does_not_hold_against_a_yet_newer_value(both):
    device_id, mine, theirs = both()
    theirs.type({READING: "22"}).save()
    mine.type({READING: "21"}).save()
    Editing(theirs.client, device_id).press("WLAN").type({READING: "30"}).save()
    assert "Theirs: 30 dBm" in mine.save(**keep(mine, "mine")).words


@pytest.mark.parametrize("remover", ["mine", "theirs"])
@pytest.mark.parametrize("side", ["mine", "theirs"])
def test_removing_what_the_other_changed_is_a_choice(both, remover, side):
    device_id, mine, theirs = both()
    removing, changing = (mine, theirs) if remover == "mine" else (theirs, mine)
    removing.press("Remove 802.11b, 2412 MHz")
    changing.type({READING: "25"})
    theirs.save()
    assert "remove it" in mine.save().words
    mine.save(**keep(mine, side))
    powers = [channel["measurements"][0]["power_dbm"] for channel in channels_of(stored(device_id))]
    assert sorted(powers) == ([20] if side == remover else [20, 25])


def test_a_channel_that_both_added_is_one_channel(both):
    device_id, mine, theirs = both()
    theirs.add("channels", {"frequency_mhz": "2462", "label": "High"}).save()
    mine.add("channels", {"frequency_mhz": "2.462 GHz", "chain:0": "19"}).save().save()
    [added] = channels_of(stored(device_id))[2:]
    assert (added["label"], added["measurements"][0]["power_dbm"]) == ("High", 19)


def test_a_new_reading_follows_the_others_relabelled_chain(both):
    device_id, mine, theirs = both()
    theirs.type({"chains": "Main"}).save()
    assert mine.add("channels", {"frequency_mhz": "2462", "chain:0": "19"}).save().save().status == 302
    assert {channel["measurements"][0]["chain"] for channel in channels_of(stored(device_id))} == {"Main"}


def test_declaring_no_groups_does_not_silently_drop_the_others_new_one(both):
    device_id, mine, theirs = both(everything(), "Transmitting")
    theirs.add("members", {"parent": "Twice", "radio": "BLE", "count": "2"}).save()
    assert "Mine: No radios transmit together" in mine.type({"together": "none"}).save().words
    mine.save(**keep(mine, "theirs"))
    assert "Twice" in [group["name"] for group in stored(device_id)["simultaneous"]]
