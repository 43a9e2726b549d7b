"""Add up the tune-ups that a file gives chain by chain, in separate rows or tables."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from devices.documents.schema import Mode
from devices.documents.values import quoted
from devices.uploads.report import Report
from devices.uploads.results import ChannelFacts, Reading

_Channel = tuple[str, str, float]


def total_dbm(levels_dbm: Iterable[float]) -> float:
    """Add powers as milliwatts."""
    return 10 * math.log10(sum(10 ** (max(-300, min(level, 300)) / 10) for level in levels_dbm))


class ChainTuneUps:
    """Collects each chain's tune-up until the file ends, when every chain of a channel is known."""

    def __init__(self) -> None:
        self._channels: dict[_Channel, tuple[Mode, dict[str, ChannelFacts]]] = {}
        self._from_titles: set[_Channel] = set()

    def add(self, mode: Mode, chain: str, facts: ChannelFacts, is_own_table: bool) -> None:
        """Keep a chain's highest tune-up. `is_own_table` means that its table has no other chain."""
        key = facts.radio, facts.mode, facts.frequency_mhz
        _, chains = self._channels.setdefault(key, (mode, {}))
        chains[chain] = max(chains.get(chain, facts), facts, key=lambda each: _top_dbm(each, mode))
        if is_own_table:
            self._from_titles.add(key)

    def totals(
        self, readings: list[Reading], stated: Mapping[_Channel, ChannelFacts], report: Report
    ) -> Iterator[tuple[Mode, ChannelFacts]]:
        """Yield each channel's tune-up. `stated` holds those that the file gives for a channel as a whole.

        One figure repeated on every chain's row is added like any other, unless the file shows it to be their total's.
        """
        measured: dict[_Channel, dict[str, float]] = {key: {} for key in self._channels}
        for each in readings if measured else ():
            levels = measured.get((each.radio, each.mode, each.frequency_mhz))
            if levels is not None and each.chain and each.kind == "conducted":
                levels[each.chain] = max(each.value, levels.get(each.chain, each.value))
        for key, (mode, chains) in self._channels.items():
            highest = max(chains.values(), key=lambda each: _top_dbm(each, mode))
            tops = {_top_dbm(each, mode) for each in chains.values()}
            is_repeated = len(tops) == 1 and key not in self._from_titles and len(measured[key]) > 1
            counted = list(chains.values())
            if is_repeated and len(chains) == 1 and total_dbm(measured[key].values()) > max(tops):
                # Stated once, and too low to be the total's, so it is each chain's.
                counted *= len(measured[key])
            if len(counted) == 1 or mode.combining == "one_chain":
                yield mode, highest
            elif is_repeated and _is_of_total(highest, mode, list(measured[key].values()), stated.get(key)):
                report.warn(
                    f"The tune-up on each chain's row of {quoted(mode.name)} was read as their total's.", highest.line
                )
                yield mode, highest
            else:
                report.warn(f"The chains' tune-ups of {quoted(mode.name)} were added up, in mW.", highest.line)
                tolerances = [each.tolerance_db for each in chains.values() if each.tolerance_db is not None]
                nominal_dbm = total_dbm(each.tune_up_dbm or 0 for each in counted)
                yield mode, replace(highest, tune_up_dbm=nominal_dbm, tolerance_db=max(tolerances, default=None))


def _is_of_total(facts: ChannelFacts, mode: Mode, chains_dbm: list[float], stated: ChannelFacts | None) -> bool:
    """Whether a tune-up on the chains' rows is their total's.

    It must cover that total, and be given for the total too or have a range that holds the total and no chain.
    """
    if total_dbm(chains_dbm) > _top_dbm(facts, mode):
        return False
    if stated and stated.tune_up_dbm == facts.tune_up_dbm:
        return True
    bottom_dbm = (facts.tune_up_dbm or 0) - (facts.tolerance_db or 0)
    return max(chains_dbm) < bottom_dbm <= total_dbm(chains_dbm)


def _top_dbm(facts: ChannelFacts, mode: Mode) -> float:
    return (facts.tune_up_dbm or 0) + (mode.tolerance_db if facts.tolerance_db is None else facts.tolerance_db)
