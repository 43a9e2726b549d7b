"""Evaluations, of a stored device or of a document alone."""

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from calculations import rf
from calculations.evaluations import DeviceEvaluation, current_evaluation, evaluation_at, unstored_evaluation
from compliance.accounts.roles import Permission
from compliance.api.as_of import DeviceAtView, WhenQuery
from compliance.api.base import LabView
from compliance.api.openapi import described, json_body
from compliance.api.views.device import DOCUMENT
from devices.documents.parsing import parse_document

EVALUATION = described(DeviceEvaluation)


class EvaluationDetail(DeviceAtView):
    @extend_schema(summary="Read a device's evaluation", parameters=[WhenQuery], responses={200: EVALUATION})
    def get(self, request: Request, device: str) -> Response:
        revision = self.asked_revision()
        if revision is None:
            return Response(current_evaluation(self.device.pk))
        return Response(evaluation_at(self.device.pk, revision))


class Evaluate(LabView):
    write_right = Permission.VIEW

    @extend_schema(
        summary="Evaluate a document without storing it", request=json_body(DOCUMENT), responses={200: EVALUATION}
    )
    def post(self, request: Request) -> Response:
        return Response(unstored_evaluation(rf.evaluate(parse_document(self.body()))))
