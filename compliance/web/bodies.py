"""Refusing request bodies that are incomplete or too large.

When a client disconnects mid-upload, granian ends the body early and raises no error. Half of a table still parses,
so its readings would otherwise be stored as if they were all.
"""

import tempfile
from typing import IO, Any

from django.core.exceptions import BadRequest
from django.core.handlers.wsgi import WSGIHandler, WSGIRequest
from django.http import HttpRequest, HttpResponseBase
from django.utils.http import parse_header_parameters

from compliance.web.failures import failure
from compliance.web.problems import problem_response
from compliance.web.request_log import View
from devices.errors import Problem
from devices.uploads.limits import MAX_BYTES

BLOCK_BYTES = 1 << 20
# The largest file, and room for the form around it.
MAX_CHUNKED_BYTES = MAX_BYTES + BLOCK_BYTES
TAIL_BYTES = 1024
# The limit for any route. Each route also has a lower limit of its own, with a more helpful message.
MAX_BODY_BYTES = 64 * BLOCK_BYTES


class LengthCheckedStream:
    """A request's input stream that raises `BadRequest` if it ends before its Content-Length."""

    def __init__(self, stream: IO[bytes], length: int) -> None:
        self._stream, self._remaining = stream, length

    def read(self, size: int) -> bytes:
        size = min(size, self._remaining)
        data = self._stream.read(size)
        if len(data) < size:
            raise BadRequest("The connection closed before the whole body had arrived.")
        self._remaining -= size
        return data

    def readline(self, size: int) -> bytes:
        line = bytearray()
        while len(line) < size and self._remaining and not line.endswith(b"\n"):
            line += self.read(1)
        return bytes(line)


class Request(WSGIRequest):
    """A request that checks that all of its body arrived."""

    def __init__(self, environ: dict[str, Any]) -> None:
        if "HTTP_TRANSFER_ENCODING" in environ:
            _spool_chunked_body(environ)
        elif (length := environ.get("CONTENT_LENGTH", "")).isdecimal():
            environ["wsgi.input"] = LengthCheckedStream(environ["wsgi.input"], int(length))
        super().__init__(environ)

    def close(self) -> None:
        super().close()
        if spool := self.META.get("farfield.spool"):
            spool.close()


class Handler(WSGIHandler):
    request_class = Request


def middleware(get_response: View) -> View:
    """Refuse a body that is too large, or a chunked one that `Request` could not show to be complete."""

    def checked(request: HttpRequest) -> HttpResponseBase:
        length = request.META.get("CONTENT_LENGTH") or ""
        if length.isdecimal() and int(length) > MAX_BODY_BYTES:
            message = f"The body is too large: a file or document may be up to {MAX_BYTES >> 20} MB. Send less at once."
            return failure(request, 413, "That is too large", message)
        if refusal := request.META.get("farfield.refusal"):
            status, message = refusal
            return problem_response(status, [Problem(message)])
        return get_response(request)

    return checked


def _spool_chunked_body(environ: dict[str, Any]) -> None:
    """Copy a chunked body to a temporary file and set its Content-Length, without which Django would not read it.

    If the body is too large, or its own format does not show that it ended, leave a refusal for `middleware` to send.
    """
    spool = environ["farfield.spool"] = tempfile.SpooledTemporaryFile(BLOCK_BYTES)  # noqa: SIM115
    while spool.tell() <= MAX_CHUNKED_BYTES and (block := environ["wsgi.input"].read(BLOCK_BYTES)):
        spool.write(block)
    length = spool.tell()
    spool.seek(max(0, length - TAIL_BYTES))
    if length > MAX_CHUNKED_BYTES:
        environ["farfield.refusal"] = (413, f"The body is over the limit of {MAX_BYTES >> 20} MB. Send less at once.")
    elif length and not _looks_complete(spool.read().rstrip(), environ.get("CONTENT_TYPE", "")):
        message = "Nothing shows that all of this body arrived. Send it with a Content-Length, or as multipart."
        environ["farfield.refusal"] = (411, message)
    spool.seek(0)
    environ.update({"wsgi.input": spool, "CONTENT_LENGTH": str(length)})


def _looks_complete(tail: bytes, content_type: str) -> bool:
    """Return whether a body's last bytes close its multipart form or its JSON."""
    kind, parameters = parse_header_parameters(content_type)
    if kind == "multipart/form-data":
        return tail.endswith(f"--{parameters.get('boundary')}--".encode())
    # JSON that is cut short after an inner bracket does not parse.
    return kind.endswith("json") and tail.endswith((b"}", b"]"))
