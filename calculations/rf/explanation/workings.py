"""Explains any row of a device on demand, by running the same code that decided it."""

from copy import copy
from dataclasses import dataclass

from calculations.rf import display
from calculations.rf.assessments import Assessed
from calculations.rf.emission import Block, Emission
from calculations.rf.engine import Judged, judge_under, prepare, worst_chain
from calculations.rf.explanation.emission_steps import Step, band_steps, emission_steps
from calculations.rf.explanation.figures import RowFigures, figures_of
from calculations.rf.explanation.verdict_steps import verdict_steps
from calculations.rf.results import Row
from calculations.rf.rules import RULE_SETS
from calculations.rf.rules.exemptions import Threshold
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
        self._blocks: dict[tuple[str, str | None, str], Block] = {}
        self._runs: dict[Block, dict[float, slice]] = {}
        for block in self._prepared.blocks:
            radio, mode = block.source.radio, block.source.mode
            names = [block.antenna_set.name] if block.antenna_set else []
            for antenna_set in names if len(radio.antenna_sets) > 1 else [*names, None]:
                self._blocks.setdefault((radio.name, antenna_set, mode.name), block)
            frequencies_mhz = [channel.frequency_mhz for channel in mode.channels]
            self._runs[block] = dict(zip(frequencies_mhz, block.runs(), strict=True))

    def figures(self, row: Row) -> RowFigures:
        """Return the figures behind a row of this device's evaluation, under any rule set."""
        return figures_of(self._prepared.device, *self._emission_of(row))

    def rows_by_chain(self, rule: str) -> list[Row]:
        """Return every row under a rule set, with one for each chain of a `one_chain` mode and frequency of a band."""
        return [row for rows in self._under(rule).rows.values() for row in rows]

    def rests_on_radiated(self, row: Row) -> bool:
        """Whether a radiated reading stands in for conducted power on any chain, tying the row to its antennas."""
        block, run = self._find((row.radio, row.antenna_set, row.mode, row.channel_mhz))
        return any(emission.estimated for emission in block.emissions[run])

    def assessed(self, rule: str, row: Row) -> Assessed:
        """Return the assessments that bear on a row, each with the limit that was used and its ratio."""
        return self._under(rule).judge.assessed(self._emission_of(row)[1])

    def threshold(self, rule: str, row: Row) -> Threshold | None:
        """Return the threshold behind a row's `exemption`."""
        block, emission = self._emission_of(row)
        conditions = self._under(rule).judge.conditions(row.frequency_mhz, block.source.radio.licensed)
        matching = (each for each in conditions.thresholds if row.exemption and each.test == row.exemption.test)
        return next((each.deciding(emission.conducted_mw, emission.eirp_mw) for each in matching), None)

    def explain(self, rule: str, radio: str, antenna_set: str | None, mode: str, frequency_mhz: float) -> Explanation:
        """Explain one row under one of the device's rule sets, or raise `MissingError`.

        A band is named by its lower edge, which is its row's `channel_mhz`, or by any frequency in it that is not
        another channel's.
        """
        device = self._prepared.device
        if rule not in device.rules or rule not in RULE_SETS:
            raise MissingError(f"{quoted(rule)} is not one of this device's rule sets ({', '.join(device.rules)}).")
        block, run = self._find((radio, antenna_set, mode, frequency_mhz))
        judged = self._under(rule)
        rows = [copy(each) for each in judged.rows[block][run]]  # `worst_chain` changes the one that it returns
        row = worst_chain(rows)
        emission = next(emission for emission, each in zip(block.emissions[run], rows, strict=True) if each is row)
        figures = figures_of(device, block, emission)
        steps = [
            *band_steps(row, rows),
            *emission_steps(emission, figures, row.antenna_set),
            *verdict_steps(judged.judge, emission, row, judged.room.get(block)),
        ]
        return Explanation(rule, row, figures, steps)

    def _emission_of(self, row: Row) -> tuple[Block, Emission]:
        block, run = self._find((row.radio, row.antenna_set, row.mode, row.channel_mhz))
        emissions, place = block.emissions[run], (row.frequency_mhz, row.chain)
        matching = (each for each in emissions if (each.power.frequency_mhz, each.power.chain) == place)
        return block, next(matching, emissions[0])

    def _under(self, rule: str) -> Judged:
        if rule not in self._judged:
            self._judged[rule] = judge_under(self._prepared, RULE_SETS[rule])
        return self._judged[rule]

    def _find(self, key: RowKey) -> tuple[Block, slice]:
        """Return a row's block, and where its channel's emissions stand in it."""
        radio, antenna_set, mode, frequency_mhz = key
        if block := self._blocks.get((radio, antenna_set, mode)):
            runs = self._runs[block]
            if frequency_mhz in runs:
                return block, runs[frequency_mhz]
            for channel in block.source.mode.channels:
                if channel.to_mhz and channel.frequency_mhz <= frequency_mhz <= channel.to_mhz:
                    return block, runs[channel.frequency_mhz]
        through = "no antenna set named" if antenna_set is None else f"antenna set {quoted(antenna_set)}"
        raise MissingError(
            f"There is no row for radio {quoted(radio)}, {through}, mode {quoted(mode)} at "
            f"{display.plain(frequency_mhz)} MHz. Name one as the evaluation lists it."
        )
