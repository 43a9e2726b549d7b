"""The device filters that the API, the admin and studies share."""

from typing import Any

from django.db.models import QuerySet
from django_filters import filters
from django_filters.filterset import FilterSet

from calculations.fleet import in_order, with_part
from calculations.rf.results import Verdict
from compliance.signoff import fleet as signoff_fleet
from devices.documents.vocabulary import RuleId
from devices.errors import InvalidError, Problem
from devices.models import Device
from devices.models.constraints import choices
from devices.search import search

_YES = ("true", "True", "1")
ORDERINGS = {name: name for name in ("name", "fcc_id", "applicant", "model", "worst_ratio", "changed_at")} | {
    "verdict": "severity"
}


class DeviceFilter(FilterSet):
    """Filters and ordering for a list of devices, now or as of a date. Archived devices are left out by default."""

    search = filters.CharFilter(
        method=lambda devices, _, text: search(devices, text),
        max_length=200,
        help_text="Words of an FCC ID, ISED number, name, applicant, model or antenna part number.",
    )
    lab = filters.CharFilter("lab__name", "iexact")
    verdict = filters.MultipleChoiceFilter("verdict", choices=choices(Verdict), distinct=False)
    rule = filters.ChoiceFilter(
        choices=choices(RuleId), method=lambda devices, _, rule: devices.filter(rules__contains=[rule])
    )
    part_number = filters.CharFilter(method=with_part, max_length=200, help_text="Has an antenna of this part number.")
    contains = filters.CharFilter(method=with_part, max_length=200, help_text="Has a module of this FCC ID.")
    instrument = filters.CharFilter(method=with_part, max_length=200, help_text="Has a reading by this instrument.")
    archived = filters.ChoiceFilter(
        choices=[(word, word) for word in ("false", "true", "all")],
        method=lambda devices, _, word: devices.filter(archived=True) if word == "true" else devices,
        help_text="Archived devices are left out unless this is true or all.",
    )
    signoff = filters.ChoiceFilter(
        choices=choices(signoff_fleet.SignoffState),
        method=lambda devices, _, state: signoff_fleet.in_state(devices, state),
    )
    worse_than_filed = filters.ChoiceFilter(
        choices=[(word, word) for word in (*_YES, "false", "False", "0")],
        method=lambda devices, _, word: signoff_fleet.worse_than_filed(devices, word in _YES),
        help_text="A filed device that awaits its evaluation counts as true.",
    )
    ordering = filters.ChoiceFilter(
        choices=[(f"{sign}{name}",) * 2 for name in ORDERINGS for sign in ("", "-")],
        method="order",
        help_text="By default, the most recently changed first.",
    )

    def filter_queryset(self, queryset: QuerySet[Any]) -> Any:
        for name in ("signoff", "worse_than_filed"):
            if self.form.cleaned_data[name] and queryset.model is not Device:
                raise InvalidError(Problem("Holds for the present only. Leave out this or as_of.", name))
        if self.form.cleaned_data["archived"] in ("", "false"):
            queryset = queryset.filter(archived=False)
        return super().filter_queryset(queryset)  # type: ignore[no-untyped-call]

    def order(self, devices: QuerySet[Device], _: str, value: str) -> QuerySet[Device]:
        return in_order(devices, ORDERINGS[value.lstrip("-")], descending=value[0] == "-")
