"""The first page, and what a later version says of the one before."""

from collections.abc import Iterator

from calculations.rf import display
from calculations.rf.results import UNSETTLED, RuleResult
from calculations.rf.rules import RULE_SETS
from compliance.exhibits.content import (
    Block,
    Column,
    Facts,
    Field,
    Heading,
    Line,
    Notice,
    Paragraph,
    Table,
    long_date,
    tabulate,
)
from compliance.exhibits.particulars import Particulars, Signature
from compliance.exhibits.sections import closing
from compliance.exhibits.subject import Subject


def report_number(subject: Subject, particulars: Particulars) -> str:
    number = subject.options.number or "not assigned"
    return number if particulars.version is None else f"{number}, version {particulars.version}"


def cover(subject: Subject, particulars: Particulars) -> Iterator[Block]:
    device, replaced = subject.device, particulars.replaced
    if particulars.approved is None:
        yield Notice("DRAFT", f"This exhibit is not for filing. {particulars.why_draft}", "open")
    yield Facts.known(
        ("Report number", report_number(subject, particulars)),
        ("Date", long_date(particulars.dated)),
        ("Replaces", f"Version {replaced.version} of {long_date(replaced.issued_on)}" if replaced else None),
        ("Applicant", device.applicant),
        ("Product", device.name),
        ("Model", device.model),
        ("FCC ID", device.fcc_id or "not assigned"),
        ("ISED number", device.ic_id),
    )
    yield closing.outcome(subject)
    yield from closing.rules_left_out(subject)
    if subject.results:
        yield _summary(subject)
    yield Facts.known(
        ("Prepared by", _signed(particulars.prepared)),
        ("Approved by", _signed(particulars.approved)),
        ("Issued by", _signed(particulars.issued)),
    )
    yield Paragraph(
        "The results hold only for the product as described here. Values marked † were declared by the applicant, "
        "and the results depend on them. This report may be reproduced only in full.",
        "note",
    )


def _signed(signature: Signature | None) -> str | None:
    if signature is None:
        return None
    return f"{signature.name}, {long_date(signature.on)}" + (signature.remark and f" ({signature.remark})")


def _summary(subject: Subject) -> Table:
    fields: list[Field[RuleResult]] = [
        Field("Rule set", lambda result: RULE_SETS[result.rule].title, holds="text"),
        Field("Limits", lambda result: RULE_SETS[result.rule].citation, holds="text"),
        Field("Distance", lambda _: display.plain(subject.device.distance_cm), "cm"),
        Field("Highest ratio", _highest_ratio, "limit 1"),
        Field("Verdict", lambda result: display.verdict_label(result.verdict, result.partly_exempt), holds="verdict"),
    ]
    return tabulate("", subject.results, fields)


def _highest_ratio(result: RuleResult) -> str:
    """Format the highest ratio, marked "so far" while data or a measurement is missing."""
    partial = result.worst_ratio is not None and result.verdict in UNSETTLED
    return display.ratio(result.worst_ratio) + (" so far" if partial else "")


def replacement(subject: Subject, particulars: Particulars) -> Iterator[Block]:
    replaced = particulars.replaced
    if replaced is None:
        return
    yield Heading("Changes in this version")
    yield Paragraph(
        f"This version replaces version {replaced.version} of report {subject.options.number}, issued on "
        f"{long_date(replaced.issued_on)} for revision {replaced.revision} of the device."
    )
    yield Facts.known(("Reason", replaced.reason), ("SHA-256 of the file replaced", replaced.sha256))
    if replaced.changes:
        caption = f"Changes since version {replaced.version}"
        yield Table(caption, [Column("Change", holds="text")], [Line([change]) for change in replaced.changes])
    else:
        yield Paragraph("The device's data and results are unchanged.")
