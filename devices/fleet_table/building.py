"""One device's rows to a checked document. Each radio gets one chain and one antenna, with the rows' gains."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from devices.documents.parsing import parse_document
from devices.documents.schema import DeviceDocument
from devices.documents.values import name_key, quoted
from devices.documents.vocabulary import MAX_NAME, MOBILE_DISTANCE_CM
from devices.errors import InvalidError, Problem
from devices.fleet_table.columns import KINDS
from devices.fleet_table.table import Listed, Transmitter
from devices.uploads.cells.numbers import normalised

_DEVICE_FIELDS = ("name", "distance_cm", "category", "exposure", "rules", "applicant", "model", "ic_id")


@dataclass
class Built:
    """`places` gives each row's radio and mode, as the document names them."""

    document: DeviceDocument
    places: list[tuple[Transmitter, str, str]]
    warnings: list[Problem]


@dataclass
class _Named:
    name: str
    rows: list[Transmitter] = field(default_factory=list)


def build(listed: Listed) -> Built:
    """Raises `InvalidError`, with each problem at its row."""
    if listed.problems:
        raise InvalidError(listed.problems)
    builder = _Builder()
    data = builder.device(listed)
    try:
        document = parse_document(data)
    except InvalidError as refusal:
        builder.problems += [_at_its_row(problem, listed.rows) for problem in refusal.problems]
    if builder.problems:
        raise InvalidError(builder.problems)
    return Built(document, builder.places, builder.warnings)


class _Builder:
    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self.warnings: list[Problem] = []
        self.places: list[tuple[Transmitter, str, str]] = []

    def device(self, listed: Listed) -> dict[str, Any]:
        data = {name: value for name in _DEVICE_FIELDS if (value := self._agreed(listed.rows, name, "device")) != ""}
        if "distance_cm" not in data:
            self.problems.append(listed.rows[0].problem("No row of this device gives its distance. Fill it in."))
        by_distance = (
            "portable" if data.setdefault("distance_cm", MOBILE_DISTANCE_CM) < MOBILE_DISTANCE_CM else "mobile"
        )
        data |= {name: data[name].lower() for name in ("category", "exposure") if name in data}
        if "rules" in data:
            data["rules"] = re.findall(r"[^\s,;]+", data["rules"].lower())
        radios = _gathered(listed.rows, "radio", "Radio")
        return {
            "name": listed.fcc_id,
            "fcc_id": listed.fcc_id,
            "category": by_distance,
            **data,
            "antennas": [{"name": _antenna(radio), "gains": self._gains(radio)} for radio in radios],
            "radios": [self._radio(radio) for radio in radios],
            "simultaneous": self._groups(radios),
        }

    def _radio(self, radio: _Named) -> dict[str, Any]:
        modes = []
        for mode in _gathered(radio.rows, "mode", "Default"):
            self.places += [(row, radio.name, mode.name) for row in mode.rows]
            duty_cycle = self._agreed(mode.rows, "duty_cycle", "mode", blank=1.0)
            modes.append({"name": mode.name, "duty_cycle": duty_cycle, "channels": self._channels(mode)})
        sets = [{"name": "Standard", "antennas": [_antenna(radio)]}]
        return {"name": radio.name, "antenna_sets": sets, "modes": modes}

    def _channels(self, mode: _Named) -> list[dict[str, Any]]:
        channels: dict[float, dict[str, Any]] = {}
        for row in mode.rows:
            for frequency_mhz in dict.fromkeys(row.given["frequency_mhz"]):
                channel = _channel(row, frequency_mhz)
                if (earlier := channels.setdefault(frequency_mhz, channel)) is not channel:
                    message = (
                        f"{quoted(mode.name)} at {frequency_mhz:.10g} MHz is listed again. The higher power is kept."
                    )
                    self.warnings.append(row.problem(message))
                    channels[frequency_mhz] = max(earlier, channel, key=_highest_dbm)
        return list(channels.values())

    def _gains(self, radio: _Named) -> list[dict[str, float]]:
        """A gain holds only where a row states it: nothing says what it is between two rows' frequencies."""
        gains: dict[tuple[float, float], float] = {}
        for row in radio.rows:
            band, gain_dbi = row.given["frequency_mhz"], row.given["gain_dbi"]
            if gains.setdefault(band, gain_dbi) != gain_dbi:
                message = (
                    f"{quoted(radio.name)} has two gains at {band[0]:.10g} MHz. The higher holds for all its modes."
                )
                self.warnings.append(row.problem(message))
                gains[band] = max(gains[band], gain_dbi)
        return [{"from_mhz": low, "to_mhz": high, "gain_dbi": gain} for (low, high), gain in sorted(gains.items())]

    def _groups(self, radios: list[_Named]) -> list[dict[str, Any]] | None:
        stated = {radio.name: [row.given.get("simultaneous", "") for row in radio.rows] for radio in radios}
        if not any(map(any, stated.values())):
            return None
        titles: dict[str, str] = {}
        members: defaultdict[str, dict[str, None]] = defaultdict(dict)
        for radio in radios:
            names = [name.strip() for text in stated[radio.name] for name in text.split(";") if name.strip()]
            if not names:
                message = (
                    f"Simultaneous is blank for {quoted(radio.name)} and not for the others. Name a group, or none."
                )
                self.problems.append(radio.rows[0].problem(message))
            for name in names:
                if name_key(name) not in ("none", "no"):
                    members[titles.setdefault(name_key(name), name)][radio.name] = None
        for title, names_in in members.items():
            # Most often a slip of the pen, which would keep two radios from being summed.
            if len(names_in) < 2:
                message = f"Only one radio is in the group {quoted(title)}. Name it for the others too, or put none."
                self.problems.append(next(r for r in radios if r.name in names_in).rows[0].problem(message))
        return [{"name": title, "members": [{"radio": name} for name in each]} for title, each in members.items()]

    def _agreed(self, rows: list[Transmitter], name: str, owner: str, blank: object = "") -> Any:
        """The one value that the rows give. Where a blank has a meaning of its own, it must agree too."""
        stated = [(row, value) for row in rows if (value := row.given.get(name, blank)) != ""]
        for row, value in stated[1:]:
            if name_key(str(value)) != name_key(str(stated[0][1])):
                self.problems.append(
                    row.problem(
                        f"{KINDS[name].title} is {_shown(value)} here and {_shown(stated[0][1])} "
                        f"in row {stated[0][0].line}. A {owner} has only one: make them agree."
                    )
                )
                break
        return stated[0][1] if stated else ""


def _gathered(rows: list[Transmitter], name: str, default: str) -> list[_Named]:
    """Rows by their radio or mode, where a blank means "as above"."""
    found: dict[str, _Named] = {}
    text = default
    for row in rows:
        text = " ".join(row.given.get(name, text).split())
        found.setdefault(name_key(normalised(text)).rstrip("."), _Named(text)).rows.append(row)
    return list(found.values())


def _channel(row: Transmitter, frequency_mhz: float) -> dict[str, Any]:
    power_dbm = row.given.get("power_dbm")
    tune_up_dbm, tolerance_db = row.given.get("tune_up_dbm", (None, None))
    if "tolerance_db" in row.given:
        # A tolerance with no tune-up can only be one on the power.
        tune_up_dbm = power_dbm if tune_up_dbm is None else tune_up_dbm
        tolerance_db = max(tolerance_db or 0, row.given["tolerance_db"])
    return {
        "frequency_mhz": frequency_mhz,
        "tune_up_dbm": tune_up_dbm,
        "tolerance_db": tolerance_db,
        "measurements": [] if power_dbm is None else [{"chain": "0", "power_dbm": power_dbm}],
    }


def _highest_dbm(channel: dict[str, Any]) -> float:
    levels_dbm: list[float] = [reading["power_dbm"] for reading in channel["measurements"]]
    if channel["tune_up_dbm"] is not None:
        levels_dbm.append(channel["tune_up_dbm"] + (channel["tolerance_db"] or 0))
    return max(levels_dbm)


def _antenna(radio: _Named) -> str:
    return f"{radio.name} antenna"[:MAX_NAME]


def _shown(value: object) -> str:
    return f"{value:.10g}" if isinstance(value, float) else quoted(value)


def _at_its_row(problem: Problem, rows: list[Transmitter]) -> Problem:
    path = problem.path or ""
    part = re.split(r"[.\[]", path)[0]
    name = "mode" if ".modes" in path else {"radios": "radio", "antennas": "radio"}.get(part, part)
    row = next((row for row in rows if name in row.given), rows[0])
    return row.problem(f"{KINDS[name].title}: {problem.message}" if name in KINDS else problem.message)
