"""From power and gain to EIRP: everything about a row that is the same under every rule set."""

from collections.abc import Iterator
from dataclasses import dataclass
from operator import mul
from typing import Literal

from calculations.rf import finding_codes
from calculations.rf.findings import Findings
from calculations.rf.gain import Array, antenna_gain_dbi, array_of
from calculations.rf.power import TOTAL_TOLERANCE_DB, ChannelPower, Levels, powers_of
from calculations.rf.sources import RfSource, list_sources
from calculations.rf.units import NOISE_DB, from_db, to_db
from devices.documents.schema import Antenna, AntennaSet, DeviceDocument

DecidedBy = Literal["table", "floor", "radiated"]

_NOISE = from_db(NOISE_DB)
_TOTAL_TOLERANCE = from_db(TOTAL_TOLERANCE_DB)


@dataclass(slots=True)
class Emission:
    """What one `ChannelPower` radiates through one antenna set. A figure of 0 means that there is none."""

    power: ChannelPower
    array: Array | None = None  # None without a gain for every chain
    complete: bool = False  # every chain is accounted for, by conducted or radiated power
    eirp_mw: float = 0.0  # the highest of the three candidates, time-averaged
    conducted_mw: float = 0.0  # time-averaged, as exemptions and assessments compare it
    table_mw: float = 0.0  # a candidate for burst EIRP: power × directional gain
    floor_mw: float = 0.0  # another: the conducted readings, chain by chain
    radiated_mw: float = 0.0  # another: the radiated readings
    decided_by: DecidedBy = "table"
    estimated: bool = False  # `conducted_mw` is worked out from a radiated reading
    imbalance: float = 1.0  # what EIRP would grow by if the chains' readings were scaled up to the evaluated power
    capped_gain_dbi: float | None = None  # the gain at which burst EIRP reaches the mode's cap


@dataclass(slots=True, eq=False)
class Block:
    """One mode through one antenna set. Each channel has `width` emissions in a run: one, or one per chain."""

    source: RfSource
    antenna_set: AntennaSet | None
    emissions: list[Emission]
    width: int


def build_blocks(device: DeviceDocument, invalid: set[str], findings: Findings) -> Iterator[Block]:
    """Yield the device's blocks in the order of its rows: by radio, antenna set and mode."""
    antennas = {antenna.name: (index, antenna) for index, antenna in enumerate(device.antennas)}
    for sources in list_sources(device, invalid, findings):
        if not sources:
            continue
        powers = [powers_of(source, findings) for source in sources]
        antenna_sets: list[AntennaSet | None] = [*sources[0].radio.antenna_sets]
        for antenna_set in antenna_sets or [None]:
            feed = _Feed(antenna_set, antennas, findings) if antenna_set else None
            for source, mode_powers in zip(sources, powers, strict=True):
                emissions = feed.emit(source, mode_powers) if feed else [Emission(power) for power in mode_powers]
                width = len(emissions) // len(source.mode.channels) if emissions else 1
                yield Block(source, antenna_set, emissions, width)


class _Feed:
    """One antenna set. Modes share their channels, so the gains at each frequency are looked up once."""

    def __init__(self, antenna_set: AntennaSet, antennas: dict[str, tuple[int, Antenna]], findings: Findings) -> None:
        self.antenna_set = antenna_set
        self.antennas = antennas
        self.findings = findings
        self.arrays: dict[object, dict[object, Array]] = {}

    def emit(self, source: RfSource, powers: list[ChannelPower]) -> list[Emission]:
        """Return what each of a mode's powers radiates through this antenna set."""
        arrays = self.arrays.setdefault((source.chains, source.mode.combining, source.mode.streams), {})
        emissions = []
        for power in powers:
            key = power.frequency_mhz if power.chain is None else (power.frequency_mhz, power.chain)
            array = (arrays.get(key) or self._array(power)) if power.valid else None
            if array is None:
                emissions.append(Emission(power))
            else:
                arrays[key] = array
                emissions.append(self._emission(power, array))
        return emissions

    def _emission(self, power: ChannelPower, array: Array) -> Emission:
        """EIRP = power × directional gain × duty cycle (KDB 662911; 47 CFR 2.1091(d)(2) for the duty cycle).

        Directional gain assumes equal chains, so EIRP is never taken below the sum chain by chain (Farfield's own).
        """
        source, mode = power.source, power.source.mode
        emission = Emission(power, array, power.complete)
        emission.conducted_mw = power.power_mw * mode.duty_cycle
        emission.table_mw = burst_mw = power.power_mw * array.numeric_gain
        if len(power.chains) > 1:
            emission.floor_mw = array.add_mw(map(mul, power.chains_mw, array.numeric_gains))
            if emission.floor_mw > burst_mw * _NOISE:
                burst_mw, emission.decided_by = emission.floor_mw, "floor"
        if power.radiated or not power.all_read:
            burst_mw = self._fill_in(emission, array, burst_mw)
        emission.eirp_mw = burst_mw * mode.duty_cycle

        if emission.decided_by == "floor":
            excess_db = to_db(emission.floor_mw / emission.table_mw)
            self.findings.note(finding_codes.UNEQUAL_CHAINS, source, power.index, (excess_db,))
        if emission.floor_mw:
            scaled_mw = emission.floor_mw * power.power_mw / sum(power.chains_mw)
            if scaled_mw > burst_mw * _NOISE:
                emission.imbalance = scaled_mw / burst_mw
        if mode.eirp_cap_dbm is not None and burst_mw:
            excess_db = to_db(burst_mw) - mode.eirp_cap_dbm
            emission.capped_gain_dbi = array.gain_dbi - excess_db
            if excess_db > NOISE_DB:
                figures = (mode.eirp_cap_dbm + excess_db, mode.eirp_cap_dbm, excess_db)
                self.findings.note(finding_codes.OVER_EIRP_CAP, source, power.index, figures)
        return emission

    def _array(self, power: ChannelPower) -> Array | None:
        """Return the antennas that a power feeds, or None, with a finding, if one has no gain at its frequency."""
        source, gains_dbi = power.source, []
        for chain in power.chains:
            index, antenna = self.antennas[self.antenna_set.antennas[source.radio.chains.index(chain)]]
            gain_dbi = antenna_gain_dbi(antenna, power.frequency_mhz)
            if gain_dbi is None:
                self.findings.note(finding_codes.NO_GAIN, source, power.index, (index, antenna.name), about=index)
            else:
                gains_dbi.append(gain_dbi)
        if len(gains_dbi) < len(power.chains):
            return None
        return array_of(tuple(gains_dbi), source.mode.combining, source.mode.streams)

    def _fill_in(self, emission: Emission, array: Array, burst_mw: float) -> float:
        """Bring in radiated readings, settle what chains with no reading mean, and return the burst EIRP."""
        power, source = emission.power, emission.power.source
        radiated = (power.radiated or {}).get(self.antenna_set.name, {})
        unread = tuple(chain for chain in power.chains if chain not in power.conducted and chain not in radiated)
        if radiated:
            burst_mw = _add_radiated(emission, array, radiated, burst_mw)
        emission.complete = emission.complete or not unread

        if not (emission.complete or power.conducted or radiated):
            through = f' through "{self.antenna_set.name}"' if power.radiated else ""
            self.findings.note(finding_codes.NO_POWER, source, power.index, (through,))
        elif unread and not (len(source.chains) == 1 and (power.conducted or radiated)):
            cause = finding_codes.MISSING_CHAIN_COVERED if emission.complete else finding_codes.MISSING_CHAIN
            self.findings.note(cause, source, power.index, (", ".join(unread),), about=unread)
        return burst_mw


def _add_radiated(emission: Emission, array: Array, radiated: Levels, burst_mw: float) -> float:
    """Take in a channel's radiated readings, and return the higher of their EIRP and `burst_mw`.

    They hold the gain already, and add chain by chain (KDB 662911). Where conducted power is lacking, the higher of
    EIRP and EIRP less the gain stands in for it (Farfield's own).
    """
    power = emission.power
    total_mw = from_db(radiated[None]) if None in radiated else 0.0
    read_mw = [from_db(radiated[chain]) if chain in radiated else 0.0 for chain in power.chains]
    # A chain that was read only at its port still radiates.
    ports_mw = map(mul, power.chains_mw, array.numeric_gains)
    known_mw = [read or port for read, port in zip(read_mw, ports_mw, strict=True)]
    emission.radiated_mw = max(total_mw, array.add_mw(known_mw)) if any(read_mw) else total_mw

    # As with conducted power, a total covers a chain not read only if the chains that were read stay within it.
    by_conducted = power.complete and sum(read_mw) <= burst_mw * _TOTAL_TOLERANCE
    by_radiated = total_mw > 0 and sum(known_mw) <= total_mw * _TOTAL_TOLERANCE
    emission.complete = by_conducted or by_radiated

    if emission.radiated_mw and not power.complete:
        emission.estimated = True
        estimate_mw = emission.radiated_mw / min(array.numeric_gain, 1)
        emission.conducted_mw += estimate_mw * power.source.mode.duty_cycle
    if emission.radiated_mw > burst_mw:
        emission.decided_by = "radiated"
        return emission.radiated_mw
    return burst_mw
