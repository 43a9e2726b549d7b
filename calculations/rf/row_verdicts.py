"""The verdict of one row, as a table to check against the rules. The first branch that applies decides."""

from functools import cache
from typing import NamedTuple

from calculations.rf import finding_codes
from calculations.rf.branches import OURS, Branch, first_that_applies
from calculations.rf.formulas import PORTABLE


class RowFacts(NamedTuple):
    """All that a row's verdict depends on."""

    complete: bool  # it has valid data, and power and gain for every chain or else measured fields that need neither
    measured: bool  # a measurement gives its ratio
    cited: bool  # a cited threshold does
    portable: bool
    over_limit: bool  # its ratio is above 1
    meets_exemption: bool
    calculable: bool  # none of the `obstacles` applies
    exemptable: bool  # none does, or those that do allow an exemption


ROW_VERDICTS: tuple[Branch[RowFacts], ...] = (
    Branch(
        when="Power or gain is missing, or the data contradicts itself",
        verdict="incomplete",
        source=OURS,
        applies=lambda row: not row.complete,
        formula="AND(NOT([complete]),NOT(ISNUMBER([assessed])))",
        reason="Data is missing or contradicts itself. The findings say where.",
    ),
    Branch(
        when="A measurement is above its limit, whether it covers the row or is outgrown",
        verdict="fail",
        source="The assessment's reference",
        applies=lambda row: row.measured and row.over_limit,
        formula="AND(ISNUMBER([assessed]),N([ratio])>1)",
        reason="The assessed ratio, {ratio}, is above 1.",
    ),
    Branch(
        when="A measurement covers it",
        verdict="pass",
        source="The assessment's reference",
        applies=lambda row: row.measured,
        formula="ISNUMBER([assessed])",
        reason="The assessed ratio, {ratio}, is not above 1.",
    ),
    Branch(
        when="An assessment cites a threshold, and the row is above it",
        verdict="needs_evaluation",
        source="The assessment's reference",
        applies=lambda row: row.cited and row.over_limit,
        formula="AND(ISNUMBER([cited]),N([ratio])>1)",
        reason="The ratio to the cited threshold, {ratio}, is above 1.",
        finding=finding_codes.CITATION_EXCEEDED,
    ),
    Branch(
        when="An assessment cites a threshold",
        verdict="exempt",
        source="The assessment's reference",
        applies=lambda row: row.cited,
        formula="ISNUMBER([cited])",
        reason="The ratio to the cited threshold, {ratio}, is not above 1.",
    ),
    Branch(
        when="The device is mobile or fixed, and the power density is above the limit",
        verdict="fail",
        source="OET Bulletin 65, with the rule set's limits",
        applies=lambda row: not row.portable and row.over_limit,
        formula=f"AND(NOT({PORTABLE}),N([ratio])>1)",
        reason="The ratio, {ratio}, is above 1.",
    ),
    Branch(
        when="The device is mobile or fixed, and no obstacle applies",
        verdict="pass",
        source="OET Bulletin 65, with the rule set's limits",
        applies=lambda row: not row.portable and row.calculable,
        formula=f"AND(NOT({PORTABLE}),[calculable])",
        reason="The ratio, {ratio}, is not above 1.",
    ),
    Branch(
        when="It meets an exemption test, and its obstacles, if any, allow that",
        verdict="exempt",
        source="Given with each test",
        applies=lambda row: row.meets_exemption and row.exemptable,
        formula="AND(ISNUMBER([exemption]),N([exemption])<=1,[exemptable])",
        reason="{test}: met.",
    ),
    Branch(
        when="An obstacle applies",
        verdict="needs_evaluation",
        source="Given with each obstacle",
        applies=lambda row: not row.calculable,
        formula="NOT([calculable])",
        reason="{obstacle}, so it takes an assessment.",
    ),
    Branch(
        when="Otherwise: the device is portable, and it meets no exemption test",
        verdict="needs_evaluation",
        source="47 CFR 2.1093, or the rule set's equivalent",
        applies=lambda row: True,
        formula="TRUE",
        reason="The device is portable and meets no exemption. {advice}",
        finding=finding_codes.NOT_EXEMPT,
    ),
)


@cache
def row_branch(*facts: bool) -> Branch[RowFacts]:
    """Return the branch that decides a row, given the fields of `RowFacts`. Thousands of rows share a few answers."""
    return first_that_applies(ROW_VERDICTS, RowFacts(*facts))
