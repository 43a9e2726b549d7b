"""A superuser tampers in each way, and `verify` names the device and the revision."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection, transaction

from compliance.record.integrity import citing_models, verify
from compliance.signoff.approvals import approve
from devices.history.transactions import Author
from devices.models import Device, Lab, Measurement, Revision, StoredFile
from devices.services import edit_device, revert_device
from tests.support.documents import AUTHOR, everything, first_reading, simple, store


@pytest.fixture
def device(lab):
    """Four revisions, at 20, 21, 22 and 23 dBm, beside a device that nobody touches."""
    store(lab, everything())
    device_id = store(lab, simple(fcc_id="2AFEJ-T1"))
    for power_dbm in (21, 22, 23):
        set_power(device_id, power_dbm)
    return device_id


@pytest.fixture
def tamper(superuser_connection, device):
    superuser_connection.execute("SET session_replication_role = replica")

    def run(*statements):
        for statement in statements:
            superuser_connection.execute(statement.replace("{own}", f"device_id = '{device}'"))

    return run


def set_power(device_id, power_dbm):
    edit_device(device_id, lambda data: first_reading(data).update(power_dbm=power_dbm), AUTHOR)


def hash_of(device_id, number):
    return Revision.objects.get(device_id=device_id, number=number).hash


def found(result):
    return {(fault.code, fault.device_id, fault.revision) for fault in result.faults}


# Takes revision 4 out of every table, as if it had never been.
CUT_OFF = [
    *(
        f"DELETE FROM {table} WHERE {{own}} AND revision = 4"
        for table in ("devices_change", "devices_auditevent", "calculations_devicestate", "calculations_evaluation")
    ),
    "DELETE FROM devices_revision WHERE {own} AND number = 4",
    "UPDATE calculations_devicestate SET until = NULL WHERE {own} AND revision = 3",
    "UPDATE devices_measurement SET power_dbm = 22 WHERE {own}",
    """UPDATE devices_head SET (revision, hash, recorded_at) =
       (SELECT number, hash, recorded_at FROM devices_revision WHERE {own} AND number = 3) WHERE {own}""",
]


def test_an_untouched_record_is_whole_through_deletion_and_revival(lab, device):
    edit_device(device, lambda data: data.update(model="λ"), Author("José 王", "api", "Line one\nline two", 7))
    Device.objects.all().delete()
    revert_device(device, 2, AUTHOR)
    StoredFile.keep(b"\x00\xff")
    steps = []

    result = verify(progress=lambda *step: steps.append(step))

    assert (result.faults, result.devices, result.revisions, result.files) == ([], 2, 9, 1)
    assert steps[-2:] == [("devices", 2, 2), ("files", 1, 1)]


@pytest.mark.parametrize(
    ("code", "revision", "statements"),
    [
        ("edited", 2, ["UPDATE devices_revision SET actor = 'someone' WHERE {own} AND number = 2"]),
        ("edited", 2, ["UPDATE devices_revision SET reason = 'Typo' WHERE {own} AND number = 2"]),
        ("edited", 2, ["UPDATE devices_revision SET actor_id = 9 WHERE {own} AND number = 2"]),
        ("edited", 2, ["UPDATE devices_revision SET hash = repeat('0', 64) WHERE {own} AND number = 2"]),
        ("edited", 2, ["UPDATE devices_revision SET tally = '{}' WHERE {own} AND number = 2"]),
        ("edited", 1, ["UPDATE devices_revision SET recorded_at = '2020-01-01' WHERE {own} AND number = 1"]),
        ("edited", 3, ["""UPDATE devices_change SET new = new || '{"power_dbm": 1}' WHERE {own} AND revision = 3"""]),
        ("edited", 1, ["UPDATE devices_change SET new = '7' WHERE {own} AND revision = 1"]),
        ("edited", 3, ["DELETE FROM devices_change WHERE {own} AND revision = 3"]),
        ("removed", 2, ["DELETE FROM devices_revision WHERE {own} AND number = 2"]),
        (
            "removed",
            2,
            [
                "DELETE FROM devices_revision WHERE {own} AND number = 2",
                "DELETE FROM devices_change WHERE {own} AND revision = 2",
            ],
        ),
        ("removed", 4, CUT_OFF[:-1]),
        ("removed", 4, ["DELETE FROM devices_revision WHERE {own}", "DELETE FROM devices_change WHERE {own}"]),
        (
            "reordered",
            3,
            [
                "UPDATE devices_revision SET number = -number WHERE {own} AND number IN (2, 3)",
                "UPDATE devices_revision SET number = 5 + number WHERE {own} AND number < 0",
                "UPDATE devices_change SET revision = -revision WHERE {own} AND revision IN (2, 3)",
                "UPDATE devices_change SET revision = 5 + revision WHERE {own} AND revision < 0",
            ],
        ),
        ("head", 4, ["UPDATE devices_head SET hash = '' WHERE {own}"]),
        ("head", 4, ["DELETE FROM devices_head WHERE {own}"]),
        ("audit_trail", 4, [each for each in CUT_OFF if "auditevent" not in each]),
        ("audit_trail", 2, ["UPDATE devices_auditevent SET actor = 'someone' WHERE {own} AND revision = 2"]),
        ("live_row", 4, ["UPDATE devices_measurement SET power_dbm = 10 WHERE {own}"]),
        ("live_row", 4, ["DELETE FROM devices_measurement WHERE {own}"]),
        ("live_row", 1, ["UPDATE devices_device SET distance_cm = 50 WHERE fcc_id = '2AFEJ-T1'"]),
        (
            "live_row",
            4,
            ["INSERT INTO devices_radio (device_id, name) SELECT device_id, 'X' FROM devices_head WHERE {own}"],
        ),
        ("fleet_index", 2, ["UPDATE calculations_devicestate SET verdict = 'fail' WHERE {own} AND revision = 2"]),
        ("fleet_index", 2, ["UPDATE calculations_devicestate SET name = 'X' WHERE {own} AND revision = 2"]),
        ("fleet_index", 2, ["DELETE FROM calculations_devicestate WHERE {own} AND revision = 2"]),
    ],
)
def test_tampering_is_found_at_its_device_and_revision(device, tamper, code, revision, statements):
    tamper(*statements)
    result = verify()
    assert (code, device, revision) in found(result)
    assert {fault.device_id for fault in result.faults} == {device}


def test_an_edited_revision_casts_no_blame_on_its_neighbours(device, tamper):
    tamper("UPDATE devices_revision SET hash = repeat('0', 64) WHERE {own} AND number = 2")
    assert found(verify()) == {("edited", device, 2)}


def test_a_later_ordinary_edit_does_not_launder_a_tampered_row(device, tamper):
    tamper("UPDATE devices_measurement SET power_dbm = 10 WHERE {own}")
    Measurement.objects.filter(device_id=device).update(instrument="Meter")
    [fault] = verify().faults
    assert (fault.code, fault.revision) == ("unrecorded", 5)
    assert "power_dbm: 23 → 10" in fault.message


def test_an_end_cut_off_without_trace_is_found_by_a_hash_kept_outside(device, tamper):
    third, fourth = hash_of(device, 3), hash_of(device, 4)
    tamper(*CUT_OFF)

    assert verify().whole
    assert found(verify("2afej-t1", fourth)) == {("known_hash", device, 3)}
    assert verify(str(device), third[:16].upper()).matched.number == 3


def test_an_approval_pins_its_revision(device, tamper):
    approve(device, 4, Author("reviewer", "test"))
    tamper(*CUT_OFF)
    assert found(verify()) == {("citation", device, 4)}


def test_filings_and_reports_are_held_to_the_chain_as_approvals_are():
    assert {model.__name__ for model in citing_models()} >= {"Approval", "Filing", "Report"}


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ("UPDATE devices_storedfile SET content = 'lOgo'", "is not as it was stored"),
        ("DELETE FROM devices_storedfile", "is missing"),
    ],
)
def test_a_stored_file_is_held_to_its_hash(lab, tamper, statement, words):
    Lab.objects.update(logo=StoredFile.keep(b"logo"))
    tamper(statement)
    [fault] = verify().faults
    assert fault.message.endswith(f"of lab {lab.pk}, {words}.")


@pytest.mark.parametrize(
    ("damage", "repair", "words"),
    [
        (
            "ALTER TABLE devices_mode DISABLE TRIGGER {name}",
            "ALTER TABLE devices_mode ENABLE TRIGGER {name}",
            "disabled",
        ),
        ("DROP TRIGGER {name} ON devices_mode", "{trigger}", "missing"),
        (
            "CREATE OR REPLACE FUNCTION farfield_record() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END'",
            "{function}",
            "not the one that Farfield installed",
        ),
    ],
)
def test_a_trigger_that_no_longer_records_is_found(superuser_connection, damage, repair, words):
    row = superuser_connection.execute(
        """SELECT tgname, pg_get_triggerdef(oid), pg_get_functiondef(tgfoid) FROM pg_trigger
           WHERE tgrelid = 'devices_mode'::regclass AND tgname LIKE '%record_update%'"""
    ).fetchone()
    sound = dict(zip(("name", "trigger", "function"), row, strict=True))
    superuser_connection.execute(damage.format(**sound))
    try:
        [fault] = verify().faults
    finally:
        superuser_connection.execute(repair.format(**sound))
    assert words in fault.message


def test_an_edit_made_meanwhile_neither_waits_nor_counts_as_a_fault(device):
    def edit():
        set_power(device, 30)
        connection.close()

    with ThreadPoolExecutor(1) as pool:
        result = verify(progress=lambda *_: pool.submit(edit).result(timeout=30))
    assert (result.faults, result.revisions, Revision.objects.count()) == ([], 5, 6)


def test_the_command_exits_0_when_whole_and_1_naming_the_device_and_revision(device, tamper, farfield):
    whole = farfield.run("verify", "--device", "2AFEJ-T1", "--hash", hash_of(device, 2))
    assert f'That hash is of "Sensor" (2AFEJ-T1, {device}), revision 2' in whole.stdout
    assert "Checking devices: 1 of 1" in whole.stderr

    tamper("UPDATE devices_revision SET actor_id = 9 WHERE {own} AND number = 2")
    first, last = farfield.run("verify", status=1).stdout.splitlines()
    assert first.startswith(f'"Sensor" (2AFEJ-T1, {device}), revision 2: It does not match its hash')
    assert last == "Checked 5 revisions of 2 devices, and 0 stored files. Found 1 fault."


def test_odd_but_honest_raw_sql_raises_no_alarm(device):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL farfield.actor_id = '007'")
        cursor.execute("UPDATE devices_measurement SET instrument = 'Meter'")
        passing = Device.objects.create(lab=Lab.objects.get(), name="Came and went", category="fixed")
        passing.delete()
    result = verify()
    assert (result.faults, result.devices) == ([], 2)
