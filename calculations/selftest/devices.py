"""The small devices that the check values are found with."""

from collections.abc import Sequence
from typing import Any

from calculations.rf import evaluate
from calculations.rf.results import Row, RuleResult
from devices.documents import schema
from devices.documents.vocabulary import MOBILE_DISTANCE_CM, Combining, RuleId


def device(
    frequency_mhz: float,
    chains: Sequence[tuple[float, float]] = ((20, 0),),
    distance_cm: float = 20,
    rule: RuleId = "fcc-2021",
    combining: Combining = "correlated",
) -> schema.DeviceDocument:
    """Return a device with one channel, whose chains are given as (dBm, dBi)."""
    labels = [str(index) for index in range(len(chains))]
    antennas, readings = [], []
    for label, (power_dbm, gain_dbi) in zip(labels, chains, strict=True):
        band = schema.GainRange(from_mhz=frequency_mhz, to_mhz=frequency_mhz * 2, gain_dbi=gain_dbi)
        antennas.append(schema.Antenna(name=label, gains=[band]))
        readings.append(schema.Measurement(chain=label, power_dbm=power_dbm))
    channel = schema.Channel(frequency_mhz=frequency_mhz, measurements=readings)
    radio = schema.Radio(
        name="Radio",
        chains=labels,
        antenna_sets=[schema.AntennaSet(name="Set", antennas=labels)],
        modes=[schema.Mode(name="Mode", combining=combining, channels=[channel])],
    )
    return schema.DeviceDocument(
        name="Check",
        category="portable" if distance_cm < MOBILE_DISTANCE_CM else "mobile",
        distance_cm=distance_cm,
        rules=[rule],
        antennas=antennas,
        radios=[radio],
    )


def assessment(**fields: Any) -> schema.Assessment:
    """Return an assessment that holds for any of these devices, unless `fields` say otherwise."""
    holds_for = {"from_mhz": 0.1, "to_mhz": 6000, "power_dbm": 30, "gain_dbi": 10, "distance_cm": 0}
    return schema.Assessment(**{"reference": "Check", **holds_for, **fields})


def result_of(document: schema.DeviceDocument) -> RuleResult:
    return evaluate(document).results[0]


def row_of(document: schema.DeviceDocument) -> Row:
    return result_of(document).rows[0]


def threshold_of(row: Row, test: str) -> float | None:
    """Return the threshold of a row's exemption, if it is this test's."""
    return row.exemption.threshold if row.exemption and row.exemption.test == test else None
