"""Lab tables: CSV, TSV, workbooks and cells pasted from a spreadsheet."""

import re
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
from devices.uploads.tables import across, layout, repeats, reshaping
from devices.uploads.tables.accounting import account
from devices.uploads.tables.body import Body, BodyReader
from devices.uploads.tables.columns import report_columns, without_bare_clocks
from devices.uploads.tables.corrections import settle_corrected
from devices.uploads.tables.headings import TUNE_UP_FIELDS, Heading, read_heading
from devices.uploads.tables.locating import KEY_FIELDS, Table, find_tables
from devices.uploads.tables.receivers import without_receiver_rows
from devices.uploads.tables.rows import RowReader
from devices.uploads.tables.titles import OwnNames, Subject, Titles, noted_units, subject_of
from devices.uploads.tables.unread import UnreadTables
from devices.uploads.tables.words import MEASURED, POWER

_MAX_SIDE_BY_SIDE = 12
_KEY = re.compile(r"(?i)\W*\d|ch|low|mid|high")
_Filter = Callable[[Series, float], bool]


def recognises(source: Source) -> bool:
    """Accept any file: one that no other format recognises is tried as a table."""
    return True


def read(source: Source, into: Collector) -> str:
    """Read every table on the wanted sheets, and return the kind of file."""
    sheets = source.sheets()
    _TableReader(into).read(list(_wanted_sheets(sheets, into)))
    return source.workbook or ("tsv" if sheets[0].separator == "\t" else "csv")


def _wanted_sheets(sheets: list[Sheet], into: Collector) -> Iterator[Sheet]:
    """Yield the sheet that the `sheet` option names, or else every visible sheet that is not empty."""
    wanted = into.options.sheet
    if wanted and any(sheet.name for sheet in sheets):
        matches = [sheet for sheet in sheets if name_key(sheet.name) == name_key(wanted)]
        if not matches:
            names = ", ".join(quoted(sheet.name) for sheet in sheets[:20])
            into.report.refuse(f"There is no sheet {quoted(wanted)}. Set the sheet option to one of {names}.", None)
        yield from matches
        return
    for sheet in sheets:
        if sheet.hidden and sheet.rows:
            into.report.warn(f"The hidden sheet {quoted(sheet.name)} was not read. To read it, set the sheet option.")
        elif sheet.rows:
            yield sheet


class _TableReader:
    """Reads all the tables of one file.

    Tables of peak power wait until the end, when it is known which channels have an average. So do messages about
    unread tables, which are warnings if another table was read and errors otherwise.
    """

    def __init__(self, into: Collector) -> None:
        self._into, self._report = into, into.report
        radios = into.device.radios
        self._modes = frozenset(name_key(mode.name) for radio in radios for mode in radio.modes)
        self._chains = tuple({name_key(chain) for radio in radios for chain in radio.chains})
        self._used: set[ColumnChoice] = set()
        self._peaks: list[tuple[str, int, Callable[[_Filter], None]]] = []
        self._unread = UnreadTables(into, self._modes, self._chains)
        self._titled = repeats.TitledTables(into)
        self._names = _own_names(into)
        self._has_read = False
        self._noted_units: set[str] = set()
        self._is_only_table = False

    def read(self, sheets: list[Sheet]) -> None:
        report = self._report
        for sheet in sheets:
            report.sheet = sheet.name
            self._read_sheet(sheet)
        self._read_peaks()
        self._unread.report(self._has_read)
        report.sheet = ""
        layout.refuse_unused(self._used, self._into)

    def _read_sheet(self, sheet: Sheet) -> None:
        options = self._into.options
        first, tables = find_tables(sheet, options.columns, self._chains, keyless=bool(options.frequency))
        above = sheet.rows[:first]
        notes = [*above[-50:], *(row for table in tables for row in table.rows[-10:])]
        if not any(map(_is_ordinary, tables)) and (
            transposed := across.transposed_tables(sheet, self._modes, self._chains)
        ):
            tables, above, notes = transposed, [], sheet.rows
        elif not tables:
            first, tables = find_tables(sheet, options.columns, self._chains, keyless=True)
            above = sheet.rows[:first]
        self._unread.add_rows(Sheet("", above[:1000], sheet.lines[: len(above[:1000])], sheet.separator), [])
        self._noted_units, self._is_only_table = noted_units(notes), len({table.line for table in tables}) == 1
        if not tables:
            self._unread.add_sheet(sheet.lines[0])
            return
        for row, line in zip(above[:1000], sheet.lines, strict=False):
            if sum(map(is_number, row)) > 1:
                self._report.warn("Numbers above the first header were not read.", line)
        titles = Titles(Subject(), {}, {}).below([(sheet.name,)] if sheet.name else [], self._modes, self._names)
        titles = replace(titles, nearest=(), lines=())
        sheet.rows, sheet.lines = [], []
        earlier: list[Heading] = []
        for table in tables:
            if _names_power(table.headings) and earlier and not _names_power(earlier):
                # The last table's title said what its columns left out, and says nothing of this one.
                titles = replace(titles, subject=Subject())
            earlier = table.headings
            titles = titles.below([*above, *table.titles][-50:], self._modes, self._names)
            reshaping.realign(table, self._into)
            for mode_table in across.by_mode(table, self._modes, self._chains):
                mode_table.headings, used = layout.with_choices(mode_table.headings, self._into.options.columns)
                self._used |= used
                for beside in _side_by_side(mode_table):
                    for part in reshaping.by_slots(reshaping.with_frequency(beside, self._into)):
                        above = self._read_table(part, titles)

    def _read_table(self, table: Table, titles: Titles) -> list[Row]:
        """Read one table, and return the rows left below it, which may be the next one's titles."""
        into, line = self._into, table.line
        table.headings = layout.settle_fields(table.headings, table.rows, into, line)
        if not any(each.field in KEY_FIELDS for each in table.headings):
            self._unread.add_keyless(table, titles.subject)
            return []
        _check_count(table)
        body = BodyReader(table, titles, self._modes, into, self._names).read()
        table.rows = []
        self._unread.add_rows(body.unread, body.above_unread)
        repeats.check_sections(table.headings, body, into)
        body = without_receiver_rows(table.headings, body, self._report)
        headings = without_bare_clocks(table.headings, body.rows)
        for subject, part in self._by_quantity(headings, body, titles.subject):
            settled = layout.settle_readings(settle_corrected(headings, part.rows), subject, into, line, part.rows)
            settled = layout.settle_units(settled, self._noted_units, self._is_only_table, into, line)
            readings = [each for each in settled if each.is_reading]
            has_tune_ups = any(each.field in TUNE_UP_FIELDS for each in settled)
            if not readings and (any(each.doubtful for each in settled) or not has_tune_ups):
                self._unread.add_powerless(settled, part.rows, subject, line)
                report_columns(settled, [], "", into, line)
                continue
            settled = account(settled, part.rows, into, line)
            repeats.check_rows(settled, part.rows, into, line)
            self._has_read = True
            self._check_numbering(readings, line)
            read = partial(self._read_rows, settled, part, table)
            if readings and all(each.is_peak and not each.chosen for each in readings):
                self._peaks.append((self._report.sheet, line, read))
            else:
                self._titled.begin((self._report.sheet, *(text for text, _ in titles.lines)))
                read(None)
                self._titled.check(line)
        return body.rest

    def _read_rows(self, headings: list[Heading], body: Body, table: Table, is_wanted: _Filter | None) -> None:
        reader = RowReader(headings, body.rows, table.separator, self._into)
        reader.read(body.lines, is_wanted)
        report_columns(headings, body.rows, reader.frequency_unit, self._into, table.line)

    def _by_quantity(self, headings: list[Heading], body: Body, subject: Subject) -> Iterator[tuple[Subject, Body]]:
        """Split a table by the column that says what each row measured, if it has one.

        Each quantity's rows are yielded with that quantity as their subject, as if it were their title.
        """
        column = next((column for column, each in enumerate(headings) if each.field == "quantity"), None)
        if column is None:
            yield subject, body
            return
        parts: dict[str, Body] = defaultdict(Body)
        for row, line in zip(body.rows, body.lines, strict=True):
            part = parts[cell_text(row[column])]
            part.rows.append(row)
            part.lines.append(line)
        for text, part in parts.items():
            row_subject = subject_of(text)
            if not row_subject.words and read_heading(text).words & MEASURED and read_heading(text).is_reading:
                # Rows marked Measured, among others marked Target, leave the quantity to the heading.
                yield subject, part
                continue
            if row_subject.is_row_of_power or not text:
                yield (
                    replace(
                        row_subject,
                        words=row_subject.words | (subject.words if not row_subject.is_power else frozenset()),
                    ),
                    part,
                )
            else:
                self._unread.add_quantity(text, headings, part.rows, part.lines[0])

    def _check_numbering(self, readings: list[Heading], line: int) -> None:
        """Catch a table that numbers its chains from 1 when the radio numbers them from 0.

        Columns Ant 1 and Ant 2, for a radio with chains 0 and 1, show that Ant 1 is not its chain 1, even if Ant 2 is
        empty.
        """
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
                        self._report.refuse(FileWideError(str(error), getattr(error, "remedies", ())), line)

    def _read_peaks(self) -> None:
        """Read the tables of peak power, but only for channels that have no average in the file."""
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


def _own_names(into: Collector) -> OwnNames:
    """Return the radios, chains and `chain_map` labels that a title can name. A bare number or letter names none."""
    radios = into.device.radios
    chains = dict.fromkeys([*into.options.chain_map, *(chain for radio in radios for chain in radio.chains)])
    names = [("chain", chain) for chain in chains if len(chain_label(chain)) > 1 and not chain_label(chain).isdigit()]
    return (*names, *(("radio", radio.name) for radio in radios if len(radios) > 1))


def _is_ordinary(table: Table) -> bool:
    """Whether a table has a row per frequency, with a column of readings beside it.

    Where Channel labels a row of channels across the top, the column under it holds no channels.
    """
    keys = [column for column, each in enumerate(table.headings) if each.field in KEY_FIELDS]
    first = [row for row in table.rows[:50] if sum(cell != "" for cell in row) > 1][:1]
    is_label = any(read_heading(cell_text(cell)).field in KEY_FIELDS for row in first for cell in row)
    has_keys = any(_KEY.match(cell_text(row[at])) for row in table.rows[:50] for at in keys if at < len(row))
    return any(each.is_reading for each in table.headings) and has_keys and not is_label


def _names_power(headings: list[Heading]) -> bool:
    return any(each.is_reading and each.words & POWER for each in headings)


def _check_count(table: Table) -> None:
    """Refuse a table that clearly has too many readings, before any work is spent on its rows."""
    readings = {(each.field, each.chain): column for column, each in enumerate(table.headings) if each.is_reading}
    columns = [column for (_, chain), column in readings.items() if chain] or list(readings.values())[:1]
    if len(table.rows) * len(columns) <= limits.MAX_READINGS or any(e.field == "quantity" for e in table.headings):
        return
    is_reading = Memo(is_number)
    if (
        sum(is_reading[row[column]] for column in columns for row in table.rows if column < len(row))
        > limits.MAX_READINGS
    ):
        raise limits.too_many("readings", limits.MAX_READINGS)


def _side_by_side(table: Table) -> Iterator[Table]:
    """Split tables that stand side by side under one header row.

    A table with no radio or mode column shares the first one's.
    """
    headings = table.headings
    starts, seen = [0], set[str | None]()
    for column, each in enumerate(headings):
        leads = each.field in ("radio", "mode", "band", *KEY_FIELDS) and each.field in seen
        if leads and "reading" in seen and any(later.is_reading for later in headings[column:]):
            starts.append(column)
            seen = set()
        seen.add("reading" if each.is_reading else each.field)
    if not 1 < len(starts) <= _MAX_SIDE_BY_SIDE:
        yield table
        return
    for start, end in pairwise([*starts, len(headings)]):
        fields = {each.field for each in headings[start:end]}
        shared = [column for column in range(starts[1]) if headings[column].field in {"radio", "mode"} - fields]
        blanked = [each if start <= column < end or column in shared else None for column, each in enumerate(headings)]
        rows = [
            tuple(c if column >= len(blanked) or blanked[column] else "" for column, c in enumerate(r))
            for r in table.rows
        ]
        kept = [index for index, row in enumerate(rows) if any(cell != "" for cell in row)]
        yield replace(
            table,
            headings=[each or Heading("") for each in blanked],
            rows=[rows[index] for index in kept],
            lines=[table.lines[index] for index in kept],
        )
