"""Constraints and indexes that the models share."""

from typing import Any, get_args

from django.db import models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.backends.ddl_references import Statement, Table
from django.db.models.functions import Upper

from devices.documents.vocabulary import Range


def case_insensitive_index(column: str, name: str) -> models.Index:
    """Return an index for finding devices by a text column, ignoring case. Blank values are left out."""
    return models.Index(Upper(column), "device", name=name, condition=models.Q(**{f"{column}__gt": ""}))


def choices(literal: Any) -> list[tuple[str, str]]:
    """Return a field's `choices` from the values of a `Literal` type."""
    return [(value, value) for value in get_args(literal)]


def one_of(field: str, literal: Any) -> models.CheckConstraint:
    """Return a check that a field is one of the values of a `Literal` type."""
    return check_constraint(f"{field}_known", models.Q(**{f"{field}__in": get_args(literal)}))


def within(**ranges: Range) -> list[models.CheckConstraint]:
    """Return a check of each column's range. PostgreSQL sorts NaN above every number, so NaN fails too."""
    return [
        check_constraint(f"{field}_range", models.Q(**{f"{field}__range": (span.low, span.high)}))
        for field, span in ranges.items()
    ]


def check_constraint(name: str, condition: models.Q) -> models.CheckConstraint:
    """Return a check constraint whose name is prefixed with its model's."""
    return models.CheckConstraint(name=f"%(class)s_{name}", condition=condition)


def name_not_blank() -> models.CheckConstraint:
    """Return a check that `name` is not blank."""
    return check_constraint("named", models.Q(name__regex=r"\S"))


def deferred_unique(*fields: str, **options: Any) -> models.UniqueConstraint:
    """Return a unique constraint that is checked at commit, so that one edit can swap two names."""
    return models.UniqueConstraint(
        name="%(class)s_once", fields=fields, deferrable=models.Deferrable.DEFERRED, **options
    )


def unique_device_and_id() -> models.UniqueConstraint:
    """Return the unique constraint that a `SameDevice` key needs on its target.

    It also serves as the index by device.
    """
    return models.UniqueConstraint(name="%(class)s_of_device", fields=["device", "id"])


class SameDevice(models.BaseConstraint):
    """A two-column foreign key that keeps a row and its target in the same device. The database does any cascade.

    After a cascade the parent is gone, so history relies on each row's own `device_id`, which must be correct.
    """

    def __init__(self, *, field: str, cascade: bool = True, name: str | None = None) -> None:
        self.field, self.cascade = field, cascade
        super().__init__(name=name or f"%(class)s_{field}_fk")

    def constraint_sql(self, model: Any, schema_editor: Any) -> Any:
        return self.create_sql(model, schema_editor)

    def create_sql(self, model: Any, schema_editor: Any) -> Any:
        # At the end of the migration, like Django's own foreign keys: the key that it points to may not exist yet.
        field = model._meta.get_field(self.field)
        to_device = self.field == "device"
        statement = Statement(
            "ALTER TABLE %(table)s ADD CONSTRAINT %(name)s FOREIGN KEY (%(columns)s) "
            "REFERENCES %(target)s (%(target_columns)s) ON DELETE %(action)s DEFERRABLE INITIALLY DEFERRED",
            table=Table(model._meta.db_table, schema_editor.quote_name),
            name=schema_editor.quote_name(self.name),
            columns="device_id" if to_device else f"device_id, {schema_editor.quote_name(field.column)}",
            target=Table(field.related_model._meta.db_table, schema_editor.quote_name),
            target_columns="id" if to_device else "device_id, id",
            action="CASCADE" if self.cascade else "NO ACTION",
        )
        schema_editor.deferred_sql.append(statement)

    def remove_sql(self, model: Any, schema_editor: BaseDatabaseSchemaEditor | None) -> Any:
        assert schema_editor is not None
        quote = schema_editor.quote_name
        return f"ALTER TABLE {quote(model._meta.db_table)} DROP CONSTRAINT {quote(self.name)}"

    def validate(self, *args: Any, **kwargs: Any) -> None:
        """Do nothing, since only the database checks this constraint."""

    def deconstruct(self) -> Any:
        path, args, options = super().deconstruct()
        return path, args, {**options, "field": self.field, "cascade": self.cascade}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SameDevice) and self.deconstruct() == other.deconstruct()
