"""One sheet for each rule set, from EIRP to each row's verdict. Its figures follow `rf.rows.Judge`."""

from typing import NamedTuple

from calculations.rf.branches import table_formula
from calculations.rf.display import VERDICT_LABELS
from calculations.rf.emission import Block, Emission
from calculations.rf.engine import Judged
from calculations.rf.formulas import DISTANCE, NONE, fill, label
from calculations.rf.results import VERDICTS, Row
from calculations.rf.row_verdicts import ROW_VERDICTS
from calculations.rf.rows import Judge
from calculations.rf.units import DENSITY_PER_MW_CM2
from compliance.exhibits.excel.eirp import ROW, Sources, where
from compliance.exhibits.excel.inputs import Inputs
from compliance.exhibits.excel.limits import Limits
from compliance.exhibits.excel.sheets import Book, Columns, Formula, Rows, Sheet

FAIL, INCOMPLETE, NEEDS_EVALUATION, EXEMPT, PASS = map(label, VERDICTS)

_VERDICT = table_formula(ROW_VERDICTS)


class Results(NamedTuple):
    """Where a rule set's rows stand on its sheet."""

    all_rows: Rows | None
    by_block: dict[Block, Rows | None]


def group_mark(index: int) -> str:
    """Return the text that marks a row as counting in a group. The brackets keep (1) from matching (11)."""
    return f"({index + 1})"


def write_results(book: Book, judged: Judged, sources: Sources, limits: Limits, inputs: Inputs) -> Results:
    judge, marks = judged.judge, _group_marks(judged)
    columns = {**_columns(judge), **({"groups": ("Counts in groups", "word")} if judged.groups else {})}
    sheet = Sheet(book, judge.rule.id, f"{judge.rule.title}: every row, under {judge.rule.citation}.", columns)
    start, by_block = sheet.last, {}
    for block, rows in judged.rows.items():
        before = sheet.last
        for emission, row, source in zip(block.emissions, rows, sources[block], strict=True):
            limit = limits.at(judge, row.frequency_mhz, block.source.radio.licensed)
            verdict = fill(_VERDICT, calculable=limit["calculable"], exemptable=limit["exemptable"])
            sheet.add(
                **where(block, emission),
                dbm=Formula(source["dbm"], row.power_dbm),
                dbi=Formula(source["dbi"], row.gain_dbi),
                eirp=Formula(source["eirp"], emission.eirp_mw),
                conducted=Formula(source["conducted"], emission.conducted_mw),
                complete=Formula(source["complete"], emission.complete),
                **_assessed(judge, emission),
                **_exemptions(judge, emission, row, limit),
                **(_portable(row) if judge.portable else _distant(judge, row, limit)),
                verdict=Formula(verdict, VERDICT_LABELS[row.verdict]),
                groups=" ".join(marks.get(block, [])),
            )
        by_block[block] = sheet.since(before)
    return Results(sheet.since(start), by_block)


def _group_marks(judged: Judged) -> dict[Block, list[str]]:
    marks: dict[Block, list[str]] = {}
    for index, group in enumerate(judged.radio_groups):
        for member in group.members:
            for block in member.blocks:
                marks.setdefault(block, []).append(group_mark(index))
    return marks


def _columns(judge: Judge) -> Columns:
    unit = judge.rule.unit
    density: Columns = {"density": (f"Density ({unit})", "figure"), "limit": (f"Limit ({unit})", "figure")}
    margins: Columns = {"margin": ("Margin (dB)", "decibels"), "reach": ("Limit reached at (cm)", "decibels")}
    return {
        **ROW,
        "dbm": ("Power (dBm)", "decibels"),
        "dbi": ("Gain (dBi)", "decibels"),
        "eirp": ("EIRP (mW)", "figure"),
        **({} if judge.portable else density),
        "ratio": ("Ratio", "figure"),
        "verdict": ("Verdict", "verdict"),
        **({} if judge.portable else margins),
        "complete": ("Complete", "flag"),
        "conducted": ("Power, time-averaged (mW)", "figure"),
        "assessed": ("Assessed ratio", "figure"),
        "cited": ("Ratio to a cited threshold", "figure"),
        **{f"test_{test.id}": (f"{test.title}, ratio", "figure") for test in judge.tests},
        "exemption": ("Lowest exemption ratio", "figure"),
        "fraction": ("Fraction in a sum of exemptions", "figure"),
    }


def _assessed(judge: Judge, emission: Emission) -> dict[str, Formula]:
    cells = {"assessed": Formula(NONE, None), "cited": Formula(NONE, None)}
    if cover := judge.cover(emission):
        cells["cited" if cover.assessment.quantity == "power" else "assessed"] = Formula(f"{cover.ratio}", cover.ratio)
    return cells


def _exemptions(judge: Judge, emission: Emission, row: Row, limit: Rows) -> dict[str, Formula]:
    """Return a row's ratio under each exemption test, the lowest of them, and its fraction for a sum."""
    thresholds = judge.conditions(row.frequency_mhz, emission.power.source.radio.licensed).thresholds
    ratios = {each.test: each.ratio(emission.conducted_mw, emission.eirp_mw) for each in thresholds if row.exemption}
    cells = {}
    for test in judge.tests:
        key = f"test_{test.id}"
        ratio = f"IF(ISNUMBER({limit[key]}),{test.formulas.compared}/{limit[key]},{NONE})"
        ratio = test.formulas.ratio(judge.use, ratio) if test.formulas.ratio else ratio
        cells[key] = Formula(f"IF(AND([complete],COUNT([assessed],[cited])=0),{ratio},{NONE})", ratios.get(test.id))
    fractions = ["assessed", "cited", *(f"test_{test.id}" for test in judge.tests if test.adds_up)]
    return cells | {
        "exemption": Formula(_lowest([*cells]), row.exemption.ratio if row.exemption else None),
        "fraction": Formula(_lowest(fractions), judge.fraction(row, emission)),
    }


def _lowest(keys: list[str]) -> str:
    cells = ",".join(f"[{key}]" for key in keys)
    return f"IF(COUNT({cells}),MIN({cells}),{NONE})" if keys else NONE


def _portable(row: Row) -> dict[str, Formula]:
    return {"ratio": Formula("IF(COUNT([assessed],[cited]),MAX([assessed],[cited]),[exemption])", row.ratio)}


def _distant(judge: Judge, row: Row, limit: Rows) -> dict[str, Formula]:
    """Return the far-field figures of a mobile or fixed source."""
    scale = DENSITY_PER_MW_CM2[judge.rule.unit]
    density = f"[eirp]/(4*PI()*{DISTANCE}^2)" + ("" if scale == 1 else f"*{scale:g}")
    density_mw_cm2, limit_mw_cm2 = row.power_density_mw_cm2, row.limit_mw_cm2
    ratio = f"IF(COUNT([assessed],[cited]),MAX([assessed],[cited]),IF(COUNT([density],[limit])=2,[density]/[limit],{NONE}))"
    rated = "[complete],N([ratio])>0"
    reach = f"IF(AND({rated},COUNT([assessed],[cited])=0),{DISTANCE}*SQRT([ratio]),{NONE})"
    return {
        "density": Formula(f"IF([eirp]>0,{density},{NONE})", density_mw_cm2 and density_mw_cm2 * scale),
        "limit": Formula(f"IF([eirp]>0,{limit['limit']},{NONE})", limit_mw_cm2 and limit_mw_cm2 * scale),
        "ratio": Formula(ratio, row.ratio),
        "margin": Formula(f"IF(AND({rated}),-10*LOG10([ratio]),{NONE})", row.margin_db),
        "reach": Formula(reach, row.min_distance_cm),
    }
