"""Decide which of a table's columns are read, where their headings alone are ambiguous."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from devices.documents.values import name_key, quoted
from devices.uploads.cells.grid import Cell, Row, cell_text, is_nothing
from devices.uploads.cells.numbers import POWER_UNITS, UNIT_NAMES, is_number, normalised
from devices.uploads.collector import Collector
from devices.uploads.options import READING_FIELDS, ColumnChoice
from devices.uploads.tables import words as w
from devices.uploads.tables.arithmetic import figure
from devices.uploads.tables.headings import OPEN, TUNE_UP_FIELDS, UNKNOWN, Heading
from devices.uploads.tables.numeric import column_remedy, numeric_columns
from devices.uploads.tables.titles import Subject, subject_of
from devices.uploads.tables.vocabulary import meaning_of

_VERDICT = re.compile(r"pass(?:ed)?|fail(?:ed)?|ok|ng|p|f|yes|no|true|false|compl\w+|合格|✓|✔", re.I)
_SINGLE_FIELDS = (
    *("radio", "mode", "bandwidth", "band", "frequency_mhz", "channel", "label", "chain", "unit", "quantity"),
    *("field_distance_m", "antenna_set", "sample", "instrument"),
)


def distinct(rows: Sequence[Row], at: int) -> set[Cell]:
    """Return the distinct values in the column at index `at`, without blanks."""
    return {cell for cell in {row[at] for row in rows if at < len(row)} if not is_nothing(cell)}


def with_choices(headings: list[Heading], choices: Sequence[ColumnChoice]) -> tuple[list[Heading], set[ColumnChoice]]:
    """Apply the `columns` option. Return the new headings, and the option's entries that matched a column."""
    headings, used = list(headings), set()
    for choice in choices:
        wanted = name_key(choice.heading)
        columns = [column for column, each in enumerate(headings) if wanted in (name_key(each.text), f"#{column + 1}")]
        # A caption stands for every column under it, and a lower heading for its own.
        columns = columns or [
            column
            for column, each in enumerate(headings)
            if len(wanted) > 1
            and re.search(rf"^{re.escape(choice.heading)} \W*\w| {re.escape(choice.heading)}$", each.text, re.I)
        ]
        for column in columns:
            used.add(choice)
            old = headings[column]
            units = old.words & {"hz", "khz", "mhz", "ghz"} if choice.field == "frequency_mhz" else {old.unit}
            new = replace(old, field=choice.field, unit=min(units, default=""), note="", doubtful=False, chosen=True)
            if choice.field == "ignore":
                new = new.ignored("the columns option says so")
            headings[column] = replace(new, chain=choice.chain or old.chain)
    chosen = {each.field for each in headings if each.chosen and each.field}
    # Naming one chain's column leaves the other chains' columns as they are.
    for_all_chains = {choice.field for choice in used if choice.chain is None}
    chains = {(each.field, each.chain) for each in headings if each.chosen}
    for column, each in enumerate(headings):
        is_replaced = each.field in for_all_chains or each.chain is None or (each.field, each.chain) in chains
        if each.field in chosen and not each.chosen and is_replaced:
            headings[column] = each.ignored("the columns option names another column for this")
    return headings, used


def refuse_unused(used: set[ColumnChoice], into: Collector) -> None:
    """Report each entry of the `columns` option that matched no column.

    Otherwise a mistyped heading would let some other column be read in its place.
    """
    for choice in into.options.columns:
        if choice not in used and choice.field != "ignore":
            message = f"The columns option names {quoted(choice.heading)}, and no table has that heading. Correct it."
            into.report.refuse(message, None)


def settle_fields(headings: list[Heading], rows: Sequence[Row], into: Collector, line: int) -> list[Heading]:
    """Decide the columns other than readings, using their cells. Of several for one field, keep the best."""
    fields = {each.field for each in headings}
    headings = [
        each if each.chosen else _refined_by_content(each, column, fields, rows, into)
        for column, each in enumerate(headings)
    ]
    _split_channel_and_frequency(headings, rows)
    for column, each in enumerate(headings):
        left, is_count = headings[column - 1], each.field == "chain" and "chains" in each.words and not each.chosen
        if is_count and all(re.fullmatch("[1-9]", cell_text(cell)) for cell in distinct(rows, column)):
            remedy = f"Set columns to chain=#{column + 1} or to ignore=#{column + 1}."
            remedies = [column_remedy(field, headings, column) for field in ("chain", "ignore")]
            into.report.refuse(
                f"{quoted(each.text)} could say which chain or how many. {remedy}", line, column + 1, remedies
            )
        elif column and each.note == UNKNOWN and left.is_reading and left.chain not in (None, "total"):
            headings[column] = each.ignored(
                "it could be one more chain, under a name that the radio does not have", True
            )
        elif column and not each.text and not each.field and left.field == "tune_up_dbm":
            # A Tune-up heading merged over two columns.
            cells = distinct(rows, column)
            if cells and all(map(_is_tolerance, cells)):
                headings[column] = replace(each, field="tolerance_db", chain=left.chain, note="")
    for field in _SINGLE_FIELDS:
        columns = [column for column, each in enumerate(headings) if each.field == field]
        if len(columns) < 2:
            continue
        ranks = {column: _rank(headings[column], distinct(rows, column)) for column in columns}
        best, second, *_ = sorted(columns, key=ranks.__getitem__)
        differ = any(row[best] != row[second] for row in rows if second < len(row) and best < len(row))
        if ranks[best] == ranks[second] and differ and field not in ("band", "quantity", "unit", "label"):
            _refuse_ambiguity(headings, [best, second], second, into, line)
        for column in columns:
            if column != best:
                headings[column] = headings[column].ignored(f"{quoted(headings[best].text)} is read for this")
    return headings


def settle_readings(
    headings: list[Heading], subject: Subject, into: Collector, line: int, rows: Sequence[Row] = ()
) -> list[Heading]:
    """Keep one column for each kind of reading and chain. Report a problem where the choice is not clear."""
    subject, untitled = subject.beside(headings), headings
    headings = [subject.apply(each) for each in untitled]
    if any(new.is_reading and new.field != old.field for new, old in zip(headings, untitled, strict=True)):
        into.report.warn(f"The powers under {quoted(subject.text)} were read as radiated.", line)
    has_unit_column = any(each.field == "unit" for each in headings)
    has_chain_column = any(each.field == "chain" for each in headings)
    has_corrections = any(each.words & w.CORRECTIONS - {"duty"} for each in headings if not each.field)
    has_corrections = has_corrections and not any(each.is_corrected for each in headings)

    def drop(columns: Sequence[int], note: str, doubtful: bool = False) -> None:
        for column in columns:
            headings[column] = headings[column].ignored(note, doubtful)

    def undecided_columns() -> list[int]:
        return [column for column, each in enumerate(headings) if each.is_reading and not each.chosen]

    if not (subject.is_power or has_unit_column):
        vague = [
            column
            for column in undecided_columns()
            if not (headings[column].names_power or headings[column].chain or headings[column].is_corrected)
        ]
        measured_words = w.MEASURED | w.AVERAGE if any(each.is_peak for each in headings) else w.MEASURED
        has_target = any(each.words - w.POWER == {"target", "dbm"} for each in headings)
        if any(map(may_be_setting, headings)) or (has_target and len(undecided_columns()) == 1):
            # Beside Tx Power or a target alone, a column of numbers headed Result may be the measurement.
            measured_words |= w.AVERAGE | w.FINAL | {"value"}
        drop(
            [column for column in vague if not headings[column].words & measured_words],
            "its heading does not say that it is a power",
        )
    averaged = {each.field for each in headings if each.is_reading and not each.is_peak}
    peaks = [
        column for column in undecided_columns() if headings[column].is_peak and headings[column].field in averaged
    ]
    drop(peaks, "a peak, and the table has the average")
    by_chain = {each.field for each in headings if each.is_reading and each.chain not in (None, "total")}
    chainless = [
        column
        for column in undecided_columns()
        if headings[column].chain is None and headings[column].field in by_chain
    ]
    drop(chainless, "it names no chain, and stands beside columns that do", doubtful=True)

    for column, each in enumerate(headings):
        if each.note == OPEN and any(
            other.words < each.words
            for other in headings
            if other.is_reading and other.chain and other.unit and other.words & w.POWER
        ):
            likely = next((f"{kind}_dbm" for kind in ("eirp", "erp") if kind in each.words), "power_dbm")
            remedy = f"Set columns to {likely}:CHAIN=#{column + 1} to read it, or to ignore=#{column + 1}."
            into.report.refuse(f"{quoted(each.text)} could be one more chain's power. {remedy}", line, column + 1)
            headings[column] = each.explained(OPEN)
        if each.chosen and each.field == "eirp_dbm" and each.words & {"erp", "eirp"} == {"erp"}:
            remedy = "If it is ERP, name it erp_dbm, which adds the 2.15 dB."
            into.report.warn(f"{quoted(each.text)} was read as EIRP, as the columns option says. {remedy}", line)

    has_duty = any("duty" in each.words for each in headings)
    has_no_chainless = not any(each.is_reading and each.chain is None for each in headings)
    for column, each in enumerate(headings):
        # In a row of one chain, "Total power" may be that chain's with its loss or duty factor added.
        if (
            has_chain_column
            and (has_corrections or has_duty or has_no_chainless)
            and each.chain == "total"
            and "total" in each.words
        ):
            headings[column] = replace(each, chain=None, words=each.words | {"corrected"})

    duplicates = defaultdict(list)
    for column, each in enumerate(headings):
        if each.is_reading:
            in_rows = each.chain is None and has_chain_column
            chain = "rows" if in_rows else "total" if each.chain is None or "+" in each.chain else each.chain
            duplicates[each.field, chain, each.sample, each.repeat].append(column)
    for columns in duplicates.values():
        if len(columns) > 1 and not headings[columns[0]].chosen:
            kept = _preferred(headings, columns, has_corrections)
            if len(kept) > 1:
                _refuse_ambiguity(headings, kept, _likeliest(headings, kept, rows), into, line)
                for column in kept[1:]:
                    headings[column] = headings[column].explained(OPEN)
            drop(
                [column for column in columns if column not in kept],
                f"{quoted(headings[kept[0]].text)} is read for this",
            )
    if has_corrections and any(each.is_reading and each.words & {"reading"} for each in headings):
        into.report.warn("The table's loss or correction column was not added to its readings.", line)
    return headings


def settle_units(headings: list[Heading], noted: set[str], is_sole: bool, into: Collector, line: int) -> list[Heading]:
    """Decide the unit of power columns that state none. It is dBm unless a note or a neighbour suggests otherwise.

    `noted` holds the units that the sheet's notes state. They apply only if this is the sheet's only table (`is_sole`).
    Otherwise any unit but dBm is reported as a problem.
    """
    bare = [each for each in headings if each.is_reading and not each.unit]
    if not bare or into.options.power_unit or any(each.field == "unit" for each in headings):
        return headings
    if is_sole and len(noted) == 1:
        return [replace(each, unit=min(noted)) if each in bare else each for each in headings]
    beside = {each.unit for each in headings if each.field == bare[0].field and each.chain}
    if others := (noted | beside) - {"", "dbm"}:
        into.report.refuse(
            f"{quoted(bare[0].text)} has no unit, and a note or a column beside it has {UNIT_NAMES[min(others)]}. "
            "Put the unit in its heading, or set power_unit.",
            line,
        )
    return headings


def _preferred(headings: list[Heading], columns: list[int], has_corrections: bool) -> list[int]:
    """Narrow down columns that compete for one reading, but only where one is clearly the measurement."""
    # With no unit, "Power level" is what many test tools call their setting.
    columns = [
        column for column in columns if headings[column].unit or "level" not in headings[column].words
    ] or columns
    in_dbm = [column for column in columns if headings[column].unit == "dbm"]
    if in_dbm and all(headings[column].unit for column in columns):
        columns = in_dbm
    if (
        any(headings[column].words & w.FINAL or headings[column].chain == "total" for column in columns)
        or has_corrections
    ):
        # One may be the other with a loss or a duty factor added.
        return columns
    for preferred_words in (w.MEASURED, w.AVERAGE):
        if narrowed := [column for column in columns if headings[column].words & preferred_words]:
            columns = narrowed
    return [column for column in columns if headings[column].text in READING_FIELDS] or columns


def _refined_by_content(
    heading: Heading, column: int, fields: set[str | None], rows: Sequence[Row], into: Collector
) -> Heading:
    """Return a heading, corrected by what its cells hold and by the other `fields` in the table."""
    if not heading.text:
        # A Mode heading merged over two columns: 802.11n, then HT20.
        cells = distinct(rows, column) if "bandwidth" not in fields else set()
        is_width = cells and all(re.fullmatch(r"(?:v?ht|he|eht|bw)[ -]?\d+", normalised(cell)) for cell in cells)
        return replace(heading, field="bandwidth", note="") if is_width else heading
    if heading.field is None and meaning_of(heading.text).quantity == "technology":
        names = {name_key(cell_text(cell)) for cell in distinct(rows, column)}
        if "radio" not in fields and names and names <= {name_key(radio.name) for radio in into.device.radios}:
            return heading if into.options.radio else replace(heading, field="radio", note="")
        return replace(heading, field="technology", note="")
    if heading.field == "modulation":
        return replace(heading, field="rate" if "mode" in fields or into.options.mode else "mode")
    if heading.field in ("radio", "mode", "frequency_mhz", "sample", "instrument", "band", "channel", "label", "rate"):
        return heading
    cells = distinct(rows, column)
    if heading.is_reading:
        is_verdict = cells and all(isinstance(cell, str) and _VERDICT.fullmatch(cell) for cell in cells)
        if not (heading.names_power or heading.chain) and heading.words & (w.FINAL | {"value"}):
            is_verdict = not {cell_text(cell) for cell in cells if is_number(cell)} - {"0", "1"}
        return heading.ignored("a verdict, not a reading") if is_verdict else heading
    if heading.field == "chain" and heading.words & {"antenna", "ant"}:
        radios = into.device.radios
        sets = {name_key(each_set.name) for radio in radios for each_set in radio.antenna_sets}
        sets -= {name_key(chain) for radio in radios for chain in radio.chains}
        if cells and {name_key(cell_text(cell)) for cell in cells} <= sets:
            return replace(heading, field="antenna_set")
    if heading.field == "unit" and not any(normalised(cell) in POWER_UNITS for cell in cells):
        return heading.ignored("it holds no unit of power")
    if heading.field == "quantity":
        if len(cells) < 100 and any(subject_of(cell_text(cell)).words for cell in cells):
            return heading
        if heading.words == {"measurement"}:
            return replace(heading, field="power_dbm")
        return heading.ignored(UNKNOWN)
    is_target = (
        not heading.field
        and heading.words & {"target", "nominal", "rated", "declared"}
        and not heading.words & w.RADIATED
    )
    if is_target or heading.field in TUNE_UP_FIELDS:
        has_both = any(isinstance(cell, str) and re.search(r"\d.*(?:±|\+/?-)", cell) for cell in cells)
        if is_target and ("tune_up_dbm" in fields or heading.words & {"frequency", "freq", "evm", "gain", "density"}):
            return heading
        is_alone = heading.field == "tolerance_db" and "tuneup" in heading.words and "tune_up_dbm" not in fields
        if is_alone and not has_both and "db" not in heading.words and not all(map(_is_tolerance, cells)):
            return replace(heading, field="max_tune_up_dbm", note="read as the top of the tune-up, by its size")
        if has_both or (is_target and ("tolerance_db" in fields or heading.tolerance_db is not None)):
            note = "read as the tune-up, since it has a tolerance" if is_target else ""
            return replace(heading, field="tune_up_dbm", note=note)
    return heading


def may_be_setting(heading: Heading) -> bool:
    """Whether a heading says no more than Power, which test tools also call what they asked for."""
    is_open = heading.field == "power_dbm" and not (heading.chosen or heading.chain or heading.text in READING_FIELDS)
    return is_open and "power" in heading.words and heading.words <= {"tx", "transmit", "power", "level", "dbm"}


def _is_tolerance(cell: Cell) -> bool:
    return bool(re.fullmatch(r"(?:±|\+/?-).*|\+.*-.*|\+?[0-6](?:[.,]\d+)?(?: ?db)?", normalised(cell)))


def _rank(heading: Heading, cells: set[Cell]) -> tuple[bool, ...]:
    """Return a sort key for columns that hold the same field. The lowest is the one to read."""
    words = heading.words
    is_numeric = any(re.search(r"\d", cell_text(cell)) for cell in cells)
    return (
        not cells,
        bool(words & w.MEASURED),
        heading.field == "frequency_mhz" and heading.unit != "mhz",
        heading.field == "channel" and not is_numeric,
        not words & {"chain", "serial", "sn", "instrument"},
        heading.field == "mode" and words != {"mode"},
    )


def _split_channel_and_frequency(headings: list[Heading], rows: Sequence[Row]) -> None:
    """Tell apart the two columns under one merged heading, such as `Channel & Frequency`."""
    for column, (left, right) in enumerate(pairwise(headings)):
        names_both = left.field == "frequency_mhz" and left.words & {"channel", "ch", "chan"} and not left.chosen
        if not names_both or right.text not in ("", left.text) or not any(map(figure, distinct(rows, column + 1))):
            continue
        is_channel_first = bool(re.match(r"(?i)\W*(?:test )?ch", left.text))
        channel, frequency = (column, column + 1) if is_channel_first else (column + 1, column)
        headings[channel], headings[frequency] = replace(left, field="channel", unit=""), left


def _likeliest(headings: list[Heading], columns: list[int], rows: Sequence[Row]) -> int:
    """Return the column most likely to be the measurement: corrected, not whole as a setting is, then highest."""
    numeric = numeric_columns(headings, rows)

    def rank(column: int) -> tuple[bool, bool, float]:
        return (
            "corrected" in headings[column].words,
            numeric[column].has_fractions,
            max((each.value for each in numeric[column].db if each), default=-math.inf),
        )

    return max(reversed(columns), key=rank)


def _refuse_ambiguity(headings: list[Heading], columns: list[int], likeliest: int, into: Collector, line: int) -> None:
    """Report that several columns could hold one field, and suggest the likeliest."""
    named = " and ".join(f"{quoted(headings[column].text)} (column {column + 1})" for column in columns)
    field, chain = headings[likeliest].field or "", headings[likeliest].chain
    remedy = column_remedy(f"{field}:{chain}" if chain and field in READING_FIELDS else field, headings, likeliest)
    message = f"{named} could each be {field}. Say which with the columns option, such as {remedy['value']}."
    into.report.refuse(message, line, likeliest + 1, [remedy])
