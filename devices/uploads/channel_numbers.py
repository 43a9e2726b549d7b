"""Convert Bluetooth, Zigbee and cellular channel numbers to transmit frequencies. Wi-Fi's are in `wifi.py`."""

import re
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import NamedTuple

from devices.uploads import cellular_bands as bands
from devices.uploads.wifi import names_wifi

CELLULAR = ("GSM", "WCDMA", "LTE", "NR", "CDMA", "cellular")

# The first that matches wins, so `LTE` stands before `EDGE`, and `Bluetooth LE` before `Bluetooth`.
_TECHNOLOGIES = {
    "NR": r"nr(?:-?arfcn)?(?!\.)|fr[12]|dft-?s|cp-ofdm|n(?!20\b|40\b)\d{1,3}(?!\d)",
    "LTE": r"(?:[ft]dd?-?)?lte|e-?utran?|earfcn|nb-?iot|cat[ .-]?(?:m1?|nb[12]?)|emtc",
    "CDMA": r"cdma(?:2000)?|td-?scdma|ev-?do|1xrtt",
    "WCDMA": r"w-?cdma|umts|utran?|uarfcn|hs[du]?pa|rmc",
    "GSM": r"[ep]?gsm|e?gprs|(?<!band )(?<!band-)edge|[dp]cs ?1[89]00",
    "Bluetooth LE": r"ble|btle|le(?:[12]m)?|low energy",
    "Bluetooth BR/EDR": r"[be]dr|br|[23]?-?dh[135]|dqpsk|8-?dpsk|classic",
    "Zigbee": r"zigbee|thread|802\.15\.4|o-?qpsk",
    "Bluetooth": r"bluetooth|bt|gfsk",
    "cellular": r"cellular|wwan|arfcn",
}
_PATTERNS = {name: re.compile(rf"(?<![a-z\d])(?:{words})(?![a-z])") for name, words in _TECHNOLOGIES.items()}
# A technology that leaves the numbering open, and those that settle it.
_FAMILIES = {"Bluetooth": ("Bluetooth LE", "Bluetooth BR/EDR"), "cellular": CELLULAR}
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "vi": 6, "vii": 7, "viii": 8, "ix": 9, "xix": 19}
_BAND = re.compile(
    r"(?:(?<![a-z\d])(?:band ?[bn]?|[bn]|fdd ?)|(?<=lte)b|(?<=nr)n)-?(\d{1,3})(?![\d.]| ?[mg]hz)"
    rf"|(?:band|wcdma|umts|fdd)[ -]?({'|'.join(_ROMAN)})(?![a-z])"
)
_GSM_BAND = re.compile(r"(?<![\d.])(850|900|1800|1900)(?![\d.])")
_RASTERS: dict[str, Mapping[int, tuple[bands.Raster, ...]]] = {"GSM": bands.GSM, "WCDMA": bands.WCDMA, "LTE": bands.LTE}
_REMEDY = "Correct it, or give the frequency in MHz."


class Scheme(NamedTuple):
    """A way of numbering channels: a technology and, for a cellular one, the band if it is known."""

    technology: str
    band: int | None = None

    @property
    def is_cellular(self) -> bool:
        return self.technology in CELLULAR

    def __str__(self) -> str:
        if self.band is None:
            return self.technology
        return self.technology + {"GSM": " ", "NR": " n"}.get(self.technology, " band ") + str(self.band)


@lru_cache(maxsize=1024)
def scheme_of(*texts: str) -> Scheme | None:
    """Return the numbering that some texts name, or None if it is Wi-Fi's or they do not say.

    Give the most specific first: a row's band and mode, then the title, then the radio's name and technology. The
    technology and the band may come from different texts, as in `scheme_of("Band 4", "QPSK", "LTE")`.
    """
    folded = [" ".join(text[:300].lower().replace("_", " ").split()) for text in texts]
    technology = ""
    for text in folded:
        if names_wifi(text) and not technology:
            return None
        named = _technology(text)
        if not technology or named in _FAMILIES.get(technology, ()):
            technology = named
    if technology not in CELLULAR:
        return Scheme(technology) if technology else None
    for text in folded:
        if _technology(text) in ("", "cellular", technology) and (found := _bands(text, technology)):
            return Scheme(technology, found.pop() if len(found) == 1 else None)
    return Scheme(technology)


def channel_mhz(number: int, scheme: Scheme, column: Collection[int] = ()) -> float:
    """Return the frequency on which a device transmits in a channel. Raises `ValueError` unless there is exactly one.

    A downlink number gives its paired uplink, if the band is known. `column` holds the table's other channel numbers,
    which tell Bluetooth's numberings apart where the mode's name does not.
    """
    if scheme.technology.startswith("Bluetooth"):
        return _bluetooth_mhz(number, scheme.technology, {number, *column})
    if scheme.technology == "Zigbee":
        meanings = {2405.0 + 5 * (number - 11)} if 11 <= number <= 26 else set()
    elif scheme.technology == "NR":
        meanings = _nr_mhz(number, scheme.band)
    elif scheme.technology in _RASTERS:
        meanings = _cellular_mhz(number, scheme)
    else:
        raise ValueError(
            f"Channel {number} can be converted only for GSM, WCDMA, LTE and NR. Name the technology and band in the "
            "mode, as in LTE Band 4, or give the frequency in MHz."
        )
    if len(meanings) == 1:
        return meanings.pop()
    if scheme.is_cellular and scheme.band is None:
        raise ValueError(
            f"Channel {number} is not in exactly one {scheme} uplink band. Name the band in the mode or in a band "
            "column, or give the frequency in MHz."
        )
    raise ValueError(f"{number} is not a channel that Farfield knows in {scheme}. {_REMEDY}")


def _technology(text: str) -> str:
    """Return the technology that a text names, or its family if it names several, as `GSM/LTE` does."""
    named = [name for name, pattern in _PATTERNS.items() if pattern.search(text)]
    if "CDMA" in named and "w-cdma" in text:
        named.remove("CDMA")
    for family, members in _FAMILIES.items():
        if sum(name in members and name != family for name in named) > 1:
            return family
    return named[0] if named else ""


def _bands(text: str, technology: str) -> set[int]:
    """Return the bands that a text names. A band column may hold the number alone."""
    if technology == "GSM":
        return set(map(int, _GSM_BAND.findall(text)))
    if text in _ROMAN or re.fullmatch(r"[0-9]{1,2}", text):
        return {_ROMAN.get(text) or int(text)}
    return {int(number) if number else _ROMAN[roman] for number, roman in _BAND.findall(text)}


def _cellular_mhz(number: int, scheme: Scheme) -> set[float]:
    """Return the uplink frequencies that a GSM, WCDMA or LTE channel number can mean."""
    by_band = _RASTERS[scheme.technology]
    rasters = [each for band, runs in by_band.items() if scheme.band in (None, band) for each in runs]
    uplinks = {mhz for each in rasters if (mhz := each.uplink_mhz(number))}
    if uplinks or scheme.band is None:
        return uplinks
    return {mhz for each in rasters if (mhz := each.paired_mhz(number))}


def _nr_mhz(number: int, band: int | None) -> set[float]:
    """Return the uplink frequencies that an NR-ARFCN can mean. With no band, one that may be a downlink has none."""
    mhz = next((mhz for each in bands.NR if (mhz := each.uplink_mhz(number))), 0.0)
    edges = [each for name, each in bands.EDGES_MHZ.items() if band in (None, name)]
    uplinks = {mhz for low, high, _ in edges if low <= mhz <= high}
    paired = {round(mhz - down + low, 3) for low, high, down in edges if down and 0 <= mhz - down <= high - low}
    return set() if band is None and paired else uplinks or paired


def _bluetooth_mhz(number: int, technology: str, column: set[int]) -> float:
    """Return a Bluetooth channel's frequency: BR/EDR has 79 channels 1 MHz apart, and LE has 40, 2 MHz apart."""
    if technology == "Bluetooth":
        if max(column) > 40:
            technology = "Bluetooth BR/EDR"
        elif number == 0 or (max(column) == 39 and column & {19, 20}):
            technology = "Bluetooth LE"
        else:
            raise ValueError(
                f"Bluetooth channel {number} is {2402 + number} MHz in BR/EDR and {2402 + 2 * number} MHz in LE. "
                "Put BR, EDR or LE in the mode's name, or give the frequency in MHz."
            )
    last, step_mhz = (39, 2.0) if technology == "Bluetooth LE" else (78, 1.0)
    if not 0 <= number <= last:
        raise ValueError(f"{number} is not a {technology} channel (0 to {last}). {_REMEDY}")
    # The link layer numbers LE's channels in another order, in which 37 and 38 are advertising channels.
    if technology == "Bluetooth LE" and number in (37, 38) and 36 not in column:
        raise ValueError(
            f"Bluetooth LE channel {number} is {2402 + 2 * number} MHz as an RF channel, and "
            f"{2402 if number == 37 else 2426} MHz as an advertising channel. Give the frequency in MHz."
        )
    return 2402 + step_mhz * number
