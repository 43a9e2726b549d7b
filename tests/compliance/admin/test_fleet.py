import csv
import io
from datetime import date

import pytest
from django.db import connection
from django.utils import timezone

from compliance.admin.fleet import dashboard
from compliance.signoff.approvals import approve
from compliance.signoff.filings import record_filing
from devices.history.transactions import Author
from devices.models import Head
from devices.services import edit_device, set_archived
from devices.uploads.services import receive
from tests.support.documents import AUTHOR, first_reading, simple, store
from tests.support.signed_in import words_of

LIST = "/admin/devices/device/"
REVIEWER = Author("second", "test")


def names(response):
    return [device.name for device in response.context["page"].items]


@pytest.fixture
def fleet(lab, other_lab):
    """Into 3 dBi at 20 cm, the limit of 1 mW/cm² is reached at 34.01 dBm."""
    store(other_lab, simple(40, name="Theirs"))
    set_archived(store(lab, simple(40, name="Archived")), True, AUTHOR)
    approve(store(lab, simple(20, name="Approved", fcc_id="9DEMO-AB-1", applicant="Acme")), 1, REVIEWER)
    store(lab, simple(33.1, name="Near"))
    store(lab, simple(32.9, name="Not quite near"))
    store(lab, simple(35, name="Failing"))
    empty = store(lab, simple(name="Empty", radios=[]))
    receive(Head.objects.get(pk=empty), b"not a table", {}, AUTHOR, name="notes.txt")
    worse = store(lab, simple(20, name="Worse"))
    record_filing(worse, 1, "original", date(2020, 1, 1), REVIEWER)
    edit_device(worse, lambda data: first_reading(data).update(power_dbm=21), AUTHOR)


def test_each_count_on_the_dashboard_leads_to_a_list_of_just_those(signed_in, fleet):
    viewer = signed_in("viewer")
    tiles = viewer.get("/admin/").context["tiles"]
    listed = {tile.label: sorted(names(viewer.get(tile.url))) for tile in tiles}
    assert listed == {
        "Failing": ["Failing"],
        "Incomplete": ["Empty"],
        "Need SAR or a field test": [],
        "Within 1 dB of a limit": ["Near"],
        "Awaiting review": ["Failing", "Near", "Not quite near", "Worse"],
        "Worse than filed": ["Worse"],
        "Refused uploads, last 30 days": ["notes.txt"],
    }
    assert [tile.number for tile in tiles] == [len(each) for each in listed.values()]
    columns = viewer.get("/admin/").context["chart"]["columns"]
    assert {each["name"]: each["count"] for each in columns if each["count"]} == {
        "over": 1,
        "0-1": 1,
        "1-3": 1,
        "10-20": 2,
    }


def test_the_dashboard_says_where_it_stopped_counting(signed_in, fleet, monkeypatch):
    monkeypatch.setattr(dashboard, "MOST_COUNTED", 2)
    monkeypatch.setattr(dashboard, "MOST_CHARTED", 3)
    page = words_of(signed_in("viewer").get("/admin/"))
    assert "2+ Awaiting review" in page
    assert "Of the 3 devices changed most recently" in page


def test_an_empty_lab_is_told_how_to_begin(signed_in):
    assert "New device" in words_of(signed_in("engineer").get("/admin/")).partition("no devices here yet")[2]
    assert "New device" not in words_of(signed_in("viewer").get("/admin/"))


def test_the_list_searches_filters_and_sorts(signed_in, fleet):
    viewer = signed_in("viewer")
    for query, expected in {
        "q=9demoab1": ["Approved"],
        "q=ACME": ["Approved"],
        "q=theirs": [],
        "lab=Other+lab": [],
        "archived=true": ["Archived"],
        "state=approved": ["Approved"],
        "rule=jp-mic": [],
        "verdict=pass&ordering=-worst_ratio": ["Near", "Not quite near", "Worse", "Approved"],
    }.items():
        assert names(viewer.get(f"{LIST}?{query}")) == expected, query


@pytest.mark.parametrize("query", ["verdict=good", "as_of=yesterday", "as_of=2020-01-01&state=approved"])
def test_a_filter_that_cannot_be_used_is_refused_not_ignored(signed_in, lab, query):
    store(lab)
    viewer = signed_in("viewer")
    response = viewer.get(f"{LIST}?{query}")
    assert response.status_code == viewer.get(f"{LIST}export/?{query}").status_code == 400
    assert "Sensor" not in response.text


def test_the_date_box_shows_the_fleet_as_it_was(signed_in, lab):
    device_id = store(lab, simple(name="Then"))
    then = {"as_of": timezone.now().isoformat()}
    edit_device(device_id, lambda data: (data.update(name="Now"), first_reading(data).update(power_dbm=40)), AUTHOR)
    store(lab, simple(name="Later"))
    viewer = signed_in("viewer")
    response = viewer.get(LIST, then | {"verdict": "pass", "margin": "10-20"})
    assert names(response) == ["Then"]
    assert "You are looking at the past" in response.text
    assert f"{device_id}/change/?as_of=" in response.text
    assert b"Then" in viewer.get(f"{LIST}export/", then).getvalue()


def test_the_export_holds_what_the_filter_finds_and_no_formula(signed_in, lab):
    store(lab, simple(name="=1+1"))
    store(lab, simple(40))
    content = signed_in("viewer").get(f"{LIST}export/?verdict=pass").getvalue().decode("utf-8-sig")
    [row] = csv.DictReader(io.StringIO(content))
    assert (row["name"], row["verdict"], row["stale"], row["signoff"]) == ("'=1+1", "pass", "false", "never_approved")
    assert float(row["worst_ratio"]) == pytest.approx(0.039694, abs=1e-6)


def test_a_stale_verdict_says_so_wherever_it_is_shown(signed_in, lab):
    device_id = store(lab)
    with connection.cursor() as cursor:
        cursor.execute("UPDATE devices_device SET distance_cm = 50")
    viewer = signed_in("viewer")
    for url in ("/admin/", f"{LIST}?state=stale", f"{LIST}{device_id}/change/", f"{LIST}{device_id}/sign-off/"):
        assert "Pass Stale" in words_of(viewer.get(url)), url
    assert viewer.get(f"{LIST}{device_id}/change/").context["distance_cm"] == 20
    assert names(viewer.get(f"{LIST}?state=awaiting_review")) == []
