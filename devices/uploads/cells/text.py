"""Decode bytes to text, in whichever encoding a bench PC saved them."""

import codecs
import re
import unicodedata
from collections.abc import Collection
from itertools import islice
from typing import NamedTuple

import charset_normalizer

from devices.errors import InvalidError, Problem

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# In order of preference for a tie. Each double-byte code page has the byte range of its common characters.
_CODE_PAGES = {
    "cp1252": None,
    "gb18030": (b"\xb0\xa1", b"\xd7\xfe"),
    "cp932": (b"\x82\x9f", b"\x98\x72"),
    "cp1250": None,
    "cp1251": None,
    "cp950": (b"\xa4\x40", b"\xc6\x7e"),
    "cp949": (b"\xb0\xa1", b"\xc8\xfe"),
    "mac_roman": None,
    "cp850": None,
}
_SYMBOLS = frozenset("±µμ°–—−－×“”‘’…（），：／\xa0\u3000")
_EVERYDAY_LETTERS = frozenset("äöüßéèêàáâãçíñóôõúåøæąćęłńśźżčěřšžůőű")
_FOREIGN_RUN = re.compile(r"[^\x00-\x7f]+")
_FOREIGN_LINE = re.compile(rb"[\x80-\xff][^\r\n]{0,200}")


class Decoded(NamedTuple):
    """Decoded text. `guessed` names the code page if it had to be guessed."""

    text: str
    guessed: str = ""


def decode_text(content: bytes, encoding: str = "", expected: Collection[str] = ()) -> Decoded:
    """Decode a file, and normalise its line ends. Raises `InvalidError` if it is not text.

    `expected` lists words that it is likely to contain, which help to tell one code page from another.
    """
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if content.startswith(mark)), "")
    known = marked or encoding or _utf16_without_bom(content)
    guessed = ""
    try:
        text = content.decode(known or "utf-8")
    except UnicodeError as error:
        if known or _mostly_utf8(content):
            raise _undecodable(content, known or "utf-8", error) from None
        guessed = _guess_code_page(content, expected)
        text = content.decode(guessed)
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if (position := text.find("\x00")) >= 0:
        message = "This is not text, or the file is damaged: it holds a zero byte. Export it again as CSV or xlsx."
        raise InvalidError(Problem(message, line=text.count("\n", 0, position) + 1))
    return Decoded(text, guessed)


def _utf16_without_bom(content: bytes) -> str:
    """Detect UTF-16 from the zero byte in each Latin character. Return the encoding, or an empty text."""
    head = content[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) < max(1, len(head) // 8) or min(even, odd) * 4 > max(even, odd):
        return ""
    return "utf-16-be" if even > odd else "utf-16-le"


def _mostly_utf8(content: bytes) -> bool:
    """Whether this is UTF-8 with a few stray bytes. Read in a code page, all its other accents would be garbled."""
    text = content[: 2**20].decode("utf-8", "replace")
    faults = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - faults > 4 * faults


def _guess_code_page(content: bytes, expected: Collection[str]) -> str:
    """Return the code page that decodes the file into the most plausible text."""
    spans = islice(_FOREIGN_LINE.finditer(content), 200)
    sample = b"\n".join(content[max(0, match.start() - 1) : match.end()] for match in spans)
    words = [word.casefold() for word in expected if not word.isascii()]
    scores = {}
    for name in _CODE_PAGES:
        text = sample.decode(name, "replace")
        scores[name] = sum(_plausibility(run, name) for run in _FOREIGN_RUN.finditer(text))
        scores[name] += sum(10 * len(word) for word in words if word[1:] in text.casefold() and word[0] in text.lower())
    # Statistics on letters need a fair amount of text, which a table seldom has: they only break a tie.
    if best := charset_normalizer.from_bytes(sample, cp_isolation=list(_CODE_PAGES)).best():
        scores[best.encoding] += 0.25 * (len(sample) > 500)
    for name in sorted(scores, key=lambda name: -scores[name]):
        try:
            content.decode(name)
        except UnicodeDecodeError:
            continue
        return name
    return "latin-1"


def _plausibility(run: re.Match[str], code_page: str) -> float:
    """Score how much a run of non-ASCII characters looks like something a person wrote, in points per byte."""
    around = run.string[max(0, run.start() - 1) : run.start()] + run.string[run.end() : run.end() + 1]
    in_latin_word = any(char.isalpha() for char in around)
    everyday = _CODE_PAGES[code_page]
    score = 0.0
    for char in run[0]:
        encoded = char.encode(code_page, "replace")
        script = unicodedata.name(char, "?").split()[0]
        if char in _SYMBOLS:
            score += (2 if len(run[0]) <= 2 else 0.5) * len(encoded)
        elif script == "LATIN" and in_latin_word and len(run[0]) <= 3:
            score += 1.5 if char.lower() in _EVERYDAY_LETTERS else 0.5
        elif script == "CYRILLIC" and everyday is None and not in_latin_word:
            score += 1.2 if run[0][1:].islower() else 0.5
        elif script in ("HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA") and code_page == "cp932":
            score += 3
        elif everyday and len(encoded) == 2 and everyday[0] <= encoded <= everyday[1]:
            score += 0.5 if around.isalpha() and len(around) == 2 and len(run[0]) == 1 else 2
        else:
            score -= 1
    return score


def _undecodable(content: bytes, encoding: str, error: UnicodeError) -> InvalidError:
    line = content[: getattr(error, "start", 0)].decode(encoding, "ignore").count("\n") + 1
    message = (
        f"This is not valid {encoding} text. Save the file as UTF-8, or name its encoding with the encoding option."
    )
    return InvalidError(Problem(message, line=line))
