"""The separation and gain statement for the user manual."""

from collections.abc import Iterator
from typing import NamedTuple

from calculations.rf import display
from calculations.rf.results import ACCEPTED, Row
from compliance.exhibits.content import Block, Field, Heading, Paragraph, listing, tabulate
from compliance.exhibits.subject import Subject


class Allowance(NamedTuple):
    """The highest gain evaluated and allowed in one band of one radio.

    It covers all modes, antenna sets and printed rule sets. `allowed_dbi` is None if the result is valid only for the
    antennas evaluated.
    """

    radio: str
    band: str
    evaluated_dbi: float
    allowed_dbi: float | None


def section(subject: Subject) -> Iterator[Block]:
    yield Heading("Statement for the user manual")
    if subject.verdict not in ACCEPTED:
        yield Paragraph("No separation distance or antenna gain can be stated on these results.")
        return
    # The allowed gains were calculated at the declared distance, so that is the distance to state beside them.
    declared_cm = subject.device.distance_cm
    distance = display.plain(declared_cm) if subject.portable else display.permitted_distance(declared_cm)
    allowances = _allowances(subject)
    yield Paragraph(" ".join(_statement(subject, distance, allowances)), "quote")
    if declared_cm and any(result.rule.startswith("ised-") for result in subject.results):
        french = (
            f"Cet appareil doit être installé et utilisé à une distance d'au moins {distance.replace('.', ',')} cm "
            "entre ses antennes et toute personne."
        )
        yield Paragraph(french, "quote")
    minimum = display.permitted_distance(max(result.separation_cm or 0 for result in subject.results))
    if not subject.portable and minimum != distance:
        yield Paragraph(f"With the antennas evaluated, the results would allow a separation of {minimum} cm.")
    if any(each.allowed_dbi is not None for each in allowances):
        fields: list[Field[Allowance]] = [
            Field("Radio", lambda each: each.radio, holds="text"),
            Field("Band", lambda each: each.band, "MHz"),
            Field("Highest gain evaluated", lambda each: display.decibels(each.evaluated_dbi), "dBi"),
            Field("Highest gain allowed", lambda each: display.allowed_gain(each.allowed_dbi), "dBi"),
        ]
        note = (
            "Gains are directional gains after cable loss. The allowed gain is what the exposure limits, the "
            "simultaneous sums and any declared EIRP cap leave. Other rules for the radio may allow less."
        )
        if any(each.allowed_dbi is None for each in allowances):
            note += " Where none is given, the result holds only for the antennas evaluated."
        yield tabulate(f"Antenna gain at {display.plain(subject.device.distance_cm)} cm", allowances, fields, note=note)


def _statement(subject: Subject, distance: str, allowances: list[Allowance]) -> Iterator[str]:
    """Yield the sentences to copy into the user manual."""
    device = subject.device
    if device.body_part == "implant":
        yield "This equipment was evaluated for RF exposure as an implant."
    elif subject.portable:
        part = "a limb" if device.body_part == "limb" else "the head and body"
        apart = f"at least {distance} cm from" if device.distance_cm else "in contact with"
        yield f"This equipment was evaluated for RF exposure when used {apart} {part}."
    else:
        yield f"Install and operate this equipment with at least {distance} cm between its antennas and any person."
    if device.exposure == "occupational":
        yield "It is for use at work only, by people who know of their exposure and can control it."
    yield "It must not transmit together with any transmitter other than those evaluated with it."

    with_limit = [each for each in allowances if each.allowed_dbi is not None]
    if not with_limit:
        yield "Use only the antennas that it was evaluated with."
        return
    gains = "; ".join(f"{display.allowed_gain(each.allowed_dbi)} dBi for {_named(each)}" for each in with_limit)
    yield f"The directional gain of its antennas, after cable loss, must not exceed {gains}."
    if evaluated_only := [_named(each) for each in allowances if each.allowed_dbi is None]:
        yield f"For {listing(evaluated_only)}, use only the antennas that it was evaluated with."
    # An allowed gain is worked out with the other radios of a group as they are.
    if any(len(group.members) > 1 for result in subject.results for group in result.groups):
        yield "Of radios that transmit together, only one may have a higher gain than was evaluated."


def _named(allowance: Allowance) -> str:
    return f"{allowance.radio} at {allowance.band} MHz"


def _allowances(subject: Subject) -> list[Allowance]:
    by_band: dict[tuple[str, str], list[Row]] = {
        (radio, band): [] for radio, bands in subject.bands.items() for band in bands.values()
    }
    for result in subject.results:
        for row in result.rows:
            by_band[row.radio, subject.band(row)].append(row)
    allowances = []
    for (radio, band), rows in by_band.items():
        allowed_dbi = [row.allowed_gain_dbi for row in rows if row.allowed_gain_dbi is not None]
        evaluated_dbi = max(row.gain_dbi for row in rows if row.gain_dbi is not None)
        lowest_dbi = min(allowed_dbi) if len(allowed_dbi) == len(rows) else None
        if any(map(subject.workings.rests_on_radiated, rows)):
            lowest_dbi = None
        allowances.append(Allowance(radio, band, evaluated_dbi, lowest_dbi))
    return allowances
