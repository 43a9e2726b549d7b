import re

from calculations.rf import finding_codes
from calculations.rf.findings import statement_of
from tests.calculations.rf.builders import assessment, finding, mode, radio, run, source

ADVICE = re.compile(
    r"(^|, |\. )(add|assess|check|confirm|correct|declare|enter|keep|lower|mark|measure|raise|say) ", re.I
)


def test_every_cause_keeps_its_advice_apart_from_what_was_found():
    causes = [each for each in vars(finding_codes).values() if isinstance(each, finding_codes.Cause)]
    assert [each.code for each in causes if ADVICE.search(each.message)] == []
    assert [each for each in causes if not each.advice] == [finding_codes.INVALID_INPUT]


def test_a_finding_gives_its_statement_and_advice_as_fields():
    empty = mode(None, name="Rev. B. Low") | {"channels": [{"frequency_mhz": 2402}, {"frequency_mhz": 2480}]}
    found = finding(run(radio(empty)), "no_power")
    stated, others = "Radio / Rev. B. Low / 2402 MHz has no power.", "The same goes for 1 more channel."
    assert found.advice == "Enter a reading or a tune-up power."
    assert found.statement == statement_of(found) == f"{stated} {others}"
    assert found.message == f"{stated} {found.advice} {others}"


def test_advice_that_depends_on_the_case_is_a_field_too():
    found = finding(source(mhz=7000, assessments=[assessment()], cm=1), "assessment_unusable")
    assert found.advice == "Enter a power density."
    assert found.statement.endswith("SAR holds only up to 6 GHz.")
