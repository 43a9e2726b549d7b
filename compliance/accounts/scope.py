"""The one place that decides what a caller can see and do. The API and the admin reach records only through it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeVar
from uuid import UUID

from django.contrib.auth.models import AnonymousUser, User
from django.db.models import Model, Q, QuerySet
from django.db.models.fields.json import KeyTextTransform

from compliance.accounts.models import Token
from compliance.accounts.roles import PERMISSIONS, Permission
from devices.documents.values import quoted
from devices.errors import ConflictError, ForbiddenError, InvalidError, MissingError, Problem
from devices.history.transactions import Author
from devices.models import Change, Device, Head, Lab, Revision

M = TypeVar("M", bound=Model)


@dataclass(frozen=True)
class Caller:
    """A signed-in user or an API token, with what they may do in each lab.

    `rights` maps a lab's id to their permissions there. An administrator has every permission in every lab. In the
    methods, `right` is the `Permission` that is needed.
    """

    user: User
    rights: Mapping[int, frozenset[Permission]]
    is_administrator: bool = False
    token: Token | None = None

    @classmethod
    def signed_in(cls, user: User | AnonymousUser) -> "Caller":
        """Return the caller for a session's user. Raise `ForbiddenError` for an anonymous or inactive one."""
        if not isinstance(user, User) or not user.is_active:
            raise ForbiddenError("Sign in first.")
        roles = user.memberships.values_list("lab_id", "role")
        return cls(user, {lab_id: PERMISSIONS[role] for lab_id, role in roles}, user.is_superuser)

    @classmethod
    def bearing(cls, token: Token, member_role: str) -> "Caller":
        """Return the caller for a bearer token, with only the permissions that both it and its member's role give."""
        return cls(token.user, {token.lab_id: PERMISSIONS[token.role] & PERMISSIONS[member_role]}, token=token)

    def author(self, source: str, reason: str = "") -> Author:
        """Return the `Author` under which this caller's changes are recorded."""
        return Author(self.user.username, source, reason.strip(), self.user.pk)

    def may(self, right: Permission, lab_id: int | None = None) -> bool:
        """Return whether the caller has the permission in that lab, or in any lab if none is given."""
        labs = self.rights if lab_id is None else [lab_id]
        return self.is_administrator or any(right in self.rights.get(lab, ()) for lab in labs)

    def require(self, right: Permission, lab_id: int | None = None) -> None:
        """Raise `ForbiddenError` unless the caller has the permission in that lab, or in any if none is given."""
        if not self.may(right, lab_id):
            raise ForbiddenError(f"Your role does not let you {right.value}. Ask one of the lab's managers.")

    def visible(self, records: QuerySet[M], right: Permission | None = Permission.VIEW) -> QuerySet[M]:
        """Filter `records` to the labs where the caller has the permission, or any permission if `right` is None.

        A model that belongs to no lab raises `TypeError`.
        """
        path = _lab_path(records.model)
        if self.is_administrator:
            return records
        labs = [lab_id for lab_id, permissions in self.rights.items() if right is None or right in permissions]
        return records.filter(**{f"{path}__in": labs})

    def lab(self, name: str | None, right: Permission) -> Lab:
        """Return the caller's lab of that name, after checking their permission in it.

        With no name, return the only lab where they have the permission.
        """
        labs = self.visible(Lab.objects.all(), None)
        if name is None:
            self.require(right)
            permitted = list(self.visible(labs, right)[:20])
            if len(permitted) != 1:
                names = ", ".join(lab.name for lab in permitted) or "there is none yet"
                raise InvalidError(Problem(f"Say which lab ({names}).", "lab"))
            return permitted[0]
        lab = labs.filter(name__iexact=name.strip()).first()
        if lab is None:
            raise InvalidError(Problem(f"You are in no lab called {quoted(name)}.", "lab"))
        self.require(right, lab.pk)
        return lab

    def device(self, key: str | UUID, right: Permission = Permission.VIEW, lab: str | None = None) -> Head:
        """Find a device in the caller's labs by id or FCC ID, check the permission, and return its `Head`.

        An FCC ID that no device has now finds the device that last had it. `lab` narrows the search to one lab's name.
        """
        heads = self.visible(Head.objects.select_related("lab"), None)
        if lab is not None:
            heads = heads.filter(lab__name__iexact=lab)
        try:
            matches = list(heads.filter(pk=UUID(str(key))))
        except ValueError:
            matches = _by_fcc_id(heads, str(key).strip().upper())
        if not matches:
            raise MissingError(f"There is no device {quoted(key)}.")
        if len(matches) > 1:
            raise ConflictError(f"Several of your labs have a device {quoted(key)}. Use its id, or add ?lab=NAME.")
        self.require(right, matches[0].lab_id)
        return matches[0]


def _by_fcc_id(heads: QuerySet[Head], fcc_id: str) -> list[Head]:
    """Return the devices that have this FCC ID now or, if none does, the last in each lab to have had it."""
    if holders := list(heads.filter(device__in=Device.objects.filter(fcc_id=fcc_id))[:2]):
        return holders
    changes = Change.objects.annotate(fcc_id=KeyTextTransform("fcc_id", "new")).filter(part="device", fcc_id=fcc_id)
    former = {head.pk: head for head in heads.filter(pk__in=changes.values("device_id"))}
    if len(former) < 2:
        return list(former.values())
    with_fcc_id = Q()
    for device_id, number in changes.filter(device_id__in=former).values_list("device_id", "revision"):
        with_fcc_id |= Q(device_id=device_id, number=number)
    latest = Revision.objects.filter(with_fcc_id).order_by("lab_id", "-recorded_at").distinct("lab_id")
    return [former[device_id] for device_id in latest.values_list("device_id", flat=True)]


def _lab_path(model: type[Model]) -> str:
    """Return the lookup that leads from a model to its lab."""
    if issubclass(model, Lab):
        return "pk"
    fields = {field.name for field in model._meta.fields}
    if "lab" in fields:
        return "lab"
    if "device" in fields:
        return "device__lab"
    raise TypeError(f"{model.__name__} belongs to no lab, so it cannot be shown to one.")
