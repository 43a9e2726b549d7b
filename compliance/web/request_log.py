"""An id and a log line for each request."""

import logging
import re
import secrets
import time
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.utils.encoding import escape_uri_path

from compliance.runtime.logs import request_id

logger = logging.getLogger("compliance.request")

HEADER = "X-Request-ID"
SAFE_ID = re.compile(r"[A-Za-z0-9._-]{8,64}")

View = Callable[[HttpRequest], HttpResponseBase]


def middleware(get_response: View) -> View:
    """Give each request an id, or keep a well-formed one that it came with, and log its status and duration."""
    quiet_paths = ("/healthz", str(settings.STATIC_URL))

    def logged(request: HttpRequest) -> HttpResponseBase:
        offered = request.headers.get(HEADER, "")
        context_token = request_id.set(offered if SAFE_ID.fullmatch(offered) else secrets.token_hex(8))
        start = time.perf_counter()
        try:
            response = get_response(request)
            response[HEADER] = request_id.get()
            status = response.status_code
            level = logging.DEBUG if status < 400 and request.path.startswith(quiet_paths) else logging.INFO
            # The query string is left out: it can contain a reason, a search or a token sent by mistake.
            line = (request.method, escape_uri_path(request.path), status, (time.perf_counter() - start) * 1000)
            logger.log(logging.ERROR if status >= 500 else level, "%s %s %d %.0f ms", *line)
            return response
        finally:
            request_id.reset(context_token)

    return logged
