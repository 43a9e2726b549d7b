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
    "calculations.studies.running:take_turn": "calculations.studies.running:run_batches",
}
