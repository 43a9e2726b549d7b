"""Stored evaluations, and the queue of revisions that are waiting for one."""

from datetime import timedelta

import pgtrigger
from django.db import models
from django.db.models import Case, F, Q, Value, When
from django.db.models.functions import Now

from calculations.models.states import note_state, note_verdict
from calculations.rf.results import VERDICTS, Verdict
from devices.history.triggers import append_only
from devices.models import Revision
from devices.models.base import UNMANAGED
from devices.models.constraints import choices

# Workers wait this long before taking a new revision, since the process that saved it evaluates a small device itself.
WRITER_GRACE = timedelta(seconds=2)


def severity(verdict: str) -> Case:
    """Return an expression that ranks the verdict in the column named `verdict`. 0 is the worst."""
    return Case(*(When(Q(**{verdict: each}), then=Value(rank)) for rank, each in enumerate(VERDICTS)))


class Evaluation(models.Model):
    """The result of evaluating one revision with one version of the engine. It is never changed or deleted."""

    device = models.ForeignKey("devices.Device", related_name="evaluations", **UNMANAGED)
    revision = models.IntegerField()
    engine = models.CharField(max_length=16)
    evaluated_at = models.DateTimeField(db_default=Now())
    verdict = models.CharField(max_length=16, choices=choices(Verdict))
    partly_exempt = models.BooleanField(db_default=False, help_text="The verdict is exempt, though some rows pass.")
    worst_ratio = models.FloatField(null=True)
    summary = models.JSONField(help_text="The evaluation, with only each radio's worst row.")

    class Meta:
        triggers = [*append_only(), note_verdict()]
        constraints = [models.UniqueConstraint(name="evaluation_once", fields=["device", "revision", "engine"])]

    def __str__(self) -> str:
        return f"Revision {self.revision}: {self.verdict}"


class FullEvaluation(models.Model):
    """An evaluation with all its rows, as compressed JSON. A newer one replaces it, unless it is marked `kept`."""

    evaluation = models.OneToOneField(Evaluation, models.PROTECT, primary_key=True, related_name="full")
    device = models.ForeignKey("devices.Device", related_name="+", **UNMANAGED)
    content = models.BinaryField()
    kept = models.BooleanField(db_default=False)

    class Meta:
        indexes = [models.Index(name="full_evaluation_by_device", fields=["device"])]

    def __str__(self) -> str:
        return str(self.evaluation)


class CurrentEvaluation(models.Model):
    """A device's newest evaluation, for lists. It is stale if there is a newer revision or a newer engine."""

    device = models.OneToOneField("devices.Device", primary_key=True, related_name="current", **UNMANAGED)
    evaluation = models.ForeignKey(Evaluation, models.PROTECT, related_name="+", db_index=False)
    revision = models.IntegerField()
    engine = models.CharField(max_length=16)
    verdict = models.CharField(max_length=16, choices=choices(Verdict))
    partly_exempt = models.BooleanField(db_default=False)
    worst_ratio = models.FloatField(null=True)
    moved_from = models.CharField(  # noqa: DJ001
        max_length=16, null=True, help_text="This revision's verdict under an older engine, if it was another."
    )

    class Meta:
        indexes = [
            models.Index(name="current_by_engine", fields=["engine"]),
            models.Index(name="current_moved", fields=["device"], condition=Q(moved_from__isnull=False)),
            models.Index(name="current_by_verdict", fields=["verdict"]),
            models.Index(name="current_by_ratio", fields=["worst_ratio", "device"]),
            models.Index(F("worst_ratio").desc(nulls_last=True), F("device").desc(), name="current_by_ratio_down"),
            models.Index(severity("verdict"), F("device"), name="current_by_severity"),
            models.Index(
                severity("verdict").desc(nulls_last=True), F("device").desc(), name="current_by_severity_down"
            ),
        ]

    def __str__(self) -> str:
        return f"Revision {self.revision}: {self.verdict}"


class PendingEvaluation(models.Model):
    """A revision that is waiting for an evaluation. This table is the queue; the broker only wakes the workers."""

    pk = models.CompositePrimaryKey("device", "revision")
    device = models.ForeignKey("devices.Device", related_name="pending", **UNMANAGED)
    revision = models.IntegerField()
    since = models.DateTimeField(db_default=Now())
    due_at = models.DateTimeField(db_default=Now() + WRITER_GRACE, help_text="From when a worker may take it.")
    engine = models.IntegerField(db_default=0, help_text="The version that is to evaluate it again. 0: the first time.")
    attempts = models.IntegerField(db_default=0)
    error = models.TextField(db_default="", help_text="Why the last attempt failed.")

    def __str__(self) -> str:
        return f"Revision {self.revision}"


class SealedRevision(Revision):
    """A proxy that adds this app's triggers to `Revision`.

    They queue each new revision for evaluation and write its `DeviceState`. Both happen in the transaction that makes
    the revision, even if raw SQL made it.
    """

    class Meta:
        proxy = True
        triggers = [
            pgtrigger.Trigger(
                name="queue_evaluation",
                when=pgtrigger.After,
                operation=pgtrigger.Insert,
                func="""
                    INSERT INTO calculations_pendingevaluation (device_id, revision) VALUES (NEW.device_id, NEW.number);
                    RETURN NULL;
                """,
            ),
            note_state(),
        ]
