"""A row's steps from EIRP to its verdict, in words. Every result is read from the engine, never worked out again."""

from collections.abc import Iterator

from calculations.rf import display
from calculations.rf.assessments import Assessed, Cover
from calculations.rf.display import decibels, figure, plain
from calculations.rf.emission import Emission
from calculations.rf.explanation.emission_steps import Step
from calculations.rf.obstacles import AS_IF_PORTABLE_CM, OBSTACLES
from calculations.rf.results import Row
from calculations.rf.rows import Judge, RuleConditions
from calculations.rf.rules.exemptions import USING_ERP, Threshold
from calculations.rf.rules.tables import span
from calculations.rf.units import DIPOLE_GAIN_DBI, ERP_PER_EIRP, to_db
from devices.documents.schema import Assessment
from devices.documents.vocabulary import FIELDS

FAR_FIELD = "OET Bulletin 65"


def verdict_steps(judge: Judge, emission: Emission, row: Row, room: float | None) -> Iterator[Step]:
    """Yield the steps from EIRP to the verdict. `room` is the ratio that the row's groups leave it, if it has any."""
    conditions = judge.conditions(row.frequency_mhz, emission.power.source.radio.licensed)
    cover = judge.cover(emission)
    if row.power_density_mw_cm2 is not None:
        yield _density(judge, row)
        yield _limit(judge, emission, row)
    if cover:
        yield _assessment(cover, judge.assessed(emission), emission, row)
    elif emission.complete:
        if row.min_distance_cm is not None:
            yield _ratio(judge, row)
            yield Step("Antenna gain that fits", list(_gains(emission, row, room)), key="allowed_gain")
        if emission.has_known_power:
            yield from _exemption_steps(judge, conditions, emission, row)
    reason = _reason(judge, emission, conditions, row, cover)
    yield Step("Verdict", [f"{display.VERDICT_LABELS[row.verdict]}. {reason}"], key="verdict")


def _exemption_steps(judge: Judge, conditions: RuleConditions, emission: Emission, row: Row) -> Iterator[Step]:
    for threshold in conditions.thresholds:
        test, lines = judge.test_by_id[threshold.test], list(_exemption(threshold, emission))
        if test in judge.near_field_tests:
            lines.insert(
                0, f"In its near field, the source is tested as a portable one at {AS_IF_PORTABLE_CM * 10:g} mm"
            )
        elif test.estimate and len(judge.device.radios) > 1 and (fraction := judge.fraction(row, emission)) is not None:
            lines.append(f"In a sum it brings its estimated SAR over the limit: {display.ratio(fraction)}")
        yield Step(test.title, lines, test.citation, key=test.id)


def _density(judge: Judge, row: Row) -> Step:
    unit, factor = judge.rule.unit, "" if judge.reflection == 1 else f"{plain(judge.reflection)} × "
    line = f"S = {factor}{figure(row.eirp_mw)} mW / (4π × ({plain(judge.distance_cm)} cm)²) = "
    line += f"{display.density(row.power_density_mw_cm2, row.limit_mw_cm2)[0]} mW/cm²"
    if unit != "mW/cm²":
        line += f" = {display.density(row.power_density_mw_cm2, row.limit_mw_cm2, unit)[0]} {unit}"
    field = f"E = √({factor}30 × {figure((row.eirp_mw or 0) / 1000)} W) / {plain(judge.distance_cm / 100)} m"
    lines = [f"The reflection factor is {plain(judge.reflection)}"] if factor else []
    lines += [line, f"{field} = {figure(row.e_field_v_m)} V/m"]
    return Step("Power density", lines, FAR_FIELD, key="power_density")


def _limit(judge: Judge, emission: Emission, row: Row) -> Step:
    rule, frequency_mhz = judge.rule, row.frequency_mhz
    table = rule.table_at(frequency_mhz, judge.device.exposure, emission.power.source.radio.licensed)
    band = table.band_at(frequency_mhz)
    if band is None:
        return Step("Limit", [f"{table.title}: no row holds {plain(frequency_mhz)} MHz."], rule.citation, key="limit")
    working = f"the lower of E²/377 and 377·H², with E = {band.e} V/m and H = {band.h} A/m"
    if band.gives_density(frequency_mhz):
        working = f"S = {band.s}"
    limit = display.density(row.power_density_mw_cm2, row.limit_mw_cm2, rule.unit)[1]
    lines = [
        f"{table.title}, {span(band.from_mhz, band.to_mhz)} MHz: {working}",
        f"At {plain(frequency_mhz)} MHz: {limit} {rule.unit}",
    ]
    return Step("Limit", lines, rule.citation, key="limit")


def _ratio(judge: Judge, row: Row) -> Step:
    density, limit = display.density(row.power_density_mw_cm2, row.limit_mw_cm2, judge.rule.unit)
    ratio, distance = display.ratio(row.ratio), display.min_distance(row.min_distance_cm)
    reach = f"The limit is reached at {plain(judge.distance_cm)} cm × √{ratio} = {distance} cm"
    if float(distance) < float(permitted := display.permitted_distance(row.min_distance_cm)):
        reach += f", which is arithmetic only: nothing under {permitted} cm may be stated"
    margin = f"Margin = −10·log({ratio}) = {display.margin(row.margin_db)} dB"
    return Step("Ratio", [f"Ratio = {density} / {limit} = {ratio}", margin, reach], FAR_FIELD, key="ratio")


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
    power_mw, eirp_mw = emission.conducted_mw, emission.eirp_mw
    result, threshold = threshold.apply(power_mw, eirp_mw), threshold.deciding(power_mw, eirp_mw)
    if threshold.compared.power_weight:
        yield _conducted(emission)
    if threshold.compared in USING_ERP:
        yield f"ERP = EIRP − {DIPOLE_GAIN_DBI} dB = {figure(eirp_mw * ERP_PER_EIRP)} mW"
    if working := threshold.working_for(power_mw, eirp_mw):
        yield working
    yield f"{threshold.compared.name}: {display.exemption(result)}, so it is {'met' if result.exempt else 'not met'}"


def _conducted(emission: Emission) -> str:
    estimated = ", taken as the higher of EIRP and EIRP less the gain" if emission.estimated else ""
    return f"Time-averaged conducted power{estimated}: P = {figure(emission.conducted_mw)} mW"


def _assessment(cover: Cover, assessed: Assessed, emission: Emission, row: Row) -> Step:
    lines = []
    if emission.eirp_mw:
        lines += [
            _conducted(emission),
            f"This row has {decibels(to_db(emission.conducted_mw))} dBm and {decibels(row.gain_dbi)} dBi",
        ]
    cited = assessed.cited if cover.assessment.quantity == "power" else None
    for each in [*filter(None, [cited]), *assessed.counted]:
        covers = each is cited or any(each.assessment is other for other in assessed.covering)
        lines.append(_assessed_ratio(each, emission))
        lines.append(
            _holds_for(each.assessment) + ("" if covers else ". It cannot clear this row, but counts against it")
        )
    if len(assessed.counted) + bool(cited) > 1:
        lines.append(f"The worst counts: {display.ratio(cover.ratio)}")
    return Step("Assessment", lines, cover.assessment.reference, key="assessment")


def _assessed_ratio(cover: Cover, emission: Emission) -> str:
    assessment = cover.assessment
    name = ", ".join(filter(None, (display.QUANTITY_LABELS[assessment.quantity], assessment.position)))
    value, unit = plain(assessment.value), assessment.unit
    limit = plain(cover.limit) if cover.limit == assessment.limit else figure(cover.limit)
    quotient = f"({value} / {limit} {unit})²" if assessment.quantity in FIELDS else f"{value} / {limit} {unit}"
    if assessment.quantity == "power":
        quotient = f"the highest of P, EIRP ({figure(emission.eirp_mw)} mW) and {value} {unit}, over {limit} {unit}"
    whose = "" if cover.limit == assessment.limit else ", with the rule's limit"
    return f"{name}: ratio = {quotient} = {display.ratio(cover.ratio)}{whose}"


def _holds_for(assessment: Assessment) -> str:
    bounds = ((assessment.power_dbm, "dBm"), (assessment.gain_dbi, "dBi"))
    up_to = " and ".join(f"{plain(bound)} {unit}" for bound, unit in bounds if bound is not None)
    return f"It holds {f'up to {up_to}, ' if up_to else ''}from {plain(assessment.distance_cm)} cm"


def _reason(judge: Judge, emission: Emission, conditions: RuleConditions, row: Row, cover: Cover | None) -> str:
    """Return the words of the branch that decided the row."""
    branch = judge.branch(row, emission, conditions, cover)
    if branch.verdict != row.verdict:  # a row takes the worst verdict of its channel's chains and frequencies
        return "In part it passes, and in part it is exempt."
    if row.verdict == "needs_evaluation" and emission.is_coil_reading:
        return "Under 10 MHz a radiated reading exempts nothing. It takes the power into the coil, or measured fields."
    return branch.reason.format(
        ratio=display.ratio(row.ratio),
        test=next(
            (test.title for test in judge.rule.exemptions if row.exemption and test.id == row.exemption.test), None
        ),
        obstacle=next((each.when for each in OBSTACLES if each.finding is conditions.obstacle), None),
        advice=judge.rule.portable_advice,
    )
