"""The manual says what the engine does."""

import re
from pathlib import Path

from calculations.rf import explain, finding_codes
from devices.documents.parsing import decode_json, parse_document
from tests.calculations.rules_page import MARK, PAGE, printed

CALCULATIONS = Path("docs/calculations.md")


def test_the_rules_page_prints_the_rule_data():
    assert PAGE.read_text(encoding="utf-8").partition(MARK)[2] == printed()


def test_every_finding_is_documented():
    page = CALCULATIONS.read_text(encoding="utf-8")
    codes = {cause.code for cause in vars(finding_codes).values() if isinstance(cause, finding_codes.Cause)}
    assert {code for code in codes if f"`{code}`" not in page.partition("## Findings")[2]} == set()


def test_the_worked_example_is_what_the_engine_explains():
    page = CALCULATIONS.read_text(encoding="utf-8")
    document, shown = re.search(r"```json\n(.*?)```.*?```text\n(.*?)```", page, re.DOTALL).groups()
    steps = explain(parse_document(decode_json(document)), "fcc-2021", "WLAN", None, "802.11n", 5180).steps
    assert [line.strip() for line in shown.splitlines() if line.startswith(" " * 5)] == [
        line for step in steps for line in step.lines
    ]
