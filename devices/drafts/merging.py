"""A three-way merge, by id, of a draft with what others saved after it began."""

from collections.abc import Hashable, Mapping
from typing import Any, Literal, NamedTuple

from devices.documents.references import Json, carry_references
from devices.documents.schema import DeviceDocument
from devices.documents.values import name_key
from devices.drafts.draft import Draft, label
from devices.drafts.readings import reading_kind
from devices.drafts.rows import DEVICE, Rows, blank, difference, flatten, kind_of, lineage, nest

Side = Literal["mine", "theirs"]

# The fields that identify each kind of part that has no name.
_IDENTITY = {
    "gains": ("from_mhz", "to_mhz"),
    "channels": ("frequency_mhz",),
    "assessments": ("quantity", "reference", "position", "distance_cm", "from_mhz", "to_mhz"),
    "members": ("radio",),
    "measurements": ("chain", "sample", "antenna_set"),
}


class Conflict(NamedTuple):
    """A field that the draft (`mine`) and the newest revision (`theirs`) set to different values.

    With an empty `field`, one side removed the part (its value is False) and the other changed it (True).
    """

    key: str
    field: str
    where: str
    mine: Any
    theirs: Any

    @property
    def name(self) -> str:
        return f"{self.key}.{self.field}"


def merge(draft: Draft, newest: DeviceDocument, choices: Mapping[str, str]) -> tuple[Draft | None, list[Conflict]]:
    """Rebase a draft onto the newest revision, and return the new draft and the conflicts.

    The draft is None until `choices` maps each conflict's name to "mine" or "theirs".
    """
    result = Draft.of(newest)
    merger = _Merger(draft.base, flatten(draft.data), result.base, choices)
    data = nest(merger.rows())
    if any(choices.get(conflict.name) not in ("mine", "theirs") for conflict in merger.conflicts):
        return None, merger.conflicts
    # Each side's new parts still use the names that the other has changed.
    for side in (merger.mine, merger.theirs):
        carry_references(nest(side), data)
    return Draft(result.base, result.revision, difference(result.base, flatten(data))), merger.conflicts


class _Merger:
    def __init__(self, base: Rows, mine: Rows, theirs: Rows, choices: Mapping[str, str]) -> None:
        self.base, self.mine, self.theirs = base, _with_matching_keys(base, mine, theirs), theirs
        self.choices = choices
        self.conflicts: list[Conflict] = []

    def rows(self) -> Rows:
        gone = self._removed("mine") | self._removed("theirs")
        rows = {key: self._row(key) for key in self.theirs | self.mine if key not in gone}
        return self._settle_groups(rows)

    def _choose(self, conflict: Conflict) -> Any:
        """Record a conflict and return the chosen side's value, by default theirs."""
        self.conflicts.append(conflict)
        return conflict.mine if self.choices.get(conflict.name) == "mine" else conflict.theirs

    def _removed(self, side: Side) -> set[str]:
        """Return the keys of the parts that this side removed, except those that a conflict's choice keeps."""
        remover, other = (self.mine, self.theirs) if side == "mine" else (self.theirs, self.mine)
        changed = [key for key, row in other.items() if self.base.get(key) != row]
        touched = {each for key in changed for rows in (other, self.base) for each in lineage(rows, key)}
        gone: set[str] = set()
        for key, row in self.base.items():
            if key in remover:
                continue
            if row["parent"] not in remover:
                stays = row["parent"] not in gone
            else:
                contested = key in other and key in touched
                stays = contested and self._choose(
                    Conflict(key, "", label(other, key), key in self.mine, key in self.theirs)
                )
            if not stays:
                gone.add(key)
        return gone

    def _row(self, key: str) -> Json:
        """Merge one part, field by field."""
        mine, theirs = self.mine.get(key), self.theirs.get(key)
        if mine is None or theirs is None or mine == theirs:
            return mine or self.theirs[key]
        base, row = self.base.get(key) or blank(kind_of(key)), dict(theirs)
        for name, value in mine.items():
            if value in (theirs[name], base.get(name)):
                continue
            if theirs[name] != base.get(name) and name != "together":
                value = self._choose(Conflict(key, name, label(self.theirs, key), value, theirs[name]))
            row[name] = value
        return row

    def _settle_groups(self, rows: Rows) -> Rows:
        """Resolve the conflict where one side declared that there are no groups while the other made one."""
        base, mine, theirs = (side[DEVICE]["together"] for side in (self.base, self.mine, self.theirs))
        groups = [key for key in rows if kind_of(key) == "simultaneous"]
        if mine == theirs or (base in (mine, theirs) and not (groups and base == "groups")):
            return rows
        chosen = self._choose(Conflict(DEVICE, "together", "Device", mine, theirs))
        rows[DEVICE] = rows[DEVICE] | {"together": chosen}
        return rows if chosen == "groups" else {key: row for key, row in rows.items() if key not in groups}


def _with_matching_keys(base: Rows, mine: Rows, theirs: Rows) -> Rows:
    """Return `mine`, using their key for each part that both sides added, such as the same channel."""
    added = {_identity(key, row): key for key, row in theirs.items() if key not in base}
    keys: dict[str, str] = {}
    rows = {}
    for key, row in mine.items():
        row = row | {"parent": keys.get(row["parent"], row["parent"])}
        keys[key] = key if key in base else added.pop(_identity(key, row), key)
        rows[keys[key]] = row
    return rows


def _identity(key: str, row: Json) -> Hashable:
    kind = kind_of(key)
    if kind not in _IDENTITY:
        return kind, row["parent"], name_key(row["name"] or "")
    return kind, row["parent"], kind == "measurements" and reading_kind(row), *(row[name] for name in _IDENTITY[kind])
