"""Routes for what was filed with the regulator, and for how the device now compares with it."""

from dataclasses import dataclass
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.accounts.roles import Permission
from compliance.api.as_of import revision_field
from compliance.api.base import DeviceView, ReasonBody
from compliance.api.openapi import described
from compliance.signoff.comparison import Worsening
from compliance.signoff.filings import MAX_CONDITIONS, latest_filing, record_filing, void_filing, worse_than
from compliance.signoff.models import Filing, FilingKind, Voiding
from devices.documents.store import read_document


@dataclass
class AgainstFiling:
    """The device's newest `revision` compared with its latest `filing`, which is null if it has none."""

    revision: int | None
    filing: int | None
    filed_revision: int | None
    worse_than_filed: bool
    worse: list[Worsening]


class RecordFilingSerializer(serializers.Serializer[Any]):
    revision = revision_field(help_text="The revision that was filed.")
    kind = serializers.ChoiceField(FilingKind.values)
    filed_on = serializers.DateField(help_text="It may be long past, but not in the future.")
    conditions = serializers.CharField(required=False, allow_blank=True, allow_null=True, max_length=MAX_CONDITIONS)

    def validate_conditions(self, conditions: str | None) -> str:
        return conditions or ""


class VoidingSerializer(serializers.ModelSerializer[Voiding]):
    class Meta:
        model = Voiding
        fields = ("actor", "recorded_at", "reason")


class FilingSerializer(serializers.ModelSerializer[Filing]):
    standing = serializers.BooleanField(help_text="It has not been voided.")
    voiding = VoidingSerializer(allow_null=True)

    class Meta:
        model = Filing
        fields = (
            *("id", "revision", "hash", "kind", "filed_on", "conditions"),
            *("actor", "recorded_at", "standing", "voiding"),
        )


class FilingView(DeviceView):
    write_right = Permission.APPROVE
    queryset = Filing.objects.select_related("voiding")
    serializer_class = FilingSerializer


class FilingList(ListModelMixin, FilingView):
    @extend_schema(summary="List a device's filings, the latest by filing date first")
    def get(self, request: Request, **_: Any) -> Response:
        return self.list(request)

    @extend_schema(summary="Record a filing", request=RecordFilingSerializer, responses={201: FilingSerializer})
    def post(self, request: Request, **_: Any) -> Response:
        fields = self.valid_body(RecordFilingSerializer)
        return self.created(record_filing(self.device.pk, author=self.author(), **fields))


class FilingDetail(FilingView):
    @extend_schema(summary="Read a filing")
    def get(self, request: Request, **_: Any) -> Response:
        return Response(self.get_serializer(self.record()).data)


class FilingVoid(FilingView):
    @extend_schema(summary="Void a mistaken filing", request=ReasonBody, responses={200: FilingSerializer})
    def post(self, request: Request, **_: Any) -> Response:
        """Needs a reason. The filing stays on the list, and counts for nothing else."""
        self.valid_body(ReasonBody)
        return Response(self.get_serializer(void_filing(self.record(), self.author()).filing).data)


class WorseThanFiled(DeviceView):
    @extend_schema(summary="Show what is worse than in the latest filing", responses={200: described(AgainstFiling)})
    def get(self, request: Request, **_: Any) -> Response:
        """The comparison is made for each request, so it is never out of date."""
        filing = latest_filing(self.device.pk)
        if filing is None:
            return Response(AgainstFiling(self.device.revision, None, None, False, []))
        document = read_document(self.device.pk)
        worse = worse_than(filing, document)
        return Response(AgainstFiling(document.revision, filing.pk, filing.revision, bool(worse), worse))
