"""Devices with their verdicts, for lists: now, or as they stood at a moment."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime
from typing import TypeVar
from uuid import UUID

from django.db.models import BooleanField, Exists, ExpressionWrapper, F, Model, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce

from calculations.evaluations import engine_versions
from calculations.models import CurrentEvaluation, DeviceState, PendingEvaluation
from calculations.models.evaluations import severity
from devices.history.past import parse_moment
from devices.models import TRACKED, Change, Device, Lab

M = TypeVar("M", bound=Model)

# What the fleet can be asked about its parts: each filter's part and column.
PART_FILTERS = {
    "part_number": ("antenna", "part_number"),
    "contains": ("radio", "module_fcc_id"),
    "instrument": ("measurement", "instrument"),
}

_MAY_BE_EMPTY = ("fcc_id", "severity", "worst_ratio")


def with_verdicts(devices: QuerySet[Device]) -> QuerySet[Device]:
    """Adds `revision`, `changed_at`, `verdict`, `severity` (0 is worst), `worst_ratio` and `stale`."""
    behind = Q(head__revision__gt=Coalesce("current__revision", 0)) | Q(current__engine__in=engine_versions.older())
    return devices.filter(head__isnull=False).annotate(
        revision=F("head__revision"),
        changed_at=F("head__recorded_at"),
        verdict=F("current__verdict"),
        severity=severity("current__verdict"),
        worst_ratio=F("current__worst_ratio"),
        stale=ExpressionWrapper(behind, BooleanField()),
    )


def in_order(devices: QuerySet[M], column: str, *, descending: bool = False) -> QuerySet[M]:
    """Sorted by a column of `with_verdicts` or `fleet_as_of`, empty ones last, as an index has them."""
    if not descending:
        order = (F(column).asc(), F("id").asc())
    else:
        order = (F(column).desc(nulls_last=column in _MAY_BE_EMPTY or None), F("id").desc())
    if devices.model is Device and column in ("severity", "worst_ratio") and not _any_never_evaluated():
        # This drops no device, and PostgreSQL cannot start from the index of a table that is joined as optional.
        devices = devices.filter(current__isnull=False)
    return devices.order_by(*order)


def fleet_as_of(labs: Iterable[Lab], as_of: str) -> QuerySet[DeviceState]:
    """These labs' devices as they stood, archived ones too, under the names that `with_verdicts` gives.

    `id` is the device's. A revision that still waits for its evaluation is stale, with no verdict.
    """
    standing = Q(lab__in=[])
    for moment, lab_ids in _moments(labs, as_of).items():
        standing |= Q(Q(until__gt=moment) | Q(until=None), lab__in=lab_ids, changed_at__lte=moment)
    states = DeviceState.objects.filter(standing).annotate(
        id=F("device_id"), severity=severity("verdict"), stale=ExpressionWrapper(Q(verdict=None), BooleanField())
    )
    return states.order_by("-changed_at", "id")


def with_part(devices: QuerySet[M], name: str, text: str) -> QuerySet[M]:
    """Those that one of `PART_FILTERS` finds, now or in `fleet_as_of`. The whole text must match, in any case."""
    part, column = PART_FILTERS[name]
    matching = {f"{column}__iexact": text.strip()}
    if devices.model is not Device:
        return devices.filter(had_part(part, **matching))
    # The second condition is that of the indexes, which leave out the rows that name nothing.
    parts = TRACKED[part].objects.filter(**matching, **{f"{column}__gt": "", "device": OuterRef("pk")})
    return devices.filter(Exists(parts))


def had_part(part: str, **columns: object) -> Exists:
    """For filtering `fleet_as_of`: the device then had such a part, as in `had_part("measurement", instrument=...)`."""
    same_row = {"device": OuterRef("device"), "part": part}
    later = Change.objects.filter(**same_row, row_id=OuterRef("row_id"), revision__gt=OuterRef("revision")).filter(
        revision__lte=OuterRef(OuterRef("revision"))
    )
    images = Change.objects.filter(**same_row, **{f"new__{lookup}": value for lookup, value in columns.items()})
    return Exists(images.filter(~Exists(later), revision__lte=OuterRef("revision"), new__isnull=False))


def holders_as_of(labs: Iterable[Lab], fcc_id: str, as_of: str) -> list[UUID]:
    """In each lab, the device that had this FCC ID then, or else the last to have had it before."""
    by_then = Q(lab__in=[])
    for moment, lab_ids in _moments(labs, as_of).items():
        by_then |= Q(lab__in=lab_ids, changed_at__lte=moment)
    held = DeviceState.objects.filter(by_then, fcc_id=fcc_id.strip().upper())
    return list(held.order_by("lab_id", "-changed_at").distinct("lab_id").values_list("device_id", flat=True))


def _moments(labs: Iterable[Lab], as_of: str) -> dict[datetime, list[int]]:
    """A bare date ends at a different moment in each time zone."""
    labs_at = defaultdict(list)
    for lab in labs:
        labs_at[parse_moment(as_of, lab.zone)].append(lab.pk)
    return labs_at


def _any_never_evaluated() -> bool:
    return PendingEvaluation.objects.filter(~Exists(CurrentEvaluation.objects.filter(pk=OuterRef("device")))).exists()
