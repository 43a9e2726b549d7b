"""The sections of an exhibit, in order. Every figure comes from the engine, formatted by `rf.display`."""

from compliance.exhibits.content import Exhibit, long_date
from compliance.exhibits.particulars import Particulars
from compliance.exhibits.sections import closing, front, gain, manual, method, power, product, results
from compliance.exhibits.subject import Subject

TITLE = "RF Exposure Evaluation Report"


def compose(subject: Subject, particulars: Particulars) -> Exhibit:
    """Assemble the exhibit's cover and sections, ready for any renderer."""
    device = subject.device
    number = front.report_number(subject, particulars)
    if particulars.revision is None:
        record = ["Not on record: evaluated from a file", f"File SHA-256 {particulars.hash}"]
    else:
        record = [f"Device revision {particulars.revision}", f"Revision hash {particulars.hash}"]
    engine = f"Farfield engine version {subject.evaluation.engine}"
    return Exhibit(
        title=TITLE,
        product=device.name,
        issuer=particulars.issuer,
        paper=subject.options.paper or particulars.issuer.paper,
        dated=particulars.dated,
        draft=particulars.approved is None,
        identity=f"Report No. {number}  ·  FCC ID: {device.fcc_id or 'not assigned'}",
        ending=[f"{record[0]}  ·  {engine}  ·  {long_date(particulars.dated)}", record[1]],
        cover=[*front.cover(subject, particulars)],
        body=[
            *front.replacement(subject, particulars),
            *product.section(subject),
            *method.section(subject),
            *power.section(subject),
            *gain.section(subject),
            *(block for result in subject.results for block in results.section(subject, result)),
            *closing.findings(subject),
            *closing.conclusion(subject),
            *manual.section(subject),
        ],
    )
