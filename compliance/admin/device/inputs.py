"""The Inputs tab: a read-only view of what was entered for a device."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from compliance.admin.device.as_of import DeviceAtPage
from compliance.admin.paging import paged
from devices.documents.schema import Channel, Measurement, Mode, Radio

LINES_PER_PAGE = 200
UNITS = {"conducted": "Conducted, dBm", "eirp": "EIRP, dBm", "field": "Field, dBµV/m"}


@dataclass(slots=True)
class Line:
    """A table row: one channel's readings of one kind, on one sample and antenna set.

    `readings` is keyed by chain, and None is the total of all chains.
    """

    radio: Radio
    mode: Mode
    channel: Channel
    readings: dict[str | None, Measurement] = field(default_factory=dict)

    @property
    def first(self) -> Measurement | None:
        return next(iter(self.readings.values()), None)

    @property
    def quantity(self) -> str:
        return UNITS[self.first.kind] if self.first else ""

    @property
    def tune_up(self) -> tuple[float | None, float]:
        """The tune-up power (dBm) and tolerance (dB): each the channel's own, or else its mode's."""
        power_dbm, tolerance_db = self.channel.tune_up_dbm, self.channel.tolerance_db
        return (
            self.mode.tune_up_dbm if power_dbm is None else power_dbm,
            self.mode.tolerance_db if tolerance_db is None else tolerance_db,
        )

    @property
    def cells(self) -> list[Measurement | None]:
        return [self.readings.get(chain) for chain in (*self.radio.chains, None)]

    @property
    def instruments(self) -> str:
        return ", ".join(dict.fromkeys(each.instrument for each in self.readings.values() if each.instrument))


def lines_of(radio: Radio) -> Iterator[Line]:
    """Yield a radio's table rows. A channel with no readings gets one empty row."""
    for mode in radio.modes:
        for channel in mode.channels:
            lines: dict[object, Line] = {}
            for reading in channel.measurements:
                key = reading.sample, reading.kind, reading.antenna_set
                lines.setdefault(key, Line(radio, mode, channel)).readings[reading.chain] = reading
            yield from lines.values() or [Line(radio, mode, channel)]


class Inputs(DeviceAtPage):
    template_name = "farfield/device/inputs.html"
    title = "Inputs"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        lines = [line for radio in self.document.radios for line in lines_of(radio)]
        page = paged(self.request, lines, LINES_PER_PAGE)
        readings = [list(each) for _, each in groupby(page.items, key=lambda line: line.radio.name)]
        return super().get_context_data(document=self.document, page=page, total=len(lines), readings=readings)
