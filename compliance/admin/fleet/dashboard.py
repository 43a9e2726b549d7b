"""The dashboard, which shows what needs attention.

Counts stop at a maximum, so that a large fleet opens as quickly as a small one.
"""

from typing import Any, NamedTuple

from django.db.models import F, QuerySet
from django.urls import reverse

from calculations.rf.results import UNSETTLED
from compliance.admin.base import Page
from compliance.admin.charts import Axis
from compliance.admin.fleet.filters import (
    MARGINS,
    NEAR_DB,
    STATES,
    Devices,
    being_evaluated,
    fleet_now,
    moved_by_engine,
    with_margin,
)
from compliance.admin.fleet.uploads import REFUSED_DAYS, recently_refused
from compliance.admin.paging import paged
from compliance.signoff.fleet import with_signoff
from devices.models import Upload

MOST_COUNTED = 999
MOST_CHARTED = 1000
RECENT = 8
MOVED_PER_PAGE = 25


class Tile(NamedTuple):
    """A count on the dashboard, linked to the list of what it counts. `tone` is the CSS class that colours it."""

    label: str
    icon: str
    tone: str
    number: int
    url: str


class Dashboard(Page):
    template_name = "farfield/fleet/dashboard.html"
    title = "Dashboard"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        devices = fleet_now(self.caller).filter(archived=False)
        recent = list(with_signoff(devices).select_related("lab")[:RECENT])
        if not recent:
            return super().get_context_data()
        return super().get_context_data(
            recent=recent,
            tiles=self._tiles(devices),
            stale=_capped_count(being_evaluated(devices)),
            moved=_capped_count(moved_by_engine(devices)),
            moved_page=paged(self.request, _with_old_verdicts(moved_by_engine(devices)), MOVED_PER_PAGE),
            most=MOST_COUNTED,
            chart=_margin_histogram(devices),
        )

    def _tiles(self, devices: Devices) -> list[Tile]:
        url, near = reverse("admin:devices_device_changelist"), f"0-{NEAR_DB}"

        def verdict_tile(label: str, icon: str, verdict: str) -> Tile:
            return Tile(
                label, icon, verdict, _capped_count(devices.filter(verdict=verdict)), f"{url}?verdict={verdict}"
            )

        def state_tile(icon: str, tone: str, state: str) -> Tile:
            label, narrow = STATES[state]
            return Tile(label, icon, tone, _capped_count(narrow(devices)), f"{url}?state={state}")

        refused = _capped_count(recently_refused(self.caller.visible(Upload.objects.all())))
        return [
            verdict_tile("Failing", "cancel", "fail"),
            verdict_tile("Incomplete", "help", "incomplete"),
            verdict_tile("Need SAR or a field test", "science", "needs_evaluation"),
            Tile(
                f"Within {NEAR_DB} dB of a limit",
                "speed",
                "warning",
                _capped_count(with_margin(devices, near)),
                f"{url}?margin={near}",
            ),
            state_tile("rate_review", "info", "awaiting_review"),
            state_tile("trending_up", "warning", "worse_than_filed"),
            Tile(
                f"Refused uploads, last {REFUSED_DAYS} days",
                "block",
                "error",
                refused,
                f"{reverse('admin:uploads')}?show=refused",
            ),
        ]


def _capped_count(records: QuerySet[Any]) -> int:
    return records.order_by().values("pk")[: MOST_COUNTED + 1].count()


def _with_old_verdicts(moved: Devices) -> Devices:
    """Annotate devices that a new engine moved with `old_verdict` and their sign-off, the worst new verdict first."""
    annotated: Devices = with_signoff(moved).annotate(old_verdict=F("current__moved_from"))
    return annotated.select_related("lab").order_by("severity", "name", "id")


def _margin_histogram(devices: Devices) -> dict[str, Any]:
    """Return the chart of how many devices are in each margin band, among the most recently changed."""
    newest = list(devices.values_list("verdict", "worst_ratio")[: MOST_CHARTED + 1])
    ratios = [ratio for verdict, ratio in newest[:MOST_CHARTED] if ratio is not None and verdict not in UNSETTLED]
    counts = {name: sum(each.low < ratio <= each.high for ratio in ratios) for name, each in MARGINS.items()}
    x, y = Axis(0, len(MARGINS)), Axis(0, max(1, *counts.values()), upright=True)
    columns = [
        {
            "name": name,
            "label": margin.label,
            "count": counts[name],
            "ratio": margin.high,
            "left": x.at(index + 0.12),
            "middle": x.at(index + 0.5),
            "top": y.at(counts[name]),
            "height": round(100 - y.at(counts[name]), 2),
        }
        for index, (name, margin) in enumerate(MARGINS.items())
    ]
    partial = MOST_CHARTED if len(newest) > MOST_CHARTED else None
    return {"columns": columns, "width": x.at(0.76), "limit": x.at(1), "total": len(ratios), "partial": partial}
