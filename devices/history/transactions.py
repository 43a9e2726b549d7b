"""The transaction in which devices change. It locks them, records the author, and sends a signal after the commit."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from uuid import UUID

from django.db import connection, transaction
from django.dispatch import Signal

from devices.documents.values import checked_text
from devices.documents.vocabulary import MAX_NOTE

# Sent with `device_id` once a transaction that may have changed that device has committed.
device_committed = Signal()


@dataclass(frozen=True, slots=True)
class Author:
    """Who makes a change, through what (`api`, `admin`, `upload`, `cli`, ...) and why."""

    actor: str
    source: str
    reason: str = ""
    actor_id: int | None = None

    def __post_init__(self) -> None:
        checked_text(self.reason, "reason")

    def or_because(self, reason: str) -> "Author":
        """Return the same author, with this reason if they gave none."""
        return self if self.reason else replace(self, reason=reason[:MAX_NOTE])


@contextmanager
def changing(device_ids: Iterable[UUID], author: Author | None = None) -> Iterator[None]:
    """Open a transaction and lock these devices. All its changes to one device become one revision.

    Name every device at the outset: they are locked in a fixed order, which prevents deadlocks.
    """
    ids = sorted(set(device_ids))
    with transaction.atomic(), connection.cursor() as cursor:
        if author is None:
            cursor.execute("SELECT farfield_lock(VARIADIC %s::uuid[])", [ids])
        else:
            cursor.execute(
                """
                SELECT farfield_lock(VARIADIC %s::uuid[]),
                    set_config('farfield.actor', %s, true), set_config('farfield.actor_id', %s, true),
                    set_config('farfield.source', %s, true), set_config('farfield.reason', %s, true)
                """,
                [ids, author.actor, str(author.actor_id or ""), author.source, author.reason],
            )
        yield
        transaction.on_commit(partial(_announce, ids))


def resulting_revision(device_id: UUID) -> int:
    """Return the device's revision number as it will be once this transaction commits. Call it inside `changing`."""
    with connection.cursor() as cursor:
        cursor.execute(
            """
            SELECT head.revision + (EXISTS (
                SELECT FROM devices_change
                WHERE device_id = head.device_id AND revision = head.revision + 1 AND old IS DISTINCT FROM new
            ))::integer
            FROM devices_head head WHERE device_id = %s
            """,
            [device_id],
        )
        return int(cursor.fetchone()[0])


def _announce(device_ids: list[UUID]) -> None:
    # The change is already stored, so a listener that fails is logged and must not fail the writer.
    for device_id in device_ids:
        device_committed.send_robust(sender=None, device_id=device_id)
