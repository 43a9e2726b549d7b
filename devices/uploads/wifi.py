"""Wi-Fi channel numbers and bands (IEEE 802.11, annex E)."""

import re

from devices.documents.schema import Radio

_BANDS = {
    "2.4": r"2[.,]4\d* ?g(?:hz)?|24g|2g4?|24\d\d ?(?:mhz|[-~])",
    "5": r"5(?:[.,][1-8]\d*)? ?g(?:hz)?|u?-?nii[- ]?(?:[134]|2[abce]?)|5[1-8]\d\d ?(?:mhz|[-~])",
    "6": r"6(?:[.,]\d+)? ?g(?:hz)?|6e|u?-?nii[- ]?[5-8]|(?:59[2-9]|6\d\d)\d ?(?:mhz|[-~])",
}
_OTHER_TECHNOLOGY = re.compile(
    r"bluetooth|\bb[lr]e?\b|\bbt\b|\ble\b|edr|zigbee|thread|802\.15|802\.11 ?a[dhy]|lte|gsm|gprs|cdma|umts|\bnr\b|lora"
    r"|dect|uwb|z-?wave|cellular|fsk|dqpsk|8dpsk|\b[23]?-?dh[135]\b|o-?qpsk"
)
_WIFI = re.compile(r"(?:802\.|\b)11 ?(?:a[cx]|be|[abgn])+(?![a-z])|\b(?:v?ht|he|eht) ?\d0")


def band_of(text: str, bare: bool = True) -> str | None:
    """Return `2.4`, `5` or `6` if the text names exactly one Wi-Fi band, or else None.

    With `bare`, the number alone counts too. That suits a band column, but not a title.
    """
    text = text.lower().strip()
    if bare and text.replace(",", ".") in _BANDS:
        return text.replace(",", ".")
    bands = [band for band, pattern in _BANDS.items() if re.search(rf"(?<![\w.,])(?:{pattern})(?![a-z])", text)]
    return bands[0] if len(bands) == 1 else None


def channel_frequencies_mhz(number: int) -> dict[str, float]:
    """Return a channel number's centre frequency in each band that has that channel."""
    by_band = {}
    if 1 <= number <= 14:
        by_band["2.4"] = 2484.0 if number == 14 else 2407.0 + 5 * number
    if (32 <= number <= 144 and number % 2 == 0) or (149 <= number <= 177 and number % 2):
        by_band["5"] = 5000.0 + 5 * number
    if number == 2:
        by_band["6"] = 5935.0
    elif 1 <= number <= 233 and number % 2:
        by_band["6"] = 5950.0 + 5 * number
    return by_band


def names_wifi(text: str) -> bool:
    """Whether a text names a Wi-Fi mode, such as `802.11n` or `VHT80`."""
    return bool(_WIFI.search(text.lower()))


def may_be_wifi(radio: Radio, mode_name: str) -> bool:
    """Whether a mode's channel numbers may be Wi-Fi's: channel 11 is 2462 MHz in Wi-Fi, but 2405 MHz in Zigbee.

    Unless the mode has a Wi-Fi name, it is False for a licensed radio and for names that suggest another technology.
    """
    if names_wifi(mode_name):
        return True
    return not (radio.licensed or _OTHER_TECHNOLOGY.search(f"{radio.name} {radio.technology} {mode_name}".lower()))
