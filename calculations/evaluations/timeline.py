"""A device's revisions, each with its verdict and what it changed."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

from django.db.models import QuerySet

from calculations.models import Evaluation
from calculations.rf.results import Verdict
from devices.history.changes import changes_of, flat
from devices.history.wording import Difference, summarise
from devices.models import Revision

# An entry lists the changes of at most this many parts.
PARTS_SHOWN = 50


@dataclass(kw_only=True)
class TimelineEntry:
    """One revision. `verdict` is the one first recorded for it, and null until it has been evaluated.

    `change_count` is how many parts it changed. Where `changes` does not cover them all, `truncated` is true.
    """

    revision: int
    recorded_at: datetime
    actor: str
    source: str
    reason: str
    verdict: Verdict | None
    partly_exempt: bool = False
    worst_ratio: float | None
    hash: str
    summary: str
    change_count: int
    truncated: bool
    changes: list[Difference]


def revisions_of(device_id: UUID) -> QuerySet[Revision]:
    """Return a device's revisions, newest first. Paginate them, and pass one page to `timeline`."""
    return Revision.objects.filter(device_id=device_id).order_by("-number")


def timeline(revisions: Sequence[Revision], parts_shown: int = PARTS_SHOWN) -> list[TimelineEntry]:
    """Return an entry for each of these revisions of one device, in a fixed number of queries."""
    if not revisions:
        return []
    changes = changes_of(revisions, slice(parts_shown))
    evaluations = Evaluation.objects.filter(device_id=revisions[0].device_id, revision__in=changes).order_by("-id")
    first_evaluations = {each.revision: each for each in evaluations.defer("summary")}
    return [
        TimelineEntry(
            revision=each.number,
            recorded_at=each.recorded_at,
            actor=each.actor,
            source=each.source,
            reason=each.reason,
            verdict=getattr(first_evaluations.get(each.number), "verdict", None),
            partly_exempt=getattr(first_evaluations.get(each.number), "partly_exempt", False),
            worst_ratio=getattr(first_evaluations.get(each.number), "worst_ratio", None),
            hash=each.hash,
            summary=summarise(each.tally),
            change_count=each.change_count,
            truncated=each.change_count > parts_shown,
            changes=flat(changes[each.number]),
        )
        for each in revisions
    ]
