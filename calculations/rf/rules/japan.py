"""Japan: the limits of the Ministry of Internal Affairs and Communications."""

from calculations.rf.rules.low_power import low_power_test
from calculations.rf.rules.rule_set import RuleSet
from calculations.rf.rules.tables import Band, LimitTable

GENERAL = LimitTable(
    "General environment",
    "6 min",
    "mW/cm²",
    (
        Band(0.1, 3, e="275", h="2.18/f"),
        Band(3, 30, e="824/f", h="2.18/f"),
        Band(30, 300, s="0.2"),
        Band(300, 1500, s="f/1500"),
        Band(1500, 300_000, s="1"),
    ),
)

LOW_POWER = low_power_test("MIC radio-wave exposure limits", (10, 6000, "20"), recalled_id="jp-low-power")

MIC = RuleSet(
    id="jp-mic",
    title="Japan, MIC",
    citation="MIC radio-wave exposure limits",
    source="The radio-wave exposure limits of Japan's Ministry of Internal Affairs and Communications",
    checked="rule",
    general=GENERAL,
    exemptions=(LOW_POWER,),
    expects_reflection=True,
)
