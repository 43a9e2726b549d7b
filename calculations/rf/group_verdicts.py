"""The verdict of radios that transmit together, as a table. The first branch that applies decides."""

from typing import NamedTuple

from calculations.rf import finding_codes
from calculations.rf.branches import OURS, Branch
from calculations.rf.formulas import IMPLANT, PORTABLE
from calculations.rf.results import Verdict


class GroupFacts(NamedTuple):
    """All that a group's verdict depends on."""

    row_verdicts: set[Verdict]  # of every row that counts in it
    portable: bool
    implant: bool
    alone: bool  # it is one radio, counted once
    over_limit: bool  # its sum is above 1
    meets_exemption: bool  # one of the `group_exemptions` holds
    every_row_has_ratio: bool
    exempt_by_calculation: bool  # a row is exempt by a built-in test, which at a distance means in its near field
    over_with_outgrown: bool  # its sum would be above 1 with the measurements that its rows have outgrown

    @property
    def adds_ratios(self) -> bool:
        return not self.portable and not self.implant and self.every_row_has_ratio


_ADDS_RATIOS = f"NOT({PORTABLE}),NOT({IMPLANT}),[with_ratio]=[rows]"

GROUP_VERDICTS: tuple[Branch[GroupFacts], ...] = (
    Branch(
        when="The device is mobile or fixed, and the sum is above 1",
        verdict="fail",
        source="OET Bulletin 65",
        applies=lambda group: not group.portable and group.over_limit,
        formula=f"AND(NOT({PORTABLE}),N([ratio])>1)",
    ),
    Branch(
        when="A row is incomplete, or the group is empty or contradicts itself",
        verdict="incomplete",
        source=OURS,
        applies=lambda group: "incomplete" in group.row_verdicts,
        formula="[incomplete]>0",
    ),
    Branch(
        when="A row needs evaluation",
        verdict="needs_evaluation",
        source=OURS,
        applies=lambda group: "needs_evaluation" in group.row_verdicts,
        formula="[needs_evaluation]>0",
    ),
    Branch(
        when="The device is portable, and the sum is above 1",
        verdict="needs_evaluation",
        source="47 CFR 1.1307(b)(3)(ii)",
        applies=lambda group: group.over_limit,
        formula="N([ratio])>1",
        finding=finding_codes.GROUP_OVER_ONE,
    ),
    Branch(
        when="The sum would be above 1 with the measurements that its rows have outgrown",
        verdict="needs_evaluation",
        source=OURS,
        applies=lambda group: group.over_with_outgrown,
        formula="N([with_outgrown])>1",
        finding=finding_codes.GROUP_OVER_ONE_AS_MEASURED,
    ),
    Branch(
        when="Every row passes",
        verdict="pass",
        source="OET Bulletin 65",
        applies=lambda group: group.row_verdicts == {"pass"},
        formula="[pass]=[rows]",
    ),
    Branch(
        when="It is one radio, counted once, with an exempt row",
        verdict="exempt",
        source="The test that exempts the row",
        applies=lambda group: group.alone and "exempt" in group.row_verdicts,
        formula="AND([count]=1,[exempt]>0)",
    ),
    Branch(
        when="Its members meet an exemption test together",
        verdict="exempt",
        source="47 CFR 1.1307(b)(3)(ii); KDB 447498 D01 v06; RSS-102; EN 62479",
        applies=lambda group: group.meets_exemption,
        formula="OR([by_sum],[by_power])",
    ),
    Branch(
        when="The device is mobile or fixed and no implant, and every row has a ratio, some from the near field",
        verdict="pass",
        source=OURS,
        applies=lambda group: group.adds_ratios and group.exempt_by_calculation,
        formula=f"AND({_ADDS_RATIOS},[exempt]>[cited])",
        finding=finding_codes.NEAR_FIELD_IN_SUM,
    ),
    Branch(
        when="The same, with cited thresholds and none from the near field",
        verdict="pass",
        source=OURS,
        applies=lambda group: group.adds_ratios,
        formula=f"AND({_ADDS_RATIOS})",
    ),
    Branch(
        when="The device is portable, and no test exempts the members together",
        verdict="needs_evaluation",
        source="47 CFR 2.1093, or the rule set's equivalent",
        applies=lambda group: group.portable,
        formula=PORTABLE,
        finding=finding_codes.GROUP_NEEDS_EVALUATION,
    ),
    Branch(
        when="Otherwise: a member is exempt only by the 1 mW test, which cannot join a sum",
        verdict="needs_evaluation",
        source="47 CFR 1.1307(b)(3)(ii)",
        applies=lambda group: True,
        formula="TRUE",
        finding=finding_codes.ONE_MILLIWATT_IN_SUM,
    ),
)
