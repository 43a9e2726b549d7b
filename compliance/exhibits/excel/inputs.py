"""The sheets that hold what was entered and measured."""

from dataclasses import dataclass, field
from typing import get_args

from calculations.rf.formulas import NONE
from calculations.rf.units import FIELD_TO_EIRP_DB, field_to_eirp_dbm
from compliance.exhibits.excel.sheets import Book, Columns, Entry, Formula, Rows, Sheet
from devices.documents.schema import Channel, DeviceDocument, Measurement, Mode, Radio
from devices.documents.vocabulary import DUTY_CYCLE, Combining

# The antenna set that a reading was radiated through (None if it is conducted), and its chain.
Port = tuple[str | None, str | None]

PLACE: Columns = {"radio": ("Radio", "name"), "mode": ("Mode", "name"), "frequency": ("Frequency (MHz)", "plain")}
_TUNE_UP: Columns = {"tune_up": ("Tune-up (dBm)", "decibels"), "tolerance": ("Tolerance (dB)", "decibels")}
_ANTENNAS: Columns = {
    "antenna": ("Antenna", "name"),
    "source": ("Source of gain", "word"),
    "low": ("From (MHz)", "plain"),
    "high": ("To (MHz)", "plain"),
    "gain": ("Gain (dBi)", "decibels"),
    "loss": ("Cable loss (dB)", "decibels"),
    "net": ("Gain after loss (dBi)", "decibels"),
}
_MODES: Columns = {
    "radio": ("Radio", "name"),
    "mode": ("Mode", "name"),
    "combining": ("Combining", "word"),
    "streams": ("Streams", "plain"),
    "duty": ("Duty cycle", "plain"),
    **_TUNE_UP,
}
_CHANNELS: Columns = {**PLACE, "label": ("Channel", "word"), **_TUNE_UP}
_READINGS: Columns = {
    **PLACE,
    "chain": ("Chain (blank: total)", "word"),
    "sample": ("Sample", "word"),
    "conducted": ("Conducted power (dBm)", "decibels"),
}
_RADIATED: Columns = {
    "set": ("Radiated through", "name"),
    "field": ("Field strength (dBµV/m)", "decibels"),
    "metres": ("Measured at (m)", "plain"),
    "eirp": ("EIRP (dBm)", "decibels"),
}
_ASSESSMENTS: Columns = {
    "radio": ("Radio", "name"),
    "reference": ("Reference", "name"),
    "quantity": ("Quantity", "word"),
    "value": ("Value", "plain"),
    "limit": ("Limit", "plain"),
    "unit": ("Unit", "word"),
    "power": ("Holds up to (dBm)", "decibels"),
    "gain": ("Holds up to (dBi)", "decibels"),
    "distance": ("Holds from (cm)", "plain"),
}


@dataclass
class Inputs:
    """The rows that hold each part of the device. Parts are told apart by `id()`, as two may be equal."""

    radiated: bool
    antennas: dict[str, Rows | None] = field(default_factory=dict)
    parts: dict[int, Rows] = field(default_factory=dict)
    readings: dict[int, dict[Port, Rows | None]] = field(default_factory=dict)


def write_inputs(book: Book, device: DeviceDocument) -> Inputs:
    channels = [(radio, mode, each) for radio in device.radios for mode in radio.modes for each in mode.channels]
    inputs = Inputs(any(each.kind != "conducted" for *_, channel in channels for each in channel.measurements))
    _antennas(book, device, inputs)
    _modes(book, device, inputs)
    _assessments(book, device, inputs)
    listed = Sheet(book, "Channels", "A channel with no tune-up or tolerance of its own takes its mode's.", _CHANNELS)
    columns = {**_READINGS, **(_RADIATED if inputs.radiated else {})}
    readings = Sheet(book, "Readings", "Every reading, during a burst. Of a chain's, the highest counts.", columns)
    for radio, mode, channel in channels:
        inputs.parts[id(channel)] = listed.add(
            radio=radio.name,
            mode=mode.name,
            frequency=channel.frequency_mhz,
            label=channel.label,
            tune_up=Entry(channel.tune_up_dbm),
            tolerance=Entry(channel.tolerance_db),
        )
        inputs.readings[id(channel)] = _readings(readings, radio, mode, channel)
    return inputs


def _antennas(book: Book, device: DeviceDocument, inputs: Inputs) -> None:
    sheet = Sheet(book, "Antennas", "Where ranges overlap, the highest gain counts.", _ANTENNAS)
    for antenna in device.antennas:
        before = sheet.last
        for band in antenna.gains:
            first = sheet.last == before
            loss = f"{sheet.letters['loss']}{before + 1}"
            sheet.add(
                antenna=antenna.name,
                source=antenna.gain_source,
                low=Entry(band.from_mhz),
                high=Entry(band.to_mhz),
                gain=Entry(band.gain_dbi),
                loss=Entry(antenna.cable_loss_db) if first else Formula(loss, antenna.cable_loss_db),
                net=Formula(f"IF(ISNUMBER([gain]),[gain]-[loss],{NONE})", band.gain_dbi - antenna.cable_loss_db),
            )
        inputs.antennas[antenna.name] = sheet.since(before)


def _modes(book: Book, device: DeviceDocument, inputs: Inputs) -> None:
    sheet = Sheet(book, "Modes", "Tune-up power is for all chains together, except in a one_chain mode.", _MODES)
    together = [each for each in get_args(Combining) if each != "one_chain"]
    for radio in device.radios:
        for mode in radio.modes:
            # One chain at a time has a row for each chain, so a mode cannot be changed to or from it here.
            chains = 1 if mode.combining == "one_chain" else len(mode.chains or radio.chains)
            inputs.parts[id(mode)] = sheet.add(
                radio=radio.name,
                mode=mode.name,
                combining=Entry(mode.combining) if chains > 1 else mode.combining,
                streams=Entry(mode.streams) if chains > 1 else mode.streams,
                duty=Entry(mode.duty_cycle),
                tune_up=Entry(mode.tune_up_dbm),
                tolerance=Entry(mode.tolerance_db),
            )
            between = {"criteria": "between", "ignore_blank": False}
            checks = {
                "combining": {"validate": "list", "source": together},
                "streams": {"validate": "integer", "minimum": 1, "maximum": max(chains, 1), **between},
                "duty": {"validate": "decimal", "minimum": DUTY_CYCLE.low, "maximum": DUTY_CYCLE.high, **between},
            }
            for key in checks if chains > 1 else ["duty"]:
                sheet.page.data_validation(f"{sheet.letters[key]}{sheet.last}", checks[key])


def _assessments(book: Book, device: DeviceDocument, inputs: Inputs) -> None:
    if "Assessments" not in book.pages:
        return
    about = "A row keeps the assessment that decides it on record, for as long as its power, gain and distance hold."
    sheet = Sheet(book, "Assessments", about, _ASSESSMENTS)
    for radio in device.radios:
        for each in radio.assessments:
            inputs.parts[id(each)] = sheet.add(
                radio=radio.name,
                reference=each.reference,
                quantity=each.quantity,
                value=each.value,
                limit=each.limit,
                unit=each.unit,
                power=each.power_dbm,
                gain=each.gain_dbi,
                distance=each.distance_cm,
            )


def _readings(sheet: Sheet, radio: Radio, mode: Mode, channel: Channel) -> dict[Port, Rows | None]:
    only_set = radio.antenna_sets[0].name if len(radio.antenna_sets) == 1 else ""
    by_port: dict[Port, list[Measurement]] = {}
    for each in channel.measurements:
        through = None if each.kind == "conducted" else each.antenna_set or only_set
        by_port.setdefault((through, each.chain), []).append(each)
    rows = {}
    for port, readings in by_port.items():
        before = sheet.last
        for each in readings:
            cells = _level(each)
            where = {"radio": radio.name, "mode": mode.name, "set": port[0], "chain": each.chain, "sample": each.sample}
            sheet.add(**where, frequency=channel.frequency_mhz, **cells)
        rows[port] = sheet.since(before)
    return rows


def _level(reading: Measurement) -> dict[str, Entry | Formula]:
    if reading.kind == "conducted":
        return {"conducted": Entry(reading.power_dbm)}
    if reading.field_dbuv_m is None or not reading.field_distance_m:
        return {"eirp": Entry(reading.eirp_dbm)}
    eirp = f"IF(COUNT([field],[metres])=2,[field]+20*LOG10([metres])-{FIELD_TO_EIRP_DB},{NONE})"
    return {
        "field": Entry(reading.field_dbuv_m),
        "metres": Entry(reading.field_distance_m),
        "eirp": Formula(eirp, field_to_eirp_dbm(reading.field_dbuv_m, reading.field_distance_m)),
    }
