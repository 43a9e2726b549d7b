"""Check values: figures published with the rules, or calculated independently of the engine.

Each check builds a small device, evaluates it, and compares the result with the known figure.
"""

from collections.abc import Callable, Iterator, Sequence

from calculations.rf import evaluate
from calculations.rf.results import Row
from calculations.rf.units import to_db
from calculations.selftest.check import Check, same, to_printed_digits
from devices.documents import schema
from devices.documents.vocabulary import MOBILE_DISTANCE_CM, Combining, RuleId


def _row(
    frequency_mhz: float,
    chains: Sequence[tuple[float, float]] = ((20, 0),),
    distance_cm: float = 20,
    rule: RuleId = "fcc-2021",
    combining: Combining = "correlated",
) -> Row:
    """Evaluate a one-channel device whose chains are given as (dBm, dBi), and return its only row."""
    labels = [str(index) for index in range(len(chains))]
    antennas, readings = [], []
    for label, (power_dbm, gain_dbi) in zip(labels, chains, strict=True):
        band = schema.GainRange(from_mhz=frequency_mhz, to_mhz=frequency_mhz, gain_dbi=gain_dbi)
        antennas.append(schema.Antenna(name=label, gains=[band]))
        readings.append(schema.Measurement(chain=label, power_dbm=power_dbm))
    channel = schema.Channel(frequency_mhz=frequency_mhz, measurements=readings)
    radio = schema.Radio(
        name="Radio",
        chains=labels,
        antenna_sets=[schema.AntennaSet(name="Set", antennas=labels)],
        modes=[schema.Mode(name="Mode", combining=combining, channels=[channel])],
    )
    device = schema.DeviceDocument(
        name="Check",
        category="portable" if distance_cm < MOBILE_DISTANCE_CM else "mobile",
        distance_cm=distance_cm,
        rules=[rule],
        antennas=antennas,
        radios=[radio],
    )
    return evaluate(device).results[0].rows[0]


def _threshold(row: Row, test: str) -> float | None:
    return row.exemption.threshold if row.exemption and row.exemption.test == test else None


def _gain_and_density() -> Iterator[Check]:
    arrays: list[tuple[tuple[float, ...], Combining, str]] = [
        ((1.41, 1.41, 1.41, 0.86), "correlated", "7.30"),
        ((2.66, 2.76), "uncorrelated", "2.71"),
        ((2.66, 2.76), "correlated", "5.72"),
    ]
    for gains_dbi, combining, printed in arrays:
        row = _row(2450, [(10, gain) for gain in gains_dbi], combining=combining)
        yield to_printed_digits(f"Gain of {', '.join(map(str, gains_dbi))} dBi, {combining}", printed, row.gain_dbi)
    densities: list[tuple[list[tuple[float, float]], str]] = [
        ([(20, 3)], "0.039694"),
        ([(30, 6)], "0.792009"),
        ([(27.4, 8), (21.4, 2)], "1.0799"),
    ]
    for chains, printed in densities:
        fed = " and ".join(f"{power} dBm into {gain} dBi" for power, gain in chains)
        yield to_printed_digits(f"{fed} at 20 cm, mW/cm²", printed, _row(2450, chains).power_density_mw_cm2)
    yield to_printed_digits("30 dBm into 6 dBi, minimum distance, cm", "17.799", _row(2450, [(30, 6)]).min_distance_cm)


def _fcc_2021() -> Iterator[Check]:
    thresholds = [(450, 1, "44.3725"), (2450, 0.5, "2.7438"), (5800, 0.5, "1.3758")]
    for frequency_mhz, published in {300: "39 65 88 110", 450: "22 44 67 89"}.items():
        thresholds += [(frequency_mhz, step / 2, each) for step, each in enumerate(published.split(), 1)]
    for frequency_mhz, distance_cm, printed in thresholds:
        found = _threshold(_row(frequency_mhz, distance_cm=distance_cm), "sar_based")
        yield to_printed_digits(f"Pth at {frequency_mhz} MHz and {distance_cm:g} cm, mW", printed, found)
    found = _threshold(_row(444, distance_cm=100), "mpe_based")
    yield to_printed_digits("MPE-based threshold at 444 MHz and 1 m, W", "5.6832", found)
    row, name = _row(2450, [(30, 15)]), "1 W into 15 dBi at 2450 MHz and 20 cm"
    yield to_printed_digits(f"{name}, ratio", "6.29", row.ratio)
    yield same(f"{name}, verdict", "fail", row.verdict)
    yield same(f"{name}, exempt", "no", "no" if row.exemption and not row.exemption.exempt else "yes")


def _sar_exclusion() -> Iterator[Check]:
    def row_at(frequency_mhz: float, distance_mm: float, power_mw: float = 1) -> Row:
        return _row(frequency_mhz, [(to_db(power_mw), 0)], distance_mm / 10, "fcc-pre-2021")

    for frequency_mhz, published in {2450: "10 19 29 38 48", 5800: "6 12 19 25 31"}.items():
        for step, printed in enumerate(published.split(), 1):
            test = row_at(frequency_mhz, 5 * step).exemption
            # The test's value is proportional to power, so threshold / (value at 1 mW) is the threshold power in mW.
            found = test.threshold / test.unrounded_value if test and test.unrounded_value else None
            yield to_printed_digits(f"Threshold at {frequency_mhz} MHz and {5 * step} mm, mW", printed, found)
    yield to_printed_digits("Threshold at 13.56 MHz and 5 mm, mW", "443", _threshold(row_at(13.56, 5), "sar_exclusion"))
    row, name = row_at(2402, 5, 9.6), "9.6 mW at 2402 MHz and 5 mm"
    yield to_printed_digits(f"{name}, rounded", "3.1", row.exemption.value if row.exemption else None)
    yield to_printed_digits(f"{name}, unrounded", "2.98", row.exemption.unrounded_value if row.exemption else None)
    yield same(f"{name}, verdict", "needs_evaluation", row.verdict)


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
        limit = _row(frequency_mhz, rule=rule).limit_mw_cm2
        yield to_printed_digits(f"{rule}: limit at {frequency_mhz} MHz, W/m²", printed, limit and limit * 10)
    found = _threshold(_row(2402, rule="ised-rss102-5"), "eirp")
    yield to_printed_digits("ised-rss102-5: exempt EIRP at 2402 MHz, W", "2.6764", found)


CHECK_VALUES: dict[str, Callable[[], Iterator[Check]]] = {
    "Directional gain and power density": _gain_and_density,
    "FCC exemptions of 2021": _fcc_2021,
    "FCC SAR test exclusion": _sar_exclusion,
    "Other markets": _other_markets,
}
