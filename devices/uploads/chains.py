"""Recognise the ways that labs spell a transmit chain, and match them to a radio's own labels."""

import re
from collections.abc import Mapping

from devices.documents.schema import Radio
from devices.documents.values import name_key, quoted
from devices.errors import Remedy
from devices.uploads.report import FileWideError

CHAIN_WORD = r"(?:antenna|antenne|antena|chain|ant|port|path|core|tx|rf|天线|天線|アンテナ)"
TOTAL_WORDS = frozenset(
    {"total", "sum", "summed", "mimo", "combined", "all", "aggregate", "σ", "summe", "gesamt"}
    | {"总和", "总功率", "合计", "合計"}
)
_SPELLED = re.compile(rf"(?:(?:{CHAIN_WORD}|ch)[._#:-]*)*(?:no\.?)?\(?(\d{{1,3}}|[a-z])(?:\.0+)?\)?")
_TOTAL = re.compile(rf"(?:{'|'.join(TOTAL_WORDS)})(?:chains|ports|antennas|power)?|")


def chain_label(text: str) -> str:
    """Reduce a chain's spelling to its label: `Chain 1`, `ANT1` and `01` all give `1`.

    Any other name only loses its case and spacing.
    """
    key = name_key(text)
    if match := _SPELLED.fullmatch(key):
        return str(int(match[1])) if match[1].isdecimal() else match[1]
    return key


def summed_chains(text: str) -> int:
    """Return how many chains a label such as `Ant 1+Ant 2` adds up, or 0 if it is not a sum."""
    parts = re.split("[+&]", name_key(text))
    return len(parts) if len(parts) > 1 and all(map(_SPELLED.fullmatch, parts)) else 0


def is_total(text: str) -> bool:
    """Whether a chain label means the total: a word such as `Sum`, a sum of chains, or a blank."""
    return bool(_TOTAL.fullmatch(name_key(text)) or summed_chains(text))


class ChainMatcher:
    """Finds one radio's chain for each label in a file."""

    def __init__(self, radio: Radio, chain_map: Mapping[str, str]) -> None:
        self._radio = radio
        self._map = {chain_label(label): chain for label, chain in chain_map.items()}
        self._taken: dict[str, str] = {}

    def match(self, text: str) -> str | None:
        """Return the radio's chain for a label, or None for the total. Raises `ValueError` if it has no such chain."""
        label = chain_label(text)
        wanted = self._map.get(label, text)
        chain = self._find_chain(wanted)
        if chain is None:
            if is_total(wanted):
                return None
            raise self._unknown_chain(text, label)
        other = self._taken.setdefault(chain, label)
        if (other in self._map) != (label in self._map):
            raise ValueError(
                f"chain_map puts both {quoted(other)} and {quoted(label)} on chain {chain}. "
                "Map each of the file's labels."
            )
        return chain

    def _find_chain(self, text: str) -> str | None:
        for key in (name_key, chain_label):
            matches = [chain for chain in self._radio.chains if key(chain) == key(text)]
            if len(matches) == 1:
                return matches[0]
        return None

    def _unknown_chain(self, text: str, label: str) -> ValueError:
        chains = self._radio.chains
        if not chains:
            return ValueError(
                f"The radio {quoted(self._radio.name)} has no chains yet. Give it its chains or antennas first."
            )
        among = f"one of this radio's chains ({', '.join(chains[:20])})"
        if label in self._map:
            return ValueError(
                f"chain_map turns {quoted(text)} into {quoted(self._map[label])}, which is not {among}. Correct it."
            )
        if label.isdecimal() and len(label) < 4:
            first = 0 if label == "0" else 1
            pairs = ",".join(f"{number}={chain}" for number, chain in enumerate(chains[:8], first))
            if chains[0] != str(first):
                advice = f"If the file counts from {first}, set chain_map to {pairs}."
                return FileWideError(
                    f"Chain {quoted(label)} is not {among}. {advice}", [Remedy(option="chain_map", value=pairs)]
                )
        if re.fullmatch("[a-h]", label):
            pairs = ",".join(f"{letter}={chain}" for letter, chain in zip("ABCDEFGH", chains, strict=False))
            message = f"Chain {quoted(text)} is not {among}. If the file uses letters, set chain_map to {pairs}."
            return FileWideError(message, [Remedy(option="chain_map", value=pairs)])
        return ValueError(
            f"Chain {quoted(text)} is not {among}. Correct it, or say which it is with chain_map (label=chain)."
        )
