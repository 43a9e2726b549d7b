"""From a channel's readings and tune-up to the conducted power that is evaluated (KDB 662911)."""

from dataclasses import dataclass, field

from calculations.rf import finding_codes
from calculations.rf.bands import frequencies_of_band
from calculations.rf.findings import Findings
from calculations.rf.sources import RfSource
from calculations.rf.units import NOISE_DB, field_to_eirp_dbm, to_db
from devices.documents.schema import Channel, Measurement, Mode

# How far a stated total may differ from the sum of its chains, each having been rounded by an instrument.
TOTAL_TOLERANCE_DB = 0.1 + NOISE_DB

Levels = dict[str | None, float]  # the highest reading in dBm by chain; None is the reading with no chain


@dataclass(slots=True)
class ChannelPower:
    """What feeds the antennas on one channel during a burst: all chains, or the one `chain` of a `one_chain` mode."""

    source: RfSource
    index: int  # of the channel in its mode
    frequency_mhz: float
    chain: str | None
    chains: tuple[str, ...]
    conducted: Levels  # of the whole channel
    radiated: dict[str, Levels] | None  # of the whole channel, by antenna set
    chains_mw: list[float] = field(default_factory=list)  # in the order of `chains`, with 0 for one not read
    sum_dbm: float | None = None  # of the chains that were read
    measured_dbm: float | None = None
    tune_up_dbm: float | None = None  # with the tolerance
    power_dbm: float | None = None  # as evaluated
    power_mw: float = 0.0
    all_read: bool = False  # every chain has a conducted reading
    complete: bool = False  # `power_dbm` accounts for every chain
    valid: bool = True  # no reading, and nothing in its mode, contradicts itself

    @property
    def channel(self) -> Channel:
        return self.source.mode.channels[self.index]


def powers_of(source: RfSource, findings: Findings) -> list[ChannelPower]:
    """Return the power of each channel of a mode.

    A band has one for each frequency at which it is evaluated, and a `one_chain` mode one for each chain.
    """
    mode = source.mode
    feeds: list[tuple[str | None, tuple[str, ...]]] = [(None, source.chains)]
    if mode.combining == "one_chain" and source.chains:
        feeds = [(chain, (chain,)) for chain in source.chains]
    powers = []
    for index, channel in enumerate(mode.channels):
        conducted, radiated, valid = _highest_readings(source, index, channel, findings)
        tune_up_dbm, frequencies_mhz = _tune_up_dbm(mode, channel), [float(channel.frequency_mhz)]
        if channel.to_mhz is not None:
            frequencies_mhz = frequencies_of_band(channel.frequency_mhz, channel.to_mhz, source.breaks_mhz)
        for frequency_mhz in frequencies_mhz:
            for chain, chains in feeds:
                power = ChannelPower(source, index, frequency_mhz, chain, chains, conducted, radiated, [])
                power.tune_up_dbm, power.valid = tune_up_dbm, valid
                _add_chains(power)
                _choose_highest(power, findings)
                powers.append(power)
    return powers


def _tune_up_dbm(mode: Mode, channel: Channel) -> float | None:
    """Tune-up plus tolerance (KDB 447498). A channel's own figures come before its mode's."""
    target_dbm = mode.tune_up_dbm if channel.tune_up_dbm is None else channel.tune_up_dbm
    tolerance_db = mode.tolerance_db if channel.tolerance_db is None else channel.tolerance_db
    return None if target_dbm is None else target_dbm + float(tolerance_db)


def _add_chains(power: ChannelPower) -> None:
    """Add the chains' readings in mW (KDB 662911). A single reading keeps its exact value in dBm."""
    read, conducted, chains_mw = 0, power.conducted, power.chains_mw
    for chain in power.chains:
        if chain in conducted:
            read, power.sum_dbm = read + 1, conducted[chain]
            chains_mw.append(10 ** (conducted[chain] / 10))
        else:
            chains_mw.append(0.0)
    if read > 1:
        power.sum_dbm = to_db(sum(chains_mw))
    power.all_read = read == len(power.chains)


def _choose_highest(power: ChannelPower, findings: Findings) -> None:
    """Evaluate the highest of the chains' sum, the stated total and the tune-up (KDB 447498), noting any conflict."""
    sum_dbm, stated_dbm, tune_up_dbm = power.sum_dbm, power.conducted.get(None), power.tune_up_dbm

    measured_dbm = stated_dbm if sum_dbm is None else sum_dbm
    if sum_dbm is not None and stated_dbm is not None:
        measured_dbm, excess_db = max(sum_dbm, stated_dbm), sum_dbm - stated_dbm
        # With a chain unread, the total is expected to be the higher.
        if power.chain is None and (abs(excess_db) if power.all_read else excess_db) > TOTAL_TOLERANCE_DB:
            findings.note(finding_codes.TOTAL_MISMATCH, power.source, power.index, (sum_dbm, stated_dbm))

    power_dbm = measured_dbm if tune_up_dbm is None else tune_up_dbm
    if measured_dbm is not None and tune_up_dbm is not None and measured_dbm > tune_up_dbm:
        power_dbm, excess_db = measured_dbm, measured_dbm - tune_up_dbm
        if excess_db > NOISE_DB:
            findings.note(finding_codes.OVER_TUNE_UP, power.source, power.index, (measured_dbm, tune_up_dbm, excess_db))

    power.measured_dbm, power.power_dbm = measured_dbm, power_dbm
    power.power_mw = 0.0 if power_dbm is None else 10 ** (power_dbm / 10)
    power.complete = power.all_read or _covers(tune_up_dbm, sum_dbm) or _covers(stated_dbm, sum_dbm)


def _covers(total_dbm: float | None, read_dbm: float | None) -> bool:
    """Whether a total can stand in for a chain not read: not if those that were read exceed it (Farfield's own)."""
    return total_dbm is not None and (read_dbm is None or read_dbm - total_dbm <= TOTAL_TOLERANCE_DB)


def _highest_readings(
    source: RfSource, index: int, channel: Channel, findings: Findings
) -> tuple[Levels, dict[str, Levels] | None, bool]:
    """Return the highest conducted readings, the highest radiated ones by antenna set, and whether all are valid."""
    conducted: Levels = {}
    radiated: dict[str, Levels] | None = None
    valid = source.valid
    for reading in channel.measurements:
        chain, level_dbm, levels = reading.chain, reading.power_dbm, conducted
        # Most readings are valid conducted ones, and need no more checks than these.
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
                valid = False
                continue
            antenna_set, level_dbm = placed
            radiated = radiated or {}
            levels = radiated.setdefault(antenna_set, {})
        if chain not in levels or level_dbm > levels[chain]:
            levels[chain] = float(level_dbm)
    return conducted, radiated, valid


def _radiated(reading: Measurement, source: RfSource) -> tuple[str, float] | str:
    """Return the antenna set and EIRP of a radiated reading, or else what is wrong with the reading."""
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
