"""Radios that transmit together: who is in each group, and what each member brings to a sum.

A member brings its worst row, so the work grows with the number of rows and not with their combinations.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from calculations.rf import finding_codes
from calculations.rf.emission import Block
from calculations.rf.findings import Findings
from calculations.rf.results import Row, Verdict, by_ratio
from devices.documents.schema import DeviceDocument, GroupMember

ALL_RADIOS = "All radios"


class Member(NamedTuple):
    """A radio in a group, counted so many `times`, with the blocks of the modes that count.

    It is `silent` if it has modes but the group excepts them all.
    """

    radio: str
    times: int
    blocks: list[Block]
    silent: bool


class RadioGroup(NamedTuple):
    """Radios that transmit together. It is not `valid` if its declaration contradicts itself."""

    name: str
    path: str
    members: list[Member]
    valid: bool


def build_groups(
    device: DeviceDocument, blocks: list[Block], invalid: set[str], findings: Findings
) -> Iterator[RadioGroup]:
    """Yield the declared groups. With no declaration, all the radios are taken to transmit together."""
    by_radio: dict[str, list[Block]] = {}
    for block in blocks:
        by_radio.setdefault(block.source.radio.name, []).append(block)

    def member_of(declared: GroupMember) -> Member:
        all_blocks = by_radio.get(declared.radio, [])
        counted = [block for block in all_blocks if block.source.mode.name not in declared.except_modes]
        return Member(declared.radio, declared.count, counted, silent=bool(all_blocks) and not counted)

    if device.simultaneous is None and len(device.radios) > 1:
        findings.note_device(finding_codes.SIMULTANEOUS_UNDECLARED)
        everyone = [member_of(GroupMember(radio=radio.name)) for radio in device.radios]
        yield RadioGroup(ALL_RADIOS, "simultaneous", everyone, valid=True)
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
        path = f"simultaneous[{g}]"
        yield RadioGroup(group.name, path, members, valid=path not in invalid)


class Highest(NamedTuple):
    """The highest of one figure over some rows, and the row that has it. It is `complete` if every row has one."""

    value: float | None
    row: Row | None
    complete: bool

    @classmethod
    def among(cls, values: Sequence[float | None], rows: Sequence[Row | None], complete: bool = True) -> "Highest":
        """Return the highest of the rows' values. Of several that tie, it takes the first."""
        known = [value for value in values if value is not None]
        if not known:
            return cls(None, None, False)
        highest = max(known)
        return cls(highest, rows[values.index(highest)], complete and len(known) == len(values))

    @classmethod
    def of_all(cls, parts: list["Highest"]) -> "Highest":
        """Return the highest of several. Of those that tie, it takes the row that `by_ratio` ranks highest."""
        ranked = sorted(parts, key=lambda part: by_ratio(part.row) if part.row else (), reverse=True)
        complete = all(part.complete for part in parts)
        return cls.among([part.value for part in ranked], [part.row for part in ranked], complete)


@dataclass(slots=True)
class Summary:
    """What a sum needs to know of some rows.

    `assessed` has True if a measurement decides any, and False if not all. `far_field` says that every ratio falls
    with the square of the distance. `exempt_by_test` says that a built-in test exempts any.
    """

    verdicts: set[Verdict]
    assessed: set[bool]
    ratio: Highest
    fraction: Highest
    power_mw: Highest
    far_field: bool = True
    exempt_by_test: bool = False
    worst_measured: float = 0.0  # of the measurements that count against them, outgrown or not

    @property
    def settled(self) -> bool:
        """Whether every row is decided, and has a ratio to bring to a sum."""
        return self.ratio.complete and self.verdicts <= {"pass", "exempt", "fail"}


def add_up(members: list[Member], highest: list[Highest]) -> float | None:
    """Return Σ count × each member's highest figure (OET Bulletin 65), or None if no member has one."""
    terms = [member.times * each.value for member, each in zip(members, highest, strict=True) if each.value is not None]
    return math.fsum(terms) if terms else None
