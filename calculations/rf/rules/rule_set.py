"""A market's limits and exemptions, and their description for people."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from calculations.rf.rules.exemptions import Checked, ExemptionTest
from calculations.rf.rules.tables import Band, LimitTable, span
from calculations.rf.units import DensityUnit
from devices.documents.vocabulary import Exposure, Quantity, RuleId

CHECKED: dict[Checked, str] = {
    "rule": "Checked against a copy of the rule's text.",
    "secondary": "Checked against filed reports and independent calculators that agree, not the rule's own text.",
}


@dataclass(frozen=True, slots=True, kw_only=True)
class RuleSet:
    """Everything that differs between markets."""

    id: RuleId
    title: str
    citation: str
    source: str
    checked: Checked
    general: LimitTable
    occupational: LimitTable | None = None
    exemptions: tuple[ExemptionTest, ...] = ()
    notes: tuple[str, ...] = ()
    # What to tell the engineer about a portable device that no test exempts.
    portable_advice: str = "Measure SAR (above 6 GHz, power density) and enter it as an assessment."
    # Bands, in MHz, where only a licensed radio may use the occupational table.
    general_only_mhz: tuple[tuple[float, float], ...] = ()
    # Below this, nerve stimulation is limited too, and no calculation of averaged power can clear a source.
    stimulation_below_mhz: float = 10
    # The highest SAR limits that an assessment may claim, and whether SAR over 10 g is for limbs alone.
    sar_limits_w_kg: Mapping[tuple[Quantity, Exposure], float] = field(default_factory=dict)
    sar_10g_for_limbs_only: bool = False
    # Several sources whose conducted powers total less than this are exempt together.
    total_power_below_mw: float | None = None
    # Whether an exemption's fractions and assessed ratios may stand in one sum.
    sums_mix_assessments: bool = False
    # What exempts several sources together, where that is not the test that exempts each.
    sum_citation: str = ""

    @property
    def unit(self) -> DensityUnit:
        return self.general.unit

    def exposure_at(self, frequency_mhz: float, exposure: Exposure, licensed: bool = False) -> Exposure:
        """Return the class of limits for a radio, which may be stricter than the device declares (47 CFR 15.407(f))."""
        if exposure != "occupational" or self.occupational is None:
            return "general"
        barred = not licensed and any(low <= frequency_mhz <= high for low, high in self.general_only_mhz)
        return "general" if barred else "occupational"

    def table_at(self, frequency_mhz: float, exposure: Exposure = "general", licensed: bool = False) -> LimitTable:
        if self.occupational and self.exposure_at(frequency_mhz, exposure, licensed) == "occupational":
            return self.occupational
        return self.general

    def band_at(self, frequency_mhz: float, exposure: Exposure = "general", licensed: bool = False) -> Band | None:
        """Return the row of `table_at` that a frequency uses."""
        return self.table_at(frequency_mhz, exposure, licensed).band_at(frequency_mhz)

    def describe(self) -> dict[str, Any]:
        """Return the rule set as JSON values, every cell ready to print."""
        tables = {"general": self.general, "occupational": self.occupational}
        return {
            "id": self.id,
            "title": self.title,
            "citation": self.citation,
            "source": self.source,
            "checked": self.checked,
            "checked_note": CHECKED[self.checked],
            "unit": self.unit,
            "tables": [_describe_table(exposure, table) for exposure, table in tables.items() if table],
            "exemptions": [_describe_test(test) for test in self.exemptions],
            "notes": list(self.notes),
        }


def _describe_table(exposure: str, table: LimitTable) -> dict[str, Any]:
    return {
        "exposure": exposure,
        "title": table.title,
        "averaging": table.averaging,
        "columns": list(table.columns),
        "rows": [{"from_mhz": b.from_mhz, "to_mhz": b.to_mhz, "cells": list(b.cells)} for b in table.bands],
    }


def _describe_test(test: ExemptionTest) -> dict[str, Any]:
    return {
        "test": test.id,
        "title": test.title,
        "citation": test.citation,
        "checked": test.checked,
        "description": test.description,
        "columns": ["Frequency (MHz)", test.table.heading] if test.table else [],
        "rows": [
            {"from_mhz": low, "to_mhz": high, "cells": [span(low, high), cell]}
            for low, high, cell in (test.table.bands if test.table else ())
        ],
    }
