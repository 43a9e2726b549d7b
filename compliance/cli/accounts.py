"""`farfield token` and `farfield unlock`, and `operator`, the author that commands record their changes under."""

import getpass
from datetime import UTC, datetime, timedelta
from typing import TYPE_CHECKING

import click

from compliance.accounts.roles import PERMISSIONS, ROLES
from compliance.runtime import django_ready
from devices.documents.values import quoted
from devices.errors import MissingError

if TYPE_CHECKING:
    from devices.history.transactions import Author


@click.command()
@click.option("--lab", required=True, help="The lab's name.")
@click.option("--user", required=True, help="The person's or station's user name.")
@click.option("--role", required=True, type=click.Choice(ROLES))
@click.option("--days", type=click.IntRange(1, 36500), help="Let it expire after this many days.")
def token(lab: str, user: str, role: str, days: int | None) -> None:
    """Print a new API token.

    The lab, the user and the membership are made if they are missing. A member whose role allows less than the
    token's is given that role.
    """
    with django_ready():
        from django.db import transaction

        from compliance.accounts import services, tokens
        from compliance.runtime import schema

        author = operator()
        # Without the lock, two commands could both find the lab missing and both try to create it.
        with schema.locked(), transaction.atomic():
            token_lab, account = services.ensure_lab(lab, author), services.ensure_user(user)
            member = account.memberships.filter(lab=token_lab).first()
            if member is None or not PERMISSIONS[role] <= PERMISSIONS[member.role]:
                member = services.set_member(token_lab, account, role, author)
            expires_at = datetime.now(UTC) + timedelta(days=days) if days else None
            text = tokens.issue_token(member, author, role=role, expires_at=expires_at)
        click.echo(text)


@click.command()
@click.argument("user")
def unlock(user: str) -> None:
    """Let USER sign in again after too many wrong passwords."""
    with django_ready():
        from django.contrib.auth.models import User

        from compliance.accounts import sign_ins

        account = User.objects.filter(username__iexact=user).first()
        if account is None:
            raise MissingError(f"There is no user {quoted(user)}.")
        click.echo(f"Unlocked {account}." if sign_ins.unlock(account, operator()) else f"{account} was not locked out.")


def operator() -> "Author":
    """Return the person running the command as an `Author`, named by their login on this machine."""
    from devices.history.transactions import Author

    try:
        return Author(getpass.getuser(), "cli")
    except (KeyError, OSError):  # a container may run under an id that has no account
        return Author("unknown", "cli")
