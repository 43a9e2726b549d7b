"""Issuing, checking and revoking API tokens."""

import secrets
from datetime import datetime, timedelta
from hashlib import sha256

from django.db import transaction
from django.db.models import OuterRef, Subquery
from django.utils import timezone

from compliance.accounts.models import Member, Token
from compliance.accounts.roles import PERMISSIONS
from compliance.accounts.scope import Caller
from devices.errors import ForbiddenError, InvalidError, Problem
from devices.history.transactions import Author
from devices.models import AuditEvent, AuditKind, Lab

# How often `last_used_at` is updated. Updating it on every request would make each read a write.
LAST_USED_STEP = timedelta(minutes=5)


@transaction.atomic
def issue_token(
    member: Member, author: Author, *, role: str | None = None, name: str = "", expires_at: datetime | None = None
) -> str:
    """Create a token and return its text. Only a hash is stored, so the text cannot be shown again."""
    role = role or member.role
    if not PERMISSIONS[role] <= PERMISSIONS[member.role]:
        raise InvalidError(Problem(f"A {role} token would allow more than a {member.role} may do.", "role"))
    text = f"ff_{secrets.token_hex(24)}"
    token = Token.objects.create(
        lab=member.lab,
        user=member.user,
        role=role,
        name=name,
        prefix=text[:9],
        digest=_digest(text),
        expires_at=expires_at,
    )
    AuditEvent.record(member.lab_id, AuditKind.TOKEN, author, f"Issued {role} token {token} to {member.user}")
    return text


def issued_since(lab: Lab, token_id: int, name: str) -> Token | None:
    """Return a token of this name that was issued after the one with `token_id`, if there is one.

    Call it in a transaction. It locks the lab's row, so that two requests cannot both find none.
    """
    Lab.objects.select_for_update(no_key=True).get(pk=lab.pk)
    return lab.tokens.filter(pk__gt=token_id, name=name).first()


@transaction.atomic
def revoke_token(token: Token, author: Author) -> None:
    if Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        AuditEvent.record(token.lab_id, AuditKind.TOKEN, author, f"Revoked token {token} of {token.user}")


def caller_for(text: str) -> Caller:
    """Return the caller for a token's text. Raise `ForbiddenError` if the token is unknown, revoked or expired."""
    member = Member.objects.filter(lab=OuterRef("lab"), user=OuterRef("user"))
    tokens = Token.objects.select_related("user").annotate(member_role=Subquery(member.values("role")))
    token = tokens.filter(digest=_digest(text)).order_by().first()
    if token is None:
        raise ForbiddenError("This token is not known here.")
    if token.revoked_at or token.member_role is None or not token.user.is_active:
        raise ForbiddenError("This token has been revoked. Ask one of the lab's managers for a new one.")
    if token.expired:
        raise ForbiddenError("This token has expired. Ask one of the lab's managers for a new one.")
    now = timezone.now()
    if token.last_used_at is None or now - token.last_used_at > LAST_USED_STEP:
        Token.objects.filter(pk=token.pk).update(last_used_at=now)
    return Caller.bearing(token, token.member_role)


def _digest(text: str) -> str:
    # 192 random bits cannot be guessed, so a slow hash would add nothing.
    return sha256(text.encode(errors="replace")).hexdigest()
