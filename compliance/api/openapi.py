"""Building the OpenAPI schema. Documents and evaluations are described from their own dataclasses."""

import inspect
from http import HTTPStatus
from typing import Any

from django.core.exceptions import ImproperlyConfigured
from drf_spectacular.authentication import SessionScheme
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter
from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema

from compliance.api.problems import ProblemDocument
from compliance.web.problems import MEDIA_TYPE

_REFERENCE = "#/components/schemas/{model}"
_described: set[type] = set()

_REASON = OpenApiParameter("reason", str, description="Why, for the record. It may be a field of the body too.")
_DEVICE_PARAMETERS = [
    OpenApiParameter("device", str, "path", description="A device's id or FCC ID."),
    OpenApiParameter("lab", str, description="The lab's name, if several of yours have a device with that FCC ID."),
]
_FAILURES = {"4XX": "Refused, and no device changed.", "503": "The database is away. Try again after Retry-After."}


def described(kind: type) -> dict[str, Any]:
    """Register a dataclass or TypedDict as a schema component, and return a reference to it for `extend_schema`."""
    _described.add(kind)
    return {"$ref": _REFERENCE.format(model=kind.__name__)}


def json_body(schema: dict[str, Any]) -> dict[str, Any]:
    return {"application/json": schema}


class _Untitled(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def add_described_types(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """Add the types registered by `described` to the schema. This is a drf-spectacular postprocessing hook."""
    adapters: list[Any] = [(kind, "validation", TypeAdapter(kind)) for kind in _described]
    types = TypeAdapter.json_schemas(adapters, ref_template=_REFERENCE, schema_generator=_Untitled)[1]["$defs"]
    serializers = result["components"].get("schemas", {})
    # Pydantic tells two types of one name apart by their modules, which would leave our references dangling.
    if clashes := [name for name in types if "__" in name or name in serializers]:
        raise ImproperlyConfigured(f"Two types of the API have one name. Rename one: {', '.join(clashes)}.")
    result["components"]["schemas"] = dict(sorted((serializers | types).items()))
    return result


class Schema(AutoSchema):
    """Adds what is true of every route: a write takes a reason, and an error is a problem document."""

    def get_override_parameters(self) -> list[Any]:
        return [*([] if self.method == "GET" else [_REASON]), *(_DEVICE_PARAMETERS if "{device}" in self.path else [])]

    def get_description(self) -> str:  # type: ignore[override]
        """Return only the handler's docstring. A view class's docstring is for developers, not for API users."""
        return inspect.getdoc(getattr(self.view, self.method.lower())) or ""

    def get_tags(self) -> list[str]:
        """Tag each operation with the name of its view's module."""
        return [type(self.view).__module__.rpartition(".")[2]]

    def get_operation_id(self) -> str:
        return super().get_operation_id().replace(".", "_")

    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        if operation is not None:
            for status, response in operation["responses"].items():
                response["description"] = response["description"] or HTTPStatus(int(status)).phrase
            for status, meaning in _FAILURES.items():
                content = {MEDIA_TYPE: {"schema": described(ProblemDocument)}}
                operation["responses"][status] = {"description": meaning, "content": content}
        return operation


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = "compliance.api.authentication.BearerAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class CookieScheme(SessionScheme):
    target_class = "compliance.api.authentication.CookieAuthentication"
