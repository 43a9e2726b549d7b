"""Changes that managers and administrators make to people's accounts.

The calling code must first check for permission to manage the lab.

One account can belong to several labs, so whoever sets its password, or has a token in its name, could act in them
all. A manager can therefore control only accounts that have never belonged to another lab.
"""

from itertools import count

from django.contrib.auth.models import User
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.text import slugify

from compliance.accounts.models import Member
from compliance.accounts.scope import Caller
from compliance.accounts.services import ensure_user, remove_member, save_checked, set_member
from compliance.accounts.sign_ins import unlock
from devices.errors import ConflictError, ForbiddenError, InvalidError, Problem
from devices.history.transactions import Author
from devices.models import AuditEvent, AuditKind, Lab


@transaction.atomic
def add_person(
    caller: Caller, lab: Lab, author: Author, *, username: str, role: str, full_name: str = "", password: str = ""
) -> Member:
    """Add a person to a lab, creating their account with its first password if they have none.

    An existing account keeps its password. Only an administrator may add one that has never belonged to this lab.
    """
    user = User.objects.filter(username__iexact=username).first()
    if user is None:
        user = ensure_user(username)
        user.first_name = full_name
        _store_password(user, password)
    elif Member.objects.filter(lab=lab, user=user).exists():
        raise ConflictError(Problem(f"{user} is already a member.", "username"))
    elif not (caller.is_administrator or _membership_events(user).filter(lab=lab).exists()):
        message = "This user name is taken. Choose another, or ask an administrator to add that account to the lab."
        raise ConflictError(Problem(message, "username"))
    elif password:
        message = f"{user} has an account already, and keeps its password. Leave this empty to add them."
        raise ConflictError(Problem(message, "password"))
    return set_member(lab, user, role, author)


@transaction.atomic
def add_station(lab: Lab, name: str, author: Author) -> Member:
    """Create an account with no password for a test station, named after it, and add it to the lab."""
    stem = slugify(name, allow_unicode=True)[:100] or "station"
    names = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
    username = next(each for each in names if not User.objects.filter(username__iexact=each).exists())
    return set_member(lab, ensure_user(username), "station", author)


@transaction.atomic
def change_role(caller: Caller, member: Member, role: str, author: Author) -> None:
    """Change a member's role. Only an administrator may demote a lab's last manager."""
    if role != "manager":
        _refuse_if_last_manager(caller, member)
    set_member(member.lab, member.user, role, author)


@transaction.atomic
def dismiss(caller: Caller, member: Member, author: Author) -> None:
    """Remove a member from their lab. Only an administrator may remove its last manager."""
    _refuse_if_last_manager(caller, member)
    remove_member(member, author)


def require_control(caller: Caller, member: Member) -> None:
    """Raise `ForbiddenError` unless the caller may set this member's password."""
    user = member.user
    if caller.is_administrator:
        return
    other_labs = user.memberships.exclude(lab=member.lab)
    events_in_other_labs = _membership_events(user).exclude(lab=member.lab)
    if user.is_superuser or user.is_staff or other_labs.exists() or events_in_other_labs.exists():
        raise ForbiddenError("This account is not this lab's alone, so only an administrator can set its password.")


@transaction.atomic
def set_member_password(caller: Caller, member: Member, password: str, author: Author) -> None:
    """Set a member's password, after checking that the caller may."""
    require_control(caller, member)
    set_password(member.user, password, author)


@transaction.atomic
def set_password(user: User, password: str, author: Author) -> None:
    """Set a user's password, which signs them out everywhere, and lift any lockout."""
    _store_password(user, password)
    unlock(user, author)
    _record_in_their_labs(user, author, f"Set the password of {user}")


@transaction.atomic
def update_account(user: User, author: Author, *, full_name: str, active: bool, administrator: bool) -> None:
    """Set an account's full name, and whether it is active and an administrator's.

    Only administrators should reach this. They cannot deactivate or demote themselves, so one always remains.
    """
    if user.pk == author.actor_id and not (active and administrator):
        raise ConflictError("You cannot switch off your own account or rights. Ask another administrator.")
    if full_name != user.get_full_name():
        _record_in_their_labs(user, author, f'Changed the name of {user} to "{full_name}"')
        user.first_name, user.last_name = full_name, ""
    if active != user.is_active:
        _record_in_their_labs(user, author, f"Switched the account of {user} {'on' if active else 'off'}")
    if administrator != user.is_superuser:
        summary = f"Made {user} an administrator" if administrator else f"Ended {user}'s rights as an administrator"
        # An administrator can read and change every lab, so every lab is told.
        for lab_id in Lab.objects.values_list("pk", flat=True):
            AuditEvent.record(lab_id, AuditKind.MEMBER, author, summary)
    user.is_active, user.is_superuser, user.is_staff = active, administrator, administrator
    save_checked(user, "full_name")


def _store_password(user: User, password: str) -> None:
    if not password:
        raise InvalidError(Problem("Give them a password to sign in with.", "password"))
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise InvalidError(Problem(message, "password") for message in error.messages) from None
    user.set_password(password)
    user.save()


def _refuse_if_last_manager(caller: Caller, member: Member) -> None:
    managers = Member.objects.select_for_update().filter(lab=member.lab, role="manager").order_by("pk")
    if list(managers) == [member] and not caller.is_administrator:
        raise ConflictError("This is the lab's only manager. Make someone else a manager first.")


def _membership_events(user: User) -> QuerySet[AuditEvent]:
    """Return the audit events about this user's memberships, including those in labs that they have left."""
    return AuditEvent.objects.filter(kind=AuditKind.MEMBER, details__user=user.pk)


def _record_in_their_labs(user: User, author: Author, summary: str) -> None:
    for lab_id in user.memberships.values_list("lab_id", flat=True):
        AuditEvent.record(lab_id, AuditKind.MEMBER, author, summary, user=user.pk)
