"""Read any workbook or delimited text as sheets."""

import re
from collections.abc import Collection

from devices.errors import InvalidError
from devices.uploads import limits
from devices.uploads.cells.delimited import split_text
from devices.uploads.cells.grid import Sheet
from devices.uploads.cells.text import Decoded, decode_text
from devices.uploads.cells.workbooks import read_workbook, workbook_format

_OTHER_KINDS = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed archive",
    b"7z\xbc\xaf": "a compressed archive",
    b"Rar!": "a compressed archive",
    b"{\\rtf": "a word processor's file",
}


def read_sheets(content: bytes, encoding: str = "", separator: str = "") -> list[Sheet]:
    """Return a workbook's sheets, or delimited text as one sheet. Raises `InvalidError` or `TooLargeError`."""
    limits.check_size(len(content))
    if workbook_format(content):
        return read_workbook(content)
    return [split_text(read_text(content, encoding).text, separator)]


def read_text(content: bytes, encoding: str = "", expected: Collection[str] = ()) -> Decoded:
    """Decode a text file. Raises `InvalidError` for a PDF, picture, archive or web page, saying which it is."""
    kind = next((kind for start, kind in _OTHER_KINDS.items() if content.startswith(start)), None)
    if kind is None:
        decoded = decode_text(content, encoding, expected)
        if not decoded.text or decoded.text.isspace():
            raise InvalidError("The file is empty.")
        # Indented JSON takes several lines for each reading.
        if decoded.text.count("\n") > limits.MAX_LINES and not re.match(r"\s*[{\[]\s*[{\"]", decoded.text):
            raise limits.too_many("lines", limits.MAX_LINES)
        if not decoded.text[:200].lstrip().lower().startswith(("<?xml", "<html", "<!doctype", "<table")):
            return decoded
        kind = "a web page or XML, whatever its name"
    raise InvalidError(f"This is {kind}. Send the table itself, as xlsx or CSV, or paste its cells.")
