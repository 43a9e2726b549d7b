"""The editor, for a new device and for one on record.

The draft travels in the form, as a signed patch on the revision that it began from. So moving between radios, sheets
and pages stores nothing, and one save is one revision.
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
from compliance.admin.editor.cell_input import Typed
from compliance.admin.editor.conflicts import Meanwhile, catch_up
from compliance.admin.editor.layout import Layout
from compliance.admin.editor.position import View, locate
from compliance.admin.editor.presenting import presented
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

PASTE_OPTIONS = ("chain_map", "columns", "mode")
# What a problem may name in place of a path of the document.
OWN_FIELDS = ("reason", "lab", *PASTE_OPTIONS)
INCOMPLETE = "This form arrived incomplete. Open the page again."


class Editor(EntryPage):
    template_name = "farfield/editor/editor.html"

    draft: Draft
    shown: View

    def setup(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().setup(request, *args, **kwargs)
        self.refused: dict[str, tuple[list[str], str]] = {}
        self.problems: list[Problem] = []
        self.extra: dict[str, Any] = {}

    def saved(self, revision: int | None) -> DeviceDocument | None:
        """The device at a revision, or with None as it is now."""
        raise NotImplementedError

    def save(self, reason: str) -> HttpResponse | None:
        raise NotImplementedError

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        self.draft = Draft.of(self.saved(None))
        self.shown = locate(self.draft, request.GET.get("path", "")) if "path" in request.GET else View()
        if not self.draft.revision:
            self.shown = View(focus=f"{DEVICE}.name")
        return self.render_to_response(self.get_context_data())

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            revision, patch, shown = signing.loads(request.POST.get("draft", ""), salt=self.salt)
        except signing.BadSignature:
            raise InvalidError(INCOMPLETE) from None
        self.draft = Draft.of(self.saved(revision), patch)
        layout = Layout(self.draft, View.parse(shown))
        typed = Typed(layout, self._sent_cells())
        self.shown, self.refused, status = replace(layout.view, focus="", parent=""), typed.refused, 200
        self.extra["keys"] = json.dumps(typed.keys)
        if typed.radio and not self.refused:
            self.shown = View(typed.radio.key)
        try:
            if response := self._act(layout):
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
        return f"draft {self.kwargs.get('device', '')}"

    def _sent_cells(self) -> dict[str, list[str]]:
        """The page's script sends the changed cells as one field, which keeps a grid within Django's limit."""
        try:
            packed = json.loads(self.request.POST.get("cells") or "{}")
            cells = {name: [str.strip(text) for text in texts] for name, texts in packed.items()}
        except (ValueError, TypeError, AttributeError, RecursionError):
            raise InvalidError(INCOMPLETE) from None
        return dict(self.request.POST.lists()) | cells

    def _act(self, layout: Layout) -> HttpResponse | None:
        sent = self.request.POST
        action, _, target = sent.get("do", "").partition(":")
        if table := sent.get("table", "").strip("\r\n"):
            self.extra["table"] = table
        if action == "remove" and (node := self.draft.find(target)) and node.parent:
            self.draft.remove(node)
            if node.key == layout.node.key and node.kind == "channels":
                self.shown = View(node.above("radios").key)
            self.refused = {name: each for name, each in self.refused.items() if self.draft.find(_key(name))}
        # Leaving would lose the text of a cell that could not be read.
        if self.refused:
            return None
        if layout.node.kind == "radios" and self.draft.find(layout.node.key):
            self._act_on_radio(layout, action, table)
        if action == "go":
            self.shown = View.parse(target)
        return self.save(sent.get("reason", "").strip()) if action == "save" else None

    def _act_on_radio(self, layout: Layout, action: str, table: str) -> None:
        sent, radio, sheet = self.request.POST, layout.node, layout.sheet
        if table.strip():
            given = {name: sent.get(name, "") for name in PASTE_OPTIONS}
            own = {"radio": radio.part["name"] or "", "sample": sheet.sample, "antenna_set": sheet.antenna_set}
            had = len(radio.part["modes"])
            parsed = readings.paste_table(self.draft, table, Options.parse(given | own), self.zone)
            self.extra |= {"pasted": parsed, "new_modes": [mode["name"] for mode in radio.part["modes"][had:]]}
            for first in parsed.readings[:1]:
                self.shown = replace(
                    self.shown, sheet=readings.Sheet(first.kind, first.sample, first.antenna_set or "")
                )
        self.extra.pop("table", None)
        if action == "tidy":
            readings.remove_unused_channels(self.draft, radio)
        elif action == "name":
            readings.name_sample(radio, sheet)
        elif action == "sheet":
            asked = {name: sent.get(f"sheet_{name}", "") for name in readings.Sheet._fields}
            self.shown = replace(self.shown, sheet=View.parse(urlencode(asked)).sheet)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        layout, patch = Layout(self.draft, self.shown), self.draft.patch()
        problems = [each for each in self.problems if each.path not in OWN_FIELDS]
        context = {
            **presented(layout, problems, self.refused),
            "token": signing.dumps([self.draft.revision, patch, str(layout.view)], salt=self.salt, compress=True),
            "unsaved": summarise(self.draft.tally(patch)) if patch else "",
            "errors": {each.path: each.message for each in self.problems if each.path in OWN_FIELDS},
            "sent": self.request.POST,
        }
        return super().get_context_data(**context | self.extra | kwargs)


def _key(cell_name: str) -> str:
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
        services.require_in_use(document.archived)
        return document

    def save(self, reason: str) -> HttpResponse | None:
        if not self.draft.patch():
            return self.done("Nothing had changed, so there is no new revision.", self.url())
        if self.head.revision > self.draft.revision:
            meanwhile = self._catch_up()
            # Nobody saves on top of changes that they have not been shown.
            if not (meanwhile.merged and self.request.POST.get("seen") == str(meanwhile.newest)):
                return None
            del self.extra["meanwhile"]
        document = self.draft.document()
        if not reason:
            raise InvalidError(Problem("Say why, for the history.", "reason"))
        try:
            revision = services.replace_device(self.head.pk, document, self.author(reason), base=self.draft.revision)
        except OutdatedError:
            self._catch_up()
            return None
        return self.done(f"Saved as revision {revision}.", self.url())

    def _catch_up(self) -> Meanwhile:
        meanwhile = self.extra["meanwhile"] = catch_up(self.head.pk, self.draft, self.request.POST)
        self.draft = meanwhile.merged or self.draft
        return meanwhile
