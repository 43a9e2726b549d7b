"""An exhibit as a Word document, with styles, tables, equations and fields that an engineer can go on editing."""

import io
import zipfile
from collections.abc import Sequence
from datetime import datetime, time

import docx
from docx.document import Document
from docx.image.image import Image
from docx.shared import Pt

from compliance.exhibits import content, layout
from compliance.exhibits.content import COLOURS, Block, Exhibit
from compliance.exhibits.word_parts import TABLE_STYLE, add_styles, element, equation, field, plain, run, shading

_STYLES = {"body": "Body Text", "note": "Exhibit Note", "quote": "Exhibit Quote"}
# The font is the letterhead's, or whatever stands in for ours on the reader's machine. Word breaks a figure that does
# not fit its cell, so columns allow for a font as wide as Verdana or DejaVu.
_FONT_SPREAD = 1.27
_TEMPLATE, _DOCUMENT = b"wordprocessingml.template.main+xml", b"wordprocessingml.document.main+xml"
_TAB = "<w:r><w:tab/></w:r>"
_CENTRED = '<w:jc w:val="center"/>'


def render(exhibit: Exhibit) -> bytes:
    """Return the exhibit as a .docx file, on the lab's letterhead if it has one."""
    letterhead = exhibit.issuer.letterhead
    document = open_letterhead(letterhead) if letterhead else _blank(exhibit)
    writer = _Writer(document, add_styles(document, keep_existing=letterhead is not None))
    if letterhead is None:
        writer.lab(exhibit)
    writer.add("Title", run(exhibit.title))
    writer.add("Subtitle", run(exhibit.product))
    for block in exhibit.cover:
        writer.block("", block)
    writer.new_page = True
    for number, block in content.numbered(exhibit.body):
        writer.block(number, block)
    writer.add("Body Text", run("— End of report —", bold=True), f'<w:keepNext/><w:spacing w:before="400"/>{_CENTRED}')
    writer.add("Exhibit Note", run("\n".join(exhibit.ending)), _CENTRED)
    writer.footers(exhibit)

    properties = document.core_properties
    properties.title, properties.author = plain(f"{exhibit.title}: {exhibit.product}")[:255], plain(exhibit.issuer.name)
    properties.comments = properties.last_modified_by = ""
    properties.created = properties.modified = datetime.combine(exhibit.dated, time(12))
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def open_letterhead(content: bytes) -> Document:
    """Open a letterhead file. A template opens as a new document, as it does in Word."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(copy, "w") as target:
        for name in dict.fromkeys(source.namelist()):
            part = source.read(name)
            target.writestr(name, part.replace(_TEMPLATE, _DOCUMENT) if name == "[Content_Types].xml" else part)
    return docx.Document(copy)


def _blank(exhibit: Exhibit) -> Document:
    document = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = map(Pt, layout.PAPER_PT[exhibit.paper])
    page.left_margin = page.right_margin = Pt(layout.MARGIN_PT)
    page.top_margin = page.bottom_margin = Pt(64)
    return document


def _twips(points: float) -> int:
    return round(points * 20)


class _Writer:
    """Appends an exhibit's blocks to a document.

    It writes XML directly, because filling cells through python-docx takes time quadratic in a table's length.
    """

    def __init__(self, document: Document, styles: dict[str, str]) -> None:
        self.document, self.styles, self.new_page = document, styles, False
        self.numbered_tables = 0
        page = document.sections[-1]
        margins_pt = sum(each.pt if each else layout.MARGIN_PT for each in (page.left_margin, page.right_margin))
        self.width_pt = (page.page_width.pt if page.page_width else layout.PAPER_PT["a4"][0]) - margins_pt
        self.end = document.element.body.get_or_add_sectPr()
        # Remove the blank paragraphs that end a letterhead, which only mark where a letter would go.
        while (last := self.end.getprevious()) is not None and last.tag.endswith("}p"):
            if last.xpath(".//w:t | .//w:drawing | .//w:pict | .//w:sectPr"):
                break
            last.getparent().remove(last)

    def paragraph(self, style: str, runs: str, properties: str = "") -> str:
        """Return the XML inside a paragraph. `properties` is extra XML for its `w:pPr`."""
        return f'<w:pPr><w:pStyle w:val="{self.styles[style]}"/>{properties}</w:pPr>{runs}'

    def add(self, style: str, runs: str, properties: str = "") -> None:
        """Append a paragraph to the document."""
        page_break = "<w:pageBreakBefore/>" if self.new_page else ""
        self.end.addprevious(element("w:p", self.paragraph(style, runs, page_break + properties)))
        self.new_page = False

    def lab(self, exhibit: Exhibit) -> None:
        """Append the lab's logo, name and address, in place of a letterhead."""
        issuer = exhibit.issuer
        if issuer.logo:
            image = Image.from_blob(issuer.logo)
            scale = min(150 / image.px_width, 52 / image.px_height)
            self.document.add_picture(io.BytesIO(issuer.logo), Pt(image.px_width * scale), Pt(image.px_height * scale))
        if issuer.name:
            self.add("Exhibit Lab", run(issuer.name))
        rule = f'<w:pBdr><w:bottom w:val="single" w:sz="12" w:space="6" w:color="{COLOURS["accent"]}"/></w:pBdr>'
        self.add("Exhibit Note", run(issuer.address), rule)

    def footers(self, exhibit: Exhibit) -> None:
        """Add the report's identity and page number to every footer, below what the letterhead has there."""
        draft = run("DRAFT    ", bold=True, colour="bad") if exhibit.draft else ""
        pages = run("Page ") + field("PAGE", "1") + run(" of ") + field("NUMPAGES", "1")
        tabs = f'<w:tabs><w:tab w:val="right" w:pos="{_twips(self.width_pt)}"/></w:tabs>'
        line = self.paragraph("Exhibit Footer", run(exhibit.identity) + _TAB + draft + pages, tabs)
        for position, page in enumerate(self.document.sections):
            for footer in (page.footer, page.first_page_footer, page.even_page_footer):
                if position == 0 or not footer.is_linked_to_previous:
                    footer.is_linked_to_previous = False
                    footer._element.append(element("w:p", line))

    def block(self, number: str, block: Block) -> None:
        match block:
            case content.Heading():
                self.add(f"Heading {block.level}", run(f"{number}  {block.text}"))
            case content.Paragraph():
                properties = "<w:keepNext/>" if block.keep_with_next else ""
                if block.style == "quote":
                    properties += shading(COLOURS["group"])
                self.add(_STYLES[block.style], run(block.text), properties)
            case content.Notice():
                bar = f'<w:pBdr><w:left w:val="single" w:sz="24" w:space="6" w:color="{COLOURS[block.tone]}"/></w:pBdr>'
                properties = bar + shading(COLOURS["group"]) + '<w:ind w:left="180"/>'
                self.add("Exhibit Notice Title", run(block.title, colour=block.tone), properties)
                self.add("Exhibit Notice", run(block.text), properties)
            case content.Equation():
                stops = {"center": self.width_pt / 2, "right": self.width_pt}
                tabs = "".join(f'<w:tab w:val="{side}" w:pos="{_twips(stop_pt)}"/>' for side, stop_pt in stops.items())
                runs = f"{_TAB}{equation(block.expression)}{_TAB}{run(number)}"
                self.add("Exhibit Equation", runs, f"<w:tabs>{tabs}</w:tabs>")
            case content.Facts() if block.pairs:
                self._facts(block)
            case content.Table():
                self._data_table(number, block)

    def _facts(self, facts: content.Facts) -> None:
        rows = [
            self._row([self._cell(run(label, colour="quiet"), "Exhibit Fact"), self._cell(run(value), "Exhibit Fact")])
            for label, value in facts.pairs
        ]
        self._table([135, self.width_pt - 135], rows, headed=False)

    def _data_table(self, number: str, table: content.Table) -> None:
        size_pt, widths_pt = layout.fit(table, self.width_pt, _FONT_SPREAD)
        if number:
            self.numbered_tables += 1
            sequence = field("SEQ Table \\* ARABIC", str(self.numbered_tables))
            self.add("Caption", run("Table ") + sequence + run(f". {table.caption}"), "<w:keepNext/>")
        alignments = ["" if column.holds == "text" else _CENTRED for column in table.columns]
        headings = [
            run(column.heading, bold=True, size_pt=size_pt) + run(column.unit and f"\n({column.unit})", size_pt=size_pt)
            for column in table.columns
        ]
        cells = [
            self._cell(runs, properties=f"<w:keepNext/>{alignment}")
            for runs, alignment in zip(headings, alignments, strict=True)
        ]
        rows, group = [self._row(cells, "<w:tblHeader/>")], ""
        for line in table.lines:
            # A short table stays on one page, and any table's last row with its note.
            keep_with_next = bool(table.note) if line is table.lines[-1] else len(table.lines) <= 8
            keep = "<w:keepNext/>" if keep_with_next else ""
            highlight = shading(COLOURS["marked"]) if line.marked else ""
            if line.group != group:
                group = line.group
                span = f'<w:gridSpan w:val="{len(table.columns)}"/>{shading(COLOURS["group"])}'
                heading = self._cell(run(group, size_pt=size_pt), properties="<w:keepNext/>", cell_properties=span)
                rows.append(self._row([heading]))
            cells = []
            for column, alignment, text in zip(table.columns, alignments, line.cells, strict=True):
                tone = content.TONES_BY_LABEL[text] if column.holds == "verdict" else None
                runs = run(text, bold=line.marked or tone is not None, colour=tone, size_pt=size_pt)
                cells.append(self._cell(runs, properties=keep + alignment, cell_properties=highlight))
            rows.append(self._row(cells))
        self._table(widths_pt, rows, headed=True, note=table.note)

    def _cell(self, runs: str, style: str = "Exhibit Cell", properties: str = "", cell_properties: str = "") -> str:
        return f"<w:tc><w:tcPr>{cell_properties}</w:tcPr><w:p>{self.paragraph(style, runs, properties)}</w:p></w:tc>"

    def _row(self, cells: list[str], properties: str = "") -> str:
        return f"<w:tr><w:trPr><w:cantSplit/>{properties}</w:trPr>{''.join(cells)}</w:tr>"

    def _table(self, widths_pt: Sequence[float], rows: list[str], *, headed: bool, note: str = "") -> None:
        # Word joins two tables that have no paragraph between them.
        if (last := self.end.getprevious()) is not None and last.tag.endswith("}tbl"):
            self.add("Exhibit Cell", "")
        properties = (
            f'<w:tblPr><w:tblStyle w:val="{TABLE_STYLE}"/><w:tblW w:w="{_twips(sum(widths_pt))}" w:type="dxa"/>'
            f'<w:tblLayout w:type="fixed"/><w:tblLook w:val="{"0620" if headed else "0600"}"/></w:tblPr>'
        )
        grid = "".join(f'<w:gridCol w:w="{_twips(each)}"/>' for each in widths_pt)
        table = element("w:tbl", f"{properties}<w:tblGrid>{grid}</w:tblGrid>")
        self.end.addprevious(table)
        # One at a time: lxml takes quadratic time to move a large tree from one document into another.
        table.extend(element("w:tbl", row)[0] for row in rows)
        if note:
            self.add("Exhibit Note", run(note))
