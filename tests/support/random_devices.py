"""Seeded devices of every category, with groups and assessments, whose figures lie on both sides of each limit."""

import random

from calculations.rf.rules import RULE_SETS

# Band edges are among them, since that is where two statements of one rule part ways.
LOW_MHZ = [0.05, 0.125, 0.3, 1.34, 6.78, 10, 13.56, 27.12, 30]
HIGH_MHZ = [48, 100, 169, 300, 433.92, 915, 1500, 1925, 2402, 2480, 5500, 6000, 7000, 28_000, 100_000, 150_000]
DISTANCES_CM = {"portable": [0, 0.3, 0.5, 1.2, 5, 6, 19], "mobile": [20, 20, 35, 40, 41], "fixed": [20, 100, 5000]}
UNITS = {
    "sar_1g": "W/kg",
    "sar_10g": "W/kg",
    "power_density": "mW/cm²",
    "e_field": "V/m",
    "h_field": "A/m",
    "power": "mW",
}


def random_device(seed, rule_sets=3):
    rng = random.Random(seed)
    category = rng.choice(["portable", "portable", "mobile", "mobile", "fixed"])
    distance_cm = rng.choice(DISTANCES_CM[category])
    # Radios of one device are of like strength, or no sum would ever come near its limit.
    level_dbm = rng.choice([-12, -4, 3, 10] if category == "portable" else [-12, -4, 18, 28])
    radios = [_radio(rng, name, level_dbm, distance_cm) for name in "PQR"[: rng.randint(1, 3)]]
    others = [rule for rule in RULE_SETS if rule != "fcc-2021"]
    return {
        "name": f"Device {seed}",
        "category": category,
        "exposure": rng.choice(["general", "general", "occupational"]),
        "body_part": rng.choice(["head_body"] * 5 + ["limb", "limb", "implant"]),
        "distance_cm": distance_cm,
        "rules": ["fcc-2021", *rng.sample(others, rule_sets - 1)],
        "antennas": [_antenna(rng, name) for name in "abc"],
        "radios": radios,
        "simultaneous": _groups(rng, radios),
    }


def _antenna(rng, name):
    gains = [{"from_mhz": 0.01, "to_mhz": _rarely(rng, 3000, 200_000), "gain_dbi": round(rng.uniform(-6, 5), 2)}]
    return {"name": name, "cable_loss_db": rng.choice([0, 0.5]), "gains": gains}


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
        return rng.choices(kinds, weights=[12, 4, 2, 2, 1, 1, 1])[0]

    channels = [
        {"frequency_mhz": mhz, "measurements": readings()} for mhz in rng.sample(frequencies, rng.randint(1, 2))
    ]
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
    kinds += [["sar_1g", "power_density", "e_field", "h_field"], ["e_field"]]
    assessments = []
    for quantity in rng.choice(kinds):
        limit = {"e_field": 27.5, "h_field": 0.073, "power_density": 1, "power": 20}.get(quantity, 1.6)
        assessments.append(
            {
                "quantity": quantity,
                "value": round(limit * rng.choice([0, 0.1, 0.3, 0.45, 0.6, 1, 1.2]), 4),
                "limit": limit * rng.choice([1, 1, 1, 3]),
                "unit": UNITS[quantity],
                "reference": f"Report {len(assessments) + 1}",
                "from_mhz": 0.01,
                "to_mhz": rng.choice([200_000, 200_000, 2450]),
                "power_dbm": level_dbm + rng.choice([12, 12, 12, 0]),
                "gain_dbi": rng.choice([12, 12, 12, 1]),
                "distance_cm": distance_cm + rng.choice([0, 0, 0, 0, 1]),
                "modes": rng.choice([None, None, [modes[0]["name"]]]),
            }
        )
    return assessments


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
