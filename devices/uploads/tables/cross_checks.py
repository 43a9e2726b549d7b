"""Find the EIRP and power density columns that are higher than their table's power and antenna gain can give."""

import math
import re
from collections.abc import Iterator

from devices.uploads.tables.arithmetic import Figures
from devices.uploads.tables.numeric import NumericColumn

_SLACK_DB = 0.5
_DIPOLE_DBI = 2.15
_CM_PER = {"mm": 0.1, "cm": 1.0, "m": 100.0}
_MW_CM2_PER = {"mw/cm2": 1.0, "w/m2": 0.1, "uw/cm2": 0.001, "mw/m2": 0.0001}


def eirps_above(columns: list[NumericColumn], power_dbm: Figures, chains: int) -> Iterator[NumericColumn]:
    """Yield each EIRP column that is too high in some row. `chains` is the most that a radio of the device has."""
    for column in columns:
        if column.heading.field == "eirp_dbm" and not column.heading.is_peak:
            eirps_dbm = [each and each.value - each.error for each in column.db]
            if _is_above(eirps_dbm, columns, power_dbm, chains):
                yield column


def densities_above(columns: list[NumericColumn], power_dbm: Figures, chains: int) -> Iterator[NumericColumn]:
    """Yield the density column if it is too high in some row, by S = EIRP / 4πR² (OET Bulletin 65).

    Only the lowest is checked, since another may be the limit. A density may have been rounded up.
    """
    densities = [each for each in columns if each.meaning.quantity == "density" and each.unit in _MW_CM2_PER]
    densities.sort(key=lambda each: max(each.values, default=math.inf) * _MW_CM2_PER[each.unit])
    for column in densities[:1]:
        if column.heading.chosen or column.heading.chain == "total":
            continue
        eirps_mw = [
            (density.value - 2 * density.error) * _MW_CM2_PER[column.unit] * 4 * math.pi * cm * cm if density else 0
            for density, cm in zip(column.printed, _distances_cm(column, columns), strict=True)
        ]
        if _is_above([10 * math.log10(each) if each > 0 else None for each in eirps_mw], columns, power_dbm, chains):
            yield column


def _distances_cm(density: NumericColumn, columns: list[NumericColumn]) -> list[float]:
    """Return each row's distance, from the density's heading or else the nearest of those given. 0 is unknown."""
    if match := re.search(r"(?<![\d.,])(\d{1,4}) ?cm\b", density.heading.text):
        return [float(match[1])] * len(density.printed)
    given = [each for each in columns if each.meaning.quantity == "distance" and each.unit in _CM_PER]
    return [
        min((number.value * _CM_PER[each.unit] for each in given if (number := each.printed[row])), default=0)
        for row in range(len(density.printed))
    ]


def _is_above(eirps_dbm: list[float | None], columns: list[NumericColumn], power_dbm: Figures, chains: int) -> bool:
    """Whether an EIRP is above the most that its row's power or tune-up, tolerance and gain allow."""
    tune_ups = [each.top_db for each in columns if each.meaning.quantity in ("tune_up", "target")]
    tune_ups += [each.top_db for each in columns if each.heading.is_peak]
    tolerances = [each for each in columns if each.heading.field == "tolerance_db"]
    gains = [each for each in columns if each.meaning.quantity in ("gain", "total_gain")]
    # Where a table has chains, a row may be one of several, and the gain one antenna's of an array.
    arrays = any(each.heading.chain for each in columns) + 2 * any(each.heading.field == "chain" for each in columns)
    slack_db = _SLACK_DB + 10 * math.log10(chains) * min(arrays, 2)
    for row, eirp_dbm in enumerate(eirps_dbm):
        gains_dbi = [gain.value + _DIPOLE_DBI * (each.unit == "dbd") for each in gains if (gain := each.db[row])]
        if eirp_dbm is None or not gains_dbi or not power_dbm[row]:
            continue
        top_dbm = max(number.value for each in (power_dbm, *tune_ups) if (number := each[row]))
        top_dbm += max((number.value for each in tolerances if (number := each.top_db[row])), default=0)
        if eirp_dbm > top_dbm + max(*gains_dbi, 0) + slack_db:
            return True
    return False
