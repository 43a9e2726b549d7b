"""The workbook formulas for `assessments.assess` and `rows.Judge.cover`.

The workbook has a line for each row and each assessment that names its band, mode and rule set. `lines_of` gives the
formulas of those lines, and the rest of this module says what a row makes of them.
"""

from dataclasses import replace
from typing import NamedTuple

from calculations.rf.assessment_limits import HIGHEST_DBM, in_first_unit, rules_limit
from calculations.rf.assessments import BEYOND_SAR, AssessedRow, Cover
from calculations.rf.display import QUANTITY_LABELS
from calculations.rf.emission import BOTH_FIELDS_UP_TO_MHZ, Emission
from calculations.rf.findings import Findings
from calculations.rf.formulas import DISTANCE, NONE, PORTABLE
from calculations.rf.rules import RuleSet
from calculations.rf.units import NOISE_DB
from devices.documents.schema import Assessment, DeviceDocument
from devices.documents.vocabulary import FIELDS

# A formula, and the engine's value for it.
Worked = tuple[str, float | bool | None]

_NOISE_DB = f"{NOISE_DB:G}"
_LIMIT = f"IF(COUNT([typed_limit],[own_limit]),MIN([typed_limit],[own_limit]),{NONE})"
_WITHIN_POWER = f"IF(ISNUMBER([up_to_dbm]),10*LOG10([conducted])-[up_to_dbm]<={_NOISE_DB},TRUE)"
_WITHIN_GAIN = f"IF(ISNUMBER([up_to_dbi]),[dbi]-[up_to_dbi]<={_NOISE_DB},TRUE)"
_WITHIN_EIRP = (
    "IF(AND([radiated]>0,COUNT([up_to_dbm],[up_to_dbi])=2),"
    f"10*LOG10([radiated]*[duty])-([up_to_dbm]+[up_to_dbi])<={_NOISE_DB},TRUE)"
)
_WITHIN_ALL = f"AND({_WITHIN_POWER},{_WITHIN_GAIN},{_WITHIN_EIRP})"
_NOT_OUTGROWN = f"AND(IF([eirp]>0,{_WITHIN_ALL},COUNT([up_to_dbm],[up_to_dbi])=0),{DISTANCE}>=[from_cm])"

# The ratio that a measurement gives a row: if one covers it, or else if the worst fails it by more than its density.
MEASURED = f"IF(OR([covered],AND([complete],N([worst])>MAX(N([density_ratio]),1))),[worst],{NONE})"

# The ratio that a citation gives a row, unless the rule set's own figures are stricter.
_OWN_RATIO = f"MAX(N([density_ratio]),IF(OR({PORTABLE},NOT([calculable])),N([exemption]),0))"
CITED = (
    "IF(AND([complete],NOT(ISNUMBER([assessed])),ISNUMBER([citation]),N([density_ratio])<=1,"
    f"{_OWN_RATIO}<=N([citation])*10^({_NOISE_DB}/10)),MAX([citation],[worst]),{NONE})"
)


class Line(NamedTuple):
    """One assessment against one row. `unusable` says why no change of a figure would let it cover the row.

    The formulas in `cells` read the assessment's `[value]`, `[typed_limit]`, `[up_to_dbm]`, `[up_to_dbi]` and
    `[from_cm]`, and the row's `[conducted]`, `[eirp]`, `[dbi]`, `[radiated]`, `[duty]` and `[coil]`.
    """

    assessment: Assessment
    own_limit: float | None
    unusable: str | None
    cells: dict[str, Worked]


def count_lines(emission: Emission, device: DeviceDocument, rule: RuleSet) -> int:
    """Return how many lines `lines_of` gives."""
    return len(AssessedRow(emission, device, rule, Findings()).candidates())


def lines_of(emission: Emission, device: DeviceDocument, rule: RuleSet) -> list[Line]:
    """Return a line for each assessment that names a row's band, mode and rule set (Farfield's own)."""
    row = AssessedRow(emission, device, rule, Findings())
    # A reader can change whether a row is a coil reading and whether a limit is typed, so the formulas test those.
    no_coil = AssessedRow(replace(emission, estimated=False), device, rule, Findings())
    candidates, lines = row.candidates(), []
    both_fields = {each.quantity for each in candidates.values()} >= FIELDS
    for index, assessment in candidates.items():
        if row.is_beyond_sar(assessment):
            nothing: dict[str, Worked] = dict.fromkeys(("against", "covering", "citation"), (NONE, None))
            lines.append(Line(assessment, None, BEYOND_SAR, nothing))
            continue
        cover = row.rate(index)
        never = no_coil.why_unusable(assessment, Cover(assessment, limit=1, ratio=1), both_fields)
        usable = row.why_unusable(assessment, cover, both_fields) is None
        within = row.how_outgrown(assessment) is None
        cells: dict[str, Worked] = {
            "limit": (_LIMIT, cover.limit if cover else None),
            "ratio": (f"IF(ISNUMBER([limit]),{_ratio(assessment)},{NONE})", cover.ratio if cover else None),
            "usable": ("FALSE" if never else _usable(assessment), usable),
            "within": (_NOT_OUTGROWN, within),
            **_roles(assessment, cover.ratio if cover else None, usable, within),
        }
        own_limit = rules_limit(assessment, row.frequency_mhz, device, rule, row.source.radio.licensed)
        lines.append(Line(assessment, own_limit, never[0] if never else None, cells))
    return lines


def covered_formula(emission: Emission, has_readings: bool, rule: RuleSet) -> str:
    """Return whether a measurement covers a row, over the columns `[quantity]` and `[covering]` of its lines.

    At 30 MHz and below, a field covers only together with the other. The two then also decide a row that has no
    antenna gain, or no power at all. Where nerve stimulation is limited, only they cover (Farfield's own).
    """
    if emission.power.frequency_mhz > BOTH_FIELDS_UP_TO_MHZ:
        return "AND([complete],COUNT([covering])>0)"
    e, h = (f'COUNTIFS([quantity],"{QUANTITY_LABELS[each]}",[covering],">=0")' for each in sorted(FIELDS))
    fields_alone = "NOT(ISNUMBER([dbi]))" if has_readings else "[eirp]=0"
    assessable = f"OR([complete],{fields_alone})" if emission.power.valid else "[complete]"
    if emission.power.frequency_mhz < rule.stimulation_below_mhz:
        return f"AND({assessable},{e}*{h}>0)"
    return f"AND({assessable},OR({e}*{h}>0,COUNT([covering])>{e}+{h}))"


def _ratio(assessment: Assessment) -> str:
    """Return value / limit, squared for a field. A citation compares the row's power and EIRP too, in mW."""
    scale = in_first_unit(assessment, 1.0)
    if assessment.quantity in FIELDS:
        return "([value]/[limit])^2"
    if assessment.quantity != "power" or scale is None:
        return "[value]/[limit]"
    in_dbm = in_first_unit(assessment, 0.0) != 0
    value, limit = (
        f"10^(MIN({cell},{HIGHEST_DBM})/10)" if in_dbm else f"{cell}*{scale:G}" for cell in ("[value]", "[limit]")
    )
    return f"MAX({value},[conducted],[eirp])/({limit})"


def _usable(assessment: Assessment) -> str:
    return "AND(ISNUMBER([limit]),NOT([coil]))" if assessment.quantity == "power" else "ISNUMBER([limit])"


def _roles(assessment: Assessment, ratio: float | None, usable: bool, within: bool) -> dict[str, Worked]:
    """Return the ratio under each part that it can play: counting `against` a row, `covering` it, or as `citation`."""
    holding = f"IF(AND([usable],[within]),[ratio],{NONE})", ratio if usable and within else None
    if assessment.quantity == "power":
        return {"against": (NONE, None), "covering": (NONE, None), "citation": holding}
    against = f"IF(OR([usable],N([ratio])>1),[ratio],{NONE})", ratio if usable or (ratio or 0) > 1 else None
    return {"against": against, "covering": holding, "citation": (NONE, None)}
