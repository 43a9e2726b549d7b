"""data/lab-book.xls and .ods are LibreOffice's conversions of the workbook that `lab_book` makes."""

import io
import zipfile
from datetime import datetime

import openpyxl
import pytest

from devices.errors import InvalidError
from devices.uploads.cells.grid import UNCALCULATED
from devices.uploads.cells.workbooks import read_workbook
from tests.compliance.exhibits.files import exhibit
from tests.devices.fleet_table.test_table import documents
from tests.devices.uploads.readers.support import DATA, found, read, refusal, warnings, xlsx
from tests.support.documents import reference

HEADER = ["Mode", "Frequency (MHz)", "Ant 0", "Ant 1"]


def lab_book():
    def merge(book):
        sheet = book.get_worksheet_by_name("2.4 GHz")
        for cells, text in {"B3:B4": "Mode", "C3:C4": "Frequency", "D3:E3": "Power (dBm)", "B5:B6": "802.11b"}.items():
            sheet.merge_range(cells, text)
        book.get_worksheet_by_name("Old").hide()

    power = [["Output power"], [], [None] * 5 + ["Serial", "Date"], [None] * 3 + [0, 1]]
    power += [
        [None, None, 2412, 18.5, "/", 1042, datetime.fromisoformat("2026-01-19 14:30")],
        [None, None, 2437, 0, 17],
    ]
    sheets = {"Cover": [["Report 12"]], "2.4 GHz": power, "5 GHz": [HEADER, ["802.11a", "5180", "16,5", 16.25]]}
    return xlsx(
        sheets | {"PSD": [HEADER, ["802.11a", 5180, 25, 25]], "Old": [HEADER, ["802.11a", 5180, 29, 29]]}, merge
    )


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_workbook_gives_each_reading_with_its_sheet_and_row(kind):
    parsed = read(lab_book() if kind == "xlsx" else (DATA / f"lab-book.{kind}").read_bytes())
    assert [(r.sheet, r.line, r.mode, r.frequency_mhz, r.chain, r.value) for r in parsed.readings] == [
        ("2.4 GHz", 5, "802.11b", 2412, "0", 18.5),
        ("2.4 GHz", 6, "802.11b", 2437, "0", 0),
        ("2.4 GHz", 6, "802.11b", 2437, "1", 17),
        ("5 GHz", 2, "802.11a", 5180, "0", 16.5),
        ("5 GHz", 2, "802.11a", 5180, "1", 16.25),
    ]
    first = parsed.readings[0]
    assert (parsed.format, first.sample, f"{first.measured_at:%F %R}") == (kind, "1042", "2026-01-19 14:30")
    assert 'hidden sheet "Old"' in warnings(parsed)
    assert 'under "PSD"' in warnings(parsed)


def test_sheet_option_reads_one_sheet_even_a_hidden_one():
    assert [value for *_, value in found(lab_book(), sheet="old")] == [29, 29]
    assert '"Cover", "2.4 GHz"' in refusal(lab_book(), sheet="6 GHz")


def test_sheet_name_can_be_the_chain():
    sheets = {f"Ant {n}": [["Title"], ["Mode", "Freq", "Power"], ["n", 2412, 18 - n]] for n in (0, 1)}
    assert found(xlsx(sheets)) == [("n", 2412, "0", 18), ("n", 2412, "1", 17)]


def test_failed_formula_is_an_error_and_not_a_blank():
    content = xlsx(
        {"A": [HEADER, ["n", 2412, 18]]}, lambda book: book.worksheets()[0].write_formula("D2", "=1/0", None, "#DIV/0!")
    )
    assert refusal(content).startswith('Line 2: Sheet "A": Column "Ant 1": "#DIV/0!" is a formula that failed')


def test_formula_with_no_saved_result_is_an_error_except_in_a_total():
    def book(last_heading):
        workbook = openpyxl.Workbook()
        workbook.active.append([*HEADER[:3], last_heading])
        workbook.active.append(["n", 2412, 18, "=C2+1"])
        workbook.save(output := io.BytesIO())
        return output.getvalue()

    assert "no saved result" in refusal(book("Ant 1"))
    assert found(book("Total")) == [("n", 2412, "0", 18)]


def test_damaged_workbooks_and_other_archives_are_refused():
    with zipfile.ZipFile(other := io.BytesIO(), "w") as archive:
        archive.writestr("word/document.xml", "<a/>")
    for content in (lab_book()[:2000], (DATA / "lab-book.xls").read_bytes()[:2000], other.getvalue()):
        assert "damaged, incomplete or not a spreadsheet" in refusal(content)


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_failed_formula_is_an_error_in_the_other_workbooks_too(kind):
    """Saved by LibreOffice. Rows 2 to 6 have a division by zero, a sound formula, NA(), a bad argument and bad text."""
    problems = refusal((DATA / f"failed-formulas.{kind}").read_bytes()).split("\n")
    assert [each[:6] for each in problems if "is a formula that failed" in each] == ["Line 2", "Line 5", "Line 6"]
    assert len(problems) == 3


def with_formula(formula, value=0, finish=lambda book: None):
    def write(book):
        book.worksheets()[0].write_formula("D2", formula, None, value)
        finish(book)

    return xlsx({"A": [HEADER, ["n", 2412, 18]]}, write)


def rewritten(content, part, old, new):
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(output := io.BytesIO(), "w") as copy:
        assert old in source.read(part)
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old, new) if name == part else source.read(name))
    return output.getvalue()


def as_saved(content):
    """A spreadsheet program drops the request for a recalculation when it saves."""
    return rewritten(content, "xl/workbook.xml", b' fullCalcOnLoad="1"', b"")


def test_placeholder_of_a_formula_that_was_never_calculated_is_not_a_reading():
    array = xlsx(
        {"A": [HEADER, ["n", 2412]]}, lambda book: book.worksheets()[0].write_array_formula("C2:D2", "{=X1:Y1}")
    )
    manual = with_formula("=MAX(C2,20)", finish=lambda book: book.set_calc_mode("manual"))
    for content in (with_formula("=MAX(C2,20)"), with_formula("=C2", ""), manual, as_saved(with_formula("=C2+1.5"))):
        assert "no saved result" in refusal(content)
    assert refusal(array).count("no saved result") == 2


def test_stored_result_of_a_formula_is_a_reading_even_if_it_is_zero():
    farfields = with_formula("=C2-18", finish=lambda book: book.set_custom_property("Results stored", True))
    assert found(with_formula("=C2+1", 19))[1][3] == 19
    assert found(as_saved(with_formula("=C2-18")))[1][3] == found(farfields)[1][3] == 0


def test_ods_formula_that_was_never_calculated_is_not_a_reading():
    saved = (DATA / "failed-formulas.ods").read_bytes()
    result = b' office:value-type="float" office:value="17" calcext:value-type="float"><text:p>17</text:p>'
    zero = rewritten(saved, "content.xml", result, result.replace(b"17", b"0"))
    assert "Line 3" not in refusal(zero)
    assert "Line 3" in refusal(rewritten(zero, "meta.xml", b"LibreOffice", b"ODFPY"))
    assert "Line 3" in refusal(rewritten(saved, "content.xml", result, b">"))


@pytest.mark.parametrize(
    "row", [["=A2", "=B2+25", "=C2+9", "=D2+9"], [None, "=B2+25", "=C2+9", "=D2+9"], ["=A2", 2437, 19, 19]]
)
def test_row_that_starts_with_an_uncalculated_formula_is_not_taken_for_a_note(row):
    assert refusal(xlsx({"A": [HEADER, ["n", 2412, 18, 18], row]})).startswith("Line 3")


def test_uncalculated_formula_stops_a_fleet_import_too():
    header = ["FCC ID", "Name", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Distance (cm)"]
    for figures in (["=MAX(20,30)", 6], [30, "=MAX(2,6)"]):
        with pytest.raises(InvalidError, match="no saved result"):
            documents(xlsx({"A": [header, ["2AXYZ-GW1", "Gateway", 2437, *figures, 20]]}))


def test_farfields_own_workbook_has_no_uncalculated_formula():
    sheets = read_workbook(exhibit(reference("tune-up-mimo"), "xlsx"))
    cells = {cell for sheet in sheets for row in sheet.rows for cell in row}
    assert 0 in cells
    assert UNCALCULATED not in cells
