"""The first sheet, with the live verdicts beside those on record, and the last, with the exhibit's text."""

import io
import math
from collections.abc import Sequence

from xlsxwriter.image import Image

from calculations.rf import finding_codes
from calculations.rf.display import PARTLY_EXEMPT, VERDICT_LABELS
from calculations.rf.formulas import DISTANCE, IMPLANT, NONE, PORTABLE, REFLECTION
from calculations.rf.rules import RULE_SETS
from compliance.exhibits import content
from compliance.exhibits.content import Block
from compliance.exhibits.excel.results import EXEMPT, INCOMPLETE, PASS
from compliance.exhibits.excel.sheets import (
    Book,
    Cell,
    Entry,
    Formula,
    Holds,
    Rows,
    colour,
    highest,
    put,
)
from compliance.exhibits.excel.validity import INVALID, Number, count_invalid, if_all_valid
from compliance.exhibits.layout import width_em
from compliance.exhibits.notation import one_line
from compliance.exhibits.subject import Subject
from devices.documents.vocabulary import DISTANCE_CM, MOBILE_DISTANCE_CM, REFLECTION_FACTOR

# The errors that a row's own formulas detect. Any other keeps its rule set Incomplete, whatever is entered.
_ERRORS_SEEN_IN_ROWS = {
    finding_codes.NO_POWER.code,
    finding_codes.NO_GAIN.code,
    finding_codes.NO_ANTENNA_FOR_MODE.code,
    finding_codes.MISSING_CHAIN.code,
}
_LINE_PT = 15


def _lines(text: str, width: float) -> int:
    """Return how many lines the text takes in a column so many digits wide."""
    return sum(math.ceil(width_em(line) / width_em("0") / width) or 1 for line in text.split("\n"))


class _Page:
    """A sheet written from top to bottom, in columns of the given widths."""

    def __init__(self, book: Book, name: str, widths: list[int]) -> None:
        self.book, self.page, self.widths, self.row = book, book.pages[name], widths, 0
        for position, width in enumerate(widths):
            self.page.set_column(position, position, width)

    def text(self, text: str, label: str | None = None, **look: object) -> None:
        """Write text across the page, or beside a label. Excel does not fit a merged cell's height, so this does."""
        first, size = 0 if label is None else 1, float(str(look.get("font_size", 11)))
        lines = max(_lines(text, sum(self.widths[first:]) * 11 / size), _lines(label or "", self.widths[0]))
        self.page.set_row(self.row, min(lines * _LINE_PT * size / 11 + 2, 409))
        if label is not None:
            put(self.page, self.row, 0, label, self.book.look(font_color=colour("quiet"), text_wrap=True))
        across = self.book.look(text_wrap=True, **look)
        self.page.merge_range(self.row, first, self.row, len(self.widths) - 1, "", across)
        put(self.page, self.row, first, text, across)
        self.row += 1

    def fit(self, texts: Sequence[str]) -> None:
        self.page.set_row(self.row, min(max(map(_lines, texts, self.widths)) * _LINE_PT + 2, 409))

    def headings(self, headings: list[str], holds: list[Holds]) -> None:
        self.fit(headings)
        for position, (heading, kind) in enumerate(zip(headings, holds, strict=True)):
            put(self.page, self.row, position, heading, self.book.heading_look("left" if kind == "name" else "center"))
        self.row += 1

    def cells(self, cells: list[Cell], holds: list[Holds]) -> None:
        for position, (cell, kind) in enumerate(zip(cells, holds, strict=True)):
            put(self.page, self.row, position, cell, self.book.cell_look(kind, entry=isinstance(cell, Entry)))
        self.row += 1

    def title(self) -> None:
        exhibit = self.book.exhibit
        if exhibit.issuer.name:
            self.text(exhibit.issuer.name, bold=True, font_size=14, font_color=colour("accent"))
        if exhibit.issuer.address:
            self.text(exhibit.issuer.address, font_color=colour("quiet"))
        self.row += 1
        self.text(exhibit.title, bold=True, font_size=18, font_color=colour("accent"))

    def ending(self) -> None:
        self.row += 1
        for line in self.book.exhibit.ending:
            self.text(line, font_color=colour("quiet"), font_size=9)

    def block(self, number: str, block: Block) -> None:
        match block:
            case content.Heading():
                self.row += 1
                self.text(f"{number}  {block.text}", bold=True, font_size=15 - block.level, font_color=colour("accent"))
            case content.Paragraph():
                self.text(block.text, font_size=9 if block.style == "note" else 11, italic=block.style == "quote")
            case content.Notice():
                self.text(f"{block.title}. {block.text}", bold=True, font_color=colour(block.tone))
            case content.Equation():
                self.text(f"{one_line(block.expression)}      {number}", align="center")
            case content.Facts():
                for label, value in block.pairs:
                    self.text(value, label)
            case content.Table():
                self._table(number, block)

    def _table(self, number: str, table: content.Table) -> None:
        self.row += 1
        if number:
            self.text(f"{number}. {table.caption}", bold=True)
        if len(table.columns) <= 3 and any(len(cell) > 60 for line in table.lines for cell in line.cells):
            for line in table.lines:
                self.text("  ·  ".join(filter(None, line.cells)))
            return
        holds: list[Holds] = ["name" if column.holds == "text" else "word" for column in table.columns]
        self.headings([each.heading + (each.unit and f"\n({each.unit})") for each in table.columns], holds)
        group = ""
        for line in table.lines:
            if line.group != group:
                self.text(group := line.group, italic=True, bg_color=colour("group"))
            self.fit(line.cells)
            self.cells([*line.cells], ["verdict" if line.marked and kind == "word" else kind for kind in holds])
        if table.note:
            self.text(table.note, font_size=9, font_color=colour("quiet"))
        self.row += 1


def write_summary(book: Book, subject: Subject, outcomes: list[list[Rows]]) -> None:
    page, exhibit = _Page(book, "Summary", [34, 14, 17, 14, 17, 25]), book.exhibit
    if logo := exhibit.issuer.logo:
        _logo(page, logo)
    page.title()
    # What the cover says of the result would go stale here as soon as a figure was changed.
    for block in exhibit.cover:
        is_result = isinstance(block, content.Notice) and block.states_verdict
        if isinstance(block, content.Facts | content.Notice) and not is_result:
            page.block("", block)
    page.row += 1
    _entries(page, subject)
    page.row += 1
    _verdicts(page, subject, outcomes)
    page.row += 1
    page.text(
        "Shaded cells with blue figures may be changed, and the formulas follow: from the Readings, Channels, Modes "
        "and Antennas sheets through Chains, EIRP and Limits to each rule set's sheet and the Sums. While any entry is "
        "invalid, every verdict is Incomplete: look above, and for “No” in the last column of those sheets, Terms and "
        "Assessments. A change made here is not part of the record. The Report sheet holds the exhibit's text, which "
        "does not follow.",
        font_size=9,
        font_color=colour("quiet"),
    )
    page.ending()


def _entries(page: _Page, subject: Subject) -> None:
    """Write the device's own changeable figures and the count of invalid entries, and define the workbook's names."""
    device, workbook = subject.device, page.book.workbook
    # Raw SQL can leave a mobile device closer than 20 cm, which is an error on record and not a bad entry.
    least_cm = 0 if subject.portable else min(MOBILE_DISTANCE_CM, device.distance_cm)
    entries = [(DISTANCE, "Distance (cm)", device.distance_cm, Number(DISTANCE_CM._replace(low=least_cm)))]
    if not subject.portable:
        entries.append((REFLECTION, "Reflection factor", device.reflection_factor, Number(REFLECTION_FACTOR)))
    for name, words, value, allowed in entries:
        page.cells([words, Entry(value)], ["name", "plain"])
        workbook.define_name(name, f"=Summary!$B${page.row}")
        page.page.data_validation(f"B{page.row}", allowed.validation())
    invalid = count_invalid(page.book, [allowed.formula(name) for name, _, _, allowed in entries])
    page.cells(["Invalid entries", Formula(invalid, 0)], ["name", "plain"])
    workbook.define_name(INVALID, f"=Summary!$B${page.row}")
    for name, holds in ((PORTABLE, subject.portable), (IMPLANT, device.body_part == "implant")):
        workbook.define_name(name, "=TRUE" if holds else "=FALSE")


def _verdicts(page: _Page, subject: Subject, outcomes: list[list[Rows]]) -> None:
    """Write each rule set's verdict, and the device's. Programs read those cells, so "partly" goes in a note."""
    holds: list[Holds] = ["name", "figure", "verdict", "figure", "verdict", "word"]
    page.headings(["Rule set", "Highest ratio", "Verdict", "Ratio on record", "Verdict on record", "Note"], holds)
    first = page.row + 1

    def write(title: str, ratio: Formula, verdict: Formula, some_pass: Formula) -> None:
        partly = f'IF(AND(C{page.row + 1}={EXEMPT},{some_pass.text}),"{PARTLY_EXEMPT}",{NONE})'
        is_partly = verdict.value == VERDICT_LABELS["exempt"] and some_pass.value
        note = Formula(if_all_valid(partly, '"Correct the invalid entries"'), PARTLY_EXEMPT if is_partly else None)
        page.cells([title, ratio, verdict, ratio.value, verdict.value, note], holds)

    for result, runs in zip(subject.results, outcomes, strict=True):
        ratio = if_all_valid(highest(",".join(run["ratio"] for run in runs) or NONE), NONE)
        verdict = if_all_valid(_worst([run["verdict"] for run in runs], _has_other_errors(subject, result.rule)))
        passing = [f"COUNTIF({run['verdict']},{PASS})>0" for run in runs if run.sheet.name == result.rule]
        write(
            RULE_SETS[result.rule].title,
            Formula(ratio, result.worst_ratio),
            Formula(verdict, VERDICT_LABELS[result.verdict]),
            Formula(passing[0] if passing else "FALSE", result.partly_exempt),
        )
    if subject.results:
        last = page.row
        worst_ratio = max((each.worst_ratio for each in subject.results if each.worst_ratio is not None), default=None)
        some_pass = f'COUNTIF(C{first}:C{last},{PASS})+COUNTIF(F{first}:F{last},"{PARTLY_EXEMPT}")>0'
        write(
            "All of these",
            Formula(highest(f"B{first}:B{last}"), worst_ratio),
            Formula(_worst([f"C{first}:C{last}"]), VERDICT_LABELS[subject.verdict]),
            Formula(some_pass, any(each.partly_exempt or each.verdict == "pass" for each in subject.results)),
        )
        for column in (2, 4):
            page.book.colour_verdicts(page.page, first - 1, column, last)


def _has_other_errors(subject: Subject, rule: str) -> bool:
    """Whether the record has an error under this rule set that no row's formulas detect."""
    findings = [each for each in subject.evaluation.findings if each.rules is None or rule in each.rules]
    return any(each.severity == "error" and each.code not in _ERRORS_SEEN_IN_ROWS for each in findings)


def _worst(ranges: list[str], has_errors: bool = False) -> str:
    """Return a formula for the worst verdict in the ranges.

    It is no better than `incomplete` if the record `has_errors`, or if a cell there shows an error such as #REF!.
    """
    if not ranges:
        return INCOMPLETE
    formula = INCOMPLETE
    for verdict, label in reversed(VERDICT_LABELS.items()):
        found = "+".join(f'COUNTIF({each},"{label}")' for each in ranges) + ">0"
        if verdict == "incomplete":
            errors = "+".join(f"SUMPRODUCT(--ISERROR({each}))" for each in ranges)
            found = "TRUE" if has_errors else f"OR({found},{errors}>0)"
        formula = f'IF({found},"{label}",{formula})'
    return formula


def _logo(page: _Page, logo: bytes) -> None:
    image = Image(io.BytesIO(logo))
    scale = min(200 / (image.width * 96 / image.x_dpi), 64 / (image.height * 96 / image.y_dpi))
    page.page.set_row(0, 54)
    page.page.insert_image(0, 0, "logo", {"image_data": io.BytesIO(logo), "x_scale": scale, "y_scale": scale})
    put(page.page, 0, 0, None, page.book.look())
    page.row += 1


def write_report(book: Book) -> None:
    page, exhibit = _Page(book, "Report", [26, *[16] * 5, *[12] * 6]), book.exhibit
    page.page.set_landscape()
    page.title()
    for block in exhibit.cover:
        page.block("", block)
    for number, block in content.numbered(exhibit.body):
        page.block(number, block)
    page.row += 1
    page.text("— End of report —", bold=True)
    page.ending()
