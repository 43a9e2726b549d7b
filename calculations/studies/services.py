"""Starting, cancelling and reading studies."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from django.db import connection, transaction
from django.db.models import F, QuerySet
from django.db.models.functions import Now

from calculations.evaluations import engine_versions
from calculations.fleet import with_part
from calculations.models import Study, StudyDevice
from calculations.studies import running
from calculations.studies.what_if import WhatIf
from devices.errors import ConflictError
from devices.history.transactions import Author
from devices.models import Lab

BATCH_DEVICES = 100

_PIN = "COPY calculations_studydevice (study_id, batch, device_id, revision, name, fcc_id) FROM STDIN"


def start_study(lab: Lab, devices: QuerySet[Any], what_if: WhatIf, filters: Mapping[str, Any], author: Author) -> Study:
    """Create a study of those `devices` that belong to `lab`, and wake a worker to run it.

    `devices` is a queryset from `with_verdicts` or `fleet_as_of`, already filtered; `filters` only records how. Each
    device is pinned to the revision that the queryset gives, so later edits do not affect the study.
    """
    what_if.check()
    if what_if.part_number:
        devices = with_part(devices, "part_number", what_if.part_number)
    pinned = list(devices.filter(lab=lab).order_by().values_list("id", "revision", "name", "fcc_id"))
    with transaction.atomic(), connection.cursor() as cursor:
        study = Study.objects.create(
            lab=lab,
            actor=author.actor,
            reason=author.reason,
            engine=engine_versions.running(),
            filters=dict(filters),
            total=len(pinned),
            **asdict(what_if),
            **({} if pinned else {"status": "done", "ended_at": Now()}),
        )
        with cursor.copy(_PIN) as copy:
            for index, device in enumerate(pinned):
                copy.write_row((study.pk, index // BATCH_DEVICES, *device))
        transaction.on_commit(running.sweep, robust=True)
    study.refresh_from_db()
    return study


def cancel_study(study: Study) -> Study:
    """Cancel a running study, keeping its results so far. Cancelling it again does nothing."""
    Study.objects.filter(pk=study.pk, status="running").update(status="cancelled", ended_at=Now())
    study.refresh_from_db()
    if study.status != "cancelled":
        raise ConflictError("This study has already ended, so there is nothing to cancel.")
    return study


def results_of(study: Study) -> QuerySet[StudyDevice]:
    """Return the devices evaluated so far: errors first, then changed verdicts, each by highest new ratio."""
    done = StudyDevice.objects.filter(study=study, done=True)
    return done.order_by("-error", "-changed", F("new_ratio").desc(nulls_first=True), "name", "device_id")
