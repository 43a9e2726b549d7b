"""Account for every column of numbers that is not read, and ask about any that could raise the result."""

import re
from collections.abc import Sequence
from dataclasses import replace

from devices.uploads.cells.grid import Row
from devices.uploads.cells.numbers import MW_PER, POWER_UNITS
from devices.uploads.collector import Collector
from devices.uploads.options import READING_FIELDS
from devices.uploads.tables import words as w
from devices.uploads.tables.arithmetic import Figures, exceeds, is_sum, negated, power_sum
from devices.uploads.tables.corrections import is_radiated_site
from devices.uploads.tables.cross_checks import densities_above, eirps_above
from devices.uploads.tables.headings import OPEN, Heading
from devices.uploads.tables.layout import may_be_setting
from devices.uploads.tables.numeric import NumericColumn, column_remedy, numeric_columns

# A column with no unit may be a power in dBm if it stays this close to the readings.
_NEAR_DB = 10
# Chains of one radio seldom differ by more.
_CHAIN_SPREAD_DB = 4
# A duty cycle of 1% needs this factor. A larger figure in dB is something else.
_LARGEST_FACTOR_DB = 20
_UNCORRECTED = frozenset({"reading", "readings", "raw", "uncorrected", "without", "before", "excluding", "excl"})
# A duty cycle of 98% or more counts as continuous, and its factor is not added (KDB 558074).
_CONTINUOUS_DB = 0.09
_AT_INSTRUMENT = frozenset({"meter", "sensor"})
_STILL_TO_ADD = frozenset({"add", "not", "excluded"})
_UPPER = w.MAXIMUM | {"high", "hi", "ul"}
_LOWER = frozenset({"min", "minimum", "low", "lo", "lower", "ll"})
_MAY_RAISE = ("power", "eirp", "erp", "tune_up", "tolerance", "loss", "duty_factor", "unknown")
_OTHER_UNIT = re.compile(r"(?i)[(\[](?:[°º]?[cf]|s|a|%)[)\]]")


def account(headings: list[Heading], rows: Sequence[Row], into: Collector, line: int) -> list[Heading]:
    """Check a table's unread columns against its readings. Return the headings, with what that has explained."""
    if not any(each.is_reading for each in headings):
        return headings
    accounts = _Accounts(headings, rows, into, line)
    accounts.check_readings()
    for column in accounts.columns:
        heading = column.heading
        if not (heading.field or heading.chosen or heading.is_explained):
            accounts.check_unread(column)
    accounts.check_radiated()
    return accounts.headings


def _is_during_burst(heading: Heading) -> bool:
    """Whether a power was measured while the transmitter was on, so that it needs no duty factor."""
    return heading.is_peak or bool(heading.words & {"burst", "gated"})


def _is_final(heading: Heading) -> bool:
    """Whether a power includes its duty factor by definition: `power_dbm`, or maximum conducted output power."""
    words = heading.words
    is_defined = {"conducted", "output"} <= words and bool(words & w.MAXIMUM) and not words & w.MEASURED
    return is_defined or heading.text in READING_FIELDS


class _Accounts:
    """The checks of one table."""

    def __init__(self, headings: list[Heading], rows: Sequence[Row], into: Collector, line: int) -> None:
        self.headings, self._into, self._line = list(headings), into, line
        self.columns = numeric_columns(headings, rows)
        readings = [each for each in self.columns if each.heading.is_reading]
        self._conducted = [each for each in readings if each.heading.field == "power_dbm"]
        self._readings = self._conducted or readings
        self._most_chains = max((len(radio.chains) for radio in into.device.radios), default=1)

    def check_readings(self) -> None:
        """Ask about a column read as the conducted power of a channel, where the table suggests that it is not."""
        has_chain_column = any(each.field == "chain" for each in self.headings)
        for column in self._conducted:
            heading = column.heading
            if heading.chosen:
                continue
            if is_radiated_site(self.headings) and not heading.words & {"conducted", "output"}:
                cause = "stands in a table of a radiated test, so it could be EIRP or ERP"
                self._ask(column, cause, "eirp_dbm", "erp_dbm", "power_dbm", may_ignore=False)
            elif heading.is_per_chain and not (heading.chain or has_chain_column) and self._most_chains > 1:
                message = f"{column.name} is one chain's power, and names no chain. Give a column or a row per chain."
                self._into.report.refuse(message, self._line, column.index + 1)

    def check_unread(self, column: NumericColumn) -> None:
        quantity = column.meaning.quantity
        if quantity == "unknown" and _OTHER_UNIT.search(column.heading.text):
            return
        if quantity in _MAY_RAISE and not column.heading.is_peak and column.is_uncalculated:
            self._ask(column, "could raise the power, and has a formula with no saved result. Recalculate it and save")
        elif quantity in ("loss", "duty_factor"):
            self._check_correction(column)
        elif quantity == "tolerance" and column.values and "downward" not in column.heading.note:
            if not column.heading.words & {"frequency", "freq", "ppm", "%"} and max(column.values) > 0:
                self._ask(column, "could be the tune-up's tolerance", "tolerance_db")
        elif quantity == "tune_up" or (quantity == "target" and "declared" in column.heading.words):
            self._check_declared(column)
        elif quantity == "unknown" and column.unit == "db" and not column.heading.words & w.PEAK:
            if 0 < max(column.values, default=0) <= _LARGEST_FACTOR_DB and not self._is_difference(column):
                self._ask(column, "is in dB, and could be a loss, duty factor or tolerance that raises the power")
        elif quantity in ("power", "eirp", "erp", "unknown") and column.unit in ("", *POWER_UNITS):
            self._check_power(column)

    def check_radiated(self) -> None:
        """Check a table's EIRP and power density against its power and antenna gain."""
        if not self._conducted or not any(each.meaning.quantity in ("gain", "total_gain") for each in self.columns):
            return
        level = self._level()
        for column in eirps_above(self.columns, level, self._most_chains):
            message = f"{column.name} is more than the table's power and gain give. Both were stored. Check the power."
            self._into.report.warn(message, self._line)
        for column in densities_above(self.columns, level, self._most_chains):
            self._ask(column, "is more than the table's power and gain give. Check them, or add the tune-up")

    def _check_correction(self, column: NumericColumn) -> None:
        """Ask about a loss or duty factor that no column of the table is shown to include."""
        if not any(column.values) or not self._conducted:
            return
        # Where two columns could be the reading, that question has been asked and comes first.
        if any(each.is_explained and each.note == OPEN for each in self.headings):
            return
        readings = [each.heading for each in self._conducted]
        if any(each.chosen or each.is_corrected or each.words & w.FINAL for each in readings):
            return
        if column.meaning.quantity == "duty_factor":
            if all(map(_is_during_burst, readings)) or max(column.values) <= _CONTINUOUS_DB:
                return
            # A report prints a correction after the figure that it corrects, and before one that includes it.
            is_pending = column.index > self._conducted[-1].index and max(column.values) <= _LARGEST_FACTOR_DB
            is_pending = is_pending and not all(map(_is_final, readings))
        else:
            is_pending = any(each.words & _AT_INSTRUMENT for each in readings)
        is_pending = is_pending or bool(column.heading.words & _STILL_TO_ADD)
        if max(column.values) > 0 and (is_pending or any(each.words & _UNCORRECTED for each in readings)):
            cause = f"may not be included in {self._conducted[0].name}. If it is not, add a column with the sum"
            self._ask(column, cause)
        elif not any("reading" in each.words for each in readings):
            self._into.report.warn(f"{column.name} was taken as already included in the power.", self._line)

    def _check_declared(self, column: NumericColumn) -> None:
        """Read a declared maximum as the top of the tune-up, if the table has no other."""
        has_tune_up = any(each.heading.field in ("tune_up_dbm", "max_tune_up_dbm") for each in self.columns)
        # The chains' maximums are added, so one of them is never read without the others.
        alike = [each for each in self.columns if each.heading.words == column.heading.words]
        if has_tune_up or "tuneup" in column.heading.words or not any(map(self._is_above, alike)):
            return
        if column.unit in POWER_UNITS and "maximum" in column.meaning.qualifiers:
            note = "read as the top of the tune-up"
            self.headings[column.index] = replace(column.heading, field="max_tune_up_dbm", note=note, doubtful=False)
        else:
            self._ask(column, "is above the measured power, and could be the tune-up", "max_tune_up_dbm")

    def _check_power(self, column: NumericColumn) -> None:
        """Ask about a column that could be a higher power than the one read, or one more chain."""
        heading, meaning = column.heading, column.meaning
        if heading.is_peak or meaning.qualifiers & {"minimum", "frame"} or heading.words & {"ref", "reference"}:
            return
        if may_be_setting(replace(heading, field="power_dbm")) and column.unit not in MW_PER and column.is_stepped:
            return
        if column.is_stepped and self._is_bound(column):
            return
        is_stated = column.unit in POWER_UNITS or heading.chain or (heading.names_power and column.has_fractions)
        is_stated = is_stated or (
            heading.names_power and not heading.words & {"step", "class", "code", "level", "mode"}
        )
        if not column.values or not (is_stated or (column.has_fractions and self._is_near(column, _NEAR_DB))):
            return
        if note := self._explanation(column):
            self.headings[column.index] = heading.explained(note)
        elif meaning.quantity in ("eirp", "erp"):
            if not any(each.field in ("eirp_dbm", "erp_dbm") for each in self.headings) or self._is_above(column, True):
                self._ask(column, "could be a radiated power", f"{meaning.quantity}_dbm")
        elif self._may_be_chain(column):
            self._ask(
                column, f"could be one more chain's power. If it is, name it as power_dbm:CHAIN=#{column.index + 1}"
            )
        elif self._is_above(column):
            chain = heading.chain or ("total" if any(each.heading.chain for each in self._readings) else "")
            fields = [f"power_dbm:{chain}" if chain else "power_dbm"] if column.has_fractions else []
            cause = f"is higher than {self._readings[0].name}, and could be the power"
            self._ask(column, cause, *fields, *([] if column.unit in MW_PER and fields else ["max_tune_up_dbm"]))

    def _is_bound(self, column: NumericColumn) -> bool:
        """Whether a column is a station's upper test limit.

        That is a whole maximum beside `power_dbm` itself, or a bare `Max` that is whole or stands beside a `Min`.
        """
        words = column.heading.words
        is_bare = words <= _UPPER | POWER_UNITS
        if not words & _UPPER:
            return False
        if column.has_fractions:
            return is_bare and any(each.words & _LOWER for each in self.headings if not each.field)
        return is_bare or any(each.heading.text in READING_FIELDS for each in self._readings)

    def _explanation(self, column: NumericColumn) -> str:
        """Return how an unread column follows from the others, or an empty text."""
        known = [each for each in self.columns if each is not column and each.meaning.quantity != "unknown"]
        for other in known:
            is_level = other.heading.field or other.meaning.quantity in ("limit", "target") or other.heading.is_peak
            if is_level and other.unit in ("", *POWER_UNITS) and is_sum(column.db, other.db):
                return f"the same figures as {other.name}"
        level = self._level()
        if is_sum(column.db, level):
            return "the total of the chains"
        tune_ups = [each.db for each in known if each.heading.field in ("tune_up_dbm", "max_tune_up_dbm")]
        if any(is_sum(column.db, each.top_db) for each in known if each.heading.field == "tune_up_dbm"):
            return "the top of the tune-up"
        for other in known:
            kind = other.meaning.quantity
            if kind in ("gain", "total_gain", "margin") and is_sum(column.db, level, other.db):
                return f"the power with {other.name} added"
            if other.heading.field == "tolerance_db" and any(
                is_sum(column.db, each, other.top_db) for each in tune_ups
            ):
                return "the tune-up with its tolerance added"
        return ""

    def _is_difference(self, column: NumericColumn) -> bool:
        """Whether a column in dB is the distance between a reading and another column, as a margin is."""
        others = [each for each in self.columns if each.meaning.quantity in ("limit", "target", "eirp", "erp")]
        others += [each for each in self.columns if each.heading.is_peak]
        level = self._level()
        return any(is_sum(each.db, level, sign(column.db)) for each in others for sign in (list, negated))

    def _may_be_chain(self, column: NumericColumn) -> bool:
        chains = {each.heading.chain for each in self._conducted if each.heading.is_of_chain}
        if not chains or len(chains) >= self._most_chains or column.heading.chain in (*chains, "total"):
            return False
        beside = [each for each in self._conducted if each.heading.is_of_chain and abs(each.index - column.index) == 1]
        return bool(beside) and column.has_fractions and self._is_near(column, _CHAIN_SPREAD_DB, beside[0].db)

    def _level(self, chain: str | None = None) -> Figures:
        """Return each row's power as it is read: one chain's, or else the higher of the total and the chains' sum."""
        columns = [each for each in self._readings if chain and each.heading.chain == chain] or self._readings
        levels = []
        for row in zip(*(each.db for each in columns), strict=True):
            filled = [(each.heading, number) for each, number in zip(columns, row, strict=True) if number]
            chains = {each.chain: number for each, number in sorted(filled, key=lambda x: x[1]) if each.is_of_chain}
            summed = [power_sum(*chains.values())] if chains else []
            levels.append(max([*summed, *(number for _, number in filled)], default=None))
        return levels

    def _is_above(self, column: NumericColumn, radiated: bool = False) -> bool:
        """Whether a column is above what is read, in some row. So is a figure in a row that has no reading."""
        level = self._level(column.heading.chain)
        if radiated:
            level = next(each.db for each in self.columns if each.heading.field in ("eirp_dbm", "erp_dbm"))
        return any(own and (not read or exceeds(own, read)) for own, read in zip(column.db, level, strict=True))

    def _is_near(self, column: NumericColumn, span_db: float, level: Figures = ()) -> bool:
        pairs = zip(column.db, level or self._level(), strict=True)
        return all(abs(own.value - read.value) <= span_db for own, read in pairs if own and read)

    def _ask(self, column: NumericColumn, cause: str, *fields: str, may_ignore: bool = True) -> None:
        """Refuse the file with a question about a column. `fields` are what it could be read as."""
        choices = (*fields, "ignore") if may_ignore else fields
        remedies = [column_remedy(field, self.headings, column.index) for field in choices]
        listing = " or ".join(each["value"] for each in remedies)
        lead = "Say what it is: set" if fields else "To read the table without it, set"
        message = f"{column.name} {cause}. {lead} columns to {listing}."
        self._into.report.refuse(message, column.heading.line or self._line, column.index + 1, remedies)
