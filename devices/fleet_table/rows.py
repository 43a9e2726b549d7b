"""Read one row of a fleet table, and reduce its columns to one power, one tune-up and one gain."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from devices.documents.values import printable, quoted
from devices.errors import Problem, Remedy
from devices.fleet_table import values
from devices.fleet_table.columns import Heading
from devices.uploads.cells.grid import Cell, cell_text, is_nothing
from devices.uploads.cells.numbers import DIPOLE_GAIN_DB, NoValueError
from devices.uploads.tables.arithmetic import Figure, agree, figure, in_db

_PARSERS: dict[str, Callable[[Cell, str, str], Any]] = {
    "frequency_mhz": values.band_mhz,
    "to_mhz": values.band_mhz,
    "chain_count": values.count_db,
    "antenna_count": values.count_db,
    "scaling_factor": values.factor_db,
    "power_dbm": values.power_dbm,
    "tune_up_dbm": values.tune_up,
    "max_tune_up_dbm": values.tune_up,
    "tolerance_db": values.tolerance_db,
    "correction_db": values.level_db,
    "gain_dbi": values.gain_dbi,
    "total_gain_dbi": values.gain_dbi,
    "array_gain_db": values.level_db,
    "distance_cm": values.distance_cm,
    "duty_cycle": values.duty_cycle,
    "time_average_db": values.level_db,
    "printed_mw_cm2": values.printed,
    "eirp_dbm": values.radiated_dbm,
    "erp_dbm": values.radiated_dbm,
}


class Stated(NamedTuple):
    """A number in a row, in decibels, with the rounding of its cell and its column's heading and position."""

    figure: Figure
    heading: Heading
    position: int


@dataclass
class Transmitter:
    """One row. `given` holds its values by field, and `marked` the fields whose cell says N/A or has a dash.

    `unread` has the texts under headings that were not understood, and `details` the rate, bandwidth and the like.
    `alone` is set on a row that is for one antenna and was added to the others: it keeps the row's own figures.
    """

    sheet: str
    line: int
    given: dict[str, Any]
    marked: set[str] = field(default_factory=set)
    title: str = ""
    unread: dict[tuple[int, str], str] = field(default_factory=dict)
    details: set[tuple[int, str]] = field(default_factory=set)
    eirps: list[Stated] = field(default_factory=list)
    antenna_column: int = 0
    rounding_db: float = 0.0
    faults: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    alone: "Transmitter | None" = None

    def problem(self, message: str, *remedies: Remedy) -> Problem:
        message = f"Sheet {quoted(self.sheet)}: {message}" if self.sheet else message
        return Problem(printable(message), line=self.line, remedies=remedies)

    @property
    def level_dbm(self) -> float:
        """The higher of the power and the tune-up with its tolerance."""
        nominal_dbm, tolerance_db = self.given.get("tune_up_dbm", (-math.inf, None))
        return float(max(self.given.get("power_dbm", -math.inf), nominal_dbm + (tolerance_db or 0)))

    @property
    def eirp_dbm(self) -> float:
        """The EIRP before any time averaging."""
        return float(self.level_dbm + self.given["gain_dbi"])

    @property
    def density_db(self) -> float | None:
        """The power density in dB above 1 mW/cm², or None if the row lacks a figure."""
        area_cm2 = 4 * math.pi * self.given.get("distance_cm", 0) ** 2
        if not area_cm2 or "gain_dbi" not in self.given:
            return None
        return self.eirp_dbm + 10 * math.log10(self.given.get("duty_cycle", 1) / area_cm2)


def total_dbm(levels_dbm: Iterable[float]) -> float:
    """Add powers as milliwatts."""
    return round(10 * math.log10(sum(10 ** (level / 10) for level in levels_dbm)), 10)


def directional_gain_dbi(gains_dbi: Sequence[float]) -> float:
    """The gain of antennas that send correlated signals (KDB 662911 D01)."""
    return round(10 * math.log10(sum(10 ** (gain / 20) for gain in gains_dbi) ** 2 / len(gains_dbi)), 10)


def read_row(header: list[Heading], cells: Sequence[Cell], decimal: str, sheet: str = "", line: int = 0) -> Transmitter:
    """Parse a row. A cell that cannot be read is recorded in `faults`."""
    row = Transmitter(sheet, line, {})
    stated: defaultdict[str, list[Stated]] = defaultdict(list)
    tolerances: dict[int, float] = {}
    if any(cell != "" for cell in cells[len(header) :]):
        message = "This row has more cells than the header. Give each a heading, or quote a cell's commas."
        row.faults.append(row.problem(message))
    for position, (heading, cell) in enumerate(zip(header, cells, strict=False), 1):
        name, text = heading.field, cell_text(cell)
        if name is None:
            if text and heading.meaning.quantity == "unknown" and not (heading.chosen or heading.note):
                row.unread[position, heading.text] = text
            elif heading.chosen or heading.meaning.quantity == "bandwidth" or heading.says("rate", "mcs", "ru"):
                row.details.add((position, text))
        # Under Simultaneous, "none" is an answer rather than a blank.
        elif is_nothing(cell) and (name, text.lower()) != ("simultaneous", "none"):
            row.marked |= {name} if text else set()
        elif name not in _PARSERS:
            if name == "antenna":
                row.antenna_column = position
            row.given[name] = f"{row.given.get(name, '')} {text}".strip()
        elif (value := _parse(row, heading, cell, decimal)) is not None:
            if name in ("frequency_mhz", "to_mhz", "printed_mw_cm2"):
                row.given.setdefault(name, value)
                continue
            if isinstance(value, tuple):
                value, tolerance_db = value
                tolerances |= {} if tolerance_db is None else {position: tolerance_db}
            rounded = in_db(figure(cell, decimal), heading.unit)
            stated[name].append(Stated(Figure(value, rounded.error if rounded else 0.05), heading, position))
    _join_band(row)
    _reduce(row, stated, tolerances)
    _multiply(row, stated)
    return row


def _join_band(row: Transmitter) -> None:
    """Make one band of a low and a high frequency in separate columns."""
    if (top := row.given.pop("to_mhz", None)) and (bottom := row.given.get("frequency_mhz")):
        try:
            row.given["frequency_mhz"] = values.band_between([*bottom, *top], f"{bottom[0]:.10g}-{top[1]:.10g}")
        except ValueError as error:
            row.faults.append(row.problem(str(error)))


def _multiply(row: Transmitter, stated: defaultdict[str, list[Stated]]) -> None:
    """Apply a number of chains or antennas, whose signals are taken as correlated, and any scaling factor."""
    given = row.given
    chains_db = max((each.figure.value for each in stated["chain_count"]), default=0)
    antennas_db = max((each.figure.value for each in stated["antenna_count"]), default=chains_db)
    if chains_db and "power_dbm" in given:
        given["power_dbm"] += chains_db
    if chains_db and "tune_up_dbm" in given:
        given["tune_up_dbm"] = given["tune_up_dbm"][0] + chains_db, given["tune_up_dbm"][1]
    if not given["has_array_gain"]:
        given["count_db"] = antennas_db
        if "gain_dbi" in given:
            given["gain_dbi"] += antennas_db
    factor_db = sum(each.figure.value for each in stated["scaling_factor"])
    if factor_db and row.level_dbm > -math.inf:
        given["tune_up_dbm"] = row.level_dbm + factor_db, None


def _parse(row: Transmitter, heading: Heading, cell: Cell, decimal: str) -> Any:
    """Return a cell's value, or record why it has none. A figure that only checks the others is not a fault."""
    try:
        return _PARSERS[str(heading.field)](cell, heading.unit, decimal)
    except ValueError as error:
        cause = error.message_if_required if isinstance(error, NoValueError) else error
        is_check = heading.field in ("eirp_dbm", "erp_dbm", "printed_mw_cm2")
        (row.warnings if is_check else row.faults).append(row.problem(f"{heading.text}: {cause}"))
        return None


def _reduce(row: Transmitter, stated: defaultdict[str, list[Stated]], tolerances: dict[int, float]) -> None:
    """Set the row's figures from all the columns that state them. Where columns differ, the higher result holds."""
    given = row.given
    if powers := stated["power_dbm"]:
        correction_db = sum(each.figure.value for each in stated["correction_db"])
        given["power_dbm"] = _of_all_chains(row, powers, total_dbm) + correction_db
    if stated["tolerance_db"]:
        given["tolerance_db"] = max(each.figure.value for each in stated["tolerance_db"])
    if tune_up := _tune_up(row, stated, tolerances):
        given["tune_up_dbm"] = tune_up
    if gains := stated["gain_dbi"]:
        array_db = sum(each.figure.value for each in stated["array_gain_db"]) if stated["array_gain_db"] else None
        # A stated array or directional gain replaces the one that correlated chains would have.
        combine = directional_gain_dbi if array_db is None and not stated["total_gain_dbi"] else max
        given["gain_dbi"] = _of_all_chains(row, gains, combine) + (array_db or 0)
    if totals := stated["total_gain_dbi"]:
        given["gain_dbi"] = max(_highest(row, totals).value, given.get("gain_dbi", -math.inf))
    given["has_array_gain"] = bool(stated["total_gain_dbi"] or stated["array_gain_db"])
    if stated["distance_cm"]:
        given["distance_cm"] = min(each.figure.value for each in stated["distance_cm"])
    shares = [each.figure.value for each in stated["duty_cycle"]]
    if shares := shares or [10 ** (-min(each.figure.value, 60) / 10) for each in stated["time_average_db"]]:
        given["duty_cycle"] = max(shares)
    row.eirps = stated["eirp_dbm"] + [
        each._replace(figure=Figure(each.figure.value + DIPOLE_GAIN_DB, each.figure.error + 0.01))
        for each in stated["erp_dbm"]
    ]
    levels = powers + stated["tune_up_dbm"] + stated["max_tune_up_dbm"]
    row.rounding_db = sum(min((each.figure.error for each in part), default=0) for part in (levels, gains + totals))


def _tune_up(
    row: Transmitter, stated: defaultdict[str, list[Stated]], tolerances: dict[int, float]
) -> tuple[float, float | None] | None:
    """Return the nominal power and tolerance that reach highest. Tune-ups per chain are added."""
    tolerance_db = row.given.get("tolerance_db")
    by_chain: defaultdict[str, list[tuple[float, float | None]]] = defaultdict(list)
    nominals = sorted(stated["tune_up_dbm"], key=lambda each: each.figure.value)
    for each in sorted(nominals + stated["max_tune_up_dbm"], key=lambda each: each.figure.error):
        own_db = tolerances.get(each.position)
        rivals = [other for other in nominals if other.heading.chain == each.heading.chain]
        # Of two tune-up columns, the higher has the tolerance in it already.
        if tolerance_db is not None and each in nominals and agree(each.figure, rivals[0].figure):
            own_db = max(own_db or 0, tolerance_db)
        found = by_chain[each.heading.chain]
        top = Figure(each.figure.value + (own_db or 0), each.figure.error)
        if not any(agree(top, Figure(_top(other), 0)) for other in found):
            found.append((each.figure.value, own_db))
    highest = {chain: max(found, key=_top) for chain, found in by_chain.items()}
    candidates = [highest.pop("")] if "" in highest else []
    if highest:
        candidates.append((total_dbm(map(_top, highest.values())), None))
    if not candidates and tolerance_db is not None and "power_dbm" in row.given:
        # With no tune-up, the tolerance can only apply to the power.
        candidates.append((row.given["power_dbm"], tolerance_db))
    return max(candidates, key=_top, default=None)


def _top(tune_up: tuple[float, float | None]) -> float:
    return tune_up[0] + (tune_up[1] or 0)


def _of_all_chains(row: Transmitter, stated: list[Stated], combine: Callable[[Sequence[float]], float]) -> float:
    """Combine the columns of single chains, and check the result against any column for all of them."""
    chains = {
        chain: _highest(row, [each for each in stated if each.heading.chain == chain])
        for chain in dict.fromkeys(each.heading.chain for each in stated)
    }
    total = chains.pop("", None)
    if not chains and total:
        return total.value
    combined = Figure(combine([each.value for each in chains.values()]), max(each.error for each in chains.values()))
    if total and (agree(total, combined) or total.value > combined.value):
        return total.value
    if total:
        message = f"The chains come to {combined.value:.2f} together, which is used in place of {total.value:.2f}."
        row.warnings.append(row.problem(message))
    return combined.value


def _highest(row: Transmitter, stated: list[Stated]) -> Figure:
    """Return the highest of a figure's columns. Of two that agree, such as dBm and mW, the one in decibels is read."""
    best, *others = sorted(stated, key=lambda each: not each.heading.unit.startswith("db"))
    for other in others:
        if not agree(other.figure, best.figure):
            lower, best = sorted((other, best), key=lambda each: each.figure.value)
            if lower.heading.meaning.qualifiers == best.heading.meaning.qualifiers:
                texts = f"{quoted(lower.heading.text)} and {quoted(best.heading.text)}"
                row.warnings.append(row.problem(f"{texts} do not agree. The second is higher, and was read."))
    return best.figure
