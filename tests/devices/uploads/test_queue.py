from datetime import timedelta

import pytest
from django.db.models.functions import Now

from devices.models import Job, Upload
from devices.queue import jobs
from devices.services import set_archived
from devices.uploads import services
from tests.support.documents import AUTHOR, first_reading, store, stored
from tests.support.tools import wait_until
from tests.support.uploads import many_readings, one_reading, receive, send

LARGE = many_readings(20, first=["802.11b,2412,0,11,"])


@pytest.fixture
def device(lab, monkeypatch):
    monkeypatch.setattr(services, "PROMPT_READINGS", 10)
    return store(lab)


def test_a_small_file_waits_behind_a_queued_one_and_is_not_overwritten_by_it(api, device):
    large, small = send(api, device, LARGE), send(api, device, one_reading(40))
    assert (large.status_code, small.status_code) == (202, 202)
    assert small.json()["progress"] == {"stage": "waiting", "done": 0, "total": None, "ahead": 1}
    assert stored(device)["revision"] == 1
    services.store_queued(device)
    receipts = [api.get(answer["Location"]).json() for answer in (large, small)]
    assert [(each["status"], each["revision"], each["verdict"], each["progress"]) for each in receipts] == [
        ("stored", 2, "pass", None),
        ("stored", 3, "fail", None),
    ]
    assert first_reading(stored(device))["power_dbm"] == 40


def test_progress_shows_while_the_readings_are_still_uncommitted(device, monkeypatch, superuser_connection):
    receive(device, LARGE)
    seen, revision = [], services.resulting_revision

    def looked_at_from_outside(device_id):
        query = "SELECT stage, done, total, (SELECT count(*) FROM devices_measurement) FROM devices_job"
        seen.extend(superuser_connection.execute(query))
        return revision(device_id)

    monkeypatch.setattr(services, "resulting_revision", looked_at_from_outside)
    services.store_queued(device)
    assert seen == [("storing", 21, 21, 1)]


def test_a_queued_file_that_is_refused_holds_up_no_other(device, monkeypatch):
    monkeypatch.setattr(services, "PROMPT_BYTES", 10)
    bad, good = receive(device, one_reading(-999)), receive(device, one_reading(12))
    services.store_queued(device)
    assert [Upload.objects.get(pk=each.pk).status for each in (bad, good)] == ["rejected", "stored"]


def test_a_device_archived_meanwhile_refuses_the_queued_file(device):
    receive(device, LARGE)
    set_archived(device, True, AUTHOR)
    services.store_queued(device)
    assert "archived" in Upload.objects.get(status="rejected").outcome["errors"][0]["message"]


def test_a_file_that_keeps_killing_its_worker_is_given_up(device):
    receive(device, LARGE)
    Job.objects.update(attempts=jobs.MAX_ATTEMPTS)
    services.store_queued(device)
    assert "worker stopped" in Upload.objects.get(status="rejected").outcome["errors"][0]["message"]
    assert not Job.objects.exists()


def test_a_lost_message_and_a_killed_worker_lose_no_file(farfield, device, monkeypatch, superuser_connection):
    def sweep_when_due():
        Job.objects.update(nudged_at=Now() - jobs.WAKE_AGAIN_AFTER - timedelta(seconds=1))
        jobs.sweep()

    with monkeypatch.context() as broker_away:
        broker_away.setattr(jobs, "wake_worker", lambda *_: False)
        upload = receive(device, LARGE)
    # Holding the device keeps the first worker in the middle of its job.
    with superuser_connection.transaction():
        superuser_connection.execute("SELECT farfield_lock(%s::uuid)", [device])
        worker = farfield.worker("--queue", "bulk")
        sweep_when_due()
        wait_until(lambda: jobs.progress(upload.pk) == jobs.Progress("storing", 0, 21, 0), "the job to start")
        for process in worker.descendants("bulk"):
            process.kill()
    wait_until(lambda: sweep_when_due() or not Job.objects.exists(), "the job to be done again")
    assert (Upload.objects.get().status, stored(device)["revision"]) == ("stored", 2)
