"""The device that an exhibit is about: its evaluation, the bands that its channels form, and the rows to print."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from calculations import rf
from calculations.rf.assessments import Cover
from calculations.rf.display import frequencies
from calculations.rf.explanation.figures import RowFigures
from calculations.rf.finding_codes import THRESHOLD_TO_CONFIRM
from calculations.rf.results import Finding, MemberTerm, Row, RuleResult, Verdict, by_ratio, concern
from compliance.exhibits.particulars import Options
from devices.documents.schema import DeviceDocument, Mode, Radio
from devices.documents.values import quoted
from devices.errors import InvalidError, Problem

Place = tuple[str, str | None, str | None, float | None]

# A band always ends at these edges. Filings list the 5 and 6 GHz Wi-Fi bands separately, though no gap divides them.
_EDGES_MHZ = (5250, 5350, 5725, 5850, 5925, 6425, 6525, 6875)
# Elsewhere, neighbouring channels within this frequency ratio are in the same band.
_WIDEST_STEP = 1.05


def place(row: Row | MemberTerm) -> Place:
    """Return the key that identifies a row under every rule set: its radio, antenna set, mode and channel."""
    return row.radio, row.antenna_set, row.mode, row.channel_mhz


@dataclass(frozen=True, slots=True)
class Case:
    """A printed row with the figures behind it."""

    row: Row
    figures: RowFigures
    mode: Mode


class AssessedRow(NamedTuple):
    """An assessment that counts in a row's ratio. Unless it `covers` the row, it can only make the row worse."""

    row: Row
    cover: Cover
    covers: bool


class Subject:
    """A device and its evaluation, as the sections of an exhibit use them.

    `results`, `rules`, `verdict` and `findings` cover only the rule sets that the options ask for. `evaluation` covers
    all the device's.
    """

    def __init__(self, device: DeviceDocument, options: Options) -> None:
        if unknown := [rule for rule in options.rules if rule not in device.rules]:
            available = ", ".join(device.rules)
            raise InvalidError(
                Problem(f"{quoted(rule)} is not one of this revision's rule sets ({available}).", "rules")
                for rule in unknown
            )
        self.device = device
        self.options = options
        self.evaluation = rf.evaluate(device)
        self.results = [each for each in self.evaluation.results if not options.rules or each.rule in options.rules]
        self.rules = [result.rule for result in self.results]
        self.verdict: Verdict = rf.worst(result.verdict for result in self.results)
        some_pass = any(result.partly_exempt or result.verdict == "pass" for result in self.results)
        self.partly_exempt = self.verdict == "exempt" and some_pass
        self.portable = device.category == "portable"
        self.modes = {(radio.name, mode.name): mode for radio in device.radios for mode in radio.modes}
        self.bands = {radio.name: _bands_of_radio(radio) for radio in device.radios}
        self.assumed_antennas = {antenna.name for antenna in device.antennas if antenna.gain_source == "assumed"}

    @cached_property
    def workings(self) -> rf.Workings:
        return rf.Workings(self.device)

    @cached_property
    def findings(self) -> list[Finding]:
        """The findings to print. Whether the lab has checked a table against its standard is the lab's own affair."""
        rules = set(self.rules)
        printable = (each for each in self.evaluation.findings if each.code != THRESHOLD_TO_CONFIRM.code)
        return [each for each in printable if each.rules is None or rules.intersection(each.rules)]

    @cached_property
    def assessed(self) -> dict[str, list[AssessedRow]]:
        """Under each rule set, the assessments behind every row that one decides, on every chain and frequency."""
        if not any(radio.assessments for radio in self.device.radios):
            return {rule: [] for rule in self.rules}
        return {
            rule: [each for row in self.workings.rows_by_chain(rule) for each in self._assessed(rule, row)]
            for rule in self.rules
        }

    @cached_property
    def cases(self) -> dict[str, list[Case]]:
        """The rows printed under each rule set."""
        return {result.rule: [self._case(row) for row in self._printed(result)] for result in self.results}

    @cached_property
    def all_cases(self) -> list[Case]:
        """Each row that any rule set prints, in the device's order.

        A channel comes once, unless the rule sets find it worst on different chains or at different frequencies.
        """
        by_place: dict[Place, dict[object, Case]] = {}
        for cases in self.cases.values():
            for case in cases:
                by_place.setdefault(place(case.row), {})[case.row.frequency_mhz, case.row.chain] = case
        rows = self.results[0].rows if self.results else []
        return [case for row in rows for case in by_place.get(place(row), {}).values()]

    def band(self, row: Row) -> str:
        """Return the name of the band that a row's channel is in, such as "2412–2462"."""
        return self.bands[row.radio][row.channel_mhz]

    def _assessed(self, rule: str, row: Row) -> list[AssessedRow]:
        if row.assessment is None:
            return []
        assessed = self.workings.assessed(rule, row)
        found = [AssessedRow(row, each, each.assessment in assessed.covering) for each in assessed.counted]
        if assessed.cited and row.verdict not in ("pass", "fail"):
            found.append(AssessedRow(row, assessed.cited, True))
        return found

    def _case(self, row: Row) -> Case:
        return Case(row, self.workings.figures(row), self.modes[row.radio, row.mode])

    def _printed(self, result: RuleResult) -> list[Row]:
        """Choose the rows to print: each mode and band's worst by verdict and by ratio, and every row used in a sum."""
        if self.options.every_row:
            return result.rows
        by_mode_and_band: dict[object, list[Row]] = {}
        for row in result.rows:
            by_mode_and_band.setdefault((row.radio, row.antenna_set, row.mode, self.band(row)), []).append(row)
        chosen = {place(term) for group in result.groups for term in group.members}
        for rows in by_mode_and_band.values():
            chosen.add(place(max(rows, key=concern)))
            if with_ratio := [row for row in rows if row.ratio is not None]:
                chosen.add(place(max(with_ratio, key=by_ratio)))
        return [row for row in result.rows if place(row) in chosen]


def bands_of(frequencies_mhz: Iterable[float], to_mhz: Mapping[float, float] | None = None) -> dict[float, str]:
    """Group channels into bands, and map each one's frequency to its band's name: its two ends in MHz.

    `to_mhz` gives the upper edge of each channel that was entered as a band. Those join only what they overlap.
    """
    upper_mhz = to_mhz or {}
    runs: list[list[float]] = []
    ends_mhz: list[float] = []
    for frequency_mhz in sorted(set(frequencies_mhz)):
        end_mhz = upper_mhz.get(frequency_mhz, frequency_mhz)
        overlaps = runs and (frequency_mhz < ends_mhz[-1] or end_mhz == ends_mhz[-1])
        both_single = runs and frequency_mhz not in upper_mhz and ends_mhz[-1] not in upper_mhz.values()
        if overlaps or (both_single and _same_band(ends_mhz[-1], frequency_mhz)):
            runs[-1].append(frequency_mhz)
            ends_mhz[-1] = max(ends_mhz[-1], end_mhz)
        else:
            runs.append([frequency_mhz])
            ends_mhz.append(end_mhz)
    return {each: frequencies(run[0], end_mhz) for run, end_mhz in zip(runs, ends_mhz, strict=True) for each in run}


def _bands_of_radio(radio: Radio) -> dict[float, str]:
    channels = [channel for mode in radio.modes for channel in mode.channels]
    # Sorted, so that of two bands with one lower edge the wider is kept.
    spans = sorted((channel.frequency_mhz, channel.to_mhz) for channel in channels if channel.to_mhz)
    return bands_of((channel.frequency_mhz for channel in channels), dict(spans))


def _same_band(lower_mhz: float, higher_mhz: float) -> bool:
    same_side = bisect_left(_EDGES_MHZ, lower_mhz) == bisect_left(_EDGES_MHZ, higher_mhz)
    return same_side and higher_mhz <= lower_mhz * _WIDEST_STEP
