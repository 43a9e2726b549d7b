"""Lab memberships and API tokens."""

from django.conf import settings
from django.db import models
from django.db.models.functions import Now
from django.utils import timezone

from compliance.accounts.roles import Role
from devices.documents.vocabulary import MAX_NAME
from devices.models.constraints import choices, one_of


class Member(models.Model):
    """A person or a test station in a lab."""

    lab = models.ForeignKey("devices.Lab", models.PROTECT, related_name="members")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=16, choices=choices(Role))

    class Meta:
        constraints = [models.UniqueConstraint(name="member_once", fields=["user", "lab"]), one_of("role", Role)]

    def __str__(self) -> str:
        return f"{self.user} ({self.role})"


class Token(models.Model):
    """An API credential for one lab. Only its hash is stored, and it never allows more than its member's role does."""

    lab = models.ForeignKey("devices.Lab", models.PROTECT, related_name="tokens")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="tokens")
    role = models.CharField(max_length=16, choices=choices(Role))
    name = models.CharField(max_length=MAX_NAME, blank=True)
    prefix = models.CharField(max_length=12, editable=False, help_text="How the token begins, to tell it by.")
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(db_default=Now(), editable=False)
    expires_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, editable=False)
    last_used_at = models.DateTimeField(null=True, editable=False)

    class Meta:
        ordering = ["-created_at"]
        constraints = [one_of("role", Role)]

    def __str__(self) -> str:
        return f"{self.name} ({self.prefix}…)" if self.name else f"{self.prefix}…"

    @property
    def expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()
