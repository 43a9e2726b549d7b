"""Issued reports."""

from uuid import uuid4

from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower

from compliance.exhibits.particulars import MAX_NUMBER
from compliance.signoff.models import Approval, Signed
from devices.history.triggers import append_only
from devices.models.base import OPTIONAL, UNMANAGED
from devices.models.constraints import check_constraint


class ReportQuerySet(models.QuerySet["Report"]):
    def in_full(self) -> "ReportQuerySet":
        """Fetch each report's approval, and the versions before and after it, in the same query."""
        return self.select_related("approval__withdrawal", "replaces", "replaced_by")


class Report(Signed):
    """An exhibit as it was issued. It is never changed or deleted. Create one with `services.issue_report`."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    device = models.ForeignKey("devices.Device", related_name="reports", **UNMANAGED)
    revision = models.IntegerField()
    hash = models.CharField(max_length=64, help_text="The revision's hash.")
    approval = models.ForeignKey(Approval, models.PROTECT, related_name="reports", db_index=False)
    number = models.CharField(max_length=MAX_NUMBER)
    version = models.IntegerField()
    replaces = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="replaced_by")
    reason = models.TextField(**OPTIONAL)
    changes = models.JSONField(default=list, blank=True, help_text="What changed since the version replaced, in words.")
    rules = models.JSONField(help_text="The rule sets that it covers.")
    every_row = models.BooleanField()
    verdict = models.CharField(max_length=16, help_text="Under those rule sets.")
    engine = models.CharField(max_length=16)
    file = models.ForeignKey("devices.StoredFile", models.PROTECT, related_name="+", db_index=False)
    size = models.BigIntegerField(help_text="In bytes.")

    objects = ReportQuerySet.as_manager()

    class Meta:
        ordering = ["-recorded_at", "-version"]
        triggers = append_only()
        indexes = [models.Index(name="report_by_device", fields=["device", "-recorded_at"])]
        constraints = [
            models.UniqueConstraint("lab", Lower("number"), "version", name="report_version_once"),
            check_constraint(
                "follows_a_version", Q(version=1, replaces=None) | Q(version__gt=1, replaces__isnull=False)
            ),
        ]

    def __str__(self) -> str:
        return f"Report {self.number}, version {self.version}"

    @property
    def sha256(self) -> str:
        return self.file_id

    @property
    def file_name(self) -> str:
        return f"{self.number} v{self.version}.pdf"
