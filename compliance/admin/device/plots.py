"""The charts of one rule set's result."""

import math
from dataclasses import dataclass
from heapq import nlargest
from typing import Any

from calculations.rf import display
from calculations.rf.results import GroupResult, MemberTerm, Row, RuleResult, by_ratio, concern
from calculations.rf.units import DENSITY_PER_MW_CM2, DensityUnit
from compliance.admin.charts import SERIES, Axis, Tick

# A bar for a tiny ratio must still show.
THINNEST_PERCENT = 0.4
ROWS_OF_A_LONE_RADIO = 5


@dataclass(frozen=True)
class Segment:
    """A bar, or one member's part of a group's bar. `start` and `width` are in percent, and `series` is its colour."""

    start: float
    width: float
    series: int
    source: Row | MemberTerm
    ratio: str


def series_of(result: RuleResult) -> dict[str, int]:
    """Return each radio's colour number, which is the same in every chart."""
    return {radio: index % SERIES for index, radio in enumerate(dict.fromkeys(row.radio for row in result.rows))}


def ratio_bars(result: RuleResult) -> dict[str, Any]:
    """Return the chart of ratios: a bar for each radio's worst row and a stacked bar for each group, on one scale."""
    rows, series = list(result.worst_rows_by_radio().values()), series_of(result)
    heading = "Each radio at its worst"
    if len(rows) == 1 and len(result.rows) > 1:
        heading, rows = "The radio's worst rows", nlargest(ROWS_OF_A_LONE_RADIO, result.rows, key=concern)
    parts: list[Row | GroupResult] = [*rows, *result.groups]
    axis = Axis.of_ratios([part.ratio for part in parts if part.ratio])

    def segment(start: float, ratio: float | None, source: Row | MemberTerm, ratio_text: str) -> Segment:
        width = max(round(axis.at(start + ratio) - axis.at(start), 2), THINNEST_PERCENT) if ratio else 0
        return Segment(axis.at(start), width, series.get(source.radio, 0), source, ratio_text)

    def stacked(group: GroupResult) -> list[Segment]:
        terms = [member.term or 0 for member in group.members]
        addends = display.addends(group)
        return [
            segment(sum(terms[:index]), each.term, each, addends[index][0]) for index, each in enumerate(group.members)
        ]

    return {
        "heading": heading,
        "limit": axis.at(1),
        "radios": [(row, [segment(0, row.ratio, row, display.ratio(row.ratio))]) for row in rows],
        "groups": [(group, stacked(group)) for group in result.groups],
    }


def density_plot(result: RuleResult, distance_cm: float, unit: DensityUnit) -> dict[str, Any] | None:
    """Return the chart of power density against distance for each radio's highest calculated row.

    Both axes are logarithmic, so the inverse square law is a straight line. Return None if no row was calculated.
    """
    highest: dict[str, Row] = {}
    for row in result.rows:
        calculated = row.min_distance_cm and row.eirp_mw and row.limit_mw_cm2
        if calculated and (row.radio not in highest or by_ratio(row) > by_ratio(highest[row.radio])):
            highest[row.radio] = row
    rows = sorted(highest.values(), key=by_ratio, reverse=True)[:SERIES]
    if not rows:
        return None
    scale, series = DENSITY_PER_MW_CM2[unit], series_of(result)
    limits = sorted({(row.limit_mw_cm2 or 0) * scale for row in rows})
    reach_cm = rows[0].min_distance_cm or distance_cm
    x = Axis.decades([max(min(reach_cm, distance_cm) / 1.5, distance_cm / 100), max(reach_cm, distance_cm) * 1.5])
    densities = [(row.power_density_mw_cm2 or 0) * scale for row in rows]
    y = Axis.decades([*(each / 2 for each in (*densities, *limits)), 2 * max(*densities, *limits)], upright=True)

    def line(row: Row) -> dict[str, Any]:
        at_1_cm = (row.power_density_mw_cm2 or 0) * distance_cm**2 * scale  # unlike the EIRP, it includes reflection
        near_cm, far_cm = max(x.low, math.sqrt(at_1_cm / y.high)), min(x.high, math.sqrt(at_1_cm / y.low))
        return {
            "row": row,
            "series": series[row.radio],
            "density": display.density(row.power_density_mw_cm2, row.limit_mw_cm2, unit),
            "ends": [(x.at(cm), y.at(at_1_cm / cm**2)) for cm in (near_cm, far_cm)],
            "y": y.at(at_1_cm / distance_cm**2),
        }

    return {
        "x_ticks": x.ticks(),
        "y_ticks": y.ticks(),
        "distance": x.at(distance_cm),
        "limits": [Tick(y.at(limit), display.figure(limit)) for limit in limits],
        "lines": [line(row) for row in rows],
    }
