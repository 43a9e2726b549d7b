"""The Results tab, which shows a device's verdict and the reason for it, and the page that explains one row."""

from typing import Any, NamedTuple
from urllib.parse import urlencode

from pydantic import TypeAdapter

from calculations import phrases, rf
from calculations.evaluations import current_evaluation, evaluation_at
from calculations.evaluations.reading import deciding_result
from calculations.rf import display
from calculations.rf.results import UNSETTLED, Finding, Row, RuleResult, concern
from calculations.rf.rules import RULE_SETS
from calculations.rf.units import to_db
from compliance.admin.device import plots
from compliance.admin.device.as_of import DeviceAtPage
from compliance.admin.device.reasons import reason
from compliance.admin.paging import paged
from devices.documents.schema import DeviceDocument
from devices.errors import InvalidError, Problem
from devices.history.past import document_at

ROWS_PER_PAGE = 100
RESULT, FINDINGS = TypeAdapter(RuleResult), TypeAdapter(list[Finding])


class Conditions(NamedTuple):
    """What the results page states of the revision that was evaluated."""

    distance_cm: float
    reflection_factor: float
    assumed_antennas: list[str]


class TableRow(NamedTuple):
    """A row of the results table. `density` is the power density and its limit, formatted."""

    row: Row
    density: tuple[str, str]
    basis: list[str]
    is_worst: bool
    explanation_url: str


class Overview(DeviceAtPage):
    template_name = "farfield/device/overview.html"
    title = "Results"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        if self.device is None and self.past is None:
            return super().get_context_data()
        evaluation = evaluation_at(self.head.pk, self.past.number) if self.past else current_evaluation(self.head.pk)
        if not evaluation["results"]:
            return super().get_context_data(evaluation=evaluation)
        findings = FINDINGS.validate_python(evaluation["findings"])
        worst = deciding_result(evaluation)
        asked = next((each for each in evaluation["results"] if each["rule"] == self.request.GET.get("rule")), worst)
        deciding = RESULT.validate_python(worst)
        result = deciding if asked is worst else RESULT.validate_python(asked)
        conditions = self._conditions(evaluation["revision"])
        distance_cm, unit = conditions.distance_cm, RULE_SETS[result.rule].unit
        return super().get_context_data(
            evaluation=evaluation,
            findings=findings,
            deciding=deciding,
            reason=reason(deciding, findings),
            margin_db=0.0 - to_db(deciding.worst_ratio) if deciding.worst_ratio else None,
            unsettled=deciding.verdict in UNSETTLED,
            **_distances(evaluation["results"], distance_cm),
            exempt_from_cm=_longest(evaluation["results"], "exempt_from_cm"),
            bystanders_cm=_longest(evaluation["results"], "general_min_distance_cm"),
            conditions=conditions,
            result=result,
            unit=unit,
            distance_cm=distance_cm,
            bars=plots.ratio_bars(result),
            plot=plots.density_plot(result, distance_cm, unit),
            **self._table(result, evaluation["revision"], evaluation["engine"]),
        )

    def _evaluated(self, revision: int) -> DeviceDocument:
        """Return the revision that was evaluated, which for a stale verdict is not the newest."""
        document = self.document if self.past or revision == self.head.revision else None
        return document if document and document.revision == revision else document_at(self.head.pk, revision)

    def _conditions(self, revision: int) -> Conditions:
        if not self.past and self.device and self.device.revision == revision:
            device, assumed = self.device, self.device.assumed_antennas
        else:
            device = self._evaluated(revision)
            assumed = sorted(antenna.name for antenna in device.antennas if antenna.gain_source == "assumed")
        reflection_factor = 1.0 if device.category == "portable" else device.reflection_factor
        return Conditions(float(device.distance_cm), reflection_factor, assumed)

    def _table(self, result: RuleResult, revision: int, engine: str) -> dict[str, Any]:
        """Return the template context for the table of rows.

        A table of several pages is sorted worst first by default, so that the deciding row is on the first page.
        """
        radios = list(plots.series_of(result))
        radio = self.request.GET.get("radio", "")
        rows = [row for row in result.rows if row.radio == radio] if radio in radios else result.rows
        order = self.request.GET.get("order") or ("worst" if len(rows) > ROWS_PER_PAGE else "entered")
        page = paged(self.request, sorted(rows, key=concern, reverse=True) if order == "worst" else rows, ROWS_PER_PAGE)
        worst, unit, url = result.worst_row(), RULE_SETS[result.rule].unit, self.url("device_explanation")
        test_titles = {test.id: test.title for test in RULE_SETS[result.rule].exemptions}
        revision_query = {"revision": revision} if revision != self.head.revision else {}
        # A stored row names only its worst assessment. The engine that stored it can list them all.
        lists_assessments = engine == rf.ENGINE_VERSION and any(row.assessment for row in page.items)
        workings = rf.Workings(self._evaluated(revision)) if lists_assessments else None

        def table_row(row: Row) -> TableRow:
            place = {"radio": row.radio, "antenna_set": row.antenna_set or "", "mode": row.mode}
            query = urlencode({"rule": result.rule, **place, "frequency_mhz": row.channel_mhz, **revision_query})
            density = display.density(row.power_density_mw_cm2, row.limit_mw_cm2, unit)
            basis = display.basis(row)
            if basis and row.assessment is None and row.exemption and row.exemption.test in test_titles:
                basis = f"{test_titles[row.exemption.test]}: {display.exemption(row.exemption)}"
            lines = phrases.assessed_basis(workings, result.rule, row) if workings and row.assessment else []
            return TableRow(row, density, lines or list(filter(None, [basis])), row is worst, f"{url}?{query}")

        table = [table_row(row) for row in page.items]
        return {
            "page": page,
            "total": len(rows),
            "table": table,
            "radios": radios,
            "order": order,
            "has": {
                "sets": len({(row.radio, row.antenna_set) for row in result.rows}) > len(radios),
                "duty": any(row.duty_cycle != 1 for row in page.items),
                "power": any(
                    row.eirp_mw or row.power_dbm is not None or row.gain_dbi is not None for row in page.items
                ),
                "erp": any(row.erp_mw and phrases.rests_on_erp(row) for row in page.items),
                "density": any(row.power_density_mw_cm2 is not None for row in page.items),
                "basis": any(each.basis for each in table),
            },
        }


def _longest(results: list[dict[str, Any]], name: str) -> float | None:
    """Return the longest of one distance over the rule sets, or None unless each of them gives it."""
    distances_cm = [each[name] for each in results]
    return None if None in distances_cm else float(max(distances_cm))


def _distances(results: list[dict[str, Any]], declared_cm: float) -> dict[str, float | None]:
    """Return the distance at which the limit is reached and the separation to state, as maxima over the rule sets.

    The rule set that decides the verdict need not be the one that needs the most distance.
    """
    reach_cm = max(each["min_distance_cm"] or 0 for each in results)
    separations_cm = [each["separation_cm"] for each in results]
    if None in separations_cm:
        # If an assessment is what fails, the calculated rows reach their limit at a misleadingly short distance.
        # So show that distance only when it is beyond the declared one.
        return {"reach_cm": reach_cm if reach_cm > declared_cm else None}
    return {"reach_cm": reach_cm, "separation_cm": max(separations_cm)} if reach_cm else {}


class RowExplanation(DeviceAtPage):
    template_name = "farfield/device/explanation.html"
    title = "How this row was worked out"
    tab = "devices_device_change"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        rule, radio, antenna_set, mode, frequency = (
            self.request.GET.get(name, "") for name in ("rule", "radio", "antenna_set", "mode", "frequency_mhz")
        )
        try:
            frequency_mhz = float(frequency)
        except ValueError:
            raise InvalidError(Problem("Give the row's frequency as a number.", "frequency_mhz")) from None
        explanation = rf.explain(self.document, rule, radio, antenna_set or None, mode, frequency_mhz)
        return super().get_context_data(explanation=explanation)
