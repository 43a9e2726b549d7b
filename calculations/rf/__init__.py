"""The RF exposure engine. Pure Python: a device document in, an evaluation out.

The modules, in the order that a figure passes through them:

    sources     the modes of each radio, and whether their data is valid
    power       readings and tune-up to conducted power
    gain        antennas to directional gain
    emission    power and gain to EIRP
    rows        EIRP to a ratio under one of the `rules`, or from `assessments`; `row_verdicts` decides
    groups      which radios transmit together
    sums        their ratios added up; `group_verdicts` decides
    engine      all of that for each rule set

Every formula names its source. "Farfield's own" marks physics or caution that goes beyond what a rule asks.
"""

from calculations.rf.engine import ENGINE_VERSION, evaluate
from calculations.rf.explanation.workings import Workings, explain
from calculations.rf.results import Evaluation, Verdict, worst

__all__ = ["ENGINE_VERSION", "Evaluation", "Verdict", "Workings", "evaluate", "explain", "worst"]
