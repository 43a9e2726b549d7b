"""The Limits sheet: each rule set's limit, exemption thresholds and obstacles at each frequency of the device."""

from calculations.rf import finding_codes
from calculations.rf.formulas import DISTANCE, NONE, fill
from calculations.rf.obstacles import AS_IF_PORTABLE_CM, OBSTACLES, Obstacle
from calculations.rf.rows import Judge, RuleConditions
from calculations.rf.rules import RULE_SETS
from calculations.rf.rules.exemptions import ExemptionTest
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
_IN_LOW_NEAR_FIELD = next(each.formula for each in OBSTACLES if each.finding is finding_codes.NEAR_FIELD_LOW)


def column_of(test: ExemptionTest) -> str:
    """Return the key of a test's column, here and on a rule set's sheet."""
    return f"test_{test.id}"


def titled_tests(judge: Judge) -> list[tuple[ExemptionTest, str]]:
    """Return each test open to the device, with the title of its column."""
    near_field = [(test, f"{test.title} at {AS_IF_PORTABLE_CM * 10:g} mm") for test in judge.near_field_tests]
    return [*((test, test.title) for test in judge.tests), *near_field]


def as_if_portable(formula: str) -> str:
    """Return a test's formula at the distance that a source in its near field is tested for."""
    return formula.replace(DISTANCE, f"{AS_IF_PORTABLE_CM:g}")


class Limits:
    """One row for each rule set and frequency, written when first asked for."""

    def __init__(self, book: Book, judges: list[Judge]) -> None:
        tests = [each for judge in judges for each in titled_tests(judge)]
        columns: Columns = {
            "rule": ("Rule set", "text"),
            "frequency": ("Frequency (MHz)", "plain"),
            **(_TABLE if any(not judge.portable for judge in judges) else {}),
            **{column_of(test): (f"{title} ({TESTS[test.id].unit})", "figure") for test, title in tests},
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
                rule=judge.rule.title,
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
    cells: dict[str, Cell] = {}
    for test in (*judge.tests, *judge.near_field_tests):
        formula = test.formulas.threshold(test, frequency_mhz, judge.use)
        if test in judge.near_field_tests:
            formula = f"IF({_IN_LOW_NEAR_FIELD},{as_if_portable(formula)},{NONE})"
        cells[column_of(test)] = Formula(formula, levels.get(test.id))
    return cells


def _obstacles(judge: Judge, conditions: RuleConditions) -> dict[str, Cell]:
    def any_of(obstacles: list[Obstacle]) -> str:
        formula = f"OR({','.join(each.formula for each in obstacles)})"
        limit = NONE if judge.portable else "[limit]"  # a portable device's sheet has no such column
        return fill(formula, limit=limit, stimulation_below=f"{judge.rule.stimulation_below_mhz:g}")

    allows, bars = (any_of([each for each in OBSTACLES if each.exemption == leave]) for leave in ("allows", "bars"))
    return {
        "calculable": Formula(f"NOT({any_of([*OBSTACLES])})", conditions.obstacle is None),
        "exemptable": Formula(f"OR([calculable],AND({allows},NOT({bars})))", conditions.exemptable),
    }
