"""Cross-field validation of a device document: unique names, references between parts, and consistent values."""

from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from typing import TypeVar

from devices.documents import schema
from devices.documents.values import counted, name_key, quoted
from devices.documents.vocabulary import FIELDS, MAX_HIGHEST_GAIN_CHAINS, MOBILE_DISTANCE_CM
from devices.errors import Problem

T = TypeVar("T")
Named = schema.Antenna | schema.Radio | schema.AntennaSet | schema.Mode | schema.Group


def check_document(device: schema.DeviceDocument) -> Iterator[Problem]:
    """Yield every cross-field problem in a device. Single fields are validated by their annotations in `schema`."""
    if device.category in ("mobile", "fixed") and device.distance_cm < MOBILE_DISTANCE_CM:
        yield Problem(
            f"A {device.category} device is used at {MOBILE_DISTANCE_CM} cm or more. "
            f"For {device.distance_cm:g} cm, declare it portable.",
            "distance_cm",
        )
    yield from _check_no_duplicates(device.rules, "rules")
    yield from _check_unique_names(device.antennas, "antennas")
    for a, antenna in enumerate(device.antennas):
        for g, gain in enumerate(antenna.gains):
            yield from _check_band_order(gain, f"antennas[{a}].gains[{g}]")
    yield from _check_unique_names(device.radios, "radios")
    antennas = [antenna.name for antenna in device.antennas]
    for r, radio in enumerate(device.radios):
        yield from _check_radio(radio, f"radios[{r}]", antennas)
    yield from _check_unique_names(device.simultaneous or [], "simultaneous")
    radios = {radio.name: radio for radio in device.radios}
    for g, group in enumerate(device.simultaneous or []):
        yield from _check_group(group, f"simultaneous[{g}]", radios)


def reading_key(reading: schema.Measurement, radio: schema.Radio) -> Hashable:
    """Return what identifies a reading within its channel. The antenna set counts only if the radio has several."""
    antenna_set = reading.antenna_set if len(radio.antenna_sets) > 1 else None
    return reading.chain, reading.sample, reading.kind, antenna_set


def _check_channel_band(channel: schema.Channel, path: str) -> Iterator[Problem]:
    """Check that a band does not end below where it starts."""
    if channel.to_mhz is not None and channel.to_mhz < channel.frequency_mhz:
        yield Problem(f"Must not be below the lower edge, {channel.frequency_mhz:.10g} MHz.", f"{path}.to_mhz")


def _check_radio(radio: schema.Radio, path: str, antennas: list[str]) -> Iterator[Problem]:
    yield from _check_no_duplicates(radio.chains, f"{path}.chains")
    yield from _check_unique_names(radio.antenna_sets, f"{path}.antenna_sets")
    for s, antenna_set in enumerate(radio.antenna_sets):
        part_path = f"{path}.antenna_sets[{s}].antennas"
        if antenna_set.antennas and len(antenna_set.antennas) != len(radio.chains):
            yield Problem(
                f"Names {counted(len(antenna_set.antennas), 'antenna')} for {counted(len(radio.chains), 'chain')} "
                f"({_listing(radio.chains)}). Name one antenna per chain, in that order.",
                part_path,
            )
        yield from _check_all_known(antenna_set.antennas, antennas, "this device's antennas", part_path)
    yield from _check_unique_names(radio.modes, f"{path}.modes")
    for m, mode in enumerate(radio.modes):
        yield from _check_mode(mode, f"{path}.modes[{m}]", radio)
    modes = [mode.name for mode in radio.modes]
    for a, assessment in enumerate(radio.assessments):
        part_path = f"{path}.assessments[{a}]"
        yield from _check_band_order(assessment, part_path)
        for name in ("power_dbm", "gain_dbi"):
            if getattr(assessment, name) is None and assessment.quantity not in FIELDS:
                yield Problem("This field is required, except for an E or H field.", f"{part_path}.{name}")
        yield from _check_all_known(assessment.modes or [], modes, "this radio's modes", f"{part_path}.modes")


def _check_mode(mode: schema.Mode, path: str, radio: schema.Radio) -> Iterator[Problem]:
    chains = mode.chains or radio.chains
    yield from _check_no_duplicates(mode.chains or [], f"{path}.chains")
    yield from _check_all_known(mode.chains or [], radio.chains, "this radio's chains", f"{path}.chains")
    if chains and mode.streams > len(chains):
        yield Problem(
            f"{mode.streams} streams need as many chains, and this mode has {len(chains)}.", f"{path}.streams"
        )
    if mode.combining == "highest_gain" and len(chains) > MAX_HIGHEST_GAIN_CHAINS:
        yield Problem(
            f"The highest gain holds for up to {MAX_HIGHEST_GAIN_CHAINS} chains, and this mode has {len(chains)}. "
            "Use correlated.",
            f"{path}.combining",
        )
    for c, channel in _duplicates(mode.channels, lambda channel: channel.frequency_mhz):
        yield Problem(
            f"This mode already has a channel at {channel.frequency_mhz:.10g} MHz. Put its readings there.",
            f"{path}.channels[{c}].frequency_mhz",
        )
    for c, channel in enumerate(mode.channels):
        if channel.to_mhz is not None:
            yield from _check_channel_band(channel, f"{path}.channels[{c}]")
        for m, reading in enumerate(channel.measurements):
            for field, message in _reading_faults(reading, chains, radio):
                yield Problem(message, f"{path}.channels[{c}].measurements[{m}]{field}")
        for m, _ in _duplicates(channel.measurements, lambda reading: reading_key(reading, radio)):
            yield Problem(
                "This channel already has a reading of this kind for this chain and sample. "
                "Keep one, or give each its own sample.",
                f"{path}.channels[{c}].measurements[{m}]",
            )


def _reading_faults(reading: schema.Measurement, chains: list[str], radio: schema.Radio) -> Iterator[tuple[str, str]]:
    """Yield each problem of a reading, as the suffix of its path and a message."""
    if (reading.power_dbm, reading.eirp_dbm, reading.field_dbuv_m).count(None) != 2:
        yield "", "Give exactly one of power_dbm, eirp_dbm and field_dbuv_m."
        return
    if (reading.field_dbuv_m is None) != (reading.field_distance_m is None):
        yield ".field_distance_m", "field_dbuv_m and field_distance_m go together: give both or neither."
    if reading.chain is not None and chains and reading.chain not in chains:
        owner = "mode" if reading.chain in radio.chains else "radio"
        yield ".chain", _unknown_name_message(reading.chain, chains, f"this {owner}'s chains")
    if reading.kind == "conducted":
        if reading.antenna_set is not None:
            yield ".antenna_set", "Conducted power holds for every antenna set. Leave this out."
        return
    sets = [antenna_set.name for antenna_set in radio.antenna_sets]
    if reading.antenna_set is None and len(sets) > 1:
        yield ".antenna_set", f"A radiated reading holds for one antenna set. Name it ({_listing(sets)})."
    elif reading.antenna_set is not None and reading.antenna_set not in sets:
        yield ".antenna_set", _unknown_name_message(reading.antenna_set, sets, "this radio's antenna sets")


def _check_group(group: schema.Group, path: str, radios: dict[str, schema.Radio]) -> Iterator[Problem]:
    for m, member in _duplicates(group.members, lambda member: member.radio):
        yield Problem(
            f"{quoted(member.radio)} is already in this group. To sum it twice, set its count to 2.",
            f"{path}.members[{m}].radio",
        )
    for m, member in enumerate(group.members):
        part_path = f"{path}.members[{m}]"
        if member.radio not in radios:
            yield Problem(_unknown_name_message(member.radio, radios, "this device's radios"), f"{part_path}.radio")
            continue
        modes = [mode.name for mode in radios[member.radio].modes]
        yield from _check_all_known(member.except_modes, modes, "this radio's modes", f"{part_path}.except_modes")


def _check_band_order(band: schema.GainRange | schema.Assessment, path: str) -> Iterator[Problem]:
    if band.from_mhz > band.to_mhz:
        yield Problem(f"Must not be below the lower edge, {band.from_mhz:.10g} MHz.", f"{path}.to_mhz")


def _check_unique_names(parts: Sequence[Named], path: str) -> Iterator[Problem]:
    for index, part in _duplicates(parts, lambda part: name_key(part.name)):
        yield Problem(
            f"The name {quoted(part.name)} is already taken here (case and spacing aside). Choose another.",
            f"{path}[{index}].name",
        )


def _check_no_duplicates(names: Sequence[str], path: str) -> Iterator[Problem]:
    for index, name in _duplicates(names, name_key):
        yield Problem(f"{quoted(name)} is listed twice.", f"{path}[{index}]")


def _check_all_known(names: Sequence[str], known: Collection[str], what: str, path: str) -> Iterator[Problem]:
    for index, name in enumerate(names):
        if name not in known:
            yield Problem(_unknown_name_message(name, known, what), f"{path}[{index}]")


def _unknown_name_message(name: str, known: Collection[str], what: str) -> str:
    return f"{quoted(name)} is not one of {what} ({_listing(known)})."


def _listing(names: Collection[str]) -> str:
    shown = list(names)[:20]
    return ", ".join(shown) + (", ..." if len(names) > len(shown) else "") or "it has none"


def _duplicates(items: Sequence[T], key: Callable[[T], Hashable]) -> Iterator[tuple[int, T]]:
    """Yield each item whose key an earlier item has too, with its index."""
    seen = set()
    for index, item in enumerate(items):
        identity = key(item)
        if identity in seen:
            yield index, item
        seen.add(identity)
