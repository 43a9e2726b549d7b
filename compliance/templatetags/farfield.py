"""Template filters and tags for figures, verdicts and icons. `calculations.rf.display` formats every number."""

import re
from datetime import datetime
from typing import Any

from django import template
from django.utils import timezone
from django.utils.html import format_html
from django.utils.safestring import SafeString

from calculations import phrases
from calculations.rf import display
from calculations.rf.results import UNSETTLED, Verdict
from calculations.rf.rules import RULE_SETS
from compliance.admin.fleet.filters import NEAR_RATIO, describe_filter
from compliance.signoff.fleet import SIGNOFF_LABELS, SignoffState
from devices.documents.vocabulary import CHOICE_WORDS

register = template.Library()

for formatter in (
    display.figure,
    display.plain,
    display.ratio,
    display.decibels,
    display.margin,
    display.offered_gain,
    display.min_distance,
    display.permitted_distance,
    display.frequencies,
    phrases.channel,
    phrases.frequency,
    phrases.is_band,
    phrases.assessment_name,
):
    register.filter(formatter.__name__, formatter)

VERDICT_ICONS: dict[Verdict | None, str] = {
    "fail": "cancel",
    "incomplete": "help",
    "needs_evaluation": "science",
    "exempt": "verified",
    "pass": "check_circle",
    None: "hourglass_empty",
}
SIGNOFF_ICONS: dict[SignoffState, str] = {
    "never_approved": "radio_button_unchecked",
    "approved": "task_alt",
    "changed_since": "edit_note",
}
WORDS = {**CHOICE_WORDS, "eirp": "EIRP", "sign_in": "sign-in"}
# The position of the limit's mark on a ratio bar, which leaves room to see a bar run past it.
LIMIT_PERCENT = 80


@register.filter
def rule_title(rule: str) -> str:
    return RULE_SETS[rule].title if rule in RULE_SETS else rule


@register.filter
def under_title(path: str, rule: str) -> str:
    """Replace the rule set's id at the start of a result's path with the rule set's title."""
    return rule_title(rule) + path.removeprefix(rule)


@register.filter
def words(choice: str) -> str:
    """Return a stored choice, such as `highest_gain`, as people would write it."""
    return WORDS.get(choice) or choice.replace("_", " ")


@register.filter
def filter_words(value: object, name: str) -> str:
    """Return the value of the device list's filter called `name` as people would write it."""
    return describe_filter(name, value)


@register.filter
def anchor(path: str) -> str:
    """Return the id of the element on the Inputs tab that shows a document path, such as `antennas[1].gains`."""
    if ".channels[" in path:
        return "readings"
    part = re.match(r"(antennas|radios|simultaneous)(?:\[(\d+))?", path)
    return "-".join(filter(None, part.groups())) if part else "device"


@register.filter
def when(moment: datetime | None) -> str:
    """Format a time in the active time zone (the lab's), with the zone's abbreviation."""
    if moment is None:
        return display.NOTHING
    local = timezone.localtime(moment)
    return format_html('<time datetime="{}">{}</time>', local.isoformat(), f"{local:%Y-%m-%d %H:%M %Z}")


@register.simple_tag
def icon(name: str) -> SafeString:
    return format_html('<span class="icon" data-icon="{}" aria-hidden="true"></span>', name)


@register.simple_tag
def verdict_badge(verdict: Verdict | None, stale: bool = False, partly: bool = False) -> SafeString:
    """Render a verdict as a label, an icon and a colour.

    Pass `stale` wherever it may be an older revision's, and as `partly` the `partly_exempt` of a device or rule set.
    """
    label = display.verdict_label(verdict, partly) if verdict else "Not evaluated yet"
    mark = icon(VERDICT_ICONS[verdict or None])
    badge = format_html('<span class="badge {}">{}{}</span>', verdict or "", mark, label)
    if not (stale and verdict):
        return badge
    return format_html(
        '{} <span class="badge stale" title="From an earlier revision or engine">{}Stale</span>', badge, icon("update")
    )


@register.simple_tag
def signoff_badge(state: SignoffState) -> SafeString:
    return format_html('<span class="state {}">{}{}</span>', state, icon(SIGNOFF_ICONS[state]), SIGNOFF_LABELS[state])


@register.filter
def tone(ratio: float | None, verdict: Verdict | None = None) -> str:
    """Return the CSS class that colours a ratio.

    A ratio within the limit is `unsure` while data or a measurement is missing, since it may be too low.
    """
    if ratio is not None and ratio > 1:
        return "over"
    if ratio is None or verdict in UNSETTLED:
        return "unsure"
    return "near" if ratio > NEAR_RATIO else "clear"


@register.inclusion_tag("farfield/parts/ratio_bar.html")
def ratio_bar(ratio: float | None, verdict: Verdict | None = None) -> dict[str, Any]:
    """Render a ratio as a bar, with a mark at the limit."""
    width = min(max((ratio or 0) * LIMIT_PERCENT, 1.5), 100)
    return {"ratio": ratio, "tone": tone(ratio, verdict), "width": f"{width:.1f}", "limit": LIMIT_PERCENT}
