"""The base page for previewing a file, correcting how it is read, and then storing it.

The browser keeps the file and sends it again with each correction, so nothing is stored until the user confirms.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from hashlib import sha256
from typing import Any, ClassVar, NamedTuple

from django.http import HttpRequest, HttpResponse, QueryDict

from compliance.admin.base import EntryPage
from compliance.admin.files import buttons, mapping
from compliance.web.problems import status_of
from devices.documents.values import printable
from devices.errors import InvalidError, RefusedError
from devices.uploads import limits
from devices.uploads.options import CHOICES, CORRECTIONS, ColumnChoice

# Each reading option's label, and the hint shown while it is empty.
OPTIONS = {
    "radio": ("Radio", ""),
    "mode": ("Mode", "If it names none"),
    "frequency": ("Frequency (MHz)", "If it has none"),
    "ignore": ("Ignore", "Headings"),
    "antenna_set": ("Antenna set", ""),
    "sample": ("Sample", "If it names none"),
    "instrument": ("Instrument", "If it names none"),
    "chain_map": ("Chain map", "Such as 1=0,2=1"),
    "format": ("Format", ""),
    "sheet": ("Sheet", "All"),
    "encoding": ("Encoding", "Automatic"),
    "separator": ("Separator", ""),
    "decimal": ("Decimal mark", ""),
    "date_order": ("Date order", ""),
    "frequency_unit": ("Frequency unit", ""),
    "power_unit": ("Power unit", ""),
    "band": ("Wi-Fi band (GHz)", ""),
    "blank_chain": ("Blank chain means", ""),
}


class Option(NamedTuple):
    """The form control for one reading option."""

    name: str
    label: str
    hint: str
    choices: Sequence[str]
    value: str


class PostedFile(NamedTuple):
    """A posted file, with the options to read it by."""

    content: bytes
    name: str
    options: dict[str, str]


class FilePage(EntryPage):
    """A page that previews a posted file, and stores it once the user confirms that same preview."""

    # The fields for which the user can also say which chain a column belongs to.
    chained_fields: ClassVar[Sequence[str]] = ()
    option_names: ClassVar[Sequence[str]]
    correction_names: ClassVar[Sequence[str]] = ()
    column_titles: ClassVar[Mapping[str, str]]

    def preview(self, sent: PostedFile) -> Any:
        """Return what storing the file would do: a receipt or report with `status`, `errors` and `columns`."""
        raise NotImplementedError

    def store(self, sent: PostedFile) -> HttpResponse:
        raise NotImplementedError

    def other_action(self, action: str, sent: PostedFile) -> str:
        """Handle any other button that was pressed, and return a message that says what was done."""
        return ""

    def option_choices(self) -> Mapping[str, Sequence[str]]:
        return CHOICES

    def profile_columns(self) -> Sequence[ColumnChoice]:
        """Return the column choices saved in the selected upload profile."""
        return ()

    def chosen_file(self) -> tuple[bytes, str]:
        """Return the file's content and name."""
        file = self.request.FILES.get("file")
        if file is None:
            raise InvalidError("Choose a file.")
        limits.check_size(file.size or 0)
        return file.read(), printable(file.name or "")

    def show_file(self, sent: PostedFile, context: dict[str, Any]) -> None:
        """Add to `context` whatever else the page shows of a previewed file."""

    @cached_property
    def form_fields(self) -> QueryDict:
        """The posted form. A button that corrects the file changes it, and the page shows it as changed."""
        return self.request.POST.copy()

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        context: dict[str, Any] = {}
        status, action = 200, request.POST.get("do", "")
        try:
            sent, choices = self._read_form(context)
            context["mapped"] = mapping.mapping_rows([], choices, self.column_titles)
            context["previewed"] = sha256(repr((context["sha256"], sent.options, self.terms)).encode()).hexdigest()
            # Store only what was previewed. If the file or an option has changed since, preview it again.
            if action == "store" and request.POST.get("previewed") == context["previewed"]:
                return self.store(sent)
            context["is_other"] = action == "store"
            context["said"] = self.other_action(action, sent)
            context["outcome"] = outcome = self.preview(sent)
            columns = outcome.columns or mapping.likely_columns(sent.content, sent.options)
            context["columns"], context["mapped"] = columns, mapping.mapping_rows(columns, choices, self.column_titles)
            self.show_file(sent, context)
        except RefusedError as error:
            context["problems"], status = error.problems, status_of(error)
        return self.render_to_response(self.get_context_data(**context), status=status)

    @property
    def terms(self) -> object:
        """Any other inputs that affect the outcome. Changing them calls for a new preview."""
        return None

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        sent, choices = self.form_fields, self.option_choices()
        options = [Option(n, *OPTIONS[n], choices.get(n, ()), sent.get(n, "")) for n in self.option_names]
        return super().get_context_data(
            sent=sent, options=options, titles=self.column_titles, limit_mb=limits.MAX_BYTES >> 20, **kwargs
        )

    def _read_form(self, context: dict[str, Any]) -> tuple[PostedFile, list[ColumnChoice]]:
        """Return the posted file and its column choices, and put the file's SHA-256 in `context`."""
        fields, (content, file_name) = self.form_fields, self.chosen_file()
        context["sha256"] = sha256(content).hexdigest()
        # Column corrections apply only to the file and the profile that they were made for.
        same_file = fields.get("mapped_file") == context["sha256"]
        same_profile = fields.get("mapped_profile", "") == fields.get("profile", "")
        choices = mapping.posted_choices(fields) if same_file and same_profile else list(self.profile_columns())
        if fields.get("mapped_file") and not same_file:
            for name in (*CORRECTIONS, "ignore"):
                fields.pop(name, None)
        choices = buttons.press(fields, choices)
        names = (*self.option_names, *self.correction_names, "profile")
        options = {name: value for name in names if (value := fields.get(name, "").strip())}
        if choices:
            options["columns"] = ",".join(map(str, choices))
        return PostedFile(content, file_name, options), choices
