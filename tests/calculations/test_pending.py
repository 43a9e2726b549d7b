"""Every revision ends with an evaluation, and an older one never passes for the newest."""

import pytest
from django.db import connection
from django.db.models.functions import Now

from calculations import rf
from calculations.evaluations import current_evaluation, evaluation_at, pending
from calculations.evaluations.recording import keep_rows, record
from calculations.models import Evaluation, FullEvaluation, PendingEvaluation
from devices.documents.parsing import parse_document
from devices.history.past import document_at
from devices.models import Measurement
from devices.services import replace_device
from tests.support.documents import AUTHOR, simple, store
from tests.support.tools import wait_until


def set_power_by_sql(power_dbm):
    with connection.cursor() as cursor:
        cursor.execute("UPDATE devices_measurement SET power_dbm = %s", [power_dbm])


def state(device_id):
    shown = current_evaluation(device_id)
    return shown["revision"], shown["verdict"], shown["stale"]


def verdicts():
    return list(Evaluation.objects.order_by("revision").values_list("verdict", flat=True))


def test_a_small_device_is_evaluated_on_save(lab):
    device_id = store(lab)
    assert state(device_id) == (1, "pass", False)
    Measurement.objects.update(power_dbm=40)
    assert state(device_id) == (2, "fail", False)
    assert pending.backlog() == (0, 0)


def test_a_pass_from_before_a_raw_write_is_marked_stale(lab):
    device_id = store(lab)
    set_power_by_sql(40)
    assert state(device_id) == (1, "pass", True)
    assert pending.backlog()[0] == 1


def test_revisions_skipped_in_a_burst_are_evaluated_from_history(lab):
    device_id = store(lab)
    for power_dbm in (40, 10, 41):
        set_power_by_sql(power_dbm)
    pending.evaluate_pending(device_id)
    assert verdicts() == ["pass", "fail", "pass", "fail"]
    assert state(device_id) == (4, "fail", False)


def test_recording_twice_or_late_changes_nothing(lab):
    device_id = store(lab)
    set_power_by_sql(10)
    replace_device(device_id, parse_document(simple(40)), AUTHOR)
    for revision in (2, 1, 3, 2):
        record(document_at(device_id, revision))
    assert verdicts() == ["pass", "pass", "fail"]
    assert state(device_id) == (3, "fail", False)


def test_full_rows_are_stored_for_the_newest_and_the_kept_and_recomputed_otherwise(lab):
    device_id = store(lab, simple(channels=3))
    first = current_evaluation(device_id)
    for power_dbm in (21, 22, 23):
        Measurement.objects.update(power_dbm=power_dbm)
    keep_rows(Evaluation.objects.get(revision=2))
    Measurement.objects.update(power_dbm=24)
    assert sorted(FullEvaluation.objects.values_list("evaluation__revision", flat=True)) == [2, 5]
    assert evaluation_at(device_id, 1) == first


def test_a_recorded_verdict_that_todays_engine_disagrees_with_is_shown_beside_it(lab, monkeypatch):
    def lenient(document):
        result = evaluate(document)
        result.engine, result.verdict, result.results[0].verdict = "0", "pass", "pass"
        return result

    evaluate = rf.evaluate
    with monkeypatch.context() as patch:
        patch.setattr(rf, "evaluate", lenient)
        device_id = store(lab, simple(40))
    Measurement.objects.update(power_dbm=10)
    shown = evaluation_at(device_id, 1)
    assert shown["verdict"] == "fail"
    assert [(other["engine"], other["verdict"]) for other in shown["other_engines"]] == [("0", "pass")]


def test_an_engine_fault_loses_no_write_and_shows_as_an_error(lab, monkeypatch):
    device_id = store(lab)
    monkeypatch.setattr(rf, "evaluate", lambda document: 1 / 0)
    assert replace_device(device_id, parse_document(simple(40)), AUTHOR) == 2
    pending.evaluate_pending(device_id)
    assert state(device_id) == (1, "pass", True)
    assert "ZeroDivisionError" in current_evaluation(device_id)["error"]


def test_deleting_a_device_leaves_nothing_pending(lab):
    device_id = store(lab)
    connection.cursor().execute("DELETE FROM devices_device")
    pending.evaluate_pending(device_id)
    assert not PendingEvaluation.objects.exists()


def test_the_sweep_nudges_once_for_a_device(lab):
    store(lab)
    set_power_by_sql(1)
    set_power_by_sql(2)
    assert pending.sweep() == 0, "a new revision is left to its writer at first"
    PendingEvaluation.objects.update(due_at=Now())
    assert [pending.sweep(), pending.sweep()] == [1, 0]


def test_a_real_worker_evaluates_a_large_device_and_sweeps_up_a_raw_write(lab, farfield):
    device_id = store(lab, simple(channels=pending.SMALL_DEVICE + 1))
    assert state(device_id) == (None, None, True)
    farfield.worker("--queue", "default")
    wait_until(lambda: state(device_id) == (1, "pass", False), "the large device's verdict")
    set_power_by_sql(40)
    wait_until(lambda: state(device_id) == (2, "fail", False), "the sweep")
    [result] = current_evaluation(device_id)["results"]
    assert result["worst_ratio"] == pytest.approx(3.9694, rel=1e-4)
