"""The values that a new assessment takes from its radio, where the engineer leaves them blank."""

import math
from typing import Any

from calculations.rf.assessment_limits import UNITS
from calculations.rf.emission import Emission
from calculations.rf.engine import prepare
from calculations.rf.units import NOISE_DB, to_db
from devices.documents.references import Json
from devices.documents.vocabulary import MOBILE_DISTANCE_CM
from devices.drafts.draft import Draft, Node
from devices.drafts.outline import radio_alone
from devices.drafts.rows import blank
from devices.errors import InvalidError

USUAL_UNITS = {quantity: next(iter(units)) for quantity, units in UNITS.items()}


def fill_in(draft: Draft, assessment: Node) -> None:
    """Give a new assessment the suggested value for each field that is blank."""
    for name, value in suggested(draft, assessment.above("radios"), assessment.part).items():
        if assessment.part[name] is None:
            assessment.part[name] = value


def suggested(draft: Draft, radio: Node, typed: Json | None = None) -> dict[str, Any]:
    """Return the band, power, gain, distance and unit that would cover a radio, as far as each is known.

    Only the channels in the band and modes already `typed` count. Power and gain are rounded up to 0.01 dB.
    """
    typed = typed or blank("assessments")
    low_mhz, high_mhz = typed["from_mhz"] or 0, typed["to_mhz"] or math.inf
    emissions = [
        each
        for each in _emissions(draft, radio)
        if (not typed["modes"] or each.power.source.mode.name in typed["modes"])
        and each.power.channel.frequency_mhz <= high_mhz
        and (each.power.channel.to_mhz or each.power.channel.frequency_mhz) >= low_mhz
    ]
    frequencies_mhz = [each.power.frequency_mhz for each in emissions]
    values = {"unit": USUAL_UNITS.get(typed["quantity"]), "distance_cm": draft.data["distance_cm"]}
    if values["distance_cm"] is None and draft.data["category"] in ("mobile", "fixed"):
        values["distance_cm"] = float(MOBILE_DISTANCE_CM)
    if emissions:
        values |= {"from_mhz": min(frequencies_mhz), "to_mhz": max(frequencies_mhz)}
    # A channel with no power or no antenna is covered only by an assessment that states neither.
    if powered := [(each.conducted_mw, each.array.gain_dbi) for each in emissions if each.array and each.conducted_mw]:
        values["power_dbm"] = _rounded_up(to_db(max(power_mw for power_mw, _ in powered)))
        # Power times gain must also reach any radiated reading.
        radiated_mw = max(each.radiated_mw * each.power.source.mode.duty_cycle for each in emissions)
        implied_dbi = [to_db(radiated_mw) - values["power_dbm"]] if radiated_mw else []
        values["gain_dbi"] = _rounded_up(max([*(gain_dbi for _, gain_dbi in powered), *implied_dbi]))
    return {name: value for name, value in values.items() if value is not None}


def _emissions(draft: Draft, radio: Node) -> list[Emission]:
    try:
        return [each for block in prepare(radio_alone(draft, radio)).blocks for each in block.emissions]
    except InvalidError:
        return []


def _rounded_up(value_db: float) -> float:
    return math.ceil((value_db - NOISE_DB / 2) * 100) / 100
