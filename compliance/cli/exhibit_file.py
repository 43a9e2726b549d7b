"""The exhibit that `farfield evaluate --exhibit` writes. It is always a draft, since a file has no approval."""

from dataclasses import replace
from datetime import datetime
from hashlib import sha256
from pathlib import Path
from typing import Any

import click

from devices.documents.schema import DeviceDocument
from devices.errors import InvalidError


class ExhibitPath(click.Path):
    """A path to write to, whose suffix must name an exhibit format."""

    def __init__(self) -> None:
        super().__init__(dir_okay=False, writable=True, path_type=Path)

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if Path(value).suffix.lower() not in (".pdf", ".docx", ".xlsx"):
            self.fail("The name must end in .pdf, .docx or .xlsx.", param, ctx)
        return super().convert(value, param, ctx)


def write_exhibit(path: Path, document: DeviceDocument, source: bytes, options: dict[str, Any]) -> None:
    """Write a draft exhibit in the format that the path's suffix names. It quotes the hash of `source`."""
    # Imported here, so that an evaluation with no exhibit does not pay for these imports.
    from compliance.exhibits.formats import render
    from compliance.exhibits.particulars import Issuer, Options, Particulars, checked_number
    from compliance.exhibits.subject import Subject

    particulars = Particulars(
        dated=datetime.now().astimezone().date(),
        hash=sha256(source).hexdigest(),
        issuer=Issuer(name=document.lab or ""),
        why_draft="It was made from a file, and has not been approved.",
    )
    subject = Subject(document, replace(Options(**options), number=checked_number(options["number"])))
    format: Any = path.suffix.lower().removeprefix(".")
    file = render(subject, particulars, format)
    try:
        path.write_bytes(file.content)
    except OSError as error:
        raise InvalidError(f"The exhibit could not be written to {path}: {error.strerror}.") from None
    if file.unprintable:
        click.echo(f"No installed font has {', '.join(file.unprintable)}. Each is printed as its code point.", err=True)
