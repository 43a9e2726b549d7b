"""Account for the figures that an instrument's file has besides its readings.

Each is known to be harmless, is named in the `columns` option, or stops the file with a question.
"""

import re
from collections.abc import Iterable
from contextlib import suppress

from devices.documents.values import name_key, quoted
from devices.errors import Remedy
from devices.uploads.cells import numbers
from devices.uploads.cells.grid import Cell
from devices.uploads.options import Options
from devices.uploads.report import FileWideError
from devices.uploads.tables import words as w

IGNORED = "the columns option says so"

_CORRECTED = w.CORRECTIONS | {"cal", "gain"}
# In the name of a power, these may only say where or how it was measured, as in `tx_power_high_temp`.
_CONDITIONS = _CORRECTED - {"cal"} | {"temp", "temperature", "voltage", "ref", "reference", "lower", "lowest"}
# Words of test stations that a lab's table does not use.
_NOT_THE_READING = {
    **dict.fromkeys(("battery", "vbat", "psu", "usb", "poe", "draw", "idle", "standby", "sleep"), "a supply figure"),
    **dict.fromkeys(("vsg", "rsrp", "per", "ber", "floor"), "not the transmitter's output"),
    **dict.fromkeys(("spectrum", "lo", "leak", "ramp", "adjacent"), "a measure of signal quality"),
    "tuneup": "a tune-up, not a measurement",
}


def words_in(name: str) -> frozenset[str]:
    """Return the words of a name such as `POWER_DBM_RMS_AVG_S1` or `txPowerMax`."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name).replace("_", " ")
    return frozenset(w.words_of(w.folded(re.sub(r"(?i)\bper (?=chain|ant|port|ch|path|mode|rate|freq)", "", spaced))))


def names_power(name: str) -> bool:
    """Whether a name has a word for power, such as `Pout` or `EIRP`, or a unit of power."""
    return bool(words_in(name) & (w.POWER | {"eirp", "erp", "dbm", "mw"}))


def harmless_reason(name: str, is_in_dbm: bool = False) -> str:
    """Return why a figure of this name cannot be output power, or an empty text if it could be.

    A loss is harmless, but a power with a loss in its name may be the corrected one.
    """
    words = words_in(name)
    if words & (w.POWER | {"eirp", "erp"}) and words & (w.WITH | w.FINAL | {"after", "post", "compensated"}):
        words -= _CORRECTED
    if is_in_dbm and words & w.POWER:
        words -= _CONDITIONS
    reasons = w.NOT_THE_READING | _NOT_THE_READING
    return next((reasons[word] for word in sorted(words) if word in reasons), "")


def kind_of(name: str) -> str:
    """Return the field that a power of this name would be read as."""
    return next((f"{word}_dbm" for word in ("eirp", "erp") if word in words_in(name)), "power_dbm")


def chosen_field(options: Options, *names: str) -> str:
    """Return the field that the `columns` option gives to any of these names, or an empty text."""
    keys = set(map(name_key, names))
    return next((choice.field for choice in options.columns if name_key(choice.heading) in keys), "")


def highest_dbm(cells: Iterable[Cell], unit: str = "dbm", decimal: str = "") -> float | None:
    """Return the highest power among some cells, or None if none holds one."""
    powers = []
    for cell in cells:
        with suppress(ValueError):
            powers.append(numbers.power_dbm(cell, unit, decimal))
    return max(powers, default=None)


def question(what: str, name: str, ignore: str = "") -> FileWideError:
    """Return the refusal of an unread power. `what` describes it, and `ignore` names its block or table."""
    message = (
        f"{what} If {quoted(name)} is the transmitter's operating power, set columns to {kind_of(name)}={name}. "
        f"If it is not, set columns to ignore={ignore or name}."
    )
    entries = f"{kind_of(name)}={name}", f"ignore={ignore or name}"
    return FileWideError(message, [Remedy(option="columns", value=entry) for entry in entries])
