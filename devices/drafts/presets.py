"""Presets of modes and test channels for common radios.

They set no power, and leave the duty cycle and combining at their cautious defaults.
"""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import NamedTuple

from devices.drafts.draft import Draft, Node
from devices.uploads.wifi import channel_frequencies_mhz

# Frequency in MHz by channel number.
Channels = Mapping[int, float]


class Preset(NamedTuple):
    """The starting point for one kind of radio. A new antenna gets a gain for each of `bands_mhz`."""

    title: str
    name: str
    technology: str
    bands_mhz: Sequence[tuple[float, float]]
    modes: Mapping[str, Channels]


def _wifi(band: str, *numbers: int) -> Channels:
    return {number: channel_frequencies_mhz(number)[band] for number in numbers}


def _wifi_5(narrow: Sequence[int], wide: Sequence[int], widest: Sequence[int]) -> dict[str, Channels]:
    modes = {"802.11a": narrow, "802.11n HT20": narrow, "802.11n HT40": wide, "802.11ac VHT80": widest}
    return {name: _wifi("5", *numbers) for name, numbers in modes.items()}


_WIFI_2 = dict.fromkeys(("802.11b", "802.11g", "802.11n HT20"), _wifi("2.4", 1, 6, 11))
_WIFI_6 = {
    "802.11ax HE20": _wifi("6", 1, 45, 93, 97, 113, 117, 149, 181, 189, 209, 233),
    "802.11ax HE40": _wifi("6", 3, 43, 91, 99, 107, 123, 147, 179, 195, 227),
    "802.11ax HE80": _wifi("6", 7, 39, 87, 103, 135, 167, 199, 215),
    "802.11ax HE160": _wifi("6", 15, 47, 79, 143, 207),
}
_ISM = [(2400, 2483.5)]

PRESETS = {
    "wifi-2.4": Preset(
        "Wi-Fi 2.4 GHz", "WLAN 2.4 GHz", "Wi-Fi", _ISM, _WIFI_2 | {"802.11n HT40": _wifi("2.4", 3, 6, 9)}
    ),
    "wifi-5": Preset(
        "Wi-Fi 5 GHz, U-NII-1 and 3",
        "WLAN 5 GHz",
        "Wi-Fi",
        [(5150, 5850)],
        _wifi_5((36, 44, 48, 149, 157, 165), (38, 46, 151, 159), (42, 155)),
    ),
    "wifi-5-dfs": Preset(
        "Wi-Fi 5 GHz, with the DFS bands",
        "WLAN 5 GHz",
        "Wi-Fi",
        [(5150, 5850)],
        _wifi_5(
            (36, 44, 48, 52, 60, 64, 100, 116, 140, 149, 157, 165),
            (38, 46, 54, 62, 102, 110, 134, 151, 159),
            (42, 58, 106, 122, 155),
        ),
    ),
    "wifi-6": Preset("Wi-Fi 6 GHz", "WLAN 6 GHz", "Wi-Fi", [(5925, 7125)], _WIFI_6),
    "bluetooth": Preset(
        "Bluetooth BR and EDR",
        "Bluetooth",
        "Bluetooth",
        _ISM,
        {name: {0: 2402, 39: 2441, 78: 2480} for name in ("GFSK", "π/4-DQPSK", "8DPSK")},
    ),
    "bluetooth-le": Preset(
        "Bluetooth Low Energy",
        "Bluetooth LE",
        "Bluetooth",
        _ISM,
        {name: {0: 2402, 19: 2440, 39: 2480} for name in ("LE 1M", "LE 2M")},
    ),
    "lora-us915": Preset(
        "LoRa US915",
        "LoRa",
        "LoRa",
        [(902, 928)],
        {"LoRa 125 kHz": {0: 902.3, 31: 908.5, 63: 914.9}, "LoRa 500 kHz": {64: 903, 67: 907.8, 71: 914.2}},
    ),
    "lora-eu868": Preset("LoRa EU868", "LoRa", "LoRa", [(863, 870)], {"LoRa 125 kHz": {0: 868.1, 1: 868.3, 2: 868.5}}),
    "other": Preset("Another kind, with no modes yet", "Radio", "", [], {}),
}


def add_radio(draft: Draft, preset: Preset, name: str, chains: list[str], gain_dbi: float | None) -> Node:
    """Add a radio with a preset's modes and channels. With a gain, also add an antenna and put it on every chain."""
    root = draft.root
    name = name or _free_name(root, "radios", preset.name)
    radio = draft.add(root, "radios", name=name, technology=preset.technology, chains=chains)
    for mode_name, channels in preset.modes.items():
        mode = draft.add(radio, "modes", name=mode_name)
        for number, frequency_mhz in channels.items():
            draft.add(mode, "channels", frequency_mhz=float(frequency_mhz), label=str(number))
    if gain_dbi is not None:
        antenna = draft.add(root, "antennas", name=_free_name(root, "antennas", f"{name} antenna"))
        bands: Sequence[tuple[float | None, float | None]] = preset.bands_mhz or [(None, None)]
        for from_mhz, to_mhz in bands:
            draft.add(antenna, "gains", from_mhz=from_mhz, to_mhz=to_mhz, gain_dbi=gain_dbi)
        draft.add(radio, "antenna_sets", name="Standard", antennas=[antenna.part["name"]] * len(chains))
    return radio


def _free_name(parent: Node, kind: str, name: str) -> str:
    names = (name if number == 1 else f"{name} {number}" for number in count(1))
    return next(each for each in names if not parent.named(kind, each))
