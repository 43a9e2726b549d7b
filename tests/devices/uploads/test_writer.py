import json
from pathlib import Path

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from calculations.evaluations import current_evaluation
from devices.documents.parsing import parse_document
from devices.models import Change, Measurement
from devices.services import edit_device
from devices.uploads import services
from tests.support.documents import AUTHOR, channels_of, everything, first_reading, reference, simple, store, stored
from tests.support.uploads import many_readings, one_reading, receive, table


def counts(upload):
    return {name: count for name, count in upload.outcome["changes"].items() if count}


def test_a_labs_own_table_gives_the_reference_figures(lab):
    document = reference("tune-up-mimo")
    for radio in document["radios"]:
        for mode in radio["modes"]:
            mode["channels"] = []
    device = store(lab, document)
    upload = receive(device, (Path(__file__).parents[2] / "data" / "lab-table.tsv").read_bytes())
    assert upload.status == "stored", upload.outcome
    [result] = current_evaluation(device)["results"]
    ours = {(row["mode"], row["frequency_mhz"]): row["power_density_mw_cm2"] for row in result["rows"]}
    filed = reference("tune-up-mimo.expected")["rows"]
    assert ours == pytest.approx({(row["mode"], row["frequency_mhz"]): row["exact_mw_cm2"] for row in filed}, rel=1e-6)


def test_the_same_file_twice_makes_one_revision(lab):
    device = store(lab)
    content = table("802.11g,2437,0,15,17±1", header="mode,frequency_mhz,chain,power_dbm,tune-up")
    first, second = receive(device, content), receive(device, content)
    assert (first.revision, second.revision, stored(device)["revision"]) == (2, 2, 2)
    assert counts(first) == {"added": 1, "modes_added": 1, "channels_added": 1}
    assert counts(second) == {"unchanged": 1}
    assert Measurement.objects.get(power_dbm=15).upload_id == first.pk
    [channel] = stored(device)["radios"][0]["modes"][1]["channels"]
    assert (channel["tune_up_dbm"], channel["tolerance_db"]) == (17, 1)


def test_a_reading_replaces_only_that_of_its_channel_chain_sample_and_kind(lab):
    device = store(lab)
    was = first_reading(stored(device))["id"]
    receive(device, table("802.11 B,2412,0,21,", "802.11b,2412,0,22,S2", "802.11b,2412,Total,23,"))
    receive(device, table("802.11b,2412,0,24", header="mode,frequency_mhz,chain,eirp_dbm"))
    [channel] = channels_of(stored(device))
    shown = [
        (m["chain"], m["sample"], m["power_dbm"], m["eirp_dbm"], m["upload_line"]) for m in channel["measurements"]
    ]
    assert shown == [("0", "", 21, None, 2), ("0", "S2", 22, None, 3), (None, "", 23, None, 4), ("0", "", None, 24, 2)]
    assert channel["measurements"][0]["id"] == was


def test_a_radiated_reading_replaces_that_of_its_own_antenna_set(lab):
    device = store(lab, everything())
    header = "radio,mode,frequency_mhz,antenna_set,chain,eirp_dbm"
    upload = receive(
        device, table("WLAN,802.11n,5825,Outside,Total,8", "WLAN,802.11n,5825,Inside,Total,7", header=header)
    )
    assert counts(upload) == {"added": 1, "replaced": 1, "lowered": 1}
    eirps = [(m["antenna_set"], m["eirp_dbm"]) for m in channels_of(stored(device))[0]["measurements"] if m["eirp_dbm"]]
    assert eirps == [("Outside", 8), ("Inside", 7)]
    parse_document(stored(device))


def test_a_radios_only_antenna_set_is_the_same_named_or_not(lab):
    document = simple()
    channels_of(document)[0]["measurements"] = [{"eirp_dbm": 20, "antenna_set": "Standard"}]
    upload = receive(store(lab, document), table("802.11b,2412,21", header="mode,frequency_mhz,eirp_dbm"))
    assert counts(upload) == {"replaced": 1}


def test_a_field_is_lowered_only_if_it_is_lower_at_one_distance(lab):
    device = store(lab)

    def field(dbuv_m, distance_m):
        reading = {"mode": "802.11b", "frequency_mhz": 2412, "field_dbuv_m": dbuv_m, "field_distance_m": distance_m}
        return counts(receive(device, json.dumps([reading]).encode()))

    assert [field(100, 3), field(95, 10), field(101, 1)] == [
        {"added": 1},
        {"replaced": 1},
        {"replaced": 1, "lowered": 1},
    ]


def test_an_equal_value_from_another_instrument_is_another_measurement(lab):
    device = store(lab)
    assert counts(receive(device, one_reading(20), instrument="Meter 7")) == {"replaced": 1}
    assert counts(receive(device, one_reading(20))) == {"unchanged": 1}
    assert first_reading(stored(device))["instrument"] == "Meter 7"


def test_a_tune_up_is_stored_only_where_it_differs_and_a_lower_one_is_pointed_out(lab):
    document = simple()
    document["radios"][0]["modes"][0] |= {"tune_up_dbm": 21, "tolerance_db": 1}
    device = store(lab, document)
    header = "mode,frequency_mhz,chain,power_dbm,tune-up"
    assert receive(device, table("802.11b,2412,0,20,21±1", header=header)).revision == 1
    upload = receive(device, table("802.11b,2412,0,20,19.5±1", header=header))
    assert upload.outcome["warnings"][0]["message"].endswith("was lowered from 22 to 20.5 dBm.")
    assert [channels_of(stored(device))[0][name] for name in ("tune_up_dbm", "tolerance_db")] == [19.5, None]


def test_history_grows_with_what_the_file_changed(lab):
    device = store(lab)
    receive(device, many_readings(300))
    receive(device, many_readings(300, first=["802.11b,2412,0,19,"]))
    assert Change.objects.filter(revision=3).count() == 1


def test_queries_do_not_grow_with_the_rows(lab):
    def queries(count):
        device = store(lab)
        with CaptureQueriesContext(connection) as made:
            receive(device, many_readings(count))
            receive(device, many_readings(2 * count, power_dbm=9))
        return len(made)

    assert queries(100) == queries(1000)


@pytest.mark.parametrize(("chain", "status"), [("0", "stored"), ("A", "rejected")])
def test_a_file_is_held_against_the_device_as_it_is_when_stored(lab, monkeypatch, chain, status):
    document = simple()
    document["radios"][0]["modes"][0]["channels"] = []
    device, read_upload = store(lab, document), services.read_upload

    def edit(data):
        data["radios"][0] |= {"chains": [chain], "modes": [{"name": "802.11B", "duty_cycle": 0.5}]}

    def overtaken(*arguments):
        monkeypatch.undo()
        edit_device(device, edit, AUTHOR)
        return read_upload(*arguments)

    monkeypatch.setattr(services, "read_upload", overtaken)
    assert receive(device, one_reading(12)).status == status
    assert [mode.name for mode in parse_document(stored(device)).radios[0].modes] == ["802.11B"]


def test_another_spelling_of_a_mode_keeps_its_tune_up_and_a_device_may_hold_both(lab):
    document = simple()
    modes = document["radios"][0]["modes"]
    modes.append({"name": "802.11n HT20", "tune_up_dbm": 25})
    assert counts(receive(store(lab, document), table("802.11n(HT20),2437,0,15"))) == {"added": 1, "channels_added": 1}
    modes.append({"name": "802.11n(HT20)"})
    device = store(lab, document | {"fcc_id": None})
    receive(device, table("802.11n(HT20),2412,0,15", "802.11n HT20,2462,0,16"))
    assert [mode["channels"][0]["frequency_mhz"] for mode in stored(device)["radios"][0]["modes"][1:]] == [2462, 2412]
