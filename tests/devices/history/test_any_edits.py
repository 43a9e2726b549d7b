"""Whatever is done to a device, by whatever route, each past revision stays the document that was read then."""

from contextlib import suppress
from itertools import count

from django.db import IntegrityError, connection, transaction
from django.utils import timezone
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from compliance.record.integrity import verify
from devices.models import Channel, GainRange, Measurement, Mode
from tests.support.documents import everything, simple, store

picks = st.integers(0, 50)
decibels = st.floats(-50, 50)
names = st.text("aB 字'%\\\"", min_size=1, max_size=4).filter(str.strip)
kinds = st.sampled_from(["antennas", "radios", "modes", "groups"])
serials = count()

RAW_SQL = [
    "UPDATE devices_measurement SET power_dbm = %(x)s WHERE device_id = %(d)s AND power_dbm IS NOT NULL",
    "UPDATE devices_gainrange SET gain_dbi = gain_dbi WHERE device_id = %(d)s",
    "UPDATE devices_device SET distance_cm = abs(%(x)s) WHERE id = %(d)s",
    "UPDATE devices_channel SET position = -id * %(x)s WHERE device_id = %(d)s",
    "DELETE FROM devices_channel WHERE id = (SELECT max(id) FROM devices_channel WHERE device_id = %(d)s)",
    """INSERT INTO devices_measurement (device_id, channel_id, sample, power_dbm)
       SELECT device_id, id, %(new)s, %(x)s FROM devices_channel WHERE device_id = %(d)s""",
    """INSERT INTO devices_channel (device_id, mode_id, frequency_mhz)
       SELECT device_id, id, 5200 + %(x)s FROM devices_mode WHERE device_id = %(d)s""",
    """UPDATE devices_mode SET radio_id = (SELECT max(id) FROM devices_radio WHERE device_id = %(d)s)
       WHERE device_id = %(d)s AND chains IS NULL""",
]


def machine(api, lab, revision_counts):
    class Edits(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            self.device_id = store(lab, everything() | {"fcc_id": None})
            self.seen = {}

        def send(self, method, route="", body=None, **query):
            url = f"/api/v1/devices/{self.device_id}/{route}"
            answer = api.get(url, query) if method == "get" else getattr(api, method)(url, body, format="json")
            assert answer.status_code < 500
            return answer.json() if answer.content else None

        def part(self, kind, pick):
            listed = self.send("get", f"{kind}/")["results"]
            return f"{kind}/{listed[pick % len(listed)]['id'] if listed else 0}/"

        def rows(self, model):
            return model.objects.filter(device_id=self.device_id)

        @rule(kind=kinds, pick=picks, name=names)
        def rename_by_api(self, kind, pick, name):
            self.send("patch", self.part(kind, pick), {"name": name})

        @rule(kind=kinds | st.just("measurements"), pick=picks)
        def remove_by_api(self, kind, pick):
            self.send("delete", self.part(kind, pick))

        @rule(power_dbm=decibels, pick=picks)
        def add_reading_by_api(self, power_dbm, pick):
            mode = self.send("get", self.part("modes", pick))
            place = {"radio": mode.get("radio"), "mode": mode.get("name"), "frequency_mhz": 5180 + pick}
            self.send("post", "measurements/", place | {"power_dbm": power_dbm})

        @rule()
        def reorder_by_api(self):
            now = self.send("get")
            self.send("patch", body={"antennas": now["antennas"][::-1], "radios": now["radios"][::-1]})

        @rule(pick=picks)
        def revert_by_api(self, pick):
            revision = pick % len(self.seen) + 1
            assert (
                self.send("post", "revert/", {"revision": revision}) | {"revision": revision} == self.seen[revision][0]
            )

        @rule(gain_dbi=decibels)
        def bulk_update_by_orm(self, gain_dbi):
            gains = list(self.rows(GainRange))
            for gain in gains:
                gain.gain_dbi = gain_dbi
            GainRange.objects.bulk_update(gains, ["gain_dbi"])

        @rule(power_dbm=decibels, keep=st.booleans())
        def create_and_maybe_delete_by_orm(self, power_dbm, keep):
            with transaction.atomic():
                for channel in self.rows(Channel)[:2]:
                    reading = Measurement.objects.create(channel=channel, sample=next(serials), power_dbm=power_dbm)
                    if not keep:
                        reading.delete()

        @rule(duty_cycle=st.floats(0.001, 1))
        def update_by_orm(self, duty_cycle):
            self.rows(Mode).update(duty_cycle=duty_cycle)

        @rule(steps=st.lists(st.tuples(st.sampled_from(RAW_SQL), decibels, st.booleans()), min_size=1, max_size=4))
        def by_raw_sql(self, steps):
            with suppress(IntegrityError), transaction.atomic(), connection.cursor() as cursor:
                for statement, value, undone in steps:
                    with transaction.atomic():
                        cursor.execute(statement, {"d": self.device_id, "x": value, "new": f"S{next(serials)}"})
                        transaction.set_rollback(undone)

        @invariant()
        def a_step_is_at_most_one_revision_and_no_change_goes_without_one(self):
            now = self.send("get")
            assert now["revision"] in (len(self.seen), len(self.seen) + 1)
            assert self.seen.setdefault(now["revision"], (now, timezone.now().isoformat()))[0] == now

        def teardown(self):
            for revision, (document, moment) in self.seen.items():
                assert self.send("get", revision=revision) == self.send("get", as_of=moment) == document
            assert all(entry["changes"] for entry in self.send("get", "history/")["results"])
            assert self.send("get", "diff/", **{"from": 1})["to"] == len(self.seen)
            assert verify(str(self.device_id)).faults == []
            revision_counts.append(len(self.seen))

    return Edits


def test_every_past_revision_equals_the_document_read_at_that_time(api, lab):
    revision_counts = []
    seeded = settings(
        max_examples=6,
        stateful_step_count=20,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(machine(api, lab, revision_counts), settings=seeded)
    assert sum(revision_counts) > 25


def test_editing_one_reading_of_ten_thousand_adds_under_10_kb_of_history(api, lab):
    device_id = store(lab, simple())
    channel = Channel.objects.get()
    Measurement.objects.bulk_create(Measurement(channel=channel, sample=n, power_dbm=20) for n in range(9_999))
    tables = ("devices_change", "devices_revision", "devices_auditevent", "calculations_devicestate")

    def history_bytes():
        with connection.cursor() as cursor:
            cursor.execute("SELECT " + " + ".join(f"(SELECT sum(pg_column_size(t.*)) FROM {t} t)" for t in tables))
            return cursor.fetchone()[0]

    before, data = history_bytes(), api.get(f"/api/v1/devices/{device_id}/").json()
    data["radios"][0]["modes"][0]["channels"][0]["measurements"][5000]["power_dbm"] = 21
    answer = api.put(f"/api/v1/devices/{device_id}/", data, format="json", HTTP_IF_MATCH='"2"')

    assert answer.json()["revision"] == 3
    assert 0 < history_bytes() - before < 10_000
