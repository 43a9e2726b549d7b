"""The list of uploads for all devices."""

from datetime import timedelta
from typing import Any

from django.db.models import F, QuerySet
from django.utils import timezone

from compliance.admin.base import Page
from compliance.admin.paging import paged
from compliance.imports.receipts import with_receipt_verdicts
from devices.models import FileStatus, Upload

REFUSED_DAYS = 30


def recently_refused(uploads: QuerySet[Upload]) -> QuerySet[Upload]:
    return uploads.filter(status=FileStatus.REJECTED, received_at__gte=timezone.now() - timedelta(days=REFUSED_DAYS))


def for_listing(uploads: QuerySet[Upload]) -> QuerySet[Upload]:
    """Annotate uploads for `farfield/parts/uploads.html`. A receipt can be long, so only its first error is read."""
    return with_receipt_verdicts(uploads).defer("outcome").annotate(first_error=F("outcome__errors__0"))


class Uploads(Page):
    template_name = "farfield/fleet/uploads.html"
    title = "Uploads"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        uploads = for_listing(self.caller.visible(Upload.objects.all())).prefetch_related("device")
        refused = self.request.GET.get("show") == "refused"
        page = paged(self.request, recently_refused(uploads) if refused else uploads)
        return super().get_context_data(page=page, refused=refused, days=REFUSED_DAYS)
