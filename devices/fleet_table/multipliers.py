"""Settle the columns that multiply a result: a number of antennas, a linear factor and an amplifier's gain."""

import re
from collections import defaultdict

from devices.fleet_table.columns import Heading
from devices.fleet_table.radios import chain_of
from devices.fleet_table.trials import OpenTable
from devices.fleet_table.values import CHAIN_COUNT
from devices.uploads.cells.grid import cell_text, is_nothing
from devices.uploads.cells.numbers import normalised
from devices.uploads.tables.arithmetic import in_db, is_sum

_CHAINS = ("antenna", "ant", "chain", "path", "port", "tx", "stream", "element", "transmitter")
_COUNTS = ("antennas", "ants", "chains", "paths", "ports", "streams", "elements", "ntx", "nant", "nss")
_NOT_TRANSMITTING = ("rx", "receive", "size", "dimensions", "usb", "ethernet", "lan", "serial")
_POWERS = ("power_dbm", "tune_up_dbm", "max_tune_up_dbm")


def is_per_chain(heading: Heading) -> bool:
    """Whether a heading says that its figure is that of each chain."""
    return bool(re.search(r"(per|each|/) ?(chain|ant|port|path)", normalised(heading.text)))


def settle_counts(table: OpenTable) -> None:
    """Apply a number of antennas above 1, or ask about it, unless the other columns already allow for it."""
    found = [at for at in table.undecided(None, "antenna", "power_dbm") if _is_count(table, at)]
    for at in found:
        table.leave(at, "The power and gain already allow for it.")
    if not found or table.columns("chain_count", "antenna_count"):
        return
    at = max(found, key=lambda each: _highest_count(table, each))
    count, powers = _highest_count(table, at), [table.header[each] for each in table.columns(*_POWERS)]
    if count < 2 or _has_a_row_for_each(table, at):
        return
    if any(map(is_per_chain, powers)):
        table.read_as(at, "chain_count")
        return
    is_total = any(each.meaning.chain == "total" for each in powers) or len({each.chain for each in powers}) >= count
    gain_chains = {table.header[each].chain for each in table.columns("gain_dbi")} - {""}
    has_array_gain = table.columns("total_gain_dbi", "array_gain_db") or len(gain_chains) >= count
    fields = ([] if is_total else ["chain_count"]) + ([] if has_array_gain else ["antenna_count"])
    if fields and not table.is_confirmed() and not any(table.try_as(at, name) for name in fields):
        doubt = "counts antennas, which may each send this power (chain_count) or share it (antenna_count)"
        table.ask(at, doubt if len(fields) > 1 else "counts antennas, which may raise the power or the gain", *fields)


def _is_count(table: OpenTable, at: int) -> bool:
    heading, texts = table.header[at], table.texts(at)
    if heading.unit or heading.says(*_NOT_TRANSMITTING) or not texts:
        return False
    if heading.says("count", "qty", "quantity", "n") and heading.says(*_CHAINS, "transmitters"):
        return True
    if heading.says(*_COUNTS):
        return any(map(CHAIN_COUNT.fullmatch, texts))
    return all(CHAIN_COUNT.fullmatch(text) and re.search(r"[x×*t]|mimo|siso", text) for text in texts)


def _count(text: str) -> int:
    """Return the number in a cell. One that cannot be read, such as `two`, may be above 1."""
    return int(match[1] or 1) if (match := CHAIN_COUNT.fullmatch(text)) else 2


def _highest_count(table: OpenTable, at: int) -> int:
    return max(map(_count, table.texts(at)))


def _has_a_row_for_each(table: OpenTable, at: int) -> bool:
    """Whether each device labels as many chains under Antenna as column `at` counts."""
    chains: defaultdict[tuple[str, str], set[str]] = defaultdict(set)
    counts: defaultdict[tuple[str, str], int] = defaultdict(int)
    device = ("", "")
    for cells, row in zip(table.rows, table.each_row(), strict=True):
        if row.given.keys() & {"fcc_id", "name"}:
            device = row.given.get("fcc_id", ""), row.given.get("name", "")
        chains[device] |= {chain_of(row)} - {""}
        if at < len(cells) and not is_nothing(cells[at]):
            counts[device] = max(counts[device], _count(normalised(cell_text(cells[at]))))
    return all(count <= max(len(chains[device]), 1) for device, count in counts.items())


def settle_factors(table: OpenTable) -> None:
    """Apply a factor with no unit as a multiplier if the printed results do. Otherwise ask, if it may be one."""
    for at in table.unread("loss", "unknown"):
        heading, numbers = table.header[at], [each.value for each in table.numbers(at) if each]
        if heading.unit not in ("", "ratio") or not numbers or min(numbers) <= 0:
            continue
        is_linear = heading.says("scaling", "scale", "multiplier", "multiplying", "reflection", "linear")
        if not is_linear and not heading.says("factor"):
            continue
        factors, powers = [in_db(each, "ratio") for each in table.numbers(at)], table.columns(*_POWERS)
        pairs = [(high, low) for high in powers for low in powers if high != low]
        if is_linear and max(numbers) <= 1:
            table.leave(at, "It does not raise the result.")
        elif any(is_sum(table.levels(high), table.levels(low), factors) for high, low in pairs):
            table.leave(at, "The higher power includes it.")
        elif not table.try_as(at, "scaling_factor") and is_linear and not table.is_confirmed():
            table.ask(at, "may have to multiply the power", "scaling_factor")


def settle_amplifiers(table: OpenTable) -> None:
    """Add a gain in dB that is not the antenna's if the printed results do. Otherwise ask."""
    for at in table.undecided("gain_dbi"):
        heading = table.header[at]
        is_stage = heading.says("amplifier", "amp", "pa", "booster", "fem", "reflector", "lens", "extra", "additional")
        if is_stage and heading.unit != "dbi" and len(table.columns("gain_dbi", "total_gain_dbi")) > 1:
            table.leave(at, "The table's results do not add it.")
            if not table.is_confirmed() and not table.try_as(at, "array_gain_db"):
                table.ask(at, "may have to be added to the antenna's gain", "array_gain_db")
