"""Interpret a column's heading: its field, unit, chain and so on."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from devices.documents.values import name_key
from devices.uploads.cells.numbers import MHZ_PER, POWER_UNITS
from devices.uploads.chains import CHAIN_WORD, is_total
from devices.uploads.options import READING_FIELDS
from devices.uploads.tables import words as w

# Two values of `Heading.note` that later steps look for: an unrecognised column, and an ambiguous power.
UNKNOWN = "not a column that Farfield reads"
OPEN = "its heading leaves open what it holds"
TUNE_UP_FIELDS = ("tune_up_dbm", "max_tune_up_dbm", "tolerance_db")

_LABEL = r"[ _#.:-]{0,3}\(?(\d{1,3}|[a-h])(?![a-z\d]|\.\d)\)?"
_ONE_CHAIN = re.compile(rf"(?:(?<![a-z])|(?<=tx)|(?<=power)){CHAIN_WORD}(?: ?(?:chain|port|ant))?{_LABEL}")
_CHAIN_SUM = re.compile(rf"{CHAIN_WORD}{_LABEL}(?: ?[+&] ?{CHAIN_WORD}?{_LABEL})+")
_BARE_SUM = re.compile(r"(?<![\w.])\d(?: ?\+ ?\d)+(?![\w.])")
_STATED_TOLERANCE = re.compile(r"(?:±|\+/?-) ?(\d{1,2}(?:[.,]\d{1,3})?) ?(?:db\b)?")
_TOLERANCE_SIGN = re.compile(r"[ (]*(?:±|\+/?-)[ ()]*(?:db)?[ )]*")
_DOWNWARD = re.compile(r"tol(?:erance)? ?\(?-(?!/?\+)|(?<![+/])-\)? ?tol")
_BARE_LABEL = re.compile(r"\d{1,2}|5[.,]5|[A-H]")
_SAMPLE = re.compile(r"(?:sample|dut|eut|unit) ?(?:no\.? ?)?#? ?(\d+|[a-h])\b")
_REPEAT = re.compile(r"(?:run|trial|mcs) ?#?\d+|[\d.]+ ?(?:mbps|mbit/s)|(?<![a-z])(?:n?s?s|stream ?)\d(?![\d.])")
_CONDITION = re.compile(r"(?<![\w.])[-+]?\d{1,3}(?:[.,]\d+)? ?(?:°c|deg ?c|v(?:[ad]c)?)\b")
_SLOTS = re.compile(
    r"(?<![\d.])([1-8]) ?-?(?:(?:tx|ul|up(?:link)?) ?)?(?:(?:time ?)?slots?|ts)\b|(?<![\d.a-z])([1-8]) ?up\b"
)
_PER_CHAIN = re.compile(r"(?i)(?:/ ?|single[ -])(?:chain|ant|port|path)")
_DISTANCE = re.compile(r"(?<![\d.,])(\d{1,4}(?:[.,]\d{1,3})?) ?m\b")


@dataclass(frozen=True, slots=True)
class Heading:
    """What a column holds. `field` is None for a column that is not read, and `note` then says why.

    `chain` is a label as written, `total`, or None if the heading names neither. `repeat` tells apart columns that
    measure the same thing, such as one per data rate. A `doubtful` column may hold a power but was not read. A `chosen`
    one was assigned by the `columns` option. `line` is set for a heading that stands at the start of a row, with its
    values beside it. `slots` is a number of GSM time slots. A column `is_explained` if the table shows that it needs no
    reading, and `is_corrected` if it is another with a correction added. One that Farfield adds is not `is_listed`.
    """

    text: str
    field: str | None = None
    words: frozenset[str] = frozenset()
    unit: str = ""
    chain: str | None = None
    sample: str = ""
    repeat: str = ""
    distance_m: float | None = None
    tolerance_db: float | None = None
    line: int | None = None
    note: str = ""
    doubtful: bool = False
    chosen: bool = False
    slots: str = ""
    is_explained: bool = False
    is_corrected: bool = False
    is_listed: bool = True

    @property
    def is_reading(self) -> bool:
        return self.field in READING_FIELDS

    @property
    def is_of_chain(self) -> bool:
        """Whether the heading names one chain, rather than none or their total."""
        return self.chain is not None and not is_total(self.chain)

    @property
    def is_per_chain(self) -> bool:
        """Whether the figure holds for each chain alike, as in `Tune-up per chain`."""
        is_each = self.words & {"per", "each"} or (self.field in TUNE_UP_FIELDS and _PER_CHAIN.search(self.text))
        return bool(is_each and self.words & w.CHAIN - {"tx"})

    @property
    def is_peak(self) -> bool:
        return bool(self.words & w.PEAK) and not self.words & w.AVERAGE

    @property
    def names_power(self) -> bool:
        """Whether the heading alone shows that this is a power, as `Ant 1` or `Result` does not."""
        return bool(self.unit or self.words & (w.POWER | w.RADIATED))

    def ignored(self, note: str, doubtful: bool = False) -> "Heading":
        """Return a copy that is not read, with `note` as the reason."""
        return replace(self, field=None, note=note, doubtful=doubtful)

    def explained(self, note: str) -> "Heading":
        """Return a copy that is not read, and about which no question need be asked."""
        return replace(self.ignored(note), is_explained=True)


def read_stack(parts: Sequence[str], own: int, chains: tuple[str, ...]) -> Heading:
    """Interpret a heading that spans several header rows, given top first.

    The last `own` parts are in this column. The others are captions that spread from the columns to its left.
    """
    text = " ".join(parts)
    if 0 < own < len(parts):
        alone = read_heading(" ".join(parts[-own:]))
        if alone.field not in (None, "chain", *READING_FIELDS) and not alone.words <= w.UNITS:
            if alone.field not in TUNE_UP_FIELDS:
                return alone
            caption = read_stack([*parts[:-own], "Power"], 1, chains)
            return replace(alone, text=text, chain=alone.chain or caption.chain, slots=alone.slots or caption.slots)
    labels = [part for part in parts if name_key(part) in chains or _BARE_LABEL.fullmatch(part)]
    rest = [part for part in parts if part not in labels]
    if not labels:
        # A chain with a name, as in "Main power (dBm)".
        labels = [word for word in re.findall(r"[^\W\d_]{2,}", text) if name_key(word) in chains]
        rest = [text.replace(labels[0], " ")] if labels else rest
    if len(labels) == 1 and (rest or (name_key(labels[0]) in chains and not labels[0].isdigit())):
        is_rate = {"rate", "mcs", "mbps", "run", "trial"} & set(w.words_of(w.folded(" ".join(rest))))
        if labels[0].isdigit() and re.search(r"(?i)slots?\W*$", " ".join(rest)):
            return replace(
                read_heading(re.sub(r"(?i)(?:tx )?slots?\W*$", f"{labels[0]} slots", " ".join(rest))), text=text
            )
        heading = read_heading(" ".join([*rest, "run 0" if is_rate else "chain 0"]))
        heading = replace(heading, repeat=labels[0]) if is_rate else replace(heading, chain=labels[0])
        return replace(heading, text=text)
    heading = read_heading(text)
    if heading.field is None and len(parts) > 1:
        # A caption over the left-hand columns, such as "Test conditions", says nothing of what they hold.
        leaf = read_heading(parts[-1])
        if leaf.field not in (None, "chain", *READING_FIELDS, *TUNE_UP_FIELDS) and not leaf.words <= w.UNITS:
            return leaf
    return heading


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    """Interpret a one-line heading from its words alone."""
    rest = w.folded(text)
    if _TOLERANCE_SIGN.fullmatch(rest):
        return Heading(text, "tolerance_db", frozenset({"tolerance"}))
    if _DOWNWARD.search(rest) and "+" not in rest:
        return Heading(text, note="a downward tolerance")
    slots = ""
    if match := _SLOTS.search(rest):
        slots, rest = match[1] or match[2], re.sub(r"\b(?:gmsk|8-?psk)\b", " ", _SLOTS.sub(" ", rest))
    chain: str | None = None
    if match := _CHAIN_SUM.search(rest) or _BARE_SUM.search(rest):
        chain, rest = match[0], match.re.sub(" ", rest)
    elif len(labels := set(_ONE_CHAIN.findall(rest))) == 1:
        chain, rest = labels.pop().upper(), _ONE_CHAIN.sub(" ", rest)
    sample, rest = _extract(_SAMPLE, rest, 1)
    repeat, rest = _extract(_REPEAT, rest, 0)
    condition, rest = _extract(_CONDITION, rest, 0)
    repeat += condition
    distance, rest = _extract(_DISTANCE, rest, 1)
    tolerance, rest = _extract(_STATED_TOLERANCE, rest, 1)
    words = frozenset(w.words_of(rest))
    if chain is None and words & w.TOTAL:
        chain = "total"
    units = sorted(words & POWER_UNITS)
    heading = Heading(
        text, None, words, units[0] if len(units) == 1 else "", chain, sample.upper(), repeat, slots=slots
    )
    if distance:
        heading = replace(heading, distance_m=float(distance.replace(",", ".")))
    if tolerance:
        heading = replace(heading, tolerance_db=float(tolerance.replace(",", ".")))
    if not (chain or sample or repeat or slots) and (field := _plain_field(words)):
        return replace(heading, field=field, unit=next(iter(sorted(words & set(MHZ_PER))), ""))
    return _as_tune_up(heading) or _as_reading(heading, len(units))


def _extract(pattern: re.Pattern[str], text: str, group: int) -> tuple[str, str]:
    """Return a group of the pattern's first match, and the text with that match removed."""
    match = pattern.search(text)
    return (match[group], pattern.sub(" ", text, count=1)) if match else ("", text)


def _plain_field(words: frozenset[str]) -> str | None:
    """Return the field of `words.FIELDS` that these words name, or None."""
    for field, (required, allowed) in w.FIELDS.items():
        if words & required and words <= required | allowed:
            if field == "antenna_set" and not words & {"antenna", "ant"}:
                continue
            return field
    return None


def _as_tune_up(heading: Heading) -> Heading | None:
    """Classify a heading that mentions a tune-up or tolerance. Return None for any other."""
    words = heading.words
    is_tolerance = bool(words & {"tolerance", "tol"})
    if "tuneup" not in words:
        allowed = {"tolerance", "tol", "db", "dbm", "power", "upper", "plus"}
        return replace(heading, field="tolerance_db") if is_tolerance and words <= allowed else None
    if words & (w.RADIATED | {"min", "minimum", "lower", "margin", "factor", "scaling", "delta", "density", "sar"}):
        return heading.ignored("not the conducted tune-up itself")
    if words & (w.MAXIMUM | {"limit"}) or (is_tolerance and words & w.WITH):
        return replace(heading, field="max_tune_up_dbm")
    is_tolerance = (is_tolerance or "db" in words) and not heading.unit and "power" not in words
    return replace(heading, field="tolerance_db" if is_tolerance else "tune_up_dbm")


def _as_reading(heading: Heading, power_units: int) -> Heading:
    """Classify a heading as a kind of reading, or mark it as ignored with the reason."""
    words = heading.words
    if words & w.WITH and heading.unit and words & w.CORRECTIONS:
        words = words - w.CORRECTIONS - w.WITH - {"cable", "cycle", "path"} | {"corrected"}
        heading = replace(heading, words=words)
    for word in sorted(words):
        if word in w.NOT_THE_READING:
            return heading.ignored(w.NOT_THE_READING[word])
    is_power = bool(power_units or words & (w.POWER | w.RADIATED))
    if not (is_power or words & w.VAGUE or heading.chain or heading.repeat or heading.sample or heading.slots):
        return heading.ignored(UNKNOWN if heading.text else "it has no heading")
    if words & (w.OTHER_UNITS | set(MHZ_PER)) or power_units > 1:
        return heading.ignored(OPEN if power_units == 1 else "its unit is not one of dBm, mW and W", is_power)
    unknown = words - w.POWER - w.VAGUE - w.MAXIMUM - w.RADIATED - w.TOTAL - w.NEUTRAL - POWER_UNITS
    # With no unit, an unknown word may be the unit. With no "measured", it may make this a figure of another kind.
    is_plain = unknown <= w.REMARKS or (power_units and words & w.MEASURED and all(map(_is_remark, unknown)))
    if unknown and not (is_power and is_plain and (power_units or words & (w.MEASURED | {"conducted", "output"}))):
        return heading.ignored(OPEN if is_power else UNKNOWN, is_power)
    if words & w.MAXIMUM and not (words & (w.POWER | w.VAGUE | w.RADIATED) or heading.chain):
        return heading.ignored("it could be a limit or a reading", is_power)
    if words & {"field", "strength", "dbuvm"}:
        if "dbuvm" not in words:
            return heading.ignored("a field strength is read only in dBµV/m", True)
        return replace(heading, field="field_dbuv_m", unit="dbuvm")
    kinds = words & {"eirp", "erp", "conducted"}
    if len(kinds) > 1 or ("radiated" in words and not kinds - {"conducted"}):
        return heading.ignored("it could be conducted power, EIRP or ERP", True)
    return replace(heading, field="eirp_dbm" if "eirp" in words else "erp_dbm" if "erp" in words else "power_dbm")


def _is_remark(word: str) -> bool:
    """Whether an unknown word leaves the meaning of a heading unchanged.

    A number does not: it is a frequency, a temperature or a chain.
    """
    return word.isalpha() and word not in ("ch", "low", "mid", "middle", "high", "time", "averaged", "count")
