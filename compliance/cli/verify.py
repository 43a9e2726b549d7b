"""`farfield verify`: check the history and the stored files, and print any faults."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

import click
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress, TaskID

from compliance.runtime import django_ready
from devices.documents.values import counted

LOG_EVERY_S = 10


@click.command()
@click.option("--device", metavar="DEVICE", help="Check only this device, by id or FCC ID.")
@click.option("--hash", "known_hash", metavar="HASH", help="A revision's hash, as on an exhibit, that must be there.")
@click.pass_context
def verify(context: click.Context, device: str | None, known_hash: str | None) -> None:
    """Check that the history is intact. Exit 0 if it is, 1 if not."""
    with django_ready():
        intact = verify_and_report(device, known_hash)
    context.exit(0 if intact else 1)


def verify_and_report(device: str | None = None, known_hash: str | None = None) -> bool:
    """Verify the history, print the outcome, and return whether it is intact.

    Call it inside `django_ready`. Progress goes to standard error, and the outcome to standard output.
    """
    from compliance.record import integrity

    with _progress() as progress:
        result = integrity.verify(device, known_hash, progress)
    for fault in result.faults:
        revision = None if fault.revision is None else f"revision {fault.revision}"
        location = ", ".join(filter(None, [result.names.get(fault.device_id), revision]))
        click.echo(f"{location}: {fault.message}" if location else fault.message)
    if hidden := result.fault_count - len(result.faults):
        click.echo(f"... and {hidden:,} more.")
    if match := result.matched:
        when = f"{match.recorded_at:%Y-%m-%d %H:%M:%S} UTC"
        click.echo(f"That hash is of {result.names[match.device_id]}, revision {match.number}, recorded {when}.")
    checked = f"{counted(result.revisions, 'revision')} of {counted(result.devices, 'device')}"
    checked += f", and {counted(result.files, 'stored file')}" if device is None else ""
    outcome = "The history is whole." if result.whole else f"Found {counted(result.fault_count, 'fault')}."
    click.echo(f"Checked {checked}. {outcome}")
    return result.whole


@contextmanager
def _progress() -> Iterator[Callable[[str, int, int], None]]:
    """Yield a progress callback. It draws bars on a terminal, and otherwise logs a line now and then."""
    console, tasks, logged_at = Console(stderr=True), dict[str, TaskID](), dict[str, float]()
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())

    def draw(what: str, done: int, total: int) -> None:
        if what not in tasks:
            tasks[what] = bars.add_task(f"Checking {what}", total=total)
        bars.update(tasks[what], completed=done)

    def log(what: str, done: int, total: int) -> None:
        if done == total or monotonic() - logged_at.setdefault(what, monotonic()) > LOG_EVERY_S:
            logged_at[what] = monotonic()
            click.echo(f"Checking {what}: {done:,} of {total:,}", err=True)

    if console.is_terminal:
        with Progress(*columns, console=console, transient=True) as bars:
            yield draw
    else:
        yield log
