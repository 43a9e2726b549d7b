"""The SAR exemption tables of RSS-102, Issues 5 and 6. Their figures are recalled: see `recalled`."""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass

from calculations.rf.formulas import DISTANCE, NONE
from calculations.rf.rules.exemptions import POWER_OR_EIRP_MW, ExemptionTest, Formulas, Threshold, Use
from calculations.rf.rules.recalled import RecalledTable

FROM_MHZ, TO_MHZ = 10, 6000
DISTANCES_MM = (5, 10, 15, 20, 25, 30, 35, 40, 45, 50)
LIMB_FACTOR, OCCUPATIONAL_FACTOR = 2.5, 5
IMPLANT_MW = 1.0

# Thresholds in mW, by frequency in MHz and then by `DISTANCES_MM`.
ISSUE_5_MW = {
    300: (71, 101, 132, 162, 193, 223, 254, 284, 315, 345),
    450: (52, 70, 88, 106, 123, 141, 159, 177, 195, 213),
    835: (17, 30, 42, 55, 67, 80, 92, 105, 117, 130),
    1900: (7, 10, 18, 34, 60, 99, 153, 225, 316, 431),
    2450: (4, 7, 15, 30, 52, 83, 123, 173, 235, 309),
    3500: (2, 6, 16, 32, 55, 86, 124, 170, 225, 290),
    5800: (1, 6, 15, 27, 41, 56, 71, 85, 97, 106),
}
ISSUE_6_MW = {
    300: (45, 116, 139, 163, 189, 216, 246, 280, 319, 362),
    450: (32, 71, 87, 104, 124, 147, 175, 208, 248, 296),
    835: (21, 32, 41, 54, 72, 96, 129, 172, 228, 298),
    1900: (6, 10, 18, 33, 57, 92, 138, 194, 257, 323),
    2450: (3, 7, 16, 32, 56, 89, 128, 170, 209, 245),
    3500: (2, 6, 15, 29, 50, 72, 94, 114, 134, 158),
    5800: (1, 5, 13, 23, 32, 41, 54, 74, 102, 128),
}


_OWN_CHOICES = (
    "Farfield's own, and not in the standard: carrying the last line on from 5800 to 6000 MHz, never applying both "
    "factors, and the sum for sources together."
)


def _neighbours(points: tuple[int, ...], at: float) -> tuple[int, int, float]:
    """Return the positions of the two points around `at`, and how far it lies from the first to the second.

    Beyond either end, the end point holds (RSS-102; above 5800 MHz, Farfield's own).
    """
    above = bisect_right(points, at)
    if above in (0, len(points)):
        end = max(above - 1, 0)
        return end, end, 0.0
    return above - 1, above, (at - points[above - 1]) / (points[above] - points[above - 1])


def _factor(use: Use) -> float:
    """The allowance for occupational use or for a limb (RSS-102), and never both (Farfield's own)."""
    return OCCUPATIONAL_FACTOR if use.occupational else LIMB_FACTOR if use.limb else 1


@dataclass(frozen=True)
class _SarTable:
    lines_mw: Mapping[int, tuple[int, ...]]
    interpolates_distance: bool

    def threshold(self, frequency_mhz: float, use: Use) -> Threshold | None:
        """Read the table, linearly in frequency, and in distance too for Issue 6 (RSS-102)."""
        if not FROM_MHZ <= frequency_mhz <= TO_MHZ:
            return None
        if use.implant:
            return Threshold("sar_table", POWER_OR_EIRP_MW, IMPLANT_MW)
        frequencies = tuple(self.lines_mw)
        low, high, upward = _neighbours(frequencies, frequency_mhz)
        near, far, outward = _neighbours(DISTANCES_MM, round(use.distance_cm * 10, 9))
        if not self.interpolates_distance:
            outward = 0.0
        lines = self.lines_mw[frequencies[low]], self.lines_mw[frequencies[high]]
        low_mw, high_mw = (line[near] + outward * (line[far] - line[near]) for line in lines)
        read_at_mm = DISTANCES_MM[near] + outward * (DISTANCES_MM[far] - DISTANCES_MM[near])

        working = "At {0:.6g} mm the table gives {1:.6g} mW for {2} MHz"
        working += " and {3:.6g} mW for {4} MHz. Interpolated" if upward else ". Threshold"
        working += "" if _factor(use) == 1 else ", times {5:g}"
        figures = (read_at_mm, low_mw, frequencies[low], high_mw, frequencies[high], _factor(use))
        level_mw = (low_mw + upward * (high_mw - low_mw)) * _factor(use)
        return Threshold("sar_table", POWER_OR_EIRP_MW, level_mw, working, figures)

    def formula(self, test: ExemptionTest, frequency_mhz: float, use: Use) -> str:
        """Return the same reading of the table as a workbook formula, which follows the distance."""
        if not FROM_MHZ <= frequency_mhz <= TO_MHZ:
            return NONE
        if use.implant:
            return f"{IMPLANT_MW:g}"
        frequencies = tuple(self.lines_mw)
        low, high, upward = _neighbours(frequencies, frequency_mhz)
        low_mhz, high_mhz = frequencies[low], frequencies[high]
        level = self._line_formula(low_mhz)
        if upward:
            share = f"([frequency]-{low_mhz})/{high_mhz - low_mhz}"
            level = f"{level}*(1-{share})+{self._line_formula(high_mhz)}*{share}"
        return level if _factor(use) == 1 else f"({level})*{_factor(use)}"

    def _line_formula(self, frequency_mhz: int) -> str:
        cells = f"{{{','.join(map(str, self.lines_mw[frequency_mhz]))}}}"
        column = f"MIN(MAX(ROUND({DISTANCE}*10,9)/5,1),10)"
        near, far = f"INDEX({cells},1,INT({column}))", f"INDEX({cells},1,MIN(INT({column})+1,10))"
        return f"({near}+MOD({column},1)*({far}-{near}))" if self.interpolates_distance else near


def _sar_table_test(recalled_id: str, citation: str, table: _SarTable) -> ExemptionTest:
    between_columns = "interpolated too" if table.interpolates_distance else "read from the column at or below"
    description = (
        f"For a portable source from {FROM_MHZ} MHz to {TO_MHZ // 1000} GHz: the higher of time-averaged conducted "
        f"power and EIRP is not above the threshold in mW. Frequency is interpolated linearly, and distance is "
        f"{between_columns}. Beyond the table's first or last line or column, that one holds. The threshold is "
        f"multiplied by {OCCUPATIONAL_FACTOR} for occupational use, or else by {LIMB_FACTOR} for a limb. An implant "
        f"has {IMPLANT_MW:g} mW. Sources together sum their fractions and assessed ratios."
    )
    columns = ("Frequency (MHz)", *(f"{distance_mm} mm" for distance_mm in DISTANCES_MM))
    rows = tuple((str(frequency_mhz), *map(str, line)) for frequency_mhz, line in table.lines_mw.items())
    return ExemptionTest(
        id="sar_table",
        title="SAR exemption table",
        short_title="SAR table",
        citation=citation,
        checked="recalled",
        description=description,
        threshold=table.threshold,
        formulas=Formulas("mW", "MAX([conducted],[eirp])", table.formula),
        breaks_mhz=lambda use: (FROM_MHZ, *table.lines_mw, TO_MHZ),
        distant=False,
        implant=True,
        adds_up=True,
        recalled=RecalledTable(recalled_id, citation, description, columns, rows, _OWN_CHOICES),
    )


ISSUE_5 = _sar_table_test(
    "rss102-5-sar", "RSS-102 Issue 5, Table 1", _SarTable(ISSUE_5_MW, interpolates_distance=False)
)
ISSUE_6 = _sar_table_test(
    "rss102-6-sar", "RSS-102 Issue 6, Table 11", _SarTable(ISSUE_6_MW, interpolates_distance=True)
)
