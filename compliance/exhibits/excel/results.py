"""One sheet for each rule set, from EIRP to the verdict. It mirrors `rf.judge`."""

from typing import NamedTuple

from calculations.rf.assessments import FIELDS
from calculations.rf.display import VERDICT_LABELS
from calculations.rf.emission import Block, Emission
from calculations.rf.engine import Judged
from calculations.rf.results import Row
from calculations.rf.rows import Judge
from calculations.rf.rules.fcc_sar_exclusion import SAR_EXCLUSION
from calculations.rf.units import DENSITY_PER_MW_CM2
from compliance.exhibits.excel.eirp import ROW, Sources, where
from compliance.exhibits.excel.inputs import Inputs
from compliance.exhibits.excel.limits import TESTS, Limits, rounded_ratio
from compliance.exhibits.excel.sheets import DISTANCE, NONE, Book, Columns, Formula, Rows, Sheet

FAIL, INCOMPLETE, NEEDS_EVALUATION, EXEMPT, PASS = (
    f'"{VERDICT_LABELS[verdict]}"' for verdict in ("fail", "incomplete", "needs_evaluation", "exempt", "pass")
)


class Results(NamedTuple):
    all_rows: Rows | None
    by_block: dict[Block, Rows | None]


def write_results(book: Book, judged: Judged, sources: Sources, limits: Limits, inputs: Inputs) -> Results:
    judge = judged.judge
    sheet = Sheet(book, judge.rule.id, f"{judge.rule.title}: every row, under {judge.rule.citation}.", _columns(judge))
    start, by_block = sheet.last, {}
    for block, rows in judged.rows.items():
        before = sheet.last
        for emission, row, source in zip(block.emissions, rows, sources[block], strict=True):
            limit = limits.at(judge, row.frequency_mhz, block.source.radio.licensed)
            sheet.add(
                **where(block, emission),
                dbm=Formula(source["dbm"], row.power_dbm),
                dbi=Formula(source["dbi"], row.gain_dbi),
                eirp=Formula(source["eirp"], emission.eirp_mw),
                conducted=Formula(source["conducted"], emission.conducted_mw),
                complete=Formula(source["complete"], emission.complete),
                assessed=_assessed(judge, emission, inputs),
                **_exemptions(judge, emission, row, limit),
                **(_portable(row, limit) if judge.portable else _distant(judge, row, limit)),
            )
        by_block[block] = sheet.since(before)
    return Results(sheet.since(start), by_block)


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
        **{f"test_{test.id}": (f"{test.title}, ratio", "figure") for test in judge.tests},
        "exemption": ("Lowest exemption ratio", "figure"),
        "fraction": ("Fraction in a sum of exemptions", "figure"),
    }


def _assessed(judge: Judge, emission: Emission, inputs: Inputs) -> Formula:
    cover = judge.cover(emission) if emission.power.source.radio.assessments else None
    if cover is None:
        return Formula(NONE, None)
    held = inputs.parts[id(cover.assessment)]
    limit = held["limit"] if cover.limit == cover.assessment.limit else f"MIN({held['limit']},{cover.limit})"
    ratio = f"({held['value']}/{limit})" + "^2" * (cover.assessment.quantity in FIELDS)
    holds = f"10*LOG10([conducted])<={held['power']}+1E-9,[dbi]<={held['gain']}+1E-9,{DISTANCE}>={held['distance']}"
    return Formula(f"IF([complete],IF(AND({holds}),{ratio},{NONE}),{NONE})", cover.ratio)


def _exemptions(judge: Judge, emission: Emission, row: Row, limit: Rows) -> dict[str, Formula]:
    thresholds = judge.conditions(row.frequency_mhz, emission.power.source.radio.licensed).thresholds
    ratios = {each.test: each.ratio(emission.conducted_mw, emission.eirp_mw) for each in thresholds if row.exemption}
    cells = {}
    for test in judge.tests:
        key = f"test_{test.id}"
        ratio = f"IF(ISNUMBER({limit[key]}),{TESTS[test.id].compared}/{limit[key]},{NONE})"
        ratio = rounded_ratio(judge.use, ratio) if test is SAR_EXCLUSION else ratio
        cells[key] = Formula(f"IF(AND([complete],COUNT([assessed])=0),{ratio},{NONE})", ratios.get(test.id))
    fractions = ["assessed", *(f"test_{test.id}" for test in judge.tests if test.adds_up)]
    return cells | {
        "exemption": Formula(_lowest([*cells]), row.exemption.ratio if row.exemption else None),
        "fraction": Formula(_lowest(fractions), judge.fraction(row, emission)),
    }


def _lowest(keys: list[str]) -> str:
    cells = ",".join(f"[{key}]" for key in keys)
    return f"IF(COUNT({cells}),MIN({cells}),{NONE})" if keys else NONE


def _verdict(row: Row, calculated: str) -> Formula:
    settled = f"IF(ISNUMBER([assessed]),IF([assessed]<=1,{PASS},{FAIL}),{calculated})"
    return Formula(f"IF([complete],{settled},{INCOMPLETE})", VERDICT_LABELS[row.verdict])


def _exempt_if(allowed: str) -> str:
    return f"IF(AND({allowed},ISNUMBER([exemption]),N([exemption])<=1),{EXEMPT},{NEEDS_EVALUATION})"


def _portable(row: Row, limit: Rows) -> dict[str, Formula]:
    return {
        "ratio": Formula("IF(ISNUMBER([assessed]),[assessed],[exemption])", row.ratio),
        "verdict": _verdict(row, _exempt_if(f"OR({limit['calculable']},{limit['milliwatt']})")),
    }


def _distant(judge: Judge, row: Row, limit: Rows) -> dict[str, Formula]:
    scale = DENSITY_PER_MW_CM2[judge.rule.unit]
    density = f"[eirp]/(4*PI()*{DISTANCE}^2)" + f"*{scale:g}" * (scale != 1)
    density_mw_cm2, limit_mw_cm2 = row.power_density_mw_cm2, row.limit_mw_cm2
    ratio = f"IF(ISNUMBER([assessed]),[assessed],IF(COUNT([density],[limit])=2,[density]/[limit],{NONE}))"
    rated = "[complete],N([ratio])>0"
    reach = f"IF(AND({rated},COUNT([assessed])=0),{DISTANCE}*SQRT([ratio]),{NONE})"
    calculated = f"IF(N([ratio])>1,{FAIL},IF({limit['calculable']},{PASS},{_exempt_if(limit['milliwatt'])}))"
    return {
        "density": Formula(f"IF([eirp]>0,{density},{NONE})", density_mw_cm2 and density_mw_cm2 * scale),
        "limit": Formula(f"IF([eirp]>0,{limit['limit']},{NONE})", limit_mw_cm2 and limit_mw_cm2 * scale),
        "ratio": Formula(ratio, row.ratio),
        "margin": Formula(f"IF(AND({rated}),-10*LOG10([ratio]),{NONE})", row.margin_db),
        "reach": Formula(reach, row.min_distance_cm),
        "verdict": _verdict(row, calculated),
    }
