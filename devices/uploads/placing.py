"""Finds each reading's channel on a device, and adds the modes and channels that are new."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from django.db import connection

from devices.documents.schema import Channel, DeviceDocument, Mode, Part, Radio
from devices.documents.store import new_ids
from devices.documents.values import name_key, quoted
from devices.errors import MAX_PROBLEMS, Problem
from devices.uploads import bands
from devices.uploads.results import ChannelFacts

# Radio, mode and frequency, as a reader gives them.
Place = tuple[str, str, float]

_EDIT_CHANNELS = """
    UPDATE devices_channel channel SET (label, tune_up_dbm, tolerance_db) = (given.label, given.dbm, given.db)
    FROM unnest(%s::bigint[], %s::text[], %s::float8[], %s::float8[]) given (id, label, dbm, db)
    WHERE channel.id = given.id
"""


class Placing:
    """Maps a file's radios, modes and frequencies to channels, and tracks which are new or edited.

    `device` is not modified, and nothing is written until `store`.
    """

    def __init__(self, device: DeviceDocument, places: Iterable[Place]) -> None:
        self.device = device
        self.channels: dict[Place, Channel] = {}
        self.known_ids: list[int] = []
        self.new_modes: list[tuple[Radio, Mode]] = []
        self.new_channels: list[tuple[Mode, Channel]] = []
        self.edited: dict[int, Channel] = {}
        self.warnings: list[Problem] = []
        self._modes: dict[tuple[str, str], tuple[Mode, dict[float, Channel]]] = {}
        for place in places:
            mode, channels = self._modes.get(place[:2]) or self._find_mode(*place[:2])
            channel = channels.get(key := _to_the_millihertz(place[2]))
            if channel is None:
                channel = channels[key] = Channel(frequency_mhz=place[2])
                self.new_channels.append((mode, channel))
            elif channel.id:
                self.known_ids.append(channel.id)
            self.channels[place] = channel
        for mode, channels in self._modes.values():
            edges = [(each.frequency_mhz, each.to_mhz) for each in mode.channels if each.to_mhz]
            new_mhz = [each.frequency_mhz for each in channels.values() if edges and not each.id]
            self.warnings += bands.channels_within(mode.name, edges, new_mhz)[:MAX_PROBLEMS]

    def describe(self, facts: ChannelFacts) -> None:
        """Apply a label or tune-up to its channel, and warn if the tune-up is lowered.

        A value that the channel already inherits from its mode is not copied onto it. A band keeps its label, and a
        tune-up that is higher than the file's.
        """
        mode, _ = self._modes[facts.radio, facts.mode]
        place = facts.radio, facts.mode, facts.frequency_mhz
        old = self.channels[place]
        new = replace(old) if old.id else old
        tune_up_dbm, tolerance_db = _effective_tune_up(old, mode)
        new.label = (old.label if old.to_mhz else "") or facts.label or old.label
        if facts.tune_up_dbm not in (None, tune_up_dbm):
            new.tune_up_dbm = facts.tune_up_dbm
        if facts.tolerance_db not in (None, tolerance_db):
            new.tolerance_db = facts.tolerance_db
        now_dbm = sum(each or 0 for each in _effective_tune_up(new, mode))
        if tune_up_dbm is not None and now_dbm < (was_dbm := tune_up_dbm + tolerance_db) - 1e-9:
            if old.to_mhz:
                new.tune_up_dbm, new.tolerance_db = old.tune_up_dbm, old.tolerance_db
                warning = bands.tune_up_kept(mode.name, old.frequency_mhz, facts.line)
            else:
                message = (
                    f"The highest tune-up power of {quoted(mode.name)} at {facts.frequency_mhz:.10g} MHz "
                    f"was lowered from {was_dbm:.6g} to {now_dbm:.6g} dBm."
                )
                warning = Problem(message, line=facts.line)
            if len(self.warnings) < MAX_PROBLEMS:
                self.warnings.append(warning)
        if old.id and new != old:
            self.edited[old.id] = new

    def grown(self) -> DeviceDocument:
        """Return a copy of the device with the new modes and channels added."""
        added: dict[int, list[Channel]] = {}
        for mode, channel in self.new_channels:
            added.setdefault(id(mode), []).append(channel)
        radios = []
        for radio in self.device.radios:
            modes = [*radio.modes, *(mode for owner, mode in self.new_modes if owner is radio)]
            modes = [replace(mode, channels=mode.channels + added.get(id(mode), [])) for mode in modes]
            radios.append(replace(radio, modes=modes))
        return replace(self.device, radios=radios)

    def store(self) -> None:
        """Write the new and edited modes and channels, giving each an id. Call it inside `changing`."""
        key = self.device.id
        _assign_ids("mode", [mode for _, mode in self.new_modes])
        _assign_ids("channel", [channel for _, channel in self.new_channels])
        if self.new_modes:
            copy_rows(
                "devices_mode",
                {"device_id": "uuid", "id": "int8", "radio_id": "int8", "name": "text"},
                ((key, mode.id, radio.id, mode.name) for radio, mode in self.new_modes),
            )
        if self.new_channels:
            copy_rows(
                "devices_channel",
                {"device_id": "uuid", "id": "int8", "mode_id": "int8", "frequency_mhz": "float8", "label": "text"}
                | {"tune_up_dbm": "float8", "tolerance_db": "float8"},
                (
                    (key, each.id, mode.id, each.frequency_mhz, each.label, each.tune_up_dbm, each.tolerance_db)
                    for mode, each in self.new_channels
                ),
            )
        if self.edited:
            rows = [(each.id, each.label, each.tune_up_dbm, each.tolerance_db) for each in self.edited.values()]
            run_on_columns(_EDIT_CHANNELS, rows)

    def _find_mode(self, radio_name: str, name: str) -> tuple[Mode, dict[float, Channel]]:
        radio = next(radio for radio in self.device.radios if radio.name == radio_name)
        mode = next((mode for mode in radio.modes if mode.name == name), None)
        mode = mode or next((mode for mode in radio.modes if name_key(mode.name) == name_key(name)), None)
        if mode is None:
            mode = Mode(name=name)
            self.new_modes.append((radio, mode))
        channels = {_to_the_millihertz(channel.frequency_mhz): channel for channel in mode.channels}
        self._modes[radio_name, name] = mode, channels
        return mode, channels


def copy_rows(table: str, types: dict[str, str], rows: Iterable[Sequence[Any]]) -> None:
    """Insert rows with a binary COPY. `types` gives each column's PostgreSQL type, in the rows' order."""
    with (
        connection.cursor() as cursor,
        connection.wrap_database_errors,
        cursor.copy(f"COPY {table} ({', '.join(types)}) FROM STDIN (FORMAT BINARY)") as copy,
    ):
        copy.set_types(list(types.values()))
        for row in rows:
            copy.write_row(row)


def run_on_columns(statement: str, rows: Sequence[Sequence[Any]], *more: Any) -> None:
    """Run a statement that takes an array per column of `rows`, and then `more`."""
    with connection.cursor() as cursor:
        cursor.execute(statement, [*map(list, zip(*rows, strict=True)), *more])


def _assign_ids(part: str, parts: Sequence[Part]) -> None:
    if parts:
        for each, key in zip(parts, new_ids(part, len(parts)), strict=True):
            each.id = key


def _effective_tune_up(channel: Channel, mode: Mode) -> tuple[float | None, float]:
    return (
        mode.tune_up_dbm if channel.tune_up_dbm is None else channel.tune_up_dbm,
        mode.tolerance_db if channel.tolerance_db is None else channel.tolerance_db,
    )


def _to_the_millihertz(frequency_mhz: float) -> float:
    """Round a frequency for matching, so that float noise such as 2412.0000000000005 makes no new channel."""
    return round(frequency_mhz, 9)
