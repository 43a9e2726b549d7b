import dataclasses
import html
import re
from pathlib import Path

import pytest

from compliance.admin.editor.fields import FIELDS
from devices.drafts.presets import PRESETS
from devices.drafts.rows import KINDS, LISTS
from devices.models import Device, Lab, Revision
from devices.services import set_archived
from tests.compliance.admin.editor.editing import Editing
from tests.support.documents import AUTHOR, channels_of, everything, first_reading, only_as_given, simple, store, stored
from tests.support.people import join
from tests.support.signed_in import device_url
from tests.support.uploads import many_readings, one_reading, receive

READING = "Chain 0 (dBm): 802.11b, 2412 MHz"
LAB_TABLE = (Path(__file__).parents[3] / "data" / "lab-table.tsv").read_text()


@pytest.fixture
def engineer(signed_in):
    return signed_in("engineer")


def test_every_field_of_the_document_has_a_cell():
    elsewhere = {"id", "revision", "archived", "lab", "upload", "upload_line", "upload_sheet"}
    for kind, about in KINDS.items():
        names = {each.name for each in dataclasses.fields(about.type)} - elsewhere - {*LISTS[kind]}
        assert names - FIELDS[kind].keys() == ({"antennas"} if kind == "antenna_sets" else set())


def test_a_device_with_every_field_is_entered_in_one_flow_and_is_one_revision(engineer):
    wanted = everything() | {"rules": ["fcc-2021", "ised-rss102-6"]}
    wlan = wanted["radios"][0]
    mode, assessment = wlan["modes"][0], wlan["assessments"][0]
    mode["duty_basis"] = "TDMA"

    def texts(part, **more):
        return {
            name: "" if value is None else str(value) for name, value in part.items() if type(value) is not list
        } | more

    page = Editing(engineer).type(texts(wanted, rules=wanted["rules"]))
    page.add("antennas", *map(texts, wanted["antennas"]))
    page.add("gains", *(texts(gain, parent=each["name"]) for each in wanted["antennas"] for gain in each["gains"]))
    page.press("Check", **{"radio.0.preset": "other", "radio.0.name": "WLAN", "radio.0.chains": "A, B"})
    page.type({"technology": "Wi-Fi", "module_fcc_id": "bcga2133", "licensed": "yes"})
    sets = [texts(s, **{f"antennas:{n}": a for n, a in enumerate(s["antennas"])}) for s in wlan["antenna_sets"]]
    page.add("antenna_sets", *sets).add("modes", texts(mode, chains="b, a"), {"name": "802.11a"})
    page.add("channels", texts(mode["channels"][0], parent="802.11n"), texts(mode["channels"][1])).press("Check")
    page.add("assessments", texts(assessment, rules=["fcc-2021"], modes=["802.11n"]))
    page.press("Every reading of 802.11n, 5825").add("measurements", *map(texts, mode["channels"][0]["measurements"]))
    page.press("Device and").press("Check", **{"radio.0.preset": "other", "radio.0.name": "BLE"})
    page.add("antenna_sets", {"name": "Inside", "antennas:0": "Chip"}).press("Transmitting together")
    page.add("members", {"parent": "Both", "radio": "BLE"}, {"radio": "WLAN", "count": "2", "except_modes": "802.11A"})
    assert not Device.objects.exists()
    assert page.save().status == 302, page.words
    assert only_as_given(stored(Device.objects.get().pk), wanted) == wanted
    assert Revision.objects.values_list("actor", "source", "reason").get() == ("engineer", "admin", "Retested")


@pytest.mark.parametrize("preset", sorted(PRESETS.keys() - {"other"}))
def test_a_preset_with_a_gain_and_tune_ups_is_enough_for_a_verdict(engineer, preset):
    page = Editing(engineer).type({"name": "Tag", "category": "mobile", "preset": preset, "gain_dbi": "2"})
    page.press("Add it")
    page.typed = {each["name"]: "10±1" for each in page.cells("tune_up_dbm") if re.match(r"modes\.-", each["name"])}
    # 13 dBm EIRP at 20 cm.
    assert "0.003969 mW/cm²" in engineer.get(page.save().response.url).text


def test_visiting_every_view_and_saving_changes_nothing(engineer, lab):
    device_id = store(lab, everything())
    page = Editing(engineer, device_id)
    for button in ("WLAN", "Conducted, S1", "EIRP", "Field", "Every reading", "BLE", "Transmitting", "Device and"):
        assert "No changes" in page.press(button).words, button
    assert (page.save().status, Revision.objects.count()) == (302, 1)


def test_a_grid_save_leaves_other_samples_and_radiated_readings_alone(engineer, lab):
    device_id = store(lab, everything())
    expected = stored(device_id)
    page = Editing(engineer, device_id).press("WLAN").type({"Chain B (dBm): 802.11n, 5825 MHz": "100 mW"})
    page.press("EIRP").type({"Total (dBm): 802.11n, 5825 MHz": ""}).save()
    readings = channels_of(expected)[0]["measurements"]
    readings[0]["power_dbm"] = 20
    del readings[2]
    assert stored(device_id) == expected | {"revision": 2}


def test_ten_thousand_readings_are_edited_across_pages_and_samples_as_one_revision(engineer, lab):
    device_id = store(lab)
    receive(device_id, many_readings(10_000))
    page = Editing(engineer, device_id, "radios[0].modes[0].channels[0].measurements[0]")
    page.type({READING: "21"}).press("Next").press("Conducted, S3")
    page.type({"Chain 0 (dBm): 802.11b, 2512 MHz": "11"}).save()
    newest = Revision.objects.latest("number")
    assert (newest.number, newest.tally) == (3, {"measurement": [0, 2, 0]})


@pytest.mark.parametrize(
    ("text", "message"),
    [("2O.5", "is not a number"), ("500", "Must be at most 100"), ("nan", "is not a number"), ("3 dBi", "not a power")],
)
def test_a_bad_cell_keeps_its_text_and_the_other_cells_keep_theirs(engineer, lab, text, message):
    device_id = store(lab)
    page = Editing(engineer, device_id).press("WLAN").type({READING: text, "duty_cycle": "50%"}).save()
    assert (page.status, page.focused, page.cell(READING)["value"]) == (400, READING, text)
    assert message in page.words
    assert page.press("Device and").cell(READING)["aria-invalid"]
    page.type({READING: "20,5"}).save()
    saved = stored(device_id)
    assert (first_reading(saved)["power_dbm"], saved["radios"][0]["modes"][0]["duty_cycle"]) == (20.5, 0.5)


def test_a_fault_on_another_view_is_opened_at_its_cell(engineer, lab):
    page = Editing(engineer, store(lab)).type({"distance_cm": "5"}).press("WLAN").save()
    assert (page.status, page.focused, page.cell("distance_cm")["value"]) == (400, "distance_cm", "5")
    assert "declare it portable" in page.words


def test_a_portable_device_is_not_given_a_distance(engineer):
    page = Editing(engineer).type({"name": "Watch", "category": "portable"}).save()
    assert (page.status, page.focused) == (400, "distance_cm")


def test_a_change_needs_a_reason(engineer, lab):
    page = Editing(engineer, store(lab)).type({"model": "M2"}).save(reason=" ")
    assert (page.status, page.focused, Revision.objects.count()) == (400, "Reason", 1)


def test_renames_carry_their_references(engineer, lab):
    device_id = store(lab, everything())
    page = Editing(engineer, device_id).type({"Name: Patch": "Panel"}).press("WLAN")
    page.type({"name": "Wi-Fi", "chains": "1, 2", "Name: 802.11a": "OFDM", "Name: Outside": "Roof"})
    assert page.type({"Chain A (dBm): 802.11n, 5180.125 MHz": "7"}).save().status == 302
    saved = stored(device_id)
    assert saved["radios"][0]["antenna_sets"][0]["antennas"] == ["Panel", "Chip"]
    assert [(m["chain"], m["antenna_set"]) for c in channels_of(saved) for m in c["measurements"]] == [
        *(("2", None), ("1", None), (None, "Roof"), (None, "Inside"), ("1", None))
    ]
    assert only_as_given(saved["simultaneous"][0]["members"][1], member := {"radio": "Wi-Fi"}) == member
    assert saved["simultaneous"][0]["members"][1]["except_modes"] == ["OFDM"]


def test_an_antenna_in_use_is_not_removed(engineer, lab):
    assert "still needed by WLAN" in Editing(engineer, store(lab)).press("Remove Whip").words


@pytest.mark.parametrize(("answer", "groups"), [("none", []), ("undeclared", None)])
def test_no_groups_is_told_from_undeclared(engineer, lab, answer, groups):
    device_id = store(lab, everything())
    Editing(engineer, device_id).press("Transmitting").type({"together": answer}).save()
    assert stored(device_id)["simultaneous"] == groups


def test_removing_the_last_group_declares_nothing(engineer, lab):
    device_id = store(lab, everything())
    Editing(engineer, device_id).press("Transmitting").press("Remove Both, BLE").press("Remove Both, WLAN").save()
    assert stored(device_id)["simultaneous"] is None


def test_a_date_is_typed_in_the_labs_zone(engineer, lab):
    Lab.objects.update(time_zone="Asia/Tokyo")
    device_id = store(lab)
    Editing(engineer, device_id).press("WLAN").type({"Date: 802.11b, 2412 MHz": "2026-01-19 09:00"}).save()
    assert first_reading(stored(device_id))["measured_at"] == "2026-01-19T00:00:00Z"


def test_an_untouched_reading_still_leads_to_its_file(engineer, lab):
    device_id = store(lab)
    upload = receive(device_id, one_reading(18))
    Editing(engineer, device_id).press("WLAN").type({"Chain 0 (dBm): 802.11b, 2412 MHz": "18.0", "label": "1"}).save()
    assert first_reading(stored(device_id))["upload"] == str(upload.pk)


def test_a_table_that_does_not_fit_is_kept_until_its_chains_are_mapped(engineer):
    page = Editing(engineer).type({"preset": "other", "chains": "0, 1"}).press("Add it").press("Check", table=LAB_TABLE)
    assert page.status == 400
    assert "set chain_map to 1=0,2=1" in page.words
    assert "23.33\t23.38" in page.response.text
    page.press("Read it again", table=LAB_TABLE, chain_map="1=0,2=1")
    assert page.cell("Chain 1 (dBm): 802.11a, 5180 MHz")["value"] == "23.38"


def test_a_pasted_table_goes_to_the_sample_that_is_shown(engineer, lab):
    device_id = store(lab)
    page = Editing(engineer, device_id).press("WLAN").press("Show", sheet_kind="conducted", sheet_sample="SN2")
    page.save(table="Mode\tFrequency (MHz)\tChain 0 (dBm)\n802.11b\t2412\t19")
    readings = channels_of(stored(device_id))[0]["measurements"]
    assert [(each["sample"], each["power_dbm"]) for each in readings] == [("", 20), ("SN2", 19)]


@pytest.mark.parametrize(
    ("path", "cell"),
    [
        ("distance_cm", "distance_cm"),
        ("radios", "preset"),
        ("simultaneous", "together"),
        ("antennas[1].gains", "From (MHz): new row"),
        ("radios[0].licensed", "licensed"),
        ("radios[1].modes", "Name: new row"),
        ("radios[0].antenna_sets[1].antennas[1]", "Antenna on chain B: Inside"),
        ("radios[0].assessments", "reference"),
        ("radios[0].assessments[0].limit", "limit"),
        ("radios[0].modes[1].duty_basis", "Basis for the duty cycle: 802.11a"),
        ("radios[0].modes[0].channels[1].tune_up_dbm", "Tune-up (dBm): 802.11n, 5180.125 MHz"),
        ("radios[0].modes[0].channels[1].measurements", "Chain A (dBm): 802.11n, 5180.125 MHz"),
        ("radios[0].modes[0].channels[0].measurements[3]", "Total (dBµV/m): 802.11n, 5825 MHz"),
        ("radios[0].modes[0].channels[0].measurements[2].antenna_set", "Antenna set: total"),
        ("simultaneous[0].members[1].except_modes", "Except in these modes: Both, WLAN"),
        ("radios[7].nonsense", "preset"),
    ],
)
def test_a_path_leads_to_its_cell(engineer, lab, path, cell):
    assert Editing(engineer, store(lab, everything()), path).focused == cell


def test_a_finding_links_to_the_field_that_cures_it(engineer, lab):
    data = simple()
    channels_of(data)[0]["tune_up_dbm"] = 15
    [link] = re.findall(r'href="([^"]+)"\s*>Go to the field', engineer.get(device_url(store(lab, data))).text)
    assert re.search(
        r'aria-label="Tune-up \(dBm\): 802.11b, 2412 MHz"\s+autofocus', engineer.get(html.unescape(link)).text
    )


def test_an_archived_device_is_not_edited(engineer, lab):
    set_archived(device_id := store(lab), True, AUTHOR)
    assert Editing(engineer, device_id).status == 409


def test_someone_in_two_labs_chooses_one(signed_in, other_lab):
    join(other_lab, "engineer")
    Editing(signed_in("engineer")).type({"name": "Tag", "category": "fixed"}).save(lab="Other lab")
    assert Device.objects.get().lab == other_lab


@pytest.mark.parametrize("fields", [{"draft": "x"}, {"cells": "[1]"}, {"cells": '{"a": [1]}'}])
def test_a_damaged_form_is_refused(engineer, fields):
    assert Editing(engineer).save(**fields).status == 400


def test_a_blank_beside_a_tune_up_with_its_tolerance_takes_nothing_away(engineer, lab):
    device_id = store(lab, everything())
    cells = {"Tune-up (dBm): 802.11n, 5825 MHz": "10±2", "Tolerance (dB): 802.11n, 5825 MHz": ""}
    Editing(engineer, device_id).press("WLAN").type(cells).save()
    assert only_as_given(channels_of(stored(device_id))[0], given := {"tune_up_dbm": 10, "tolerance_db": 2}) == given


def test_readings_entered_with_no_sample_can_be_given_one(engineer, lab):
    device_id = store(lab)
    Editing(engineer, device_id).press("WLAN").press("Show", sheet_kind="conducted", sheet_sample="SN2").press(
        "Give the 1"
    ).save()
    assert first_reading(stored(device_id))["sample"] == "SN2"


def test_a_field_strength_asks_for_its_distance_at_the_cell(engineer, lab):
    device_id = store(lab)
    page = Editing(engineer, device_id).press("WLAN").press("Show", sheet_kind="field")
    assert page.type({"Total (dBµV/m): 802.11b, 2412 MHz": "99"}).save().focused == "Distance (m): 802.11b, 2412 MHz"
    page.type({"field_distance_m": "3 m"}).save()
    conducted, field = channels_of(stored(device_id))[0]["measurements"]
    assert (conducted["power_dbm"], field["field_dbuv_m"], field["field_distance_m"]) == (20, 99, 3)


def test_a_new_chain_asks_for_its_antenna(engineer, lab):
    device_id = store(lab)
    page = Editing(engineer, device_id).press("WLAN").type({"chains": "0, 1"}).save()
    assert page.focused == "Antenna on chain 1: Standard"
    page.type({page.focused: "Whip"}).save()
    assert stored(device_id)["radios"][0]["antenna_sets"][0]["antennas"] == ["Whip", "Whip"]


def test_no_verdict_is_shown_while_a_cell_is_unread(engineer, lab):
    page = Editing(engineer, store(lab)).press("WLAN")
    assert "Pass 0.03969" in page.words
    assert "0.03969" not in page.type({READING: "4O"}).press("Check").words


def test_a_taken_fcc_id_is_refused_at_its_field(engineer, lab):
    store(lab, simple(fcc_id="9DEMO-A"))
    page = Editing(engineer).type({"name": "Tag", "category": "fixed", "fcc_id": "9demo-a"}).save()
    assert (page.status, page.focused, page.cell("name")["value"]) == (409, "fcc_id", "Tag")


@pytest.mark.parametrize("text", ["", "-", "0", "1e999", '\x00"<b>', "9" * 400, "1,000", "±"])
def test_no_text_in_any_cell_breaks_the_page(engineer, lab, text):
    device_id = store(lab, everything())
    for path in ("name", "radios[0]", "simultaneous", "radios[0].modes[0].channels[0].measurements[2].antenna_set"):
        page = Editing(engineer, device_id, path)
        page.typed = {each["name"]: text for each in page.page.controls if each["name"].count(".") == 2}
        assert page.save(reason="").status == 400, path


@pytest.mark.parametrize(("column", "text"), [("Frequency (MHz)", "5200"), ("Mode", "802.11a")])
def test_the_grid_does_not_move_or_remove_readings_that_it_does_not_show(engineer, lab, column, text):
    device_id, cell = store(lab, everything()), f"{column}: 802.11n, 5825 MHz"
    page = Editing(engineer, device_id).press("WLAN")
    assert "Remove 802.11n, 5825" not in page.response.text
    assert "would move 3 readings" in page.type({cell: text}).save().words
    assert (page.focused, Revision.objects.count()) == (cell, 1)


def test_a_channel_is_moved_or_removed_where_all_its_readings_show(engineer, lab):
    device_id = store(lab, everything())
    page = Editing(engineer, device_id).press("WLAN").press("Every reading of 802.11n, 5825")
    page.type({"parent": "802.11a", "frequency_mhz": "5200"}).save()
    [moved] = stored(device_id)["radios"][0]["modes"][1]["channels"]
    assert (moved["frequency_mhz"], len(moved["measurements"])) == (5200, 4)
    page = Editing(engineer, device_id).press("WLAN").press("Every reading of 802.11a").press("Remove this channel")
    assert "1 channel and 4 readings removed" in page.words


def test_a_radio_added_after_the_groups_were_declared_is_pointed_out(engineer, lab):
    page = Editing(engineer, store(lab, simple(simultaneous=[]))).type({"preset": "lora-us915"}).press("Add it")
    assert "LoRa is new and in no group" in page.words
