"""Short phrases about results, which the pages and the terminal share. Like the engine, this needs no Django."""

from calculations.rf import display
from calculations.rf.explanation.workings import Workings
from calculations.rf.results import MemberTerm, Row
from devices.documents.schema import Assessment

_TESTS_OF_ERP = ("sar_based", "mpe_based")


def channel(row: Row | MemberTerm) -> str:
    """Return a row's frequency or band in MHz, with no unit: `2412` or `1850–1910`."""
    return display.frequencies(row.channel_mhz, row.to_mhz)


def is_band(row: Row | MemberTerm) -> bool:
    return row.to_mhz not in (None, row.channel_mhz)


def frequency(row: Row | MemberTerm) -> str:
    """Return `2412 MHz`, or for a band `1850–1910 MHz (worst at 1850 MHz)`."""
    worst = f" (worst at {display.plain(row.frequency_mhz)} MHz)" if is_band(row) else ""
    return f"{channel(row)} MHz{worst}"


def rests_on_erp(row: Row) -> bool:
    """Return whether the test shown as a row's basis compares its ERP."""
    return row.exemption is not None and row.exemption.test in _TESTS_OF_ERP and bool(display.basis(row))


def is_cited(row: Row) -> bool:
    """Return whether a cited threshold decided a row. A measurement gives `pass` or `fail` instead."""
    return row.assessment is not None and row.verdict in ("exempt", "needs_evaluation")


def assessment_name(assessment: Assessment) -> str:
    """Return an assessment's reference, with its position if it has one."""
    return ", ".join(filter(None, (assessment.reference, assessment.position)))


def assessed_basis(workings: Workings, rule: str, row: Row) -> list[str]:
    """Return a line for each assessment that counts for an assessed row, the highest ratio first."""
    assessed, lines = workings.assessed(rule, row), []
    if is_cited(row) and assessed.cited:
        cited, limit, _ = assessed.cited
        lines.append(f"{assessment_name(cited)}: cited threshold of {display.plain(limit)} {cited.unit}")
    for each, limit, _ in sorted(assessed.counted, key=lambda cover: -cover.ratio):
        value_text, limit_text = display.against(each.value, limit)
        comparison = f"{value_text} {'≤' if each.value <= limit else '>'} {limit_text} {each.unit}"
        lines.append(f"{assessment_name(each)}: {comparison} ({display.QUANTITY_LABELS[each.quantity]})")
    return lines
