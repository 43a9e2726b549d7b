"""A reader's report on a file: problems, warnings and how it read each column."""

from collections.abc import Sequence
from dataclasses import replace
from operator import itemgetter

from devices.documents.values import printable, quoted
from devices.errors import MAX_PROBLEMS, InvalidError, Problem, Remedy
from devices.uploads.results import Column

_MAX_COLUMNS_LISTED = 500


class FileWideError(ValueError):
    """An error that would repeat on every row and has one fix, so it is reported only at its first line."""

    def __init__(self, message: str, remedies: Sequence[Remedy] = ()) -> None:
        super().__init__(message)
        self.remedies = remedies


class Report:
    """Collects the problems and warnings of one file. A reader sets `sheet` as it goes, and each message names it."""

    def __init__(self) -> None:
        self.sheet = ""
        self.problems: list[tuple[tuple[int, int], Problem]] = []
        self.warnings: list[Problem] = []
        self.columns: list[Column] = []
        self._sheets: dict[str, int] = {}
        self._seen: set[object] = set()

    def refuse(
        self, cause: str | ValueError, line: int | None, column: int | None = None, remedies: Sequence[Remedy] = ()
    ) -> None:
        """Record a problem, so that reading can go on. Raises `InvalidError` once there are `MAX_PROBLEMS`.

        `column` counts from 1. `remedies` are the options that the message suggests, the likeliest first.
        """
        remedies = cause.remedies if isinstance(cause, FileWideError) else remedies
        scope = None if isinstance(cause, FileWideError) else (self.sheet, line)
        if self._is_new(("problem", str(cause), scope)):
            place = self._sheets.setdefault(self.sheet, len(self._sheets)), line or 0
            self.problems.append((place, replace(self._problem(str(cause), line), column=column, remedies=remedies)))
        if len(self.problems) >= MAX_PROBLEMS:
            raise self.refusal()

    def refusal(self) -> InvalidError:
        """Return an error with all the problems, sorted by sheet and line."""
        return InvalidError(problem for _, problem in sorted(self.problems, key=itemgetter(0)))

    def warn(self, message: str, line: int | None = None) -> None:
        """Record a warning. A repeated one is kept only at its first line."""
        if len(self.warnings) < MAX_PROBLEMS and self._is_new(("warning", message)):
            self.warnings.append(self._problem(message, line))

    def column(self, column: Column) -> None:
        """Record how a column was read. A header that repeats down the file is listed once."""
        column = replace(column, heading=printable(column.heading), sheet=self.sheet)
        if len(self.columns) < _MAX_COLUMNS_LISTED and self._is_new(replace(column, line=None)):
            self.columns.append(column)

    def _problem(self, message: str, line: int | None) -> Problem:
        message = printable(message)
        return Problem(f"Sheet {quoted(self.sheet)}: {message}" if self.sheet else message, line=line, sheet=self.sheet)

    def _is_new(self, remark: object) -> bool:
        new = remark not in self._seen
        self._seen.add(remark)
        return new
