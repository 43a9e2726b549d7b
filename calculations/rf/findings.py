"""Collects the findings of one evaluation, so that a thousand rows with one cause give one finding."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Protocol

from calculations.rf.finding_codes import Cause, Scope
from calculations.rf.results import Finding


class Located(Protocol):
    """A mode of a radio, as far as a finding needs to know it. `sources.RfSource` is one."""

    scopes: dict[Scope, str]
    first_channel: int

    def placeholders(self, channel: int | None) -> dict[str, str]: ...


@dataclass(slots=True)
class _Entry:
    """A finding in the making, with the channels and rule sets that have shown its cause so far."""

    cause: Cause
    path: str
    statement: str
    advice: str
    channels: set[int] = field(default_factory=set)
    rules: dict[str | None, None] = field(default_factory=dict)

    @classmethod
    def worded(cls, cause: Cause, figures: tuple[object, ...], placeholders: dict[str, str]) -> "_Entry":
        path, statement, advice = (
            template.format(*figures, **placeholders) for template in (cause.path, cause.message, cause.advice)
        )
        return cls(cause, path, statement, advice)

    def finding(self) -> Finding:
        others = max(len(self.channels) - 1, 0)
        likewise = f"The same goes for {others:,} more channel{'s' if others > 1 else ''}." if others else ""
        return Finding(
            code=self.cause.code,
            severity=self.cause.severity,
            path=self.path,
            message=" ".join(filter(None, (self.statement, self.advice, likewise))),
            count=others + 1,
            rules=None if None in self.rules else [rule for rule in self.rules if rule],
            statement=" ".join(filter(None, (self.statement, likewise))),
            advice=self.advice or None,
        )


class Findings:
    """The findings so far. The first channel to show a cause gives the finding its words; later ones are counted."""

    def __init__(self) -> None:
        self._entries: dict[Hashable, _Entry] = {}

    def note(
        self,
        cause: Cause,
        source: Located,
        channel: int | None,
        figures: tuple[object, ...] = (),
        about: Hashable = None,
        rule: str | None = None,
    ) -> None:
        """Note a cause in a mode. `about` tells apart causes of one kind in one scope, such as two antennas."""
        key = cause, source.scopes[cause.scope], about
        entry = self._entries.get(key)
        if entry is None:
            entry = self._entries[key] = _Entry.worded(cause, figures, source.placeholders(channel))
        if channel is not None:
            entry.channels.add(source.first_channel + channel)
        entry.rules[rule] = None

    def note_device(self, cause: Cause, *figures: object, rule: str | None = None) -> None:
        """Note a cause that belongs to no one mode."""
        self._entries.setdefault((cause, figures), _Entry.worded(cause, figures, {})).rules[rule] = None

    @property
    def has_errors(self) -> bool:
        return any(entry.cause.severity == "error" for entry in self._entries.values())

    def has_errors_under(self, rule: str) -> bool:
        """Whether an error holds under this rule set, or under all."""
        errors = (entry for entry in self._entries.values() if entry.cause.severity == "error")
        return any(None in entry.rules or rule in entry.rules for entry in errors)

    def listed(self) -> list[Finding]:
        """Return the errors and then the warnings, each in the order met."""
        return sorted((entry.finding() for entry in self._entries.values()), key=lambda each: each.severity != "error")


def statement_of(finding: Finding) -> str:
    """Return what was found without the advice, for a reader who cannot act on it."""
    return finding.statement or finding.message
