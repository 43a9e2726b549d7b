"""Verdict tables: ordered branches, of which the first that applies decides.

The engine, the explanations, the workbook and docs/rules.md all read the same two tables, `row_verdicts.ROW_VERDICTS`
and `group_verdicts.GROUP_VERDICTS`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from calculations.rf.finding_codes import Cause
from calculations.rf.formulas import label
from calculations.rf.results import Verdict

Facts = TypeVar("Facts")

OURS = "Farfield's own"


@dataclass(frozen=True, kw_only=True, eq=False)
class Branch(Generic[Facts]):
    """One line of a verdict table.

    `when`, `applies` and `formula` state one condition three times: for people, for the engine and for the workbook.
    Each may assume that no earlier branch applied. `reason` is what an explanation says, and `finding` is raised
    whenever the branch decides.
    """

    when: str
    verdict: Verdict
    source: str
    applies: Callable[[Facts], bool]
    formula: str
    reason: str = ""
    finding: Cause | None = None


def first_that_applies(table: Sequence[Branch[Facts]], facts: Facts) -> Branch[Facts]:
    return next(branch for branch in table if branch.applies(facts))


def table_formula(table: Sequence[Branch[Facts]]) -> str:
    """Return a table as one workbook formula of nested IFs. Its last branch takes whatever is left."""
    *branches, last = table
    formula = label(last.verdict)
    for branch in reversed(branches):
        formula = f"IF({branch.formula},{label(branch.verdict)},{formula})"
    return formula
