"""Record that a lab checked a recalled table against its own copy of the standard. The caller checks the role.

A confirmation counts only in its own lab, for the exact contents that were checked, until it is withdrawn.
"""

from collections.abc import Iterable
from dataclasses import asdict
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import connection, transaction

from calculations.rf.results import Evaluation
from calculations.rf.rules import RECALLED
from calculations.rf.rules.recalled import RecalledTable
from compliance.signoff.models import Confirmation, ConfirmationWithdrawal
from devices.documents.values import checked_text, quoted
from devices.errors import ConflictError, InvalidError, Problem
from devices.history.transactions import Author
from devices.models import AuditEvent, AuditKind

MAX_COPY = 500


class TableStatus(NamedTuple):
    """A recalled table in one lab, with the confirmation that counts, if any. `lapsed` is one of other contents."""

    table: RecalledTable
    confirmation: Confirmation | None
    lapsed: Confirmation | None


def tables_behind(evaluation: Evaluation) -> list[str]:
    """Return the ids of the recalled tables that an evaluation rests on."""
    return [table_id for result in evaluation.results for table_id in result.recalled]


def statuses(lab_id: int, table_ids: Iterable[str] = RECALLED) -> dict[str, TableStatus]:
    """Return the status of these recalled tables in a lab, by id. An id that this release lacks is left out."""
    tables = [RECALLED[table_id] for table_id in table_ids if table_id in RECALLED]
    standing = list(Confirmation.objects.standing().filter(lab_id=lab_id)) if tables else []

    def newest(table: RecalledTable, *, current: bool) -> Confirmation | None:
        return next((each for each in standing if each.table == table.id and each.current == current), None)

    return {each.id: TableStatus(each, newest(each, current=True), newest(each, current=False)) for each in tables}


def confirm(lab_id: int, table_id: str, digest: str, copy: str, author: Author) -> Confirmation:
    """Record that a table agrees with the lab's `copy` of the standard. `digest` is that of the contents checked.

    Raises `ConflictError` if those are not the present contents, or if the lab has already confirmed them.
    """
    if table_id not in RECALLED:
        message = f"There is no recalled table {quoted(table_id)}. They are {', '.join(RECALLED)}."
        raise InvalidError(Problem(message, "table"))
    table, copy = RECALLED[table_id], checked_text(copy, "copy", MAX_COPY)
    if not copy:
        raise InvalidError(Problem("Name the lab's copy of the standard that you checked the table against.", "copy"))
    if digest != table.digest:
        message = (
            f"The contents that you checked are not those that Farfield now uses for {table.title}. Nothing was "
            "recorded. Check the table as it is now, then confirm it again."
        )
        raise ConflictError(Problem(message, "digest"))
    with transaction.atomic():
        _lock(lab_id)
        if existing := statuses(lab_id, [table_id])[table_id].confirmation:
            raise ConflictError(f"{existing.actor} has already confirmed {table.title}.")
        user = User.objects.filter(pk=author.actor_id).first() if author.actor_id else None
        confirmation = Confirmation.objects.create(
            lab_id=lab_id,
            table=table_id,
            digest=digest,
            contents={name: value for name, value in asdict(table).items() if name != "id"},
            copy=copy,
            actor=author.actor,
            actor_id=author.actor_id,
            actor_name=user.get_full_name() if user else "",
        )
        _audit(confirmation, author, f"Confirmed {table.title} against {copy}")
    return confirmation


def withdraw(confirmation: Confirmation, author: Author) -> ConfirmationWithdrawal:
    """Withdraw a confirmation. The author must give a reason."""
    if not author.reason.strip():
        raise InvalidError(Problem("Say why the confirmation is withdrawn.", "reason"))
    with transaction.atomic():
        _lock(confirmation.lab_id)
        if earlier := ConfirmationWithdrawal.objects.filter(confirmation_id=confirmation.pk).first():
            raise ConflictError(f"{earlier.actor} has already withdrawn this confirmation.")
        _audit(confirmation, author, f"Withdrew {confirmation.actor}'s confirmation of {confirmation.title}")
        return ConfirmationWithdrawal.objects.create(
            confirmation=confirmation,
            lab_id=confirmation.lab_id,
            actor=author.actor,
            actor_id=author.actor_id,
            reason=author.reason,
        )


def require_confirmed(lab_id: int, table_ids: list[str], revision: int) -> list[Confirmation]:
    """Return the lab's confirmations of the tables that a revision rests on. Raises `ConflictError` if one lacks it."""
    known = statuses(lab_id, table_ids)
    confirmed = {table_id: status.confirmation for table_id, status in known.items() if status.confirmation}
    if missing := [table_id for table_id in dict.fromkeys(table_ids) if table_id not in confirmed]:
        raise ConflictError(Problem(_how_to_proceed(each, known.get(each), revision), "revision") for each in missing)
    return list(confirmed.values())


def rely_on(lab_id: int, table_ids: list[str], revision: int) -> list[Confirmation]:
    """Do as `require_confirmed`, and make any withdrawal wait until the caller's transaction ends."""
    if table_ids:
        _lock(lab_id)
    return require_confirmed(lab_id, table_ids, revision)


def _how_to_proceed(table_id: str, status: TableStatus | None, revision: int) -> str:
    if status is None:
        return f"Revision {revision} rests on a table of another release ({table_id}). Finish the upgrade first."
    state = "has changed since the lab confirmed it" if status.lapsed else "the lab has not confirmed"
    return (
        f"Revision {revision} rests on {status.table.title}, a recalled table that {state}. A manager must check it "
        "against the lab's copy of the standard, and record that on the Rules page or at /api/v1/confirmations/."
    )


def _lock(lab_id: int) -> None:
    """Lock a lab's confirmations until the transaction ends. Take any device's lock first."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext('farfield.confirmations'), %s::integer)", [lab_id])


def _audit(confirmation: Confirmation, author: Author, summary: str) -> None:
    AuditEvent.record(
        confirmation.lab_id,
        AuditKind.CONFIRMATION,
        author,
        summary,
        confirmation=confirmation.pk,
        table=confirmation.table,
        digest=confirmation.digest,
    )
