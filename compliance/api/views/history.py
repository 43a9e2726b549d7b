"""Routes for a device's revisions: what each changed, how two differ, and reverting to one."""

from dataclasses import dataclass
from typing import Any

from django.urls import reverse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from typing_extensions import TypedDict

from calculations.diff import Outcome, ResultChange, diff_revisions
from calculations.evaluations.timeline import TimelineEntry, revisions_of, timeline
from compliance.api.as_of import revision_field
from compliance.api.base import DeviceView
from compliance.api.openapi import described
from compliance.api.paging import PageQuery, page_of
from compliance.api.views.device import DOCUMENT, IF_MATCH, saved_response
from devices.history import changes
from devices.history.past import revision_record
from devices.history.wording import Difference, summarise
from devices.services import revert_device


@dataclass(kw_only=True)
class HistoryEntry(TimelineEntry):
    """One revision. If `truncated` is true, `changes` has only its first changes, and `changes_url` lists them all."""

    changes_url: str


DeviceDiff = TypedDict(
    "DeviceDiff",
    {
        "from": int,
        "to": int,
        "old": Outcome | None,
        "new": Outcome | None,
        "summary": str,
        "change_count": int,
        "result_count": int,
        "changes": list[Difference],
        "results": list[ResultChange],
        "next": str | None,
        "previous": str | None,
        "page_size": int,
    },
)


class DiffQuery(PageQuery):
    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {
            "from": revision_field(required=False, help_text="By default, the revision before `to`."),
            "to": revision_field(required=False, help_text="By default, the newest revision."),
        }


class RevertSerializer(serializers.Serializer[Any]):
    revision = revision_field()


class History(DeviceView):
    @extend_schema(
        summary="List a device's revisions, newest first",
        parameters=[PageQuery],
        responses={200: page_of(described(HistoryEntry))},
    )
    def get(self, request: Request, device: str) -> Response:
        entries = timeline(self.paginate_queryset(revisions_of(self.device.pk)) or [])
        return self.get_paginated_response([HistoryEntry(**vars(e), changes_url=self._changes_url(e)) for e in entries])

    def _changes_url(self, entry: TimelineEntry) -> str:
        return self.request.build_absolute_uri(reverse("api:changes", args=[self.device.pk, entry.revision]))


class RevisionChanges(DeviceView):
    @extend_schema(
        summary="List all that one revision changed",
        parameters=[PageQuery],
        responses={200: page_of(described(Difference))},
    )
    def get(self, request: Request, device: str, revision: int) -> Response:
        """A page covers `page_size` parts. A part has an entry for each of its fields that changed."""
        parts: Any = changes.RevisionChanges(revision_record(self.device.pk, revision))
        return self.get_paginated_response(changes.flat(list(self.paginate_queryset(parts) or [])))


class Diff(DeviceView):
    @extend_schema(summary="Compare two revisions", parameters=[DiffQuery], responses={200: described(DeviceDiff)})
    def get(self, request: Request, device: str) -> Response:
        """`changes` lists the inputs that differ, and `results` the verdicts and ratios.

        `next` continues both lists.
        """
        query = self.valid_query(DiffQuery)
        new = query.get("to", self.device.revision)
        old = query.get("from", max(new - 1, 0))
        diff: Any = diff_revisions(self.device.pk, old, new)
        page = self.paginate_queryset(diff) or []
        heading = {"from": old, "to": new, "old": diff.old, "new": diff.new, "summary": summarise(diff.inputs.tally)}
        heading |= {"change_count": len(diff.inputs), "result_count": len(diff.results)}
        heading["changes"] = changes.flat([part for part, _ in page if part])
        return Response(heading | self.get_paginated_response([result for _, result in page if result]).data)


class Revert(DeviceView):
    @extend_schema(
        summary="Make a new revision equal to an earlier one",
        parameters=[IF_MATCH],
        request=RevertSerializer,
        responses={200: DOCUMENT},
    )
    def post(self, request: Request, device: str) -> Response:
        wanted = self.valid_body(RevertSerializer)["revision"]
        revision = revert_device(self.device.pk, wanted, self.author(), base=self.base_revision())
        return saved_response(self.device.pk, revision)
