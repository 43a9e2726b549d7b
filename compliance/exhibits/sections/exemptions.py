"""The exemption tests under one rule set: what each row compares, with what threshold, and how that arises."""

from collections.abc import Iterator

from calculations.rf import display
from calculations.rf.display import figure
from calculations.rf.obstacles import AS_IF_PORTABLE_CM
from calculations.rf.results import Exemption, RuleResult
from calculations.rf.rules import RULE_SETS
from calculations.rf.rules.exemptions import POWER_OR_EIRP_MW, USING_ERP, Threshold
from calculations.rf.units import DIPOLE_GAIN_DBI
from compliance.exhibits.content import Block, Field, Heading, Paragraph, Table, listing, tabulate
from compliance.exhibits.sections import limits
from compliance.exhibits.sections.gain import source_name
from compliance.exhibits.sections.power import FREQUENCY, MODE, WORST_AT
from compliance.exhibits.subject import Case, Subject


def section(subject: Subject, result: RuleResult) -> Iterator[Block]:
    cases = [case for case in subject.cases[result.rule] if case.row.exemption]
    if not cases:
        return
    yield Heading("Exemptions", 2)
    if not subject.portable:
        some_exempt = any(row.verdict == "exempt" for row in result.rows)
        deciding = ", and decides only the rows marked Exempt" if some_exempt else ""
        yield Paragraph(
            f"The results above decide the verdict. Exemption from routine evaluation is shown beside them{deciding}."
        )
        yield from _near_field(subject, result, cases)
    yield from limits.exemption_tests(result)
    yield _tests(subject, result.rule, cases)
    yield from _workings(subject, result.rule, cases)


def _outcome(case: Case) -> Exemption:
    assert case.row.exemption
    return case.row.exemption


def _threshold(subject: Subject, rule: str, case: Case) -> Threshold:
    threshold = subject.workings.threshold(rule, case.row)
    assert threshold
    return threshold


def _near_field(subject: Subject, result: RuleResult, cases: list[Case]) -> Iterator[Paragraph]:
    """Name the radios of a mobile or fixed device that take a portable device's test."""
    for_portables = {test.id for test in RULE_SETS[result.rule].exemptions if not test.distant}
    radios = {case.row.radio: None for case in cases if _outcome(case).test in for_portables}
    if radios and subject.device.body_part != "implant":
        yield Paragraph(
            f"For {listing(radios)}, the distance is inside the near field, where the calculated density cannot show "
            f"compliance. Such a source is tested as a portable one at {AS_IF_PORTABLE_CM * 10:g} mm."
        )


def _tests(subject: Subject, rule: str, cases: list[Case]) -> Table:
    names = {test.id: test.short_title or test.title for test in RULE_SETS[rule].exemptions}
    compared = {id(case): _threshold(subject, rule, case).compared for case in cases}
    by_power = any(each.power_weight for each in compared.values())
    by_erp = any(each in USING_ERP for each in compared.values())
    by_eirp = POWER_OR_EIRP_MW in compared.values()
    fields: list[Field[Case]] = [
        MODE,
        FREQUENCY,
        WORST_AT,
        Field("P", lambda case: figure(case.figures.conducted_mw) if by_power else "", "mW"),
        Field("EIRP", lambda case: figure(case.row.eirp_mw) if by_eirp else "", "mW"),
        Field("ERP", lambda case: figure(case.row.erp_mw) if by_erp else "", "mW"),
        Field("Test", lambda case: names[_outcome(case).test], holds="text"),
        Field("Quantity", lambda case: compared[id(case)].name, holds="text"),
        Field("Against threshold", lambda case: display.exemption(case.row.exemption)),
        Field("Ratio", lambda case: display.ratio(_outcome(case).ratio)),
        Field("Met", lambda case: "Yes" if _outcome(case).exempt else "No", holds="text"),
    ]
    notes = ["P is the time-averaged conducted power."] if by_power else []
    if by_erp:
        notes.append(f"ERP is the time-averaged EIRP less {DIPOLE_GAIN_DBI} dB.")
    notes.append("Each row shows the test with the lowest ratio.")
    return tabulate("Exemption tests", cases, fields, group=lambda case: source_name(case.row), note=" ".join(notes))


def _workings(subject: Subject, rule: str, cases: list[Case]) -> Iterator[Table]:
    """Yield the arithmetic of each test that decides a row."""

    def working(case: Case) -> str:
        return _threshold(subject, rule, case).working_for(case.figures.conducted_mw or 0, case.figures.eirp_mw or 0)

    worked = [case for case in cases if (subject.portable or case.row.verdict == "exempt") and working(case)]
    fields: list[Field[Case]] = [MODE, FREQUENCY, WORST_AT, Field("Working", working, holds="text")]
    if worked:
        yield tabulate("Working of the exemption tests", worked, fields, group=lambda case: source_name(case.row))
