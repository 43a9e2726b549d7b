"""The device list's filters. The dashboard counts devices by these same definitions."""

from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any, NamedTuple

from django import forms
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import QueryDict
from django_filters import filters

from calculations.fleet import with_verdicts
from calculations.models import PendingEvaluation
from calculations.rf.display import VERDICT_LABELS
from calculations.rf.results import UNSETTLED
from calculations.rf.rules import RULE_SETS
from calculations.rf.units import from_db
from compliance.accounts.scope import Caller
from compliance.signoff.fleet import SIGNOFF_LABELS, in_state, worse_than_filed
from compliance.signoff.models import Approval
from compliance.web.device_filter import DeviceFilter
from devices.errors import InvalidError, Problem
from devices.models import Device
from devices.search import search

NEAR_DB = 1
NEAR_RATIO = from_db(-NEAR_DB)

Devices = QuerySet[Any]


class Margin(NamedTuple):
    """A band of margin to the limit: worst ratios above `low` and up to `high`."""

    label: str
    low: float
    high: float


_EDGES_DB = (0, NEAR_DB, 3, 6, 10, 20, 30)
MARGINS = {
    "over": Margin("Over", 1, float("inf")),
    **{f"{a}-{b}": Margin(f"{a}–{b}", from_db(-b), from_db(-a)) for a, b in pairwise(_EDGES_DB)},
    "more": Margin(f"{_EDGES_DB[-1]}+", -1, from_db(-_EDGES_DB[-1])),
}


def with_margin(devices: Devices, name: str) -> Devices:
    """Filter to the devices in the named band of `MARGINS`.

    A device that lacks data or a measurement is left out, since its ratio may be too low.
    """
    margin = MARGINS[name]
    return devices.filter(~Q(verdict__in=UNSETTLED), worst_ratio__gt=margin.low, worst_ratio__lte=margin.high)


def awaiting_review(devices: Devices) -> Devices:
    """Filter to the devices whose newest revision is ready for approval and not yet approved."""
    approved = Approval.objects.standing().filter(device=OuterRef("pk"), revision=OuterRef("revision"))
    return devices.filter(~Exists(approved), verdict__in=["pass", "exempt", "fail"], stale=False)


def being_evaluated(devices: Devices) -> Devices:
    """Filter to the devices whose verdict is stale and whose evaluation is pending."""
    return devices.filter(pk__in=PendingEvaluation.objects.values("device_id"), stale=True)


def moved_by_engine(devices: Devices) -> Devices:
    """Filter to the devices whose verdict a new engine changed, and that have not been edited or approved since."""
    approved = Approval.objects.standing().filter(device=OuterRef("pk"), evaluation=OuterRef("current__evaluation"))
    return devices.filter(~Exists(approved), current__moved_from__isnull=False, stale=False)


STATES: dict[str, tuple[str, Callable[[Devices], Devices]]] = {
    "awaiting_review": ("Awaiting review", awaiting_review),
    "approved": (SIGNOFF_LABELS["approved"], lambda devices: in_state(devices, "approved")),
    "changed_since": (SIGNOFF_LABELS["changed_since"], lambda devices: in_state(devices, "changed_since")),
    "never_approved": (SIGNOFF_LABELS["never_approved"], lambda devices: in_state(devices, "never_approved")),
    "worse_than_filed": ("Worse than filed", worse_than_filed),
    "stale": ("Stale verdict", being_evaluated),
    "engine_moved": ("Moved by a new engine", moved_by_engine),
}


def describe_filter(name: str, value: object) -> str:
    """Return a filter's value, or each of its values, with labels in place of ids."""
    labels: dict[str, Mapping[Any, str]] = {
        "verdict": VERDICT_LABELS,
        "rule": {rule.id: rule.title for rule in RULE_SETS.values()},
        "state": {state: label for state, (label, _) in STATES.items()},
        "signoff": SIGNOFF_LABELS,
    }
    if name not in labels:
        return str(value)
    chosen = value if isinstance(value, list) else str(value).split(",")
    return ", ".join(labels[name].get(each, each) for each in chosen)


def fleet_now(caller: Caller) -> Devices:
    """Return the caller's devices with their current verdicts, the most recently changed first."""
    return with_verdicts(caller.visible(Device.objects.all())).order_by("-head__recorded_at", "id")


class FleetFilter(DeviceFilter):
    """The API's device filters, plus the admin's own. All work in the URL, and those in `SHOWN` have a dropdown."""

    SHOWN = ("verdict", "margin", "state", "rule", "archived")
    # Filters that are text boxes, in a collapsible section.
    PARTS = {"part_number": "Antenna part number", "contains": "Module's FCC ID", "instrument": "Instrument"}

    q = filters.CharFilter(method=lambda devices, _, text: search(devices, text), max_length=200, label="Search")
    verdict: Any = filters.ChoiceFilter(choices=list(VERDICT_LABELS.items()), empty_label="Any", label="Verdict")
    margin = filters.ChoiceFilter(
        choices=[(name, "Over the limit" if name == "over" else f"{each.label} dB") for name, each in MARGINS.items()],
        method=lambda devices, _, name: with_margin(devices, name),
        empty_label="Any",
        label="Margin",
    )
    state = filters.ChoiceFilter(
        choices=[(name, label) for name, (label, _) in STATES.items()],
        method="in_state",
        empty_label="Any",
        label="State",
    )

    def __init__(self, query: QueryDict) -> None:
        super().__init__(query, Device.objects.none())  # type: ignore[no-untyped-call]
        self._use_dropdown("rule", "Rule set", "Any", [(rule.id, rule.title) for rule in RULE_SETS.values()])
        self._use_dropdown("archived", "Archived", "Left out", [("all", "Included"), ("true", "Only")])

    def narrow(self, devices: Devices) -> Devices:
        """Apply the filters to `devices`.

        An invalid filter raises `InvalidError`. Ignoring it would present the entire fleet as if it matched.
        """
        if self.form.errors:
            raise InvalidError(Problem(each[0], name) for name, each in self.form.errors.items())
        narrowed: Devices = self.filter_queryset(devices)
        return narrowed

    def in_state(self, devices: Devices, _: str, name: str) -> Devices:
        if devices.model is not Device:
            raise InvalidError("States are known only for today. Clear the state or the date.")
        return STATES[name][1](devices)

    def _use_dropdown(self, name: str, label: str, unset: str, choices: list[tuple[str, str]]) -> None:
        field = self.form.fields[name]
        field.label, field.help_text, field.widget = label, "", forms.Select(choices=[("", unset), *choices])
