"""Interpret the titles above a table, and its sheet's name: what was measured, and for which mode or chain."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

from devices.documents.values import name_key, quoted
from devices.uploads.cells.grid import Row, cell_text
from devices.uploads.cells.numbers import POWER_UNITS, is_number
from devices.uploads.chains import chain_label, is_total
from devices.uploads.options import READING_FIELDS
from devices.uploads.tables import words as w
from devices.uploads.tables.headings import Heading, read_heading
from devices.uploads.wifi import band_of

NOTE = re.compile(r"(?:notes?|remarks?|comments?|n\.?b|hinweis|anmerkung)\b|[*#†注备備※]|\(?\d\)|\d\.\s", re.I)

# A formula, a sentence or a stated limit is a remark on a table, not the title of the next.
_PROSE = re.compile(
    r"=.*[+*×]|\b(?:is|are|was|were|has|have|shall|must|should|will|can)\b"
    r"|^\W*(?:\w+ )?limit\W+(?:is )?\d+(?:\.\d+)? ?(?:dbm|m?w)",
    re.I,
)
# "100 mW module" rates a product, "2TX 2RX" counts its chains and "Calibration due" is of an instrument.
_ASIDE = re.compile(r"(?:(?<=\d)|(?<=\d ))(?:dbm|[mu]?w)\b|\drx\b|calibration\W+(?:due|date|valid)")
_NOTED_UNIT = re.compile(
    r"(?:\bunits?\W*(?:is |are )?|单位\W*|単位\W*|\b(?:powers?|values?|readings?|results?|figures?) +"
    r"(?:(?:is|are|shown|given|stated|expressed|measured|reported|above|below) +)*in +)(dbm|[mu]?w)\b(?! ?/)"
)
_PRODUCT = re.compile(r"\b(?:model|product)\W+\S+", re.I)
_STATED_FIELDS = ("radio", "mode", "chain", "sample", "antenna_set", "band", "instrument")
_WIFI_MODE = re.compile(
    r"802\.11 ?(?:a[cx]|be|[abgn])(?![a-z])"
    r"(?:[ _-]{0,3}\(?(?:(?:v?ht|he|eht|bw)[ -]?\d+|\d{2,3} ?m(?:hz)?\b"
    r"|(?:20|40|80|160|320)(?![\d.]| ?[a-z°%]{1,3}\b))\)?)?",
    re.I,
)
_SHORT_WIFI_MODE = re.compile(
    r"(?<![\w.])(?:11(?:a[cx]|be|[abgn])(?:[ _-]?(?:v?ht|he|eht)?(?:20|40|80|160|320))?"
    r"|(?:V?HT|HE|EHT)(?:20|40|80|160|320))\b"
)
_CELLULAR_BAND = re.compile(
    r"\b(?:(?:lte|(?:5g )?nr|wcdma|umts)[ _-]*(?:[ft]dd[ _-]*)?(?:band ?)?(?:[bn]?\d{1,3}|[ivx]{1,4})"
    r"|(?:gsm|e?gprs|edge|pcs|dcs) ?(?:850|900|1[89]00))\b",
    re.I,
)
_BLUETOOTH = re.compile(r"(?i)\b(?:ble|(?:bluetooth|bt)[ -](?:le|low energy|br|edr|classic)|zigbee)\b")
_SIGNATURE = re.compile(r"(?i)\w+ed by\b")
_CONDITIONS = frozenset({"normal", "extreme", "condition", "conditions", "continued", "retest"})
_BAND_WORDS = frozenset({"u", "nii", "unii", "g"})
# These belong to the table under them, and never to one under another title.
_OF_ONE_TABLE = ("radio", "mode", "chain", "band")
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
        if not (heading.chosen or heading.text in READING_FIELDS) and self.rules_out(heading):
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

    def rules_out(self, heading: Heading) -> bool:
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


# Names that a title may use, each with its field: the device's radios and named chains, and the labels in `chain_map`.
OwnNames = tuple[tuple[str, str], ...]


@dataclass(frozen=True, slots=True)
class Titles:
    """What the titles above a table say: its subject, and values for fields such as the mode.

    A value is `stated` outright (`Mode: 802.11b`) or `implied` by a bare name. `nearest` lists the fields that the last
    title named. `lines` holds the titles that apply, outermost first, each with the fields that it named.
    """

    subject: Subject
    stated: dict[str, str]
    implied: dict[str, str]
    nearest: tuple[str, ...] = ()
    lines: tuple[tuple[str, tuple[str, ...]], ...] = ()

    def below(self, rows: list[Row], modes: frozenset[str], names: OwnNames = ()) -> "Titles":
        """Return the titles of the next table, which has these rows above it.

        Its titles replace as many of the last table's, counted from the innermost. The outer ones head both tables.
        """
        stated, implied, nearest = dict(self.stated), dict(self.implied), self.nearest
        subjects: list[Subject] = []
        lines: list[tuple[str, tuple[str, ...]]] = []
        for row in _after_other_tables(rows):
            cells = [cell_text(cell)[:300] for cell in row if cell != ""]
            is_note = NOTE.match(cells[0].lstrip("# ")) and not cells[0][0].isdigit()
            if is_note or _SIGNATURE.match(cells[0]) or _PROSE.search(" ".join(cells)):
                continue
            for key, value in _key_value_pairs(cells) or [("", " ".join(cells))]:
                field = read_heading(key).field or ""
                if _states_field(key, value, field) or (field == "chain" and "chain" in _own_names_in(value, names)):
                    stated[field] = value
                    lines.append((value, (field,)))
                elif _is_title(key, value, field):
                    named = implied_by(value, modes, names) or implied_by(key, modes, names)
                    subjects.append(subject_of(f"{key}: {value}" if key else value))
                    lines.append((f"{key} {value}".strip(), tuple(named)))
                    implied, nearest = implied | named, tuple(named)
                    stated = {name: text for name, text in stated.items() if name not in named}
        outer = self.lines[: max(0, len(self.lines) - len(lines))]
        replaced = {name for _, named in self.lines[len(outer) :] for name in named if name in _OF_ONE_TABLE}
        renewed = {name for _, named in lines for name in named}
        if all(_is_plain(text) for text, _ in lines):
            # "Average power" after "802.11b peak power", or "Ant 1" after "802.11b Ant 0", goes on with the mode.
            replaced &= {"chain"}
        for name in replaced - renewed:
            stated.pop(name, None)
            implied.pop(name, None)
        subject = _merged(self.subject, [each for each in subjects if each.words])
        return Titles(subject, stated, implied, nearest, (*outer, *lines))


def _is_plain(text: str) -> bool:
    """Whether a title names nothing but a quantity, a chain, a sample, a Wi-Fi band or a test condition."""
    unknown = {word for word in read_heading(text).words if not w.is_known(word)} - _CONDITIONS
    is_band = band_of(text, bare=False) and all(not word.isalpha() or word in _BAND_WORDS for word in unknown)
    return not unknown or bool(is_band)


def _after_other_tables(rows: list[Row]) -> list[Row]:
    """Drop any table among the rows, such as one of limits, together with the title that stands right above it."""
    filled = [[cell for cell in row if cell != ""] for row in rows]
    dropped: set[int] = set()
    for index, (header, data) in enumerate(pairwise(filled)):
        is_header = len(header) > 1 and not any(is_number(cell) or ":" in cell_text(cell) for cell in header)
        is_data = len(data) > 1 and any(map(is_number, data))
        is_table = len(header) > 2 or any("(" in cell_text(cell) for cell in header) or cell_text(data[0])[0].isdigit()
        if is_header and is_data and is_table:
            dropped |= {index, index - 1} if index and len(filled[index - 1]) == 1 else {index}
        if index in dropped and is_data:
            dropped.add(index + 1)
    return [row for index, row in enumerate(rows) if index not in dropped]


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
    named: list[str] = _WIFI_MODE.findall(text) or _SHORT_WIFI_MODE.findall(text)
    return named[0] if len(named) == 1 and not re.search(r"802\.11 ?\w+ ?[/,]", text) else ""


def implied_by(text: str, modes: frozenset[str], names: OwnNames = ()) -> dict[str, str]:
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
    if len(bands := _CELLULAR_BAND.findall(text)) == 1:
        implied = {"mode": bands[0]} | implied | {"band": bands[0]}
    elif not mode and len(kinds := _BLUETOOTH.findall(text)) == 1 and _is_plain(_BLUETOOTH.sub(" ", text)):
        implied["band"] = kinds[0]
    return implied | _own_names_in(text.replace(mode, " ") if mode else text, names)


def without_band(text: str) -> str:
    """Return a text without the cellular band that it names."""
    return _CELLULAR_BAND.sub("", text).strip()


def _own_names_in(text: str, names: OwnNames) -> dict[str, str]:
    """Return the radio or chain that a title such as `Aux antenna` names, if it says nothing unknown besides."""
    found: dict[str, list[str]] = {}
    for field, name in names:
        if name_key(name) == name_key(text):
            return {field: name}
        text, count = re.subn(rf"(?i)(?<![^\W_]){re.escape(name)}(?![^\W_])", " ", text)
        found.setdefault(field, []).extend([name] * bool(count))
    rest = set(w.words_of(w.folded(text))) - w.REMARKS - {"table", "g", "side"}
    is_plain = all(w.is_known(word) or not word.isalpha() for word in rest)
    return {field: each[0] for field, each in found.items() if len(each) == 1 and is_plain}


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
