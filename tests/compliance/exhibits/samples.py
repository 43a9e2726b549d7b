"""Devices that between them reach every part of an exhibit."""

from tests.support.documents import simple


def _antenna(name, gain_dbi, from_mhz=2400, to_mhz=7125, **fields):
    return {"name": name, "gains": [{"from_mhz": from_mhz, "to_mhz": to_mhz, "gain_dbi": gain_dbi}], **fields}


def _channel(frequency_mhz, *chains_dbm, more=(), **fields):
    readings = [{"chain": str(at), "power_dbm": dbm} for at, dbm in enumerate(chains_dbm) if dbm is not None]
    return {"frequency_mhz": frequency_mhz, "measurements": [*readings, *more], **fields}


def _radio(name, antennas, *modes, **fields):
    return {"name": name, "antenna_sets": [{"name": "Internal", "antennas": antennas}], "modes": [*modes], **fields}


def _assessment(quantity, value, limit, unit, reference, from_mhz, to_mhz, **fields):
    held = {"from_mhz": from_mhz, "to_mhz": to_mhz, "power_dbm": 20, "gain_dbi": 3, "distance_cm": 0} | fields
    return {"quantity": quantity, "value": value, "limit": limit, "unit": unit, "reference": reference, **held}


def _group(name, *radios):
    return {"name": name, "members": [each if isinstance(each, dict) else {"radio": each} for each in radios]}


def gateway(**fields):
    """All four ways of combining, streams, tune-up, duty, unequal chains, radiated readings and groups."""
    second_sample = {"chain": "0", "sample": "S2", "power_dbm": 17.9}
    radiated = {"chain": "1", "eirp_dbm": 25, "antenna_set": "External"}
    wlan = _radio(
        "WLAN",
        ["PIFA", "Chip"],
        {"name": "Diversity", "combining": "one_chain", "channels": [_channel(2412, 17, 21), _channel(2437, 18, 17)]},
        {
            "name": "CDD",
            "combining": "highest_gain",
            "tune_up_dbm": 20,
            "tolerance_db": 1.5,
            "channels": [_channel(2412, 17, 17.2, more=[second_sample]), _channel(2462, 17, None, tune_up_dbm=21)],
        },
        {"name": "MIMO", "combining": "uncorrelated", "channels": [_channel(5180, 19, 13, label="36")]},
        {"name": "Beamforming", "channels": [_channel(5180, 20, 14), _channel(5745, 15, 15, more=[radiated])]},
        {"name": "Two streams", "streams": 2, "channels": [_channel(5500, 16, 16, more=[{"power_dbm": 19.05}])]},
        {"name": "Chain 1 alone", "chains": ["1"], "channels": [_channel(5955, None, 12)]},
        technology="Wi-Fi 6E",
        module_fcc_id="2AXYZ-WM6E",
    )
    wlan["antenna_sets"].append({"name": "External", "antennas": ["Dipole", "Dipole"]})
    gsm = {"name": "GPRS", "duty_cycle": 0.25, "duty_basis": "Two slots in eight", "tune_up_dbm": 31}
    gsm |= {"eirp_cap_dbm": 38, "channels": [_channel(824.2, 30.4), _channel(848.8, 30.6), _channel(1880, 29)]}
    field = {"field_dbuv_m": 94, "field_distance_m": 3}
    return {
        "name": "Industrial gateway",
        "model": "GW-200",
        "applicant": "Example Networks Ltd",
        "fcc_id": "2AXYZ-GW200",
        "ic_id": "12345-GW200",
        "category": "mobile",
        "distance_cm": 25,
        "rules": ["fcc-2021", "ised-rss102-6"],
        "antennas": [
            _antenna("PIFA", 6, type="PIFA", part_number="AN-1106"),
            _antenna("Chip", 1, type="Ceramic chip", gain_source="measured"),
            _antenna("Dipole", 5, type="Dipole", cable_loss_db=0.8),
            _antenna("Blade", 0.5, 690, 2200, type="Monopole"),
        ],
        "radios": [
            wlan,
            _radio("Cellular", ["Blade"], gsm, technology="GSM", licensed=True),
            _radio("Sub-GHz", ["Blade"], {"name": "FSK", "channels": [_channel(915, more=[field])]}),
        ],
        "simultaneous": [
            _group("All on", {"radio": "WLAN", "except_modes": ["MIMO"]}, "Cellular", {"radio": "Sub-GHz", "count": 2})
        ],
        **fields,
    }


def watch(**fields):
    """A portable device: one radio is exempt, and the other has a SAR result."""
    sar = _assessment("sar_10g", 0.62, 4, "W/kg", "SAR report 26-114", 2400, 2500)
    ble = {"name": "LE 1M", "tune_up_dbm": 1, "tolerance_db": 1, "channels": [_channel(2402, 1.2), _channel(2480, 1)]}
    return {
        "name": "Fitness watch",
        "fcc_id": "2AXYZ-W3",
        "category": "portable",
        "body_part": "limb",
        "distance_cm": 0.5,
        "antennas": [_antenna("Bezel", -3.5)],
        "radios": [
            _radio("Bluetooth", ["Bezel"], ble),
            _radio("WLAN", ["Bezel"], {"name": "802.11b", "channels": [_channel(2437, 15)]}, assessments=[sar]),
        ],
        "simultaneous": [_group("Both", "Bluetooth", "WLAN")],
        **fields,
    }


def reader(**fields):
    """A 13.56 MHz loop that only the 1 mW test can clear, beside 100 mW of Wi-Fi."""
    radios = [
        _radio("NFC", ["Wide"], {"name": "ASK", "channels": [_channel(13.56, -10)]}),
        _radio("WLAN", ["Wide"], {"name": "802.11b", "channels": [_channel(2437, 20)]}),
    ]
    return simple(**{"antennas": [_antenna("Wide", 0, 1)], "radios": radios, **fields})


def _band(from_mhz, to_mhz):
    return {"frequency_mhz": from_mhz, "to_mhz": to_mhz}


def tag(**fields):
    """A Bluetooth tag for the US and Canada: 3 dBm into 1 dBi at 5 mm."""
    mode = {"name": "LE 1M", "channels": [_channel(2402, 2.5), _channel(2480, 3)]}
    device = {"name": "Key tag", "category": "portable", "distance_cm": 0.5, "rules": ["fcc-2021", "ised-rss102-6"]}
    return device | {"antennas": [_antenna("Chip", 1)], "radios": [_radio("Bluetooth", ["Chip"], mode)], **fields}


def two_radios(**fields):
    """6 dBm at 2480 MHz beside 11.5 dBm at 914.9 MHz, at 5 mm under KDB 447498 v06."""
    radios = [
        _radio("Bluetooth", ["Wide"], {"name": "LE", "channels": [_channel(2480, 6)]}),
        _radio("LoRa", ["Wide"], {"name": "SF7", "channels": [_channel(914.9, 11.5)]}),
    ]
    device = {"rules": ["fcc-pre-2021"], "antennas": [_antenna("Wide", 0, 800)], "radios": radios}
    return tag(**device | {"name": "Tracker", "simultaneous": [_group("Both", "Bluetooth", "LoRa")], **fields})


def phone(*more, **fields):
    """Head SAR in contact, with no limit typed, and body SAR at 1 cm, with too high a one."""
    head = _assessment("sar_1g", 0.329, None, "W/kg", "SAR-7", 1850, 1910, power_dbm=23, position="Head")
    body = head | {"value": 1.14, "limit": 2, "distance_cm": 1, "position": "Body-worn"}
    mode = {"name": "Band 2", "channels": [_channel(1880, 23)]}
    radios = [_radio("LTE", ["PIFA"], mode, assessments=[head, body, *(head | each for each in more)])]
    device = {"name": "Phone", "category": "portable", "distance_cm": 0, "antennas": [_antenna("PIFA", 0, 1700)]}
    return device | {"radios": radios, **fields}


def charger(**fields):
    """A coil with measured E and H, and no power or antenna."""
    held = {"power_dbm": None, "gain_dbi": None, "distance_cm": 20, "position": "Top"}
    assessments = [
        _assessment("e_field", 6.14, None, "V/m", "WPT-3", 0.11, 0.205, **held),
        _assessment("h_field", 0.326, None, "A/m", "WPT-3", 0.11, 0.205, **held),
    ]
    radio = {"name": "Coil", "modes": [{"name": "15 W", "channels": [_band(0.11, 0.205)]}], "assessments": assessments}
    return {"name": "Charging pad", "category": "mobile", "radios": [radio], **fields}


def module(**fields):
    """Three LTE bands at 24 dBm, into an assumed 3 dBi."""
    mode = {"name": "LTE", "tune_up_dbm": 23, "tolerance_db": 1}
    mode["channels"] = [_band(777, 787), _band(824, 849), _band(1850, 1910)]
    antennas = [_antenna("Host antenna", 3, 600, 2200, gain_source="assumed")]
    radios = [_radio("Cellular", ["Host antenna"], mode, licensed=True)]
    return {"name": "LTE module", "category": "mobile", "antennas": antennas, "radios": radios, **fields}


def site(**fields):
    """10 W into 10 dBi at 2450 MHz, for workers at 1 m, over reflecting ground."""
    radios = [_radio("Link", ["Panel"], {"name": "OFDM", "channels": [_channel(2450, 40)]}, licensed=True)]
    device = {"name": "Rooftop link", "category": "fixed", "exposure": "occupational", "distance_cm": 100}
    antennas = [_antenna("Panel", 11, cable_loss_db=1)]
    return device | {"reflection_factor": 2.56, "antennas": antennas, "radios": radios, **fields}


def spread(power_dbm, frequencies_mhz=(6.78, 13.56, 100, 433.92, 915, 2450, 5800, 24_125), **fields):
    """One power across the spectrum, in a radio for each frequency, with groups of two and of one."""
    radios = [
        _radio(f"R{f:g}", ["Wide"], {"name": "CW", "channels": [_channel(f, power_dbm)]}) for f in frequencies_mhz
    ]
    names = [radio["name"] for radio in radios]
    groups = [_group("Low", *names[:2]), _group("High", *names[-3:-1]), _group("Alone", names[-2])]
    device = {"name": "Spread", "category": "mobile", "antennas": [_antenna("Wide", 2.5, 1, 30_000)]}
    return device | {"radios": radios, "simultaneous": groups, **fields}


def failing():
    """36 dBm into 3 dBi at 20 cm is 1.580 mW/cm²."""
    return simple(36)


def incomplete():
    """Its one measured channel would pass."""
    device = simple()
    device["radios"][0]["modes"][0]["channels"].append({"frequency_mhz": 2462})
    return device


def east_asian():
    device = simple(name="智能网关 スマートゲートウェイ", applicant="삼각전자 주식회사", model="臺灣-1")
    device["radios"][0]["name"] = "无线局域网"
    return device


def large(rows, power_dbm=14):
    """Two chains, in modes of 50 channels each."""
    channels = [_channel(5180 + at % 50 * 10, power_dbm + at % 7 / 10, power_dbm + at % 11 / 10) for at in range(rows)]
    modes = [{"name": f"802.11ax MCS{at // 50}", "channels": channels[at : at + 50]} for at in range(0, rows, 50)]
    return simple(antennas=[_antenna("Whip", 3)], radios=[_radio("WLAN", ["Whip", "Whip"], *modes)])
