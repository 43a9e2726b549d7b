"""What an evaluation says. Field names are the JSON names, nothing is rounded, and what does not apply is None."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, get_args

Verdict = Literal["fail", "incomplete", "needs_evaluation", "exempt", "pass"]
Severity = Literal["error", "warning"]

VERDICTS: tuple[Verdict, ...] = get_args(Verdict)  # worst first
ACCEPTED: frozenset[Verdict] = frozenset({"exempt", "pass"})
# Data or a measurement is missing, so the ratios known may be far too low.
UNSETTLED: frozenset[Verdict] = frozenset({"incomplete", "needs_evaluation"})

_CONCERN: dict[Verdict, int] = {"fail": 3, "incomplete": 2, "needs_evaluation": 1, "exempt": 0, "pass": 0}


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """Return the worst of some verdicts. With none, nothing was shown to pass, which is `incomplete`."""
    return min(set(verdicts), key=VERDICTS.index, default="incomplete")


@dataclass(slots=True)
class Exemption:
    """One test for exemption from evaluation, met or not. `unrounded_value` is set where the rule rounds `value`."""

    test: str
    value: float
    threshold: float
    unit: str | None
    ratio: float
    exempt: bool
    unrounded_value: float | None = None


@dataclass(slots=True)
class Row:
    """One radio, antenna set, mode and channel under one rule set.

    `power_dbm` is conducted, as evaluated, before the duty cycle; `eirp_mw` is time-averaged. `chain` is the chain
    shown for a `one_chain` mode. `antenna_set` is None for a radio that has none yet. For a band, `from_mhz` and
    `to_mhz` are its edges, and `frequency_mhz` is where it is worst under this rule set.
    """

    radio: str
    antenna_set: str | None
    mode: str
    frequency_mhz: float
    chain: str | None
    measured_dbm: float | None
    power_dbm: float | None
    gain_dbi: float | None
    duty_cycle: float
    eirp_mw: float | None
    power_density_mw_cm2: float | None = None
    e_field_v_m: float | None = None
    limit_mw_cm2: float | None = None
    ratio: float | None = None
    margin_db: float | None = None
    min_distance_cm: float | None = None
    max_gain_dbi: float | None = None
    allowed_gain_dbi: float | None = None
    verdict: Verdict = "incomplete"
    assessment: str | None = None
    exemption: Exemption | None = None
    erp_mw: float | None = None
    from_mhz: float | None = None
    to_mhz: float | None = None

    @property
    def channel_mhz(self) -> float:
        """Its channel's `frequency_mhz`, which is the same under every rule set, and unique in the mode."""
        return self.from_mhz or self.frequency_mhz

    @property
    def is_measured(self) -> bool:
        """Whether a measurement decides it. A cited threshold, the other kind of assessment, never passes or fails."""
        return self.assessment is not None and self.verdict in ("pass", "fail")


def concern(row: Row) -> tuple[float, ...]:
    """A sort key that puts the worst row last.

    It goes by verdict, `pass` and `exempt` alike, and then by ratio. Rows that tie in both are ranked by unrounded
    value, and then by measured power.
    """
    return _CONCERN[row.verdict], *by_ratio(row)


def by_ratio(row: Row) -> tuple[float, float, float]:
    """A sort key like `concern`, but whatever the verdict."""
    unrounded = row.exemption and row.exemption.unrounded_value
    return row.ratio or 0.0, unrounded or 0.0, -math.inf if row.measured_dbm is None else row.measured_dbm


@dataclass(slots=True)
class MemberTerm:
    """A radio's part in a group's sum: `term` is `count` × `ratio`, from the row named here."""

    radio: str
    count: int
    antenna_set: str | None
    mode: str | None
    frequency_mhz: float | None
    ratio: float | None
    term: float | None
    verdict: Verdict
    from_mhz: float | None = None
    to_mhz: float | None = None

    @property
    def channel_mhz(self) -> float | None:
        """As for a `Row`."""
        return self.from_mhz or self.frequency_mhz


@dataclass(slots=True)
class GroupResult:
    """Radios that transmit together. `ratio` is the sum of the members' terms."""

    name: str
    verdict: Verdict
    ratio: float | None
    min_distance_cm: float | None
    members: list[MemberTerm]
    exemption: Exemption | None = None


@dataclass(slots=True)
class RuleResult:
    """A device under one rule set.

    `min_distance_cm` is arithmetic. `separation_cm` is the distance that a manual may state: it is None unless the
    verdict is `pass` or `exempt`, and never under 20 cm for a mobile or fixed device. `exempt_from_cm` is the
    shortest distance, in whole millimetres, from which every row and group of a portable device is exempt.
    `general_min_distance_cm` is where an occupational device meets the general limits, for bystanders.
    `partly_exempt` says that the verdict is `exempt` though some rows pass. `recalled` lists the ids of the recalled
    tables that an exemption rests on.
    """

    rule: str
    verdict: Verdict
    worst_ratio: float | None
    min_distance_cm: float | None
    separation_cm: float | None
    rows: list[Row]
    groups: list[GroupResult]
    exempt_from_cm: float | None = None
    general_min_distance_cm: float | None = None
    partly_exempt: bool = False
    recalled: list[str] = field(default_factory=list)

    def deciding_part(self) -> Row | GroupResult | None:
        """Return the row or group that the verdict rests on.

        That is the one with the highest ratio: of them all if the device is cleared, or else of those with its verdict.
        """
        parts: list[Row | GroupResult] = [*self.rows, *self.groups]
        deciding = [part for part in parts if self.verdict in ACCEPTED or part.verdict == self.verdict]
        return max(
            deciding, key=lambda part: by_ratio(part) if isinstance(part, Row) else (part.ratio or 0.0,), default=None
        )

    def worst_row(self) -> Row | None:
        return max(self.rows, key=concern, default=None)

    def worst_rows_by_radio(self) -> dict[str, Row]:
        by_radio: dict[str, list[Row]] = {}
        for row in self.rows:
            by_radio.setdefault(row.radio, []).append(row)
        return {radio: max(rows, key=concern) for radio, rows in by_radio.items()}


@dataclass(slots=True)
class Finding:
    """One cause for attention, at the first field that shows it. An error is what makes a device `incomplete`.

    `count` is how many channels share the cause. `rules` is None where it holds under every rule set.
    `message` is the full text. `statement` is that without the `advice`, which says what to do. Findings that release
    1.0.0 stored have neither.
    """

    code: str
    severity: Severity
    path: str
    message: str
    count: int = 1
    rules: list[str] | None = None
    statement: str | None = None
    advice: str | None = None


@dataclass(slots=True)
class Evaluation:
    """A device under each of its rule sets. It is `partly_exempt` if its verdict is `exempt` though some rows pass."""

    verdict: Verdict
    engine: str
    results: list[RuleResult]
    findings: list[Finding]
    partly_exempt: bool = False

    @property
    def worst_ratio(self) -> float | None:
        return max((each.worst_ratio for each in self.results if each.worst_ratio is not None), default=None)
