"""Reading the audit trail. Everything writes to it through `AuditEvent.record`."""

from collections.abc import Collection, Iterator
from datetime import datetime, tzinfo
from uuid import UUID

import orjson
from django.contrib.auth.models import User
from django.db.models import F, Q, QuerySet
from django.http import StreamingHttpResponse

from compliance.accounts.roles import Permission
from compliance.accounts.scope import Caller
from compliance.web.csv_export import csv_download
from devices.history.past import parse_date_or_time
from devices.models import AuditEvent, AuditKind, Lab

# Only managers may read these kinds of event, which are about people and credentials.
MANAGERS_ONLY = (AuditKind.SIGN_IN, AuditKind.MEMBER, AuditKind.TOKEN)

CSV_HEADER = (
    *("id", "recorded_at", "lab", "kind", "actor", "source"),
    *("device", "device_name", "fcc_id", "revision", "summary", "details"),
)
BATCH_ROWS = 2000


def trail(
    caller: Caller,
    *,
    lab: str | None = None,
    actor: str = "",
    device: str | UUID = "",
    kind: Collection[str] = (),
    since: str = "",
    until: str = "",
) -> QuerySet[AuditEvent]:
    """Return the audit events that the caller may read, newest first.

    Each is annotated with `lab_name`, and with its device's current `device_name` and `fcc_id`. `since` and `until` are
    ISO 8601 and inclusive. A bare date covers that entire day in each lab's time zone.
    """
    labs = [caller.lab(lab, Permission.VIEW)] if lab else caller.visible(Lab.objects.all())
    readable = Q(pk__in=[])
    for each in labs:
        within = Q(lab=each) & _between(since, until, each.zone)
        readable |= within if caller.may(Permission.MANAGE, each.pk) else within & ~Q(kind__in=MANAGERS_ONLY)
    events = AuditEvent.objects.filter(readable)
    if actor:
        user_ids = list(User.objects.filter(username__iexact=actor).values_list("pk", flat=True))
        # By id too, to find what they did under an earlier name.
        events = events.filter(Q(actor__iexact=actor) | Q(actor_id__in=user_ids))
    if device:
        events = events.filter(device_id=caller.device(device, lab=lab or None).pk)
    if kind:
        events = events.filter(kind__in=kind)
    return events.annotate(lab_name=F("lab__name"), device_name=F("device__name"), fcc_id=F("device__fcc_id"))


def trail_as_csv(events: QuerySet[AuditEvent]) -> StreamingHttpResponse:
    """Return the events from `trail` as a CSV download, with times in UTC."""
    return csv_download("audit.csv", CSV_HEADER, _rows(events))


def _between(since: str, until: str, zone: tzinfo) -> Q:
    period = Q()
    if since:
        period &= Q(recorded_at__gte=parse_date_or_time(since, zone, "since", day_start=True))
    if until:
        period &= Q(recorded_at__lte=parse_date_or_time(until, zone, "until"))
    return period


def _rows(events: QuerySet[AuditEvent]) -> Iterator[tuple[object, ...]]:
    """Yield the CSV's rows, fetching each batch from where the last one ended.

    A database cursor would keep a transaction open for as long as a slow client takes to read.
    """
    rows = events.values_list(*("lab_name" if column == "lab" else column for column in CSV_HEADER))
    batch = list(rows[:BATCH_ROWS])
    while batch:
        for *cells, details in batch:
            yield *cells, orjson.dumps(details).decode() if details else ""
        last_id, last_recorded_at = batch[-1][:2]
        batch = list(rows.filter(_before(last_recorded_at, last_id))[:BATCH_ROWS]) if len(batch) == BATCH_ROWS else []


def _before(recorded_at: datetime, event_id: int) -> Q:
    return Q(recorded_at__lte=recorded_at) & (Q(recorded_at__lt=recorded_at) | Q(id__lt=event_id))
