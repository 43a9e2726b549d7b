"""A rule set's limits and exemption tests, with the rows that this device uses marked."""

from collections.abc import Collection, Iterator
from typing import Any

from calculations.rf.results import Row, RuleResult
from calculations.rf.rules import RULE_SETS, RuleSet
from compliance.exhibits.content import Block, Field, Heading, Paragraph, Table, tabulate
from compliance.exhibits.subject import Subject
from devices.documents.vocabulary import FIELDS, Exposure

# A table, test or row from a rule set's `describe()`.
Described = dict[str, Any]
Span = tuple[float, float]  # in MHz

_USED = "Used"


def section(subject: Subject, result: RuleResult) -> Iterator[Block]:
    """Yield each table of limits that a calculated density, or a measured field or density, is held to."""
    rule = RULE_SETS[result.rule]
    source = f"Source: {rule.source}."
    tables = [*_density_tables(subject, result, source), *_field_tables(subject, rule)]
    if tables:
        yield Heading("Limits", 2)
        yield from tables
    else:
        yield Paragraph(source, "note", keep_with_next=True)


def _density_tables(subject: Subject, result: RuleResult, source: str) -> Iterator[Table]:
    rule = RULE_SETS[result.rule]
    rows = [] if subject.portable else [row for row in result.rows if row.assessment is None or row.eirp_mw]
    used: dict[Exposure, set[Span]] = {rule.exposure_at(*each): set() for each in _conditions(subject, rows)}
    applied = _conditions(subject, [*rows, *_measured(subject, rule, {*FIELDS, "power_density"})])
    if result.general_min_distance_cm is not None:  # the bystanders' distance rests on the general limits
        applied |= {(frequency_mhz, "general", licensed) for frequency_mhz, _, licensed in applied}
    for conditions in applied:
        if band := rule.band_at(*conditions):
            used.setdefault(rule.exposure_at(*conditions), set()).add((band.from_mhz, band.to_mhz))
    for table in rule.describe()["tables"]:
        if table["exposure"] not in used:
            continue
        note = f"f is in MHz. Averaging time: {table['averaging']}."
        if any(not band.s or band.s_above_mhz for band in getattr(rule, table["exposure"]).bands):
            note += " Where S is not given, the limit is the lower of E²/377 and 377·H² in W/m²."
        if _measured(subject, rule, FIELDS):
            note += " Where E and H are not given, their limits are √(377·S) and √(S/377), with S in W/m²."
        yield _table(f"{rule.citation}: {table['title']}", table, used[table["exposure"]], f"{note} {source}")


def _field_tables(subject: Subject, rule: RuleSet) -> Iterator[Table]:
    """Yield the limits for measured E and H at frequencies below the main tables."""
    measured = _conditions(subject, _measured(subject, rule, FIELDS))
    for table in rule.describe()["field_tables"]:
        frequencies_mhz = [each[0] for each in measured if rule.exposure_at(*each) == table["exposure"]]
        if used := _spans_holding(table, frequencies_mhz):
            note = "f is in MHz. Of several lines, the lowest limit holds." if len(table["rows"]) > 1 else ""
            yield _table(table["title"], table, used, note)


def _measured(subject: Subject, rule: RuleSet, quantities: Collection[str]) -> list[Row]:
    return [each.row for each in subject.assessed[rule.id] if each.cover.assessment.quantity in quantities]


def _conditions(subject: Subject, rows: list[Row]) -> set[tuple[float, Exposure, bool]]:
    """Return what chooses each row's limit: its frequency, the exposure class and whether its radio is licensed."""
    licensed = {radio.name: radio.licensed for radio in subject.device.radios}
    return {(row.frequency_mhz, subject.device.exposure, licensed[row.radio]) for row in rows}


def _spans_holding(table: Described, frequencies_mhz: Collection[float]) -> set[Span]:
    spans = [(each["from_mhz"], each["to_mhz"]) for each in table["rows"]]
    return {(low, high) for low, high in spans if any(low <= each <= high for each in frequencies_mhz)}


def _lines_around(table: Described, frequencies_mhz: Collection[float]) -> set[Span]:
    """Return the lines that are read, in a table with a line for each of a few frequencies."""
    lines_mhz = [each["from_mhz"] for each in table["rows"]]
    used = set()
    for frequency_mhz in frequencies_mhz:
        used.add(max((each for each in lines_mhz if each <= frequency_mhz), default=lines_mhz[0]))
        used.add(min((each for each in lines_mhz if each >= frequency_mhz), default=lines_mhz[-1]))
    return {(each, each) for each in used}


def exemption_tests(result: RuleResult) -> Iterator[Block]:
    """Yield a description of each exemption test that was applied to a row or group, with its thresholds."""
    frequencies: dict[str, set[float]] = {each.exemption.test: set() for each in result.groups if each.exemption}
    for row in result.rows:
        if row.exemption:
            frequencies.setdefault(row.exemption.test, set()).add(row.frequency_mhz)
    for test in RULE_SETS[result.rule].describe()["exemptions"]:
        if test["test"] not in frequencies:
            continue
        yield Paragraph(f"{test['title']}, {test['citation']}. {test['description']}")
        tested_mhz = frequencies[test["test"]]
        if any(each["from_mhz"] < each["to_mhz"] for each in test["rows"]):
            yield _table(f"{test['title']}: thresholds", test, _spans_holding(test, tested_mhz), "f is in MHz.")
        elif test["rows"]:
            yield _table(f"{test['citation']}: thresholds in mW", test, _lines_around(test, tested_mhz), "")


def _table(caption: str, table: Described, used: set[Span], note: str) -> Table:
    def is_used(row: Described) -> bool:
        return (row["from_mhz"], row["to_mhz"]) in used

    def column(position: int, heading: str) -> Field[Described]:
        return Field(heading, lambda row: row["cells"][position] or "–", holds="text")

    fields = [column(*each) for each in enumerate(table["columns"])]
    fields.append(Field("In this report", lambda row: _USED if is_used(row) else "", holds="text"))
    return tabulate(caption, table["rows"], fields, marked=is_used, note=note)
