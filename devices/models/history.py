"""The tables that the history triggers write. None has a foreign key to a device: they outlive it."""

from django.db import models
from django.db.models import Q
from django.db.models.fields.json import KeyTextTransform
from django.db.models.functions import Upper

from devices.history.triggers import append_only, sealed_at_commit, written_by_triggers
from devices.models.base import UNMANAGED


class Head(models.Model):
    """Points to a device's newest revision.

    Writers lock this row. It is `open` while a transaction has changes that are not yet sealed as a revision.
    """

    device = models.OneToOneField("devices.Device", primary_key=True, related_name="head", **UNMANAGED)
    lab = models.ForeignKey("devices.Lab", related_name="+", **UNMANAGED)
    revision = models.IntegerField(db_default=0)
    hash = models.CharField(max_length=64, db_default="")
    recorded_at = models.DateTimeField(null=True)
    open = models.BooleanField(db_default=False)

    class Meta:
        triggers = [*written_by_triggers(), *sealed_at_commit()]
        indexes = [
            models.Index(name="head_by_lab_and_time", fields=["lab", "-recorded_at"]),
            models.Index(name="head_by_time", fields=["-recorded_at"]),
        ]

    def __str__(self) -> str:
        return f"{self.device_id} at revision {self.revision}"


class Revision(models.Model):
    """One transaction's net change to one device, chained by hash to the revision before."""

    id = models.BigAutoField(primary_key=True)
    device = models.ForeignKey("devices.Device", related_name="revisions", **UNMANAGED)
    lab = models.ForeignKey("devices.Lab", related_name="+", **UNMANAGED)
    number = models.IntegerField()
    recorded_at = models.DateTimeField()
    actor = models.TextField()
    actor_id = models.IntegerField(null=True, help_text="The user's id, which stays when their name changes.")
    source = models.TextField()
    reason = models.TextField(blank=True)
    change_count = models.IntegerField()
    tally = models.JSONField(help_text="By part, how many rows were added, changed and removed.")
    format = models.SmallIntegerField(help_text="Which recipe gave the hash.")
    hash = models.CharField(max_length=64)

    class Meta:
        triggers = [*written_by_triggers(), *append_only()]
        constraints = [models.UniqueConstraint(name="revision_once", fields=["device", "number"])]
        indexes = [
            models.Index(name="revision_by_device_and_time", fields=["device", "-recorded_at"]),
            models.Index(name="revision_by_lab_and_time", fields=["lab", "-recorded_at"]),
        ]

    def __str__(self) -> str:
        return f"Revision {self.number}"


def _past_value_index(part: str, column: str) -> models.Index:
    """Return an index for finding the devices that ever had a given text in a column, ignoring case."""
    text = Upper(KeyTextTransform(column, "new"))
    return models.Index(text, "device", name=f"change_by_{column}", condition=Q(part=part))


class Change(models.Model):
    """One row before and after a revision. Read the images through `devices.history.images`."""

    pk = models.CompositePrimaryKey("device", "part", "row_id", "revision")
    device = models.ForeignKey("devices.Device", related_name="+", **UNMANAGED)
    revision = models.IntegerField()
    part = models.TextField(db_collation="C")
    row_id = models.BigIntegerField(help_text="0 for the device's own row.")
    old = models.JSONField(null=True)
    new = models.JSONField(null=True)

    class Meta:
        triggers = written_by_triggers()
        indexes = [
            models.Index(name="change_by_revision", fields=["device", "revision", "part", "row_id"]),
            models.Index(name="change_births", fields=["device"], condition=Q(old__isnull=True)),
            models.Index(KeyTextTransform("fcc_id", "new"), name="change_by_fcc_id", condition=Q(part="device")),
            _past_value_index("antenna", "part_number"),
            _past_value_index("radio", "module_fcc_id"),
            _past_value_index("measurement", "instrument"),
        ]

    def __str__(self) -> str:
        return f"{self.part} {self.row_id} in revision {self.revision}"
