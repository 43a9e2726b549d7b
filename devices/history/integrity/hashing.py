"""Revision hashing, in Python. It repeats the SQL on purpose: the database's functions are being checked too."""

from collections.abc import Iterable
from datetime import UTC
from hashlib import sha256
from typing import NamedTuple

from devices.history.wording import ACTIONS, Action, Tally
from devices.models import Revision

FORMAT = 1


class Digest(NamedTuple):
    """The combined hash of one revision's changes, and their counts by part."""

    value: bytes
    tally: Tally


def digest_changes(changes: Iterable[tuple[str, int, str | None, str | None]]) -> Digest:
    """Hash and count one revision's changes.

    Each change is its part, row id, and old and new images as PostgreSQL prints them. They must be sorted by part and
    row id.
    """
    digest = sha256()
    tally: Tally = {}
    for part, row_id, old, new in changes:
        digest.update(sha256(f"{part}\n{row_id}\n{old or ''}\n{new or ''}".encode()).digest())
        if old is None:
            action: Action = "added"
        elif new is None:
            action = "removed"
        else:
            action = "changed"
        tally.setdefault(part, [0, 0, 0])[ACTIONS.index(action)] += 1
    return Digest(digest.digest(), tally)


def revision_hash(revision: Revision, previous_hash: str, changes: Digest) -> str:
    """Return the hash that a revision should have, given the previous revision's hash and its own changes."""
    fields = (
        f"farfield-history-{revision.format}",
        previous_hash,
        revision.device_id,
        revision.lab_id,
        revision.number,
        revision.recorded_at.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%S.%fZ"),
        revision.actor,
        "" if revision.actor_id is None else revision.actor_id,
        revision.source,
        revision.reason,
    )
    return sha256(b"".join(sha256(str(field).encode()).digest() for field in fields) + changes.value).hexdigest()
