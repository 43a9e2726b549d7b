"""Where this package's released modules and names are today. `devices.old_paths` serves them from here."""

from devices.old_paths import Renamed

MODULES = {
    "calculations.engines": "calculations.evaluations.engine_versions",
    "calculations.pending": "calculations.evaluations.pending",
    "calculations.recording": "calculations.evaluations.recording",
    "calculations.rf.causes": "calculations.rf.finding_codes",
    "calculations.rf.emission_steps": "calculations.rf.explanation.emission_steps",
    "calculations.rf.figures": "calculations.rf.explanation.figures",
    "calculations.rf.judge": "calculations.rf.rows",
    "calculations.rf.verdict_steps": "calculations.rf.explanation.verdict_steps",
    "calculations.rf.workings": "calculations.rf.explanation.workings",
    "calculations.sweeping": "calculations.tasks",
    "calculations.timeline": "calculations.evaluations.timeline",
    "calculations.validation": "calculations.selftest",
    "calculations.verification": "calculations.evaluations.state_integrity",
}

NAMES: dict[str, str | Renamed] = {
    "calculations.pending:MAX_DEATHS": "calculations.evaluations.pending:MAX_WORKER_CRASHES",
    "calculations.pending:take_turn": "calculations.evaluations.pending:evaluate_due",
    "calculations.rf.causes:ASSESSMENT_LIMIT_HIGH": "calculations.rf.finding_codes:ASSESSMENT_LIMIT_CAPPED",
    "calculations.rf.judge:Conditions": Renamed("calculations.rf.rows:RuleConditions", one_milliwatt="exemptable"),
    "calculations.rf.emission:blocks_of": Renamed("calculations.rf.emission:build_blocks", unsound="invalid"),
    "calculations.rf.groups:Group": Renamed("calculations.rf.groups:RadioGroup", sound="valid"),
    "calculations.rf.groups:Peak": Renamed("calculations.rf.groups:Highest", whole="complete"),
    "calculations.rf.groups:SUM_OF_FRACTIONS": "calculations.rf.group_exemptions:SUM_OF_FRACTIONS",
    "calculations.rf.groups:Sums": "calculations.rf.sums:Sums",
    "calculations.rf.groups:groups_of": Renamed("calculations.rf.groups:build_groups", unsound="invalid"),
    "calculations.rf.judge:NO_PASS_IN_NEAR_FIELD_UP_TO_MHZ": (
        "calculations.rf.obstacles:NO_PASS_IN_NEAR_FIELD_UP_TO_MHZ"
    ),
    "calculations.rf.power:Power": Renamed("calculations.rf.power:ChannelPower", whole="complete", sound="valid"),
    "calculations.rf.sources:Source": Renamed("calculations.rf.sources:RfSource", sound="valid"),
    "calculations.rf.sources:sources_by_radio": Renamed("calculations.rf.sources:list_sources", unsound="invalid"),
    "calculations.rf.sources:unsound_parts": "calculations.rf.sources:invalid_parts",
    "calculations.studies.running:take_turn": "calculations.studies.running:run_batches",
}
