"""Limits and exemption thresholds at each frequency, as formulas made from the rule sets' own tables."""

from collections.abc import Callable
from typing import NamedTuple

from calculations.rf.rows import NO_PASS_IN_NEAR_FIELD_UP_TO_MHZ, Conditions, Judge
from calculations.rf.rules.exemptions import ExemptionTest, Use
from calculations.rf.rules.fcc_exemptions import ONE_MILLIWATT, SAR_BASED_NEAREST_CM
from calculations.rf.rules.fcc_sar_exclusion import K_HEAD_BODY, K_LIMB, RoundedThreshold
from calculations.rf.rules.tables import span
from calculations.rf.units import DENSITY_PER_MW_CM2, DIPOLE_GAIN_DBI, FREE_SPACE_OHMS, LIGHT_CM_MHZ
from compliance.exhibits.excel.sheets import DISTANCE, NONE, Book, Cell, Columns, Formula, Rows, Sheet

_F = "[frequency]"
_NEAR = f"{DISTANCE}<{LIGHT_CM_MHZ}/{_F}/(2*PI())"
_ERP = f"[eirp]*10^(-{DIPOLE_GAIN_DBI}/10)"
_MILLIMETRES = f"MAX({DISTANCE}*10,5)"


def cell_formula(cell: str) -> str:
    """A limit table's cell, such as `8.944/√f`."""
    return cell.replace("·", "*").replace("√f", "SQRT(f)").replace("²", "^2").replace("f", _F).replace("e-", "E-")


def _tabled(test: ExemptionTest, frequency_mhz: float, use: Use) -> str:
    found = test.table.at(frequency_mhz) if test.table else None
    return cell_formula(found[1]) if found else NONE


def _constant(test: ExemptionTest, frequency_mhz: float, use: Use) -> str:
    threshold = test.threshold(frequency_mhz, use)
    return f"{threshold.level:g}" if threshold else NONE


def _sar_based(test: ExemptionTest, frequency_mhz: float, use: Use) -> str:
    erp20 = f"MIN(2040*{_F}/1000,3060)"
    nearness = f"MIN(MAX({DISTANCE},{SAR_BASED_NEAREST_CM}),20)/20"
    level = f"{erp20}*({nearness})^(-LOG10(60/({erp20}*SQRT({_F}/1000))))"
    return f"IF(AND({_F}>=300,{_F}<=6000,{DISTANCE}<=40),{level},{NONE})"


def _mpe_based(test: ExemptionTest, frequency_mhz: float, use: Use) -> str:
    at_one_metre = _tabled(test, frequency_mhz, use)
    return NONE if at_one_metre == NONE else f"IF({_NEAR},{NONE},({at_one_metre})*({DISTANCE}/100)^2)"


def _sar_exclusion(test: ExemptionTest, frequency_mhz: float, use: Use) -> str:
    """The branches that compare power. The one that rounds is in `rounded_ratio`."""
    k, d = _k(use), _MILLIMETRES
    at_100_mhz = f"({k}*50/SQRT(0.1)+(MAX({d},50)-50)*100/150)"
    low = f"IF({d}<200,{at_100_mhz}*(1+LOG10(100/{_F}))/IF({d}<=50,2,1),{NONE})"
    if not 0.1 <= frequency_mhz <= 6000:
        return NONE
    if frequency_mhz < 100:
        return low
    return f"IF({d}>50,{k}*50/SQRT({_F}/1000)+({d}-50)*MIN({_F}/150,10),{low if frequency_mhz == 100 else NONE})"


def rounded_ratio(use: Use, otherwise: str) -> str:
    """The SAR test exclusion at 50 mm and closer. At exactly 100 MHz both branches hold, and the stricter counts."""
    # As in the engine, a half that arithmetic left a hair short is a half.
    value = f"ROUND(ROUND([conducted]+1E-9,0)/ROUND({_MILLIMETRES}+1E-9,0)*SQRT({_F}/1000)+1E-10,1)"
    near = f"AND({_F}>=100,{_F}<=6000,{_MILLIMETRES}<=50)"
    return f"IF({near},MAX({value}/{_k(use)},IF({_F}=100,{otherwise},0)),{otherwise})"


def _k(use: Use) -> float:
    return K_LIMB if use.limb else K_HEAD_BODY


class Formulas(NamedTuple):
    """`compared` is over the columns of a results sheet."""

    unit: str
    compared: str
    threshold: Callable[[ExemptionTest, float, Use], str]


TESTS = {
    "1mw": Formulas("mW", "[conducted]", _constant),
    "sar_based": Formulas("mW", f"MAX([conducted],{_ERP})", _sar_based),
    "mpe_based": Formulas("W", f"{_ERP}/1000", _mpe_based),
    "sar_exclusion": Formulas("mW", "[conducted]", _sar_exclusion),
    "eirp": Formulas("W", "[eirp]/1000", _tabled),
    "low_power": Formulas("mW", "MAX([conducted],[eirp])", _constant),
}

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
            "milliwatt": ("If not, the 1 mW test can", "flag"),
        }
        about = (
            "No calculation clears an implant, a frequency outside the table, or the near field at 30 MHz and below."
        )
        self.sheet = Sheet(book, "Limits", about, columns)
        self._rows: dict[object, Rows] = {}

    def at(self, judge: Judge, frequency_mhz: float, licensed: bool) -> Rows:
        key = judge.rule.id, frequency_mhz, judge.rule.exposure_at(frequency_mhz, judge.device.exposure, licensed)
        if key not in self._rows:
            conditions = judge.conditions(frequency_mhz, licensed)
            self._rows[key] = self.sheet.add(
                rule=judge.rule.id,
                frequency=frequency_mhz,
                **_limit(judge, frequency_mhz, licensed, conditions),
                **_thresholds(judge, frequency_mhz, conditions),
                **_obstacles(judge, frequency_mhz, conditions),
            )
        return self._rows[key]


def _limit(judge: Judge, frequency_mhz: float, licensed: bool, conditions: Conditions) -> dict[str, Cell]:
    rule = judge.rule
    table = rule.table_at(frequency_mhz, judge.device.exposure, licensed)
    band = table.band_at(frequency_mhz)
    if band is None or conditions.limit_mw_cm2 is None:
        return {"table": table.title, "band": "none", "limit": Formula(NONE, None)}
    if band.gives_density(frequency_mhz):
        limit = cell_formula(band.s)
    else:
        in_w_m2 = f"MIN(({cell_formula(band.e)})^2/{FREE_SPACE_OHMS},{FREE_SPACE_OHMS}*({cell_formula(band.h)})^2)"
        limit = in_w_m2 if rule.unit == "W/m²" else f"{in_w_m2}/10"
    return {
        "table": table.title,
        "band": span(band.from_mhz, band.to_mhz),
        "limit": Formula(limit, conditions.limit_mw_cm2 * DENSITY_PER_MW_CM2[rule.unit]),
        "unit": rule.unit,
    }


def _thresholds(judge: Judge, frequency_mhz: float, conditions: Conditions) -> dict[str, Cell]:
    in_power = [each.neighbour if isinstance(each, RoundedThreshold) else each for each in conditions.thresholds]
    levels = {each.test: each.level for each in in_power if each}
    return {
        f"test_{test.id}": Formula(TESTS[test.id].threshold(test, frequency_mhz, judge.use), levels.get(test.id))
        for test in judge.tests
    }


def _obstacles(judge: Judge, frequency_mhz: float, conditions: Conditions) -> dict[str, Cell]:
    implant = judge.device.body_part == "implant"
    untabled = conditions.limit_mw_cm2 is None and not judge.portable
    near = _NEAR if frequency_mhz <= NO_PASS_IN_NEAR_FIELD_UP_TO_MHZ and not judge.portable else "FALSE"
    barred = implant or untabled or frequency_mhz < judge.rule.stimulation_below_mhz
    has_test = any(each.test == ONE_MILLIWATT.id for each in conditions.thresholds)
    return {
        "calculable": Formula("FALSE" if barred else f"NOT({near})", conditions.obstacle is None),
        "milliwatt": Formula(("TRUE" if implant else near) if has_test else "FALSE", conditions.one_milliwatt),
    }
