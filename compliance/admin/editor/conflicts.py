"""Merging a draft with the revisions that others saved while it was open."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple
from uuid import UUID

from compliance.admin.editor.fields import FIELDS, Field
from devices.documents.store import read_document
from devices.drafts.draft import Draft
from devices.drafts.merging import Conflict, merge
from devices.drafts.rows import kind_of
from devices.history.changes import changes_of, flat
from devices.history.wording import summarise
from devices.models import Revision

MAX_REVISIONS = 10
MAX_CHANGES = 12


class SavedRevision(NamedTuple):
    """A revision saved since the draft began, with its changes in words."""

    revision: Revision
    summary: str
    changes: list[str]


class ConflictChoice(NamedTuple):
    """A conflict as the user sees it. `chosen` is `mine`, `theirs`, or empty until they choose."""

    name: str
    where: str
    mine: str
    theirs: str
    chosen: str


@dataclass
class MergeOutcome:
    """The result of merging a draft that began at revision `base` with revision `newest`.

    `merged` is None until every conflict in `choices` has been decided.
    """

    base: int
    newest: int
    saved: list[SavedRevision]
    choices: list[ConflictChoice]
    merged: Draft | None


def merge_with_newest(device_id: UUID, draft: Draft, sent: Mapping[str, Any]) -> MergeOutcome:
    """Merge a draft with the device's newest revision, resolving conflicts by the choices in the posted form.

    The choices count only if they were offered for that same revision. `keep_all` decides any conflict left unanswered.
    """
    newest = read_document(device_id)
    number = newest.revision or 0
    merged, conflicts = merge(draft, newest, {})
    chosen = {}
    if conflicts and sent.get("seen") == str(number):
        chosen = {each.name: sent.get(f"keep.{each.name}") or sent.get("keep_all", "") for each in conflicts}
        merged, conflicts = merge(draft, newest, chosen)
    choices = [] if merged else [_choice(each, chosen.get(each.name, "")) for each in conflicts]
    since = Revision.objects.filter(device_id=device_id, number__gt=draft.revision, number__lte=number)
    revisions = list(since.order_by("-number")[:MAX_REVISIONS])
    changes = changes_of(revisions, slice(MAX_CHANGES))
    saved = [
        SavedRevision(each, summarise(each.tally), [change.text for change in flat(changes[each.number])])
        for each in revisions
    ]
    return MergeOutcome(draft.revision, number, saved, choices, merged)


def _choice(conflict: Conflict, chosen: str) -> ConflictChoice:
    values = conflict.mine, conflict.theirs
    if not conflict.field:
        mine, theirs = ("keep it, with its changes" if kept else "remove it" for kept in values)
        return ConflictChoice(conflict.name, conflict.where, mine, theirs, chosen)
    column = FIELDS[kind_of(conflict.key)].get(conflict.field) or Field(conflict.field, "Antennas", "names")
    mine, theirs = ("where I put it", "where they put it") if column.name == "parent" else map(column.spoken, values)
    return ConflictChoice(conflict.name, f"{conflict.where}: {column.label}", mine, theirs, chosen)
