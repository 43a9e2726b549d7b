"""A row's steps from readings to EIRP, in words. Every result is read from the engine, never worked out again."""

from collections.abc import Iterator
from dataclasses import dataclass

from calculations.rf.display import decibels, figure, frequencies, plain
from calculations.rf.emission import Emission
from calculations.rf.explanation.figures import ChainFigures, RowFigures
from calculations.rf.gain import Array
from calculations.rf.results import Row
from calculations.rf.units import FIELD_TO_EIRP_DB, field_to_eirp_dbm, from_db
from devices.documents.schema import Mode

MULTIPLE_OUTPUTS = "KDB 662911"


@dataclass(slots=True)
class Step:
    """One step of a calculation, with its numbers filled in.

    A program should find a step by its `key`, since titles may be reworded. An exemption test's key is its id.
    """

    title: str
    lines: list[str]
    citation: str | None = None
    key: str = ""


def band_steps(shown: Row, rows: list[Row]) -> Iterator[Step]:
    """Yield the step that says where a band was evaluated, and nothing for a single frequency."""
    if shown.to_mhz is not None:
        tried = ", ".join({plain(row.frequency_mhz): None for row in rows})
        lines = [
            f"{frequencies(shown.from_mhz, shown.to_mhz)} MHz is evaluated at its edges, and wherever a limit, "
            f"threshold or gain changes course: {tried} MHz",
            f"The worst is {plain(shown.frequency_mhz)} MHz",
        ]
        yield Step("Band", lines, key="band")


def emission_steps(emission: Emission, figures: RowFigures, antenna_set: str | None) -> Iterator[Step]:
    """Yield the steps for conducted power, antenna gain and EIRP."""
    mode, array = emission.power.source.mode, emission.array
    chains = [each for each in figures.chains if figures.chain in (None, each.chain)]
    citation = MULTIPLE_OUTPUTS if len(figures.chains) > 1 else None
    yield Step("Conducted power", list(_power(emission, figures, chains)), citation, key="power")
    lines = [_antenna(each) for each in chains] or ["The radio has no antennas."]
    if array and len(chains) > 1:
        lines.append(_directional_gain(array, mode))
    yield Step("Antenna gain", lines, citation if len(chains) > 1 else None, key="gain")
    if array and figures.eirp_mw:
        yield Step("EIRP", [*_fields(emission, antenna_set), *_eirp(emission, array, figures, chains)], key="eirp")


def _dbm(level_dbm: float) -> str:
    return f"{decibels(level_dbm)} dBm = {figure(from_db(level_dbm))} mW"


def _power(emission: Emission, figures: RowFigures, chains: list[ChainFigures]) -> Iterator[str]:
    if figures.chain is not None and len(figures.chains) > 1:
        yield f"One chain transmits at a time. Each is evaluated, and chain {figures.chain} is the worst."
    if any(each.power_dbm is not None for each in chains):
        for each in chains:
            yield f"Chain {each.chain}: {'no reading' if each.power_dbm is None else _dbm(each.power_dbm)}"
    read_mw = [figure(power_mw) for power_mw in emission.power.chains_mw if power_mw]
    if len(read_mw) > 1 and figures.chain_sum_dbm is not None:
        yield f"Sum: {' + '.join(read_mw)} mW = {_dbm(figures.chain_sum_dbm)}"
    if figures.stated_total_dbm is not None:
        scope = "in total" if figures.chain is None else "for each chain"
        yield f"Measured {scope}: {_dbm(figures.stated_total_dbm)}"
    if figures.tune_up_dbm is not None:
        yield f"Tune-up plus tolerance: {_dbm(figures.tune_up_dbm)}"
    if figures.power_dbm is None:
        yield "There is no conducted power."
    elif (figures.chain_sum_dbm, figures.stated_total_dbm, figures.tune_up_dbm).count(None) < 2:
        yield f"The highest is evaluated: P = {_dbm(figures.power_dbm)}"


def _antenna(chain: ChainFigures) -> str:
    if chain.antenna is None:
        return f"Chain {chain.chain}: no antenna"
    gain = "no gain at this frequency" if chain.gain_dbi is None else f"{decibels(chain.gain_dbi)} dBi after cable loss"
    return f'Chain {chain.chain}, "{chain.antenna}": {gain}'


def _directional_gain(array: Array, mode: Mode) -> str:
    count, highest = len(array.gains_dbi), decibels(max(array.gains_dbi))
    if mode.combining == "highest_gain":
        working = "Cyclic delay diversity takes the highest: G"
    elif mode.combining == "uncorrelated":
        terms = " + ".join(f"10^({decibels(gain)}/10)" for gain in array.gains_dbi)
        working = f"Uncorrelated: G = 10·log(({terms}) / {count})"
    elif array.coherent:
        terms = " + ".join(f"10^({decibels(gain)}/20)" for gain in array.gains_dbi)
        working = f"Correlated: G = 10·log(({terms})² / {count})"
    else:
        working = f"Correlated, {mode.streams} streams: G = {highest} + 10·log({count}/{mode.streams})"
    return f"{working} = {decibels(array.gain_dbi)} dBi"


def _fields(emission: Emission, antenna_set: str | None) -> Iterator[str]:
    for reading in emission.power.channel.measurements:
        level, distance_m = reading.field_dbuv_m, reading.field_distance_m
        applies = reading.antenna_set in (None, antenna_set) and reading.chain in (None, *emission.power.chains)
        if applies and level is not None and distance_m:
            yield (
                f"Field strength: {plain(level)} dBµV/m + 20·log({plain(distance_m)} m) − {FIELD_TO_EIRP_DB} = "
                f"{decibels(field_to_eirp_dbm(level, distance_m))} dBm"
            )


def _eirp(emission: Emission, array: Array, figures: RowFigures, chains: list[ChainFigures]) -> Iterator[str]:
    if figures.table_eirp_mw:
        power_mw, gain = figure(emission.power.power_mw), figure(array.numeric_gain)
        yield f"Power × gain: {power_mw} mW × {gain} = {figure(figures.table_eirp_mw)} mW"
    if figures.decided_by == "floor":
        pairs = zip(emission.power.chains_mw, array.numeric_gains, strict=True)
        terms = [f"{figure(power_mw)} × {figure(gain)}" for power_mw, gain in pairs if power_mw]
        total = f"({' + '.join(f'√({term})' for term in terms)})²" if array.coherent else " + ".join(terms)
        yield f"Chain by chain: {total} = {figure(figures.floor_eirp_mw)} mW, which is higher and is used"
    for each in chains:
        if each.eirp_dbm is not None:
            yield f"Radiated on chain {each.chain}: {_dbm(each.eirp_dbm)}"
    if figures.radiated_eirp_mw:
        used = "is used" if figures.decided_by == "radiated" else "is not the higher"
        yield f"Radiated, with the gain already in it: {figure(figures.radiated_eirp_mw)} mW, which {used}"
    duty_cycle = emission.power.source.mode.duty_cycle
    burst = figure(emission.eirp_mw / duty_cycle)
    yield f"Time-averaged: EIRP = {burst} mW × duty cycle {plain(duty_cycle)} = {figure(figures.eirp_mw)} mW"
