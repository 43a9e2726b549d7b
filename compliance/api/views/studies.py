"""Routes for studies, which run a what-if over many devices."""

from typing import Any
from uuid import UUID

from django.http import QueryDict
from django.utils.http import urlencode
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from calculations.fleet import fleet_as_of, with_verdicts
from calculations.models import Study, StudyDevice
from calculations.rf.results import VERDICTS
from calculations.rf.rules import RULE_SETS
from calculations.studies.services import cancel_study, results_of, start_study
from calculations.studies.what_if import GAIN_CHANGE_DB, WhatIf
from compliance.api.base import LabView
from compliance.web.device_filter import DeviceFilter
from devices.documents.values import storable
from devices.documents.vocabulary import DISTANCE_CM, MAX_NAME, Range
from devices.errors import InvalidError, Problem
from devices.models import Device

# django-filter is untyped.
ListFilter: Any = DeviceFilter

FILTERS = sorted({*ListFilter.base_filters, "as_of"} - {"ordering", "lab"})
_FILTER_VALUE = {"oneOf": [{"type": "string"}, {"type": "boolean"}, {"type": "array", "items": {"type": "string"}}]}


def _number(span: Range, help_text: str) -> serializers.FloatField:
    return serializers.FloatField(
        required=False, allow_null=True, min_value=span.low, max_value=span.high, help_text=help_text
    )


@extend_schema_field({"type": "object", "properties": dict.fromkeys(FILTERS, _FILTER_VALUE)})
class FiltersField(serializers.DictField):
    """The device list's query parameters, as an object."""

    def to_internal_value(self, data: Any) -> dict[str, Any]:
        filters = super().to_internal_value(data)
        for name, value in filters.items():
            if name not in FILTERS:
                raise serializers.ValidationError(f"Unknown filter. The filters are {', '.join(FILTERS)}.")
            if isinstance(value, bool):
                value = filters[name] = str(value).lower()
            texts = value if isinstance(value, list) and name == "verdict" else [value]
            try:
                usable = all(isinstance(text, str) and storable(text).strip() for text in texts)
            except ValueError:
                usable = False
            if not (texts and usable):
                raise serializers.ValidationError(f"Give {name} as plain text, or leave it out.")
        return filters


class StudyBody(serializers.Serializer[Any]):
    rules = serializers.ListField(
        child=serializers.ChoiceField(list(RULE_SETS)),
        required=False,
        allow_null=True,
        min_length=1,
        help_text="In place of each device's own.",
    )
    distance_cm = _number(DISTANCE_CM, "Under 20 cm, every device is evaluated as portable.")
    part_number = serializers.CharField(
        required=False, allow_null=True, max_length=MAX_NAME, help_text="Only devices with this antenna are studied."
    )
    gain_change_db = _number(GAIN_CHANGE_DB, "Added to every gain of that antenna.")
    filters = FiltersField(required=False, help_text="As the device list takes them.")
    lab = serializers.CharField(required=False, help_text="The lab's name, for someone who is in several.")


class StudySerializer(serializers.ModelSerializer[Study]):
    lab = serializers.CharField(source="lab.name")
    engine = serializers.CharField()
    title = serializers.SerializerMethodField()
    url = serializers.HyperlinkedIdentityField("api:study", lookup_url_kwarg="id")
    results_url = serializers.HyperlinkedIdentityField("api:study-results", lookup_url_kwarg="id")

    class Meta:
        model = Study
        fields = (
            *("id", "status", "done", "total", "changed", "radiated", "unevaluated", "title"),
            *("rules", "distance_cm", "part_number", "gain_change_db", "filters"),
            *("lab", "actor", "reason", "engine", "started_at", "ended_at", "url", "results_url"),
        )

    def get_title(self, study: Study) -> str:
        return str(WhatIf.of(study))


class StudyResultSerializer(serializers.ModelSerializer[StudyDevice]):
    device = serializers.UUIDField(source="device_id")

    class Meta:
        model = StudyDevice
        fields = (
            *("device", "fcc_id", "name", "revision", "old_verdict", "old_ratio", "new_verdict", "new_ratio"),
            *("old_partly_exempt", "new_partly_exempt", "changed", "radiated", "note", "error"),
        )


class StudyResultQuery(serializers.Serializer[Any]):
    changed = serializers.BooleanField(required=False, allow_null=True)
    radiated = serializers.BooleanField(required=False, allow_null=True)
    old_verdict = serializers.ChoiceField(VERDICTS, required=False)
    new_verdict = serializers.ChoiceField(VERDICTS, required=False)


class StudyView(LabView):
    queryset = Study.objects.select_related("lab")
    serializer_class = StudySerializer


class StudyList(StudyView):
    @extend_schema(summary="List the studies", operation_id="studies_list", responses=StudySerializer(many=True))
    def get(self, request: Request) -> Response:
        page = self.paginate_queryset(self.get_queryset())
        return self.get_paginated_response(self.get_serializer(page, many=True).data)

    @extend_schema(summary="Start a what-if over the fleet", request=StudyBody, responses={202: StudySerializer})
    def post(self, request: Request) -> Response:
        """A study pins each device's revision when it starts, and changes no device.

        Poll the study until its status is no longer `running`.
        """
        asked = self.valid_body(StudyBody)
        if misplaced := [name for name in FILTERS if name in request.query_params]:
            raise InvalidError(Problem("Put this in the body, under filters.", name) for name in misplaced)
        lab = self.caller.lab(asked.pop("lab", request.query_params.get("lab")), self.right)
        filters = asked.pop("filters", {})
        fleet = fleet_as_of([lab], filters["as_of"]) if "as_of" in filters else with_verdicts(Device.objects.all())
        chosen = ListFilter(QueryDict(urlencode(filters, doseq=True)), fleet)
        if not chosen.is_valid():
            raise InvalidError(Problem(each[0], f"filters.{name}") for name, each in chosen.errors.items())
        response = self.created(start_study(lab, chosen.qs, WhatIf(**asked), filters, self.author()))
        response.status_code = 202
        return response


class StudyDetail(StudyView):
    @extend_schema(summary="Read a study's progress")
    def get(self, request: Request, id: UUID) -> Response:
        return Response(self.get_serializer(self.record()).data)


class StudyCancel(StudyView):
    @extend_schema(summary="Cancel a running study", request=None)
    def post(self, request: Request, id: UUID) -> Response:
        return Response(self.get_serializer(cancel_study(self.record())).data)


class StudyResults(StudyView):
    @extend_schema(
        summary="List a study's old and new verdicts",
        parameters=[StudyResultQuery],
        responses=StudyResultSerializer(many=True),
    )
    def get(self, request: Request, id: UUID) -> Response:
        wanted = {name: value for name, value in self.valid_query(StudyResultQuery).items() if value is not None}
        page = self.paginate_queryset(results_of(self.record()).filter(**wanted))
        return self.get_paginated_response(StudyResultSerializer(page, many=True).data)
