"""The write path for labs and their members. Each change is in the lab's audit trail."""

import secrets
from collections.abc import Mapping

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Model

from compliance.accounts.models import Member, Token
from compliance.accounts.tokens import revoke_token
from compliance.exhibits.branding import check_letterhead, check_logo
from devices.errors import InvalidError, Problem
from devices.history.transactions import Author
from devices.models import AuditEvent, AuditKind, Lab, StoredFile

FIRST_LAB = "My lab"
FIRST_ADMINISTRATOR = "admin"


@transaction.atomic
def first_run() -> tuple[str, str] | None:
    """With no administrator yet, make one, and a lab if there is none. Returns the user name and password."""
    if User.objects.filter(is_superuser=True).exists():
        return None
    # `farfield token` may have given the name to someone else, who must not become an administrator.
    taken = User.objects.filter(username__iexact=FIRST_ADMINISTRATOR).exists()
    username = f"{FIRST_ADMINISTRATOR}-{secrets.token_hex(2)}" if taken else FIRST_ADMINISTRATOR
    password = secrets.token_urlsafe(15)
    user = User.objects.create_superuser(username, password=password)
    author = Author(username, "cli", "first start", user.pk)
    set_member(Lab.objects.order_by("id").first() or ensure_lab(FIRST_LAB, author), user, "manager", author)
    return username, password


@transaction.atomic
def ensure_lab(name: str, author: Author) -> Lab:
    if lab := Lab.objects.filter(name__iexact=name.strip()).first():
        return lab
    lab = Lab(name=name.strip())
    save_checked(lab, "lab")
    AuditEvent.record(lab.pk, AuditKind.LAB, author, f"Created the lab {lab}")
    return lab


def ensure_user(username: str) -> User:
    """The user of that name, or a new one who has no password yet."""
    if user := User.objects.filter(username__iexact=username).first():
        return user
    user = User(username=username)
    user.set_unusable_password()
    save_checked(user, "user")
    return user


@transaction.atomic
def set_member(lab: Lab, user: User, role: str, author: Author) -> Member:
    """Add someone to a lab, or change their role there."""
    member = Member.objects.select_for_update().filter(lab=lab, user=user).first() or Member(lab=lab, user=user)
    if member.role != role:
        summary = f"Changed {user} from {member.role} to {role}" if member.pk else f"Added {user} as {role}"
        member.role = role
        save_checked(member, "role")
        AuditEvent.record(lab.pk, AuditKind.MEMBER, author, summary, user=user.pk)
    return member


@transaction.atomic
def remove_member(member: Member, author: Author) -> None:
    """Their tokens are revoked too, so that none comes back to life if they rejoin."""
    for token in Token.objects.filter(lab=member.lab, user=member.user, revoked_at=None):
        revoke_token(token, author)
    AuditEvent.record(member.lab_id, AuditKind.MEMBER, author, f"Removed {member}", user=member.user_id)
    member.delete()


def save_checked(record: Model, path: str) -> None:
    try:
        record.full_clean()
    except ValidationError as error:
        raise InvalidError(Problem(message, path) for message in error.messages) from None
    record.save()


_CHECKS = {"logo": check_logo, "letterhead": check_letterhead}
FILES = tuple(_CHECKS)
_SUFFIXES = {b"\x89PNG": "png", b"\xff\xd8\xff": "jpg", b"PK": "docx"}


@transaction.atomic
def update_lab(lab_id: int, author: Author, settings: Mapping[str, object], files: Mapping[str, bytes | None]) -> None:
    """A file of None is removed, and one that is left out is kept."""
    lab = Lab.objects.select_for_update(no_key=True).get(pk=lab_id)
    changes = []
    for name, value in settings.items():
        if (old := getattr(lab, name)) != value:
            changes.append(f'{name.replace("_", " ")} from "{old}" to "{value}"')
            setattr(lab, name, value)
    for kind, content in files.items():
        if content is not None:
            _CHECKS[kind](content)
        setattr(lab, f"{kind}_id", None if content is None else StoredFile.keep(content))
        changes.append(f"{kind} ({'removed' if content is None else 'new file'})")
    if changes:
        save_checked(lab, "name")
        AuditEvent.record(lab.pk, AuditKind.LAB, author, f"Changed the lab's {', '.join(changes)}")


def file_name(kind: str, content: bytes) -> str:
    return next((f"{kind}.{suffix}" for start, suffix in _SUFFIXES.items() if content.startswith(start)), kind)
