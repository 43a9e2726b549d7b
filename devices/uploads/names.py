"""Matches the names in a file with the device's radios, modes, chains and antenna sets."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import TypeVar

from devices.documents.schema import AntennaSet, DeviceDocument, Mode, Radio
from devices.documents.values import name_key, quoted, storable
from devices.documents.vocabulary import MAX_NAME
from devices.errors import Remedy
from devices.uploads.cells.grid import UNCALCULATED
from devices.uploads.chains import ChainMatcher
from devices.uploads.options import Options
from devices.uploads.report import FileWideError

Named = TypeVar("Named", Radio, AntennaSet)

_WIFI_MODE = re.compile(
    r"(?:ieee)?(?:802\.?)?11(?P<standard>a[cx]|be|[abgn])[-_(]?(?:v?ht|he|eht|bw)?[-_]?"
    r"(?P<mhz>20|40|80|160|320)?(?:m|mhz)?\)?"
)
# Spaces, brackets and underscores, and a comma or hyphen that is not part of a figure, as in `1,4`, `1-12` and `HT40-`.
_BETWEEN_WORDS = re.compile(r"(?:[\s()\[\]_]|(?<!\d),|,(?!\d)|(?<=[^\W\d])-(?=\w)|-(?=[^\W\d]))+")


@lru_cache(maxsize=4096)
def mode_key(name: str) -> str:
    """Return the key by which a file's modes are matched, so that `802.11n(HT20)` and `11n HT20` are one mode.

    It ignores case and what stands between words, but keeps figures apart: `Band 2 (5 MHz)` is not `Band 25 MHz`.
    """
    text = unicodedata.normalize("NFKC", name).casefold().replace(" - ", " ")
    text = re.sub(r"^(?:ieee ?)?802\.?(?=11 ?[a-z])", "", _BETWEEN_WORDS.sub(" ", text).strip())
    return re.sub(r"(?<!\d) | (?!\d)", "", text) or name_key(name)


def checked_name(text: str, what: str) -> str:
    """Return the text stripped, or raise `ValueError` if a name field cannot store it. `what` names the field."""
    if text == UNCALCULATED:
        raise ValueError(f"The {what} is a formula that has no saved result. Recalculate it and save.")
    if len(text) > MAX_NAME:
        raise ValueError(f"The {what} {quoted(text)} is over {MAX_NAME} characters. Shorten it.")
    try:
        return storable(text).strip()
    except ValueError as error:
        raise ValueError(f"The {what} {quoted(text)}: {error}") from None


class Names:
    """Looks up a device's parts by the names in a file.

    A blank name falls back on the upload's option. A failed lookup raises `ValueError` with the remedy.
    """

    def __init__(self, device: DeviceDocument, options: Options) -> None:
        self._device = device
        self._options = options
        self._modes = {radio.name: {name_key(mode.name): mode for mode in radio.modes} for radio in device.radios}
        self._spellings: dict[tuple[str, str], list[Mode]] = {}
        for radio in device.radios:
            for mode in radio.modes:
                self._spellings.setdefault((radio.name, mode_key(mode.name)), []).append(mode)
        self._chains = {radio.name: ChainMatcher(radio, options.chain_map) for radio in device.radios}

    def radio(self, text: str, mode: str = "", bandwidth: str = "") -> Radio:
        """Return the radio of this name. With none named, it is the only radio, or the only one that has `mode`."""
        radios = self._device.radios
        if not radios:
            raise FileWideError("This device has no radios yet. Add one, then upload its readings.")
        if not (text or self._options.radio) and len(radios) > 1 and (mode := mode or self._options.mode):
            names = {mode, f"{mode} {bandwidth}"}
            owners = [radio for radio in radios if any(self._matching_modes(radio, name) for name in names)]
            if len(owners) == 1:
                return owners[0]
        return _pick(radios, text, self._options.radio, "radio", "device")

    def antenna_set(self, radio: Radio, text: str) -> str | None:
        """Return the name of a radiated reading's antenna set, or None unless the radio has several."""
        if not radio.antenna_sets and not text:
            return None
        antenna_set = _pick(radio.antenna_sets, text, self._options.antenna_set, "antenna_set", "radio")
        return antenna_set.name if len(radio.antenna_sets) > 1 else None

    def mode(self, radio: Radio, text: str) -> Mode:
        """Return the radio's mode of this name, or a new one with the file's first spelling of it.

        A radio may hold two spellings of one name as two modes. A file must then use one of those spellings.
        """
        name = text or self._options.mode
        if not name:
            raise FileWideError("No mode is named for this reading. Name it in a mode column, or set the mode option.")
        modes = self._modes[radio.name]
        if (key := name_key(name)) not in modes:
            alike = self._spellings.setdefault((radio.name, mode_key(name)), [])
            if len(alike) > 1:
                listing = " or ".join(quoted(each.name) for each in alike)
                raise FileWideError(f"The mode {quoted(name)} could be {listing}. Spell it as one of them.")
            if not alike:
                alike.append(Mode(name=" ".join(checked_name(name, "mode").split())))
            modes[key] = alike[0]
        return modes[key]

    def known_mode(self, radio: Radio, name: str) -> str | None:
        """Return the radio's own name for a mode, such as `802.11ax HE20` for `802.11ax 20MHz`, or None."""
        for identity in (name_key, mode_key, _wifi_identity):
            wanted = identity(name)
            matches = [mode.name for mode in radio.modes if wanted and identity(mode.name) == wanted]
            if len(matches) == 1:
                return matches[0]
        return None

    def radio_chain(self, radio: Radio, text: str) -> str | None:
        """Return the radio's chain for a label, or None for the total."""
        return self._chains[radio.name].match(text)

    def chain(self, radio: Radio, mode: Mode, text: str) -> str | None:
        """Return the same as `radio_chain`, after checking that the mode uses the chain."""
        chain = self.radio_chain(radio, text)
        if chain is not None and mode.chains and chain not in mode.chains:
            raise ValueError(
                f"The mode {quoted(mode.name)} does not use chain {quoted(chain)} (it uses {', '.join(mode.chains)}). "
                "Add the chain to the mode, or set chain_map."
            )
        return chain

    def _matching_modes(self, radio: Radio, name: str) -> list[Mode]:
        """Return the radio's modes that a name could mean, however it is spelled."""
        identities = [(each, each(name)) for each in (name_key, mode_key, _wifi_identity)]
        return [mode for mode in radio.modes if any(key and each(mode.name) == key for each, key in identities)]


def _pick(parts: Sequence[Named], text: str, option: str, option_name: str, owner: str) -> Named:
    """Return the part that the file names, or else the one that the option names, or else the only one."""
    name = text or option
    if not name and len(parts) == 1:
        return parts[0]
    for part in parts:
        if name_key(part.name) == name_key(name):
            return part
    what = option_name.replace("_", " ")
    listing = ", ".join(part.name for part in parts[:20]) or "it has none"
    if not name:
        message = f"This {owner} has several {what}s ({listing}). Say which with the {option_name} option."
        raise FileWideError(message, [Remedy(option=option_name, value=part.name) for part in parts[:20]])
    unknown = f"{quoted(name)} is not one of this {owner}'s {what}s ({listing})."
    if text:
        raise ValueError(f"{unknown} Correct it, or add it to the {owner} first.")
    raise FileWideError(f"{unknown} Correct the {option_name} option.")


@lru_cache(maxsize=4096)
def _wifi_identity(name: str) -> tuple[str, str] | None:
    """Return a Wi-Fi mode's standard and bandwidth, such as `("ax", "20")`, or None for any other name."""
    match = _WIFI_MODE.fullmatch(name_key(name))
    if match is None:
        return None
    return match["standard"], match["mhz"] or ("20" if match["standard"] in ("a", "b", "g") else "")
