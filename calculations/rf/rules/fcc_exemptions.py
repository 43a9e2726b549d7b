"""The exemptions of 47 CFR 1.1307(b)(3), in force since May 2021."""

import math

from calculations.rf import finding_codes
from calculations.rf.formulas import DISTANCE, IN_NEAR_FIELD, NONE
from calculations.rf.rules.exemptions import (
    ERP_FORMULA,
    ERP_W,
    POWER_MW,
    POWER_OR_ERP_MW,
    ExemptionTest,
    Formulas,
    Threshold,
    Use,
    constant_formula,
    tabled_formula,
)
from calculations.rf.rules.tables import ThresholdTable
from calculations.rf.units import LIGHT_CM_MHZ, just_above, just_below, near_field_cm

SAR_BASED_NEAREST_CM = 0.5

_ONE_MILLIWATT = Threshold("1mw", POWER_MW, 1.0)


def _one_milliwatt(frequency_mhz: float, use: Use) -> Threshold | None:
    """1 mW at any distance (47 CFR 1.1307(b)(3)(i)(A))."""
    return _ONE_MILLIWATT if 0.1 <= frequency_mhz <= 100_000 else None


ONE_MILLIWATT = ExemptionTest(
    id="1mw",
    title="1 mW exemption",
    short_title="1 mW",
    citation="47 CFR 1.1307(b)(3)(i)(A)",
    checked="rule",
    description="Time-averaged conducted power P is 1 mW or less, from 0.1 MHz to 100 GHz, at any distance. "
    "No other test is open to an implant.",
    threshold=_one_milliwatt,
    formulas=Formulas("mW", "[conducted]", constant_formula),
    breaks_mhz=lambda use: (0.1, 100_000),
    implant=True,
)


def _sar_based(frequency_mhz: float, use: Use) -> Threshold | None:
    """Pth = ERP20·(d/20)^x mW out to 20 cm, and ERP20 from there to 40 cm (47 CFR 1.1307(b)(3)(i)(B))."""
    if not 300 <= frequency_mhz <= 6000 or use.distance_cm > 40:
        return None
    frequency_ghz = frequency_mhz / 1000
    erp20_mw = min(2040 * frequency_ghz, 3060.0)  # the two meet at 1.5 GHz
    if use.distance_cm >= 20:
        return Threshold("sar_based", POWER_OR_ERP_MW, erp20_mw, "Pth = ERP20")
    distance_cm = max(use.distance_cm, SAR_BASED_NEAREST_CM)
    x = -math.log10(60 / (erp20_mw * math.sqrt(frequency_ghz)))
    return Threshold(
        "sar_based",
        POWER_OR_ERP_MW,
        level=erp20_mw * (distance_cm / 20) ** x,
        working="x = −log(60 / ({0:.6g} × √{1:.9g})) = {2:.5g}; Pth = {0:.6g} × ({3:.6g} / 20)^x",
        figures=(erp20_mw, frequency_ghz, x, distance_cm),
        caveat=(finding_codes.DISTANCE_FLOOR, (use.distance_cm,)) if use.distance_cm < distance_cm else None,
    )


def _sar_based_formula(test: ExemptionTest, frequency_mhz: float, use: Use) -> str:
    erp20 = "MIN(2040*[frequency]/1000,3060)"
    x = f"-LOG10(60/({erp20}*SQRT([frequency]/1000)))"
    level = f"{erp20}*(MIN(MAX({DISTANCE},{SAR_BASED_NEAREST_CM}),20)/20)^({x})"
    return f"IF(AND([frequency]>=300,[frequency]<=6000,{DISTANCE}<=40),{level},{NONE})"


SAR_BASED = ExemptionTest(
    id="sar_based",
    title="SAR-based exemption",
    short_title="SAR-based",
    citation="47 CFR 1.1307(b)(3)(i)(B)",
    checked="rule",
    description="Neither P nor ERP is above Pth, from 0.3 to 6 GHz and out to 40 cm. With f in GHz and d in cm, "
    "Pth = ERP20·(d/20)^x mW out to 20 cm and ERP20 beyond, where x = −log(60 / (ERP20·√f)) and ERP20 is 2040·f mW "
    "below 1.5 GHz and 3060 mW from there. A distance under 0.5 cm is taken as 0.5 cm, which is lab practice and not "
    "in the rule. Limbs get no extra allowance.",
    threshold=_sar_based,
    formulas=Formulas("mW", f"MAX([conducted],{ERP_FORMULA})", _sar_based_formula),
    breaks_mhz=lambda use: (just_below(300), 300, 1500, 6000, just_above(6000)),
    adds_up=True,
)

ERP_W_AT_ONE_METRE = ThresholdTable(
    "Threshold ERP (W), times R² in m",
    (
        (0.3, 1.34, "1920"),
        (1.34, 30, "3450/f²"),
        (30, 300, "3.83"),
        (300, 1500, "0.0128·f"),
        (1500, 100_000, "19.2"),
    ),
)


def _mpe_based(frequency_mhz: float, use: Use) -> Threshold | None:
    """The table's ERP times R², outside the near field (47 CFR 1.1307(b)(3)(i)(C))."""
    found = ERP_W_AT_ONE_METRE.at(frequency_mhz)
    if found is None or use.distance_cm < near_field_cm(frequency_mhz):
        return None
    (erp_w, cell), distance_m = found, use.distance_cm / 100
    return Threshold("mpe_based", ERP_W, erp_w * distance_m**2, "Threshold = {} × ({:.6g} m)²", (cell, distance_m))


def _mpe_based_formula(test: ExemptionTest, frequency_mhz: float, use: Use) -> str:
    at_one_metre = tabled_formula(test, frequency_mhz, use)
    return NONE if at_one_metre == NONE else f"IF({IN_NEAR_FIELD},{NONE},({at_one_metre})*({DISTANCE}/100)^2)"


def _end_of_near_field(use: Use) -> tuple[float, ...]:
    """The highest frequency whose λ/2π keeps the test from applying (47 CFR 1.1307(b)(3)(i)(C))."""
    return (just_below(near_field_cm(1) / use.distance_cm),) if use.distance_cm else ()


def _end_of_near_field_formula(use: Use) -> str:
    return f"{LIGHT_CM_MHZ}/(2*PI())/MAX({DISTANCE},1E-9)"


MPE_BASED = ExemptionTest(
    id="mpe_based",
    title="MPE-based exemption",
    short_title="MPE-based",
    citation="47 CFR 1.1307(b)(3)(i)(C)",
    checked="rule",
    description="Time-averaged ERP is not above the threshold, at a distance R of λ/2π or more.",
    threshold=_mpe_based,
    formulas=Formulas("W", f"{ERP_FORMULA}/1000", _mpe_based_formula, moving_break=_end_of_near_field_formula),
    table=ERP_W_AT_ONE_METRE,
    breaks_mhz=_end_of_near_field,
    adds_up=True,
)
