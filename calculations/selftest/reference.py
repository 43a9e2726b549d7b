"""Check the reference devices, whose expected figures come from filed reports, recalculated without rounding."""

from collections.abc import Iterator
from importlib.resources import files

from calculations.rf import evaluate
from calculations.rf.rules import RULE_SETS
from calculations.selftest.check import Check, same, same_verdict, to_one_in_a_million
from devices.documents.parsing import decode_json, parse_document

# Listed here rather than read from the folder, so that a missing file fails the self-test.
DEVICES = (
    "single-chain-module",
    "three-chain-access-point",
    "tune-up-mimo",
    "two-antenna-options",
    "repeater-access-point",
)


def reference_checks(name: str) -> Iterator[Check]:
    """Check one device's row densities and group sums under each of its rule sets, and then its verdict."""
    folder = files("calculations") / "reference"
    try:
        document = parse_document(decode_json((folder / f"{name}.json").read_bytes()))
        expected = decode_json((folder / f"{name}.expected.json").read_bytes())
    except FileNotFoundError:
        yield same("Its files", "installed", "missing")
        return
    evaluation = evaluate(document)
    for result in evaluation.results:
        title = RULE_SETS[result.rule].title
        densities = {(r.radio, r.antenna_set, r.mode, r.frequency_mhz): r.power_density_mw_cm2 for r in result.rows}
        for row in expected["rows"]:
            key = row["radio"], row["antenna_set"], row["mode"], row["frequency_mhz"]
            label = f"{title}: {' / '.join(map(str, key))} MHz, mW/cm²"
            yield to_one_in_a_million(label, row["exact_mw_cm2"], densities.get(key))
        sums = {group.name: group.ratio for group in result.groups}
        for group in expected["groups"]:
            label = f"{title}: sum of {group['name']}"
            yield to_one_in_a_million(label, group["exact_ratio"], sums.get(group["name"]))
    yield same_verdict("The device", expected["verdict"], evaluation.verdict)
