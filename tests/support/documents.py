"""Device documents for tests."""

import json
from importlib.resources import files

from devices.documents.parsing import dump_document, parse_document
from devices.documents.store import read_document
from devices.history.transactions import Author
from devices.services import create_device

AUTHOR = Author("tester", "test")

REFERENCE = files("calculations") / "reference"
REFERENCE_NAMES = sorted(f.name.removesuffix(".expected.json") for f in REFERENCE.iterdir() if ".expected" in f.name)


def reference(name):
    return json.loads((REFERENCE / f"{name}.json").read_text())


def simple(power_dbm=20, *, channels=1, **fields):
    """Return a device with one chain into 3 dBi. At 20 dBm and 20 cm that is 0.039694 mW/cm², against a limit of 1."""
    listed = [
        {"frequency_mhz": 2412 + index / 1000, "measurements": [{"chain": "0", "power_dbm": power_dbm}]}
        for index in range(channels)
    ]
    return {
        "name": "Sensor",
        "category": "mobile",
        "antennas": [{"name": "Whip", "gains": [{"from_mhz": 2400, "to_mhz": 3000, "gain_dbi": 3}]}],
        "radios": [
            {
                "name": "WLAN",
                "antenna_sets": [{"name": "Standard", "antennas": ["Whip"]}],
                "modes": [{"name": "802.11b", "channels": listed}],
            }
        ],
        **fields,
    }


def everything():
    """Return a device that sets every field of every kind of part to something other than its default."""
    readings = [
        {"chain": "B", "sample": "S2", "power_dbm": 0.1 + 0.2, "instrument": "Meter 7"},
        {"chain": "A", "sample": "S1", "power_dbm": -1e-7, "measured_at": "2026-01-19T14:30:00.120000Z"},
        {"chain": None, "eirp_dbm": 9.5, "antenna_set": "Outside"},
        {"chain": None, "field_dbuv_m": 99.25, "field_distance_m": 3, "antenna_set": "Inside"},
    ]
    channels = [
        {"frequency_mhz": 5825, "label": "High", "tune_up_dbm": 9, "tolerance_db": 0.5, "measurements": readings},
        {"frequency_mhz": 5180.125},
    ]
    mode = {"name": "802.11n", "chains": ["B", "A"], "combining": "uncorrelated", "streams": 2, "duty_cycle": 0.25}
    mode |= {"duty_basis": "TDMA,\none slot in four", "tune_up_dbm": 8, "tolerance_db": 1.5, "eirp_cap_dbm": 36}
    assessment = {"quantity": "sar_10g", "value": 0.8, "limit": 4, "unit": "W/kg", "reference": "SAR-17"}
    assessment |= {"from_mhz": 5150, "to_mhz": 5250, "power_dbm": 12, "gain_dbi": 6, "distance_cm": 0}
    return {
        "name": '智能手表 "β" <b>%s</b> \\ \'',
        "fcc_id": "2AFEJ-HWT19A",
        "ic_id": "3568A-K00B",
        "applicant": "Example Ltd",
        "model": "W-1",
        "category": "portable",
        "exposure": "occupational",
        "body_part": "limb",
        "distance_cm": 0.5,
        "rules": ["ised-rss102-6", "fcc-2021"],
        "antennas": [
            {
                "name": "Patch",
                "type": "patch",
                "part_number": "P-100",
                "gain_source": "measured",
                "cable_loss_db": 0.75,
                "gains": [
                    {"from_mhz": 5150, "to_mhz": 5850, "gain_dbi": 4.5},
                    {"from_mhz": 2400, "to_mhz": 2500, "gain_dbi": -2},
                ],
            },
            {"name": "Chip", "gains": [{"from_mhz": 2400, "to_mhz": 5850, "gain_dbi": 1}]},
        ],
        "radios": [
            {
                "name": "WLAN",
                "technology": "Wi-Fi",
                "module_fcc_id": "BCGA2133",
                "licensed": True,
                "chains": ["A", "B"],
                "antenna_sets": [
                    {"name": "Outside", "antennas": ["Patch", "Chip"]},
                    {"name": "Inside", "antennas": ["Chip", "Chip"]},
                ],
                "modes": [mode | {"channels": channels}, {"name": "802.11a"}],
                "assessments": [assessment | {"rules": ["fcc-2021"], "modes": ["802.11n"], "position": "Front"}],
            },
            {"name": "BLE", "antenna_sets": [{"name": "Inside", "antennas": ["Chip"]}]},
        ],
        "simultaneous": [
            {"name": "Both", "members": [{"radio": "BLE"}, {"radio": "WLAN", "count": 2, "except_modes": ["802.11a"]}]}
        ],
    }


def store(lab, data=None):
    """Store a document, by default `simple()`, and return the device's id."""
    return create_device(lab, parse_document(simple() if data is None else data), AUTHOR)


def stored(device_id):
    return dump_document(read_document(device_id))


def channels_of(data):
    return data["radios"][0]["modes"][0]["channels"]


def first_reading(data):
    return channels_of(data)[0]["measurements"][0]


def only_as_given(actual, given):
    """Return `actual` without the fields that `given` leaves out, to compare the two."""
    if isinstance(given, dict):
        return {key: only_as_given(actual[key], value) for key, value in given.items()}
    if isinstance(given, list):
        return [only_as_given(*pair) for pair in zip(actual, given, strict=True)]
    return actual
