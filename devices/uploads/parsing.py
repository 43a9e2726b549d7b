"""Parse a file's bytes into readings that are ready to store."""

from dataclasses import replace
from datetime import tzinfo

from devices.documents.schema import DeviceDocument
from devices.errors import InvalidError
from devices.uploads import limits
from devices.uploads.cells.edits import as_lines
from devices.uploads.cells.grid import Sheet
from devices.uploads.cells.workbooks import check_unpacked_size, workbook_format
from devices.uploads.collector import Collector
from devices.uploads.formats import CELL_READERS, READERS, Reader
from devices.uploads.formats.source import Source
from devices.uploads.options import Options
from devices.uploads.results import Parsed, UnreadableError

_SAMPLE_BYTES = 2**15
_SAMPLE_MARGIN = 0.9


def read_upload(content: bytes, options: Options, device: DeviceDocument, zone: tzinfo) -> Parsed:
    """Read a file for a device. `zone` is the lab's, for times with no offset.

    Raises `InvalidError` with the first 100 problems, or `TooLargeError`.
    """
    limits.check_size(len(content))
    into = Collector(device, options, zone)
    source = Source(content, options, _names_in_device(device))
    reader = _reader_of(source, options)
    corrections = source.correct(by_line=reader not in CELL_READERS)
    try:
        return replace(_read(reader, source, into), corrections=corrections)
    except InvalidError as error:
        raise UnreadableError(error.problems, into.report.columns, corrections) from None


def original_sheets(content: bytes, options: Options, device: DeviceDocument) -> list[Sheet]:
    """Return a file's cells as its reader is given them, before any correction. Raises a `RefusedError`."""
    source = Source(content, options, _names_in_device(device))
    return source.sheets() if _reader_of(source, options) in CELL_READERS else [as_lines(source.text)]


def _reader_of(source: Source, options: Options) -> Reader:
    return READERS.get(options.format) or next(each for each in READERS.values() if each.recognises(source))


def _read(reader: Reader, source: Source, into: Collector) -> Parsed:
    format_id = reader.read(source, into)
    if source.guessed_encoding and not all(map(str.isascii, into.new_texts())):
        into.report.sheet = ""
        into.report.warn(
            f"The file is not Unicode, and was read as {source.guessed_encoding}. "
            "If a name looks wrong, send it again with the encoding option."
        )
    return into.finish(format_id)


def may_exceed_a_limit(content: bytes, options: Options, device: DeviceDocument, zone: tzinfo) -> bool:
    """Estimate cheaply whether a large file exceeds a limit, by counting separators and parsing its start.

    Raises a `RefusedError` for a workbook whose archive is damaged or unpacks to too much.
    """
    if content.startswith(b"PK"):
        check_unpacked_size(content)
    if workbook_format(content):
        return False
    if content.count(b"\n") > limits.MAX_READINGS + 1 or sum(map(content.count, b",;\t")) > limits.MAX_CELLS:
        return True
    start = content[: content.rfind(b"\n", 0, _SAMPLE_BYTES) + 1]
    try:
        count = read_upload(start, options, device, zone).count
    except Exception:
        # The start alone may not parse. The worker will report whatever is wrong with the complete file.
        return False
    return count * len(content) / len(start) > _SAMPLE_MARGIN * limits.MAX_READINGS


def _names_in_device(device: DeviceDocument) -> list[str]:
    """Return the names that the file is likely to contain, which help to guess its encoding."""
    names = [radio.name for radio in device.radios]
    for radio in device.radios:
        names += [*radio.chains, *(mode.name for mode in radio.modes), *(each.name for each in radio.antenna_sets)]
    return names
