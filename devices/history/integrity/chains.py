"""Check each device's hash chain: that its revisions are all present, in order and unaltered."""

from collections.abc import Iterator
from heapq import merge
from itertools import groupby
from operator import attrgetter, itemgetter
from typing import Any
from uuid import UUID

from devices.history.integrity.base import Fault, stream
from devices.history.integrity.hashing import FORMAT, Digest, digest_changes, revision_hash
from devices.models import Head, Revision

_CHANGES = """
    SELECT device_id, revision, part, row_id, old::text, new::text FROM devices_change
    WHERE device_id = ANY (%s) ORDER BY device_id, revision, part, row_id
"""

_AUDIT_TRAIL_MISMATCHES = """
    SELECT device_id, number, r.id IS NULL, a.id IS NULL
    FROM (SELECT * FROM devices_revision WHERE device_id = ANY (%(devices)s)) r
    FULL JOIN (
        SELECT *, revision AS number FROM devices_auditevent WHERE device_id = ANY (%(devices)s) AND kind = 'revision'
    ) a USING (device_id, number)
    WHERE (r.lab_id, r.recorded_at, r.actor, r.source, concat_ws(': ', 'Revision ' || number, nullif(r.reason, '')))
        IS DISTINCT FROM (a.lab_id, a.recorded_at, a.actor, a.source, a.summary)
    ORDER BY device_id, number
"""

_head_fields = attrgetter("hash", "recorded_at", "lab_id")


def check_chains(device_ids: list[UUID]) -> Iterator[Fault]:
    """Recompute the hash of each revision of these devices, and yield a fault for each gap or mismatch."""
    heads = Head.objects.in_bulk(device_ids)
    revisions = Revision.objects.filter(device_id__in=device_ids).order_by("device_id", "number").iterator()
    digests = (
        (*key, digest_changes(row[2:] for row in rows))
        for key, rows in groupby(stream(_CHANGES, [device_ids]), itemgetter(0, 1))
    )
    entries: Iterator[Any] = merge(((r.device_id, r.number, r) for r in revisions), digests, key=itemgetter(0, 1))
    for device_id, device_entries in groupby(entries, itemgetter(0)):
        yield from _check_chain(device_id, device_entries, heads.pop(device_id, None))
    for head in heads.values():
        yield Fault("removed", "Its whole history is missing.", head.pk, head.revision)


def check_audit_trail(device_ids: list[UUID]) -> Iterator[Fault]:
    """Check that the revisions match their lines in the audit trail.

    The trail is a second record of each revision, so it reveals one that was removed from the end of a chain.
    """
    for device_id, number, no_revision, no_line in stream(_AUDIT_TRAIL_MISMATCHES, {"devices": device_ids}):
        if no_revision:
            message = "The audit trail lists this revision, and history does not have it."
        else:
            message = "Its line is missing from the audit trail." if no_line else "The audit trail tells it otherwise."
        yield Fault("audit_trail", message, device_id, number)


def _check_chain(device_id: UUID, entries: Iterator[Any], head: Head | None) -> Iterator[Fault]:
    last: Revision | None = None
    # Both the stored hash and the recomputed one are accepted, so that an edited revision does not fail the next too.
    previous_hashes = {""}
    for number, group in groupby(entries, itemgetter(1)):
        by_type = {type(entry): entry for _, _, entry in group}
        revision: Revision | None = by_type.get(Revision)
        if revision is None:
            yield Fault("removed", "There are changes under this number, and no such revision.", device_id, number)
            continue
        digest: Digest = by_type.get(Digest) or digest_changes([])
        expected = last.number + 1 if last else 1
        hashes = {revision_hash(revision, previous, digest) for previous in previous_hashes}
        if number != expected:
            yield _missing(device_id, expected, number - 1)
        elif revision.format != FORMAT:
            yield Fault("edited", f"Its hash is of an unknown format, {revision.format}.", device_id, number)
        elif revision.hash not in hashes:
            message = "It does not match its hash: it was edited, or the revision before it is not the one it followed."
            yield Fault("edited", message, device_id, number)
        elif (revision.tally, revision.change_count) != (digest.tally, sum(map(sum, digest.tally.values()))):
            yield Fault("edited", "Its counts of changes were edited.", device_id, number)
        if last and revision.recorded_at <= last.recorded_at:
            yield Fault("reordered", f"It is dated before revision {last.number}.", device_id, number)
        previous_hashes = {revision.hash, revision_hash(revision, last.hash if last else "", digest)}
        last = revision
    yield from _check_head(device_id, head, last)


def _check_head(device_id: UUID, head: Head | None, last: Revision | None) -> Iterator[Fault]:
    newest = last.number if last else 0
    if head is None:
        yield Fault("head", "The row that marks its newest revision is missing.", device_id, newest)
    elif head.revision > newest:
        yield _missing(device_id, newest + 1, head.revision)
    elif last is None or head.open or head.revision != newest or _head_fields(head) != _head_fields(last):
        yield Fault("head", "The row that marks its newest revision does not match this one.", device_id, newest)


def _missing(device_id: UUID, first: int, last: int) -> Fault:
    more = f", and so is each one up to {last}" if last > first else ""
    return Fault("removed", f"This revision is missing{more}.", device_id, first)
