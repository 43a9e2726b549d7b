"""Routes for approving a revision, and for withdrawing an approval."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from calculations.rf.results import VERDICTS
from compliance.accounts.roles import Permission
from compliance.api.as_of import revision_field
from compliance.api.base import DeviceView, ReasonBody
from compliance.signoff.approvals import approve, withdraw
from compliance.signoff.models import Approval, Withdrawal
from devices.documents.vocabulary import MAX_NOTE


class ApproveSerializer(serializers.Serializer[Any]):
    revision = revision_field(help_text="The revision that you reviewed.")
    comment = serializers.CharField(required=False, allow_blank=True, max_length=MAX_NOTE)


class WithdrawalSerializer(serializers.ModelSerializer[Withdrawal]):
    class Meta:
        model = Withdrawal
        fields = ("actor", "recorded_at", "reason")


class ApprovalSerializer(serializers.ModelSerializer[Approval]):
    verdict = serializers.ChoiceField(VERDICTS, source="evaluation.verdict")
    worst_ratio = serializers.FloatField(source="evaluation.worst_ratio", allow_null=True)
    engine = serializers.CharField(source="evaluation.engine")
    standing = serializers.BooleanField(help_text="It has not been withdrawn.")
    changed_since = serializers.SerializerMethodField(help_text="The device has a newer revision.")
    withdrawal = WithdrawalSerializer(allow_null=True)

    class Meta:
        model = Approval
        fields = (
            *("id", "revision", "hash", "verdict", "worst_ratio", "engine", "actor", "actor_name", "recorded_at"),
            *("comment", "self_approved", "standing", "changed_since", "withdrawal"),
        )

    def get_changed_since(self, approval: Approval) -> bool:
        view: DeviceView = self.context["view"]
        return view.device.revision > approval.revision


class ApprovalView(DeviceView):
    write_right = Permission.APPROVE
    queryset = Approval.objects.select_related("evaluation", "withdrawal").defer("evaluation__summary")
    serializer_class = ApprovalSerializer


class ApprovalList(ListModelMixin, ApprovalView):
    @extend_schema(summary="List a device's approvals, newest first")
    def get(self, request: Request, **_: Any) -> Response:
        return self.list(request)

    @extend_schema(summary="Approve a revision", request=ApproveSerializer, responses={201: ApprovalSerializer})
    def post(self, request: Request, **_: Any) -> Response:
        """You must not have changed the device since its last approval, unless the lab allows self-approval."""
        return self.created(approve(self.device.pk, author=self.author(), **self.valid_body(ApproveSerializer)))


class ApprovalDetail(ApprovalView):
    @extend_schema(summary="Read an approval")
    def get(self, request: Request, **_: Any) -> Response:
        return Response(self.get_serializer(self.record()).data)


class ApprovalWithdraw(ApprovalView):
    @extend_schema(summary="Withdraw an approval", request=ReasonBody, responses={200: ApprovalSerializer})
    def post(self, request: Request, **_: Any) -> Response:
        """Needs a reason. The approval stays on the list."""
        self.valid_body(ReasonBody)
        withdrawal = withdraw(self.record(), self.author())
        return Response(self.get_serializer(withdrawal.approval).data)
