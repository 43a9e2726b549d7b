"""Celery's tasks. Each only looks up what the database says is to be done, so a repeated message does no harm."""

from uuid import UUID

from celery import shared_task

from devices.uploads import services


@shared_task
def store_uploads(device_id: str) -> None:
    services.store_queued(UUID(device_id))
