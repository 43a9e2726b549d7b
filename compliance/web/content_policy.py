"""The Content-Security-Policy header. If users' text ever reaches a page as markup, the policy stops it running."""

from django.http import HttpRequest, HttpResponseBase

from compliance.web.request_log import View

POLICY = "; ".join(
    [
        "default-src 'none'",
        "script-src 'self'",
        "style-src 'self'",
        "font-src 'self'",
        # Stylesheets embed their icons as `data:` URLs.
        "img-src 'self' data:",
        "connect-src 'self'",
        "form-action 'self'",
        "base-uri 'none'",
        "frame-ancestors 'none'",
    ]
)


def middleware(get_response: View) -> View:
    def restricted(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        # A download has already set a stricter policy.
        response.setdefault("Content-Security-Policy", POLICY)
        return response

    return restricted
