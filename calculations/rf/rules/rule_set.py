"""A market's limits and exemptions, and their description for people."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from calculations.rf.rules.exemptions import Checked, ExemptionTest, Use
from calculations.rf.rules.recalled import RecalledTable
from calculations.rf.rules.tables import Band, LimitTable
from calculations.rf.units import DensityUnit
from devices.documents.vocabulary import Exposure, Quantity, RuleId

CHECKED: dict[Checked, str] = {
    "rule": "Checked against a copy of the rule's text.",
    "secondary": "Checked against filed reports and independent calculators that agree, not the rule's own text.",
    "recalled": "Recalled, not read from the rule's text. A lab checks it against its own copy before relying on it.",
}

# The FCC's and ISED's (47 CFR 1.1310; RSS-102).
SAR_LIMITS_W_KG: dict[tuple[Quantity, Exposure], float] = {
    ("sar_1g", "general"): 1.6,
    ("sar_1g", "occupational"): 8,
    ("sar_10g", "general"): 4,
    ("sar_10g", "occupational"): 20,
}
# Every other market's, for the head and body and for a limb.
_OTHER_SAR_LIMITS_W_KG: dict[Exposure, tuple[float, float]] = {"general": (2, 4), "occupational": (10, 20)}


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
    # Its SAR limits, if they go by the averaging mass and not by the part of the body, and
    # whether SAR over 10 g is for limbs alone.
    sar_limits_w_kg: Mapping[tuple[Quantity, Exposure], float] = field(default_factory=dict)
    sar_10g_for_limbs_only: bool = False
    sar_limits_checked: Checked = "secondary"
    # Several sources whose conducted powers total less than this are exempt together.
    total_power_below_mw: float | None = None
    # Whether an exemption's fractions and assessed ratios may stand in one sum.
    sums_mix_assessments: bool = True
    # What exempts several sources together, where that is not the test that exempts each.
    sum_citation: str = ""
    # Limits for measured E and H below the tables above. They never let a calculation pass.
    field_limits: Mapping[Exposure, LimitTable] = field(default_factory=dict)
    field_limits_checked: Checked = "secondary"
    # Whether a fixed device is expected to allow for reflection from the ground.
    expects_reflection: bool = False

    @property
    def recalled(self) -> list[RecalledTable]:
        """The recalled tables that its verdicts can rest on."""
        tables = [test.recalled for test in self.exemptions]
        tables += [test.estimate.recalled for test in self.exemptions if test.estimate]
        return [table for table in tables if table]

    @property
    def unit(self) -> DensityUnit:
        return self.general.unit

    def exposure_at(self, frequency_mhz: float, exposure: Exposure, licensed: bool = False) -> Exposure:
        """Return the class of limits for a radio, which may be stricter than the device declares (47 CFR 15.407(f))."""
        if exposure != "occupational" or self.occupational is None:
            return "general"
        return "general" if self.bars_occupational(frequency_mhz, licensed) else "occupational"

    def bars_occupational(self, frequency_mhz: float, licensed: bool) -> bool:
        """Whether a radio must keep to the general limits here, even in an occupational device."""
        return not licensed and any(low <= frequency_mhz <= high for low, high in self.general_only_mhz)

    def table_at(self, frequency_mhz: float, exposure: Exposure = "general", licensed: bool = False) -> LimitTable:
        if self.occupational and self.exposure_at(frequency_mhz, exposure, licensed) == "occupational":
            return self.occupational
        return self.general

    def band_at(self, frequency_mhz: float, exposure: Exposure = "general", licensed: bool = False) -> Band | None:
        """Return the row of `table_at` that a frequency uses."""
        return self.table_at(frequency_mhz, exposure, licensed).band_at(frequency_mhz)

    def sar_limit_w_kg(
        self, quantity: Quantity, frequency_mhz: float, exposure: Exposure, licensed: bool, limb: bool
    ) -> float:
        """Return the limit for a measured SAR."""
        if self.sar_limits_w_kg:
            barred = self.bars_occupational(frequency_mhz, licensed)
            return self.sar_limits_w_kg[quantity, "general" if barred else exposure]
        return _OTHER_SAR_LIMITS_W_KG[self.exposure_at(frequency_mhz, exposure, licensed)][limb]

    def field_limit(self, quantity: Quantity, frequency_mhz: float, exposure: Exposure, licensed: bool) -> float | None:
        """Return the limit for a measured E in V/m or H in A/m: the lowest of the lines that hold the frequency."""
        low_frequency = self.field_limits.get(self.exposure_at(frequency_mhz, exposure, licensed))
        bands = [
            *self.table_at(frequency_mhz, exposure, licensed).bands,
            *(low_frequency.bands if low_frequency else ()),
        ]
        holding = [band for band in bands if band.from_mhz <= frequency_mhz <= band.to_mhz]
        return min((band.field_limit(quantity, frequency_mhz, self.unit) for band in holding), default=None)

    def breaks_mhz(self, use: Use) -> Iterator[float]:
        """Yield every frequency at which one of its limits or thresholds starts, ends or changes course."""
        for table in filter(None, (self.general, self.occupational, *self.field_limits.values())):
            for band in table.bands:
                yield from (band.from_mhz, band.to_mhz, band.s_above_mhz)
        for edges in self.general_only_mhz:
            yield from edges
        for test in self.exemptions:
            yield from test.breaks_mhz(use)
            for low, high, _ in test.table.bands if test.table else ():
                yield from (low, high)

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
            "field_tables": [_describe_table(exposure, table) for exposure, table in self.field_limits.items()],
            "field_tables_checked": self.field_limits_checked,
            "sar_limits": self._describe_sar_limits(),
            "sar_limits_checked": self.sar_limits_checked,
            "recalled": [_describe_recalled(table) for table in self.recalled],
            "notes": list(self.notes),
        }

    def _describe_sar_limits(self) -> list[dict[str, Any]]:
        exposures: list[Exposure] = ["general"]
        if self.sar_limits_w_kg or self.occupational:
            exposures.append("occupational")
        masses: list[tuple[str, Quantity, bool]] = [("Head and body", "sar_10g", False), ("Limb", "sar_10g", True)]
        if self.sar_limits_w_kg:
            masses = [("Over 1 g", "sar_1g", False), ("Over 10 g, for a limb only", "sar_10g", True)]
        return [
            {"exposure": each, "applies_to": name, "limit_w_kg": self.sar_limit_w_kg(quantity, 0, each, True, limb)}
            for each in exposures
            for name, quantity, limb in masses
        ]


def _describe_recalled(table: RecalledTable) -> dict[str, Any]:
    return {
        "id": table.id,
        "title": table.title,
        "description": table.description,
        "columns": list(table.columns),
        "rows": [list(row) for row in table.rows],
        "own_choices": table.own_choices,
        "digest": table.digest,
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
    columns: tuple[str, ...] = ()
    rows = []
    if test.table:
        columns = test.table.columns
        spans = zip(test.table.bands, test.table.rows, strict=True)
        rows = [{"from_mhz": low, "to_mhz": high, "cells": list(cells)} for (low, high, _), cells in spans]
    elif test.recalled:  # a line for each frequency, which is its first cell
        columns = test.recalled.columns
        rows = [{"from_mhz": float(each[0]), "to_mhz": float(each[0]), "cells": [*each]} for each in test.recalled.rows]
    return {
        "test": test.id,
        "title": test.title,
        "citation": test.citation,
        "checked": test.checked,
        "description": test.description,
        "columns": list(columns),
        "rows": rows,
    }
