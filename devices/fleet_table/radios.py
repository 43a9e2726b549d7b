"""Arrange one device's rows: fill in blank cells, sort the rows into radios, and add up the rows of its antennas."""

import math
import re
from collections import defaultdict
from dataclasses import replace
from itertools import combinations

from devices.documents.values import name_key, quoted
from devices.errors import InvalidError, Problem, Remedy
from devices.fleet_table.columns import KINDS
from devices.fleet_table.rows import Transmitter, directional_gain_dbi, total_dbm
from devices.uploads.cells.numbers import normalised
from devices.uploads.tables.arithmetic import Figure, exceeds

_TECHNOLOGIES = {
    "WLAN": r"802\.11|wi-?fi|wlan|u-?nii|11[abgn]|11a[cx]|11be|v?ht ?[248]0",
    "Zigbee": r"zigbee|802\.15\.4|o-?qpsk",
    "Thread": r"thread",
    "Bluetooth": r"bluetooth|bt|ble|le|br|edr|gfsk|8-?dpsk|dqpsk",
    "LTE": r"lte|e-?utra|cat-?m|nb-?iot",
    "NR": r"nr|n\d{1,3}",
    "WCDMA": r"w-?cdma|umts|hs[du]?pa",
    "GSM": r"gsm|e?gprs|edge|pcs|dcs",
    "CDMA": r"cdma|ev-?do",
    "LoRa": r"lora(?:wan)?",
    "Z-Wave": r"z-?wave",
    "UWB": r"uwb",
    "RFID": r"nfc|rfid",
    "DECT": r"dect",
}
# A mode named like this belongs to the technology above it.
_MODULATION = re.compile(r"[bq]psk|\d*-?qam|cck|ofdma?|dsss|mcs|[ms]i[ms]o|^[abgn]\b|^(?:a[cx]|he|eht|low|mid|high)")
# So does one named like this, unless that technology is Wi-Fi, which has no such mode.
_NARROWBAND = re.compile(r"fsk|msk|ook|coded|hopping|\bsf ?\d|dh[135]|^\d+ ?[mk](?:bps|bit/s|hz)?\b")
# Wi-Fi's bands. Elsewhere a band is a run of frequencies with no gap wider than `_BAND_GAP`.
_BANDS_MHZ = {"2.4 GHz": (2400, 2495), "5 GHz": (5150, 5925), "6 GHz": (5925, 7125)}
_BAND_GAP = 1.05
# Below the cellular bands, the test channels of one band lie further apart: 136, 155 and 174 MHz.
_LAND_MOBILE_GAP, _LAND_MOBILE_TOP_MHZ = 1.2, 600
_BAND_NUMBER = re.compile(r"(?<![a-z])(?:band ?|b|n)(\d{1,3}|[ivx]+)\b")
# One chain, named inside other text: `802.11n (Ant 1)`, `HT20_TX0` or `MIMO Aux`, but not `Ant 1+2`.
CHAIN_NAME = re.compile(
    r"[ (\[_,-]*(?<![a-z])(?:(?:ant(?:enna)?|chain|port|core|path|tx)[ .#_]*(\d|[a-d])|(main|aux)(?: ant(?:enna)?)?)"
    r"\b(?! ?[+&/.])[)\]]?",
    re.IGNORECASE,
)
_ALL_CHAINS = re.compile(r".*(?:\w ?[+&] ?\w|mimo|total|sum|all|both|combined).*")
_ONE_AT_A_TIME = re.compile(
    r"^(?!.*(?:mimo|cdd|stbc|(?:cyclic|delay|tx|transmit) diversity)).*(?:siso|diversity)", re.IGNORECASE
)
_SEVERAL_CHAINS = re.compile(r"mimo|cdd|stbc|(?<!\d)[2-8] ?(?:x ?[2-8]|tx|t\dr)\b", re.IGNORECASE)
# Types of antenna are alternatives. Any other label under Antenna is a chain.
_ANTENNA_TYPE = re.compile(r"(?:di|mono)pole|pcb|pifa|fpc|chip|ceramic|patch|omni|panel|yagi|whip|sector|dish|ternal")
# An EIRP is exposed as wrong only beyond this, since reports round their terms before they add them.
_EIRP_SLACK_DB = 0.1


def technology_of(text: str) -> str:
    """Return the technology that a text names, or an empty text."""
    text = normalised(text[:200])
    for name, pattern in _TECHNOLOGIES.items():
        if re.search(rf"(?<![a-z])(?:{pattern})(?:(?<=802\.11)|(?![a-z]))", text):
            return name
    return ""


def arrange(listed: list[Transmitter]) -> tuple[list[Transmitter], list[Problem]]:
    """Return copies of a device's rows, each with its radio, mode and figures, and the warnings.

    Raises `InvalidError` if a figure is missing or contradicted, or if rows may or may not be repeats.
    """
    rows = [replace(row, given=dict(row.given)) for row in listed]
    warnings = [warning for row in rows for warning in row.warnings]
    _fill_labels(rows)
    _refuse([row.problem(_blank("frequency_mhz")) for row in rows if "frequency_mhz" not in row.given])
    _name_bands(rows)
    warnings += _name_radios(rows)
    _fill_figures(rows)
    _refuse([row.problem(_blank("power_dbm")) for row in rows if row.level_dbm == -math.inf])
    _refuse([row.problem(_blank("gain_dbi")) for row in rows if "gain_dbi" not in row.given])
    modes: defaultdict[tuple[str, ...], list[Transmitter]] = defaultdict(list)
    for row in rows:
        modes[name_key(row.given["radio"]), name_key(row.given["mode"]), row.given["range"]].append(row)
    for mode in modes.values():
        _refuse(_false_repeats(mode))
        warnings += _add_chains(mode)
    _refuse(_antennas_with_own_modes(rows))
    _refuse([problem for row in rows for problem in _check_eirp(row)])
    return rows, warnings


def _refuse(problems: list[Problem]) -> None:
    if problems:
        raise InvalidError(problems)


def _blank(name: str) -> str:
    return f"{KINDS[name].title} is blank. Fill it in."


def _fill_labels(rows: list[Transmitter]) -> None:
    """Give a blank radio, technology, band or mode the one above, until a label before it in that list changes."""
    above: dict[str, str] = {}
    for index, row in enumerate(rows):
        given, continues = row.given, True
        named = CHAIN_NAME.search(given.get("mode", "")) or CHAIN_NAME.search(row.title)
        if named and "antenna" not in given:
            given["antenna"] = named[1] or named[2]
        if "mode" in given:
            given["mode"] = CHAIN_NAME.sub("", given["mode"]).strip()
        for name in ("radio", "technology", "band", "mode"):
            if name not in given:
                given[name] = above.get(name, "") if continues and name not in row.marked else ""
            continues = continues and name_key(given[name]) == name_key(above.get(name, ""))
            above[name] = given[name]
        if index and continues and "antenna" in given and "frequency_mhz" not in row.marked:
            given |= {name: value for name, value in rows[index - 1].given.items() if name == "frequency_mhz"} | given


def _name_bands(rows: list[Transmitter]) -> None:
    """Set each row's `range`, the name of the band that it is in."""
    name, top_mhz = "", 0.0
    for row in sorted(rows, key=lambda row: row.given["frequency_mhz"]):
        low_mhz, high_mhz = row.given["frequency_mhz"]
        if low_mhz > top_mhz * (_LAND_MOBILE_GAP if low_mhz < _LAND_MOBILE_TOP_MHZ else _BAND_GAP):
            name = f"{low_mhz:.10g} MHz"
        top_mhz = max(top_mhz, high_mhz)
        wifi = [band for band, (start, end) in _BANDS_MHZ.items() if start <= low_mhz < end]
        number = _BAND_NUMBER.search(normalised(" ".join(row.given[each] for each in ("band", "technology", "mode"))))
        row.given["range"] = wifi[0] if wifi else f"band {number[1].upper()}" if number else name


def _name_radios(rows: list[Transmitter]) -> list[Problem]:
    """Give each technology and band a radio of its own, in the rows that name none."""
    unnamed = [row for row in rows if not row.given["radio"]]
    bands: defaultdict[str, set[str]] = defaultdict(set)
    family = ""
    for row in unnamed:
        given = row.given
        named = technology_of(given["band"]) or technology_of(given["mode"]) or technology_of(row.title)
        if named == "Bluetooth" and given["range"] != "2.4 GHz":
            named = ""  # GFSK is used in other bands too.
        mode = normalised(given["mode"])
        continues = _MODULATION.search(mode) or (family != "WLAN" and _NARROWBAND.search(mode))
        family = named or (family if continues else "")
        # Outside the technologies that are known here, a band's label is all that tells two radios apart.
        label = given["band"] if given["band"][:1].isalpha() and not given["range"].startswith("band") else ""
        # A technology carried down from above gives way to another that the row's own mode names.
        if technology_of(given["technology"]) == "WLAN" and named not in ("", "WLAN"):
            given["technology"] = named
        given["technology"] = given["technology"] or family or label or "Radio"
        bands[name_key(given["technology"])].add(given["range"])
    for row in unnamed:
        technology = row.given["technology"]
        several = len(bands[name_key(technology)]) > 1
        row.given["radio"] = f"{technology} {row.given['range']}" if several else technology
    radios = {name_key(row.given["radio"]) for row in unnamed}
    if len(radios) == 1 and len(unnamed) == len(rows):
        for row in rows:
            row.given["radio"] = "Radio"
    if len(radios) < 2 or any("simultaneous" in row.given for row in rows):
        return []
    message = (
        f"The rows are of {len(radios)} technologies or bands, which were taken for radios that transmit together. "
        "If some cannot, give them one name in a Radio column, or add a Simultaneous column."
    )
    return [unnamed[0].problem(message)]


def _fill_figures(rows: list[Transmitter]) -> None:
    """Give a blank gain the one above in the same radio and band, and a blank tolerance the one above in its mode."""
    last: dict[tuple[str, ...], Transmitter] = {}
    for row in rows:
        given = row.given
        key = name_key(given["radio"]), given["range"]
        above = last.get((*key, name_key(given.get("antenna", "")))) or last.get(key)
        last[key] = last[(*key, name_key(given.get("antenna", "")))] = row
        if above is None:
            continue
        if "gain_dbi" in above.given and "gain_dbi" not in given and not row.marked & {"gain_dbi", "total_gain_dbi"}:
            given |= {name: above.given[name] for name in ("gain_dbi", "has_array_gain")}
            # The gain above includes its own row's number of antennas.
            if not given["has_array_gain"]:
                given["count_db"] = max(given.get("count_db", 0), above_db := above.given.get("count_db", 0))
                given["gain_dbi"] += given["count_db"] - above_db
        is_blank = "tolerance_db" not in given and "tolerance_db" not in row.marked
        if is_blank and above.given["mode"] == given["mode"] and (tolerance_db := above.given.get("tolerance_db")):
            nominal_dbm, own_db = given.get("tune_up_dbm", (given.get("power_dbm"), None))
            if nominal_dbm is not None and own_db is None:
                given |= {"tune_up_dbm": (nominal_dbm, tolerance_db), "tolerance_db": tolerance_db}


def chain_of(row: Transmitter) -> str:
    """Return the one chain that a row is for. A row for all chains, or for a type of antenna, has none."""
    label = normalised(row.given.get("antenna", ""))
    if _ONE_AT_A_TIME.search(row.given.get("mode", "")):
        return ""
    if re.match(r"(?:option|model)\b", label) and not _SEVERAL_CHAINS.search(row.given.get("mode", "")):
        return ""
    is_type = _ANTENNA_TYPE.search(label) and not re.search(
        r"\b(?:\d|[a-d]|main|aux|left|right|top|bottom)\b(?![.,]| ?dbi)", label
    )
    return "" if is_type or _ALL_CHAINS.fullmatch(label) else name_key(label)


def _false_repeats(mode: list[Transmitter]) -> list[Problem]:
    """Find rows of one mode, frequency and chain that differ in a title or in a column that was not understood."""
    repeats: defaultdict[object, list[Transmitter]] = defaultdict(list)
    for row in mode:
        repeats[row.given["frequency_mhz"], chain_of(row)].append(row)
    for first, row in (pair for rows in repeats.values() for pair in combinations(rows[:20], 2)):
        same = f"This row has the mode and frequency of row {first.line}"
        for (position, heading), text in row.unread.items():
            if first.unread.get((position, heading), text) != text:
                name = f"#{position}"
                message = (
                    f"{same}, and differs under {quoted(heading)}. Set columns to antenna={name} if they are chains "
                    f"or radio={name} if they are radios. If only one transmits at a time, set ignore to {name}."
                )
                remedies = [Remedy(option="columns", value=f"{field}={name}") for field in ("antenna", "radio")]
                return [row.problem(message, *remedies, Remedy(option="ignore", value=name))]
        is_alike = row.given.get("antenna") == first.given.get("antenna") and not row.details - first.details
        is_labelled = chain_of(row) or _ALL_CHAINS.fullmatch(normalised(row.given.get("antenna", "")))
        if _SEVERAL_CHAINS.search(row.given["mode"]) and is_alike and not is_labelled:
            return [row.problem(f"{same}. If each is one chain, number them under Antenna. If not, remove one.")]
        if row.title and first.title and row.title != first.title:
            return [row.problem(f"{same}, under another title. Tell them apart in a Radio, Mode or Antenna column.")]
    return []


def _antennas_with_own_modes(rows: list[Transmitter]) -> list[Problem]:
    """Find a radio whose antennas share no mode in a band. They may be separate radios that transmit together."""
    bands: defaultdict[tuple[str, str], list[Transmitter]] = defaultdict(list)
    for row in rows:
        bands[name_key(row.given["radio"]), row.given["range"]].append(row)
    for band in bands.values():
        chains = [chain_of(row) for row in band]
        if "" in chains or len(set(chains)) < 2 or any(row.alone or "simultaneous" in row.given for row in band):
            continue
        row = next(row for row, chain in zip(band, chains, strict=True) if chain != chains[0])
        message = f"This row has another mode and antenna than row {band[0].line}. If both can transmit at once, "
        if not row.antenna_column:
            message += "give each its own name under Radio. If not, add SISO to their modes."
            return [row.problem(message)]
        name = f"#{row.antenna_column}"
        message += f"set columns to radio={name}. If only one transmits at a time, set ignore to {name}."
        return [
            row.problem(message, Remedy(option="columns", value=f"radio={name}"), Remedy(option="ignore", value=name))
        ]
    return []


def _add_chains(mode: list[Transmitter]) -> list[Problem]:
    """Give each row of a single chain the total of all the mode's chains in its band.

    A chain with no row at that frequency counts with its highest row, since reports list each chain's worst channel.
    """
    chains: defaultdict[str, list[Transmitter]] = defaultdict(list)
    for row in mode:
        if chain := chain_of(row):
            chains[chain].append(row)
    if len(chains) < 2:
        return []
    own = {chain: [replace(row, given=dict(row.given)) for row in rows] for chain, rows in chains.items()}
    for chain, rows in chains.items():
        for row, alone in zip(rows, own[chain], strict=True):
            parts = [alone, *(_partner(alone, others) for name, others in own.items() if name != chain)]
            row.alone = alone
            if all("power_dbm" in part.given for part in parts):
                row.given["power_dbm"] = total_dbm(part.given["power_dbm"] for part in parts)
            if any("tune_up_dbm" in part.given for part in parts):
                row.given["tune_up_dbm"] = total_dbm(part.level_dbm for part in parts), None
            gains = [part.given["gain_dbi"] for part in parts]
            row.given["gain_dbi"] = max(gains) if alone.given["has_array_gain"] else directional_gain_dbi(gains)
    message = f"The rows of {len(chains)} antennas were added up."
    if not mode[0].given["has_array_gain"]:
        message += " Their signals were taken as correlated. If they are not, add a Directional gain column."
    return [mode[0].problem(message)]


def _partner(row: Transmitter, others: list[Transmitter]) -> Transmitter:
    same = [other for other in others if other.given["frequency_mhz"] == row.given["frequency_mhz"]]
    return max(same or others, key=lambda other: other.eirp_dbm)


def _check_eirp(row: Transmitter) -> list[Problem]:
    """Refuse a row whose printed EIRP is more than its power and gain can give: one of them was misread."""
    calculated = Figure(row.eirp_dbm, row.rounding_db + _EIRP_SLACK_DB)
    for printed, heading, position in row.eirps:
        if exceeds(printed, calculated):
            message = (
                f"{quoted(heading.text)} gives an EIRP of {printed.value:.2f} dBm, but the power and gain give only "
                f"{calculated.value:.2f} dBm. Add the tolerance or gain that is missing. If the printed figure is "
                f"wrong, set ignore to #{position}."
            )
            return [row.problem(message, Remedy(option="ignore", value=f"#{position}"))]
    return []
