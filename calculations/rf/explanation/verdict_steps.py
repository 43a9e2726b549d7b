"""A row's steps from EIRP to its verdict, in words. Every result is read from the engine, never worked out again."""

from collections.abc import Iterator

from calculations.rf import display, finding_codes
from calculations.rf.assessments import FIELDS, Cover
from calculations.rf.display import decibels, figure, plain
from calculations.rf.emission import Emission
from calculations.rf.explanation.emission_steps import Step
from calculations.rf.results import Row
from calculations.rf.rows import Conditions, Judge
from calculations.rf.rules.exemptions import Threshold
from calculations.rf.rules.fcc_sar_exclusion import RoundedThreshold, round_half_up
from calculations.rf.rules.tables import span
from calculations.rf.units import DIPOLE_GAIN_DBI, ERP_PER_EIRP, to_db

FAR_FIELD = "OET Bulletin 65"

_OBSTACLES = {
    finding_codes.IMPLANT: "The device is an implant",
    finding_codes.NEAR_FIELD_LOW: "The distance is inside the near field, at 30 MHz or below",
    finding_codes.NERVE_STIMULATION: "Below 10 MHz the instantaneous field is limited too",
    finding_codes.OUTSIDE_TABLE: "The frequency is outside the table of limits",
}


def verdict_steps(judge: Judge, emission: Emission, row: Row, room: float | None) -> Iterator[Step]:
    conditions = judge.conditions(row.frequency_mhz, emission.power.source.radio.licensed)
    cover = judge.cover(emission)
    if row.power_density_mw_cm2 is not None:
        yield _density(judge, row)
        yield _limit(judge, emission, row)
    if cover:
        yield _assessment(cover, emission, row)
    elif emission.complete:
        if row.min_distance_cm is not None:
            yield _ratio(judge, row)
            yield Step("Antenna gain that fits", list(_gains(emission, row, room)))
        tests = {test.id: test for test in judge.tests}
        for threshold in conditions.thresholds:
            test = tests[threshold.test]
            yield Step(test.title, list(_exemption(threshold, emission)), test.citation)
    reason = _reason(judge, conditions, row)
    yield Step("Verdict", [f"{display.VERDICT_LABELS[row.verdict]}. {reason}"])


def _density(judge: Judge, row: Row) -> Step:
    unit = judge.rule.unit
    line = f"S = {figure(row.eirp_mw)} mW / (4π × ({plain(judge.distance_cm)} cm)²) = "
    line += f"{display.density(row.power_density_mw_cm2, row.limit_mw_cm2)[0]} mW/cm²"
    if unit != "mW/cm²":
        line += f" = {display.density(row.power_density_mw_cm2, row.limit_mw_cm2, unit)[0]} {unit}"
    field = f"E = √(30 × {figure((row.eirp_mw or 0) / 1000)} W) / {plain(judge.distance_cm / 100)} m"
    return Step("Power density", [line, f"{field} = {figure(row.e_field_v_m)} V/m"], FAR_FIELD)


def _limit(judge: Judge, emission: Emission, row: Row) -> Step:
    rule, frequency_mhz = judge.rule, row.frequency_mhz
    table = rule.table_at(frequency_mhz, judge.device.exposure, emission.power.source.radio.licensed)
    band = table.band_at(frequency_mhz)
    if band is None:
        return Step("Limit", [f"{table.title}: no row holds {plain(frequency_mhz)} MHz."], rule.citation)
    working = f"the lower of E²/377 and 377·H², with E = {band.e} V/m and H = {band.h} A/m"
    if band.gives_density(frequency_mhz):
        working = f"S = {band.s}"
    limit = display.density(row.power_density_mw_cm2, row.limit_mw_cm2, rule.unit)[1]
    lines = [
        f"{table.title}, {span(band.from_mhz, band.to_mhz)} MHz: {working}",
        f"At {plain(frequency_mhz)} MHz: {limit} {rule.unit}",
    ]
    return Step("Limit", lines, rule.citation)


def _ratio(judge: Judge, row: Row) -> Step:
    density, limit = display.density(row.power_density_mw_cm2, row.limit_mw_cm2, judge.rule.unit)
    ratio, distance = display.ratio(row.ratio), display.min_distance(row.min_distance_cm)
    reach = f"The limit is reached at {plain(judge.distance_cm)} cm × √{ratio} = {distance} cm"
    if float(distance) < float(permitted := display.permitted_distance(row.min_distance_cm)):
        reach += f", which is arithmetic only: nothing under {permitted} cm may be stated"
    margin = f"Margin = −10·log({ratio}) = {display.margin(row.margin_db)} dB"
    return Step("Ratio", [f"Ratio = {density} / {limit} = {ratio}", margin, reach], FAR_FIELD)


def _gains(emission: Emission, row: Row, room: float | None) -> Iterator[str]:
    highest = display.allowed_gain(row.max_gain_dbi)
    yield f"For exposure only, this transmitter alone: {decibels(row.gain_dbi)} dBi + the margin = {highest} dBi"
    if room is not None and room > 0:
        yield f"Its groups leave it a ratio of {display.ratio(room)}, which takes off {decibels(-to_db(room))} dB"
    if emission.capped_gain_dbi is not None:
        cap = plain(emission.power.source.mode.eirp_cap_dbm)
        yield f"The EIRP cap of {cap} dBm leaves {display.allowed_gain(emission.capped_gain_dbi)} dBi"
    if emission.estimated:
        yield "A radiated reading holds only for its own antennas, so no other gain can be offered."
    elif row.allowed_gain_dbi is not None:
        each = ", on any chain" if row.chain and len(emission.power.source.chains) > 1 else ""
        yield f"Allowed gain{each}: {display.allowed_gain(row.allowed_gain_dbi)} dBi"
    elif room is not None and room <= 0:
        yield "No gain can be allowed: the other members of a group leave nothing, or are not settled."
    else:
        yield "No gain can be allowed by calculation."


def _exemption(threshold: Threshold, emission: Emission) -> Iterator[str]:
    result = threshold.apply(emission.conducted_mw, emission.eirp_mw)
    if isinstance(threshold, RoundedThreshold) and threshold.neighbour and result.unrounded_value is None:
        threshold = threshold.neighbour
    if threshold.compared.power_weight:
        yield _conducted(emission)
    if "ERP" in threshold.compared.name:
        yield f"ERP = EIRP − {DIPOLE_GAIN_DBI} dB = {figure(emission.eirp_mw * ERP_PER_EIRP)} mW"
    if isinstance(threshold, RoundedThreshold):
        power_mw, distance_mm = round_half_up(emission.conducted_mw), round_half_up(threshold.distance_mm)
        yield f"Rounded: {power_mw} mW / {distance_mm} mm × √{plain(threshold.frequency_ghz)} = {result.value:.1f}"
    elif threshold.working:
        yield f"{threshold.working.format(*threshold.figures)} = {figure(threshold.level)} {result.unit}"
    yield f"{threshold.compared.name}: {display.exemption(result)}, so it is {'met' if result.exempt else 'not met'}"


def _conducted(emission: Emission) -> str:
    estimated = ", taken as the higher of EIRP and EIRP less the gain" if emission.estimated else ""
    return f"Time-averaged conducted power{estimated}: P = {figure(emission.conducted_mw)} mW"


def _assessment(cover: Cover, emission: Emission, row: Row) -> Step:
    held = cover.assessment
    quotient = f"{plain(held.value)} / {plain(cover.limit)} {held.unit}"
    lines = [
        _conducted(emission),
        f"It holds up to {plain(held.power_dbm)} dBm and {plain(held.gain_dbi)} dBi, from {plain(held.distance_cm)} "
        f"cm. This row has {decibels(to_db(emission.conducted_mw))} dBm and {decibels(row.gain_dbi)} dBi.",
        f"{held.quantity}: ratio = {f'({quotient})²' if held.quantity in FIELDS else quotient} = "
        f"{display.ratio(cover.ratio)}",
    ]
    return Step("Assessment", lines, held.reference)


def _reason(judge: Judge, conditions: Conditions, row: Row) -> str:
    if row.verdict == "incomplete":
        return "Data is missing or contradicts itself. The findings say where."
    if row.verdict == "exempt":
        test = row.exemption.test if row.exemption else None
        title = next((each.title for each in judge.tests if each.id == test), None)
        return f"{title}: met." if title else "Each chain is either assessed or exempt."
    if row.verdict != "needs_evaluation":
        side = "is not above" if row.verdict == "pass" else "is above"
        return f"The {'assessed ' if row.assessment else ''}ratio, {display.ratio(row.ratio)}, {side} 1."
    if conditions.obstacle:
        return f"{_OBSTACLES[conditions.obstacle]}, so it takes an assessment."
    return f"The device is portable and meets no exemption. {judge.rule.portable_advice}"
