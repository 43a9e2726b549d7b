"""One sheet for each rule set, from EIRP to each row's verdict. Its figures follow `rf.rows.Judge`."""

from collections.abc import Iterable
from typing import NamedTuple

from calculations.rf.branches import table_formula
from calculations.rf.display import VERDICT_LABELS
from calculations.rf.emission import Block, Emission
from calculations.rf.engine import Judged
from calculations.rf.formulas import DISTANCE, NONE, REFLECTION, fill, label
from calculations.rf.results import VERDICTS, Row
from calculations.rf.row_verdicts import ROW_VERDICTS
from calculations.rf.rows import Judge
from calculations.rf.rules.exemptions import ERP_FORMULA, ExemptionTest
from calculations.rf.units import DENSITY_PER_MW_CM2
from compliance.exhibits.excel.coverage import ROW_COVER, Coverage
from compliance.exhibits.excel.eirp import Sources, row_columns, where
from compliance.exhibits.excel.inputs import Inputs
from compliance.exhibits.excel.limits import Limits, as_if_portable, column_of, titled_tests
from compliance.exhibits.excel.sheets import Book, Columns, Formula, Rows, Sheet
from compliance.exhibits.excel.validity import if_all_valid

FAIL, INCOMPLETE, NEEDS_EVALUATION, EXEMPT, PASS = map(label, VERDICTS)

_VERDICT = if_all_valid(table_formula(ROW_VERDICTS))


class Results(NamedTuple):
    """Where a rule set's rows stand on its sheet."""

    all_rows: Rows | None
    by_block: dict[Block, Rows | None]


def group_mark(index: int) -> str:
    """Return the text that marks a row as counting in a group. The brackets keep (1) from matching (11)."""
    return f"({index + 1})"


def write_results(book: Book, judged: Judged, sources: Sources, limits: Limits, inputs: Inputs) -> Results:
    judge, marks = judged.judge, _group_marks(judged)
    columns = {
        **row_columns(inputs),
        **_columns(judge),
        **({"groups": ("Counts in groups", "word")} if judged.groups else {}),
    }
    sheet = Sheet(book, judge.rule.id, f"{judge.rule.title}: every row, under {judge.rule.citation}.", columns)
    coverage, by_block = Coverage(book, judge, inputs), {}
    for block, rows in judged.rows.items():
        before = sheet.last
        for emission, row, source in zip(block.emissions, rows, sources[block], strict=True):
            limit = limits.at(judge, row.frequency_mhz, block.source.radio.licensed)
            cells = {
                **_power(emission, row, source, inputs),
                **coverage.write(block, emission, source),
                **_exemptions(judge, emission, row, limit),
                **(_portable(row) if judge.portable else _distant(judge, row, limit)),
                "verdict": Formula(_VERDICT, VERDICT_LABELS[row.verdict]),
            }
            elsewhere = {key: limit[key] for key in ("calculable", "exemptable")}
            elsewhere |= {"density_ratio": "0"} if judge.portable else {}
            sheet.add(
                **where(block, emission),
                **{key: Formula(fill(cell.text, **elsewhere), cell.value) for key, cell in cells.items()},
                groups=" ".join(marks.get(block, [])),
            )
        by_block[block] = sheet.since(before)
    return Results(sheet.all_rows(), by_block)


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
        "dbm": ("Power (dBm)", "decibels"),
        "dbi": ("Gain (dBi)", "decibels"),
        "eirp": ("EIRP (mW)", "figure"),
        **({} if judge.portable else density),
        "ratio": ("Ratio", "figure"),
        "verdict": ("Verdict", "verdict"),
        **({} if judge.portable else margins),
        "complete": ("Complete", "flag"),
        "conducted": ("Power, time-averaged (mW)", "figure"),
        "erp": ("ERP (mW)", "figure"),
        **({} if judge.portable else {"density_ratio": ("Density ÷ limit", "ratio")}),
        **(ROW_COVER if any(radio.assessments for radio in judge.device.radios) else {}),
        "assessed": ("Assessed ratio", "figure"),
        "cited": ("Cited ratio", "figure"),
        **{column_of(test): (f"{title}, ratio", "ratio") for test, title in titled_tests(judge)},
        "exemption": ("Lowest exemption ratio", "figure"),
        "fraction": ("Fraction in a sum of exemptions", "ratio"),
    }


def _power(emission: Emission, row: Row, source: Rows, inputs: Inputs) -> dict[str, Formula]:
    """Return a row's figures from the EIRP sheet. It has a conducted power only if an exemption test may use that."""
    known = f"AND([complete],NOT({source['coil']}))" if inputs.radiated else "[complete]"
    conducted_mw = emission.conducted_mw if emission.has_known_power else None
    return {
        "dbm": Formula(source["dbm"], row.power_dbm),
        "dbi": Formula(source["dbi"], row.gain_dbi),
        "eirp": Formula(source["eirp"], emission.eirp_mw),
        "erp": Formula(ERP_FORMULA, row.erp_mw or 0),
        "complete": Formula(source["complete"], emission.complete),
        "conducted": Formula(f"IF({known},{source['conducted']},{NONE})", conducted_mw),
    }


def _exemptions(judge: Judge, emission: Emission, row: Row, limit: Rows) -> dict[str, Formula]:
    """Return a row's ratio under each exemption test, the lowest of them, and its fraction for a sum."""
    conditions = judge.conditions(row.frequency_mhz, emission.power.source.radio.licensed)
    thresholds = conditions.thresholds if emission.has_known_power else []
    ratios = {each.test: each.ratio(emission.conducted_mw, emission.eirp_mw) for each in thresholds}
    cells, tests = {}, [*judge.tests, *judge.near_field_tests]
    for test in tests:
        level = limit[column_of(test)]
        ratio = f"IF(ISNUMBER({level}),{test.formulas.compared}/{level},{NONE})"
        ratio = test.formulas.ratio(judge.use, ratio) if test.formulas.ratio else ratio
        if test in judge.near_field_tests:
            ratio = f"IF(ISNUMBER({level}),{as_if_portable(ratio)},{NONE})"
        cells[column_of(test)] = Formula(f"IF(ISNUMBER([conducted]),{ratio},{NONE})", ratios.get(test.id))
    return cells | {
        "exemption": Formula(_lowest(tests), min(ratios.values(), default=None)),
        "fraction": Formula(_fraction_in_a_sum(_fraction(judge)), judge.fraction(row, emission)),
    }


def _fraction_in_a_sum(built_in: str) -> str:
    """Return the formula for `Judge.fraction`, given that for a row's fraction under the built-in tests."""
    cited = f"IF(ISNUMBER([exemption]),IF(ISNUMBER({built_in}),MAX([cited],{built_in}),{NONE}),[cited])"
    return f"IF(ISNUMBER([assessed]),[assessed],IF(ISNUMBER([cited]),{cited},{built_in}))"


def _fraction(judge: Judge) -> str:
    """Return a row's lowest ratio among the tests that add up, or the estimate of a test that has one and is met."""
    formula = _lowest(test for test in judge.tests if test.adds_up and not test.estimate)
    for test in judge.tests:
        if test.estimate:
            ratio = f"[{column_of(test)}]"
            estimate = f"IF({ratio}<=1,{test.estimate.formula(judge.use, ratio)},{NONE})"
            formula = f"IF(AND(ISNUMBER({ratio}),{ratio}=[exemption]),{estimate},{formula})"
    return formula


def _lowest(tests: Iterable[ExemptionTest]) -> str:
    cells = ",".join(f"[{column_of(test)}]" for test in tests)
    return f"IF(COUNT({cells}),MIN({cells}),{NONE})" if cells else NONE


def _assessed_or(calculated: str) -> str:
    return f"IF(COUNT([assessed],[cited]),MAX([assessed],[cited]),{calculated})"


def _portable(row: Row) -> dict[str, Formula]:
    return {"ratio": Formula(_assessed_or("[exemption]"), row.ratio)}


def _distant(judge: Judge, row: Row, limit: Rows) -> dict[str, Formula]:
    """Return the far-field figures of a mobile or fixed source."""
    scale = DENSITY_PER_MW_CM2[judge.rule.unit]
    density = f"[eirp]*{REFLECTION}/(4*PI()*{DISTANCE}^2)" + ("" if scale == 1 else f"*{scale:g}")
    density_mw_cm2, limit_mw_cm2 = row.power_density_mw_cm2, row.limit_mw_cm2
    density_ratio = density_mw_cm2 / limit_mw_cm2 if density_mw_cm2 and limit_mw_cm2 else None
    calculated = "[density_ratio]"
    if judge.near_field_tests:  # below the table of limits, one of these gives the ratio if it exempts the row
        exempts = f"AND(N([exemption])<=1,{_lowest(judge.near_field_tests)}=[exemption])"
        calculated = f"IF(ISNUMBER([density_ratio]),[density_ratio],IF({exempts},[exemption],{NONE}))"
    has_margin = "AND(OR([complete],ISNUMBER([assessed])),N([ratio])>0)"
    has_reach = "AND([complete],ISNUMBER([density_ratio]),COUNT([assessed],[cited])=0)"
    return {
        "density": Formula(f"IF([eirp]>0,{density},{NONE})", density_mw_cm2 and density_mw_cm2 * scale),
        "limit": Formula(f"IF([eirp]>0,{limit['limit']},{NONE})", limit_mw_cm2 and limit_mw_cm2 * scale),
        "density_ratio": Formula(f"IF(COUNT([density],[limit])=2,[density]/[limit],{NONE})", density_ratio),
        "ratio": Formula(_assessed_or(calculated), row.ratio),
        "margin": Formula(f"IF({has_margin},-10*LOG10([ratio]),{NONE})", row.margin_db),
        "reach": Formula(f"IF({has_reach},{DISTANCE}*SQRT([ratio]),{NONE})", row.min_distance_cm),
    }
