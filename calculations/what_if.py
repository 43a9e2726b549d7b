"""What-if for one device: a copy at another distance, or with more or less gain or power. Nothing is stored."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from devices.documents.parsing import dump_document, parse_document
from devices.documents.references import Json
from devices.documents.schema import DeviceDocument
from devices.documents.vocabulary import MOBILE_DISTANCE_CM


@dataclass(frozen=True)
class Supposition:
    """The changes to try. `gain_db` is keyed by antenna name and `power_db` by radio name, and both are offsets."""

    distance_cm: float | None = None
    gain_db: Mapping[str, float] = field(default_factory=dict)
    power_db: Mapping[str, float] = field(default_factory=dict)


def supposing(device: DeviceDocument, change: Supposition) -> DeviceDocument:
    """Return a copy of the device with the changes applied.

    Under 20 cm it becomes portable. Raises `InvalidError` if a figure leaves its physical range.
    """
    data = dump_document(device)
    if change.distance_cm is not None:
        data["distance_cm"] = change.distance_cm
        if change.distance_cm < MOBILE_DISTANCE_CM:
            data["category"] = "portable"
    for antenna in data["antennas"]:
        for band in antenna["gains"]:
            _shift(band, "gain_dbi", change.gain_db.get(antenna["name"], 0))
    for radio in data["radios"]:
        power_db = change.power_db.get(radio["name"], 0)
        used = (name for each in radio["antenna_sets"] for name in each["antennas"])
        _raise_fields(radio["assessments"], power_db, max((change.gain_db.get(name, 0) for name in used), default=0))
        for mode in radio["modes"]:
            for part in (mode, *mode["channels"]):
                _shift(part, "tune_up_dbm", power_db)
            for reading in (each for channel in mode["channels"] for each in channel["measurements"]):
                _shift(reading, "power_dbm", power_db)
                if reading["power_dbm"] is None:
                    # A radiated reading includes the gain. With several antennas, the largest change is conservative.
                    gain_db = max((change.gain_db.get(name, 0) for name in _antennas(radio, reading)), default=0)
                    _shift(reading, "eirp_dbm", power_db + gain_db)
                    _shift(reading, "field_dbuv_m", power_db + gain_db)
    return parse_document(data)


def _raise_fields(assessments: list[Json], power_db: float, gain_db: float) -> None:
    """Raise each measured E or H field that states no power or no gain, by the rise in what it leaves out.

    Such a field is never outgrown, so it would otherwise pass at any power. It goes as the root of the power.
    """
    for each in assessments:
        rise_db = sum(max(db, 0) for db, name in ((power_db, "power_dbm"), (gain_db, "gain_dbi")) if each[name] is None)
        each["value"] *= 10 ** (rise_db / 20)


def _antennas(radio: Json, reading: Json) -> Iterator[str]:
    """Yield the names of the antennas that a radiated reading was taken through."""
    for each in radio["antenna_sets"]:
        if reading["antenna_set"] in (None, each["name"]):
            pairs = zip(radio["chains"], each["antennas"], strict=False)
            yield from (name for chain, name in pairs if reading["chain"] in (None, chain))


def _shift(part: dict[str, Any], name: str, change_db: float) -> None:
    if change_db and part[name] is not None:
        part[name] = round(part[name] + change_db, 10)
