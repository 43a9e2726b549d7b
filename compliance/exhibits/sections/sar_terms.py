"""The terms of a portable group's sum as SAR in W/kg, measured or estimated."""

from typing import NamedTuple

from calculations.rf.assessment_limits import in_first_unit
from calculations.rf.results import GroupResult, MemberTerm, Row
from calculations.rf.rules import RuleSet
from calculations.rf.rules.exemptions import Use
from calculations.rf.rules.fcc_sar_exclusion import estimated_sar_w_kg
from compliance.exhibits.subject import Subject, place


class SarTerm(NamedTuple):
    """One radio's SAR, with its limit. `power_mw` is what an estimate rests on, and None for a measurement."""

    sar_w_kg: float
    limit_w_kg: float
    source: str
    power_mw: float | None = None


def sar_terms(subject: Subject, rule: RuleSet, group: GroupResult) -> list[SarTerm | None]:
    """Return the SAR behind each member's term, or None for a member whose term is not one of SAR."""
    is_real_sum = sum(term.count for term in group.members) > 1
    if not (subject.portable and is_real_sum) or (group.exemption and group.exemption.unit):
        return [None] * len(group.members)
    return [_measured(subject, rule, term) or _estimated(subject, rule, term) for term in group.members]


def _is_behind(row: Row, term: MemberTerm) -> bool:
    return row.frequency_mhz == term.frequency_mhz and place(row) == place(term)


def _measured(subject: Subject, rule: RuleSet, term: MemberTerm) -> SarTerm | None:
    for row, (assessment, limit, ratio), _ in subject.assessed[rule.id]:
        if _is_behind(row, term) and ratio == term.ratio and assessment.quantity in ("sar_1g", "sar_10g"):
            scale = in_first_unit(assessment, 1) or 1
            source = ", ".join(filter(None, (assessment.reference, assessment.position)))
            return SarTerm(assessment.value * scale, limit * scale, source)
    return None


def _estimated(subject: Subject, rule: RuleSet, term: MemberTerm) -> SarTerm | None:
    """Return the estimate behind a term. A term does not name its chain, so each is tried."""
    if not (term.ratio and any(test.estimate for test in rule.exemptions)):
        return None
    use, estimates = Use.of(subject.device), []
    for row in subject.workings.rows_by_chain(rule.id):
        if not _is_behind(row, term):
            continue
        if row.assessment is not None and row.ratio == term.ratio:
            return None
        if row.exemption and row.exemption.exempt:
            power_mw = subject.workings.figures(row).conducted_mw or 0
            estimates.append((estimated_sar_w_kg(row.frequency_mhz, use, power_mw, row.exemption.ratio), power_mw))
    if not estimates:
        return None
    sar_w_kg, power_mw = max(estimates)
    limit_w_kg = rule.sar_limits_w_kg["sar_10g" if use.limb else "sar_1g", "general"]
    return SarTerm(sar_w_kg, limit_w_kg, "Estimated", power_mw)
