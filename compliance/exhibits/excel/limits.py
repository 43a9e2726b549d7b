"""The Limits sheet: each rule set's limit, exemption thresholds and obstacles at each frequency of the device."""

from calculations.rf.formulas import NONE, fill
from calculations.rf.obstacles import OBSTACLES, Obstacle
from calculations.rf.rows import Judge, RuleConditions
from calculations.rf.rules import RULE_SETS
from calculations.rf.rules.tables import span
from calculations.rf.units import DENSITY_PER_MW_CM2
from compliance.exhibits.excel.sheets import Book, Cell, Columns, Formula, Rows, Sheet

# The formulas of every exemption test, by its id.
TESTS = {test.id: test.formulas for rule in RULE_SETS.values() for test in rule.exemptions}

_TABLE: Columns = {
    "table": ("Table", "name"),
    "band": ("Its row (MHz)", "word"),
    "limit": ("Limit", "figure"),
    "unit": ("Unit", "plain"),
}


class Limits:
    """One row for each rule set and frequency, written when first asked for."""

    def __init__(self, book: Book, judges: list[Judge]) -> None:
        tests = {test.id: test for judge in judges for test in judge.tests}
        columns: Columns = {
            "rule": ("Rule set", "word"),
            "frequency": ("Frequency (MHz)", "plain"),
            **(_TABLE if any(not judge.portable for judge in judges) else {}),
            **{f"test_{id_}": (f"{test.title} ({TESTS[id_].unit})", "figure") for id_, test in tests.items()},
            "calculable": ("Calculation can clear it", "flag"),
            "exemptable": ("An exemption can clear it", "flag"),
        }
        about = (
            "No calculation clears an implant, a frequency outside the table, or the near field at 30 MHz and below."
        )
        self.sheet = Sheet(book, "Limits", about, columns)
        self._rows: dict[object, Rows] = {}

    def at(self, judge: Judge, frequency_mhz: float, licensed: bool) -> Rows:
        """Return the sheet's row for a radio at this frequency under the judge's rule set."""
        key = judge.rule.id, frequency_mhz, judge.rule.exposure_at(frequency_mhz, judge.device.exposure, licensed)
        if key not in self._rows:
            conditions = judge.conditions(frequency_mhz, licensed)
            self._rows[key] = self.sheet.add(
                rule=judge.rule.id,
                frequency=frequency_mhz,
                **_limit(judge, frequency_mhz, licensed, conditions),
                **_thresholds(judge, frequency_mhz, conditions),
                **_obstacles(judge, conditions),
            )
        return self._rows[key]


def _limit(judge: Judge, frequency_mhz: float, licensed: bool, conditions: RuleConditions) -> dict[str, Cell]:
    rule = judge.rule
    table = rule.table_at(frequency_mhz, judge.device.exposure, licensed)
    band = table.band_at(frequency_mhz)
    if band is None or conditions.limit_mw_cm2 is None:
        return {"table": table.title, "band": "none", "limit": Formula(NONE, None)}
    limit = conditions.limit_mw_cm2 * DENSITY_PER_MW_CM2[rule.unit]
    return {
        "table": table.title,
        "band": span(band.from_mhz, band.to_mhz),
        "limit": Formula(band.limit_formula(frequency_mhz, rule.unit), limit),
        "unit": rule.unit,
    }


def _thresholds(judge: Judge, frequency_mhz: float, conditions: RuleConditions) -> dict[str, Cell]:
    levels = {each.test: each.in_power() for each in conditions.thresholds}
    return {
        f"test_{test.id}": Formula(test.formulas.threshold(test, frequency_mhz, judge.use), levels.get(test.id))
        for test in judge.tests
    }


def _obstacles(judge: Judge, conditions: RuleConditions) -> dict[str, Cell]:
    def any_of(obstacles: list[Obstacle]) -> str:
        formula = f"OR({','.join(each.formula for each in obstacles)})"
        limit = NONE if judge.portable else "[limit]"  # a portable device's sheet has no such column
        return fill(formula, limit=limit, stimulation_below=f"{judge.rule.stimulation_below_mhz:g}")

    allows, bars = (any_of([each for each in OBSTACLES if each.exemption == it]) for it in ("allows", "bars"))
    return {
        "calculable": Formula(f"NOT({any_of([*OBSTACLES])})", conditions.obstacle is None),
        "exemptable": Formula(f"OR([calculable],AND({allows},NOT({bars})))", conditions.exemptable),
    }
