"""One module per format. The first in `READERS` that recognises a file reads it."""

from typing import Protocol

from devices.uploads.collector import Collector
from devices.uploads.formats import iqdvt, iqfact, openhtf, records, table
from devices.uploads.formats.source import Source


class Reader(Protocol):
    """The functions that each format's module provides."""

    def recognises(self, source: Source) -> bool:
        """Whether the content is of this format. It never sees the file's name."""

    def read(self, source: Source, into: Collector) -> str:
        """Hand every reading and problem to the collector, and return the format's id for the receipt."""


# By the ids that the format option takes.
READERS: dict[str, Reader] = {
    "openhtf": openhtf,
    **dict.fromkeys(("json", "jsonl"), records),
    "iqfact": iqfact,
    "iqdvt": iqdvt,
    **dict.fromkeys(("table", "csv", "tsv", "xlsx", "xls", "ods"), table),
}
# The readers of cells. The others read text, whose lines are shown and corrected as one column.
CELL_READERS: tuple[Reader, ...] = (iqdvt, table)
