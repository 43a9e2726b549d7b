"""Figures as text. Showing a figure never moves it across its limit, and None shows as a dash."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from calculations.rf.results import Exemption, GroupResult, Row, Verdict
from calculations.rf.units import DENSITY_PER_MW_CM2, DensityUnit
from devices.documents.vocabulary import MOBILE_DISTANCE_CM, Quantity

NOTHING = "–"
DIGITS = 4
_ALL_DIGITS = 17  # enough to tell any two floats apart

VERDICT_LABELS: dict[Verdict, str] = {
    "fail": "Fail",
    "incomplete": "Incomplete",
    "needs_evaluation": "Needs evaluation",
    "exempt": "Exempt",
    "pass": "Pass",
}
PARTLY_EXEMPT = "Pass, partly by exemption"

# The words for each `Exemption.test`.
TEST_LABELS = {
    "1mw": "1 mW exemption",
    "sar_based": "SAR-based exemption",
    "mpe_based": "MPE-based exemption",
    "sar_exclusion": "SAR test exclusion",
    "eirp": "EIRP exemption",
    "sar_table": "SAR exemption table",
    "low_power": "Low-power exclusion",
    "sum": "Sum of fractions",
}
QUANTITY_LABELS: dict[Quantity, str] = {
    "sar_1g": "SAR over 1 g",
    "sar_10g": "SAR over 10 g",
    "power_density": "Power density",
    "e_field": "E field",
    "h_field": "H field",
    "power": "Cited power threshold",
}


def verdict_label(verdict: Verdict, partly_exempt: bool = False) -> str:
    """A verdict in words. Give the `partly_exempt` of the result or evaluation that it belongs to."""
    return PARTLY_EXEMPT if verdict == "exempt" and partly_exempt else VERDICT_LABELS[verdict]


def frequencies(from_mhz: float | None, to_mhz: float | None) -> str:
    """A channel's frequency, or a band's two edges."""
    return plain(from_mhz) if to_mhz in (None, from_mhz) else f"{plain(from_mhz)}–{plain(to_mhz)}"


def figure(value: float | None, digits: int = DIGITS) -> str:
    """Format a figure to at least `digits` significant digits, with an exponent only if very small or large."""
    if value is None:
        return NOTHING
    if value == 0:
        return "0"
    scientific = f"{value:.{digits - 1}e}"
    exponent = int(scientific.partition("e")[2])
    return f"{value:.{max(0, digits - 1 - exponent)}f}" if -7 < exponent < 10 else scientific


def plain(value: float | None) -> str:
    """A figure that someone entered, such as a frequency or a duty cycle, with no padding."""
    return NOTHING if value is None else f"{value:.12g}"


def against(value: float | None, limit: float | None) -> tuple[str, str]:
    """A figure and its limit, with as many digits as it takes for them to compare as they really do."""
    if value is None or limit is None:
        return figure(value), figure(limit)
    for digits in range(DIGITS, _ALL_DIGITS + 1):
        shown = figure(value, digits), figure(limit, digits)
        if value == limit or float(shown[0]) != float(shown[1]):
            break
    return shown


def ratio(value: float | None) -> str:
    """A ratio to its limit: 1.0004 does not show as 1.000."""
    return against(value, 1.0)[0]


def addends(group: GroupResult) -> list[tuple[str, str]]:
    """Format each member's ratio, and that times its count, with enough digits to add up to the sum as shown."""
    total = None if group.ratio is None else Decimal(ratio(group.ratio))
    for digits in range(DIGITS, _ALL_DIGITS + 1):
        ratios = [max(ratio(each.ratio), figure(each.ratio, digits), key=len) for each in group.members]
        terms = [
            None if each.ratio is None else each.count * Decimal(shown)
            for each, shown in zip(group.members, ratios, strict=True)
        ]
        added = sum(term for term in terms if term is not None)
        # Under half a unit of the sum's last digit, so that it does not matter which way a reader rounds a half.
        if total is None or 2 * abs(added - total) < Decimal(1).scaleb(int(total.as_tuple().exponent)):
            break
    return [(shown, NOTHING if term is None else f"{term:f}") for shown, term in zip(ratios, terms, strict=True)]


def density(density_mw_cm2: float | None, limit_mw_cm2: float | None, unit: DensityUnit = "mW/cm²") -> tuple[str, str]:
    """A power density and its limit, in a rule set's unit."""
    scale = DENSITY_PER_MW_CM2[unit]
    return against(density_mw_cm2 and density_mw_cm2 * scale, limit_mw_cm2 and limit_mw_cm2 * scale)


def decibels(value_db: float | None) -> str:
    """A power in dBm or a gain in dBi, to a hundredth."""
    return NOTHING if value_db is None else f"{value_db:z.2f}"


def margin(margin_db: float | None) -> str:
    """A margin, rounded down, so that one below zero never shows as zero."""
    return _hundredths_down(margin_db)


def allowed_gain(gain_dbi: float | None) -> str:
    """A highest or allowed gain, rounded down to a hundredth of a dB."""
    return _hundredths_down(gain_dbi)


def offered_gain(row: Row) -> str:
    """A row's allowed gain. With radiated readings alone there is none to offer: they hold for their own antennas."""
    return NOTHING if row.power_dbm is None else allowed_gain(row.allowed_gain_dbi)


def min_distance(distance_cm: float | None) -> str:
    """The arithmetic minimum distance, rounded up to a millimetre. For a manual use `permitted_distance`."""
    return NOTHING if distance_cm is None else f"{Decimal(repr(distance_cm)).quantize(Decimal('0.1'), ROUND_CEILING):f}"


def permitted_distance(distance_cm: float | None) -> str:
    """The distance to keep from a mobile or fixed device: rounded up, and never under 20 cm."""
    return NOTHING if distance_cm is None else min_distance(max(distance_cm, MOBILE_DISTANCE_CM)).removesuffix(".0")


def exemption(test: Exemption | None) -> str:
    """An exemption test as a comparison, such as `2.512 ≤ 2.744 mW`."""
    if test is None:
        return NOTHING
    sign = "≤" if test.exempt else "≥" if test.value == test.threshold else ">"
    if test.unrounded_value is not None:
        return f"{test.value:.1f} {sign} {test.threshold:.1f} (unrounded {figure(test.unrounded_value)})"
    value, threshold = against(test.value, test.threshold)
    return f"{value} {sign} {threshold} {test.unit or ''}".rstrip()


def basis(row: Row) -> str:
    """The assessment or exemption test that decided a row, or nothing if its power density did."""
    if row.assessment is not None:
        return row.assessment
    if row.exemption and (row.verdict == "exempt" or row.power_density_mw_cm2 is None):
        return f"{TEST_LABELS.get(row.exemption.test, row.exemption.test)}: {exemption(row.exemption)}"
    return ""


def _hundredths_down(value: float | None) -> str:
    if value is None:
        return NOTHING
    # Fourteen digits drop the float's own noise, which would turn a gain of 36 − 30 dB into 5.99.
    return f"{Decimal(f'{value:.14g}').quantize(Decimal('0.01'), ROUND_FLOOR):zf}"
