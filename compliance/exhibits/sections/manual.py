"""The separation and gain statement for the user manual."""

from collections.abc import Iterator
from typing import NamedTuple

from calculations.rf import display
from calculations.rf.results import ACCEPTED, Row
from compliance.exhibits.content import Block, Field, Heading, Paragraph, listing, tabulate
from compliance.exhibits.subject import Subject
from devices.documents.schema import Assessment


class Allowance(NamedTuple):
    """The highest gain evaluated and allowed in one band of one radio.

    It covers all modes, antenna sets and printed rule sets. `allowed_dbi` is None if the result is valid only for the
    antennas evaluated. `assumed_dbi` is the most that an antenna may have in place of one whose gain was assumed, and
    `all_assumed` says that the band has no other antenna.
    """

    radio: str
    band: str
    evaluated_dbi: float
    allowed_dbi: float | None
    assumed_dbi: float | None = None
    all_assumed: bool = False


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
        yield Paragraph(_in_french(subject, distance), "quote")
    minimum = display.permitted_distance(max(result.separation_cm or 0 for result in subject.results))
    if not subject.portable and minimum != distance:
        yield Paragraph(f"With the antennas evaluated, the results would allow a separation of {minimum} cm.")
    if any(each.allowed_dbi is not None for each in allowances):
        fields: list[Field[Allowance]] = [
            Field("Radio", lambda each: each.radio, holds="text"),
            Field("Band", lambda each: each.band, "MHz"),
            Field("Highest gain evaluated", lambda each: display.decibels(each.evaluated_dbi), "dBi"),
            Field("Assumed, and stated as the maximum", _assumed, "dBi"),
            Field("Highest gain allowed", lambda each: display.allowed_gain(each.allowed_dbi), "dBi"),
        ]
        note = (
            "Gains are directional gains after cable loss. The allowed gain is what the exposure limits, the "
            "simultaneous sums and any declared EIRP cap leave. Other rules for the radio may allow less."
        )
        if any(each.allowed_dbi is None for each in allowances):
            note += " Where none is given, the result holds only for the antennas evaluated."
        yield tabulate(f"Antenna gain at {display.plain(subject.device.distance_cm)} cm", allowances, fields, note=note)


def _assumed(allowance: Allowance) -> str:
    return display.allowed_gain(allowance.assumed_dbi)


def _statement(subject: Subject, distance: str, allowances: list[Allowance]) -> Iterator[str]:
    """Yield the sentences to copy into the user manual."""
    device = subject.device
    if device.body_part == "implant":
        yield "This equipment was evaluated for RF exposure as an implant."
    elif subject.portable:
        part = "a limb" if device.body_part == "limb" else "the head and body"
        apart = f"at least {distance} cm from" if device.distance_cm else "in contact with"
        yield f"This equipment was evaluated for RF exposure when used {apart} {part}{_further_positions(subject)}."
    else:
        apart = f"at least {distance} cm between {'its antennas' if device.antennas else 'it'} and any person"
        yield f"Install and operate this equipment with {apart}{_further_positions(subject)}."
    if device.exposure == "occupational":
        yield "It is for use at work only, by people who know of their exposure and can control it."
    if bystanders := _bystanders_distance(subject):
        yield f"Keep everyone else at least {bystanders} cm away, and further if the gain is higher than was evaluated."
    yield "It must not transmit together with any transmitter other than those evaluated with it."
    yield from _gains(subject, allowances)


def _measured_further(subject: Subject) -> list[Assessment]:
    """Return the assessments that count, and were made further away than the device's distance."""
    counted = (each.cover.assessment for rows in subject.assessed.values() for each in rows)
    return [each for each in counted if each.distance_cm > subject.device.distance_cm]


def _further_positions(subject: Subject) -> str:
    """Return a clause that gives the distance of each position that was measured further away, if there is any."""
    further = {
        f"{display.plain(each.distance_cm)} cm for “{each.position or each.reference}”": None
        for each in _measured_further(subject)
    }
    return f", but at least {listing(further)}" if further else ""


def _bystanders_distance(subject: Subject) -> str | None:
    """Return the distance for the general population, which is never shorter than that for workers."""
    distances_cm = [each.general_min_distance_cm for each in subject.results if each.general_min_distance_cm]
    if len(distances_cm) < len(subject.results):
        return None
    return display.permitted_distance(max(subject.device.distance_cm, *distances_cm))


def _in_french(subject: Subject, distance: str) -> str:
    """Return the distances in French. Positions are not translated, so the greatest distance stands for them all."""
    if further := _measured_further(subject):
        distance = display.plain(max(each.distance_cm for each in further))
    text = (
        f"Cet appareil doit être installé et utilisé à une distance d'au moins {distance.replace('.', ',')} cm "
        "entre ses antennes et toute personne."
    )
    if bystanders := _bystanders_distance(subject):
        text += f" Le public doit en rester à au moins {bystanders.replace('.', ',')} cm."
    return text


def _gains(subject: Subject, allowances: list[Allowance]) -> Iterator[str]:
    if assumed := [f"{_assumed(each)} dBi for {_named(each)}" for each in allowances if each.assumed_dbi is not None]:
        which = "each antenna" if all(each.all_assumed for each in allowances) else "an antenna that is not specified"
        yield f"The gain of {which}, after cable loss, must not exceed {'; '.join(assumed)}."
    known = [each for each in allowances if not each.all_assumed]
    with_limit = [each for each in known if each.allowed_dbi is not None]
    if with_limit:
        gains = "; ".join(f"{display.allowed_gain(each.allowed_dbi)} dBi for {_named(each)}" for each in with_limit)
        yield f"The directional gain of its antennas, after cable loss, must not exceed {gains}."
    if evaluated_only := [_named(each) for each in known if each.allowed_dbi is None]:
        opening = f"For {listing(evaluated_only)}, use" if with_limit or assumed else "Use"
        yield f"{opening} only the antennas that it was evaluated with."
    # An allowed gain is worked out with the other radios of a group as they are.
    if with_limit and any(len(group.members) > 1 for result in subject.results for group in result.groups):
        yield "Of radios that transmit together, only one may have a higher gain than was evaluated."


def _named(allowance: Allowance) -> str:
    return f"{allowance.radio} at {allowance.band} MHz"


def _allowances(subject: Subject) -> list[Allowance]:
    """Return an allowance for each band that has an antenna, from its rows on every chain and frequency."""
    by_band: dict[tuple[str, str], list[Row]] = {
        (radio, band): [] for radio, bands in subject.bands.items() for band in bands.values()
    }
    for rule in subject.rules:
        for row in subject.workings.rows_by_chain(rule):
            by_band[row.radio, subject.band(row)].append(row)
    allowances = []
    for (radio, band), rows in by_band.items():
        gains_dbi = [row.gain_dbi for row in rows if row.gain_dbi is not None]
        if not gains_dbi:
            continue
        allowed_dbi = [row.allowed_gain_dbi for row in rows if row.allowed_gain_dbi is not None]
        lowest_dbi = min(allowed_dbi) if len(allowed_dbi) == len(rows) else None
        if any(map(subject.workings.rests_on_radiated, rows)):
            lowest_dbi = None
        maxima_dbi = [each for row in rows for each in _assumed_maxima_dbi(subject, row)]
        assumed_dbi = min((each for each in maxima_dbi if each is not None), default=None)
        allowances.append(Allowance(radio, band, max(gains_dbi), lowest_dbi, assumed_dbi, None not in maxima_dbi))
    return allowances


def _assumed_maxima_dbi(subject: Subject, row: Row) -> list[float | None]:
    """Return the most gain that each chain's antenna may have where it was assumed, and None where it was not.

    That is the assumed gain, or less under an EIRP cap. A radiated reading or a measurement holds only for the antenna
    that it was taken with, so no other may take that one's place.
    """
    measured = row.assessment is not None and row.verdict == "pass"
    if not subject.assumed_antennas or row.gain_dbi is None or measured or subject.workings.rests_on_radiated(row):
        return [None]
    excess_db = 0 if row.allowed_gain_dbi is None else max(0, row.gain_dbi - row.allowed_gain_dbi)
    return [
        each.gain_dbi - excess_db if each.gain_dbi is not None and each.antenna in subject.assumed_antennas else None
        for each in subject.workings.figures(row).chains
        if row.chain in (None, each.chain)
    ]
