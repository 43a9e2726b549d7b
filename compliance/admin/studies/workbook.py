"""A study as an Excel workbook."""

import io
from typing import Any

from calculations.models import Study, StudyDevice
from calculations.rf.display import verdict_label
from calculations.studies.services import results_of
from calculations.studies.what_if import WhatIf
from compliance.admin.fleet.filters import describe_filter

# Each column's heading, and its width in characters.
_COLUMNS = {
    "FCC ID": 20,
    "Name": 32,
    "Revision": 11,
    "Old verdict": 25,
    "Old ratio": 13,
    "New verdict": 25,
    "New ratio": 13,
    "Verdict changed": 18,
    "Radiated readings": 20,
    "Note": 70,
    "Device id": 38,
}


def study_workbook(study: Study) -> bytes:
    """Return an .xlsx file with a sheet of each device's results and a sheet that describes the study."""
    import xlsxwriter  # Imported here, so that an idle server does not keep it in memory.

    with xlsxwriter.Workbook(stream := io.BytesIO(), {"in_memory": True}) as workbook:
        bold, left = workbook.add_format({"bold": True}), workbook.add_format({"align": "left"})
        devices, about = workbook.add_worksheet("Devices"), workbook.add_worksheet("Study")
        for column, (heading, width) in enumerate(_COLUMNS.items()):
            devices.set_column(column, column, width)
            devices.write_string(0, column, heading, bold)
        row = 0
        for row, result in enumerate(results_of(study), 1):
            _write_row(devices, row, _cells(result))
        devices.freeze_panes(1, 2)
        devices.autofilter(0, 0, row, len(_COLUMNS) - 1)
        about.set_column(0, 0, 24, bold)
        about.set_column(1, 1, 90, left)
        for line, fact in enumerate(_facts(study)):
            _write_row(about, line, fact)
    return stream.getvalue()


def _write_row(sheet: Any, row: int, cells: tuple[object, ...]) -> None:
    """Write one row. Text is written as text, so a name such as =1+1 is never a formula. Ratios are not rounded."""
    for column, value in enumerate(cells):
        if isinstance(value, int | float):
            sheet.write_number(row, column, value)
        elif value:
            sheet.write_string(row, column, str(value))


def _cells(result: StudyDevice) -> tuple[object, ...]:
    return (
        *(result.fcc_id, result.name, result.revision),
        *(_label(result.old_verdict, result.old_partly_exempt), result.old_ratio),
        *(_label(result.new_verdict, result.new_partly_exempt), result.new_ratio),
        *("yes" if flag else "no" for flag in (result.changed, result.radiated)),
        *(result.error or result.note, result.device_id),
    )


def _label(verdict: Any, partly_exempt: bool) -> str:
    return verdict_label(verdict, partly_exempt) if verdict else "Not evaluated"


def _facts(study: Study) -> list[tuple[str, object]]:
    filters = [f"{name.replace('_', ' ')} = {describe_filter(name, value)}" for name, value in study.filters.items()]
    return [
        ("What if", WhatIf.of(study)),
        ("Filters", ", ".join(filters) or "none"),
        ("Lab", study.lab.name),
        ("Started by", study.actor),
        ("Started", study.started_at.astimezone(study.lab.zone).isoformat(timespec="seconds")),
        ("Reason", study.reason),
        ("Engine", study.engine),
        ("Status", study.status),
        ("Devices", study.total),
        ("Done", study.done),
        ("Verdicts changed", study.changed),
        ("With radiated readings", study.radiated),
        ("Not evaluated", study.unevaluated),
    ]
