"""Middleware that answers 503, with Retry-After, while the database is unavailable."""

import logging
import sys
from typing import Any

from django.core.signals import got_request_exception
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse, HttpResponseBase

from compliance.runtime import outage
from compliance.web.failures import failure
from compliance.web.request_log import View

logger = logging.getLogger(__name__)

RETRY_AFTER_S = 5
MESSAGE = "The database is not available just now. What was saved before is safe. Try again in a few seconds."


@receiver(got_request_exception)
def _note_outage(request: HttpRequest | None, **_: Any) -> None:
    # A signal, because `process_exception` never hears of an error inside other middleware.
    if request is not None and outage.is_outage(error := sys.exception()):
        request.META["farfield.outage"] = True
        outage.note()
        logger.error("The database is not available: %s", error)


def middleware(get_response: View) -> View:
    def guarded(request: HttpRequest) -> HttpResponseBase:
        if request.path != "/healthz" and outage.is_ongoing():
            return _unavailable(request)
        response = get_response(request)
        return _unavailable(request) if "farfield.outage" in request.META else response

    return guarded


def _unavailable(request: HttpRequest) -> HttpResponse:
    response = failure(request, 503, "Farfield will be back shortly", MESSAGE)
    response["Retry-After"] = RETRY_AFTER_S
    return response
