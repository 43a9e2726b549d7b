"""Celery's tasks. Each only looks up what the database says is to be done, so a repeated message does no harm."""

from celery import shared_task

from calculations.evaluations import pending
from calculations.studies import running
from devices.queue import jobs, wakeups


@shared_task
def evaluate_revisions() -> None:
    pending.take_turn("default")


@shared_task
def evaluate_again() -> None:
    pending.take_turn("bulk")


@shared_task
def run_studies() -> None:
    running.take_turn()


def sweep() -> int:
    """Returns how many messages it sent."""
    wakeups.prune()
    return pending.sweep() + jobs.sweep() + running.sweep()
