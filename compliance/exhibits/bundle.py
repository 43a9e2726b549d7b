"""Everything on record about one device, as one ZIP file for its client."""

import io
import tempfile
import zipfile
from collections.abc import Iterator
from hashlib import sha256
from typing import IO, Any
from uuid import UUID

import orjson
from django.db.models import F, QuerySet

from calculations.evaluations import evaluation_at
from calculations.evaluations.timeline import revisions_of, timeline
from compliance.exhibits.models import Report
from compliance.signoff.models import Approval, Filing
from compliance.web.downloads import safe_file_name
from devices.documents.parsing import dump_document
from devices.history.changes import RevisionChanges, flat
from devices.history.past import document_at
from devices.models import Attachment, Change, Revision, StoredFile, Upload

Entry = tuple[str, bytes]

_REVISIONS_AT_ONCE = 200
_PARTS_AT_ONCE = 20_000

_README = """\
The RF exposure record of {name}, at revision {revision}.

device.json       The device document. `farfield evaluate device.json` works out its verdict again.
evaluation.json   Every row, sum, verdict and finding.
history/          One file for each revision: who made it, when and why, its hash, and every change.
approvals.json    Who approved which revision.
filings.json      Which revisions went to the regulator.
uploads/          The instruments' files as they were received. uploads.json says what became of each.
attachments/      Datasheets and outside reports, listed in attachments.json.
reports/          Each version of each report as it was issued, listed in reports.json.
SHA256SUMS        `sha256sum --check SHA256SUMS` checks every other file.
"""


def build_bundle(device_id: UUID) -> tuple[str, Iterator[bytes]]:
    """Return the bundle's file name and an iterator over its bytes.

    The ZIP is complete on disk before the first byte is sent, so a failure never yields a truncated file. A deleted
    device is bundled as it was just before its deletion.
    """
    newest = Revision.objects.filter(device_id=device_id).latest("number").number
    deleted = Change.objects.filter(device_id=device_id, part="device", revision=newest, new__isnull=True).exists()
    revision = newest - 1 if deleted else newest
    document = document_at(device_id, revision)
    entries = [
        ("README.txt", _README.format(name=document.name, revision=revision).encode()),
        ("device.json", _json(dump_document(document))),
        ("evaluation.json", _json(evaluation_at(device_id, revision))),
    ]
    file = tempfile.TemporaryFile()  # noqa: SIM115 (it outlives this call, and `_chunks` closes it)
    try:
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
            sums = io.StringIO()
            for part in (entries, _history(device_id, newest), _signoff(device_id), _files(device_id)):
                for name, content in part:
                    archive.writestr(name, content)
                    sums.write(f"{sha256(content).hexdigest()}  {name}\n")
            archive.writestr("SHA256SUMS", sums.getvalue())
    except BaseException:
        file.close()
        raise
    return f"{document.fcc_id or document.name} r{revision}.zip", _chunks(file)


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    with file:
        file.seek(0)
        while chunk := file.read(1 << 20):
            yield chunk


def _json(value: object) -> bytes:
    return orjson.dumps(value, option=orjson.OPT_INDENT_2 | orjson.OPT_UTC_Z)


def _history(device_id: UUID, newest: int) -> Iterator[Entry]:
    """Yield a file for each revision, with all of its changes."""
    for after in range(0, newest, _REVISIONS_AT_ONCE):
        last = min(after + _REVISIONS_AT_ONCE, newest)
        revisions = list(revisions_of(device_id).filter(number__gt=after, number__lte=last).reverse())
        for revision, entry in zip(revisions, timeline(revisions), strict=True):
            if entry.truncated:
                parts = RevisionChanges(revision)
                entry.changes = []
                for start in range(0, len(parts), _PARTS_AT_ONCE):
                    entry.changes += flat(parts[start : start + _PARTS_AT_ONCE])
                entry.truncated = False
            yield f"history/{revision.number:06}.json", _json(entry)


def _signoff(device_id: UUID) -> Iterator[Entry]:
    signed = ("revision", "hash", "actor", "recorded_at")
    withdrawal = {"withdrawn_at": F("withdrawal__recorded_at"), "withdrawn_because": F("withdrawal__reason")}
    approvals = Approval.objects.filter(device_id=device_id).reverse()
    yield "approvals.json", _json([*approvals.values(*signed, "actor_name", "self_approved", "comment", **withdrawal)])
    voiding = {"voided_at": F("voiding__recorded_at"), "voided_because": F("voiding__reason")}
    filings = Filing.objects.filter(device_id=device_id).reverse()
    yield "filings.json", _json([*filings.values(*signed, "kind", "filed_on", "conditions", **voiding)])


def _files(device_id: UUID) -> Iterator[Entry]:
    """Yield the device's uploads, attachments and reports, with a JSON index of each kind."""
    folders: dict[str, tuple[QuerySet[Any], tuple[str, ...]]] = {
        "uploads": (Upload.objects.defer("outcome"), ("name", "status", "format", "options", "reason", "received_at")),
        "attachments": (Attachment.objects.all(), ("name", "description", "recorded_at")),
        "reports": (Report.objects.all(), ("number", "version", "hash", "verdict", "reason", "changes", "recorded_at")),
    }
    for folder, (records, fields) in folders.items():
        listed = []
        for position, record in enumerate(records.filter(device_id=device_id).reverse(), 1):
            # Two files may share a name, so each is prefixed with its position in the list.
            path = f"{folder}/{position:04} {safe_file_name(record.file_name if folder == 'reports' else record.name)}"
            yield path, StoredFile.read(record.file_id)
            values = {field: getattr(record, field) for field in ("id", "revision", "actor", *fields)}
            listed.append({"file": path, "sha256": record.file_id, **values})
        yield f"{folder}.json", _json(listed)
