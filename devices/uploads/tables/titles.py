"""Interpret the titles above a table, and its sheet's name: what was measured, and for which mode or chain."""

import re
from dataclasses import dataclass, replace

from devices.documents.values import name_key, quoted
from devices.uploads.cells.grid import Row, cell_text
from devices.uploads.cells.numbers import POWER_UNITS
from devices.uploads.chains import chain_label, is_total
from devices.uploads.options import READING_FIELDS
from devices.uploads.tables import words as w
from devices.uploads.tables.headings import Heading, read_heading
from devices.uploads.wifi import band_of

NOTE = re.compile(r"(?:notes?|remarks?|comments?|n\.?b|hinweis|anmerkung)\b|[*#†注备備※]|\(?\d\)|\d\.\s", re.I)

# A formula, a sentence or a stated limit is a remark on a table, not the title of the next.
_PROSE = re.compile(
    r"=.*[+*×]|\b(?:is|are|was|were|has|have)\b|^\W*(?:\w+ )?limit\W+(?:is )?\d+(?:\.\d+)? ?(?:dbm|m?w)", re.I
)
# "100 mW module" rates a product, "2TX 2RX" counts its chains and "Calibration due" is of an instrument.
_ASIDE = re.compile(r"(?:(?<=\d)|(?<=\d ))(?:dbm|[mu]?w)\b|\drx\b|calibration\W+(?:due|date|valid)")
_NOTED_UNIT = re.compile(
    r"(?:\bunits?\W*(?:is |are )?|单位\W*|単位\W*|\b(?:powers?|values?|readings?|results?|figures?) +"
    r"(?:(?:is|are|shown|given|stated|expressed|measured|reported|above|below) +)*in +)(dbm|[mu]?w)\b(?! ?/)"
)
_PRODUCT = re.compile(r"\b(?:model|product)\W+\S+", re.I)
_STATED_FIELDS = ("radio", "mode", "chain", "sample", "antenna_set", "band", "instrument")
_WIFI_MODE = re.compile(r"802\.11 ?(?:a[cx]|be|[abgn])\b(?:[ _-]?\(?(?:(?:v?ht|he|eht) ?\d+|\d+ ?mhz)\)?)?", re.I)
# A table under one of these is not of output power, even where its columns say Power or dBm.
_OTHER_POWER = frozenset(
    {"psd", "ppsd", "density", "sensitivity", "rx", "receiver", "rssi", "spurious", "harmonics", "edge", "consumption"}
    | {"calibration"}
)
# These may have measured power beside them, but then its column says so.
_INTENDED_POWER = frozenset({"target", "targets", "limit", "limits", "setting", "settings", "tuneup"})
# These also occur in the names of products and companies, where they say nothing of the quantity.
_IN_NAMES_TOO = frozenset({"rx", "receiver", "edge", "calibration"})
_QUALIFIER = "|".join(sorted(_INTENDED_POWER | _IN_NAMES_TOO))
_QUALIFIES_POWER = re.compile(rf"(?:{_QUALIFIER})[ _]+(?:\w+ +){{0,3}}power|power[ _(:-]+(?:{_QUALIFIER})(?!\W*\d)")
_OTHER_QUANTITY = frozenset({"bandwidth", "obw", "evm", "gain", "error", "sar", "duty", "stability", "loss", "mask"})


@dataclass(frozen=True, slots=True)
class Subject:
    """What a title says was measured. `words` is empty if it does not say."""

    text: str = ""
    words: frozenset[str] = frozenset()

    @property
    def is_power(self) -> bool:
        return bool(self.words & (w.POWER | {"eirp", "erp"}))

    @property
    def is_row_of_power(self) -> bool:
        """Whether this, as the name of what one row measured, is output power."""
        is_power = self.is_power or bool(self.words & (w.PEAK | w.AVERAGE))
        return is_power and not self.words & {*w.NOT_THE_READING, "tuneup", *_OTHER_QUANTITY}

    def beside(self, headings: list[Heading]) -> "Subject":
        """Return the subject without the words that a column of its own accounts for.

        Under the title "EIRP", a power column beside an EIRP column is conducted.
        """
        heading_words = [each.words for each in headings if not each.words & {"limit", "limits", "margin"}]
        explained = frozenset[str]().union(*heading_words) & (
            w.RADIATED | _OTHER_POWER | _INTENDED_POWER | {"spectral"}
        )
        if not any(each.is_reading and each.words & w.POWER for each in headings):
            return self
        return replace(self, words=self.words - explained)

    def apply(self, heading: Heading) -> Heading:
        """Return a heading as it reads under this title, which fills in only what the heading leaves out."""
        if not heading.is_reading or not self.words:
            return heading
        if not (heading.chosen or heading.text in READING_FIELDS) and self._rules_out(heading):
            return heading.ignored(f"it stands under {quoted(self.text)}", doubtful=True)
        words, field = heading.words, heading.field
        kinds = self.words & {"eirp", "erp", "conducted"}
        if field == "power_dbm" and not heading.chosen and heading.text != field and "conducted" not in words:
            if kinds in ({"eirp"}, {"erp"}):
                field = f"{min(kinds)}_dbm"
            elif "radiated" in self.words and "conducted" not in kinds:
                return heading.ignored(f"under {quoted(self.text)} it could be EIRP or ERP", doubtful=True)
        if not words & (w.PEAK | w.AVERAGE):
            words |= self.words & (w.PEAK | w.AVERAGE)
        units = self.words & POWER_UNITS
        unit = heading.unit or (min(units) if len(units) == 1 else "")
        return replace(heading, field=field, words=words, unit=unit)

    def _rules_out(self, heading: Heading) -> bool:
        """Whether this title shows that a column is not measured output power."""
        words = self.words
        lists_power_too = self.is_power and "and" in words
        if words & _OTHER_POWER:
            return not (lists_power_too and heading.words & w.POWER)
        if words & _INTENDED_POWER:
            return not (lists_power_too or (words | heading.words) & w.MEASURED)
        return bool(words & _OTHER_QUANTITY) and not self.is_power and not heading.names_power


def subject_of(text: str) -> Subject:
    """Return what a title says was measured, or an empty subject if it does not say."""
    folded = w.folded(re.sub(r"[&+]|\bvs\b|\bwith\b|\bagainst\b", " and ", text))
    folded = _ASIDE.sub(" ", folded)
    words = frozenset(w.words_of(folded))
    if words & w.POWER and not _QUALIFIES_POWER.search(folded):
        # In "Output power, limit 30 dBm" the table is still one of output power.
        words -= _INTENDED_POWER | _IN_NAMES_TOO
    elif not words & w.POWER and sum(word.isalpha() and not w.is_known(word) for word in words) > 1:
        # "Acme Calibration Labs" is a name.
        words -= _IN_NAMES_TOO
    quantity_words = w.POWER | w.PEAK | w.AVERAGE | w.RADIATED | _OTHER_POWER | _INTENDED_POWER | _OTHER_QUANTITY
    # One letter in a title is an initial or part of a name, unless it stands in brackets.
    if not re.search(r"[(\[]W[)\]]|\bin W\b|: ?W$|(?i:\bwatts?\b)", text):
        words -= {"w"}
    return Subject(text, words) if words & (quantity_words | POWER_UNITS) else Subject()


def noted_units(rows: list[Row]) -> set[str]:
    """Return the units that notes such as "All powers are in mW" state."""
    lines = (" ".join(cell for cell in row if isinstance(cell, str)) for row in rows)
    return {unit for line in lines for unit in _NOTED_UNIT.findall(w.folded(line))}


@dataclass(frozen=True, slots=True)
class Titles:
    """What the titles above a table say: its subject, and values for fields such as the mode.

    A value is `stated` outright (`Mode: 802.11b`) or `implied` by a bare name. `nearest` lists the fields that the last
    title named, which the next title at that level replaces.
    """

    subject: Subject
    stated: dict[str, str]
    implied: dict[str, str]
    nearest: tuple[str, ...] = ()

    def below(self, rows: list[Row], modes: frozenset[str]) -> "Titles":
        """Return these titles updated by more lines under them. Whatever the new lines do not mention carries over."""
        stated, implied, nearest = dict(self.stated), dict(self.implied), self.nearest
        subjects: list[Subject] = []
        stale = set(self.nearest)
        for row in rows:
            cells = [cell_text(cell)[:300] for cell in row if cell != ""]
            is_note = NOTE.match(cells[0].lstrip("# ")) and not cells[0][0].isdigit()
            if is_note or _PROSE.search(" ".join(cells)):
                continue
            for key, value in _key_value_pairs(cells) or [("", " ".join(cells))]:
                field = read_heading(key).field or ""
                if _states_field(key, value, field):
                    stated[field] = value
                elif _is_title(key, value, field):
                    named = implied_by(value, modes) or implied_by(key, modes)
                    subjects.append(subject_of(f"{key}: {value}" if key else value))
                    if not named and not subjects[-1].words:
                        implied = {name: text for name, text in implied.items() if name not in stale}
                    implied, nearest, stale = implied | named, tuple(named), stale - set(named)
                    stated = {name: text for name, text in stated.items() if name not in named}
        return Titles(_merged(self.subject, [each for each in subjects if each.words]), stated, implied, nearest)


def _states_field(key: str, value: str, field: str) -> bool:
    """Whether a `Key: value` line sets a field of the readings.

    `Antenna: PCB dipole` and `DUT: Acme router` describe the product, and name no chain or sample.
    """
    words = read_heading(key).words
    if field == "chain":
        return "chain" in words or is_total(value) or bool(re.fullmatch(r"\d+|[a-h]", chain_label(value)))
    return field in _STATED_FIELDS and not words <= {"dut", "eut", "equipment", "transmitter", "test", "name"}


def _is_title(key: str, value: str, field: str) -> bool:
    """Whether `Key: value` heads the table, as `Table 3: ...` does, or is some other fact such as `Limit: 30 dBm`."""
    if not key or field in ("quantity", "unit") or re.match(r"(?i)table|title|figure|802", key):
        return True
    names_subject = subject_of(key).is_power or subject_of(key).words & _OTHER_POWER
    return bool(names_subject) and not re.fullmatch(r"\W*[\d.,]+ ?\w{0,3}", value) and field != "instrument"


def mode_in(text: str, modes: frozenset[str]) -> str:
    """Return the mode that a text names, as it spells it, or an empty text unless it names exactly one."""
    if name_key(text) in modes:
        return text
    named: list[str] = _WIFI_MODE.findall(text)
    return named[0] if len(named) == 1 and not re.search(r"802\.11 ?\w+ ?[/,]", text) else ""


def implied_by(text: str, modes: frozenset[str]) -> dict[str, str]:
    """Return the mode, chain, sample and band that a title names. `modes` holds the `name_key` of each device mode."""
    implied = {}
    if mode := mode_in(text, modes):
        implied["mode"] = mode
    heading = read_heading(_PRODUCT.sub(" ", text))
    if heading.chain not in (None, "total") or (heading.chain and heading.words <= w.TOTAL | w.POWER):
        implied["chain"] = heading.chain or ""
    if heading.sample:
        implied["sample"] = heading.sample
    if band_of(text, bare=False):
        implied["band"] = text
    return implied


def _key_value_pairs(cells: list[str]) -> list[tuple[str, str]]:
    """Return the `Key: value` entries of a line, whether each is in one cell or two."""
    pairs = []
    cells = cells[:40]
    while cells:
        key, colon, value = (part.strip() for part in re.sub("[：=]", ":", cells.pop(0), count=1).partition(":"))
        if not value and cells and (colon or len(cells) % 2):
            value = cells.pop(0)
        if value:
            pairs.append((key.lstrip("# "), value))
    return pairs


def _merged(earlier: Subject, later: list[Subject]) -> Subject:
    """Return the last subject that names a quantity, with what later lines such as `Unit: mW` or `Peak` add to it."""
    subject = earlier
    for each in later:
        names_quantity = each.is_power or each.words & (_OTHER_POWER | _INTENDED_POWER | _OTHER_QUANTITY)
        if names_quantity and not (each.words & {"bandwidth"} and _WIFI_MODE.search(each.text)):
            subject = each
        else:
            kept = subject.words - (POWER_UNITS if each.words & POWER_UNITS else frozenset())
            kept -= w.PEAK | w.AVERAGE if each.words & (w.PEAK | w.AVERAGE) else frozenset()
            subject = Subject(subject.text or each.text, kept | (each.words - _OTHER_QUANTITY))
    return subject
