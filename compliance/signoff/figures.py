"""Compare the figures of one mode and antenna set with the filed ones, channel by channel."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeVar

from calculations.rf.results import ACCEPTED, UNSETTLED, Row
from calculations.rf.units import NOISE_DB, from_db, to_db

Quantity = Literal["power", "gain", "eirp", "ratio"]
Figures = dict[Quantity, float]
Span = tuple[float, float]  # a channel's edges in MHz
K = TypeVar("K")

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
    """The bands that a filing covers.

    A filing names a few test channels in a band, and covers the frequencies between them. `bands_mhz` are channels
    that were filed with both edges, and cover nothing beyond those.
    """

    def __init__(self, frequencies_mhz: Iterable[float], bands_mhz: Iterable[Span] = ()) -> None:
        runs = _joined([(each, each) for each in frequencies_mhz], BAND_GAP)
        spans = _joined([*runs, *bands_mhz], 1)
        self.lows_mhz = [low for low, _ in spans]
        self.highs_mhz = [high for _, high in spans]

    @classmethod
    def of(cls, channels_mhz: Collection[Span]) -> "FiledChannels":
        """Return the bands of channels given by both edges, which are equal for a single frequency."""
        singles_mhz = [low for low, high in channels_mhz if low == high]
        return cls(singles_mhz, [(low, high) for low, high in channels_mhz if low < high])

    def band_of(self, frequency_mhz: float) -> int | None:
        """Return the index of the filed band that contains this frequency, or None."""
        band = bisect_right(self.lows_mhz, frequency_mhz) - 1
        return band if band >= 0 and frequency_mhz <= self.highs_mhz[band] else None

    def covers(self, from_mhz: float, to_mhz: float) -> bool:
        """Return whether one filed band contains all of a channel."""
        band = self.band_of(from_mhz)
        return band is not None and to_mhz <= self.highs_mhz[band]

    def overlapping(self, from_mhz: float, to_mhz: float) -> range:
        """Return the indexes of the filed bands that contain any of a channel."""
        return range(bisect_left(self.highs_mhz, from_mhz), bisect_right(self.lows_mhz, to_mhz))


def _joined(spans: Iterable[Span], gap: float) -> list[Span]:
    """Join each span to the one before if it starts within `gap` times that one's end."""
    joined: list[Span] = []
    for low, high in sorted(spans):
        if joined and low <= joined[-1][1] * gap:
            joined[-1] = joined[-1][0], max(high, joined[-1][1])
        else:
            joined.append((low, high))
    return joined


@dataclass
class _Peaks:
    """The highest of each figure over some rows, such as those at every frequency where a band is evaluated."""

    rows: list[Row]
    figures: Figures = field(default_factory=dict)
    reached_by: dict[Quantity, Row] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for row in self.rows:
            for name, value in _figures(row).items():
                if name not in self.figures or value > self.figures[name]:
                    self.figures[name], self.reached_by[name] = value, row


class _FiledRows:
    """The filed rows of one mode and antenna set, and which of them one of today's channels is held to."""

    def __init__(self, rows: list[Row]) -> None:
        self.bands = FiledChannels.of({_span(row) for row in rows})
        self._channels = _peaks_by(rows, lambda row: (row.channel_mhz, row.chain))
        self._with_edges = _peaks_by([row for row in rows if row.to_mhz], _span)
        self._by_band = _peaks_by(rows, lambda row: self.bands.band_of(row.channel_mhz))

    def counterpart(self, row: Row, chain: str | None) -> _Peaks | None:
        """Return the same channel's figures, else those of the filed bands that it lies in or overlaps, else None."""
        if same := self._channels.get((row.channel_mhz, chain)):
            return same
        low, high = _span(row)
        found = [peaks for (start, end), peaks in self._with_edges.items() if start <= low and high <= end]
        found = found or [self._by_band[band] for band in self.bands.overlapping(low, high)]
        if len(found) > 1:
            return _Peaks([each for peaks in found for each in peaks.rows])
        return found[0] if found else None


def rises(filed: list[Row], filed_chains: Sequence[str], rows: list[Row], chains: Sequence[str]) -> Iterator[Rise]:
    """Yield the largest rise of each quantity from the `filed` rows to today's `rows`.

    A channel that was filed is compared with its own filed figures, and one added within a filed band with that band's
    highest. Channels outside the filed bands are skipped. A channel that is a band has a row for each frequency at
    which it is evaluated, and brings the highest of each figure.
    """
    filed_rows = _FiledRows(filed)
    # Chains that were relabelled keep their order.
    filed_chain = {} if set(chains) == set(filed_chains) else dict(zip(chains, filed_chains, strict=False))

    by_quantity: dict[Quantity, list[Rise]] = {}
    for (_, chain), now in _peaks_by(rows, lambda row: (row.channel_mhz, row.chain)).items():
        if was := filed_rows.counterpart(now.rows[0], chain and filed_chain.get(chain, chain)):
            for rise in _rises_of(was, now):
                by_quantity.setdefault(rise.quantity, []).append(rise)
    for quantity_rises in by_quantity.values():
        yield max(quantity_rises, key=_size)._replace(channels=len({rise.row.channel_mhz for rise in quantity_rises}))


def is_higher(quantity: Quantity, filed: float, now: float) -> bool:
    """Return whether `now` exceeds `filed` by more than floating-point error."""
    return now > (filed * from_db(NOISE_DB) if quantity == "ratio" else filed + NOISE_DB)


def _span(row: Row) -> Span:
    return row.channel_mhz, row.to_mhz or row.channel_mhz


def _peaks_by(rows: list[Row], key: Callable[[Row], K]) -> dict[K, _Peaks]:
    grouped: dict[K, list[Row]] = {}
    for row in rows:
        grouped.setdefault(key(row), []).append(row)
    return {each: _Peaks(its_rows) for each, its_rows in grouped.items()}


def _figures(row: Row) -> Figures:
    figures: dict[Quantity, float | None] = {
        "power": row.power_dbm,
        "gain": row.gain_dbi,
        "eirp": to_db(row.eirp_mw) if row.eirp_mw else None,
        "ratio": row.ratio,
    }
    return {name: value for name, value in figures.items() if value is not None}


def _rises_of(was: _Peaks, peaks: _Peaks) -> list[Rise]:
    """Return one channel's rises. A figure where none was filed can count, as does a result that is now unsettled."""
    filed, now = was.figures, peaks.figures
    higher = [name for name in now if name in filed and is_higher(name, filed[name], now[name])]
    if "eirp" in higher and _power_and_gain_explain(filed, now):
        higher.remove("eirp")
    if "eirp" in now and "eirp" not in filed:
        higher.append("eirp")
    # A first ratio is no rise in itself, unless it is over the limit or there is no EIRP to compare in its place.
    if "ratio" in now and "ratio" not in filed and (now["ratio"] > 1 or "eirp" not in now):
        higher.append("ratio")
    found = [Rise(name, peaks.reached_by[name], filed.get(name), now[name], 1) for name in higher]
    if "ratio" in filed and "ratio" not in higher and (row := _newly_unsettled(was, peaks)):
        found.append(Rise("ratio", row, filed["ratio"], None, 1))
    return found


def _power_and_gain_explain(filed: Figures, now: Figures) -> bool:
    """Return whether EIRP rose no more than power and gain did, and so not by a duty cycle or a radiated reading."""
    if not {"power", "gain"} <= filed.keys() & now.keys():
        return False
    explained_db = now["power"] - filed["power"] + now["gain"] - filed["gain"]
    return not is_higher("eirp", filed["eirp"] + explained_db, now["eirp"])


def _newly_unsettled(was: _Peaks, now: _Peaks) -> Row | None:
    """Return a row that has lost its ratio, or what cleared it. Its calculated ratio may well be lower than before."""
    unsettled = [row for row in now.rows if row.verdict in UNSETTLED]
    if not unsettled:
        return None
    was_cleared = all(row.verdict in ACCEPTED for row in was.rows)
    had_ratios = all(row.ratio is not None for row in was.rows)
    was_assessed = any(row.assessment is not None for row in was.rows)
    for row in unsettled:
        # A channel that merely awaits its readings is incomplete too, and no worse for that.
        lost_its_basis = row.verdict == "needs_evaluation" or was_assessed
        if lost_its_basis and (was_cleared or (had_ratios and row.ratio is None)):
            return row
    return None


def _size(rise: Rise) -> float:
    return float("inf") if rise.filed is None or rise.now is None else rise.now - rise.filed
