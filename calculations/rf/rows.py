"""From an emission to a row: its figures and verdict under one rule set."""

import math
from dataclasses import dataclass

from calculations.rf import finding_codes
from calculations.rf.assessments import Cover, worst_cover
from calculations.rf.emission import Block, Emission
from calculations.rf.finding_codes import Cause
from calculations.rf.findings import Findings
from calculations.rf.results import Row
from calculations.rf.rules import RuleSet
from calculations.rf.rules.exemptions import Threshold, Use, lowest
from calculations.rf.rules.fcc_exemptions import ONE_MILLIWATT, SAR_BASED, SAR_BASED_NEAREST_CM
from calculations.rf.units import e_field_v_m, near_field_cm, power_density_mw_cm2, to_db
from devices.documents.schema import DeviceDocument

NO_PASS_IN_NEAR_FIELD_UP_TO_MHZ = 30


@dataclass(slots=True)
class Conditions:
    """What a rule set asks at one frequency.

    `obstacle` is why calculation cannot pass a source here, and `one_milliwatt` says that the 1 mW test can still
    exempt it. `caveats` are findings for any row that the calculation decides.
    """

    limit_mw_cm2: float | None
    thresholds: list[Threshold]
    obstacle: Cause | None
    one_milliwatt: bool
    caveats: list[tuple[Cause, tuple[float, ...]]]


class Judge:
    """One rule set, applied to one device."""

    def __init__(self, device: DeviceDocument, rule: RuleSet, findings: Findings) -> None:
        self.device = device
        self.rule = rule
        self.findings = findings
        self.portable = device.category == "portable"
        self.distance_cm = float(device.distance_cm)
        self.use = Use(self.distance_cm, device.body_part == "limb")
        self.tests = [
            test
            for test in rule.exemptions
            if (test.portable if self.portable else test.distant) and (test.implant or device.body_part != "implant")
        ]
        self.adding_up = {test.id for test in self.tests if test.adds_up}
        self._conditions: dict[bool, dict[float, Conditions]] = {False: {}, True: {}}

    def rows(self, block: Block) -> list[Row]:
        """One row per emission of the block."""
        radio, mode = block.source.radio, block.source.mode
        antenna_set = block.antenna_set.name if block.antenna_set else None
        duty_cycle, known = float(mode.duty_cycle), self._conditions[radio.licensed]
        rows = []
        for emission in block.emissions:
            power, array, eirp_mw = emission.power, emission.array, emission.eirp_mw
            row = Row(
                radio.name,
                antenna_set,
                mode.name,
                power.frequency_mhz,
                power.chain,
                power.measured_dbm,
                power.power_dbm,
                array.gain_dbi if array else None,
                duty_cycle,
                eirp_mw or None,
            )
            rows.append(row)
            if array is None or not eirp_mw:
                continue
            conditions = known.get(power.frequency_mhz) or self.conditions(power.frequency_mhz, radio.licensed)
            if not self.portable:
                row.power_density_mw_cm2 = density = power_density_mw_cm2(eirp_mw, self.distance_cm)
                row.e_field_v_m = e_field_v_m(eirp_mw, self.distance_cm)
                row.limit_mw_cm2 = limit = conditions.limit_mw_cm2
                row.ratio = density / limit if limit else None
            if not emission.complete:
                continue
            if radio.assessments and (cover := self.cover(emission)):
                _decide_by_assessment(row, cover)
                continue
            row.exemption = lowest(conditions.thresholds, emission.conducted_mw, eirp_mw)
            if self.portable:
                self._decide_portable(row, emission, conditions)
            else:
                self._decide_distant(row, emission, array.gain_dbi, conditions)
            for cause, figures in conditions.caveats:
                self._note(cause, emission, figures)
            if emission.estimated and any(each.compared.power_weight for each in conditions.thresholds):
                self._note(finding_codes.CONDUCTED_ESTIMATED, emission)
        return rows

    def cover(self, emission: Emission) -> Cover | None:
        """The assessment that decides a row in place of the calculation, if one does."""
        if emission.array is None or not emission.complete:
            return None
        return worst_cover(emission, emission.array.gain_dbi, self.device, self.rule, self.findings)

    def fraction(self, row: Row, emission: Emission) -> float | None:
        """A row's share in a sum of exemptions, which a test that does not add up cannot give."""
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
        known = self._conditions[licensed]
        if frequency_mhz not in known:
            known[frequency_mhz] = self._conditions_at(frequency_mhz, licensed)
        return known[frequency_mhz]

    def _conditions_at(self, frequency_mhz: float, licensed: bool) -> Conditions:
        device, rule = self.device, self.rule
        thresholds = []
        caveats: list[tuple[Cause, tuple[float, ...]]] = []
        limit_mw_cm2, obstacle, one_milliwatt = None, None, False
        for test in self.tests:
            if threshold := test.threshold(frequency_mhz, self.use):
                thresholds.append(threshold)
                if test is ONE_MILLIWATT:
                    one_milliwatt = True
                elif test is SAR_BASED and self.distance_cm < SAR_BASED_NEAREST_CM:
                    caveats.append((finding_codes.DISTANCE_FLOOR, (self.distance_cm,)))
        if not self.portable:
            table = rule.table_at(frequency_mhz, device.exposure, licensed)
            limit_mw_cm2 = table.limit_mw_cm2(frequency_mhz)
            if device.exposure == "occupational" and table is rule.general:
                barred = (
                    finding_codes.GENERAL_LIMITS_APPLY if rule.occupational else finding_codes.NO_OCCUPATIONAL_LIMITS
                )
                caveats.append((barred, ()))
            reach_cm = near_field_cm(frequency_mhz)
            if self.distance_cm < reach_cm:
                if frequency_mhz <= NO_PASS_IN_NEAR_FIELD_UP_TO_MHZ:
                    obstacle = finding_codes.NEAR_FIELD_LOW
                caveats.append((obstacle or finding_codes.NEAR_FIELD, (reach_cm,)))
        one_milliwatt = one_milliwatt and (obstacle is not None or device.body_part == "implant")
        if device.body_part == "implant":
            obstacle = finding_codes.IMPLANT
        elif frequency_mhz < rule.stimulation_below_mhz:
            obstacle = finding_codes.NERVE_STIMULATION
        elif limit_mw_cm2 is None and not self.portable:
            obstacle = finding_codes.OUTSIDE_TABLE
        return Conditions(limit_mw_cm2, thresholds, obstacle, one_milliwatt, caveats)

    def _decide_distant(self, row: Row, emission: Emission, gain_dbi: float, conditions: Conditions) -> None:
        """A mobile or fixed source: the ratio decides, unless something stands in the way of a pass."""
        ratio = row.ratio
        if ratio is not None:
            row.margin_db = margin_db = 0.0 - 10 * math.log10(ratio)
            row.min_distance_cm = self.distance_cm * math.sqrt(ratio)
            row.max_gain_dbi = max_gain_dbi = gain_dbi + margin_db
            if conditions.obstacle is None:
                capped_dbi = emission.capped_gain_dbi
                row.allowed_gain_dbi = max_gain_dbi if capped_dbi is None else min(max_gain_dbi, capped_dbi)
            if ratio > 1:
                row.verdict = "fail"
                return
        if conditions.obstacle is None:
            row.verdict = "pass"
        elif conditions.one_milliwatt and row.exemption and row.exemption.exempt:
            row.verdict = "exempt"
        else:
            row.verdict = "needs_evaluation"
            if conditions.obstacle is not finding_codes.NEAR_FIELD_LOW:  # which is a caveat already
                self._note(conditions.obstacle, emission)

    def _decide_portable(self, row: Row, emission: Emission, conditions: Conditions) -> None:
        exemption = row.exemption
        if exemption is not None:
            row.ratio, row.margin_db = exemption.ratio, _margin_db(exemption.ratio)
            if exemption.exempt and (conditions.obstacle is None or conditions.one_milliwatt):
                row.verdict = "exempt"
                return
        row.verdict = "needs_evaluation"
        advice = self.rule.portable_advice
        self._note(
            conditions.obstacle or finding_codes.NOT_EXEMPT,
            emission,
            (advice,),
            None if conditions.obstacle else advice,
        )

    def _note(
        self, cause: Cause, emission: Emission, figures: tuple[object, ...] = (), about: str | None = None
    ) -> None:
        self.findings.note(cause, emission.power.source, emission.power.index, figures, about, self.rule.id)


def _decide_by_assessment(row: Row, cover: Cover) -> None:
    row.assessment = cover.assessment.reference
    row.ratio, row.margin_db = cover.ratio, _margin_db(cover.ratio)
    row.verdict = "pass" if cover.ratio <= 1 else "fail"


def _margin_db(ratio: float) -> float | None:
    return 0.0 - to_db(ratio) if ratio else None
