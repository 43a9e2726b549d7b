"""A device under one rule set."""

from collections.abc import Iterator
from itertools import groupby

from calculations.rf import display
from calculations.rf.display import decibels, figure, plain
from calculations.rf.results import Row, RuleResult
from calculations.rf.rules import RULE_SETS, RuleSet
from calculations.rf.units import from_db
from compliance.exhibits.content import Block, Facts, Field, Heading, Paragraph, Table, listing, tabulate
from compliance.exhibits.sections import assessments, exemptions, limits, sums
from compliance.exhibits.sections.gain import source_name, way_of
from compliance.exhibits.sections.power import FREQUENCY, WORST_AT, milliwatts
from compliance.exhibits.subject import Case, Subject

_EIRP_MARKS = {"table": "", "floor": " ‡", "radiated": " ‡"}


def section(subject: Subject, result: RuleResult) -> Iterator[Block]:
    rule, cases = RULE_SETS[result.rule], subject.cases[result.rule]
    yield Heading(rule.title)
    yield from limits.section(subject, result)
    if not cases:
        yield Paragraph("There is no channel to evaluate.")
    else:
        yield Heading(f"Results at {plain(subject.device.distance_cm)} cm", 2)
    worst = result.worst_row()
    for name, run in groupby(cases, lambda case: source_name(case.row)):
        yield _results(subject, rule, name, list(run), worst if len(cases) > 1 else None)
    yield from exemptions.section(subject, result)
    yield from assessments.section(subject, result)
    yield from sums.section(subject, result)
    if worst is not None and (worst.eirp_mw or worst.assessment is not None):
        yield from _worked(subject, result, worst)


def _results(subject: Subject, rule: RuleSet, name: str, cases: list[Case], worst: Row | None) -> Table:
    def density(case: Case) -> tuple[str, str]:
        return display.density(case.row.power_density_mw_cm2, case.row.limit_mw_cm2, rule.unit)

    def numeric_gain(case: Case) -> str:
        return figure(None if case.row.gain_dbi is None else from_db(case.row.gain_dbi))

    def mode(case: Case) -> str:
        return f"{case.row.mode}, chain {case.row.chain}" if way_of(case) == "one_chain" else case.row.mode

    pulsed = any(case.row.duty_cycle < 1 for case in cases)
    fields: list[Field[Case]] = [
        Field("Mode", mode, holds="text"),
        FREQUENCY,
        WORST_AT,
        Field("Power", lambda case: decibels(case.row.power_dbm), "dBm"),
        Field("Power", lambda case: milliwatts(case.row.power_dbm), "mW"),
        Field("Gain", lambda case: decibels(case.row.gain_dbi), "dBi"),
        Field("Gain", numeric_gain, "numeric"),
        Field("Duty cycle", lambda case: plain(case.row.duty_cycle) if pulsed else ""),
        Field("EIRP", lambda case: figure(case.row.eirp_mw) + _EIRP_MARKS[case.figures.decided_by], "mW"),
        Field("Density", lambda case: density(case)[0], rule.unit),
        Field("Limit", lambda case: density(case)[1], rule.unit),
        Field("Ratio", lambda case: display.ratio(case.row.ratio) + ("" if case.row.assessment is None else " §")),
        Field("Verdict", lambda case: display.VERDICT_LABELS[case.row.verdict], holds="verdict"),
    ]
    notes = []
    if any(case.row is worst for case in cases):
        notes.append("The row in bold is the worst under this rule set.")
    if any(case.figures.decided_by != "table" for case in cases):
        notes.append("‡ From the chains one by one or from a radiated reading, not from power × gain.")
    antennas = {chain.antenna for case in cases for chain in case.figures.chains}
    if assumed := sorted(subject.assumed_antennas.intersection(antennas)):
        notes.append(f"The gain of {listing(f'“{each}”' for each in assumed)} is assumed.")
    if any(case.row.power_density_mw_cm2 for case in cases) and (factor := subject.device.reflection_factor) != 1:
        notes.append(f"The density includes the reflection factor of {plain(factor)}.")
    if references := {case.row.assessment: None for case in cases if case.row.assessment is not None}:
        notes.append(f"§ From an assessment, in place of the calculation: {'; '.join(references)}.")
    if subject.portable and any(case.row.exemption for case in cases):
        notes.append("The ratio of an exemption test is worked out below.")
    return tabulate(name, cases, fields, marked=lambda case: case.row is worst, note=" ".join(notes))


def _worked(subject: Subject, result: RuleResult, row: Row) -> Iterator[Block]:
    steps = subject.workings.explain(result.rule, row.radio, row.antenna_set, row.mode, row.channel_mhz).steps
    if row.eirp_mw is None:  # measured fields decide it
        steps = [step for step in steps if step.key not in ("power", "gain")]
    channel = display.frequencies(row.channel_mhz, row.to_mhz)
    yield Heading("The worst row, step by step", 2)
    yield Paragraph(f"{source_name(row)}, {row.mode} at {channel} MHz:", keep_with_next=True)
    yield Facts([(step.title, "\n".join(step.lines)) for step in steps])
