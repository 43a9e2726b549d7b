"""Separate a table's data rows from the notes among them, and fill in the cells that mean "as above"."""

import math
import re
from dataclasses import dataclass, field
from functools import cached_property
from operator import itemgetter

from devices.documents.values import name_key, quoted
from devices.errors import Remedy
from devices.uploads.cells.grid import UNCALCULATED, Cell, Memo, Row, Sheet, cell_text, is_nothing
from devices.uploads.cells.numbers import is_number, meanings
from devices.uploads.collector import Collector
from devices.uploads.options import READING_FIELDS
from devices.uploads.report import FileWideError
from devices.uploads.tables.headings import TUNE_UP_FIELDS
from devices.uploads.tables.locating import KEY_FIELDS, Table, looks_like_header
from devices.uploads.tables.titles import NOTE, OwnNames, Titles, implied_by, subject_of

# Fields that a title can state, in the order that they are appended to each row.
TITLE_FIELDS = ("radio", "mode", "chain", "sample", "antenna_set", "band", "instrument")
_GROUPING = ("radio", "technology", "band", "mode", "bandwidth", "antenna_set", "quantity", "unit")
_DITTO = re.compile(r'["〃″”]|\'\'|ditto|(?:same )?as above|同上', re.I)
_SUMMARY = re.compile(
    r"(?:max|maximum|min|minimum|average|avg|mean|total|sum|limit|margin|worst|result|verdict|count|highest)"
    r"\b\.?(?: case| power)?",
    re.I,
)
_EXTREME = re.compile("max|highest|worst", re.I)
_SIGN_OFF = re.compile(r"(?i).*\b(?:by|date|operator|engineer|gain|loss|temperature|humidity|uncertainty)\b")


def _is_ordinary(cell: Cell) -> bool:
    """Whether a cell has a value of its own: it is not blank, a ditto mark, a summary's label or a note."""
    text = cell_text(cell)
    is_remark = text.lower().startswith(("note", "#"))
    return bool(text) and not (_DITTO.fullmatch(text) or _SUMMARY.fullmatch(text) or is_remark)


def _number(row: Row, column: int) -> float:
    try:
        return meanings(row[column])[0][0]
    except (IndexError, ValueError):
        return -math.inf


@dataclass(slots=True)
class Body:
    """A table's data rows, filled in. Each has a cell per heading, then one per `TITLE_FIELDS`.

    `rest` holds the sheet's rows that follow the last of them, and `unread` any table with no frequency that
    follows, under the titles in `above_unread`.
    """

    rows: list[Row] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    rest: list[Row] = field(default_factory=list)
    unread: Sheet = field(default_factory=Sheet)
    above_unread: list[Row] = field(default_factory=list)
    # The titles between its rows that were not understood, each with the index of the row under it.
    sections: dict[int, str] = field(default_factory=dict)


class BodyReader:
    """Builds the `Body` of one table. `modes` holds the `name_key` of each of the device's modes."""

    def __init__(
        self, table: Table, titles: Titles, modes: frozenset[str], into: Collector, names: OwnNames = ()
    ) -> None:
        self._names = names
        self._table, self._modes, self._into, self._report = table, modes, into, into.report
        headings = table.headings
        self._width = len(headings)
        self._column_of = {each.field: column for column, each in enumerate(headings) if each.field}
        self._key_columns = [self._column_of[name] for name in KEY_FIELDS if name in self._column_of]
        self._reading_columns = [column for column, each in enumerate(headings) if each.is_reading]
        self._tune_up_columns = [column for column, each in enumerate(headings) if each.field in TUNE_UP_FIELDS]
        # The plain table is Farfield's own layout, whose headings are field names such as power_dbm.
        self._is_plain = any(each.text in READING_FIELDS for each in headings)
        # A column or an option overrides a title.
        self._overridden = {*self._column_of, *into.options.as_strings()}
        named = (titles.implied | titles.stated).items()
        self._from_titles = {name: text for name, text in named if name not in self._overridden}
        if table.mode:
            self._from_titles["mode"] = table.mode
            self._overridden.add("mode")
        self._suffix = tuple(self._from_titles.get(name, "") for name in TITLE_FIELDS)
        self._above: Row = ("",) * self._width
        # The row whose tune-up is merged over the row above, where that one was left blank.
        self._tune_up_row: Row = ()
        self._sections = set(titles.nearest)
        self._body = Body()

    def read(self) -> Body:
        """Return the table's data rows. A row with every cell filled in takes a fast path."""
        body, width = self._body, self._width
        watched = [
            column
            for name, column in self._column_of.items()
            if name in (*_GROUPING, "chain", "sample", *TUNE_UP_FIELDS)
        ]
        context = itemgetter(self._key_columns[0], self._key_columns[0], *watched)
        key = self._key_columns[0]
        is_full = Memo[Cell, bool](_is_ordinary).__getitem__
        is_numeric = Memo(is_number)
        last_line = self._table.line
        for index, (row, line) in enumerate(zip(self._table.rows, self._table.lines, strict=True)):
            if len(row) == width and not body.rest and is_numeric[row[key]] and all(map(is_full, context(row))):
                complete: Row | None = row
            elif self._is_data(row, line > last_line + 1 or bool(body.rest), line):
                complete = self._completed(row, line)
            elif looks_like_header(row) and not NOTE.match(cell_text(row[0])) and not cell_text(row[0]).endswith(":"):
                self._end_at(index)
                break
            else:
                body.rest.append(row)
                complete = None
            if complete is not None:
                self._above = complete
                body.rows.append(complete + self._suffix)
                body.lines.append(line)
            last_line = line
        return body

    def _is_data(self, row: Row, is_apart: bool, line: int) -> bool:
        """Whether a row holds data, rather than a note, a summary or a section title.

        `is_apart` means that a gap or a note separates it from the data above.
        """
        cells = [cell for cell in row if cell != ""]
        first = cell_text(cells[0])
        if first == UNCALCULATED and len(cells) > 1:
            return True
        has_key = any(
            column < len(row) and re.search(r"\d", cell_text(row[column])[:20]) for column in self._key_columns
        )
        values = [
            row[column]
            for column in self._reading_columns + self._tune_up_columns
            if column < len(row) and not is_nothing(row[column])
        ]
        has_number = any(re.match(r"\W{0,3}\d", cell_text(cell)) for cell in values)
        is_mode = bool(implied_by(first, self._modes).keys() & {"mode", "chain"})
        first_column = row.index(cells[0])
        first_field = self._table.headings[first_column].field if first_column < self._width else None
        is_prose = first_field is not None and re.match(r"\w+ ?\d?[:：]", first)
        if NOTE.match(first) and not is_mode and (is_prose or not (has_key and has_number)):
            return False
        if first.startswith("#") and first_field in ("radio", "mode") and is_mode and has_number:
            self._report.warn("A row that starts with # was passed over as a comment.", line)
            return False
        if is_apart and not (has_key or is_mode) and _SIGN_OFF.match(first):
            return False
        summarising = ("radio",) if self._is_plain else ("radio", "mode")
        is_summary = _SUMMARY.fullmatch(first) and first_field in summarising if has_key else _SUMMARY.match(first)
        if is_summary and has_key and _EXTREME.match(first) and self._exceeds_all_readings(row):
            # No summary is higher than all that it sums up, so this is a mode's name.
            self._modes |= {name_key(first)}
        if is_summary and name_key(first) not in self._modes and first_field != "chain":
            if has_number:
                self._report.warn(f"The row {quoted(first)} was passed over as a summary.", line)
            return False
        if has_number:
            return True
        if len(cells) == 1 or looks_like_header(row) or first.endswith(":"):
            return False
        # Words where the numbers belong are an error inside the table, but a note once it has ended.
        is_keyed = any(column < len(row) and is_number(row[column]) for column in self._key_columns)
        is_like_above = is_mode or (first_column < self._width and cells[0] == self._above[first_column])
        return bool(is_keyed or values) and (is_like_above or not is_apart)

    def _exceeds_all_readings(self, row: Row) -> bool:
        highest = self._highest
        return any(_number(row, column) > highest[column] for column in highest)

    @cached_property
    def _highest(self) -> dict[int, float]:
        """Each column's highest reading, ignoring summary rows and the unnamed rows that continue them."""
        highest: dict[int, float] = {}
        is_summary, name_column = False, self._column_of.get("mode", self._column_of.get("radio", 0))
        for row in self._table.rows:
            if name_column < len(row) and row[name_column] != "":
                is_summary = bool(_SUMMARY.fullmatch(cell_text(row[name_column])))
            for column in self._reading_columns:
                if not is_summary and _number(row, column) > highest.get(column, -math.inf):
                    highest[column] = _number(row, column)
        return highest

    def _end_at(self, index: int) -> None:
        """End the table where another one with no frequency column begins, and warn if that has numbers."""
        rest = self._table.rows[index:]
        self._body.unread = Sheet("", rest, self._table.lines[index:], self._table.separator)
        if any(is_number(cell) for below in rest for cell in below):
            message = "This table has no frequency or channel column, and was not read. If it has, name it in columns."
            self._report.warn(message, self._table.lines[index])
        numeric = [
            offset for offset, below in enumerate(rest) if sum(map(is_number, below)) and len(set(below) - {""}) > 1
        ]
        self._body.above_unread = self._body.rest
        self._body.rest = rest[numeric[-1] + 1 :] if numeric else self._body.rest + rest

    def _completed(self, row: Row, line: int) -> Row | None:
        """Return a row padded and filled in from above, or report its problem and return None."""
        try:
            cells = self._fit_to_header(row, line)
            self._apply_section_titles()
            self._fill_from_above(cells, line)
        except ValueError as error:
            self._report.refuse(error, line)
            return None
        finally:
            self._body.rest.clear()
        return tuple(cells)

    def _fit_to_header(self, row: Row, line: int) -> list[Cell]:
        """Pad or trim a row to the header's width. Raises `ValueError` if its cells may be in the wrong columns."""
        table, width = self._table, self._width
        extra = [cell for cell in row[width:] if cell != ""]
        is_split = table.separator == "," and any(
            re.fullmatch(r"-?\d+,\d+", f"{row[column]},{row[column + 1]}")
            for column in self._reading_columns
            if column + 1 < len(row)
        )
        overflows = table.separator and any(cell != "" for cell in row[table.header_cells :])
        if overflows or any(map(is_number, extra)) or (is_split and len(row) > table.header_cells):
            count = len(row) if is_split else max(column + 1 for column, cell in enumerate(row) if cell != "")
            remedy = "Quote numbers that have a decimal comma." if is_split else "Give each a heading, or remove it."
            raise ValueError(f"This row has {count} cells, and its header has {width}. {remedy}")
        if extra:
            self._report.warn("Text to the right of the table's last heading was not read.", line)
        if len(row) < width and (table.separator == " " or len(row) <= min(self._reading_columns, default=0)):
            raise ValueError(f"This row has {len(row)} cells, and its header has {width}. Fill in what is missing.")
        if len(row) < width and self._reading_columns:
            self._report.warn("A row has fewer cells than its header. Those at its end were taken as blank.", line)
        return [*row[:width], *[""] * (width - len(row))]

    def _apply_section_titles(self) -> None:
        """Apply the lines of text since the last data row, which may name the mode or chain of the rows below."""
        above = list(self._above)
        for row in self._body.rest:
            column, text = next((column, cell_text(cell)) for column, cell in enumerate(row) if cell != "")
            named = implied_by(text, self._modes, self._names)
            if (NOTE.match(text) and not named.keys() & {"mode", "chain"}) or (_SUMMARY.match(text) and not named):
                continue
            if self._changes_subject(text):
                raise ValueError(f"{quoted(text)} above this row starts another subject. Repeat the header under it.")
            if column == self._column_of.get("mode") and ("mode" in named or not named):
                above[column] = text if named else ""
            if not named and "mode" in self._sections:
                self._from_titles["mode"] = ""
            if not named and "chain" in self._sections and "chain" not in self._overridden:
                raise ValueError(f"{quoted(text)} above this row names no chain, as the titles before it do. Name one.")
            if not named:
                self._body.sections[len(self._body.rows)] = text
            self._sections |= named.keys()
            for name, value in named.items():
                if name not in self._overridden:
                    self._from_titles[name] = value
                elif name in self._column_of and not (name == "mode" and column == self._column_of[name]):
                    above[self._column_of[name]] = value
        self._above = tuple(above)
        self._suffix = tuple(self._from_titles.get(name, "") for name in TITLE_FIELDS)

    def _changes_subject(self, text: str) -> bool:
        """Whether a title would change the kind or unit of a reading column, or turn an average into a peak or back."""
        subject = subject_of(text)
        pairs = [(each, subject.apply(each)) for each in self._table.headings if each.is_reading]
        return any(
            (new.field, new.is_peak, new.unit or "dbm") != (old.field, old.is_peak, old.unit or "dbm")
            for old, new in pairs
        )

    def _fill_from_above(self, cells: list[Cell], line: int) -> None:
        """Replace ditto marks, and blanks left by merged cells, with the values in the row above."""
        above, column_of = self._above, self._column_of
        for column, cell in enumerate(cells):
            if isinstance(cell, str) and cell and _DITTO.fullmatch(cell):
                cells[column] = above[column]
        blank = {name for name, column in column_of.items() if cells[column] == ""}
        for name in blank.intersection(_GROUPING):
            # A new radio does not go on with the last one's mode.
            if (
                name == "radio"
                or "radio" not in column_of
                or cells[column_of["radio"]] in ("", above[column_of["radio"]])
            ):
                cells[column_of[name]] = above[column_of[name]]
        same_group = all(cells[column_of[name]] == above[column_of[name]] for name in _GROUPING if name in column_of)
        has_own = any(name in column_of and name not in blank for name in ("chain", "rate", "sample", "quantity"))
        # A merged frequency lies inside a merged mode, unless it stands to the mode's left.
        heads_modes = self._key_columns[0] < column_of.get("mode", 0) and "mode" not in blank and not self._is_plain
        may_merge = heads_modes or (has_own and ("mode" in blank or "mode" not in column_of))
        if may_merge and all(cells[column] == "" for column in self._key_columns):
            for column in self._key_columns:
                cells[column] = above[column]
        if "chain" in blank and self._chain_is_above(cells, "mode" in blank):
            cells[column_of["chain"]] = above[column_of["chain"]]
        if self._is_plain:
            return
        if "sample" in blank and column_of["sample"] < self._key_columns[0]:
            cells[column_of["sample"]] = above[column_of["sample"]]
        self._fill_tune_up(cells, "mode" in blank and same_group, line)

    def _fill_tune_up(self, cells: list[Cell], may_merge: bool, line: int) -> None:
        """Fill in a merged tune-up. One merged over a channel's chains is stated once, and is not each chain's own."""
        above, columns, chain = self._above, self._tune_up_columns, self._column_of.get("chain")
        source = above if any(above[column] != "" for column in columns) else self._tune_up_row
        self._tune_up_row = ()
        if not (may_merge and source) or any(cells[column] != "" for column in columns):
            return
        same_channel = all(cells[key] == above[key] for key in self._key_columns)
        if same_channel and chain is not None and cells[chain] != above[chain]:
            self._tune_up_row = source
            return
        for column in columns:
            cells[column] = source[column]
        self._report.warn("A blank tune-up under a blank mode was read as the one above.", line)

    def _chain_is_above(self, cells: list[Cell], is_mode_blank: bool) -> bool:
        """Whether a blank chain cell repeats the one above, rather than meaning the total.

        It is the total in the plain table, but a merged cell where the chain heads a group of rows. Raises
        `FileWideError` if it could be either.
        """
        column, above, choice = self._column_of["chain"], self._above, self._into.options.blank_chain
        if choice or above[column] == "" or all(is_nothing(cells[reading]) for reading in self._reading_columns):
            return choice == "above" and above[column] != ""
        same_channel = all(cells[key] == above[key] for key in self._key_columns)
        if self._is_plain or (column > self._key_columns[0] and not (same_channel and "rate" in self._column_of)):
            return False
        if is_mode_blank and not same_channel:
            return True
        raise FileWideError(
            f"This row has no chain, which could mean the total or {quoted(cell_text(above[column]))} as above. "
            "Set the blank_chain option to total or above.",
            [Remedy(option="blank_chain", value=value) for value in ("above", "total")],
        )
