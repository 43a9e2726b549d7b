"""Pagination that never counts the list, so that a long one opens as quickly as a short one."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest

MAX_PAGE = 1_000_000


@dataclass(frozen=True)
class Paged:
    """One page of a list. `farfield/parts/pager.html` renders its links."""

    items: list[Any]
    number: int
    size: int
    has_next: bool

    @property
    def first(self) -> int:
        return (self.number - 1) * self.size + 1

    @property
    def last(self) -> int:
        return self.first + len(self.items) - 1


def paged(request: HttpRequest, records: Any, size: int = 50) -> Paged:
    """Return the page of a list or an ordered queryset that `?page=` asks for."""
    asked = request.GET.get("page", "")
    number = min(max(int(asked), 1), MAX_PAGE) if asked.isdecimal() and len(asked) < 10 else 1
    items = list(records[(number - 1) * size : number * size + 1])
    return Paged(items[:size], number, size, len(items) > size)
