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
    """Someone signed in, or a token, with their rights by lab. An administrator has every right in every lab."""

    user: User
    rights: Mapping[int, frozenset[Permission]]
    is_administrator: bool = False
    token: Token | None = None

    @classmethod
    def signed_in(cls, user: User | AnonymousUser) -> "Caller":
        if not isinstance(user, User) or not user.is_active:
            raise ForbiddenError("Sign in first.")
        roles = user.memberships.values_list("lab_id", "role")
        return cls(user, {lab_id: PERMISSIONS[role] for lab_id, role in roles}, user.is_superuser)

    @classmethod
    def bearing(cls, token: Token, member_role: str) -> "Caller":
        return cls(token.user, {token.lab_id: PERMISSIONS[token.role] & PERMISSIONS[member_role]}, token=token)

    def author(self, source: str, reason: str = "") -> Author:
        return Author(self.user.username, source, reason.strip(), self.user.pk)

    def may(self, right: Permission, lab_id: int | None = None) -> bool:
        """Whether they have the right in that lab, or, with none named, in any."""
        labs = self.rights if lab_id is None else [lab_id]
        return self.is_administrator or any(right in self.rights.get(lab, ()) for lab in labs)

    def require(self, right: Permission, lab_id: int | None = None) -> None:
        if not self.may(right, lab_id):
            raise ForbiddenError(f"Your role does not let you {right.value}. Ask one of the lab's managers.")

    def visible(self, records: QuerySet[M], right: Permission | None = Permission.VIEW) -> QuerySet[M]:
        """The records in labs where they have the right (None: any right). A model of no lab is an error."""
        path = _lab_path(records.model)
        if self.is_administrator:
            return records
        labs = [lab_id for lab_id, rights in self.rights.items() if right is None or right in rights]
        return records.filter(**{f"{path}__in": labs})

    def lab(self, name: str | None, right: Permission) -> Lab:
        """The lab of that name, or their only one."""
        labs = self.visible(Lab.objects.all(), None)
        if name is None:
            self.require(right)
            found = list(self.visible(labs, right)[:20])
            if len(found) != 1:
                names = ", ".join(lab.name for lab in found) or "there is none yet"
                raise InvalidError(Problem(f"Say which lab ({names}).", "lab"))
            return found[0]
        lab = labs.filter(name__iexact=name.strip()).first()
        if lab is None:
            raise InvalidError(Problem(f"You are in no lab called {quoted(name)}.", "lab"))
        self.require(right, lab.pk)
        return lab

    def device(self, key: str | UUID, right: Permission = Permission.VIEW, lab: str | None = None) -> Head:
        """The head of the device with this id or FCC ID, or else of the device that last had this FCC ID."""
        heads = self.visible(Head.objects.select_related("lab"), None)
        if lab is not None:
            heads = heads.filter(lab__name__iexact=lab)
        try:
            found = list(heads.filter(pk=UUID(str(key))))
        except ValueError:
            found = _by_fcc_id(heads, str(key).strip().upper())
        if not found:
            raise MissingError(f"There is no device {quoted(key)}.")
        if len(found) > 1:
            raise ConflictError(f"Several of your labs have a device {quoted(key)}. Use its id, or add ?lab=NAME.")
        self.require(right, found[0].lab_id)
        return found[0]


def _by_fcc_id(heads: QuerySet[Head], fcc_id: str) -> list[Head]:
    if holders := list(heads.filter(device__in=Device.objects.filter(fcc_id=fcc_id))[:2]):
        return holders
    images = Change.objects.annotate(held=KeyTextTransform("fcc_id", "new")).filter(part="device", held=fcc_id)
    former = {head.pk: head for head in heads.filter(pk__in=images.values("device_id"))}
    if len(former) < 2:
        return list(former.values())
    held = Q()
    for device_id, number in images.filter(device_id__in=former).values_list("device_id", "revision"):
        held |= Q(device_id=device_id, number=number)
    latest = Revision.objects.filter(held).order_by("lab_id", "-recorded_at").distinct("lab_id")
    return [former[device_id] for device_id in latest.values_list("device_id", flat=True)]


def _lab_path(model: type[Model]) -> str:
    if issubclass(model, Lab):
        return "pk"
    fields = {field.name for field in model._meta.fields}
    if "lab" in fields:
        return "lab"
    if "device" in fields:
        return "device__lab"
    raise TypeError(f"{model.__name__} belongs to no lab, so it cannot be shown to one.")
