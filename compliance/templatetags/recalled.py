"""A template tag that shows a finding with the lab's confirmation of the recalled tables that it is about."""

from typing import Any

from django import template

from calculations.rf.finding_codes import THRESHOLD_TO_CONFIRM
from calculations.rf.results import Finding
from calculations.rf.rules import RULE_SETS
from compliance.signoff import confirmations

register = template.Library()


@register.inclusion_tag("farfield/rules/finding.html")
def finding_text(finding: Finding, lab_id: int) -> dict[str, Any]:
    """Render a finding's message. Once a recalled table is confirmed, say so in place of the advice."""
    if finding.code != THRESHOLD_TO_CONFIRM.code:
        return {"text": finding.message, "statuses": []}
    table_ids = [table.id for rule in finding.rules or () for table in RULE_SETS[rule].recalled]
    statuses = confirmations.statuses(lab_id, table_ids).values()
    confirmed = all(status.confirmation for status in statuses)
    return {"text": finding.statement if confirmed else finding.message, "statuses": statuses, "lab_id": lab_id}
