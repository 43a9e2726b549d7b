"""The route that explains how each row of an evaluation was calculated."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from calculations import rf
from calculations.rf.explanation.workings import Explanation
from calculations.rf.rules import RULE_SETS
from compliance.api.as_of import DeviceAtView, WhenQuery
from compliance.api.openapi import described
from compliance.api.paging import PageQuery, page_of
from devices.errors import MissingError


class RowQuery(serializers.Serializer[Any]):
    rule = serializers.ChoiceField(list(RULE_SETS), required=False)
    radio = serializers.CharField(required=False)
    antenna_set = serializers.CharField(required=False)
    mode = serializers.CharField(required=False)
    frequency_mhz = serializers.FloatField(required=False, help_text="A band matches every frequency in it.")


class ExplanationList(DeviceAtView):
    @extend_schema(
        summary="Explain a device's rows",
        operation_id="devices_explain",
        parameters=[WhenQuery, RowQuery, PageQuery],
        responses={200: page_of(described(Explanation))},
    )
    def get(self, request: Request, device: str) -> Response:
        """Lists the steps from readings to verdict, by the current engine, for rows that match every parameter."""
        wanted = dict(self.valid_query(RowQuery))
        rule, frequency_mhz = wanted.pop("rule", None), wanted.pop("frequency_mhz", None)
        document = self.asked_document()
        rows = [
            (result.rule, row.radio, row.antenna_set, row.mode, row.channel_mhz)
            for result in rf.evaluate(document).results
            if rule in (None, result.rule)
            for row in result.rows
            if all(getattr(row, field) == value for field, value in wanted.items())
            and (frequency_mhz is None or row.channel_mhz <= frequency_mhz <= (row.to_mhz or row.channel_mhz))
        ]
        if (rule or wanted or frequency_mhz is not None) and not rows:
            raise MissingError("No row matches. Name the rule set, radio, mode and frequency as the evaluation does.")
        workings = rf.Workings(document)
        return self.get_paginated_response([workings.explain(*row) for row in self.paginate_queryset(rows) or ()])
