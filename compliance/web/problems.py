"""Turning a `RefusedError` into HTTP: its status code, and its RFC 9457 problem document."""

from collections.abc import Sequence
from http import HTTPStatus
from typing import Any

from django.http import JsonResponse

from devices import errors
from devices.errors import Problem

MEDIA_TYPE = "application/problem+json"


class PreconditionRequiredError(errors.RefusedError):
    """The request lacks the If-Match header that says which revision it changes."""


# The first class that matches decides, so subclasses come before their bases.
STATUSES: dict[type[errors.RefusedError], int] = {
    errors.OutdatedError: 412,
    errors.ConflictError: 409,
    errors.MissingError: 404,
    errors.ForbiddenError: 403,
    errors.TooLargeError: 413,
    PreconditionRequiredError: 428,
    errors.RefusedError: 400,
}


def status_of(error: errors.RefusedError) -> int:
    return next(status for kind, status in STATUSES.items() if isinstance(error, kind))


def summary_of(problems: Sequence[Problem]) -> str:
    """Return the first problem as text, with a count of any others."""
    return f"{problems[0]} (and {len(problems) - 1} more)" if len(problems) > 1 else str(problems[0])


def problem_response(status: int, problems: Sequence[Problem], **extensions: Any) -> JsonResponse:
    """Return a problem document that lists `problems`. `extensions` are added to it as further members."""
    body = {
        "type": "about:blank",
        "title": HTTPStatus(status).phrase,
        "status": status,
        "detail": summary_of(problems),
        "errors": [problem.as_json() for problem in problems],
    }
    return JsonResponse(body | extensions, status=status, content_type=MEDIA_TYPE)
