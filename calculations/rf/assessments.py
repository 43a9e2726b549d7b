"""Which results from outside the calculation bear on a row, and the ratio that each gives it.

A *measurement* is a SAR, a power density or a field. A *citation* is an assessment of the quantity `power`: it names
an exemption threshold that is not built in. Nothing that Farfield can work out is taken on the engineer's word.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from calculations.rf import display, finding_codes
from calculations.rf.assessment_limits import UNITS, in_first_unit, rules_limit
from calculations.rf.emission import BOTH_FIELDS_UP_TO_MHZ, Emission
from calculations.rf.finding_codes import Cause
from calculations.rf.findings import Findings
from calculations.rf.rules import RuleSet
from calculations.rf.units import NOISE_DB, from_db, to_db
from devices.documents.schema import Assessment, DeviceDocument
from devices.documents.vocabulary import FIELDS

SAR_UP_TO_MHZ = 6000
BEYOND_SAR = "SAR holds only up to 6 GHz"

_NOISE = from_db(NOISE_DB)


class Cover(NamedTuple):
    """An assessment with the ratio that it gives a row. `limit` is the one used, in the assessment's unit."""

    assessment: Assessment
    limit: float
    ratio: float


@dataclass(slots=True)
class Assessed:
    """What a radio's assessments say of one row under one rule set."""

    counted: list[Cover] = field(default_factory=list)  # the measurements that count against it
    covering: list[Assessment] = field(default_factory=list)  # those of them that can also clear it
    cited: Cover | None = None  # the strictest citation that covers it

    @property
    def worst(self) -> Cover | None:
        """The measurement with the highest ratio."""
        return max(self.counted, key=_rank, default=None)


def assess(emission: Emission, device: DeviceDocument, rule: RuleSet, findings: Findings) -> Assessed:
    """Sort the assessments in a row's band, mode and rule set by what they can do, noting why any cannot cover it.

    A measurement that the row has outgrown still counts against it, and so does any that is over its limit.
    """
    row = AssessedRow(emission, device, rule, findings)
    candidates = row.candidates()
    if candidates and emission.estimated and not emission.is_coil_reading:
        row.note_of_row(finding_codes.CONDUCTED_ESTIMATED)
    both_fields = {each.quantity for each in candidates.values()} >= FIELDS

    assessed, citations, outgrown = Assessed(), [], {}
    for index, assessment in candidates.items():
        if row.is_beyond_sar(assessment):
            row.note(finding_codes.ASSESSMENT_UNUSABLE, index, BEYOND_SAR, "Enter a power density.")
            continue
        cover, is_citation = row.rate(index), assessment.quantity == "power"
        if reason := row.why_unusable(assessment, cover, both_fields):
            row.note(finding_codes.ASSESSMENT_UNUSABLE, index, *reason)
            if cover and cover.ratio > 1 and not is_citation:
                assessed.counted.append(cover)
            continue
        assert cover
        if not is_citation:
            assessed.counted.append(cover)
        if beyond := row.how_outgrown(assessment):
            outgrown[index] = beyond
        elif is_citation:
            citations.append(cover)
        else:
            assessed.covering.append(assessment)
            if assessment.power_dbm is None and emission.power.power_dbm is not None:
                row.note(finding_codes.ASSESSMENT_STATES_NO_POWER, index)

    if row.frequency_mhz <= BOTH_FIELDS_UP_TO_MHZ and not {each.quantity for each in assessed.covering} >= FIELDS:
        assessed.covering = [each for each in assessed.covering if each.quantity not in FIELDS]
    if row.frequency_mhz < rule.stimulation_below_mhz and not any(e.quantity in FIELDS for e in assessed.covering):
        if assessed.covering:  # SAR says nothing of nerve stimulation
            row.note_of_row(finding_codes.NERVE_STIMULATION)
        assessed.covering = []
    assessed.cited = max(citations, key=_rank, default=None)
    if not (assessed.covering or assessed.cited):
        for index, beyond in outgrown.items():
            row.note(finding_codes.ASSESSMENT_OUTGROWN, index, *beyond)
    return assessed


def worst_cover(
    emission: Emission, gain_dbi: float, device: DeviceDocument, rule: RuleSet, findings: Findings
) -> Cover | None:
    """Return the worst measurement of a row that one covers, or else the citation that covers it, or None."""
    assessed = assess(emission, device, rule, findings)
    return assessed.worst if assessed.covering else assessed.cited


def note_unused_failures(device: DeviceDocument, rule: RuleSet, findings: Findings) -> None:
    """Warn of each measurement that is above its limit, yet names no channel and so fails no row."""
    for r, radio in enumerate(device.radios):
        for index, each in enumerate(radio.assessments):
            if each.quantity == "power" or (each.rules is not None and rule.id not in each.rules):
                continue
            limits = each.limit, rules_limit(each, each.from_mhz, device, rule, radio.licensed)
            channels = (c for mode in radio.modes if not each.modes or mode.name in each.modes for c in mode.channels)
            if any(limit and each.value > limit for limit in limits) and not any(
                c.frequency_mhz <= each.to_mhz and each.from_mhz <= (c.to_mhz or c.frequency_mhz) for c in channels
            ):
                cause = finding_codes.ASSESSMENT_OVER_LIMIT_UNUSED
                findings.note_device(cause, r, index, each.reference, radio.name, rule=rule.id)


def _rank(cover: Cover) -> tuple[float, str]:
    return cover.ratio, cover.assessment.reference


class AssessedRow:
    """One emission under one rule set, as its radio's assessments see it."""

    def __init__(self, emission: Emission, device: DeviceDocument, rule: RuleSet, findings: Findings) -> None:
        self.emission, self.device, self.rule, self.findings = emission, device, rule, findings
        self.source, self.frequency_mhz = emission.power.source, emission.power.frequency_mhz

    def candidates(self) -> dict[int, Assessment]:
        """Return the assessments that name the row's frequency, rule set and mode, by their place in the radio."""
        return {
            index: assessment
            for index, assessment in enumerate(self.source.radio.assessments)
            if assessment.from_mhz <= self.frequency_mhz <= assessment.to_mhz
            and (assessment.rules is None or self.rule.id in assessment.rules)
            and (assessment.modes is None or self.source.mode.name in assessment.modes)
        }

    def is_beyond_sar(self, assessment: Assessment) -> bool:
        """Whether the assessment is a SAR, at a frequency where that neither covers the row nor counts against it."""
        return assessment.quantity in ("sar_1g", "sar_10g") and self.frequency_mhz > SAR_UP_TO_MHZ

    def rate(self, index: int) -> Cover | None:
        """Return an assessment's ratio, or None if it has no limit.

        The ratio is value / limit, squared for a field strength so that it compares with power (OET Bulletin 65). A
        citation compares the highest of its value and the row's own conducted power and EIRP (Farfield's own).
        """
        assessment = self.source.radio.assessments[index]
        limit = self._limit(index)
        if limit is None:
            return None
        ratio = assessment.value / limit
        if assessment.quantity in FIELDS:
            ratio **= 2
        elif assessment.quantity == "power" and (limit_mw := in_first_unit(assessment, limit)):
            typed_mw = in_first_unit(assessment, assessment.value) or 0.0
            ratio = max(typed_mw, self.emission.conducted_mw, self.emission.eirp_mw) / limit_mw
        return Cover(assessment, limit, ratio)

    def _limit(self, index: int) -> float | None:
        """Return the lower of the typed limit and the one that the rule set's `citation` gives."""
        assessment, device, licensed = self.source.radio.assessments[index], self.device, self.source.radio.licensed
        typed, own = assessment.limit, rules_limit(assessment, self.frequency_mhz, device, self.rule, licensed)
        if own is None:
            if typed is not None and in_first_unit(assessment, typed) is not None:
                self.note(finding_codes.ASSESSMENT_LIMIT_UNCHECKED, index, typed, assessment.unit)
            return typed
        if typed is not None and typed <= own * _NOISE:
            return min(typed, own)
        if typed is not None:
            self.note(finding_codes.ASSESSMENT_LIMIT_CAPPED, index, typed, own, assessment.unit)
        if device.exposure == "occupational" and self.rule.bars_occupational(self.frequency_mhz, licensed):
            self.note_of_row(finding_codes.GENERAL_LIMITS_APPLY)
        return own

    def why_unusable(self, assessment: Assessment, cover: Cover | None, both_fields: bool) -> tuple[str, str] | None:
        """Return why an assessment cannot clear the row at any power, gain or distance, and what to do."""
        quantity, body_part = assessment.quantity, self.device.body_part
        if in_first_unit(assessment, assessment.value) is None:
            return f'its unit, "{assessment.unit}", is not understood', f"Give it in {' or '.join(UNITS[quantity])}."
        if quantity == "sar_10g" and self.rule.sar_10g_for_limbs_only and body_part != "limb":
            return "the rule takes SAR over 10 g only for a limb", "Enter SAR over 1 g."
        if self.frequency_mhz <= BOTH_FIELDS_UP_TO_MHZ and (
            quantity == "power_density" or (quantity in FIELDS and not both_fields)
        ):
            return "at 30 MHz and below it takes both an E and an H field", "Enter one assessment for each."
        if cover is None:
            return "it states no limit, and the rule set has none built in for it", "Enter the limit."
        if quantity == "power":
            if body_part == "implant":
                return "a cited threshold cannot exempt an implant", "Enter its SAR."
            if self.frequency_mhz < self.rule.stimulation_below_mhz or self.emission.is_coil_reading:
                return "below 10 MHz a cited threshold cannot exempt this source", "Enter measured E and H fields."
        return None

    def how_outgrown(self, assessment: Assessment) -> tuple[str, str] | None:
        """Return the field of the assessment whose power, gain or distance the row goes beyond, and by how much.

        A radiated reading, time-averaged, is held to the assessed power times gain (Farfield's own).
        """
        emission, distance_cm = self.emission, self.device.distance_cm
        if emission.array is None or not emission.eirp_mw:
            if assessment.power_dbm is not None or assessment.gain_dbi is not None:
                stated = "gain_dbi" if assessment.power_dbm is None else "power_dbm"
                return stated, "it states a power or gain, and the channel has none to compare"
        elif assessment.power_dbm is not None and to_db(emission.conducted_mw) - assessment.power_dbm > NOISE_DB:
            now, assessed = display.against(to_db(emission.conducted_mw), assessment.power_dbm)
            return "power_dbm", f"time-averaged power is {now} dBm, and {assessed} dBm was assessed"
        elif assessment.gain_dbi is not None and emission.array.gain_dbi - assessment.gain_dbi > NOISE_DB:
            now, assessed = display.against(emission.array.gain_dbi, assessment.gain_dbi)
            return "gain_dbi", f"the gain is {now} dBi, and {assessed} dBi was assessed"
        elif assessment.power_dbm is not None and assessment.gain_dbi is not None and emission.radiated_mw:
            radiated_dbm = to_db(emission.radiated_mw * self.source.mode.duty_cycle)
            if radiated_dbm - (assessment.power_dbm + assessment.gain_dbi) > NOISE_DB:
                now, assessed = display.against(radiated_dbm, assessment.power_dbm + assessment.gain_dbi)
                return (
                    "gain_dbi",
                    f"the radiated EIRP is {now} dBm, and the power and gain assessed give {assessed} dBm",
                )
        if distance_cm < assessment.distance_cm:
            now, assessed = display.plain(distance_cm), display.plain(assessment.distance_cm)
            return "distance_cm", f"the distance is {now} cm, and {assessed} cm was assessed"
        return None

    def note(self, cause: Cause, index: int, *figures: object) -> None:
        """Note a finding about one assessment."""
        figures = (index, self.source.radio.assessments[index].reference, *figures)
        self.findings.note(cause, self.source, self.emission.power.index, figures, about=index, rule=self.rule.id)

    def note_of_row(self, cause: Cause) -> None:
        self.findings.note(cause, self.source, self.emission.power.index, rule=self.rule.id)
