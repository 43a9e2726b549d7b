"""Antenna gain at a frequency, and the directional gain of several chains (KDB 662911)."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from calculations.rf.units import from_db, to_db
from devices.documents.schema import Antenna
from devices.documents.vocabulary import Combining


def antenna_gain_dbi(antenna: Antenna, frequency_mhz: float) -> float | None:
    """Return the highest gain of the ranges that hold the frequency, less cable loss, or None (Farfield's own)."""
    highest_dbi = None
    for band in antenna.gains:
        if band.from_mhz <= frequency_mhz <= band.to_mhz and (highest_dbi is None or band.gain_dbi > highest_dbi):
            highest_dbi = band.gain_dbi
    return None if highest_dbi is None else float(highest_dbi - antenna.cable_loss_db)


def directional_gain_dbi(gains_dbi: Sequence[float], combining: Combining, streams: int) -> float:
    """Return the gain that multiplies the total power of N chains with equal shares of it (KDB 662911).

    one_chain, highest_gain     max G
    uncorrelated                10·log(Σ 10^(G/10) / N)
    correlated, one stream      10·log((Σ 10^(G/20))² / N)
    correlated, Nss streams     max G + 10·log(N / Nss)
    """
    chains = len(gains_dbi)
    if chains == 1 or combining in ("one_chain", "highest_gain"):
        return max(gains_dbi)
    if combining == "uncorrelated":
        return to_db(math.fsum(from_db(gain) for gain in gains_dbi) / chains)
    if streams == 1:
        return to_db(math.fsum(from_db(gain / 2) for gain in gains_dbi) ** 2 / chains)
    return max(gains_dbi) + to_db(chains / streams)


@dataclass(frozen=True, slots=True)
class Array:
    """The antennas of some chains at one frequency. They are `coherent` if they send one signal in phase."""

    gains_dbi: tuple[float, ...]
    numeric_gains: tuple[float, ...]
    gain_dbi: float
    numeric_gain: float
    coherent: bool

    def add_mw(self, chain_eirps_mw: Iterable[float]) -> float:
        """Add the chains' EIRPs: as fields, (Σ √EIRP)², if they are coherent, and else as powers (KDB 662911)."""
        return sum(map(math.sqrt, chain_eirps_mw)) ** 2 if self.coherent else sum(chain_eirps_mw)


@lru_cache(maxsize=1024)
def array_of(gains_dbi: tuple[float, ...], combining: Combining, streams: int) -> Array:
    """Return the array that these antennas make when a mode combines them this way (KDB 662911)."""
    gain_dbi = directional_gain_dbi(gains_dbi, combining, streams)
    coherent = combining == "correlated" and streams == 1 and len(gains_dbi) > 1
    return Array(gains_dbi, tuple(map(from_db, gains_dbi)), gain_dbi, from_db(gain_dbi), coherent)
