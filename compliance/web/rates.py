"""Rate limits by client IP address, and the response to a locked-out sign-in.

Each web process keeps its own counts in memory, so that counting costs no query.
"""

import math
import time
from ipaddress import ip_address
from typing import Any

from django.conf import settings
from django.core.cache import cache
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.urls import reverse

from compliance.web.failures import failure
from compliance.web.request_log import View

WINDOW_S = 60


def middleware(get_response: View) -> View:
    """Answer 429 to an address that has made too many requests or sign-ins in the current minute."""

    def limited(request: HttpRequest) -> HttpResponseBase:
        # A password takes a deliberate fraction of a second to check, so sign-ins have a lower limit.
        signing_in = request.method == "POST" and request.path == reverse(settings.LOGIN_URL)
        what = "sign-ins" if signing_in else "requests"
        limit = settings.SIGN_INS_PER_MINUTE if signing_in else settings.REQUESTS_PER_MINUTE
        window, elapsed_s = divmod(time.time(), WINDOW_S)
        if request.path == "/healthz" or _increment(f"{what}/{client_address(request)}/{window}") <= limit:
            return get_response(request)
        wait_s = math.ceil(WINDOW_S - elapsed_s)
        return _too_many(request, f"Your address made over {limit:,} {what} in a minute. Wait {wait_s} s.", wait_s)

    return limited


def locked_out(request: HttpRequest, *_: Any) -> HttpResponse:
    """Return the response to a sign-in that django-axes has locked out."""
    wait_s = int(settings.AXES_COOLOFF_TIME.total_seconds())
    message = (
        f"After {settings.AXES_FAILURE_LIMIT} wrong passwords, this user name is locked on this computer for "
        f"{wait_s // 60} minutes. Wait, or ask one of your lab's managers to set a new password."
    )
    return _too_many(request, message, wait_s)


def _increment(key: str) -> int:
    try:
        return cache.incr(key)
    except ValueError:
        cache.set(key, 1, WINDOW_S)
        return 1


def _too_many(request: HttpRequest, message: str, wait_s: int) -> HttpResponse:
    response = failure(request, 429, "Too many attempts", message)
    response["Retry-After"] = wait_s
    return response


def client_address(request: HttpRequest) -> str | None:
    """Return the client's IP address.

    Trust X-Forwarded-For only behind our proxy, and only its last entry, which the proxy wrote. Clients can forge the
    rest.
    """
    forwarded = request.META.get("HTTP_X_FORWARDED_FOR", "") if settings.BEHIND_HTTPS_PROXY else ""
    for text in (forwarded.rpartition(",")[2], request.META.get("REMOTE_ADDR", "")):
        try:
            return str(ip_address(text.strip().partition("%")[0]))
        except ValueError:
            continue
    return None
