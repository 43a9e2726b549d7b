"""What a file's readings do to a channel that is a band. They are all stored, and none lowers the band's result.

A frequency inside a band, or at its upper edge, gets a channel of its own. The lower edge cannot, since it is the
band's own `frequency_mhz`. A reading there goes to the band, and counts across all of it.
"""

from collections.abc import Iterable

from devices.documents.values import quoted
from devices.documents.vocabulary import MAX_NAME
from devices.errors import Problem
from devices.uploads.results import Reading


def beside_the_band(reading: Reading) -> Reading:
    """Return a reading under a sample of its own, so that it does not replace the band's higher one."""
    suffix = f"at {reading.frequency_mhz:.10g} MHz"
    return reading._replace(sample=f"{reading.sample[: MAX_NAME - len(suffix) - 1]} {suffix}".strip())


def reading_set_beside(reading: Reading) -> Problem:
    """Return the warning for a reading that `beside_the_band` gave."""
    return Problem(
        f"{quoted(reading.mode)} has a band from {reading.frequency_mhz:.10g} MHz with a higher reading, which still "
        f"stands. This one was stored beside it, as the sample {quoted(reading.sample)}.",
        line=reading.line,
    )


def tune_up_kept(mode: str, from_mhz: float, line: int) -> Problem:
    """Return the warning for a tune-up at a band's lower edge that is below the band's own."""
    return Problem(
        f"{quoted(mode)} has a band from {from_mhz:.10g} MHz with a higher tune-up, which was kept. "
        "To lower it for the whole band, edit the device.",
        line=line,
    )


def channels_within(mode: str, bands: Iterable[tuple[float, float]], new_mhz: list[float]) -> list[Problem]:
    """Return a warning for each of a mode's bands that holds any of its new channels."""
    return [
        Problem(
            f"Frequencies within the {low:.10g} to {high:.10g} MHz band of {quoted(mode)} became channels of their "
            "own. The band is still evaluated at its own power."
        )
        for low, high in bands
        if any(low < each <= high for each in new_mhz)
    ]
