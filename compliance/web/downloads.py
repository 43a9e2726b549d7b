"""File responses. Every file is sent as a download, so that a browser never runs what someone stored."""

import re
import unicodedata
from collections.abc import Iterable
from typing import TypeVar

from django.http import HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.utils.http import content_disposition_header

R = TypeVar("R", bound=HttpResponseBase)

OPAQUE = "application/octet-stream"
# Most file systems take 255 bytes, and a browser adds " (1)" or ".part".
MAX_NAME_BYTES = 200

_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def safe_file_name(name: str) -> str:
    """Return a file name that any system can save, with no path or hidden characters. Non-Latin letters are kept."""
    visible = "".join(" " if unicodedata.category(each)[0] in "CZ" else each for each in name)
    cleaned = re.sub(r'[<>:"/\\|?*]', "_", " ".join(visible.split())).strip(". ") or "file"
    if _RESERVED_ON_WINDOWS.match(cleaned):
        cleaned = f"_{cleaned}"
    if len(cleaned.encode()) <= MAX_NAME_BYTES:
        return cleaned
    extension = match[0] if (match := re.search(r"\.\w{1,10}$", cleaned)) else ""
    return cleaned.encode()[: MAX_NAME_BYTES - len(extension.encode())].decode(errors="ignore").rstrip(". ") + extension


def download(content: bytes, name: str, media_type: str = OPAQUE) -> HttpResponse:
    """Return a response that downloads `content`. Give a media type only for a file that Farfield generated."""
    return _as_download(HttpResponse(content, content_type=media_type, headers={"Content-Length": len(content)}), name)


def streamed_download(chunks: Iterable[bytes], name: str, media_type: str = OPAQUE) -> StreamingHttpResponse:
    return _as_download(StreamingHttpResponse(chunks, content_type=media_type), name)


def _as_download(response: R, name: str) -> R:
    response["Content-Disposition"] = str(content_disposition_header(True, safe_file_name(name)))
    response["X-Content-Type-Options"] = "nosniff"
    response["Content-Security-Policy"] = "default-src 'none'; sandbox"
    response["Cache-Control"] = "private, no-store"
    return response
