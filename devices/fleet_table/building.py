"""Build a validated document from one device's rows.

Each radio gets one chain, and one antenna with the rows' gains.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Any

from devices.documents.parsing import parse_document
from devices.documents.schema import DeviceDocument
from devices.documents.values import name_key, quoted
from devices.documents.vocabulary import MAX_NAME, MOBILE_DISTANCE_CM
from devices.errors import InvalidError, Problem
from devices.fleet_table.columns import KINDS
from devices.fleet_table.radios import arrange
from devices.fleet_table.rows import Transmitter
from devices.fleet_table.table import Listed
from devices.uploads.cells.numbers import normalised

_DEVICE_FIELDS = ("name", "distance_cm", "category", "exposure", "rules", "applicant", "model", "ic_id")


@dataclass
class Built:
    """A device built from its rows. `places` pairs each row with the names of its radio and mode in the document."""

    document: DeviceDocument
    places: list[tuple[Transmitter, str, str]]
    warnings: list[Problem]


@dataclass
class _RowGroup:
    """The rows of one radio or one mode."""

    name: str
    rows: list[Transmitter] = field(default_factory=list)


def build(listed: Listed) -> Built:
    """Build and validate one device's document. Raises `InvalidError`, with each problem at its row."""
    if listed.problems:
        raise InvalidError(listed.problems)
    builder = _Builder()
    rows, builder.warnings = arrange(listed.rows)
    data = builder.device(replace(listed, rows=rows))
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
        data = {
            name: value for name in _DEVICE_FIELDS if (value := self._common_value(listed.rows, name, "device")) != ""
        }
        if "distance_cm" not in data:
            self.problems.append(listed.rows[0].problem("No row of this device gives its distance. Fill it in."))
        distance_cm = data.setdefault("distance_cm", MOBILE_DISTANCE_CM)
        default_category = "portable" if distance_cm < MOBILE_DISTANCE_CM else "mobile"
        data |= {name: data[name].lower() for name in ("category", "exposure") if name in data}
        if "rules" in data:
            data["rules"] = re.findall(r"[^\s,;]+", data["rules"].lower())
        radios = _grouped_rows(listed.rows, "radio", "Radio")
        return {
            "name": listed.fcc_id,
            "fcc_id": listed.fcc_id,
            "category": default_category,
            **data,
            "antennas": [{"name": _antenna_name(radio), "gains": self._gains(radio)} for radio in radios],
            "radios": [self._radio(radio) for radio in radios],
            "simultaneous": self._groups(radios),
        }

    def _radio(self, radio: _RowGroup) -> dict[str, Any]:
        modes = []
        for mode in _grouped_rows(radio.rows, "mode", "Default"):
            self.places += [(row, radio.name, mode.name) for row in mode.rows]
            duty_cycle = self._common_value(mode.rows, "duty_cycle", "mode", blank=1.0)
            modes.append({"name": mode.name, "duty_cycle": duty_cycle, "channels": self._channels(mode)})
        sets = [{"name": "Standard", "antennas": [_antenna_name(radio)]}]
        return {"name": radio.name, "antenna_sets": sets, "modes": modes}

    def _channels(self, mode: _RowGroup) -> list[dict[str, Any]]:
        """Return a channel for each frequency or band. Of rows that start at one frequency, the highest holds."""
        repeats: defaultdict[float, list[Transmitter]] = defaultdict(list)
        for row in mode.rows:
            repeats[row.given["frequency_mhz"][0]].append(row)
        channels = []
        for from_mhz, rows in repeats.items():
            message = f"{quoted(mode.name)} at {from_mhz:.10g} MHz is listed again. The higher power is kept."
            self.warnings += [row.problem(message) for row in rows[1:] if not row.alone]
            to_mhz = max(row.given["frequency_mhz"][1] for row in rows)
            channels.append(_channel(max(rows, key=lambda row: row.level_dbm), from_mhz, to_mhz))
        return channels

    def _gains(self, radio: _RowGroup) -> list[dict[str, float]]:
        """Return a gain range for each frequency or band in the rows. The gain between two rows is left unknown."""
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

    def _groups(self, radios: list[_RowGroup]) -> list[dict[str, Any]] | None:
        """Return the groups that the Simultaneous column declares, or None if it is blank throughout."""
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
            # Most often a typo, which would keep two radios from being summed.
            if len(names_in) < 2:
                message = f"Only one radio is in the group {quoted(title)}. Name it for the others too, or put none."
                self.problems.append(next(r for r in radios if r.name in names_in).rows[0].problem(message))
        return [{"name": title, "members": [{"radio": name} for name in each]} for title, each in members.items()]

    def _common_value(self, rows: list[Transmitter], name: str, owner: str, blank: object = "") -> Any:
        """Return the value that the rows give for a column, and record a problem if they disagree.

        `blank` is what an empty cell means. If it is given, empty cells must agree with the rest too.
        """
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


def _grouped_rows(rows: list[Transmitter], name: str, default: str) -> list[_RowGroup]:
    """Group rows by their radio or mode."""
    groups: dict[str, _RowGroup] = {}
    for row in rows:
        text = " ".join((row.given.get(name) or default).split())
        groups.setdefault(name_key(normalised(text)).rstrip("."), _RowGroup(text)).rows.append(row)
    return list(groups.values())


def _channel(row: Transmitter, from_mhz: float, to_mhz: float) -> dict[str, Any]:
    power_dbm = row.given.get("power_dbm")
    tune_up_dbm, tolerance_db = row.given.get("tune_up_dbm", (None, None))
    return {
        "frequency_mhz": from_mhz,
        "to_mhz": to_mhz if to_mhz > from_mhz else None,
        "tune_up_dbm": tune_up_dbm,
        "tolerance_db": tolerance_db,
        "measurements": [] if power_dbm is None else [{"chain": "0", "power_dbm": power_dbm}],
    }


def _antenna_name(radio: _RowGroup) -> str:
    return f"{radio.name} antenna"[:MAX_NAME]


def _shown(value: object) -> str:
    return f"{value:.10g}" if isinstance(value, float) else quoted(value)


def _at_its_row(problem: Problem, rows: list[Transmitter]) -> Problem:
    """Move a problem from its path in the document to the first row that fills in the column concerned."""
    path = problem.path or ""
    part = re.split(r"[.\[]", path)[0]
    name = "mode" if ".modes" in path else {"radios": "radio", "antennas": "radio"}.get(part, part)
    row = next((row for row in rows if name in row.given), rows[0])
    return row.problem(f"{KINDS[name].title}: {problem.message}" if name in KINDS else problem.message)
