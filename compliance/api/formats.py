"""The API's JSON parsers and renderer, and its content negotiation."""

from collections.abc import Iterable, Mapping
from typing import IO, Any

import orjson
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from devices.documents.parsing import decode_json
from devices.errors import TooLargeError

MAX_JSON_BYTES = 50 * 1024 * 1024
# Once decoded, `[],` takes twenty times its three bytes. So brackets and commas are counted before decoding.
MAX_JSON_CONTAINERS = 2_000_000
MAX_JSON_VALUES = 4_000_000


class JsonParser(BaseParser):
    media_type = "application/json"

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        content = stream.read(MAX_JSON_BYTES + 1)
        if len(content) > MAX_JSON_BYTES:
            raise TooLargeError(f"A JSON body may be up to {MAX_JSON_BYTES >> 20} MB. Send the readings as uploads.")
        if content.count(b"{") + content.count(b"[") > MAX_JSON_CONTAINERS or content.count(b",") > MAX_JSON_VALUES:
            raise TooLargeError(
                f"A JSON body may hold up to {MAX_JSON_CONTAINERS:,} objects and lists, and {MAX_JSON_VALUES:,} "
                "values. Send the readings as uploads."
            )
        return decode_json(content)


class MergePatchParser(JsonParser):
    media_type = "application/merge-patch+json"


class JsonRenderer(BaseRenderer):
    media_type = "application/json"
    format = "json"
    charset = None

    def render(
        self, data: Any, accepted_media_type: str | None = None, context: Mapping[str, Any] | None = None
    ) -> bytes:
        return b"" if data is None else orjson.dumps(data, option=orjson.OPT_UTC_Z)


class Negotiation(DefaultContentNegotiation):
    """Content negotiation that ignores the Accept header.

    Each route has only one format, and a client that asks for a PDF must not get 406.
    """

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type
