"""Import one device from a fleet table, and compare its power densities with those that the table printed."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal
from uuid import UUID

from django.db import connection, transaction

from calculations import rf
from calculations.rf import results, units
from devices import services
from devices.documents.parsing import dump_document
from devices.documents.schema import DeviceDocument
from devices.documents.store import read_document
from devices.documents.values import printable
from devices.errors import MAX_PROBLEMS, Error, Problem, RefusedError
from devices.fleet_table.building import Built, build
from devices.fleet_table.table import Listed
from devices.history.transactions import Author
from devices.models import Device, Lab, Revision

Result = Literal["created", "updated", "unchanged", "kept", "rejected"]

SOURCE = "import"


@dataclass
class Discrepancy:
    """A row whose power density is not what the old report printed, even allowing for its rounding."""

    sheet: str
    line: int
    radio: str
    mode: str
    frequency_mhz: float
    printed: str
    printed_mw_cm2: float
    power_density_mw_cm2: float


@dataclass(kw_only=True)
class ImportedDevice:
    """The result of importing one device.

    The status `kept` means that the lab already has a different version of it. That was left unchanged, and no verdict
    is given here.
    """

    fcc_id: str | None
    name: str
    status: Result = "rejected"
    id: UUID | None = None
    sheet: str
    line: int
    rows: int
    verdict: results.Verdict | None = None
    partly_exempt: bool = False
    worst_ratio: float | None = None
    compared: int = 0
    differences: list[Discrepancy] = field(default_factory=list)
    errors: list[Error] = field(default_factory=list)
    warnings: list[Error] = field(default_factory=list)


def as_errors(problems: list[Problem]) -> list[Error]:
    """Return the first `MAX_PROBLEMS` problems as JSON values."""
    return [problem.as_json() for problem in problems[:MAX_PROBLEMS]]


def import_device(lab: Lab, listed: Listed, author: Author, *, update: bool, dry_run: bool) -> ImportedDevice:
    """Build, store and evaluate one device. If any of its rows has an error, none of it is stored."""
    first = listed.rows[0]
    outcome = ImportedDevice(
        fcc_id=printable(listed.fcc_id) or None,
        name=printable(listed.name or listed.fcc_id),
        sheet=printable(first.sheet),
        line=first.line,
        rows=len(listed.rows),
    )
    try:
        built = build(listed)
        with transaction.atomic():
            outcome.status, outcome.id, why_kept = _create_or_update(lab, built.document, author, update, dry_run)
    except RefusedError as refusal:
        problems = [each if each.line else first.problem(each.message, *each.remedies) for each in refusal.problems]
        outcome.errors = as_errors(problems)
        return outcome
    evaluation = rf.evaluate(built.document)
    if outcome.status != "kept":
        outcome.verdict, outcome.worst_ratio = evaluation.verdict, evaluation.worst_ratio
        outcome.partly_exempt = evaluation.partly_exempt
    outcome.warnings = as_errors([first.problem(why_kept)] if why_kept else built.warnings)
    for difference in _compare(built, evaluation):
        outcome.compared += 1
        if difference:
            outcome.differences.append(difference)
    return outcome


def _create_or_update(
    lab: Lab, document: DeviceDocument, author: Author, update: bool, dry_run: bool
) -> tuple[Result, UUID | None, str]:
    """Store the device if it is new or may be replaced. Return its status, its id, and the reason if it is `kept`."""
    with connection.cursor() as cursor:
        # Lock per lab: no unique constraint stops two concurrent imports from both adding a device with no FCC ID.
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext('farfield.import'), %s::integer)", [lab.pk])
    devices = Device.objects.filter(lab=lab)
    matches = devices.filter(fcc_id=document.fcc_id) if document.fcc_id else devices.filter(name__iexact=document.name)
    # Among devices of the same name, prefer one with no FCC ID. One that has since been given an ID also matches.
    device_id = matches.order_by("-fcc_id", "archived", "id").values_list("id", flat=True).first()
    if device_id is None:
        return "created", None if dry_run else services.create_device(lab, document, author), ""
    stored = read_document(device_id)
    if _without_ids(dump_document(stored)) == _without_ids(dump_document(document)):
        return "unchanged", device_id, ""
    edited = Revision.objects.filter(device_id=device_id).exclude(source=SOURCE).exists()
    if edited or stored.fcc_id != document.fcc_id:
        return "kept", device_id, "The lab has this device, with work that the table lacks. It was left as it is."
    if not update:
        return "kept", device_id, "It was imported before with other values. To replace them, use the update option."
    if not dry_run:
        services.replace_device(device_id, document, author, base=stored.revision)
    return "updated", device_id, ""


def _without_ids(value: Any) -> Any:
    """Strip ids, revision and lab from a dumped document, so that a stored one can be compared with a new one."""
    if isinstance(value, dict):
        return {key: _without_ids(each) for key, each in value.items() if key not in ("id", "revision", "lab")}
    return [_without_ids(each) for each in value] if isinstance(value, list) else value


def _compare(built: Built, evaluation: results.Evaluation) -> Iterator[Discrepancy | None]:
    """For each row with a printed density, yield its discrepancy, or None if it agrees with the calculated density."""
    eirps_mw = {(row.radio, row.mode, row.channel_mhz): row.eirp_mw for row in evaluation.results[0].rows}
    distance_cm = built.document.distance_cm
    for row, radio, mode in sorted(built.places, key=lambda place: (place[0].sheet, place[0].line)):
        printed, frequency_mhz = row.given.get("printed_mw_cm2"), row.given["frequency_mhz"][0]
        eirp_mw = eirps_mw.get((radio, mode, frequency_mhz))
        if row.alone:
            # A row for one antenna printed that antenna's own density.
            eirp_mw = 10 ** (row.alone.eirp_dbm / 10) * row.given.get("duty_cycle", 1)
        # The density divides by the distance squared, which is also zero for a tiny distance that underflows.
        if printed and eirp_mw is not None and distance_cm**2 > 0:
            density_mw_cm2 = units.power_density_mw_cm2(eirp_mw, distance_cm)
            place = printable(row.sheet), row.line, radio, mode, frequency_mhz
            agrees = printed.low_mw_cm2 <= density_mw_cm2 <= printed.high_mw_cm2
            yield None if agrees else Discrepancy(*place, printable(printed.text), printed.mw_cm2, density_mw_cm2)
