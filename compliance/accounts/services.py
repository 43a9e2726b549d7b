"""Creating and changing labs and their members. Each change is recorded in the lab's audit trail."""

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

# The files that a lab can have, each with the check that it must pass.
_FILE_CHECKS = {"logo": check_logo, "letterhead": check_letterhead}
FILES = tuple(_FILE_CHECKS)
_SUFFIX_BY_SIGNATURE = {b"\x89PNG": "png", b"\xff\xd8\xff": "jpg", b"PK": "docx"}


@transaction.atomic
def first_run() -> tuple[str, str] | None:
    """Create the first administrator, and a lab if there is none, and return the user name and password.

    Return None if there is already an administrator.
    """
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
    """Return the lab of that name, creating it if necessary."""
    if lab := Lab.objects.filter(name__iexact=name.strip()).first():
        return lab
    lab = Lab(name=name.strip())
    save_checked(lab, "lab")
    AuditEvent.record(lab.pk, AuditKind.LAB, author, f"Created the lab {lab}")
    return lab


def ensure_user(username: str) -> User:
    """Return the user of that name, creating one with no password if necessary."""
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
    """Remove a member and revoke their tokens, so that none works again if they rejoin."""
    for token in Token.objects.filter(lab=member.lab, user=member.user, revoked_at=None):
        revoke_token(token, author)
    AuditEvent.record(member.lab_id, AuditKind.MEMBER, author, f"Removed {member}", user=member.user_id)
    member.delete()


def save_checked(record: Model, path: str) -> None:
    """Validate a model instance and save it. Validation errors are raised as an `InvalidError` at `path`."""
    try:
        record.full_clean()
    except ValidationError as error:
        raise InvalidError(Problem(message, path) for message in error.messages) from None
    record.save()


@transaction.atomic
def update_lab(lab_id: int, author: Author, settings: Mapping[str, object], files: Mapping[str, bytes | None]) -> None:
    """Change a lab's settings, logo and letterhead.

    In `files`, None removes a file, and a file that is left out is kept.
    """
    lab = Lab.objects.select_for_update(no_key=True).get(pk=lab_id)
    changes = []
    for name, value in settings.items():
        if (old := getattr(lab, name)) != value:
            changes.append(f'{name.replace("_", " ")} from "{old}" to "{value}"')
            setattr(lab, name, value)
    for kind, content in files.items():
        if content is not None:
            _FILE_CHECKS[kind](content)
        setattr(lab, f"{kind}_id", None if content is None else StoredFile.keep(content))
        changes.append(f"{kind} ({'removed' if content is None else 'new file'})")
    if changes:
        save_checked(lab, "name")
        AuditEvent.record(lab.pk, AuditKind.LAB, author, f"Changed the lab's {', '.join(changes)}")


def file_name(kind: str, content: bytes) -> str:
    """Return a name such as `logo.png` for a lab's file, taking the suffix from its first bytes."""
    return next(
        (f"{kind}.{suffix}" for start, suffix in _SUFFIX_BY_SIGNATURE.items() if content.startswith(start)), kind
    )
