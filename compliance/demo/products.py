"""Device documents for made-up products of made-up applicants. Their FCC IDs all begin with 9DEMO."""

from typing import Any

Json = dict[str, Any]

FCC, CANADA, EU = "fcc-2021", "ised-rss102-6", "eu-1999-519"
BAND_900, BAND_2G, BAND_5G = (902, 928), (2400, 2483.5), (5150, 5850)


def _product(name: str, code: str, applicant: str, category: str, **fields: Any) -> Json:
    identity = {"name": name, "fcc_id": f"9DEMO-{code}", "model": code, "applicant": applicant}
    return {**identity, "category": category, **fields}


def _antenna(name: str, part_number: str, gains_dbi: dict[Any, float], **fields: Any) -> Json:
    gains = [{"from_mhz": low, "to_mhz": high, "gain_dbi": gain} for (low, high), gain in gains_dbi.items()]
    return {"name": name, "type": name, "part_number": part_number, "gains": gains, **fields}


def _radio(name: str, technology: str, antennas: list[str], *modes: Json, **fields: Any) -> Json:
    sets = [{"name": "Standard", "antennas": antennas}]
    return {"name": name, "technology": technology, "antenna_sets": sets, "modes": list(modes), **fields}


def _mode(name: str, powers_dbm: dict[float, list[float]], **fields: Any) -> Json:
    """Build a mode from `powers_dbm`, which gives each frequency's readings, chain by chain."""
    source = {"sample": "S1", "instrument": "Power meter 1"}
    channels = [
        {"frequency_mhz": mhz, "measurements": [{"chain": str(n), "power_dbm": p, **source} for n, p in enumerate(row)]}
        for mhz, row in powers_dbm.items()
    ]
    return {"name": name, "channels": channels, **fields}


def _bluetooth(antenna: str, power_dbm: float) -> Json:
    powers: dict[float, list[float]] = {
        mhz: [round(power_dbm - drop_db, 1)] for mhz, drop_db in ((2402, 0.3), (2440, 0), (2480, 0.5))
    }
    return _radio("Bluetooth LE", "Bluetooth", [antenna], _mode("LE 1M", powers))


def _simultaneous_group(name: str, *radios: str) -> list[Json]:
    return [{"name": name, "members": [{"radio": radio} for radio in radios]}]


def access_point() -> Json:
    low = _radio(
        "WLAN 2.4 GHz",
        "Wi-Fi",
        ["PIFA", "PIFA"],
        _mode("802.11b", {2412: [21.8, 21.5], 2437: [22.6, 22.3], 2462: [21.4, 21.6]}),
        _mode("802.11ax HE20", {2412: [18.9, 18.7], 2437: [21.9, 21.6], 2462: [18.2, 18.4]}),
    )
    high = _radio(
        "WLAN 5 GHz",
        "Wi-Fi",
        ["PIFA", "PIFA"],
        _mode("802.11a", {5180: [19.6, 19.2], 5745: [22.1, 21.8], 5825: [21.7, 21.9]}),
        _mode("802.11ax HE80", {5210: [17.3, 17.1], 5775: [21.2, 20.8]}),
    )
    return _product(
        "Ceiling access point",
        "AP620",
        "Example Networks",
        "mobile",
        rules=[FCC, EU],
        antennas=[
            _antenna("PIFA", "EX-PF25", {BAND_2G: 3.2, BAND_5G: 4.6}),
            _antenna("Chip", "EX-CH24", {BAND_2G: 1.5}),
        ],
        radios=[low, high, _bluetooth("Chip", 17.8)],
        simultaneous=_simultaneous_group("Both bands and Bluetooth", "WLAN 2.4 GHz", "WLAN 5 GHz", "Bluetooth LE"),
    )


def bridge() -> Json:
    mode = _mode("802.11ac VHT40", {5755: [22.4, 22.1], 5795: [22.8, 22.3]}, combining="uncorrelated", streams=2)
    antennas = [_antenna("Panel", "EX-PN16", {BAND_5G: 16}, cable_loss_db=0.5)]
    radios = [_radio("WLAN 5 GHz", "Wi-Fi", ["Panel", "Panel"], mode)]
    return _product(
        "Outdoor bridge", "BR5", "Example Networks", "fixed", distance_cm=40, antennas=antennas, radios=radios
    )


def gateway() -> Json:
    lora = _radio("LoRa", "LoRa", ["Collinear"], _mode("500 kHz", {923.3: [26.4], 925.1: [26.6], 927.5: [26.2]}))
    wlan = _radio("WLAN 2.4 GHz", "Wi-Fi", ["Chip"], _mode("802.11n HT20", {2412: [16.1], 2437: [17.4], 2462: [15.8]}))
    return _product(
        "LoRa gateway",
        "GW8",
        "Sample Sensors",
        "fixed",
        antennas=[_antenna("Collinear", "SS-CL3", {BAND_900: 3}), _antenna("Chip", "EX-CH24", {BAND_2G: 1.5})],
        radios=[lora, wlan],
        simultaneous=_simultaneous_group("LoRa and backhaul", "LoRa", "WLAN 2.4 GHz"),
    )


def meter() -> Json:
    duty = {"duty_cycle": 0.1, "duty_basis": "The protocol allows one slot in ten."}
    mode = _mode("FSK", {902.4: [27.1], 915: [27.3], 927.6: [26.9]}, tune_up_dbm=27, tolerance_db=1, **duty)
    parts = {
        "antennas": [_antenna("Helix", "SS-HX9", {BAND_900: 1.2})],
        "radios": [_radio("Mesh", "FSK", ["Helix"], mode)],
    }
    return _product("Water meter", "WM3", "Sample Sensors", "fixed", rules=[FCC, CANADA], **parts)


def reader() -> Json:
    mode = _mode("Dense reader", {902.75: [29.6], 914.75: [29.8], 927.25: [29.5]})
    antennas = [_antenna("Patch", "FR-PT6", {BAND_900: 6}, cable_loss_db=0.4)]
    radios = [_radio("UHF RFID", "RFID", ["Patch"], mode)]
    return _product(
        "Dock door reader", "RD4", "Fictional Retail", "fixed", distance_cm=23, antennas=antennas, radios=radios
    )


def thermostat() -> Json:
    wlan = _radio("WLAN 2.4 GHz", "Wi-Fi", ["Trace"], _mode("802.11g", {2412: [], 2437: [], 2462: []}))
    parts = {"antennas": [_antenna("Trace", "", {BAND_2G: 2.1})], "radios": [wlan]}
    return _product("Room thermostat", "TH2", "Imaginary Home", "mobile", **parts)


def camera() -> Json:
    wlan = _radio("WLAN 2.4 GHz", "Wi-Fi", ["Dipole"], _mode("802.11n HT20", {2412: [17.2], 2437: [], 2462: []}))
    parts = {"antennas": [_antenna("Dipole", "IH-DP2", {BAND_2G: 2.5})], "radios": [wlan]}
    return _product("Doorbell camera", "DB1", "Imaginary Home", "mobile", **parts)


def earbuds() -> Json:
    parts = {"antennas": [_antenna("Loop", "PW-LP1", {BAND_2G: -1.5})], "radios": [_bluetooth("Loop", 3.6)]}
    return _product("Wireless earbuds", "EB7", "Pretend Wearables", "portable", distance_cm=0.5, **parts)


def scanner() -> Json:
    wlan = _radio("WLAN 5 GHz", "Wi-Fi", ["PIFA"], _mode("802.11ac VHT20", {5180: [15.2], 5240: [15.6], 5825: [14.9]}))
    parts = {"antennas": [_antenna("PIFA", "EX-PF25", {BAND_2G: 3.2, BAND_5G: 4.6})], "radios": [wlan]}
    return _product(
        "Handheld scanner", "HS9", "Fictional Retail", "portable", distance_cm=0.5, body_part="limb", **parts
    )
