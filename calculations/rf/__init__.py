"""The RF exposure engine. Pure Python: a device document in, an evaluation out.

sources -> power, gain -> emission -> judge (with rules, assessments) -> groups -> engine
"""

from calculations.rf.engine import ENGINE_VERSION, evaluate
from calculations.rf.explanation.workings import Workings, explain
from calculations.rf.results import Evaluation, Verdict, worst

__all__ = ["ENGINE_VERSION", "Evaluation", "Verdict", "Workings", "evaluate", "explain", "worst"]
