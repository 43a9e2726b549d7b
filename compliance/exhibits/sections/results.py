"""A device under one rule set."""

from collections.abc import Iterator
from itertools import groupby

from calculations.rf import display
from calculations.rf.display import NOTHING, decibels, figure, plain
from calculations.rf.results import Row, RuleResult
from calculations.rf.rules import RULE_SETS, RuleSet
from calculations.rf.rules.exemptions import Compared, Use
from calculations.rf.units import from_db
from compliance.exhibits.content import Block, Facts, Field, Heading, Paragraph, Table, tabulate
from compliance.exhibits.sections import limits, sums
from compliance.exhibits.sections.gain import source_name, way_of
from compliance.exhibits.sections.power import FREQUENCY, MODE, milliwatts
from compliance.exhibits.subject import Case, Subject
from devices.documents.schema import Assessment

_QUANTITIES = {
    "sar_1g": "SAR over 1 g",
    "sar_10g": "SAR over 10 g",
    "power_density": "Power density",
    "e_field": "E field",
    "h_field": "H field",
    "power": "Power",
}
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
    yield from _exemptions(subject, result)
    yield from _assessments(subject, result)
    yield from sums.section(subject, result)
    if worst is not None and worst.eirp_mw:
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
    if references := {case.row.assessment: None for case in cases if case.row.assessment is not None}:
        notes.append(f"§ From an assessment, in place of the calculation: {'; '.join(references)}.")
    if subject.portable and any(case.row.exemption for case in cases):
        notes.append("The ratio of an exemption test is worked out below.")
    return tabulate(name, cases, fields, marked=lambda case: case.row is worst, note=" ".join(notes))


def _exemptions(subject: Subject, result: RuleResult) -> Iterator[Block]:
    tested = [(case, case.row.exemption) for case in subject.cases[result.rule] if case.row.exemption]
    if not tested:
        return
    tests = {test.id: test for test in RULE_SETS[result.rule].exemptions}
    outcomes = {id(case): exemption for case, exemption in tested}
    use = Use(subject.device.distance_cm, subject.device.body_part == "limb")

    def compared(case: Case) -> Compared:
        threshold = tests[outcomes[id(case)].test].threshold(case.row.frequency_mhz, use)
        assert threshold
        return threshold.deciding(case.figures.conducted_mw or 0, case.figures.eirp_mw or 0).compared

    def test_name(case: Case) -> str:
        test = tests[outcomes[id(case)].test]
        return test.short_title or test.title

    by_power = any(compared(case).power_weight for case, _ in tested)
    fields: list[Field[Case]] = [
        MODE,
        FREQUENCY,
        Field("P", lambda case: figure(case.figures.conducted_mw) if by_power else "", "mW"),
        Field("Test", test_name, holds="text"),
        Field("Quantity", lambda case: compared(case).name, holds="text"),
        Field("Against threshold", lambda case: display.exemption(case.row.exemption)),
        Field("Ratio", lambda case: display.ratio(outcomes[id(case)].ratio)),
        Field("Met", lambda case: "Yes" if outcomes[id(case)].exempt else "No", holds="text"),
    ]
    yield Heading("Exemptions", 2)
    if not subject.portable:
        some_exempt = any(row.verdict == "exempt" for row in result.rows)
        deciding = ", and decides only the rows marked Exempt" if some_exempt else ""
        yield Paragraph(
            f"The results above decide the verdict. Exemption from routine evaluation is shown beside them{deciding}."
        )
    yield from limits.exemption_tests(result)
    note = "Each row shows the test with the lowest ratio."
    note = f"P is the time-averaged conducted power. {note}" if by_power else note
    cases = [case for case, _ in tested]
    yield tabulate("Exemption tests", cases, fields, group=lambda case: source_name(case.row), note=note)


def _assessments(subject: Subject, result: RuleResult) -> Iterator[Block]:
    deciding = {(row.radio, row.assessment) for row in result.rows}
    listed = [
        (radio.name, each)
        for radio in subject.device.radios
        for each in radio.assessments
        if (radio.name, each.reference) in deciding and (each.rules is None or result.rule in each.rules)
    ]
    if not listed:
        return

    def holds_for(each: Assessment) -> str:
        modes = f"{', '.join(each.modes)}; " if each.modes else ""
        return (
            f"{modes}{plain(each.from_mhz)}–{plain(each.to_mhz)} MHz, up to {plain(each.power_dbm)} dBm and "
            f"{plain(each.gain_dbi)} dBi, from {plain(each.distance_cm)} cm"
        )

    fields: list[Field[tuple[str, Assessment]]] = [
        Field("Reference", lambda each: each[1].reference, holds="text"),
        Field("Quantity", lambda each: _QUANTITIES[each[1].quantity], holds="text"),
        Field("Value", lambda each: plain(each[1].value)),
        Field("Limit", lambda each: plain(each[1].limit)),
        Field("Unit", lambda each: each[1].unit or NOTHING, holds="text"),
        Field("Holds for", lambda each: holds_for(each[1]), holds="text"),
    ]
    yield Heading("Assessments", 2)
    yield Paragraph(
        "These results come from outside this calculation, and decide the rows that they cover. The ratio is the "
        "value over the limit, squared for a field strength. Of several, the worst counts, and a SAR limit above the "
        "rule's own is not accepted."
    )
    yield tabulate("Assessments", listed, fields, group=lambda each: each[0], note="Power is time-averaged.")


def _worked(subject: Subject, result: RuleResult, row: Row) -> Iterator[Block]:
    steps = subject.workings.explain(result.rule, row.radio, row.antenna_set, row.mode, row.frequency_mhz).steps
    yield Heading("The worst row, step by step", 2)
    yield Paragraph(f"{source_name(row)}, {row.mode} at {plain(row.frequency_mhz)} MHz:")
    yield Facts([(step.title, "\n".join(step.lines)) for step in steps])
