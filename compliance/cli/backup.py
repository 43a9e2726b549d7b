"""`farfield backup` and `farfield restore`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from compliance.cli.verify import verify_and_report
from compliance.runtime import django_ready
from devices.documents.values import counted
from devices.errors import ConflictError

if TYPE_CHECKING:
    from compliance.backup import Manifest


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--overwrite", is_flag=True, help="Replace FILE, once the new backup is complete.")
def backup(file: Path, overwrite: bool) -> None:
    """Back up all data to FILE. The server can keep running."""
    if file.exists() and not file.is_file():
        raise ConflictError(f"{file} is not an ordinary file. Name a file to write the backup to.")
    if file.exists() and file.stat().st_size and not overwrite:
        raise ConflictError(f"{file} already exists. Choose another name, or add --overwrite.")
    with django_ready(check_schema=False):
        from compliance.backup import write_backup

        manifest = write_backup(file)
    click.echo(f"Backed up {_contents(manifest)} to {file} ({file.stat().st_size:,} bytes).")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.pass_context
def restore(context: click.Context, file: Path) -> None:
    """Load a backup into an empty database, then verify its history."""
    with django_ready(check_schema=False):
        from compliance.backup import restore_backup

        manifest = restore_backup(file)
        click.echo(f"Restored {_contents(manifest)}, as of {manifest.made_at:%Y-%m-%d %H:%M:%S} UTC.")
        intact = verify_and_report()
    context.exit(0 if intact else 1)


def _contents(manifest: "Manifest") -> str:
    return " and ".join(counted(manifest.rows(f"devices_{noun}"), noun) for noun in ("device", "revision"))
