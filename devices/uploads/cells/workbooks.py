"""Read xlsx, xls and ods files as sheets, within limits on their unpacked size."""

import io
import marshal
import subprocess
import sys
import zipfile
import zlib
from pathlib import Path
from typing import Any

from devices.documents.values import printable, quoted
from devices.errors import InvalidError, TooLargeError
from devices.uploads import limits
from devices.uploads.cells.grid import Cell, Memo, Sheet, cleaned

_UNPACKER = Path(__file__).with_name("unpack.py")
_MAX_MEMORY_BYTES = 2**30
_MAX_SECONDS = 120
_DAMAGED = "This workbook is damaged, incomplete or not a spreadsheet. Save it again as xlsx, or export it as CSV."
_PASSWORD = "This workbook is protected by a password. Save a copy without one."
_STRAY = "Delete any stray cells far below or beside the tables, or split the file."


def workbook_format(content: bytes) -> str | None:
    """Detect `xlsx`, `xls` or `ods` from a file's content. Return None if it is not a workbook."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return "xls"
    if content.startswith(b"PK\x03\x04"):
        return "ods" if b"opendocument.spreadsheet" in content[:200] or b"content.xml" in content[-4096:] else "xlsx"
    return None


def read_workbook(content: bytes) -> list[Sheet]:
    """Return every worksheet, hidden ones too. Raises `InvalidError` or `TooLargeError`."""
    if content.startswith(b"PK"):
        check_unpacked_size(content)
    outcome, detail = _unpack(content)
    if outcome == "cells":
        name, row, column = detail
        raise TooLargeError(
            f"The workbook spans more than {limits.MAX_CELLS:,} cells, which is the limit: sheet {quoted(name)} "
            f"reaches row {row + 1:,} and column {column + 1:,}. {_STRAY}"
        )
    if outcome == "memory":
        raise TooLargeError(f"The workbook spans too many cells to open (the limit is {limits.MAX_CELLS:,}). {_STRAY}")
    if outcome != "sheets":
        raise InvalidError(_PASSWORD if outcome == "password" else _DAMAGED)
    clean = Memo[Cell, Cell](lambda cell: cleaned(cell) if isinstance(cell, str) else cell).__getitem__
    sheets = []
    for name, hidden, lines, rows in detail:
        sheet = Sheet(printable(name)[:200], hidden=hidden)
        for index, line in enumerate(lines):
            row, rows[index] = tuple(map(clean, rows[index])), None
            if row.count("") < len(row):
                sheet.rows.append(row)
                sheet.lines.append(line)
        sheets.append(sheet)
    return sheets


def check_unpacked_size(content: bytes) -> None:
    """Raise `TooLargeError` if the sizes that a zip archive declares exceed the limit.

    An archive that understates them is stopped by the unpacking process's own limits instead.
    """
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size_bytes = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, zlib.error, ValueError, NotImplementedError, OverflowError):
        raise InvalidError(_DAMAGED) from None
    if size_bytes > limits.MAX_UNPACKED_BYTES:
        raise TooLargeError(
            f"The workbook unpacks to {size_bytes // 2**20:,} MB, and the limit is "
            f"{limits.MAX_UNPACKED_BYTES // 2**20} MB. Split it, or export its readings as CSV."
        )


def _unpack(content: bytes) -> tuple[str, Any]:
    """Run `unpack.py` in a subprocess, and return its outcome and the details."""
    # -P keeps this folder's modules from standing in for the standard library's.
    command = [sys.executable, "-P", str(_UNPACKER), str(limits.MAX_CELLS), str(_MAX_MEMORY_BYTES)]
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=_MAX_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise TooLargeError(f"The workbook did not open within {_MAX_SECONDS} seconds. {_STRAY}") from None
    if done.returncode == 0:
        answer: tuple[str, Any] = marshal.loads(done.stdout)
        return answer
    if b"memory allocation" in done.stderr or b"MemoryError" in done.stderr:
        return "memory", None
    if b"Traceback" in done.stderr:
        raise RuntimeError(f"The workbook reader could not start: {done.stderr.decode(errors='replace')}")
    return "damaged", None
