"""A new engine evaluates the fleet again, also while an older release is still at work beside it."""

from contextlib import contextmanager

import pytest

from calculations import rf
from calculations.evaluations import current_evaluation, pending
from calculations.evaluations.recording import record
from calculations.models import CurrentEvaluation, Evaluation, PendingEvaluation, Study
from calculations.studies import running, services
from compliance.signoff.approvals import refusal
from devices.documents.store import read_document
from devices.history.transactions import Author
from devices.models import Measurement, Nudge
from tests.support.documents import simple, store
from tests.support.signed_in import words_of
from tests.support.studies import finish, start


@pytest.fixture
def old_release(monkeypatch):
    """Inside `with old_release()`, this process is an engine 0 that passes everything."""
    evaluate = rf.evaluate

    def passing(document):
        result = evaluate(document)
        result.engine, result.verdict, result.results[0].verdict = "0", "pass", "pass"
        return result

    @contextmanager
    def running_it():
        with monkeypatch.context() as patch:
            patch.setattr(rf, "ENGINE_VERSION", "0")
            patch.setattr(rf, "evaluate", passing)
            yield

    return running_it


def listed(api):
    return {each["name"]: (each["verdict"], each["stale"]) for each in api.get("/api/v1/devices/").json()["results"]}


def evaluate_again():
    pending.sweep()
    while PendingEvaluation.objects.exists():
        pending.evaluate_due("bulk")


def test_an_older_engines_pass_is_stale_until_the_bulk_queue_has_evaluated_it_again(api, lab, old_release):
    with old_release():
        moved = store(lab, simple(40, name="Moved"))
        store(lab, simple(name="Same"))
    assert listed(api) == {"Moved": ("pass", True), "Same": ("pass", True)}
    assert current_evaluation(moved)["stale"]
    pending.sweep()
    assert [each.task for each in Nudge.objects.all()] == [pending.TASKS["bulk"]]
    assert pending.backlog() == (0, 0)
    evaluate_again()
    assert listed(api) == {"Moved": ("fail", False), "Same": ("pass", False)}
    kept = Evaluation.objects.filter(device_id=moved).order_by("id").values_list("engine", "verdict")
    assert list(kept) == [("0", "pass"), (rf.ENGINE_VERSION, "fail")]
    assert [each["verdict"] for each in current_evaluation(moved)["other_engines"]] == ["pass"]


def test_a_moved_verdict_shows_on_the_dashboard_until_the_device_changes(lab, signed_in, old_release):
    with old_release():
        store(lab, simple(40, name="Moved"))
        store(lab, simple(name="Same"))
    evaluate_again()
    viewer = signed_in("viewer")
    assert "moved by a new engine" in words_of(viewer.get("/admin/"))
    page = viewer.get("/admin/devices/device/?state=engine_moved").context["page"]
    assert [each.name for each in page.items] == ["Moved"]
    Measurement.objects.update(power_dbm=10)
    assert "moved by a new engine" not in words_of(viewer.get("/admin/"))


def test_an_older_engines_pass_cannot_be_approved(api_as, lab, old_release):
    with old_release():
        device_id = store(lab, simple(40))
    reviewer, approvals = api_as("reviewer"), f"/api/v1/devices/{device_id}/approvals/"
    assert "awaits the new engine" in str(refusal(device_id, 1, Author("reviewer", "test")))
    assert reviewer.post(approvals, {"revision": 1}).status_code == 409
    evaluate_again()
    assert reviewer.post(approvals, {"revision": 1}).json()["verdict"] == "fail"


def test_an_older_worker_neither_settles_nor_undoes_the_newer_engines_work(api, lab, old_release):
    with old_release():
        device_id = store(lab, simple(40))
    pending.sweep()
    with old_release():
        pending.evaluate_due("bulk")
        record(read_document(device_id))
    assert PendingEvaluation.objects.count() == 1
    evaluate_again()
    with old_release():
        record(read_document(device_id))
        assert CurrentEvaluation.objects.get().verdict == "fail"
        Measurement.objects.update(power_dbm=41)
    assert listed(api) == {"Sensor": ("pass", True)}
    evaluate_again()
    assert listed(api) == {"Sensor": ("fail", False)}


def test_a_study_that_an_upgrade_interrupts_is_all_the_new_engines(api, lab, old_release, monkeypatch):
    monkeypatch.setattr(services, "BATCH_DEVICES", 1)
    monkeypatch.setattr(running.jobs, "TIME_SLICE_S", 0)
    with old_release():
        store(lab, simple(40)), store(lab, simple(40))
        url = start(api, distance_cm=21)
        running.run_batches()
    assert Study.objects.get().done == 1
    finish()
    verdicts = [(each["old_verdict"], each["new_verdict"]) for each in api.get(f"{url}results/").json()["results"]]
    assert (verdicts, Study.objects.get().done) == ([("fail", "fail")] * 2, 2)
