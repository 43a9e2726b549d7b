"""Applying the editor's posted cells to the draft."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from compliance.admin.editor.fields import FIELDS, Field, parse_channel
from compliance.admin.editor.layout import Cell, Layout, Row, Table, chain_of
from compliance.admin.editor.new_assessment import fill_in
from devices.documents.field_errors import checked_field
from devices.documents.values import counted, name_key, printable, quoted
from devices.drafts.draft import Node
from devices.drafts.presets import PRESETS, add_radio
from devices.drafts.readings import DETAILS, VALUE_FIELDS, row_of, set_reading
from devices.drafts.rows import DEVICE, KINDS, blank
from devices.uploads.cells import numbers
from devices.uploads.cells.grid import is_nothing

Texts = Sequence[str]

_NEW_CELL = re.compile(r"(\w+)\.new(\d{1,6})\.(.+)", re.A)


class CellInput:
    """Applies the posted cells (`sent`) to the layout's draft when it is created, and keeps the outcome.

    A cell that cannot be parsed leaves the draft unchanged, and is listed in `refused` with its texts and the error.
    `radio` is the radio that `Add a radio` created, if any. `keys` maps each filled-in blank row to its new part's key.
    """

    def __init__(self, layout: Layout, sent: Mapping[str, Texts]) -> None:
        self.refused: dict[str, tuple[list[str], str]] = {}
        self.radio: Node | None = None
        self.keys: dict[str, str] = {}
        self._layout, self._draft = layout, layout.draft
        self._sent = {name: [printable(text) for text in texts] for name, texts in sent.items()}
        self._renames: list[tuple[Node, str, Any]] = []
        self._new_assessments: list[Node] = []
        self._tolerance_from_tune_up: set[str] = set()
        for table in layout.tables.values():
            if table.kind != "radio":
                self._apply_table(table)
        # Renames are applied after the other cells, which still use the old names.
        if self._renames:
            with self._draft.renaming():
                for node, name, value in self._renames:
                    node.part[name] = value
        for node in self._new_assessments:
            fill_in(self._draft, node)
        if "radio" in layout.tables:
            self._add_radio(layout.tables["radio"].rows[0])
        if self._sent.get(f"{DEVICE}.together", [""])[-1:] == ["groups"] and not self._draft.data["simultaneous"]:
            self.refused[f"{DEVICE}.together"] = ["groups"], "List a group's radios below, or choose another answer."

    def _apply_table(self, table: Table) -> None:
        previous_parent = None
        for row in table.rows:
            if row.node is None:
                self._add_blank_rows(table, previous_parent)
                continue
            for cell in row.cells:
                texts = self._sent.get(cell.name)
                if texts is not None and cell.field.style == "several":
                    # Tick boxes are posted in the page's order. Keep the stored order, and add new ticks at the end.
                    texts = [*(v for v in cell.values if v in texts), *(t for t in texts if t not in cell.values)]
                if texts is None or _non_blank(texts) == _non_blank(cell.values):
                    continue
                if row.unseen and _moves_channel(cell, texts):
                    message = (
                        f"That would move {counted(row.unseen, 'reading')} that this grid does not show. Put back "
                        f"{quoted(cell.text)}, then add a row, or change it in the list at the end of this one."
                    )
                    self.refused[cell.name] = list(texts), message
                else:
                    self._apply_cell(table, row.node, cell.field, texts)
            previous_parent = row.node.parent

    def _add_blank_rows(self, table: Table, parent: Node | None) -> None:
        """Add a part for each blank row that was filled in. One that names no parent gets that of the row above."""
        rows: dict[int, dict[str, Texts]] = {}
        for name, texts in self._sent.items():
            if (match := _NEW_CELL.fullmatch(name)) and match[1] == table.kind and _non_blank(texts):
                rows.setdefault(int(match[2]), {})[match[3]] = texts
        has_parents = "parent" in FIELDS[table.kind]
        for number, given in sorted(rows.items()):
            if given.keys() <= {"parent"}:
                continue
            if has_parents:
                named = _non_blank(given.pop("parent", ()))
                if named:
                    parent = self._find_or_add_parent(table, named[-1])
                elif parent is None:
                    parent = self._default_parent(table)
            node = self._draft.add(parent if has_parents and parent else table.owner, table.kind)
            self.keys[f"{table.kind}.new{number}"] = node.key
            for column in table.columns:
                if column.name in given:
                    self._apply_cell(table, node, column, given[column.name], is_new=True)
            if node.kind == "assessments":
                self._new_assessments.append(node)

    def _find_or_add_parent(self, table: Table, name: str) -> Node:
        """Return the parent of that name, counting renames in this same form, or else add one."""
        kind = KINDS[table.kind].parent
        for node, field, value in self._renames:
            if (node.kind, field) == (kind, "name") and name_key(value or "") == name_key(name):
                return node
        for row in self._layout.tables[kind].rows if kind in self._layout.tables else ():
            if row.node and [name] == _non_blank(self._sent.get(f"{row.key}.name", ())):
                return row.node
        return table.owner.named(kind, name) or self._draft.add(table.owner, kind, name=name)

    def _default_parent(self, table: Table) -> Node:
        """Return the only possible parent, or add one if there are none or several."""
        kind = KINDS[table.kind].parent
        parents = table.owner.children(kind)
        return parents[0] if len(parents) == 1 else self._draft.add(table.owner, kind)

    def _apply_cell(self, table: Table, node: Node, column: Field, texts: Texts, *, is_new: bool = False) -> None:
        name = column.name
        try:
            if name == "parent":
                self._move(table, node, column.read(texts))
            elif name == "together":
                self._declare_simultaneous(column.read(texts))
            elif name.startswith("antennas:"):
                antennas = dict(enumerate(node.part["antennas"]))
                antennas[int(name.removeprefix("antennas:"))] = column.read(texts) or ""
                node.part["antennas"] = [antennas.get(index, "") for index in range(max(antennas) + 1)]
            elif name not in FIELDS[node.kind]:
                self._apply_reading(node, name, column.read(texts))
            elif name == "frequency_mhz":
                edges = zip(("frequency_mhz", "to_mhz"), parse_channel("".join(_non_blank(texts)[-1:])), strict=True)
                node.part.update({edge: _validated(node.kind, edge, value) for edge, value in edges})
            elif name == "tune_up_dbm" and _is_range(texts):
                node.part.update(_parse_tune_up(node.kind, texts[-1]))
                self._tolerance_from_tune_up.add(node.key)
            elif not is_new and (name == "name" or (node.kind, name) == ("radios", "chains")):
                self._renames.append((node, name, _validated(node.kind, name, column.read(texts))))
            elif name == "tolerance_db" and not _non_blank(texts) and node.key in self._tolerance_from_tune_up:
                # A pasted row whose tune-up is 23±1 has a blank tolerance cell, which must not clear the 1.
                pass
            else:
                node.part[name] = _validated(node.kind, name, column.read(texts))
        except ValueError as error:
            self.refused[f"{node.key}.{name}"] = list(texts), str(error)

    def _move(self, table: Table, node: Node, name: str | None) -> None:
        # A blank moves nothing, since a spreadsheet's merged cells paste as blanks.
        if name and (parent := self._find_or_add_parent(table, name)).key != node.above(parent.kind).key:
            self._draft.move(node, parent)

    def _declare_simultaneous(self, answer: str | None) -> None:
        if answer != "groups":
            self._draft.data["simultaneous"] = [] if answer == "none" else None

    def _apply_reading(self, channel: Node, column: str, value: Any) -> None:
        sheet = self._layout.sheet
        if column not in DETAILS:
            value = _validated("measurements", VALUE_FIELDS[sheet.kind], value)
            set_reading(self._draft, channel, sheet, chain_of(self._layout.node, column), value)
            return
        row, value = row_of(channel, sheet), _validated("measurements", column, value)
        if value and not row:
            raise ValueError("This belongs to a reading, and the row has none. Enter one, or clear this cell.")
        for reading in row.values():
            reading[column] = value

    def _add_radio(self, row: Row) -> None:
        given: dict[str, Any] = {}
        texts = {cell.name: list(self._sent.get(cell.name, ())) for cell in row.cells}
        faults = {}
        for cell in row.cells:
            name = cell.field.name
            try:
                given[name] = value = cell.field.read(texts[cell.name])
                if name != "preset" and value is not None:
                    given[name] = _validated("gains" if name == "gain_dbi" else "radios", name, value)
            except ValueError as error:
                faults[cell.name] = str(error)
        if not given.get("preset") and any(map(_non_blank, texts.values())):
            faults.setdefault(row.cells[0].name, "Choose the kind of radio to add.")
        if faults:
            self.refused |= {name: (sent, faults.get(name, "")) for name, sent in texts.items()}
        elif given["preset"]:
            preset, chains = PRESETS[given["preset"]], given["chains"] or ["1"]
            self.radio = add_radio(self._draft, preset, given["name"] or "", chains, given["gain_dbi"])


def _non_blank(texts: Texts) -> list[str]:
    return [text.strip() for text in texts if text.strip()]


def _moves_channel(cell: Cell, texts: Texts) -> bool:
    """Return whether a cell gives its channel another mode or frequency, as a block pasted one row off would."""
    if cell.field.name == "parent":
        return any(name_key(text) != name_key(cell.text) for text in _non_blank(texts))
    with suppress(ValueError):
        return cell.field.name == "frequency_mhz" and parse_channel("".join(texts[-1:])) != parse_channel(cell.text)
    return False


def _validated(kind: str, name: str, value: Any) -> Any:
    """Check a value against its field in the document schema, and return it. A blank gives the field's default."""
    if value is not None:
        return checked_field(KINDS[kind].type, name, value)
    if kind in ("device", "radios") and name in ("rules", "chains"):
        raise ValueError("Give at least one.")
    # A blank distance stays None. The parser decides on the default, since a portable device must state its own.
    return None if name == "distance_cm" else blank(kind)[name]


def _is_range(texts: Texts) -> bool:
    """Return whether a tune-up cell has something other than one number, such as `23±1`."""
    return bool(_non_blank(texts)) and not (numbers.is_number(texts[-1]) or is_nothing(texts[-1].strip()))


def _parse_tune_up(kind: str, text: str) -> dict[str, Any]:
    """Parse text such as `23±1` into both the tune-up power and its tolerance."""
    pairs = zip(("tune_up_dbm", "tolerance_db"), numbers.tune_up(text), strict=True)
    return {name: _validated(kind, name, value) for name, value in pairs}
