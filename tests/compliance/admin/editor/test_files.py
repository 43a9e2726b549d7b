import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from devices.models import Device, FleetImport, Revision, StoredFile, Upload, UploadProfile
from devices.uploads import services
from tests.support.documents import first_reading, store, stored
from tests.support.people import join
from tests.support.signed_in import client_of, device_url, words_of
from tests.support.uploads import one_reading

OWN_HEADINGS = b"Mode,Frequency (MHz),Left\n802.11b,2412,18\n"
AS_CHAIN_0 = {"heading.2": "Left", "field.2": "power_dbm", "chain.2": "0"}
FLEET = b"FCC ID,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)\n9DEMO-A,2412,20,3,20\n9DEMO-B,2412,x,3,20\n"
IMPORT = "/admin/imports/"


@pytest.fixture
def engineer(signed_in):
    return signed_in("engineer")


def send(client, url, content, after=None, **fields):
    """`after` is the page that the file is sent from, with what it holds for the next request."""
    hidden = dict(re.findall(r'<input type="hidden" name="([^"]+)" value="([^"]*)"', after.text)) if after else {}
    return client.post(url, hidden | fields | {"file": SimpleUploadedFile("bench.csv", content)})


def test_a_file_is_shown_with_its_verdict_and_stored_only_when_confirmed(engineer, lab):
    url = device_url(device_id := store(lab), "upload")
    shown = send(engineer, url, one_reading(36))
    assert "Now Pass 0.03969 With this file Fail 1.580" in words_of(shown)
    assert "power_dbm Conducted power, in dBm" in words_of(shown)
    assert (Upload.objects.count(), StoredFile.objects.count(), Revision.objects.count()) == (0, 0, 1)
    for _ in range(2):
        done = send(engineer, url, one_reading(36), shown, do="store", reason="Retest")
    assert done.url == device_url(device_id, f"uploads/{Upload.objects.get().pk}")
    assert (first_reading(stored(device_id))["power_dbm"], Revision.objects.latest("number").reason) == (36, "Retest")


@pytest.mark.parametrize("change", [{"content": one_reading(1)}, {"sample": "S2"}])
def test_what_was_not_shown_is_not_stored(engineer, lab, change):
    url = device_url(store(lab), "upload")
    shown = send(engineer, url, one_reading(19))
    assert "Would be lowered" in words_of(shown)
    assert send(engineer, url, **{"content": one_reading(19)} | change, after=shown, do="store").status_code == 200
    assert not Upload.objects.exists()


def test_a_column_is_corrected_and_the_profile_reads_the_next_file(engineer, lab):
    url = device_url(device_id := store(lab), "upload")
    refused = send(engineer, url, OWN_HEADINGS)
    assert "Cannot be stored" in words_of(refused)
    assert 'aria-label="Read Left as"' in refused.text
    corrected = send(engineer, url, OWN_HEADINGS, refused, **AS_CHAIN_0, do="profile", profile_name="B2", sample="S1")
    assert "Left Conducted power, chain 0" in words_of(corrected)
    assert UploadProfile.objects.values_list("name", "options").get() == ("B2", {"columns": "power_dbm:0=Left"})
    later = OWN_HEADINGS.replace(b"18", b"17")
    shown = send(engineer, url, later, profile="B2")
    send(engineer, url, later, shown, **AS_CHAIN_0, profile="B2", do="store")
    assert first_reading(stored(device_id))["power_dbm"] == 17


@pytest.mark.parametrize("content", [b"", b"\x00\x01\xff", b"PK\x03\x04broken"])
@pytest.mark.parametrize("page", ["upload", "import"])
def test_a_file_that_is_no_table_is_explained(engineer, lab, page, content):
    shown = send(engineer, IMPORT if page == "import" else device_url(store(lab), "upload"), content)
    assert re.search("Cannot be .* as it is.* Error ", words_of(shown))
    assert re.search(r'id="store"[^>]* disabled', shown.text)


def test_a_queued_file_shows_its_progress(engineer, lab, monkeypatch):
    monkeypatch.setattr(services, "PROMPT_READINGS", 0)
    url = device_url(store(lab), "upload")
    receipt = send(engineer, url, one_reading(21), send(engineer, url, one_reading(21)), do="store").url
    assert "Waiting for a worker" in engineer.get(receipt).text
    services.store_queued(Device.objects.get().pk)
    assert 'id="progress"' not in engineer.get(receipt).text


def test_a_fleet_is_shown_then_imported_and_its_report_stays_in_its_lab(engineer, other_lab):
    shown = send(engineer, IMPORT, FLEET)
    assert re.search(r"9DEMO-B line 3 Refused .*9DEMO-A line 2 New Pass 0.03969.*Import 1 device", words_of(shown))
    assert (Device.objects.count(), FleetImport.objects.count()) == (0, 0)
    report = send(engineer, IMPORT, FLEET, shown, do="store").url
    assert device_url(Device.objects.get(fcc_id="9DEMO-A").pk) in engineer.get(report).text
    outsider = client_of(join(other_lab, "manager").user)
    assert outsider.get(report).status_code == 404
    assert "bench.csv" not in outsider.get(IMPORT).text


def test_a_fleets_own_heading_is_mapped_and_keeps_its_unit(engineer):
    content = FLEET.replace(b"Power (dBm)", b"Left (mW)").replace(b",20,3", b",100,3")
    refused = send(engineer, IMPORT, content, send(engineer, IMPORT, content), **{"field.2": "ignore"})
    assert "Cannot be imported" in words_of(refused)
    assert "New Pass 0.03969" in words_of(send(engineer, IMPORT, content, refused, **{"field.2": "power_dbm"}))


def test_the_fleet_page_answers_a_question_about_a_column_in_one_click(engineer):
    content = b"FCC ID,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm),Boost (dB)\n9DEMO-A,2412,20,3,20,19\n"
    asked = send(engineer, IMPORT, content)
    assert "New Pass" not in words_of(asked)
    [remedy] = re.findall(r'value="(remedy:ignore:[^"]*)"', asked.text)
    assert "New Pass 0.03969" in words_of(send(engineer, IMPORT, content, asked, do=remedy))


def test_corrections_stay_out_of_a_profile_and_away_from_the_next_file(engineer, lab):
    url = device_url(store(lab), "upload")
    shown = send(engineer, url, one_reading(19))
    shown = send(engineer, url, one_reading(19), shown, do="correct:D2=21")
    saved = send(engineer, url, one_reading(19), shown, do="profile", profile_name="B2", instrument="NRP")
    assert (saved.context["outcome"].options["cells"], UploadProfile.objects.get().options) == (
        "D2=21",
        {"instrument": "NRP"},
    )
    assert "With this file Fail" in words_of(send(engineer, url, one_reading(36), saved))


def test_a_viewer_imports_nothing(signed_in):
    assert send(signed_in("viewer"), IMPORT, FLEET).status_code == 403
