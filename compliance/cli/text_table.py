"""Plain-text tables for a terminal or a log. No cell is cut or wrapped, since part of a figure would be misread."""

from collections.abc import Collection, Iterator, Sequence

import click
from rich.cells import cell_len


def one_line(text: str) -> str:
    """Replace unprintable characters, such as line breaks, with spaces. Users' text then cannot control a terminal."""
    return text if text.isprintable() else "".join(each if each.isprintable() else " " for each in text)


def text_table(headings: Sequence[str], rows: Sequence[Sequence[str]], figures: Collection[int] = ()) -> Iterator[str]:
    """Yield the lines of a table.

    A heading may have two lines. `figures` lists the columns to align right, by index.
    """
    split = [heading.partition("\n") for heading in headings]
    head = [line for line in ([parts[0] for parts in split], [parts[2] for parts in split]) if any(line)]
    widths = [max(map(_width, column)) for column in zip(*head, *rows, strict=True)]
    for cells in [*head, ["-" * width for width in widths], *rows]:
        padded = []
        for index, (cell, width) in enumerate(zip(cells, widths, strict=True)):
            padding = " " * (width - _width(cell))
            padded.append(padding + cell if index in figures else cell + padding)
        yield "  ".join(padded).rstrip()


def _width(cell: str) -> int:
    return cell_len(click.unstyle(cell))
