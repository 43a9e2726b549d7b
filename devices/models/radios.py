"""Radios, their modes and their channels. `devices.documents.schema` describes the same parts as JSON."""

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import F, Q

from devices.documents import vocabulary as v
from devices.history.triggers import tracked
from devices.models.base import OPTIONAL, UNMANAGED, Part
from devices.models.constraints import (
    SameDevice,
    case_insensitive_index,
    check_constraint,
    choices,
    deferred_unique,
    name_not_blank,
    one_of,
    unique_device_and_id,
    within,
)


class Radio(Part):
    PART = "radio"
    PARENT = "device"

    name = models.CharField(max_length=v.MAX_NAME)
    technology = models.CharField(max_length=v.MAX_NAME, **OPTIONAL)
    module_fcc_id = models.CharField("module's FCC ID", max_length=19, null=True, blank=True)  # noqa: DJ001
    licensed = models.BooleanField(default=False, db_default=False)
    chains = ArrayField(models.CharField(max_length=v.MAX_LABEL), blank=True, default=list, db_default=[])

    class Meta(Part.Meta):
        triggers = tracked("radio")
        indexes = [case_insensitive_index("module_fcc_id", "radio_by_module")]
        constraints = [
            SameDevice(field="device"),
            unique_device_and_id(),
            name_not_blank(),
            deferred_unique("device", "name"),
            check_constraint("module_fcc_id_form", Q(module_fcc_id__regex=v.FCC_ID_PATTERN)),
        ]

    def __str__(self) -> str:
        return self.name


class Mode(Part):
    PART = "mode"
    PARENT = "radio"

    radio = models.ForeignKey(Radio, related_name="modes", **UNMANAGED)
    name = models.CharField(max_length=v.MAX_NAME)
    chains = ArrayField(
        models.CharField(max_length=v.MAX_LABEL), null=True, blank=True, help_text="Null for all the radio's."
    )
    combining = models.CharField(
        max_length=16, choices=choices(v.Combining), default="correlated", db_default="correlated"
    )
    streams = models.SmallIntegerField(default=1, db_default=1)
    duty_cycle = models.FloatField(default=1.0, db_default=1.0)
    duty_basis = models.CharField(max_length=v.MAX_NOTE, **OPTIONAL)
    tune_up_dbm = models.FloatField("tune-up (dBm)", null=True, blank=True)
    tolerance_db = models.FloatField("tolerance (dB)", default=0.0, db_default=0.0)
    eirp_cap_dbm = models.FloatField("EIRP cap (dBm)", null=True, blank=True)

    class Meta(Part.Meta):
        triggers = tracked("mode")
        constraints = [
            SameDevice(field="radio"),
            unique_device_and_id(),
            name_not_blank(),
            deferred_unique("radio", "name"),
            one_of("combining", v.Combining),
            *within(
                streams=v.STREAMS,
                duty_cycle=v.DUTY_CYCLE,
                tune_up_dbm=v.POWER_DBM,
                tolerance_db=v.TOLERANCE_DB,
                eirp_cap_dbm=v.EIRP_DBM,
            ),
        ]

    def __str__(self) -> str:
        return self.name


class Channel(Part):
    PART = "channel"
    PARENT = "mode"

    mode = models.ForeignKey(Mode, related_name="channels", **UNMANAGED)
    frequency_mhz = models.FloatField("frequency (MHz)")
    to_mhz = models.FloatField("up to (MHz)", null=True, blank=True, help_text="Null unless it is a band.")
    label = models.CharField(max_length=v.MAX_NAME, **OPTIONAL)
    tune_up_dbm = models.FloatField("tune-up (dBm)", null=True, blank=True)
    tolerance_db = models.FloatField("tolerance (dB)", null=True, blank=True)

    class Meta(Part.Meta):
        triggers = tracked("channel")
        constraints = [
            SameDevice(field="mode"),
            unique_device_and_id(),
            deferred_unique("mode", "frequency_mhz"),
            check_constraint("band_in_order", Q(frequency_mhz__lte=F("to_mhz"))),
            *within(
                frequency_mhz=v.FREQUENCY_MHZ,
                to_mhz=v.FREQUENCY_MHZ,
                tune_up_dbm=v.POWER_DBM,
                tolerance_db=v.TOLERANCE_DB,
            ),
        ]

    def __str__(self) -> str:
        return f"{self.frequency_mhz:.10g} MHz"
