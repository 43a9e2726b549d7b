"""Apply the `skip` and `cells` options to a file's sheets, and record what each changed."""

from devices.documents.values import name_key, printable, quoted
from devices.errors import MAX_PROBLEMS, InvalidError, Problem
from devices.uploads.addresses import CellEdit, RowAddress, cell_address, column_letters
from devices.uploads.cells.delimited import lines_of
from devices.uploads.cells.grid import Row, Sheet, cell_text, cleaned
from devices.uploads.cells.numbers import is_number
from devices.uploads.options import Options
from devices.uploads.results import Correction

_MAX_ORIGINAL = 4000


def as_lines(text: str) -> Sheet:
    """Return a log or JSON as a sheet with one column, so that its lines can be shown and corrected."""
    sheet = Sheet()
    for number, line in enumerate(lines_of(text), 1):
        if line.strip():
            sheet.rows.append((line,))
            sheet.lines.append(number)
    return sheet


def as_text(sheet: Sheet) -> str:
    """Undo `as_lines`. Each line keeps its number."""
    texts = {line: cell_text(row[0]) for line, row in zip(sheet.lines, sheet.rows, strict=True)}
    return "".join(texts.get(line, "") + "\n" for line in range(1, max(texts, default=0) + 1))


def apply_corrections(sheets: list[Sheet], options: Options) -> list[Correction]:
    """Correct the sheets in place. Raises `InvalidError` for each correction that could not take effect."""
    editor = _Editor(sheets, options.sheet)
    for row in options.skip:
        editor.skip(row)
    for edit in options.cells:
        editor.replace(edit)
    editor.finish()
    return editor.corrections


class _Editor:
    """Holds each corrected sheet's rows by line number, until `finish` writes them back."""

    def __init__(self, sheets: list[Sheet], wanted: str) -> None:
        self.corrections: list[Correction] = []
        self._sheets, self._wanted = {sheet.name: sheet for sheet in sheets}, name_key(wanted)
        self._rows: dict[str, dict[int, Row]] = {}
        self._widths: dict[str, int] = {}
        self._skipped: set[RowAddress] = set()
        self._problems: list[Problem] = []

    def skip(self, given: RowAddress) -> None:
        if (row := self._find(given, "skip")) and row not in self._skipped:
            self._skipped.add(row)
            original = " | ".join(map(cell_text, self._rows[row.sheet][row.line]))
            self.corrections.append(Correction(row.sheet, row.line, None, printable(original[:_MAX_ORIGINAL]), None))

    def replace(self, edit: CellEdit) -> None:
        if not (row := self._find(edit.row, "cells")):
            return
        width, cell = self._widths[row.sheet], f"{column_letters(edit.column)}{row.line}"
        if edit.column > width:
            self._refuse(f"There is no cell {edit.address}: the last column is {column_letters(width)}.", "cells")
        elif row in self._skipped:
            self._refuse(f"The cell {edit.address} is corrected, but its row is skipped. Keep one.", "cells")
        elif any((each.sheet, each.cell) == (row.sheet, cell) for each in self.corrections):
            self._refuse(f"The cell {edit.address} is corrected twice. Keep one.", "cells")
        else:
            cells = list(self._rows[row.sheet][row.line])
            cells += [""] * (edit.column - len(cells))
            original, cells[edit.column - 1] = cell_text(cells[edit.column - 1]), cleaned(edit.text)
            self._rows[row.sheet][row.line] = tuple(cells)
            self.corrections.append(
                Correction(row.sheet, row.line, cell, printable(original[:_MAX_ORIGINAL]), edit.text)
            )

    def finish(self) -> None:
        for row in sorted(self._skipped):
            self._check_row_below(row)
        if self._problems:
            raise InvalidError(self._problems[:MAX_PROBLEMS])
        for name, rows in self._rows.items():
            kept = {line: row for line, row in rows.items() if (name, line) not in self._skipped and set(row) != {""}}
            self._sheets[name].lines, self._sheets[name].rows = list(kept), list(kept.values())

    def _find(self, given: RowAddress, option: str) -> RowAddress | None:
        """Return a row's address with its sheet's own name, or record why the row cannot be corrected."""
        names = [name for name in self._sheets if name == given.sheet]
        names = names or [name for name in self._sheets if name_key(name) == name_key(given.sheet)]
        read = [name for name, sheet in self._sheets.items() if self._is_read(sheet)]
        if not given.sheet and len(read) == 1:
            names = read
        if not names:
            listing = ", ".join(quoted(name) for name in list(self._sheets)[:20] if name)
            cause = f"There is no sheet {quoted(given.sheet)}." if given.sheet else f"Row {given.line} names no sheet."
            advice = f"Put one of {listing} and ! before the row or cell." if listing else "A text file has none."
            self._refuse(f"{cause} {advice}", option)
            return None
        sheet = self._sheets[names[0]]
        if sheet.name not in read:
            self._refuse(f"The sheet {quoted(sheet.name)} is not read, so it cannot be corrected.", option)
            return None
        if sheet.name not in self._rows:
            self._rows[sheet.name] = dict(zip(sheet.lines, sheet.rows, strict=True))
            self._widths[sheet.name] = max(map(len, sheet.rows))
        if given.line not in self._rows[sheet.name]:
            self._refuse(f"Row {given} is empty or past the end of the file. Check its number.", option)
            return None
        return RowAddress(sheet.name, given.line)

    def _is_read(self, sheet: Sheet) -> bool:
        is_wanted = name_key(sheet.name) == self._wanted if self._wanted and sheet.name else not sheet.hidden
        return is_wanted and bool(sheet.rows)

    def _check_row_below(self, skipped: RowAddress) -> None:
        """Refuse to skip a row whose mode or radio the next row shares, which would then take an earlier row's."""
        rows, below = self._rows[skipped.sheet], skipped._replace(line=skipped.line + 1)
        while below in self._skipped:
            below = below._replace(line=below.line + 1)
        cells, cells_below = rows[skipped.line], rows.get(below.line, ())
        if not (any(map(is_number, cells)) and any(map(is_number, cells_below))):
            return
        for column, (cell, cell_below) in enumerate(zip(cells, cells_below, strict=False), 1):
            if cell != "" and cell_below == "":
                message = (
                    f"This row's blank cell stands for {quoted(cell_text(cell))} in row {skipped.line}, which is "
                    f"skipped. Fill in {cell_address(below, column)}, or clear that row's readings and do not skip it."
                )
                self._problems.append(Problem(message, line=below.line, sheet=below.sheet, column=column))
                return
            if is_number(cell_below):
                return

    def _refuse(self, message: str, option: str) -> None:
        self._problems.append(Problem(message, option))
