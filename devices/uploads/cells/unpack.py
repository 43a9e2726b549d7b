"""Turns a workbook on standard input into rows on standard output. `workbooks` runs this as its own process.

calamine lays a sheet out as a full rectangle and aborts the process when that does not fit in memory, so one
far cell or one damaged length could otherwise take a server down. This file imports nothing of Farfield.
"""

import io
import marshal
import re
import struct
import sys
import zipfile
from contextlib import suppress
from datetime import date, time, timedelta
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

Rows = list[tuple[str | float, ...]]


# calamine gives a formula's error as an empty cell, which would pass for "no reading". Each is rewritten as text.
# An entry has a mark that is quick to look for, then the pattern and its replacement.
_HIDDEN_FAULTS = (
    (b'"e"', rb'(<(?:\w+:)?c [^<>]*?)t="e"', rb'\1t="str"'),
    (b'"error"', rb'(?:office:string-value="" )?calcext:value-type="error"', b""),
    (b">#", rb'office:string-value=""([^<>]*><text:p>#)', rb"\1"),
)
# An xls file has no room for text where it keeps a formula's error, so a number that no sheet holds stands in.
# These are its FORMULA record with an error as the result, and its BOOLERR record. #N/A (0x2A) is a blank anyway.
_XLS_FORMULA_ERROR = re.compile(rb"(\x06\x00[^\x00][\x00-\x20].{6})\x02.[\x00\x07\x0f\x17\x1d\x24]...\xff\xff", re.S)
_XLS_PASTED_ERROR = re.compile(rb"(\x05\x02\x08\x00.{6})[\x00\x07\x0f\x17\x1d\x24]\x01", re.S)
_FAILED = -1.2345e300

_XLSX_CELL = re.compile(rb"<((?:\w+:)?)c( [^<>]*)?(?<!/)>(.*?)</\1c>", re.S)
_XLSX_FORMULA = re.compile(rb"<(?:\w+:)?f(?=[ />])([^<>]*)>([^<]*)")
_XLSX_VALUE = re.compile(rb"<(?:\w+:)?(?:v|is)\b[^<>]*>([^<]*)")
_XLSX_PLACE = re.compile(rb' r="([A-Z]+)(\d+)"')
_XLSX_ARRAY = re.compile(rb'<(?:\w+:)?f t="array" ref="([A-Z]+)(\d+):([A-Z]+)(\d+)"')
_ASKS_TO_CALCULATE = re.compile(rb'fullCalcOnLoad="(?:1|true)"|calcOnSave="(?:0|false)"')
_TERM = rb"(?:\d+(?:\.\d+)?|[A-Z]+\d+)"
_ODS_FORMULA_CELL = re.compile(
    rb"<table:table-cell ((?=[^<>]*table:formula=)[^<>]*?)(?:/>|>(.*?)</table:table-cell>)", re.S
)
_ODS_CALCULATORS = re.compile(rb"<meta:generator>[^<]*(?:Office|Gnumeric|Calligra)")
_ZERO = re.compile(rb"0(?:\.0*)?")


def with_xls_faults_shown(content: bytes) -> bytes:
    """Rewrite an xls file's error cells so that they do not read as blank."""
    content = _XLS_FORMULA_ERROR.sub(lambda match: match[1] + struct.pack("<d", _FAILED), content)
    # A pasted error has two bytes, which hold FALSE at most. That is refused as a reading too.
    return _XLS_PASTED_ERROR.sub(lambda match: match[1] + bytes(2), content)


def with_uncalculated_xlsx_shown(xml: bytes, has_placeholders: bool) -> bytes:
    """Rewrite a worksheet's formulas that were never calculated as text.

    openpyxl stores no result. XlsxWriter stores 0, and asks for a recalculation: that is `has_placeholders`.
    LibreOffice keeps such a 0 and drops the request, so a 0 that a plain sum contradicts is uncalculated too.
    """
    arrays = [(len(a), a, int(top), len(b), b, int(end)) for a, top, b, end in _XLSX_ARRAY.findall(xml)[:100]]
    values: dict[bytes, bytes] = {}

    def is_in_array(column: bytes, row: int) -> bool:
        return any(each[:2] <= (len(column), column) <= each[3:5] and each[2] <= row <= each[5] for each in arrays)

    def shown(cell: re.Match[bytes]) -> bytes:
        prefix, attributes, inner = cell.groups(b"")
        formula, value, place = _XLSX_FORMULA.search(inner), _XLSX_VALUE.search(inner), _XLSX_PLACE.search(attributes)
        is_number = b' t="' not in attributes or b' t="n"' in attributes
        if place and value and is_number:
            values[place[1] + place[2]] = value[1]
        if not formula and not (has_placeholders and place and is_in_array(place[1], int(place[2]))):
            return cell[0]
        if value and _ZERO.fullmatch(value[1]):
            is_calculated = not has_placeholders and not (formula and is_nonzero_sum(formula[2], values))
        else:
            is_calculated = value is not None and bool(value[1] or not (is_number or has_placeholders))
        if is_calculated:
            return cell[0]
        return b'<%bc%b t="str"><%bv>#UNCALCULATED</%bv></%bc>' % (prefix, place[0] if place else b"", *[prefix] * 3)

    return _XLSX_CELL.sub(shown, xml) if _XLSX_FORMULA.search(xml) else xml


def is_nonzero_sum(formula: bytes, values: dict[bytes, bytes]) -> bool:
    """Whether a formula only adds and subtracts numbers and the cells in `values`, and does not come to 0."""
    formula = formula.translate(None, b"$ ")
    if not re.fullmatch(rb"[-+]?%b(?:[-+]%b)*" % (_TERM, _TERM), formula):
        return False
    terms = re.findall(rb"([-+]?)(%b)" % _TERM, formula)
    try:
        return abs(sum(float(values.get(term, term)) * (-1 if sign == b"-" else 1) for sign, term in terms)) > 0.5
    except ValueError:
        return False


def with_uncalculated_ods_shown(xml: bytes, has_placeholders: bool) -> bytes:
    """Rewrite the formulas of an ods file that were never calculated as text.

    They have no result, or the result 0 in a file that no spreadsheet program saved: that is `has_placeholders`.
    """

    def shown(cell: re.Match[bytes]) -> bytes:
        attributes, inner = cell.groups(b"")
        if value := re.search(rb'office:value="([^"]*)"', attributes):
            is_calculated = bool(value[1]) and not (has_placeholders and _ZERO.fullmatch(value[1]))
        else:
            is_calculated = b"-value=" in attributes or (
                b"<text:p" in inner and (b'"string"' in attributes or not has_placeholders)
            )
        if is_calculated:
            return cell[0]
        spans = b"".join(re.findall(rb'table:number-[\w-]+="\d+" ?', attributes)).replace(b'"t', b'" t')
        return b'<table:table-cell office:value-type="string" office:string-value="#UNCALCULATED" %b/>' % spans

    return _ODS_FORMULA_CELL.sub(shown, xml) if b"table:formula=" in xml else xml


def with_faults_shown(content: bytes) -> bytes:
    """Rewrite an xlsx or ods file's failed and uncalculated formulas as text, so that they do not read as blank."""
    changed = {}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:

        def part(name: str) -> bytes:
            return archive.read(name) if name in archive.namelist() else b""

        # Farfield's own workbooks ask for a recalculation too, but store every result.
        is_pending = bool(_ASKS_TO_CALCULATE.search(part("xl/workbook.xml")))
        is_pending = is_pending and b'name="Results stored"' not in part("docProps/custom.xml")
        for name in archive.namelist():
            if name == "content.xml" or re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                xml = original = archive.read(name)
                for mark, pattern, replacement in _HIDDEN_FAULTS:
                    if mark in xml:
                        xml = re.sub(pattern, replacement, xml)
                if name == "content.xml":
                    xml = with_uncalculated_ods_shown(xml, not _ODS_CALCULATORS.search(part("meta.xml")))
                else:
                    xml = with_uncalculated_xlsx_shown(xml, is_pending)
                if xml != original:
                    changed[name] = xml
        if not changed:
            return content
        with zipfile.ZipFile(copy := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as rewritten:
            for name in dict.fromkeys(archive.namelist()):
                rewritten.writestr(name, changed.get(name) or archive.read(name))
    return copy.getvalue()


def cap_memory(limit_bytes: int) -> None:
    """Limit this process's address space, where the platform allows it."""
    if sys.platform != "win32":
        import resource

        # A tighter cap may be in force already, and macOS takes none.
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            inherited = resource.getrlimit(resource.RLIMIT_AS)[0]
            if inherited == resource.RLIM_INFINITY or inherited > limit_bytes:
                resource.setrlimit(resource.RLIMIT_AS, (limit_bytes, limit_bytes))


def plain(value: object) -> str | float:
    """Convert a value from calamine to text or a float."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if value == _FAILED:
        return "#ERROR"
    if isinstance(value, int | float):
        # A spreadsheet shows 15 digits. The rest is the binary noise of its formulas.
        return float(f"{value:.15g}")
    if isinstance(value, date | time):
        return value.isoformat()
    return str(value) if isinstance(value, timedelta) else ""


def rows_of(sheet: CalamineSheet) -> tuple[list[int], Rows]:
    """Return a sheet's non-empty rows, starting at column A, as their row numbers and their cells."""
    if sheet.start is None:
        return [], []
    shared: dict[str | float, str | float] = {}
    margin = ("",) * sheet.start[1]
    rows = {}
    for index, values in enumerate(sheet.iter_rows()):
        if values.count("") < len(values):
            rows[index] = margin + tuple([shared.setdefault(cell, cell) for cell in map(plain, values)])
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        if top in rows and left < len(rows[top]):
            for index in range(top + 1, min(bottom, sheet.start[0] + sheet.height) + 1):
                if row := rows.get(index):
                    rows[index] = (*row[:left], rows[top][left], *row[left + 1 :])
    return [index + 1 for index in rows], list(rows.values())


def unpack(content: bytes, max_cells: int) -> tuple[str, Any]:
    """Read every worksheet. Return `("sheets", ...)`, or `("cells", ...)` if they span more than `max_cells`."""
    content = with_faults_shown(content) if content.startswith(b"PK") else with_xls_faults_shown(content)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            if sheet.end is not None:
                max_cells -= sheet.height * (sheet.end[1] + 1)
                if max_cells < 0:
                    return "cells", (about.name, *sheet.end)
            sheets.append((about.name, about.visible != SheetVisibleEnum.Visible, *rows_of(sheet)))
    return "sheets", sheets


def main() -> None:
    max_cells, max_memory_bytes = map(int, sys.argv[1:])
    cap_memory(max_memory_bytes)
    try:
        answer = unpack(sys.stdin.buffer.read(), max_cells)
    except PasswordError:
        answer = "password", None
    except MemoryError:
        answer = "memory", None
    except BaseException as error:  # A Rust panic is no Exception.
        answer = "memory" if "cell limit" in str(error).lower() else "damaged", None
    sys.stdout.buffer.write(marshal.dumps(answer))


if __name__ == "__main__":
    main()
