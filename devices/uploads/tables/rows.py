"""Turn filled-in rows into readings. Lab tables, JSON records, OpenHTF and IQDVT tables all end here."""

import re
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from functools import cached_property, partial
from operator import itemgetter
from typing import NamedTuple

from devices.documents.schema import Mode, Radio
from devices.documents.values import name_key, quoted
from devices.documents.vocabulary import ReadingKind
from devices.uploads.cells import numbers, times
from devices.uploads.cells.grid import Cell, Memo, Row, cell_text, is_nothing
from devices.uploads.chains import is_total
from devices.uploads.channel_numbers import scheme_of
from devices.uploads.collector import Collector, Series
from devices.uploads.report import FileWideError
from devices.uploads.tables.body import TITLE_FIELDS
from devices.uploads.tables.frequencies import Frequencies
from devices.uploads.tables.headings import Heading
from devices.uploads.tables.layout import distinct
from devices.uploads.tables.tune_ups import TuneUps
from devices.uploads.wifi import names_wifi

_KINDS: dict[str | None, ReadingKind] = {"power_dbm": "conducted", "field_dbuv_m": "field"}
_GROUP_FIELDS = ("radio", "mode", "bandwidth", "chain", "antenna_set", "band", "unit", "slots", "technology")


class _Group(NamedTuple):
    """What the rows with the same radio, mode and chain share.

    `columns` has each reading column's index, heading, cache of parsed values and cache of series.
    """

    radio: Radio
    mode: Mode
    frequencies: Memo[Cell, float]
    channels: Memo[Cell, float]
    columns: list[tuple[int, Heading, Memo[Cell, float | None], Memo[int, Series]]]


def _with_slots(mode_name: str, slots: str) -> str:
    """Return a mode's name with its number of time slots, on which its duty cycle depends."""
    if not slots.isdigit():
        return f"{mode_name} {slots}"
    return mode_name if "slot" in mode_name.lower() else f"{mode_name} {slots} slot{'' if slots == '1' else 's'}"


class RowReader:
    """Hands the readings in a table's rows to the collector.

    Each row has a cell per heading, then one per `TITLE_FIELDS`.
    """

    def __init__(
        self,
        headings: list[Heading],
        rows: Sequence[Row],
        separator: str,
        into: Collector,
        always_bandwidth: bool = False,
    ) -> None:
        self._always_bandwidth = always_bandwidth
        self._headings, self._rows, self._into = headings, rows, into
        self._column_of = {name: len(headings) + offset for offset, name in enumerate(TITLE_FIELDS)}
        self._column_of |= {each.field: column for column, each in enumerate(headings) if each.field}
        numeric = [
            column for column, each in enumerate(headings) if each.is_reading or each.field in TuneUps.NUMERIC_FIELDS
        ]
        cells = {cell for column in numeric for cell in map(itemgetter(column), rows)}
        self._decimal = into.options.decimal or numbers.decimal_mark(cells, separator)
        self._group_fields = [name for name in _GROUP_FIELDS if name in self._column_of]
        self._frequencies: dict[str, tuple[Frequencies, Memo[Cell, float]]] = {}
        self._values = Memo[tuple[int, str], Memo[Cell, float | None]](lambda key: Memo(partial(self._value, *key)))
        self._line = 0
        self.frequency_unit = ""

    def read(self, lines: Sequence[int], is_wanted: Callable[[Series, float], bool] | None = None) -> None:
        """Read every row. `lines` are their line numbers, and `is_wanted` can skip readings by series and frequency."""
        into, column_of = self._into, self._column_of
        add, refuse = into.add, into.report.refuse
        groups, group_key = Memo(self._group), itemgetter(*(column_of[name] for name in self._group_fields))
        texts = Memo[Cell, str](lambda cell: "" if is_nothing(cell) else cell_text(cell))
        time_of = self._time_parser()
        tune_ups = TuneUps(self._headings, self._decimal, into)
        frequency_column = column_of.get("frequency_mhz")
        sample_column, instrument_column = column_of["sample"], column_of["instrument"]
        for row, line in zip(self._rows, lines, strict=True):
            self._line = line
            group = frequency = measured_at = None
            try:
                group = groups[group_key(row)]
                if frequency_column is not None and texts[row[frequency_column]]:
                    frequency = group.frequencies[row[frequency_column]]
                elif "channel" in column_of and texts[row[column_of["channel"]]]:
                    frequency = group.channels[row[column_of["channel"]]]
                elif any(texts[row[column]] for column, *_ in group.columns):
                    raise ValueError("This row has a reading but no frequency. Fill it in.")
                if tune_ups.is_needed and frequency is not None:
                    tune_ups.read(row, group.radio, group.mode, frequency, line, texts[row[column_of["chain"]]])
                if time_of:
                    measured_at = time_of(row)
            except ValueError as error:
                refuse(error, line)
            if group is None:
                continue
            is_empty = bool(group.columns)
            for column, heading, values, series in group.columns:
                try:
                    value = values[row[column]]
                    if value is None:
                        continue
                    is_empty, target = False, series[column]
                    if frequency is not None and (is_wanted is None or is_wanted(target, frequency)):
                        sample, instrument = texts[row[sample_column]] or heading.sample, texts[row[instrument_column]]
                        distance_m = self._distance_m(row, heading) if target.kind == "field" else None
                        add(target, frequency, value, heading.line or line, sample, instrument, measured_at, distance_m)
                except ValueError as error:
                    is_empty = False
                    refuse(error, heading.line or line, None if heading.line else column + 1)
            if is_empty:
                into.report.warn("One or more rows have no reading.", line)

    def _group(self, cells: tuple[Cell, ...]) -> _Group:
        into = self._into
        pairs = zip(self._group_fields, cells, strict=True)
        text = dict.fromkeys(_GROUP_FIELDS, "") | {name: cell_text(c) for name, c in pairs if not is_nothing(c)}
        radio = into.names.radio(text["radio"], text["mode"], text["bandwidth"])
        mode = into.names.mode(radio, self._mode_name(radio, text["mode"], text["bandwidth"]))
        if text["slots"]:
            mode = into.names.mode(radio, _with_slots(mode.name, text["slots"]))
        if radio.name not in self._frequencies:
            reader = self._frequency_reader(radio)
            self._frequencies[radio.name] = reader, Memo(partial(self._frequency, reader, reader.from_number))
        reader, frequencies = self._frequencies[radio.name]
        if (
            re.fullmatch(r"\d{4}(?:\.\d+)?", text["mode"])
            and mode not in radio.modes
            and reader.covers(float(text["mode"]))
        ):
            raise ValueError(
                f"The mode {quoted(text['mode'])} is a frequency, so this row's cells have slipped left. Put them back."
            )
        from_channel = self._channel_parser(reader, radio, mode, text)

        def series_of(index: int) -> Series:
            heading = self._headings[index]
            chain = text["chain"] if heading.chain is None else heading.chain
            if not chain and len(mode.chains or radio.chains) > 1 and self._column_of["chain"] >= len(self._headings):
                into.report.warn(
                    f"{quoted(heading.text)} names no chain, and was read as the total of all.", self._line
                )
            try:
                kind = _KINDS.get(heading.field, "eirp")
                return into.series(radio, mode, chain, self._line, kind, text["antenna_set"])
            except ValueError as error:
                raise (
                    error if heading.chain is None else FileWideError(str(error), getattr(error, "remedies", ()))
                ) from None

        series = Memo(series_of)
        unit = numbers.normalised(text["unit"])
        readings = [(column, each) for column, each in enumerate(self._headings) if each.is_reading]
        if text["chain"] and readings and all(each.chain is None for _, each in readings):
            # Look up the series to validate the chain now. A value that slid into the chain column leaves the
            # reading blank, and must be an error rather than a row with no reading.
            series[readings[0][0]]
        columns = [(column, each, self._values[column, unit], series) for column, each in readings]
        return _Group(radio, mode, frequencies, Memo(partial(self._frequency, reader, from_channel)), columns)

    def _channel_parser(
        self, reader: Frequencies, radio: Radio, mode: Mode, text: dict[str, str]
    ) -> Callable[[Cell], float]:
        """Return the function that converts a group's channel numbers, by the technology and band that it names."""
        band = text["band"] or self._into.options.band
        column = self._column_of.get("channel")
        if column is not None and not names_wifi(mode.name):
            headings = [each.text for each in self._headings if each.field in ("channel", "band")]
            titled = cell_text(self._rows[0][len(self._headings) + TITLE_FIELDS.index("band")])
            if scheme := scheme_of(
                band, mode.name, text["technology"], titled, *headings, radio.name, radio.technology
            ):
                return partial(reader.from_scheme, scheme=scheme, column=self._channel_cells)
        return partial(reader.from_channel, band_text=band, mode_name=mode.name)

    @cached_property
    def _channel_cells(self) -> set[Cell]:
        return distinct(self._rows, self._column_of["channel"])

    def _mode_name(self, radio: Radio, name: str, bandwidth: str) -> str:
        """Return a mode's name with its bandwidth added, if the table has a bandwidth column.

        `802.11n` at 20 and at 40 MHz are then two modes, unless the radio has them as one.
        """
        if not name or not bandwidth:
            return name
        width = re.sub(r"(?i)^(?:bw[ -]?)?([\d.]+) ?(?:mhz|m)?$", r"\1MHz", bandwidth)
        digits = re.sub(r"[^\d.]", "", width)
        if name_key(width) in name_key(name) or (digits and re.search(rf"(?<![\d.]){re.escape(digits)}(?!\d)", name)):
            return name
        is_known = not self._always_bandwidth and any(name_key(mode.name) == name_key(name) for mode in radio.modes)
        return self._into.names.known_mode(radio, f"{name} {width}") or (name if is_known else f"{name} {width}")

    def _frequency_reader(self, radio: Radio) -> Frequencies:
        into, column = self._into, self._column_of.get("frequency_mhz", self._column_of.get("channel", 0))
        heading = self._headings[column]
        unit = heading.unit or into.options.frequency_unit.lower()
        reader = Frequencies(
            into.device, radio, unit, into.options.decimal, self._decimal, "mhz" if heading.chosen else ""
        )
        if not unit:
            radio_column, radio_key = self._column_of["radio"], name_key(radio.name)
            other_radios = {
                cell for cell in distinct(self._rows, radio_column) if name_key(cell_text(cell)) != radio_key
            }
            reader.infer_unit({row[column] for row in self._rows if row[radio_column] not in other_radios})
        self.frequency_unit = reader.units[0] if len(reader.units) == 1 else ""
        return reader

    def _frequency(self, reader: Frequencies, read: Callable[[Cell], float], cell: Cell) -> float:
        frequency_mhz = read(cell)
        self._into.check_frequency(frequency_mhz)
        if not reader.covers(frequency_mhz):
            self._into.report.warn("A frequency is outside the ranges of the radio's antennas.", self._line)
        return frequency_mhz

    def _value(self, column: int, row_unit: str, cell: Cell) -> float | None:
        """Parse a reading's cell, in dBm or dBµV/m, or return None for a blank. ERP is converted to EIRP."""
        if is_nothing(cell):
            return None
        heading, into = self._headings[column], self._into
        if heading.chain and is_total(heading.chain) and cell_text(cell).startswith("#"):
            into.report.warn(f"A total shows {quoted(cell)}, and was left out.", self._line)
            return None
        if heading.field == "field_dbuv_m":
            return numbers.decibels(cell, "dbuv/m")
        unit = row_unit or heading.unit or into.options.power_unit.lower()
        try:
            value = numbers.power_dbm(cell, unit or "dbm", self._decimal)
        except ValueError as error:
            raise ValueError(f"Column {quoted(heading.text)}: {error}") from None
        if not unit and not numbers.meanings(cell)[1]:
            into.report.warn(f"{quoted(heading.text)} has no unit, and was read as dBm. If it is not, set power_unit.")
        return round(value + numbers.DIPOLE_GAIN_DB, 10) if heading.field == "erp_dbm" else value

    def _distance_m(self, row: Row, heading: Heading) -> float | None:
        cell = row[self._column_of["field_distance_m"]] if "field_distance_m" in self._column_of else ""
        if is_nothing(cell):
            return heading.distance_m
        value, unit = numbers.quantity(cell, self._decimal)
        if unit not in ("", "m"):
            raise ValueError(f"The distance {quoted(cell)} is not in metres. Correct it.")
        return value

    def _time_parser(self) -> Callable[[Row], datetime | None] | None:
        """Return a function that parses a row's time, or None if the table has no time column.

        The time may be in one column, or split into a date and a time of day.
        """
        time_columns = [column for column, each in enumerate(self._headings) if each.field == "measured_at"]
        if not time_columns:
            return None
        into = self._into
        zone = UTC if any("utc" in self._headings[column].words for column in time_columns) else into.zone
        texts = (cell_text(cell) for column in time_columns for cell in distinct(self._rows, column))
        orders = (into.options.date_order,) if into.options.date_order else times.date_orders(texts)

        def parse(cells: tuple[Cell, ...]) -> datetime | None:
            parts = [cell_text(cell) for cell in cells[1:] if not is_nothing(cell)]
            if len(time_columns) > 1:
                dated = [part for part in parts if times.has_date(part)]
                clocks = [part for part in parts if ":" in part]
                complete = [part for part in dated if part in clocks and "T00:00:00" not in part]
                parts = complete[:1] or (dated and [dated[0].removesuffix("T00:00:00"), *clocks[-1:]])
            return times.parse_time(" ".join(parts), zone, orders) if parts else None

        parsed, cells_of = Memo(parse), itemgetter(time_columns[0], *time_columns)
        return lambda row: parsed[cells_of(row)]
