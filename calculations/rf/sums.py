"""The sum and verdict of each group under one rule set, and the antenna gain that the groups leave to each row."""

import math
from typing import NamedTuple

from calculations.rf.branches import first_that_applies
from calculations.rf.emission import Block
from calculations.rf.formulas import NONE
from calculations.rf.group_exemptions import (
    by_sum_of_fractions,
    by_total_power,
    sum_of_fractions_formula,
    total_power_formula,
)
from calculations.rf.group_verdicts import GROUP_VERDICTS, GroupFacts
from calculations.rf.groups import Highest, Member, RadioGroup, Summary, add_up
from calculations.rf.results import Exemption, GroupResult, MemberTerm, Row, by_ratio, worst
from calculations.rf.rows import Judge
from calculations.rf.rules.fcc_exemptions import ONE_MILLIWATT
from calculations.rf.units import to_db


class Sums:
    """The groups of one device under one rule set. `room` is the ratio that they leave to each block."""

    def __init__(self, judge: Judge, rows: dict[Block, list[Row]]) -> None:
        self.judge = judge
        self.rows = rows
        self.room: dict[Block, float] = {}
        self._summaries: dict[Block, Summary] = {}

    def result(self, group: RadioGroup) -> GroupResult:
        """Add up a group (OET Bulletin 65), and take the verdict of the first of `GROUP_VERDICTS` that applies."""
        judge = self.judge
        members = [member for member in group.members if not member.silent]
        summaries = [self._summarise_member(member) for member in members]
        row_verdicts = {verdict for summary in summaries for verdict in summary.verdicts}
        if not (group.valid and members):
            row_verdicts.add("incomplete")
        complete = "incomplete" not in row_verdicts
        assessed = {each for summary in summaries for each in summary.assessed}
        alone = sum(member.times for member in members) == 1

        # Portable sources add up by their part in an exemption. Any others add up by their ratios.
        exemption, terms = None, [summary.fraction for summary in summaries]
        if complete and assessed != {True}:
            exemption, terms = self._test_for_exemption(members, summaries)
        if alone and any(test.estimate for test in judge.tests):  # an estimate is only for a real sum
            exemption = None
        adds_ratios = not judge.portable or assessed == {True} or alone
        if adds_ratios:
            terms = [summary.ratio for summary in summaries]
        ratio = add_up(members, terms) if adds_ratios or all(term.complete for term in terms) else None

        facts = GroupFacts(
            row_verdicts=row_verdicts,
            portable=judge.portable,
            implant=judge.implant,
            alone=alone,
            over_limit=ratio is not None and ratio > 1,
            meets_exemption=exemption is not None and exemption.exempt,
            every_row_has_ratio=all(summary.ratio.complete for summary in summaries),
            exempt_by_calculation=any(summary.exempt_by_test for summary in summaries),
            over_with_outgrown=(self._sum_with_outgrown(members, summaries) or 0) > 1,
        )
        branch = first_that_applies(GROUP_VERDICTS, facts)
        if branch.finding:
            judge.findings.note_device(branch.finding, group.path, group.name, rule=judge.rule.id)
        if branch.verdict == "exempt" and not alone:
            for test in judge.tests:
                if test.estimate:
                    judge.rest_on(test.estimate.recalled)

        min_distance_cm = None
        if not judge.portable:
            self._record_room(members, summaries, group.valid)
            # An assessed ratio does not fall with distance squared, and part of a sum gives too short a distance.
            if ratio is not None and complete and all(summary.far_field for summary in summaries):
                min_distance_cm = judge.distance_cm * math.sqrt(ratio)
        member_terms = [_member_term(*each) for each in zip(members, summaries, terms, strict=True)]
        return GroupResult(group.name, branch.verdict, ratio, min_distance_cm, member_terms, exemption)

    def _sum_with_outgrown(self, members: list[Member], summaries: list[Summary]) -> float | None:
        """Return the sum with each outgrown measurement in place of a lower calculated term, or None if none is higher.

        A row that has outgrown a measurement is at least as exposed as was measured (Farfield's own).
        """
        calculated, raised = [], []
        for member, summary in zip(members, summaries, strict=True):
            term = (summary.fraction if self.judge.portable else summary.ratio).value or 0.0
            calculated.append(member.times * term)
            raised.append(member.times * max(term, summary.worst_measured))
        return math.fsum(raised) if raised != calculated else None

    def lower_allowed_gains(self) -> None:
        """Bring each row's allowed gain down to what the groups summed so far leave it (Farfield's own)."""
        for block, room in self.room.items():
            room_db = to_db(room) if room > 0 else None
            for row in self.rows[block]:
                if room_db is None:
                    row.allowed_gain_dbi = None
                elif row.allowed_gain_dbi is not None and row.max_gain_dbi is not None:
                    left_dbi = row.max_gain_dbi + room_db
                    if left_dbi < row.allowed_gain_dbi:
                        row.allowed_gain_dbi = left_dbi

    def _record_room(self, members: list[Member], summaries: list[Summary], valid: bool) -> None:
        """Record the ratio that each member may reach with the others at their worst (Farfield's own).

        A member whose ratio is not settled leaves nothing to the others.
        """
        terms = [
            member.times * (summary.ratio.value or 0) if summary.settled else math.inf
            for member, summary in zip(members, summaries, strict=True)
        ]
        for index, member in enumerate(members):
            others = math.fsum(terms[:index] + terms[index + 1 :]) if valid else math.inf
            for block in member.blocks:
                self.room[block] = min(self.room.get(block, 1.0), (1 - others) / member.times)

    def _test_for_exemption(
        self, members: list[Member], summaries: list[Summary]
    ) -> tuple[Exemption | None, list[Highest]]:
        """Return the test that exempts the members together, or else the sum that they miss, and each one's term."""
        by_sum = by_sum_of_fractions(self.judge.rule, members, summaries)
        if not (by_sum and by_sum.exempt) and (by_power := by_total_power(self.judge.rule, members, summaries)):
            return by_power, [summary.power_mw for summary in summaries]
        return by_sum, [summary.fraction for summary in summaries]

    def _summarise_member(self, member: Member) -> Summary:
        parts = [self._summaries.get(block) or self._summarise_block(block) for block in member.blocks]
        return Summary(
            verdicts={verdict for part in parts for verdict in part.verdicts} or {"incomplete"},
            assessed={each for part in parts for each in part.assessed} or {False},
            ratio=Highest.of_all([part.ratio for part in parts]),
            fraction=Highest.of_all([part.fraction for part in parts]),
            power_mw=Highest.of_all([part.power_mw for part in parts]),
            far_field=all(part.far_field for part in parts),
            exempt_by_test=any(part.exempt_by_test for part in parts),
            worst_measured=max((part.worst_measured for part in parts), default=0.0),
        )

    def _summarise_block(self, block: Block) -> Summary:
        judge, ranks = self.judge, [*map(by_ratio, self.rows[block])]
        order = sorted(range(len(ranks)), key=ranks.__getitem__, reverse=True)  # so that the right row wins a tie
        rows, emissions = [self.rows[block][at] for at in order], [block.emissions[at] for at in order]
        fraction = power_mw = Highest(None, None, complete=False)
        if judge.portable or judge.tests:
            fraction = Highest.among([*map(judge.fraction, rows, emissions)], rows)
        below_mw = judge.rule.total_power_below_mw
        # One row at that power already rules the test out.
        if below_mw and rows and all(each.conducted_mw < below_mw for each in emissions):
            frequencies = [row.frequency_mhz for row in rows]
            in_range = all(ONE_MILLIWATT.threshold(end, judge.use) for end in (min(frequencies), max(frequencies)))
            powers_mw = [each.conducted_mw if each.has_known_power else None for each in emissions]
            power_mw = Highest.among(powers_mw, rows, in_range)
        measured = [*filter(None, map(judge.worst_measured, emissions))] if block.source.radio.assessments else []
        summary = self._summaries[block] = Summary(
            verdicts={row.verdict for row in rows} or {"incomplete"},
            assessed={row.is_measured for row in rows} or {False},
            ratio=Highest.among([row.ratio for row in rows], rows),
            fraction=fraction,
            power_mw=power_mw,
            far_field=not [row for row in rows if row.min_distance_cm is None and row.ratio is not None],
            exempt_by_test=any(row.verdict == "exempt" and row.exemption for row in rows),
            worst_measured=max(measured, default=0.0),
        )
        return summary


class ResultFormulas(NamedTuple):
    """A group's sum, and whether each test exempts it. `[terms]` stands for its members' counts × ratios."""

    ratio: str
    by_sum: str
    by_power: str


def result_formulas(judge: Judge) -> ResultFormulas:
    """Return the workbook formulas for the choices that `Sums.result` makes (OET Bulletin 65, and Farfield's own)."""
    tested = "[incomplete]=0,[assessed]<[rows]"
    if any(test.estimate for test in judge.tests):
        tested += ",[count]>1"
    ratio = f"IF(COUNT([terms]),SUM([terms]),{NONE})"
    if judge.portable:
        ratio = f"IF(OR([assessed]=[rows],[count]=1),{ratio},IF([by_power],[conducted],[fraction]))"
    by_sum = f"AND({tested},{sum_of_fractions_formula(judge.rule)})"
    return ResultFormulas(ratio, by_sum, f"AND({tested},NOT([by_sum]),{total_power_formula(judge.rule)})")


def _member_term(member: Member, summary: Summary, highest: Highest) -> MemberTerm:
    """Return a member's term in the sum: its count × its highest ratio (OET Bulletin 65)."""
    row = highest.row
    return MemberTerm(
        radio=member.radio,
        count=member.times,
        antenna_set=row.antenna_set if row else None,
        mode=row.mode if row else None,
        frequency_mhz=row.frequency_mhz if row else None,
        ratio=highest.value,
        term=None if highest.value is None else member.times * highest.value,
        verdict=worst(summary.verdicts),
        from_mhz=row.from_mhz if row else None,
        to_mhz=row.to_mhz if row else None,
    )
