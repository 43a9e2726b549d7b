"""`farfield evaluate`: a verdict for a device document, with no database."""

from pathlib import Path
from typing import Any, BinaryIO

import click
import orjson

from calculations import rf
from calculations.rf.results import ACCEPTED
from compliance.cli import evaluation_text
from compliance.cli.exhibit_file import ExhibitPath, write_exhibit
from devices.documents.parsing import decode_json, parse_document


@click.command(short_help="Evaluate a device document, with no database.")
@click.argument("file", type=click.File("rb"))
@click.option("--json", "as_json", is_flag=True, help="Print the evaluation as JSON, with nothing rounded.")
@click.option("--explain", is_flag=True, help="Add each row's steps from readings to verdict.")
@click.option("--exhibit", type=ExhibitPath(), help="Also write a draft exhibit: OUT.pdf, OUT.docx or OUT.xlsx.")
@click.option("--every-row", is_flag=True, help="List every channel in the exhibit, not only the worst.")
@click.option("--paper", type=click.Choice(["a4", "letter"]), help="The exhibit's paper.  [default: a4]")
@click.option("--number", default="", help="The exhibit's report number.")
@click.pass_context
def evaluate(
    context: click.Context, /, file: BinaryIO, as_json: bool, explain: bool, exhibit: Path | None, **options: Any
) -> None:
    """Evaluate the device document in FILE (- for standard input). Nothing is stored.

    Exits with 0 for pass or exempt, 1 for any other verdict, and 2 for bad input.
    """
    if exhibit is None and any(options.values()):
        raise click.UsageError("--every-row, --paper and --number go with --exhibit.")
    content = file.read()
    document = parse_document(decode_json(content))
    if exhibit is not None:
        write_exhibit(exhibit, document, content, options)
    evaluation = rf.evaluate(document)
    explanations = []
    if explain:
        workings = rf.Workings(document)
        explanations = [
            workings.explain(result.rule, row.radio, row.antenna_set, row.mode, row.channel_mhz)
            for result in evaluation.results
            for row in result.rows
        ]
    if as_json:
        body = (orjson.loads(orjson.dumps(evaluation)) | {"explanations": explanations}) if explain else evaluation
        click.echo(orjson.dumps(body, option=orjson.OPT_INDENT_2))
    else:
        click.echo("\n".join(evaluation_text.report(document, evaluation, explanations)))
    context.exit(0 if evaluation.verdict in ACCEPTED else 1)
