"""A sheet of cells, whatever kind of file it came from."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

K = TypeVar("K")
V = TypeVar("V")

# A workbook's numbers stay numbers, since their decimal mark is not in doubt. Its dates become ISO 8601 text.
Cell = str | float
Row = tuple[Cell, ...]

# What `unpack.py` puts in the place of a formula that was never calculated.
UNCALCULATED = "#UNCALCULATED"

_MAX_REMEMBERED = 50_000
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\xad]")
_NOTHING = re.compile(r"[-‐‑‒–—―−－_/／\\.]*|n[./]?[at]\.?|#n/a|null|none|not (?:tested|applicable|measured)", re.I)


@dataclass(slots=True)
class Sheet:
    """A sheet's non-empty rows, each with its line or row number. Text is trimmed, and an empty cell is "".

    A text file is one sheet with no name, and only it has a `separator`. A cell merged downwards is repeated in each of
    its rows.
    """

    name: str = ""
    rows: list[Row] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    separator: str = ""
    hidden: bool = False


class Memo(dict[K, V]):
    """A bounded cache of a function's results, used as `memo[argument]`.

    Tables repeat their cells, so this saves both time and memory.
    """

    def __init__(self, compute: Callable[[K], V]) -> None:
        self._compute = compute

    def __missing__(self, key: K) -> V:
        if len(self) >= _MAX_REMEMBERED:
            self.clear()
        value = self[key] = self._compute(key)
        return value


def cleaned(text: str) -> str:
    """Remove outer spaces, invisible marks, and the ="..." that keeps Excel from reformatting a cell."""
    text = (text if text.isascii() else unicodedata.normalize("NFC", _INVISIBLE.sub("", text))).strip()
    return text[2:-1].strip() if text.startswith('="') and text.endswith('"') else text


def cell_text(cell: Cell) -> str:
    """Return a cell as text, as it was typed: the serial number 1042 is not 1042.0."""
    if isinstance(cell, str):
        return cell
    return str(int(cell)) if cell.is_integer() and abs(cell) < 1e20 else f"{cell:.15g}"


def is_nothing(cell: Cell) -> bool:
    """Whether a cell is blank, or one of the marks for no value, such as /, - or N/A."""
    return isinstance(cell, str) and not cell[-1:].isdigit() and _NOTHING.fullmatch(cell) is not None
