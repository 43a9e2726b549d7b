"""`farfield import`: import a fleet table into a lab, and print the report."""

import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click
import orjson
from rich.console import Console
from rich.progress import Progress

from calculations.rf import display
from compliance.cli.accounts import operator
from compliance.cli.text_table import one_line, text_table
from compliance.runtime import django_ready
from devices.documents.values import quoted
from devices.errors import Problem, RefusedError
from devices.fleet_table.template import template_workbook
from devices.uploads import limits
from devices.uploads.options import CHOICES

if TYPE_CHECKING:
    from compliance.imports.fleet_import import ImportReport
    from compliance.imports.imported import ImportedDevice
    from devices.models import Lab


@click.command("import")
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--lab", help="The lab's name.")
@click.option("--dry-run", is_flag=True, help="Show what the file would do, and store nothing.")
@click.option("--update", is_flag=True, help="Replace devices that only imports have written.")
@click.option("--template", is_flag=True, help="Write a workbook to fill in to FILE, and import nothing.")
@click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
@click.option("--reason", default="", help="Why, for the record.")
@click.option("--columns", help="What your own headings hold, such as power_dbm=Pout,gain_dbi=G.")
@click.option("--ignore", help="Headings of columns that have no bearing on the result, with commas between.")
@click.option("--sheet", help="The one sheet to read.")
@click.option("--encoding", help="A text file's encoding, such as gbk.")
@click.option("--separator", type=click.Choice(CHOICES["separator"]))
@click.option("--decimal", type=click.Choice(CHOICES["decimal"]))
def import_fleet(
    file: Path, lab: str | None, dry_run: bool, update: bool, template: bool, as_json: bool, reason: str, **given: str
) -> None:
    """Bring in a fleet from a workbook with a row per transmitter.

    Exits with 0 if every device is on record as the table has it, 1 if some are not, and 2 if the file was refused.
    """
    if template:
        _write_template(file)
        return
    if lab is None:
        raise click.UsageError("Name the lab with --lab.")
    try:
        limits.check_size(file.stat().st_size)
        content = file.read_bytes()
    except OSError as error:
        raise RefusedError(f"Cannot read {file}: {error.strerror}.") from None
    options = {name: value for name, value in given.items() if value}
    with django_ready(), Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()) as bar:
        from compliance.imports.fleet_import import report_of, start_import

        task = bar.add_task("Importing", total=None)
        record = start_import(
            _lab(lab),
            content,
            options,
            operator().or_because(reason),
            name=file.name,
            update=update,
            dry_run=dry_run,
            on_progress=lambda done, total: bar.update(task, completed=done, total=total),
        )
        # A running server's worker may have claimed the job first. Wait for it to finish.
        while record.status == "queued":
            time.sleep(0.5)
            record.refresh_from_db()
        report = report_of(record)
    if as_json:
        click.echo(orjson.dumps(report, option=orjson.OPT_INDENT_2 | orjson.OPT_UTC_Z))
    if report.status == "rejected":
        raise RefusedError(
            Problem(one_line(each["message"]), each.get("path"), each.get("line")) for each in report.errors
        )
    if not as_json:
        click.echo("\n".join(map(one_line, _report_lines(report))))
    raise SystemExit(1 if report.counts["rejected"] or report.counts["kept"] else 0)


def _write_template(file: Path) -> None:
    try:
        with file.open("xb") as stream:
            stream.write(template_workbook())
    except OSError as error:
        raise RefusedError(f"Cannot write the template to {file}: {error.strerror}.") from None
    click.echo(f"Wrote {file}. Fill it in, then try it with --lab and --dry-run.")


def _lab(name: str) -> "Lab":
    from devices.models import Lab

    if lab := Lab.objects.filter(name__iexact=name.strip()).first():
        return lab
    names = ", ".join(Lab.objects.values_list("name", flat=True)[:20]) or "there is none yet"
    raise RefusedError(f"There is no lab called {quoted(name)} ({names}). farfield token --lab makes one.")


def _verdict(device: "ImportedDevice") -> str:
    return display.verdict_label(device.verdict, device.partly_exempt).lower() if device.verdict else ""


def _report_lines(report: "ImportReport") -> Iterator[str]:
    rows = [
        [str(each.line), each.fcc_id or "", each.name, each.status, _verdict(each), display.ratio(each.worst_ratio)]
        for each in report.devices
    ]
    yield from text_table(["Row", "FCC ID", "Name", "Result", "Verdict", "Worst ratio"], rows, figures=(0, 5))
    differing = [
        [
            *(str(row.line), device.fcc_id or device.name, row.radio, row.mode, display.plain(row.frequency_mhz)),
            *(row.printed, display.figure(row.power_density_mw_cm2)),
        ]
        for device in report.devices
        for row in device.differences
    ]
    if differing:
        yield from ("", "Power densities (mW/cm²) that differ from the old report's by more than its rounding:", "")
        yield from text_table(["Row", "Device", "Radio", "Mode", "MHz", "Printed", "Farfield"], differing, (0, 4, 5, 6))
    remarks = [("Error", each) for device in report.devices for each in device.errors]
    remarks += [("Warning", each) for each in report.warnings]
    remarks += [("Warning", each) for device in report.devices for each in device.warnings]
    yield ""
    for label, each in remarks:
        yield f"{label}: {Problem(each['message'], each.get('path'), each.get('line'))}"
    if unread := [quoted(column.heading) for column in report.columns if column.field is None]:
        yield f"Columns that were not read: {', '.join(unread)}"
    counts = dict(report.counts)
    compared, differences = counts.pop("compared"), counts.pop("differences")
    summary = "Devices: " + ", ".join(f"{count:,} {status}" for status, count in counts.items() if count) + "."
    if compared:
        summary += f" Printed densities: {compared - differences:,} of {compared:,} agree."
    yield summary + (" This is a preview: nothing was stored." if report.status == "preview" else "")
