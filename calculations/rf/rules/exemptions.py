"""What the exemption tests of all markets have in common."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from calculations.rf.display import figure
from calculations.rf.finding_codes import Cause
from calculations.rf.formulas import NONE
from calculations.rf.results import Exemption
from calculations.rf.rules.recalled import RecalledTable
from calculations.rf.rules.tables import ThresholdTable, cell_formula
from calculations.rf.units import DIPOLE_GAIN_DBI, ERP_PER_EIRP
from devices.documents.schema import DeviceDocument

Checked = Literal["rule", "secondary", "recalled"]

# A finding that qualifies a result, with its figures.
Caveat = tuple[Cause, tuple[float, ...]]


class Use(NamedTuple):
    """How a device is held: all that a threshold depends on, beside the frequency."""

    distance_cm: float
    limb: bool = False
    occupational: bool = False
    implant: bool = False

    @classmethod
    def of(cls, device: DeviceDocument) -> "Use":
        part = device.body_part
        return cls(float(device.distance_cm), part == "limb", device.exposure == "occupational", part == "implant")


class Compared(NamedTuple):
    """What a test compares: the higher of time-averaged conducted power and EIRP in mW, each times its weight."""

    name: str
    unit: str
    power_weight: float
    eirp_weight: float


POWER_MW = Compared("P", "mW", 1.0, 0.0)
POWER_OR_ERP_MW = Compared("max(P, ERP)", "mW", 1.0, ERP_PER_EIRP)
POWER_OR_EIRP_MW = Compared("max(P, EIRP)", "mW", 1.0, 1.0)
ERP_W = Compared("ERP", "W", 0.0, ERP_PER_EIRP / 1000)
EIRP_W = Compared("EIRP", "W", 0.0, 1 / 1000)
USING_ERP = (POWER_OR_ERP_MW, ERP_W)

ERP_FORMULA = f"[eirp]*10^(-{DIPOLE_GAIN_DBI}/10)"


@dataclass(slots=True)
class Threshold:
    """A test at one frequency and distance. `working`, filled with `figures`, shows how `level` arose."""

    test: str
    compared: Compared
    level: float
    working: str = ""
    figures: tuple[float | str, ...] = ()
    caveat: Caveat | None = None

    def ratio(self, power_mw: float, eirp_mw: float) -> float:
        """Return a source's share of the threshold that the test's `citation` sets. At 1 or less it is exempt."""
        power, eirp = power_mw * self.compared.power_weight, eirp_mw * self.compared.eirp_weight
        return (power if power > eirp else eirp) / self.level

    def apply(self, power_mw: float, eirp_mw: float) -> Exemption:
        """Test a source with this time-averaged conducted power and EIRP, as the test's `citation` prescribes."""
        compared, level = self.compared, self.level
        power, eirp = power_mw * compared.power_weight, eirp_mw * compared.eirp_weight
        value = power if power > eirp else eirp
        return Exemption(self.test, value, level, compared.unit, value / level, value <= level)

    def deciding(self, power_mw: float, eirp_mw: float) -> "Threshold":
        """Return the threshold that decides for a source, which is this one unless two of a test's branches meet."""
        return self

    def in_power(self) -> float | None:
        """Return the level as a power, which the workbook lists for each frequency, if the test has one here."""
        return self.level

    def working_for(self, power_mw: float, eirp_mw: float) -> str:
        """Return the line of an explanation that shows the arithmetic, or nothing if the level is a constant."""
        return self.working and f"{self.working.format(*self.figures)} = {figure(self.level)} {self.compared.unit}"


class Formulas(NamedTuple):
    """An exemption test in the workbook.

    `threshold` gives the formula for its level at `[frequency]`, in `unit`. `compared` is what is divided by that
    level, over a row's `[conducted]` and `[eirp]` in mW. `ratio`, if given, turns that quotient into the test's ratio.
    `moving_break` gives the one of the test's `breaks_mhz` that follows the distance, if it has one.
    """

    unit: str
    compared: str
    threshold: Callable[["ExemptionTest", float, Use], str]
    ratio: Callable[[Use, str], str] | None = None
    moving_break: Callable[[Use], str] | None = None


def constant_formula(test: "ExemptionTest", frequency_mhz: float, use: Use) -> str:
    """Return the level itself, for a test whose level does not follow the distance."""
    threshold = test.threshold(frequency_mhz, use)
    return f"{threshold.level:g}" if threshold else NONE


def tabled_formula(test: "ExemptionTest", frequency_mhz: float, use: Use) -> str:
    """Return the cell of the test's table that holds the frequency."""
    found = test.table.at(frequency_mhz) if test.table else None
    return cell_formula(found[1]) if found else NONE


@dataclass(frozen=True, slots=True)
class Estimate:
    """What a source brings to a sum in place of its test's ratio, once that test exempts it alone.

    `fraction` takes the frequency, the use, the time-averaged conducted power and the test's ratio. `formula` is the
    same for the workbook, given the cell of that ratio.
    """

    fraction: Callable[[float, Use, float, float], float]
    formula: Callable[[Use, str], str]
    recalled: RecalledTable


@dataclass(frozen=True, slots=True)
class ExemptionTest:
    """One way for a source to be exempt: its source, its words, its threshold and its workbook formulas.

    `threshold` gives None outside the test's range. `portable`, `distant` (mobile and fixed) and `implant` say which
    devices may use it. `adds_up` says that its ratio is a fraction that may be summed over sources, or that
    its `estimate` is.
    """

    id: str
    title: str
    citation: str
    checked: Checked
    description: str
    threshold: Callable[[float, Use], Threshold | None]
    table: ThresholdTable | None = None
    portable: bool = True
    distant: bool = True
    implant: bool = False
    adds_up: bool = False
    formulas: Formulas = Formulas("", "0", lambda test, frequency_mhz, use: NONE)  # noqa: RUF009 (it is immutable)
    short_title: str = ""  # for a column that is headed "Test"
    # Frequencies, beside the edges of `table`, at which the threshold changes course.
    breaks_mhz: Callable[[Use], Iterable[float]] = lambda use: ()
    # Whole distances at which it changes its formula, and so may be stricter than a millimetre closer.
    steps_mm: tuple[int, ...] = ()
    estimate: Estimate | None = None
    recalled: RecalledTable | None = None  # set if and only if `checked` is "recalled"


def lowest(thresholds: Iterable[Threshold], power_mw: float, eirp_mw: float) -> Exemption | None:
    """Apply the test that gives a source its lowest ratio. Any one test exempts it (47 CFR 1.1307(b)(3)(i))."""
    best, best_ratio = None, math.inf
    for threshold in thresholds:
        if (ratio := threshold.ratio(power_mw, eirp_mw)) < best_ratio:
            best, best_ratio = threshold, ratio
    return None if best is None else best.apply(power_mw, eirp_mw)
