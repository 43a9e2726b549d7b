"""Every page of the admin, and the links that lead to it. Add a page here and nowhere else.

A link is shown only to users who may open its view, so each permission is stated in one place: on the view.
"""

from django.urls import path

from compliance.admin.device import (
    archiving,
    attachments,
    copying,
    filings,
    history,
    inputs,
    overview,
    reports,
    signoff,
    uploads,
    what_if,
)
from compliance.admin.editor import pages
from compliance.admin.fleet import dashboard, fleet_import, listing
from compliance.admin.fleet.uploads import Uploads
from compliance.admin.management import audit, installation, members, profile, tokens
from compliance.admin.navigation import Link
from compliance.admin.rules import pages as rules
from compliance.admin.studies import pages as studies

# Under /admin/.
URLS = [
    path("", dashboard.Dashboard.as_view(), name="index"),
    path("uploads/", Uploads.as_view(), name="uploads"),
    path("imports/", fleet_import.ImportFleet.as_view(), name="import_fleet"),
    path("imports/<uuid:pk>/", fleet_import.FleetImportReport.as_view(), name="import_report"),
    path("studies/", studies.Studies.as_view(), name="studies"),
    path("studies/add/", studies.NewStudy.as_view(), name="study_add"),
    path("studies/<uuid:pk>/", studies.StudyPage.as_view(), name="study"),
    path("studies/<uuid:pk>/export/", studies.StudyExport.as_view(), name="study_export"),
    path("rules/", rules.Rules.as_view(), name="rules"),
    path("rules/recalled/<table>/", rules.RecalledTablePage.as_view(), name="recalled_table"),
    path("rules/confirmations/<int:pk>/withdraw/", rules.WithdrawConfirmation.as_view(), name="confirmation_withdraw"),
    path("audit/", audit.AuditTrail.as_view(), name="audit"),
    path("lab/", profile.LabProfile.as_view(), name="lab_profile"),
    path("lab/files/<kind>/", profile.LabFile.as_view(), name="lab_file"),
    path("members/", members.Members.as_view(), name="members"),
    path("members/<int:pk>/role/", members.ChangeRole.as_view(), name="member_role"),
    path("members/<int:pk>/password/", members.SetMemberPassword.as_view(), name="member_password"),
    path("members/<int:pk>/remove/", members.RemoveMember.as_view(), name="member_remove"),
    path("tokens/", tokens.Tokens.as_view(), name="tokens"),
    path("tokens/<int:pk>/revoke/", tokens.RevokeToken.as_view(), name="token_revoke"),
    path("labs/", installation.Labs.as_view(), name="all_labs"),
    path("users/", installation.Users.as_view(), name="users"),
    path("users/<int:pk>/", installation.Account.as_view(), name="user"),
    path("password_change/", members.ChangePassword.as_view(), name="password_change"),
]

# Under /admin/devices/device/. `<device>` is an id or an FCC ID.
DEVICE_URLS = [
    path("", listing.DeviceList.as_view(), name="devices_device_changelist"),
    path("export/", listing.DeviceExport.as_view(), name="device_export"),
    path("add/", pages.NewDevice.as_view(), name="devices_device_add"),
    path("<device>/change/", overview.Overview.as_view(), name="devices_device_change"),
    path("<device>/explanation/", overview.RowExplanation.as_view(), name="device_explanation"),
    path("<device>/inputs/", inputs.Inputs.as_view(), name="device_inputs"),
    path("<device>/edit/", pages.EditDevice.as_view(), name="device_edit"),
    path("<device>/what-if/", what_if.WhatIf.as_view(), name="device_what_if"),
    path("<device>/upload/", uploads.UploadFile.as_view(), name="device_upload"),
    path("<device>/uploads/", uploads.DeviceUploads.as_view(), name="device_uploads"),
    path("<device>/uploads/<uuid:pk>/", uploads.UploadReceipt.as_view(), name="device_receipt"),
    path("<device>/uploads/<uuid:pk>/retry/", uploads.RetryUpload.as_view(), name="device_retry"),
    path("<device>/attachments/", attachments.Attachments.as_view(), name="device_attachments"),
    path("<device>/attachments/<uuid:pk>/", attachments.AttachmentFile.as_view(), name="device_attachment"),
    path("<device>/history/", history.History.as_view(), name="device_history"),
    path("<device>/compare/", history.Compare.as_view(), name="device_compare"),
    path("<device>/revert/<int:revision>/", history.Revert.as_view(), name="device_revert"),
    path("<device>/sign-off/", signoff.SignOff.as_view(), name="device_signoff"),
    path("<device>/sign-off/<int:pk>/withdraw/", signoff.Withdraw.as_view(), name="device_withdraw"),
    path("<device>/reports/", reports.Reports.as_view(), name="device_reports"),
    path("<device>/reports/<uuid:pk>/", reports.ReportFile.as_view(), name="device_report"),
    path("<device>/exhibit.<format>", reports.ExhibitFile.as_view(), name="device_exhibit"),
    path("<device>/bundle.zip", reports.Bundle.as_view(), name="device_bundle"),
    path("<device>/filings/", filings.Filings.as_view(), name="device_filings"),
    path("<device>/filings/<int:pk>/void/", filings.VoidFiling.as_view(), name="device_void_filing"),
    path("<device>/copy/", copying.Copy.as_view(), name="device_copy"),
    path("<device>/copy-radios/", copying.CopyRadios.as_view(), name="device_copy_radios"),
    path("<device>/archive/", archiving.Archive.as_view(), name="device_archive"),
    path("<device>/restore/", archiving.Restore.as_view(), name="device_restore"),
]

SIDEBAR = {
    "": [
        Link("Dashboard", "index", "space_dashboard"),
        Link("Devices", "devices_device_changelist", "router"),
        Link("Uploads", "uploads", "upload_file"),
        Link("Studies", "studies", "query_stats"),
        Link("Rules", "rules", "menu_book"),
        Link("Audit trail", "audit", "receipt_long"),
    ],
    "Lab": [
        Link("Profile", "lab_profile", "apartment"),
        Link("Members", "members", "group"),
        Link("Tokens", "tokens", "key"),
    ],
    "Installation": [
        Link("Labs", "all_labs", "domain"),
        Link("Users", "users", "manage_accounts"),
    ],
}

# Above the dashboard and the device list, and offered to an empty lab.
FLEET_BUTTONS = [
    Link("Import a fleet", "import_fleet", "table_view"),
    Link("New device", "devices_device_add", "add", primary=True),
]

DEVICE_TABS = [
    Link("Results", "devices_device_change"),
    Link("Inputs", "device_inputs"),
    Link("Uploads", "device_uploads"),
    Link("Attachments", "device_attachments"),
    Link("History", "device_history"),
    Link("Sign-off", "device_signoff"),
    Link("Reports", "device_reports"),
    Link("Filings", "device_filings"),
]

# Beside a device's name.
DEVICE_BUTTONS = [
    Link("What if", "device_what_if", "tune"),
    Link("Upload", "device_upload", "upload_file"),
    Link("Edit", "device_edit", "edit", primary=True),
]

# In the menu that follows those buttons.
DEVICE_MENU = [
    Link("Copy to a new device", "device_copy", "content_copy"),
    Link("Copy radios into a host", "device_copy_radios", "memory"),
    Link("Archive", "device_archive", "inventory_2"),
    Link("Bring back", "device_restore", "unarchive"),
]
