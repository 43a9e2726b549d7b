"""Seeded devices of every category, with groups and assessments, whose figures lie on both sides of each limit."""

import copy
import math
import random

from calculations.rf.rules import RULE_SETS

# Band edges are among them, since that is where two statements of one rule part ways.
LOW_MHZ = [0.05, 0.125, 0.3, 1.34, 6.78, 10, 13.56, 27.12, 30]
HIGH_MHZ = [48, 100, 169, 300, 433.92, 915, 1500, 1925, 2402, 2480, 5500, 6000, 7000, 28_000, 100_000, 150_000]
DISTANCES_CM = {"portable": [0, 0.3, 0.5, 1.2, 5, 6, 19], "mobile": [20, 20, 35, 40, 41], "fixed": [20, 100, 5000]}
# By quantity: a likely limit in its usual unit, then each unit with how many of it make the usual one.
ASSESSED = {
    "sar_1g": (1.6, {"W/kg": 1, "mW/g": 1, "mW/kg": 1000}),
    "sar_10g": (2, {"W/kg": 1, "w/kg (10g)": 1}),
    "power_density": (1, {"mW/cm²": 1, "W/m^2": 10, "uW/cm2": 1000}),
    "e_field": (27.5, {"V/m": 1, "kV/m": 0.001}),
    "h_field": (0.073, {"A/m": 1, "µT": 1.2566}),
    "power": (20, {"mW": 1, "W": 0.001, "dBm": 1}),
}


def random_device(seed, rule_sets=3):
    rng = random.Random(seed)
    category = rng.choice(["portable", "portable", "mobile", "mobile", "fixed"])
    distance_cm = rng.choice(DISTANCES_CM[category])
    # Radios of one device are of like strength, or no sum would ever come near its limit.
    level_dbm = rng.choice([-12, -4, 3, 10] if category == "portable" else [-12, -4, 18, 28])
    radios = [_radio(rng, name, level_dbm, distance_cm) for name in "PQR"[: rng.randint(1, 3)]]
    if rng.random() < 0.15:
        radios.append(_charger(rng, distance_cm))
    others = [rule for rule in RULE_SETS if rule != "fcc-2021"]
    return {
        "name": f"Device {seed}",
        "category": category,
        "exposure": rng.choice(["general", "general", "occupational"]),
        "body_part": rng.choice(["head_body"] * 5 + ["limb", "limb", "implant"]),
        "distance_cm": distance_cm,
        "reflection_factor": rng.choice([1, 1, 2.56, 4]),
        "rules": ["fcc-2021", *rng.sample(others, rule_sets - 1)],
        "antennas": [_antenna(rng, name) for name in "abc"],
        "radios": radios,
        "simultaneous": _groups(rng, radios),
    }


def with_other_figures(device, seed):
    """The same radios, channels and groups with other powers, gains, distances, counts and assessed values."""
    rng, device = random.Random(seed), copy.deepcopy(device)

    def shift(part, *keys):
        for key in keys:
            if part.get(key) is not None:
                part[key] += rng.choice([-6, -1, 0, 0, 2, 9])

    device["distance_cm"] = rng.choice(DISTANCES_CM[device["category"]])
    device["reflection_factor"] = rng.choice([1, 3])
    for antenna in device["antennas"]:
        shift(antenna["gains"][0], "gain_dbi")
    for radio in device["radios"]:
        for each in radio["assessments"]:
            shift(each, "power_dbm", "gain_dbi")
            each["value"] *= rng.choice([0.5, 1, 1, 2])
            each["limit"] = rng.choice([each["limit"], each["limit"], None])
        for mode in radio["modes"]:
            mode["duty_cycle"] = rng.choice([1, 0.25])
            shift(mode, "tune_up_dbm")
            for reading in (each for channel in mode["channels"] for each in channel.get("measurements", [])):
                shift(reading, "power_dbm", "eirp_dbm", "field_dbuv_m")
    for member in (each for group in device["simultaneous"] or [] for each in group["members"]):
        member["count"] = rng.choice([1, 1, 3])
    return device


def _antenna(rng, name):
    gains = [{"from_mhz": 0.01, "to_mhz": _rarely(rng, 3000, 200_000), "gain_dbi": round(rng.uniform(-6, 5), 2)}]
    if rng.random() < 0.2:
        gains.append({"from_mhz": 2420, "to_mhz": 2440, "gain_dbi": 6})
    source = rng.choice(["declared", "measured", "assumed"])
    return {"name": name, "gain_source": source, "cable_loss_db": rng.choice([0, 0.5]), "gains": gains}


def _charger(rng, distance_cm):
    """A coil with measured fields, and no power, no antenna or neither."""
    modes = [{"name": "Charging", "channels": [{"frequency_mhz": rng.choice([0.125, 0.3, 6.78, 13.56, 48])}]}]
    modes[0]["tune_up_dbm"] = rng.choice([None, None, 30])
    fields = [_assessment(rng, quantity, modes, 30, distance_cm) for quantity in ("e_field", "h_field")]
    return {
        "name": "Charger",
        "antenna_sets": rng.choice([[], [], [{"name": "Coil", "antennas": ["a"]}]]),
        "modes": modes,
        "assessments": [each | {"power_dbm": None, "gain_dbi": None} for each in fields],
    }


def _radio(rng, name, level_dbm, distance_cm):
    chains = [str(chain) for chain in range(rng.choice([1, 1, 2, 3]))]
    sets = [{"name": each, "antennas": rng.choices("abc", k=len(chains))} for each in "AB"[: rng.choice([1, 1, 2])]]
    frequencies = LOW_MHZ if rng.random() < 0.25 else HIGH_MHZ
    level_dbm = -6 if frequencies is LOW_MHZ and rng.random() < 0.6 else level_dbm
    modes = [_mode(rng, each, chains, frequencies, level_dbm) for each in "XYZ"[: rng.choice([1, 1, 2, 3])]]
    return {
        "name": name,
        "licensed": rng.random() < 0.3,
        "chains": chains,
        "antenna_sets": sets,
        "modes": modes,
        "assessments": _assessments(rng, modes, level_dbm, distance_cm) if rng.random() < 0.4 else [],
    }


def _mode(rng, name, chains, frequencies, level_dbm):
    def level():
        return round(level_dbm + rng.uniform(-5, 2), 2)

    def readings():
        conducted = [{"chain": chain, "power_dbm": level()} for chain in chains]
        total = [{"power_dbm": level() + 3}]
        radiated = [{"eirp_dbm": level() + 2, "antenna_set": "A"}]
        field = [{"field_dbuv_m": level() + 95, "field_distance_m": 3, "antenna_set": "A", "chain": chains[0]}]
        kinds = [conducted, total, conducted + total, conducted + radiated, radiated, field, conducted[1:]]
        return rng.choices(kinds, weights=[12, 4, 2, 2, 1, 4 if frequencies is LOW_MHZ else 1, 1])[0]

    channels = [
        {"frequency_mhz": mhz, "measurements": readings()} for mhz in rng.sample(frequencies, rng.randint(1, 2))
    ]
    if rng.random() < 0.2:
        channels[0]["to_mhz"] = round(channels[0]["frequency_mhz"] * rng.choice([1, 1.04, 1.3]), 4)
    return {
        "name": name,
        "combining": rng.choice(["one_chain", "highest_gain", "uncorrelated", "correlated"]),
        "streams": rng.randint(1, len(chains)),
        "duty_cycle": rng.choice([1, 1, 0.5, 0.125]),
        "tune_up_dbm": rng.choice([None, level() + 2]),
        "tolerance_db": rng.choice([0, 1]),
        "eirp_cap_dbm": rng.choice([None, None, 30]),
        "channels": _rarely(rng, [], channels),
    }


def _assessments(rng, modes, level_dbm, distance_cm):
    kinds = [["sar_1g"], ["sar_1g", "sar_1g"], ["sar_10g"], ["power_density"], ["e_field", "h_field"], ["power"]]
    kinds += [["sar_1g", "power_density", "e_field", "h_field"], ["e_field"], ["power"], ["power", "power", "sar_1g"]]
    assessments = [_assessment(rng, quantity, modes, level_dbm, distance_cm) for quantity in rng.choice(kinds)]
    return [each | {"reference": f"Report {number}"} for number, each in enumerate(assessments, 1)]


def _assessment(rng, quantity, modes, level_dbm, distance_cm):
    usual_limit, units = ASSESSED[quantity]
    unit = rng.choice([*units]) if rng.random() < 0.95 else "furlongs"
    if quantity == "power":
        usual_limit = rng.choice([usual_limit, 10 ** (level_dbm / 10) * 3])
    value = usual_limit * units.get(unit, 1) * rng.choice([0, 0.1, 0.3, 0.45, 0.6, 1, 1.2])
    limit = usual_limit * units.get(unit, 1) * rng.choice([1, 1, 1, 3])
    if unit == "dBm":
        value, limit = (10 * math.log10(max(each, 1.1)) for each in (value, limit))
    may_omit = [None] if quantity in ("e_field", "h_field") else []
    return {
        "quantity": quantity,
        "value": round(value, 6),
        "limit": round(limit, 6) if rng.random() < (0.9 if quantity == "power" else 0.6) else None,
        "unit": unit,
        "reference": "Report",
        "position": rng.choice(["", "Head", "Body"]),
        "from_mhz": 0.01,
        "to_mhz": rng.choice([200_000, 200_000, 2450]),
        "power_dbm": rng.choice([*[level_dbm + 12] * 3, level_dbm, *may_omit]),
        "gain_dbi": rng.choice([12, 12, 12, 1, *may_omit]),
        "distance_cm": distance_cm + rng.choice([0, 0, 0, 0, 1]),
        "modes": rng.choice([None, None, [modes[0]["name"]]]),
        "rules": rng.choice([None, None, None, ["fcc-2021"]]),
    }


def _groups(rng, radios):
    def member(radio):
        excepted = [mode["name"] for mode in radio["modes"] if rng.random() < 0.15]
        return {"radio": radio["name"], "count": rng.choice([1, 1, 1, 2]), "except_modes": excepted}

    if rng.random() < 0.15:
        return rng.choice([None, []])
    chosen = [radios, *([rng.sample(radios, rng.randint(1, len(radios)))] if rng.random() < 0.5 else [])]
    return [{"name": f"Group {at}", "members": [*map(member, each)]} for at, each in enumerate(chosen, 1)]


def _rarely(rng, rare, usual):
    return rare if rng.random() < 0.02 else usual
