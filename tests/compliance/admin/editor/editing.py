"""The editor as a test client sees it. Cells go by their labels, and buttons by their words."""

from html.parser import HTMLParser

from tests.support.signed_in import device_url, words_of


class _Controls(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.controls, self.buttons, self._button = [], [], None
        self.feed(text.partition('id="editor"')[2])

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag in ("input", "select"):
            self.controls.append(attrs)
        elif tag == "option" and "selected" in attrs:
            self.controls[-1]["value"] = attrs.get("value")
        elif tag == "button":
            self._button = {"label": attrs.get("aria-label", ""), "value": attrs.get("value")}
            self.buttons.append(self._button)

    def handle_data(self, data):
        if self._button:
            self._button["label"] += data

    def handle_endtag(self, tag):
        if tag == "button":
            self._button = None


class Editing:
    """It posts every cell of the page, as a browser with no script would."""

    def __init__(self, client, device_id=None, path=None):
        self.client, self.url = client, device_url(device_id, "edit") if device_id else "/admin/devices/device/add/"
        self._show(client.get(self.url, {"path": path} if path else {}))

    def _show(self, response):
        self.response, self.status, self.typed = response, response.status_code, {}
        self.page, self.words = _Controls(response.text), words_of(response)
        return self

    def cells(self, label):
        found = [c for c in self.page.controls if c.get("aria-label") == label or c["name"].endswith(f".{label}")]
        assert found, f"No cell {label!r}"
        return found

    def cell(self, label):
        return self.cells(label)[0]

    def type(self, cells):
        self.typed |= {self.cell(label)["name"]: text for label, text in cells.items()}
        return self

    def add(self, kind, *rows):
        for number, row in enumerate(rows):
            self.typed |= {f"{kind}.new{number}.{name}": text for name, text in row.items()}
        return self

    def press(self, label, **fields):
        do = next((each["value"] for each in self.page.buttons if each["label"].strip().startswith(label)), None)
        assert do, f"No button {label!r}"
        shown = {}
        for each in self.page.controls:
            if each.get("type") not in ("checkbox", "radio") or "checked" in each:
                shown.setdefault(each["name"], []).append(each.get("value") or "")
        return self._show(self.client.post(self.url, shown | self.typed | fields | {"do": do}))

    def save(self, **fields):
        return self.press("Save", **{"reason": "Retested"} | fields)

    @property
    def focused(self):
        [control] = [each for each in self.page.controls if "autofocus" in each]
        return control.get("aria-label") or control["name"].rpartition(".")[2]
