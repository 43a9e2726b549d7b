"""The roles that a member can have in a lab, and the permissions that each gives."""

from enum import Enum
from typing import Literal, get_args

Role = Literal["viewer", "engineer", "reviewer", "manager", "station"]
ROLES: tuple[Role, ...] = get_args(Role)


class Permission(Enum):
    """Something that a role may do. Each value completes the sentence "Your role does not let you ..."."""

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
