"""What was typed into a view's cells, put into the draft."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from compliance.admin.editor.fields import FIELDS, Field
from compliance.admin.editor.layout import Cell, Layout, Row, Table, chain_of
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


class Typed:
    """A cell that cannot be read leaves the draft alone, and is in `refused` with its text and what is wrong.

    `radio` is the one that `Add a radio` made, and `keys` has the key that each blank row was given.
    """

    def __init__(self, layout: Layout, sent: Mapping[str, Texts]) -> None:
        self.refused: dict[str, tuple[list[str], str]] = {}
        self.radio: Node | None = None
        self.keys: dict[str, str] = {}
        self._layout, self._draft = layout, layout.draft
        self._sent = {name: [printable(text) for text in texts] for name, texts in sent.items()}
        self._renames: list[tuple[Node, str, Any]] = []
        self._ranges: set[str] = set()
        for table in layout.tables.values():
            if table.kind != "radio":
                self._take_table(table)
        # Last, because the other cells were filled in under the old names.
        if self._renames:
            with self._draft.renaming():
                for node, name, value in self._renames:
                    node.part[name] = value
        if "radio" in layout.tables:
            self._add_radio(layout.tables["radio"].rows[0])
        if self._sent.get(f"{DEVICE}.together", [""])[-1:] == ["groups"] and not self._draft.data["simultaneous"]:
            self.refused[f"{DEVICE}.together"] = ["groups"], "List a group's radios below, or choose another answer."

    def _take_table(self, table: Table) -> None:
        above = None
        for row in table.rows:
            if row.node is None:
                self._take_blank_rows(table, above)
                continue
            for cell in row.cells:
                texts = self._sent.get(cell.name)
                if texts is not None and cell.field.style == "several":
                    # Tick boxes come in the page's order, and the list keeps its own.
                    texts = [*(v for v in cell.values if v in texts), *(t for t in texts if t not in cell.values)]
                if texts is None or _filled(texts) == _filled(cell.values):
                    continue
                if row.unseen and _is_elsewhere(cell, texts):
                    message = (
                        f"That would move {counted(row.unseen, 'reading')} that this grid does not show. Put back "
                        f"{quoted(cell.text)}, then add a row, or change it in the list at the end of this one."
                    )
                    self.refused[cell.name] = list(texts), message
                else:
                    self._take(table, row.node, cell.field, texts)
            above = row.node.parent

    def _take_blank_rows(self, table: Table, above: Node | None) -> None:
        rows: dict[int, dict[str, Texts]] = {}
        for name, texts in self._sent.items():
            if (found := _NEW_CELL.fullmatch(name)) and found[1] == table.kind and _filled(texts):
                rows.setdefault(int(found[2]), {})[found[3]] = texts
        has_parents = "parent" in FIELDS[table.kind]
        for number, given in sorted(rows.items()):
            if given.keys() <= {"parent"}:
                continue
            if has_parents:
                named = _filled(given.pop("parent", ()))
                above = self._parent(table, named[-1]) if named else above or self._only_parent(table)
            node = self._draft.add(above if has_parents and above else table.owner, table.kind)
            self.keys[f"{table.kind}.new{number}"] = node.key
            for column in table.columns:
                if column.name in given:
                    self._take(table, node, column, given[column.name], is_new=True)

    def _parent(self, table: Table, name: str) -> Node:
        """The part of that name, which may be being given it right now, or else a new one."""
        kind = KINDS[table.kind].parent
        for node, field, value in self._renames:
            if (node.kind, field) == (kind, "name") and name_key(value or "") == name_key(name):
                return node
        for row in self._layout.tables[kind].rows if kind in self._layout.tables else ():
            if row.node and [name] == _filled(self._sent.get(f"{row.key}.name", ())):
                return row.node
        return table.owner.named(kind, name) or self._draft.add(table.owner, kind, name=name)

    def _only_parent(self, table: Table) -> Node:
        kind = KINDS[table.kind].parent
        parents = table.owner.children(kind)
        return parents[0] if len(parents) == 1 else self._draft.add(table.owner, kind)

    def _take(self, table: Table, node: Node, column: Field, texts: Texts, *, is_new: bool = False) -> None:
        name = column.name
        try:
            if name == "parent":
                self._move(table, node, column.read(texts))
            elif name == "together":
                self._declare(column.read(texts))
            elif name.startswith("antennas:"):
                antennas = dict(enumerate(node.part["antennas"]))
                antennas[int(name.removeprefix("antennas:"))] = column.read(texts) or ""
                node.part["antennas"] = [antennas.get(index, "") for index in range(max(antennas) + 1)]
            elif name not in FIELDS[node.kind]:
                self._take_reading(node, name, column.read(texts))
            elif name == "tune_up_dbm" and _is_range(texts):
                node.part.update(_tune_up(node.kind, texts[-1]))
                self._ranges.add(node.key)
            elif not is_new and (name == "name" or (node.kind, name) == ("radios", "chains")):
                self._renames.append((node, name, _checked(node.kind, name, column.read(texts))))
            elif name == "tolerance_db" and not _filled(texts) and node.key in self._ranges:
                # A pasted row whose tune-up is 23±1 has a blank here, which must not take the 1 away.
                pass
            else:
                node.part[name] = _checked(node.kind, name, column.read(texts))
        except ValueError as error:
            self.refused[f"{node.key}.{name}"] = list(texts), str(error)

    def _move(self, table: Table, node: Node, name: str | None) -> None:
        # A blank is what a merged cell pastes as.
        if name and (parent := self._parent(table, name)).key != node.above(parent.kind).key:
            self._draft.move(node, parent)

    def _declare(self, answer: str | None) -> None:
        if answer != "groups":
            self._draft.data["simultaneous"] = [] if answer == "none" else None

    def _take_reading(self, channel: Node, column: str, value: Any) -> None:
        sheet = self._layout.sheet
        if column not in DETAILS:
            value = _checked("measurements", VALUE_FIELDS[sheet.kind], value)
            set_reading(self._draft, channel, sheet, chain_of(self._layout.node, column), value)
            return
        row, value = row_of(channel, sheet), _checked("measurements", column, value)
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
                    given[name] = _checked("gains" if name == "gain_dbi" else "radios", name, value)
            except ValueError as error:
                faults[cell.name] = str(error)
        if not given.get("preset") and any(map(_filled, texts.values())):
            faults.setdefault(row.cells[0].name, "Choose the kind of radio to add.")
        if faults:
            self.refused |= {name: (sent, faults.get(name, "")) for name, sent in texts.items()}
        elif given["preset"]:
            preset, chains = PRESETS[given["preset"]], given["chains"] or ["1"]
            self.radio = add_radio(self._draft, preset, given["name"] or "", chains, given["gain_dbi"])


def _filled(texts: Texts) -> list[str]:
    return [text.strip() for text in texts if text.strip()]


def _is_elsewhere(cell: Cell, texts: Texts) -> bool:
    """Whether a channel is being given another mode or frequency, as by a block pasted one row off."""
    if cell.field.name == "parent":
        return any(name_key(text) != name_key(cell.text) for text in _filled(texts))
    with suppress(ValueError):
        return cell.field.name == "frequency_mhz" and cell.field.read(texts) != cell.field.read(cell.values)
    return False


def _checked(kind: str, name: str, value: Any) -> Any:
    if value is not None:
        return checked_field(KINDS[kind].type, name, value)
    if kind in ("device", "radios") and name in ("rules", "chains"):
        raise ValueError("Give at least one.")
    # A portable device must state its distance, so the default is left for the parser to allow.
    return None if name == "distance_cm" else blank(kind)[name]


def _is_range(texts: Texts) -> bool:
    return bool(_filled(texts)) and not (numbers.is_number(texts[-1]) or is_nothing(texts[-1].strip()))


def _tune_up(kind: str, text: str) -> dict[str, Any]:
    """`23±1` in the tune-up's cell gives the tolerance too."""
    pairs = zip(("tune_up_dbm", "tolerance_db"), numbers.tune_up(text), strict=True)
    return {name: _checked(kind, name, value) for name, value in pairs}
