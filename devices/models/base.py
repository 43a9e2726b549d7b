"""Base classes for the tables of a device. They make every ORM write lock its device first, as the services do."""

from collections.abc import Iterable
from typing import Any, ClassVar, TypeVar
from uuid import UUID

from django.db import models
from django.db.models.functions import Coalesce

from devices.history.transactions import changing

T = TypeVar("T", bound="Tracked")

# For a key that the database enforces through `SameDevice`, or that must outlive the row that it names.
UNMANAGED: dict[str, Any] = {"on_delete": models.DO_NOTHING, "db_constraint": False, "db_index": False}

# For text that may be left out, by the ORM and by raw SQL alike.
OPTIONAL: dict[str, Any] = {"blank": True, "default": "", "db_default": ""}


class TrackedQuerySet(models.QuerySet[T]):
    """A queryset whose bulk writes lock the devices that they touch."""

    def update(self, **values: Any) -> int:
        with changing(self._device_ids()):
            return super().update(**values)

    def delete(self) -> tuple[int, dict[str, int]]:
        with changing(self._device_ids()):
            return super().delete()

    def bulk_create(self, objs: Iterable[T], *args: Any, **kwargs: Any) -> list[T]:
        rows = list(objs)
        with changing(row.owning_device_id() for row in rows):
            return super().bulk_create(rows, *args, **kwargs)

    def bulk_update(self, objs: Iterable[T], *args: Any, **kwargs: Any) -> int:
        rows = list(objs)
        with changing(row.owning_device_id() for row in rows):
            return super().bulk_update(rows, *args, **kwargs)

    def _device_ids(self) -> list[UUID]:
        return list(self.order_by().values_list(self.model.DEVICE_COLUMN, flat=True).distinct())


class Tracked(models.Model):
    """A row whose every change the database records in history, under the name `PART`."""

    PART: ClassVar[str]
    DEVICE_COLUMN: ClassVar[str]

    objects = TrackedQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, **options: Any) -> None:
        with changing([self.owning_device_id()]):
            super().save(**options)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        with changing([self.owning_device_id()]):
            return super().delete(*args, **kwargs)

    def owning_device_id(self) -> UUID:
        device_id: UUID = getattr(self, self.DEVICE_COLUMN)
        return device_id


class Part(Tracked):
    """A row that belongs to a device. `PARENT` names its foreign key to its parent row."""

    PARENT: ClassVar[str]
    DEVICE_COLUMN = "device_id"

    id = models.BigAutoField(primary_key=True)
    device = models.ForeignKey("devices.Device", related_name="%(class)ss", **UNMANAGED)
    # Siblings sort by this, or by id where it is null. So adding or moving one row leaves the others untouched.
    position = models.FloatField(null=True, blank=True, editable=False)

    class Meta:
        abstract = True
        ordering = [Coalesce("position", "id", output_field=models.FloatField()), "id"]

    def owning_device_id(self) -> UUID:
        """Return the device's id, first copying it from the parent if it is not set."""
        if self.device_id is None:
            self.device_id = getattr(self, self.PARENT).owning_device_id()
        return self.device_id
