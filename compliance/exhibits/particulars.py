"""An exhibit's details other than the device: its options, the issuing lab, the signatures and the version."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from devices.documents.values import checked_text

Paper = Literal["a4", "letter"]

MAX_NUMBER = 60


def checked_number(number: str) -> str:
    """Return a report number with its whitespace collapsed.

    Raises `InvalidError` if it cannot be printed and stored.
    """
    return " ".join(checked_text(number, "number", MAX_NUMBER).split())


@dataclass(frozen=True, kw_only=True)
class Options:
    """The user's choices for an exhibit. Empty `rules` means all the device's, and no `paper` means the lab's."""

    rules: tuple[str, ...] = ()
    every_row: bool = False
    paper: Paper | None = None
    number: str = ""


@dataclass(frozen=True, kw_only=True)
class Issuer:
    """The lab. `logo` is a PNG or JPEG image and `letterhead` a Word file, both already checked by `branding`."""

    name: str = ""
    address: str = ""
    paper: Paper = "a4"
    logo: bytes | None = None
    letterhead: bytes | None = None


@dataclass(frozen=True)
class Signature:
    """Who prepared, approved or issued an exhibit, and on which day."""

    name: str
    on: date
    remark: str = ""


@dataclass(frozen=True, kw_only=True)
class Replaced:
    """The earlier version that a report supersedes, and what has changed since."""

    version: int
    revision: int
    issued_on: date
    sha256: str
    reason: str = ""
    changes: list[str] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Particulars:
    """An exhibit's date, issuer, revision and signatures.

    If `revision` is None, the device came from a file and `hash` is that file's. If `approved` is None, the exhibit is
    a draft, and `why_draft` says why.
    """

    dated: date
    hash: str
    issuer: Issuer = Issuer()
    revision: int | None = None
    version: int | None = None
    prepared: Signature | None = None
    approved: Signature | None = None
    issued: Signature | None = None
    replaced: Replaced | None = None
    why_draft: str = "It has not been approved."
