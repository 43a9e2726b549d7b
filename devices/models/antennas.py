"""Antennas, their gains, and the sets that connect them to a radio's chains."""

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


class Antenna(Part):
    PART = "antenna"
    PARENT = "device"

    name = models.CharField(max_length=v.MAX_NAME)
    type = models.CharField(max_length=v.MAX_NAME, **OPTIONAL)
    part_number = models.CharField(max_length=v.MAX_NAME, **OPTIONAL)
    gain_source = models.CharField(
        max_length=16, choices=choices(v.GainSource), default="declared", db_default="declared"
    )
    cable_loss_db = models.FloatField("cable loss (dB)", default=0.0, db_default=0.0)

    class Meta(Part.Meta):
        triggers = tracked("antenna")
        indexes = [case_insensitive_index("part_number", "antenna_by_part_number")]
        constraints = [
            SameDevice(field="device"),
            unique_device_and_id(),
            name_not_blank(),
            deferred_unique("device", "name"),
            one_of("gain_source", v.GainSource),
            *within(cable_loss_db=v.CABLE_LOSS_DB),
        ]

    def __str__(self) -> str:
        return self.name


class GainRange(Part):
    """An antenna's gain over one band."""

    PART = "gain_range"
    PARENT = "antenna"

    antenna = models.ForeignKey(Antenna, related_name="gains", **UNMANAGED)
    from_mhz = models.FloatField("from (MHz)")
    to_mhz = models.FloatField("to (MHz)")
    gain_dbi = models.FloatField("gain (dBi)")

    class Meta(Part.Meta):
        triggers = tracked("gain_range")
        indexes = [models.Index(name="gainrange_by_antenna", fields=["device", "antenna"])]
        constraints = [
            SameDevice(field="antenna"),
            *within(from_mhz=v.FREQUENCY_MHZ, to_mhz=v.FREQUENCY_MHZ, gain_dbi=v.GAIN_DBI),
            check_constraint("band_in_order", Q(from_mhz__lte=F("to_mhz"))),
        ]

    def __str__(self) -> str:
        return f"{self.gain_dbi:g} dBi, {self.from_mhz:g} to {self.to_mhz:g} MHz"


class AntennaSet(Part):
    """One antenna for each chain of a radio. A radio's sets are alternatives."""

    PART = "antenna_set"
    PARENT = "radio"

    radio = models.ForeignKey("devices.Radio", related_name="antenna_sets", **UNMANAGED)
    name = models.CharField(max_length=v.MAX_NAME)

    class Meta(Part.Meta):
        triggers = tracked("antenna_set")
        constraints = [
            SameDevice(field="radio"),
            unique_device_and_id(),
            name_not_blank(),
            deferred_unique("radio", "name"),
        ]

    def __str__(self) -> str:
        return self.name


class ChainAntenna(Part):
    """The antenna that a set puts on the radio's chain number `chain_index`, counted from 0."""

    PART = "chain_antenna"
    PARENT = "antenna_set"

    antenna_set = models.ForeignKey(AntennaSet, related_name="chain_antennas", **UNMANAGED)
    chain_index = models.PositiveSmallIntegerField()
    antenna = models.ForeignKey(Antenna, related_name="chain_antennas", **UNMANAGED)

    class Meta(Part.Meta):
        ordering = ["chain_index"]
        triggers = tracked("chain_antenna")
        constraints = [
            SameDevice(field="antenna_set"),
            SameDevice(field="antenna", cascade=False),
            deferred_unique("device", "antenna_set", "chain_index"),
        ]

    def __str__(self) -> str:
        return f"chain index {self.chain_index}"
