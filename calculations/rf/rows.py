"""From an emission to a row: its figures under one rule set, and the verdict that `row_verdicts` gives them."""

import math
from dataclasses import dataclass

from calculations.rf import finding_codes
from calculations.rf.assessments import Cover, worst_cover
from calculations.rf.branches import Branch
from calculations.rf.emission import Block, Emission
from calculations.rf.finding_codes import Cause
from calculations.rf.findings import Findings
from calculations.rf.obstacles import OBSTACLES, Situation
from calculations.rf.results import Row
from calculations.rf.row_verdicts import RowFacts, row_branch
from calculations.rf.rules import RuleSet
from calculations.rf.rules.exemptions import Caveat, Threshold, Use, lowest
from calculations.rf.rules.fcc_exemptions import ONE_MILLIWATT
from calculations.rf.units import e_field_v_m, margin_db, near_field_cm, power_density_mw_cm2
from devices.documents.schema import DeviceDocument


@dataclass(slots=True)
class Conditions:
    """What a rule set asks at one frequency.

    `obstacle` is the finding of the first of the `OBSTACLES` that applies, and `one_milliwatt` says that the 1 mW test
    can lift it. `caveats` are findings for any row that the calculation decides.
    """

    limit_mw_cm2: float | None
    thresholds: list[Threshold]
    obstacle: Cause | None
    one_milliwatt: bool
    caveats: list[Caveat]


class Judge:
    """Applies one rule set to the emissions of one device. `tests` are the exemption tests open to that device."""

    def __init__(self, device: DeviceDocument, rule: RuleSet, findings: Findings) -> None:
        self.device = device
        self.rule = rule
        self.findings = findings
        self.portable = device.category == "portable"
        self.implant = device.body_part == "implant"
        self.distance_cm = float(device.distance_cm)
        self.use = Use(self.distance_cm, limb=device.body_part == "limb")
        self.tests = [
            test
            for test in rule.exemptions
            if (test.portable if self.portable else test.distant) and (test.implant or not self.implant)
        ]
        self.adding_up = {test.id for test in self.tests if test.adds_up}
        # By whether the radio is licensed, then by frequency.
        self._conditions: dict[bool, dict[float, Conditions]] = {False: {}, True: {}}

    def rows(self, block: Block) -> list[Row]:
        """Return one row for each emission of the block."""
        radio, mode = block.source.radio, block.source.mode
        antenna_set = block.antenna_set.name if block.antenna_set else None
        duty_cycle, known = float(mode.duty_cycle), self._conditions[radio.licensed]
        rows = []
        for emission in block.emissions:
            power, array = emission.power, emission.array
            place = radio.name, antenna_set, mode.name, power.frequency_mhz, power.chain
            gain_dbi, eirp_mw = array.gain_dbi if array else None, emission.eirp_mw or None
            row = Row(*place, power.measured_dbm, power.power_dbm, gain_dbi, duty_cycle, eirp_mw)
            conditions = known.get(power.frequency_mhz) or self.conditions(power.frequency_mhz, radio.licensed)
            self._add_figures(row, emission, conditions)
            branch = self.branch(row, emission, conditions)
            row.verdict = branch.verdict
            if row.verdict != "incomplete" and row.assessment is None:
                self._note_findings(branch, emission, conditions)
            rows.append(row)
        return rows

    def branch(self, row: Row, emission: Emission, conditions: Conditions) -> Branch[RowFacts]:
        """Return the branch of `ROW_VERDICTS` that decides a row whose figures are filled in."""
        complete = emission.complete and row.eirp_mw is not None
        assessed = row.assessment is not None
        over_limit = row.ratio is not None and row.ratio > 1
        meets_exemption = row.exemption is not None and row.exemption.exempt
        calculable = conditions.obstacle is None
        return row_branch(
            complete, assessed, self.portable, over_limit, meets_exemption, calculable, conditions.one_milliwatt
        )

    def cover(self, emission: Emission) -> Cover | None:
        """Return the assessment that decides a row in place of the calculation, if one does."""
        if emission.array is None or not emission.complete:
            return None
        return worst_cover(emission, emission.array.gain_dbi, self.device, self.rule, self.findings)

    def fraction(self, row: Row, emission: Emission) -> float | None:
        """Return a row's term in a sum of exemptions (47 CFR 1.1307(b)(3)(ii)).

        That is its assessed ratio, or else its lowest ratio among the tests that add up. The 1 mW test does not.
        """
        if row.assessment is not None:
            return row.ratio
        if row.exemption is None:
            return None
        if row.exemption.test in self.adding_up:
            return row.exemption.ratio
        thresholds = self.conditions(row.frequency_mhz, emission.power.source.radio.licensed).thresholds
        usable = [each for each in thresholds if each.test in self.adding_up]
        return min((each.ratio(emission.conducted_mw, emission.eirp_mw) for each in usable), default=None)

    def conditions(self, frequency_mhz: float, licensed: bool) -> Conditions:
        """Return what the rule set asks at a frequency. Many rows share one, so it is worked out once."""
        known = self._conditions[licensed]
        if frequency_mhz not in known:
            known[frequency_mhz] = self._work_out_conditions(frequency_mhz, licensed)
        return known[frequency_mhz]

    def _work_out_conditions(self, frequency_mhz: float, licensed: bool) -> Conditions:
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
        if in_near_field and not self.portable:
            low = any(each.finding is finding_codes.NEAR_FIELD_LOW for each in obstacles)
            caveats.append((finding_codes.NEAR_FIELD_LOW if low else finding_codes.NEAR_FIELD, (reach_cm,)))
        if not obstacles:
            return Conditions(limit_mw_cm2, thresholds, None, False, caveats)
        has_test = any(each.test == ONE_MILLIWATT.id for each in thresholds)
        one_milliwatt = has_test and any(each.one_milliwatt_lifts for each in obstacles)
        return Conditions(limit_mw_cm2, thresholds, obstacles[0].finding, one_milliwatt, caveats)

    def _add_figures(self, row: Row, emission: Emission, conditions: Conditions) -> None:
        """Fill in a row's ratio and what follows from it (OET Bulletin 65).

        The ratio is an assessment's if one covers the row. Otherwise it is power density over its limit, or for a
        portable device that of its best exemption test. An incomplete row shows the density known so far.
        """
        eirp_mw, distance_cm = emission.eirp_mw, self.distance_cm
        if row.gain_dbi is None or not eirp_mw:
            return
        if not self.portable:
            row.power_density_mw_cm2 = density = power_density_mw_cm2(eirp_mw, distance_cm)
            row.e_field_v_m = e_field_v_m(eirp_mw, distance_cm)
            row.limit_mw_cm2 = limit = conditions.limit_mw_cm2
            row.ratio = density / limit if limit else None
        if not emission.complete:
            return
        if emission.power.source.radio.assessments and (cover := self.cover(emission)):
            row.assessment, row.ratio = cover.assessment.reference, cover.ratio
            row.margin_db = margin_db(cover.ratio) if cover.ratio else None
            return
        row.exemption = lowest(conditions.thresholds, emission.conducted_mw, eirp_mw)
        if self.portable:
            row.ratio = row.exemption.ratio if row.exemption else None
            row.margin_db = margin_db(row.ratio) if row.ratio else None
        elif row.ratio is not None:
            row.margin_db = margin_db(row.ratio)
            row.min_distance_cm = distance_cm * math.sqrt(row.ratio)
            row.max_gain_dbi = row.gain_dbi + row.margin_db
            if conditions.obstacle is None:
                capped_dbi = emission.capped_gain_dbi
                row.allowed_gain_dbi = row.max_gain_dbi if capped_dbi is None else min(row.max_gain_dbi, capped_dbi)

    def _note_findings(self, branch: Branch[RowFacts], emission: Emission, conditions: Conditions) -> None:
        """Note why a calculated row is not cleared, and whatever qualifies its figures."""
        if branch.finding:
            advice = self.rule.portable_advice
            self._note(branch.finding, emission, (advice,), about=advice)
        # The near field is among the caveats already.
        elif branch.verdict == "needs_evaluation" and conditions.obstacle is not finding_codes.NEAR_FIELD_LOW:
            assert conditions.obstacle
            self._note(conditions.obstacle, emission)
        for cause, figures in conditions.caveats:
            self._note(cause, emission, figures)
        if emission.estimated and any(each.compared.power_weight for each in conditions.thresholds):
            self._note(finding_codes.CONDUCTED_ESTIMATED, emission)

    def _note(
        self, cause: Cause, emission: Emission, figures: tuple[object, ...] = (), about: str | None = None
    ) -> None:
        self.findings.note(cause, emission.power.source, emission.power.index, figures, about, self.rule.id)
