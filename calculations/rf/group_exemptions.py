"""The tests that exempt several sources together. Each function has its workbook formula below it."""

from calculations.rf.groups import Highest, Member, Summary, add_up
from calculations.rf.results import Exemption
from calculations.rf.rules import RuleSet
from calculations.rf.rules.fcc_exemptions import ONE_MILLIWATT

SUM_OF_FRACTIONS = "sum"


def by_sum_of_fractions(rule: RuleSet, members: list[Member], summaries: list[Summary]) -> Exemption | None:
    """Test that the members' fractions of their thresholds add up to 1 or less (47 CFR 1.1307(b)(3)(ii); EN 62479).

    There is no such sum if a row has no fraction, or has an assessment that the rule set does not let in.
    """
    fractions = [summary.fraction for summary in summaries]
    if not all(each.complete for each in fractions):
        return None
    if not rule.sums_mix_assessments and any(True in summary.assessed for summary in summaries):
        return None
    total = add_up(members, fractions) or 0.0
    return Exemption(SUM_OF_FRACTIONS, value=total, threshold=1.0, unit=None, ratio=total, exempt=total <= 1)


def sum_of_fractions_formula(rule: RuleSet) -> str:
    unmixed = "" if rule.sums_mix_assessments else ",[assessed]=0"
    return f"AND(ISNUMBER([fraction]),N([fraction])<=1{unmixed})"


def by_total_power(rule: RuleSet, members: list[Member], summaries: list[Summary]) -> Exemption | None:
    """Test that the members' conducted powers total less than 1 mW (47 CFR 1.1307(b)(3)(ii)). None unless they do.

    Low power does not undo what was measured, so the assessed members must also sum to 1 or less (Farfield's own).
    """
    below_mw, powers = rule.total_power_below_mw, [summary.power_mw for summary in summaries]
    if not below_mw or not all(each.complete for each in powers):
        return None
    total_mw = add_up(members, powers) or 0.0
    assessed = [summary.ratio if True in summary.assessed else Highest(0, None, True) for summary in summaries]
    if total_mw >= below_mw or (add_up(members, assessed) or 0) > 1:
        return None
    return Exemption(
        ONE_MILLIWATT.id, value=total_mw, threshold=below_mw, unit="mW", ratio=total_mw / below_mw, exempt=True
    )


def total_power_formula(rule: RuleSet) -> str:
    if not rule.total_power_below_mw:
        return "FALSE"
    return f"AND(ISNUMBER([conducted]),N([conducted])<{rule.total_power_below_mw:g},[assessed_sum]<=1)"
