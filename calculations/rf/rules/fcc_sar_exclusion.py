"""The SAR test exclusion of KDB 447498 D01 v06, with its rounding, and its estimate of SAR for a sum."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from calculations.rf.display import plain
from calculations.rf.formulas import DISTANCE, NONE
from calculations.rf.results import Exemption
from calculations.rf.rules.exemptions import POWER_MW, Compared, Estimate, ExemptionTest, Formulas, Threshold, Use
from calculations.rf.rules.recalled import RecalledTable

K_HEAD_BODY = 3.0
K_LIMB = 7.5

_ROUNDED = Compared("P/d·√f", "", 1.0, 0.0)
_MILLIMETRES = f"MAX({DISTANCE}*10,5)"


def round_half_up(value: float) -> int:
    """Round to the nearest whole number, halves upward (KDB 447498 D01 v06).

    A half that arithmetic left a hair short, such as 9.499999999999998, counts as a half.
    """
    return math.floor(value + 0.5 + 1e-9)


@dataclass(slots=True, kw_only=True)
class RoundedThreshold(Threshold):
    """The branch for 50 mm and closer. At exactly 100 MHz the `neighbour` branch holds too, and the stricter counts."""

    distance_mm: float
    frequency_ghz: float
    neighbour: Threshold | None

    def ratio(self, power_mw: float, eirp_mw: float) -> float:
        return self.apply(power_mw, eirp_mw).ratio

    def apply(self, power_mw: float, eirp_mw: float) -> Exemption:
        """Test that P/d·√(f in GHz) is K or less, with P, d and the result rounded (KDB 447498 D01 v06)."""
        root = math.sqrt(self.frequency_ghz)
        value = round_half_up(round_half_up(power_mw) / round_half_up(self.distance_mm) * root * 10) / 10
        ratio = value / self.level
        if self.neighbour and self.neighbour.ratio(power_mw, eirp_mw) > ratio:
            return self.neighbour.apply(power_mw, eirp_mw)
        unrounded = power_mw / self.distance_mm * root
        return Exemption(self.test, value, self.level, None, ratio, value <= self.level, unrounded)

    def deciding(self, power_mw: float, eirp_mw: float) -> Threshold:
        by_rounding = self.apply(power_mw, eirp_mw).unrounded_value is not None
        return self if by_rounding or self.neighbour is None else self.neighbour

    def in_power(self) -> float | None:
        return self.neighbour.level if self.neighbour else None

    def working_for(self, power_mw: float, eirp_mw: float) -> str:
        quotient = f"{round_half_up(power_mw)} mW / {round_half_up(self.distance_mm)} mm"
        return f"Rounded: {quotient} × √{plain(self.frequency_ghz)} = {self.apply(power_mw, eirp_mw).value:.1f}"


def _k(use: Use) -> float:
    """The numeric threshold K, for 1 g of head or body or for 10 g of a limb (KDB 447498 D01 v06)."""
    return K_LIMB if use.limb else K_HEAD_BODY


def _sar_exclusion(frequency_mhz: float, use: Use) -> Threshold | None:
    """Choose among the test's three branches, by frequency and distance (KDB 447498 D01 v06)."""
    if not 0.1 <= frequency_mhz <= 6000:
        return None
    k = _k(use)
    distance_mm = max(use.distance_cm * 10, 5)
    if frequency_mhz < 100:
        return _below_100_mhz(frequency_mhz, distance_mm, k)
    if distance_mm > 50:
        return _beyond_50_mm(frequency_mhz, distance_mm, k)
    return RoundedThreshold(
        "sar_exclusion",
        _ROUNDED,
        k,
        distance_mm=distance_mm,
        frequency_ghz=frequency_mhz / 1000,
        neighbour=_below_100_mhz(frequency_mhz, distance_mm, k) if frequency_mhz == 100 else None,
    )


def _beyond_50_mm(frequency_mhz: float, distance_mm: float, k: float) -> Threshold:
    """The power allowed at 50 mm, and so many mW for each millimetre beyond (KDB 447498 D01 v06)."""
    frequency_ghz, mw_per_mm = frequency_mhz / 1000, min(frequency_mhz / 150, 10)  # the slopes meet at 1500 MHz
    level_mw = k * 50 / math.sqrt(frequency_ghz) + (distance_mm - 50) * mw_per_mm
    working = "Threshold = {:g} × 50 / √{:.9g} + ({:.6g} − 50) × {:.6g}"
    return Threshold("sar_exclusion", POWER_MW, level_mw, working, (k, frequency_ghz, distance_mm, mw_per_mm))


def _below_100_mhz(frequency_mhz: float, distance_mm: float, k: float) -> Threshold | None:
    """The threshold for 100 MHz times 1 + log(100/f), and half of that within 50 mm (KDB 447498 D01 v06)."""
    if distance_mm >= 200:
        return None
    at_100_mhz = _beyond_50_mm(100, max(distance_mm, 50), k).level
    level_mw = at_100_mhz * (1 + math.log10(100 / frequency_mhz))
    working = "Threshold = {:.6g} mW at 100 MHz × (1 + log(100 / {:.9g}))"
    if distance_mm <= 50:
        level_mw, working = level_mw / 2, working + " / 2"
    return Threshold("sar_exclusion", POWER_MW, level_mw, working, (at_100_mhz, frequency_mhz))


def _threshold_formula(test: ExemptionTest, frequency_mhz: float, use: Use) -> str:
    """Return the workbook formula of the two branches that compare power. `rounded_ratio` has the third."""
    k, d = _k(use), _MILLIMETRES
    at_100_mhz = f"({k}*50/SQRT(0.1)+(MAX({d},50)-50)*100/150)"
    below_100_mhz = f"IF({d}<200,{at_100_mhz}*(1+LOG10(100/[frequency]))/IF({d}<=50,2,1),{NONE})"
    beyond_50_mm = f"{k}*50/SQRT([frequency]/1000)+({d}-50)*MIN([frequency]/150,10)"
    if not 0.1 <= frequency_mhz <= 6000:
        return NONE
    if frequency_mhz < 100:
        return below_100_mhz
    return f"IF({d}>50,{beyond_50_mm},{below_100_mhz if frequency_mhz == 100 else NONE})"


def rounded_ratio(use: Use, otherwise: str) -> str:
    """Return the workbook formula for the test's ratio: `RoundedThreshold` where it holds, and else `otherwise`."""
    # As in `round_half_up`, a half that arithmetic left a hair short is a half.
    value = f"ROUND(ROUND([conducted]+1E-9,0)/ROUND({_MILLIMETRES}+1E-9,0)*SQRT([frequency]/1000)+1E-10,1)"
    holds = f"AND([frequency]>=100,[frequency]<=6000,{_MILLIMETRES}<=50)"
    return f"IF({holds},MAX({value}/{_k(use)},IF([frequency]=100,{otherwise},0)),{otherwise})"


def _breaks_mhz(use: Use) -> list[float]:
    """Where the branches meet, and where the threshold beyond 50 mm is lowest (KDB 447498 D01 v06).

    That threshold is a falling term plus a rising one, so it has a minimum where their slopes cancel.
    """
    breaks, beyond_mm = [0.1, 100.0, 1500.0, 6000.0], use.distance_cm * 10 - 50
    if beyond_mm > 0:
        breaks.append(round((_k(use) * 50 * math.sqrt(1000) * 75 / beyond_mm) ** (2 / 3), 1))
    return breaks


def _lowest_threshold_mhz_formula(use: Use) -> str:
    return f"({_k(use)}*50*SQRT(1000)*75/MAX({DISTANCE}*10-50,1E-9))^(2/3)"


class _Tissue(NamedTuple):
    divisor: float
    beyond_50_mm_w_kg: float
    limit_w_kg: float


_ONE_GRAM, _TEN_GRAMS = _Tissue(7.5, 0.4, 1.6), _Tissue(18.75, 1.0, 4.0)


def estimated_sar_w_kg(frequency_mhz: float, use: Use, power_mw: float, ratio: float) -> float:
    """Estimate the SAR of an excluded source, from its unrounded power (KDB 447498 D01 v06).

    Under 100 MHz it is the figure for beyond 50 mm times `ratio`, the power over its threshold (Farfield's own).
    """
    tissue, distance_mm = _TEN_GRAMS if use.limb else _ONE_GRAM, max(use.distance_cm * 10, 5)
    if frequency_mhz < 100:
        return tissue.beyond_50_mm_w_kg * ratio
    if distance_mm > 50:
        return tissue.beyond_50_mm_w_kg
    return power_mw / distance_mm * math.sqrt(frequency_mhz / 1000) / tissue.divisor


def _estimated_fraction(frequency_mhz: float, use: Use, power_mw: float, ratio: float) -> float:
    """The estimated SAR over the general population's limit (KDB 447498 D01 v06)."""
    return estimated_sar_w_kg(frequency_mhz, use, power_mw, ratio) / (_TEN_GRAMS if use.limb else _ONE_GRAM).limit_w_kg


def _estimated_fraction_formula(use: Use, ratio: str) -> str:
    divisor, beyond, limit = _TEN_GRAMS if use.limb else _ONE_GRAM
    within_50_mm = f"[conducted]/{_MILLIMETRES}*SQRT([frequency]/1000)/{divisor}"
    return f"IF([frequency]<100,{beyond}*{ratio},IF({_MILLIMETRES}>50,{beyond},{within_50_mm}))/{limit}"


ESTIMATED_SAR = RecalledTable(
    "kdb447498-estimated-sar",
    "KDB 447498 D01 v06, estimated SAR",
    "Of portable radios that transmit together, each brings its measured SAR or, if it is excluded alone, an estimate, "
    "over the limit. A sum of 1 or less is exempt. P is the unrounded time-averaged conducted power in mW, and d is in "
    "mm and at least 5. Under 100 MHz the estimate is the figure for beyond 50 mm times P over its threshold.",
    ("Exposure", "Estimate up to 50 mm (W/kg)", "Beyond 50 mm (W/kg)", "Limit (W/kg)"),
    tuple(
        (name, f"P/d·√(f in GHz) / {each.divisor:g}", f"{each.beyond_50_mm_w_kg:.1f}", f"{each.limit_w_kg:.1f}")
        for name, each in (("Head and body, 1 g", _ONE_GRAM), ("Limb, 10 g", _TEN_GRAMS))
    ),
    own_choices="Farfield's own, and not in the KDB: the estimate under 100 MHz.",
)

SAR_EXCLUSION = ExemptionTest(
    id="sar_exclusion",
    title="SAR test exclusion",
    citation="KDB 447498 D01 v06",
    checked="secondary",
    description="For one portable source, with P the time-averaged conducted power in mW, d in mm (5 at least) and "
    "K = 3.0, or 7.5 on a limb. From 100 MHz to 6 GHz at 50 mm or closer: P/d·√(f in GHz) is K or less, with P and d "
    "first rounded to whole numbers and the result to one decimal, halves upward. Beyond 50 mm: P is at most "
    "K·50/√(f in GHz) + (d − 50)·m, with m = f/150 to 1500 MHz and 10 above. From 0.1 to 100 MHz, between 50 and "
    "200 mm: the threshold for 100 MHz times 1 + log(100/f); at 50 mm or closer, half of its value for 50 mm.",
    threshold=_sar_exclusion,
    formulas=Formulas("mW", "[conducted]", _threshold_formula, rounded_ratio, _lowest_threshold_mhz_formula),
    breaks_mhz=_breaks_mhz,
    steps_mm=(51,),
    distant=False,
    adds_up=True,
    estimate=Estimate(_estimated_fraction, _estimated_fraction_formula, ESTIMATED_SAR),
)
