"""Radios that transmit together. Each member brings its worst row, so the work grows with rows, not their product."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from calculations.rf import finding_codes
from calculations.rf.emission import Block
from calculations.rf.findings import Findings
from calculations.rf.results import ACCEPTED, Exemption, GroupResult, MemberTerm, Row, Verdict, worst
from calculations.rf.rows import Judge
from calculations.rf.rules.fcc_exemptions import ONE_MILLIWATT
from calculations.rf.units import to_db
from devices.documents.schema import DeviceDocument, GroupMember

ALL_RADIOS = "All radios"
SUM_OF_FRACTIONS = "sum"

_NO_ROW_PASSES = "a member is exempt only by the 1 mW test, which cannot join a sum. Enter an assessment for it."
_NO_SUM = "no exemption covers them as a group. Enter an assessment for each."
_OVER_ONE = "their fractions add up to more than 1. Lower a power, or assess them together."


class Member(NamedTuple):
    """A radio in a group, with the blocks of the modes that count. `silent`: it has modes, but all are excepted."""

    radio: str
    times: int
    blocks: list[Block]
    silent: bool


class Group(NamedTuple):
    name: str
    path: str
    members: list[Member]
    sound: bool


def groups_of(device: DeviceDocument, blocks: list[Block], unsound: set[str], findings: Findings) -> Iterator[Group]:
    by_radio: dict[str, list[Block]] = {}
    for block in blocks:
        by_radio.setdefault(block.source.radio.name, []).append(block)

    def member_of(declared: GroupMember) -> Member:
        own = by_radio.get(declared.radio, [])
        counted = [block for block in own if block.source.mode.name not in declared.except_modes]
        return Member(declared.radio, declared.count, counted, bool(own) and not counted)

    if device.simultaneous is None and len(device.radios) > 1:
        findings.note_device(finding_codes.SIMULTANEOUS_UNDECLARED)
        everyone = [member_of(GroupMember(radio=radio.name)) for radio in device.radios]
        yield Group(ALL_RADIOS, "simultaneous", everyone, True)
    # A radio added after the groups were declared would otherwise stay out of every sum unnoticed.
    if grouped := {member.radio for group in device.simultaneous or [] for member in group.members}:
        for radio in device.radios:
            if radio.name not in grouped:
                findings.note_device(finding_codes.RADIO_IN_NO_GROUP, radio.name)
    for g, group in enumerate(device.simultaneous or []):
        members = [member_of(declared) for declared in group.members]
        for m, member in enumerate(members):
            if member.silent:
                findings.note_device(finding_codes.ALL_MODES_EXCEPTED, g, m, member.radio, group.name)
        if members and all(member.silent for member in members):
            findings.note_device(finding_codes.NOTHING_TO_SUM, g, group.name)
        yield Group(group.name, f"simultaneous[{g}]", members, f"simultaneous[{g}]" not in unsound)


class Peak(NamedTuple):
    """The highest of one figure over some rows, and the row that has it. `whole`: every row has the figure."""

    value: float | None
    row: Row | None
    whole: bool


@dataclass(slots=True)
class Summary:
    """What a sum needs to know of some rows."""

    verdicts: set[Verdict]
    assessed: set[bool]
    ratio: Peak
    fraction: Peak
    power_mw: Peak

    @property
    def settled(self) -> bool:
        """Every row is decided, and has a ratio to bring to a sum."""
        return self.ratio.whole and self.verdicts <= {"pass", "exempt", "fail"}


def _peak(values: Sequence[float | None], rows: Sequence[Row | None], whole: bool = True) -> Peak:
    highest = max([value for value in values if value is not None], default=None)
    row = None if highest is None else rows[values.index(highest)]
    return Peak(highest, row, whole and highest is not None and None not in values)


def _highest(peaks: list[Peak]) -> Peak:
    return _peak([peak.value for peak in peaks], [peak.row for peak in peaks], all(peak.whole for peak in peaks))


class Sums:
    """The groups of one device under one rule set. `room` is the ratio that they leave to each block."""

    def __init__(self, judge: Judge, rows: dict[Block, list[Row]]) -> None:
        self.judge = judge
        self.rows = rows
        self._summaries: dict[Block, Summary] = {}
        self.room: dict[Block, float] = {}

    def result(self, group: Group) -> GroupResult:
        judge = self.judge
        members = [member for member in group.members if not member.silent]
        summaries = [self._of_member(member) for member in members]
        verdicts = {verdict for summary in summaries for verdict in summary.verdicts}
        if not (group.sound and members):
            verdicts.add("incomplete")
        assessed = {each for summary in summaries for each in summary.assessed}
        alone = sum(member.times for member in members) == 1

        exemption, peaks = None, [summary.fraction for summary in summaries]
        if assessed != {True} and "incomplete" not in verdicts:
            exemption, peaks = self._exemption(members, summaries, True in assessed)
        by_ratio = not judge.portable or assessed == {True} or alone
        if by_ratio:
            peaks = [summary.ratio for summary in summaries]
        ratio = _total(members, peaks) if by_ratio or all(peak.whole for peak in peaks) else None
        over = ratio is not None and ratio > 1

        verdict: Verdict
        if over and not judge.portable:
            verdict = "fail"
        elif unsettled := verdicts - ACCEPTED - {"fail"}:
            verdict = worst(unsettled)
        elif not over and (alone or verdicts == {"pass"}):
            verdict = worst(verdicts)
        elif not over and exemption and exemption.exempt:
            verdict = "exempt"
        elif not judge.portable and judge.device.body_part != "implant" and all(peak.whole for peak in peaks):
            verdict = "pass"
            judge.findings.note_device(finding_codes.NEAR_FIELD_IN_SUM, group.path, group.name, rule=judge.rule.id)
        else:
            verdict = "needs_evaluation"
            reason = _OVER_ONE if over else _NO_SUM if judge.portable else _NO_ROW_PASSES
            judge.findings.note_device(
                finding_codes.GROUP_NEEDS_EVALUATION, group.path, group.name, reason, rule=judge.rule.id
            )

        min_distance_cm = None
        if not judge.portable:
            self._share_out(members, summaries, group.sound)
            # An assessed ratio does not fall with distance squared, and part of a sum gives too short a distance.
            if ratio is not None and True not in assessed and "incomplete" not in verdicts:
                min_distance_cm = judge.distance_cm * math.sqrt(ratio)
        terms = [_term(*each) for each in zip(members, summaries, peaks, strict=True)]
        return GroupResult(group.name, verdict, ratio, min_distance_cm, terms, exemption)

    def lower_allowed_gains(self) -> None:
        """Bring each row's allowed gain down to what the groups summed so far leave it."""
        for block, room in self.room.items():
            room_db = to_db(room) if room > 0 else None
            for row in self.rows[block]:
                if room_db is None:
                    row.allowed_gain_dbi = None
                elif row.allowed_gain_dbi is not None and row.max_gain_dbi is not None:
                    left_dbi = row.max_gain_dbi + room_db
                    if left_dbi < row.allowed_gain_dbi:
                        row.allowed_gain_dbi = left_dbi

    def _share_out(self, members: list[Member], summaries: list[Summary], sound: bool) -> None:
        """Note the ratio that each member may reach with the others at their worst. An unknown other leaves nothing."""
        terms = [
            member.times * (summary.ratio.value or 0) if summary.settled else math.inf
            for member, summary in zip(members, summaries, strict=True)
        ]
        for index, member in enumerate(members):
            others = math.fsum(terms[:index] + terms[index + 1 :]) if sound else math.inf
            for block in member.blocks:
                self.room[block] = min(self.room.get(block, 1.0), (1 - others) / member.times)

    def _exemption(
        self, members: list[Member], summaries: list[Summary], some_assessed: bool
    ) -> tuple[Exemption | None, list[Peak]]:
        """The test that exempts the members together, or else the sum that they miss, with each member's part in it."""
        rule, found = self.judge.rule, None
        peaks = [summary.fraction for summary in summaries]
        if all(peak.whole for peak in peaks) and (rule.sums_mix_assessments or not some_assessed):
            total = _total(members, peaks) or 0.0
            found = Exemption(SUM_OF_FRACTIONS, total, 1.0, None, total, total <= 1)
        powers = [summary.power_mw for summary in summaries]
        below_mw = rule.total_power_below_mw
        if below_mw and not (found and found.exempt) and all(peak.whole for peak in powers):
            total_mw = _total(members, powers) or 0.0
            # Low power does not undo what was measured.
            measured = [summary.ratio if True in summary.assessed else Peak(0, None, True) for summary in summaries]
            if total_mw < below_mw and (_total(members, measured) or 0) <= 1:
                return Exemption(ONE_MILLIWATT.id, total_mw, below_mw, "mW", total_mw / below_mw, True), powers
        return found, peaks

    def _of_member(self, member: Member) -> Summary:
        parts = [self._summaries.get(block) or self._of_block(block) for block in member.blocks]
        return Summary(
            {verdict for part in parts for verdict in part.verdicts} or {"incomplete"},
            {each for part in parts for each in part.assessed} or {False},
            _highest([part.ratio for part in parts]),
            _highest([part.fraction for part in parts]),
            _highest([part.power_mw for part in parts]),
        )

    def _of_block(self, block: Block) -> Summary:
        rows, judge = self.rows[block], self.judge
        fractions = powers_mw = Peak(None, None, False)
        if judge.portable or judge.tests:
            fractions = _peak([*map(judge.fraction, rows, block.emissions)], rows)
        if judge.rule.total_power_below_mw:
            frequencies = sorted([row.frequency_mhz for row in rows])
            in_range = all(ONE_MILLIWATT.threshold(end, judge.use) for end in frequencies[:1] + frequencies[-1:])
            powers_mw = _peak([emission.conducted_mw for emission in block.emissions], rows, in_range)
        summary = self._summaries[block] = Summary(
            {row.verdict for row in rows} or {"incomplete"},
            {row.assessment is not None for row in rows} or {False},
            _peak([row.ratio for row in rows], rows),
            fractions,
            powers_mw,
        )
        return summary


def _total(members: list[Member], peaks: list[Peak]) -> float | None:
    terms = [member.times * peak.value for member, peak in zip(members, peaks, strict=True) if peak.value is not None]
    return math.fsum(terms) if terms else None


def _term(member: Member, summary: Summary, peak: Peak) -> MemberTerm:
    row = peak.row
    return MemberTerm(
        member.radio,
        member.times,
        row.antenna_set if row else None,
        row.mode if row else None,
        row.frequency_mhz if row else None,
        peak.value,
        None if peak.value is None else member.times * peak.value,
        worst(summary.verdicts),
    )
