"""The rule sets, from the same data that the engine decides by."""

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from typing_extensions import TypedDict

from calculations.rf.rules import RULE_SETS
from calculations.rf.rules.exemptions import Checked
from compliance.api.base import LabView
from compliance.api.openapi import described
from compliance.api.paging import PageQuery, page_of
from devices.documents.values import quoted
from devices.documents.vocabulary import Exposure, RuleId
from devices.errors import MissingError


class RuleBand(TypedDict):
    from_mhz: float
    to_mhz: float
    cells: list[str]


class RuleTable(TypedDict):
    exposure: Exposure
    title: str
    averaging: str
    columns: list[str]
    rows: list[RuleBand]


class RuleExemption(TypedDict):
    test: str
    title: str
    citation: str
    checked: Checked
    description: str
    columns: list[str]
    rows: list[RuleBand]


class RuleSarLimit(TypedDict):
    exposure: Exposure
    applies_to: str
    limit_w_kg: float


class RuleRecalledTable(TypedDict):
    """Figures that a lab must check against its own copy. A confirmation names the `id` and the `digest`."""

    id: str
    title: str
    description: str
    columns: list[str]
    rows: list[list[str]]
    own_choices: str
    digest: str


class RuleSet(TypedDict):
    """A market's limits and exemptions, with their source and how far they were checked."""

    id: RuleId
    title: str
    citation: str
    source: str
    checked: Checked
    checked_note: str
    unit: str
    tables: list[RuleTable]
    exemptions: list[RuleExemption]
    field_tables: list[RuleTable]
    field_tables_checked: Checked
    sar_limits: list[RuleSarLimit]
    sar_limits_checked: Checked
    recalled: list[RuleRecalledTable]
    notes: list[str]


class RuleList(LabView):
    @extend_schema(
        summary="List the rule sets",
        operation_id="rules_list",
        parameters=[PageQuery],
        responses={200: page_of(described(RuleSet))},
    )
    def get(self, request: Request) -> Response:
        return self.get_paginated_response(self.paginate_queryset([rule.describe() for rule in RULE_SETS.values()]))


class RuleDetail(LabView):
    @extend_schema(summary="Read a rule set", responses={200: described(RuleSet)})
    def get(self, request: Request, rule: str) -> Response:
        if rule not in RULE_SETS:
            raise MissingError(f"There is no rule set {quoted(rule)}. They are {', '.join(RULE_SETS)}.")
        return Response(RULE_SETS[rule].describe())
