"""The modules that CONTRIBUTING.md gives as examples still fit the code that they extend."""

from types import ModuleType

from calculations.rf import evaluate
from calculations.rf.rules import RULE_SETS
from devices.documents.parsing import parse_document
from devices.uploads.formats import READERS
from tests.devices.uploads.readers.support import found, refusal
from tests.docs.pages import code_blocks, read_page
from tests.support.documents import simple


def example_module(containing):
    [source] = [each for each in code_blocks(read_page("../CONTRIBUTING.md"), "python") if containing in each]
    module = ModuleType("example")
    exec(source, vars(module))
    return module


def test_the_example_rule_set_judges_a_device(monkeypatch):
    rule = example_module("ORDER_12").ORDER_12
    monkeypatch.setitem(RULE_SETS, rule.id, rule)
    mobile, portable = parse_document(simple(20)), parse_document(simple(9, category="portable", distance_cm=1))
    mobile.rules = portable.rules = [rule.id]
    assert evaluate(mobile).results[0].rows[0].limit_mw_cm2 == 0.5
    # 9 dBm into 3 dBi is 15.8 mW, and the exemption allows 20.
    assert evaluate(portable).verdict == "exempt"


def test_the_example_format_reads_a_file_and_names_a_bad_line(monkeypatch):
    monkeypatch.setitem(READERS, "iqdvt", example_module("ACME POWER LOG"))  # a place before the table reader
    assert found("ACME POWER LOG\r\n802.11b|2.412 GHz|0|100 mW\r\n") == [("802.11b", 2412, "0", 20)]
    assert refusal("ACME POWER LOG\n802.11b|2412|0\n").startswith("Line 2: A line needs four cells")
