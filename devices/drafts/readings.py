"""Edit a draft's readings, one sheet at a time. A sheet has at most one reading for each channel and chain."""

import math
from collections import Counter
from datetime import tzinfo
from typing import Any, NamedTuple

from devices.documents.parsing import parse_document
from devices.documents.references import Json
from devices.documents.vocabulary import ReadingKind
from devices.drafts.draft import Draft, Node, stated
from devices.errors import InvalidError, Problem
from devices.uploads import bands
from devices.uploads.options import Options
from devices.uploads.parsing import read_upload
from devices.uploads.results import ChannelFacts, Parsed, Reading

VALUE_FIELDS: dict[ReadingKind, str] = {"conducted": "power_dbm", "eirp": "eirp_dbm", "field": "field_dbuv_m"}
# What the readings in one row of a sheet usually share.
DETAILS = ("field_distance_m", "instrument", "measured_at")


class Sheet(NamedTuple):
    """Identifies one grid of a radio's readings: those of one kind, sample and antenna set.

    `antenna_set` is set only for radiated readings of a radio with several.
    """

    kind: ReadingKind = "conducted"
    sample: str = ""
    antenna_set: str = ""


def reading_kind(reading: Json) -> ReadingKind:
    """Return a reading's kind, from which of its values is set."""
    if reading["power_dbm"] is not None:
        return "conducted"
    return "eirp" if reading["eirp_dbm"] is not None else "field"


def sheet_of(reading: Json, radio: Json) -> Sheet:
    antenna_set = reading["antenna_set"] if len(radio["antenna_sets"]) > 1 else None
    return Sheet(reading_kind(reading), reading["sample"], antenna_set or "")


def sheets_of(radio: Node) -> Counter[Sheet]:
    """Return a radio's sheets, with the number of readings on each."""
    return Counter(sheet_of(each, radio.part) for node in channels_of(radio) for each in node.part["measurements"])


def channels_of(radio: Node) -> list[Node]:
    return [channel for mode in radio.children("modes") for channel in mode.children("channels")]


def row_of(channel: Node, sheet: Sheet) -> dict[str | None, Json]:
    """Return a channel's readings on one sheet, by chain. The key None is the total of all chains."""
    radio = channel.above("radios").part
    return {each["chain"]: each for each in channel.part["measurements"] if sheet_of(each, radio) == sheet}


def shared(row: dict[str | None, Json], name: str) -> Any:
    """Return a field's value if it is the same in all of a row's readings, or else None."""
    values = {reading[name] for reading in row.values()}
    return values.pop() if len(values) == 1 else None


def set_reading(draft: Draft, channel: Node, sheet: Sheet, chain: str | None, value: float | None) -> None:
    """Set one reading's value, or remove the reading for None. A new one copies the `DETAILS` that its row shares."""
    row = row_of(channel, sheet)
    if chain in row and value is None:
        draft.remove(Node("measurements", row[chain], channel))
    elif chain in row:
        row[chain][VALUE_FIELDS[sheet.kind]] = value
    elif value is not None:
        details = {name: detail for name in DETAILS if (detail := shared(row, name)) is not None}
        _add(draft, channel, sheet, chain).update(details, **{VALUE_FIELDS[sheet.kind]: value})


def name_sample(radio: Node, sheet: Sheet) -> None:
    """Give this sheet's sample to the readings of the same kind and antenna set that have none."""
    for channel in channels_of(radio):
        for reading in row_of(channel, sheet._replace(sample="")).values():
            reading["sample"] = sheet.sample


def paste_table(draft: Draft, text: str, options: Options, zone: tzinfo) -> Parsed:
    """Parse a pasted lab table like an upload, and put its readings in the draft.

    Raises `InvalidError` without changing the draft.
    """
    names = stated("device", draft.data, ("channels", "assessments", "simultaneous"))
    try:
        outline = parse_document(
            {"name": "Draft", "category": "mobile"} | {k: names[k] for k in ("antennas", "radios")}
        )
    except InvalidError as error:
        advice = Problem("The table is read against the antennas, radios and modes. Put those right first.")
        raise InvalidError([advice, *error.problems]) from None
    parsed = read_upload(text.encode(errors="replace"), options, outline, zone)
    find_channel = _ChannelFinder(draft)
    for reading in parsed.readings:
        channel, sheet = find_channel(*reading[:3]), Sheet(reading.kind, reading.sample, reading.antenna_set or "")
        if channel.part["to_mhz"] and _is_lower(reading, row_of(channel, sheet).get(reading.chain)):
            beside = bands.beside_the_band(reading)
            parsed.warnings.append(bands.reading_set_beside(beside))
            sheet = sheet._replace(sample=beside.sample)
        part = row_of(channel, sheet).get(reading.chain) or _add(draft, channel, sheet, reading.chain)
        figures = {VALUE_FIELDS[reading.kind]: reading.value, "field_distance_m": reading.field_distance_m}
        measured_at = reading.measured_at and reading.measured_at.isoformat().replace("+00:00", "Z")
        details = {"instrument": reading.instrument, "measured_at": measured_at}
        # A different value is a new measurement, so it does not keep the old one's instrument and time.
        is_same = figures.items() <= part.items()
        part.update(figures | {name: detail for name, detail in details.items() if detail or not is_same})
    for facts in parsed.channels:
        channel = find_channel(facts.radio, facts.mode, facts.frequency_mhz)
        is_band, label = bool(channel.part["to_mhz"]), channel.part["label"]
        channel.part["label"] = label if is_band and label else facts.label or label
        if is_band and _lowers_tune_up(facts, channel):
            parsed.warnings.append(bands.tune_up_kept(facts.mode, facts.frequency_mhz, facts.line))
            continue
        for name in ("tune_up_dbm", "tolerance_db"):
            if getattr(facts, name) not in (None, in_force(channel, name)):
                channel.part[name] = getattr(facts, name)
    return parsed


def _is_lower(reading: Reading, old: Json | None) -> bool:
    """Return whether a pasted reading is below the one in its cell. Field strengths are compared at one distance."""
    if old is None or (value := old[VALUE_FIELDS[reading.kind]]) is None:
        return False
    return bool(
        reading.value + 20 * math.log10((reading.field_distance_m or 1) / (old["field_distance_m"] or 1)) < value
    )


def _lowers_tune_up(facts: ChannelFacts, channel: Node) -> bool:
    """Return whether a pasted tune-up, with its tolerance, is below the channel's."""
    tune_up_dbm, tolerance_db = in_force(channel, "tune_up_dbm"), in_force(channel, "tolerance_db")
    if tune_up_dbm is None:
        return False
    new_dbm = tune_up_dbm if facts.tune_up_dbm is None else facts.tune_up_dbm
    new_db = tolerance_db if facts.tolerance_db is None else facts.tolerance_db
    return bool(new_dbm + new_db < tune_up_dbm + tolerance_db - 1e-9)


def in_force(channel: Node, name: str) -> Any:
    """Return a channel's effective tune-up or tolerance: its own, or else its mode's."""
    return channel.above("modes").part[name] if channel.part[name] is None else channel.part[name]


def unused_channels(radio: Node) -> list[Node]:
    """Return the channels with neither a reading nor a tune-up, such as a preset's untested ones."""
    return [n for n in channels_of(radio) if not n.part["measurements"] and in_force(n, "tune_up_dbm") is None]


def remove_unused_channels(draft: Draft, radio: Node) -> None:
    """Remove a radio's unused channels, and each mode that had no others."""
    for channel in unused_channels(radio):
        mode = channel.above("modes")
        draft.remove(channel if len(mode.part["channels"]) > 1 else mode)


def _add(draft: Draft, channel: Node, sheet: Sheet, chain: str | None) -> Json:
    fields = {"chain": chain, "sample": sheet.sample, "antenna_set": sheet.antenna_set or None}
    return draft.add(channel, "measurements", **fields).part


class _ChannelFinder:
    """Finds a channel by radio, mode and frequency, and adds what is missing."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._modes: dict[tuple[str, str], tuple[Node, dict[float, Node]]] = {}

    def __call__(self, radio_name: str, name: str, frequency_mhz: float) -> Node:
        draft = self._draft
        if (radio_name, name) not in self._modes:
            radio = draft.root.named("radios", radio_name)
            assert radio is not None
            mode = radio.named("modes", name) or draft.add(radio, "modes", name=name)
            known = {round(each.part["frequency_mhz"] or 0, 9): each for each in mode.children("channels")}
            self._modes[radio_name, name] = mode, known
        mode, known = self._modes[radio_name, name]
        if (key := round(frequency_mhz, 9)) not in known:
            known[key] = draft.add(mode, "channels", frequency_mhz=frequency_mhz)
        return known[key]
