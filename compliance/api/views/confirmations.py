"""Routes for confirming a recalled table against the lab's copy of the standard, and for withdrawing that."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.accounts.roles import Permission
from compliance.api.base import LabView, ReasonBody
from compliance.api.views.profiles import LAB
from compliance.signoff import confirmations
from compliance.signoff.models import Confirmation, ConfirmationWithdrawal


class ConfirmSerializer(serializers.Serializer[Any]):
    table = serializers.CharField(max_length=100, help_text="The `id` of an entry of a rule set's `recalled`.")
    digest = serializers.CharField(max_length=64, help_text="The `digest` that came with the contents you checked.")
    copy = serializers.CharField(
        max_length=confirmations.MAX_COPY, help_text="The lab's copy of the standard that you checked them against."
    )


class ConfirmationWithdrawalSerializer(serializers.ModelSerializer[ConfirmationWithdrawal]):
    class Meta:
        model = ConfirmationWithdrawal
        fields = ("actor", "recorded_at", "reason")


class ConfirmationSerializer(serializers.ModelSerializer[Confirmation]):
    lab = serializers.CharField(source="lab.name")
    title = serializers.CharField()
    standing = serializers.BooleanField(help_text="It has not been withdrawn.")
    current = serializers.BooleanField(help_text="It is of the table's present contents. If not, it does not count.")
    withdrawal = ConfirmationWithdrawalSerializer(allow_null=True)

    class Meta:
        model = Confirmation
        fields = (
            *("id", "lab", "table", "title", "digest", "contents", "copy", "actor", "actor_name", "recorded_at"),
            *("standing", "current", "withdrawal"),
        )


class ConfirmationView(LabView):
    write_right = Permission.MANAGE
    queryset = Confirmation.objects.select_related("lab", "withdrawal")
    serializer_class = ConfirmationSerializer


class ConfirmationList(ListModelMixin, ConfirmationView):
    @extend_schema(summary="List the confirmations of recalled tables, newest first")
    def get(self, request: Request) -> Response:
        return self.list(request)

    @extend_schema(
        summary="Confirm a recalled table",
        parameters=[LAB],
        request=ConfirmSerializer,
        responses={201: ConfirmationSerializer},
    )
    def post(self, request: Request) -> Response:
        """Records that the table agrees with the lab's own copy of the standard. Needs a manager."""
        lab = self.caller.lab(request.query_params.get("lab"), self.right)
        body = self.valid_body(ConfirmSerializer)
        return self.created(confirmations.confirm(lab.pk, body["table"], body["digest"], body["copy"], self.author()))


class ConfirmationDetail(ConfirmationView):
    @extend_schema(summary="Read a confirmation")
    def get(self, request: Request, **_: Any) -> Response:
        return Response(self.get_serializer(self.record()).data)


class ConfirmationWithdraw(ConfirmationView):
    @extend_schema(summary="Withdraw a confirmation", request=ReasonBody, responses={200: ConfirmationSerializer})
    def post(self, request: Request, **_: Any) -> Response:
        """Needs a reason. Nothing that rests on the table can be approved or issued until it is confirmed again."""
        self.valid_body(ReasonBody)
        withdrawal = confirmations.withdraw(self.record(), self.author())
        return Response(self.get_serializer(withdrawal.confirmation).data)
