"""The assessments under one rule set, each with the limit that was used and the part that it plays."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from calculations.rf import display
from calculations.rf.assessment_limits import in_first_unit, rules_limit
from calculations.rf.display import NOTHING, figure, plain
from calculations.rf.results import RuleResult
from calculations.rf.rules import RULE_SETS
from compliance.exhibits.content import Block, Field, Heading, Paragraph, Table, listing, tabulate
from compliance.exhibits.sections.product import DECLARED
from compliance.exhibits.subject import AssessedRow, Subject
from devices.documents.schema import Assessment, Radio
from devices.documents.vocabulary import FIELDS


class _Entry(NamedTuple):
    """An assessment, the row to which it gives its highest ratio if it counts in any, and whether it covers any."""

    radio: Radio
    assessment: Assessment
    worst: AssessedRow | None
    covers: bool


def section(subject: Subject, result: RuleResult) -> Iterator[Block]:
    """List the assessments, used or not, so that a mistyped band, mode or rule set cannot hide a result."""
    rows: dict[int, list[AssessedRow]] = {}
    for assessed in subject.assessed[result.rule]:
        rows.setdefault(id(assessed.cover.assessment), []).append(assessed)
    entries, elsewhere = [], {}
    for radio in subject.device.radios:
        for assessment in radio.assessments:
            if assessment.rules is None or result.rule in assessment.rules:
                own = rows.get(id(assessment), [])
                worst = max(own, key=lambda each: each.cover.ratio, default=None)
                entries.append(_Entry(radio, assessment, worst, any(each.covers for each in own)))
            elif assessment.quantity != "power":
                elsewhere[f"“{assessment.reference}”"] = True
    if entries or elsewhere:
        yield Heading("Assessments", 2)
    if entries:
        yield Paragraph(" ".join(_method(entries)))
        yield _table(subject, result.rule, entries)
    if elsewhere:
        yield Paragraph(f"Results in {listing(elsewhere)} that are entered for other rule sets only are not used here.")


def _method(entries: list[_Entry]) -> Iterator[str]:
    yield "These results come from outside this calculation, and decide the rows that they cover."
    if any(each.assessment.quantity != "power" for each in entries):
        yield (
            "A measurement's ratio is its value over the limit, squared for a field strength. Of several, the worst "
            "counts. No limit above the rule's own is accepted."
        )
    if any(each.assessment.quantity == "power" for each in entries):
        yield (
            "A cited threshold is compared with the highest of the stated value, the row's time-averaged conducted "
            "power and its EIRP."
        )


def _table(subject: Subject, rule: str, entries: list[_Entry]) -> Table:
    def is_declared(entry: _Entry) -> bool:
        """Whether the limit used is the typed one, and not the rule's own."""
        if entry.worst is None:
            return False
        frequency_mhz = entry.worst.row.frequency_mhz
        own = rules_limit(entry.assessment, frequency_mhz, subject.device, RULE_SETS[rule], entry.radio.licensed)
        return own is None or not math.isclose(own, entry.worst.cover.limit)

    def limit(entry: _Entry) -> str:
        if entry.worst is None:
            return NOTHING
        used = entry.worst.cover.limit
        shown = min(plain(used), display.against(entry.assessment.value, used)[1], key=len)
        return f"{shown} †" if is_declared(entry) else shown

    def part(entry: _Entry) -> str:
        return "Covers" if entry.covers else "Counts" if entry.worst else "Not used"

    all_cover = all(entry.covers for entry in entries)
    fields: list[Field[_Entry]] = [
        Field("Reference", lambda entry: entry.assessment.reference, holds="text"),
        Field("Position", lambda entry: entry.assessment.position, holds="text"),
        Field("Quantity", lambda entry: display.QUANTITY_LABELS[entry.assessment.quantity], holds="text"),
        Field("Value", lambda entry: plain(entry.assessment.value)),
        Field("Limit", limit),
        Field("Unit", lambda entry: entry.assessment.unit or NOTHING, holds="text"),
        Field("Compared", _compared_mw, "mW"),
        Field("Ratio", lambda entry: display.ratio(entry.worst.cover.ratio if entry.worst else None)),
        Field("Holds for", lambda entry: _holds_for(entry.assessment), holds="text"),
        Field("Use", lambda entry: "" if all_cover else part(entry), holds="text"),
    ]
    notes = ["Each value, and what it holds for, is from its reference."]
    if any(entry.assessment.power_dbm is not None for entry in entries):
        notes.append("Power is time-averaged.")
    if any(map(is_declared, entries)):
        notes.append(f"{DECLARED} Any other limit is the rule's own.")
    elif any(entry.worst for entry in entries):
        notes.append("Each limit is the rule's own.")
    if any(entry.worst and entry.assessment.quantity in (*FIELDS, "power_density") for entry in entries):
        notes.append("A limit that changes with frequency is given where it is lowest.")
    if any(entry.worst and not entry.covers for entry in entries):
        notes.append(
            "Counts: measured under other conditions, such as a greater distance, so it clears no row alone, but its "
            "ratio stands where it is the worst."
        )
    return tabulate("Assessments", entries, fields, group=lambda entry: entry.radio.name, note=" ".join(notes))


def _compared_mw(entry: _Entry) -> str:
    """Return the power that a cited threshold was compared with."""
    if entry.worst is None or entry.assessment.quantity != "power":
        return NOTHING
    cover = entry.worst.cover
    return figure(cover.ratio * (in_first_unit(entry.assessment, cover.limit) or 0))


def _holds_for(assessment: Assessment) -> str:
    modes = f"{', '.join(assessment.modes)}; " if assessment.modes else ""
    bounds = ((assessment.power_dbm, "dBm"), (assessment.gain_dbi, "dBi"))
    up_to = " and ".join(f"{plain(bound)} {unit}" for bound, unit in bounds if bound is not None)
    band = display.frequencies(assessment.from_mhz, assessment.to_mhz)
    return f"{modes}{band} MHz, {f'up to {up_to}, ' if up_to else ''}from {plain(assessment.distance_cm)} cm"
