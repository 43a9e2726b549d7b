"""Evaluate the fleet again after an upgrade raises the engine's version.

A process queues only results that are older than its own engine, so two releases can run side by side. The older one
never overwrites the newer one's results, and the newer one's next sweep picks up whatever the older one records.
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
    """Return the version of the engine in this process."""
    return int(rf.ENGINE_VERSION)


def older() -> list[str]:
    """Return every earlier engine version. This process treats their results as stale."""
    return [str(version) for version in range(running())]


def queue_outdated() -> None:
    """Queue a new evaluation for each device whose newest revision was last evaluated by an older engine."""
    with connection.cursor() as cursor:
        cursor.execute(_QUEUE_OUTDATED, {"running": running(), "older": older()})
