"""Store a list's order by changing as few rows as possible, so that history grows only with the change."""

import math
from bisect import bisect_left
from collections.abc import Container
from itertools import groupby, pairwise

from devices.history.images import Image, sort_key


def arrange(siblings: list[Image], new_ids: Container[int]) -> None:
    """Set `position` on as few of the rows as possible, so that they sort in the order given."""
    if _in_order(siblings):
        return
    staying = _longest_ordered_subsequence([image for image in siblings if image["id"] not in new_ids])
    start = 0
    for stays, run in groupby(siblings, key=lambda image: image["id"] in staying):
        moving = list(run)
        end = start + len(moving)
        if not stays:
            low = sort_key(siblings[start - 1])[0] if start else None
            high = sort_key(siblings[end])[0] if end < len(siblings) else None
            _spread(moving, low, high)
        start = end
    if not _in_order(siblings):
        # The gap between two neighbours has been halved past what a float can hold.
        _spread(siblings, 0, 1)


def _in_order(images: list[Image]) -> bool:
    return all(sort_key(a) < sort_key(b) for a, b in pairwise(images))


def _spread(images: list[Image], low: float | None, high: float | None) -> None:
    """Space the rows' positions evenly between `low` and `high`. None is the start or the end of the list."""
    if low is None:
        low = (high or 1) - 1
    if high is None:
        # Stay below the next integer, so that a row added later with no position still comes last.
        high = math.floor(low) + 1
    for step, image in enumerate(images, start=1):
        image["position"] = low + (high - low) * step / (len(images) + 1)


def _longest_ordered_subsequence(images: list[Image]) -> set[int]:
    """Return the ids of the largest set of rows that are already in order among themselves (patience sorting)."""
    tails: list[tuple[float, int]] = []
    before: dict[int, int | None] = {}
    for key in map(sort_key, images):
        pile = bisect_left(tails, key)
        before[key[1]] = tails[pile - 1][1] if pile else None
        tails[pile : pile + 1] = [key]
    chosen = set()
    last = tails[-1][1] if tails else None
    while last is not None:
        chosen.add(last)
        last = before[last]
    return chosen
