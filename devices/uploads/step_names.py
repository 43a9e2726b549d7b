"""Find the frequency, chain and mode inside a test step's name, such as `TX power 2437 MHz Ant1`."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from devices.documents.values import quoted
from devices.uploads.cells.numbers import to_mhz
from devices.uploads.chains import CHAIN_WORD

_START, _END = r"(?<![a-z\d])", r"(?![a-z\d])"
_WIFI_MODE = re.compile(
    rf"{_START}(?:(?:802\.?)?11(?:a[cx]|be|[abgn])(?: ?\(?-?(?:(?:v?ht|he|eht|bw)[ -]?(?:20|40|80|160|320)"
    rf"|(?:20|40|80|160|320) ?m(?:hz)?)\)?)?|(?:v?ht|he|eht)(?:20|40|80|160|320)){_END}",
    re.I,
)
_CHAIN = re.compile(
    rf"{_START}{CHAIN_WORD}[ #-]?(?:\d|[a-h])(?: ?\+ ?(?:{CHAIN_WORD} ?)?\d)*{_END}"
    r"(?![.,]\d| (?:[kmg]hz|mbps|dbm?|slots?)(?![a-z]))",
    re.I,
)
_CHANNEL = re.compile(rf"{_START}(?:channel|chan|ch|[eu]?arfcn)[ .#=-]?(\d{{1,7}}){_END}(?![.,]\d| ?[kmg]hz)", re.I)
_WITH_UNIT = re.compile(r"(?<![\d.,])(\d{1,11}(?:[.,p]\d{1,6})?) ?([kmg]?hz)(?![a-z])", re.I)
_BARE = re.compile(rf"{_START}(?<![.#])(?:f|freq)?([1-9]\d{{3}}(?:\.\d{{1,3}})?){_END}", re.I)
_COUNTER = re.compile(rf"{_START}(?:sn|id|no|step|run|rev|fw)[ .#-]?\d+{_END}", re.I)
# An identifier has no decimal point, so `2_4ghz` stands for 2.4 GHz.
_UNDERSCORE_AS_POINT = re.compile(r"(?<=(?<![a-z\d])[256])_(?=\d{1,3}_?g(?:hz)?(?![a-z]))", re.I)
# A figure in hertz that is not the carrier: a width, an offset, or the name of a Wi-Fi band.
_NOT_THE_CARRIER = re.compile(
    rf"{_START}(?:[rvc]?bw|bandwidth|span|offset|scs)[ =:-]?[\d.]+ ?(?:[km]hz)?"
    rf"|(?<![\d.,])(?:(?:1\.4|3|5|10|15|20|40|80|100|160|320) ?mhz|(?:2[.,p]4|5(?:[.,p][1-8])?|6) ?ghz)(?![a-z])"
    rf"|{_START}(?:gsm|e?gprs|edge|dcs|pcs|wcdma|umts) ?(?:850|900|1[789]00|2100){_END}",
    re.I,
)


class Step(NamedTuple):
    """What a step's name says. `rest` is the name without those parts, and so says what was measured."""

    frequency_mhz: float | None
    channel: int | None
    chain: str
    mode: str
    rest: str


def read_step(name: str, modes: Iterable[str] = (), chains: Iterable[str] = ()) -> Step:
    """Split a step's name. `modes` and `chains` are the device's own names, which are looked for too.

    A number of four digits with no unit is in MHz. Raises `ValueError` if the name has two frequencies or two chains.
    """
    rest = " ".join(_UNDERSCORE_AS_POINT.sub(".", name[:300]).replace("_", " ").split())
    mode, rest = _take_mode(rest, tuple(modes))
    channels, rest = _take(_CHANNEL, rest)
    labels, rest = _take(_CHAIN, rest)
    if not labels and (named := [re.escape(each) for each in chains if len(each) > 1 and not each.isdigit()]):
        labels, rest = _take(re.compile(rf"{_START}(?:{'|'.join(named)}){_END}", re.I), rest)
    rest = _NOT_THE_CARRIER.sub(" ", rest)
    stated, rest = _take(_WITH_UNIT, rest)
    frequencies = {to_mhz(float(re.sub("(?i)[,p]", ".", each[1])), each[2].lower()) for each in stated}
    if not frequencies:
        bare, rest = _take(_BARE, _COUNTER.sub(" ", rest))
        frequencies = {float(each[1]) for each in bare}
    for what, count in (("frequency", len(frequencies)), ("channel", len(channels)), ("chain", len(labels))):
        if count > 1:
            raise ValueError(f"{quoted(name)} names more than one {what}. Give each step one.")
    channel = int(channels[0][1]) if channels else None
    return Step(min(frequencies, default=None), channel, labels[0][0] if labels else "", mode, " ".join(rest.split()))


def _take(pattern: re.Pattern[str], text: str) -> tuple[list[re.Match[str]], str]:
    """Return a pattern's matches, and the text without them."""
    return list(pattern.finditer(text)), pattern.sub(" ", text)


def _take_mode(text: str, modes: tuple[str, ...]) -> tuple[str, str]:
    """Return the longest of the device's modes or Wi-Fi modes that a text names, and the text without it."""
    found = [(match, mode) for mode in modes if len(mode) > 1 and (match := _spellings(mode).search(text))]
    if match := _WIFI_MODE.search(text):
        found.append((match, re.sub(r"^(?:802\.?)?11", "802.11", match[0])))
    if not found:
        return "", text
    match, mode = max(found, key=lambda each: len(each[0][0].rstrip(")")))
    return mode, f"{text[: match.start()]} {text[match.end() :]}"


@lru_cache(maxsize=1024)
def _spellings(mode: str) -> re.Pattern[str]:
    """Return a pattern for a mode's name, whatever stands between its words."""
    words = re.findall(r"[^\s_()-]+", mode) or [mode]
    return re.compile(_START + "[ ()-]*".join(map(re.escape, words)) + rf"{_END}\)?", re.I)
