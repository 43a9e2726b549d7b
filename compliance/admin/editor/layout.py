"""The cells that one view of a draft shows. Only these can be changed from it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from compliance.admin.editor.fields import FIELDS, NEW_RADIO, Field
from compliance.admin.editor.position import ROWS_PER_PAGE, TOGETHER, View, reading_cell
from compliance.admin.paging import Paged
from devices.drafts.draft import Draft, Node, own_label
from devices.drafts.presets import PRESETS
from devices.drafts.readings import DETAILS, VALUE_FIELDS, Sheet, channels_of, row_of, shared
from devices.drafts.rows import KINDS, together


@dataclass(slots=True)
class Cell:
    """`changed` marks what differs from the saved device."""

    name: str
    field: Field
    values: list[str]
    placeholder: str = ""
    changed: bool = False
    error: str = ""
    focus: bool = False

    @property
    def text(self) -> str:
        return self.values[-1] if self.values else ""

    @property
    def options(self) -> dict[str, str]:
        """Whatever it holds is among them, so that showing it loses nothing."""
        return {**self.field.choices, **{v: v for v in self.values if v and v not in self.field.choices}}


@dataclass(slots=True)
class Row:
    """A blank row has no `node`. `more` is the view of a channel's readings, of which `unseen` are not in the row."""

    key: str
    label: str
    cells: list[Cell]
    node: Node | None = None
    more: View | None = None
    unseen: int = 0


@dataclass(slots=True)
class Table:
    """`owner` holds its rows or, where a column names their parents, those."""

    kind: str
    owner: Node
    columns: Sequence[Field]
    rows: list[Row] = field(default_factory=list)
    page: Paged | None = None
    total: int = 0


class Layout:
    def __init__(self, draft: Draft, view: View) -> None:
        self.draft = draft
        self.view, self.node = view.settled(draft)
        self.sheet = self.view.sheet or Sheet()
        self.tables: dict[str, Table] = {}
        if self.view.section == TOGETHER:
            self._together()
        else:
            {"device": self._device, "radios": self._radio, "channels": self._channel}[self.node.kind]()

    def cells(self) -> Iterator[Cell]:
        return (cell for table in self.tables.values() for row in table.rows for cell in row.cells)

    def _device(self) -> None:
        self._own([each for each in FIELDS["device"].values() if each.name != "together"])
        presets = {key: preset.title for key, preset in PRESETS.items()}
        asked = [replace(NEW_RADIO[0], choices=presets), *NEW_RADIO[1:]]
        cells = [Cell(f"radio.0.{each.name}", each, [""], each.blank) for each in asked]
        self.tables["radio"] = Table("radio", self.node, asked, [Row("radio.0", "new radio", cells)])
        self._list("antennas")
        self._list("gains")

    def _together(self) -> None:
        self._own([FIELDS["device"]["together"]])
        modes = [mode for radio in self.node.part["radios"] for mode in radio["modes"]]
        self._list("members", radio=_names(self.node.part["radios"]), except_modes=_names(modes))
        self._list("simultaneous", can_add=False)

    def _radio(self) -> None:
        radio = self.node.part
        self._own(list(FIELDS["radios"].values()))
        antennas = _names(self.draft.data["antennas"])
        by_chain = [
            Field(f"antennas:{index}", f"Antenna on chain {chain}", "choice", choices=antennas, width="wide")
            for index, chain in enumerate(radio["chains"])
        ]
        self._list("antenna_sets", [*FIELDS["antenna_sets"].values(), *by_chain])
        self._list("modes", chains={chain: chain for chain in radio["chains"]})
        self._list("channels", self._grid_columns(), paged=True)
        self._list("assessments", modes=_names(radio["modes"]))

    def _channel(self) -> None:
        owner = self.node.above("radios")
        radio = owner.part
        parent, *own = FIELDS["channels"].values()
        columns = [replace(parent, choices=_names(radio["modes"])), *own]
        self.tables["channels"] = Table("channels", owner, columns, [self._row(self.node, columns)])
        chains = {chain: chain for chain in radio["chains"]}
        self._list("measurements", paged=True, chain=chains, antenna_set=_names(radio["antenna_sets"]))

    def _grid_columns(self) -> list[Field]:
        """In the order of a lab's table, so that a block from one lands in place."""
        own, read = list(FIELDS["channels"].values()), FIELDS["measurements"]
        value, chains = read[VALUE_FIELDS[self.sheet.kind]], self.node.part["chains"]
        readings = [
            replace(value, name=reading_cell(self.node, chain), label="Total" if chain is None else f"Chain {chain}")
            for chain in (*chains, None)
        ]
        details = [read[name] for name in DETAILS if name != "field_distance_m" or self.sheet.kind == "field"]
        return [*own[:3], *readings, *own[3:], *details]

    def _own(self, columns: list[Field]) -> None:
        self.tables[self.node.kind] = Table(self.node.kind, self.node, columns, [self._row(self.node, columns)])

    def _list(
        self, kind: str, columns: Sequence[Field] = (), *, paged: bool = False, can_add: bool = True, **choices: Any
    ) -> None:
        parents = [self.node]
        if "parent" in FIELDS[kind]:
            parents = self.node.children(KINDS[kind].parent)
            choices["parent"] = _names([each.part for each in parents])
        columns = [replace(c, choices=choices.get(c.name, c.choices)) for c in columns or FIELDS[kind].values()]
        table = self.tables[kind] = Table(kind, self.node, columns)
        nodes = channels_of(self.node) if kind == "channels" else [n for each in parents for n in each.children(kind)]
        table.total = len(nodes)
        if paged:
            end = self.view.page * ROWS_PER_PAGE
            table.page = Paged(nodes[end - ROWS_PER_PAGE : end], self.view.page, ROWS_PER_PAGE, len(nodes) > end)
            nodes, can_add = table.page.items, not table.page.has_next
        table.rows = [self._row(node, columns) for node in nodes]
        if can_add:
            table.rows.append(self._blank(f"{kind}.new0", columns))
            if "parent" in FIELDS[kind]:
                first = table.rows[-1].cells[0]
                first.values, first.placeholder = [self.view.parent], "As above" if nodes else ""

    def _blank(self, key: str, columns: Sequence[Field]) -> Row:
        return Row(key, "new row", [Cell(f"{key}.{each.name}", each, each.shown(None)) for each in columns])

    def _row(self, node: Node, columns: Sequence[Field]) -> Row:
        label, saved = own_label(node.kind, node.part), self.draft.base.get(node.key, {})
        if node.parent and "parent" in FIELDS[node.kind]:
            label = f"{node.parent.part['name']}, {label}"
        row = Row(node.key, label, [], node, View(node.key) if node.kind == "channels" else None)
        readings = row_of(node, self.sheet) if node.kind == "channels" else {}
        if node.kind == "channels" and node is not self.node:
            row.unseen = len(node.part["measurements"]) - len(readings)
        for column in columns:
            cell = Cell(f"{node.key}.{column.name}", column, [], column.blank)
            if node.kind == "channels" and column.name not in FIELDS["channels"]:
                value, cell.changed = self._of_readings(cell, readings)
            else:
                value, cell.changed = _of_part(node, column.name, saved)
            cell.values, cell.changed = column.shown(value), cell.changed and self.draft.revision > 0
            if node.kind == "channels" and column.name in ("tune_up_dbm", "tolerance_db"):
                cell.placeholder = column.shown(node.above("modes").part[column.name] or None)[0]
            row.cells.append(cell)
        return row

    def _of_readings(self, cell: Cell, readings: dict[str | None, Any]) -> tuple[Any, bool]:
        name = cell.field.name
        if name in DETAILS:
            value, parts = shared(readings, name), list(readings.values())
            cell.placeholder = "Differs by chain" if value is None and any(each[name] for each in parts) else ""
        else:
            chain = chain_of(self.node, name)
            name, parts = VALUE_FIELDS[self.sheet.kind], [readings[chain]] if chain in readings else []
            value = parts[0][name] if parts else None
        saved = [self.draft.base.get(f"measurements.{each['id']}", {}).get(name) for each in parts]
        return value, value not in (None, "") and any(each != value for each in saved)


def chain_of(radio: Node, column: str) -> str | None:
    return None if column == "total" else str(radio.part["chains"][int(column.removeprefix("chain:"))])


def _of_part(node: Node, name: str, saved: dict[str, Any]) -> tuple[Any, bool]:
    if name == "parent" and node.parent:
        return node.parent.part["name"], saved.get("parent") != node.parent.key
    if name.startswith("antennas:"):
        index = int(name.removeprefix("antennas:"))
        value, was = (dict(enumerate(each.get("antennas", ()))).get(index) for each in (node.part, saved))
        return value, value != was
    value = together(node.part) if name == "together" else node.part[name]
    return value, value != saved[name] if saved else bool(value)


def _names(parts: Sequence[dict[str, Any]]) -> dict[str, str]:
    return {part["name"]: part["name"] for part in parts if part["name"]}
