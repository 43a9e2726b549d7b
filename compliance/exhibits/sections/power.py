"""The output power section: conducted power by mode, channel and chain, radiated readings, and duty cycles."""

from collections.abc import Iterator
from functools import partial

from calculations.rf.display import NOTHING, decibels, figure, frequencies, plain
from calculations.rf.units import from_db
from compliance.exhibits.content import Block, Field, Heading, Table, listing, tabulate
from compliance.exhibits.sections.product import DECLARED
from compliance.exhibits.subject import Case, Subject
from devices.documents.schema import Channel, Measurement, Mode, Radio

_MOST_CHAIN_COLUMNS = 4

MODE: Field[Case] = Field("Mode", lambda case: case.row.mode, holds="text")
FREQUENCY: Field[Case] = Field("Frequency", lambda case: frequencies(case.row.channel_mhz, case.row.to_mhz), "MHz")
WORST_AT: Field[Case] = Field("Worst at", lambda case: plain(case.row.to_mhz and case.row.frequency_mhz), "MHz")


def milliwatts(power_dbm: float | None) -> str:
    """Format a power given in dBm as a figure in mW."""
    return figure(None if power_dbm is None else from_db(power_dbm))


def section(subject: Subject) -> Iterator[Block]:
    if tables := [*_tables(subject)]:
        yield Heading("Output power")
        yield from tables


def _tables(subject: Subject) -> Iterator[Table]:
    for radio in subject.device.radios:
        # Conducted power is the same through every antenna set, but the worst chain need not be.
        radio_cases = [case for case in subject.all_cases if case.row.radio == radio.name]
        by_channel = {(case.row.mode, case.row.channel_mhz, case.row.chain): case for case in radio_cases}
        order = {mode.name: position for position, mode in enumerate(radio.modes)}
        cases = sorted(by_channel.values(), key=lambda case: (order[case.row.mode], case.row.channel_mhz))
        channels = {(mode.name, each.frequency_mhz): each for mode in radio.modes for each in mode.channels}
        if any(case.figures.power_dbm is not None for case in cases):
            yield _conducted(radio, cases, channels)
        printed = {(case.row.mode, case.row.channel_mhz): None for case in cases}
        yield from _radiated(radio, [(mode, channels[mode, frequency_mhz]) for mode, frequency_mhz in printed])
    yield from _duty_cycles(subject)


def _conducted(radio: Radio, cases: list[Case], channels: dict[tuple[str, float], Channel]) -> Table:
    def chain(label: str, case: Case) -> str:
        return decibels(next((each.power_dbm for each in case.figures.chains if each.chain == label), None))

    def every_chain(case: Case) -> str:
        read = [each for each in case.figures.chains if each.power_dbm is not None]
        return "; ".join(f"{each.chain}: {decibels(each.power_dbm)}" for each in read)

    def total(case: Case) -> str:
        added = case.figures.chain is None and len(case.figures.chains) > 1
        return decibels(case.figures.chain_sum_dbm) if added else NOTHING

    def tune_up(case: Case) -> str:
        channel, mode = channels[case.row.mode, case.row.channel_mhz], case.mode
        target_dbm = mode.tune_up_dbm if channel.tune_up_dbm is None else channel.tune_up_dbm
        tolerance_db = mode.tolerance_db if channel.tolerance_db is None else channel.tolerance_db
        return NOTHING if target_dbm is None else f"{decibels(target_dbm)} + {decibels(tolerance_db)}"

    chains: list[Field[Case]] = [Field(f"Chain {label}", partial(chain, label), "dBm") for label in radio.chains]
    if not 0 < len(chains) <= _MOST_CHAIN_COLUMNS:
        chains = [Field("Chains", every_chain, "dBm", "text")]
    single = len(radio.chains) == 1
    fields: list[Field[Case]] = [
        MODE,
        Field("Channel", lambda case: case.figures.label, holds="text"),
        FREQUENCY,
        *([Field[Case]("Measured", lambda case: decibels(case.figures.measured_dbm), "dBm")] if single else chains),
        Field("Sum of chains", total, "dBm"),
        Field("Measured total", lambda case: "" if single else decibels(case.figures.stated_total_dbm), "dBm"),
        Field("Tune-up † + tolerance", tune_up, "dBm + dB"),
        Field("Evaluated", lambda case: decibels(case.figures.power_dbm), "dBm"),
        Field("Evaluated", lambda case: milliwatts(case.figures.power_dbm), "mW"),
    ]
    notes = [DECLARED] if any(case.figures.tune_up_dbm is not None for case in cases) else []
    if not single and any(case.figures.chain is not None for case in cases):
        notes.append("In a mode that uses one chain at a time, totals, tune-up and evaluated power are for one chain.")
    readings = [each for channel in channels.values() for each in channel.measurements if each.kind == "conducted"]
    notes.append(_instruments(readings))
    return tabulate(f"Conducted power: {radio.name}", cases, fields, note=" ".join(filter(None, notes)))


def _instruments(readings: list[Measurement]) -> str:
    """Return a sentence that names the instruments behind some readings, or nothing if none is on record."""
    names = {each.instrument: None for each in readings if each.instrument}
    if not names:
        return ""
    in_part = "" if all(each.instrument for each in readings) else " in part"
    return f"Measured{in_part} with {listing(names)}."


def _radiated(radio: Radio, channels: list[tuple[str, Channel]]) -> Iterator[Table]:
    readings = [
        (mode, channel, each) for mode, channel in channels for each in channel.measurements if each.kind != "conducted"
    ]
    fields: list[Field[tuple[str, Channel, Measurement]]] = [
        Field("Mode", lambda each: each[0], holds="text"),
        Field("Frequency", lambda each: frequencies(each[1].frequency_mhz, each[1].to_mhz), "MHz"),
        Field("Antenna set", lambda each: each[2].antenna_set or "", holds="text"),
        Field("Chain", lambda each: each[2].chain or "", holds="text"),
        Field("Sample", lambda each: each[2].sample, holds="text"),
        Field("Field strength", lambda each: decibels(each[2].field_dbuv_m), "dBµV/m"),
        Field("Measured at", lambda each: plain(each[2].field_distance_m), "m"),
        Field("EIRP", lambda each: decibels(each[2].eirp_dbm), "dBm"),
    ]
    if readings:
        note = _instruments([reading for _, _, reading in readings])
        yield tabulate(f"Radiated readings: {radio.name}", readings, fields, note=note)


def _duty_cycles(subject: Subject) -> Iterator[Table]:
    pulsed = [(radio, mode) for (radio, _), mode in subject.modes.items() if mode.duty_cycle < 1]
    fields: list[Field[tuple[str, Mode]]] = [
        Field("Radio", lambda each: each[0], holds="text"),
        Field("Mode", lambda each: each[1].name, holds="text"),
        Field("Duty cycle †", lambda each: plain(each[1].duty_cycle)),
        Field("Basis †", lambda each: each[1].duty_basis or "None given", holds="text"),
    ]
    if pulsed:
        note = DECLARED
        if len(pulsed) < len(subject.modes):
            note += " All other modes are evaluated as transmitting without a pause."
        yield tabulate("Duty cycles", pulsed, fields, note=note)
