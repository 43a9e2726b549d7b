"""From an emission to a row: its figures under one rule set, and the verdict that `row_verdicts` gives them."""

import math
from collections.abc import Hashable
from dataclasses import dataclass

from calculations.rf import finding_codes
from calculations.rf.assessments import Assessed, Cover, assess
from calculations.rf.branches import Branch
from calculations.rf.emission import Block, Emission
from calculations.rf.finding_codes import Cause
from calculations.rf.findings import Findings
from calculations.rf.obstacles import AS_IF_PORTABLE_CM, OBSTACLES, Situation
from calculations.rf.results import Exemption, Row
from calculations.rf.row_verdicts import RowFacts, row_branch
from calculations.rf.rules import RuleSet
from calculations.rf.rules.exemptions import Caveat, Threshold, Use, lowest
from calculations.rf.rules.recalled import RecalledTable
from calculations.rf.units import (
    ERP_PER_EIRP,
    NOISE_DB,
    e_field_v_m,
    from_db,
    margin_db,
    near_field_cm,
    power_density_mw_cm2,
)
from devices.documents.schema import DeviceDocument

_NOISE = from_db(NOISE_DB)


@dataclass(slots=True)
class RuleConditions:
    """What a rule set asks at one frequency.

    `obstacle` is the finding of the first of the `OBSTACLES` that applies, and `exemptable` says that an exemption test
    can clear a source here. `caveats` are findings for any row that the calculation decides.
    """

    limit_mw_cm2: float | None
    thresholds: list[Threshold]
    obstacle: Cause | None
    exemptable: bool
    caveats: list[Caveat]


class Judge:
    """Applies one rule set to the emissions of one device.

    `tests` are the exemption tests open to the device. `near_field_tests` are those for portable devices that a mobile
    or fixed one may use in its near field. `recalled` gathers the ids of the recalled tables that exempt anything.
    """

    def __init__(self, device: DeviceDocument, rule: RuleSet, findings: Findings) -> None:
        self.device = device
        self.rule = rule
        self.findings = findings
        self.portable = device.category == "portable"
        self.implant = device.body_part == "implant"
        self.distance_cm = float(device.distance_cm)
        self.reflection = float(device.reflection_factor)
        self.use = Use.of(device)
        if self.implant:
            self.tests = [test for test in rule.exemptions if test.implant]
        else:
            self.tests = [test for test in rule.exemptions if (test.portable if self.portable else test.distant)]
        borrows = not (self.portable or self.implant)
        self.near_field_tests = [test for test in rule.exemptions if borrows and test.portable and not test.distant]
        self.test_by_id = {test.id: test for test in (*self.tests, *self.near_field_tests)}
        self.adding_up = {test.id for test in self.tests if test.adds_up}
        self.recalled: list[str] = []
        # By whether the radio is licensed, then by frequency.
        self._conditions: dict[bool, dict[float, RuleConditions]] = {False: {}, True: {}}

    def rows(self, block: Block) -> list[Row]:
        """Return one row for each emission of the block."""
        radio, mode = block.source.radio, block.source.mode
        antenna_set = block.antenna_set.name if block.antenna_set else None
        duty_cycle, known = float(mode.duty_cycle), self._conditions[radio.licensed]
        has_bands = bool(block.source.breaks_mhz)
        rows = []
        for emission in block.emissions:
            power, array = emission.power, emission.array
            place = radio.name, antenna_set, mode.name, power.frequency_mhz, power.chain
            gain_dbi, eirp_mw = array.gain_dbi if array else None, emission.eirp_mw or None
            row = Row(*place, power.measured_dbm, power.power_dbm, gain_dbi, duty_cycle, eirp_mw)
            if has_bands and (channel := mode.channels[power.index]).to_mhz is not None:
                row.from_mhz, row.to_mhz = float(channel.frequency_mhz), float(channel.to_mhz)
            conditions = known.get(power.frequency_mhz) or self.conditions(power.frequency_mhz, radio.licensed)
            cover = self.cover(emission) if radio.assessments else None
            self._add_figures(row, emission, conditions, cover)
            branch = self.branch(row, emission, conditions, cover)
            row.verdict = branch.verdict
            if row.verdict != "pass" or conditions.caveats or emission.estimated:
                self._note_findings(branch, row, emission, conditions)
            rows.append(row)
        return rows

    def branch(self, row: Row, emission: Emission, conditions: RuleConditions, cover: Cover | None) -> Branch[RowFacts]:
        """Return the branch of `ROW_VERDICTS` that decides a row whose figures are filled in."""
        complete = cover is not None or (emission.complete and row.eirp_mw is not None)
        cited = cover is not None and cover.assessment.quantity == "power"
        measured = cover is not None and not cited
        over_limit = row.ratio is not None and row.ratio > 1
        meets_exemption = row.exemption is not None and row.exemption.exempt
        calculable = conditions.obstacle is None
        return row_branch(
            complete, measured, cited, self.portable, over_limit, meets_exemption, calculable, conditions.exemptable
        )

    def assessed(self, emission: Emission) -> Assessed:
        """Return what the radio's assessments say of a row. They say nothing of one that lacks data they need."""
        if (emission.complete and emission.eirp_mw) or (emission.lacks and emission.takes_fields_alone):
            return assess(emission, self.device, self.rule, self.findings)
        return Assessed()

    def cover(self, emission: Emission) -> Cover | None:
        """Return the assessment that decides a row in place of the calculation, if one does (Farfield's own).

        A measurement that covers the row replaces the calculation. Anything else can only make the row worse: an
        outgrown measurement that is over its limit, or a citation that is stricter than the rule set's own figures.
        """
        assessed = self.assessed(emission)
        worst, cited = assessed.worst, assessed.cited
        if assessed.covering:
            return worst
        if not (emission.complete and (worst or cited)):
            return None
        conditions = self.conditions(emission.power.frequency_mhz, emission.power.source.radio.licensed)
        density_ratio = 0.0
        if conditions.limit_mw_cm2:
            density_mw_cm2 = power_density_mw_cm2(emission.eirp_mw * self.reflection, self.distance_cm)
            density_ratio = density_mw_cm2 / conditions.limit_mw_cm2
        if worst and worst.ratio > max(density_ratio, 1):
            return worst
        if cited is None:
            return None
        built_in = self.exemption(emission, conditions) if self.portable or conditions.obstacle else None
        if density_ratio > 1 or max(density_ratio, built_in.ratio if built_in else 0) > cited.ratio * _NOISE:
            index = emission.power.source.radio.assessments.index(cited.assessment)
            self._note(finding_codes.CITATION_SET_ASIDE, emission, (index, cited.assessment.reference), about=index)
            return None
        return cited._replace(ratio=max(cited.ratio, worst.ratio)) if worst else cited

    def exemption(self, emission: Emission, conditions: RuleConditions) -> Exemption | None:
        """Return the built-in test that gives a complete emission its lowest ratio, met or not."""
        if emission.estimated and emission.is_coil_reading:
            return None
        return lowest(conditions.thresholds, emission.conducted_mw, emission.eirp_mw)

    def fraction(self, row: Row, emission: Emission) -> float | None:
        """Return a row's term in a sum of exemptions (47 CFR 1.1307(b)(3)(ii); RSS-102; EN 62479).

        That is its measured ratio, or else its fraction under the built-in tests. A citation can raise that, but stands
        in for it only where no test applies.
        """
        if row.assessment is None:
            return self._built_in_fraction(row.exemption, emission)
        if row.is_measured:
            return row.ratio
        built_in = self.exemption(emission, self.conditions(row.frequency_mhz, emission.power.source.radio.licensed))
        if built_in is None:
            return row.ratio
        fraction = self._built_in_fraction(built_in, emission)
        return None if fraction is None else max(fraction, row.ratio or 0)

    def _built_in_fraction(self, exemption: Exemption | None, emission: Emission) -> float | None:
        """Return the lowest ratio among the tests that add up, which the 1 mW test does not.

        A test with an `estimate` gives that, and only for a row that it exempts.
        """
        if exemption is None:
            return None
        frequency_mhz = emission.power.frequency_mhz
        if exemption.test in self.adding_up:
            estimate = self.test_by_id[exemption.test].estimate
            if estimate is None:
                return exemption.ratio
            fraction = estimate.fraction(frequency_mhz, self.use, emission.conducted_mw, exemption.ratio)
            return fraction if exemption.exempt else None
        thresholds = self.conditions(frequency_mhz, emission.power.source.radio.licensed).thresholds
        usable = [each for each in thresholds if each.test in self.adding_up]
        return min((each.ratio(emission.conducted_mw, emission.eirp_mw) for each in usable), default=None)

    def worst_measured(self, emission: Emission) -> float | None:
        """Return the highest ratio of the measurements that count against a complete row, outgrown or not."""
        worst = self.assessed(emission).worst if emission.complete else None
        return worst.ratio if worst else None

    def rest_on(self, table: RecalledTable) -> None:
        """Record that an exemption rests on a recalled table."""
        if table.id not in self.recalled:
            self.recalled.append(table.id)
            self.findings.note_device(finding_codes.THRESHOLD_TO_CONFIRM, table.title, rule=self.rule.id)

    def conditions(self, frequency_mhz: float, licensed: bool) -> RuleConditions:
        """Return what the rule set asks at a frequency. Many rows share one, so it is worked out once."""
        known = self._conditions[licensed]
        if frequency_mhz not in known:
            known[frequency_mhz] = self._work_out_conditions(frequency_mhz, licensed)
        return known[frequency_mhz]

    def _work_out_conditions(self, frequency_mhz: float, licensed: bool) -> RuleConditions:
        device, rule = self.device, self.rule
        thresholds = [threshold for test in self.tests if (threshold := test.threshold(frequency_mhz, self.use))]
        caveats = [threshold.caveat for threshold in thresholds if threshold.caveat]
        limit_mw_cm2 = None
        if not self.portable:
            table = rule.table_at(frequency_mhz, device.exposure, licensed)
            limit_mw_cm2 = table.limit_mw_cm2(frequency_mhz)
            if device.exposure == "occupational" and table is rule.general:
                why = finding_codes.GENERAL_LIMITS_APPLY if rule.occupational else finding_codes.NO_OCCUPATIONAL_LIMITS
                caveats.append((why, ()))

        reach_cm = near_field_cm(frequency_mhz)
        in_near_field, has_limit = self.distance_cm < reach_cm, limit_mw_cm2 is not None
        situation = Situation(
            frequency_mhz, self.portable, self.implant, in_near_field, has_limit, rule.stimulation_below_mhz
        )
        obstacles = [each for each in OBSTACLES if each.applies(situation)]
        if in_near_field and any(each.finding is finding_codes.NEAR_FIELD_LOW for each in obstacles):
            caveats.append((finding_codes.NEAR_FIELD_LOW, (reach_cm,)))
            as_if = self.use._replace(distance_cm=AS_IF_PORTABLE_CM)
            thresholds += filter(None, [test.threshold(frequency_mhz, as_if) for test in self.near_field_tests])
        elif in_near_field and not self.portable:
            caveats.append((finding_codes.NEAR_FIELD, (reach_cm,)))
        if not obstacles:
            return RuleConditions(limit_mw_cm2, thresholds, None, True, caveats)
        leave = {each.exemption for each in obstacles}
        exemptable = "allows" in leave and "bars" not in leave
        return RuleConditions(limit_mw_cm2, thresholds, obstacles[0].finding, exemptable, caveats)

    def _add_figures(self, row: Row, emission: Emission, conditions: RuleConditions, cover: Cover | None) -> None:
        """Fill in a row's ratio and what follows from it (OET Bulletin 65).

        The ratio is the `cover`'s if it has one. Otherwise it is power density over its limit, or for a portable
        device that of its best exemption test. An incomplete row shows the density known so far.
        """
        eirp_mw, distance_cm = emission.eirp_mw, self.distance_cm
        if eirp_mw:
            row.erp_mw = eirp_mw * ERP_PER_EIRP
            if not self.portable:
                reflected_mw = eirp_mw * self.reflection
                row.power_density_mw_cm2 = density = power_density_mw_cm2(reflected_mw, distance_cm)
                row.e_field_v_m = e_field_v_m(reflected_mw, distance_cm)
                row.limit_mw_cm2 = limit = conditions.limit_mw_cm2
                row.ratio = density / limit if limit else None
        if cover:
            row.assessment, row.ratio = cover.assessment.reference, cover.ratio
            row.margin_db = margin_db(cover.ratio) if cover.ratio else None
            return
        if row.gain_dbi is None or not eirp_mw or not emission.complete:
            return
        row.exemption = exemption = self.exemption(emission, conditions)
        if row.ratio is not None:
            row.margin_db = margin_db(row.ratio)
            row.min_distance_cm = distance_cm * math.sqrt(row.ratio)
            row.max_gain_dbi = row.gain_dbi + row.margin_db
            if conditions.obstacle is None:
                capped_dbi = emission.capped_gain_dbi
                row.allowed_gain_dbi = row.max_gain_dbi if capped_dbi is None else min(row.max_gain_dbi, capped_dbi)
        elif exemption and (self.portable or self._exempts_as_if_portable(exemption)):
            row.ratio = exemption.ratio
            row.margin_db = margin_db(row.ratio) if row.ratio else None

    def _exempts_as_if_portable(self, exemption: Exemption) -> bool:
        """Whether one of the `near_field_tests` is met. Below the table of limits, its ratio is then the row's."""
        return exemption.exempt and any(test.id == exemption.test for test in self.near_field_tests)

    def _note_findings(
        self, branch: Branch[RowFacts], row: Row, emission: Emission, conditions: RuleConditions
    ) -> None:
        """Note why a row is not cleared, and whatever qualifies a calculated one."""
        if row.verdict == "incomplete":
            for lack in emission.lacks:
                self._note(lack.cause, emission, lack.figures, lack.about)
            return
        if branch.finding:
            advice = self.rule.portable_advice
            self._note(branch.finding, emission, (advice,), about=advice)
        if row.assessment is not None:
            return
        # The near field is among the caveats already.
        if row.verdict == "needs_evaluation" and conditions.obstacle not in (None, finding_codes.NEAR_FIELD_LOW):
            assert conditions.obstacle
            self._note(conditions.obstacle, emission)
        if row.verdict == "exempt" and row.exemption and (table := self.test_by_id[row.exemption.test].recalled):
            self.rest_on(table)
        for cause, figures in conditions.caveats:
            self._note(cause, emission, figures)
        if emission.is_coil_reading:
            if row.verdict == "needs_evaluation":
                self._note(finding_codes.COIL_READING, emission)
        elif emission.estimated and any(each.compared.power_weight for each in conditions.thresholds):
            self._note(finding_codes.CONDUCTED_ESTIMATED, emission)

    def _note(self, cause: Cause, emission: Emission, figures: tuple[object, ...] = (), about: Hashable = None) -> None:
        self.findings.note(cause, emission.power.source, emission.power.index, figures, about, self.rule.id)
