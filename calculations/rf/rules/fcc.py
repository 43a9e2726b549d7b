"""United States: the limits of 47 CFR 1.1310, with the exemptions of 2021 or the older SAR test exclusion."""

from dataclasses import replace

from calculations.rf.rules.fcc_exemptions import MPE_BASED, ONE_MILLIWATT, SAR_BASED
from calculations.rf.rules.fcc_sar_exclusion import SAR_EXCLUSION
from calculations.rf.rules.rule_set import SAR_LIMITS_W_KG, RuleSet
from calculations.rf.rules.tables import Band, LimitTable

GENERAL = LimitTable(
    "General population",
    "30 min",
    "mW/cm²",
    (
        Band(0.3, 1.34, e="614", h="1.63", s="100"),
        Band(1.34, 30, e="824/f", h="2.19/f", s="180/f²"),
        Band(30, 300, e="27.5", h="0.073", s="0.2"),
        Band(300, 1500, s="f/1500"),
        Band(1500, 100_000, s="1"),
    ),
)

OCCUPATIONAL = LimitTable(
    "Occupational",
    "6 min",
    "mW/cm²",
    (
        Band(0.3, 3, e="614", h="1.63", s="100"),
        Band(3, 30, e="1842/f", h="4.89/f", s="900/f²"),
        Band(30, 300, e="61.4", h="0.163", s="1"),
        Band(300, 1500, s="f/300"),
        Band(1500, 100_000, s="5"),
    ),
)

WIRELESS_POWER = LimitTable(
    "Measured fields under 0.3 MHz (KDB 680106)", "", "mW/cm²", (Band(0.1, 0.3, e="614", h="1.63"),)
)

_NOTES = (
    "Unlicensed PCS (1920–1930 MHz) and U-NII (5150–7125 MHz) radios are held to the general limits even in an "
    "occupational device (47 CFR 15.407(f), 2.1091(d)). Mark a radio as licensed to lift this.",
)

FCC_PRE_2021 = RuleSet(
    id="fcc-pre-2021",
    title="FCC, method before 2021",
    citation="47 CFR 1.1310",
    source="47 CFR 1.1310, 2.1091 and 2.1093, in copies from before May 2021; KDB 447498 D01 v06",
    checked="rule",
    general=GENERAL,
    occupational=OCCUPATIONAL,
    exemptions=(SAR_EXCLUSION,),
    notes=_NOTES,
    sum_citation="KDB 447498 D01 v06",
    general_only_mhz=((1920, 1930), (5150, 7125)),
    stimulation_below_mhz=0,
    sar_limits_w_kg=SAR_LIMITS_W_KG,
    sar_limits_checked="rule",
    field_limits={"general": WIRELESS_POWER, "occupational": WIRELESS_POWER},
    sar_10g_for_limbs_only=True,
)

FCC_2021 = replace(
    FCC_PRE_2021,
    id="fcc-2021",
    title="FCC, 2021 rules",
    source="47 CFR 1.1310, 2.1091 and 2.1093, in copies from before May 2021; 47 CFR 1.1307(b)(3)",
    exemptions=(ONE_MILLIWATT, SAR_BASED, MPE_BASED),
    notes=(
        *_NOTES,
        "Sources that transmit together are exempt if their conducted powers total less than 1 mW, or if their "
        "fractions sum to 1 or less. A source's fraction is its assessment's ratio, else the lower of its SAR-based "
        "and MPE-based ratios. The 1 mW test gives no fraction.",
    ),
    total_power_below_mw=1.0,
    sum_citation="47 CFR 1.1307(b)(3)(ii)",
)
