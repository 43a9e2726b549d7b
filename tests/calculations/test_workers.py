"""Real workers on real brokers, with things going wrong. Every device ends current, and every study finishes."""

import os
import signal
import threading

import pytest
from django.db import connection
from django.db.models import F
from django.db.models.functions import Now
from kombu import Connection

from calculations.evaluations import pending
from calculations.fleet import with_verdicts
from calculations.models import Evaluation, PendingEvaluation, Study, StudyDevice
from calculations.studies import running, services
from calculations.tasks import sweep
from compliance.celery import app
from devices.models import Device, Nudge
from devices.queue import wakeups
from tests.support.documents import simple, store
from tests.support.studies import start
from tests.support.tools import wait_until

LARGE = simple(channels=pending.SMALL_DEVICE + 1, name="Large")


@pytest.fixture(params=["database", "redis", *(["other"] if os.environ.get("FARFIELD_TEST_BROKER_URL") else [])])
def broker_url(request, db):
    if request.param == "redis":
        return request.getfixturevalue("redis_server").url
    return app.conf.broker_url if request.param == "database" else os.environ["FARFIELD_TEST_BROKER_URL"]


def sql(statement, *values):
    with connection.cursor() as cursor:
        cursor.execute(statement, values or None)
        return cursor.fetchall() if cursor.description else None


def all_current():
    return not (PendingEvaluation.objects.exists() or with_verdicts(Device.objects.all()).filter(stale=True).exists())


def test_killed_workers_and_repeated_messages_lose_and_double_nothing(
    api, lab, farfield, broker_url, superuser_connection, monkeypatch
):
    monkeypatch.setattr(services, "BATCH_DEVICES", 2)
    for _ in range(5):
        store(lab, simple(30))
    start(api, distance_cm=30)
    sql("UPDATE devices_measurement SET power_dbm = 40")
    with superuser_connection.transaction():
        # The locks keep each worker in the middle of its task, just before it stores what it found.
        superuser_connection.execute("LOCK calculations_evaluation IN SHARE MODE")
        superuser_connection.execute("SELECT FROM calculations_study FOR NO KEY UPDATE")
        worker = farfield.worker(CELERY_BROKER_URL=broker_url)
        waiting = "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"
        wait_until(lambda: len(sql(waiting)) == 2, "both workers to be at work")
        for process in worker.descendants():
            process.kill()
    with Connection(broker_url) as broker:
        for task, queue in [(running.TASK, "bulk"), (pending.TASKS["default"], "default")] * 2:
            app.send_task(task, queue=queue, connection=broker)
    wait_until(lambda: all_current() and Study.objects.get().status == "done", "the work to be done again")
    assert (Study.objects.get().done, Study.objects.get().unevaluated) == (5, 0)
    assert set(StudyDevice.objects.values_list("revision", "new_verdict")) == {(1, "pass")}
    assert StudyDevice.objects.filter(attempts=2).count() == 2
    assert sorted(Evaluation.objects.values_list("revision", "verdict")) == [(1, "pass")] * 5 + [(2, "fail")] * 5


def test_writes_go_on_while_redis_hangs_or_is_down_and_the_work_follows(lab, farfield, redis_server):
    server = farfield.serve(CELERY_BROKER_URL=redis_server.url)
    with server.client(farfield.token()) as api:
        redis_server.process.send_signal(signal.SIGSTOP)
        assert api.post("/api/v1/devices/", json=LARGE).status_code == 201
        redis_server.stop()
        assert api.post("/api/v1/devices/", json=simple(40)).status_code == 201
        assert api.post("/api/v1/studies/", json={"distance_cm": 100}).status_code == 202
        assert not all_current()
        redis_server.start()
    wait_until(lambda: all_current() and Study.objects.get().status == "done", "the workers to find Redis again")
    assert (Study.objects.get().done, Study.objects.get().changed) == (2, 1)


def test_a_large_upload_does_not_wait_for_a_study_to_end(api, lab, monkeypatch):
    monkeypatch.setattr(services, "BATCH_DEVICES", 1)
    monkeypatch.setattr(running.jobs, "TIME_SLICE_S", 0)
    for _ in range(3):
        store(lab)
    start(api, distance_cm=30)
    wakeups.received(running.TASK)
    running.run_batches()
    # The worker is free for the queue's next message, and the rest of the study is one message behind it.
    assert (Study.objects.get().done, Nudge.objects.get().task) == (1, running.TASK)


def test_a_write_does_not_wait_for_the_broker(lab, monkeypatch):
    asked, released = threading.Event(), threading.Event()
    monkeypatch.setattr(pending, "SMALL_DEVICE", 0)
    monkeypatch.setattr(app, "send_task", lambda *_, **__: asked.set() or released.wait(60))
    store(lab)
    assert asked.wait(60)
    released.set()
    assert PendingEvaluation.objects.count() == 1


def test_a_burst_and_a_backlog_take_one_message_repeated_ever_more_rarely(lab, monkeypatch):
    monkeypatch.setattr(pending, "SMALL_DEVICE", 0)
    for _ in range(3):
        store(lab)
    Nudge.objects.update(repeat_at=Now() + wakeups.LONGEST_REPEAT)
    assert [sweep(), sweep()] == [0, 0]
    waits_s = []
    for _ in range(8):
        Nudge.objects.update(repeat_at=Now())
        assert sweep() == 1
        waits_s.append(Nudge.objects.values_list(F("repeat_at") - Now(), flat=True).get().total_seconds())
    assert waits_s == pytest.approx([10, 20, 40, 80, 160, 320, 600, 600], abs=4)


def test_the_newest_revision_of_every_device_comes_before_those_that_a_burst_skipped(lab, monkeypatch):
    monkeypatch.setattr(pending.jobs, "TIME_SLICE_S", 60)
    store(lab), store(lab)
    for power_dbm in (1, 2, 3):
        sql("UPDATE devices_measurement SET power_dbm = %s", power_dbm)
    PendingEvaluation.objects.update(due_at=Now())
    pending.evaluate_due("default")
    assert list(Evaluation.objects.order_by("id").values_list("revision", flat=True))[2:4] == [4, 4]
    assert all_current()


def test_a_device_that_keeps_killing_its_worker_shows_an_error_and_waits(api, lab, monkeypatch):
    def die_of_one(document):
        if document.name == "Killer":
            raise SystemExit
        record(document)

    killer, record = store(lab, simple(name="Killer")), pending.record
    store(lab)
    sql("UPDATE devices_measurement SET power_dbm = 40")
    PendingEvaluation.objects.update(due_at=Now())
    monkeypatch.setattr(pending, "record", die_of_one)
    monkeypatch.setattr(pending.jobs, "TIME_SLICE_S", 60)
    for _ in range(3):
        with pytest.raises(SystemExit):
            pending.evaluate_due("default")
    pending.evaluate_due("default")
    shown = api.get(f"/api/v1/devices/{killer}/evaluation/").json()
    assert (shown["stale"], shown["error"]) == (True, pending.STOPPED_WORKERS)
    assert [each.device_id for each in PendingEvaluation.objects.all()] == [killer]


def test_the_sweep_removes_the_database_brokers_delivered_messages_only(db):
    with app.connection_for_write() as broker, broker.SimpleQueue("pruned") as queue:
        queue.put("delivered"), queue.put("waiting")
        queue.get_nowait().ack()
    sweep()
    kept = sql("SELECT visible FROM kombu_message JOIN kombu_queue q ON q.id = queue_id WHERE name = 'pruned'")
    assert kept == [(True,)]
