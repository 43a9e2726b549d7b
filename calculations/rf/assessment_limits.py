"""The units that an assessment may be in, and the rule's own limit for its quantity."""

import math
import re
import unicodedata

from calculations.rf.rules import RuleSet
from calculations.rf.units import from_db
from devices.documents.schema import Assessment, DeviceDocument
from devices.documents.vocabulary import Quantity

_SAR = {"W/kg": 1.0, "mW/g": 1.0, "mW/kg": 1e-3}

# By quantity: each unit, and how many of the first it is. A flux density converts by B = µ₀·H.
UNITS: dict[Quantity, dict[str, float]] = {
    "sar_1g": _SAR,
    "sar_10g": _SAR,
    "power_density": {"mW/cm²": 1.0, "W/m²": 0.1, "µW/cm²": 1e-3, "mW/m²": 1e-4},
    "e_field": {"V/m": 1.0, "mV/m": 1e-3, "kV/m": 1e3},
    "h_field": {"A/m": 1.0, "mA/m": 1e-3, "µT": 1 / (0.4 * math.pi)},
    "power": {"mW": 1.0, "W": 1e3, "µW": 1e-3},
}
_MASSES = {"sar_1g": "1g", "sar_10g": "10g"}
HIGHEST_DBM = 200  # keeps a wild figure in dBm from overflowing


def _spelling(unit: str, quantity: Quantity) -> str:
    """Return a unit without what varies between reports: case, spaces, `^2` for ², `u` for µ, `kg-1` for /kg.

    It may end in `rms`, or for a SAR in its own averaging mass. The other mass is left, and so is not understood.
    """
    text = re.sub(r"[\s^·]", "", unicodedata.normalize("NFKC", unit).lower()).replace("μ", "u").replace("−", "-")
    text = re.sub(rf"\(?(?<!\d){_MASSES.get(quantity, 'rms')}\)?$", "", text)
    return re.sub(r"(kg|g|c?m)-([12])$", lambda found: f"/{found[1]}{found[2].removeprefix('1')}", text)


_SCALES = {each: {_spelling(unit, each): scale for unit, scale in units.items()} for each, units in UNITS.items()}


def in_first_unit(assessment: Assessment, figure: float) -> float | None:
    """Convert an assessment's value or limit to its quantity's first unit (by the definition of each unit).

    Return None if its unit is not one of the quantity's.
    """
    unit = _spelling(assessment.unit, assessment.quantity)
    if assessment.quantity == "power" and unit == "dbm":
        return from_db(min(figure, HIGHEST_DBM))
    scale = _SCALES[assessment.quantity].get(unit)
    return None if scale is None else figure * scale


def rules_limit(
    assessment: Assessment, frequency_mhz: float, device: DeviceDocument, rule: RuleSet, licensed: bool
) -> float | None:
    """Return the limit that the rule set's `citation` gives, in the assessment's unit, or None if it has none."""
    quantity, scale = assessment.quantity, in_first_unit(assessment, 1.0)
    limit: float | None = None
    if quantity in ("sar_1g", "sar_10g"):
        limit = rule.sar_limit_w_kg(quantity, frequency_mhz, device.exposure, licensed, device.body_part == "limb")
    elif quantity == "power_density":
        limit = rule.table_at(frequency_mhz, device.exposure, licensed).limit_mw_cm2(frequency_mhz)
    elif quantity != "power":
        limit = rule.field_limit(quantity, frequency_mhz, device.exposure, licensed)
    return limit / scale if limit and scale else None
