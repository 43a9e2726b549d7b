"""Celery tasks. Each looks up its pending work in the database, so a duplicate message does no harm."""

from uuid import UUID

from celery import shared_task

from devices.uploads import services


@shared_task
def store_uploads(device_id: str) -> None:
    """Store the device's queued uploads, oldest first."""
    services.store_queued(UUID(device_id))
