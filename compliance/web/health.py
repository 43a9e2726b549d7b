"""`/healthz`: the database, the workers and the backlog, each on its own."""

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
    """503 only without the database. With no worker the server still stores everything, so it stays in service."""
    if outage.goes_on():
        return _down()
    try:
        queues = [worker.queue for worker in worker_health.workers()]
        count, oldest_age_s = pending.backlog()
    except Error:
        outage.note()
        return _down()
    served = set(queues) >= set(QUEUES)
    late = oldest_age_s > LATE_AFTER_S
    return JsonResponse(
        {
            "status": "ok" if served and not late else "degraded",
            "database": {"status": "ok"},
            "worker": {"status": "ok" if served else "down", "queues": {name: queues.count(name) for name in QUEUES}},
            "backlog": {"status": "late" if late else "ok", "pending": count, "oldest_age_s": round(oldest_age_s)},
        }
    )


def _down() -> JsonResponse:
    unknown = {"status": "unknown"}
    report = {"status": "down", "database": {"status": "down"}, "worker": unknown, "backlog": unknown}
    return JsonResponse(report, status=503, headers={"Retry-After": RETRY_AFTER_S})
