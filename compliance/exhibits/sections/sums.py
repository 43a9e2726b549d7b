"""The simultaneous transmission section: each group's sum, term by term."""

from collections.abc import Iterator

from calculations.rf import display
from calculations.rf.results import GroupResult, MemberTerm, RuleResult
from compliance.exhibits.content import Block, Facts, Field, Heading, Table, tabulate
from compliance.exhibits.subject import Subject


def section(subject: Subject, result: RuleResult) -> Iterator[Block]:
    if result.groups:
        yield Heading("Simultaneous transmission", 2)
    declared = {group.name: group for group in subject.device.simultaneous or []}
    for group in result.groups:
        members = declared[group.name].members if group.name in declared else []
        left_out = "; ".join(f"{each.radio}: {', '.join(each.except_modes)}" for each in members if each.except_modes)
        if group.members:
            yield _terms(subject, group)
        yield Facts.known(
            ("Sum", _sum(group)),
            ("Modes left out †", left_out),
            ("Exemption", _exemption(group)),
            ("Verdict", display.VERDICT_LABELS[group.verdict]),
        )


def _terms(subject: Subject, group: GroupResult) -> Table:
    by_power = subject.portable and group.exemption is not None and group.exemption.unit is not None
    by_power = by_power and sum(term.count for term in group.members) > 1
    shown = dict(zip(map(id, group.members), display.addends(group), strict=True))
    unit = "mW" if by_power else ""
    fields: list[Field[MemberTerm]] = [
        Field("Radio", lambda term: term.radio, holds="text"),
        Field("Antenna set", lambda term: term.antenna_set or "", holds="text"),
        Field("Mode", lambda term: term.mode or "", holds="text"),
        Field("Frequency", lambda term: display.plain(term.frequency_mhz), "MHz"),
        Field("Power" if by_power else "Ratio", lambda term: shown[id(term)][0], unit),
        Field("Count", lambda term: str(term.count)),
        Field("Term", lambda term: shown[id(term)][1], unit),
    ]
    return tabulate(group.name, group.members, fields)


def _sum(group: GroupResult) -> str:
    if group.ratio is None:
        return "There is none, as not every radio has a ratio that may be added."
    pairs = zip(group.members, display.addends(group), strict=True)
    known = [(term.count, ratio) for term, (ratio, _) in pairs if term.ratio is not None]
    terms = " + ".join(f"{count} × {ratio}" if count > 1 else ratio for count, ratio in known)
    total = f"{terms} = {display.ratio(group.ratio)}"
    if group.ratio > 1:
        return f"{total} > 1"
    if group.verdict == "incomplete" or len(known) < len(group.members):
        return f"{total}, which is only part of the sum"
    return f"{total} ≤ 1"


def _exemption(group: GroupResult) -> str | None:
    test = group.exemption
    if test is None:
        return None
    name = "Total time-averaged conducted power" if test.unit else "Sum of the radios' fractions of their thresholds"
    return f"{name}: {display.exemption(test)}, {'met' if test.exempt else 'not met'}"
