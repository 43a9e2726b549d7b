"""Querysets of devices with their verdicts, for lists of the fleet today or as of a past time."""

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
from devices.history.past import parse_date_or_time
from devices.models import TRACKED, Change, Device, Lab

M = TypeVar("M", bound=Model)

# The filters that find devices by their parts. Each names the part and the column that it searches.
PART_FILTERS = {
    "part_number": ("antenna", "part_number"),
    "contains": ("radio", "module_fcc_id"),
    "instrument": ("measurement", "instrument"),
}

_MAY_BE_EMPTY = ("fcc_id", "severity", "worst_ratio")


def with_verdicts(devices: QuerySet[Device]) -> QuerySet[Device]:
    """Annotate devices with their newest revision and verdict.

    The annotations are `revision`, `changed_at`, `verdict`, `partly_exempt`, `severity` (0 is worst), `worst_ratio`
    and `stale`.
    """
    outdated = Q(head__revision__gt=Coalesce("current__revision", 0)) | Q(current__engine__in=engine_versions.older())
    return devices.filter(head__isnull=False).annotate(
        revision=F("head__revision"),
        changed_at=F("head__recorded_at"),
        verdict=F("current__verdict"),
        partly_exempt=Coalesce("current__partly_exempt", False),
        severity=severity("current__verdict"),
        worst_ratio=F("current__worst_ratio"),
        stale=ExpressionWrapper(outdated, BooleanField()),
    )


def in_order(devices: QuerySet[M], column: str, *, descending: bool = False) -> QuerySet[M]:
    """Sort by a column of `with_verdicts` or `fleet_as_of`. Nulls come last, which matches the indexes."""
    if not descending:
        order = (F(column).asc(), F("id").asc())
    else:
        order = (F(column).desc(nulls_last=column in _MAY_BE_EMPTY or None), F("id").desc())
    if devices.model is Device and column in ("severity", "worst_ratio") and not _any_never_evaluated():
        # The filter drops no device. It makes the outer join an inner one, so that PostgreSQL can sort by the index.
        devices = devices.filter(current__isnull=False)
    return devices.order_by(*order)


def fleet_as_of(labs: Iterable[Lab], as_of: str) -> QuerySet[DeviceState]:
    """Return these labs' devices as they were at `as_of`, archived ones included.

    The rows have the same annotations as `with_verdicts` gives, and `id` is the device's. A revision whose evaluation
    is still pending is stale, with no verdict.
    """
    in_effect = Q(lab__in=[])
    for cutoff, lab_ids in _labs_by_cutoff(labs, as_of).items():
        in_effect |= Q(Q(until__gt=cutoff) | Q(until=None), lab__in=lab_ids, changed_at__lte=cutoff)
    states = DeviceState.objects.filter(in_effect).annotate(
        id=F("device_id"), severity=severity("verdict"), stale=ExpressionWrapper(Q(verdict=None), BooleanField())
    )
    return states.order_by("-changed_at", "id")


def with_part(devices: QuerySet[M], name: str, text: str) -> QuerySet[M]:
    """Filter devices, or `fleet_as_of` rows, by the filter called `name` in `PART_FILTERS`.

    The entire text must match, ignoring case.
    """
    part, column = PART_FILTERS[name]
    matching = {f"{column}__iexact": text.strip()}
    if devices.model is not Device:
        return devices.filter(had_part(part, **matching))
    # The indexes are partial and leave out empty values, so the query repeats their condition in order to use them.
    parts = TRACKED[part].objects.filter(**matching, **{f"{column}__gt": "", "device": OuterRef("pk")})
    return devices.filter(Exists(parts))


def had_part(part: str, **columns: object) -> Exists:
    """Return a condition for `fleet_as_of` rows: at that revision, the device had a part with these values.

    For example, `had_part("measurement", instrument="Power meter 1")`.
    """
    same_row = {"device": OuterRef("device"), "part": part}
    later = Change.objects.filter(**same_row, row_id=OuterRef("row_id"), revision__gt=OuterRef("revision")).filter(
        revision__lte=OuterRef(OuterRef("revision"))
    )
    images = Change.objects.filter(**same_row, **{f"new__{lookup}": value for lookup, value in columns.items()})
    return Exists(images.filter(~Exists(later), revision__lte=OuterRef("revision"), new__isnull=False))


def holders_as_of(labs: Iterable[Lab], fcc_id: str, as_of: str) -> list[UUID]:
    """Return, for each lab, the id of the device that had this FCC ID at `as_of`, or else the last to have had it."""
    by_then = Q(lab__in=[])
    for cutoff, lab_ids in _labs_by_cutoff(labs, as_of).items():
        by_then |= Q(lab__in=lab_ids, changed_at__lte=cutoff)
    states = DeviceState.objects.filter(by_then, fcc_id=fcc_id.strip().upper())
    return list(states.order_by("lab_id", "-changed_at").distinct("lab_id").values_list("device_id", flat=True))


def _labs_by_cutoff(labs: Iterable[Lab], as_of: str) -> dict[datetime, list[int]]:
    """Group lab ids by the time that `as_of` means to them. A date ends at a different time in each time zone."""
    lab_ids_by_cutoff = defaultdict(list)
    for lab in labs:
        lab_ids_by_cutoff[parse_date_or_time(as_of, lab.zone)].append(lab.pk)
    return lab_ids_by_cutoff


def _any_never_evaluated() -> bool:
    return PendingEvaluation.objects.filter(~Exists(CurrentEvaluation.objects.filter(pk=OuterRef("device")))).exists()
