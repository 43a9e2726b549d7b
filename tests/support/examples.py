"""Devices that between them use bands, reflection, assumed gain, assessments and every kind of exemption."""

from tests.support.documents import channels_of, simple


def band(power_dbm=23, **fields):
    """Return one band, 699 to 716 MHz, into 3 dBi. At 23 dBm and 20 cm that is 0.07920 mW/cm², against 699/1500."""
    data = simple(power_dbm, **fields)
    data["antennas"][0]["gains"][0] |= {"from_mhz": 600, "to_mhz": 800}
    channels_of(data)[0] |= {"frequency_mhz": 699, "to_mhz": 716, "label": "Band 12"}
    return data


def assessment(quantity, value, unit, **fields):
    given = {"quantity": quantity, "value": value, "unit": unit, "reference": "Report 7", "distance_cm": 0}
    return given | {"from_mhz": 0.1, "to_mhz": 6000} | fields


def partly_exempt(**fields):
    """Return a portable device whose WLAN passes by its SAR, and whose 0 dBm Bluetooth is exempt."""
    data = simple(20, category="portable", distance_cm=0.5, simultaneous=[], **fields)
    data["radios"][0]["assessments"] = [assessment("sar_1g", 0.8, "W/kg", power_dbm=20, gain_dbi=3, position="body")]
    data["radios"].append(simple(-1)["radios"][0] | {"name": "Bluetooth"})
    return data


def cited(limit_mw):
    """Return a portable device with an EIRP of 10 mW, which cites a threshold."""
    data = simple(7, category="portable", distance_cm=0.5, rules=["ised-rss102-2"])
    data["radios"][0]["assessments"] = [assessment("power", 10, "mW", limit=limit_mw, power_dbm=7, gain_dbi=3)]
    return data


def charger():
    """Return a coil with no power or antenna. Its H field is half of the FCC's 1.63 A/m."""
    fields = [assessment("e_field", 10, "V/m"), assessment("h_field", 0.815, "A/m")]
    modes = [{"name": "Charging", "channels": [{"frequency_mhz": 0.128}]}]
    return {"name": "Pad", "category": "mobile", "radios": [{"name": "Coil", "modes": modes, "assessments": fields}]}
