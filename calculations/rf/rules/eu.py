"""European Union: Council Recommendation 1999/519/EC, with the low-power exclusion of EN 62479."""

from calculations.rf.rules.exemptions import POWER_OR_EIRP_MW, ExemptionTest, Formulas, Threshold, Use, constant_formula
from calculations.rf.rules.rule_set import RuleSet
from calculations.rf.rules.tables import Band, LimitTable

PUBLIC = LimitTable(
    "General public",
    "6 min; 68/(f in GHz)^1.05 min above 10 GHz",
    "W/m²",
    (
        Band(0.003, 0.15, e="87", h="5"),
        Band(0.15, 1, e="87", h="0.73/f"),
        Band(1, 10, e="87/√f", h="0.73/f"),
        Band(10, 400, e="28", s="2"),
        Band(400, 2000, e="1.375·√f", s="f/200"),
        Band(2000, 300_000, e="61", s="10"),
    ),
)


def _low_power(frequency_mhz: float, use: Use) -> Threshold | None:
    """20 mW from 10 MHz to 300 GHz (EN 62479)."""
    return Threshold("low_power", POWER_OR_EIRP_MW, 20.0) if 10 <= frequency_mhz <= 300_000 else None


LOW_POWER = ExemptionTest(
    id="low_power",
    title="Low-power exclusion",
    citation="EN 62479",
    checked="secondary",
    description="For a portable device from 10 MHz to 300 GHz: the higher of time-averaged conducted power and EIRP "
    "is 20 mW or less, summed over the radios that transmit together.",
    threshold=_low_power,
    formulas=Formulas("mW", "MAX([conducted],[eirp])", constant_formula),
    distant=False,
    adds_up=True,
)

EU_1999_519 = RuleSet(
    id="eu-1999-519",
    title="European Union, 1999/519/EC",
    citation="Council Recommendation 1999/519/EC",
    source="Council Recommendation 1999/519/EC, as one member state enacted it",
    checked="rule",
    general=PUBLIC,
    exemptions=(LOW_POWER,),
    notes=(
        "From 10 to 400 MHz the density of 2 W/m² decides, which is 27.46 V/m. Distances come out 2% longer than "
        "those of a regulator that works from 28 V/m.",
    ),
)
