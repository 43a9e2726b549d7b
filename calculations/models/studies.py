"""Fleet studies, and their result for each device."""

from typing import Literal
from uuid import uuid4

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.db.models.functions import Now

from calculations.rf.results import Verdict
from devices.models.base import UNMANAGED
from devices.models.constraints import choices

StudyStatus = Literal["running", "done", "failed", "cancelled"]


class Study(models.Model):
    """A what-if over some of a lab's devices. It changes none of them."""

    id = models.UUIDField(primary_key=True, default=uuid4)
    lab = models.ForeignKey("devices.Lab", models.PROTECT, related_name="+", db_index=False)
    actor = models.TextField()
    reason = models.TextField(blank=True)
    started_at = models.DateTimeField(db_default=Now())
    ended_at = models.DateTimeField(null=True)
    status = models.CharField(max_length=16, choices=choices(StudyStatus), default="running")
    engine = models.IntegerField(help_text="The version that gives both the old and the new results.")

    rules = ArrayField(models.TextField(), null=True)
    distance_cm = models.FloatField(null=True)
    part_number = models.TextField(null=True)  # noqa: DJ001 (null where not asked, as its neighbours)
    gain_change_db = models.FloatField(null=True)
    filters = models.JSONField(default=dict, help_text="The list's filters that chose the devices.")

    total = models.IntegerField(default=0)
    done = models.IntegerField(default=0)
    changed = models.IntegerField(default=0, help_text="How many verdicts differ.")
    radiated = models.IntegerField(default=0, help_text="How many devices have readings that the gain cannot move.")
    unevaluated = models.IntegerField(default=0, help_text="How many devices show an error in place of a result.")

    class Meta:
        ordering = ["-started_at", "id"]
        indexes = [
            models.Index(name="study_by_lab_and_time", fields=["lab", "-started_at"]),
            models.Index(name="study_running", fields=["done"], condition=Q(status="running")),
        ]

    def __str__(self) -> str:
        return f"Study {self.id}"


class StudyDevice(models.Model):
    """One device in a study, pinned to a revision. The rows that are not `done` are the study's work queue."""

    pk = models.CompositePrimaryKey("study", "device")
    study = models.ForeignKey(Study, models.CASCADE, related_name="devices", db_index=False)
    device = models.ForeignKey("devices.Device", related_name="+", **UNMANAGED)
    revision = models.IntegerField()
    name = models.TextField()
    fcc_id = models.TextField(null=True)  # noqa: DJ001 (as on the device)
    batch = models.IntegerField()
    attempts = models.IntegerField(db_default=0)
    done = models.BooleanField(db_default=False)

    old_verdict = models.CharField(max_length=16, choices=choices(Verdict), null=True)  # noqa: DJ001
    old_partly_exempt = models.BooleanField(db_default=False)
    old_ratio = models.FloatField(null=True)
    new_verdict = models.CharField(max_length=16, choices=choices(Verdict), null=True)  # noqa: DJ001
    new_partly_exempt = models.BooleanField(db_default=False)
    new_ratio = models.FloatField(null=True)
    changed = models.BooleanField(db_default=False, help_text="The verdicts differ.")
    radiated = models.BooleanField(db_default=False, help_text="It has readings that the gain cannot move.")
    note = models.TextField(db_default="")
    error = models.TextField(db_default="", help_text="Why it has no new result.")

    class Meta:
        indexes = [models.Index(name="study_device_left", fields=["study", "batch"], condition=Q(done=False))]

    def __str__(self) -> str:
        return f"{self.name} at revision {self.revision}"
