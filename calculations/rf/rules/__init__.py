"""The rule sets, one module per regulator. To add one, list it here and in `devices.documents.vocabulary.RuleId`."""

from calculations.rf.rules import australia, eu, fcc, icnirp, ised, japan
from calculations.rf.rules.recalled import RecalledTable
from calculations.rf.rules.rule_set import RuleSet

__all__ = ["RECALLED", "RULE_SETS", "RuleSet"]

RULE_SETS: dict[str, RuleSet] = {
    rule.id: rule
    for rule in (
        fcc.FCC_2021,
        fcc.FCC_PRE_2021,
        ised.RSS_102_2,
        ised.RSS_102_5,
        ised.RSS_102_6,
        eu.EU_1999_519,
        icnirp.ICNIRP_2020,
        australia.RPS_S1,
        japan.MIC,
    )
}

RECALLED: dict[str, RecalledTable] = {table.id: table for rule in RULE_SETS.values() for table in rule.recalled}
