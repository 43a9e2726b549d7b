"""From power and gain to EIRP: everything about a row that is the same under every rule set."""

from bisect import bisect_left
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from operator import mul
from typing import Literal, NamedTuple

from calculations.rf import finding_codes
from calculations.rf.finding_codes import Cause
from calculations.rf.findings import Findings
from calculations.rf.gain import Array, antenna_gain_dbi, array_of
from calculations.rf.power import TOTAL_TOLERANCE_DB, ChannelPower, Levels, powers_of
from calculations.rf.sources import RfSource, has_fields_alone, list_sources
from calculations.rf.units import NOISE_DB, from_db, to_db
from devices.documents.schema import Antenna, AntennaSet, DeviceDocument

DecidedBy = Literal["table", "floor", "radiated"]

# At and below this, the fields near a source are not tied to each other, and both must be measured.
BOTH_FIELDS_UP_TO_MHZ = 30
# Under this, a radiated reading says nothing of the power that goes into the antenna.
COILS_BELOW_MHZ = 10

_NOISE = from_db(NOISE_DB)
_TOTAL_TOLERANCE = from_db(TOTAL_TOLERANCE_DB)


class Lack(NamedTuple):
    """An error that is raised only under a rule set where measured fields do not decide the row."""

    cause: Cause
    figures: tuple[object, ...]
    about: Hashable = None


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
    lacks: tuple[Lack, ...] = ()

    @property
    def is_coil_reading(self) -> bool:
        """Whether its power is estimated from a radiated reading under 10 MHz, which exempts nothing."""
        return self.estimated and self.power.frequency_mhz < COILS_BELOW_MHZ

    @property
    def has_known_power(self) -> bool:
        """Whether `conducted_mw` and `eirp_mw` are fit for an exemption test."""
        return self.complete and not (self.estimated and self.is_coil_reading)

    @property
    def takes_fields_alone(self) -> bool:
        """Whether it has no power or no antenna, at a frequency where measured E and H can decide it all the same."""
        return self.power.valid and not self.eirp_mw and self.power.frequency_mhz <= BOTH_FIELDS_UP_TO_MHZ


@dataclass(slots=True, eq=False)
class Block:
    """One mode through one antenna set.

    A channel has an emission for each frequency at which it is evaluated, times `width`: the number of chains of a
    `one_chain` mode, or else 1.
    """

    source: RfSource
    antenna_set: AntennaSet | None
    emissions: list[Emission]
    width: int

    def runs(self) -> list[slice]:
        """Return where each channel's emissions stand in the list."""
        if not self.source.breaks_mhz:  # no bands
            return [slice(start, start + self.width) for start in range(0, len(self.emissions), self.width)]
        indexes = [emission.power.index for emission in self.emissions]
        starts = [bisect_left(indexes, index) for index in range(len(self.source.mode.channels) + 1)]
        return [slice(start, stop) for start, stop in pairwise(starts)]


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
                emissions = feed.emit(source, mode_powers) if feed else _without_antennas(source, mode_powers)
                width = max(len(source.chains), 1) if source.mode.combining == "one_chain" else 1
                yield Block(source, antenna_set, emissions, width)


def _without_antennas(source: RfSource, powers: list[ChannelPower]) -> list[Emission]:
    if not has_fields_alone(source.radio):
        return [Emission(power) for power in powers]
    lack = Lack(finding_codes.NO_ANTENNA_FOR_MODE, ())
    return [Emission(power, lacks=(lack,)) for power in powers]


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
            array = arrays.get(key) if power.valid else None
            if array is None:
                emission = Emission(power)
                if not power.valid or (array := self._array(emission)) is None:
                    emissions.append(emission)
                    continue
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

    def _array(self, emission: Emission) -> Array | None:
        """Return the antennas that a power feeds, or None, with a finding, if one has no gain at its frequency."""
        power, source, gains_dbi = emission.power, emission.power.source, []
        for chain in power.chains:
            index, antenna = self.antennas[self.antenna_set.antennas[source.radio.chains.index(chain)]]
            gain_dbi = antenna_gain_dbi(antenna, power.frequency_mhz)
            if gain_dbi is None:
                self._note_lack(emission, Lack(finding_codes.NO_GAIN, (index, antenna.name), about=index))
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
            self._note_lack(emission, Lack(finding_codes.NO_POWER, (through,)))
        # A total or a tune-up with no chain read is ordinary.
        elif unread and (not emission.complete or {*power.conducted, *radiated} - {None}):
            cause = finding_codes.MISSING_CHAIN_COVERED if emission.complete else finding_codes.MISSING_CHAIN
            self.findings.note(cause, source, power.index, (", ".join(unread),), about=unread)
        return burst_mw

    def _note_lack(self, emission: Emission, lack: Lack) -> None:
        power = emission.power
        if has_fields_alone(power.source.radio):
            emission.lacks += (lack,)
        else:
            self.findings.note(lack.cause, power.source, power.index, lack.figures, lack.about)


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
