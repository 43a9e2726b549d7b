"""The hash recipe, written a second time. The database's own functions are among the things being checked."""

from collections.abc import Iterable
from datetime import UTC
from hashlib import sha256
from typing import NamedTuple

from devices.history.wording import Tally
from devices.models import Revision

FORMAT = 1


class Digest(NamedTuple):
    value: bytes
    tally: Tally


def digest_changes(changes: Iterable[tuple[str, int, str | None, str | None]]) -> Digest:
    """Takes each change's part, row id, and images as PostgreSQL prints them, in order of part and row id."""
    digest = sha256()
    tally: Tally = {}
    for part, row_id, old, new in changes:
        digest.update(sha256(f"{part}\n{row_id}\n{old or ''}\n{new or ''}".encode()).digest())
        tally.setdefault(part, [0, 0, 0])[0 if old is None else 2 if new is None else 1] += 1
    return Digest(digest.digest(), tally)


def revision_hash(revision: Revision, previous_hash: str, changes: Digest) -> str:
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
