"""Open findings, and the conclusion."""

from collections.abc import Iterator

from calculations.rf import display
from calculations.rf.findings import statement_of
from calculations.rf.results import ACCEPTED, UNSETTLED, Finding, RuleResult, Verdict
from calculations.rf.rules import RULE_SETS
from compliance.exhibits.content import TONES, Block, Facts, Field, Heading, Notice, Paragraph, listing, tabulate
from compliance.exhibits.sections import basis
from compliance.exhibits.subject import Subject

_SHORT: dict[Verdict, str] = {
    "fail": "The device exceeds the RF exposure limits of {rules} at {distance} cm.",
    "incomplete": "Data is missing, so no conclusion can be drawn under {rules}.",
    "needs_evaluation": "Calculation cannot settle the exposure under {rules}: a further evaluation, such as a SAR "
    "or field measurement, is needed.",
}


def findings(subject: Subject) -> Iterator[Block]:
    def rules(finding: Finding) -> str:
        own = [RULE_SETS[each.rule].title for each in subject.results if each.rule in (finding.rules or ())]
        return "; ".join(own) if len(own) < len(subject.results) else ""

    fields: list[Field[Finding]] = [
        Field("Severity", lambda finding: finding.severity.capitalize(), holds="text"),
        Field("Finding", statement_of, holds="text"),
        Field("Only under", rules, holds="text"),
    ]
    if subject.findings:
        yield Heading("Open findings")
        yield tabulate("Findings", subject.findings, fields, marked=lambda finding: finding.severity == "error")


def outcome(subject: Subject) -> Notice:
    """Return the verdict in words. Unless every rule set is met, those that are met go unmentioned."""
    if subject.verdict in ACCEPTED:
        sentences = list(_met(subject))
    else:
        sentences = []
        for verdict, sentence in _SHORT.items():
            if rules := [_cited(subject, result) for result in subject.results if result.verdict == verdict]:
                sentences.append(sentence.format(rules=listing(rules), distance=_distance(subject)))
    text = " ".join(sentences) or "No rule set was chosen, so no conclusion can be drawn."
    title = f"Result: {display.verdict_label(subject.verdict, subject.partly_exempt)}"
    return Notice(title, text, TONES[subject.verdict], states_verdict=True)


def _met(subject: Subject) -> Iterator[str]:
    """Yield the sentences that say how each rule set is met. Those met by calculation alone share one."""
    opening, calculated, others = f"At {_distance(subject)} cm the device", [], []
    for result in subject.results:
        found, cited = basis.radios_by_ground(subject, result), _cited(subject, result)
        kinds = {ground.kind for ground in found}
        if kinds == {"calculation"}:
            calculated.append(cited)
        elif kinds == {"exemption"} and not basis.real_sums(result):
            tests = listing(ground.source for ground in found)
            others.append(f"{opening} is exempt from further RF exposure evaluation under {tests}.")
        else:
            others += [f"{opening} meets the requirements of {cited}, as follows.", basis.in_words(subject, result)]
    if calculated:
        yield f"{opening} complies with the RF exposure limits of {listing(calculated)}, by calculated power density."
    yield from others


def _distance(subject: Subject) -> str:
    return display.plain(subject.device.distance_cm)


def _cited(subject: Subject, result: RuleResult) -> str:
    rule = RULE_SETS[result.rule]
    shared = sum(RULE_SETS[each.rule].citation == rule.citation for each in subject.results) > 1
    return f"{rule.citation} ({rule.title})" if shared else rule.citation


def rules_left_out(subject: Subject) -> Iterator[Block]:
    """Yield a notice if the device is not cleared under a rule set that this exhibit leaves out."""
    others = [each for each in subject.evaluation.results if each.rule not in subject.rules]
    short = [each for each in others if each.verdict not in ACCEPTED]
    if short:
        verdicts = "; ".join(f"{RULE_SETS[each.rule].title}: {display.VERDICT_LABELS[each.verdict]}" for each in short)
        yield Notice("Other rule sets", f"This report does not cover all the device's rule sets. {verdicts}.", "open")


def conclusion(subject: Subject) -> Iterator[Block]:
    yield Heading("Conclusion")
    yield outcome(subject)
    yield from rules_left_out(subject)
    yield Facts([(RULE_SETS[result.rule].title, _in_brief(subject, result)) for result in subject.results])
    yield Paragraph(
        "Decision rule: simple acceptance. A ratio, or a sum of ratios, is accepted when it is 1 or less before any "
        "rounding that the rule does not itself prescribe. No guard band is applied for measurement uncertainty. "
        "Nothing is accepted while data is missing."
    )


def _in_brief(subject: Subject, result: RuleResult) -> str:
    text = f"{display.verdict_label(result.verdict, result.partly_exempt)}."
    if result.worst_ratio is not None:
        known = " known" if result.verdict in UNSETTLED else ""
        text += f" The highest{known} ratio{' or sum' if result.groups else ''} is {display.ratio(result.worst_ratio)}."
    if result.verdict == "fail" and (result.min_distance_cm or 0) > subject.device.distance_cm:
        text += f" The calculated density falls to the limit at {display.min_distance(result.min_distance_cm)} cm."
    if result.exempt_from_cm is not None:
        text += f" The shortest distance from which the device is exempt is {display.plain(result.exempt_from_cm)} cm."
    if result.general_min_distance_cm is not None:
        bystanders = display.permitted_distance(result.general_min_distance_cm)
        text += (
            f" For bystanders, the calculated density is within the general population's limits from {bystanders} cm."
        )
    return text
