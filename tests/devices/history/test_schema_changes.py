"""Old images keep their old columns, so every change to a tracked table needs a line in `SCHEMA_CHANGES`."""

from contextlib import contextmanager

import pytest
from django.db import connection, migrations, models
from django.db.migrations.loader import MigrationLoader

from calculations.evaluations.timeline import revisions_of, timeline
from compliance.record.integrity import verify
from devices.documents.store import read_snapshot
from devices.history import images
from devices.history.images import Added, Renamed
from devices.history.past import document_at, snapshot_at
from devices.models import TRACKED
from devices.services import edit_device, revert_device
from tests.support.documents import AUTHOR, store

# The columns of the first release, as its images have them. Never edit this: add to SCHEMA_CHANGES.
FIRST_RELEASE = {
    "device": "id lab_id name fcc_id ic_id applicant model category exposure body_part distance_cm rules "
    "simultaneous_declared archived",
    "antenna": "id device_id position name type part_number gain_source cable_loss_db",
    "gain_range": "id device_id position antenna_id from_mhz to_mhz gain_dbi",
    "radio": "id device_id position name technology module_fcc_id licensed chains",
    "antenna_set": "id device_id position radio_id name",
    "chain_antenna": "id device_id position antenna_set_id chain_index antenna_id",
    "mode": "id device_id position radio_id name chains combining streams duty_cycle duty_basis "
    "tune_up_dbm tolerance_db eirp_cap_dbm",
    "channel": "id device_id position mode_id frequency_mhz label tune_up_dbm tolerance_db",
    "measurement": "id device_id position channel_id chain sample measured_at instrument power_dbm eirp_dbm "
    "field_dbuv_m field_distance_m kind antenna_set_id upload_id upload_line upload_sheet",
    "assessment": "id device_id position radio_id quantity value limit unit reference from_mhz to_mhz power_dbm "
    "gain_dbi distance_cm rules modes",
    "group": "id device_id position name",
    "group_member": "id device_id position group_id radio_id count except_modes",
}


def test_the_first_releases_images_upgrade_to_exactly_todays_columns(db):
    with connection.cursor() as cursor:
        for part, model in TRACKED.items():
            today = {
                column.name for column in connection.introspection.get_table_description(cursor, model._meta.db_table)
            }
            [upgraded] = images.upgrade(part, [dict.fromkeys(FIRST_RELEASE[part].split())])
            assert upgraded.keys() == today, f"Describe the change to {part} in SCHEMA_CHANGES."
    assert FIRST_RELEASE.keys() == TRACKED.keys()


def migration_of(*operations):
    return type("Migration", (migrations.Migration,), {"operations": operations})("trial", "devices")


@contextmanager
def earlier_release():
    """The antenna table before it had a gain source, when its type was called its style. Leaving migrates it."""
    today = MigrationLoader(connection).project_state()
    constraints = today.models["devices", "antenna"].options["constraints"]
    [known] = [each for each in constraints if "gain_source" in each.name]
    back = migration_of(
        migrations.RemoveConstraint("antenna", known.name),
        migrations.RemoveField("antenna", "gain_source"),
        migrations.RenameField("antenna", "type", "style"),
    )
    with connection.schema_editor() as editor:
        then = back.apply(today, editor)
    try:
        yield
    finally:
        forward = migration_of(
            migrations.RenameField("antenna", "style", "type"),
            migrations.AddField("antenna", "gain_source", models.CharField(max_length=16, db_default="declared")),
            migrations.AddConstraint("antenna", known),
        )
        with connection.schema_editor() as editor:
            forward.apply(then, editor)


@pytest.fixture
def old_device(lab):
    """Revisions 2 and 3 were written under the earlier columns."""
    device_id = store(lab, {"name": "Old", "category": "mobile"})
    with earlier_release(), connection.cursor() as cursor:
        cursor.execute("INSERT INTO devices_antenna (device_id, name, style) VALUES (%s, 'A', 'whip')", [device_id])
        cursor.execute("UPDATE devices_antenna SET style = 'dipole'")
    return device_id


def test_old_revisions_read_verify_and_revert_after_a_column_is_added_and_another_renamed(old_device, monkeypatch):
    changes = [Renamed("antenna", "style", "type"), Added("antenna", "gain_source", "declared")]
    monkeypatch.setattr(images, "SCHEMA_CHANGES", changes)
    assert snapshot_at(old_device, 3) == read_snapshot(old_device)
    assert verify().faults == []

    edit_device(old_device, lambda data: data["antennas"][0].update(gain_source="measured"), AUTHOR)
    revert_device(old_device, 2, AUTHOR)

    antennas = [document_at(old_device, number).antennas[0] for number in (2, 3, 4, 5)]
    assert [(each.type, each.gain_source) for each in antennas] == [
        ("whip", "declared"),
        ("dipole", "declared"),
        ("dipole", "measured"),
        ("whip", "declared"),
    ]
    assert [[change.text for change in entry.changes] for entry in timeline(list(revisions_of(old_device)[1:3]))] == [
        ["antenna A / gain source: declared → measured"],
        ["antenna A / type: whip → dipole"],
    ]
    assert verify().faults == []


def test_a_migration_that_is_not_described_fails_verification(old_device):
    [fault] = verify().faults
    assert 'type: no such column → "dipole"' in fault.message
