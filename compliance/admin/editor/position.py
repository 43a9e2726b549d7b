"""The editor's position: which part of a draft it shows, and which cell a document path leads to."""

from dataclasses import dataclass, replace
from typing import Self, cast
from urllib.parse import parse_qsl, urlencode

from compliance.admin.editor.fields import FIELDS
from devices.documents.values import printable
from devices.documents.vocabulary import MAX_NAME, ReadingKind
from devices.drafts.draft import Draft, Node
from devices.drafts.readings import DETAILS, VALUE_FIELDS, Sheet, channels_of, row_of, sheet_of, sheets_of
from devices.drafts.rows import DEVICE, LISTS

ROWS_PER_PAGE = 100
TOGETHER = "together"


@dataclass(frozen=True)
class Position:
    """The section, sheet and page that the editor shows. `str` and `parse` convert it to and from a query string.

    `section` is the key of the device, a radio or a channel, or `TOGETHER` for simultaneous transmission. `sheet`
    selects which of a radio's readings its grid shows. `focus` names the cell to focus, and `parent` is the text that
    blank rows start with in their first column.
    """

    section: str = DEVICE
    sheet: Sheet | None = None
    page: int = 1
    focus: str = ""
    parent: str = ""

    def __str__(self) -> str:
        fields = {"section": self.section, "page": self.page, "focus": self.focus, "parent": self.parent}
        return urlencode(fields | (self.sheet._asdict() if self.sheet else {}))

    @classmethod
    def parse(cls, text: str) -> Self:
        given = {name: printable(value).strip()[:MAX_NAME] for name, value in parse_qsl(text)}
        sheet, page = None, given.get("page", "")
        if given.get("kind") in VALUE_FIELDS:
            sheet = Sheet(cast(ReadingKind, given["kind"]), given.get("sample", ""), given.get("antenna_set", ""))
        number = int(page) if page.isdecimal() else 1
        return cls(given.get("section", DEVICE), sheet, number, given.get("focus", ""), given.get("parent", ""))

    def settled(self, draft: Draft) -> tuple["Position", Node]:
        """Return the nearest position that exists in the draft, and the part of the device that it shows."""
        node = draft.find(self.section)
        if node is None or node.kind not in ("radios", "channels"):
            return replace(self, section=TOGETHER if self.section == TOGETHER else DEVICE), draft.root
        count = len(channels_of(node) if node.kind == "radios" else node.part["measurements"])
        page = max(min(self.page, page_of(count - 1)), 1)
        if node.kind == "channels":
            return replace(self, page=page), node
        sheet = self.sheet or next(iter(sheets_of(node)), Sheet())
        sets = [each["name"] or "" for each in node.part["antenna_sets"]]
        if sheet.kind == "conducted" or len(sets) < 2:
            sheet = sheet._replace(antenna_set="")
        elif sheet.antenna_set not in sets:
            sheet = sheet._replace(antenna_set=sets[0])
        return replace(self, sheet=sheet, page=page), node


def page_of(index: int) -> int:
    """Return the number of the page that has the row at this index."""
    return index // ROWS_PER_PAGE + 1


def reading_cell(radio: Node, chain: str | None) -> str:
    """Return the name of the grid's column for a chain's readings, or for the total if `chain` is None."""
    return "total" if chain is None else f"chain:{radio.part['chains'].index(chain)}"


def locate(draft: Draft, path: str) -> Position:
    """Return the position that focuses the cell at a document path. For a list's path, it focuses the blank row."""
    node, steps = draft.at(path)
    name = steps[0] if steps else ""
    if node.kind == "measurements":
        return _locate_reading(node, name)
    if node.kind == "channels":
        position = _locate_channel(node, None)
        if name == "to_mhz":
            name = "frequency_mhz"
        if name == "measurements":
            radio, row = node.above("radios"), row_of(node, position.sheet or Sheet())
            used = node.above("modes").part["chains"] or radio.part["chains"]
            unmeasured = (chain for chain in radio.part["chains"] if chain in used and chain not in row)
            name = reading_cell(radio, next(unmeasured, None))
        return replace(position, focus=f"{node.key}.{name or 'frequency_mhz'}")
    if name == "simultaneous":
        return Position(TOGETHER, focus=f"{DEVICE}.together")
    position = Position(_section_of(node))
    if name in LISTS[node.kind]:
        return _locate_blank_row(position, node, name)
    if node.kind == "antenna_sets" and name == "antennas":
        name = f"antennas:{steps[1] if steps[1:] else 0}"
    elif name not in FIELDS[node.kind]:
        name = _first_field(node.kind)
    return replace(position, focus=f"{node.key}.{name}")


def _section_of(node: Node) -> str:
    if node.kind in ("simultaneous", "members"):
        return TOGETHER
    return DEVICE if node.kind in ("device", "antennas", "gains") else node.above("radios").key


def _first_field(kind: str) -> str:
    return next(name for name in FIELDS[kind] if name != "parent")


def _locate_blank_row(position: Position, node: Node, kind: str) -> Position:
    if kind == "radios":
        return replace(position, focus="radio.0.preset")
    if kind == "assessments":
        return replace(position, focus="assessments.new0.reference")
    if kind == "channels":
        position = replace(position, page=page_of(len(channels_of(node.above("radios"))) - 1))
    parent = node.part["name"] if "parent" in FIELDS[kind] else ""
    return replace(position, focus=f"{kind}.new0.{_first_field(kind)}", parent=parent or "")


def _locate_channel(channel: Node, sheet: Sheet | None) -> Position:
    radio = channel.above("radios")
    index = next(index for index, each in enumerate(channels_of(radio)) if each.part is channel.part)
    sheet = sheet or next((sheet_of(each, radio.part) for each in channel.part["measurements"]), None)
    return Position(radio.key, sheet or next(iter(sheets_of(radio)), Sheet()), page_of(index))


def _locate_reading(node: Node, name: str) -> Position:
    """Locate a reading's field in the radio's grid if it has a cell there, or else in its channel's list."""
    channel, radio, chain = node.above("channels"), node.above("radios"), node.part["chain"]
    sheet = sheet_of(node.part, radio.part)
    values = [field for field in VALUE_FIELDS.values() if node.part[field] is not None]
    is_placed = chain in (None, *radio.part["chains"]) and row_of(channel, sheet).get(chain) is node.part
    is_shown = name not in ("antenna_set", "sample") and (name != "field_distance_m" or sheet.kind == "field")
    if is_placed and is_shown and len(values) == 1:
        cell = name if name in DETAILS else reading_cell(radio, chain)
        return replace(_locate_channel(channel, sheet), focus=f"{channel.key}.{cell}")
    index = next(index for index, each in enumerate(channel.part["measurements"]) if each is node.part)
    return Position(channel.key, page=page_of(index), focus=f"{node.key}.{name or next(iter(values), 'power_dbm')}")
