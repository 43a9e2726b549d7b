"""Every finding that the engine can make: its code, the field that it points at, and what to do."""

from dataclasses import dataclass
from typing import Literal

from calculations.rf.results import Severity

Scope = Literal["device", "radio", "mode"]


@dataclass(frozen=True, slots=True, eq=False)
class Cause:
    """A kind of finding, raised at most once for each device, radio or mode, as `scope` says.

    `message` states what was found, and `advice` what to do about it. They and `path` are templates: `{0}` and on are
    the figures that it is noted with, and the names are those of `RfSource.placeholders`.
    """

    code: str
    severity: Severity
    scope: Scope
    path: str
    message: str
    advice: str = ""


def _error(code: str, scope: Scope, path: str, message: str, *, advice: str) -> Cause:
    return Cause(code, "error", scope, path, message, advice)


def _warning(code: str, scope: Scope, path: str, message: str, *, advice: str) -> Cause:
    return Cause(code, "warning", scope, path, message, advice)


# What is missing.
INVALID_INPUT = _error(
    "invalid_input",
    "device",
    "{0}",
    "{1}",
    advice="",
)
INVALID_READING = _error(
    "invalid_input",
    "mode",
    "{channel_path}.measurements[{0}]",
    "{where}: this reading {1}.",
    advice="Correct it or remove it.",
)
NO_RADIOS = _error(
    "no_radios",
    "device",
    "radios",
    "The device has no radio.",
    advice="Add each of its transmitters.",
)
NO_MODES = _error(
    "no_modes",
    "device",
    "radios[{0}].modes",
    "{1} has no mode.",
    advice="Add each way that it transmits.",
)
NO_ANTENNA_SET = _error(
    "no_antenna_set",
    "device",
    "radios[{0}].antenna_sets",
    "{1} has no antennas.",
    advice="Add an antenna set that names one for each chain.",
)
NO_ANTENNA_FOR_MODE = _error(
    "no_antenna_set",
    "radio",
    "{radio_path}.antenna_sets",
    "{radio} has no antennas, and no measured E and H fields decide {where}.",
    advice="Add an antenna set, or both fields with no power or gain.",
)
NO_CHANNELS = _error(
    "no_channels",
    "mode",
    "{mode_path}.channels",
    "{radio} / {mode} has no channel.",
    advice="Add the ones that it uses.",
)
NO_POWER = _error(
    "no_power",
    "mode",
    "{channel_path}.measurements",
    "{where} has no power{0}.",
    advice="Enter a reading or a tune-up power.",
)
NO_GAIN = _error(
    "no_gain",
    "device",
    "antennas[{0}].gains",
    'Antenna "{1}" has no gain for {where}.',
    advice="Add a range that holds this frequency.",
)
MISSING_CHAIN = _error(
    "missing_chain",
    "radio",
    "{channel_path}.measurements",
    "{where} has no reading on chain {0}, so any figures shown are too low.",
    advice="Measure it, or give a total or tune-up power that covers all chains.",
)
MISSING_CHAIN_COVERED = _warning(
    "missing_chain",
    "radio",
    "{channel_path}.measurements",
    "{where} has no reading on chain {0}, so the total or tune-up power stands in.",
    advice="Measure each chain to confirm it.",
)

# What the readings suggest.
TOTAL_MISMATCH = _warning(
    "total_mismatch",
    "mode",
    "{channel_path}.measurements",
    "{where}: the chains add up to {0:.2f} dBm but the stated total is {1:.2f} dBm. The higher is used.",
    advice="Check both.",
)
OVER_TUNE_UP = _warning(
    "over_tune_up",
    "mode",
    "{tune_up_path}",
    "{where}: the measured {0:.2f} dBm is {2:.2g} dB above tune-up plus tolerance, {1:.2f} dBm, and is used instead.",
    advice="Raise the tune-up power or lower the radio's.",
)
OVER_EIRP_CAP = _warning(
    "over_eirp_cap",
    "mode",
    "{mode_path}.eirp_cap_dbm",
    "{where}: burst EIRP is {0:.2f} dBm, {2:.2g} dB above the cap of {1:g} dBm. This does not change the "
    "exposure verdict.",
    advice="Lower the power or the gain.",
)
UNEQUAL_CHAINS = _warning(
    "unequal_chains",
    "radio",
    "{channel_path}.measurements",
    "{where}: the stronger chains feed the stronger antennas, so EIRP is added chain by chain, {0:.2g} dB "
    "above total power times directional gain.",
    advice="Check that the imbalance is real.",
)
UNEQUAL_CHAINS_SCALED = _warning(
    "unequal_chains",
    "radio",
    "{channel_path}.measurements",
    "{where}: with the chains as unequal at the evaluated power as they were measured, EIRP would be {0:.2g} "
    "dB higher and the verdict would turn.",
    advice="Measure each chain at full power.",
)
DUTY_WITHOUT_BASIS = _warning(
    "duty_without_basis",
    "mode",
    "{mode_path}.duty_basis",
    "{radio} / {mode} claims a duty cycle of {0:g} with no basis.",
    advice="Say what in the source itself enforces it: typical use does not count.",
)
CONDUCTED_ESTIMATED = _warning(
    "conducted_power_estimated",
    "radio",
    "{channel_path}.measurements",
    "{where}: a test needs conducted power, so the higher of EIRP and EIRP less the gain stands in for it.",
    advice="Enter a conducted reading or a tune-up power.",
)

# What a rule set cannot decide, or decides with a caveat.
NEAR_FIELD = _warning(
    "near_field",
    "device",
    "distance_cm",
    "{where}: the distance is inside the near field, which reaches {0:.4g} cm, so the far-field formula is "
    "only an estimate.",
    advice="Confirm it by measurement.",
)
NEAR_FIELD_LOW = _warning(
    "near_field",
    "device",
    "distance_cm",
    "{where}: the distance is inside the near field, which reaches {0:.4g} cm. At 30 MHz and below the "
    "far-field formula cannot show compliance there.",
    advice="Unless the source is exempt, enter measured E and H fields as assessments.",
)
NERVE_STIMULATION = _warning(
    "nerve_stimulation",
    "radio",
    "{channel_path}.frequency_mhz",
    "{where}: below 10 MHz, limits on the instantaneous field apply too, so no calculation can show compliance.",
    advice="Enter measured E and H fields as assessments.",
)
OUTSIDE_TABLE = _warning(
    "outside_table",
    "radio",
    "{channel_path}.frequency_mhz",
    "{where} lies outside the table of limits.",
    advice="Check that the frequency is in MHz, or enter an assessment.",
)
IMPLANT = _warning(
    "implant",
    "device",
    "body_part",
    "{where}: calculation can clear an implant only by the 1 mW exemption of the FCC or of RSS-102.",
    advice="Enter its SAR as an assessment.",
)
NOT_EXEMPT = _warning(
    "not_exempt",
    "radio",
    "{radio_path}.assessments",
    "{where} is portable and meets no exemption.",
    advice="{0}",
)
COIL_READING = _warning(
    "coil_reading",
    "radio",
    "{channel_path}.measurements",
    "{where} has only a radiated reading. Under 10 MHz that exempts nothing, since a coil that carries watts radiates "
    "microwatts.",
    advice="Enter the power into the coil, or measured E and H fields as assessments.",
)
THRESHOLD_TO_CONFIRM = _warning(
    "threshold_to_confirm",
    "device",
    "rules",
    "An exemption rests on recalled figures: {0}.",
    advice="Before approval, a manager must check them against the lab's copy of the standard, once for the lab, and "
    "record that on the Rules page.",
)
NO_REFLECTION = _warning(
    "no_reflection",
    "device",
    "reflection_factor",
    "The device is fixed, and no reflection from the ground is allowed for.",
    advice="Enter a reflection factor, such as 2.56, unless the site has no reflecting surface.",
)
DISTANCE_FLOOR = _warning(
    "distance_floor",
    "device",
    "distance_cm",
    "The SAR-based threshold starts at 0.5 cm, and that distance is used for {0:g} cm. This is lab practice, "
    "not the rule.",
    advice="Confirm that the certification body accepts it.",
)
GENERAL_LIMITS_APPLY = _warning(
    "general_limits_apply",
    "radio",
    "{radio_path}.licensed",
    "{where}: U-NII and unlicensed PCS radios may not use the occupational limits, so the general ones are used.",
    advice="If this radio is licensed, mark it so.",
)
NO_OCCUPATIONAL_LIMITS = _warning(
    "no_occupational_limits",
    "device",
    "exposure",
    "The rule set has no occupational limits built in, so the general ones are used.",
    advice="To claim others, enter an assessment.",
)

# Assessments.
ASSESSMENT_OUTGROWN = _warning(
    "assessment_outgrown",
    "radio",
    "{radio_path}.assessments[{0}].{2}",
    'Assessment "{1}" does not cover {where}: {3}.',
    advice="Assess it again as it now is.",
)
ASSESSMENT_UNUSABLE = _warning(
    "assessment_unusable",
    "radio",
    "{radio_path}.assessments[{0}].quantity",
    'Assessment "{1}" does not cover {where}: {2}.',
    advice="{3}",
)
ASSESSMENT_LIMIT_CAPPED = _warning(
    "assessment_limit_capped",
    "radio",
    "{radio_path}.assessments[{0}].limit",
    'Assessment "{1}" states a limit of {2:g} {4}, but the rule allows {3:.4g} {4} for {where}, which is used.',
    advice="Correct the limit, or leave it out.",
)
CITATION_SET_ASIDE = _warning(
    "assessment_limit_capped",
    "radio",
    "{radio_path}.assessments[{0}].limit",
    'The threshold that assessment "{1}" cites would give {where} a better result than the rule set does, so it is '
    "not used.",
    advice="Correct the threshold, or remove the assessment.",
)
ASSESSMENT_LIMIT_UNCHECKED = _warning(
    "assessment_limit_unchecked",
    "radio",
    "{radio_path}.assessments[{0}].limit",
    'The limit of {2:g} {3} in assessment "{1}" stands as declared, since it is not one of the rule set\'s own.',
    advice="Check it against the standard.",
)
ASSESSMENT_OVER_LIMIT_UNUSED = _warning(
    "assessment_unused",
    "device",
    "radios[{0}].assessments[{1}].from_mhz",
    'Assessment "{2}" is above its limit, but no channel of {3} lies in its band and modes, so it counts against none.',
    advice="Add the channel that was measured, or correct the band.",
)
ASSESSMENT_STATES_NO_POWER = _warning(
    "assessment_states_no_power",
    "radio",
    "{radio_path}.assessments[{0}].power_dbm",
    'Assessment "{1}" states no power, so it covers {where} whatever power that has.',
    advice="Enter the power at which the field was measured.",
)
CITATION_EXCEEDED = _warning(
    "not_exempt",
    "radio",
    "{radio_path}.assessments",
    "{where} is above the threshold that its assessment cites.",
    advice="Lower the power, or enter a measured result.",
)

# Groups.
SIMULTANEOUS_UNDECLARED = _warning(
    "simultaneous_undeclared",
    "device",
    "simultaneous",
    "Nothing says which radios transmit together, so all are summed.",
    advice="Declare the groups, or that there are none.",
)
RADIO_IN_NO_GROUP = _warning(
    "radio_in_no_group",
    "device",
    "simultaneous",
    '"{0}" is in none of the groups, so it is summed with nothing.',
    advice="Add it to those that it transmits with, or give it a group of its own to say that it transmits alone.",
)
ALL_MODES_EXCEPTED = _warning(
    "all_modes_excepted",
    "device",
    "simultaneous[{0}].members[{1}].except_modes",
    'Every mode of {2} is left out of "{3}", so it adds nothing.',
    advice="Keep a mode, or remove the member.",
)
NOTHING_TO_SUM = _error(
    "nothing_to_sum",
    "device",
    "simultaneous[{0}].members",
    'Every mode of every member is left out of "{1}".',
    advice="Keep a mode, or remove the group.",
)
NEAR_FIELD_IN_SUM = _warning(
    "near_field_in_sum",
    "device",
    "{0}",
    'The sum of "{1}" takes the calculated ratio of a source in its near field, which can be far too low. Its '
    "exemption holds for that source alone, not for the group.",
    advice="Enter its measured E and H fields as assessments.",
)
GROUP_NEEDS_EVALUATION = _warning(
    "group_needs_evaluation",
    "device",
    "{0}",
    'The radios of "{1}" are not cleared to transmit together: no exemption covers them as a group.',
    advice="Enter an assessment for each.",
)
GROUP_OVER_ONE = _warning(
    "group_needs_evaluation",
    "device",
    "{0}",
    'The radios of "{1}" are not cleared to transmit together: their fractions add up to more than 1.',
    advice="Lower a power, or assess them together.",
)
GROUP_OVER_ONE_AS_MEASURED = _warning(
    "group_needs_evaluation",
    "device",
    "{0}",
    'The radios of "{1}" are not cleared to transmit together: with the measurements that they have outgrown, their '
    "sum is above 1.",
    advice="Assess them again as they now are.",
)
ONE_MILLIWATT_IN_SUM = _warning(
    "group_needs_evaluation",
    "device",
    "{0}",
    'The radios of "{1}" are not cleared to transmit together: a member is exempt only by the 1 mW test, which '
    "cannot join a sum.",
    advice="Enter an assessment for it.",
)
