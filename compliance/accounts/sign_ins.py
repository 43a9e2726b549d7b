"""Recording sign-ins in the audit trail, and lifting the lockout that django-axes imposes after failed ones."""

from typing import Any

from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.signals import user_logged_in, user_logged_out, user_login_failed
from django.db import transaction
from django.db.models import Sum
from django.dispatch import receiver
from django.http import HttpRequest
from django.utils import timezone

from compliance.web.rates import client_address
from devices.history.transactions import Author
from devices.models import AuditEvent, AuditKind, Lab


def is_locked_out(user: User) -> bool:
    """Return whether the user is locked out from at least one IP address."""
    recent = AccessAttempt.objects.filter(
        username=user.username, attempt_time__gte=timezone.now() - settings.AXES_COOLOFF_TIME
    )
    by_address = recent.values("ip_address").annotate(failures=Sum("failures_since_start"))
    return by_address.filter(failures__gte=settings.AXES_FAILURE_LIMIT).exists()


@transaction.atomic
def unlock(user: User, author: Author) -> bool:
    """Clear the user's failed sign-ins, and return whether they were locked out."""
    was_locked_out = is_locked_out(user)
    AccessAttempt.objects.filter(username=user.username).delete()
    if was_locked_out:
        _record(user, author, f"Unlocked {user}", outcome="unlocked")
    return was_locked_out


@receiver(user_logged_in)
def _signed_in(request: HttpRequest, user: User, **_: Any) -> None:
    _record_as_user(user, request, "Signed in", "signed_in")


@receiver(user_logged_out)
def _signed_out(request: HttpRequest, user: User | None, **_: Any) -> None:
    if user is not None:
        _record_as_user(user, request, "Signed out", "signed_out")


@receiver(user_login_failed)
def _failed(credentials: dict[str, Any], request: HttpRequest | None = None, **_: Any) -> None:
    """Record a failed sign-in.

    An unknown user name is not recorded: it belongs to no lab, and is often a password typed in the wrong box.
    """
    # Attempts during a lockout are not counted or recorded, so a stranger cannot fill a trail that never shrinks.
    if request is None or getattr(request, "axes_failures_since_start", None) is None:
        return
    if user := User.objects.filter(username=credentials.get("username", "")).first():
        if getattr(request, "axes_locked_out", False):
            _record_as_user(user, request, "Failed to sign in, and was locked out", "locked_out")
        else:
            _record_as_user(user, request, "Failed to sign in", "failed")


def _record_as_user(user: User, request: HttpRequest, summary: str, outcome: str) -> None:
    author = Author(user.username, "admin", actor_id=user.pk)
    _record(user, author, summary, outcome=outcome, address=client_address(request))


def _record(user: User, author: Author, summary: str, **details: Any) -> None:
    """Record an event in each of the user's labs, or in every lab for an administrator."""
    labs = Lab.objects.all() if user.is_superuser else Lab.objects.filter(members__user=user)
    for lab_id in labs.values_list("pk", flat=True):
        AuditEvent.record(lab_id, AuditKind.SIGN_IN, author, summary, **details)
