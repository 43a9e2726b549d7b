"""A rule set's limits and exemption tests, with the rows that this device uses marked."""

from collections.abc import Iterator
from typing import Any

from calculations.rf.results import RuleResult
from calculations.rf.rules import RULE_SETS
from calculations.rf.rules.exemptions import Checked
from compliance.exhibits.content import Block, Field, Heading, Paragraph, Table, tabulate
from compliance.exhibits.subject import Subject

# A table, test or row from a rule set's `describe()`.
Described = dict[str, Any]

_USED = "Used"
# The report's wording for how the rule data was verified.
_BASIS: dict[Checked, str] = {
    "rule": "The values applied were verified against the text of the rule.",
    "secondary": "The values applied were verified against secondary sources (filed reports and independent "
    "calculations) rather than the text of the rule, which governs.",
}


def section(subject: Subject, result: RuleResult) -> Iterator[Block]:
    """Yield the limit table of each exposure class used. A portable device gets only the rule's source."""
    rule = RULE_SETS[result.rule]
    described = rule.describe()
    source = f"Source: {described['source']}. {_BASIS[rule.checked]}"
    if subject.portable:
        yield Paragraph(f"Source: {described['source']}.", "note")
        return
    licensed = {radio.name: radio.licensed for radio in subject.device.radios}
    used: dict[str, set[tuple[float, float]]] = {}
    for frequency_mhz, has_licence in {(row.frequency_mhz, licensed[row.radio]) for row in result.rows}:
        conditions = frequency_mhz, subject.device.exposure, has_licence
        bands = used.setdefault(rule.exposure_at(*conditions), set())
        if band := rule.band_at(*conditions):
            bands.add((band.from_mhz, band.to_mhz))
    tables = [table for table in described["tables"] if table["exposure"] in used]
    if tables:
        yield Heading("Limits", 2)
    for table in tables:
        note = f"f is in MHz. Averaging time: {table['averaging']}."
        if any(not band.s or band.s_above_mhz for band in getattr(rule, table["exposure"]).bands):
            note += " Where S is not given, the limit is the lower of E²/377 and 377·H² in W/m²."
        yield _table(f"{rule.citation}: {table['title']}", table, used[table["exposure"]], f"{note} {source}")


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
        yield Paragraph(_BASIS[test["checked"]], "note")
        if test["rows"]:
            spans = [(each["from_mhz"], each["to_mhz"]) for each in test["rows"]]
            used = {(low, high) for low, high in spans if any(low <= f <= high for f in frequencies[test["test"]])}
            yield _table(f"{test['title']}: thresholds", test, used, "f is in MHz.")


def _table(caption: str, table: Described, used: set[tuple[float, float]], note: str) -> Table:
    def is_used(row: Described) -> bool:
        return (row["from_mhz"], row["to_mhz"]) in used

    def column(position: int, heading: str) -> Field[Described]:
        return Field(heading, lambda row: row["cells"][position] or "–", holds="text")

    fields = [column(*each) for each in enumerate(table["columns"])]
    fields.append(Field("In this report", lambda row: _USED if is_used(row) else "", holds="text"))
    return tabulate(caption, table["rows"], fields, marked=is_used, note=note)
