"""Word XML that python-docx cannot write, or writes too slowly: styles, equations, fields and runs of text."""

import re
from xml.sax.saxutils import escape

from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Pt, RGBColor

from compliance.exhibits.content import COLOURS
from compliance.exhibits.layout import PADDING_PT
from compliance.exhibits.notation import Part

FONT = "Times New Roman"
TABLE_STYLE = "ExhibitTable"

# Name: size, colour, bold, points before and after, and whether it stays with what follows.
_PARAGRAPHS: dict[str, tuple[float, str | None, bool, float, float, bool]] = {
    "Title": (24, "accent", True, 30, 8, True),
    "Subtitle": (15, None, False, 0, 20, False),
    "Heading 1": (13.5, "accent", True, 18, 6, True),
    "Heading 2": (11, "accent", True, 12, 4, True),
    "Body Text": (10.5, None, False, 4, 4, False),
    "Caption": (9.5, None, True, 10, 4, True),
    "Exhibit Lab": (14, "accent", True, 0, 2, True),
    "Exhibit Note": (8.5, "quiet", False, 4, 6, False),
    "Exhibit Quote": (10.5, None, False, 6, 6, False),
    "Exhibit Notice Title": (12, None, True, 12, 0, True),
    "Exhibit Notice": (10.5, None, False, 0, 12, False),
    "Exhibit Equation": (10.5, None, False, 4, 4, False),
    "Exhibit Cell": (9, None, False, 0, 0, False),
    "Exhibit Fact": (10, None, False, 1, 1, False),
    "Exhibit Footer": (8.5, "quiet", False, 2, 0, False),
}

_COMPATIBILITY = "http://schemas.openxmlformats.org/markup-compatibility/2006"
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")
_MATH = {
    "fraction": "<m:f><m:num>{}</m:num><m:den>{}</m:den></m:f>",
    "root": '<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/><m:e>{}</m:e></m:rad>',
    "power": "<m:sSup><m:e>{}</m:e><m:sup>{}</m:sup></m:sSup>",
    "index": "<m:sSub><m:e>{}</m:e><m:sub>{}</m:sub></m:sSub>",
    "brackets": "<m:d><m:e>{}</m:e></m:d>",
}


def element(tag: str, inside: str, attributes: str = "") -> BaseOxmlElement:
    """Parse an XML element with this content, in Word's text and maths namespaces."""
    return parse_xml(f"<{tag} {nsdecls('w', 'm')} {attributes}>{inside}</{tag}>")


def add_styles(document: Document, *, keep_existing: bool) -> dict[str, str]:
    """Define the exhibit's styles, and return their ids by name. A letterhead keeps those that it has."""
    styles, ids = document.styles, {}
    for name, (size_pt, colour, bold, before_pt, after_pt, with_next) in _PARAGRAPHS.items():
        if name in styles and not keep_existing:
            styles[name].delete()
        if name not in styles:
            style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=not name.startswith("Exhibit"))
            style.base_style, style.quick_style = styles.default(WD_STYLE_TYPE.PARAGRAPH), True
            style.font.size, style.font.bold = Pt(size_pt), bold
            if colour:
                style.font.color.rgb = RGBColor.from_string(COLOURS[colour])
            spacing = style.paragraph_format
            spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before_pt), Pt(after_pt), 1
            spacing.keep_with_next = with_next
            if name.startswith("Heading"):
                style.element.pPr.append(element("w:outlineLvl", "", f'w:val="{int(name[-1]) - 1}"'))
        ids[name] = styles[name].style_id
    if not keep_existing:
        styles["Normal"].font.name = FONT
    if "Exhibit Table" not in styles:
        styles.element.append(element("w:style", _table_style(), f'w:type="table" w:styleId="{TABLE_STYLE}"'))
    return ids


def _table_style() -> str:
    line = f'w:val="single" w:sz="4" w:color="{COLOURS["rule"]}"'
    margins = {"top": 50, "left": round(PADDING_PT * 20), "bottom": 50, "right": round(PADDING_PT * 20)}
    return (
        f'<w:name w:val="Exhibit Table"/><w:tblPr><w:tblBorders><w:top {line}/><w:bottom {line}/><w:insideH {line}/>'
        "</w:tblBorders><w:tblCellMar>"
        + "".join(f'<w:{side} w:w="{twips}" w:type="dxa"/>' for side, twips in margins.items())
        + '</w:tblCellMar></w:tblPr><w:tblStylePr w:type="firstRow">'
        f'<w:rPr><w:color w:val="{COLOURS["accent"]}"/></w:rPr><w:tcPr>{shading(COLOURS["heading"])}</w:tcPr>'
        "</w:tblStylePr>"
    )


def shading(fill: str) -> str:
    """Return the XML for a background colour, given in hex."""
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>'


def plain(text: str) -> str:
    """Remove the few characters that XML cannot hold."""
    return _NOT_XML.sub("", text)


def run(text: str, *, bold: bool = False, colour: str | None = None, size_pt: float | None = None) -> str:
    """Return the XML for a run of text. All users' text must pass through here, where it is escaped."""
    properties = "<w:b/>" if bold else ""
    properties += f'<w:color w:val="{COLOURS[colour]}"/>' if colour else ""
    properties += f'<w:sz w:val="{round(size_pt * 2)}"/>' if size_pt else ""
    lines = "<w:br/>".join(f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in plain(text).split("\n"))
    return f"<w:r>{f'<w:rPr>{properties}</w:rPr>' if properties else ''}{lines}</w:r>"


def field(instruction: str, shown: str) -> str:
    """Return the XML for a field that Word keeps up to date, such as PAGE.

    `shown` is its value until Word updates it.
    """
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{each}"/></w:r>' for each in ("begin", "separate", "end"))
    code = f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
    return begin + code + separate + run(shown) + end


def equation(expression: Part) -> str:
    """Return the XML for an equation: editable Office Math, with a one-line fallback for programs that lack it."""
    return (
        f'<mc:AlternateContent xmlns:mc="{_COMPATIBILITY}"><mc:Choice Requires="m">'
        f"<m:oMath>{_math(expression)}</m:oMath></mc:Choice><mc:Fallback>{_inline(expression)}</mc:Fallback></mc:AlternateContent>"
    )


def _spaced(token: str) -> str:
    if token in ("=", "+", "−", "≤", "≥", "·", "log", "max"):
        return f"\u2009{token}\u2009"
    return ",\u2003\u2003" if token == "," else token


def _inline(part: Part, shift: str = "") -> str:
    """Return a formula as ordinary runs. `shift` is "superscript" or "subscript" inside an exponent or index."""
    if isinstance(part, str):
        properties = "<w:i/>" if len(part) == 1 and part.isalpha() else ""
        properties += f'<w:vertAlign w:val="{shift}"/>' if shift else ""
        return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{escape(_spaced(part))}</w:t></w:r>'
    first, last = part.parts[0], part.parts[-1]
    if part.form in ("power", "index"):
        return _inline(first, shift) + _inline(last, shift or ("superscript" if part.form == "power" else "subscript"))
    denominator = ("(", last, ")") if len(getattr(last, "parts", ())) > 1 else (last,)
    written: dict[str, tuple[Part, ...]] = {
        "fraction": ("[", first, " / ", *denominator, "]"),
        "root": ("√(", first, ")"),
        "brackets": ("(", first, ")"),
    }
    return "".join(_inline(each, shift) for each in written.get(part.form, part.parts))


def _math(part: Part) -> str:
    """Return a formula as Office Math."""
    if not isinstance(part, str):
        parts = [_math(each) for each in part.parts]
        return "".join(parts) if part.form == "row" else _MATH[part.form].format(*parts)
    if len(part) == 1 and part.isalnum():
        return f"<m:r><m:t>{part}</m:t></m:r>"
    return f'<m:r><m:rPr><m:nor/></m:rPr><m:t xml:space="preserve">{escape(_spaced(part))}</m:t></m:r>'
