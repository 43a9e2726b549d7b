"""The engine against the least that could build its rows, both under the same settings of the cycle collector."""

import math
import random
from contextlib import nullcontext

import pytest

from calculations.rf import evaluate
from calculations.rf.results import Exemption, Row
from devices.documents.parsing import parse_document
from devices.garbage import fewer_collections
from tests.benchmarks.harness import in_turns_ms

ROWS = 10_000


def access_point(chains, sets=1, channels=50, radios=2, combining="correlated"):
    """Radios that transmit together, with a tune-up for each mode and a reading for each chain and channel."""
    rng = random.Random(1)

    def channel(index):
        readings = [{"chain": str(chain), "power_dbm": rng.uniform(10, 14)} for chain in range(chains)]
        return {"frequency_mhz": 5180 + 500 * index / channels, "measurements": readings}

    def radio(name):
        modes = ROWS // (radios * sets * channels)
        return {
            "name": name,
            "antenna_sets": [{"name": str(s), "antennas": [str(s)] * chains} for s in range(sets)],
            "modes": [
                {
                    "name": str(m),
                    "combining": combining,
                    "tune_up_dbm": 20,
                    "tolerance_db": 1,
                    "channels": [*map(channel, range(channels))],
                }
                for m in range(modes)
            ],
        }

    gains = [[{"from_mhz": 5150, "to_mhz": 5850, "gain_dbi": 2 + s}] for s in range(sets)]
    return parse_document(
        {
            "name": "Access point",
            "category": "mobile",
            "antennas": [{"name": str(s), "gains": each} for s, each in enumerate(gains)],
            "radios": [radio(str(r)) for r in range(radios)],
            "simultaneous": [{"name": "All", "members": [{"radio": str(r)} for r in range(radios)]}],
        }
    )


def bare_loop(inputs):
    """The density formula and the same objects, given each row's power and gain: no readings, rules or groups."""
    rows = []
    for frequency_mhz, power_dbm, gain_dbi in inputs:
        eirp_mw = 10 ** ((power_dbm + gain_dbi) / 10)
        density = eirp_mw / (4 * math.pi * 20**2)
        margin_db = -10 * math.log10(density)
        exemption = Exemption("sar_based", eirp_mw, 3060.0, "mW", eirp_mw / 3060, eirp_mw <= 3060)
        e_field, distance_cm, most = math.sqrt(0.03 * eirp_mw) / 0.2, 20 * math.sqrt(density), gain_dbi + margin_db
        verdict = "pass" if density <= 1 else "fail"
        rows.append(
            Row(
                radio="radio",
                antenna_set="set",
                mode="mode",
                frequency_mhz=frequency_mhz,
                chain=None,
                measured_dbm=power_dbm,
                power_dbm=power_dbm,
                gain_dbi=gain_dbi,
                duty_cycle=1.0,
                eirp_mw=eirp_mw,
                power_density_mw_cm2=density,
                e_field_v_m=e_field,
                limit_mw_cm2=1.0,
                ratio=density,
                margin_db=margin_db,
                min_distance_cm=distance_cm,
                max_gain_dbi=most,
                allowed_gain_dbi=most,
                verdict=verdict,
                assessment=None,
                exemption=exemption,
                erp_mw=eirp_mw / 1.6406,
                from_mhz=None,
                to_mhz=None,
            )
        )
    return rows


@pytest.mark.parametrize(
    ("shape", "options"),
    [
        ("1 chain", {"chains": 1}),
        ("2 chains, 2 antenna sets", {"chains": 2, "sets": 2}),
        ("4 chains", {"chains": 4}),
        ("2 chains used one at a time, so each is judged", {"chains": 2, "combining": "one_chain"}),
        ("2 chains, 5,000 different frequencies", {"chains": 2, "channels": 5000}),
    ],
)
@pytest.mark.parametrize("collector", ["as in a worker", "as by default"])
def bench_ten_thousand_rows(record, shape, options, collector):
    document = access_point(**options)
    inputs = [(row.frequency_mhz, row.power_dbm, row.gain_dbi) for row in evaluate(document).results[0].rows]
    assert len(inputs) == ROWS
    with fewer_collections() if collector == "as in a worker" else nullcontext():
        ours_ms, bare_ms = in_turns_ms(lambda: evaluate(document), lambda: bare_loop(inputs), turns=15)
    record(f"Engine, 10,000 rows ({shape}), collector {collector}", ours_ms, bare_ms, at_most=6)
