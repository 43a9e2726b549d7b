"""Run a fleet import and report on it. The API, the admin and `farfield import` all use this module."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import cast, get_args
from uuid import UUID

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from pydantic import TypeAdapter

from compliance.imports.imported import SOURCE, ImportedDevice, Result, as_errors, import_device
from compliance.imports.receipts import Status
from devices.documents.values import quoted
from devices.errors import MAX_PROBLEMS, Error, InvalidError, Problem, RefusedError, TooLargeError
from devices.fleet_table.columns import COLUMN_FIELDS
from devices.fleet_table.table import FleetTable, read_fleet
from devices.history.transactions import Author
from devices.models import AuditEvent, AuditKind, FileStatus, FleetImport, Lab, StoredFile
from devices.queue import jobs
from devices.uploads import limits
from devices.uploads.options import Options
from devices.uploads.results import Column
from devices.uploads.writer import OnProgress

OPTIONS = ("columns", "ignore", "sheet", "encoding", "separator", "decimal")

# A file with more devices than this is imported by a worker, rather than during the request.
MAX_INLINE_DEVICES = 50

_TASK = "compliance.tasks.import_fleet"


@dataclass(kw_only=True)
class _Outcome:
    """The part of a report that is stored as JSON in `FleetImport.outcome`."""

    counts: dict[str, int] = field(default_factory=dict)
    errors: list[Error] = field(default_factory=list)
    warnings: list[Error] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    devices: list[ImportedDevice] = field(default_factory=list)
    too_large: bool = False


@dataclass(kw_only=True)
class ImportReport(_Outcome):
    """The result of importing a fleet table, with an entry for each device.

    `counts` has the number of devices with each status, the number of rows `compared` with a printed density, and how
    many of those are `differences`. `errors` repeats the first of the devices' errors. The file is `rejected` if every
    device was.
    """

    id: UUID | None
    status: Status
    lab: str
    name: str
    sha256: str
    actor: str
    received_at: datetime
    finished_at: datetime | None
    progress: jobs.Progress | None
    url: str | None
    file: str | None


_OUTCOME = TypeAdapter(_Outcome)


def start_import(
    lab: Lab,
    content: bytes,
    options: Mapping[str, str],
    author: Author,
    *,
    name: str = "",
    update: bool = False,
    dry_run: bool = False,
    on_progress: OnProgress | None = None,
) -> FleetImport:
    """Import a fleet table now, queue it for a worker, or store the file as rejected.

    With `dry_run`, the record returned is not saved. `update` lets the table replace a device that only imports have
    written. `on_progress` is called with the number of devices done and the total; passing it makes the import run in
    this process, however large the file.
    """
    limits.check_size(len(content))
    if unknown := [option for option in options if option not in OPTIONS]:
        known = ", ".join([*OPTIONS, "update", "dry_run"])
        raise InvalidError(Problem(f"Unknown option. The options are {known}.", quoted(each)[1:-1]) for each in unknown)
    record = FleetImport.of(lab, content, name, replace(author, source=SOURCE))
    record.options, record.may_update = Options.parse(options, COLUMN_FIELDS).as_strings(), update
    table = _read(record, content)
    if dry_run:
        record.received_at = timezone.now()
        if table:
            _import_devices(record, table, on_progress, dry_run=True)
        return record
    inline = table is not None and (on_progress is not None or len(table.devices) <= MAX_INLINE_DEVICES)
    with transaction.atomic():
        StoredFile.keep(content)
        if table is None:
            _finish(record)
        else:
            # Queue the job even if it runs inline, so that a worker finishes it if this process dies.
            record.status = FileStatus.QUEUED
            record.save()
            jobs.enqueue(record.pk, _TASK, record.pk, nudge_now=not inline)
    if inline:
        jobs.run_lane(record.pk, lambda key: _run_job(key, table, on_progress), _give_up)
        record.refresh_from_db()
    return record


def run_queued(import_id: UUID) -> None:
    """Run a queued import, unless another process is already running it."""
    jobs.run_lane(import_id, _run_job, _give_up)


def report_of(record: FleetImport, site: str = "") -> ImportReport:
    """Build the report of an import. `site` is the prefix of its links, such as `https://farfield.example`."""
    saved = not record._state.adding
    return ImportReport(
        **vars(_OUTCOME.validate_python(record.outcome)),
        id=record.pk if saved else None,
        status=cast(Status, str(record.status)),
        lab=record.lab.name,
        name=record.name,
        sha256=record.file_id,
        actor=record.actor,
        received_at=record.received_at,
        finished_at=record.finished_at,
        progress=jobs.progress(record.pk) if record.status == FileStatus.QUEUED else None,
        url=site + reverse("api:import", args=[record.pk]) if saved else None,
        file=site + reverse("api:import-file", args=[record.pk]) if saved else None,
    )


def _read(record: FleetImport, content: bytes) -> FleetTable | None:
    """Parse the fleet table. If it cannot be read, mark the record as rejected and return None."""
    try:
        return read_fleet(content, Options.parse(record.options, COLUMN_FIELDS))
    except RefusedError as refusal:
        _reject(record, refusal)
        return None


def _run_job(import_id: UUID, table: FleetTable | None = None, on_progress: OnProgress | None = None) -> None:
    def advance(done: int, total: int) -> None:
        jobs.advance(import_id, "importing", done, total)
        if on_progress:
            on_progress(done, total)

    record = FleetImport.objects.select_related("lab").get(pk=import_id)
    if table := table or _read(record, StoredFile.read(record.file_id)):
        _import_devices(record, table, advance, dry_run=False)
    _finish(record)


def _give_up(import_id: UUID) -> None:
    record = FleetImport.objects.get(pk=import_id)
    _reject(record, RefusedError(f"{jobs.GIVEN_UP} The devices that went in stay, and are not added twice."))
    _finish(record)


def _import_devices(record: FleetImport, table: FleetTable, on_progress: OnProgress | None, *, dry_run: bool) -> None:
    """Import each device in the table, and set the record's outcome and status without saving it."""
    author = record.author.or_because(f"Imported from {record.name or 'a fleet table'}")
    devices = []
    for listed in table.devices:
        devices.append(import_device(record.lab, listed, author, update=record.may_update, dry_run=dry_run))
        if on_progress:
            on_progress(len(devices), len(table.devices))
    by_status = Counter(device.status for device in devices)
    counts: dict[str, int] = {status: by_status[status] for status in get_args(Result)}
    counts["compared"] = sum(device.compared for device in devices)
    counts["differences"] = sum(len(device.differences) for device in devices)
    errors = [error for device in devices for error in device.errors][:MAX_PROBLEMS]
    outcome = _Outcome(
        counts=counts, errors=errors, warnings=as_errors(table.warnings), columns=table.columns, devices=devices
    )
    record.outcome = _OUTCOME.dump_python(outcome, mode="json")
    record.status = FileStatus.PREVIEW if dry_run else FileStatus.STORED
    if counts["rejected"] == len(devices):
        record.status = FileStatus.REJECTED


def _reject(record: FleetImport, refusal: RefusedError) -> None:
    outcome = _Outcome(errors=as_errors(refusal.problems), too_large=isinstance(refusal, TooLargeError))
    record.status, record.outcome = FileStatus.REJECTED, _OUTCOME.dump_python(outcome, mode="json")


@transaction.atomic(savepoint=False)
def _finish(record: FleetImport) -> None:
    """Save the record, remove its job from the queue, and add it to the audit trail."""
    record.finished_at = timezone.now()
    record.save()
    jobs.finish(record.pk)
    summary = f"{record.status.capitalize()} the fleet import {quoted(record)}"
    details = {"fleet_import": str(record.pk), "sha256": record.file_id, **record.outcome["counts"]}
    AuditEvent.record(record.lab_id, AuditKind.UPLOAD, record.author, summary, **details)
