"""Check values: figures published with the rules, or calculated independently of the engine.

Each check builds a small device, evaluates it, and compares the result with the known figure.
"""

from collections.abc import Callable, Iterator

from calculations.rf.results import Row
from calculations.rf.rules import RULE_SETS
from calculations.rf.units import to_db
from calculations.selftest import input_checks
from calculations.selftest.check import Check, same, same_verdict, to_printed_digits
from calculations.selftest.devices import device, row_of, threshold_of
from calculations.selftest.recalled_checks import recalled_figures
from devices.documents.vocabulary import Combining, RuleId


def _gain_and_density() -> Iterator[Check]:
    arrays: list[tuple[tuple[float, ...], Combining, str]] = [
        ((1.41, 1.41, 1.41, 0.86), "correlated", "7.30"),
        ((2.66, 2.76), "uncorrelated", "2.71"),
        ((2.66, 2.76), "correlated", "5.72"),
    ]
    for gains_dbi, combining, printed in arrays:
        row = row_of(device(2450, [(10, gain) for gain in gains_dbi], combining=combining))
        yield to_printed_digits(f"Gain of {', '.join(map(str, gains_dbi))} dBi, {combining}", printed, row.gain_dbi)
    densities: list[tuple[list[tuple[float, float]], str]] = [
        ([(20, 3)], "0.039694"),
        ([(30, 6)], "0.792009"),
        ([(27.4, 8), (21.4, 2)], "1.0799"),
    ]
    for chains, printed in densities:
        fed = " and ".join(f"{power} dBm into {gain} dBi" for power, gain in chains)
        yield to_printed_digits(f"{fed} at 20 cm, mW/cm²", printed, row_of(device(2450, chains)).power_density_mw_cm2)
    yield to_printed_digits(
        "30 dBm into 6 dBi, minimum distance, cm", "17.799", row_of(device(2450, [(30, 6)])).min_distance_cm
    )


def _fcc_2021() -> Iterator[Check]:
    thresholds = [(450, 1, "44.3725"), (2450, 0.5, "2.7438"), (5800, 0.5, "1.3758")]
    for frequency_mhz, published in {300: "39 65 88 110", 450: "22 44 67 89"}.items():
        thresholds += [(frequency_mhz, step / 2, each) for step, each in enumerate(published.split(), 1)]
    for frequency_mhz, distance_cm, printed in thresholds:
        found = threshold_of(row_of(device(frequency_mhz, distance_cm=distance_cm)), "sar_based")
        yield to_printed_digits(f"Pth at {frequency_mhz} MHz and {distance_cm:g} cm, mW", printed, found)
    found = threshold_of(row_of(device(444, distance_cm=100)), "mpe_based")
    yield to_printed_digits("MPE-based threshold at 444 MHz and 1 m, W", "5.6832", found)
    row, name = row_of(device(2450, [(30, 15)])), "1 W into 15 dBi at 2450 MHz and 20 cm"
    yield to_printed_digits(f"{name}, ratio", "6.29", row.ratio)
    yield same_verdict(name, "fail", row.verdict)
    yield same(f"{name}, exempt", "no", "no" if row.exemption and not row.exemption.exempt else "yes")


def _sar_exclusion() -> Iterator[Check]:
    def row_at(frequency_mhz: float, distance_mm: float, power_mw: float = 1) -> Row:
        return row_of(device(frequency_mhz, [(to_db(power_mw), 0)], distance_mm / 10, "fcc-pre-2021"))

    for frequency_mhz, published in {2450: "10 19 29 38 48", 5800: "6 12 19 25 31"}.items():
        for step, printed in enumerate(published.split(), 1):
            test = row_at(frequency_mhz, 5 * step).exemption
            # The test's value is proportional to power, so threshold / (value at 1 mW) is the threshold power in mW.
            found = test.threshold / test.unrounded_value if test and test.unrounded_value else None
            yield to_printed_digits(f"Threshold at {frequency_mhz} MHz and {5 * step} mm, mW", printed, found)
    yield to_printed_digits(
        "Threshold at 13.56 MHz and 5 mm, mW", "443", threshold_of(row_at(13.56, 5), "sar_exclusion")
    )
    row, name = row_at(2402, 5, 9.6), "9.6 mW at 2402 MHz and 5 mm"
    yield to_printed_digits(f"{name}, rounded", "3.1", row.exemption.value if row.exemption else None)
    yield to_printed_digits(f"{name}, unrounded", "2.98", row.exemption.unrounded_value if row.exemption else None)
    yield same_verdict(name, "needs_evaluation", row.verdict)


def _other_markets() -> Iterator[Check]:
    limits: list[tuple[RuleId, float, str]] = [
        ("ised-rss102-2", 900, "6.0000"),
        ("ised-rss102-5", 915, "2.7668"),
        ("ised-rss102-5", 2412, "5.3660"),
        ("ised-rss102-5", 5180, "9.0471"),
        ("ised-rss102-6", 2412, "5.3660"),
        ("eu-1999-519", 900, "4.5000"),
        ("icnirp-2020", 900, "4.5000"),
        ("au-rps-s1", 900, "4.5000"),
        ("jp-mic", 900, "6.0000"),
    ]
    for rule, frequency_mhz, printed in limits:
        limit = row_of(device(frequency_mhz, rule=rule)).limit_mw_cm2
        yield to_printed_digits(
            f"{RULE_SETS[rule].title}: limit at {frequency_mhz} MHz, W/m²", printed, limit and limit * 10
        )
    found = threshold_of(row_of(device(2402, rule="ised-rss102-5")), "eirp")
    yield to_printed_digits("RSS-102 Issue 5: exempt EIRP at 2402 MHz, W", "2.6764", found)


CHECK_VALUES: dict[str, Callable[[], Iterator[Check]]] = {
    "Directional gain and power density": _gain_and_density,
    "FCC exemptions of 2021": _fcc_2021,
    "FCC SAR test exclusion": _sar_exclusion,
    "Other markets": _other_markets,
    "Duty cycle, bands and reflection": input_checks.duty_cycle_and_surroundings,
    "Radiated readings": input_checks.radiated_readings,
    "Assessments": input_checks.assessments,
    "Recalled figures, which the lab must confirm against its own copy of each standard": recalled_figures,
}
