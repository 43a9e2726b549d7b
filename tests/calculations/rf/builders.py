"""Small devices for the engine's tests, written as a user would write them and passed through the parser."""

import math

from calculations.rf import evaluate
from devices.documents.parsing import parse_document

SPHERE_CM2 = 4 * math.pi * 20**2


def dbm(power_mw):
    return 10 * math.log10(power_mw)


def dbm_for(ratio):
    """The power that gives this ratio into 0 dBi at 20 cm, where the limit is 1 mW/cm²."""
    return dbm(ratio * SPHERE_CM2)


def reading(chain=None, **fields):
    return {"chain": None if chain is None else str(chain), **fields}


def mode(power=20, mhz=2450, name="Mode", readings=(), **fields):
    """One channel. `power` is a total in dBm, a list with one reading (or None) per chain, or None."""
    levels = enumerate(power) if isinstance(power, list) else [(None, power)]
    conducted = [reading(chain, power_dbm=level) for chain, level in levels if level is not None]
    return {"name": name, "channels": [{"frequency_mhz": mhz, "measurements": [*conducted, *readings]}], **fields}


def band(from_mhz, to_mhz, power=20, name="Mode", **fields):
    return {"name": name, "tune_up_dbm": power, "channels": [{"frequency_mhz": from_mhz, "to_mhz": to_mhz}], **fields}


def radio(*modes, name="Radio", gains=(0,), sets=None, **fields):
    """`gains` is one antenna set's gain per chain in dBi; `sets` gives several by name."""
    antenna_sets = [{"name": key, "antennas": [*map(str, each)]} for key, each in (sets or {"Set": gains}).items()]
    return {"name": name, "antenna_sets": antenna_sets, "modes": list(modes) or [mode()], **fields}


def group(*members, name="Group"):
    return {"name": name, "members": [{"radio": each} if isinstance(each, str) else each for each in members]}


def assessment(quantity="sar_1g", value=0.8, limit=1.6, **fields):
    unit = {"power_density": "mW/cm²", "e_field": "V/m", "h_field": "A/m", "power": "mW"}.get(quantity, "W/kg")
    held = {"from_mhz": 0.001, "to_mhz": 1e6, "power_dbm": 20, "gain_dbi": 0, "distance_cm": 0}
    return {"quantity": quantity, "value": value, "limit": limit, "unit": unit, "reference": "R-1", **held, **fields}


def device_json(*radios, rule="fcc-2021", cm=20, **fields):
    """Each antenna is named for its gain, which it has at every frequency."""
    radios = list(radios) or [radio()]
    gains = sorted({name for each in radios for held in each["antenna_sets"] for name in held["antennas"]})
    return {
        "name": "Device",
        "category": "portable" if cm < 20 else "mobile",
        "distance_cm": cm,
        "rules": [rule],
        "antennas": [{"name": g, "gains": [{"from_mhz": 0.001, "to_mhz": 1e6, "gain_dbi": float(g)}]} for g in gains],
        "radios": radios,
        **fields,
    }


def device(*radios, **fields):
    return parse_document(device_json(*radios, **fields))


def run(*radios, **fields):
    return evaluate(device(*radios, **fields))


def source(power=20, mhz=2450, gain=0, assessments=(), **fields):
    """The evaluation of one chain on one channel."""
    return run(radio(mode(power, mhz), gains=[gain], assessments=list(assessments)), **fields)


def row_of(evaluation):
    [row] = evaluation.results[0].rows
    return row


def group_of(evaluation):
    [only] = evaluation.results[0].groups
    return only


def codes(evaluation):
    return [finding.code for finding in evaluation.findings]


def finding(evaluation, code):
    [only] = [each for each in evaluation.findings if each.code == code]
    return only
