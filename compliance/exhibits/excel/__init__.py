"""An exhibit as a workbook, with live formulas from each reading to the verdict.

    inputs -> eirp -> limits, coverage, results -> sums -> summary

A reviewer can follow the formulas and vary their inputs. Those for limits, exemption tests and verdicts come from the
engine, where each stands beside the rule that it states. Each formula is stored with the engine's own result, which is
what a viewer that does not calculate shows. Tests recalculate the workbook and compare the two.
"""

import io
from datetime import datetime, time

import xlsxwriter

from calculations.rf.engine import judge_under, prepare
from calculations.rf.rules import RULE_SETS
from compliance.exhibits.content import Exhibit
from compliance.exhibits.excel import summary
from compliance.exhibits.excel.coverage import count_coverage_lines
from compliance.exhibits.excel.eirp import write_eirp
from compliance.exhibits.excel.inputs import write_inputs
from compliance.exhibits.excel.limits import Limits
from compliance.exhibits.excel.results import write_results
from compliance.exhibits.excel.sheets import Book
from compliance.exhibits.excel.sums import Sums
from compliance.exhibits.subject import Subject
from devices.errors import TooLargeError

MAX_ROWS = 100_000


def render(exhibit: Exhibit, subject: Subject) -> bytes:
    device, prepared = subject.device, prepare(subject.device)
    rules = [RULE_SETS[result.rule] for result in subject.results]
    rows = sum(len(each.power.chains) + len(rules) for block in prepared.blocks for each in block.emissions)
    rows += count_coverage_lines(prepared, rules)
    if rows > MAX_ROWS:
        raise TooLargeError(
            f"This workbook would have {rows:,} rows of formulas, and {MAX_ROWS:,} can be written. Ask for fewer rule "
            "sets, or for the PDF."
        )
    names = ["Summary", *(rule.id for rule in rules), *(["Sums", "Terms"] if prepared.groups else [])]
    names += ["Limits", "EIRP", "Chains", "Readings", "Channels", "Modes", "Antennas"]
    names += ["Assessments", "Coverage", "Report"] if any(radio.assessments for radio in device.radios) else ["Report"]

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as workbook:
        created = datetime.combine(exhibit.dated, time(12))
        workbook.set_properties({"title": exhibit.title, "author": exhibit.issuer.name, "created": created})
        # Tells Farfield's own reader that a formula's 0 is its result, and not XlsxWriter's placeholder.
        workbook.set_custom_property("Results stored", True)
        book = Book(workbook, exhibit, names)
        inputs = write_inputs(book, device)
        sources = write_eirp(book, prepared, inputs)
        judged = [judge_under(prepared, rule) for rule in rules]
        limits, sums = Limits(book, [each.judge for each in judged]), Sums(book, prepared.groups)
        outcomes = []
        for each in judged:
            results = write_results(book, each, sources, limits, inputs)
            outcomes.append([*filter(None, [results.all_rows, sums.write(each, results)])])
        summary.write_summary(book, subject, outcomes)
        summary.write_report(book)
    return file.getvalue()
