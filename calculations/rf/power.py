"""From a channel's readings and tune-up to the conducted power that is evaluated (KDB 662911)."""

import math
from dataclasses import dataclass

from calculations.rf import finding_codes
from calculations.rf.findings import Findings
from calculations.rf.sources import Source
from calculations.rf.units import NOISE_DB, field_to_eirp_dbm
from devices.documents.schema import Channel, Measurement

TOTAL_TOLERANCE_DB = 0.1 + NOISE_DB

Levels = dict[str | None, float]  # the highest reading in dBm by chain; None is the reading with no chain


@dataclass(slots=True)
class Power:
    """What feeds the antennas on one channel, during a burst: all chains, or the one `chain` of a `one_chain` mode.

    `conducted` and `radiated` (by antenna set) are the whole channel's. `chains_mw` follows `chains`, with 0 for a
    chain not read. `tune_up_dbm` includes the tolerance. `whole` says that `power_dbm` accounts for every chain.
    """

    source: Source
    index: int
    frequency_mhz: float
    chain: str | None
    chains: tuple[str, ...]
    conducted: Levels
    radiated: dict[str, Levels] | None
    chains_mw: list[float]
    sum_dbm: float | None
    measured_dbm: float | None
    tune_up_dbm: float | None
    power_dbm: float | None
    power_mw: float
    all_read: bool
    whole: bool
    sound: bool

    @property
    def channel(self) -> Channel:
        return self.source.mode.channels[self.index]


def powers_of(source: Source, findings: Findings) -> list[Power]:
    """One `Power` per channel of a mode, or per channel and chain where it uses one chain at a time."""
    mode = source.mode
    feeds: list[tuple[str | None, tuple[str, ...]]] = [(None, source.chains)]
    if mode.combining == "one_chain" and source.chains:
        feeds = [(chain, (chain,)) for chain in source.chains]
    powers = []
    for index, channel in enumerate(mode.channels):
        conducted, radiated, sound = _highest_readings(source, index, channel, findings)
        stated_dbm = conducted.get(None)
        tune_up_dbm = mode.tune_up_dbm if channel.tune_up_dbm is None else channel.tune_up_dbm
        if tune_up_dbm is not None:
            tune_up_dbm += float(mode.tolerance_db if channel.tolerance_db is None else channel.tolerance_db)

        for chain, chains in feeds:
            chains_mw, read, sum_dbm = [], 0, None
            for label in chains:
                if label in conducted:
                    read, sum_dbm = read + 1, conducted[label]
                    chains_mw.append(10 ** (sum_dbm / 10))
                else:
                    chains_mw.append(0.0)
            if read > 1:
                sum_dbm = 10 * math.log10(sum(chains_mw))
            all_read = read == len(chains)

            measured_dbm = stated_dbm if sum_dbm is None else sum_dbm
            if sum_dbm is not None and stated_dbm is not None:
                measured_dbm, excess_db = max(sum_dbm, stated_dbm), sum_dbm - stated_dbm
                if chain is None and (abs(excess_db) if all_read else excess_db) > TOTAL_TOLERANCE_DB:
                    findings.note(finding_codes.TOTAL_MISMATCH, source, index, (sum_dbm, stated_dbm))

            power_dbm = measured_dbm if tune_up_dbm is None else tune_up_dbm
            if measured_dbm is not None and tune_up_dbm is not None and measured_dbm > tune_up_dbm:
                power_dbm, excess_db = measured_dbm, measured_dbm - tune_up_dbm
                if excess_db > NOISE_DB:
                    findings.note(finding_codes.OVER_TUNE_UP, source, index, (measured_dbm, tune_up_dbm, excess_db))

            powers.append(
                Power(
                    source,
                    index,
                    float(channel.frequency_mhz),
                    chain,
                    chains,
                    conducted,
                    radiated,
                    chains_mw,
                    sum_dbm,
                    measured_dbm,
                    tune_up_dbm,
                    power_dbm,
                    0.0 if power_dbm is None else 10 ** (power_dbm / 10),
                    all_read,
                    all_read or _covers(tune_up_dbm, sum_dbm) or _covers(stated_dbm, sum_dbm),
                    sound,
                )
            )
    return powers


def _covers(total_dbm: float | None, read_dbm: float | None) -> bool:
    """A total stands in for a chain not read, unless the chains that were read already show it to be too low."""
    return total_dbm is not None and (read_dbm is None or read_dbm - total_dbm <= TOTAL_TOLERANCE_DB)


def _highest_readings(
    source: Source, index: int, channel: Channel, findings: Findings
) -> tuple[Levels, dict[str, Levels] | None, bool]:
    """The highest over samples, conducted and by antenna set radiated, and whether every reading could be placed."""
    conducted: Levels = {}
    radiated: dict[str, Levels] | None = None
    sound = source.sound
    for reading in channel.measurements:
        chain, level_dbm, levels = reading.chain, reading.power_dbm, conducted
        if (
            level_dbm is None
            or not (reading.eirp_dbm is None and reading.field_dbuv_m is None and reading.antenna_set is None)
            or not (chain is None or chain in source.chains)
        ):
            placed = _radiated(reading, source)
            if isinstance(placed, str):
                findings.note(
                    finding_codes.INVALID_READING, source, index, (channel.measurements.index(reading), placed)
                )
                sound = False
                continue
            antenna_set, level_dbm = placed
            radiated = radiated or {}
            levels = radiated.setdefault(antenna_set, {})
        if chain not in levels or level_dbm > levels[chain]:
            levels[chain] = float(level_dbm)
    return conducted, radiated, sound


def _radiated(reading: Measurement, source: Source) -> tuple[str, float] | str:
    """The antenna set and EIRP of a reading that is not a sound conducted one, or what is wrong with it."""
    if reading.chain is not None and reading.chain not in source.chains:
        return f'is on chain "{reading.chain}", which the mode does not have'
    if (reading.power_dbm, reading.eirp_dbm, reading.field_dbuv_m).count(None) != 2:
        return "must hold exactly one of conducted power, EIRP and field strength"
    if reading.power_dbm is not None:
        return "is conducted, yet names an antenna set"
    sets = [antenna_set.name for antenna_set in source.radio.antenna_sets] or [""]
    name = sets[0] if reading.antenna_set is None and len(sets) == 1 else reading.antenna_set
    if name is None or name not in sets:
        return "is radiated, and does not name one of the radio's antenna sets"
    if reading.eirp_dbm is not None:
        return name, reading.eirp_dbm
    if reading.field_dbuv_m is None or not reading.field_distance_m:
        return "is a field strength with no distance"
    return name, field_to_eirp_dbm(reading.field_dbuv_m, reading.field_distance_m)
