"""The device that an exhibit is about: its evaluation, the bands that its channels form, and the rows to print."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from calculations import rf
from calculations.rf.display import plain
from calculations.rf.explanation.figures import RowFigures
from calculations.rf.results import Finding, MemberTerm, Row, RuleResult, Verdict, concern
from compliance.exhibits.particulars import Options
from devices.documents.schema import DeviceDocument, Mode
from devices.documents.values import quoted
from devices.errors import InvalidError, Problem

Place = tuple[str, str | None, str | None, float | None]

# A band always ends at these edges. Filings list the 5 and 6 GHz Wi-Fi bands separately, though no gap divides them.
_EDGES_MHZ = (5250, 5350, 5725, 5850, 5925, 6425, 6525, 6875)
# Elsewhere, neighbouring channels within this frequency ratio are in the same band.
_WIDEST_STEP = 1.05


def place(row: Row | MemberTerm) -> Place:
    """Return the key that identifies a row within a rule set: its radio, antenna set, mode and frequency."""
    return row.radio, row.antenna_set, row.mode, row.frequency_mhz


@dataclass(frozen=True, slots=True)
class Case:
    """A printed row with the figures behind it."""

    row: Row
    figures: RowFigures
    mode: Mode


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
        self.portable = device.category == "portable"
        self.modes = {(radio.name, mode.name): mode for radio in device.radios for mode in radio.modes}
        self.bands = {
            radio.name: bands_of(channel.frequency_mhz for mode in radio.modes for channel in mode.channels)
            for radio in device.radios
        }

    @cached_property
    def workings(self) -> rf.Workings:
        return rf.Workings(self.device)

    @cached_property
    def findings(self) -> list[Finding]:
        rules = set(self.rules)
        return [each for each in self.evaluation.findings if each.rules is None or rules.intersection(each.rules)]

    @cached_property
    def cases(self) -> dict[str, list[Case]]:
        """The rows printed under each rule set."""
        return {result.rule: [self._case(row) for row in self._printed(result)] for result in self.results}

    @cached_property
    def all_cases(self) -> list[Case]:
        """Each row that any rule set prints, once, in the device's order."""
        by_place = {place(case.row): case for cases in self.cases.values() for case in cases}
        rows = self.results[0].rows if self.results else []
        return [by_place[key] for key in map(place, rows) if key in by_place]

    def band(self, row: Row) -> str:
        """Return the name of the band that a row's frequency is in, such as "2412–2462"."""
        return self.bands[row.radio][row.frequency_mhz]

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
                chosen.add(place(max(with_ratio, key=lambda row: row.ratio or 0)))
        return [row for row in result.rows if place(row) in chosen]


def bands_of(frequencies_mhz: Iterable[float]) -> dict[float, str]:
    """Group frequencies into bands, and map each to its band's name: its lowest and highest channel in MHz."""
    runs: list[list[float]] = []
    for frequency_mhz in sorted(set(frequencies_mhz)):
        if runs and _same_band(runs[-1][-1], frequency_mhz):
            runs[-1].append(frequency_mhz)
        else:
            runs.append([frequency_mhz])
    bands: dict[float, str] = {}
    for run in runs:
        bands |= dict.fromkeys(run, plain(run[0]) if len(run) == 1 else f"{plain(run[0])}–{plain(run[-1])}")
    return bands


def _same_band(lower_mhz: float, higher_mhz: float) -> bool:
    same_side = bisect_left(_EDGES_MHZ, lower_mhz) == bisect_left(_EDGES_MHZ, higher_mhz)
    return same_side and higher_mhz <= lower_mhz * _WIDEST_STEP
