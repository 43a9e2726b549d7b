"""Parsing, checking and storing readings with their history, beside the usual Django way and beside a bare COPY."""

import csv
import io
import statistics
import subprocess
import sys

import pytest
from django.db import connection, models, transaction
from rest_framework import serializers
from simple_history.models import HistoricalRecords

from devices.models import Channel, Measurement
from devices.queue import jobs
from devices.uploads import services
from tests.benchmarks.harness import median_ms
from tests.support.documents import store
from tests.support.processes import CHECKOUT
from tests.support.uploads import many_readings, receive

# What a worker does with a queued file, in a process of its own so that the peak is this file's alone.
WORKER = """
import resource, sys, uuid, django
django.setup()
from calculations import pending
from devices.uploads import services
services.store_queued(uuid.UUID(sys.argv[1]))
pending.evaluate_pending(uuid.UUID(sys.argv[1]))
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
"""


@pytest.fixture(autouse=True)
def no_messages(monkeypatch):
    monkeypatch.setattr(jobs, "wake_worker", lambda *_: True)


@pytest.fixture
def usual_way(db):
    """A model with django-simple-history, filled through a DRF serializer in one transaction."""

    class UsualChannel(models.Model):  # noqa: DJ008
        frequency_mhz = models.FloatField()

        class Meta:
            app_label = "compliance"

    class UsualReading(models.Model):  # noqa: DJ008
        channel = models.ForeignKey(UsualChannel, models.CASCADE)
        chain = models.CharField(max_length=40)
        sample = models.CharField(max_length=200)
        power_dbm = models.FloatField()
        history = HistoricalRecords(
            app="compliance", user_db_constraint=False, history_user_id_field=models.IntegerField(null=True)
        )

        class Meta:
            app_label = "compliance"

    class Reading(serializers.ModelSerializer):
        class Meta:
            model = UsualReading
            fields = ["channel", "chain", "sample", "power_dbm"]

    @transaction.atomic
    def upload(content):
        rows = list(csv.DictReader(io.StringIO(content.decode())))
        frequencies = {row["frequency_mhz"] for row in rows}
        channels = {each: UsualChannel.objects.create(frequency_mhz=each).pk for each in frequencies}
        readings = Reading(data=[row | {"channel": channels[row["frequency_mhz"]]} for row in rows], many=True)
        readings.is_valid(raise_exception=True)
        readings.save()
        assert UsualReading.history.count() >= len(rows)

    tables = [UsualChannel, UsualReading, UsualReading.history.model]
    with connection.schema_editor() as editor:
        for model in tables:
            editor.create_model(model)
    yield upload
    with connection.schema_editor() as editor:
        for model in reversed(tables):
            editor.delete_model(model)


def upload_ms(lab, content, repeat):
    def upload(device):
        receive(device, content)
        services.store_queued(device)

    before = Measurement.objects.count()
    time_ms = median_ms(upload, repeat, setup=lambda: store(lab))
    assert Measurement.objects.count() - before == repeat * content.count(b"\n")
    return time_ms


def bare_copy_ms(count):
    """Rows that are ready, into a table with the same columns, checks, indexes and key, and no history."""
    channels = list(Channel.objects.values_list("device_id", "id")[:100])
    rows = [(*channels[n % 100], "0", f"S{n // 100}", 10.0) for n in range(count)]

    def new_table():
        with connection.cursor() as cursor:
            cursor.execute(
                """
                DROP TABLE IF EXISTS bare;
                CREATE TABLE bare (
                    LIKE devices_measurement INCLUDING ALL,
                    FOREIGN KEY (device_id, channel_id) REFERENCES devices_channel (device_id, id)
                )
                """
            )

    def copy(_):
        statement = "COPY bare (device_id, channel_id, chain, sample, power_dbm) FROM STDIN"
        with connection.cursor() as cursor, cursor.copy(statement) as stream:
            for row in rows:
                stream.write_row(row)

    try:
        return median_ms(copy, 3, setup=new_table)
    finally:
        connection.cursor().execute("DROP TABLE bare")


def test_upload_speed(lab, usual_way, record):
    content, large = many_readings(10_000), many_readings(100_000)
    # In turns, so that a busy spell of the machine falls on all.
    turns = [(upload_ms(lab, content, 3), bare_copy_ms(10_000), upload_ms(lab, large, 1)) for _ in range(3)]
    ours_ms, bare_ms, large_ms = map(statistics.median, zip(*turns, strict=True))
    usual_ms = median_ms(lambda: usual_way(content), 1)
    record("Upload 10,000 readings, beside DRF with django-simple-history", ours_ms, usual_ms, at_least=25)
    record("Upload 10,000 readings, beside a bare COPY", ours_ms, bare_ms, at_most=5)
    record("Upload 100,000 readings, beside 10,000", large_ms, ours_ms, at_most=12)


def test_replacing_speed(lab, record):
    def with_readings():
        receive(device := store(lab), many_readings(10_000))
        return device

    for name, power_dbm in (("Replace 10,000 readings", 11), ("Send the same 10,000 readings again", 10)):
        content = many_readings(10_000, power_dbm)
        record(name, median_ms(lambda device, content=content: receive(device, content), 3, setup=with_readings))


@pytest.mark.skipif(sys.platform == "win32", reason="needs getrusage")
def test_upload_memory(lab, farfield, record):
    upload = receive(device := store(lab), many_readings(100_000))
    environment = farfield.environment | {"DJANGO_SETTINGS_MODULE": "compliance.settings"}
    peak_mb = subprocess.check_output([sys.executable, "-c", WORKER, str(device)], env=environment, cwd=CHECKOUT)
    upload.refresh_from_db()
    assert upload.status == "stored"
    record(
        "Peak memory of a worker that stores and evaluates 100,000 readings",
        float(peak_mb),
        under=600,
        unit="MB",
    )
