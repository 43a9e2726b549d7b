import io
import subprocess
from itertools import pairwise
from xml.etree import ElementTree

import pypdf
import pytest

from compliance.exhibits.formats import render
from compliance.exhibits.particulars import Options
from compliance.exhibits.subject import Subject
from devices.documents.parsing import parse_document
from tests.compliance.exhibits import samples
from tests.compliance.exhibits.files import exhibit, pages_of, particulars, png, text_of
from tests.support.documents import simple
from tests.support.tools import require, require_font


def test_every_page_has_its_identity_and_a_long_table_its_headings_and_all_its_rows():
    pages = pages_of(exhibit(samples.large(150) | {"fcc_id": "2AXYZ-AP1"}, number="RF-7", every_row=True))
    for number, page in enumerate(pages, 1):
        assert "Report No. RF-7 · FCC ID: 2AXYZ-AP1" in page
        assert f"DRAFT Page {number} of {len(pages)}" in page
    with_results = [page for page in pages if " 1.000 0.0" in page]
    assert len(with_results) > 2
    assert all("Density (mW/cm²)" in page for page in with_results)
    assert sum(page.count(" 1.000 0.0") for page in with_results) == 150
    assert ["End of report" in page for page in pages] == [False] * (len(pages) - 1) + [True]


@pytest.mark.parametrize(("labs", "asked", "size"), [("a4", None, 595), ("letter", None, 612), ("letter", "a4", 595)])
def test_paper_is_the_labs_unless_asked_for(labs, asked, size):
    page = pypdf.PdfReader(io.BytesIO(exhibit(simple(), about=particulars(paper=labs), paper=asked))).pages[0]
    assert round(page.mediabox.width) == size


def test_logo_is_on_the_first_page():
    page = pypdf.PdfReader(io.BytesIO(exhibit(simple(), about=particulars(logo=png())))).pages[0]
    assert [each.get_object()["/Width"] for each in page["/Resources"]["/XObject"].values()] == [300]


def test_same_exhibit_is_the_same_bytes():
    assert exhibit(simple()) == exhibit(simple())


def test_no_word_leaves_the_margins_or_runs_into_another(tmp_path):
    device = samples.gateway(name="W" * 200, applicant="A1" * 100)
    device["radios"][0]["modes"][0]["name"] = "M" * 200
    device["radios"][1]["modes"][0]["duty_basis"] = "slot\n" * 150 + "last"
    device["radios"][2]["modes"][0]["channels"][0]["measurements"][0]["field_dbuv_m"] = 30
    (tmp_path / "wide.pdf").write_bytes(
        exhibit(device, about=particulars(approved=True, name="L" * 200), number="9" * 60)
    )
    boxes = subprocess.check_output([require("pdftotext"), "-bbox", tmp_path / "wide.pdf", "-"])
    texts = []
    for page in ElementTree.fromstring(boxes).iterfind(".//{*}page"):
        words = sorted((*(float(w.get(k)) for k in ("yMin", "xMin", "xMax", "yMax")), w.text) for w in page)
        texts += [word[-1] for word in words]
        assert [w for w in words if w[1] < 53 or w[2] > 542.3 or w[0] < 10 or w[3] > 832] == []
        assert [(a, b) for a, b in pairwise(words) if a[0] == b[0] and b[1] < a[2] - 1] == []
    assert texts.count("slot") >= 150
    assert "last" in texts


def test_chinese_japanese_and_korean_names_print():
    require_font("Noto Serif CJK JP")
    text = text_of(exhibit(samples.east_asian()))
    assert all(name in text for name in ("智能网关", "スマートゲートウェイ", "삼각전자", "臺灣", "无线局域网"))
    assert "U+" not in text


@pytest.mark.parametrize("subprocess_from_bytes", [10**9, 5000], ids=["short", "long"])
def test_character_that_no_font_has_is_reported_and_shown_as_its_code_point(subprocess_from_bytes, monkeypatch):
    monkeypatch.setattr("compliance.exhibits.typesetting._SUBPROCESS_FROM_BYTES", subprocess_from_bytes)
    # These code points are unassigned, so no machine has a font for them.
    subject = Subject(parse_document(simple(name="Å \U00040000 \u0378 sensor")), Options())
    file = render(subject, particulars(), "pdf")
    assert file.unprintable == ["U+0378", "U+40000"]
    assert "Characters not printed" in pages_of(file.content)[0]
    assert "[U+40000] [U+0378] sensor" in pages_of(file.content)[0]
