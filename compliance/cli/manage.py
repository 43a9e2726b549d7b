"""`farfield manage`: Django's own commands, on the same data."""

import warnings

import click

from compliance.runtime import django_ready
from compliance.runtime.startup import use_settings

NEED_NO_DATABASE = {"help", "--help", "-h", "version", "--version", "check", "makemigrations", "spectacular"}
# These commands inspect or change the schema, so they must run on a database that is not up to date.
SKIP_SCHEMA_CHECK = {"migrate", "showmigrations", "sqlmigrate", "dbshell"}


@click.command(context_settings={"ignore_unknown_options": True, "help_option_names": []})
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def manage(arguments: tuple[str, ...]) -> None:
    """Run one of Django's commands on the lab's data."""
    from django.core.management import execute_from_command_line

    command = arguments[0] if arguments else "help"
    argv = ["farfield manage", *arguments]
    if command in NEED_NO_DATABASE and not any(word.startswith("--database") for word in arguments):
        use_settings()
        warnings.filterwarnings("ignore", "Got an error checking a consistent migration history")
        execute_from_command_line(argv)
    else:
        with django_ready(check_schema=command not in SKIP_SCHEMA_CHECK):
            execute_from_command_line(argv)
