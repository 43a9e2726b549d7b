"""Parse a row's frequency, from a number with or without a unit, or from a channel number."""

import re
from collections.abc import Iterable
from contextlib import suppress

from devices.documents.schema import DeviceDocument, Radio
from devices.documents.values import quoted
from devices.uploads.cells import numbers
from devices.uploads.cells.grid import Cell, cell_text
from devices.uploads.channel_numbers import Scheme, channel_mhz
from devices.uploads.wifi import band_of, channel_frequencies_mhz, may_be_wifi, names_wifi

_CHANNEL = r"(?:(?:channel|chan|ch)[ .#_-]*)?(\d{1,7})"
_POSITION = r"(?:(?:low|mid|middle|high|lowest|highest)(?: channel| ch)?[ :(/-]*)"
_NUMBER = r"(\d{3,6}(?:[.,]\d{1,2})? ?(?:mhz)?)"
_CHANNEL_ALONE = re.compile(rf"{_POSITION}?{_CHANNEL}\)?(?: ?\(?{_POSITION}\)?)?")
_BESIDE_CHANNEL = (
    re.compile(rf"{_CHANNEL} ?[/(:-] ?{_NUMBER}\)?"),
    re.compile(rf"{_NUMBER} ?[/(] ?{_CHANNEL}\)?"),
)
_CELLULAR_BAND = re.compile(r"(?i)(?:band ?|[bn])(?:\d+|[ivx]+)$")
_BESIDE_POSITION = re.compile(rf"{_POSITION}{_NUMBER}\)?|{_NUMBER} ?\(?{_POSITION}\)?")


class Frequencies:
    """Parses one radio's frequencies in one column. `unit` is the column's, and `fallback` is used if none fits.

    Unless `decimal` is set, the antennas' ranges decide whether 5.180 is a fraction or 5180. Failing that,
    `likely_decimal` does.
    """

    def __init__(
        self, device: DeviceDocument, radio: Radio, unit: str, decimal: str, likely_decimal: str, fallback: str = ""
    ) -> None:
        used = {name for antenna_set in radio.antenna_sets for name in antenna_set.antennas}
        gains = [gain for antenna in device.antennas if antenna.name in used for gain in antenna.gains]
        self._ranges = sorted({(gain.from_mhz, gain.to_mhz) for gain in gains})
        self._radio = radio
        self._decimal = decimal
        self._likely_decimal = likely_decimal
        self._fallback = fallback
        self.units = [unit] if unit else []
        self.is_inferred = not unit

    def infer_unit(self, cells: Iterable[Cell]) -> None:
        """Find the units that put the whole column inside the antennas' ranges, or else the most of it."""
        inside = dict.fromkeys(numbers.MHZ_PER, 0)
        total = 0
        for cell in cells:
            with suppress(ValueError):
                values, unit = numbers.meanings(_without_channel(cell), self._decimal)
                if not unit:
                    total += 1
                    for each in inside:
                        inside[each] += any(self.covers(numbers.to_mhz(value, each)) for value in values)
        best = max(inside.values())
        self.units = [unit for unit, count in inside.items() if count == best and count]
        if self._fallback and (best < total or self._fallback in self.units):
            self.units, self.is_inferred = [self._fallback], False

    def covers(self, frequency_mhz: float) -> bool:
        """Whether one of the radio's antennas has a gain at this frequency."""
        return any(low <= frequency_mhz <= high for low, high in self._ranges)

    def from_number(self, cell: Cell) -> float:
        """Parse a frequency cell, in MHz. Raises `ValueError` if its unit or decimal mark is ambiguous."""
        try:
            values, unit = numbers.meanings(_without_channel(cell), self._decimal)
        except ValueError:
            raise ValueError(f"{quoted(cell)} is not a frequency. Give one number, such as 5180 MHz.") from None
        candidates = sorted(
            {numbers.to_mhz(value, each) for value in values for each in ([unit] if unit else self.units)}
        )
        if len(candidates) == 1 and (unit or not self.is_inferred):
            return candidates[0]
        inside = [each for each in candidates if self.covers(each)]
        if len(inside) == 1:
            return inside[0]
        if unit or not self.is_inferred:
            if self._likely_decimal:
                [value], _ = numbers.meanings(_without_channel(cell), self._likely_decimal)
                return numbers.to_mhz(value, unit or self.units[0])
            raise numbers.two_meanings(cell, values)
        cause = "more than one" if inside else "no single"
        raise ValueError(
            f"The frequency {quoted(cell_text(cell))} has no unit, and {cause} unit puts the column inside this "
            f"radio's antenna ranges ({self._listing()}). Check it, or set frequency_unit to Hz, kHz, MHz or GHz."
        )

    def from_channel(self, cell: Cell, band_text: str, mode_name: str) -> float:
        """Return a Wi-Fi channel's frequency in MHz. `band_text`, or else the antennas' ranges, decides its band."""
        match = _CHANNEL_ALONE.fullmatch(numbers.normalised(cell))
        is_wifi = may_be_wifi(self._radio, mode_name)
        if match is None and (is_wifi or "hz" in numbers.normalised(cell)) and re.search(r"\d", cell_text(cell)):
            return self.from_number(cell)
        if (
            match
            and is_wifi
            and _is_wifi_mhz(int(match[1]))
            and (names_wifi(mode_name) or not _CELLULAR_BAND.match(band_text))
        ):
            return self.from_number(match[1])
        bands = channel_frequencies_mhz(int(match[1])) if match and is_wifi else {}
        if not bands:
            raise ValueError(f"{quoted(cell_text(cell))} is not a Wi-Fi channel number. Give this row's frequency.")
        name = f"Channel {match[1]}" if match else ""
        if band := band_of(band_text):
            if band not in bands:
                raise ValueError(f"{name} is not in the {band} GHz band. Correct it, or give the frequency.")
            return bands[band]
        inside = [each for each in bands.values() if self.covers(each)]
        if len(inside) == 1:
            return inside[0]
        meanings = " or ".join(f"{each:g} MHz" for each in inside or bands.values())
        raise ValueError(
            f"{name} could be {meanings}, and this radio's antenna ranges ({self._listing()}) do not settle it. "
            "Add a band or frequency column, or set the band option to 2.4, 5 or 6."
        )

    def from_scheme(self, cell: Cell, scheme: Scheme, column: Iterable[Cell]) -> float:
        """Return the frequency in MHz of a Bluetooth, Zigbee or cellular channel. `column` holds the table's others."""
        text = numbers.normalised(cell)
        if match := _CHANNEL_ALONE.fullmatch(text):
            if not scheme.is_cellular and 2400 < int(match[1]) < 2484:
                return float(match[1])
            others = (
                [] if scheme.is_cellular else [_CHANNEL_ALONE.fullmatch(numbers.normalised(each)) for each in column]
            )
            return channel_mhz(int(match[1]), scheme, [int(each[1]) for each in others if each])
        if "hz" in text or _without_channel(cell) != cell:
            return self.from_number(cell)
        raise ValueError(f"{quoted(cell_text(cell))} is not a channel number. Give this row's frequency.")

    def _listing(self) -> str:
        return ", ".join(f"{low:.10g} to {high:.10g} MHz" for low, high in self._ranges[:8]) or "it has none"


def _without_channel(cell: Cell) -> Cell:
    """Extract the frequency from `36/5180`, `5180 (CH36)` or `Low (5180)`. Any other cell is returned unchanged.

    A number that is not marked as a channel counts as one only if it matches the frequency.
    """
    if not isinstance(cell, str) or numbers.is_number(cell):
        return cell
    text = numbers.normalised(cell)
    if match := _BESIDE_POSITION.fullmatch(text):
        return match[1] or match[2]
    for pattern, (channel, number) in zip(_BESIDE_CHANNEL, ((1, 2), (2, 1)), strict=True):
        if match := pattern.fullmatch(text):
            value = numbers.quantity(match[number])[0]
            if "ch" in text or len(match[channel]) > 5 or value in _meanings_mhz(int(match[channel])):
                return match[number]
    return cell


def _meanings_mhz(number: int) -> set[float]:
    """Return the frequencies that a channel number has in the schemes that tell it without a band."""
    meanings = set(channel_frequencies_mhz(number).values())
    schemes = [Scheme("GSM", 1800), Scheme("GSM", 1900), *map(Scheme, ("GSM", "WCDMA", "LTE", "NR"))]
    for scheme in (*schemes, Scheme("Bluetooth LE"), Scheme("Bluetooth BR/EDR")):
        with suppress(ValueError):
            meanings.add(channel_mhz(number, scheme))
    return meanings


def _is_wifi_mhz(number: int) -> bool:
    """Whether a number in a channel column is a frequency in one of Wi-Fi's bands."""
    return 2400 < number <= 2484 or 4900 < number < 7125
