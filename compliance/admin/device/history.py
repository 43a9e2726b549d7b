"""The History tab, and the pages that compare two revisions and revert to one."""

from itertools import pairwise
from typing import Any

from django.http import HttpResponse

from calculations.diff import RevisionDiff, diff_revisions
from calculations.evaluations.timeline import revisions_of, timeline
from calculations.models import Evaluation
from compliance.accounts.roles import Permission
from compliance.admin.base import DeviceAction, DevicePage
from compliance.admin.charts import Axis, Tick
from compliance.admin.device.as_of import revision_number
from compliance.admin.fields import ChangeForm
from compliance.admin.paging import paged
from compliance.signoff.models import Approval, Filing
from devices.errors import OutdatedError
from devices.history.changes import flat
from devices.history.past import revision_record
from devices.history.wording import summarise
from devices.services import revert_device

REVISIONS_PER_PAGE = 25
PARTS_SHOWN = 6
REVISIONS_PLOTTED = 60
DIFFERENCES_PER_PAGE = 100


class History(DevicePage):
    template_name = "farfield/device/history.html"
    title = "History"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        page = paged(self.request, revisions_of(self.head.pk), REVISIONS_PER_PAGE)
        return super().get_context_data(
            page=page,
            total=self.head.revision,
            entries=timeline(page.items, PARTS_SHOWN),
            approved=set(self.records(Approval.objects.standing()).values_list("revision", flat=True)),
            filed=set(self.records(Filing.objects.standing()).values_list("revision", flat=True)),
            plot=self._plot(page.items[0].number) if page.items else None,
        )

    def _plot(self, newest: int) -> dict[str, Any] | None:
        """Return the chart of the worst ratio at each revision up to `newest`, as first evaluated.

        Revisions are evenly spaced. On a time axis, one day's edits would hide one another.
        """
        oldest = max(newest - REVISIONS_PLOTTED + 1, 1)
        recorded = self.records(Evaluation.objects.filter(revision__range=(oldest, newest))).order_by("-id")
        first_evaluations = {each.revision: each for each in recorded.only("revision", "verdict", "worst_ratio")}
        ratios = {n: each.worst_ratio for n, each in sorted(first_evaluations.items()) if each.worst_ratio is not None}
        if len(ratios) < 2:
            return None
        x, y = Axis(oldest - 0.5, newest + 0.5), Axis.of_ratios(list(ratios.values()), upright=True)
        points = [
            {"revision": n, "ratio": ratio, "verdict": first_evaluations[n].verdict, "x": x.at(n), "y": y.at(ratio)}
            for n, ratio in ratios.items()
        ]
        tick_step = (newest - oldest) // 12 + 1
        return {
            "x_ticks": [Tick(x.at(n), str(n)) for n in range(newest, oldest - 1, -tick_step)],
            "y_ticks": y.ticks(),
            "limit": y.at(1),
            "points": points,
            "steps": list(pairwise(points)),
        }


def differences(page: DevicePage, diff: RevisionDiff) -> dict[str, Any]:
    """Return the template context for `farfield/device/differences.html`."""
    shown = paged(page.request, diff, DIFFERENCES_PER_PAGE)
    return {
        "diff": diff,
        "page": shown,
        "summary": summarise(diff.inputs.tally),
        "changes": flat([part for part, _ in shown.items if part]),
        "results": [result for _, result in shown.items if result and result.level != "device"],
    }


class Compare(DevicePage):
    template_name = "farfield/device/compare.html"
    title = "Compare revisions"
    tab = "device_history"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        new = revision_number(self.request.GET.get("to") or str(self.head.revision), "to")
        old = revision_number(self.request.GET.get("from") or str(max(new - 1, 0)), "from")
        return super().get_context_data(old=old, new=new, **differences(self, diff_revisions(self.head.pk, old, new)))


class Revert(DeviceAction):
    template_name = "farfield/device/revert.html"
    right = Permission.EDIT
    tab = "device_history"
    title = "Revert"
    submit_label = "Revert"
    intro = "This saves a new revision equal to that one, with the changes shown here. No history is lost."
    form_class = ChangeForm

    def get_initial(self) -> dict[str, Any]:
        return {"base": self.head.revision}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        old, new = self.head.revision, revision_record(self.head.pk, self.kwargs["revision"]).number
        return super().get_context_data(
            title=f"Revert to revision {new}",
            old=old,
            new=new,
            **differences(self, diff_revisions(self.head.pk, old, new)),
            **kwargs,
        )

    def submit(self, form: ChangeForm) -> HttpResponse:
        wanted, base = self.kwargs["revision"], form.cleaned_data["base"]
        try:
            revision = revert_device(self.head.pk, wanted, self.author(form.cleaned_data["reason"]), base=base)
        except OutdatedError:
            form.data = {**form.cleaned_data, "base": self.head.revision}
            raise OutdatedError(
                f"Someone saved this device after revision {base}. The changes shown now include undoing theirs. "
                "Look through them, and revert again if that is what you want."
            ) from None
        if revision == base:
            return self.done(f"The device was already as in revision {wanted}, so nothing was saved.", self.url())
        return self.done(f"Reverted to revision {wanted}, which is saved as revision {revision}.", self.url())
