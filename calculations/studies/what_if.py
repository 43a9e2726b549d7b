"""The change that a study applies, and its effect on one device."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

from calculations import rf
from calculations.models import Study
from calculations.rf import display, finding_codes
from calculations.rf.results import Verdict
from calculations.rf.rules import RULE_SETS
from devices.documents.limits import check_counts
from devices.documents.schema import Antenna, DeviceDocument
from devices.documents.vocabulary import DISTANCE_CM, GAIN_DBI, MOBILE_DISTANCE_CM, Range, RuleId
from devices.errors import InvalidError, Problem

GAIN_CHANGE_DB = Range(-100, 100, "dB")

AS_PORTABLE = f"Evaluated as portable, since it would be closer than {MOBILE_DISTANCE_CM} cm."
OUTGROWN = "An assessment does not cover these conditions."
RADIATED = "Has radiated readings through this antenna. The study cannot move them, so the new figures may be wrong."
OUT_OF_RANGE = f"The gain would leave the range that can be evaluated ({GAIN_DBI})."


class Outcome(NamedTuple):
    """A device's result after the change. `radiated` means it has radiated readings that ignore the gain change."""

    verdict: Verdict
    ratio: float | None
    radiated: bool
    note: str
    partly_exempt: bool = False


@dataclass(frozen=True)
class WhatIf:
    """A change of rule sets, distance or antenna gain.

    A field that is None leaves each device's own value. `part_number` names the antenna whose gain changes, and also
    limits the study to the devices that use it.
    """

    rules: list[str] | None = None
    distance_cm: float | None = None
    part_number: str | None = None
    gain_change_db: float | None = None

    @classmethod
    def of(cls, study: Study) -> "WhatIf":
        return cls(study.rules, study.distance_cm, study.part_number, study.gain_change_db)

    def check(self) -> None:
        """Raise `InvalidError` if a value is out of range, or if there is no change to apply."""
        problems = [
            Problem(f"Must be {span}.", name)
            for name, span in (("distance_cm", DISTANCE_CM), ("gain_change_db", GAIN_CHANGE_DB))
            if (value := getattr(self, name)) is not None and not (math.isfinite(value) and value in span)
        ]
        if self.rules is not None and not (self.rules and set(self.rules) <= set(RULE_SETS)):
            problems.append(Problem(f"Choose one or more of {', '.join(RULE_SETS)}.", "rules"))
        if self.gain_change_db is not None and not self.part_number:
            problems.append(Problem("Say which antenna's gain changes, by its part number.", "part_number"))
        if self.rules is None and self.distance_cm is None and self.gain_change_db is None:
            problems.append(Problem("Suppose something: rule sets, a distance, or a part number with a gain change."))
        if problems:
            raise InvalidError(problems)

    def __str__(self) -> str:
        phrases = []
        if self.gain_change_db is not None:
            sign = "+" if self.gain_change_db >= 0 else ""
            phrases.append(f"{self.part_number} with {sign}{display.plain(self.gain_change_db)} dB of gain")
        if self.distance_cm is not None:
            phrases.append(f"at {display.plain(self.distance_cm)} cm")
        if self.rules is not None:
            phrases.append("under " + " and ".join(RULE_SETS[rule].title for rule in self.rules))
        if self.gain_change_db is None:
            devices = f"Devices with {self.part_number}" if self.part_number else "Devices"
            phrases[0] = f"{devices} {phrases[0]}"
        return ", ".join(phrases)

    def outcome(self, device: DeviceDocument) -> Outcome:
        """Apply the change to a copy of the device, and evaluate it.

        The copy is evaluated in full, so an assessment that does not cover the new conditions no longer counts.
        """
        changed_antennas = {each.name: self._with_gain(each) for each in device.antennas if self._changes_gain_of(each)}
        radiated = bool(changed_antennas) and _has_radiated_reading(device, set(changed_antennas))
        if any(band.gain_dbi not in GAIN_DBI for antenna in changed_antennas.values() for band in antenna.gains):
            return Outcome("incomplete", None, radiated, OUT_OF_RANGE)
        distance_cm = device.distance_cm if self.distance_cm is None else self.distance_cm
        altered = replace(
            device,
            rules=cast(list[RuleId], self.rules or device.rules),
            distance_cm=distance_cm,
            category="portable" if distance_cm < MOBILE_DISTANCE_CM else device.category,
            antennas=[changed_antennas.get(antenna.name, antenna) for antenna in device.antennas],
        )
        check_counts(altered)
        result = rf.evaluate(altered)
        notes = {
            RADIATED: radiated,
            AS_PORTABLE: altered.category != device.category,
            OUTGROWN: any(finding.code == finding_codes.ASSESSMENT_OUTGROWN.code for finding in result.findings),
        }
        note = " ".join(text for text, applies in notes.items() if applies)
        return Outcome(result.verdict, result.worst_ratio, radiated, note, result.partly_exempt)

    def _changes_gain_of(self, antenna: Antenna) -> bool:
        # The database chose the devices by a case-insensitive match. Folding case at least as broadly here ensures
        # that the antenna it matched is changed.
        return bool(self.gain_change_db) and _folded(antenna.part_number) == _folded(self.part_number or "")

    def _with_gain(self, antenna: Antenna) -> Antenna:
        change_db = self.gain_change_db or 0.0
        return replace(antenna, gains=[replace(band, gain_dbi=band.gain_dbi + change_db) for band in antenna.gains])


def _folded(text: str) -> str:
    return text.strip().upper().casefold()


def _has_radiated_reading(device: DeviceDocument, antennas: set[str]) -> bool:
    """Return whether a radiated reading was taken through an antenna set that has one of these antennas.

    Such a reading already includes the antenna's real gain.
    """
    for radio in device.radios:
        sets = {each.name for each in radio.antenna_sets if not antennas.isdisjoint(each.antennas)}
        readings = (reading for mode in radio.modes for channel in mode.channels for reading in channel.measurements)
        if sets and any(each.power_dbm is None and each.antenna_set in (None, *sets) for each in readings):
            return True
    return False
