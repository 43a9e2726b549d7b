"""The pages that list studies, start one, and show and export its results, with their scatter chart."""

from functools import cached_property
from typing import Any

from django import forms
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import reverse

from calculations.models import Study, StudyDevice
from calculations.rf.results import VERDICTS
from calculations.rf.rules import RULE_SETS
from calculations.studies.services import cancel_study, results_of, start_study
from calculations.studies.what_if import WhatIf
from compliance.accounts.roles import Permission
from compliance.admin.base import FormPage, Page, found
from compliance.admin.charts import Axis
from compliance.admin.fields import reason_field
from compliance.admin.fleet.listing import FleetPage
from compliance.admin.paging import paged
from compliance.admin.studies.workbook import study_workbook
from compliance.runtime import worker_health
from compliance.web.downloads import download
from devices.documents.vocabulary import MAX_NAME
from devices.fleet_table.template import MEDIA_TYPE
from devices.models import Lab

# The tabs over a study's results, each with its filter.
SHOWN: dict[str, dict[str, Any]] = {
    "changed": {"changed": True},
    "radiated": {"radiated": True},
    "unevaluated": {"error__gt": ""},
}

MOST_PLOTTED = 1000
# Ratios over 40 dB below the limit are drawn at the edge. Otherwise one faint beacon would squeeze the rest together.
LOWEST_RATIO = 1e-4


class Studies(Page):
    template_name = "farfield/studies/list.html"
    title = "Studies"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        page = paged(self.request, self.caller.visible(Study.objects.select_related("lab")))
        studies = [(study, WhatIf.of(study)) for study in page.items]
        return super().get_context_data(page=page, studies=studies, may_start=NewStudy.admits(self.caller))


class StudyForm(forms.Form):
    lab = forms.ChoiceField()
    rules = forms.MultipleChoiceField(
        label="Under these rule sets",
        choices=[(rule.id, rule.title) for rule in RULE_SETS.values()],
        widget=forms.CheckboxSelectMultiple,
        required=False,
        help_text="With none ticked, each device keeps its own.",
    )
    distance_cm = forms.FloatField(
        label="At this distance (cm)", required=False, help_text="Under 20 cm, every device is evaluated as portable."
    )
    part_number = forms.CharField(
        label="With this antenna",
        max_length=MAX_NAME,
        required=False,
        help_text="Its whole part number. Only the devices that use it are studied.",
    )
    gain_change_db = forms.FloatField(
        label="Its gain changed by (dB)", required=False, help_text="Such as 1.5, or -2. It applies to every band."
    )
    reason = reason_field()

    def __init__(self, labs: list[str], **options: Any) -> None:
        super().__init__(**options)
        self.fields["reason"].help_text = "Optional. Kept with the study."
        if len(labs) > 1:
            self.fields["lab"] = forms.ChoiceField(choices=[(name, name) for name in labs])
        else:
            del self.fields["lab"]


class NewStudy(FormPage, FleetPage):
    """The form that starts a study. The device list's filters, passed in the URL, select the devices."""

    right = Permission.EDIT
    template_name = "farfield/studies/new.html"
    form_class = StudyForm
    title = "New study"
    section = "studies"
    submit_label = "Start the study"

    @property
    def cancel_url(self) -> str:
        return reverse("admin:studies")

    @cached_property
    def chosen_by(self) -> dict[str, str]:
        """The filters in the URL that select the devices."""
        query = self.request.GET
        return {
            name: query[name] for name in (*self.filters.filters, "as_of") if name != "ordering" and query.get(name)
        }

    def get_initial(self) -> dict[str, Any]:
        return {name: self.request.GET.get(name) for name in ("part_number", "lab")}

    def get_form_kwargs(self) -> dict[str, Any]:
        labs = self.caller.visible(Lab.objects.all(), self.right)
        return super().get_form_kwargs() | {"labs": [lab.name for lab in labs]}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        count = self.caller.visible(self.devices(), self.right).values("revision").count()
        return super().get_context_data(count=count, chosen_by=self.chosen_by, **kwargs)

    def submit(self, form: StudyForm) -> HttpResponse:
        asked = form.cleaned_data
        what_if = WhatIf(
            asked["rules"] or None, asked["distance_cm"], asked["part_number"] or None, asked["gain_change_db"]
        )
        lab = self.caller.lab(asked.get("lab"), self.right)
        study = start_study(lab, self.devices(), what_if, self.chosen_by, self.author(asked["reason"]))
        return HttpResponseRedirect(reverse("admin:study", args=[study.pk]))


class OneStudy(Page):
    """The base of the pages about the study that the URL names."""

    section = "studies"

    study: Study

    def authorise(self) -> None:
        self.study = found(self.caller.visible(Study.objects.select_related("lab")), self.kwargs["pk"])
        self.caller.require(self.needed_right, self.study.lab_id)

    @property
    def zone(self) -> Any:
        return self.study.lab.zone


class StudyPage(OneStudy):
    template_name = "farfield/studies/study.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        study, show = self.study, self.request.GET.get("show", "")
        results = results_of(study)
        verdicts = ("old_verdict", "old_partly_exempt", "new_verdict", "new_partly_exempt")
        counted = results.filter(error="").order_by().values(*verdicts, "changed")
        moves = sorted(
            counted.annotate(count=Count("device_id")),
            key=lambda move: (not move["changed"], VERDICTS.index(move["new_verdict"] or "fail"), -move["count"]),
        )
        return super().get_context_data(
            title=str(WhatIf.of(study)),
            study=study,
            unattended=study.status == "running" and all(each.queue != "bulk" for each in worker_health.workers()),
            may_cancel=self.caller.may(self.write_right, study.lab_id),
            show=show if show in SHOWN else "",
            page=paged(self.request, results.filter(**SHOWN.get(show, {}))),
            moves=moves,
            chart=scatter(results),
        )

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        cancel_study(self.study)
        return HttpResponseRedirect(request.path)


class StudyExport(OneStudy):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return download(study_workbook(self.study), f"Study - {WhatIf.of(self.study)}.xlsx", MEDIA_TYPE)


def scatter(results: QuerySet[StudyDevice]) -> dict[str, Any] | None:
    """Return the chart of each device's new ratio against its old one, or None if there is nothing to plot.

    A large study plots only its first results: changed verdicts, then the highest ratios.
    """
    with_ratios = list(results.filter(old_ratio__isnull=False, new_ratio__isnull=False)[: MOST_PLOTTED + 1])
    if not with_ratios:
        return None
    plotted = [(each, each.old_ratio or 0, each.new_ratio or 0) for each in with_ratios[:MOST_PLOTTED]]
    span = [0.5, 2, *(max(ratio, LOWEST_RATIO) for _, *ratios in plotted for ratio in ratios)]
    x, y = Axis.decades(span), Axis.decades(span, upright=True)
    return {
        "points": [{"result": each, "x": x.at(old), "y": y.at(new)} for each, old, new in reversed(plotted)],
        "x_ticks": x.ticks(),
        "y_ticks": y.ticks(),
        "x_limit": x.at(1),
        "y_limit": y.at(1),
        "partial": MOST_PLOTTED if len(with_ratios) > MOST_PLOTTED else None,
    }
