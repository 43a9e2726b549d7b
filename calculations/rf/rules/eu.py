"""European Union: Council Recommendation 1999/519/EC, with the low-power exclusion of EN 62479."""

from calculations.rf.rules.low_power import low_power_test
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

LOW_POWER = low_power_test("EN 62479", (10, 300_000, "20"))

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
