"""The sheets that hold what was entered and measured."""

from dataclasses import dataclass, field

from calculations.rf import display
from calculations.rf.findings import Findings
from calculations.rf.formulas import DISTANCE, NONE
from calculations.rf.rows import Judge
from calculations.rf.rules import RULE_SETS
from calculations.rf.units import FIELD_TO_EIRP_DB, field_to_eirp_dbm
from compliance.exhibits.excel.sheets import Book, Cell, Columns, Entry, Formula, Rows
from compliance.exhibits.excel.validity import Choice, InputSheet, Number, unchanged
from devices.documents import vocabulary as v
from devices.documents.schema import Channel, DeviceDocument, Measurement, Mode, Radio

# The antenna set that a reading was radiated through (None if it is conducted), and its chain.
Port = tuple[str | None, str | None]

PLACE: Columns = {"radio": ("Radio", "name"), "mode": ("Mode", "name"), "frequency": ("Frequency (MHz)", "plain")}
BAND: Columns = {"band": ("Band (MHz)", "word")}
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
    "quantity": ("Quantity", "name"),
    "value": ("Value", "plain"),
    "limit": ("Limit", "plain"),
    "unit": ("Unit", "word"),
    "power": ("Holds up to (dBm)", "decibels"),
    "gain": ("Holds up to (dBi)", "decibels"),
    "distance": ("Holds from (cm)", "plain"),
    "position": ("Position", "word"),
    **BAND,
}

COMBINING_LABELS: dict[v.Combining, str] = {
    "one_chain": "One at a time",
    "highest_gain": "Highest gain",
    "uncorrelated": "Uncorrelated",
    "correlated": "Correlated",
}

# What each sheet's changeable columns may hold: the same as the device document's fields.
_IN_ANTENNAS = {
    "low": Number(v.FREQUENCY_MHZ),
    "high": Number(v.FREQUENCY_MHZ),
    "gain": Number(v.GAIN_DBI),
    "loss": Number(v.CABLE_LOSS_DB),
}
_IN_MODES: dict[str, Number | Choice] = {
    "combining": Choice(tuple(words for way, words in COMBINING_LABELS.items() if way != "one_chain")),
    "streams": Number(v.STREAMS, integer=True),
    "duty": Number(v.DUTY_CYCLE),
    "tune_up": Number(v.POWER_DBM, optional=True),
    "tolerance": Number(v.TOLERANCE_DB),
}
_IN_CHANNELS = {"tune_up": Number(v.POWER_DBM, optional=True), "tolerance": Number(v.TOLERANCE_DB, optional=True)}
_IN_READINGS = {
    "conducted": Number(v.POWER_DBM),
    "field": Number(v.FIELD_DBUV_M),
    "metres": Number(v.FIELD_DISTANCE_M),
    "eirp": Number(v.EIRP_DBM),
}
_IN_ASSESSMENTS = {
    "value": Number(v.ASSESSED_VALUE),
    "limit": Number(v.ASSESSED_LIMIT, optional=True),
    "power": Number(v.POWER_DBM, optional=True),
    "gain": Number(v.GAIN_DBI, optional=True),
    "distance": Number(v.DISTANCE_CM),
}


@dataclass
class Inputs:
    """The rows that hold each part of the device. Parts are told apart by `id()`, as two may be equal."""

    radiated: bool
    antennas: dict[str, Rows | None] = field(default_factory=dict)
    parts: dict[int, Rows] = field(default_factory=dict)
    readings: dict[int, dict[Port, Rows | None]] = field(default_factory=dict)
    bands: bool = False  # some channel is a band


def band_of(channel: Channel) -> str | None:
    """Return a band's edges as text, or None for a channel at one frequency."""
    return None if channel.to_mhz is None else display.frequencies(channel.frequency_mhz, channel.to_mhz)


def write_inputs(book: Book, device: DeviceDocument) -> Inputs:
    channels = [(radio, mode, each) for radio in device.radios for mode in radio.modes for each in mode.channels]
    inputs = Inputs(
        radiated=any(each.kind != "conducted" for *_, channel in channels for each in channel.measurements),
        bands=any(channel.to_mhz is not None for *_, channel in channels),
    )
    _antennas(book, device, inputs)
    _modes(book, device, inputs)
    _assessments(book, device, inputs)
    _channels(book, device, inputs, channels)
    columns = {**_READINGS, **(_RADIATED if inputs.radiated else {})}
    about = "Every reading, during a burst. Of a chain's, the highest counts."
    readings = InputSheet(book, "Readings", about, columns, _IN_READINGS)
    for radio, mode, channel in channels:
        inputs.readings[id(channel)] = _readings(readings, radio, mode, channel)
    return inputs


def _antennas(book: Book, device: DeviceDocument, inputs: Inputs) -> None:
    sheet = InputSheet(book, "Antennas", "Where ranges overlap, the highest gain counts.", _ANTENNAS, _IN_ANTENNAS)
    for antenna in device.antennas:
        before = sheet.last
        for band in antenna.gains:
            first = sheet.last == before
            loss = f"{sheet.letters['loss']}{before + 1}"
            cells: dict[str, Cell] = {
                "antenna": antenna.name,
                "source": antenna.gain_source.capitalize(),
                # A channel that is a band has rows at the edges of these ranges, so they cannot move.
                "low": band.from_mhz if inputs.bands else Entry(band.from_mhz),
                "high": band.to_mhz if inputs.bands else Entry(band.to_mhz),
                "gain": Entry(band.gain_dbi),
                "loss": Entry(antenna.cable_loss_db) if first else Formula(loss, antenna.cable_loss_db),
                "net": Formula(f"IF(ISNUMBER([gain]),[gain]-[loss],{NONE})", band.gain_dbi - antenna.cable_loss_db),
            }
            sheet.enter(cells, *_that_hold({"[low]<=[high]": band.from_mhz <= band.to_mhz}))
        inputs.antennas[antenna.name] = sheet.since(before)


def _modes(book: Book, device: DeviceDocument, inputs: Inputs) -> None:
    about = "Tune-up power is for all chains together, except where they are used one at a time."
    sheet = InputSheet(book, "Modes", about, _MODES, _IN_MODES)
    for radio in device.radios:
        for mode in radio.modes:
            # One chain at a time has a row for each chain, so a mode cannot be changed to or from it here.
            chains = 1 if mode.combining == "one_chain" else len(mode.chains or radio.chains)
            combining = COMBINING_LABELS[mode.combining]
            cells: dict[str, Cell] = {
                "radio": radio.name,
                "mode": mode.name,
                "combining": Entry(combining) if chains > 1 else combining,
                "streams": Entry(mode.streams) if chains > 1 else mode.streams,
                "duty": Entry(mode.duty_cycle),
                "tune_up": Entry(mode.tune_up_dbm),
                "tolerance": Entry(mode.tolerance_db),
            }
            conditions = {f"[streams]<={chains}": mode.streams <= chains}
            if chains > v.MAX_HIGHEST_GAIN_CHAINS:
                conditions[f'[combining]<>"{COMBINING_LABELS["highest_gain"]}"'] = mode.combining != "highest_gain"
            inputs.parts[id(mode)] = sheet.enter(cells, *_that_hold(conditions))


def _assessments(book: Book, device: DeviceDocument, inputs: Inputs) -> None:
    if "Assessments" not in book.pages:
        return
    about = "Results from outside the calculation. The Coverage sheet sets each against the rows that it names."
    sheet = InputSheet(book, "Assessments", about, _ASSESSMENTS, _IN_ASSESSMENTS)
    for radio in device.radios:
        for each in radio.assessments:
            cells: dict[str, Cell] = {
                "radio": radio.name,
                "reference": each.reference,
                "quantity": display.QUANTITY_LABELS[each.quantity],
                "value": Entry(each.value),
                "limit": Entry(each.limit),
                "unit": each.unit,
                "power": Entry(each.power_dbm),
                "gain": Entry(each.gain_dbi),
                "distance": Entry(each.distance_cm),
                "position": each.position,
                "band": display.frequencies(each.from_mhz, each.to_mhz),
            }
            required = {"COUNT([power],[gain])=2": None not in (each.power_dbm, each.gain_dbi)}
            inputs.parts[id(each)] = sheet.enter(cells, *_that_hold({} if each.quantity in v.FIELDS else required))


def _that_hold(conditions: dict[str, bool]) -> list[str]:
    """Return the conditions that the record meets. One that it breaks makes the device Incomplete already."""
    return [formula for formula, holds in conditions.items() if holds]


def _channels(book: Book, device: DeviceDocument, inputs: Inputs, channels: list[tuple[Radio, Mode, Channel]]) -> None:
    about = "A channel with no tune-up or tolerance of its own takes its mode's."
    if breaks := _moving_breaks(book, device) if inputs.bands else []:
        about += " A band is not valid at a new distance if it could be worst there at a frequency that has no row."
    sheet = InputSheet(book, "Channels", about, {**_CHANNELS, **(BAND if inputs.bands else {})}, _IN_CHANNELS)
    same_distance = unchanged(DISTANCE, device.distance_cm)
    for radio, mode, channel in channels:
        cells: dict[str, Cell] = {
            "radio": radio.name,
            "mode": mode.name,
            "frequency": channel.frequency_mhz,
            "label": channel.label,
            "tune_up": Entry(channel.tune_up_dbm),
            "tolerance": Entry(channel.tolerance_db),
            "band": band_of(channel),
        }
        outside_band = [
            f"OR({same_distance},{each}<=[frequency],{each}>={channel.to_mhz:.15G})"
            for each in (breaks if channel.to_mhz else [])
        ]
        inputs.parts[id(channel)] = sheet.enter(cells, *outside_band)


def _moving_breaks(book: Book, device: DeviceDocument) -> list[str]:
    """Return formulas for the frequencies at which a band needs a row, of those that move with the distance.

    Only a portable device's verdict can turn on one.
    """
    judges = [Judge(device, rule, Findings()) for rule in RULE_SETS.values() if rule.id in book.pages]
    return [
        test.formulas.moving_break(judge.use)
        for judge in judges
        for test in judge.tests
        if judge.portable and test.formulas.moving_break
    ]


def _readings(sheet: InputSheet, radio: Radio, mode: Mode, channel: Channel) -> dict[Port, Rows | None]:
    only_set = radio.antenna_sets[0].name if len(radio.antenna_sets) == 1 else ""
    by_port: dict[Port, list[Measurement]] = {}
    for each in channel.measurements:
        through = None if each.kind == "conducted" else each.antenna_set or only_set
        by_port.setdefault((through, each.chain), []).append(each)
    rows = {}
    for port, readings in by_port.items():
        before = sheet.last
        for each in readings:
            where = {"radio": radio.name, "mode": mode.name, "set": port[0], "chain": each.chain, "sample": each.sample}
            sheet.enter({**where, "frequency": channel.frequency_mhz, **_level(each)})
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
