"""The basis of a `pass` or `exempt` verdict: calculation, assessments, exemptions and simultaneous sums."""

from typing import Literal, NamedTuple

from calculations.rf.results import GroupResult, Row, RuleResult
from calculations.rf.rules import RULE_SETS, RuleSet
from compliance.exhibits.content import listing
from compliance.exhibits.sections.sar_terms import sar_terms
from compliance.exhibits.subject import Subject


class Ground(NamedTuple):
    """The basis of one row's verdict. `source` is the assessment's name or the exemption's citation."""

    kind: Literal["calculation", "assessment", "exemption"]
    source: str = ""


def radios_by_ground(subject: Subject, result: RuleResult) -> dict[Ground, list[str]]:
    """Group the radios' names by the basis of their rows' verdicts.

    Every chain is considered, since those of a `one_chain` mode can each have a different basis.
    """
    rule, grouped = RULE_SETS[result.rule], dict[Ground, dict[str, None]]()
    for row in subject.workings.rows_by_chain(result.rule):
        grouped.setdefault(_ground(rule, row), {})[row.radio] = None
    return {ground: list(radios) for ground, radios in grouped.items()}


def in_words(subject: Subject, result: RuleResult) -> str:
    """Return a sentence for each basis, naming its radios, and then one for each kind of sum, naming its groups."""
    phrases = {
        "calculation": "within the limits by calculated power density",
        "assessment": "within the limit of the assessment “{}”",
        "exemption": "exempt under {}",
    }
    grounds = radios_by_ground(subject, result)
    clauses = []
    for ground, radios in grounds.items():
        elsewhere = {radio for other, names in grounds.items() if other != ground for radio in names}
        named = listing(f"{radio} (in part)" if radio in elsewhere else radio for radio in radios)
        clauses.append(f"{named} {'is' if len(radios) == 1 else 'are'} {phrases[ground.kind].format(ground.source)}.")
    sums: dict[str, list[str]] = {}
    for group in real_sums(result):
        sums.setdefault(_sum_basis(subject, RULE_SETS[result.rule], group), []).append(f"“{group.name}”")
    clauses += [f"Simultaneous transmission ({listing(names)}) is {words}." for words, names in sums.items()]
    return " ".join(clauses)


def real_sums(result: RuleResult) -> list[GroupResult]:
    """Return the groups that add up more than one transmitter. Any other only repeats its radio's own result."""
    return [group for group in result.groups if sum(term.count for term in group.members) > 1]


def _ground(rule: RuleSet, row: Row) -> Ground:
    if row.assessment is not None and row.verdict == "exempt":
        return Ground("exemption", f"the threshold cited in “{row.assessment}”")
    if row.assessment is not None:
        return Ground("assessment", row.assessment)
    if row.verdict == "exempt" and row.exemption:
        return Ground("exemption", next(test.citation for test in rule.exemptions if test.id == row.exemption.test))
    return Ground("calculation")


def _sum_basis(subject: Subject, rule: RuleSet, group: GroupResult) -> str:
    if group.verdict != "exempt" or group.exemption is None:
        return "within the limits by the sum of the ratios"
    under = f" under {rule.sum_citation}" if rule.sum_citation else ""
    if group.exemption.unit:
        return f"exempt{under} by the total power"
    of_sar = all(sar_terms(subject, rule, group))
    return f"exempt{under} by the sum of {'estimated or measured SAR' if of_sar else 'the fractions'}"
