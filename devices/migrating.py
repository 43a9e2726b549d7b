"""Makes a long generated migration quick to apply, which is most of a first start and of a restore.

Django builds every related model afresh after each operation, and a new app has hundreds that only add an index, a
constraint or a trigger. An initial migration therefore ends with `operations = regrouped(operations)`.
"""

from collections.abc import Sequence

from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations import AddConstraint, AddIndex
from django.db.migrations.operations.base import Operation
from django.db.migrations.state import ProjectState
from pgtrigger.migrations import AddTrigger


class AddTogether(Operation):
    """One migration operation that adds many indexes, constraints and triggers.

    None of them changes a column, so the models need to be built only once for all.
    """

    def __init__(self, additions: Sequence[Operation]) -> None:
        self.additions = additions

    def describe(self) -> str:
        return f"Create {len(self.additions)} indexes, constraints and triggers"

    def state_forwards(self, app_label: str, state: ProjectState) -> None:
        # With no models built, none are rebuilt. The next use of `state.apps` builds them once.
        vars(state).pop("apps", None)
        for addition in self.additions:
            addition.state_forwards(app_label, state)

    def database_forwards(
        self, app_label: str, schema_editor: BaseDatabaseSchemaEditor, from_state: ProjectState, to_state: ProjectState
    ) -> None:
        for addition in self.additions:
            addition.database_forwards(app_label, schema_editor, to_state, to_state)

    def database_backwards(
        self, app_label: str, schema_editor: BaseDatabaseSchemaEditor, from_state: ProjectState, to_state: ProjectState
    ) -> None:
        for addition in reversed(self.additions):
            addition.database_backwards(app_label, schema_editor, from_state, from_state)


def regrouped(operations: Sequence[Operation]) -> list[Operation]:
    """Return the operations with all indexes, constraints and triggers moved into one final `AddTogether`.

    Use it only for a migration that removes nothing. The order is otherwise kept.
    """
    additions = [each for each in operations if isinstance(each, AddConstraint | AddIndex | AddTrigger)]
    return [*(each for each in operations if each not in additions), AddTogether(additions)]
