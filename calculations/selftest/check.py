"""Compare one known answer with the engine's result."""

import math
from decimal import Decimal
from typing import NamedTuple

from calculations.rf.display import VERDICT_LABELS
from calculations.rf.results import Verdict

REFERENCE_TOLERANCE = 1e-6


class Check(NamedTuple):
    """One line of the validation record, with both values formatted for printing."""

    name: str
    expected: str
    found: str
    agrees: bool


def to_printed_digits(name: str, printed: str, found: float | None) -> Check:
    """Check a result against a published figure, to within half a unit of the figure's last digit."""
    if found is None:
        return Check(name, printed, "none", False)
    decimals = len(printed.partition(".")[2])
    agrees = abs(Decimal(found) - Decimal(printed)) * 10**decimals <= Decimal("0.5")
    return Check(name, printed, f"{found:.{decimals + 2}f}", agrees)


def to_one_in_a_million(name: str, exact: float, found: float | None) -> Check:
    """Check a result against an unrounded reference value."""
    if found is None:
        return Check(name, f"{exact:.7g}", "none", False)
    return Check(name, f"{exact:.7g}", f"{found:.7g}", math.isclose(found, exact, rel_tol=REFERENCE_TOLERANCE))


def same(name: str, expected: str, found: str) -> Check:
    """Check that two texts are equal."""
    return Check(name, expected, found, expected == found)


def same_verdict(name: str, expected: Verdict, found: Verdict) -> Check:
    return same(f"{name}, verdict", VERDICT_LABELS[expected], VERDICT_LABELS[found])
