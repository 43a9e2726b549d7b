import threading
from datetime import timedelta

from django.utils import timezone

from calculations.models import PendingEvaluation
from compliance.runtime import worker_health
from tests.support.documents import store
from tests.support.tools import wait_until


def test_with_no_worker_the_server_stays_in_service(client, db):
    response = client.get("/healthz")
    assert response.status_code == 200
    assert response.json() == {
        "status": "degraded",
        "database": {"status": "ok"},
        "worker": {"status": "down", "queues": {"default": 0, "bulk": 0}},
        "backlog": {"status": "ok", "pending": 0, "oldest_age_s": 0},
    }


def test_a_late_backlog_is_told_apart_from_a_missing_worker(client, lab):
    gone = threading.Event()
    for queue in ("default", "bulk"):
        threading.Thread(target=worker_health.announce, args=(queue, 1, gone)).start()
    try:
        wait_until(lambda: client.get("/healthz").json()["status"] == "ok")
        PendingEvaluation.objects.create(device_id=store(lab), revision=1)
        PendingEvaluation.objects.update(since=timezone.now() - timedelta(minutes=5))
        health = client.get("/healthz").json()
    finally:
        gone.set()
    assert (health["status"], health["worker"]["status"], health["backlog"]["status"]) == ("degraded", "ok", "late")
    assert health["backlog"]["oldest_age_s"] >= 300
    wait_until(lambda: client.get("/healthz").json()["worker"]["status"] == "down")
