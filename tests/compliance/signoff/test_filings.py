from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from django.db import connection

from calculations.evaluations import pending
from calculations.evaluations.recording import record
from compliance.signoff import filings
from devices.history.past import document_at
from tests.support.signoff import add, edit, file, id_of, listed, set_power


@pytest.fixture
def reviewer(api_as):
    return api_as("reviewer")


def worse(client):
    """The list's field, having checked that the filter agrees."""
    [device] = listed(client)
    flagged = device["worse_than_filed"] is not False
    assert len(listed(client, "worse_than_filed=true")) == flagged
    assert len(listed(client, "worse_than_filed=false")) == (not flagged)
    return device["worse_than_filed"]


def by_sql(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)


def test_a_filing_may_be_long_past_and_keeps_its_conditions(reviewer):
    url = add(reviewer)
    response = file(reviewer, url, 1, "2004-03-09", conditions="20 cm from all persons.\nNo co-location.")
    shown = response.json()
    assert response.status_code == 201
    assert (shown["filed_on"], shown["conditions"]) == ("2004-03-09", "20 cm from all persons.\nNo co-location.")
    assert reviewer.get(f"{url}filings/").json()["results"] == [shown]


@pytest.mark.parametrize("zone", ["Pacific/Kiritimati", "Pacific/Pago_Pago"])
def test_the_future_begins_at_midnight_in_the_labs_time_zone(lab, reviewer, zone):
    lab.time_zone = zone
    lab.save()
    url, today = add(reviewer), datetime.now(ZoneInfo(zone)).date()
    assert file(reviewer, url, 1, str(today + timedelta(days=1))).json()["errors"][0]["path"] == "filed_on"
    assert file(reviewer, url, 1, str(today)).status_code == 201


@pytest.mark.parametrize(
    "fields",
    [{"kind": "class_4"}, {"filed_on": "0202-01-01"}, {"filed_on": "1/2/20"}, {"conditions": "\x07"}, {"grant": 1}],
)
def test_a_bad_field_is_named(reviewer, fields):
    response = file(reviewer, add(reviewer), 1, **fields)
    assert (response.status_code, response.json()["errors"][0]["path"]) == (400, *fields)


def test_the_same_filing_twice_is_refused(reviewer):
    url = add(reviewer)
    assert [file(reviewer, url, 1).status_code for _ in range(2)] == [201, 409]


def test_filed_as_of_goes_by_filing_date_not_by_order_of_entry(reviewer):
    url = add(reviewer)
    set_power(reviewer, url, 21)
    set_power(reviewer, url, 22)
    file(reviewer, url, 2, "2019-05-01", "class_2")
    file(reviewer, url, 1, "2015-02-10")
    for day, revision in {"2015-02-10": 1, "2019-04-30": 1, "2019-05-01": 2, "2019-04-30T23:30:00-02:00": 2}.items():
        assert reviewer.get(f"{url}?filed_as_of={day}").json()["revision"] == revision
        assert reviewer.get(f"{url}evaluation/?filed_as_of={day}").json()["revision"] == revision
    for route in ("", "evaluation/", "exhibit.pdf"):
        assert reviewer.get(f"{url}{route}?filed_as_of=2015-02-09").status_code == 404
        assert reviewer.get(f"{url}{route}?filed_as_of=2015-02-10").status_code == 200
    assert reviewer.get(f"{url}?filed_as_of=soon").json()["errors"][0]["path"] == "filed_as_of"
    assert reviewer.get(f"{url}?filed_as_of=2020-01-01&revision=1").status_code == 400


def test_a_device_is_worse_than_filed_until_it_is_lowered_or_filed_again(reviewer):
    url = add(reviewer)
    assert worse(reviewer) is False
    file(reviewer, url, 1)
    assert worse(reviewer) is False
    set_power(reviewer, url, 21)
    assert worse(reviewer) is True
    shown = reviewer.get(f"{url}worse-than-filed/").json()
    assert (shown["revision"], shown["filed_revision"], shown["worse_than_filed"]) == (2, 1, True)
    assert [each["message"] for each in shown["worse"]] == [
        "power 20.00 → 21.00 dBm",
        "ratio (FCC, 2021 rules) 0.03969 → 0.04997",
    ]
    set_power(reviewer, url, 20)
    assert worse(reviewer) is False
    file(reviewer, url, set_power(reviewer, url, 25), "2021-01-01", "class_2")
    assert worse(reviewer) is False
    file(reviewer, url, 2, "2020-09-01", "class_2")
    assert worse(reviewer) is False


def test_renaming_through_the_api_makes_nothing_worse(reviewer):
    def rename(document):
        [radio] = document["radios"]
        radio["name"], radio["modes"][0]["name"], radio["antenna_sets"][0]["name"] = "Wi-Fi", "DSSS", "Main"

    url = add(reviewer)
    file(reviewer, url, 1)
    edit(reviewer, url, rename)
    assert worse(reviewer) is False


def test_a_void_filing_stays_listed_and_counts_for_nothing(reviewer):
    url = add(reviewer)
    first = file(reviewer, url, 1)
    mistake = file(reviewer, url, set_power(reviewer, url, 25), "2021-01-01", "class_2")
    assert reviewer.post(f"{mistake['Location']}void/").status_code == 400
    shown = reviewer.post(f"{mistake['Location']}void/?reason=Never+sent").json()
    assert (shown["standing"], shown["voiding"]["reason"]) == (False, "Never sent")
    assert reviewer.post(f"{mistake['Location']}void/?reason=Again").status_code == 409
    assert reviewer.get(f"{url}?filed_as_of=2022-01-01").json()["revision"] == 1
    assert worse(reviewer) is True
    reviewer.post(f"{first['Location']}void/?reason=Nor+this")
    assert worse(reviewer) is False
    assert len(reviewer.get(f"{url}filings/").json()["results"]) == 2


def test_after_a_write_by_raw_sql_the_answer_is_unknown_not_false_until_evaluated(reviewer):
    url = add(reviewer)
    file(reviewer, url, 1)
    by_sql("UPDATE devices_measurement SET power_dbm = 23")
    assert worse(reviewer) is None
    assert reviewer.get(f"{url}worse-than-filed/").json()["worse_than_filed"] is True
    pending.evaluate_pending(id_of(url))
    assert worse(reviewer) is True


def test_a_late_evaluation_of_an_older_revision_does_not_clear_the_flag(reviewer):
    url = add(reviewer)
    file(reviewer, url, 1)
    by_sql("UPDATE devices_measurement SET power_dbm = 10")
    set_power(reviewer, url, 23)
    record(document_at(id_of(url), 2))
    assert worse(reviewer) is True


def test_a_filing_recorded_during_an_evaluation_has_the_last_word(reviewer, monkeypatch):
    url = add(reviewer)
    set_power(reviewer, url, 10)
    file(reviewer, url, 1)
    by_sql("UPDATE devices_measurement SET power_dbm = 15")
    compare = filings.worse_than

    def overtaken(*arguments):
        monkeypatch.undo()
        file(reviewer, url, 2, "2021-01-01", "class_2")
        return compare(*arguments)

    monkeypatch.setattr(filings, "worse_than", overtaken)
    pending.evaluate_pending(id_of(url))
    assert worse(reviewer) is True


def test_the_fleet_of_an_earlier_day_does_not_borrow_todays_state(reviewer):
    add(reviewer)
    [device] = listed(reviewer, "as_of=2999-01-01")
    assert (device["signoff"], device["worse_than_filed"]) == (None, None)
    assert reviewer.get("/api/v1/devices/?as_of=2999-01-01&worse_than_filed=true").status_code == 400
