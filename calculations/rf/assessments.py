"""Which results from outside the calculation cover a row, and the ratio that each gives it."""

from typing import NamedTuple

from calculations.rf import display, finding_codes
from calculations.rf.emission import Emission
from calculations.rf.finding_codes import Cause
from calculations.rf.findings import Findings
from calculations.rf.formulas import DISTANCE, NONE
from calculations.rf.rules import RuleSet
from calculations.rf.units import NOISE_DB, to_db
from devices.documents.schema import Assessment, DeviceDocument
from devices.documents.values import name_key
from devices.documents.vocabulary import Exposure

SAR_UP_TO_MHZ = 6000
BOTH_FIELDS_UP_TO_MHZ = 30

FIELDS = frozenset({"e_field", "h_field"})
_ROUNDING = 1.01  # a limit copied from a report has few digits


class Cover(NamedTuple):
    """An assessment that covers a row. `limit` is its own, or the rule's where that is lower."""

    assessment: Assessment
    limit: float
    ratio: float


def worst_cover(
    emission: Emission, gain_dbi: float, device: DeviceDocument, rule: RuleSet, findings: Findings
) -> Cover | None:
    """Return the assessment with the highest ratio among those that cover a row, noting why others do not.

    The ratio is value / limit, squared for a field strength so that it compares with power (OET Bulletin 65).
    """
    power, source = emission.power, emission.power.source
    frequency_mhz = power.frequency_mhz

    def note(cause: Cause, index: int, *figures: object) -> None:
        reference = source.radio.assessments[index].reference
        findings.note(cause, source, power.index, (index, reference, *figures), about=index, rule=rule.id)

    candidates = {
        index: assessment
        for index, assessment in enumerate(source.radio.assessments)
        if assessment.from_mhz <= frequency_mhz <= assessment.to_mhz
        and (assessment.rules is None or rule.id in assessment.rules)
        and (assessment.modes is None or source.mode.name in assessment.modes)
    }
    if candidates and emission.estimated:
        findings.note(finding_codes.CONDUCTED_ESTIMATED, source, power.index, rule=rule.id)

    given = {assessment.quantity for assessment in candidates.values()}
    covering = {}
    for index, assessment in candidates.items():
        if reason := _unusable(assessment, frequency_mhz, given >= FIELDS, device, rule):
            note(finding_codes.ASSESSMENT_UNUSABLE, index, *reason)
        elif outgrown := _outgrown(assessment, to_db(emission.conducted_mw), gain_dbi, device.distance_cm):
            note(finding_codes.ASSESSMENT_OUTGROWN, index, *outgrown)
        else:
            covering[index] = assessment
    if frequency_mhz <= BOTH_FIELDS_UP_TO_MHZ and not {each.quantity for each in covering.values()} >= FIELDS:
        covering = {index: each for index, each in covering.items() if each.quantity not in FIELDS}

    covers = []
    for index, assessment in covering.items():
        exposure = rule.exposure_at(frequency_mhz, device.exposure, source.radio.licensed)
        limit = min(assessment.limit, rule.sar_limits_w_kg.get((assessment.quantity, exposure), assessment.limit))
        if limit < assessment.limit:
            note(finding_codes.ASSESSMENT_LIMIT_CAPPED, index, assessment.limit, limit)
            if exposure != device.exposure:
                findings.note(finding_codes.GENERAL_LIMITS_APPLY, source, power.index, rule=rule.id)
        elif (tabled := _tabled_limit(assessment, frequency_mhz, rule, exposure)) and limit > tabled * _ROUNDING:
            note(finding_codes.ASSESSMENT_LIMIT_HIGH, index, limit, assessment.unit, tabled)
        ratio = assessment.value / limit
        covers.append(Cover(assessment, limit, ratio**2 if assessment.quantity in FIELDS else ratio))
    return max(covers, key=lambda cover: (cover.ratio, cover.assessment.reference), default=None)


def cover_formula(cover: Cover) -> str:
    """Return a cover's ratio as a workbook formula, which gives no figure once the row has outgrown the assessment."""
    limit = "[assessed_limit]" if cover.limit == cover.assessment.limit else f"MIN([assessed_limit],{cover.limit})"
    ratio = f"([assessed_value]/{limit})" + ("^2" if cover.assessment.quantity in FIELDS else "")
    power, gain = "10*LOG10([conducted])<=[assessed_power]+1E-9", "[dbi]<=[assessed_gain]+1E-9"
    return f"IF(AND({power},{gain},{DISTANCE}>=[assessed_distance]),{ratio},{NONE})"


def _tabled_limit(assessment: Assessment, frequency_mhz: float, rule: RuleSet, exposure: Exposure) -> float | None:
    """Return the power density that the rule set's `citation` allows, in the assessment's unit if that is known."""
    unit = name_key(assessment.unit).replace("^", "").replace("²", "2")
    per_mw_cm2 = {"mw/cm2": 1, "w/m2": 10}.get(unit) if assessment.quantity == "power_density" else None
    limit_mw_cm2 = rule.table_at(frequency_mhz, exposure, licensed=True).limit_mw_cm2(frequency_mhz)
    return limit_mw_cm2 * per_mw_cm2 if limit_mw_cm2 and per_mw_cm2 else None


def _unusable(
    assessment: Assessment, frequency_mhz: float, both_fields: bool, device: DeviceDocument, rule: RuleSet
) -> tuple[str, str] | None:
    """Return why this kind of result cannot decide such a row at any power, gain or distance, and what to do."""
    quantity = assessment.quantity
    if quantity in ("sar_1g", "sar_10g") and frequency_mhz > SAR_UP_TO_MHZ:
        return "SAR holds only up to 6 GHz", "Enter a power density."
    if quantity == "sar_10g" and rule.sar_10g_for_limbs_only and device.body_part != "limb":
        return "the FCC takes SAR over 10 g only for a limb", "Enter SAR over 1 g."
    if frequency_mhz <= BOTH_FIELDS_UP_TO_MHZ and (
        quantity == "power_density" or (quantity in FIELDS and not both_fields)
    ):
        return "at 30 MHz and below it takes both an E and an H field", "Enter one assessment for each."
    return None


def _outgrown(assessment: Assessment, power_dbm: float, gain_dbi: float, distance_cm: float) -> tuple[str, str] | None:
    """Return the field of the assessment whose power, gain or distance the row goes beyond, and by how much."""
    if power_dbm - assessment.power_dbm > NOISE_DB:
        now, assessed = display.against(power_dbm, assessment.power_dbm)
        return "power_dbm", f"time-averaged power is {now} dBm, and {assessed} dBm was assessed"
    if gain_dbi - assessment.gain_dbi > NOISE_DB:
        now, assessed = display.against(gain_dbi, assessment.gain_dbi)
        return "gain_dbi", f"the gain is {now} dBi, and {assessed} dBi was assessed"
    if distance_cm < assessment.distance_cm:
        now, assessed = display.plain(distance_cm), display.plain(assessment.distance_cm)
        return "distance_cm", f"the distance is {now} cm, and {assessed} cm was assessed"
    return None
