"""Where this package's released modules and names are today. `devices.old_paths` serves them from here."""

from devices.old_paths import Renamed

MODULES = {
    "compliance.accounts.labs": "compliance.accounts.services",
    "compliance.admin.device.lifecycle": "compliance.admin.device.archiving",
    "compliance.admin.device.moments": "compliance.admin.device.as_of",
    "compliance.admin.entry": "compliance.admin.editor",
    "compliance.admin.entry.base": "compliance.admin.base",
    "compliance.admin.entry.editor": "compliance.admin.editor.pages",
    "compliance.admin.entry.files": "compliance.admin.files.base",
    "compliance.admin.entry.fleet_import": "compliance.admin.fleet.fleet_import",
    "compliance.admin.entry.mapping": "compliance.admin.files.mapping",
    "compliance.admin.entry.meanwhile": "compliance.admin.editor.conflicts",
    "compliance.admin.entry.typed": "compliance.admin.editor.cell_input",
    "compliance.admin.entry.upload": "compliance.admin.device.uploads",
    "compliance.admin.entry.views": "compliance.admin.editor.position",
    "compliance.admin.entry.what_if": "compliance.admin.device.what_if",
    "compliance.admin.management.password": "compliance.admin.management.members",
    "compliance.admin.studies.chart": "compliance.admin.studies.pages",
    "compliance.api.moments": "compliance.api.as_of",
    "compliance.audit": "compliance.record.audit",
    "compliance.cli.operator": "compliance.cli.accounts",
    "compliance.cli.token": "compliance.cli.accounts",
    "compliance.cli.unlock": "compliance.cli.accounts",
    "compliance.csv_export": "compliance.web.csv_export",
    "compliance.device_filter": "compliance.web.device_filter",
    "compliance.downloads": "compliance.web.downloads",
    "compliance.exhibits.bands": "compliance.exhibits.subject",
    "compliance.exhibits.sections.grounds": "compliance.exhibits.sections.basis",
    "compliance.intake": "compliance.imports",
    "compliance.runtime.presence": "compliance.runtime.worker_health",
    "compliance.settings.admin": "compliance.settings",
    "compliance.settings.network": "compliance.settings.security",
    "compliance.signoff.revisions": "devices.history.past",
    "compliance.verification": "compliance.record.integrity",
    "compliance.web.addresses": "compliance.web.rates",
}

NAMES: dict[str, str | Renamed] = {
    "compliance.accounts.roles:RIGHTS": "compliance.accounts.roles:PERMISSIONS",
    "compliance.accounts.roles:Right": "compliance.accounts.roles:Permission",
    "compliance.exhibits.branding:open_letterhead": "compliance.exhibits.word:open_letterhead",
}
