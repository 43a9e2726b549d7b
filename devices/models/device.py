"""The device's own row. Its parts are in the modules beside this one."""

from typing import get_args
from uuid import uuid4

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.functions import RandomUUID
from django.db import models
from django.db.models import F, Q

from devices.documents import vocabulary as v
from devices.history.triggers import refuse, tracked
from devices.models.base import OPTIONAL, Tracked
from devices.models.constraints import check_constraint, choices, name_not_blank, one_of, within

SORTED_BY = ("fcc_id", "name", "applicant", "model")


def default_rules() -> list[str]:
    return ["fcc-2021"]


class Device(Tracked):
    """A product under test. Change it through `devices.services`."""

    PART = "device"
    DEVICE_COLUMN = "id"

    id = models.UUIDField(primary_key=True, default=uuid4, db_default=RandomUUID(), editable=False)
    lab = models.ForeignKey("devices.Lab", models.PROTECT, related_name="devices", db_index=False)
    name = models.CharField(max_length=v.MAX_NAME)
    fcc_id = models.CharField("FCC ID", max_length=19, null=True, blank=True)  # noqa: DJ001 (unique where given)
    ic_id = models.CharField("ISED number", max_length=v.MAX_NAME, **OPTIONAL)
    applicant = models.CharField(max_length=v.MAX_NAME, **OPTIONAL)
    model = models.CharField(max_length=v.MAX_NAME, **OPTIONAL)
    category = models.CharField(max_length=16, choices=choices(v.Category))
    exposure = models.CharField(max_length=16, choices=choices(v.Exposure), default="general", db_default="general")
    body_part = models.CharField(
        max_length=16, choices=choices(v.BodyPart), default="head_body", db_default="head_body"
    )
    distance_cm = models.FloatField("distance (cm)", default=20.0, db_default=20.0)
    reflection_factor = models.FloatField(default=1.0, db_default=1.0)
    rules = ArrayField(
        models.CharField(max_length=32, choices=choices(v.RuleId)), default=default_rules, db_default=default_rules()
    )
    simultaneous_declared = models.BooleanField(
        default=False, db_default=False, help_text="With no groups: declares that no radios transmit together."
    )
    archived = models.BooleanField(default=False, db_default=False)

    class Meta:
        indexes = [
            *(models.Index(name=f"device_by_{each}", fields=[each, "id"]) for each in SORTED_BY),
            models.Index(F("fcc_id").desc(nulls_last=True), F("id").desc(), name="device_by_fcc_id_down"),
        ]
        constraints = [
            name_not_blank(),
            models.UniqueConstraint(name="device_fcc_id_once", fields=["lab", "fcc_id"]),
            check_constraint("fcc_id_form", Q(fcc_id__regex=v.FCC_ID_PATTERN)),
            one_of("category", v.Category),
            one_of("exposure", v.Exposure),
            one_of("body_part", v.BodyPart),
            *within(distance_cm=v.DISTANCE_CM, reflection_factor=v.REFLECTION_FACTOR),
            check_constraint("closer_is_portable", Q(category="portable") | Q(distance_cm__gte=v.MOBILE_DISTANCE_CM)),
            check_constraint("rules_known", Q(rules__contained_by=list(get_args(v.RuleId)), rules__len__gt=0)),
        ]
        triggers = [
            *tracked("device"),
            refuse(
                "stays_in_its_lab",
                pgtrigger.Update,
                "a device keeps its id and its lab, so copy it instead",
                "OLD.lab_id <> NEW.lab_id OR OLD.id <> NEW.id",
                per_row=True,
            ),
        ]

    def __str__(self) -> str:
        return f"{self.name} ({self.fcc_id})" if self.fcc_id else self.name
