"""An exhibit as blocks of plain text, ready for any renderer. No string here is markup."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Generic, Literal, NamedTuple, TypeVar

from calculations.rf.display import NOTHING, verdict_label
from calculations.rf.results import Verdict
from compliance.exhibits.notation import Expression
from compliance.exhibits.particulars import Issuer, Paper

T = TypeVar("T")

Holds = Literal["text", "figure", "verdict"]
Tone = Literal["good", "open", "bad"]

TONES: dict[Verdict, Tone] = {
    "fail": "bad",
    "incomplete": "open",
    "needs_evaluation": "open",
    "exempt": "good",
    "pass": "good",
}
# The same, by the words that a verdict's cell can hold.
TONES_BY_LABEL = {verdict_label(verdict, partly): tone for verdict, tone in TONES.items() for partly in (False, True)}

# Every renderer takes its colours from here. None carries meaning alone, as exhibits get printed in grey.
COLOURS = {
    "accent": "17365D",
    "heading": "E4EAF2",
    "group": "F3F5F8",
    "marked": "FFF6DB",
    "rule": "B5BFCC",
    "quiet": "555E6B",
    "good": "1B6B3A",
    "open": "8A5A00",
    "bad": "B01E1E",
}


@dataclass(frozen=True)
class Heading:
    text: str
    level: Literal[1, 2] = 1


@dataclass(frozen=True)
class Paragraph:
    """Running text. A `note` is small print, and a `quote` is text to be copied elsewhere.

    Set `keep_with_next` on a paragraph that introduces the next block, so that no page ends between them.
    """

    text: str
    style: Literal["body", "note", "quote"] = "body"
    keep_with_next: bool = False


@dataclass(frozen=True)
class Notice:
    """What a reader must not miss."""

    title: str
    text: str
    tone: Tone
    states_verdict: bool = False


@dataclass(frozen=True)
class Facts:
    """Labels with their values."""

    pairs: list[tuple[str, str]]

    @classmethod
    def known(cls, *pairs: tuple[str, str | None]) -> Facts:
        """Return the pairs that have a value."""
        return cls([(label, value) for label, value in pairs if value])


@dataclass(frozen=True)
class Equation:
    expression: Expression


class Column(NamedTuple):
    heading: str
    unit: str = ""
    holds: Holds = "figure"


class Line(NamedTuple):
    """A table's row. It opens a new part of the table where `group` differs from the row before."""

    cells: Sequence[str]
    marked: bool = False
    group: str = ""


@dataclass(frozen=True)
class Table:
    """Columns and rows of text. A table with a caption is numbered."""

    caption: str
    columns: list[Column]
    lines: list[Line]
    note: str = ""


@dataclass(frozen=True)
class Field(Generic[T]):
    """A column, and how to fill it from an item."""

    heading: str
    cell: Callable[[T], str]
    unit: str = ""
    holds: Holds = "figure"


def tabulate(
    caption: str,
    items: Iterable[T],
    fields: Sequence[Field[T]],
    *,
    marked: Callable[[T], bool] = lambda _: False,
    group: Callable[[T], str] = lambda _: "",
    note: str = "",
) -> Table:
    """Return a table with a row for each item, leaving out any column that would be empty."""
    listed = list(items)
    filled = [(each, [each.cell(item) for item in listed]) for each in fields]
    kept = [(each, cells) for each, cells in filled if not set(cells) <= {"", NOTHING}]
    rows = zip(*(cells for _, cells in kept), strict=True)
    lines = [Line(cells, marked(item), group(item)) for item, cells in zip(listed, rows, strict=True)]
    return Table(caption, [Column(each.heading, each.unit, each.holds) for each, _ in kept], lines, note)


Block = Heading | Paragraph | Notice | Facts | Equation | Table


@dataclass(frozen=True, kw_only=True)
class Exhibit:
    """A whole exhibit. `identity` is printed on every page, and `ending` under the mark that closes the last."""

    title: str
    product: str
    issuer: Issuer
    paper: Paper
    dated: date
    draft: bool
    identity: str
    ending: list[str]
    cover: list[Block] = field(default_factory=list)
    body: list[Block] = field(default_factory=list)


def numbered(blocks: Iterable[Block]) -> Iterable[tuple[str, Block]]:
    """Yield each block with its number, such as 3.1, Table 4 or (2), so that all formats count alike."""
    section = subsection = tables = equations = 0
    for block in blocks:
        number = ""
        if isinstance(block, Heading):
            section, subsection = (section + 1, 0) if block.level == 1 else (section, subsection + 1)
            number = f"{section}.{subsection}" if subsection else str(section)
        elif isinstance(block, Table) and block.caption:
            number = f"Table {(tables := tables + 1)}"
        elif isinstance(block, Equation):
            number = f"({(equations := equations + 1)})"
        yield number, block


def long_date(day: date) -> str:
    return f"{day.day} {day:%B %Y}"


def listing(words: Iterable[str]) -> str:
    """Join words as in "A, B and C"."""
    *most, last = words
    return f"{', '.join(most)} and {last}" if most else last
