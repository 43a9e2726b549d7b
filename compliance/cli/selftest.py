"""`farfield selftest`: a dated record that this installed copy gives the known answers."""

import hashlib
import platform
from datetime import UTC, datetime
from pathlib import Path

import click

from calculations import rf
from calculations.selftest.check_values import CHECK_VALUES
from calculations.selftest.reference import DEVICES, reference_checks
from compliance import __version__
from compliance.cli.text_table import text_table


@click.command(short_help="Check the calculations and print a validation record.")
@click.pass_context
def selftest(context: click.Context) -> None:
    """Run the reference devices and the rules' check values, and print a record to file with the lab's own.

    Exits with 0 if every figure agrees, and 1 if any does not. It needs no database.
    """
    sections = {f"Reference device {name}": list(reference_checks(name)) for name in DEVICES}
    sections |= {title: list(run()) for title, run in CHECK_VALUES.items()}

    click.secho("Farfield validation record\n", bold=True)
    for label, value in {
        "Date": datetime.now(UTC).strftime("%Y-%m-%d %H:%M:%S UTC"),
        "Farfield": __version__,
        "Engine": f"{rf.ENGINE_VERSION} (source SHA-256 {_engine_digest()})",
        "Python": f"{platform.python_version()} ({platform.python_implementation()})",
        "System": f"{platform.platform()} on {platform.node()}",
        "Agreement": "reference devices to 1 part in a million, check values to their last printed digit",
    }.items():
        click.echo(f"{label + ':':<11}{value}")
    for title, checks in sections.items():
        click.secho(f"\n{title}", bold=True)
        rows = [[check.name, check.expected, check.found, "ok" if check.agrees else "DIFFERS"] for check in checks]
        click.echo("\n".join(text_table(["Check", "Expected", "Found", "Result"], rows, {1, 2})))

    results = [check.agrees for checks in sections.values() for check in checks]
    if not all(results):
        failed = (
            f"\nFAILED: {results.count(False)} of {len(results)} checks differ. Do not use this copy: reinstall it."
        )
        click.secho(failed, fg="red", bold=True)
        context.exit(1)
    click.secho(f"\nPASSED: all {len(results)} checks agree.", fg="green", bold=True)


def _engine_digest() -> str:
    """Return a SHA-256 of the engine's source, which ties the validation record to the code that ran.

    Line endings are normalised, so every operating system gives the same hash.
    """
    root, digest = Path(rf.__file__).parent, hashlib.sha256()
    for name in sorted(path.relative_to(root).as_posix() for path in root.rglob("*.py")):
        digest.update(f"{name}\n{(root / name).read_text(encoding='utf-8')}".encode())
    return digest.hexdigest()
