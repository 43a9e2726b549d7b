"""The exceptions with which Farfield refuses a request. The API, the admin and the commands all show them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NotRequired

from typing_extensions import TypedDict

MAX_PROBLEMS = 100


class Remedy(TypedDict):
    """A value of an upload option that would settle a problem. For `columns` and `ignore` it is an entry to add."""

    option: str
    value: str


class Error(TypedDict):
    message: str
    path: NotRequired[str]
    line: NotRequired[int]
    sheet: NotRequired[str]
    column: NotRequired[int]
    remedies: NotRequired[list[Remedy]]


@dataclass(frozen=True, slots=True)
class Problem:
    """One error or warning about some input, at a document's path or a file's line.

    The message says what is wrong and what to do next. `sheet`, `column` (from 1) and `remedies` repeat parts of it
    for programs.
    """

    message: str
    path: str | None = None
    line: int | None = None
    sheet: str = field(default="", compare=False)
    column: int | None = field(default=None, compare=False)
    remedies: Sequence[Remedy] = field(default=(), compare=False)

    def __str__(self) -> str:
        if self.line is not None:
            return f"Line {self.line}: {self.message}"
        return f"{self.path}: {self.message}" if self.path else self.message

    def as_json(self) -> Error:
        entry: Error = {"message": self.message}
        if self.path is not None or self.line is None:
            entry["path"] = self.path or ""
        if self.line is not None:
            entry["line"] = self.line
        if self.sheet:
            entry["sheet"] = self.sheet
        if self.column is not None:
            entry["column"] = self.column
        if self.remedies:
            entry["remedies"] = list(self.remedies)
        return entry


class RefusedError(Exception):
    """A request was refused and changed nothing. `problems` lists every reason."""

    def __init__(self, problems: str | Problem | Iterable[Problem]) -> None:
        if isinstance(problems, str):
            problems = Problem(problems)
        self.problems = [problems] if isinstance(problems, Problem) else list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class InvalidError(RefusedError):
    """The input is invalid, whatever the state of the record."""


class TooLargeError(RefusedError):
    """The input exceeds a documented limit."""


class ConflictError(RefusedError):
    """The input is valid, but conflicts with the record's current state."""


class OutdatedError(ConflictError):
    """Someone changed the device after the revision that this edit began from."""


class MissingError(RefusedError):
    """What was asked for does not exist, or did not at the time asked about."""


class ForbiddenError(RefusedError):
    """The user may see the object, but lacks permission for this action."""
