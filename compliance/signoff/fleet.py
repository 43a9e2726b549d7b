"""Devices with their sign-off state, for lists."""

from typing import Literal

from django.db.models import BooleanField, Case, Exists, F, FloatField, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.functions import Abs, Coalesce
from django.db.models.lookups import LessThanOrEqual

from compliance.signoff.models import Approval, FiledComparison
from devices.models import Device

SignoffState = Literal["never_approved", "approved", "changed_since"]

# Figures this close are the same: another machine's maths library may differ in the last bits.
RELATIVE_TOLERANCE = 1e-9

SIGNOFF_LABELS: dict[SignoffState, str] = {
    "never_approved": "Not approved",
    "approved": "Approved",
    "changed_since": "Changed since approval",
}


def with_signoff(devices: QuerySet[Device]) -> QuerySet[Device]:
    """Annotate devices with `signoff` and `worse_than_filed`, which is None while an evaluation is pending."""
    # PostgreSQL runs a scalar subquery only for the rows on the page. With EXISTS, it would hash every approval.
    last_approval = Approval.objects.standing().filter(device=OuterRef("pk")).order_by("-revision")
    state = Case(When(_of_present_results(), then=Value("approved")), default=Value("changed_since"))
    return devices.annotate(
        signoff=Coalesce(Subquery(last_approval.annotate(state=state).values("state")[:1]), Value("never_approved")),
        worse_than_filed=Case(
            When(filed__isnull=True, then=Value(False)), default=F("filed__worse"), output_field=BooleanField()
        ),
    )


def in_state(devices: QuerySet[Device], state: SignoffState) -> QuerySet[Device]:
    """Filter devices by sign-off state. This is faster than filtering on `signoff`, which is computed per device."""
    if state == "approved":
        return devices.filter(_newest_approved())
    if state == "changed_since":
        return devices.filter(_ever_approved(), ~_newest_approved())
    return devices.filter(~_ever_approved())


def worse_than_filed(devices: QuerySet[Device], worse: bool = True) -> QuerySet[Device]:
    """Filter devices by whether they are worse than their latest filing.

    A device whose comparison is still pending counts as worse, so that it is never taken for a safe one.
    """
    maybe_worse = Exists(FiledComparison.objects.filter(Q(worse=True) | Q(worse=None), device=OuterRef("pk")))
    return devices.filter(maybe_worse if worse else ~maybe_worse)


def _ever_approved() -> Exists:
    return Exists(Approval.objects.standing().filter(device=OuterRef("pk")))


def _newest_approved() -> Exists:
    return Exists(Approval.objects.standing().filter(_of_present_results(), device=OuterRef("pk")))


def _of_present_results() -> Q:
    """Match an approval of a device's newest revision, unless a new engine has changed its verdict or worst ratio."""
    approved, present = Coalesce("evaluation__worst_ratio", 0.0), Coalesce(OuterRef("current__worst_ratio"), 0.0)
    same_ratio = LessThanOrEqual(Abs(approved - present, output_field=FloatField()), approved * RELATIVE_TOLERANCE)
    return Q(same_ratio, revision=OuterRef("head__revision"), evaluation__verdict=OuterRef("current__verdict"))
