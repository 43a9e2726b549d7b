import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from devices.models import Device, Measurement
from devices.services import edit_device
from tests.support.documents import AUTHOR, channels_of, everything, first_reading, simple, store, stored


def url(device_id, route):
    return f"/api/v1/devices/{device_id}/{route}"


def edit(device_id, change):
    return edit_device(device_id, change, AUTHOR)


def newest_lines(api, device_id):
    return [change["text"] for change in api.get(url(device_id, "history/")).json()["results"][0]["changes"]]


def test_history_lists_who_changed_what_and_why_newest_first(api, lab):
    device_id = store(lab, simple(22.1))
    data = stored(device_id)
    first_reading(data)["power_dbm"] = 40
    api.put(url(device_id, "?reason=Retest"), data, format="json", HTTP_IF_MATCH='"1"')

    second, first = api.get(url(device_id, "history/")).json()["results"]

    assert [second[key] for key in ("revision", "actor", "source", "reason")] == [2, "engineer", "api", "Retest"]
    assert (first["verdict"], second["verdict"], len(second["hash"])) == ("pass", "fail", 64)
    [change] = second["changes"]
    assert (change["path"], change["old"], change["new"]) == ("WLAN / 802.11b / 2412 MHz / chain 0", 22.1, 40)
    assert change["text"] == "WLAN / 802.11b / 2412 MHz / chain 0: 22.1 → 40 dBm"
    assert second["summary"] == "1 reading changed"


def test_every_kind_of_part_is_named_as_an_engineer_would(api, lab):
    lines = newest_lines(api, store(lab, everything()))

    assert {
        "antenna Chip: added",
        "antenna Patch / 2400 to 2500 MHz: added (-2 dBi)",
        "WLAN / antenna set Outside / chain B: added (Chip)",
        "WLAN / 802.11n / 5825 MHz: added (label High, tune-up 9 dBm, tolerance 0.5 dB)",
        "WLAN / 802.11n / 5825 MHz / total, EIRP, antenna set Outside: added (9.5 dBm)",
        "WLAN / 802.11n / 5825 MHz / chain B, sample S2: added (0.30000000000000004 dBm, instrument Meter 7)",
        "simultaneous group Both / WLAN: added (count 2, except modes 802.11a)",
    } <= set(lines)


@pytest.mark.parametrize(
    ("change", "lines"),
    [
        (lambda d: d.update(distance_cm=1, fcc_id=None), ["FCC ID: 2AFEJ-HWT19A → none", "distance: 0.5 → 1 cm"]),
        (lambda d: d["radios"][0]["modes"][1].update(chains=["A"]), ["WLAN / 802.11a / chains: all → A"]),
        (lambda d: d["radios"][0]["modes"][0].update(tune_up_dbm=None), ["WLAN / 802.11n / tune-up: 8 dBm → none"]),
        (
            lambda d: d["radios"][1]["antenna_sets"][0].update(antennas=["Patch"]),
            ["BLE / antenna set Inside / chain 0: Chip → Patch"],
        ),
        (lambda d: channels_of(d).pop(), ["WLAN / 802.11n / 5180.125 MHz: removed"]),
        (lambda d: d["antennas"].reverse(), ["antenna Chip: moved in its list"]),
    ],
)
def test_an_edit_reads_as_one_line_a_field(api, lab, change, lines):
    device_id = store(lab, everything())
    edit(device_id, change)
    assert newest_lines(api, device_id) == lines


def test_a_revision_keeps_the_names_that_its_parts_had_then(api, lab):
    device_id = store(lab)
    edit(device_id, lambda data: first_reading(data).update(power_dbm=21))
    edit(device_id, lambda data: data["radios"][0].update(name="Wi-Fi"))
    Device.objects.filter(pk=device_id).delete()

    deleted, renamed, edited, _ = api.get(url(device_id, "history/")).json()["results"]

    assert edited["changes"][0]["path"] == "WLAN / 802.11b / 2412 MHz / chain 0"
    assert renamed["changes"][0]["text"] == "Wi-Fi / name: WLAN → Wi-Fi"
    assert deleted["changes"][-1]["text"] == "Wi-Fi / 802.11b / 2412 MHz / chain 0: removed (21 dBm)"


def test_a_large_revision_is_summarised_and_its_changes_paged(api, lab):
    device_id = store(lab, simple(channels=120))

    [entry] = api.get(url(device_id, "history/")).json()["results"]
    paths, following = [], entry["changes_url"] + "?page_size=70"
    while following:
        page = api.get(following).json()
        paths += [change["path"] for change in page["results"]]
        following = page["next"]

    assert entry["summary"].endswith("1 mode, 120 channels and 120 readings added")
    assert (entry["truncated"], len(entry["changes"]), entry["change_count"]) == (True, 50, 247)
    assert len(set(paths)) == len(paths) == 247


def test_a_page_of_history_takes_the_same_queries_however_long(api, lab):
    device_id = store(lab)
    counts = []
    for _ in range(2):
        for _ in range(5):
            Measurement.objects.update(power_dbm=Measurement.objects.get().power_dbm + 1)
        api.get(url(device_id, "history/"))
        with CaptureQueriesContext(connection) as queries:
            api.get(url(device_id, "history/"))
        counts.append(len(queries))
    assert counts[0] == counts[1] <= 10


def test_diff_shows_the_net_change_and_what_it_did_to_the_verdict(api, lab):
    device_id = store(lab)
    edit(device_id, lambda data: first_reading(data).update(power_dbm=30) or data.update(model="X"))
    edit(device_id, lambda data: first_reading(data).update(power_dbm=40) or data.update(model=""))

    diff = api.get(url(device_id, "diff/?from=1&to=3")).json()

    assert [change["text"] for change in diff["changes"]] == ["WLAN / 802.11b / 2412 MHz / chain 0: 20 → 40 dBm"]
    assert diff["old"] == {"verdict": "pass", "ratio": pytest.approx(0.039694, rel=1e-4), "partly_exempt": False}
    assert diff["new"] == {"verdict": "fail", "ratio": pytest.approx(3.9694, rel=1e-4), "partly_exempt": False}
    assert diff["results"][-1]["text"] == (
        "FCC, 2021 rules / WLAN / 802.11b / 2412 MHz: pass (ratio 0.03969) → fail (ratio 3.969)"
    )
    backwards = api.get(url(device_id, "diff/?from=3&to=1")).json()
    assert (backwards["changes"][0]["new"], backwards["new"]["verdict"]) == (20, "pass")


def test_a_band_is_compared_with_itself_when_its_worst_frequency_moves(api, lab):
    def gains(low_dbi, high_dbi):
        def change(data):
            data["radios"][0]["modes"][0]["channels"][0]["to_mhz"] = 2462
            data["antennas"][0]["gains"] = [
                {"from_mhz": 2400, "to_mhz": 2440, "gain_dbi": low_dbi},
                {"from_mhz": 2440, "to_mhz": 2500, "gain_dbi": high_dbi},
            ]

        return change

    device_id = store(lab)
    edit(device_id, gains(3, 0))
    edit(device_id, gains(0, 13))
    results = api.get(url(device_id, "diff/")).json()["results"]
    assert [each["text"] for each in results if each["level"] == "row"] == [
        "FCC, 2021 rules / WLAN / 802.11b / 2412–2462 MHz: pass (ratio 0.03969) → pass (ratio 0.3969)"
    ]


def test_a_rename_changes_no_result(api, lab):
    device_id = store(lab)
    edit(device_id, lambda data: data["radios"][0].update(name="Wi-Fi"))
    diff = api.get(url(device_id, "diff/")).json()
    assert (diff["from"], diff["to"], diff["change_count"], diff["results"]) == (1, 2, 1, [])


def test_a_long_diff_pages_inputs_and_results_together(api, lab):
    device_id = store(lab, simple(channels=5))
    Measurement.objects.update(power_dbm=21)
    first = api.get(url(device_id, "diff/?page_size=5")).json()
    second = api.get(first["next"]).json()
    assert [(len(page["changes"]), len(page["results"])) for page in (first, second)] == [(5, 5), (0, 2)]
    assert second["next"] is None


def test_revert_adds_a_revision_equal_to_the_old_one(api, lab):
    device_id = store(lab, everything())
    original = stored(device_id)
    edit(device_id, lambda data: data.update(radios=[], simultaneous=None))

    answer = api.post(url(device_id, "revert/"), {"revision": 1}, format="json")

    assert answer.json() == original | {"revision": 3}
    assert api.get(url(device_id, "history/")).json()["results"][0]["reason"] == "Reverted to revision 1"
    assert api.get(url(device_id, "diff/?from=1&to=3")).json()["changes"] == []


@pytest.mark.parametrize(
    ("route", "status"),
    [
        ("diff/?from=1&to=9", 404),
        ("diff/?from=x", 400),
        ("history/9/changes/", 404),
        (f"history/{10**30}/changes/", 404),
    ],
)
def test_a_revision_that_never_was_is_refused(api, lab, route, status):
    assert api.get(url(store(lab), route)).status_code == status


def test_history_is_for_the_labs_own_people(api_as, outsider, lab):
    device_id = store(lab)
    for route in ("history/", "history/1/changes/", "diff/"):
        assert outsider.get(url(device_id, route)).status_code == 404
    assert api_as("viewer").post(url(device_id, "revert/"), {"revision": 1}, format="json").status_code == 403
