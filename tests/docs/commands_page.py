"""Writes docs/commands.md from the commands' help: run `python -m tests.docs.commands_page` after changing one."""

import inspect

import click

from compliance.cli import main
from tests.support.processes import CHECKOUT

PAGE = CHECKOUT / "docs/commands.md"
INTRODUCTION = """\
# Commands

<!-- Generated from the commands' help by: python -m tests.docs.commands_page -->

`farfield COMMAND --help` prints the same text, and `farfield --version` the release. Where `farfield` is not on the
path, use `python -m compliance`. A command that refuses its input says why and exits with status 2.
[Deployment](deployment.md#settings) lists the environment variables."""


def table(headings, rows):
    lines = [headings, ["---"] * len(headings), *([cell.replace("|", r"\|") for cell in row] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def section(name, command):
    context = click.Context(command)
    usage = " ".join(["farfield", name, *command.collect_usage_pieces(context)])
    records = filter(None, (each.get_help_record(context) for each in command.params if isinstance(each, click.Option)))
    options = [(f"`{spelling}`", " ".join(text.split())) for spelling, text in records]
    paragraphs = [f"## {name}", f"    {usage}", inspect.cleandoc(command.help)]
    return [*paragraphs, table(["Option", "Meaning"], options)] if options else paragraphs


def printed():
    context = click.Context(main)
    commands = {name: main.get_command(context, name) for name in main.list_commands(context)}
    summary = [(f"[`{name}`](#{name})", command.get_short_help_str(200)) for name, command in commands.items()]
    sections = [paragraph for name, command in commands.items() for paragraph in section(name, command)]
    return "\n\n".join([INTRODUCTION, table(["Command", "Does"], summary), *sections]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(printed(), encoding="utf-8")
