from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError, connection
from rest_framework.test import APIClient

from devices.models import AuditEvent, Head, StoredFile, Upload
from devices.uploads import limits, services
from tests.devices.uploads.readers.support import xlsx
from tests.support.documents import AUTHOR, first_reading, store, stored
from tests.support.uploads import many_readings, one_reading, send, table

KEY = {"Idempotency-Key": "run-17"}


@pytest.fixture
def device(lab):
    return store(lab)


def post_form(client, device, content, name="bench.csv", **fields):
    form = {"file": SimpleUploadedFile(name, content), **fields}
    return client.post(f"/api/v1/devices/{device}/uploads/", form, format="multipart")


def test_a_station_uploads_and_is_told_the_verdict(api_as, device):
    content = one_reading(40)
    answer = post_form(api_as("station"), device, content, instrument="Meter 7", reason="Retest")
    receipt = answer.json()
    assert answer.status_code == 201
    assert [receipt[name] for name in ("status", "format", "readings", "revision", "verdict")] == [
        *("stored", "csv", 1, 2, "fail")
    ]
    assert receipt["sha256"] == sha256(content).hexdigest()
    assert receipt["worst_ratio"] == pytest.approx(3.9694, rel=1e-4)
    assert ("power_dbm", "power_dbm") in [(each["heading"], each["field"]) for each in receipt["columns"]]
    assert answer["Location"] == receipt["url"]
    reading = first_reading(stored(device))
    assert (reading["upload"], reading["upload_line"], reading["instrument"]) == (receipt["id"], 2, "Meter 7")
    event = AuditEvent.objects.get(kind="upload")
    assert (event.actor, event.revision, event.summary) == ("station", 2, 'Stored the upload "bench.csv": Retest')


@pytest.mark.parametrize("content_type", ["text/csv", "application/json", "application/x-www-form-urlencoded", ""])
def test_a_raw_body_of_any_type_is_the_file(api, device, content_type):
    url = f"/api/v1/devices/{device}/uploads/?sample=S1&filename=a.csv"
    receipt = api.generic("POST", url, one_reading(12), content_type).json()
    assert (receipt["status"], receipt["name"], receipt["options"]) == ("stored", "a.csv", {"sample": "S1"})


@pytest.mark.parametrize("as_form", [True, False])
def test_a_signed_in_browser_uploads_with_its_csrf_token(api, device, as_form):
    browser = APIClient(enforce_csrf_checks=True)
    browser.force_login(api.member.user)
    post = post_form if as_form else send
    assert post(browser, device, one_reading(12)).status_code == 403
    browser.cookies["csrftoken"] = "x" * 32
    browser.credentials(HTTP_X_CSRFTOKEN="x" * 32)
    assert post(browser, device, one_reading(12)).status_code == 201


def test_the_original_bytes_come_back(api, device):
    content = b"\xef\xbb\xbf" + one_reading(12).replace(b"\n", b"\r\n")
    answer = api.get(post_form(api, device, content, "测试.csv").json()["file"])
    assert answer.content == content
    assert answer["Content-Disposition"] == "attachment; filename*=utf-8''%E6%B5%8B%E8%AF%95.csv"


def test_a_refused_file_changes_nothing_and_is_kept_with_its_errors(api, device):
    content = table("802.11b,2412,0,15,", "802.11b,2437,7,15,", "802.11b,2462,0,-999,")
    answer = send(api, device, content)
    body = answer.json()
    assert (answer.status_code, answer["Content-Type"]) == (422, "application/problem+json")
    assert (body["status"], body["revision"], body["verdict"]) == ("rejected", None, None)
    assert [error["line"] for error in body["errors"]] == [3, 4]
    assert body["detail"].startswith("Line 3: ")
    assert stored(device)["revision"] == 1
    assert api.get(body["url"]).json()["errors"] == body["errors"]
    assert api.get(body["file"]).content == content


def test_a_reader_that_breaks_loses_no_file(api, device, monkeypatch):
    monkeypatch.setattr(services, "read_upload", lambda *_: 1 / 0)
    answer = send(api, device, one_reading(12))
    assert answer.status_code == 422
    assert api.get(answer.json()["file"]).content == one_reading(12)


@pytest.mark.parametrize(
    ("query", "path"),
    [("sampel=1", "sampel"), ("dry_run=maybe", "dry_run"), ("mode=a&mode=b", "mode"), ("profile=x", "profile")],
)
def test_a_faulty_option_is_named(api, device, query, path):
    answer = send(api, device, one_reading(12), query)
    assert (answer.status_code, answer.json()["errors"][0]["path"]) == (400, path)


def test_a_form_must_hold_exactly_one_file(api, device):
    two = [SimpleUploadedFile(name, one_reading(12)) for name in "ab"]
    for form in ({"file": two}, {"file": "text"}):
        answer = api.post(f"/api/v1/devices/{device}/uploads/", form, format="multipart")
        assert (answer.status_code, answer.json()["errors"][0]["path"]) == (400, "file")


def test_a_file_past_the_size_limit_is_refused_unread(api, device):
    answer = api.generic("POST", f"/api/v1/devices/{device}/uploads/", b"x", CONTENT_LENGTH=str(50 * 2**20 + 1))
    assert (answer.status_code, "50 MB" in answer.json()["detail"]) == (413, True)
    assert not StoredFile.objects.exists()


def test_too_many_readings_are_refused_at_once_even_in_a_large_file(api, device, monkeypatch):
    monkeypatch.setattr(limits, "MAX_READINGS", 50)
    monkeypatch.setattr(services, "PROMPT_BYTES", 100)
    answer = send(api, device, many_readings(51))
    assert (answer.status_code, answer.json()["status"]) == (413, "rejected")


def test_an_archived_device_takes_no_upload(api, device):
    api.delete(f"/api/v1/devices/{device}/")
    assert [send(api, device, one_reading(12), query).status_code for query in ("", "dry_run=1")] == [409, 409]


def test_a_preview_foretells_the_verdict_and_stores_nothing(api, device):
    before = stored(device), AuditEvent.objects.count()
    answer = send(api, device, table("802.11b,2412,0,10,", "802.11g,2437,0,40,"), "dry_run=true", **KEY)
    receipt = answer.json()
    assert (answer.status_code, receipt["status"], receipt["id"], receipt["revision"]) == (200, "preview", None, None)
    standing = {"revision": 1, "verdict": "pass", "partly_exempt": False}
    assert receipt["before"] == standing | {"worst_ratio": pytest.approx(0.039694, rel=1e-4)}
    assert (receipt["verdict"], receipt["worst_ratio"]) == ("fail", pytest.approx(3.9694, rel=1e-4))
    assert [(each["old"], each["new"]) for each in receipt["lowered"]] == [(20, 10)]
    assert send(api, device, b"nonsense", "dry_run").status_code == 422
    assert (stored(device), AuditEvent.objects.count()) == before
    assert not StoredFile.objects.exists()


def test_a_receipt_keeps_the_verdict_of_its_own_revision(api, device):
    failed = send(api, device, one_reading(40)).json()
    send(api, device, one_reading(10))
    assert api.get(failed["url"]).json() == failed
    listed = api.get(f"/api/v1/devices/{device}/uploads/").json()["results"]
    assert [(each["revision"], each["verdict"]) for each in listed] == [(3, "pass"), (2, "fail")]


def test_a_receipt_shows_no_verdict_sooner_than_an_older_one(api, device):
    receipt = send(api, device, many_readings(3100, power_dbm=40)).json()
    assert (receipt["status"], receipt["revision"], receipt["verdict"]) == ("stored", 2, None)


def test_a_repeated_key_gets_the_first_receipt_and_undoes_no_newer_upload(api, device):
    first = send(api, device, one_reading(10), **KEY)
    send(api, device, one_reading(15))
    again = send(api, device, one_reading(10), **KEY)
    assert (again.status_code, again.json(), again["Idempotent-Replayed"]) == (201, first.json(), "true")
    assert first_reading(stored(device))["power_dbm"] == 15


def test_a_key_holds_for_one_file_with_its_options_from_one_sender(api, api_as, device):
    send(api, device, one_reading(10), **KEY)
    assert send(api, device, one_reading(11), **KEY).status_code == 409
    assert send(api, device, one_reading(10), "sample=2", **KEY).status_code == 409
    assert send(api_as("station"), device, one_reading(11), **KEY).status_code == 201


@pytest.mark.parametrize("content", [many_readings(500), b"nonsense"], ids=["stored", "rejected"])
def test_twins_in_flight_share_one_receipt(device, content):
    head = Head.objects.select_related("lab").get(pk=device)

    def twin(_):
        try:
            return services.receive(head, content, {}, AUTHOR, key="once")
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(twin, range(6)))
    assert {each.upload.pk for each in answers} == {Upload.objects.get().pk}
    assert [each.repeated for each in answers].count(False) == 1


def test_a_station_reads_its_own_receipts_and_nothing_else(api_as, outsider, device):
    station, neighbour, viewer = api_as("station"), api_as("station", "bench-2"), api_as("viewer")
    receipt = send(station, device, one_reading(12)).json()
    assert [each.get(receipt["url"]).status_code for each in (station, viewer, neighbour, outsider)] == [
        *(200, 200, 404, 404)
    ]
    assert [each.get(receipt["file"]).status_code for each in (viewer, station, outsider)] == [200, 403, 404]
    assert station.get(f"/api/v1/devices/{device}/uploads/").status_code == 403
    assert [send(each, device, one_reading(1)).status_code for each in (viewer, outsider)] == [403, 404]


def test_a_finished_uploads_record_cannot_be_changed(api, device):
    send(api, device, one_reading(12))
    with pytest.raises(DatabaseError, match="final"):
        Upload.objects.update(readings=2)
    with pytest.raises(DatabaseError, match="kept for good"):
        Upload.objects.all().delete()


def test_a_profile_gives_the_options_that_the_request_leaves_out(api, api_as, outsider, device):
    url, options = "/api/v1/profiles/Bench 1/", {"instrument": "Meter 7", "sample": "S1"}
    assert [api.put(url, {"options": options}).status_code for _ in range(2)] == [201, 200]
    station = api_as("station")
    receipt = send(station, device, one_reading(12), "profile=bench 1&sample=S2").json()
    assert (receipt["profile"], receipt["options"]) == ("Bench 1", {"instrument": "Meter 7", "sample": "S2"})
    assert api.get("/api/v1/profiles/").json()["results"] == [{"lab": "Lab", "name": "Bench 1", "options": options}]
    assert api.put(url, {"options": {"chain_map": "1"}}).json()["errors"][0]["path"] == "chain_map"
    assert (station.put(url, {"options": {}}).status_code, outsider.get(url).status_code) == (403, 404)
    assert (api.delete(url).status_code, api.get(url).status_code) == (204, 404)


def test_a_wide_table_or_a_workbook_past_a_limit_is_refused_at_once(api, device, monkeypatch):
    monkeypatch.setattr(limits, "MAX_READINGS", 5000)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    monkeypatch.setattr(services, "PROMPT_BYTES", 100)
    rows = [f"802.11b,2412,{10 + n / 1000:.3f},12.000" for n in range(2600)]
    wide = table(*rows, header="Mode,Frequency (MHz),Power (dBm),EIRP (dBm)")
    assert [send(api, device, each).status_code for each in (wide, xlsx({"A": [["Mode"]]}))] == [413, 413]
    assert send(api, device, wide[: wide.index(b"802.11b,2412,12.000")]).status_code == 202


def test_a_reading_leads_to_its_sheet_when_added_replaced_and_kept_through_an_edit(api, device):
    def sheets(name, power_dbm):
        rows = [["Mode", "Freq", "Ant 0"], ["802.11b", 2412, power_dbm], ["802.11b", 2417, power_dbm]]
        assert send(api, device, xlsx({name: rows})).status_code == 201
        assert api.patch(f"/api/v1/devices/{device}/", {"name": name}, format="json").status_code == 200
        readings = api.get(f"/api/v1/devices/{device}/measurements/").json()["results"]
        return {(each["upload_sheet"], each["upload_line"]) for each in readings if each["upload"]}

    assert sheets("First", 11) == {("First", 2), ("First", 3)}
    assert sheets("Retest", 12) == {("Retest", 2), ("Retest", 3)}


def test_a_receipt_is_also_found_under_its_own_device_alone(api_as, outsider, device):
    station = api_as("station")
    receipt = send(station, device, one_reading(12)).json()
    url = f"/api/v1/devices/{device}/uploads/{receipt['id']}/"
    assert station.get(url).json() == api_as("viewer").get(url).json() == receipt
    other = api_as("engineer").post(f"/api/v1/devices/{device}/copy/", {}, format="json").json()["id"]
    assert (outsider.get(url).status_code, station.get(url.replace(str(device), other)).status_code) == (404, 404)
