"""The tables and cells that the editor shows at one position. A posted form can change only these cells."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from compliance.admin.editor.fields import FIELDS, NEW_RADIO, Field
from compliance.admin.editor.position import ROWS_PER_PAGE, TOGETHER, Position, reading_cell
from compliance.admin.paging import Paged
from devices.documents import vocabulary
from devices.drafts.draft import Draft, Node, own_label
from devices.drafts.presets import PRESETS
from devices.drafts.readings import DETAILS, VALUE_FIELDS, Sheet, channels_of, row_of, shared
from devices.drafts.rows import KINDS, together

_CHANNEL_COLUMNS = [each for each in FIELDS["channels"].values() if each.name != "to_mhz"]


@dataclass(slots=True)
class Cell:
    """One input of the form. `changed` marks a value that differs from the saved device."""

    name: str
    field: Field
    values: list[str]
    placeholder: str = ""
    changed: bool = False
    error: str = ""
    focus: bool = False
    required: bool = False

    @property
    def text(self) -> str:
        return self.values[-1] if self.values else ""

    @property
    def options(self) -> dict[str, str]:
        """The field's choices, plus any current value that is not among them, so that showing it loses nothing."""
        return {**self.field.choices, **{v: v for v in self.values if v and v not in self.field.choices}}


@dataclass(slots=True)
class Row:
    """One part of the device, or a blank row (with no `node`) for adding one.

    For a channel, `more` is the position that lists all its readings, and `unseen` counts those that the row omits.
    """

    key: str
    label: str
    cells: list[Cell]
    node: Node | None = None
    more: Position | None = None
    unseen: int = 0


@dataclass(slots=True)
class Table:
    """The rows for one kind of part.

    `owner` is the part that contains them or, if a column names each row's parent, that contains those parents.
    """

    kind: str
    owner: Node
    columns: Sequence[Field]
    rows: list[Row] = field(default_factory=list)
    page: Paged | None = None
    total: int = 0


class Layout:
    """The tables for one position in a draft, by kind of part.

    `view` is the nearest `Position` that exists in the draft, and `node` is the part that it shows.
    """

    def __init__(self, draft: Draft, view: Position) -> None:
        self.draft = draft
        self.view, self.node = view.settled(draft)
        self.sheet = self.view.sheet or Sheet()
        self.tables: dict[str, Table] = {}
        if self.view.section == TOGETHER:
            self._lay_out_groups()
        elif self.node.kind == "radios":
            self._lay_out_radio()
        elif self.node.kind == "channels":
            self._lay_out_channel()
        else:
            self._lay_out_device()

    def cells(self) -> Iterator[Cell]:
        return (cell for table in self.tables.values() for row in table.rows for cell in row.cells)

    def _lay_out_device(self) -> None:
        self._add_own_fields([each for each in FIELDS["device"].values() if each.name != "together"])
        presets = {key: preset.title for key, preset in PRESETS.items()}
        asked = [replace(NEW_RADIO[0], choices=presets), *NEW_RADIO[1:]]
        cells = [Cell(f"radio.0.{each.name}", each, [""], each.blank) for each in asked]
        self.tables["radio"] = Table("radio", self.node, asked, [Row("radio.0", "new radio", cells)])
        self._add_table("antennas")
        self._add_table("gains")

    def _lay_out_groups(self) -> None:
        self._add_own_fields([FIELDS["device"]["together"]])
        modes = [mode for radio in self.node.part["radios"] for mode in radio["modes"]]
        self._add_table("members", radio=_name_choices(self.node.part["radios"]), except_modes=_name_choices(modes))
        self._add_table("simultaneous", can_add=False)

    def _lay_out_radio(self) -> None:
        radio = self.node.part
        self._add_own_fields(list(FIELDS["radios"].values()))
        antennas = _name_choices(self.draft.data["antennas"])
        by_chain = [
            Field(f"antennas:{index}", f"Antenna on chain {chain}", "choice", choices=antennas, width="wide")
            for index, chain in enumerate(radio["chains"])
        ]
        self._add_table("antenna_sets", [*FIELDS["antenna_sets"].values(), *by_chain])
        self._add_table("modes", chains={chain: chain for chain in radio["chains"]})
        self._add_table("channels", self._grid_columns(), paged=True)
        self._add_table("assessments", modes=_name_choices(radio["modes"]))

    def _lay_out_channel(self) -> None:
        owner = self.node.above("radios")
        radio = owner.part
        parent, *others = _CHANNEL_COLUMNS
        columns = [replace(parent, choices=_name_choices(radio["modes"])), *others]
        self.tables["channels"] = Table("channels", owner, columns, [self._row(self.node, columns)])
        chains = {chain: chain for chain in radio["chains"]}
        self._add_table("measurements", paged=True, chain=chains, antenna_set=_name_choices(radio["antenna_sets"]))

    def _grid_columns(self) -> list[Field]:
        """Return the columns of a radio's grid, in the order of a lab's table, so that a pasted block lines up."""
        channel_fields, reading_fields = _CHANNEL_COLUMNS, FIELDS["measurements"]
        value, chains = reading_fields[VALUE_FIELDS[self.sheet.kind]], self.node.part["chains"]
        readings = [
            replace(value, name=reading_cell(self.node, chain), label="Total" if chain is None else f"Chain {chain}")
            for chain in (*chains, None)
        ]
        details = [reading_fields[name] for name in DETAILS if name != "field_distance_m" or self.sheet.kind == "field"]
        return [*channel_fields[:3], *readings, *channel_fields[3:], *details]

    def _add_own_fields(self, columns: list[Field]) -> None:
        """Add a one-row table with the fields of the part that is shown."""
        self.tables[self.node.kind] = Table(self.node.kind, self.node, columns, [self._row(self.node, columns)])

    def _add_table(
        self, kind: str, columns: Sequence[Field] = (), *, paged: bool = False, can_add: bool = True, **choices: Any
    ) -> None:
        """Add the table of the parts of one kind. `choices` gives the choices for columns, by name."""
        parents = [self.node]
        if "parent" in FIELDS[kind]:
            parents = self.node.children(KINDS[kind].parent)
            choices["parent"] = _name_choices([each.part for each in parents])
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
            table.rows.append(self._blank_row(f"{kind}.new0", columns))
            if "parent" in FIELDS[kind]:
                first = table.rows[-1].cells[0]
                first.values, first.placeholder = [self.view.parent], "As above" if nodes else ""

    def _blank_row(self, key: str, columns: Sequence[Field]) -> Row:
        cells = [Cell(f"{key}.{each.name}", each, each.shown(None), required=each.required) for each in columns]
        return Row(key, "new row", cells)

    def _row(self, node: Node, columns: Sequence[Field]) -> Row:
        label, saved = own_label(node.kind, node.part), self.draft.base.get(node.key, {})
        if node.parent and "parent" in FIELDS[node.kind]:
            label = f"{node.parent.part['name']}, {label}"
        row = Row(node.key, label, [], node, Position(node.key) if node.kind == "channels" else None)
        readings = row_of(node, self.sheet) if node.kind == "channels" else {}
        if node.kind == "channels" and node is not self.node:
            row.unseen = len(node.part["measurements"]) - len(readings)
        for column in columns:
            cell = Cell(f"{node.key}.{column.name}", column, [], column.blank, required=_is_required(node, column))
            if node.kind == "channels" and column.name not in FIELDS["channels"]:
                value, cell.changed = self._reading_value(cell, readings)
            else:
                value, cell.changed = _part_value(node, column.name, saved)
            cell.values, cell.changed = column.shown(value), cell.changed and self.draft.revision > 0
            if node.kind == "channels" and column.name in ("tune_up_dbm", "tolerance_db"):
                cell.placeholder = column.shown(node.above("modes").part[column.name] or None)[0]
            if column.name == "frequency_mhz":
                to_mhz, changed = _part_value(node, "to_mhz", saved)
                cell.values = ["–".join([*cell.values, *column.shown(to_mhz)])] if to_mhz else cell.values
                cell.changed |= changed and self.draft.revision > 0
            row.cells.append(cell)
        return row

    def _reading_value(self, cell: Cell, readings: dict[str | None, Any]) -> tuple[Any, bool]:
        """Return a grid cell's value from its row's readings, and whether it differs from the saved device."""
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
    """Return the chain that a grid column such as `chain:0` is for, or None for the total."""
    return None if column == "total" else str(radio.part["chains"][int(column.removeprefix("chain:"))])


def _is_required(node: Node, column: Field) -> bool:
    if node.kind == "assessments" and column.name in ("power_dbm", "gain_dbi"):
        return node.part["quantity"] not in vocabulary.FIELDS
    return column.required


def _part_value(node: Node, name: str, saved: dict[str, Any]) -> tuple[Any, bool]:
    """Return the value in one of a part's columns, and whether it differs from the saved device."""
    if name == "parent" and node.parent:
        return node.parent.part["name"], saved.get("parent") != node.parent.key
    if name.startswith("antennas:"):
        index = int(name.removeprefix("antennas:"))
        value, was = (dict(enumerate(each.get("antennas", ()))).get(index) for each in (node.part, saved))
        return value, value != was
    value = together(node.part) if name == "together" else node.part[name]
    return value, value != saved[name] if saved else bool(value)


def _name_choices(parts: Sequence[dict[str, Any]]) -> dict[str, str]:
    return {part["name"]: part["name"] for part in parts if part["name"]}
