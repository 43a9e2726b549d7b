"""Reading the file in a request, and responding with its receipt.

The file is the `file` part of a multipart form, or else the entire body, whatever its content type.
"""

from dataclasses import asdict, dataclass
from http import HTTPStatus
from typing import IO, Any

from django.core.exceptions import SuspiciousOperation
from django.http import QueryDict
from django.utils.http import parse_header_parameters
from rest_framework.parsers import BaseParser, MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.api.openapi import described
from compliance.web.bodies import MAX_CHUNKED_BYTES
from compliance.web.problems import MEDIA_TYPE, summary_of
from devices.errors import InvalidError, Problem
from devices.models.uploads import ReceivedFile
from devices.uploads import limits

_BINARY = {"type": "string", "format": "binary"}
_STATUSES = {"stored": 201, "queued": 202, "preview": 200}
_YES, _NO = ("1", "true", "yes", "on", ""), ("0", "false", "no", "off")


class _LeftUnread(BaseParser):
    """A parser that accepts any content type and leaves the body for `sent_file` to read."""

    media_type = "*/*"

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        return QueryDict()


# The `parser_classes` of a view that calls `sent_file`.
FILE_PARSERS = (MultiPartParser, _LeftUnread)


def file_body(fields: dict[str, Any]) -> dict[str, Any]:
    """Return the request body's schema for `extend_schema`. `fields` are the schemas of the form's other fields."""
    form = {"type": "object", "required": ["file"], "properties": {"file": _BINARY, **fields}}
    return {"multipart/form-data": form, "application/octet-stream": _BINARY}


@dataclass
class SentFile:
    """A file from a request. `fields` has both the query parameters and the form fields."""

    content: bytes
    name: str
    fields: dict[str, str]

    def take_flag(self, name: str) -> bool:
        """Remove a boolean field from `fields` and return its value. A bare `?dry_run` is true."""
        text = self.fields.pop(name, "no").strip().lower()
        if text not in _YES + _NO:
            raise InvalidError(Problem("Must be true or false.", name))
        return text in _YES


def sent_file(request: Request) -> SentFile:
    """Read a request's file and fields. Refuse a file that is too large, or a field given two different values."""
    raw = request._request
    length = raw.META.get("CONTENT_LENGTH") or ""
    is_form = raw.content_type == "multipart/form-data"
    # Check the size before reading anything, allowing for a form's other fields and boundaries.
    if length.isdecimal():
        limits.check_size(int(length) - (MAX_CHUNKED_BYTES - limits.MAX_BYTES if is_form else 0))
    pairs = [(name, value) for name, values in raw.GET.lists() for value in values]
    if is_form:
        content, name = _file_part(request)
        pairs += [(field, value) for field, values in request.POST.lists() for value in values]
    else:
        content = raw.read()
        name = _file_name_in(raw.headers.get("Content-Disposition", ""))
    fields: dict[str, str] = {}
    for field, value in pairs:
        if fields.setdefault(field, value) != value:
            raise InvalidError(Problem("Is given twice, with two values. Keep one.", field))
    fields.pop("csrfmiddlewaretoken", None)
    return SentFile(content, fields.pop("filename", name), fields)


def site_of(request: Request) -> str:
    """Return the server's base URL, such as `https://farfield.example`."""
    return request.build_absolute_uri("/").removesuffix("/")


def receipt_schemas(receipt: type, rejected: type) -> dict[Any, Any]:
    """Return the schemas of the responses that `receipt_response` gives, for `extend_schema`."""
    return {
        **dict.fromkeys(_STATUSES.values(), described(receipt)),
        (422, MEDIA_TYPE): described(rejected),
        (413, MEDIA_TYPE): {"type": "object", "required": ["title", "detail", "errors"]},
    }


def receipt_response(record: ReceivedFile, receipt: Any) -> Response:
    """Return the response to a file that was just sent. A rejected file's receipt is also a problem document."""
    headers = {"Location": receipt.url} if receipt.url else {}
    if record.status in _STATUSES:
        return Response(receipt, _STATUSES[record.status], headers=headers)
    status = 413 if record.outcome["too_large"] else 422
    detail = summary_of([Problem(**error) for error in receipt.errors])
    heading = {"type": "about:blank", "title": HTTPStatus(status).phrase, "detail": detail}
    return Response(heading | asdict(receipt), status, headers=headers, content_type=MEDIA_TYPE)


def _file_part(request: Request) -> tuple[bytes, str]:
    try:
        parts = [(field, part) for field in request.FILES for part in request.FILES.getlist(field)]
    except SuspiciousOperation as error:
        raise InvalidError(f"The multipart form cannot be read: {error}") from None
    if [field for field, _ in parts] != ["file"]:
        message = "Send one file, as the form's part named file (with curl, -F file=@readings.csv)."
        raise InvalidError(Problem(message, "file"))
    [(_, part)] = parts
    limits.check_size(part.size or 0)
    return part.read(), part.name or ""


def _file_name_in(disposition: str) -> str:
    try:
        return parse_header_parameters(disposition)[1].get("filename", "")
    except (ValueError, LookupError):
        return ""
