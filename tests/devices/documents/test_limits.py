import pytest
from django.db import connection

from calculations.evaluations import current_evaluation, pending
from compliance.api import formats
from devices.documents import limits, parsing
from devices.documents.parsing import decode_json, parse_document
from devices.documents.schema import Measurement
from devices.errors import InvalidError, TooLargeError
from devices.models import Head
from tests.support.documents import channels_of, everything, simple, store
from tests.support.uploads import many_readings, send


def with_sets(count, channels, chains=1, **mode):
    document = simple(channels=channels)
    [radio] = document["radios"]
    radio["antenna_sets"] = [{"name": f"Set {n}", "antennas": ["Whip"] * chains} for n in range(count)]
    radio["modes"][0] |= mode
    return document


def with_groups():
    document = with_sets(100, 1)
    document["radios"][0]["modes"] = [{"name": f"Mode {n}"} for n in range(100)]
    return document | {"simultaneous": [{"name": f"G{n}", "members": [{"radio": "WLAN"}]} for n in range(101)]}


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (lambda: with_sets(1001, 1000), "1,001,000 result rows"),
        (lambda: with_sets(1000, 501) | {"rules": ["fcc-2021", "jp-mic"]}, "1,002,000 result rows"),
        (lambda: with_sets(100, 1001, 10, combining="one_chain"), "1,001,000 result rows"),
        (lambda: with_sets(20, 1000, 256), "5,120,000 figures by chain"),
        (with_groups, "1,010,000 terms"),
        (lambda: simple(antennas=[{"name": str(n)} for n in range(20_000)]), "20,005 parts"),
    ],
    ids=["sets", "rules", "switched chains", "chains", "groups", "parts"],
)
def test_a_small_document_that_multiplies_out_too_far_is_refused_with_the_count(document, words):
    with pytest.raises(TooLargeError, match=words):
        parse_document(document())


def test_half_a_million_readings_are_allowed_even_each_on_its_own_channel():
    document = parse_document(simple(rules=["fcc-2021", "ised-rss102-6"]))
    document.radios[0].modes[0].channels *= 500_000
    limits.check_counts(document)
    document.radios[0].modes[0].channels[0].measurements += [Measurement(), Measurement()]
    with pytest.raises(TooLargeError, match="1,500,000 readings"):
        limits.check_counts(document)


def test_nesting_and_fields_have_stated_limits():
    assert decode_json("[" * 32 + "]" * 32)
    with pytest.raises(InvalidError, match="32 levels"):
        decode_json("[" * 33 + "]" * 33)
    with pytest.raises(InvalidError, match="1,001 fields"):
        decode_json("{" + ",".join(f'"{n}": 0' for n in range(1001)) + "}")


@pytest.mark.parametrize(("readings", "reported"), [(5000, 100), (40_000, 1)])
@pytest.mark.parametrize("reading", [{"power": 1}, {"power_dbm": "high"}])
def test_a_fault_repeated_throughout_is_not_listed_every_time(readings, reported, reading):
    document = simple()
    channels_of(document)[0]["measurements"] = [reading] * readings
    with pytest.raises(InvalidError) as refusal:
        parse_document(document)
    assert len(refusal.value.problems) == reported
    assert refusal.value.problems[0].path.startswith("radios[0].modes[0].channels[0].measurements[0].power")


def test_a_huge_document_is_read_just_as_a_small_one(monkeypatch):
    expected = parse_document(everything())
    monkeypatch.setattr(parsing, "MAX_POSSIBLE_ERRORS", 0)
    assert parse_document(everything()) == expected


@pytest.mark.parametrize("piece", [b"[],", b"0,0,"])
def test_a_body_of_too_many_values_is_refused_before_it_is_decoded(api, piece):
    body = b"[" + piece * (formats.MAX_JSON_CONTAINERS + 1) + b"0]"
    assert api.post("/api/v1/evaluate/", body, content_type="application/json").status_code == 413


def test_a_body_too_long_for_any_route_is_refused_unread(client):
    assert client.generic("POST", "/admin/login/", b"x", CONTENT_LENGTH=str(65 << 20)).status_code == 413


@pytest.mark.parametrize("limit", ["MAX_READINGS", "MAX_RESULT_ROWS"])
def test_an_upload_cannot_take_a_device_past_a_limit(lab, api, monkeypatch, limit):
    device_id = store(lab)
    monkeypatch.setattr(limits, limit, 1)
    response = send(api, device_id, many_readings(20))
    assert (response.status_code, response.json()["status"]) == (413, "rejected")
    assert Head.objects.get().revision == 1


def test_a_device_that_raw_sql_made_too_large_shows_an_error_and_no_new_verdict(lab, monkeypatch):
    device_id = store(lab)
    monkeypatch.setattr(limits, "MAX_RESULT_ROWS", 1)
    with connection.cursor() as cursor:
        cursor.execute("UPDATE devices_device SET rules = '{fcc-2021,jp-mic}'")
    pending.evaluate_pending(device_id)
    shown = current_evaluation(device_id)
    assert (shown["stale"], "2 result rows" in shown["error"]) == (True, True)
