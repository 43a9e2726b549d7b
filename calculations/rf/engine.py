"""Evaluates a device under each of its rule sets."""

from dataclasses import dataclass, field, replace

from calculations.rf import finding_codes
from calculations.rf.assessments import note_unused_failures
from calculations.rf.emission import Block, build_blocks
from calculations.rf.exempt_distance import exempt_from_cm
from calculations.rf.findings import Findings
from calculations.rf.groups import RadioGroup, build_groups
from calculations.rf.obstacles import NO_PASS_IN_NEAR_FIELD_UP_TO_MHZ
from calculations.rf.results import ACCEPTED, Evaluation, GroupResult, Row, RuleResult, by_ratio, concern, worst
from calculations.rf.rows import Judge
from calculations.rf.rules import RULE_SETS, RuleSet
from calculations.rf.sources import invalid_parts
from calculations.rf.sums import Sums
from calculations.rf.units import near_field_cm, to_db
from devices.documents.schema import DeviceDocument
from devices.documents.vocabulary import MOBILE_DISTANCE_CM

# Raise this with any change that could alter a figure, a verdict or a finding.
ENGINE_VERSION = "2"


@dataclass(slots=True)
class Prepared:
    """The part of an evaluation that no rule set changes."""

    device: DeviceDocument
    blocks: list[Block]
    groups: list[RadioGroup]
    findings: Findings


@dataclass(slots=True)
class Judged:
    """A prepared device under one rule set, still with a row for each emission of each channel."""

    judge: Judge
    rows: dict[Block, list[Row]]
    groups: list[GroupResult]
    room: dict[Block, float]
    radio_groups: list[RadioGroup] = field(default_factory=list)  # what `groups` are the results of


def evaluate(document: DeviceDocument) -> Evaluation:
    """Evaluate a device. What is missing or contradictory gives `incomplete` and a finding, never an exception."""
    prepared = prepare(document)
    results = [_result(prepared, RULE_SETS[rule]) for rule in dict.fromkeys(document.rules) if rule in RULE_SETS]
    verdict = worst(result.verdict for result in results)
    some_pass = any(result.partly_exempt or result.verdict == "pass" for result in results)
    return Evaluation(verdict, ENGINE_VERSION, results, prepared.findings.listed(), verdict == "exempt" and some_pass)


def prepare(device: DeviceDocument) -> Prepared:
    """Work out every EIRP and group, once for all the rule sets."""
    findings = Findings()
    invalid = invalid_parts(device, findings)
    blocks = list(build_blocks(device, invalid, findings))
    return Prepared(device, blocks, list(build_groups(device, blocks, invalid, findings)), findings)


def judge_under(prepared: Prepared, rule: RuleSet) -> Judged:
    """Give every row and group its figures and verdict under one rule set."""
    judge = Judge(prepared.device, rule, prepared.findings)
    rows = {block: judge.rows(block) for block in prepared.blocks}
    sums = Sums(judge, rows)
    groups = [sums.result(group) for group in prepared.groups]
    sums.lower_allowed_gains()
    return Judged(judge, rows, groups, sums.room, prepared.groups)


def worst_chain(chains: list[Row]) -> Row:
    """Return the row to show for a channel that has several: that of its worst chain, or a band's worst frequency.

    That row takes the worst verdict and the lowest allowed gain of them all, since any chain may get the antenna.
    Of rows that tie in everything, it is the first.
    """
    shown = chains[0]
    verdict, allowed_dbi = shown.verdict, shown.allowed_gain_dbi
    for row in chains[1:]:
        # Nearly always the verdicts are the same, and then the cheaper key decides.
        rank = by_ratio if row.verdict == shown.verdict else concern
        if (rank(row), row.eirp_mw or 0) > (rank(shown), shown.eirp_mw or 0):
            shown = row
        if row.verdict != verdict:
            verdict = worst((row.verdict, verdict))
        if allowed_dbi is not None and (row.allowed_gain_dbi is None or row.allowed_gain_dbi < allowed_dbi):
            allowed_dbi = row.allowed_gain_dbi
    shown.verdict, shown.allowed_gain_dbi = verdict, allowed_dbi
    return shown


def _result(prepared: Prepared, rule: RuleSet) -> RuleResult:
    judged = judge_under(prepared, rule)
    every = [row for block_rows in judged.rows.values() for row in block_rows]
    parts: list[Row | GroupResult] = [*every, *judged.groups]
    ratios = [part.ratio for part in parts if part.ratio is not None]
    _warn_of_imbalance(prepared, judged, ratios)

    verdicts = {part.verdict for part in parts}
    verdict = worst([*verdicts, "incomplete"] if prepared.findings.has_errors_under(rule.id) else verdicts)
    min_distance_cm = max([part.min_distance_cm for part in parts if part.min_distance_cm is not None], default=None)
    separation_cm = _separation_cm(judged.judge, every, min_distance_cm) if verdict in ACCEPTED else None

    rows = []
    for block, block_rows in judged.rows.items():
        one_each = len(block_rows) == len(block.source.mode.channels)
        rows += block_rows if one_each else [worst_chain(block_rows[run]) for run in block.runs()]
    result = RuleResult(
        rule.id, verdict, max(ratios, default=None), min_distance_cm, separation_cm, rows, judged.groups
    )
    result.partly_exempt = verdict == "exempt" and any(row.verdict == "pass" for row in every)
    result.recalled = judged.judge.recalled

    device = prepared.device
    note_unused_failures(device, rule, prepared.findings)
    if device.category == "portable" and verdict in ("exempt", "needs_evaluation"):
        result.exempt_from_cm = exempt_from_cm(device, rule, lambda cm: _is_exempt_at(prepared, rule, cm))
    if device.category != "portable" and device.exposure == "occupational":
        result.general_min_distance_cm = _general_min_distance_cm(prepared, rule)
    if device.category == "fixed" and rule.expects_reflection and device.reflection_factor == 1:
        prepared.findings.note_device(finding_codes.NO_REFLECTION, rule=rule.id)
    return result


def _is_exempt_at(prepared: Prepared, rule: RuleSet, distance_cm: float) -> bool:
    """Whether every row and group would be exempt at another distance."""
    device = replace(prepared.device, distance_cm=distance_cm)
    # Where a band is worst can depend on the distance. Nothing else that is prepared does.
    if any(block.source.breaks_mhz for block in prepared.blocks):
        prepared = prepare(device)
    judge, rows = Judge(device, rule, Findings()), {}
    for block in prepared.blocks:
        rows[block] = judge.rows(block)
        if any(row.verdict != "exempt" for row in rows[block]):
            return False
    sums = Sums(judge, rows)
    return all(sums.result(group).verdict == "exempt" for group in prepared.groups)


def _general_min_distance_cm(prepared: Prepared, rule: RuleSet) -> float | None:
    """Return the distance at which the general limits are met, or None unless every row and group has one."""
    public = replace(prepared, device=replace(prepared.device, exposure="general"), findings=Findings())
    judged = judge_under(public, rule)
    parts: list[Row | GroupResult] = [*(row for rows in judged.rows.values() for row in rows), *judged.groups]
    distances_cm = [part.min_distance_cm for part in parts if part.min_distance_cm is not None]
    return max(distances_cm) if parts and len(distances_cm) == len(parts) else None


def _separation_cm(judge: Judge, rows: list[Row], min_distance_cm: float | None) -> float:
    """Return the least distance at which the verdict is known to hold, and never under 20 cm (47 CFR 2.1091).

    Only the far-field formula can show a shorter distance than the declared one. A portable or assessed device keeps
    its own, and at 30 MHz and below the distance stays out of the near field (Farfield's own).
    """
    if judge.portable or any(row.assessment is not None for row in rows):
        return judge.distance_cm
    low = {row.frequency_mhz for row in rows if row.frequency_mhz <= NO_PASS_IN_NEAR_FIELD_UP_TO_MHZ}
    reach_cm = min(near_field_cm(min(low)), judge.distance_cm) if low else 0.0
    return max(float(MOBILE_DISTANCE_CM), min_distance_cm or 0.0, reach_cm)


def _warn_of_imbalance(prepared: Prepared, judged: Judged, ratios: list[float]) -> None:
    """Warn where a verdict would change if the chains were as unequal at full power as they were measured.

    The device is evaluated again with each chain's reading scaled up to the evaluated power (Farfield's own).
    """
    most = max([emission.imbalance for block in prepared.blocks for emission in block.emissions], default=1.0)
    if most == 1 or not any(ratio <= 1 < ratio * most for ratio in ratios):
        return
    scaled = {
        block: replace(block, emissions=[replace(e, eirp_mw=e.eirp_mw * e.imbalance) for e in block.emissions])
        for block in prepared.blocks
    }
    groups = [
        group._replace(members=[each._replace(blocks=[scaled[b] for b in each.blocks]) for each in group.members])
        for group in prepared.groups
    ]
    rule = judged.judge.rule
    again = judge_under(Prepared(prepared.device, list(scaled.values()), groups, Findings()), rule)
    in_turned_sum = {
        (term.radio, term.antenna_set, term.mode, term.frequency_mhz)
        for before, after in zip(judged.groups, again.groups, strict=True)
        if before.verdict != after.verdict
        for term in after.members
    }
    for block, rows in judged.rows.items():
        for emission, row, after in zip(block.emissions, rows, again.rows[scaled[block]], strict=True):
            turns = (
                row.verdict != after.verdict
                or (row.radio, row.antenna_set, row.mode, row.frequency_mhz) in in_turned_sum
            )
            if turns and emission.imbalance > 1:
                figures = (to_db(emission.imbalance),)
                prepared.findings.note(
                    finding_codes.UNEQUAL_CHAINS_SCALED, block.source, emission.power.index, figures, rule=rule.id
                )
