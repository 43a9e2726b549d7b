"""The product section: the device, its radios and its antennas."""

from collections.abc import Iterator

from calculations.rf.display import NOTHING, decibels, plain
from compliance.exhibits.content import Block, Facts, Field, Heading, Paragraph, Table, listing, tabulate
from compliance.exhibits.subject import Subject
from devices.documents.schema import Antenna, AntennaSet, DeviceDocument, GainRange, GroupMember, Mode, Radio
from devices.documents.vocabulary import Combining

DECLARED = "† Declared by the applicant."

_CATEGORIES = {
    "portable": "Portable: used within 20 cm of the body",
    "mobile": "Mobile: used 20 cm or more from the body",
    "fixed": "Fixed: installed 20 cm or more from people",
}
_EXPOSURES = {"general": "General population (uncontrolled)", "occupational": "Occupational (controlled)"}
_BODY_PARTS = {"head_body": "Head and body", "limb": "Limb", "implant": "Implanted"}
_COMBINING: dict[Combining, str] = {
    "one_chain": "One chain at a time",
    "highest_gain": "Cyclic delay diversity",
    "uncorrelated": "Uncorrelated",
    "correlated": "Correlated",
}


def section(subject: Subject) -> Iterator[Block]:
    device = subject.device
    show_body_part = subject.portable or device.body_part != "head_body"
    show_reflection = not subject.portable and (device.category == "fixed" or device.reflection_factor != 1)
    yield Heading("Product")
    yield Facts.known(
        ("Product", ", ".join(filter(None, [device.name, device.model and f"model {device.model}"]))),
        ("Category †", _CATEGORIES[device.category]),
        ("Exposure class †", _EXPOSURES[device.exposure]),
        ("Part of the body †", _BODY_PARTS[device.body_part] if show_body_part else None),
        ("Separation distance †", f"{plain(device.distance_cm)} cm"),
        ("Reflection factor †", plain(device.reflection_factor) if show_reflection else None),
        ("Simultaneous transmission" + ("" if device.simultaneous is None else " †"), _simultaneous_groups(device)),
    )
    yield Paragraph(DECLARED, "note")
    if device.radios:
        yield _radios(subject)
    yield from _use_of_chains(device)
    if device.antennas:
        yield _antennas(device)
    sets = [(radio, each) for radio in device.radios for each in radio.antenna_sets]
    if len(device.antennas) > 1 or any(len(each.antennas) > 1 for _, each in sets):
        yield from _antenna_sets(sets)


def _simultaneous_groups(device: DeviceDocument) -> str | None:
    if device.simultaneous:
        return "\n".join(f"{group.name}: {' + '.join(map(_member, group.members))}" for group in device.simultaneous)
    if len(device.radios) < 2:
        return None
    return "Not declared, so all radios are summed" if device.simultaneous is None else "No radios transmit together"


def _member(member: GroupMember) -> str:
    return f"{member.count} × {member.radio}" if member.count > 1 else member.radio


def _radios(subject: Subject) -> Table:
    fields: list[Field[Radio]] = [
        Field("Radio", lambda radio: radio.name, holds="text"),
        Field("Technology", lambda radio: radio.technology, holds="text"),
        Field("Bands †", lambda radio: ", ".join(dict.fromkeys(subject.bands[radio.name].values())), "MHz", "text"),
        Field("Modes †", lambda radio: ", ".join(mode.name for mode in radio.modes), holds="text"),
        Field("Chains †", lambda radio: str(len(radio.chains)) if radio.antenna_sets else ""),
        Field("Module FCC ID", lambda radio: radio.module_fcc_id or "", holds="text"),
        Field("Licensed †", lambda radio: "Yes" if radio.licensed else "", holds="text"),
    ]
    note = f"{DECLARED} A band runs from the lowest to the highest frequency evaluated."
    return tabulate("Radios", subject.device.radios, fields, note=note)


def _use_of_chains(device: DeviceDocument) -> Iterator[Table]:
    """Yield how the modes of each radio with several chains use them. Modes that are alike share a line."""
    alike: dict[tuple[str, str, str, str], list[Mode]] = {}
    for radio in device.radios:
        for mode in radio.modes if len(radio.chains) > 1 else []:
            chains = mode.chains or radio.chains
            signals = _COMBINING[mode.combining] if len(chains) > 1 else NOTHING
            streams = str(mode.streams) if len(chains) > 1 and mode.combining == "correlated" else NOTHING
            alike.setdefault((radio.name, ", ".join(chains), signals, streams), []).append(mode)
    fields: list[Field[tuple[str, str, str, str]]] = [
        Field("Radio", lambda use: use[0], holds="text"),
        Field("Modes", lambda use: ", ".join(mode.name for mode in alike[use]), holds="text"),
        Field("Chains †", lambda use: use[1], holds="text"),
        Field("Signals †", lambda use: use[2], holds="text"),
        Field("Streams †", lambda use: use[3]),
    ]
    if alike:
        yield tabulate("Use of the chains", alike, fields, note=DECLARED)


def _antennas(device: DeviceDocument) -> Table:
    def gain(antenna: Antenna, band: GainRange | None) -> str:
        if band is None:
            return NOTHING
        return decibels(band.gain_dbi) + (" †" if antenna.gain_source == "declared" else "")

    lossy = any(antenna.cable_loss_db for antenna in device.antennas)
    fields: list[Field[tuple[Antenna, GainRange | None]]] = [
        Field("Antenna", lambda each: each[0].name, holds="text"),
        Field("Type", lambda each: each[0].type, holds="text"),
        Field("Part number", lambda each: each[0].part_number, holds="text"),
        Field("Range", lambda each: f"{plain(each[1].from_mhz)}–{plain(each[1].to_mhz)}" if each[1] else "", "MHz"),
        Field("Gain", lambda each: gain(*each), "dBi"),
        Field("Cable loss †", lambda each: decibels(each[0].cable_loss_db) if lossy else "", "dB"),
        Field("Source of gain", lambda each: each[0].gain_source.capitalize(), holds="text"),
    ]
    ranges: list[tuple[Antenna, GainRange | None]] = []
    for antenna in device.antennas:
        ranges += [(antenna, band) for band in antenna.gains] if antenna.gains else [(antenna, None)]
    declared = any(antenna.gain_source == "declared" and antenna.gains for antenna in device.antennas)
    notes = [DECLARED] if declared or lossy else []
    if any(antenna.gain_source == "assumed" for antenna in device.antennas):
        notes.append("An assumed gain is not that of a known antenna. It is a condition of the results.")
    return tabulate("Antennas", ranges, fields, note=" ".join(notes))


def _antenna_sets(sets: list[tuple[Radio, AntennaSet]]) -> Iterator[Table]:
    def fitted(radio: Radio, antenna_set: AntennaSet) -> str:
        chains: dict[str, list[str]] = {}
        for chain, antenna in zip(radio.chains, antenna_set.antennas, strict=False):
            chains.setdefault(antenna, []).append(chain)
        return "; ".join(
            f"{name} on {'chains' if len(labels) > 1 else 'chain'} {listing(labels)}" for name, labels in chains.items()
        )

    fields: list[Field[tuple[Radio, AntennaSet]]] = [
        Field("Radio", lambda each: each[0].name, holds="text"),
        Field("Antenna set", lambda each: each[1].name, holds="text"),
        Field("Antennas †", lambda each: fitted(*each), holds="text"),
    ]
    if sets:
        several = any(len(radio.antenna_sets) > 1 for radio, _ in sets)
        note = DECLARED + (" A radio's sets are alternatives, and each is evaluated." if several else "")
        yield tabulate("Antenna sets", sets, fields, note=note)
