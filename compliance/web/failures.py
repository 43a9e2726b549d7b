"""Error responses for requests that no view answered, including Django's 400, 404, 500 and CSRF handlers."""

from django.core.exceptions import BadRequest, DisallowedHost
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string

from compliance.runtime.logs import request_id
from compliance.web.problems import problem_response
from devices.errors import Problem


def failure(request: HttpRequest, status: int, heading: str, message: str) -> HttpResponse:
    """Return an error response: a problem document under `/api/`, and a plain page elsewhere."""
    if request.path.startswith("/api/"):
        return problem_response(status, [Problem(message)])
    # Rendered without the request, so the page needs no database.
    return HttpResponse(render_to_string("failure.html", {"heading": heading, "message": message}), status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        message = "This server does not answer to that name. Its administrator can add it to FARFIELD_ALLOWED_HOSTS."
    elif isinstance(exception, BadRequest):
        message = str(exception)
    else:
        message = "The request is malformed or too large, and nothing was changed."
    return failure(request, 400, "Farfield cannot take this request", message)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return failure(request, 404, "Not found", "There is nothing at this address. Check it, or go back.")


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = (
        "Nothing was changed. The page may be from before you last signed in: go back, load it again and repeat "
        f"this. If that fails too, allow cookies, and ask the administrator to check FARFIELD_URL. {reason}"
    )
    return failure(request, 403, "This form could not be trusted", message)


def server_error(request: HttpRequest) -> HttpResponse:
    message = f"Farfield met a fault of its own. The server's log has the details under {request_id.get()}."
    return failure(request, 500, "Something went wrong", message)
