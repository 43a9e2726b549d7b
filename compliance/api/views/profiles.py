"""Routes for upload profiles: sets of upload options that a lab saves under a name."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.api.base import LabView
from devices.models import Lab, UploadProfile
from devices.uploads import profiles

LAB = OpenApiParameter("lab", str, description="The lab's name, for someone who is in several.")


class Profile(serializers.ModelSerializer[UploadProfile]):
    lab = serializers.CharField(source="lab.name", read_only=True)
    name = serializers.CharField(read_only=True)
    options = serializers.DictField(child=serializers.CharField(allow_blank=True))

    class Meta:
        model = UploadProfile
        fields = ["lab", "name", "options"]


class ProfileList(LabView):
    queryset = UploadProfile.objects.select_related("lab")
    serializer_class = Profile

    @extend_schema(summary="List the upload profiles", operation_id="profiles_list", responses=Profile(many=True))
    def get(self, request: Request) -> Response:
        page = self.paginate_queryset(self.get_queryset())
        return self.get_paginated_response(self.get_serializer(page, many=True).data)


@extend_schema(parameters=[LAB])
class ProfileDetail(LabView):
    serializer_class = Profile

    @property
    def lab(self) -> Lab:
        return self.caller.lab(self.request.query_params.get("lab"), self.right)

    @extend_schema(summary="Read an upload profile")
    def get(self, request: Request, name: str) -> Response:
        return Response(Profile(profiles.find_profile(self.lab, name)).data)

    @extend_schema(summary="Save an upload profile", responses={200: Profile, 201: Profile})
    def put(self, request: Request, name: str) -> Response:
        options: dict[str, Any] = self.valid_body(Profile)["options"]
        profile, created = profiles.save_profile(self.lab, name, options, self.author())
        return Response(Profile(profile).data, 201 if created else 200)

    @extend_schema(summary="Delete an upload profile", responses={204: None})
    def delete(self, request: Request, name: str) -> Response:
        profiles.delete_profile(profiles.find_profile(self.lab, name), self.author())
        return Response(status=204)
