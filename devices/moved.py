"""Where this package's released modules and names are today. `devices.old_paths` serves them from here."""

from devices.old_paths import Renamed

MODULES = {
    "devices.history.dates": "devices.history.past",
    "devices.history.verification": "devices.history.integrity",
    "devices.imports": "devices.fleet_table",
    "devices.jobs": "devices.queue.jobs",
    "devices.models.attachments": "devices.models.files",
    "devices.nudges": "devices.queue.wakeups",
    "devices.uploads.intake": "devices.uploads.services",
    "devices.uploads.reading": "devices.uploads.parsing",
    "devices.uploads.tables.finding": "devices.uploads.tables.locating",
}

NAMES: dict[str, str | Renamed] = {
    "devices.documents.store:held_elsewhere": "devices.documents.store:find_moved_row",
    "devices.drafts.readings:kind_read": "devices.drafts.readings:reading_kind",
    "devices.history.dates:parse_moment": "devices.history.past:parse_date_or_time",
    "devices.jobs:NUDGE_AGAIN": "devices.queue.jobs:WAKE_AGAIN_AFTER",
    "devices.jobs:TURN_S": "devices.queue.jobs:TIME_SLICE_S",
    "devices.jobs:held": "devices.queue.jobs:try_lock",
    "devices.jobs:take_turn": "devices.queue.jobs:run_time_slice",
    "devices.jobs:work_through": "devices.queue.jobs:run_lane",
    "devices.models.constraints:holds": "devices.models.constraints:check_constraint",
    "devices.models.constraints:named": "devices.models.constraints:name_not_blank",
    "devices.models.constraints:once": "devices.models.constraints:deferred_unique",
    "devices.models.constraints:referable": "devices.models.constraints:unique_device_and_id",
    "devices.models.constraints:sought_by": "devices.models.constraints:case_insensitive_index",
    "devices.nudges:nudge": "devices.queue.wakeups:wake_worker",
    "devices.parts:take_out": "devices.parts:remove_from_json",
    "devices.services:require_in_use": "devices.services:require_not_archived",
    "devices.uploads.intake:try_out": "devices.uploads.services:preview",
    "devices.uploads.reading:may_pass_a_limit": "devices.uploads.parsing:may_exceed_a_limit",
    "devices.uploads.tables.across:turned_tables": "devices.uploads.tables.across:transposed_tables",
}
