"""The Coverage sheet: a line for each row and each assessment that names its band, mode and rule set.

A row's formulas span its lines, so they are no longer for a radio with many assessments than for any other.
"""

from calculations.rf.assessment_formulas import CITED, MEASURED, Line, count_lines, covered_formula, lines_of
from calculations.rf.display import QUANTITY_LABELS
from calculations.rf.emission import Block, Emission
from calculations.rf.engine import Prepared
from calculations.rf.formulas import NONE, fill
from calculations.rf.rows import Judge
from calculations.rf.rules import RuleSet
from compliance.exhibits.excel.eirp import row_columns, where
from compliance.exhibits.excel.inputs import Inputs
from compliance.exhibits.excel.sheets import Book, Columns, Formula, Rows, Sheet, highest

_LINES: Columns = {
    "reference": ("Reference", "name"),
    "position": ("Position", "word"),
    "quantity": ("Quantity", "name"),
    "own_limit": ("The rule's own limit", "figure"),
    "limit": ("Limit used", "figure"),
    "unit": ("Unit", "plain"),
    "ratio": ("Ratio", "ratio"),
    "usable": ("Can clear such a row", "flag"),
    "within": ("Power, gain and distance hold", "flag"),
    "against": ("Ratio that counts against the row", "figure"),
    "covering": ("Ratio if it can cover the row", "figure"),
    "citation": ("Ratio if it is a cited threshold", "figure"),
    "unusable": ("Why it cannot", "text"),
}
# The columns that a device with assessments adds to each rule set's sheet.
ROW_COVER: Columns = {
    "covered": ("A measurement covers it", "flag"),
    "worst": ("Worst measured ratio", "figure"),
    "measured": ("The same, if the row is complete", "figure"),
    "citation": ("Strictest cited threshold, ratio", "figure"),
}
# The Assessments sheet's column for each cell that a line's formulas read.
_ENTERED = {"value": "value", "typed_limit": "limit", "up_to_dbm": "power", "up_to_dbi": "gain", "from_cm": "distance"}


def count_coverage_lines(prepared: Prepared, rules: list[RuleSet]) -> int:
    """Return how many lines the sheet will have."""
    emissions = [each for block in prepared.blocks if block.source.radio.assessments for each in block.emissions]
    return sum(count_lines(emission, prepared.device, rule) for emission in emissions for rule in rules)


class Coverage:
    """Writes one rule set's part of the sheet."""

    def __init__(self, book: Book, judge: Judge, inputs: Inputs) -> None:
        self.book, self.judge, self.inputs = book, judge, inputs
        if "Coverage" in book.pages and "Coverage" not in book.sheets:
            about = "Each assessment against each row in its band, modes and rule sets. The lower limit is used."
            Sheet(book, "Coverage", about, {"rule": ("Rule set", "text"), **row_columns(inputs), **_LINES})

    def write(self, block: Block, emission: Emission, source: Rows) -> dict[str, Formula]:
        """Write a row's lines, and return its cells on the rule set's sheet. `source` is its row of the EIRP sheet."""
        judge = self.judge
        lines = lines_of(emission, judge.device, judge.rule) if block.source.radio.assessments else []
        if not lines:
            return {"assessed": Formula(NONE, None), "cited": Formula(NONE, None)}
        written = [self._write_line(block, emission, source, line) for line in lines]
        rows = Rows(written[0].sheet, written[0].first, written[-1].last)

        def highest_of(key: str) -> Formula:
            ratios = [ratio for line in lines if (ratio := line.cells[key][1]) is not None]
            return Formula(highest(rows[key]), max(ratios, default=None))

        through = block.antenna_set.name if block.antenna_set else ""
        has_readings = bool(emission.power.conducted) or through in (emission.power.radiated or {})
        covered = covered_formula(emission, has_readings, judge.rule)
        covered = fill(covered, quantity=rows["quantity"], covering=rows["covering"])
        cover = judge.cover(emission)
        is_cited = cover is not None and cover.assessment.quantity == "power"
        return {
            "covered": Formula(covered, bool(judge.assessed(emission).covering)),
            "worst": highest_of("against"),
            "measured": Formula(f"IF([complete],[worst],{NONE})", judge.worst_measured(emission)),
            "citation": highest_of("citation"),
            "assessed": Formula(MEASURED, cover.ratio if cover and not is_cited else None),
            "cited": Formula(CITED, cover.ratio if cover and is_cited else None),
        }

    def _write_line(self, block: Block, emission: Emission, source: Rows, line: Line) -> Rows:
        assessment = line.assessment
        cells = {name: self.inputs.parts[id(assessment)][key] for name, key in _ENTERED.items()}
        cells |= {key: source[key] for key in ("conducted", "eirp", "dbi", "duty")}
        cells["radiated"] = source["radiated"] if self.inputs.radiated else "0"
        cells["coil"] = source["coil"] if self.inputs.radiated else "FALSE"
        return self.book.sheets["Coverage"].add(
            rule=self.judge.rule.title,
            **where(block, emission),
            reference=assessment.reference,
            position=assessment.position,
            quantity=QUANTITY_LABELS[assessment.quantity],
            own_limit=line.own_limit,
            unit=assessment.unit,
            unusable=line.unusable and line.unusable[0].upper() + line.unusable[1:],
            **{key: Formula(fill(text, **cells), value) for key, (text, value) in line.cells.items()},
        )
