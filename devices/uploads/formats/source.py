"""The uploaded file that is passed to each reader."""

from collections.abc import Collection
from functools import cached_property

from devices.errors import InvalidError
from devices.uploads.cells import edits
from devices.uploads.cells.delimited import split_text
from devices.uploads.cells.grid import Sheet
from devices.uploads.cells.sheets import read_text
from devices.uploads.cells.workbooks import read_workbook, workbook_format
from devices.uploads.options import Options
from devices.uploads.results import Correction


class Source:
    """A file's content as text or sheets, decoded only once. `workbook` is `xlsx`, `xls`, `ods` or None."""

    def __init__(self, content: bytes, options: Options, expected: Collection[str]) -> None:
        self.workbook = workbook_format(content)
        self.guessed_encoding = ""
        self._content, self._options, self._expected = content, options, expected
        self._sheets: list[Sheet] | None = None

    @cached_property
    def text(self) -> str:
        if self.workbook:
            raise InvalidError("This file is a workbook, not the format that the format option names. Leave that out.")
        text, self.guessed_encoding = read_text(self._content, self._options.encoding, self._expected)
        return text

    def sheets(self) -> list[Sheet]:
        if self._sheets is None:
            self._sheets = (
                read_workbook(self._content) if self.workbook else [split_text(self.text, self._options.separator)]
            )
        return self._sheets

    def correct(self, *, by_line: bool) -> list[Correction]:
        """Apply the `skip` and `cells` options to the sheets, or with `by_line` to the lines of the text."""
        if not (self._options.skip or self._options.cells):
            return []
        sheets = [edits.as_lines(self.text)] if by_line else self.sheets()
        corrections = edits.apply_corrections(sheets, self._options)
        if by_line:
            self.text = edits.as_text(sheets[0])
        return corrections
