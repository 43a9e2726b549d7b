"""The test lab, which owns the devices and their records."""

from zoneinfo import ZoneInfo, available_timezones

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.functions import Lower

from devices.documents.vocabulary import MAX_NAME
from devices.models.base import OPTIONAL
from devices.models.constraints import name_not_blank


def validate_time_zone(name: str) -> None:
    if name not in available_timezones():
        raise ValidationError("Give an IANA time zone, such as Europe/Berlin or Asia/Taipei.")


class Lab(models.Model):
    """A test lab. Everything else belongs to one."""

    name = models.CharField(max_length=MAX_NAME)
    address = models.TextField(**OPTIONAL)
    time_zone = models.CharField(max_length=64, default="UTC", db_default="UTC", validators=[validate_time_zone])
    allow_self_approval = models.BooleanField(
        default=False, db_default=False, help_text="Let a reviewer approve their own edits. The approval says so."
    )
    paper = models.CharField(max_length=8, choices=[("a4", "A4"), ("letter", "Letter")], default="a4", db_default="a4")
    logo = models.ForeignKey("devices.StoredFile", models.PROTECT, null=True, blank=True, related_name="+")
    letterhead = models.ForeignKey("devices.StoredFile", models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["name"]
        constraints = [
            name_not_blank(),
            models.UniqueConstraint(
                Lower("name"), name="lab_name_once", violation_error_message="There is already a lab of this name."
            ),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)
