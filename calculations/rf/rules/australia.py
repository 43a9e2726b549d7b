"""Australia: ARPANSA RPS S-1, which takes its reference levels from ICNIRP."""

from dataclasses import replace

from calculations.rf.rules.icnirp import ICNIRP_2020
from calculations.rf.rules.low_power import low_power_test

# A fifth of the published occupational levels.
LOW_POWER = low_power_test(
    "ARPANSA RPS S-1", (10, 6000, "20"), (6000, 30_000, "8"), (30_000, 300_000, "4"), recalled_id="au-low-power"
)

RPS_S1 = replace(
    ICNIRP_2020,
    id="au-rps-s1",
    title="Australia, ARPANSA RPS S-1",
    citation="ARPANSA RPS S-1",
    source="ARPANSA Radiation Protection Series S-1, whole-body reference levels",
    exemptions=(LOW_POWER,),
)
