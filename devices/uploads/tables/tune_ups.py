"""Read a row's tune-up and channel label."""

from dataclasses import replace
from operator import itemgetter

from devices.documents.schema import Mode, Radio
from devices.documents.values import quoted
from devices.uploads.cells import numbers
from devices.uploads.cells.grid import Row, cell_text, is_nothing
from devices.uploads.chain_tune_ups import total_dbm
from devices.uploads.chains import is_total
from devices.uploads.collector import Collector
from devices.uploads.options import READING_FIELDS
from devices.uploads.results import ChannelFacts
from devices.uploads.tables.headings import TUNE_UP_FIELDS, Heading

TuneUp = tuple[float | None, float | None]


def _tune_up_columns(headings: list[Heading]) -> list[tuple[int, Heading]]:
    """Return the tune-up columns. Where each chain's power is followed by its own, they are given that chain."""
    columns, placed, chain = [], [], None
    for column, each in enumerate(headings):
        if each.is_reading:
            chain = each.chain
        elif each.field in TUNE_UP_FIELDS:
            columns.append((column, each))
            is_repeated = sum(other.words == each.words for other in headings) > 1
            placed.append((column, replace(each, chain=each.chain or chain) if is_repeated else each))
    chains = {each.chain for _, each in placed if each.is_of_chain and each.field != "tolerance_db"}
    return placed if len(chains) > 1 else columns


class TuneUps:
    """Hands a table's tune-ups and channel labels to the collector. `is_needed` is False if it has neither."""

    NUMERIC_FIELDS = ("frequency_mhz", *TUNE_UP_FIELDS)

    def __init__(self, headings: list[Heading], decimal: str, into: Collector) -> None:
        self._decimal, self._into = decimal, into
        self._columns = _tune_up_columns(headings)
        chains = {each.chain for each in headings if each.is_reading}
        stated = {each.chain for _, each in self._columns if each.field != "tolerance_db"}
        # A tune-up is offered as the total's if its heading says so, or if it follows the column of the total.
        before = [each for each in headings[: self._columns[0][0] if self._columns else 0] if each.is_reading][-1:]
        follows_total = any(each.chain and is_total(each.chain) for each in before)
        self._is_named_total = follows_total or all(each and is_total(each) for each in stated)
        if len(stated) == 1:
            # One tune-up under the last chain's caption is the whole row's.
            self._columns = [(column, replace(each, chain=None)) for column, each in self._columns]
        self._sole_chain = (next(iter(chains)) or "") if len(chains) == 1 else ""
        # In Farfield's own layout, a tune-up is the channel's, whichever chain's row it stands on.
        self._is_plain = any(each.text in (*READING_FIELDS, *TUNE_UP_FIELDS) for each in headings)
        self._has_chain_column = any(each.field == "chain" for each in headings)
        self._is_per_chain = any(each.is_per_chain for _, each in self._columns)
        self._labels = [
            column for name in ("label", "channel") for column, each in enumerate(headings) if each.field == name
        ]
        places = [*self._labels, *(column for column, _ in self._columns)]
        self.is_needed = bool(places)
        self._cells = itemgetter(*places or [0])
        self._seen: set[object] = set()

    def read(self, row: Row, radio: Radio, mode: Mode, frequency_mhz: float, line: int, chain: str = "") -> None:
        """Read one row. `chain` is the one that its cell or title names, whose tune-up it then holds."""
        chain = "" if self._is_plain else self._sole_chain or chain
        key = radio.name, mode.name, frequency_mhz, chain, self._cells(row)
        if key in self._seen:
            return
        label = next((cell_text(row[column]) for column in self._labels if not is_nothing(row[column])), None)
        label = None if label == cell_text(frequency_mhz) else label
        tune_up_dbm, tolerance_db = self._channel_tune_up(row, radio, mode, line)
        if (label, tune_up_dbm, tolerance_db) != (None, None, None):
            facts = ChannelFacts(radio.name, mode.name, frequency_mhz, line, label, tune_up_dbm, tolerance_db)
            chains = [] if tune_up_dbm is None else self._chains_of(radio, mode, chain)
            for each in chains:
                self._into.chain_tune_ups.add(mode, each, facts, self._is_per_chain or not self._has_chain_column)
            if chains and not self._is_named_total:
                facts = replace(facts, tune_up_dbm=None, tolerance_db=None)
            self._into.describe(mode, replace(facts))
        self._seen.add(key)

    def _chains_of(self, radio: Radio, mode: Mode, chain: str) -> list[str]:
        """Return the chains that each have the row's tune-up, or none if it is the channel's."""
        if own := chain and self._into.names.chain(radio, mode, chain):
            return [own]
        return list(mode.chains or radio.chains) if self._is_per_chain else []

    def _channel_tune_up(self, row: Row, radio: Radio, mode: Mode, line: int) -> TuneUp:
        """Return a row's nominal power in dBm and its tolerance, for the channel as a whole.

        Tune-ups given per chain are summed, unless the mode uses one chain at a time, when the highest is taken.
        """
        filled = [(column, each) for column, each in self._columns if not is_nothing(row[column])]
        shared = [(column, each) for column, each in filled if each.chain is None or is_total(each.chain)]
        chains = dict.fromkeys(each.chain for column, each in filled if (column, each) not in shared)
        overall = self._tune_up_in(row, shared)
        if overall[0] is not None or not chains:
            return overall
        parts = [self._tune_up_in(row, [c for c in filled if c in shared or c[1].chain == chain]) for chain in chains]
        nominals = [nominal for nominal, _ in parts if nominal is not None]
        tolerance_db = max((tolerance for _, tolerance in parts if tolerance is not None), default=None)
        if len(nominals) < 2 or mode.combining == "one_chain":
            return max(nominals, default=None), tolerance_db
        self._into.report.warn(f"The chains' tune-ups of {quoted(mode.name)} were added up, in mW.", line)
        return total_dbm(nominals), tolerance_db

    def _tune_up_in(self, row: Row, columns: list[tuple[int, Heading]]) -> TuneUp:
        """Return the highest nominal power and tolerance in these columns. A maximum tune-up implies a tolerance."""
        nominals, tolerances, tops = [], [], []
        # A figure in mW beside one in dBm is the same figure, rounded.
        in_dbm = {each.field for _, each in columns if each.unit in ("", "dbm")}
        for column, each in columns:
            if each.field == "tolerance_db":
                tolerances.append(numbers.tolerance_db(row[column]))
            elif each.unit in ("", "dbm") or each.field not in in_dbm:
                unit = each.unit or self._into.options.power_unit.lower() or "dbm"
                nominal, tolerance = numbers.tune_up(row[column], unit, self._decimal)
                if tolerance is None and each.field == "tune_up_dbm":
                    tolerance = each.tolerance_db
                if each.field == "max_tune_up_dbm":
                    tops.append(nominal + (tolerance or 0))
                else:
                    nominals.append(nominal)
                    tolerances += [] if tolerance is None else [tolerance]
        if tops and not nominals:
            return max(tops), 0.0
        if tops:
            tolerances.append(round(max(tops) - max(nominals), 10))
        return max(nominals, default=None), max(tolerances, default=None)
