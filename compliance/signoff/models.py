"""Approvals, confirmations and filings. None is changed or deleted: a withdrawal or a voiding is a row of its own."""

import pgtrigger
from django.db import models
from django.db.models import Q
from django.db.models.functions import Now

from calculations.rf.rules import RECALLED
from devices.history.triggers import append_only
from devices.models import Revision
from devices.models.base import OPTIONAL, UNMANAGED
from devices.models.constraints import check_constraint


class Signed(models.Model):
    """The base of records that say who did something and when. `actor` is their username at the time."""

    lab = models.ForeignKey("devices.Lab", models.PROTECT, related_name="+", db_index=False)
    actor = models.TextField()
    actor_id = models.IntegerField(null=True, help_text="The user's id, which stays when their name changes.")
    recorded_at = models.DateTimeField(db_default=Now())

    class Meta:
        abstract = True


class ApprovalQuerySet(models.QuerySet["Approval"]):
    def standing(self) -> "ApprovalQuerySet":
        """Return the approvals that have not been withdrawn."""
        return self.filter(withdrawal__isnull=True)


class Approval(Signed):
    """A reviewer's statement that one revision and its evaluation are a true record, whatever the verdict."""

    device = models.ForeignKey("devices.Device", related_name="approvals", **UNMANAGED)
    revision = models.IntegerField()
    hash = models.CharField(max_length=64, help_text="The revision's hash when it was approved.")
    evaluation = models.ForeignKey("calculations.Evaluation", models.PROTECT, related_name="+", db_index=False)
    actor_name = models.TextField(**OPTIONAL, help_text="The approver's full name, if they have given one.")
    self_approved = models.BooleanField(help_text="The approver had edited the device, and the lab allowed that.")
    comment = models.TextField(**OPTIONAL)

    objects = ApprovalQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        triggers = append_only()
        indexes = [models.Index(name="approval_by_revision", fields=["device", "revision"])]

    def __str__(self) -> str:
        return f"Approval of revision {self.revision}"

    @property
    def approver(self) -> str:
        return self.actor_name or self.actor

    @property
    def standing(self) -> bool:
        """Whether this approval is still valid, that is, not withdrawn."""
        return not hasattr(self, "withdrawal")


class Withdrawal(Signed):
    """The withdrawal of an approval, with its reason."""

    approval = models.OneToOneField(Approval, models.PROTECT, primary_key=True, related_name="withdrawal")
    reason = models.TextField()

    class Meta:
        triggers = append_only()
        constraints = [check_constraint("has_reason", Q(reason__regex=r"\S"))]

    def __str__(self) -> str:
        return f"Withdrawn by {self.actor}: {self.reason}"


class ConfirmationQuerySet(models.QuerySet["Confirmation"]):
    def standing(self) -> "ConfirmationQuerySet":
        """Return the confirmations that have not been withdrawn."""
        return self.filter(withdrawal__isnull=True)


class Confirmation(Signed):
    """A manager's statement that a recalled table agrees with the lab's own copy of the standard."""

    table = models.TextField(help_text="The recalled table's id.")
    digest = models.CharField(max_length=64, help_text="The SHA-256 of the contents that were checked.")
    contents = models.JSONField(help_text="The title, description, columns and rows that were checked.")
    copy = models.TextField(help_text="The lab's copy of the standard that the table was checked against.")
    actor_name = models.TextField(**OPTIONAL, help_text="The manager's full name, if they have given one.")

    objects = ConfirmationQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        triggers = append_only()
        indexes = [models.Index(name="confirmation_by_table", fields=["lab", "table"])]
        constraints = [check_constraint("names_copy", Q(copy__regex=r"\S"))]

    def __str__(self) -> str:
        return f"Confirmation of {self.title}"

    @property
    def title(self) -> str:
        return str(self.contents["title"])

    @property
    def confirmer(self) -> str:
        return self.actor_name or self.actor

    @property
    def standing(self) -> bool:
        """Whether this confirmation has not been withdrawn."""
        return not hasattr(self, "withdrawal")

    @property
    def current(self) -> bool:
        """Whether the contents that were checked are the ones that this release uses."""
        return self.table in RECALLED and RECALLED[self.table].digest == self.digest


class ConfirmationWithdrawal(Signed):
    """The withdrawal of a confirmation, with its reason."""

    confirmation = models.OneToOneField(Confirmation, models.PROTECT, primary_key=True, related_name="withdrawal")
    reason = models.TextField()

    class Meta:
        triggers = append_only()
        constraints = [check_constraint("has_reason", Q(reason__regex=r"\S"))]

    def __str__(self) -> str:
        return f"Withdrawn by {self.actor}: {self.reason}"


class FilingKind(models.TextChoices):
    ORIGINAL = "original", "Original grant"
    CLASS_1 = "class_1", "Class I permissive change"
    CLASS_2 = "class_2", "Class II permissive change"
    CLASS_3 = "class_3", "Class III permissive change"
    CHANGE_IN_ID = "change_in_id", "Change in ID"


class FilingQuerySet(models.QuerySet["Filing"]):
    def standing(self) -> "FilingQuerySet":
        """Return the filings that have not been voided."""
        return self.filter(voiding__isnull=True)


class Filing(Signed):
    """A revision that went to the regulator. `filed_on` is when it did; `recorded_at` is when Farfield was told."""

    device = models.ForeignKey("devices.Device", related_name="filings", **UNMANAGED)
    revision = models.IntegerField()
    hash = models.CharField(max_length=64, help_text="The revision's hash when the filing was recorded.")
    kind = models.CharField(max_length=16, choices=FilingKind)
    filed_on = models.DateField()
    conditions = models.TextField(**OPTIONAL, help_text="The grant's conditions.")

    objects = FilingQuerySet.as_manager()

    class Meta:
        # The latest first: by the regulator's calendar, whatever order they were entered in.
        ordering = ["-filed_on", "-revision", "-id"]
        triggers = append_only()
        indexes = [models.Index(name="filing_by_date", fields=["device", "-filed_on"])]
        constraints = [check_constraint("kind_known", Q(kind__in=FilingKind.values))]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of {self.filed_on}"

    @property
    def standing(self) -> bool:
        """Whether this filing is still valid, that is, not voided."""
        return not hasattr(self, "voiding")


class Voiding(Signed):
    """The record that a filing was entered by mistake, with the reason."""

    filing = models.OneToOneField(Filing, models.PROTECT, primary_key=True, related_name="voiding")
    reason = models.TextField()

    class Meta:
        triggers = append_only()
        constraints = [check_constraint("has_reason", Q(reason__regex=r"\S"))]

    def __str__(self) -> str:
        return f"Voided by {self.actor}: {self.reason}"


class FiledComparison(models.Model):
    """Whether a device's newest revision is worse than its latest filing, stored for lists.

    `worse` is null until that revision has been evaluated.
    """

    device = models.OneToOneField("devices.Device", primary_key=True, related_name="filed", **UNMANAGED)
    filing = models.ForeignKey(Filing, models.PROTECT, related_name="+", db_index=False)
    revision = models.IntegerField()
    worse = models.BooleanField(null=True)

    class Meta:
        indexes = [
            models.Index(name="maybe_worse_than_filed", fields=["device"], condition=Q(worse=True) | Q(worse=None))
        ]

    def __str__(self) -> str:
        return f"Revision {self.revision} against {self.filing}"


class ComparedRevision(Revision):
    """A proxy that adds a trigger to `Revision`, which resets the device's `FiledComparison` to unknown.

    It runs in the transaction that makes the new revision, even if raw SQL made it.
    """

    class Meta:
        proxy = True
        triggers = [
            pgtrigger.Trigger(
                name="outdate_comparison",
                when=pgtrigger.After,
                operation=pgtrigger.Insert,
                func="""
                    UPDATE signoff_filedcomparison SET revision = NEW.number, worse = NULL
                    WHERE device_id = NEW.device_id;
                    RETURN NULL;
                """,
            )
        ]
