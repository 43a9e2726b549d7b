"""A file that is tried out before it is stored.

The browser keeps the file and sends it with each correction, so nothing is on record until it is confirmed.
"""

from collections.abc import Mapping, Sequence
from hashlib import sha256
from typing import Any, ClassVar, NamedTuple

from django.http import HttpRequest, HttpResponse

from compliance.admin.base import EntryPage
from compliance.admin.files import mapping
from compliance.web.problems import status_of
from devices.documents.values import printable
from devices.errors import InvalidError, RefusedError
from devices.uploads import limits
from devices.uploads.options import CHOICES, ColumnChoice

# Each option's label, and an example.
OPTIONS = {
    "radio": ("Radio", ""),
    "mode": ("Mode", "If it names none"),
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
    name: str
    label: str
    hint: str
    choices: Sequence[str]
    value: str


class Sent(NamedTuple):
    content: bytes
    name: str
    options: dict[str, str]


class FilePage(EntryPage):
    # The fields whose column may be one chain's.
    chained_fields: ClassVar[Sequence[str]] = ()
    option_names: ClassVar[Sequence[str]]
    column_titles: ClassVar[Mapping[str, str]]

    def preview(self, sent: Sent) -> Any:
        """A receipt or a report, with its `status`, `errors` and `columns`."""
        raise NotImplementedError

    def store(self, sent: Sent) -> HttpResponse:
        raise NotImplementedError

    def other_action(self, action: str, sent: Sent) -> str:
        """Do what another button asks, and say what was done."""
        return ""

    def option_choices(self) -> Mapping[str, Sequence[str]]:
        return CHOICES

    def profile_columns(self) -> Sequence[ColumnChoice]:
        return ()

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        context: dict[str, Any] = {}
        status, action = 200, request.POST.get("do", "")
        try:
            sent, choices = self._sent(context)
            context["mapped"] = mapping.mapped([], choices, self.column_titles)
            context["previewed"] = sha256(repr((context["sha256"], sent.options, self.terms)).encode()).hexdigest()
            # What is stored is what was shown: anything changed since then is shown first.
            if action == "store" and request.POST.get("previewed") == context["previewed"]:
                return self.store(sent)
            context["is_other"] = action == "store"
            context["said"] = self.other_action(action, sent)
            context["outcome"] = outcome = self.preview(sent)
            columns = outcome.columns or mapping.likely_columns(sent.content, sent.options)
            context["mapped"] = mapping.mapped(columns, choices, self.column_titles)
        except RefusedError as error:
            context["problems"], status = error.problems, status_of(error)
        return self.render_to_response(self.get_context_data(**context), status=status)

    @property
    def terms(self) -> object:
        """Whatever else a preview holds for."""
        return None

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        sent, choices = self.request.POST, self.option_choices()
        options = [Option(n, *OPTIONS[n], choices.get(n, ()), sent.get(n, "")) for n in self.option_names]
        return super().get_context_data(
            sent=sent, options=options, titles=self.column_titles, limit_mb=limits.MAX_BYTES >> 20, **kwargs
        )

    def _sent(self, context: dict[str, Any]) -> tuple[Sent, list[ColumnChoice]]:
        fields, file = self.request.POST, self.request.FILES.get("file")
        if file is None:
            raise InvalidError("Choose a file.")
        limits.check_size(file.size or 0)
        content = file.read()
        context["sha256"] = sha256(content).hexdigest()
        options = {name: value for name in (*self.option_names, "profile") if (value := fields.get(name, "").strip())}
        # Corrections were made to one file as one profile read it.
        is_same = (fields.get("mapped_file"), fields.get("mapped_profile", "")) == (
            context["sha256"],
            fields.get("profile", ""),
        )
        choices = mapping.chosen(fields.dict()) if is_same else list(self.profile_columns())
        if choices:
            options["columns"] = ",".join(map(str, choices))
        return Sent(content, printable(file.name or ""), options), choices
