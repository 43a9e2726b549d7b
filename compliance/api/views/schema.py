"""The route that serves the OpenAPI schema."""

from functools import cache
from typing import Any

from django.http import HttpResponse
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request


@cache
def _rendered(renderer: Any) -> bytes:
    """Return the rendered schema. It is cached, because it is slow to build and needs no sign-in to request."""
    return bytes(renderer().render(SchemaGenerator().get_schema(public=True), renderer_context={}))


class SchemaView(SpectacularAPIView):
    """The OpenAPI schema: YAML, or JSON by the Accept header or `?format=json`."""

    content_negotiation_class = DefaultContentNegotiation

    def get_format_suffix(self, **kwargs: Any) -> str | None:
        request: Request = self.request
        return request.query_params.get("format")

    @extend_schema(exclude=True)
    def get(self, request: Request, *args: Any, **kwargs: Any) -> HttpResponse:
        renderer: Any = request.accepted_renderer
        return HttpResponse(_rendered(renderer.__class__), content_type=f"{renderer.media_type}; charset=utf-8")
