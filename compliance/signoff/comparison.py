"""Find where a device is worse than it was in a filing.

Both revisions are evaluated by today's engine under the same rule sets, so neither a newer engine nor a new market
makes a device look worse. Which class of permissive change is needed is left to the engineer.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, get_args

from calculations.rf import display
from calculations.rf.assessment_limits import UNITS, in_first_unit
from calculations.rf.engine import Judged, Prepared, judge_under, prepare
from calculations.rf.groups import RadioGroup
from calculations.rf.results import Row, Verdict
from calculations.rf.rules import RULE_SETS
from compliance.signoff.counterparts import Counterparts
from compliance.signoff.figures import FiledChannels, Quantity, Rise, Span, is_higher, rises
from devices.documents.schema import DeviceDocument, Mode

NewKind = Literal["new_radio", "new_mode", "new_antenna_set", "new_antenna", "new_band", "new_combination"]


@dataclass(frozen=True, kw_only=True)
class Worsening:
    """One way in which a device is worse than its filing.

    If it affects several channels of a mode, the figures are those of the largest rise. `filed` and `now` are in dBm
    for `power` and `eirp` (time-averaged), in dBi for `gain`, and in the unit that `message` names for `assessment`.
    """

    kind: Quantity | NewKind | Literal["assessment"]
    path: str
    message: str
    rule: str | None = None
    filed: float | None = None
    now: float | None = None
    channels: int | None = None

    def __str__(self) -> str:
        return f"{self.path}: {self.message}"


def worsenings(filed: DeviceDocument, now: DeviceDocument) -> list[Worsening]:
    """Return everything in `now` that is worse than in `filed`: new parts and combinations, then higher figures."""
    parts = Counterparts(filed, now)
    # A lower reflection factor makes no transmitter weaker, and must not hide a rise.
    reflection_factor = max(filed.reflection_factor, now.reflection_factor)
    before, after = prepare(filed), prepare(replace(now, reflection_factor=reflection_factor))
    worse = list(_new_parts(now, parts))
    covers = [_covering_groups(group, before, parts) for group in after.groups]
    for group, covering in zip(after.groups, covers, strict=True):
        members = [member for member in group.members if not member.silent]
        if not covering and sum(member.times for member in members) > 1:
            names = " + ".join(f"{each.times} × {each.radio}" if each.times > 1 else each.radio for each in members)
            message = f"{names} were not filed as transmitting together in these modes"
            worse.append(Worsening(kind="new_combination", path=group.name, message=message))
    for rule in dict.fromkeys([*now.rules, *filed.rules]):
        was, judged = judge_under(before, RULE_SETS[rule]), judge_under(after, RULE_SETS[rule])
        higher = [*_higher_figures(was, judged, parts, rule), *_higher_sums(was, judged, covers, rule)]
        worse += [_with_reflection(each, filed, now) for each in higher]
    worse += _higher_assessments(now, parts)
    # Power, gain and EIRP do not depend on the rule set, so each rule set repeated them. Drop the duplicates.
    return sorted(dict.fromkeys(worse), key=lambda each: each.kind not in get_args(NewKind))


def _new_parts(now: DeviceDocument, parts: Counterparts) -> Iterator[Worsening]:
    """Yield each radio, antenna set, antenna, mode and band that the filing did not have."""
    for radio in now.radios:
        if radio.name not in parts.radios:
            yield Worsening(kind="new_radio", path=radio.name, message="this radio was not in the filing")
            continue
        for antenna_set in radio.antenna_sets:
            path = f"{radio.name} / {antenna_set.name}"
            filed_set = parts.antenna_sets[radio.name].get(antenna_set.name)
            if filed_set is None:
                yield Worsening(kind="new_antenna_set", path=path, message="this antenna set was not in the filing")
                continue
            for name, filed_name in zip(antenna_set.antennas, parts.filed_antennas(antenna_set), strict=True):
                if filed_name not in filed_set.antennas:
                    yield Worsening(kind="new_antenna", path=path, message=f"{name} was not filed in this antenna set")
        for mode in radio.modes:
            path = f"{radio.name} / {mode.name}"
            if filed_mode := parts.modes[radio.name].get(mode.name):
                yield from _new_bands(path, filed_mode, mode)
            else:
                yield Worsening(kind="new_mode", path=path, message="this mode was not in the filing")


def _new_bands(path: str, filed: Mode, mode: Mode) -> Iterator[Worsening]:
    """Yield one entry for all of a mode's channels that reach outside its filed bands."""
    bands = FiledChannels.of(_channels_mhz(filed))
    if outside := [each for each in _channels_mhz(mode) if not bands.covers(*each)]:
        ends_mhz = sorted({min(low for low, _ in outside), max(high for _, high in outside)})
        how = "reaches" if any(bands.overlapping(*each) for each in outside) else "is"
        message = f"{' to '.join(map(display.plain, ends_mhz))} MHz {how} outside the bands filed for this mode"
        yield Worsening(kind="new_band", path=path, message=message, channels=len(outside))


def _channels_mhz(mode: Mode) -> list[Span]:
    return [(channel.frequency_mhz, channel.to_mhz or channel.frequency_mhz) for channel in mode.channels]


def _with_reflection(worsening: Worsening, filed: DeviceDocument, now: DeviceDocument) -> Worsening:
    """Add to a ratio's message how a changed reflection factor was treated."""
    if worsening.kind != "ratio" or now.category == "portable" or filed.reflection_factor == now.reflection_factor:
        return worsening
    was, factor = display.plain(filed.reflection_factor), display.plain(now.reflection_factor)
    if now.reflection_factor > filed.reflection_factor:
        return replace(
            worsening, message=f"{worsening.message}, with the reflection factor raised from {was} to {factor}"
        )
    return replace(worsening, message=f"{worsening.message}, both with the filed reflection factor of {was}")


def _higher_assessments(now: DeviceDocument, parts: Counterparts) -> Iterator[Worsening]:
    """Yield each measured value that is higher than filed. A ratio shows only the worst of a row's measurements."""
    for radio in now.radios:
        for assessment in radio.assessments:
            values = (in_first_unit(each, each.value) for each in parts.filed_assessments(radio, assessment))
            filed = max((each for each in values if each is not None), default=None)
            value = in_first_unit(assessment, assessment.value)
            if assessment.quantity == "power" or filed is None or value is None or not is_higher("ratio", filed, value):
                continue
            label, unit = display.QUANTITY_LABELS[assessment.quantity], next(iter(UNITS[assessment.quantity]))
            path = " / ".join(filter(None, (radio.name, assessment.reference, assessment.position)))
            message = f"{label} {display.plain(filed)} → {display.plain(value)} {unit}"
            yield Worsening(kind="assessment", path=path, message=message, filed=filed, now=value)


def _higher_figures(was: Judged, judged: Judged, parts: Counterparts, rule: str) -> Iterator[Worsening]:
    """Yield the rises in power, gain, EIRP and ratio of each mode and antenna set that was filed."""
    # A radio that now has no antennas, such as a charger's coil, is held to the rows of all its filed sets.
    filed_rows: dict[tuple[str, str | None, str], list[Row]] = {}
    for block, rows in was.rows.items():
        for name in {block.antenna_set.name if block.antenna_set else None, None}:
            filed_rows.setdefault((block.source.radio.name, name, block.source.mode.name), []).extend(rows)
    for block, rows in judged.rows.items():
        radio, mode, antenna_set = block.source.radio, block.source.mode, block.antenna_set
        filed_mode = parts.modes.get(radio.name, {}).get(mode.name)
        if filed_mode is None:
            continue
        filed_radio = parts.radios[radio.name]
        filed_set = parts.antenna_sets[radio.name].get(antenna_set.name) if antenna_set else None
        if antenna_set and filed_set is None and filed_radio.antenna_sets:
            continue
        filed = filed_rows[filed_radio.name, filed_set.name if filed_set else None, filed_mode.name]
        for rise in rises(filed, filed_radio.chains, rows, radio.chains):
            # Conducted power is the same through every antenna set.
            through = [antenna_set.name] if antenna_set and rise.quantity != "power" else []
            chain = [] if rise.row.chain is None else [f"chain {rise.row.chain}"]
            channel = display.frequencies(rise.row.channel_mhz, rise.row.to_mhz)
            place = [radio.name, *through, mode.name, f"{channel} MHz", *chain]
            yield Worsening(
                kind=rise.quantity,
                path=" / ".join(place),
                message=_describe_rise(rise, rule),
                rule=rule if rise.quantity == "ratio" else None,
                filed=rise.filed,
                now=rise.now,
                channels=rise.channels,
            )


def _describe_rise(rise: Rise, rule: str) -> str:
    others = f" (the largest rise of {rise.channels} channels)" if rise.channels > 1 else ""
    if rise.quantity == "ratio":
        return _describe_ratios(rise.filed, rise.now, rise.row.verdict, rule) + others
    label, unit = {"power": ("power", "dBm"), "gain": ("gain", "dBi"), "eirp": ("average EIRP", "dBm")}[rise.quantity]
    filed, now = display.decibels(rise.filed), display.decibels(rise.now)
    if filed == now:
        filed, now = display.against(rise.filed, rise.now)
    return f"{label} {filed} → {now} {unit}{others}"


def _describe_ratios(filed: float | None, now: float | None, verdict: Verdict, rule: str) -> str:
    shown = display.ratio(filed), display.VERDICT_LABELS[verdict].lower() if now is None else display.ratio(now)
    if shown[0] == shown[1]:
        shown = display.against(filed, now)
    return f"ratio ({RULE_SETS[rule].title}) {shown[0]} → {shown[1]}"


def _covering_groups(group: RadioGroup, filed: Prepared, parts: Counterparts) -> list[int]:
    """Return the indexes of the filed groups that cover this group.

    A filed group covers it by having all its radios, at least as many of each, in each of their modes that was filed.
    If any match it exactly, only those are returned.
    """
    wanted = {}
    for member in group.members:
        if member.silent:
            continue
        if member.radio not in parts.radios:
            return []
        modes = [parts.modes[member.radio].get(block.source.mode.name) for block in member.blocks]
        wanted[parts.radios[member.radio].name] = member.times, {mode.name for mode in modes if mode}
    covering, exact = [], []
    for index, candidate in enumerate(filed.groups):
        filed_members = {
            member.radio: (member.times, {block.source.mode.name for block in member.blocks})
            for member in candidate.members
            if not member.silent
        }
        if all(
            name in filed_members and times <= filed_members[name][0] and modes <= filed_members[name][1]
            for name, (times, modes) in wanted.items()
        ):
            covering.append(index)
            if filed_members == wanted:
                exact.append(index)
    return exact or covering


def _higher_sums(was: Judged, judged: Judged, covers: list[list[int]], rule: str) -> Iterator[Worsening]:
    """Yield each group whose sum is higher than that of every filed group that covers it."""
    for group, covering in zip(judged.groups, covers, strict=True):
        filed = max((ratio for index in covering if (ratio := was.groups[index].ratio) is not None), default=None)
        if filed is not None and group.ratio is not None and is_higher("ratio", filed, group.ratio):
            message = f"summed {_describe_ratios(filed, group.ratio, group.verdict, rule)}"
            yield Worsening(kind="ratio", path=group.name, message=message, rule=rule, filed=filed, now=group.ratio)
