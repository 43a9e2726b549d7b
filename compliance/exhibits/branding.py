"""Validate a lab's logo and letterhead when they are uploaded, so that they cannot break an exhibit later."""

import io
import zipfile
from dataclasses import replace
from datetime import date

from compliance.exhibits.content import Exhibit
from compliance.exhibits.particulars import Issuer
from devices.errors import InvalidError, Problem

MAX_LOGO_BYTES = 2 << 20
MAX_LOGO_PIXELS = 16_000_000
MAX_LETTERHEAD_BYTES = 10 << 20
_MAX_UNPACKED_BYTES = 50 << 20

_EMPTY = Exhibit(
    title="", product="", issuer=Issuer(), paper="a4", dated=date(2000, 1, 1), draft=True, identity="", ending=[]
)


def check_logo(content: bytes) -> None:
    """Raise `InvalidError` unless this is an image that both the PDF and the Word file can show."""
    from docx.image.image import Image

    from compliance.exhibits import pdf

    def refusal(message: str) -> InvalidError:
        return InvalidError(Problem(message, "logo"))

    if len(content) > MAX_LOGO_BYTES:
        raise refusal(f"A logo may be up to {MAX_LOGO_BYTES >> 20} MB. Save it smaller.")
    if not content.startswith((b"\x89PNG", b"\xff\xd8")):
        raise refusal("This is not a PNG or JPEG image. Save the logo as one.")
    damaged = refusal("This image cannot be read. Open it in an image editor and save it again as a PNG.")
    try:
        image = Image.from_blob(content)
    except Exception as error:  # python-docx has no one class for a damaged header
        raise damaged from error
    if image.px_width * image.px_height > MAX_LOGO_PIXELS:
        raise refusal(f"This image is {image.px_width} × {image.px_height} pixels. Scale it to 2,000 across or less.")
    if not pdf.can_show(content):
        raise damaged


def check_letterhead(content: bytes) -> None:
    """Raise `InvalidError` unless an exhibit can be written into this Word document or template."""
    from compliance.exhibits import word

    def refusal(message: str) -> InvalidError:
        return InvalidError(Problem(message, "letterhead"))

    too_large = refusal(f"A letterhead may be up to {MAX_LETTERHEAD_BYTES >> 20} MB. Compress its pictures.")
    if len(content) > MAX_LETTERHEAD_BYTES:
        raise too_large
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(each.file_size for each in archive.infolist()) > _MAX_UNPACKED_BYTES:
                raise too_large
        links = [each for each in word.open_letterhead(content).part.package.iter_rels() if each.is_external]
        word.render(replace(_EMPTY, issuer=Issuer(letterhead=content)))
    except InvalidError:
        raise
    except Exception as error:  # from zipfile, zlib, lxml or python-docx, by where the damage is
        raise refusal("This is not a Word file without macros. Save the letterhead as .docx or .dotx.") from error
    if any(not each.reltype.endswith(("/hyperlink", "/attachedTemplate")) for each in links):
        raise refusal("This file links to a picture or object outside itself. Embed it, so that readers can see it.")
