"""Approve a revision, or withdraw an approval. The caller checks the user's role; all other rules are here.

Each write locks the device, so an edit, an approval and a withdrawal cannot overlap.
"""

from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.db.models import Max, Q

from calculations import rf
from calculations.evaluations import engine_versions
from calculations.evaluations.recording import keep_rows, record
from calculations.models import CurrentEvaluation, Evaluation
from compliance.signoff import confirmations
from compliance.signoff.models import Approval, Withdrawal
from devices.documents.values import checked_text
from devices.errors import ConflictError, ForbiddenError, InvalidError, Problem, RefusedError
from devices.history.past import document_at, named_revision
from devices.history.transactions import Author, changing
from devices.models import AuditEvent, AuditKind, Device, Revision
from devices.services import require_not_archived

_UNAPPROVABLE_VERDICTS = {
    "incomplete": "is incomplete. Supply what its findings ask for",
    "needs_evaluation": "needs a SAR or near-field evaluation. Enter that as an assessment",
}


def standing_approval(device_id: UUID, revision: int) -> Approval | None:
    """Return the revision's approval that has not been withdrawn, or None. There is at most one."""
    standing = Approval.objects.standing().filter(device_id=device_id, revision=revision)
    return standing.select_related("evaluation", "withdrawal").defer("evaluation__summary").first()


def approve(device_id: UUID, revision: int, author: Author, *, comment: str = "") -> Approval:
    """Approve a revision together with its evaluation, whose rows are then kept permanently.

    Raises `RefusedError` if the device is archived, the author edited it and the lab forbids self-approval, the
    revision is already approved, its verdict is stale, `incomplete` or `needs_evaluation`, or it rests on a recalled
    table that the lab has not confirmed.
    """
    comment = checked_text(comment, "comment") or author.reason
    with changing([device_id]):
        signed = named_revision(device_id, revision)
        self_approved = _check_allowed(signed, author)
        evaluation = _evaluation_to_approve(signed)
        _require_approvable_verdict(evaluation)
        relied_on = confirmations.rely_on(signed.lab_id, recalled_tables(evaluation), revision)
        keep_rows(evaluation)
        user = User.objects.filter(pk=author.actor_id).first() if author.actor_id else None
        approval = Approval.objects.create(
            lab=signed.lab,
            device_id=device_id,
            revision=revision,
            hash=signed.hash,
            evaluation=evaluation,
            actor=author.actor,
            actor_id=author.actor_id,
            actor_name=user.get_full_name() if user else "",
            self_approved=self_approved,
            comment=comment,
        )
        summary = f"{'Self-approved' if self_approved else 'Approved'} revision {revision} ({evaluation.verdict})"
        details = {"confirmations": [each.pk for each in relied_on]} if relied_on else {}
        _audit(approval, author.or_because(comment), summary, **details)
    return approval


def refusal(device_id: UUID, revision: int, author: Author) -> RefusedError | None:
    """Return the error that `approve` would raise now, or None, so that a page can show it in advance."""
    try:
        signed = named_revision(device_id, revision)
        _check_allowed(signed, author)
        evaluation = _newest_evaluation(signed)
        _require_approvable_verdict(evaluation)
        confirmations.require_confirmed(signed.lab_id, recalled_tables(evaluation), revision)
    except RefusedError as error:
        return error
    return None


def withdraw(approval: Approval, author: Author) -> Withdrawal:
    """Withdraw an approval. The author must give a reason."""
    if not author.reason.strip():
        raise InvalidError(Problem("Say why the approval is withdrawn.", "reason"))
    with changing([approval.device_id]):
        if earlier := Withdrawal.objects.filter(approval_id=approval.pk).first():
            raise ConflictError(f"{earlier.actor} has already withdrawn this approval.")
        _audit(approval, author, f"Withdrew {approval.actor}'s approval of revision {approval.revision}")
        return Withdrawal.objects.create(
            approval=approval,
            lab_id=approval.lab_id,
            actor=author.actor,
            actor_id=author.actor_id,
            reason=author.reason,
        )


def own_edit(device_id: UUID, revision: int, author: Author) -> int | None:
    """Return the author's newest edit that would make approving `revision` a self-approval, or None.

    Edits count from the last approval before `revision` that has not been withdrawn, so a later approval never clears
    an earlier revision's author. They count up to the present, so choosing a revision before one's own does not avoid
    the rule.
    """
    earlier = Approval.objects.standing().filter(device_id=device_id, revision__lt=revision)
    since = earlier.aggregate(last=Max("revision", default=0))["last"]
    # Match by user id where both sides have one, and otherwise by name.
    by_author = Q(actor_id=None, actor__iexact=author.actor)
    by_author |= Q(actor__iexact=author.actor) if author.actor_id is None else Q(actor_id=author.actor_id)
    edits = Revision.objects.filter(by_author, device_id=device_id, number__gt=since)
    newest: int | None = edits.aggregate(newest=Max("number"))["newest"]
    return newest


def recalled_tables(evaluation: Evaluation) -> list[str]:
    """Return the ids of the recalled tables that an evaluation rests on. Engine 1 had none."""
    return [table for result in evaluation.summary["results"] for table in result.get("recalled", ())]


def _check_allowed(signed: Revision, author: Author) -> bool:
    """Raise `RefusedError` unless the author may approve this revision. Return whether it is a self-approval."""
    require_not_archived(Device.objects.filter(pk=signed.device_id, archived=True).exists())
    edit = own_edit(signed.device_id, signed.number, author)
    if edit is not None and not signed.lab.allow_self_approval:
        raise ForbiddenError(
            f"You made revision {edit} of this device, so a second person must approve it. "
            "A lab with one reviewer can allow self-approval in its settings."
        )
    if existing := standing_approval(signed.device_id, signed.number):
        raise ConflictError(Problem(f"{existing.actor} has already approved revision {signed.number}.", "revision"))
    return edit is not None


def _newest_evaluation(signed: Revision) -> Evaluation:
    """Return the revision's newest evaluation. Raises `ConflictError` if it has none, or if that is stale."""
    recorded = Evaluation.objects.filter(device_id=signed.device_id, revision=signed.number)
    evaluation = recorded.order_by("id").last()
    outdated = CurrentEvaluation.objects.filter(pk=signed.device_id, engine__in=engine_versions.older())
    if evaluation is None or outdated.filter(evaluation=evaluation).exists():
        cause = "has not been evaluated yet" if evaluation is None else "awaits the new engine"
        message = f"Revision {signed.number} {cause}, so its verdict is stale. Try again shortly."
        raise ConflictError(Problem(message, "revision"))
    return evaluation


def _evaluation_to_approve(signed: Revision) -> Evaluation:
    """Return the evaluation to approve, first recording this engine's result if the revision lacks one.

    An upgrade evaluates only each device's newest revision, so an earlier one may have only an older engine's result,
    which is never approved. A newer engine's is, if its rows are stored.
    """
    evaluation = _newest_evaluation(signed)
    from_newer_engine = int(evaluation.engine) > engine_versions.running()
    if evaluation.engine == rf.ENGINE_VERSION or (from_newer_engine and hasattr(evaluation, "full")):
        return evaluation
    record(document_at(signed.device_id, signed.number))
    return _newest_evaluation(signed)


def _require_approvable_verdict(evaluation: Evaluation) -> None:
    if advice := _UNAPPROVABLE_VERDICTS.get(evaluation.verdict):
        message = f"Revision {evaluation.revision} {advice}, then approve the new revision."
        raise ConflictError(Problem(message, "revision"))


def _audit(approval: Approval, author: Author, summary: str, **details: Any) -> None:
    AuditEvent.record(
        approval.lab_id,
        AuditKind.APPROVAL,
        author,
        summary,
        device_id=approval.device_id,
        revision=approval.revision,
        approval=approval.pk,
        hash=approval.hash,
        **details,
    )
