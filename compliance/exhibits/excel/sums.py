"""The Terms and Sums sheets: a row for each member of a group, and a row for each group under each rule set.

A member's formulas span all its radio's rows, and pick out those marked with the group's number. So they are no
longer for a radio with many antenna sets and excepted modes than for any other.
"""

from collections.abc import Sequence

from calculations.rf.branches import table_formula
from calculations.rf.display import VERDICT_LABELS
from calculations.rf.engine import Judged
from calculations.rf.formulas import NONE, fill, label
from calculations.rf.group_exemptions import SUM_OF_FRACTIONS
from calculations.rf.group_verdicts import GROUP_VERDICTS
from calculations.rf.groups import Member, RadioGroup
from calculations.rf.results import VERDICTS, GroupResult, Verdict
from calculations.rf.rules.fcc_exemptions import ONE_MILLIWATT
from calculations.rf.sums import result_formulas
from compliance.exhibits.excel.results import Results, group_mark
from compliance.exhibits.excel.sheets import Book, Columns, Entry, Formula, Rows, Sheet
from compliance.exhibits.excel.validity import InputSheet, Number, if_all_valid
from devices.documents.vocabulary import COUNT

_GROUP: Columns = {"rule": ("Rule set", "text"), "group": ("Group", "name")}
_ROW_COUNTS: Columns = {
    "rows": ("Rows", "plain"),
    "with_ratio": ("Rows with a ratio", "plain"),
    "assessed": ("Rows assessed", "plain"),
    "cited": ("Rows with a cited threshold", "plain"),
    **{verdict: (f"Rows: {VERDICT_LABELS[verdict]}", "plain") for verdict in VERDICTS},
}
_TERMS: Columns = {
    **_GROUP,
    "radio": ("Radio", "name"),
    "count": ("Count", "plain"),
    "peak": ("Highest ratio", "figure"),
    "ratio": ("Count × ratio", "figure"),
    "fraction": ("Count × highest fraction", "figure"),
    "conducted": ("Count × highest power (mW)", "figure"),
    "calculated": ("Count × its term", "figure"),
    "raised": ("The same, with outgrown measurements", "figure"),
    **_ROW_COUNTS,
    "mark": ("Its rows are marked", "plain"),
}
_SUMS: Columns = {
    **_GROUP,
    "ratio": ("Sum", "ratio"),
    "verdict": ("Verdict", "verdict"),
    "fraction": ("Sum of fractions", "ratio"),
    "conducted": ("Total power (mW)", "figure"),
    "by_sum": ("Exempt by fractions", "flag"),
    "by_power": ("Exempt by total power", "flag"),
    "assessed_sum": ("Sum of assessed radios", "ratio"),
    "with_outgrown": ("Sum with outgrown measurements", "ratio"),
    "count": ("Sources", "plain"),
    **_ROW_COUNTS,
}

Cells = dict[str, Formula]


class Sums:
    """Writes the two sheets, one rule set at a time."""

    def __init__(self, book: Book, groups: list[RadioGroup]) -> None:
        self.groups = groups
        self._count_cells: dict[tuple[int, int], str] = {}
        if groups:
            allowed = {"count": Number(COUNT, integer=True)}
            self.terms = InputSheet(book, "Terms", "Each radio brings its worst row to a sum.", _TERMS, allowed)
            self.sums = Sheet(book, "Sums", "Radios that transmit together. A sum must be 1 or less.", _SUMS)

    def write(self, judged: Judged, results: Results) -> Rows | None:
        """Write one rule set's terms and sums, and return the rows of the sums."""
        if not self.groups:
            return None
        start = self.sums.last
        for index, (group, result) in enumerate(zip(self.groups, judged.groups, strict=True)):
            before = self.terms.last
            terms = self._write_terms(judged, results, index)
            if term_rows := self.terms.since(before):
                cells = _totals(group, term_rows, terms) | _outcome(judged, result, term_rows)
            else:
                verdict = Formula(label("incomplete"), VERDICT_LABELS[result.verdict])
                cells = {"ratio": Formula(NONE, None), "verdict": verdict}
            self.sums.add(rule=judged.judge.rule.title, group=group.name, **cells)
        return self.sums.since(start)

    def _write_terms(self, judged: Judged, results: Results, index: int) -> list[Cells]:
        group, terms = self.groups[index], []
        for position, member in enumerate(each for each in group.members if not each.silent):
            cells = _term(judged, results, member)
            # The count is entered once, under the first rule set.
            entered = self._count_cells.get((index, position))
            count = Formula(entered, member.times) if entered else Entry(member.times)
            names = {"rule": judged.judge.rule.title, "group": group.name, "radio": member.radio}
            row = self.terms.enter({**names, "count": count, "mark": group_mark(index), **cells})
            self._count_cells.setdefault((index, position), row["count"])
            terms.append(cells | {"count": Formula("", member.times)})
        return terms


def _term(judged: Judged, results: Results, member: Member) -> Cells:
    """Return a member's highest figures, and how many of its rows have each verdict."""
    judge = judged.judge
    rows = [row for block in member.blocks for row in judged.rows[block]]
    emissions = [emission for block in member.blocks for emission in block.emissions]
    runs = [run for block in member.blocks if (run := results.by_block[block])]
    span = Rows(runs[0].sheet, runs[0].first, runs[-1].last) if runs else None
    marked = f'{span["groups"]},"*"&[mark]&"*"' if span else ""
    # A mode with no channel has no row to be incomplete, so it is counted as one.
    missing = int(not member.blocks or any(not block.emissions for block in member.blocks))

    def count(key: str, criterion: str = '">=0"') -> str:
        return f"COUNTIFS({span[key]},{criterion},{marked})" if span else "0"

    def highest(key: str) -> str:
        return f"_xlfn.MAXIFS({span[key]},{marked})" if span else "0"

    def if_every_row_has(key: str, values: Sequence[float | None]) -> Formula:
        if missing:
            return Formula(NONE, None)
        value = None if None in values else member.times * max(each or 0 for each in values)
        return Formula(f"IF({count(key)}=[rows],[count]*{highest(key)},{NONE})", value)

    def with_verdict(verdict: Verdict) -> Formula:
        formula, value = count("verdict", label(verdict)), sum(row.verdict == verdict for row in rows)
        return Formula(f"{formula}+1", value + 1) if missing and verdict == "incomplete" else Formula(formula, value)

    ratios = [row.ratio for row in rows if row.ratio is not None]
    peak = max(ratios, default=None)
    measured = sum(row.is_measured for row in rows)
    fraction = conducted = Formula(NONE, None)
    if judge.portable or judge.tests:
        fraction = if_every_row_has("fraction", [*map(judge.fraction, rows, emissions)])
    if judge.rule.total_power_below_mw and all(ONE_MILLIWATT.threshold(row.frequency_mhz, judge.use) for row in rows):
        powers_mw = [each.conducted_mw if each.has_known_power else None for each in emissions]
        conducted = if_every_row_has("conducted", powers_mw)
    term = highest("fraction" if judge.portable else "ratio")
    term_value = max(filter(None, map(judge.fraction, rows, emissions) if judge.portable else ratios), default=0)
    has_assessments = any(radio.assessments for radio in judge.device.radios)
    worst_measured = max(filter(None, map(judge.worst_measured, emissions)), default=0)
    raised = f"[count]*MAX({term},{highest('measured')})" if has_assessments else "[calculated]"
    return {
        "calculated": Formula(f"[count]*{term}", member.times * term_value),
        "raised": Formula(raised, member.times * max(term_value, worst_measured)),
        "peak": Formula(f"IF([with_ratio]>0,{highest('ratio')},{NONE})", peak),
        "ratio": Formula(f"IF(ISNUMBER([peak]),[count]*[peak],{NONE})", peak and member.times * peak),
        "fraction": fraction,
        "conducted": conducted,
        "rows": Formula(str(len(rows) + missing), len(rows) + missing),
        "with_ratio": Formula(count("ratio"), len(ratios)),
        "assessed": Formula(count("assessed"), measured),
        "cited": Formula(count("cited"), sum(row.assessment is not None for row in rows) - measured),
        **{verdict: with_verdict(verdict) for verdict in VERDICTS},
    }


def _totals(group: RadioGroup, term_rows: Rows, terms: list[Cells]) -> Cells:
    """Return the columns of the Terms sheet added up over a group's members."""

    def numbers(key: str, among: list[Cells] = terms) -> list[float]:
        return [value for term in among if isinstance(value := term[key].value, int | float)]

    cells = {key: Formula(f"SUM({term_rows[key]})", sum(numbers(key))) for key in ("count", *_ROW_COUNTS)}
    if not group.valid:
        cells["incomplete"] = Formula(f"{cells['incomplete'].text}+1", sum(numbers("incomplete")) + 1)
    for key in ("fraction", "conducted"):
        total = sum(numbers(key)) if len(numbers(key)) == len(terms) else None
        cells[key] = Formula(f"IF(COUNT({term_rows[key]})={len(terms)},SUM({term_rows[key]}),{NONE})", total)
    raised, calculated = (f"SUM({term_rows[key]})" for key in ("raised", "calculated"))
    with_outgrown = sum(numbers("raised")) if numbers("raised") != numbers("calculated") else None
    cells["with_outgrown"] = Formula(f"IF({raised}>{calculated},{raised},{NONE})", with_outgrown)
    assessed_sum = sum(numbers("ratio", [term for term in terms if term["assessed"].value]))
    return cells | {"assessed_sum": Formula(f'SUMIF({term_rows["assessed"]},">0",{term_rows["ratio"]})', assessed_sum)}


def _outcome(judged: Judged, result: GroupResult, term_rows: Rows) -> Cells:
    """Return a group's sum, its exemption tests and its verdict."""
    formulas = result_formulas(judged.judge)
    exempt_by = result.exemption.test if result.exemption and result.exemption.exempt else None
    return {
        "ratio": Formula(fill(formulas.ratio, terms=term_rows["ratio"]), result.ratio),
        "by_sum": Formula(formulas.by_sum, exempt_by == SUM_OF_FRACTIONS),
        "by_power": Formula(formulas.by_power, exempt_by == ONE_MILLIWATT.id),
        "verdict": Formula(if_all_valid(table_formula(GROUP_VERDICTS)), VERDICT_LABELS[result.verdict]),
    }
