"""Groups of radios that transmit simultaneously."""

from django.contrib.postgres.fields import ArrayField
from django.db import models

from devices.documents import vocabulary as v
from devices.history.triggers import tracked
from devices.models.base import UNMANAGED, Part
from devices.models.constraints import SameDevice, deferred_unique, name_not_blank, unique_device_and_id, within


class Group(Part):
    """Radios that transmit at the same time."""

    PART = "group"
    PARENT = "device"

    name = models.CharField(max_length=v.MAX_NAME)

    class Meta(Part.Meta):
        triggers = tracked("group")
        constraints = [
            SameDevice(field="device"),
            unique_device_and_id(),
            name_not_blank(),
            deferred_unique("device", "name"),
        ]

    def __str__(self) -> str:
        return self.name


class GroupMember(Part):
    """A radio's membership of a group. It is summed `count` times, in any mode but `except_modes`."""

    PART = "group_member"
    PARENT = "group"

    group = models.ForeignKey(Group, related_name="members", **UNMANAGED)
    radio = models.ForeignKey("devices.Radio", related_name="memberships", **UNMANAGED)
    count = models.SmallIntegerField(default=1, db_default=1)
    except_modes = ArrayField(models.CharField(max_length=v.MAX_NAME), blank=True, default=list, db_default=[])

    class Meta(Part.Meta):
        triggers = tracked("group_member")
        constraints = [
            SameDevice(field="group"),
            SameDevice(field="radio"),
            deferred_unique("device", "group", "radio"),
            *within(count=v.COUNT),
        ]

    def __str__(self) -> str:
        return f"{self.count} × {self.radio}"
