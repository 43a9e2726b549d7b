"""How the directional gain arises, and the rows whose EIRP is not simply power times gain."""

from collections.abc import Iterator
from typing import Literal

from calculations.rf.display import decibels, figure
from calculations.rf.results import Row
from compliance.exhibits.content import Block, Field, Heading, Table, tabulate
from compliance.exhibits.sections.power import FREQUENCY, MODE, WORST_AT
from compliance.exhibits.subject import Case, Subject

Way = Literal["single", "one_chain", "highest_gain", "uncorrelated", "correlated", "streams"]

_DECIDED_BY = {"table": "Power × gain", "floor": "Chain by chain", "radiated": "Radiated"}


def way_of(case: Case) -> Way:
    """Return which formula for directional gain a row uses."""
    if len(case.figures.chains) < 2:
        return "single"
    return "streams" if case.mode.combining == "correlated" and case.mode.streams > 1 else case.mode.combining


def source_name(row: Row) -> str:
    return row.radio if row.antenna_set is None else f"{row.radio}, antenna set {row.antenna_set}"


def section(subject: Subject) -> Iterator[Block]:
    arrays = [case for case in subject.all_cases if way_of(case) != "single" and case.row.gain_dbi is not None]
    unusual = [
        case for case in subject.all_cases if case.figures.decided_by == "floor" or case.figures.radiated_eirp_mw
    ]
    if arrays or unusual:
        yield Heading("Directional gain and EIRP" if arrays and unusual else "Directional gain" if arrays else "EIRP")
    if arrays:
        yield _directional(subject, arrays)
    if unusual:
        yield _candidates(unusual)


def _directional(subject: Subject, cases: list[Case]) -> Table:
    rules = {id(case): rule for rule, printed in subject.cases.items() for case in printed}
    alike: dict[object, list[Case]] = {}
    for case in cases:
        row, gains = case.row, tuple((each.chain, each.gain_dbi) for each in case.figures.chains)
        streams = case.mode.streams if way_of(case) == "streams" else 1
        alike.setdefault((row.radio, row.antenna_set, way_of(case), streams, gains, row.gain_dbi), []).append(case)

    def working(case: Case) -> str:
        row = case.row
        if row.chain is not None:
            return "One chain at a time: the gain of the chain with the worst result"
        # Where a band is worst, and so its gain, can differ between the rule sets.
        rule = rules[id(case)]
        steps = subject.workings.explain(rule, row.radio, row.antenna_set, row.mode, row.channel_mhz)
        return next(step.lines[-1] for step in steps.steps if step.key == "gain")

    fields: list[Field[list[Case]]] = [
        Field("Modes", lambda run: ", ".join({case.row.mode: None for case in run}), holds="text"),
        Field("Bands", lambda run: ", ".join({subject.band(case.row): None for case in run}), "MHz", "text"),
        Field("Chain gains", lambda run: ", ".join(decibels(c.gain_dbi) for c in run[0].figures.chains), "dBi", "text"),
        Field("Working", lambda run: working(run[0]), holds="text"),
        Field("Gain", lambda run: decibels(run[0].row.gain_dbi), "dBi"),
    ]
    note = "Chain gains are after cable loss."
    return tabulate("Directional gain", alike.values(), fields, group=lambda run: source_name(run[0].row), note=note)


def _candidates(cases: list[Case]) -> Table:
    fields: list[Field[Case]] = [
        MODE,
        FREQUENCY,
        WORST_AT,
        Field("Power × gain", lambda case: figure(case.figures.table_eirp_mw), "mW"),
        Field("Chain by chain", lambda case: figure(case.figures.floor_eirp_mw), "mW"),
        Field("Radiated", lambda case: figure(case.figures.radiated_eirp_mw), "mW"),
        Field("Highest, and used", lambda case: _DECIDED_BY[case.figures.decided_by], holds="text"),
    ]
    caption = "EIRP during a burst, where chains are unequal or a radiated reading was taken"
    return tabulate(caption, cases, fields, group=lambda case: source_name(case.row))
