"""What keeps a calculation from clearing a source, however low its power."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from calculations.rf import finding_codes
from calculations.rf.branches import OURS
from calculations.rf.finding_codes import Cause
from calculations.rf.formulas import IMPLANT, IN_NEAR_FIELD, PORTABLE

NO_PASS_IN_NEAR_FIELD_UP_TO_MHZ = 30
# A source there is exempt if the rule set would exempt it as a portable one at this distance (Farfield's own).
AS_IF_PORTABLE_CM = 0.5


@dataclass(slots=True)
class Situation:
    """A device at one frequency under one rule set."""

    frequency_mhz: float
    portable: bool
    implant: bool
    in_near_field: bool
    has_limit: bool
    stimulation_below_mhz: float


@dataclass(frozen=True, kw_only=True)
class Obstacle:
    """One such circumstance: in words (`when`), for the engine (`applies`) and for the workbook (`formula`).

    `exemption` says what it leaves to the exemption tests. A source is exempt only if one of its obstacles `allows`
    that, and none `bars` it.
    """

    when: str
    source: str
    applies: Callable[[Situation], bool]
    formula: str
    finding: Cause
    exemption: Literal["allows", "bars"] | None = None


# Where several apply, the first is the one reported.
OBSTACLES = (
    Obstacle(
        when="The device is an implant",
        source="47 CFR 1.1307(b)(3)(i)(A); RSS-102",
        applies=lambda at: at.implant,
        formula=IMPLANT,
        finding=finding_codes.IMPLANT,
        exemption="allows",
    ),
    Obstacle(
        when="Below 10 MHz the instantaneous field is limited too",
        source=f"{OURS}, for the limits on nerve stimulation outside the FCC's rules",
        applies=lambda at: at.frequency_mhz < at.stimulation_below_mhz,
        formula="[frequency]<[stimulation_below]",
        finding=finding_codes.NERVE_STIMULATION,
        exemption="bars",
    ),
    Obstacle(
        when="The frequency is outside the table of limits",
        source=f"{OURS}: a limit is never carried on past its table",
        applies=lambda at: not at.portable and not at.has_limit,
        formula=f"AND(NOT({PORTABLE}),NOT(ISNUMBER([limit])))",
        finding=finding_codes.OUTSIDE_TABLE,
    ),
    Obstacle(
        when="The distance is inside the near field, at 30 MHz or below",
        source=f"{OURS}: a small loop's magnetic field there is far above the far-field estimate",
        applies=lambda at: not at.portable and at.in_near_field and at.frequency_mhz <= NO_PASS_IN_NEAR_FIELD_UP_TO_MHZ,
        formula=f"AND(NOT({PORTABLE}),{IN_NEAR_FIELD},[frequency]<={NO_PASS_IN_NEAR_FIELD_UP_TO_MHZ})",
        finding=finding_codes.NEAR_FIELD_LOW,
        exemption="allows",
    ),
)
