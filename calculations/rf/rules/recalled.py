"""Figures that were recalled and not read from the standard, which a lab must check against its own copy."""

import hashlib
import json
from dataclasses import astuple, dataclass


@dataclass(frozen=True, slots=True)
class RecalledTable:
    """A recalled table or formula, as a manager sees it when confirming it.

    Every figure in use is in these fields. `own_choices` says what in the description is not the standard's.
    """

    id: str
    title: str
    description: str
    columns: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()
    own_choices: str = ""

    @property
    def digest(self) -> str:
        """The SHA-256 of its contents. A confirmation is bound to this, so it lapses if a release changes a figure."""
        return hashlib.sha256(json.dumps(astuple(self)).encode()).hexdigest()
