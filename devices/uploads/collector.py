"""The collector that every reader hands its readings to. It matches names, checks ranges and removes repeats."""

import math
from dataclasses import dataclass, field
from datetime import datetime, tzinfo

from devices.documents import vocabulary as v
from devices.documents.schema import DeviceDocument, Mode, Radio
from devices.documents.values import counted, quoted
from devices.errors import InvalidError, Problem
from devices.uploads import limits
from devices.uploads.chain_tune_ups import ChainTuneUps
from devices.uploads.chains import summed_chains
from devices.uploads.names import Names, checked_name
from devices.uploads.options import Options
from devices.uploads.report import Report
from devices.uploads.results import ChannelFacts, Parsed, Reading

_RANGES = {"conducted": v.POWER_DBM, "eirp": v.EIRP_DBM, "field": v.FIELD_DBUV_M}
_new_tuple = tuple.__new__


@dataclass(slots=True)
class Series:
    """The readings of one radio, mode, chain, kind and antenna set.

    `span` is the range of valid values. `places` maps a frequency and sample to an index in `Collector.readings`.
    """

    radio: Radio
    mode: Mode
    chain: str | None
    kind: v.ReadingKind
    antenna_set: str | None
    span: v.Range
    places: dict[tuple[float, str], int] = field(default_factory=dict)


class Collector:
    """Collects one file's readings, tune-ups and problems. Readers take it as the argument `into`.

    Methods raise `ValueError` for an invalid value. The reader passes that to `report.refuse` and reads on.
    """

    def __init__(self, device: DeviceDocument, options: Options, zone: tzinfo) -> None:
        self.device = device
        self.options = options
        self.zone = zone
        self.names = Names(device, options)
        self.report = Report()
        self.readings: list[Reading] = []
        self.chain_tune_ups = ChainTuneUps()
        # The indexes of earlier tables' readings that the present table has repeated.
        self.repeated: set[int] = set()
        self._table_start = 0
        self._count = 0
        self._series: dict[object, Series] = {}
        self._channels: dict[tuple[str, str, float], ChannelFacts] = {}
        self._samples = {"": options.sample}
        self._instruments = {"": options.instrument}
        self._frequencies: set[float] = set()

    def series(
        self, radio: Radio, mode: Mode, chain: str, line: int, kind: v.ReadingKind = "conducted", antenna_set: str = ""
    ) -> Series:
        """Return the series for a chain and antenna set as the file spells them. No chain means the total."""
        chain_name = self.names.chain(radio, mode, chain)
        set_name = None if kind == "conducted" else self.names.antenna_set(radio, antenna_set)
        if 0 < summed_chains(chain) < len(mode.chains or radio.chains):
            self.report.warn(
                f"{quoted(chain)} was read as the total of {quoted(mode.name)}, which has more chains than that. "
                "Check the mode's chains.",
                line,
            )
        key = radio.name, mode.name, chain_name, kind, set_name
        if key not in self._series:
            self._series[key] = Series(radio, mode, chain_name, kind, set_name, _RANGES[kind])
        return self._series[key]

    def add(
        self,
        series: Series,
        frequency_mhz: float,
        value: float,
        line: int,
        sample: str = "",
        instrument: str = "",
        measured_at: datetime | None = None,
        field_distance_m: float | None = None,
    ) -> None:
        """Add one reading, in dBm or dBµV/m. If it repeats an earlier one, the higher is kept."""
        span = series.span
        if not span.low <= value <= span.high:
            raise ValueError(f"A reading must be {span}, and this is {value:.6g}. Correct it or leave it blank.")
        if frequency_mhz not in self._frequencies:
            self.check_frequency(frequency_mhz)
        if series.kind == "field" and field_distance_m not in v.FIELD_DISTANCE_M:
            raise ValueError(f"A field strength needs its distance, {v.FIELD_DISTANCE_M}, in field_distance_m.")
        if sample not in self._samples:
            self._samples[sample] = checked_name(sample, "sample")
        if instrument not in self._instruments:
            self._instruments[instrument] = checked_name(instrument, "instrument")
        sample = self._samples[sample]
        self._count += 1
        if self._count > limits.MAX_READINGS:
            raise limits.too_many("readings", limits.MAX_READINGS)
        # A named tuple's own constructor would cost a fifth of the time that a large file takes.
        reading = _new_tuple(
            Reading,
            (
                series.radio.name,
                series.mode.name,
                frequency_mhz,
                series.chain,
                series.kind,
                value,
                field_distance_m,
                series.antenna_set,
                sample,
                self._instruments[instrument],
                measured_at,
                line,
                self.report.sheet,
            ),
        )
        readings = self.readings
        index = series.places.setdefault((frequency_mhz, sample), len(readings))
        if index == len(readings):
            readings.append(reading)
            return
        if index < self._table_start:
            self.repeated.add(index)
        if _level_db(reading) > _level_db(readings[index]):
            readings[index] = reading

    def begin_table(self) -> int:
        """Note that the next readings are another table's, and return the index that the first will have."""
        self.repeated, self._table_start = set(), len(self.readings)
        return self._table_start

    def describe(self, mode: Mode, facts: ChannelFacts) -> None:
        """Record a channel's label or tune-up. Of two tune-ups, the one with the higher upper limit is kept."""
        self.check_frequency(facts.frequency_mhz)
        facts.label = checked_name(facts.label, "channel label") if facts.label else None
        if facts.tune_up_dbm is not None and facts.tune_up_dbm not in v.POWER_DBM:
            raise ValueError(f"A tune-up must be {v.POWER_DBM}, and this is {facts.tune_up_dbm:.6g}.")
        if facts.tolerance_db is not None and facts.tolerance_db not in v.TOLERANCE_DB:
            raise ValueError(f"A tolerance must be {v.TOLERANCE_DB}, and this is {facts.tolerance_db:.6g}.")
        known = self._channels.setdefault((facts.radio, facts.mode, facts.frequency_mhz), facts)
        if len(self._channels) > limits.MAX_READINGS:
            raise limits.too_many("channels", limits.MAX_READINGS)
        known.label = known.label or facts.label
        stated, kept = _tune_up_rank(facts, mode), _tune_up_rank(known, mode)
        if stated != kept and facts.tune_up_dbm is not None and known.tune_up_dbm is not None:
            self.report.warn(f"A channel of {quoted(mode.name)} has two tune-ups. The higher was kept.", facts.line)
        if stated > kept:
            known.tune_up_dbm, known.tolerance_db = facts.tune_up_dbm, facts.tolerance_db

    def new_texts(self) -> set[str]:
        """Return the texts that will be stored as the file spells them: new modes, samples, instruments and labels.

        Nothing in the device can confirm these, so a wrongly guessed encoding would go unnoticed in them.
        """
        known_modes = {mode.name for radio in self.device.radios for mode in radio.modes}
        texts = {series.mode.name for series in self._series.values()} - known_modes
        return {*texts, *self._samples, *self._instruments, *(facts.label or "" for facts in self._channels.values())}

    def finish(self, format_id: str) -> Parsed:
        """Return the parsed file. Raises `InvalidError` if it had problems, or neither a reading nor a tune-up."""
        report = self.report
        report.sheet = ""
        for mode, facts in self.chain_tune_ups.totals(self.readings, self._channels, report):
            try:
                self.describe(mode, facts)
            except ValueError as error:
                report.refuse(error, facts.line)
        if report.problems:
            raise report.refusal()
        if not self.readings and all(facts.tune_up_dbm is None for facts in self._channels.values()):
            empty = Problem("The file holds no readings. Check that it is the right file, and complete.")
            raise InvalidError([empty, *report.warnings[:20]])
        if repeats := self._count - len(self.readings):
            report.warn(f"{counted(repeats, 'reading')} repeated a channel, chain and sample. The highest was kept.")
        channels = list(self._channels.values())
        return Parsed(format_id, self.readings, channels, self._count, report.columns, report.warnings)

    def check_frequency(self, frequency_mhz: float) -> None:
        """Raise `ValueError` if a frequency is out of range."""
        if frequency_mhz not in v.FREQUENCY_MHZ:
            raise ValueError(
                f"A frequency must be {v.FREQUENCY_MHZ}, and this is {frequency_mhz:.10g} MHz. Check it and its unit."
            )
        self._frequencies.add(frequency_mhz)


def _level_db(reading: Reading) -> float:
    """Return the level by which repeated readings are compared. Field strengths are normalised to 1 m."""
    return reading.value + 20 * math.log10(reading.field_distance_m or 1)


def _tune_up_rank(facts: ChannelFacts, mode: Mode) -> tuple[float, float]:
    """Return the key by which tune-ups are compared: the upper limit, then the tolerance."""
    tolerance_db = mode.tolerance_db if facts.tolerance_db is None else facts.tolerance_db
    top_dbm = -math.inf if facts.tune_up_dbm is None else facts.tune_up_dbm + tolerance_db
    return top_dbm, -1 if facts.tolerance_db is None else tolerance_db
