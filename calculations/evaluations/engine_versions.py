"""Evaluating the fleet again when the engine's version rises.

Each process judges by its own version, and asks only for results older than that. So two releases can run side by
side: the older never undoes the newer's work, and what it records meanwhile is found by the newer's next sweep.
"""

from django.db import connection

from calculations import rf

_QUEUE_OUTDATED = """
    INSERT INTO calculations_pendingevaluation (device_id, revision, engine, due_at)
    SELECT device_id, revision, %(running)s, now()
    FROM calculations_currentevaluation shown JOIN devices_head USING (device_id, revision)
    WHERE shown.engine = ANY (%(older)s) AND NOT EXISTS (
        SELECT FROM calculations_pendingevaluation
        WHERE device_id = shown.device_id AND revision = shown.revision AND engine >= %(running)s
    )
    ORDER BY device_id
    ON CONFLICT (device_id, revision) DO UPDATE SET engine = excluded.engine, due_at = now(), attempts = 0, error = ''
    WHERE calculations_pendingevaluation.engine < excluded.engine
"""


def running() -> int:
    return int(rf.ENGINE_VERSION)


def older() -> list[str]:
    """The versions whose results are stale here."""
    return [str(version) for version in range(running())]


def queue_outdated() -> None:
    """Owe an evaluation to each device whose newest revision only an older engine has seen."""
    with connection.cursor() as cursor:
        cursor.execute(_QUEUE_OUTDATED, {"running": running(), "older": older()})
