"""Render an exhibit as PDF, Word or Excel. Each renderer is imported on first use, to keep idle processes small."""

from dataclasses import dataclass, field
from typing import Literal

from compliance.exhibits.content import Exhibit, Table
from compliance.exhibits.particulars import Particulars
from compliance.exhibits.sections import compose
from compliance.exhibits.subject import Subject
from devices.errors import TooLargeError

Format = Literal["pdf", "docx", "xlsx"]

MEDIA_TYPES: dict[Format, str] = {
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

# About 400 pages, for which Typst needs 2 GB.
MAX_PRINTED_LINES = 20_000


@dataclass(frozen=True)
class ExhibitFile:
    """A rendered exhibit. `unprintable` names the characters that no font has, which a PDF shows as code points."""

    name: str
    media_type: str
    content: bytes
    unprintable: list[str] = field(default_factory=list)


def render(subject: Subject, particulars: Particulars, format: Format) -> ExhibitFile:
    """Compose the exhibit and render it. Raises `TooLargeError` if it is too long for a PDF or Word file."""
    exhibit = compose(subject, particulars)
    unprintable: list[str] = []
    if format == "xlsx":
        from compliance.exhibits import excel

        content = excel.render(exhibit, subject)
    elif format == "docx":
        from compliance.exhibits import word

        content = word.render(_checked_length(exhibit))
    else:
        from compliance.exhibits import pdf

        content, unprintable = pdf.render(_checked_length(exhibit))
    device = subject.device
    revision = "" if particulars.revision is None else f" r{particulars.revision}"
    draft = " DRAFT" if exhibit.draft else ""
    name = f"{(device.fcc_id or device.name)[:40]} RF exposure{revision}{draft}.{format}"
    return ExhibitFile(name, MEDIA_TYPES[format], content, unprintable)


def _checked_length(exhibit: Exhibit) -> Exhibit:
    lines = sum(len(block.lines) for block in exhibit.body if isinstance(block, Table))
    if lines > MAX_PRINTED_LINES:
        raise TooLargeError(
            f"This exhibit's tables would have {lines:,} lines, and {MAX_PRINTED_LINES:,} can be printed. Ask for the "
            "worst rows, for fewer rule sets, or for the Excel file."
        )
    return exhibit
