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

NAMES: dict[str, str | Renamed] = {}
