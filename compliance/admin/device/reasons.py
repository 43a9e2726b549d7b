"""A verdict's reason, in a sentence."""

from calculations import phrases
from calculations.rf import display
from calculations.rf.results import Finding, GroupResult, MemberTerm, Row, RuleResult
from calculations.rf.rules import RULE_SETS


def place(row: Row | MemberTerm) -> str:
    return f"{row.radio} / {row.mode} at {phrases.frequency(row)}"


def reason(result: RuleResult, findings: list[Finding]) -> str:
    """Return the sentence that says why a rule set gives its verdict."""
    deciding = result.deciding_part()
    if result.verdict == "incomplete" or deciding is None:
        errors = [finding.message for finding in findings if finding.severity == "error"]
        more = f" {len(errors) - 1} more to put right below." if len(errors) > 1 else ""
        return f"{errors[0]}{more}" if errors else "Data is missing."
    subject = f'the sum for "{deciding.name}"' if isinstance(deciding, GroupResult) else place(deciding)
    figures = _figures(deciding, result.rule)
    if result.verdict == "fail":
        return f"Over the limit: {subject}{figures}."
    if result.verdict == "needs_evaluation":
        # A ratio below 1 is not what stands in the way. The findings say what does.
        figures = figures if (deciding.ratio or 0) > 1 else ""
        return f"Calculation cannot clear {subject}{figures}. Enter a measured result as an assessment."
    opening = "Everything is within its limit" if result.verdict == "pass" else "No further evaluation is needed"
    if result.verdict == "exempt" and any(row.verdict == "pass" for row in result.rows):
        opening = "Some sources are exempt, and the rest are within their limits"
    return f"{opening}. The closest is {subject}{figures}."


def _figures(part: Row | GroupResult, rule: str) -> str:
    """Return the clause that gives the deciding row's or group's figures."""
    if isinstance(part, Row) and phrases.is_cited(part):
        return f", at {display.ratio(part.ratio)} of the threshold cited in {part.assessment}"
    if isinstance(part, Row) and part.assessment is not None:
        return f", assessed at {display.ratio(part.ratio)} of its limit in {part.assessment}"
    if part.exemption and (part.verdict == "exempt" or part.min_distance_cm is None) and part.exemption.unit:
        return f", where the exemption test gives {display.exemption(part.exemption)}"
    if isinstance(part, Row) and part.limit_mw_cm2 is not None:
        unit = RULE_SETS[rule].unit
        density, limit = display.density(part.power_density_mw_cm2, part.limit_mw_cm2, unit)
        return f", with {density} {unit} against a limit of {limit} {unit}"
    return "" if part.ratio is None else f", with a ratio of {display.ratio(part.ratio)} where 1 is allowed"
