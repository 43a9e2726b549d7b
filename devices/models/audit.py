"""The audit trail of a lab."""

from typing import Any
from uuid import UUID

from django.db import models
from django.db.models.functions import Now

from devices.history.transactions import Author
from devices.history.triggers import append_only
from devices.models.base import UNMANAGED


class AuditKind(models.TextChoices):
    REVISION = "revision"
    UPLOAD = "upload"
    ATTACHMENT = "attachment"
    APPROVAL = "approval"
    REPORT = "report"
    FILING = "filing"
    CONFIRMATION = "confirmation"
    SIGN_IN = "sign_in"
    MEMBER = "member"
    TOKEN = "token"
    LAB = "lab"


class AuditEvent(models.Model):
    """One line of a lab's audit trail. The database adds the line for a revision as it seals it."""

    id = models.BigAutoField(primary_key=True)
    lab = models.ForeignKey("devices.Lab", models.PROTECT, related_name="+", db_index=False)
    recorded_at = models.DateTimeField(db_default=Now())
    kind = models.CharField(max_length=16, choices=AuditKind)
    actor = models.TextField()
    actor_id = models.IntegerField(null=True, help_text="The user's id, which stays when their name changes.")
    source = models.TextField()
    device = models.ForeignKey("devices.Device", related_name="+", null=True, blank=True, **UNMANAGED)
    revision = models.IntegerField(null=True, blank=True)
    summary = models.TextField()
    details = models.JSONField(blank=True, db_default=models.Value({}, models.JSONField()))

    class Meta:
        ordering = ["-recorded_at", "-id"]
        triggers = append_only()
        indexes = [
            models.Index(name="audit_by_lab_and_time", fields=["lab", "-recorded_at", "-id"]),
            models.Index(name="audit_by_device", fields=["device", "-recorded_at"]),
            # The rare kinds, which would otherwise have to be found among millions of revisions and uploads.
            models.Index(
                name="audit_by_kind",
                fields=["lab", "kind", "-recorded_at"],
                condition=~models.Q(kind__in=["revision", "upload"]),
            ),
        ]

    def __str__(self) -> str:
        return self.summary

    @classmethod
    def record(
        cls,
        lab_id: int,
        kind: AuditKind,
        author: Author,
        summary: str,
        *,
        device_id: UUID | None = None,
        revision: int | None = None,
        **details: Any,
    ) -> "AuditEvent":
        """Add a line to the trail. Call it in the transaction of the action, so that both commit or neither does."""
        return cls.objects.create(
            lab_id=lab_id,
            kind=kind,
            actor=author.actor,
            actor_id=author.actor_id,
            source=author.source,
            device_id=device_id,
            revision=revision,
            summary=f"{summary}: {author.reason}" if author.reason else summary,
            details=details,
        )
