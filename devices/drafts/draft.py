"""A device being edited. Every part has an id so that later edits can find it. Unsaved parts have negative ids."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Self, cast

from devices.documents.parsing import dump_document, parse_document
from devices.documents.places import PartKind
from devices.documents.references import Json, carry_references
from devices.documents.schema import DeviceDocument
from devices.documents.values import name_key
from devices.drafts.rows import DEVICE, KINDS, LISTS, Patch, Rows, blank, difference, flatten, kind_of, nest, patched
from devices.history.wording import ACTIONS, Action, Tally
from devices.parts import remove_from_json

# The kinds of part that others refer to by name, each with its name in `devices.parts`.
_NAMED: dict[str, PartKind] = {"antennas": "antennas", "radios": "radios", "modes": "modes", "simultaneous": "groups"}


@dataclass(slots=True, eq=False)
class Node:
    """One part of a draft, with a link to its parent. `kind` is a key of `rows.KINDS`."""

    kind: str
    part: Json
    parent: "Node | None"

    @property
    def key(self) -> str:
        return f"{self.kind}.{self.part['id']}"

    def children(self, kind: str) -> list["Node"]:
        return [Node(kind, part, self) for part in self.part[kind] or ()]

    def named(self, kind: str, name: str) -> "Node | None":
        """Return the child of this kind with this name, ignoring case and spacing, or None."""
        return next((each for each in self.children(kind) if name_key(each.part["name"] or "") == name_key(name)), None)

    def above(self, kind: str) -> "Node":
        """Return the ancestor of this kind, or this node if it is of that kind."""
        return self if self.kind == kind else cast(Node, self.parent).above(kind)

    def walk(self) -> Iterator["Node"]:
        """Yield this node and all its descendants, parents first."""
        yield self
        for kind in LISTS[self.kind]:
            for child in self.children(kind):
                yield from child.walk()


class Draft:
    """A device with unsaved edits.

    `base` is the device as it was at `revision`, when the editing began. A new device begins at revision 0.
    """

    def __init__(self, base: Rows, revision: int, patch: Patch | None = None) -> None:
        self.base, self.revision = base, revision
        rows = patched(base, patch or {})
        self.root = Node("device", nest(rows), None)
        self._last_id = min(int(key.partition(".")[2]) for key in rows)

    @classmethod
    def of(cls, document: DeviceDocument | None, patch: Patch | None = None) -> Self:
        """Start a draft from a document, or from a blank device for None, with any earlier edits in `patch`."""
        if document is None:
            return cls(flatten(blank("device") | {"distance_cm": None}), 0, patch)
        return cls(flatten(dump_document(document)), document.revision or 0, patch)

    @property
    def data(self) -> Json:
        return self.root.part

    def patch(self) -> Patch:
        """Return the edits made since `base`."""
        return difference(self.base, flatten(self.data))

    def tally(self, patch: Patch) -> Tally:
        """Count the parts that a patch adds, changes and removes."""
        tally: Tally = {}
        for key, fields in patch.items():
            if fields is None:
                action: Action = "removed"
            elif key in self.base:
                action = "changed"
            else:
                action = "added"
            tally.setdefault(KINDS[kind_of(key)].part, [0, 0, 0])[ACTIONS.index(action)] += 1
        return tally

    def find(self, key: str) -> Node | None:
        """Return the part with a key such as `modes.12`, or None."""
        nodes, kinds = [self.root], [kind_of(key)]
        if kinds[0] not in KINDS:
            return None
        while kinds[-1] != "device":
            kinds.append(KINDS[kinds[-1]].parent)
        for kind in reversed(kinds[:-1]):
            nodes = [child for node in nodes for child in node.children(kind)]
        return next((node for node in nodes if node.key == key), None)

    def at(self, path: str) -> tuple[Node, list[str]]:
        """Follow a path such as `radios[0].modes[1].duty_basis`. Return the last part on it and the remaining steps."""
        node, steps = self.root, re.findall(r"\w+", path, re.A)
        while len(steps) > 1 and steps[0] in LISTS[node.kind] and re.fullmatch(r"\d{1,9}", steps[1]):
            parts, index = node.part[steps[0]] or [], int(steps[1])
            if index >= len(parts):
                return node, steps[:1]
            node, steps = Node(steps[0], parts[index], node), steps[2:]
        return node, steps

    def add(self, parent: Node, kind: str, /, **fields: Any) -> Node:
        """Append a new part to `parent`, with defaults for the fields that are not given."""
        if kind == "antenna_sets":
            _name_the_only_set(parent)
            fields.setdefault("antennas", [""] * len(parent.part["chains"]))
        self._last_id -= 1
        node = Node(kind, blank(kind) | fields | {"id": self._last_id}, parent)
        if parent.part[kind] is None:
            parent.part[kind] = []
        parent.part[kind].append(node.part)
        return node

    def move(self, node: Node, parent: Node) -> None:
        """Move a part to the end of another parent's list."""
        self._detach(node)
        parent.part[node.kind].append(node.part)
        node.parent = parent

    def remove(self, node: Node) -> None:
        """Remove a part with everything in it. Raises `ConflictError` while another part needs it."""
        if node.kind in _NAMED:
            remove_from_json(self.data, _NAMED[node.kind], node.part["id"])
        elif node.kind == "members" and len(node.above("simultaneous").part["members"]) == 1:
            self.remove(node.above("simultaneous"))
        else:
            self._detach(node)

    @contextmanager
    def renaming(self) -> Iterator[None]:
        """Wrap edits to names and chains, and update every reference to them when the block ends."""
        before = nest(flatten(self.data))
        yield
        chains = {radio["id"]: radio["chains"] for radio in before["radios"]}
        for radio in self.data["radios"]:
            old, new = chains[radio["id"]], radio["chains"]
            if len(old) != len(new) or set(old) == set(new):
                for each in radio["antenna_sets"]:
                    by_chain = dict(zip(old, each["antennas"], strict=False))
                    each["antennas"] = [by_chain.get(chain, "") for chain in new]
        carry_references(before, self.data)

    def document(self) -> DeviceDocument:
        """Validate the draft and return it as a document. Raises `InvalidError`, whose paths `at` can follow."""
        return parse_document(stated("device", self.data))

    def _detach(self, node: Node) -> None:
        siblings = cast(Node, node.parent).part[node.kind]
        siblings[:] = [each for each in siblings if each is not node.part]


def stated(kind: str, part: Json, leaving_out: tuple[str, ...] = ()) -> Json:
    """Return a part's JSON as the parser takes it: without null fields, a draft's temporary ids or `leaving_out`."""
    given = {name: value for name, value in part.items() if value is not None and name not in leaving_out}
    if given["id"] <= 0:
        del given["id"]
    for name in LISTS[kind]:
        if name in given:
            given[name] = [stated(name, child, leaving_out) for child in given[name]]
    return given


def label(rows: Rows, key: str) -> str:
    """Return a part's full label, such as `WLAN / 802.11a / 5180 MHz / chain 1`."""
    row = rows[key]
    name = own_label(kind_of(key), row)
    return name if row["parent"] in ("", DEVICE) else f"{label(rows, row['parent'])} / {name}"


def own_label(kind: str, part: Json) -> str:
    """Return a part's label without its parents, such as `5180 MHz`."""
    if kind == "measurements":
        chain = "total" if part["chain"] is None else f"chain {part['chain']}"
        return f"{chain}, sample {part['sample']}" if part["sample"] else chain
    if kind in ("channels", "gains"):
        ends = [f"{value:.12g}" for name, value in part.items() if name.endswith("_mhz") and value is not None]
        return f"{' to '.join(ends)} MHz" if ends else "new row"
    if kind == "device":
        return "Device"
    if kind == "assessments":
        return ", ".join(filter(None, (part["reference"], part["position"]))) or "new row"
    return str(part.get("name") or part.get("radio") or "new row")


def _name_the_only_set(radio: Node) -> None:
    """Write the radio's only antenna set into its radiated readings, before a second set is added.

    A reading may leave the set out only while there is just one.
    """
    if len(sets := radio.part["antenna_sets"]) == 1:
        for node in radio.walk():
            if node.kind == "measurements" and node.part["power_dbm"] is None:
                node.part["antenna_set"] = node.part["antenna_set"] or sets[0]["name"]
