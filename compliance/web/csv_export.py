"""CSV in which no cell can run as a formula when a spreadsheet opens it."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from django.http import StreamingHttpResponse

from compliance.web.downloads import streamed_download

MEDIA_TYPE = "text/csv; charset=utf-8"
CHUNK_CHARACTERS = 1 << 16

# Where the list separator is a semicolon or a tab, a spreadsheet ignores our quotes and starts a cell there too.
_FORMULA_START = re.compile(r"(?:^|(?<=[;\t\r\n]))(?=[ \"\u00a0\u3000\ufeff]*[-+=@＝＋－＠])|^(?=[\t\r\n])")


def safe_cell(value: object) -> str:
    """Return a value as text, with an apostrophe before anything that could start a formula. Numbers get none."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return str(value)
    if isinstance(value, date):
        return value.isoformat()
    return _FORMULA_START.sub("'", str(value))


def csv_chunks(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[bytes]:
    """Yield a CSV file in chunks, as UTF-8 with a byte order mark. Without the mark, Excel misreads non-ASCII text."""
    yield codecs.BOM_UTF8
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(map(safe_cell, header))
    for row in rows:
        writer.writerow(map(safe_cell, row))
        if buffer.tell() >= CHUNK_CHARACTERS:
            yield buffer.getvalue().encode()
            buffer.seek(0)
            buffer.truncate()
    yield buffer.getvalue().encode()


def csv_download(name: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> StreamingHttpResponse:
    return streamed_download(csv_chunks(header, rows), name, MEDIA_TYPE)
