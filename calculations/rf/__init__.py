"""The RF exposure engine. Pure Python: a device document in, an evaluation out.

The modules, in the order that a figure passes through them:

    sources     the modes of each radio, and whether their data is valid
    bands       the frequencies at which a band is evaluated
    power       readings and tune-up to conducted power
    gain        antennas to directional gain
    emission    power and gain to EIRP
    rows        EIRP to a ratio under one of the `rules`, or from `assessments`; `row_verdicts` decides
    groups      which radios transmit together
    sums        their ratios added up; `group_verdicts` decides
    engine      all of that for each rule set

Its own terms:

    block       one mode through one antenna set, with an emission for each channel
    judge       the object that applies one rule set to one device
    cover       an assessment, with the limit used and the ratio that it gives a row
    obstacle    a circumstance, such as the near field, in which no calculation can pass
    distant     mobile or fixed, as opposed to portable
    room        the ratio that a block may reach before one of its groups sums to more than 1

Every formula names its source. "Farfield's own" marks physics or caution that goes beyond what a rule asks.
"""

from calculations.rf.engine import ENGINE_VERSION, evaluate
from calculations.rf.explanation.workings import Workings, explain
from calculations.rf.results import Evaluation, Verdict, worst

__all__ = ["ENGINE_VERSION", "Evaluation", "Verdict", "Workings", "evaluate", "explain", "worst"]
