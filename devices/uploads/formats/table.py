"""Lab tables: CSV, TSV, workbooks and cells pasted from a spreadsheet."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

from devices.documents.values import name_key, quoted
from devices.uploads import limits
from devices.uploads.cells.grid import Memo, Row, Sheet, cell_text
from devices.uploads.cells.numbers import is_number
from devices.uploads.chains import chain_label
from devices.uploads.collector import Collector, Series
from devices.uploads.formats.source import Source
from devices.uploads.options import ColumnChoice
from devices.uploads.report import FileWideError
from devices.uploads.tables import across, layout
from devices.uploads.tables.body import Body, BodyReader
from devices.uploads.tables.columns import report_columns, without_bare_clocks
from devices.uploads.tables.headings import TUNE_UP_FIELDS, Heading, read_heading
from devices.uploads.tables.locating import KEY_FIELDS, Table, find_tables
from devices.uploads.tables.rows import RowReader
from devices.uploads.tables.titles import Subject, Titles, noted_units, subject_of
from devices.uploads.tables.words import MEASURED

_MAX_SIDE_BY_SIDE = 12
_Filter = Callable[[Series, float], bool]


def recognises(source: Source) -> bool:
    """Whatever is no other format is tried as a table."""
    return True


def read(source: Source, into: Collector) -> str:
    sheets = source.sheets()
    _TableReader(into).read(list(_wanted(sheets, into)))
    return source.workbook or ("tsv" if sheets[0].separator == "\t" else "csv")


def _wanted(sheets: list[Sheet], into: Collector) -> Iterator[Sheet]:
    wanted = into.options.sheet
    if wanted and any(sheet.name for sheet in sheets):
        found = [sheet for sheet in sheets if name_key(sheet.name) == name_key(wanted)]
        if not found:
            names = ", ".join(quoted(sheet.name) for sheet in sheets[:20])
            into.report.refuse(f"There is no sheet {quoted(wanted)}. Set the sheet option to one of {names}.", None)
        yield from found
        return
    for sheet in sheets:
        if sheet.hidden and sheet.rows:
            into.report.warn(f"The hidden sheet {quoted(sheet.name)} was not read. To read it, set the sheet option.")
        elif sheet.rows:
            yield sheet


class _TableReader:
    def __init__(self, into: Collector) -> None:
        self._into, self._report = into, into.report
        radios = into.device.radios
        self._modes = frozenset(name_key(mode.name) for radio in radios for mode in radio.modes)
        self._chains = tuple({name_key(chain) for radio in radios for chain in radio.chains})
        self._used: set[ColumnChoice] = set()
        self._peaks: list[tuple[str, int, Callable[[_Filter], None]]] = []
        self._unread: list[tuple[str, str, int]] = []
        self._has_read = False
        self._noted_units: set[str] = set()
        self._is_sole = False

    def read(self, sheets: list[Sheet]) -> None:
        report = self._report
        for sheet in sheets:
            report.sheet = sheet.name
            self._read_sheet(sheet)
        self._read_peaks()
        for sheet_name, message, line in self._unread:
            report.sheet = sheet_name
            (report.warn if self._has_read else report.refuse)(message, line)
        report.sheet = ""
        layout.refuse_unused(self._used, self._into)

    def _read_sheet(self, sheet: Sheet) -> None:
        first, tables = find_tables(sheet, self._into.options.columns, self._chains)
        above = sheet.rows[:first]
        notes = [*above[-50:], *(row for table in tables for row in table.rows[-10:])]
        if not any(each.is_reading for table in tables for each in table.headings) and (
            turned := across.turned_tables(sheet, self._modes, self._chains)
        ):
            tables, above, notes = turned, [], sheet.rows
        self._noted_units, self._is_sole = noted_units(notes), len({table.line for table in tables}) == 1
        if not tables:
            message = (
                "No header with a frequency or channel column was found. Add one, such as mode, frequency_mhz, "
                "chain, power_dbm, or name yours with the columns option (frequency_mhz=F,power_dbm=Pout)."
            )
            self._unread.append((sheet.name, message, sheet.lines[0]))
            return
        for row, line in zip(above[:1000], sheet.lines, strict=False):
            if sum(map(is_number, row)) > 1:
                self._report.warn("Numbers above the first header were not read.", line)
        titles = Titles(Subject(), {}, {}).below([(sheet.name,)] if sheet.name else [], self._modes)
        titles = replace(titles, nearest=())
        sheet.rows, sheet.lines = [], []
        for table in tables:
            titles = titles.below([*above, *table.titles][-50:], self._modes)
            for own in across.by_mode(table, self._modes, self._chains):
                own.headings, used = layout.with_choices(own.headings, self._into.options.columns)
                self._used |= used
                for part in _side_by_side(own):
                    above = self._read_table(part, titles)

    def _read_table(self, table: Table, titles: Titles) -> list[Row]:
        """Returns the lines left below the table, which may be the next one's titles."""
        into, line = self._into, table.line
        table.headings = layout.settle_fields(table.headings, table.rows, into, line)
        if not any(each.field in KEY_FIELDS for each in table.headings):
            self._unread.append((self._report.sheet, "This table has no frequency column. Name it in columns.", line))
            return []
        _check_count(table)
        body = BodyReader(table, titles, self._modes, into).read()
        table.rows = []
        headings = without_bare_clocks(table.headings, body.rows)
        for subject, part in self._by_quantity(headings, body, titles.subject):
            settled = layout.settle_readings(headings, subject, into, line)
            settled = layout.settle_units(settled, self._noted_units, self._is_sole, into, line)
            readings = [each for each in settled if each.is_reading]
            if not readings:
                self._unread.append((self._report.sheet, _no_power(settled), line))
                if any(each.doubtful for each in settled) or not any(e.field in TUNE_UP_FIELDS for e in settled):
                    report_columns(settled, [], "", into, line)
                    continue
                self._unread.pop()
            self._has_read = True
            self._check_numbering(readings, line)
            read = partial(self._read_rows, settled, part, table)
            if readings and all(each.is_peak and not each.chosen for each in readings):
                self._peaks.append((self._report.sheet, line, read))
            else:
                read(None)
        return body.rest

    def _read_rows(self, headings: list[Heading], body: Body, table: Table, is_wanted: _Filter | None) -> None:
        reader = RowReader(headings, body.rows, table.separator, self._into)
        reader.read(body.lines, is_wanted)
        report_columns(headings, body.rows, reader.frequency_unit, self._into, table.line)

    def _by_quantity(self, headings: list[Heading], body: Body, subject: Subject) -> Iterator[tuple[Subject, Body]]:
        """Where a column says what each row measured, the rows of each quantity are a table under that title."""
        at = next((at for at, each in enumerate(headings) if each.field == "quantity"), None)
        if at is None:
            yield subject, body
            return
        parts: dict[str, Body] = defaultdict(Body)
        for row, line in zip(body.rows, body.lines, strict=True):
            part = parts[cell_text(row[at])]
            part.rows.append(row)
            part.lines.append(line)
        for text, part in parts.items():
            own = subject_of(text)
            if not own.words and read_heading(text).words & MEASURED and read_heading(text).is_reading:
                # Rows marked Measured, among others marked Target, leave the quantity to the heading.
                yield subject, part
                continue
            if own.is_row_of_power or not text:
                yield replace(own, words=own.words | (subject.words if not own.is_power else frozenset())), part
            else:
                self._report.warn(f"Rows of {quoted(text)} are not output power, and were not read.", part.lines[0])

    def _check_numbering(self, readings: list[Heading], line: int) -> None:
        """Ant 1 and an empty Ant 2, for a radio with chains 0 and 1, show that Ant 1 is not its chain 1."""
        labels = {chain_label(each.chain) for each in readings if each.chain}
        radios = self._into.device.radios
        if self._into.options.radio:
            radios = [radio for radio in radios if name_key(radio.name) == name_key(self._into.options.radio)]
        if len(radios) == 1 and "0" not in labels and "0" in map(chain_label, radios[0].chains):
            if {"1", "2"} <= labels and len(radios[0].chains) > 2 and not self._into.options.chain_map:
                self._report.warn("The table has no chain 0. If it counts from 1, send it again with chain_map.", line)
            for label in sorted(labels):
                try:
                    self._into.names.radio_chain(radios[0], label)
                except ValueError as error:
                    if not self._into.options.chain_map:
                        self._report.refuse(FileWideError(str(error)), line)

    def _read_peaks(self) -> None:
        """A peak stands in only for a channel that no table gives an average for."""
        averaged = {(r.radio, r.mode, r.frequency_mhz, r.kind) for r in self._into.readings} if self._peaks else set()

        def is_wanted(line: int, series: Series, frequency_mhz: float) -> bool:
            if (series.radio.name, series.mode.name, frequency_mhz, series.kind) in averaged:
                self._report.warn("Peak power was passed over where the file has the average.", line)
                return False
            self._report.warn("Peak power was read where the file has no average.", line)
            return True

        for sheet, line, read in self._peaks:
            self._report.sheet = sheet
            read(partial(is_wanted, line))


def _check_count(table: Table) -> None:
    """Refuses a table that is plainly past the limit before any work is spent on its rows."""
    readings = {(each.field, each.chain): at for at, each in enumerate(table.headings) if each.is_reading}
    places = [at for (_, chain), at in readings.items() if chain] or list(readings.values())[:1]
    if len(table.rows) * len(places) <= limits.MAX_READINGS or any(e.field == "quantity" for e in table.headings):
        return
    is_reading = Memo(is_number)
    if sum(is_reading[row[at]] for at in places for row in table.rows if at < len(row)) > limits.MAX_READINGS:
        raise limits.too_many("readings", limits.MAX_READINGS)


def _side_by_side(table: Table) -> Iterator[Table]:
    """Splits a header that starts over, frequency and all. A block without a mode shares the first one's."""
    headings = table.headings
    starts, seen = [0], set[str | None]()
    for at, each in enumerate(headings):
        leads = each.field in ("radio", "mode", "band", *KEY_FIELDS) and each.field in seen
        if leads and "reading" in seen and any(later.is_reading for later in headings[at:]):
            starts.append(at)
            seen = set()
        seen.add("reading" if each.is_reading else each.field)
    if not 1 < len(starts) <= _MAX_SIDE_BY_SIDE:
        yield table
        return
    for start, end in pairwise([*starts, len(headings)]):
        own = {each.field for each in headings[start:end]}
        shared = [at for at in range(starts[1]) if headings[at].field in {"radio", "mode"} - own]
        blanked = [each if start <= at < end or at in shared else None for at, each in enumerate(headings)]
        rows = [tuple(c if at >= len(blanked) or blanked[at] else "" for at, c in enumerate(r)) for r in table.rows]
        kept = [index for index, row in enumerate(rows) if any(cell != "" for cell in row)]
        yield replace(
            table,
            headings=[each or Heading("") for each in blanked],
            rows=[rows[index] for index in kept],
            lines=[table.lines[index] for index in kept],
        )


def _no_power(headings: list[Heading]) -> str:
    unread = sorted((each for each in headings if not each.field and each.text), key=lambda each: not each.doubtful)
    reasons = "".join(f" {quoted(each.text)}: {each.note}." for each in unread[:6])
    return f"This table has no column of measured power.{reasons} To read one, set columns to power_dbm=its heading."
