"""The simultaneous transmission section: each group's sum, term by term."""

from collections.abc import Iterator
from dataclasses import replace

from calculations.rf import display
from calculations.rf.results import GroupResult, MemberTerm, RuleResult
from calculations.rf.rules import RULE_SETS, RuleSet
from compliance.exhibits.content import Block, Column, Facts, Field, Heading, Line, Paragraph, Table, tabulate
from compliance.exhibits.sections.sar_terms import SarTerm, sar_terms
from compliance.exhibits.subject import Subject


def section(subject: Subject, result: RuleResult) -> Iterator[Block]:
    if result.groups:
        yield Heading("Simultaneous transmission", 2)
    rule = RULE_SETS[result.rule]
    sars_by_group = [sar_terms(subject, rule, group) for group in result.groups]
    if any(map(_has_estimate, sars_by_group)):
        yield from _estimating(rule)
    declared = {group.name: group for group in subject.device.simultaneous or []}
    for group, sars in zip(result.groups, sars_by_group, strict=True):
        members = declared[group.name].members if group.name in declared else []
        left_out = "; ".join(f"{each.radio}: {', '.join(each.except_modes)}" for each in members if each.except_modes)
        if group.members:
            yield _terms(subject, group, sars if all(sars) or _has_estimate(sars) else [None] * len(sars))
        yield Facts.known(
            ("Sum of SAR", _sum_of_sar(group, sars)),
            ("Sum", _sum(group)),
            ("Modes left out †", left_out),
            ("Exemption", _exemption(group, _has_estimate(sars))),
            ("Verdict", display.VERDICT_LABELS[group.verdict]),
        )


def _has_estimate(sars: list[SarTerm | None]) -> bool:
    return any(each and each.power_mw is not None for each in sars)


def _estimating(rule: RuleSet) -> Iterator[Block]:
    """Yield how the rule set estimates SAR."""
    for table in (test.estimate.recalled for test in rule.exemptions if test.estimate):
        yield Paragraph(table.description)
        yield Table(table.title, [Column(each, holds="text") for each in table.columns], [*map(Line, table.rows)])


def _terms(subject: Subject, group: GroupResult, sars: list[SarTerm | None]) -> Table:
    by_power = subject.portable and group.exemption is not None and group.exemption.unit is not None
    by_power = by_power and sum(term.count for term in group.members) > 1
    shown = dict(zip(map(id, group.members), display.addends(group), strict=True))
    shown_w_kg = dict(zip(map(id, group.members), display.addends(_in_w_kg(group, sars)), strict=True))
    sar = {id(term): each for term, each in zip(group.members, sars, strict=True) if each}
    unit = "mW" if by_power else ""
    fields: list[Field[MemberTerm]] = [
        Field("Radio", lambda term: term.radio, holds="text"),
        Field("Antenna set", lambda term: term.antenna_set or "", holds="text"),
        Field("Mode", lambda term: term.mode or "", holds="text"),
        Field("Frequency", lambda term: display.plain(term.frequency_mhz), "MHz"),
        Field("P", lambda term: display.figure(sar[id(term)].power_mw) if id(term) in sar else "", "mW"),
        Field("SAR", lambda term: shown_w_kg[id(term)][0], "W/kg"),
        Field("Source", lambda term: sar[id(term)].source if id(term) in sar else "", holds="text"),
        Field("Limit", lambda term: display.plain(sar[id(term)].limit_w_kg) if id(term) in sar else "", "W/kg"),
        Field("Power" if by_power else "Ratio", lambda term: shown[id(term)][0], unit),
        Field("Count" if subject.device.simultaneous is None else "Count †", lambda term: str(term.count)),
        Field("Term", lambda term: shown[id(term)][1], unit),
    ]
    return tabulate(group.name, group.members, fields)


def _in_w_kg(group: GroupResult, sars: list[SarTerm | None]) -> GroupResult:
    """Return the group with SAR in place of each ratio, so that it is rounded and added up in the same way."""
    pairs = zip(group.members, sars, strict=True)
    members = [replace(term, ratio=sar.sar_w_kg if sar else None) for term, sar in pairs]
    return replace(group, members=members, ratio=sum(term.count * (term.ratio or 0) for term in members))


def _sum_of_sar(group: GroupResult, sars: list[SarTerm | None]) -> str | None:
    """Return the sum in W/kg, if every term is SAR under one limit."""
    limits_w_kg = {display.plain(each.limit_w_kg) for each in sars if each}
    if group.ratio is None or group.verdict == "incomplete" or not all(sars) or len(limits_w_kg) != 1:
        return None
    return f"{_addition(_in_w_kg(group, sars))} W/kg, against a limit of {limits_w_kg.pop()} W/kg"


def _addition(group: GroupResult) -> str:
    pairs = zip(group.members, display.addends(group), strict=True)
    known = [(term.count, ratio) for term, (ratio, _) in pairs if term.ratio is not None]
    terms = " + ".join(f"{count} × {ratio}" if count > 1 else ratio for count, ratio in known)
    return f"{terms} = {display.ratio(group.ratio)}"


def _sum(group: GroupResult) -> str:
    if group.ratio is None:
        return "There is none, as not every radio has a ratio that may be added."
    total = _addition(group)
    if group.ratio > 1:
        return f"{total} > 1"
    if group.verdict == "incomplete" or any(term.ratio is None for term in group.members):
        return f"{total}, which is only part of the sum"
    return f"{total} ≤ 1"


def _exemption(group: GroupResult, estimated: bool) -> str | None:
    test = group.exemption
    if test is None:
        return None
    fractions = "SAR over the limit" if estimated else "fractions of their thresholds"
    name = "Total time-averaged conducted power" if test.unit else f"Sum of the radios' {fractions}"
    return f"{name}: {display.exemption(test)}, {'met' if test.exempt else 'not met'}"
