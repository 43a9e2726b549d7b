"""Compare two revisions of a device: which inputs differ, and how the ratios and verdicts changed."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, Literal, NamedTuple
from uuid import UUID

from calculations.evaluations import evaluation_at
from calculations.rf import display
from calculations.rf.results import VERDICTS, Verdict
from calculations.rf.rules import RULE_SETS
from devices.documents.store import no_rows
from devices.history.changes import Comparison
from devices.history.images import Rows
from devices.history.past import snapshot_at
from devices.history.wording import Difference

Level = Literal["device", "rule", "group", "row"]
_LEVELS: tuple[Level, ...] = ("device", "rule", "group", "row")


@dataclass(slots=True)
class Outcome:
    """A verdict and its ratio: the worst for a device or a rule set, and the sum for a group."""

    verdict: Verdict
    ratio: float | None
    partly_exempt: bool = False


@dataclass(slots=True)
class ResultChange:
    """A result that differs. `old` or `new` is null where that revision has no such result.

    `path` starts with the rule set's id, and `text`, which is for people, with its title.
    """

    level: Level
    rule: str | None
    path: str
    old: Outcome | None
    new: Outcome | None
    text: str


@dataclass(frozen=True)
class RevisionDiff:
    """The differences between two revisions, with the device's overall outcome in each.

    `results` runs from the device down to rows. At each level, changed verdicts come first, then the worst verdicts,
    then the highest ratios.
    """

    old: Outcome | None
    new: Outcome | None
    inputs: Comparison
    results: list[ResultChange]

    def __getitem__(self, window: slice) -> list[tuple[list[Difference] | None, ResultChange | None]]:
        """Return one page of inputs and results in pairs, padding the shorter list with None."""
        return list(zip_longest(self.inputs[window], self.results[window]))


class _Result(NamedTuple):
    level: Level
    rule: str | None
    path: str
    outcome: Outcome


def diff_revisions(device_id: UUID, old: int, new: int) -> RevisionDiff:
    """Return what changes from revision `old` to revision `new`.

    Either may be the later one. Revision 0 stands for the time before the device existed.
    """
    rows = [snapshot_at(device_id, revision).rows if revision else no_rows() for revision in (old, new)]
    before, after = (
        dict(_results(evaluation_at(device_id, revision), state)) if state["device"] else {}
        for revision, state in zip((old, new), rows, strict=True)
    )
    pairs = [(before.get(key), after.get(key)) for key in after | before]
    changed = [_change(a, b) for a, b in pairs if not (a and b and _same(a.outcome, b.outcome))]
    overall = [side["device"].outcome if side else None for side in (before, after)]
    return RevisionDiff(overall[0], overall[1], Comparison(*rows), sorted(changed, key=_display_order))


def _results(evaluation: dict[str, Any], rows: Rows) -> Iterator[tuple[Hashable, _Result]]:
    """Yield each result with a key made of ids, so that a renamed part is still compared with itself."""
    radios, groups = ({image["name"]: image["id"] for image in rows[part]} for part in ("radio", "group"))
    sets, modes = ({(i["radio_id"], i["name"]): i["id"] for i in rows[part]} for part in ("antenna_set", "mode"))
    radios_with_several_sets = {radio for radio in radios.values() if sum(owner == radio for owner, _ in sets) > 1}
    ratios = [result["worst_ratio"] for result in evaluation["results"] if result["worst_ratio"] is not None]
    overall = Outcome(evaluation["verdict"], max(ratios, default=None), evaluation["partly_exempt"])
    yield "device", _Result("device", None, "device", overall)
    for result in evaluation["results"]:
        rule = result["rule"]
        outcome = Outcome(result["verdict"], result["worst_ratio"], result["partly_exempt"])
        yield (rule,), _Result("rule", rule, rule, outcome)
        for group in result["groups"]:
            outcome = Outcome(group["verdict"], group["ratio"])
            path = f"{rule} / simultaneous group {group['name']}"
            yield (rule, groups.get(group["name"], group["name"])), _Result("group", rule, path, outcome)
        for row in result["rows"]:
            radio = radios[row["radio"]]
            key = (rule, radio, sets.get((radio, row["antenna_set"])), modes.get((radio, row["mode"])))
            # A band is known by its lower edge, since the frequency at which it is worst can move.
            channel_mhz = row["from_mhz"] or row["frequency_mhz"]
            path = f"{rule} / {row['radio']} / {row['mode']} / {display.frequencies(channel_mhz, row['to_mhz'])} MHz"
            if radio in radios_with_several_sets:
                path += f" / antenna set {row['antenna_set']}"
            yield (*key, channel_mhz), _Result("row", rule, path, Outcome(row["verdict"], row["ratio"]))


def _same(old: Outcome, new: Outcome) -> bool:
    # Ratios are compared to twelve digits, so that adding a sum's terms in another order does not count as a change.
    return old.verdict == new.verdict and display.plain(old.ratio) == display.plain(new.ratio)


def _change(before: _Result | None, after: _Result | None) -> ResultChange:
    result = after or before
    assert result is not None
    old, new = (side.outcome if side else None for side in (before, after))
    name = result.path
    if result.rule in RULE_SETS:
        name = RULE_SETS[result.rule].title + name.removeprefix(result.rule)
    text = f"{name}: {_describe(old)} → {_describe(new)}"
    return ResultChange(result.level, result.rule, result.path, old, new, text)


def _describe(outcome: Outcome | None) -> str:
    if outcome is None:
        return "none"
    verdict = display.verdict_label(outcome.verdict, outcome.partly_exempt).lower()
    return verdict if outcome.ratio is None else f"{verdict} (ratio {display.ratio(outcome.ratio)})"


def _display_order(change: ResultChange) -> tuple[int, bool, int, float]:
    sides = [side for side in (change.old, change.new) if side]
    same_verdict = len({side.verdict for side in sides}) == 1
    worst = min(VERDICTS.index(side.verdict) for side in sides)
    return _LEVELS.index(change.level), same_verdict, worst, -max(side.ratio or 0 for side in sides)
