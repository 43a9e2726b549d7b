"""The search for the shortest distance from which a portable device is exempt."""

import math
from bisect import bisect_left
from collections.abc import Callable
from functools import cache

from calculations.rf.rules import RuleSet
from devices.documents.schema import DeviceDocument
from devices.documents.vocabulary import MOBILE_DISTANCE_CM


def exempt_from_cm(device: DeviceDocument, rule: RuleSet, is_exempt_at: Callable[[float], bool]) -> float | None:
    """Return the shortest whole number of millimetres, in cm, from which the device is exempt and stays so.

    The search ends just short of 20 cm, where a device stops being portable (47 CFR 2.1093), or at its own distance
    if that is further. More distance only helps, except where a test changes its formula or an assessment starts to
    hold. So each stretch between such steps is bisected, from the furthest inward.
    """

    @cache
    def is_exempt(distance_mm: int) -> bool:
        """Try one distance, at 10 mm to the cm (by the definition of each unit)."""
        return is_exempt_at(distance_mm / 10)

    end_mm = max(MOBILE_DISTANCE_CM * 10, _whole_mm(device.distance_cm) + 1)
    steps_mm = {0, *(step for test in rule.exemptions for step in test.steps_mm)}
    steps_mm |= {_whole_mm(each.distance_cm) for radio in device.radios for each in radio.assessments}
    shortest_mm = None
    for start_mm in sorted((step for step in steps_mm if step < end_mm), reverse=True):
        if not is_exempt(end_mm - 1):
            break
        if not is_exempt(start_mm):
            shortest_mm = start_mm + bisect_left(range(start_mm, end_mm), True, key=is_exempt)
            break
        shortest_mm = end_mm = start_mm
    return None if shortest_mm is None else shortest_mm / 10


def _whole_mm(distance_cm: float) -> int:
    """Round a distance up to millimetres (by the definition of each unit)."""
    return math.ceil(round(distance_cm * 10, 9))
