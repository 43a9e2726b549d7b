"""Render exhibits of stored devices, and issue reports. The caller checks the role."""

from dataclasses import replace
from datetime import date, datetime
from typing import cast
from uuid import UUID

from django.contrib.auth.models import User
from django.db import IntegrityError, transaction
from django.utils import timezone

from calculations.diff import diff_revisions
from calculations.rf import display
from calculations.rf.results import Verdict
from calculations.rf.rules import RULE_SETS
from compliance.exhibits.agreement import why_unusable
from compliance.exhibits.formats import ExhibitFile, Format, render
from compliance.exhibits.models import Report
from compliance.exhibits.particulars import Issuer, Options, Paper, Particulars, Replaced, Signature, checked_number
from compliance.exhibits.subject import Subject
from compliance.signoff import confirmations
from compliance.signoff.approvals import standing_approval
from compliance.signoff.models import Approval
from devices.documents.store import read_document
from devices.documents.values import quoted
from devices.errors import ConflictError, InvalidError, Problem
from devices.history.changes import flat
from devices.history.past import document_at, named_revision, revision_record
from devices.history.transactions import Author, changing
from devices.history.wording import summarise
from devices.models import AuditEvent, AuditKind, Device, Lab, Revision, StoredFile
from devices.services import require_not_archived

MAX_CHANGES_LISTED = 100


def device_exhibit(
    device_id: UUID, revision: int | None = None, format: Format = "pdf", options: Options | None = None
) -> ExhibitFile:
    """Render the exhibit of a revision, by default the newest.

    It is a draft unless the revision has a valid approval.
    """
    options = options or Options()
    document = read_document(device_id) if revision is None else document_at(device_id, revision)
    record = revision_record(device_id, document.revision or 0)
    approval = standing_approval(device_id, record.number)
    number = checked_number(options.number)
    if approval and not number:
        number = approval.reports.values_list("number", flat=True).first() or ""
    subject = Subject(document, replace(options, number=number))
    return render(subject, _particulars(subject, record, approval, format), format)


def issue_report(device_id: UUID, revision: int, number: str, author: Author, options: Options | None = None) -> Report:
    """Store the PDF of an approved revision. A number that the device has used before gets its next version."""
    number = checked_number(number)
    if not number:
        raise InvalidError(Problem("Give the report's number.", "number"))
    record = named_revision(device_id, revision)
    approval = _require_approval(record)
    previous = _last_version(record, number)
    number, version = (previous.number, previous.version + 1) if previous else (number, 1)
    subject = Subject(document_at(device_id, revision), replace(options or Options(), number=number))
    changes = _changes(previous, subject, revision) if previous else []
    if previous and not changes and not author.reason:
        raise ConflictError(Problem(f"{previous} already says this. To issue it again, give a reason.", "reason"))

    particulars = _particulars(subject, record, approval, "pdf")
    if particulars.approved is None:
        raise ConflictError(Problem(particulars.why_draft, "revision"))
    issued = Signature(_full_name(author.actor_id, author.actor), particulars.dated)
    particulars = replace(particulars, version=version, issued=issued, replaced=_replaced(previous, author, changes))
    # Typesetting can take seconds, so it is done before the device is locked. `_store` then checks for a race.
    file = render(subject, particulars, "pdf")
    if file.unprintable:
        raise ConflictError(
            f"No installed font has {', '.join(file.unprintable[:20])}. Install one that does and restart Farfield, or "
            "change the text. The exhibit shows where each stands."
        )
    report = Report(lab=record.lab, device_id=device_id, revision=revision, hash=record.hash, approval=approval)
    report.number, report.version, report.replaces, report.changes = number, version, previous, changes
    report.actor, report.actor_id, report.reason = author.actor, author.actor_id, author.reason
    report.rules, report.every_row = subject.rules, subject.options.every_row
    report.verdict, report.engine = subject.verdict, subject.evaluation.engine
    return _store(report, record, file.content, confirmations.tables_behind(subject.evaluation), author)


def _store(report: Report, record: Revision, content: bytes, recalled: list[str], author: Author) -> Report:
    """Save the report and its PDF, unless its approval, a confirmation or its version has changed meanwhile."""
    conflict = ConflictError("Someone approved or issued this at the same moment. Look at the record, and try again.")
    with changing([record.device_id]):
        if _require_approval(record) != report.approval:
            raise conflict
        confirmations.rely_on(record.lab_id, recalled, record.number)
        report.file_id, report.size = StoredFile.keep(content), len(content)
        try:
            with transaction.atomic():
                report.save(force_insert=True)
        except IntegrityError:
            raise conflict from None
        AuditEvent.record(
            record.lab_id,
            AuditKind.REPORT,
            author,
            f"Issued report {report.number}, version {report.version}, for revision {record.number}",
            device_id=record.device_id,
            revision=record.number,
            report=str(report.pk),
            hash=record.hash,
            sha256=report.sha256,
        )
    return report


def _require_approval(record: Revision) -> Approval:
    require_not_archived(Device.objects.filter(pk=record.device_id, archived=True).exists())
    if approval := standing_approval(record.device_id, record.number):
        return approval
    message = f"Revision {record.number} is not approved. Have a reviewer approve it, then issue the report."
    raise ConflictError(Problem(message, "revision"))


def _last_version(record: Revision, number: str) -> Report | None:
    """Return the latest report with this number, or None. Raises `ConflictError` if it is another device's."""
    last = Report.objects.filter(lab_id=record.lab_id, number__iexact=number).order_by("-version").first()
    if last and last.device_id != record.device_id:
        raise ConflictError(Problem(f"{quoted(number)} is another device's report. Choose another number.", "number"))
    return last


def _changes(previous: Report, subject: Subject, revision: int) -> list[str]:
    """List what has changed since the previous version of a report, as lines to print."""
    rules, every_row, changes = subject.rules, subject.options.every_row, []
    if previous.engine != subject.evaluation.engine:
        changes.append(f"Engine version: {previous.engine} → {subject.evaluation.engine}")
    if previous.verdict != subject.verdict:
        was, now = (display.VERDICT_LABELS[cast(Verdict, each.verdict)] for each in (previous, subject))
        changes.append(f"Result: {was} → {now}")
    if previous.rules != rules:
        was, now = ("; ".join(RULE_SETS[rule].title for rule in each) for each in (previous.rules, rules))
        changes.append(f"Rule sets reported: {was} → {now}")
    if previous.every_row != every_row:
        changes.append(f"Rows listed: {'worst → all' if every_row else 'all → worst'}")
    if previous.revision == revision:
        return changes
    diff = diff_revisions(previous.device_id, previous.revision, revision)
    changes.append(f"Revision {previous.revision} → {revision}. {summarise(diff.inputs.tally)}.")
    changes += [each.text for each in diff.results if each.level in ("rule", "group") and each.rule in rules]
    changes += [each.text for each in flat(diff.inputs[:MAX_CHANGES_LISTED])]
    if (more := len(diff.inputs) - MAX_CHANGES_LISTED) > 0:
        changes.append(f"And {more:,} more, which the device's history lists.")
    return changes


def _replaced(previous: Report | None, author: Author, changes: list[str]) -> Replaced | None:
    if previous is None:
        return None
    return Replaced(
        version=previous.version,
        revision=previous.revision,
        issued_on=_local_date(previous.recorded_at, previous.lab),
        sha256=previous.sha256,
        reason=author.reason,
        changes=changes,
    )


def _particulars(subject: Subject, record: Revision, approval: Approval | None, format: Format) -> Particulars:
    """Gather the lab's details and the signatures.

    The approval is included only if it still matches the revision's hash, and is usable with today's results.
    """
    lab = record.lab
    issuer = Issuer(
        name=lab.name,
        address=lab.address,
        paper=cast(Paper, lab.paper),
        logo=StoredFile.read(lab.logo_id) if lab.logo_id else None,
        letterhead=StoredFile.read(lab.letterhead_id) if lab.letterhead_id and format == "docx" else None,
    )
    draft = Particulars(
        dated=_local_date(timezone.now(), lab),
        hash=record.hash,
        issuer=issuer,
        revision=record.number,
        prepared=Signature(_full_name(record.actor_id, record.actor), _local_date(record.recorded_at, lab)),
        why_draft=f"Revision {record.number} is not approved.",
    )
    if approval is None:
        return draft
    if approval.hash != record.hash:
        return replace(draft, why_draft=f"Revision {record.number} no longer has the hash that was approved.")
    if reason := why_unusable(approval, subject.evaluation):
        return replace(draft, why_draft=reason)
    remark = "self-approved" if approval.self_approved else ""
    return replace(draft, approved=Signature(approval.approver, _local_date(approval.recorded_at, lab), remark))


def _full_name(user_id: int | None, actor: str) -> str:
    user = User.objects.filter(pk=user_id).only("first_name", "last_name").first() if user_id else None
    return (user.get_full_name() if user else "") or actor


def _local_date(time: datetime, lab: Lab) -> date:
    return time.astimezone(lab.zone).date()
