"""The `farfield` command."""

import io
import sys
from pkgutil import resolve_name

import click

from compliance import __version__
from devices.errors import RefusedError

# A command's module is imported only when the command runs, so `evaluate` and `upload` never load Django.
COMMANDS: dict[str, str] = {
    "backup": "compliance.cli.backup:backup",
    "demo": "compliance.cli.serve:demo",
    "evaluate": "compliance.cli.evaluate:evaluate",
    "import": "compliance.cli.fleet_import:import_fleet",
    "manage": "compliance.cli.manage:manage",
    "restore": "compliance.cli.backup:restore",
    "selftest": "compliance.cli.selftest:selftest",
    "serve": "compliance.cli.serve:serve",
    "token": "compliance.cli.accounts:token",
    "unlock": "compliance.cli.accounts:unlock",
    "verify": "compliance.cli.verify:verify",
    "upload": "compliance.cli.upload:upload",
    "worker": "compliance.cli.worker:worker",
}


class Commands(click.Group):
    """The command group. It loads commands from `COMMANDS`, and prints a `RefusedError` and exits with status 2."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return resolve_name(COMMANDS[cmd_name]) if cmd_name in COMMANDS else None

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except RefusedError as refusal:
            click.echo(str(refusal), err=True)
            ctx.exit(2)


@click.group(name="farfield", cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
def main() -> None:
    """A test lab's record of RF exposure: readings in, verdicts out, every change kept."""
    # A redirected stream on Windows has a legacy code page, which cannot hold every device's name.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
