"""Say what a column holds from its heading alone. Uploads and the fleet import share this vocabulary."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from devices.uploads.cells.numbers import MHZ_PER, POWER_UNITS
from devices.uploads.tables import words as w
from devices.uploads.tables.headings import read_heading

Quantity = Literal[
    "frequency", "channel", "band", "bandwidth", "mode", "radio", "technology", "chain",
    "power", "eirp", "erp", "field", "tune_up", "tolerance", "target",
    "gain", "total_gain", "loss", "duty_cycle", "duty_factor", "distance",
    "density", "limit", "margin", "harmless", "unknown",
]  # fmt: skip

_OF_FIELD: dict[str | None, Quantity] = {
    "frequency_mhz": "frequency",
    "channel": "channel",
    "label": "channel",
    "band": "band",
    "bandwidth": "bandwidth",
    "mode": "mode",
    "modulation": "mode",
    "radio": "radio",
    "chain": "chain",
    "power_dbm": "power",
    "eirp_dbm": "eirp",
    "erp_dbm": "erp",
    "field_dbuv_m": "field",
    "tune_up_dbm": "tune_up",
    "max_tune_up_dbm": "tune_up",
    "tolerance_db": "tolerance",
    "field_distance_m": "distance",
}
_QUALIFIERS = {
    "corrected": w.FINAL | w.WITH,
    "maximum": w.MAXIMUM,
    "minimum": frozenset({"min", "minimum", "lowest"}),
    "average": w.AVERAGE,
    "peak": w.PEAK,
    "frame": frozenset({"frame"}),
    "measured": w.MEASURED,
    "conducted": frozenset({"conducted"}),
    "declared": frozenset({"declared", "rated"}),
    "tune_up": frozenset({"tuneup"}),
}
_DENSITY_UNIT = re.compile(r"(?<![a-z])([mu]?w) ?(?:/|per|_) ?(c?m) ?\^?[2*]")
_OTHER_UNITS = ("dbuvm", "dbi", "dbd", "db", "%", "cm", "mm", "m")
_TOTAL_GAIN = w.TOTAL | {"directional", "array", "beamforming", "bf", "composite", "correlated", "effective", "dg"}
_REGULATORS = frozenset({"fcc", "ic", "ised", "rss", "etsi", "ce", "requirement", "rule"})
_LOSS = w.CORRECTIONS - {"duty"} | {"att", "atten", "cable", "compensation"}


@dataclass(frozen=True, slots=True)
class Meaning:
    """What a heading says that its column holds.

    `unit` is in lower case (`dbm`, `mw`, `mhz`, `db`, `dbi`, `%`, `ratio`, `cm`, `mw/cm2`), or empty if none is stated.
    `chain` is a label as written, `total`, or None. `qualifiers` holds the keys of `_QUALIFIERS` that apply, and
    `unclear` for a power whose heading has a word that might change its meaning.
    """

    quantity: Quantity
    unit: str = ""
    chain: str | None = None
    qualifiers: frozenset[str] = frozenset()


@lru_cache(maxsize=4096)
def meaning_of(text: str) -> Meaning:
    """Return what a column with this heading holds."""
    heading = read_heading(text)
    # `Heading.words` has lost the words of a correction that a power includes.
    words = heading.words | {word for word in w.words_of(w.folded(text)) if word in w.CORRECTIONS | w.WITH}
    unit = _unit(text, words)
    quantity = _quantity(heading.field, words, unit)
    qualifiers = {name for name, spellings in _QUALIFIERS.items() if words & spellings}
    if heading.field == "max_tune_up_dbm":
        qualifiers.add("maximum")
    if quantity in ("power", "eirp", "erp"):
        qualifiers |= {"corrected"} if words & w.CORRECTIONS else set()
        qualifiers |= set() if heading.field else {"unclear"}
    return Meaning(quantity, unit, heading.chain, frozenset(qualifiers))


def _unit(text: str, words: frozenset[str]) -> str:
    if match := _DENSITY_UNIT.search(text[:300].lower().replace("²", "2").replace("µ", "u").replace("μ", "u")):
        return f"{match[1]}/{match[2]}2"
    stated = [*sorted(words & POWER_UNITS), *sorted(words & set(MHZ_PER)), *(u for u in _OTHER_UNITS if u in words)]
    return stated[0] if stated else "ratio" if words & {"numeric", "numerical", "linear"} else ""


def _quantity(field: str | None, words: frozenset[str], unit: str) -> Quantity:
    """Classify a heading. The order matters: a limit of a density is a limit, and a power with its loss is a power."""
    if field:
        return _OF_FIELD.get(field, "harmless")
    is_power = unit in POWER_UNITS or (bool(words & (w.POWER | {"eirp", "erp"})) and not unit)
    if words & {"margin", "headroom"}:
        return "margin"
    is_rule = words & _REGULATORS and unit in POWER_UNITS and not words & (w.POWER | w.VAGUE | w.RADIATED)
    if is_rule or (words & w.LIMITS and not words & w.WITH):
        return "limit"
    if "/" in unit or words & w.DENSITIES or (words & {"mpe", "pd"} and not words & {"distance", "ratio"}):
        return "harmless" if words & {"ratio", "psd", "ppsd", "spectral"} else "density"
    if words & {"distance", "separation"} or (unit in ("cm", "mm") and words & {"r", "d"}):
        return "distance"
    if words & (w.UNRELATED - ({"ratio"} if words & {"gain", "duty"} else set())):
        return "harmless"
    if is_power and (unit or not words & (_LOSS | {"gain", "duty"}) or words & w.WITH):
        if words & {"eirp", "erp"}:
            return "eirp" if "eirp" in words else "erp"
        if words & (w.TARGETS | {"tolerance", "tol"}):
            is_top = words & w.MAXIMUM and words & {"declared", "rated", "target", "nominal", "specified"}
            return "tune_up" if is_top or words & {"tolerance", "tol"} else "target"
        if words & (w.POWER | w.WITH | w.VAGUE) or not words & (_LOSS | {"gain"}):
            return "power"
    if "duty" in words or words & {"dcf", "dccf"}:
        is_factor = unit == "db" or (unit != "%" and words & {"factor", "correction", "cf", "dcf", "dccf"})
        return "duty_factor" if is_factor else "duty_cycle"
    if words & {"gain", "dg"} or unit in ("dbi", "dbd"):
        return "total_gain" if words & _TOTAL_GAIN else "gain"
    if words & {"tolerance", "tol"}:
        return "tolerance"
    if words & {"rb", "rbs", "slot", "slots", "mpr", "scs", "ru"}:
        return "harmless"
    if words & _LOSS:
        return "loss"
    if words & w.TARGETS:
        return "target"
    if words & {"technology", "tech", "rat", "service", "system", "module", "function", "interface"}:
        return "technology"
    return "harmless" if words & w.BOOKKEEPING else "unknown"
