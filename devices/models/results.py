"""What was measured: readings on a channel, and results from outside the calculation."""

from typing import get_args

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Case, F, Q, Value, When

from devices.documents import vocabulary as v
from devices.history.triggers import tracked
from devices.models.base import OPTIONAL, UNMANAGED, Part
from devices.models.constraints import (
    SameDevice,
    case_insensitive_index,
    check_constraint,
    choices,
    deferred_unique,
    one_of,
    within,
)


def _only_these_set(*given: str) -> Q:
    columns = ("power_dbm", "eirp_dbm", "field_dbuv_m", "field_distance_m")
    return Q(**{f"{column}__isnull": column not in given for column in columns})


class Measurement(Part):
    """One reading on a channel: conducted power, EIRP or field strength."""

    PART = "measurement"
    PARENT = "channel"

    channel = models.ForeignKey("devices.Channel", related_name="measurements", **UNMANAGED)
    chain = models.CharField(  # noqa: DJ001
        max_length=v.MAX_LABEL, null=True, blank=True, help_text="Null for the total of all chains."
    )
    sample = models.CharField(max_length=v.MAX_NAME, **OPTIONAL)
    measured_at = models.DateTimeField(null=True, blank=True)
    instrument = models.CharField(max_length=v.MAX_NAME, **OPTIONAL)
    power_dbm = models.FloatField("conducted power (dBm)", null=True, blank=True)
    eirp_dbm = models.FloatField("EIRP (dBm)", null=True, blank=True)
    field_dbuv_m = models.FloatField("field strength (dBµV/m)", null=True, blank=True)
    field_distance_m = models.FloatField("field distance (m)", null=True, blank=True)
    kind = models.GeneratedField(
        expression=Case(
            When(power_dbm__isnull=False, then=Value("conducted")),
            When(eirp_dbm__isnull=False, then=Value("eirp")),
            default=Value("field"),
        ),
        output_field=models.TextField(),
        db_persist=True,
    )
    antenna_set = models.ForeignKey(
        "devices.AntennaSet", related_name="measurements", null=True, blank=True, **UNMANAGED
    )
    # Uploads are never removed, so a foreign key here would only slow each reading of a large file.
    upload_id = models.UUIDField(null=True, blank=True, editable=False)
    upload_line = models.IntegerField(null=True, blank=True, editable=False)
    upload_sheet = models.TextField(null=True, blank=True, editable=False)  # noqa: DJ001

    class Meta(Part.Meta):
        triggers = tracked("measurement")
        indexes = [
            models.Index(name="measurement_by_channel", fields=["device", "channel"]),
            case_insensitive_index("instrument", "measurement_by_instrument"),
            models.Index(name="measurement_by_set", fields=["antenna_set"], condition=Q(antenna_set__isnull=False)),
        ]
        constraints = [
            SameDevice(field="channel"),
            SameDevice(field="antenna_set", cascade=False),
            deferred_unique("channel", "chain", "sample", "kind", "antenna_set", nulls_distinct=False),
            check_constraint(
                "one_value",
                _only_these_set("power_dbm")
                | _only_these_set("eirp_dbm")
                | _only_these_set("field_dbuv_m", "field_distance_m"),
            ),
            check_constraint("conducted_has_no_set", Q(power_dbm__isnull=True) | Q(antenna_set__isnull=True)),
            check_constraint(
                "time_is_real", Q(measured_at__gte="1900-01-01T00:00Z", measured_at__lt="2201-01-01T00:00Z")
            ),
            *within(
                power_dbm=v.POWER_DBM,
                eirp_dbm=v.EIRP_DBM,
                field_dbuv_m=v.FIELD_DBUV_M,
                field_distance_m=v.FIELD_DISTANCE_M,
            ),
        ]

    def __str__(self) -> str:
        return "total" if self.chain is None else f"chain {self.chain}"


class Assessment(Part):
    """A result from outside the calculation, such as a SAR test, and the conditions that it covers."""

    PART = "assessment"
    PARENT = "radio"

    radio = models.ForeignKey("devices.Radio", related_name="assessments", **UNMANAGED)
    quantity = models.CharField(max_length=16, choices=choices(v.Quantity))
    value = models.FloatField()
    limit = models.FloatField(null=True, blank=True, help_text="Null for the rule's own.")
    unit = models.CharField(max_length=v.MAX_NAME)
    reference = models.CharField(max_length=v.MAX_NAME)
    test_position = models.CharField("position", max_length=v.MAX_NAME, **OPTIONAL)
    from_mhz = models.FloatField("from (MHz)")
    to_mhz = models.FloatField("to (MHz)")
    power_dbm = models.FloatField("time-averaged power (dBm)", null=True, blank=True)
    gain_dbi = models.FloatField("gain (dBi)", null=True, blank=True)
    distance_cm = models.FloatField("distance (cm)")
    rules = ArrayField(
        models.CharField(max_length=32, choices=choices(v.RuleId)), null=True, blank=True, help_text="Null for all."
    )
    modes = ArrayField(models.CharField(max_length=v.MAX_NAME), null=True, blank=True, help_text="Null for all.")

    class Meta(Part.Meta):
        triggers = tracked("assessment")
        indexes = [models.Index(name="assessment_by_radio", fields=["device", "radio"])]
        constraints = [
            SameDevice(field="radio"),
            one_of("quantity", v.Quantity),
            check_constraint("band_in_order", Q(from_mhz__lte=F("to_mhz"))),
            check_constraint(
                "states_power_and_gain",
                Q(quantity__in=sorted(v.FIELDS)) | Q(power_dbm__isnull=False, gain_dbi__isnull=False),
            ),
            check_constraint("rules_known", Q(rules__contained_by=list(get_args(v.RuleId)))),
            *within(
                value=v.ASSESSED_VALUE,
                limit=v.ASSESSED_LIMIT,
                from_mhz=v.FREQUENCY_MHZ,
                to_mhz=v.FREQUENCY_MHZ,
                power_dbm=v.POWER_DBM,
                gain_dbi=v.GAIN_DBI,
                distance_cm=v.DISTANCE_CM,
            ),
        ]

    def __str__(self) -> str:
        return self.reference
