"""The write path for uploads. The API, the admin and the worker all bring a file in through here."""

import logging
from collections.abc import Mapping
from dataclasses import asdict, replace
from functools import partial
from hashlib import sha256
from typing import Any, NamedTuple
from uuid import UUID

import orjson
from django.db import IntegrityError, transaction
from django.utils import timezone

from devices.documents.schema import DeviceDocument
from devices.documents.store import read_document, read_outline
from devices.documents.values import printable, quoted
from devices.errors import ConflictError, InvalidError, Problem, RefusedError, TooLargeError
from devices.garbage import fewer_collections
from devices.history.transactions import Author, changing, resulting_revision
from devices.models import AuditEvent, AuditKind, FileStatus, Head, StoredFile, Upload
from devices.queue import jobs
from devices.services import require_not_archived
from devices.uploads import limits
from devices.uploads.options import Options
from devices.uploads.parsing import may_exceed_a_limit, read_upload
from devices.uploads.profiles import resolve_options
from devices.uploads.results import Parsed, UnreadableError
from devices.uploads.writer import write

logger = logging.getLogger(__name__)

# A file within both of these limits is stored during the request. A larger one is queued for a worker.
PROMPT_BYTES = 2 * 2**20
PROMPT_READINGS = 20_000

MAX_KEY = 255


class Received(NamedTuple):
    """The result of `receive`.

    If `repeated`, the idempotency key was used before, and `upload` is that earlier upload.
    """

    upload: Upload
    repeated: bool = False


def receive(
    device: Head,
    content: bytes,
    options: Mapping[str, str],
    author: Author,
    *,
    name: str = "",
    key: str = "",
    retry_of: UUID | None = None,
) -> Received:
    """Store a file's readings, queue the file, or record it as rejected.

    `options` may name a `profile`, and `key` is the idempotency key. `retry_of` is the rejected upload that the file
    came from. Raises a `RefusedError`, recording nothing, if the request is at fault rather than the file's content.
    """
    limits.check_size(len(content))
    if len(key) > MAX_KEY or not key.isprintable():
        raise InvalidError(Problem(f"Must be at most {MAX_KEY} printable characters.", "Idempotency-Key"))
    upload = _new_upload(device, content, options, author, name)
    upload.idempotency_key = key
    if retry_of:
        upload.outcome = {"retry_of": str(retry_of)}
    if first := _first_with_key(upload):
        return Received(first, repeated=True)
    outline = _prepare(upload, options)
    try:
        _store_or_queue(upload, content, outline)
    except IntegrityError:
        # A concurrent request with the same key committed first, and this one's work has been rolled back.
        if first := _first_with_key(upload):
            return Received(first, repeated=True)
        raise
    return Received(upload)


def preview(
    device: Head, content: bytes, options: Mapping[str, str], author: Author, *, name: str = ""
) -> tuple[Upload, DeviceDocument | None]:
    """Preview an upload without storing anything.

    Returns the unsaved record, and the device as it would become, or None if the file would be rejected.
    """
    limits.check_size(len(content))
    upload = _new_upload(device, content, options, author, name)
    outline = _prepare(upload, options)
    upload.received_at = timezone.now()
    try:
        parsed = _parse(upload, content, outline)
        # Run the real writer and roll it back, so that a preview cannot differ from the real upload.
        with changing([device.pk], author):
            _write(upload, content, outline, parsed)
            result = read_document(device.pk)
            transaction.set_rollback(True)
    except (InvalidError, TooLargeError) as refusal:
        _reject(upload, refusal)
        return upload, None
    upload.status, upload.revision = FileStatus.PREVIEW, None
    return upload, result


def rejected_content(upload: Upload) -> bytes:
    """Return a rejected upload's bytes, to try them again. Raises `ConflictError` for any other upload."""
    if upload.status != FileStatus.REJECTED:
        raise ConflictError(f"This upload is {upload.status}. Only a rejected one can be retried.")
    return StoredFile.read(upload.file_id)


def store_queued(device_id: UUID) -> None:
    """Store a device's queued files in the order that they came."""
    jobs.run_lane(device_id, _store_queued, _give_up)


def _new_upload(device: Head, content: bytes, options: Mapping[str, str], author: Author, name: str) -> Upload:
    upload = Upload.of(device.lab, content, name, author)
    sent = sorted((printable(option), printable(value)) for option, value in options.items() if value)
    upload.device_id, upload.request_hash = device.pk, sha256(orjson.dumps([upload.file_id, sent])).hexdigest()
    return upload


def _first_with_key(upload: Upload) -> Upload | None:
    """Return the earlier upload with the same idempotency key, if any.

    Raises `ConflictError` if its request differed.
    """
    if not (key := upload.idempotency_key):
        return None
    first = Upload.objects.filter(device_id=upload.device_id, actor=upload.actor, idempotency_key=key).first()
    if first and first.request_hash != upload.request_hash:
        other = "other options" if first.file_id == upload.file_id else "another file"
        message = f"The key {quoted(key)} was already used with {other} (upload {first.pk}). Give each its own key."
        raise ConflictError(Problem(message, "Idempotency-Key"))
    return first


def _prepare(upload: Upload, given: Mapping[str, str]) -> DeviceDocument:
    """Resolve the upload's options, and return the device's outline. Raises `ConflictError` if it is archived."""
    options, upload.profile = resolve_options(upload.lab, given)
    upload.options = options.as_strings()
    outline = read_outline(upload.device_id)
    require_not_archived(outline.archived)
    return outline


def _store_or_queue(upload: Upload, content: bytes, outline: DeviceDocument) -> None:
    try:
        # A large file that seems to exceed a limit is parsed now too, so that its sender is told at once.
        options, zone = Options.parse(upload.options), upload.lab.zone
        if len(content) <= PROMPT_BYTES or may_exceed_a_limit(content, options, outline, zone):
            parsed = _parse(upload, content, outline)
            # A file waits behind an earlier one, which would otherwise overwrite it with older readings.
            earlier = Upload.objects.filter(device_id=upload.device_id, status=FileStatus.QUEUED)
            if parsed.count + len(parsed.channels) <= PROMPT_READINGS and not earlier.exists():
                _store(upload, content, outline, parsed)
                return
        upload.status = FileStatus.QUEUED
    except (InvalidError, TooLargeError) as refusal:
        _reject(upload, refusal)
    with transaction.atomic():
        _record(upload, content)
        if upload.status == FileStatus.QUEUED:
            jobs.enqueue(upload.pk, "devices.tasks.store_uploads", upload.device_id)


def _store_queued(upload_id: UUID) -> None:
    upload = Upload.objects.select_related("lab").get(pk=upload_id)
    jobs.advance(upload_id, "reading")
    content = StoredFile.read(upload.file_id)
    try:
        outline = read_outline(upload.device_id)
        parsed = _parse(upload, content, outline)
        jobs.advance(upload_id, "storing", total=len(parsed.readings))
        _store(upload, content, outline, parsed)
    except RefusedError as refusal:
        _reject(upload, refusal)
        _record(upload, content)


def _give_up(upload_id: UUID) -> None:
    upload = Upload.objects.get(pk=upload_id)
    _reject(upload, RefusedError(jobs.GIVEN_UP))
    _record(upload, b"")


def _parse(upload: Upload, content: bytes, outline: DeviceDocument) -> Parsed:
    options = Options.parse(upload.options)
    try:
        with fewer_collections():
            parsed = read_upload(content, options, outline, upload.lab.zone)
    except RefusedError:
        raise
    except Exception:
        logger.exception("A reader failed on upload %s", upload.pk)
        raise InvalidError(
            "Farfield failed while reading this file, and logged why. Save it as a plain CSV table and send that."
        ) from None
    upload.format, upload.readings = parsed.format, parsed.count
    return parsed


def _store(upload: Upload, content: bytes, outline: DeviceDocument, parsed: Parsed) -> None:
    with changing([upload.device_id], upload.author.or_because(f"Uploaded {upload.name or 'a file'}")):
        _write(upload, content, outline, parsed)
        _record(upload, content)


def _write(upload: Upload, content: bytes, outline: DeviceDocument, parsed: Parsed) -> None:
    """Write the readings and fill in the upload's outcome. Call it inside `changing`.

    The file was parsed before the device was locked. If the device's outline has changed since, it is parsed again.
    """
    if Head.objects.filter(pk=upload.device_id).exclude(revision=outline.revision or 0).exists():
        earlier, outline = outline, read_outline(upload.device_id)
        if replace(earlier, revision=outline.revision) != outline:
            parsed = _parse(upload, content, outline)
    require_not_archived(outline.archived)
    on_progress = partial(jobs.advance, upload.pk, "storing") if upload.status == FileStatus.QUEUED else None
    written = write(outline, parsed, upload.pk, on_progress)
    upload.status, upload.revision = FileStatus.STORED, resulting_revision(upload.device_id)
    _set_outcome(
        upload,
        {
            "changes": asdict(written.counts),
            "lowered": [asdict(each) for each in written.lowered],
            "columns": [asdict(each) for each in parsed.columns],
            "warnings": [each.as_json() for each in (*written.warnings, *parsed.warnings)],
            "corrections": [asdict(each) for each in parsed.corrections],
        },
    )


def _reject(upload: Upload, refusal: RefusedError) -> None:
    upload.status, upload.revision, upload.readings = FileStatus.REJECTED, None, None
    errors = [problem.as_json() for problem in refusal.problems]
    outcome: dict[str, Any] = {"errors": errors, "too_large": isinstance(refusal, TooLargeError)}
    if isinstance(refusal, UnreadableError):
        outcome["columns"] = [asdict(each) for each in refusal.columns]
        outcome["corrections"] = [asdict(each) for each in refusal.corrections]
    _set_outcome(upload, outcome)


def _set_outcome(upload: Upload, outcome: dict[str, Any]) -> None:
    """Replace the upload's outcome, but for the upload that it retries, which is known from the start."""
    upload.outcome = _storable(outcome) | {key: value for key, value in upload.outcome.items() if key == "retry_of"}


@transaction.atomic(savepoint=False)
def _record(upload: Upload, content: bytes) -> None:
    """Save the upload and its audit line. Store the file if the upload is new, or else finish its job."""
    if upload.status != FileStatus.QUEUED:
        upload.finished_at = timezone.now()
    if upload._state.adding:
        StoredFile.keep(content)
    else:
        jobs.finish(upload.pk)
    upload.save(force_insert=upload._state.adding)
    AuditEvent.record(
        upload.lab_id,
        AuditKind.UPLOAD,
        upload.author,
        f"{upload.status.capitalize()} the upload {quoted(upload)}",
        device_id=upload.device_id,
        revision=upload.revision,
        upload=str(upload.pk),
        sha256=upload.file_id,
        status=upload.status,
    )


def _storable(value: Any) -> Any:
    """Replace the characters that PostgreSQL cannot store, which text from a file, such as a heading, may have."""
    if isinstance(value, dict):
        return {key: _storable(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_storable(each) for each in value]
    return printable(value) if isinstance(value, str) else value
