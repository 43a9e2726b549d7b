"""Choose column widths that fit the page. Fixed widths also save Typst and Word from measuring every cell."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple
from unicodedata import east_asian_width

from compliance.exhibits.content import Table
from compliance.exhibits.particulars import Paper

PAPER_PT: dict[Paper, tuple[float, float]] = {"a4": (595.28, 841.89), "letter": (612, 792)}
MARGIN_PT = 54
PADDING_PT = 3.5

_SIZES_PT = (9, 8.5, 8, 7.5, 7, 6.5)
_LONGEST_WORD_EM = 9
_NARROWEST_TEXT_EM = 4


class Layout(NamedTuple):
    """A table's font size and column widths."""

    size_pt: float
    widths_pt: list[float]


@cache
def _character_em(character: str) -> float:
    """Estimate a character's width in em, as a little more than its bold form takes in the fonts used."""
    if character in " .,:;()/-'ijlft²·":
        return 0.36
    if character in "mwMW@%&" or east_asian_width(character) in "WF":
        return 1.05
    if character.isascii():
        if character.isupper():
            return 0.75
        return 0.53 if character.isalnum() else 0.7
    return 0.6 if character in "–†‡§≤≥×−µ" else 0.95


def width_em(text: str) -> float:
    """Estimate the width of a text in em, erring on the wide side."""
    return sum(map(_character_em, text))


def fit(table: Table, width_pt: float, spread: float = 1) -> Layout:
    """Choose the font size and column widths that fit a table into `width_pt`.

    Figures stay on one line if they can. Text wraps, and the font gets smaller before a word is broken. `spread` is how
    many times wider than our estimate the font may turn out to be.
    """
    least_em, most_em = [], []
    for position, column in enumerate(table.columns):
        cells = {line.cells[position] for line in table.lines}
        heading_em = max(map(width_em, [*column.heading.split(), column.unit]))
        cell_em = max(map(width_em, cells), default=0)
        word_em = max((width_em(word) for cell in cells for word in cell.split()), default=0)
        least_em.append(max(heading_em, cell_em if column.holds == "figure" else min(word_em, _LONGEST_WORD_EM)))
        most_em.append(max(least_em[-1], cell_em, width_em(column.heading)))

    room_pt = (width_pt - 2 * PADDING_PT * len(table.columns)) / spread
    size_pt = next((size for size in _SIZES_PT if sum(least_em) * size <= room_pt), _SIZES_PT[-1])
    room_em = room_pt / size_pt
    if sum(least_em) >= room_em:
        widths_em = _shrunk(least_em, [column.holds == "text" for column in table.columns], room_em)
    else:
        widths_em = _grown(least_em, most_em, room_em)
    return Layout(size_pt, [each * size_pt * spread + 2 * PADDING_PT for each in widths_em])


def _shrunk(least_em: list[float], is_text: list[bool], room_em: float) -> list[float]:
    """Narrow the columns to fit.

    Text gives way first: a broken name can still be read, but a broken figure is misread.
    """
    slack_em = [max(0, each - _NARROWEST_TEXT_EM) if text else 0 for each, text in zip(least_em, is_text, strict=True)]
    share = min(1, (sum(least_em) - room_em) / (sum(slack_em) or 1))
    widths_em = [each - share * slack for each, slack in zip(least_em, slack_em, strict=True)]
    return [each * room_em / sum(widths_em) for each in widths_em]


def _grown(least_em: list[float], most_em: list[float], room_em: float) -> list[float]:
    """Share out the spare room evenly, except that a column takes no more than it can use until all have enough."""
    widths_em, spare_em = [*least_em], room_em - sum(least_em)
    modest_first = sorted(range(len(least_em)), key=lambda position: most_em[position] - least_em[position])
    for served, position in enumerate(modest_first):
        share_em = min(most_em[position] - least_em[position], spare_em / (len(modest_first) - served))
        widths_em[position] += share_em
        spare_em -= share_em
    return [each + spare_em / len(widths_em) for each in widths_em]


def pieces(text: str, room_em: float) -> list[str]:
    """Split the text inside each word that is wider than `room_em`, so that a line can break there."""
    if len(text) * _character_em("W") <= room_em:
        return [text]
    return list(_cut(text, room_em))


def _cut(text: str, room_em: float) -> Iterator[str]:
    start, word_em = 0, 0.0
    for position, character in enumerate(text):
        if character in " \n" or east_asian_width(character) == "W":
            word_em = 0
            continue
        word_em += _character_em(character)
        if word_em > room_em + 1e-6 and position > start:
            yield text[start:position]
            start, word_em = position, _character_em(character)
    yield text[start:]
