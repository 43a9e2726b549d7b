"""Record and void filings, and keep each device's `worse_than_filed` up to date. The caller checks the role."""

from datetime import date
from typing import Any
from uuid import UUID

from django.utils import timezone

from compliance.signoff.comparison import Worsening, worsenings
from compliance.signoff.models import FiledComparison, Filing, FilingKind, Voiding
from devices.documents.schema import DeviceDocument
from devices.documents.store import read_snapshots
from devices.documents.values import checked_text
from devices.errors import ConflictError, InvalidError, MissingError, Problem
from devices.history.past import document_at, named_revision
from devices.history.transactions import Author, changing
from devices.models import AuditEvent, AuditKind

MAX_CONDITIONS = 20_000
# Catches a mistyped year. It is older than any regulator's equipment authorisation.
EARLIEST = date(1930, 1, 1)


def latest_filing(device_id: UUID, on: date | None = None) -> Filing | None:
    """Return the filing with the latest date, leaving out void ones. With `on`, the latest on or before that day."""
    filings = Filing.objects.standing().filter(device_id=device_id).select_related("voiding")
    return (filings if on is None else filings.filter(filed_on__lte=on)).first()


def revision_filed_as_of(device_id: UUID, day: date) -> int:
    """Return the revision that was on file on that day. Raises `MissingError` if nothing had been filed by then."""
    filing = latest_filing(device_id, day)
    if filing is None:
        raise MissingError(f"No filing of this device is dated {day} or earlier.")
    return filing.revision


def record_filing(
    device_id: UUID, revision: int, kind: str, filed_on: date, author: Author, *, conditions: str = ""
) -> Filing:
    """Record that a revision was filed with the regulator, and compare the device with its latest filing."""
    conditions = checked_text(conditions, "conditions", MAX_CONDITIONS)
    if kind not in FilingKind.values:
        raise InvalidError(Problem(f"Must be one of {', '.join(FilingKind.values)}.", "kind"))
    with changing([device_id]):
        filed = named_revision(device_id, revision)
        _check_date(filed_on, timezone.localdate(timezone=filed.lab.zone))
        same = {"device_id": device_id, "revision": revision, "kind": kind, "filed_on": filed_on}
        if Filing.objects.standing().filter(**same, conditions=conditions).exists():
            raise ConflictError("This filing is already on record.")
        filing = Filing.objects.create(
            **same, lab=filed.lab, hash=filed.hash, conditions=conditions, actor=author.actor, actor_id=author.actor_id
        )
        _audit(filing, author, f"Filed revision {revision} on {filed_on} ({filing.get_kind_display()})")
        _refresh_comparison(device_id)
    return filing


def void_filing(filing: Filing, author: Author) -> Voiding:
    """Void a filing that was entered by mistake. It is still listed, but is otherwise ignored."""
    if not author.reason.strip():
        raise InvalidError(Problem("Say why the filing is void.", "reason"))
    with changing([filing.device_id]):
        if earlier := Voiding.objects.filter(filing_id=filing.pk).first():
            raise ConflictError(f"{earlier.actor} has already voided this filing.")
        voiding = Voiding.objects.create(
            filing=filing, lab_id=filing.lab_id, actor=author.actor, actor_id=author.actor_id, reason=author.reason
        )
        _audit(filing, author, f"Voided the filing of revision {filing.revision} on {filing.filed_on}")
        _refresh_comparison(filing.device_id)
    return voiding


def worse_than(filing: Filing, document: DeviceDocument) -> list[Worsening]:
    """Return where a stored revision of the device is worse than this filing."""
    if document.revision == filing.revision:
        return []
    return worsenings(document_at(filing.device_id, filing.revision), document)


def on_revision_evaluated(document: DeviceDocument, **_: Any) -> None:
    """Store whether a newly evaluated revision is worse than the device's latest filing.

    The device is not locked here, so nothing is written if there has since been another revision or filing.
    """
    assert document.id is not None
    waiting = FiledComparison.objects.filter(device_id=document.id, revision=document.revision or 0)
    if comparison := waiting.select_related("filing").first():
        waiting.filter(filing=comparison.filing).update(worse=bool(worse_than(comparison.filing, document)))


def _refresh_comparison(device_id: UUID) -> None:
    filing = latest_filing(device_id)
    if filing is None:
        FiledComparison.objects.filter(device_id=device_id).delete()
        return
    live = next(read_snapshots([device_id]), None)
    # A device that raw SQL deleted has nothing to compare until a revert gives it a new revision.
    revision, worse = (live.revision, bool(worse_than(filing, live.document()))) if live else (0, None)
    FiledComparison(device_id=device_id, filing=filing, revision=revision, worse=worse).save()


def _check_date(filed_on: date, today: date) -> None:
    if filed_on > today:
        message = f"{filed_on} is in the future: it is {today} at the lab. Record a filing once it has been made."
        raise InvalidError(Problem(message, "filed_on"))
    if filed_on < EARLIEST:
        raise InvalidError(Problem(f"{filed_on} is before {EARLIEST.year}. Check the year.", "filed_on"))


def _audit(filing: Filing, author: Author, summary: str) -> None:
    AuditEvent.record(
        filing.lab_id,
        AuditKind.FILING,
        author,
        summary,
        device_id=filing.device_id,
        revision=filing.revision,
        filing=filing.pk,
        hash=filing.hash,
    )
