"""The frequencies at which a band is evaluated, so that its worst is among them."""

from collections.abc import Iterator

from calculations.rf.rules import RULE_SETS
from calculations.rf.rules.exemptions import Use
from calculations.rf.units import just_above, just_below
from devices.documents.schema import Assessment, DeviceDocument, GainRange, Radio


def breaks_mhz(device: DeviceDocument, radio: Radio) -> list[float]:
    """Return every frequency at which a limit, threshold, gain or assessment of this radio changes course, in order.

    Between two of them each ratio only rises or only falls, so a band is worst at one of these or at an edge. Every
    rule set is included, so that a row does not depend on which others the device has.
    """
    if not any(channel.to_mhz for mode in radio.modes for channel in mode.channels):
        return []
    use = Use.of(device)
    used = {name for antenna_set in radio.antenna_sets for name in antenna_set.antennas}
    gains = [band for antenna in device.antennas if antenna.name in used for band in antenna.gains]
    of_rules = (each for rule in RULE_SETS.values() for each in rule.breaks_mhz(use))
    return sorted({*map(float, of_rules), *_edges_mhz([*gains, *radio.assessments])})


def frequencies_of_band(from_mhz: float, to_mhz: float, breaks: list[float]) -> list[float]:
    """Return a band's edges and the breaks between them."""
    return sorted({float(from_mhz), float(to_mhz), *(each for each in breaks if from_mhz < each < to_mhz)})


def _edges_mhz(ranges: list[GainRange | Assessment]) -> Iterator[float]:
    """Yield both ends of each range, and the frequencies just outside it, where a gap in the cover would begin."""
    for each in ranges:
        yield from (just_below(each.from_mhz), float(each.from_mhz), float(each.to_mhz), just_above(each.to_mhz))
