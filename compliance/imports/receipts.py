"""Build the receipt of an upload, or a preview of what an upload would do."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, cast
from uuid import UUID

from django.db.models import OuterRef, QuerySet, Subquery
from django.urls import reverse

from calculations import rf
from calculations.models import CurrentEvaluation, Evaluation, PendingEvaluation
from calculations.rf.results import Finding, Verdict
from compliance.accounts.roles import Permission
from compliance.accounts.scope import Caller
from devices.documents.store import read_document
from devices.errors import Error
from devices.history.transactions import Author
from devices.models import FileStatus, Head, Upload
from devices.queue import jobs
from devices.uploads import services
from devices.uploads.results import Column, Correction
from devices.uploads.writer import Counts, Lowered

Status = Literal["stored", "queued", "rejected", "preview"]


@dataclass(frozen=True)
class Standing:
    """A device's verdict and worst ratio at one revision."""

    revision: int | None
    verdict: Verdict
    worst_ratio: float | None
    partly_exempt: bool = False


@dataclass(kw_only=True)
class Receipt:
    """The result of uploading a file.

    `verdict` and `worst_ratio` always belong to `revision`. They are null until it has been evaluated, and
    `evaluation_error` says why if that failed. In a preview they are what the file would lead to, and `before` has the
    device's current verdict. A preview is not stored, so it has no `id`, `url` or `file`, and only it has
    `new_findings`: those that the evaluation would gain. `retry_of` is the rejected upload that this one retries.
    """

    id: UUID | None
    status: Status
    format: str | None
    sha256: str
    readings: int | None
    revision: int | None
    verdict: Verdict | None = None
    partly_exempt: bool = False
    worst_ratio: float | None = None
    evaluation_error: str | None = None
    before: Standing | None = None
    progress: jobs.Progress | None = None
    errors: list[Error]
    warnings: list[Error]
    changes: Counts | None
    lowered: list[Lowered]
    columns: list[Column]
    corrections: list[Correction] = field(default_factory=list)
    new_findings: list[Finding] = field(default_factory=list)
    retry_of: UUID | None = None
    device: UUID
    name: str
    size: int
    options: dict[str, str]
    profile: str | None
    actor: str
    reason: str
    received_at: datetime
    finished_at: datetime | None
    url: str | None
    file: str | None


def readable_uploads(caller: Caller) -> QuerySet[Upload]:
    """Return the uploads that the caller may see: all of a lab's with read permission, and a station's own."""
    uploads = Upload.objects.all()
    return caller.visible(uploads) | caller.visible(uploads, Permission.UPLOAD).filter(actor_id=caller.user.pk)


def with_receipt_verdicts(uploads: QuerySet[Upload]) -> QuerySet[Upload]:
    """Annotate each upload with the `verdict` and `partly_exempt` of the revision that it resulted in."""
    evaluations = Evaluation.objects.filter(device_id=OuterRef("device_id"), revision=OuterRef("revision")).order_by(
        "-id"
    )
    return uploads.annotate(**{name: Subquery(evaluations.values(name)[:1]) for name in ("verdict", "partly_exempt")})


def receipt_of(upload: Upload, site: str = "") -> Receipt:
    """Build a stored upload's receipt. `site` is the prefix of its links, such as `https://farfield.example`."""
    receipt = _base_receipt(upload)
    receipt.id = upload.pk
    receipt.url = site + reverse("api:upload", args=[upload.pk])
    receipt.file = site + reverse("api:upload-file", args=[upload.pk])
    if upload.status == FileStatus.QUEUED:
        receipt.progress = jobs.progress(upload.pk)
    elif upload.revision is not None:
        revision = {"device_id": upload.device_id, "revision": upload.revision}
        if result := Evaluation.objects.filter(**revision).defer("summary").order_by("-id").first():
            receipt.verdict, receipt.worst_ratio = cast(Verdict, result.verdict), result.worst_ratio
            receipt.partly_exempt = result.partly_exempt
        else:
            errors = PendingEvaluation.objects.filter(**revision).values_list("error", flat=True)
            receipt.evaluation_error = errors.first() or None
    return receipt


def preview(
    device: Head, content: bytes, options: Mapping[str, str], author: Author, *, name: str = ""
) -> tuple[Upload, Receipt]:
    """Return an unsaved upload and a receipt that says what the file would do, or why it would be rejected."""
    upload, after = services.preview(device, content, options, author, name=name)
    receipt = _base_receipt(upload)
    if after is not None:
        result = rf.evaluate(after)
        receipt.verdict, receipt.worst_ratio = result.verdict, result.worst_ratio
        receipt.partly_exempt = result.partly_exempt
        receipt.before = _current_verdict(device.pk, after.revision or 0)
        receipt.new_findings = _new_findings(device.pk, result.findings)
    return upload, receipt


def _new_findings(device_id: UUID, findings: list[Finding]) -> list[Finding]:
    """Return the findings that the device does not have as it stands."""
    if not findings:
        return []
    known = {(each.code, each.message, each.count) for each in rf.evaluate(read_document(device_id)).findings}
    return [each for each in findings if (each.code, each.message, each.count) not in known]


def _current_verdict(device_id: UUID, revision: int) -> Standing:
    """Return the stored verdict if it is up to date. Otherwise evaluate the device now."""
    current = CurrentEvaluation.objects.filter(device_id=device_id, revision=revision, engine=rf.ENGINE_VERSION).first()
    if current is not None:
        return Standing(revision, cast(Verdict, current.verdict), current.worst_ratio, current.partly_exempt)
    document = read_document(device_id)
    result = rf.evaluate(document)
    return Standing(document.revision, result.verdict, result.worst_ratio, result.partly_exempt)


def _base_receipt(upload: Upload) -> Receipt:
    """Build a receipt from the upload's own fields, with no verdict or links."""
    outcome = upload.outcome
    return Receipt(
        id=None,
        status=cast(Status, str(upload.status)),
        format=upload.format or None,
        sha256=upload.file_id,
        readings=upload.readings,
        revision=upload.revision,
        errors=outcome.get("errors", []),
        warnings=outcome.get("warnings", []),
        changes=Counts(**outcome["changes"]) if "changes" in outcome else None,
        lowered=[Lowered(**each) for each in outcome.get("lowered", ())],
        columns=[Column(**each) for each in outcome.get("columns", ())],
        corrections=[Correction(**each) for each in outcome.get("corrections", ())],
        retry_of=UUID(outcome["retry_of"]) if "retry_of" in outcome else None,
        device=upload.device_id,
        name=upload.name,
        size=upload.size,
        options=upload.options,
        profile=upload.profile or None,
        actor=upload.actor,
        reason=upload.reason,
        received_at=upload.received_at,
        finished_at=upload.finished_at,
        url=None,
        file=None,
    )
