"""Turning the errors that API views raise into RFC 9457 problem documents."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt
from rest_framework.exceptions import ValidationError
from rest_framework.views import exception_handler

from compliance.web.problems import problem_response, status_of
from devices import errors
from devices.documents.field_errors import path_of
from devices.errors import Error, Problem


@dataclass
class ProblemDocument:
    """What went wrong (RFC 9457). `errors` lists each cause with its path in the request or its line in the file."""

    type: str
    title: str
    status: int
    detail: str
    errors: list[Error]


def handle(error: Exception, context: dict[str, Any]) -> HttpResponse | None:
    """Return the problem document for an error, or None for an unexpected one. This is DRF's exception handler."""
    if isinstance(error, errors.RefusedError):
        status = status_of(error)
        return problem_response(status, error.problems)
    drf_response = exception_handler(error, context)
    if drf_response is None:
        return None
    detail = drf_response.data if isinstance(error, ValidationError) else drf_response.data["detail"]
    response = problem_response(drf_response.status_code, list(_problems(detail, ())))
    for header in ("WWW-Authenticate", "Retry-After"):
        if header in drf_response:
            response[header] = drf_response[header]
    return response


@csrf_exempt
def no_such_route(request: HttpRequest) -> HttpResponse:
    advice = "The routes are listed at /api/docs/." if request.path.endswith("/") else "Most routes end in a slash."
    return problem_response(404, [Problem(f"There is no such route. {advice}")])


def _problems(detail: Any, steps: tuple[int | str, ...]) -> Iterator[Problem]:
    """Flatten DRF's nested error details into problems, each with its path."""
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _problems(inner, steps if key in ("non_field_errors", "__all__") else (*steps, key))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _problems(inner, steps if isinstance(inner, str) else (*steps, index))
    else:
        yield Problem(str(detail), path_of(steps))
