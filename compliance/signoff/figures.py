"""Compare the figures of one mode and antenna set with the filed ones, channel by channel."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from calculations.rf.results import Row
from calculations.rf.units import NOISE_DB, from_db, to_db

Quantity = Literal["power", "gain", "eirp", "ratio"]
Figures = dict[Quantity, float]

# Neighbouring filed channels within this frequency ratio are one band. So 902 and 928 MHz are in one band, as are
# 2402 and 2480, but 5240 and 5500 are not.
BAND_GAP = 1.04


class Rise(NamedTuple):
    """The row where a figure rose most, and on how many channels it rose."""

    quantity: Quantity
    row: Row
    filed: float | None
    now: float | None
    channels: int


class FiledChannels:
    """The bands that a filing covers. It names a few test channels in each, and covers the frequencies between them."""

    def __init__(self, frequencies_mhz: Iterable[float]) -> None:
        self.lows_mhz: list[float] = []
        self.highs_mhz: list[float] = []
        for frequency_mhz in sorted(frequencies_mhz):
            if self.highs_mhz and frequency_mhz <= self.highs_mhz[-1] * BAND_GAP:
                self.highs_mhz[-1] = frequency_mhz
            else:
                self.lows_mhz.append(frequency_mhz)
                self.highs_mhz.append(frequency_mhz)

    def band_of(self, frequency_mhz: float) -> int | None:
        """Return the index of the filed band that contains this frequency, or None."""
        band = bisect_right(self.lows_mhz, frequency_mhz) - 1
        return band if band >= 0 and frequency_mhz <= self.highs_mhz[band] else None


def rises(filed: list[Row], filed_chains: Sequence[str], rows: list[Row], chains: Sequence[str]) -> Iterator[Rise]:
    """Yield the largest rise of each quantity from the `filed` rows to today's `rows`.

    A channel that was filed is compared with its own filed figures, and one added within a filed band with that band's
    highest. Channels outside the filed bands are skipped.
    """
    bands = FiledChannels(row.frequency_mhz for row in filed)
    filed_figures = {(row.frequency_mhz, row.chain): _figures(row) for row in filed}
    highest: dict[int | None, Figures] = {}
    for (frequency_mhz, _), figures in filed_figures.items():
        peaks = highest.setdefault(bands.band_of(frequency_mhz), {})
        peaks |= {name: max(value, peaks.get(name, value)) for name, value in figures.items()}
    # Chains that were relabelled keep their order.
    filed_chain = {} if set(chains) == set(filed_chains) else dict(zip(chains, filed_chains, strict=False))

    by_quantity: dict[Quantity, list[Rise]] = {}
    for row in rows:
        band = bands.band_of(row.frequency_mhz)
        if band is not None:
            chain = row.chain and filed_chain.get(row.chain, row.chain)
            for rise in _rises_of(row, filed_figures.get((row.frequency_mhz, chain), highest[band])):
                by_quantity.setdefault(rise.quantity, []).append(rise)
    for quantity_rises in by_quantity.values():
        yield max(quantity_rises, key=_size)._replace(channels=len({rise.row.frequency_mhz for rise in quantity_rises}))


def is_higher(quantity: Quantity, filed: float, now: float) -> bool:
    """Return whether `now` exceeds `filed` by more than floating-point error."""
    return now > (filed * from_db(NOISE_DB) if quantity == "ratio" else filed + NOISE_DB)


def _figures(row: Row) -> Figures:
    figures: dict[Quantity, float | None] = {
        "power": row.power_dbm,
        "gain": row.gain_dbi,
        "eirp": to_db(row.eirp_mw) if row.eirp_mw else None,
        "ratio": row.ratio,
    }
    return {name: value for name, value in figures.items() if value is not None}


def _rises_of(row: Row, filed: Figures) -> list[Rise]:
    """Return one row's rises. An EIRP where none was filed counts, as does a ratio that now needs evaluation."""
    now = _figures(row)
    higher = [name for name in now if name in filed and is_higher(name, filed[name], now[name])]
    if "eirp" in now and "eirp" not in filed:
        higher.append("eirp")
    if "ratio" in filed and "ratio" not in now and row.verdict == "needs_evaluation":
        higher.append("ratio")
    # Report EIRP only where power and gain do not explain its rise, as with a longer duty cycle or a radiated reading.
    explained = "power" in higher or "gain" in higher
    return [Rise(name, row, filed.get(name), now.get(name), 1) for name in higher if name != "eirp" or not explained]


def _size(rise: Rise) -> float:
    return float("inf") if rise.filed is None or rise.now is None else rise.now - rise.filed
