"""The base of the pages that can show a device as it was at an earlier revision or time."""

from functools import cached_property
from typing import Any
from urllib.parse import urlencode

from calculations.models import Evaluation
from compliance.admin.base import DevicePage
from devices.documents.schema import DeviceDocument
from devices.documents.store import read_document
from devices.documents.values import quoted
from devices.errors import InvalidError, Problem
from devices.history.past import document_at, parse_date_or_time, revision_as_of, revision_record
from devices.models import Revision

TABS_WITH_A_PAST = ("devices_device_change", "device_inputs")


def revision_number(text: str, path: str = "revision") -> int:
    """Parse a revision number from a query parameter. `path` names the parameter in the error."""
    if not text.isdecimal() or len(text) > 9:
        raise InvalidError(Problem(f"{quoted(text)} is not a revision's number.", path))
    return int(text)


class DeviceAtPage(DevicePage):
    """A device page that accepts `?revision=` or `?as_of=`. The past is shown under a banner, with no edit buttons."""

    @cached_property
    def past(self) -> Revision | None:
        """The revision that the URL asks for, or None to show the device as it is now."""
        if as_of := self.request.GET.get("as_of"):
            return revision_record(self.head.pk, revision_as_of(self.head.pk, parse_date_or_time(as_of, self.zone)))
        number = revision_number(self.request.GET.get("revision") or str(self.head.revision))
        return None if number == self.head.revision else revision_record(self.head.pk, number)

    @cached_property
    def document(self) -> DeviceDocument:
        return document_at(self.head.pk, self.past.number) if self.past else read_document(self.head.pk)

    @property
    def moment_query(self) -> str:
        """The query string (`?as_of=` or `?revision=`) that links on this page must carry."""
        name = "as_of" if self.request.GET.get("as_of") else "revision"
        return f"?{urlencode({name: self.request.GET[name]})}" if self.past else ""

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        if self.past is None:
            return context
        recorded = Evaluation.objects.filter(device_id=self.head.pk, revision=self.past.number).order_by("id")
        tabs = [
            tab._replace(url=tab.url + self.moment_query) if tab.link.name in TABS_WITH_A_PAST else tab
            for tab in context["tabs"]
        ]
        return context | {
            "past": self.past,
            "past_document": self.document,
            "past_evaluation": recorded.values("verdict", "partly_exempt").first(),
            "tabs": tabs,
            "buttons": [],
            "menu": [],
        }
