"""Check values for the recalled tables.

They show that the engine reads each table as it is printed. They cannot show that the table agrees with its standard.
"""

from collections.abc import Iterator

from calculations.rf.units import to_db
from calculations.selftest.check import Check, to_printed_digits
from calculations.selftest.devices import device, result_of, row_of, threshold_of
from devices.documents import schema
from devices.documents.vocabulary import RuleId


def recalled_figures() -> Iterator[Check]:
    issues: dict[str, tuple[RuleId, tuple[str, str, str]]] = {
        "RSS-102 Issue 5": ("ised-rss102-5", ("4.2618", "3.9429", "28.498")),
        "RSS-102 Issue 6": ("ised-rss102-6", ("3.2618", "2.9714", "33.917")),
    }
    for issue, (rule, figures) in issues.items():
        for (frequency_mhz, distance_mm), printed in zip(((2402, 5), (2480, 5), (915, 12)), figures, strict=True):
            found = threshold_of(row_of(device(frequency_mhz, distance_cm=distance_mm / 10, rule=rule)), "sar_table")
            yield to_printed_digits(f"{issue} (recalled): {frequency_mhz} MHz at {distance_mm} mm, mW", printed, found)

    for power_mw, at_mhz, printed in ((3.98, 2480.0, "0.1671"), (14.13, 914.9, "0.3604")):
        pair = device(at_mhz, [(to_db(power_mw), 0)], 0.5, "fcc-pre-2021")
        pair.simultaneous = [schema.Group(name="Two", members=[schema.GroupMember(radio="Radio", count=2)])]
        fraction = result_of(pair).groups[0].members[0].ratio
        name = f"Estimated SAR (recalled): {power_mw} mW at {at_mhz:g} MHz and 5 mm, W/kg"
        yield to_printed_digits(name, printed, fraction and fraction * 1.6)

    levels: list[tuple[str, RuleId, int, str]] = [
        ("Australia", "au-rps-s1", 2450, "20"),
        ("Australia", "au-rps-s1", 28_000, "8"),
        ("Australia", "au-rps-s1", 60_000, "4"),
        ("Japan", "jp-mic", 2450, "20"),
    ]
    for market, rule, frequency_mhz, printed in levels:
        found = threshold_of(row_of(device(frequency_mhz, distance_cm=0.5, rule=rule)), "low_power")
        yield to_printed_digits(f"{market} (recalled): low-power level at {frequency_mhz:,} MHz, mW", printed, found)
