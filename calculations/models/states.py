"""A summary row for each revision of each device, so that listing the fleet as of a date takes one scan.

The rows are derived from the revision history, and `farfield verify` checks them against it.
"""

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models

from devices.history.triggers import written_by_triggers
from devices.models.base import UNMANAGED


class DeviceState(models.Model):
    """A device's list columns as they were from `changed_at` to `until`.

    The fields have the same names as `Device`'s.
    """

    pk = models.CompositePrimaryKey("device", "revision")
    device = models.ForeignKey("devices.Device", related_name="+", **UNMANAGED)
    revision = models.IntegerField()
    lab = models.ForeignKey("devices.Lab", related_name="+", **UNMANAGED)
    changed_at = models.DateTimeField()
    until = models.DateTimeField(null=True, help_text="When the next revision was recorded.")
    name = models.TextField()
    fcc_id = models.TextField(null=True)  # noqa: DJ001 (as on the device)
    ic_id = models.TextField()
    applicant = models.TextField()
    model = models.TextField()
    category = models.TextField()
    rules = ArrayField(models.TextField())
    archived = models.BooleanField()
    part_numbers = ArrayField(models.TextField())
    module_fcc_ids = ArrayField(models.TextField())
    verdict = models.TextField(null=True, help_text="The first that was recorded.")  # noqa: DJ001
    partly_exempt = models.BooleanField(db_default=False)
    worst_ratio = models.FloatField(null=True)

    class Meta:
        triggers = written_by_triggers()
        indexes = [
            models.Index(name="state_by_lab_and_time", fields=["lab", "-changed_at"]),
            models.Index(name="state_by_lab_and_end", fields=["lab", "until"]),
            models.Index(name="state_by_fcc_id", fields=["fcc_id"]),
        ]

    def __str__(self) -> str:
        return f"{self.name} at revision {self.revision}"


def note_state() -> pgtrigger.Trigger:
    """Return the trigger on `Revision` that ends the previous `DeviceState` and inserts the new one.

    It can copy from the live tables, because the device is locked while its revision is written.
    """
    return pgtrigger.Trigger(
        name="note_state",
        when=pgtrigger.After,
        operation=pgtrigger.Insert,
        func="""
            UPDATE calculations_devicestate SET until = NEW.recorded_at
            WHERE device_id = NEW.device_id AND revision = NEW.number - 1;
            INSERT INTO calculations_devicestate (
                device_id, revision, lab_id, changed_at, name, fcc_id, ic_id, applicant, model, category, rules,
                archived, part_numbers, module_fcc_ids
            )
            SELECT d.id, NEW.number, d.lab_id, NEW.recorded_at, d.name, d.fcc_id, d.ic_id, d.applicant, d.model,
                d.category, d.rules, d.archived,
                array_remove(ARRAY(SELECT DISTINCT part_number FROM devices_antenna WHERE device_id = d.id), ''),
                array_remove(ARRAY(SELECT DISTINCT module_fcc_id FROM devices_radio WHERE device_id = d.id), NULL)
            FROM devices_device d WHERE d.id = NEW.device_id;
            RETURN NULL;
        """,
    )


def note_verdict() -> pgtrigger.Trigger:
    """Return the trigger on `Evaluation` that copies a revision's first verdict to its `DeviceState`."""
    return pgtrigger.Trigger(
        name="note_verdict",
        when=pgtrigger.After,
        operation=pgtrigger.Insert,
        func="""
            UPDATE calculations_devicestate
            SET verdict = NEW.verdict, partly_exempt = NEW.partly_exempt, worst_ratio = NEW.worst_ratio
            WHERE device_id = NEW.device_id AND revision = NEW.revision AND verdict IS NULL;
            RETURN NULL;
        """,
    )
