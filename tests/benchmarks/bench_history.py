"""Reading the past against reading the present."""

import pytest
from django.db import connection

from compliance.record.integrity import verify
from devices.models import Measurement
from tests.benchmarks.harness import median_ms
from tests.support.documents import simple, store


def sql(statement, parameters=None):
    with connection.cursor() as cursor:
        cursor.execute(statement, parameters)


def get_ms(api, url, **query):
    def get():
        assert api.get(url, query).status_code == 200

    get()
    return median_ms(get, repeat=9)


def with_readings(lab, readings):
    device_id = store(lab, simple(channels=100))
    sql(
        """INSERT INTO devices_measurement (device_id, channel_id, chain, sample, power_dbm)
           SELECT device_id, id, '0', n, 20 FROM devices_channel, generate_series(2, %s) n WHERE device_id = %s""",
        [readings // 100, device_id],
    )
    return device_id


@pytest.mark.parametrize("readings", [100, 10_000])
def bench_a_past_revision_after_1000(api, lab, record, readings):
    url = f"/api/v1/devices/{with_readings(lab, readings)}/"
    ids = list(Measurement.objects.values_list("id", flat=True))
    for n in range(1000):
        sql("UPDATE devices_measurement SET power_dbm = %s WHERE id = %s", [n / 100, ids[n % len(ids)]])
    sql("ANALYZE")
    now_ms = get_ms(api, url)
    for revision in (2, 1000):
        name = f"Read revision {revision:,} of a {readings:,}-reading device, against the newest"
        record(name, get_ms(api, url, revision=revision), now_ms, at_most=2)


def bench_a_revision_of_100000_readings(api, lab, record):
    url = f"/api/v1/devices/{with_readings(lab, 100_000)}/"
    sql("ANALYZE")
    record("History with a revision of 100,000 readings", get_ms(api, url + "history/"))
    record("The last page of that revision's changes", get_ms(api, url + "history/2/changes/", page=1998))
    record("Verify 100,000 readings", median_ms(verify, repeat=1))
