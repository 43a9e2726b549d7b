"""Expected ratios are S = EIRP / 4πd²: 20 dBm into 3 dBi at 20 cm is 0.039694 mW/cm², against the FCC's 1."""

import pytest
from django.db import connection
from django.utils import timezone

from calculations import rf
from calculations.models import Evaluation, StudyDevice
from calculations.studies import running, services
from devices.documents.parsing import parse_document
from devices.models import Revision
from devices.services import replace_device, set_archived
from tests.support.documents import AUTHOR, channels_of, simple, store
from tests.support.studies import STUDIES, finish, results, start, studied, with_antenna

RATIO = 0.039694


def near(ratio):
    return pytest.approx(ratio, rel=1e-3)


def progress(api, url):
    study = api.get(url).json()
    return study["status"], study["done"], study["total"], study["changed"]


def test_a_rule_study_finds_who_would_fail_in_canada_and_changes_no_record(api, lab):
    store(lab, simple(20, name="Weak"))
    store(lab, simple(33, name="Strong"))
    set_archived(store(lab, simple(33, name="Retired")), True, AUTHOR)
    before = Revision.objects.count(), Evaluation.objects.count()
    url = start(api, rules=["ised-rss102-5"])
    assert progress(api, url) == ("running", 0, 2, 0)
    finish()
    assert progress(api, url) == ("done", 2, 2, 1)
    [strong] = results(api, url, "changed=true").values()
    canada_mw_cm2 = 0.02619 * 2412**0.6834 / 10
    assert (strong["name"], strong["old_verdict"], strong["new_verdict"]) == ("Strong", "pass", "fail")
    assert (strong["old_ratio"], strong["new_ratio"]) == (near(0.7920), near(0.7920 / canada_mw_cm2))
    assert (Revision.objects.count(), Evaluation.objects.count()) == before


def test_a_gain_study_moves_only_that_antenna_and_names_radiated_readings(api, lab):
    radiated = with_antenna("P-1", name="Radiated")
    channels_of(radiated)[0]["measurements"] = [{"eirp_dbm": 23}]
    beside = with_antenna("P-2", name="Beside")
    beside["antennas"].append({"name": "Spare", "part_number": "P-1"})
    for data in (with_antenna("p-1", name="Conducted"), radiated, beside, with_antenna("P-10", name="Other")):
        store(lab, data)
    url = start(api, part_number="P-1", gain_change_db=1.5)
    finish()
    assert {name: (each["new_ratio"], each["radiated"]) for name, each in results(api, url).items()} == {
        "Conducted": (near(RATIO * 10**0.15), False),
        "Radiated": (near(RATIO), True),
        "Beside": (near(RATIO), False),
    }
    assert list(results(api, url, "radiated=true")) == ["Radiated"]
    assert api.get(url).json()["radiated"] == 1


def test_under_20_cm_a_mobile_device_is_judged_as_portable_and_not_passed_by_the_far_field(api, lab):
    store(lab)
    assert studied(api, distance_cm=40)["Sensor"]["new_ratio"] == near(RATIO / 4)
    for distance_cm in (1, 0):
        close = studied(api, distance_cm=distance_cm)["Sensor"]
        assert close["new_verdict"] == "needs_evaluation"
        assert "portable" in close["note"]


def test_a_gain_pushed_out_of_range_is_incomplete(api, lab):
    store(lab, with_antenna("P-1", -100))
    result = studied(api, part_number="P-1", gain_change_db=78)["Sensor"]
    assert (result["old_verdict"], result["new_verdict"], result["new_ratio"]) == ("pass", "incomplete", None)


@pytest.mark.parametrize("what_if", [{"distance_cm": 0.5}, {"part_number": "P-1", "gain_change_db": 0.5}])
def test_an_outgrown_assessment_no_longer_passes_a_device(api, lab, what_if):
    data = with_antenna("P-1", category="portable", distance_cm=1)
    sar = {"quantity": "sar_1g", "value": 0.8, "limit": 1.6, "unit": "W/kg", "reference": "SAR-1"}
    holds_for = {"from_mhz": 2400, "to_mhz": 2500, "power_dbm": 20, "gain_dbi": 3, "distance_cm": 1}
    data["radios"][0]["assessments"] = [sar | holds_for]
    store(lab, data)
    result = studied(api, **what_if)["Sensor"]
    assert (result["old_verdict"], result["new_verdict"]) == ("pass", "needs_evaluation")
    assert "assessment" in result["note"]


def test_a_study_keeps_to_the_revisions_it_pinned_even_one_not_yet_evaluated(api, lab):
    device_id = store(lab)
    connection.cursor().execute("UPDATE devices_measurement SET power_dbm = 40")
    url = start(api, distance_cm=200)
    replace_device(device_id, parse_document(simple(10, name="Renamed")), AUTHOR)
    finish()
    result = results(api, url)["Sensor"]
    assert (result["revision"], result["old_verdict"], result["new_ratio"]) == (2, "fail", near(RATIO))


def test_the_lists_filters_choose_the_devices_now_or_on_a_date(api, lab):
    store(lab, simple(20, name="Passing"))
    mended = store(lab, simple(40, name="Mended"))
    then = timezone.now().isoformat()
    replace_device(mended, parse_document(simple(10, name="Mended")), AUTHOR)
    assert progress(api, start(api, distance_cm=30, filters={"verdict": ["fail"]})) == ("done", 0, 0, 0)
    past = studied(api, distance_cm=30, filters={"verdict": "fail", "as_of": then})
    assert [(name, each["revision"]) for name, each in past.items()] == [("Mended", 1)]


def test_cancelling_keeps_what_was_done_and_does_no_more(api, lab, monkeypatch):
    monkeypatch.setattr(services, "BATCH_DEVICES", 1)
    monkeypatch.setattr(running.jobs, "TIME_SLICE_S", 0)
    store(lab), store(lab)
    url = start(api, distance_cm=30)
    running.run_batches()
    assert [api.post(f"{url}cancel/").status_code for _ in range(2)] == [200, 200]
    running.run_batches()
    assert progress(api, url) == ("cancelled", 1, 2, 0)
    ended = start(api, distance_cm=30)
    finish()
    assert api.post(f"{ended}cancel/").status_code == 409


def test_a_device_that_crashes_the_engine_or_its_workers_shows_an_error_and_blocks_no_other(api, lab, monkeypatch):
    for name in ("Sound", "Crashes", "Kills"):
        store(lab, simple(name=name))
    evaluate = rf.evaluate
    monkeypatch.setattr(rf, "evaluate", lambda device: 1 / 0 if device.name == "Crashes" else evaluate(device))
    url = start(api, distance_cm=40)
    StudyDevice.objects.filter(name="Kills").update(attempts=3)
    finish()
    found = results(api, url)
    assert [found[name]["new_verdict"] for name in ("Sound", "Crashes", "Kills")] == ["pass", None, None]
    assert "ZeroDivisionError" in found["Crashes"]["error"]
    assert "worker stopped" in found["Kills"]["error"]
    assert (progress(api, url), api.get(url).json()["unevaluated"]) == (("done", 3, 3, 0), 2)
    hopeless = start(api, distance_cm=40, filters={"search": "Crashes"})
    finish()
    assert progress(api, hopeless)[0] == "failed"


def test_a_study_is_its_labs_alone_and_a_viewer_only_reads_it(api, api_as, outsider, lab, other_lab):
    store(lab), store(other_lab)
    url, viewer = start(api, distance_cm=30), api_as("viewer")
    assert viewer.get(url).json()["total"] == 1
    assert [viewer.post(each, {"distance_cm": 30}).status_code for each in (STUDIES, f"{url}cancel/")] == [403, 403]
    answers = outsider.get(url), outsider.get(f"{url}results/"), outsider.post(f"{url}cancel/")
    assert [each.status_code for each in answers] == [404] * 3
    assert outsider.get(STUDIES).json()["results"] == []


def test_a_study_that_makes_no_sense_is_refused_at_its_field(api):
    for body, path in [
        ({}, ""),
        ({"gain_change_db": 1}, "part_number"),
        ({"rules": []}, "rules"),
        ({"distance_cm": -1}, "distance_cm"),
        ({"distance_cm": "nan"}, "distance_cm"),
        ({"distance_cm": 30, "filters": {"colour": "red"}}, "filters"),
        ({"distance_cm": 30, "filters": {"search": "\0"}}, "filters"),
        ({"distance_cm": 30, "filters": {"verdict": "fine"}}, "filters.verdict"),
    ]:
        answer = api.post(STUDIES, body)
        assert (answer.status_code, answer.json()["errors"][0]["path"]) == (400, path), body
