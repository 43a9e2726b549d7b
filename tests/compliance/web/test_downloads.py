import csv
import io

import pytest

from compliance.web.csv_export import csv_chunks, safe_cell
from compliance.web.downloads import download, safe_file_name


@pytest.mark.parametrize(
    ("given", "safe"),
    [
        ("SAR report (rev. 2).pdf", "SAR report (rev. 2).pdf"),
        ("天线.pdf", "天线.pdf"),
        ("../../notes.txt", "_.._notes.txt"),
        ('a"b\r\nX: y.pdf', "a_b X_ y.pdf"),
        ("report\u202efdp.exe", "report fdp.exe"),
        ("NUL.txt", "_NUL.txt"),
        (" . ", "file"),
        ("天" * 100 + ".pdf", "天" * 65 + ".pdf"),
    ],
)
def test_a_file_name_is_made_safe_to_save(given, safe):
    assert safe_file_name(given) == safe


def test_a_name_in_another_script_is_encoded_in_its_header():
    assert download(b"", "µ.pdf")["Content-Disposition"] == "attachment; filename*=utf-8''%C2%B5.pdf"


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+1", "@SUM(A1)", "\t=1", "\r=1", "  =1", "＝1", '"=1'])
def test_text_that_could_be_a_formula_gets_an_apostrophe(text):
    assert safe_cell(text).startswith("'")


def test_no_formula_starts_where_the_separator_is_a_semicolon():
    content = b"".join(csv_chunks(["a", "b"], [[1, "x;=1+1\n=2+2"]])).decode("utf-8-sig")
    assert not [cell for row in csv.reader(io.StringIO(content), delimiter=";") for cell in row if cell[0] == "="]


def test_numbers_and_ordinary_text_are_left_alone():
    assert [safe_cell(each) for each in (-3.5, 0, None, "a-b = c", "天")] == ["-3.5", "0", "", "a-b = c", "天"]
