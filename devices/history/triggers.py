"""The triggers that a model lists in `Meta.triggers`. Their functions are in `sql/`."""

from typing import Any

import pgtrigger


class Call(pgtrigger.Trigger):
    """A trigger that runs one of our functions directly, so `pgtrigger.ignore` cannot silence it."""

    func = "RETURN NULL;"

    def __init__(self, function: str, **options: Any) -> None:
        self.function = function
        super().__init__(**options)

    def render_execute(self, model: Any) -> str:
        return self.function


def refuse(name: str, operation: Any, reason: str, condition: str | None = None, per_row: bool = False) -> Call:
    """Return a trigger that blocks an operation, with `reason` in its error."""
    return Call(
        f"farfield_refuse('{reason}')",
        name=name,
        when=pgtrigger.Before,
        operation=operation,
        level=pgtrigger.Row if per_row else pgtrigger.Statement,
        condition=pgtrigger.Condition(condition) if condition else None,
    )


def tracked(part: str) -> list[Call]:
    """Return the triggers that record every change to a table in history, under the name `part`."""
    transitions = {
        "insert": (pgtrigger.Insert, pgtrigger.Referencing(new="new_rows")),
        "update": (pgtrigger.Update, pgtrigger.Referencing(old="old_rows", new="new_rows")),
        "delete": (pgtrigger.Delete, pgtrigger.Referencing(old="old_rows")),
    }
    recorders = [
        Call(
            f"farfield_record('{part}')",
            name=f"record_{name}",
            when=pgtrigger.After,
            operation=operation,
            level=pgtrigger.Statement,
            referencing=referencing,
        )
        for name, (operation, referencing) in transitions.items()
    ]
    return [*recorders, refuse("no_truncate", pgtrigger.Truncate, "it would leave no history")]


def append_only() -> list[Call]:
    """Return a trigger that lets rows be added, but never changed or removed."""
    return [refuse("append_only", pgtrigger.Update | pgtrigger.Delete | pgtrigger.Truncate, "it is append-only")]


def written_by_triggers() -> list[Call]:
    """Return a trigger that lets only other triggers write to the table."""
    operations = pgtrigger.Insert | pgtrigger.Update | pgtrigger.Delete | pgtrigger.Truncate
    return [refuse("triggers_only", operations, "only the database writes history", "pg_trigger_depth() = 0")]


def sealed_at_commit() -> list[Call]:
    """Return the deferred trigger that turns a transaction's changes to a device into a revision, at commit."""
    return [
        Call(
            "farfield_seal()",
            name="seal",
            when=pgtrigger.After,
            operation=pgtrigger.Update,
            timing=pgtrigger.Deferred,
            condition=pgtrigger.Condition("NEW.open AND NOT OLD.open"),
        )
    ]
