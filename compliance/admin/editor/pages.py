"""The editor's views, for a new device and for an existing one.

The draft is kept in the form, as a signed patch against the revision that it began from. So moving between radios,
sheets and pages stores nothing, and one save is one revision.
"""

import json
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from compliance.accounts.roles import Permission
from compliance.admin.base import DevicePage, EntryPage
from compliance.admin.editor.cell_input import CellInput
from compliance.admin.editor.conflicts import MergeOutcome, merge_with_newest
from compliance.admin.editor.layout import Layout
from compliance.admin.editor.position import Position, locate
from compliance.admin.editor.presenting import editor_context
from compliance.web.problems import status_of
from devices import services
from devices.documents.schema import DeviceDocument
from devices.documents.store import read_document
from devices.drafts import readings
from devices.drafts.draft import Draft
from devices.drafts.rows import DEVICE
from devices.errors import InvalidError, OutdatedError, Problem, RefusedError
from devices.history.past import saved_document
from devices.history.wording import summarise
from devices.uploads.options import Options

PASTE_OPTIONS = ("chain_map", "columns", "mode", "frequency", "ignore")
# The form's own fields. A problem's path is either one of these or a path in the document.
OWN_FIELDS = ("reason", "lab", *PASTE_OPTIONS)
INCOMPLETE = "This form arrived incomplete. Open the page again."


class Editor(EntryPage):
    """The base of both editor pages. Each POST applies the posted cells to the draft, then runs the pressed button.

    `shown` is the position to show next, `refused` has the cells that could not be parsed, and `extra` is added to the
    template context.
    """

    template_name = "farfield/editor/editor.html"

    draft: Draft
    shown: Position

    def setup(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().setup(request, *args, **kwargs)
        self.refused: dict[str, tuple[list[str], str]] = {}
        self.problems: list[Problem] = []
        self.extra: dict[str, Any] = {}

    def saved(self, revision: int | None) -> DeviceDocument | None:
        """Return the stored device at a revision, or as it is now if `revision` is None. A new device has none."""
        raise NotImplementedError

    def save(self, reason: str) -> HttpResponse | None:
        """Save the draft and return the response, or return None to stay in the editor."""
        raise NotImplementedError

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        self.draft = Draft.of(self.saved(None))
        self.shown = locate(self.draft, request.GET.get("path", "")) if "path" in request.GET else Position()
        if not self.draft.revision:
            self.shown = Position(focus=f"{DEVICE}.name")
        return self.render_to_response(self.get_context_data())

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            revision, patch, shown = signing.loads(request.POST.get("draft", ""), salt=self.salt)
        except signing.BadSignature:
            raise InvalidError(INCOMPLETE) from None
        self.draft = Draft.of(self.saved(revision), patch)
        layout = Layout(self.draft, Position.parse(shown))
        cell_input = CellInput(layout, self._sent_cells())
        self.shown, self.refused, status = replace(layout.view, focus="", parent=""), cell_input.refused, 200
        self.extra["keys"] = json.dumps(cell_input.keys)
        if cell_input.radio and not self.refused:
            self.shown = Position(cell_input.radio.key)
        try:
            if response := self._run_action(layout):
                return response
        except RefusedError as error:
            self.problems, status = error.problems, status_of(error)
            first = next((each.path for each in self.problems if each.path and each.path not in OWN_FIELDS), None)
            if first and not self.refused and "table" not in self.extra:
                self.shown = locate(self.draft, first)
        if self.refused:
            status = 400
        return self.render_to_response(self.get_context_data(), status=409 if "meanwhile" in self.extra else status)

    @property
    def salt(self) -> str:
        """The salt for signing the draft, which stops one device's draft from being posted to another."""
        return f"draft {self.kwargs.get('device', '')}"

    def _sent_cells(self) -> dict[str, list[str]]:
        """Return the posted texts by cell name.

        The page's script packs the changed cells into one JSON field, to keep a grid under Django's limit on form
        fields.
        """
        try:
            packed = json.loads(self.request.POST.get("cells") or "{}")
            cells = {name: [str.strip(text) for text in texts] for name, texts in packed.items()}
        except (ValueError, TypeError, AttributeError, RecursionError):
            raise InvalidError(INCOMPLETE) from None
        return dict(self.request.POST.lists()) | cells

    def _run_action(self, layout: Layout) -> HttpResponse | None:
        """Run the action that the `do` field names. Return a response only if it leaves the editor."""
        sent = self.request.POST
        action, _, target = sent.get("do", "").partition(":")
        if table := sent.get("table", "").strip("\r\n"):
            self.extra["table"] = table
        if action == "remove" and (node := self.draft.find(target)) and node.parent:
            self.draft.remove(node)
            if node.key == layout.node.key and node.kind == "channels":
                self.shown = Position(node.above("radios").key)
            self.refused = {name: each for name, each in self.refused.items() if self.draft.find(_part_key(name))}
        # Leaving would lose the text of a cell that could not be read.
        if self.refused:
            return None
        if layout.node.kind == "radios" and self.draft.find(layout.node.key):
            self._run_radio_action(layout, action, table)
        if action == "go":
            self.shown = Position.parse(target)
        return self.save(sent.get("reason", "").strip()) if action == "save" else None

    def _run_radio_action(self, layout: Layout, action: str, table: str) -> None:
        """Read any pasted table into the radio, then run the actions that only a radio's section has."""
        sent, radio, sheet = self.request.POST, layout.node, layout.sheet
        if table.strip():
            given = {name: sent.get(name, "") for name in PASTE_OPTIONS}
            from_sheet = {"radio": radio.part["name"] or "", "sample": sheet.sample, "antenna_set": sheet.antenna_set}
            modes_before = len(radio.part["modes"])
            parsed = readings.paste_table(self.draft, table, Options.parse(given | from_sheet), self.zone)
            self.extra |= {"pasted": parsed, "new_modes": [mode["name"] for mode in radio.part["modes"][modes_before:]]}
            if parsed.readings:
                first = parsed.readings[0]
                pasted_sheet = readings.Sheet(first.kind, first.sample, first.antenna_set or "")
                self.shown = replace(self.shown, sheet=pasted_sheet)
        self.extra.pop("table", None)
        if action == "tidy":
            readings.remove_unused_channels(self.draft, radio)
        elif action == "name":
            readings.name_sample(radio, sheet)
        elif action == "sheet":
            asked = {name: sent.get(f"sheet_{name}", "") for name in readings.Sheet._fields}
            self.shown = replace(self.shown, sheet=Position.parse(urlencode(asked)).sheet)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        layout, patch = Layout(self.draft, self.shown), self.draft.patch()
        problems = [each for each in self.problems if each.path not in OWN_FIELDS]
        context = {
            **editor_context(layout, problems, self.refused),
            "token": signing.dumps([self.draft.revision, patch, str(layout.view)], salt=self.salt, compress=True),
            "unsaved": summarise(self.draft.tally(patch)) if patch else "",
            "errors": {each.path: each.message for each in self.problems if each.path in OWN_FIELDS},
            "sent": self.request.POST,
        }
        return super().get_context_data(**context | self.extra | kwargs)


def _part_key(cell_name: str) -> str:
    return cell_name.rpartition(".")[0]


class NewDevice(Editor):
    right = Permission.EDIT
    title = "New device"
    section = "devices_device_changelist"
    extra_context = {"frame": "farfield/page.html"}

    @property
    def cancel_url(self) -> str:
        return reverse("admin:devices_device_changelist")

    def saved(self, revision: int | None) -> None:
        return None

    def save(self, reason: str) -> HttpResponse:
        document, lab = self.draft.document(), self.caller.lab(self.request.POST.get("lab") or None, Permission.EDIT)
        device_id = services.create_device(lab, document, self.author(reason).or_because("New device"))
        return self.done("The device was added.", reverse("admin:devices_device_change", args=[device_id]))


class EditDevice(Editor, DevicePage):
    right = Permission.EDIT
    title = "Edit"
    tab = "device_inputs"
    for_archived = False
    extra_context = {"frame": "farfield/editor/editing.html"}

    @property
    def cancel_url(self) -> str:
        return self.url()

    def saved(self, revision: int | None) -> DeviceDocument:
        if revision is not None:
            return saved_document(self.head.pk, revision)
        document = read_document(self.head.pk)
        services.require_not_archived(document.archived)
        return document

    def save(self, reason: str) -> HttpResponse | None:
        if not self.draft.patch():
            return self.done("Nothing had changed, so there is no new revision.", self.url())
        if self.head.revision > self.draft.revision:
            outcome = self._merge()
            # Nobody saves on top of changes that they have not been shown.
            if not (outcome.merged and self.request.POST.get("seen") == str(outcome.newest)):
                return None
            del self.extra["meanwhile"]
        document = self.draft.document()
        if not reason:
            raise InvalidError(Problem("Say why, for the history.", "reason"))
        try:
            revision = services.replace_device(self.head.pk, document, self.author(reason), base=self.draft.revision)
        except OutdatedError:
            self._merge()
            return None
        return self.done(f"Saved as revision {revision}.", self.url())

    def _merge(self) -> MergeOutcome:
        """Merge the draft with the newest revision, and have the page show what others saved."""
        outcome = self.extra["meanwhile"] = merge_with_newest(self.head.pk, self.draft, self.request.POST)
        self.draft = outcome.merged or self.draft
        return outcome
