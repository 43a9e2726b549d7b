"""`farfield upload`: send files of readings from a test station, once or by watching folders."""

import json
import os
import signal
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from calculations.rf import display
from calculations.rf.results import ACCEPTED
from compliance.cli.text_table import one_line
from compliance.station import sending
from compliance.station.client import Receipt, Server, UnavailableError, is_final
from compliance.station.folders import Folders
from compliance.station.outbox import open_outbox
from devices.documents.values import counted
from devices.errors import Problem, RefusedError
from devices.uploads.options import CHOICES, CORRECTIONS, OPTION_NAMES, Options

# The exit statuses.
ACCEPTED_STATUS, OTHER_VERDICT, REFUSED, NO_VERDICT = range(4)
_LOWERED_SHOWN = 10
_RESPONSE_TIMEOUT_S = 120
_SECONDS = click.FloatRange(0, 10**6)
_HELP = {
    "radio": "The radio, where the file names none.",
    "mode": "The mode, where the file names none.",
    "antenna_set": "The antenna set of radiated readings.",
    "sample": "The sample's serial number.",
    "instrument": "The instrument's name.",
    "chain_map": "The file's chain labels as the radio's: 1=0,2=1.",
    "columns": "Which column is what: power_dbm=Pout,frequency_mhz=F.",
    "frequency": "The frequency, where the file has none: 2437, or '2.437 GHz'.",
    "ignore": "Columns, blocks or measurements to leave out, with commas between.",
    "skip": "Rows of this file to leave out: 7,12-14 or Sheet1!7.",
    "cells": "Cells of this file to read otherwise: C7=18.2 or Sheet1!C7=18.2.",
    "sheet": "The one sheet to read.",
    "encoding": "The text's encoding, such as gbk.",
}


def _with_file_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add a flag to the command for each upload option."""
    for name in reversed(OPTION_NAMES):
        text = f"One of {', '.join(CHOICES[name])}." if name in CHOICES else _HELP.get(name)
        command = click.option(f"--{name.replace('_', '-')}", name, help=text)(command)
    return command


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--url", required=True, envvar="FARFIELD_URL", show_envvar=True, help="The server's address.")
@click.option("--device", required=True, help="The device's FCC ID or id.")
@click.option("--watch", is_flag=True, help="Follow folders, and send each file once it is fully written.")
@click.option("--pattern", "patterns", multiple=True, help="With --watch, send only such names: '*.csv'.")
@click.option("--settle", type=_SECONDS, default=5, show_default=True, help="Seconds that a watched file must rest.")
@click.option("--retry", type=_SECONDS, default=15, show_default=True, help="Seconds to keep trying in an outage.")
@click.option("--wait", type=_SECONDS, default=600, show_default=True, help="Seconds to wait for a verdict.")
@click.option("--dry-run", is_flag=True, help="Show what each file would do, and store nothing.")
@click.option("--json", "as_json", is_flag=True, help="Print each receipt as one line of JSON.")
@click.option("--reason", help="Why, for the record.")
@click.option("--profile", help="Options that the lab has saved under this name.")
@_with_file_options
def upload(
    files: Sequence[Path],
    url: str,
    device: str,
    watch: bool,
    patterns: Sequence[str],
    settle: float,
    retry: float,
    wait: float,
    dry_run: bool,
    as_json: bool,
    **given: str | None,
) -> None:
    """Send files of readings to a server, and print the verdict.

    The token is read from FARFIELD_TOKEN. Exits with 0 for pass or exempt, 1 for another verdict, 2 if a file or
    the request was refused, and 3 if no verdict came.
    """
    options = {name: value for name, value in given.items() if value}
    Options.parse({name: value for name, value in options.items() if name in OPTION_NAMES})
    if watch and dry_run:
        raise click.UsageError("--dry-run cannot go with --watch. Try it on one of the folder's files.")
    if options.keys() & CORRECTIONS and (watch or len(files) > 1):
        raise click.UsageError("--skip and --cells correct one file. Send that file alone, without --watch.")
    if dry_run:
        options["dry_run"] = "true"
    server = Server(url, os.environ.get("FARFIELD_TOKEN", ""), device, options, timeout_s=_RESPONSE_TIMEOUT_S)
    show = _show_json if as_json else _show
    if watch:
        _watch(server, [file.resolve() for file in files], patterns, settle, show)
    elif folder := next((file for file in files if file.is_dir()), None):
        raise RefusedError(f"{folder} is a folder. Name its files, or follow it with --watch.")
    else:
        raise SystemExit(_send_all(server, files, retry, wait, show))


def _send_all(server: Server, files: Sequence[Path], retry_s: float, wait_s: float, show: sending.Show) -> int:
    """Send the files in order, and return the exit status.

    The last file's verdict decides, since it includes the readings of all the others.
    """
    status, refused = NO_VERDICT, False
    for index, file in enumerate(files):
        try:
            receipt = sending.send_and_wait(server, file, retry_s=retry_s, wait_s=wait_s, say=_print_status)
        except UnavailableError as outage:
            _print_status(f"{outage} No receipt for: {', '.join(each.name for each in files[index:])}")
            return NO_VERDICT
        show(file.name, receipt)
        refused |= receipt["status"] == "rejected"
        if receipt["verdict"] is None:
            status = NO_VERDICT
        else:
            status = ACCEPTED_STATUS if receipt["verdict"] in ACCEPTED else OTHER_VERDICT
    return REFUSED if refused else status


def _watch(server: Server, places: list[Path], patterns: Sequence[str], settle_s: float, show: sending.Show) -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), open_outbox(server.url, server.device, places) as outbox:
        _print_status(f"Watching {', '.join(map(str, places))} for {server.device}. Ctrl-C stops.")
        sending.watch(server, Folders(places, patterns, settle_s, _print_status), outbox, say=_print_status, show=show)


def _print_status(message: str) -> None:
    click.echo(one_line(message), err=True)


def _show_json(name: str, receipt: Receipt) -> None:
    click.echo(json.dumps({"name": name, **receipt}))


def _show(name: str, receipt: Receipt) -> None:
    click.echo(one_line(f"{name}: {_headline(receipt)}"))
    for remark in _remarks(receipt):
        click.echo(one_line(f"  {remark}"), err=receipt["status"] == "rejected")


def _headline(receipt: Receipt) -> str:
    if receipt["status"] == "rejected":
        return "rejected, and no reading was stored"
    if receipt["status"] == "queued":
        return f"still queued. Its verdict will be at {receipt['url']}"
    changes = receipt["changes"]
    counts = ", ".join(f"{changes[kind]:,} {kind}" for kind in ("added", "replaced", "unchanged") if changes[kind])
    readings = counted(receipt["readings"], "reading") + (f" ({counts})" if counts else "")
    if receipt["status"] == "preview":
        before, after = _verdict_and_ratio(receipt["before"]), _verdict_and_ratio(receipt)
        return f"preview of {readings}. Now {before}; with this file {after}"
    if receipt["verdict"]:
        return f"{_verdict_and_ratio(receipt)}. Stored {readings}, revision {receipt['revision']}"
    why = receipt["evaluation_error"] if is_final(receipt) else f"it will be at {receipt['url']}"
    return f"stored {readings}, revision {receipt['revision']}. No verdict yet: {why}"


def _verdict_and_ratio(figures: dict[str, Any]) -> str:
    verdict, ratio = figures["verdict"], figures["worst_ratio"]
    # The server may be of another release: a newer one may have more verdicts, and an older one no `partly_exempt`.
    if verdict in display.VERDICT_LABELS:
        verdict = display.verdict_label(verdict, figures.get("partly_exempt", False)).lower()
    return str(verdict) + ("" if ratio is None else f", worst ratio {display.ratio(ratio)}")


def _remarks(receipt: Receipt) -> Iterator[str]:
    for label, remarks in (("", receipt["errors"]), ("Warning: ", receipt["warnings"])):
        for each in remarks:
            yield f"{label}{Problem(each['message'], each.get('path'), each.get('line'))}"
    for each in receipt.get("new_findings", ()):
        yield f"New finding: {each['message']}"
    for each in receipt.get("lowered", ())[:_LOWERED_SHOWN]:
        chain = "total" if each["chain"] is None else f"chain {each['chain']}"
        yield (
            f"Lowered: line {each['line']}, {each['mode']} at {display.plain(each['frequency_mhz'])} MHz, {chain}, "
            f"from {each['old']:.6g} to {each['new']:.6g} {'dBµV/m' if each['kind'] == 'field' else 'dBm'}"
        )
