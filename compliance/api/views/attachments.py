"""Routes for a device's attachments, such as datasheets and outside reports."""

from typing import Any

from django.http import HttpResponseBase
from django.urls import reverse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.api.base import DeviceView
from compliance.api.sent_files import FILE_PARSERS, file_body, sent_file
from compliance.web.downloads import OPAQUE, download
from devices.attachments import attach
from devices.errors import InvalidError, Problem
from devices.models import Attachment, StoredFile

_FIELDS = {
    "description": {"type": "string", "description": "What the file is."},
    "filename": {"type": "string", "description": "The file's name, if the request does not give it otherwise."},
}


class AttachmentSerializer(serializers.ModelSerializer[Attachment]):
    sha256 = serializers.CharField()
    file = serializers.SerializerMethodField(help_text="Where to download it.")

    class Meta:
        model = Attachment
        fields = ("id", "name", "description", "size", "sha256", "revision", "actor", "recorded_at", "file")

    def get_file(self, attachment: Attachment) -> str:
        request: Request = self.context["request"]
        return request.build_absolute_uri(reverse("api:attachment-file", args=[attachment.device_id, attachment.pk]))


class AttachmentView(DeviceView):
    queryset = Attachment.objects.all()
    serializer_class = AttachmentSerializer


class AttachmentList(ListModelMixin, AttachmentView):
    parser_classes = FILE_PARSERS

    @extend_schema(summary="List a device's attachments, newest first")
    def get(self, request: Request, **_: Any) -> Response:
        return self.list(request)

    @extend_schema(summary="Attach a file", request=file_body(_FIELDS), responses={201: AttachmentSerializer})
    def post(self, request: Request, **_: Any) -> Response:
        sent = sent_file(request)
        if unknown := [name for name in sent.fields if name not in ("description", "reason", "lab")]:
            message = "Unknown field. The fields here are file, filename, description, reason."
            raise InvalidError(Problem(message, name) for name in unknown)
        author = self.caller.author("api", sent.fields.get("reason", ""))
        description = sent.fields.get("description", "")
        return self.created(attach(self.device.pk, sent.name, sent.content, author, description=description))


class AttachmentDetail(AttachmentView):
    @extend_schema(summary="Read what is recorded of an attachment")
    def get(self, request: Request, **_: Any) -> Response:
        return Response(self.get_serializer(self.record()).data)


class AttachmentFile(AttachmentView):
    @extend_schema(summary="Download an attachment", responses={(200, OPAQUE): OpenApiTypes.BINARY})
    def get(self, request: Request, **_: Any) -> HttpResponseBase:
        attachment: Attachment = self.record()
        return download(StoredFile.read(attachment.sha256), attachment.name)
