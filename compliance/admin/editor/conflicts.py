"""What others saved while a draft was open, and the choices that merging with it needs."""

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


class Saved(NamedTuple):
    revision: Revision
    summary: str
    changes: list[str]


class Choice(NamedTuple):
    name: str
    where: str
    mine: str
    theirs: str
    chosen: str


@dataclass
class Meanwhile:
    """`merged` is None while a choice is open."""

    base: int
    newest: int
    saved: list[Saved]
    choices: list[Choice]
    merged: Draft | None


def catch_up(device_id: UUID, draft: Draft, sent: Mapping[str, Any]) -> Meanwhile:
    """A choice holds only against the revision that it was offered for. `keep_all` answers those left open."""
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
    saved = [Saved(each, summarise(each.tally), [c.text for c in flat(changes[each.number])]) for each in revisions]
    return Meanwhile(draft.revision, number, saved, choices, merged)


def _choice(conflict: Conflict, chosen: str) -> Choice:
    values = conflict.mine, conflict.theirs
    if not conflict.field:
        mine, theirs = ("keep it, with its changes" if kept else "remove it" for kept in values)
        return Choice(conflict.name, conflict.where, mine, theirs, chosen)
    column = FIELDS[kind_of(conflict.key)].get(conflict.field) or Field(conflict.field, "Antennas", "names")
    mine, theirs = ("where I put it", "where they put it") if column.name == "parent" else map(column.spoken, values)
    return Choice(conflict.name, f"{conflict.where}: {column.label}", mine, theirs, chosen)
