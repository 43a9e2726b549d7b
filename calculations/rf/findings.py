"""Collects findings, so that a thousand rows with one cause give one."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from calculations.rf import display
from calculations.rf.finding_codes import INVALID_INPUT, Cause
from calculations.rf.results import Finding

if TYPE_CHECKING:
    from calculations.rf.sources import Source


_OTHERS = " The same goes for "


@dataclass(slots=True)
class _Entry:
    cause: Cause
    path: str
    message: str
    channels: set[int] = field(default_factory=set)
    rules: dict[str | None, None] = field(default_factory=dict)

    def finding(self) -> Finding:
        others = len(self.channels) - 1
        message = self.message
        if others > 0:
            message += f"{_OTHERS}{others:,} more channel{'s' if others > 1 else ''}."
        rules = [rule for rule in self.rules if rule] or None
        return Finding(self.cause.code, self.cause.severity, self.path, message, max(others, 0) + 1, rules)


class Findings:
    """The first channel to show a cause words its finding; later ones are only counted."""

    def __init__(self) -> None:
        self._entries: dict[Hashable, _Entry] = {}

    def note(
        self,
        cause: Cause,
        source: Source,
        channel: int | None,
        figures: tuple[object, ...] = (),
        about: Hashable = None,
        rule: str | None = None,
    ) -> None:
        """Note a cause in a mode. `about` tells apart causes of one kind in one scope, such as two antennas."""
        key = cause, source.scopes[cause.scope], about
        entry = self._entries.get(key)
        if entry is None:
            names = _names(source, channel)
            path, message = cause.path.format(*figures, **names), cause.message.format(*figures, **names)
            entry = self._entries[key] = _Entry(cause, path, message)
        if channel is not None:
            entry.channels.add(source.first_channel + channel)
        entry.rules[rule] = None

    def note_device(self, cause: Cause, *figures: object, rule: str | None = None) -> None:
        """Note a cause that belongs to no one mode."""
        entry = _Entry(cause, cause.path.format(*figures), cause.message.format(*figures))
        self._entries.setdefault((cause, figures), entry).rules[rule] = None

    @property
    def has_errors(self) -> bool:
        return any(entry.cause.severity == "error" for entry in self._entries.values())

    def listed(self) -> list[Finding]:
        """Errors first, each kind in the order met."""
        return sorted((entry.finding() for entry in self._entries.values()), key=lambda each: each.severity != "error")


def statement_of(finding: Finding) -> str:
    """What was found, for a reader who cannot act on it: the message without its last sentence, the advice."""
    if finding.code == INVALID_INPUT.code:
        return finding.message
    message, *others = finding.message.rpartition(_OTHERS) if finding.count > 1 else [finding.message]
    facts = message.rpartition(". ")[0]
    return f"{facts}.{''.join(others)}" if facts else finding.message


def _names(source: Source, index: int | None) -> dict[str, str]:
    names = {
        "radio": source.radio.name,
        "mode": source.mode.name,
        "radio_path": source.scopes["radio"],
        "mode_path": source.scopes["mode"],
    }
    if index is not None:
        channel, path = source.mode.channels[index], f"{names['mode_path']}.channels[{index}]"
        names["where"] = f"{source.radio.name} / {source.mode.name} / {display.plain(channel.frequency_mhz)} MHz"
        names["channel_path"] = path
        names["tune_up_path"] = f"{names['mode_path'] if channel.tune_up_dbm is None else path}.tune_up_dbm"
    return names
