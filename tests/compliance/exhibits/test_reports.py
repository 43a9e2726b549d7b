"""Exhibits of stored devices, issuing, and the bundle, through the API."""

import io
import json
import zipfile
from hashlib import sha256

import pytest
from django.db import DatabaseError, connection
from django.test.utils import CaptureQueriesContext

from calculations.rf import rows
from compliance.accounts.services import update_lab
from compliance.exhibits import services
from compliance.exhibits.formats import MEDIA_TYPES
from compliance.exhibits.models import Report
from compliance.signoff.approvals import standing_approval, withdraw
from devices.documents.parsing import parse_document
from devices.errors import InvalidError
from devices.history.transactions import Author
from devices.models import AuditEvent, Revision
from devices.services import edit_device, set_archived
from tests.compliance.exhibits.files import FORMATS, png, text_of
from tests.support.documents import AUTHOR, first_reading, simple, store

URL = "/api/v1/devices/2AXYZ-S1/"


@pytest.fixture
def device(lab):
    return store(lab, simple(fcc_id="2AXYZ-S1", rules=["fcc-2021", "ised-rss102-6"]))


@pytest.fixture
def reviewer(api_as):
    return api_as("reviewer")


def set_power(device, power_dbm):
    edit_device(device, lambda data: first_reading(data).update(power_dbm=power_dbm), AUTHOR)


def approve(reviewer, revision=1, url=URL):
    assert reviewer.post(url + "approvals/", {"revision": revision}, format="json").status_code == 201


def issue(client, revision=1, number="RF-1", url=URL, status=201, **more):
    response = client.post(url + "reports/", {"revision": revision, "number": number, **more}, format="json")
    assert response.status_code == status, response.content
    return response.json()


def shown(client, query=""):
    return text_of(client.get(f"{URL}exhibit.pdf{query}").content)


@pytest.mark.parametrize("format", FORMATS)
def test_exhibit_of_any_revision_is_a_download(api, device, format):
    set_power(device, 30)
    now, then = api.get(f"{URL}exhibit.{format}"), api.get(f"{URL}exhibit.{format}?revision=1")
    assert now["Content-Type"] == MEDIA_TYPES[format]
    assert now["Content-Disposition"] == f'attachment; filename="2AXYZ-S1 RF exposure r2 DRAFT.{format}"'
    assert "30.00 1000 3.00 1.995" in text_of(now.content, format)
    assert "20.00 100.0 3.00 1.995" in text_of(then.content, format)
    assert Revision.objects.get(number=1).hash in text_of(then.content, format)


def test_options_choose_rule_sets_rows_and_number(api, device):
    text = shown(api, "?rules=ised-rss102-6&every_row=true&paper=letter&number=Q-17")
    assert "Report No. Q-17" in text
    assert "Every channel is listed" in text
    assert "47 CFR" not in text


@pytest.mark.parametrize(
    ("query", "status", "path"),
    [
        ("rules=jp-mic", 400, "rules"),
        ("paper=a3", 400, "paper"),
        ("revision=9", 404, ""),
        ("as_of=2001-01-01", 404, ""),
    ],
)
def test_bad_option_is_refused(api, device, query, status, path):
    response = api.get(f"{URL}exhibit.pdf?{query}")
    assert (response.status_code, response.json()["errors"][0]["path"]) == (status, path)


def test_lab_logo_is_checked_when_given_and_then_printed(api, lab, device):
    with pytest.raises(InvalidError, match="cannot be read"):
        update_lab(lab.pk, AUTHOR, {}, {"logo": png()[:60]})
    update_lab(lab.pk, AUTHOR, {"address": "4 Quay Street"}, {"logo": png()})
    with zipfile.ZipFile(io.BytesIO(api.get(URL + "exhibit.docx").content)) as archive:
        assert archive.read("word/media/image1.png") == png()
    assert "4 Quay Street" in shown(api)


def test_only_a_revision_whose_approval_stands_is_no_draft(reviewer, device):
    approve(reviewer)
    assert "DRAFT" not in shown(reviewer)
    set_power(device, 21)
    assert "DRAFT" in shown(reviewer)
    assert "Approved by reviewer" in shown(reviewer, "?revision=1")
    withdraw(standing_approval(device, 1), Author("reviewer", "test", "Wrong antenna"))
    assert "DRAFT" in shown(reviewer, "?revision=1")


def test_issued_report_is_kept_byte_for_byte_and_audited(reviewer, api, lab, device):
    approve(reviewer)
    report = issue(reviewer)
    content = api.get(report["file"]).content
    assert (report["version"], report["author"], report["approver"]) == (1, "reviewer", "reviewer")
    assert (report["sha256"], report["hash"]) == (sha256(content).hexdigest(), Revision.objects.get().hash)
    assert "Report No. RF-1, version 1" in text_of(content)
    assert "DRAFT" not in text_of(content)
    assert AuditEvent.objects.get(kind="report").details["sha256"] == report["sha256"]

    set_power(device, 36)
    update_lab(lab.pk, AUTHOR, {"name": "Renamed"}, {})
    withdraw(standing_approval(device, 1), Author("reviewer", "test", "Wrong antenna"))
    assert api.get(report["file"]).content == content
    assert api.get(URL + "reports/").json()["results"] == [report | {"approval_standing": False}]
    for statement in ("UPDATE exhibits_report SET number = 'X'", "DELETE FROM exhibits_report"):
        with pytest.raises(DatabaseError), connection.cursor() as cursor:
            cursor.execute(statement)


def test_later_version_names_the_one_it_replaces_and_what_changed(reviewer, device):
    approve(reviewer)
    first = issue(reviewer)
    set_power(device, 23)
    approve(reviewer, 2)
    second = issue(reviewer, 2, "rf-1", reason="Measured again")
    assert (second["number"], second["version"], second["replaces"]) == ("RF-1", 2, first["id"])
    assert reviewer.get(f"{URL}reports/{first['id']}/").json()["replaced_by"] == second["id"]
    text = text_of(reviewer.get(second["file"]).content)
    for words in ("replaces version 1 of report RF-1", first["sha256"], "Measured again", "chain 0: 20 → 23 dBm"):
        assert words in text
    assert "(ratio 0.03969) → pass (ratio 0.07920)" in text


def test_issuing_is_refused_with_the_cause_and_stores_nothing(reviewer, api, lab, device):
    assert "is not approved" in issue(reviewer, status=409)["detail"]
    approve(reviewer)
    issue(api, status=403)
    issue(reviewer, 5, status=400)
    issue(reviewer, number=" ", status=400)
    issue(reviewer)
    assert "give a reason" in issue(reviewer, status=409)["detail"]

    other = f"/api/v1/devices/{store(lab, simple(name='Sensor ' + chr(0x378)))}/"
    approve(reviewer, url=other)
    assert "another device's report" in issue(reviewer, url=other, status=409)["detail"]
    assert "U+0378" in issue(reviewer, number="RF-2", url=other, status=409)["detail"]
    assert reviewer.get(other + "exhibit.pdf")["Farfield-Unprintable"] == "U+0378"
    set_archived(device, True, AUTHOR)
    issue(reviewer, number="RF-3", status=409)
    assert Report.objects.count() == AuditEvent.objects.filter(kind="report").count() == 1


def test_engine_that_disagrees_with_the_approval_gives_a_draft_and_no_report(reviewer, device, monkeypatch):
    approve(reviewer)
    monkeypatch.setattr("calculations.rf.engine.ENGINE_VERSION", "99")
    assert "DRAFT" not in shown(reviewer)
    density = rows.power_density_mw_cm2
    monkeypatch.setattr(rows, "power_density_mw_cm2", lambda *given: density(*given) * 1.001)
    text = shown(reviewer)
    assert "DRAFT" in text
    assert "Approved by" not in text
    assert "engine 99 does not give the same figures" in issue(reviewer, status=409)["detail"]


@pytest.mark.parametrize("meanwhile", ["withdrawn", "issued"])
def test_what_happens_while_a_report_is_typeset_is_not_missed(reviewer, device, monkeypatch, meanwhile):
    approve(reviewer)
    render = services.render

    def slow_render(*given):
        monkeypatch.undo()
        if meanwhile == "issued":
            services.issue_report(device, 1, "RF-1", AUTHOR)
        else:
            withdraw(standing_approval(device, 1), Author("reviewer", "test", "Wrong antenna"))
        return render(*given)

    monkeypatch.setattr(services, "render", slow_render)
    issue(reviewer, status=409)
    assert not Report.objects.filter(actor="reviewer").exists()


def test_listing_reports_takes_the_same_queries_for_one_as_for_three(reviewer, device):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            reviewer.get(URL + "reports/")
        return len(captured)

    approve(reviewer)
    issue(reviewer)
    for_one = queries()
    issue(reviewer, reason="New address"), issue(reviewer, rules=["fcc-2021"])
    assert queries() == for_one


def test_nothing_exists_for_an_outsider_and_a_station_reads_nothing(reviewer, outsider, api_as, device):
    approve(reviewer)
    routes = [issue(reviewer)["file"], *(f"{URL}{each}" for each in ("exhibit.pdf", "reports/", "bundle.zip"))]
    station = api_as("station")
    assert [(outsider.get(each).status_code, station.get(each).status_code) for each in routes] == [(404, 403)] * 4


def test_bundle_holds_the_whole_record_with_its_checksums(reviewer, lab):
    store(lab, simple(fcc_id="2AXYZ-S1", channels=60))
    approve(reviewer)
    report = issue(reviewer, number="RF/1")
    readings = b"radio,mode,frequency_mhz,chain,power_dbm\nWLAN,802.11b,2412,0,21\n"
    for route, name, content in [
        ("uploads", "a.csv", readings),
        *(("attachments", "data.pdf", c) for c in (b"1", b"2")),
    ]:
        file = io.BytesIO(content)
        file.name = name
        assert reviewer.post(f"{URL}{route}/", {"file": file}, format="multipart").status_code == 201

    archive = zipfile.ZipFile(io.BytesIO(b"".join(reviewer.get(URL + "bundle.zip").streaming_content)))
    files = {name: archive.read(name) for name in archive.namelist()}
    assert parse_document(json.loads(files["device.json"])).revision == 2
    assert json.loads(files["evaluation.json"])["verdict"] == "pass"
    assert sum(each["part"] == "measurement" for each in json.loads(files["history/000001.json"])["changes"]) == 60
    assert "20 → 21 dBm" in files["history/000002.json"].decode()
    assert json.loads(files["approvals.json"])[0]["actor"] == "reviewer"
    assert files["uploads/0001 a.csv"] == readings
    assert [files[each["file"]] for each in json.loads(files["attachments.json"])] == [b"1", b"2"]
    assert sha256(files["reports/0001 RF_1 v1.pdf"]).hexdigest() == report["sha256"]
    sums = dict(line.split("  ", 1)[::-1] for line in files.pop("SHA256SUMS").decode().splitlines())
    assert sums == {name: sha256(content).hexdigest() for name, content in files.items()}
