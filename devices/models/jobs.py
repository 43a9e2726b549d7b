"""The tables of the job queue. See `devices.queue`."""

from django.db import models
from django.db.models.functions import Now


class Job(models.Model):
    """Work that waits for a worker. This table is the queue; the broker only wakes the worker."""

    id = models.UUIDField(primary_key=True, help_text="That of the record which the work is for.")
    task = models.CharField(max_length=200, help_text="The Celery task that does it.")
    lane = models.UUIDField(help_text="The jobs of one lane run one at a time, oldest first.")
    since = models.DateTimeField(db_default=Now())
    nudged_at = models.DateTimeField(null=True)
    attempts = models.SmallIntegerField(db_default=0)
    stage = models.CharField(max_length=16, db_default="waiting")
    done = models.IntegerField(db_default=0)
    total = models.IntegerField(null=True)

    def __str__(self) -> str:
        return f"{self.task} {self.id}"


class Nudge(models.Model):
    """A wake-up message that has been sent to the workers and not yet received. See `devices.queue.wakeups`."""

    pk = models.CompositePrimaryKey("task", "key")
    task = models.CharField(max_length=200)
    key = models.CharField(max_length=36)
    repeat_at = models.DateTimeField(help_text="From when the message is taken for lost.")
    repeats = models.IntegerField(db_default=0)

    def __str__(self) -> str:
        return f"{self.task} {self.key}"
