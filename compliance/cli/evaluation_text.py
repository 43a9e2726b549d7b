"""An evaluation as text for a terminal."""

import textwrap
from collections.abc import Callable, Iterator
from typing import NamedTuple

import click

from calculations import phrases
from calculations.rf import display
from calculations.rf.explanation.workings import Explanation, Workings
from calculations.rf.results import Evaluation, Finding, GroupResult, MemberTerm, Row, RuleResult, Verdict
from calculations.rf.rules import RULE_SETS
from calculations.rf.units import DensityUnit
from compliance.cli.text_table import one_line, text_table
from devices.documents.schema import DeviceDocument

_COLOURS: dict[Verdict, str] = {
    "fail": "red",
    "incomplete": "yellow",
    "needs_evaluation": "yellow",
    "exempt": "green",
    "pass": "green",
}


class Column(NamedTuple):
    """A column of the results table. Figures are aligned right."""

    heading: str
    cell: Callable[[Row], str]
    is_figure: bool = True


def report(device: DeviceDocument, evaluation: Evaluation, explanations: list[Explanation]) -> Iterator[str]:
    """Yield the lines to print: the device, each rule set's results, explanations, findings and the verdict."""
    yield click.style(one_line(device.name) + (f" (FCC ID {device.fcc_id})" if device.fcc_id else ""), bold=True)
    part = "" if device.body_part == "head_body" else f", {device.body_part}"
    yield f"{device.category.capitalize()}{part}, {device.exposure} exposure, at {display.plain(device.distance_cm)} cm"
    if device.category != "portable" and device.reflection_factor != 1:
        yield f"Calculated densities include a reflection factor of {display.plain(device.reflection_factor)}."
    if assumed := [antenna.name for antenna in device.antennas if antenna.gain_source == "assumed"]:
        yield one_line(f"The gain is assumed for {', '.join(assumed)}.")
    workings = Workings(device) if any(radio.assessments for radio in device.radios) else None
    for result in evaluation.results:
        yield from _result(result, device.distance_cm, workings)
    for explanation in explanations:
        yield from _explanation(explanation)
    if evaluation.findings:
        yield "\n" + click.style("Findings", bold=True)
    for finding in evaluation.findings:
        yield from _finding(finding, len(evaluation.results))
    yield f"\nVerdict: {_verdict(evaluation.verdict, evaluation.partly_exempt)}"


def _verdict(verdict: Verdict, partly_exempt: bool = False) -> str:
    return click.style(display.verdict_label(verdict, partly_exempt).lower(), fg=_COLOURS[verdict])


def _result(result: RuleResult, declared_cm: float, workings: Workings | None) -> Iterator[str]:
    rule = RULE_SETS[result.rule]
    yield f"\n{click.style(rule.title, bold=True)}: {_verdict(result.verdict, result.partly_exempt)}"
    if result.rows:
        yield ""
        yield from _rows(result, rule.unit)
    if workings:
        yield from _assessments(result, workings)
    for group in result.groups:
        yield from _group(group)
    summary = [] if result.worst_ratio is None else [f"Worst ratio {display.ratio(result.worst_ratio)}."]
    if result.verdict == "fail" and result.min_distance_cm and result.min_distance_cm > 20:
        summary.append(f"The calculated limit is reached at {display.min_distance(result.min_distance_cm)} cm.")
    if result.separation_cm and result.min_distance_cm:
        summary.append(f"Keep at least {display.permitted_distance(result.separation_cm)} cm away.")
        if result.separation_cm < declared_cm and any(row.allowed_gain_dbi is not None for row in result.rows):
            summary.append(f"The allowed gains hold only from {display.plain(declared_cm)} cm.")
    if result.general_min_distance_cm:
        summary.append(
            f"Bystanders keep at least {display.permitted_distance(result.general_min_distance_cm)} cm away."
        )
    if result.exempt_from_cm is not None:
        summary.append(f"Everything is exempt from {display.plain(result.exempt_from_cm)} cm.")
    if summary:
        yield "\n" + " ".join(summary)


def _rows(result: RuleResult, unit: DensityUnit) -> Iterator[str]:
    """Yield the table of one rule set's rows, leaving out the columns that are empty."""

    def density(row: Row) -> tuple[str, str]:
        return display.density(row.power_density_mw_cm2, row.limit_mw_cm2, unit)

    worst = result.worst_row() if len(result.rows) > 1 else None
    several_sets = len({(row.radio, row.antenna_set) for row in result.rows}) > len({row.radio for row in result.rows})
    columns = [
        Column("Radio", lambda row: one_line(row.radio), False),
        Column("Antennas", lambda row: one_line(row.antenna_set or "") if several_sets else "", False),
        Column("Mode", lambda row: one_line(row.mode), False),
        Column("Chain", lambda row: one_line(row.chain or ""), False),
        Column("Freq.\nMHz", phrases.channel),
        Column("Worst at\nMHz", lambda row: display.plain(row.frequency_mhz) if phrases.is_band(row) else ""),
        Column("Power\ndBm", lambda row: display.decibels(row.power_dbm)),
        Column("Gain\ndBi", lambda row: display.decibels(row.gain_dbi)),
        Column("Duty", lambda row: "" if row.duty_cycle == 1 else display.plain(row.duty_cycle)),
        Column("EIRP\nmW", lambda row: display.figure(row.eirp_mw)),
        Column("ERP\nmW", lambda row: display.figure(row.erp_mw) if phrases.rests_on_erp(row) else ""),
        Column(f"Density\n{unit}", lambda row: density(row)[0]),
        Column(f"Limit\n{unit}", lambda row: density(row)[1]),
        Column("Ratio", lambda row: display.ratio(row.ratio)),
        Column("Allowed\ndBi", display.offered_gain),
        Column("Basis", lambda row: one_line(display.basis(row)), False),
        Column("Verdict", lambda row: _verdict(row.verdict) + (" (worst)" if row is worst else ""), False),
    ]
    filled = [(column, [column.cell(row) for row in result.rows]) for column in columns]
    shown = [(column, cells) for column, cells in filled if set(cells) - {"", display.NOTHING}]
    yield from text_table(
        [column.heading for column, _ in shown],
        list(zip(*(cells for _, cells in shown), strict=True)),
        {index for index, (column, _) in enumerate(shown) if column.is_figure},
    )


def _assessments(result: RuleResult, workings: Workings) -> Iterator[str]:
    """Yield each assessment that counts under one rule set, once, with the limit that was used."""
    assessed = (row for row in result.rows if row.assessment is not None)
    lines = {(row.radio, line): None for row in assessed for line in phrases.assessed_basis(workings, result.rule, row)}
    if lines:
        yield "\nAssessed"
    yield from (one_line(f"  {radio} / {line}") for radio, line in lines)


def _group(group: GroupResult) -> Iterator[str]:
    yield f'\nTogether, "{one_line(group.name)}": sum {display.ratio(group.ratio)}, {_verdict(group.verdict)}'
    for member, (ratio, _) in zip(group.members, display.addends(group), strict=True):
        yield f"  {member.count} × {ratio}  {_row_label(member)}"
    if group.verdict == "exempt" and group.exemption and group.exemption.unit:
        test = group.exemption.test
        yield f"  {display.TEST_LABELS.get(test, test)}: {display.exemption(group.exemption)}"


def _row_label(row: Row | MemberTerm) -> str:
    frequency = row.frequency_mhz and phrases.frequency(row)
    return one_line(" / ".join(part for part in (row.radio, row.antenna_set, row.mode, frequency) if part))


def _explanation(explanation: Explanation) -> Iterator[str]:
    yield "\n" + click.style(f"{_row_label(explanation.row)} under {RULE_SETS[explanation.rule].title}", bold=True)
    for number, step in enumerate(explanation.steps, 1):
        yield one_line(f"{number:>3}. {step.title}" + (f" ({step.citation})" if step.citation else ""))
        yield from (f"     {one_line(line)}" for line in step.lines)


def _finding(finding: Finding, rule_sets: int) -> Iterator[str]:
    titles = [RULE_SETS[rule].title for rule in finding.rules or ()]
    under = f", under {'; '.join(titles)}" if 0 < len(titles) < rule_sets else ""
    severity = click.style(finding.severity, fg="red" if finding.severity == "error" else "yellow")
    yield f"  {severity}{f' at {finding.path}' if finding.path else ''}{under}"
    yield textwrap.indent(textwrap.fill(one_line(finding.message), 96), "    ")
