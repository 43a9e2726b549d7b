import csv
import io

import pytest
from django.db import IntegrityError

from compliance.record import audit
from devices.models import AuditEvent
from tests.support.documents import simple
from tests.support.people import PASSWORD
from tests.support.signoff import add, approve, file, id_of, set_power


@pytest.fixture
def manager(api_as):
    return api_as("manager")


def events(client, query=""):
    return client.get(f"/api/v1/audit/?{query}").json()["results"]


def exported(client, query=""):
    content = b"".join(client.get(f"/api/v1/audit.csv?{query}").streaming_content)
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_one_trail_tells_everything_newest_first(api, manager, client):
    url = add(api)
    api.post(f"{url}uploads/", "mode,frequency_mhz,chain,power_dbm\n802.11b,2412,0,21\n", content_type="text/csv")
    api.post(f"{url}attachments/?filename=sar.pdf", b"%PDF", content_type="application/pdf")
    approve(manager, url, 2)
    file(manager, url, 2)
    client.post("/admin/login/", {"username": "engineer", "password": PASSWORD})
    assert [each["kind"] for each in events(manager)] == [
        *("sign_in", "filing", "approval", "attachment", "revision", "upload", "revision"),
        *("token", "member") * 2,
    ]


def test_only_managers_see_people_and_credentials_and_no_lab_sees_another(api, api_as, outsider):
    add(api)
    viewer = api_as("viewer")
    assert [each["kind"] for each in events(viewer)] == [each["kind"] for each in exported(viewer)] == ["revision"]
    assert {each["lab"] for each in events(outsider) + exported(outsider)} == {"Other lab"}
    assert api_as("station").get("/api/v1/audit/").status_code == 403


def test_filters_by_person_device_and_kind(api, manager, outsider):
    first, _ = add(api, simple(fcc_id="ABC123")), add(manager)
    approve(manager, first, 1)
    assert [each["kind"] for each in events(manager, "device=abc123")] == ["approval", "revision"]
    assert [each["kind"] for each in events(manager, "actor=Manager")] == ["approval", "revision"]
    assert len(events(manager, "kind=approval&kind=revision")) == 3
    assert manager.get("/api/v1/audit/?kind=gossip").status_code == 400
    assert outsider.get(f"/api/v1/audit/?device={id_of(first)}").status_code == 404


def test_a_person_is_found_under_their_earlier_name_too(api):
    url = add(api)
    api.member.user.username = "renamed"
    api.member.user.save()
    set_power(api, url, 21)
    assert [each["actor"] for each in events(api, "actor=renamed")] == ["renamed", "engineer"]


def test_a_bare_date_is_the_whole_day_in_the_labs_time_zone(lab, api):
    lab.time_zone = "Asia/Taipei"
    lab.save()
    for moment in ("01T15:59:59", "01T16:00:00", "02T15:59:59", "02T16:00:00"):
        AuditEvent.objects.create(lab=lab, kind="lab", summary=moment, recorded_at=f"2024-03-{moment}Z")
    found = events(api, "since=2024-03-02&until=2024-03-02")
    assert [each["summary"] for each in found] == ["02T15:59:59", "01T16:00:00"]
    assert api.get("/api/v1/audit.csv?since=yesterday").json()["errors"][0]["path"] == "since"


def test_the_export_holds_every_event_once_across_batches_with_one_time(lab, api, monkeypatch):
    monkeypatch.setattr(audit, "BATCH_ROWS", 3)
    for number in range(9):
        AuditEvent.objects.create(lab=lab, kind="lab", summary=str(number), recorded_at="2024-03-01T00:00Z")
    assert "".join(each["summary"] for each in exported(api)) == "876543210"


def test_names_in_the_export_cannot_run_as_formulas(api_as):
    client = api_as("engineer", "@ana")
    add(client, simple(name="=1+1"))
    [row] = exported(client)
    assert (row["actor"], row["device_name"], row["revision"]) == ("'@ana", "'=1+1", "1")


def test_the_database_refuses_to_rewrite_the_trail(api):
    with pytest.raises(IntegrityError, match="append-only"):
        AuditEvent.objects.update(actor="someone else")
