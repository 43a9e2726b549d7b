"""Size limits of a device. Result rows multiply with its parts, so a small document could otherwise fill memory."""

from collections.abc import Iterator
from typing import Any

from devices.documents.schema import DeviceDocument, Radio
from devices.errors import TooLargeError

MAX_NESTING = 32
MAX_FIELDS = 1000
MAX_PARTS = 20_000
MAX_READINGS = 1_000_000
MAX_RESULT_ROWS = 1_000_000
MAX_CHAIN_FIGURES = 4_000_000
MAX_GROUP_TERMS = 1_000_000


def check_counts(device: DeviceDocument) -> None:
    """Raise `TooLargeError` if the device, or the results that it would produce, exceed a limit."""
    check_readings(sum(len(c.measurements) for radio in device.radios for mode in radio.modes for c in mode.channels))
    _check(_count_parts(device), MAX_PARTS, "parts other than channels and readings")
    rows = chain_figures = 0
    for radio in device.radios:
        for mode in radio.modes:
            channels = _count_sets(radio) * max(len(mode.channels), 1)
            chains = max(len(mode.chains or radio.chains), 1)
            rows += channels * len(device.rules) * (chains if mode.combining == "one_chain" else 1)
            chain_figures += channels * chains
    _check(rows, MAX_RESULT_ROWS, "result rows (channels × antenna sets × rule sets)")
    _check(chain_figures, MAX_CHAIN_FIGURES, "figures by chain (channels × antenna sets × chains)")
    blocks = {radio.name: _count_sets(radio) * len(radio.modes) for radio in device.radios}
    terms = sum(blocks.get(member.radio, 0) for group in device.simultaneous or [] for member in group.members)
    _check(terms, MAX_GROUP_TERMS, "terms in its groups (members × modes × antenna sets)")


def check_readings(count: int) -> None:
    """Raise `TooLargeError` if this is more readings than a device may have."""
    _check(count, MAX_READINGS, "readings")


def levels(data: Any) -> Iterator[list[Any]]:
    """Yield the objects and lists of decoded JSON, one level of nesting at a time."""
    level = [data] if isinstance(data, dict | list) else []
    while level:
        yield level
        inner = (each.values() if isinstance(each, dict) else each for each in level)
        level = [value for values in inner for value in values if type(value) in (dict, list)]


def _count_sets(radio: Radio) -> int:
    return max(len(radio.antenna_sets), 1)


def _count_parts(device: DeviceDocument) -> int:
    """Count the parts other than channels and readings. A reference to a part from another's list counts too."""
    count = len(device.rules) + sum(1 + len(antenna.gains) for antenna in device.antennas)
    for radio in device.radios:
        count += 1 + len(radio.modes)
        count += sum(1 + len(antenna_set.antennas) for antenna_set in radio.antenna_sets)
        count += sum(1 + len(assessment.modes or ()) for assessment in radio.assessments)
    for group in device.simultaneous or []:
        count += 1 + sum(1 + len(member.except_modes) for member in group.members)
    return count


def _check(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise TooLargeError(
            f"The device would have {count:,} {what}, and the limit is {limit:,}. "
            "Remove what it does not need, or record its variants as separate devices."
        )
