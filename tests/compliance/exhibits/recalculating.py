"""Comparing the values stored in a workbook with those that its formulas give."""

import io
import math
import re
import zipfile

from python_calamine import CalamineWorkbook


def without_values(content):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(file, "w") as target:
        for name in source.namelist():
            target.writestr(name, re.sub(rb'( t="\w+")?(><f>[^<]*</f>)<v>[^<]*</v>', rb"\2", source.read(name)))
    return file.getvalue()


def cell_values(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names[:-1]}


def _same(found, expected):
    if isinstance(found, int | float) and isinstance(expected, int | float):
        return math.isclose(found, expected, rel_tol=1e-9, abs_tol=1e-12)
    return found == expected


def differences(found, expected, sheets):
    return [
        (sheet, number, heading, got, wanted)
        for sheet in sheets
        for number, rows in enumerate(zip(found[sheet], expected[sheet], strict=True), 1)
        for heading, got, wanted in zip(expected[sheet][2], *rows, strict=True)
        if not _same(got, wanted)
    ]
