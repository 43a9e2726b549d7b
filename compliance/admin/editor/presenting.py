"""What the editor shows around its cells: navigation, errors, and the verdict that the draft would get."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from calculations import rf
from compliance.admin.editor.fields import FIELDS
from compliance.admin.editor.layout import Layout
from compliance.admin.editor.new_assessment import USUAL_UNITS, suggested
from compliance.admin.editor.position import TOGETHER, Position, locate, page_of
from devices.drafts import readings
from devices.drafts.draft import Draft, label
from devices.drafts.rows import DEVICE, flatten
from devices.errors import Problem, RefusedError

MAX_FINDINGS = 8
MAX_SHEETS = 8


class Remark(NamedTuple):
    """A problem or a finding. `view` is the position that shows its cell."""

    where: str
    message: str
    view: Position | None


def editor_context(
    layout: Layout, problems: list[Problem], refused: Mapping[str, tuple[list[str], str]]
) -> dict[str, Any]:
    """Return the editor's template context, and mark the layout's cells with their errors.

    `refused` has the texts and error of each cell that could not be parsed.
    """
    draft, node, here = layout.draft, layout.node, replace(layout.view, focus="", parent="")
    remarks = _remarks(draft, problems)
    _mark_errors_and_focus(layout, remarks, refused)
    if node.kind == "radios":
        _show_suggestions(layout)
    last = page_of(max(table.total for table in layout.tables.values()) - 1)
    pages = {"previous": here.page - 1, "next": here.page + 1, "last": last}
    return {
        "shown": layout.view,
        "node": node,
        "tables": layout.tables,
        "where": label(flatten(draft.data), node.key) if node.kind == "channels" else "",
        "problems": remarks,
        "unread": sum(bool(message) for _, message in refused.values()),
        "unsummed": _ungrouped_new_radios(draft),
        "sections": _section_tabs(layout),
        "pages": {name: replace(here, page=number) for name, number in pages.items()},
        **(_radio_context(layout) if node.kind == "radios" else {}),
        **({} if problems or refused else _verdict_context(draft)),
    }


def _mark_errors_and_focus(layout: Layout, remarks: list[Remark], refused: Mapping[str, tuple[list[str], str]]) -> None:
    here = layout.view
    errors = {
        each.view.focus: each.message
        for each in reversed(remarks)
        if each.view and each.view.section == here.section and each.view.sheet in (None, here.sheet)
    }
    focus = next((name for name, (_, message) in refused.items() if message), here.focus)
    for cell in layout.cells():
        cell.values, cell.error = refused.get(cell.name) or (cell.values, errors.get(cell.name, ""))
        cell.focus = cell.name == focus


def _show_suggestions(layout: Layout) -> None:
    """Show in the blank assessment what each field would take from the radio. Such a field need not be typed."""
    values = suggested(layout.draft, layout.node)
    for cell in layout.tables["assessments"].rows[-1].cells:
        name = cell.field.name
        cell.placeholder = cell.field.shown(values[name])[0] if name in values else cell.field.blank
        cell.required = cell.required and name not in (*values, "unit")


def _remarks(draft: Draft, problems: list[Problem]) -> list[Remark]:
    rows, remarks = flatten(draft.data) if problems else {}, []
    for problem in problems:
        if not problem.path:
            remarks.append(Remark("", str(problem), None))
            continue
        node, steps = draft.at(problem.path)
        column = FIELDS[node.kind].get(steps[0]) if steps else None
        where = label(rows, node.key) + (f", {column.label}" if column else "")
        remarks.append(Remark(where, problem.message, locate(draft, problem.path)))
    return remarks


def _verdict_context(draft: Draft) -> dict[str, Any]:
    """Evaluate the draft, and return its result and what it lacks. Return nothing if it is not yet a valid device."""
    try:
        result = rf.evaluate(draft.document())
    except RefusedError:
        return {}
    errors = [each for each in result.findings if each.severity == "error"][:MAX_FINDINGS]
    return {"result": result, "missing": [Remark("", each.message, locate(draft, each.path)) for each in errors]}


def _ungrouped_new_radios(draft: Draft) -> list[str]:
    """Return the new radios that are in no group, if simultaneous transmission was declared before they were added.

    Such radios are left out of every sum.
    """
    groups = draft.data["simultaneous"]
    if groups is None or draft.base[DEVICE]["together"] == "undeclared":
        return []
    summed = {member["radio"] for group in groups for member in group["members"]}
    new = [each.part["name"] or "A radio" for each in draft.root.children("radios") if each.key not in draft.base]
    return [name for name in new if name not in summed]


def _section_tabs(layout: Layout) -> list[tuple[str, Position, bool]]:
    """Return each section's label and position, and whether it is the current one."""
    radios = [(each.part["name"] or "Unnamed radio", each.key) for each in layout.draft.root.children("radios")]
    current = layout.node.above("radios").key if layout.node.parent else layout.view.section
    named = [("Device and antennas", DEVICE), *radios, *([("Transmitting together", TOGETHER)] if radios else [])]
    return [(name, Position(key), key == current) for name, key in named]


def _radio_context(layout: Layout) -> dict[str, Any]:
    sheets, radio = readings.sheets_of(layout.node), layout.node
    others = [(Position(radio.key, each, layout.view.page), n) for each, n in sheets.items() if each != layout.sheet]
    return {
        "usual_units": json.dumps(USUAL_UNITS),
        "other_sheets": others[:MAX_SHEETS],
        "more_sheets": len(others[MAX_SHEETS:]),
        "samples": sorted({each.sample for each in sheets} - {""}),
        "unnamed": sheets[layout.sheet._replace(sample="")] if layout.sheet not in sheets else 0,
        "unused": len(readings.unused_channels(radio)) if sheets else 0,
    }
