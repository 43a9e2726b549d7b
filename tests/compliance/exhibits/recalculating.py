"""Comparing the values stored in a workbook with those that its formulas give."""

import io
import math
import re
import zipfile

from python_calamine import CalamineWorkbook

from tests.compliance.exhibits.files import through_libreoffice


def without_values(content):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(file, "w") as target:
        for name in source.namelist():
            target.writestr(name, re.sub(rb'( t="\w+")?(><f>[^<]*</f>)<v>[^<]*</v>', rb"\2", source.read(name)))
    return file.getvalue()


def cell_values(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names[:-1]}


def recalculate(folder, books):
    """The cell values of each workbook by name, from its formulas alone."""
    names, found = list(books), {}
    for start in range(0, len(names), 40):  # a much longer run can time out, or stop without a word
        files = {f"{name}.xlsx": without_values(books[name]) for name in names[start : start + 40]}
        for file, content in through_libreoffice(folder, files, "xlsx").items():
            found[file.removesuffix(".xlsx")] = cell_values(content)
    return found


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def summary_of(book):
    """The live ratio and verdict on each line of the Summary, by its first cell."""
    return {row[0]: tuple(row[1:3]) for row in book["Summary"]}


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
