"""Explains any row of a device on demand, by running the same code that decided it."""

from dataclasses import dataclass

from calculations.rf import display
from calculations.rf.emission import Block
from calculations.rf.engine import Judged, judge_under, prepare, worst_chain
from calculations.rf.explanation.emission_steps import Step, emission_steps
from calculations.rf.explanation.figures import RowFigures, figures_of
from calculations.rf.explanation.verdict_steps import verdict_steps
from calculations.rf.results import Row
from calculations.rf.rules import RULE_SETS
from devices.documents.schema import DeviceDocument
from devices.documents.values import quoted
from devices.errors import MissingError

RowKey = tuple[str, str | None, str, float]  # radio, antenna set, mode, frequency in MHz


@dataclass(slots=True)
class Explanation:
    """One row, the figures behind it, and the steps from its readings to its verdict."""

    rule: str
    row: Row
    figures: RowFigures
    steps: list[Step]


def explain(
    document: DeviceDocument, rule: str, radio: str, antenna_set: str | None, mode: str, frequency_mhz: float
) -> Explanation:
    """Explain one row, or raise `MissingError`. A radio's only antenna set need not be named."""
    return Workings(document).explain(rule, radio, antenna_set, mode, frequency_mhz)


class Workings:
    """One device, evaluated once, for looking into many of its rows."""

    def __init__(self, document: DeviceDocument) -> None:
        self._prepared = prepare(document)
        self._judged: dict[str, Judged] = {}
        self._places: dict[RowKey, tuple[Block, int]] = {}
        for block in self._prepared.blocks:
            radio, mode = block.source.radio, block.source.mode
            names = [block.antenna_set.name] if block.antenna_set else []
            for antenna_set in names if len(radio.antenna_sets) > 1 else [*names, None]:
                for index, channel in enumerate(mode.channels):
                    self._places.setdefault((radio.name, antenna_set, mode.name, channel.frequency_mhz), (block, index))

    def figures(self, row: Row) -> RowFigures:
        """Return the figures behind a row of this device's evaluation, under any rule set."""
        block, at = self._find((row.radio, row.antenna_set, row.mode, row.frequency_mhz))
        run = block.emissions[at : at + block.width]
        emission = next((each for each in run if each.power.chain == row.chain), run[0])
        return figures_of(self._prepared.device, block, emission)

    def rows_by_chain(self, rule: str) -> list[Row]:
        """Return every row under one of the device's rule sets, with one for each chain of a `one_chain` mode."""
        return [row for rows in self._under(rule).rows.values() for row in rows]

    def rests_on_radiated(self, row: Row) -> bool:
        """Whether a radiated reading stands in for conducted power on any chain, tying the row to its antennas."""
        block, at = self._find((row.radio, row.antenna_set, row.mode, row.frequency_mhz))
        return any(emission.estimated for emission in block.emissions[at : at + block.width])

    def explain(self, rule: str, radio: str, antenna_set: str | None, mode: str, frequency_mhz: float) -> Explanation:
        """Explain one row under one of the device's rule sets, or raise `MissingError`."""
        device = self._prepared.device
        if rule not in device.rules or rule not in RULE_SETS:
            raise MissingError(f"{quoted(rule)} is not one of this device's rule sets ({', '.join(device.rules)}).")
        block, at = self._find((radio, antenna_set, mode, frequency_mhz))
        judged = self._under(rule)
        row = worst_chain(judged.rows[block][at : at + block.width])
        emission = block.emissions[judged.rows[block].index(row, at)]
        figures = figures_of(device, block, emission)
        steps = [
            *emission_steps(emission, figures, row.antenna_set),
            *verdict_steps(judged.judge, emission, row, judged.room.get(block)),
        ]
        return Explanation(rule, row, figures, steps)

    def _under(self, rule: str) -> Judged:
        if rule not in self._judged:
            self._judged[rule] = judge_under(self._prepared, RULE_SETS[rule])
        return self._judged[rule]

    def _find(self, key: RowKey) -> tuple[Block, int]:
        """Return a row's block, and the position there of its first emission."""
        if key not in self._places:
            radio, antenna_set, mode, frequency_mhz = key
            through = "no antenna set named" if antenna_set is None else f"antenna set {quoted(antenna_set)}"
            raise MissingError(
                f"There is no row for radio {quoted(radio)}, {through}, mode {quoted(mode)} at "
                f"{display.plain(frequency_mhz)} MHz. Name one as the evaluation lists it."
            )
        block, index = self._places[key]
        return block, index * block.width
