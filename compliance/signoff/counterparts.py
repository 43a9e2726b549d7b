"""Match each part of today's device with the same part in a filing, so that a renamed part is not taken for new."""

from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

from devices.documents.schema import Antenna, AntennaSet, Assessment, DeviceDocument, Mode, Radio
from devices.documents.values import name_key

P = TypeVar("P", Antenna, AntennaSet, Mode, Radio)


class Counterparts:
    """Dictionaries from the name that a part has today to the part as it was filed.

    `modes` and `antenna_sets` are keyed first by their radio's name. A part that is new has no entry.
    """

    def __init__(self, filed: DeviceDocument, now: DeviceDocument) -> None:
        self.antennas = _paired(filed.antennas, now.antennas, _antenna_likeness)
        self.radios = _paired(filed.radios, now.radios, _radio_likeness)
        self.modes: dict[str, dict[str, Mode]] = {}
        self.antenna_sets: dict[str, dict[str, AntennaSet]] = {}
        for radio in now.radios:
            if filed_radio := self.radios.get(radio.name):
                self.modes[radio.name] = _paired(filed_radio.modes, radio.modes, _frequencies_mhz)
                self.antenna_sets[radio.name] = _paired(
                    filed_radio.antenna_sets, radio.antenna_sets, lambda each: tuple(each.antennas), self.filed_antennas
                )

    def filed_antennas(self, antenna_set: AntennaSet) -> tuple[str | None, ...]:
        """Return the filed name of each antenna in one of today's sets, or None for an antenna that is new."""
        return tuple(self.antennas[name].name if name in self.antennas else None for name in antenna_set.antennas)

    def filed_assessments(self, radio: Radio, assessment: Assessment) -> list[Assessment]:
        """Return the filed assessments that one of today's takes the place of.

        That is the one with its id, or else those of its quantity and position whose band overlaps its own: those at
        its distance, if there are any.
        """
        filed = self.radios[radio.name].assessments if radio.name in self.radios else []
        alike = [each for each in filed if each.quantity == assessment.quantity]
        if same := [each for each in alike if each.id is not None and each.id == assessment.id]:
            return same
        alike = [each for each in alike if name_key(each.position) == name_key(assessment.position)]
        alike = [each for each in alike if each.from_mhz <= assessment.to_mhz and assessment.from_mhz <= each.to_mhz]
        return [each for each in alike if each.distance_cm == assessment.distance_cm] or alike


def _paired(
    filed: Sequence[P],
    now: Sequence[P],
    likeness: Callable[[P], Hashable],
    likeness_now: Callable[[P], Hashable] | None = None,
) -> dict[str, P]:
    """Match today's parts with filed ones: by id, then by name, then by content (`likeness`).

    Content is needed because a document sent without ids renames a part by replacing it.
    """
    keys: list[tuple[Callable[[P], Hashable], Callable[[P], Hashable]]]
    keys = [(_id, _id), (_name, _name), (likeness, likeness_now or likeness)]
    pairs: dict[str, P] = {}
    for filed_key, key in keys:
        taken = {part.name for part in pairs.values()}
        unmatched = {filed_key(part): part for part in filed if part.name not in taken}
        unmatched.pop(None, None)
        for part in now:
            if part.name not in pairs and key(part) in unmatched:
                pairs[part.name] = unmatched.pop(key(part))
    return pairs


def _id(part: P) -> Hashable:
    return part.id


def _name(part: P) -> Hashable:
    return name_key(part.name)


def _antenna_likeness(antenna: Antenna) -> Hashable:
    return antenna.type, antenna.part_number, frozenset((g.from_mhz, g.to_mhz, g.gain_dbi) for g in antenna.gains)


def _frequencies_mhz(mode: Mode) -> frozenset[float]:
    return frozenset(channel.frequency_mhz for channel in mode.channels)


def _radio_likeness(radio: Radio) -> Hashable:
    modes = frozenset((name_key(mode.name), _frequencies_mhz(mode)) for mode in radio.modes)
    return radio.technology, radio.module_fcc_id, modes
