"""Keep the tables that were not read until the file ends, and then warn of them or ask about them."""

from collections.abc import Sequence
from typing import NamedTuple

from devices.documents.values import quoted
from devices.errors import Remedy
from devices.uploads.cells.grid import Row, Sheet
from devices.uploads.cells.numbers import normalised
from devices.uploads.chain_tune_ups import total_dbm
from devices.uploads.collector import Collector
from devices.uploads.tables import across
from devices.uploads.tables import words as w
from devices.uploads.tables.headings import Heading
from devices.uploads.tables.locating import Table, find_tables
from devices.uploads.tables.numeric import NumericColumn, column_remedy, numeric_columns
from devices.uploads.tables.titles import Subject, Titles
from devices.uploads.tables.vocabulary import meaning_of

_NO_HEADER = (
    "No header with a frequency or channel column was found. Add one, such as mode, frequency_mhz, chain, power_dbm, "
    "or name yours with the columns option (frequency_mhz=F,power_dbm=Pout). If all the readings are at one "
    "frequency, set the frequency option."
)
# A summary repeats the highest reading, perhaps rounded up.
_ROUNDING_DB = 0.1


class _Unread(NamedTuple):
    """`highest` is the table's highest column that may be output power. With no `message`, it was warned of already."""

    sheet: str
    line: int
    message: str
    highest: NumericColumn | None = None
    remedies: Sequence[Remedy] = ()


class UnreadTables:
    """An unread table is an error if no other was read or if it may hold a higher power, and otherwise a warning."""

    def __init__(self, into: Collector, modes: frozenset[str], chains: tuple[str, ...]) -> None:
        self._into, self._modes, self._chains = into, modes, chains
        self._tables: list[_Unread] = []

    def add_sheet(self, line: int) -> None:
        self._add(line, _NO_HEADER)

    def add_keyless(self, table: Table, subject: Subject) -> None:
        self._add(table.line, _NO_HEADER, _highest(table.headings, table.rows, subject))

    def add_quantity(self, text: str, headings: list[Heading], rows: Sequence[Row], line: int) -> None:
        """Add the rows of a quantity that is not output power, or is not known to be."""
        units = [column for column, each in enumerate(headings) if each.field == "unit"]
        in_dbm = [row for row in rows if all(normalised(row[column]) == "dbm" for column in units)]
        values = [each for each in numeric_columns(headings, in_dbm) if each.heading.is_reading and any(each.db)]
        is_open = meaning_of(text).quantity == "unknown" and not meaning_of(text).qualifiers & {"minimum", "frame"}
        highest = max((each for each in values if is_open and (units or each.unit)), key=_top_dbm, default=None)
        self._add(line, f"Rows of {quoted(text)} are not output power, and were not read.", highest)

    def add_rows(self, rows: Sheet, above: list[Row]) -> None:
        """Look for tables of power among rows that belong to no table that was read."""
        first, tables = find_tables(rows, (), self._chains, keyless=True)
        turned = across.transposed_tables(rows, self._modes, self._chains)
        titles = Titles(Subject(), {}, {}).below([*above, *([] if turned else rows.rows[:first])][-50:], self._modes)
        for table in turned or tables:
            titles = titles.below(table.titles[-50:], self._modes)
            self._add(table.line, "", _highest(table.headings, table.rows, titles.subject))

    def add_powerless(self, headings: list[Heading], rows: Sequence[Row], subject: Subject, line: int) -> None:
        """Add a table with no column that is clearly measured power. Only one that could be is suggested."""
        unread = sorted((each for each in headings if not each.field and each.text), key=lambda each: not each.doubtful)
        message = "This table has no column of measured power."
        message += "".join(f" {quoted(each.text)}: {each.note}." for each in unread[:6])
        highest, remedies = _highest(headings, rows, subject), []
        if highest:
            is_radiated = (highest.heading.words | subject.words) & w.RADIATED
            # The same heading over the other chains goes with it, or they would be lost.
            alike = [
                (at, each) for at, each in enumerate(headings) if each.chain and each.words == highest.heading.words
            ]
            named = [(at, f":{each.chain}") for at, each in alike] or [(highest.index, "")]
            fields = ("eirp_dbm", "erp_dbm") if is_radiated else ("power_dbm",)
            remedies = [
                Remedy(
                    option="columns",
                    value=",".join(column_remedy(field + chain, headings, at)["value"] for at, chain in named),
                )
                for field in fields
            ]
            message += f" If {highest.name} is one, set columns to {' or '.join(each['value'] for each in remedies)}."
        else:
            message += " To read one, name it in columns: power_dbm if conducted, eirp_dbm for EIRP, erp_dbm for ERP."
        self._add(line, message, highest, remedies)

    def report(self, has_read: bool) -> None:
        report = self._into.report
        top_dbm = self._highest_read_dbm() if any(each.highest for each in self._tables) else 0
        for each in self._tables:
            report.sheet = each.sheet
            if not has_read and each.message:
                report.refuse(each.message, each.line, remedies=each.remedies)
            elif has_read and each.highest and _top_dbm(each.highest) > top_dbm + _ROUNDING_DB:
                cause = each.message or "This table has no frequency column, or has its channels across. Send it alone."
                message = (
                    f"{cause} {each.highest.name} is above every power that was read. To leave it out, skip its rows."
                )
                report.refuse(message, each.line, remedies=each.remedies)
            elif each.message:
                report.warn(each.message, each.line)

    def _add(
        self, line: int, message: str, highest: NumericColumn | None = None, remedies: Sequence[Remedy] = ()
    ) -> None:
        self._tables.append(_Unread(self._into.report.sheet, line, message, highest, remedies))

    def _highest_read_dbm(self) -> float:
        """Return the highest power of any channel in the file, with its chains added up."""
        channels: dict[object, list[float]] = {}
        for each in self._into.readings:
            key = each.radio, each.mode, each.frequency_mhz, each.kind, each.sample, each.chain is None
            channels.setdefault(key, []).append(each.value)
        return max(map(total_dbm, channels.values()), default=float("inf"))


def _highest(headings: list[Heading], rows: Sequence[Row], subject: Subject) -> NumericColumn | None:
    """Return the highest column that could be measured average power. It is never a target, limit or density."""
    padded = [(*row, *[""] * (len(headings) - len(row))) for row in rows]
    candidates = [
        each
        for each in numeric_columns(headings, padded)
        if each.meaning.quantity == "power"
        and not (each.heading.chosen or each.meaning.qualifiers & {"peak", "frame", "minimum"})
        and (each.heading.names_power or subject.is_power)
        and not subject.rules_out(each.heading)
        and not subject.words & (w.PEAK | {"frame"})
        and any(each.db)
    ]
    return max(candidates, key=lambda each: (each.has_fractions, _top_dbm(each)), default=None)


def _top_dbm(column: NumericColumn) -> float:
    return max(each.value for each in column.db if each)
