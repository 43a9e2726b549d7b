"""Celery tasks. Each looks up its pending work in the database, so a repeated message does no harm."""

from uuid import UUID

from celery import shared_task

from compliance.imports import fleet_import


@shared_task
def import_fleet(import_id: str) -> None:
    fleet_import.run_queued(UUID(import_id))
