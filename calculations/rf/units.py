"""Decibels, units and the far-field formulas."""

import math
from typing import Literal

DensityUnit = Literal["mW/cm²", "W/m²"]

DENSITY_PER_MW_CM2: dict[DensityUnit, float] = {"mW/cm²": 1.0, "W/m²": 10.0}
DIPOLE_GAIN_DBI = 2.15
ERP_PER_EIRP = 10 ** (-DIPOLE_GAIN_DBI / 10)
FREE_SPACE_OHMS = 377
FIELD_TO_EIRP_DB = 104.771  # 10·log(30) + 120 from µV to V − 30 from W to mW
LIGHT_CM_MHZ = 29_979.2458

# Far below any instrument's resolution and far above a float's error: 20.1 + 0.2 dBm is not "above" 20.3 dBm.
NOISE_DB = 1e-9


def from_db(level_db: float) -> float:
    """Convert dBm to mW, or dBi to numeric gain (by the definition of the decibel)."""
    return math.pow(10, level_db / 10)


def to_db(value: float) -> float:
    """Convert mW to dBm, or numeric gain to dBi (by the definition of the decibel)."""
    return 10 * math.log10(value)


def margin_db(ratio: float) -> float:
    """How far a ratio is below 1: −10·log(ratio) (by the definition of the decibel)."""
    return 0.0 - 10 * math.log10(ratio)  # a bare minus sign would give −0.0 at a ratio of 1


def just_above(frequency_mhz: float) -> float:
    """Return a frequency one part in a million higher, to stand for the far side of an edge (Farfield's own)."""
    return float(f"{frequency_mhz * 1.000001:.8g}")


def just_below(frequency_mhz: float) -> float:
    """Return a frequency one part in a million lower, to stand for the near side of an edge (Farfield's own)."""
    return float(f"{frequency_mhz * 0.999999:.8g}")


def field_to_eirp_dbm(field_dbuv_m: float, distance_m: float) -> float:
    """The EIRP that gives this field strength in the far field: `e_field_v_m` solved for it (OET Bulletin 65)."""
    return field_dbuv_m + 20 * math.log10(distance_m) - FIELD_TO_EIRP_DB


def power_density_mw_cm2(eirp_mw: float, distance_cm: float) -> float:
    """Far-field power density of a point source, with no ground reflection (OET Bulletin 65)."""
    return eirp_mw / (4 * math.pi * distance_cm * distance_cm)


def e_field_v_m(eirp_mw: float, distance_cm: float) -> float:
    """Far-field strength of a point source: √(30 · EIRP in W) / R in m (OET Bulletin 65)."""
    return math.sqrt(0.03 * eirp_mw) * 100 / distance_cm


def near_field_cm(frequency_mhz: float) -> float:
    """λ/2π, the reach of the reactive near field (47 CFR 1.1307(b)(3)(i)(C))."""
    return LIGHT_CM_MHZ / frequency_mhz / math.tau
