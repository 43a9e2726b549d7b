"""Describe changes in an engineer's words: `WLAN 5 GHz / 802.11a / 5180 MHz / chain 1: 22.1 → 23.4 dBm`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, NamedTuple

from devices.documents.values import counted
from devices.documents.vocabulary import CHOICE_WORDS
from devices.history.images import Image
from devices.models import TRACKED

Action = Literal["added", "changed", "removed"]
ACTIONS: tuple[Action, ...] = ("added", "changed", "removed")

# Finds a row of the device, by part and id, in one of its revisions.
Find = Callable[[str, int], Image]

# How many rows of each part were added, changed and removed.
Tally = dict[str, list[int]]

NOUNS = {
    "gain_range": "gain",
    "antenna_set": "antenna set",
    "chain_antenna": "antenna connection",
    "measurement": "reading",
    "group": "simultaneous group",
    "group_member": "group member",
}

# The columns that name another row, and that row's part.
LINKS = {f"{part}_id": part for part in ("antenna", "radio", "antenna_set", "mode", "channel", "group")}

# Each rule set's title, by its id. The `calculations` app, which defines the rule sets, fills this in when it loads.
RULE_TITLES: dict[str, str] = {}

_CHOICE_COLUMNS = {"body_part", "combining", "quantity"}
_UNITS = {"dbuv_m": "dBµV/m", "dbm": "dBm", "dbi": "dBi", "db": "dB", "mhz": "MHz", "cm": "cm", "m": "m"}
_NULL_IS_ALL = {"chains", "rules", "modes"}
_HIDDEN_COLUMNS = {"id", "device_id", "lab_id", "position", "kind", "upload_id", "upload_line", "upload_sheet"}

# The main value of each of these parts, which is shown without its column's label.
_MAIN_COLUMNS = {
    "measurement": ("power_dbm", "eirp_dbm", "field_dbuv_m"),
    "gain_range": ("gain_dbi",),
    "chain_antenna": ("antenna_id",),
}

# The columns that a part's path already shows.
_IN_PATH = {
    "measurement": {"chain", "sample", "antenna_set_id"},
    "gain_range": {"from_mhz", "to_mhz"},
    "chain_antenna": {"chain_index"},
    "channel": {"frequency_mhz", "to_mhz"},
    "assessment": {"reference", "test_position"},
    "group_member": {"radio_id"},
}


class RowChange(NamedTuple):
    """One row before and after a change. `old` is None if it was added, and `new` is None if it was removed."""

    part: str
    old: Image | None
    new: Image | None

    @property
    def action(self) -> Action:
        if self.old is None:
            return "added"
        return "removed" if self.new is None else "changed"


@dataclass(slots=True)
class Difference:
    """One value that changed, or one part that was added or removed. `text` says it all in one line.

    With no `field`, `old` or `new` holds all of the part's fields.
    """

    path: str
    old: Any
    new: Any
    unit: str | None
    text: str
    action: Action
    part: str
    field: str | None


def describe(change: RowChange, before: Find, after: Find) -> list[Difference]:
    """Describe a changed row. Two images that are not equal always give at least one difference.

    `before` and `after` look up related rows, so that parts are named as they were at the time.
    """
    part, old, new = change
    if old is not None and new is not None:
        return list(_edits(part, old, new, before, after))
    image, find = (old, before) if new is None else (new, after)
    assert image is not None
    values = {column: _value(column, image, find) for column in _shown_columns(part)}
    main = next((column for column in _MAIN_COLUMNS.get(part, ()) if values[column] is not None), None)
    details = [_formatted(main, values[main], _unit(main))] if main else []
    details += [
        f"{_label(part, column)} {_formatted(column, value, _unit(column))}"
        for column, value in values.items()
        if column not in (main, "name", *_IN_PATH.get(part, ())) and value != _columns(part)[column].get_default()
    ]
    path = path_of(part, image, find)
    text = f"{path}: {change.action}" + (f" ({', '.join(details)})" if details else "")
    content = values[main] if main else {_field(column): value for column, value in values.items()}
    was, now = (content, None) if new is None else (None, content)
    return [Difference(path, was, now, main and _unit(main), text, change.action, part, main and _field(main))]


def path_of(part: str, image: Image, find: Find) -> str:
    """Return a row's label with those of its parents, such as `WLAN / 802.11a / 5180 MHz`."""
    parent = _parent(part)
    name = _name(part, image, find)
    return f"{path_of(LINKS[parent], find(LINKS[parent], image[parent]), find)} / {name}" if parent in LINKS else name


def summarise(tally: Tally) -> str:
    """Summarise a tally, as in `2 channels and 100,000 readings added; 1 mode changed`."""
    clauses = []
    for column, action in enumerate(ACTIONS):
        items = [_counted(part, tally[part][column]) for part in TRACKED if part in tally and tally[part][column]]
        if items:
            listed = f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else items[0]
            clauses.append(f"{listed} {action}")
    text = "; ".join(clauses) or "nothing changed"
    return text[0].upper() + text[1:]


def noun(part: str) -> str:
    """Return the word that users see for a part, such as `reading` for `measurement`."""
    return NOUNS.get(part, part)


def _counted(part: str, count: int) -> str:
    return "device" if part == "device" else counted(count, noun(part))


def _edits(part: str, old: Image, new: Image, before: Find, after: Find) -> Iterator[Difference]:
    path = path_of(part, new, after)
    changed = [column for column in dict.fromkeys([*_columns(part), *new]) if old.get(column) != new.get(column)]
    shown = [column for column in changed if column not in _HIDDEN_COLUMNS]
    for column in shown:
        values, unit = (_value(column, old, before), _value(column, new, after)), _unit(column)
        if part == "device":
            label = _label(part, column)
        elif column in _MAIN_COLUMNS.get(part, ()) and None not in values:
            label = path
        else:
            label = f"{path} / {_label(part, column)}"
        was = _formatted(column, values[0], unit if values[1] is None else None)
        text = f"{label}: {was} → {_formatted(column, values[1], unit)}"
        yield Difference(label, *values, unit, text, "changed", part, _field(column))
    if changed and not shown:
        column = next((each for each in ("upload_id", "upload_line") if each in changed), changed[0])
        what = "moved in its list" if column == "position" else "same value, from another source"
        yield Difference(path, old[column], new[column], None, f"{path}: {what}", "changed", part, _field(column))


def _name(part: str, image: Image, find: Find) -> str:
    match part:
        case "device":
            return "device"
        case "radio" | "mode":
            return str(image["name"])
        case "channel":
            edges = filter(None, (image["frequency_mhz"], image.get("to_mhz")))
            return f"{' to '.join(f'{edge:.12g}' for edge in edges)} MHz"
        case "gain_range":
            return f"{image['from_mhz']:.12g} to {image['to_mhz']:.12g} MHz"
        case "assessment":
            return ", ".join(filter(None, (f"assessment {image['reference']}", image.get("test_position"))))
        case "group_member":
            return str(_value("radio_id", image, find))
        case "chain_antenna":
            chains = find("radio", find("antenna_set", image["antenna_set_id"])["radio_id"])["chains"]
            return f"chain {dict(enumerate(chains)).get(image['chain_index'], image['chain_index'])}"
        case "measurement":
            pieces = (
                "total" if image["chain"] is None else f"chain {image['chain']}",
                {"eirp": "EIRP", "field": "field strength"}.get(image["kind"]),
                image["antenna_set_id"] and f"antenna set {_value('antenna_set_id', image, find)}",
                image["sample"] and f"sample {image['sample']}",
            )
            return ", ".join(filter(None, pieces))
    return f"{noun(part)} {image['name']}"


def _value(column: str, image: Image, find: Find) -> Any:
    """Return a column's value, or for a foreign key the name of the row that it refers to."""
    value = image.get(column)
    if column not in LINKS or value is None:
        return value
    linked = find(LINKS[column], value)
    return linked["name"] if "name" in linked else path_of(LINKS[column], linked, find)


def _formatted(column: str, value: Any, unit: str | None) -> str:
    if value is None and column in _NULL_IS_ALL:
        return "all"
    if value is None and column == "limit":
        return "the rule's own"
    if value is None or value in ("", []):
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if column in _CHOICE_COLUMNS:
        return CHOICE_WORDS.get(value, str(value))
    if column == "rules":
        return "; ".join(RULE_TITLES.get(rule, rule) for rule in value)
    if isinstance(value, list):
        return ", ".join(map(str, value))
    # Every digit, so that two values that differ never read alike.
    return f"{value} {unit}" if unit else str(value)


@cache
def _columns(part: str) -> dict[str, Any]:
    return {field.attname: field for field in TRACKED[part]._meta.fields}


@cache
def _shown_columns(part: str) -> list[str]:
    return [column for column in _columns(part) if column not in _HIDDEN_COLUMNS and column != _parent(part)]


def _parent(part: str) -> str:
    return f"{getattr(TRACKED[part], 'PARENT', 'lab')}_id"


def _field(column: str) -> str:
    """Return the name that a column has in the device document."""
    if column == "test_position":
        return "position"
    return column.removesuffix("_id") if column in LINKS or column == "upload_id" else column


def _label(part: str, column: str) -> str:
    """Return a column's verbose name without its unit, which is shown after the value instead."""
    named = _columns(part)[column].verbose_name if column in _columns(part) else column.replace("_", " ")
    return str(named).removesuffix(f" ({_unit(column)})")


@cache
def _unit(column: str) -> str | None:
    return next((unit for suffix, unit in _UNITS.items() if column.endswith(f"_{suffix}")), None)
