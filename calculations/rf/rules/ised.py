"""Canada: RSS-102, Issues 2, 5 and 6."""

from dataclasses import replace

from calculations.rf.rules import ised_sar_table
from calculations.rf.rules.exemptions import EIRP_W, ExemptionTest, Formulas, Threshold, Use, tabled_formula
from calculations.rf.rules.rule_set import SAR_LIMITS_W_KG, RuleSet
from calculations.rf.rules.tables import Band, LimitTable, ThresholdTable

_AVERAGING = "6 min; 616000/f^1.2 min above 15 GHz"

ISSUE_2_PUBLIC = LimitTable(
    "General public",
    _AVERAGING,
    "W/m²",
    (
        Band(0.003, 1, e="280", h="2.19"),
        Band(1, 10, e="280/f", h="2.19/f"),
        Band(10, 30, e="28", h="2.19/f"),
        Band(30, 300, e="28", h="0.073", s="2", s_above_mhz=100),
        Band(300, 1500, e="1.585·√f", h="0.0042·√f", s="f/150"),
        Band(1500, 150_000, e="61.4", h="0.163", s="10"),
        Band(150_000, 300_000, e="0.158·√f", h="4.21e-4·√f", s="6.67e-5·f"),
    ),
)

SAFETY_CODE_6_PUBLIC = LimitTable(
    "General public",
    _AVERAGING,
    "W/m²",
    (
        Band(10, 20, s="2"),
        Band(20, 48, s="8.944/√f"),
        Band(48, 300, s="1.291"),
        Band(300, 6000, s="0.02619·f^0.6834"),
        Band(6000, 150_000, s="10"),
        Band(150_000, 300_000, s="6.67e-5·f"),
    ),
)

SAFETY_CODE_6_CONTROLLED = LimitTable(
    "Controlled environment",
    _AVERAGING,
    "W/m²",
    (
        Band(10, 20, s="10"),
        Band(20, 48, s="44.72/√f"),
        Band(48, 100, s="6.455"),
        Band(100, 6000, s="0.6455·√f"),
        Band(6000, 150_000, s="50"),
        Band(150_000, 300_000, s="3.33e-4·f"),
    ),
)

# One line limits nerve stimulation and the other heating. The lower holds.
LOW_FREQUENCY_PUBLIC = LimitTable(
    "Measured fields under 10 MHz, general public",
    "",
    "W/m²",
    (Band(0, 10, e="83", h="90"), Band(0, 10, e="87/√f", h="0.73/f")),
)

LOW_FREQUENCY_CONTROLLED = LimitTable(
    "Measured fields under 10 MHz, controlled environment",
    "",
    "W/m²",
    (Band(0, 10, e="170", h="180"), Band(0, 10, e="193/√f", h="1.6/f")),
)

EXEMPT_EIRP_W = ThresholdTable(
    "Threshold EIRP (W)",
    (
        (10, 20, "1"),
        (20, 48, "4.49/√f"),
        (48, 300, "0.6"),
        (300, 6000, "0.0131·f^0.6834"),
        (6000, 300_000, "5"),
    ),
)


def _eirp(frequency_mhz: float, use: Use) -> Threshold | None:
    """The EIRP up to which a mobile or fixed source is exempt (RSS-102 Issues 5 and 6)."""
    found = EXEMPT_EIRP_W.at(frequency_mhz)
    if found is None:
        return None
    level_w, cell = found
    return Threshold("eirp", EIRP_W, level_w, "" if cell == f"{level_w:g}" else "Threshold = {}", (cell,))


EIRP = ExemptionTest(
    id="eirp",
    title="EIRP exemption",
    short_title="EIRP",
    citation="RSS-102 Issues 5 and 6",
    checked="secondary",
    description="The time-averaged EIRP of a mobile or fixed source is not above the threshold.",
    threshold=_eirp,
    formulas=Formulas("W", "[eirp]/1000", tabled_formula),
    table=EXEMPT_EIRP_W,
    portable=False,
)

RSS_102_2 = RuleSet(
    id="ised-rss102-2",
    title="ISED Canada, RSS-102 Issue 2",
    citation="RSS-102 Issue 2",
    source="RSS-102 Issue 2 (November 2005)",
    checked="secondary",
    general=ISSUE_2_PUBLIC,
    sar_limits_w_kg=SAR_LIMITS_W_KG,
    sar_10g_for_limbs_only=True,
    notes=("No SAR exemption table is built in for this issue. Cite its threshold in an assessment of power.",),
    portable_advice="No SAR exemption table is built in for Issue 2: cite its threshold in an assessment of power, or "
    "enter a measured SAR.",
)

RSS_102_5 = RuleSet(
    id="ised-rss102-5",
    title="ISED Canada, RSS-102 Issue 5",
    citation="RSS-102 Issue 5",
    source="RSS-102 Issue 5 (19 March 2015), with the limits of Safety Code 6 (2015)",
    general=SAFETY_CODE_6_PUBLIC,
    occupational=SAFETY_CODE_6_CONTROLLED,
    checked="secondary",
    exemptions=(EIRP, ised_sar_table.ISSUE_5),
    sar_limits_w_kg=SAR_LIMITS_W_KG,
    sar_10g_for_limbs_only=True,
    field_limits={"general": LOW_FREQUENCY_PUBLIC, "occupational": LOW_FREQUENCY_CONTROLLED},
)

RSS_102_6 = replace(
    RSS_102_5,
    id="ised-rss102-6",
    title="ISED Canada, RSS-102 Issue 6",
    citation="RSS-102 Issue 6",
    source="RSS-102 Issue 6 (15 December 2023, mandatory from 15 December 2024), with the limits of Safety Code 6 "
    "(2015)",
    exemptions=(EIRP, ised_sar_table.ISSUE_6),
    notes=("The text of Issue 6 itself was not seen.",),
)
