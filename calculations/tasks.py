"""Celery's tasks, and the sweep that wakes workers for work whose message was lost.

Each task looks up its work in the database, so a repeated message does no harm.
"""

from celery import shared_task

from calculations.evaluations import pending
from calculations.studies import running
from devices.queue import jobs, wakeups


@shared_task
def evaluate_revisions() -> None:
    """Evaluate new revisions."""
    pending.evaluate_due("default")


@shared_task
def evaluate_again() -> None:
    """Evaluate again the revisions whose results came from an older engine."""
    pending.evaluate_due("bulk")


@shared_task
def run_studies() -> None:
    running.run_batches()


def sweep() -> int:
    """Wake the workers for all pending evaluations, jobs and studies. Return the number of messages sent."""
    wakeups.prune()
    return pending.sweep() + jobs.sweep() + running.sweep()
