"""What every reader hands to the writer."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from devices.documents.vocabulary import ReadingKind
from devices.errors import InvalidError, Problem


class Reading(NamedTuple):
    """One reading, checked against the device. Names are the device's own, but `mode` may be a new one.

    `value` is in dBm, or in dBµV/m at `field_distance_m` for a field. No chain means the total of all chains.
    `antenna_set` is named only for a radiated reading of a radio with several. `measured_at` is in UTC.
    In a workbook, `line` is the row number on `sheet`.
    """

    radio: str
    mode: str
    frequency_mhz: float
    chain: str | None
    kind: ReadingKind
    value: float
    field_distance_m: float | None
    antenna_set: str | None
    sample: str
    instrument: str
    measured_at: datetime | None
    line: int
    sheet: str

    @property
    def power_dbm(self) -> float | None:
        return self.value if self.kind == "conducted" else None

    @property
    def eirp_dbm(self) -> float | None:
        return self.value if self.kind == "eirp" else None

    @property
    def field_dbuv_m(self) -> float | None:
        return self.value if self.kind == "field" else None


@dataclass(slots=True)
class ChannelFacts:
    """A channel's label and tune-up, as a file gives them. None means not stated, and leaves the stored value."""

    radio: str
    mode: str
    frequency_mhz: float
    line: int
    label: str | None = None
    tune_up_dbm: float | None = None
    tolerance_db: float | None = None


@dataclass(frozen=True, slots=True)
class Column:
    """How one column was read. `field` is a name that the `columns` option takes, or None if it was ignored.

    `position` counts from 1, and is None where a format has named values in place of columns.
    `note` says why it was ignored, or what was assumed.
    """

    heading: str
    field: str | None
    position: int | None = None
    chain: str | None = None
    unit: str | None = None
    note: str = ""
    sheet: str = ""
    line: int | None = None


@dataclass(frozen=True, slots=True)
class Correction:
    """A row that was skipped, or a cell that was read as `text`. `original` is what the file has there.

    `cell` is an address such as `C7`. For a skipped row, both it and `text` are None.
    """

    sheet: str
    line: int
    cell: str | None
    original: str
    text: str | None


@dataclass(frozen=True, slots=True)
class Parsed:
    """A parsed file, ready to store.

    `readings` holds the highest of each set of repeats, in the file's order, and `count` is how many were read
    including the repeats. `channels` lists only those with a label or tune-up, and one of them may have no reading.
    """

    format: str
    readings: list[Reading]
    channels: list[ChannelFacts]
    count: int
    columns: list[Column]
    warnings: list[Problem]
    corrections: list[Correction] = field(default_factory=list)


class UnreadableError(InvalidError):
    """A file's content was refused. `columns` and `corrections` say how it was read up to then."""

    def __init__(self, problems: list[Problem], columns: list[Column], corrections: list[Correction]) -> None:
        super().__init__(problems)
        self.columns, self.corrections = columns, corrections
