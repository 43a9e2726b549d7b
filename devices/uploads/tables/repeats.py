"""Ask before taking rows or tables as repeats, where what tells them apart was not understood.

Of repeats only the highest is kept. If they are really a radio's chains, which add up, the result is too low.
"""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence

from devices.documents.values import name_key, quoted
from devices.errors import Remedy
from devices.uploads.cells.grid import Cell, Row, cell_text, is_nothing
from devices.uploads.chains import chain_label
from devices.uploads.collector import Collector
from devices.uploads.tables import words as w
from devices.uploads.tables.body import Body
from devices.uploads.tables.headings import Heading
from devices.uploads.tables.numeric import column_remedy
from devices.uploads.tables.vocabulary import meaning_of

_IDENTITY = ("radio", "mode", "bandwidth", "slots", "frequency_mhz", "channel", "sample", "rate")
_MAX_CHAINS = 8
# Words for the conditions under which one transmitter is measured again.
_CONDITIONS = frozenset(
    [
        "run",
        "trial",
        "retest",
        "repeat",
        "repeated",
        "again",
        "attempt",
        "first",
        "second",
        "third",
        "initial",
        "final",
        "before",
        "after",
        "continued",
        "cont",
        "normal",
        "nominal",
        "extreme",
        "low",
        "mid",
        "middle",
        "high",
        "hot",
        "cold",
        "room",
        "ambient",
        "temperature",
        "temp",
        "voltage",
        "battery",
        "mains",
        "condition",
        "conditions",
        "c",
        "v",
        "vdc",
        "vac",
        "ntnv",
        "ltlv",
        "lthv",
        "htlv",
        "hthv",
        "mbps",
        "mcs",
        "rate",
        "rb",
        "ru",
        "tones",
        "qpsk",
        "bpsk",
        "qam",
        "cck",
        "ofdm",
        "dsss",
        "pass",
        "fail",
        "passed",
        "failed",
        "ok",
        "day",
        "subtest",
    ]
)
_NUMBERING = re.compile(r"(?i)^\W*(?:(?:table|sheet|page|section) ?[\d.-]+|\d+(?:\.\d+)+(?= [a-z]{3}))")


def check_rows(headings: list[Heading], rows: Sequence[Row], into: Collector, line: int) -> None:
    """Ask about an unknown column that tells apart rows of one mode and frequency, as a chain column would."""
    chains = {chain_label(chain) for radio in into.device.radios if len(radio.chains) > 1 for chain in radio.chains}
    if not chains or any(each.field == "chain" or (each.is_reading and each.chain) for each in headings):
        return
    identity = [column for column, each in enumerate(headings) if each.field in _IDENTITY]
    for column, heading in enumerate(headings):
        if (
            heading.field not in (None, "technology")
            or heading.chosen
            or heading.is_explained
            or _is_understood(heading)
        ):
            continue
        cells = {row[column] for row in rows if not is_nothing(row[column])}
        if not 1 < len(cells) <= _MAX_CHAINS or all(map(_is_condition_or_measure, cells)):
            continue
        seen: dict[Row, set[Cell]] = defaultdict(set)
        for row in rows:
            seen[(*(row[at] for at in identity), *row[len(headings) :])].add(row[column])
        if any(len(each & cells) > 1 for each in seen.values()):
            are_chains = {chain_label(cell_text(cell)) for cell in cells} <= chains
            remedies = [column_remedy(field, headings, column) for field in ("chain", "ignore")]
            message = (
                f"Rows of one mode and frequency differ by {quoted(heading.text or f'column {column + 1}')}. "
                f"If it names chains, set columns to {remedies[0]['value']}{'' if are_chains else ', with chain_map'}. "
                f"If the rows are repeats, set it to {remedies[1]['value']}."
            )
            into.report.refuse(message, line, column + 1, remedies if are_chains else remedies[1:])


def check_sections(headings: list[Heading], body: Body, into: Collector) -> None:
    """Ask about titles between a table's rows, if they alone tell apart rows of one mode and frequency."""
    has_chains = any(each.field == "chain" or (each.is_reading and each.chain) for each in headings)
    if not body.sections or has_chains or all(len(radio.chains) < 2 for radio in into.device.radios):
        return
    identity = [column for column, each in enumerate(headings) if each.field in _IDENTITY]
    seen: dict[Row, str] = {}
    title = ""
    for index, row in enumerate(body.rows):
        title = body.sections.get(index, title)
        earlier = seen.setdefault((*(row[at] for at in identity), *row[len(headings) :]), title)
        if earlier != title and _differ((earlier,), (title,)):
            _ask_about_titles(earlier, title, into, body.lines[index])
            return


def _ask_about_titles(one: str, other: str, into: Collector, line: int) -> None:
    """Report that two titles head readings of one channel, unless `chain_map` says what they are."""
    labels = [text for text in (one, other) if text]
    if any(name_key(label) in map(name_key, into.options.chain_map) for label in labels):
        return
    as_totals = ",".join(f"{label}=total" for label in labels if not re.search("[,=]", label))
    message = (
        f"The readings under {quoted(other)} repeat a channel of those under {quoted(one)}. Name the chain, mode or "
        "radio in each title, or map each title to its chain with chain_map."
    )
    message += f" If they are repeats, set chain_map to {as_totals}." if as_totals else ""
    into.report.refuse(message, line, remedies=[Remedy(option="chain_map", value=as_totals)] if as_totals else [])


def _is_understood(heading: Heading) -> bool:
    is_condition = bool(heading.words & _CONDITIONS)
    return is_condition or (
        meaning_of(heading.text).quantity not in ("unknown", "technology") and not _is_port(heading)
    )


def _is_port(heading: Heading) -> bool:
    """Whether a heading such as `RF output` or `Antenna ID used` could name where the power was measured."""
    is_open = meaning_of(heading.text).quantity in ("power", "harmless") and not meaning_of(heading.text).unit
    return is_open and bool(heading.words & (w.CHAIN | {"output", "connector"}))


def _is_condition_or_measure(cell: Cell) -> bool:
    text = cell_text(cell)
    return bool(re.fullmatch(r"-?\d+[.,]\d+|-?\d{2,}", text) or set(w.words_of(w.folded(text))) & _CONDITIONS)


class TitledTables:
    """Remembers which title each of a file's readings stood under, to check the repeats between tables."""

    def __init__(self, into: Collector) -> None:
        self._into = into
        self._starts: list[int] = []
        self._titles: list[tuple[str, ...]] = []

    def begin(self, titles: tuple[str, ...]) -> None:
        """Note that the readings from here on stand under these titles."""
        self._starts.append(self._into.begin_table())
        self._titles.append(titles)

    def check(self, line: int) -> None:
        """Ask about the last table, if it repeats the totals of one under another title."""
        into = self._into
        chain_counts = {radio.name: len(radio.chains) for radio in into.device.radios}
        for index in sorted(into.repeated):
            reading = into.readings[index]
            earlier, later = self._titles[bisect_right(self._starts, index) - 1], self._titles[-1]
            if reading.chain is not None or reading.kind != "conducted" or not _differ(earlier, later):
                continue
            if chain_counts[reading.radio] < 2 and len(chain_counts) < 2:
                continue
            one, other = (
                next((text for text in reversed(own) if text not in rest), "")
                for own, rest in ((earlier, later), (later, earlier))
            )
            _ask_about_titles(one, other, into, line)
            return
        self._check_missing_chain(chain_counts, line)

    def _check_missing_chain(self, chain_counts: dict[str, int], line: int) -> None:
        """Ask about the last table if it was read as a total, though its title may name a chain not yet read."""
        readings, start = self._into.readings, self._starts[-1]
        title = self._titles[-1][-1]
        words = set(w.words_of(w.folded(title)))
        is_mapped = name_key(title) in map(name_key, self._into.options.chain_map)
        if not start or is_mapped or not words & w.CHAIN - {"tx"} or words & w.TOTAL:
            return
        totals = {each[:3] for each in readings[start:] if each.chain is None and each.kind == "conducted"}
        chains: dict[tuple[object, ...], set[str]] = defaultdict(set)
        for index, each in enumerate(readings if totals else ()):
            if each.chain and each[:3] in totals:
                chains[each[:3]].add(each.chain)
                earlier = self._titles[bisect_right(self._starts, index) - 1][-1]
        if any(len(read) < chain_counts[str(radio)] for (radio, *_), read in chains.items()) and earlier != title:
            message = (
                f"{quoted(title)} names none of the radio's chains, and the table under {quoted(earlier)} does. "
                "Name the chain in the title, or map the title to its chain or to total with chain_map."
            )
            self._into.report.refuse(message, line)


def _differ(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    """Whether two tables' titles differ by more than their numbering, their quantity or a test condition."""
    first, second = (
        {word for text in each for word in w.words_of(w.folded(_NUMBERING.sub("", text)))} for each in (one, other)
    )
    difference = first ^ second
    if difference & {"retest", "repeat", "repeated", "continued"}:
        return False
    if (first | second) & w.CHAIN - {"tx"} and difference & {"first", "second", "third"}:
        return True
    if difference & set("abcd") and not any(word[0].isdigit() for word in difference):
        return True
    if any(word.isdigit() or len(word) == 1 for word in difference) and (first | second) & _CONDITIONS:
        difference = {word for word in difference if word.isalpha() and len(word) > 1}
    known = w.POWER | w.VAGUE | w.MAXIMUM | w.FILLER | w.UNITS - {"a"} | w.TOTAL | _CONDITIONS
    return bool(difference - known)
