"""Received files (uploads of readings, and fleet imports) and saved upload options."""

from dataclasses import asdict
from hashlib import sha256
from typing import Self
from uuid import uuid4

import pgtrigger
from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower, Now

from devices.documents.values import printable
from devices.documents.vocabulary import MAX_NAME
from devices.history.transactions import Author
from devices.history.triggers import refuse
from devices.models.base import OPTIONAL, UNMANAGED
from devices.models.constraints import check_constraint, name_not_blank
from devices.models.lab import Lab


class FileStatus(models.TextChoices):
    QUEUED = "queued"
    STORED = "stored"
    REJECTED = "rejected"
    PREVIEW = "preview"


def final_once_finished() -> list[pgtrigger.Trigger]:
    """Return the triggers that block deleting a received file's record, and editing one that is no longer queued."""
    return [
        refuse("kept", pgtrigger.Delete | pgtrigger.Truncate, "a received file is kept for good"),
        refuse("final", pgtrigger.Update, "its record is final", "OLD.status <> 'queued'", per_row=True),
    ]


class ReceivedFile(models.Model):
    """A file that someone sent, and what became of it. Only a queued one can still change."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    lab = models.ForeignKey("devices.Lab", models.PROTECT, related_name="+", db_index=False)
    file = models.ForeignKey("devices.StoredFile", models.PROTECT, related_name="+", db_index=False)
    name = models.CharField(max_length=255, **OPTIONAL)
    size = models.BigIntegerField()
    status = models.CharField(max_length=16, choices=FileStatus)
    received_at = models.DateTimeField(db_default=Now())
    finished_at = models.DateTimeField(null=True, blank=True)
    actor = models.TextField()
    actor_id = models.IntegerField(null=True, blank=True)
    source = models.TextField()
    reason = models.TextField(**OPTIONAL)
    options = models.JSONField(default=dict, blank=True, help_text="As applied, with those of any profile.")
    outcome = models.JSONField(default=dict, blank=True, help_text="The receipt's lists and counts.")

    class Meta:
        abstract = True
        ordering = ["-received_at", "-id"]
        constraints = [check_constraint("is_no_preview", Q(status__in=["queued", "stored", "rejected"]))]

    def __str__(self) -> str:
        return self.name or f"Unnamed file {self.file_id[:8]}"

    @classmethod
    def of(cls, lab: Lab, content: bytes, name: str, author: Author) -> Self:
        """Return an unsaved record for this content."""
        name = printable(name).strip()[-255:]
        return cls(lab=lab, file_id=sha256(content).hexdigest(), name=name, size=len(content), **asdict(author))

    @property
    def author(self) -> Author:
        return Author(self.actor, self.source, self.reason, self.actor_id)


class Upload(ReceivedFile):
    """A file of readings for one device. Make one through `devices.uploads.services`."""

    device = models.ForeignKey("devices.Device", related_name="uploads", **UNMANAGED)
    profile = models.CharField(max_length=MAX_NAME, **OPTIONAL)
    idempotency_key = models.CharField(max_length=255, **OPTIONAL)
    request_hash = models.CharField(max_length=64, help_text="Of the bytes and the options as they were sent.")
    format = models.CharField(max_length=16, **OPTIONAL)
    readings = models.IntegerField(null=True, blank=True)
    revision = models.IntegerField(null=True, blank=True, help_text="The device's, once the file was stored.")

    class Meta(ReceivedFile.Meta):
        triggers = final_once_finished()
        indexes = [
            models.Index(name="upload_by_device", fields=["device", "-received_at"]),
            models.Index(name="upload_by_lab", fields=["lab", "-received_at"]),
            models.Index(name="upload_queued", fields=["device", "received_at"], condition=Q(status="queued")),
        ]
        constraints = [
            *ReceivedFile.Meta.constraints,
            models.UniqueConstraint(
                name="upload_key_once", fields=["device", "actor", "idempotency_key"], condition=~Q(idempotency_key="")
            ),
        ]


class FleetImport(ReceivedFile):
    """A table of a lab's existing devices. Make one through `compliance.imports.fleet_import`."""

    may_update = models.BooleanField(default=False, db_default=False)

    class Meta(ReceivedFile.Meta):
        triggers = final_once_finished()
        indexes = [models.Index(name="fleet_import_by_lab", fields=["lab", "-received_at"])]


class UploadProfile(models.Model):
    """Upload options that a lab saved under a name. Change one through `devices.uploads.profiles`."""

    lab = models.ForeignKey("devices.Lab", models.PROTECT, related_name="upload_profiles", db_index=False)
    name = models.CharField(max_length=MAX_NAME)
    options = models.JSONField(default=dict, blank=True)

    class Meta:
        ordering = ["name", "id"]
        constraints = [name_not_blank(), models.UniqueConstraint("lab", Lower("name"), name="upload_profile_once")]

    def __str__(self) -> str:
        return self.name
