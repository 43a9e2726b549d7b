"""An exhibit as a PDF/A file. The template is fixed and imports nothing, and all content reaches it as JSON."""

import unicodedata
from collections.abc import Iterator
from dataclasses import is_dataclass, replace
from datetime import UTC, datetime, time
from functools import cache
from importlib.resources import files
from typing import Any

import orjson

from compliance.exhibits import content, layout
from compliance.exhibits.content import Block, Exhibit
from compliance.exhibits.notation import Part
from compliance.exhibits.typesetting import Files, TypesettingError, typeset

_FONT = "Libertinus Serif"  # built into Typst, so every machine sets the same pages
_LABEL_PT = 135
_MOST_LINES = 5
_PROBE = f'#set text(font: "{_FONT}")\n#for each in json("data.json") [#each \\ ]'.encode()


def render(exhibit: Exhibit) -> tuple[bytes, list[str]]:
    """Return the PDF, and the names of any characters that no installed font has.

    Each such character is printed as its code point, and a notice on the cover says so.
    """
    sources = sources_of(exhibit)
    try:
        return compile_pdf(sources, exhibit), []
    except TypesettingError:
        text = sources["data.json"].decode()
        missing = list(_unprintable(sorted(each for each in set(text) if not " " <= each <= "~")))
        if not missing:
            raise
    names = [f"U+{ord(each):04X} {unicodedata.name(each, '')}".rstrip() for each in missing]
    stand_ins = {ord(each): f"[U+{ord(each):04X}]" for each in missing}
    notice = f"No installed font has {content.listing(names[:20])}{' and more' if len(names) > 20 else ''}. "
    notice += "Each is printed as its code point in square brackets."
    exhibit = replace(exhibit, cover=[content.Notice("Characters not printed", notice, "bad"), *exhibit.cover])
    return compile_pdf(sources_of(_translated(exhibit, stand_ins)), exhibit), names


def sources_of(exhibit: Exhibit) -> Files:
    """Return the files that Typst needs: the template, the exhibit's content as JSON, the font list and the logo."""
    width_pt, height_pt = layout.PAPER_PT[exhibit.paper]
    text_pt, issuer = width_pt - 2 * layout.MARGIN_PT, exhibit.issuer
    data = {
        "page": {"width": width_pt, "height": height_pt, "margin": layout.MARGIN_PT, "padding": layout.PADDING_PT},
        "label_width": _LABEL_PT,
        "colours": content.COLOURS,
        "tones": content.TONES_BY_LABEL,
        "title": exhibit.title,
        "product": layout.pieces(exhibit.product, text_pt / 15),
        "lab": layout.pieces(issuer.name, 20),
        "running_lab": layout.pieces(_shortened(" ".join(issuer.name.split())), 40),
        "address": layout.pieces(issuer.address.replace("\r", ""), 30),
        "logo": issuer.logo is not None,
        "draft": exhibit.draft,
        "identity": layout.pieces(exhibit.identity, 40),
        "ending": exhibit.ending,
        "cover": [_block("", block, text_pt) for block in exhibit.cover],
        "body": [_block(number, block, text_pt) for number, block in content.numbered(exhibit.body)],
    }
    encoded = orjson.dumps(data)
    fonts = orjson.dumps([_FONT, *_east_asian_fonts(encoded.decode())])
    sources = {"main.typ": _template(), "data.json": encoded, "fonts.json": fonts}
    return sources | ({"logo": issuer.logo} if issuer.logo else {})


def _shortened(name: str) -> str:
    """Shorten the lab's name to the two lines that a page's header has room for."""
    return name if len(name) <= 70 else f"{name[:69]}…"


def compile_pdf(sources: Files, exhibit: Exhibit) -> bytes:
    """Typeset the sources. The PDF is stamped with the exhibit's date, not with the current time."""
    return typeset(sources, timestamp=int(datetime.combine(exhibit.dated, time(12), UTC).timestamp()))


def can_show(image: bytes) -> bool:
    """Return whether Typst can decode this image and put it in a PDF."""
    try:
        typeset({"main.typ": b'#image("logo", width: 2cm)', "logo": image}, format="png", pdf_standards=[])
        typeset({"main.typ": b'#image("logo", width: 2cm)', "logo": image})
    except TypesettingError:
        return False
    return True


@cache
def _template() -> bytes:
    return (files("compliance.exhibits") / "exhibit.typ").read_bytes()


def _east_asian_fonts(text: str) -> list[str]:
    """Return the CJK fonts that the text needs, if any.

    Han characters are drawn differently in each region, so the other scripts in the text decide which font is used.
    """
    wide = "".join(each for each in set(text) if unicodedata.east_asian_width(each) == "W")
    if not wide:
        return []
    scripts = {unicodedata.name(each, "").partition(" ")[0] for each in wide}
    simplified = "?" not in wide.encode("gb2312", "replace").decode("gb2312")
    if scripts & {"HIRAGANA", "KATAKANA"}:
        region = "JP"
    elif "HANGUL" in scripts:
        region = "KR"
    else:
        region = "SC" if simplified else "TC"
    return [f"Noto Serif CJK {region}", f"Noto Sans CJK {region}"]


def _unprintable(characters: list[str]) -> Iterator[str]:
    """Yield the characters that no font has, found by typesetting ever smaller halves of the list."""
    try:
        typeset({"main.typ": _PROBE, "data.json": orjson.dumps(characters)})
    except TypesettingError:
        if len(characters) <= 1:
            yield from characters
        else:
            yield from _unprintable(characters[: len(characters) // 2])
            yield from _unprintable(characters[len(characters) // 2 :])


def _translated(part: Any, stand_ins: dict[int, str]) -> Any:
    """Return a copy of any part of an exhibit, with the `stand_ins` substituted in all its text."""
    if isinstance(part, str):
        return part.translate(stand_ins)
    if isinstance(part, list | tuple):
        items = [_translated(each, stand_ins) for each in part]
        return type(part)(*items) if hasattr(part, "_fields") else items
    if is_dataclass(part) and not isinstance(part, type):
        return replace(part, **{name: _translated(value, stand_ins) for name, value in vars(part).items()})
    return part


def _block(number: str, block: Block, width_pt: float) -> dict[str, Any]:
    def cut(text: str, room_pt: float = width_pt - 30) -> list[str]:
        return layout.pieces(text.replace("\r", ""), room_pt / 10)

    values: dict[str, Any]
    match block:
        case content.Heading():
            values = {"text": block.text, "level": block.level}
        case content.Paragraph():
            values = {"text": cut(block.text), "style": block.style, "keep-with-next": block.keep_with_next}
        case content.Notice():
            values = {"title": block.title, "text": cut(block.text), "tone": block.tone}
        case content.Facts():
            values = {"pairs": [(label, cut(value, width_pt - _LABEL_PT + 10)) for label, value in block.pairs]}
        case content.Equation():
            values = {"expression": _expression(block.expression)}
        case content.Table():
            values = {"caption": cut(block.caption), "note": cut(block.note)} | _table(block, width_pt)
    return {"kind": type(block).__name__.lower(), "number": number, **values}


def _expression(part: Part) -> Any:
    return part if isinstance(part, str) else [part.form, *map(_expression, part.parts)]


def _table(table: content.Table, width_pt: float) -> dict[str, Any]:
    size_pt, widths_pt = layout.fit(table, width_pt)
    rooms_em = [(each - 2 * layout.PADDING_PT) / size_pt for each in widths_pt]
    columns = [
        {"heading": layout.pieces(column.heading, room_em), "unit": column.unit, "holds": column.holds, "width": width}
        for column, room_em, width in zip(table.columns, rooms_em, widths_pt, strict=True)
    ]
    lines, group = [], ""
    for line in table.lines:
        group_heading = layout.pieces(line.group, sum(rooms_em)) if line.group != group else None
        lines.append((group_heading, line.marked, [*map(layout.pieces, line.cells, rooms_em)]))
        group = line.group
    # A row is kept on one page, unless it might not fit on any.
    cells = (pair for line in table.lines for pair in zip(line.cells, rooms_em, strict=True))
    tall = any(len(cell) / room_em + cell.count("\n") > _MOST_LINES for cell, room_em in cells)
    return {"size": size_pt, "columns": columns, "lines": lines, "tall": tall}
