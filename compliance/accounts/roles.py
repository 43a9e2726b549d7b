from enum import Enum
from typing import Literal, get_args

Role = Literal["viewer", "engineer", "reviewer", "manager", "station"]
ROLES: tuple[Role, ...] = get_args(Role)


class Permission(Enum):
    """Each value finishes the sentence "You may not ..."."""

    VIEW = "read this lab's records"
    UPLOAD = "upload readings"
    EDIT = "change devices"
    APPROVE = "approve, issue or file"
    MANAGE = "manage this lab"


PERMISSIONS: dict[str, frozenset[Permission]] = {
    "viewer": frozenset({Permission.VIEW}),
    "engineer": frozenset({Permission.VIEW, Permission.UPLOAD, Permission.EDIT}),
    "reviewer": frozenset({Permission.VIEW, Permission.UPLOAD, Permission.EDIT, Permission.APPROVE}),
    "manager": frozenset(Permission),
    "station": frozenset({Permission.UPLOAD}),
}
