"""The building blocks of the workbook formulas that stand beside each rule in the engine.

A formula is Excel's own text, in which `[name]` stands for a cell: the column of that name in the same row, unless
the workbook fills in another. The engine never runs these. Tests have LibreOffice recalculate them, and compare.
"""

from calculations.rf.display import NOTHING, VERDICT_LABELS
from calculations.rf.results import Verdict
from calculations.rf.units import LIGHT_CM_MHZ

# What a formula gives where there is no figure. MAX, MIN, SUM and COUNT pass over it.
NONE = f'"{NOTHING}"'

# Names that every workbook defines.
DISTANCE = "Distance_cm"
REFLECTION = "Reflection_factor"
PORTABLE = "Is_portable"
IMPLANT = "Is_implant"

IN_NEAR_FIELD = f"{DISTANCE}<{LIGHT_CM_MHZ}/[frequency]/(2*PI())"


def label(verdict: Verdict) -> str:
    """Return a verdict as a formula's quoted text."""
    return f'"{VERDICT_LABELS[verdict]}"'


def fill(formula: str, **cells: str) -> str:
    """Replace each `[name]` that is given with a reference to a cell elsewhere, or with a constant."""
    for name, cell in cells.items():
        formula = formula.replace(f"[{name}]", cell)
    return formula
