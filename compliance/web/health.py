"""The `/healthz` route, for monitoring."""

from django.db import Error
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from calculations.evaluations import pending
from compliance.celery import QUEUES
from compliance.runtime import outage, worker_health
from compliance.web.unavailable import RETRY_AFTER_S

LATE_AFTER_S = 60


@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """Report the state of the database, the workers and the backlog of evaluations.

    The status is 503 only when the database is down. With no worker the server still stores everything, so it stays in
    service.
    """
    if outage.is_ongoing():
        return _database_down()
    try:
        queues = [worker.queue for worker in worker_health.workers()]
        count, oldest_age_s = pending.backlog()
    except Error:
        outage.note()
        return _database_down()
    every_queue_has_worker = set(queues) >= set(QUEUES)
    late = oldest_age_s > LATE_AFTER_S
    return JsonResponse(
        {
            "status": "ok" if every_queue_has_worker and not late else "degraded",
            "database": {"status": "ok"},
            "worker": {
                "status": "ok" if every_queue_has_worker else "down",
                "queues": {name: queues.count(name) for name in QUEUES},
            },
            "backlog": {"status": "late" if late else "ok", "pending": count, "oldest_age_s": round(oldest_age_s)},
        }
    )


def _database_down() -> JsonResponse:
    unknown = {"status": "unknown"}
    report = {"status": "down", "database": {"status": "down"}, "worker": unknown, "backlog": unknown}
    return JsonResponse(report, status=503, headers={"Retry-After": RETRY_AFTER_S})
