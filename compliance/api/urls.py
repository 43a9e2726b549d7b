"""The API's routes, under `/api/`."""

from django.urls import path, re_path
from drf_spectacular.views import SpectacularSwaggerSplitView

from compliance.api.problems import no_such_route
from compliance.api.views import (
    approvals,
    attachments,
    audit,
    confirmations,
    copying,
    device,
    evaluation,
    exhibits,
    explanations,
    filings,
    fleet,
    history,
    imports,
    parts,
    profiles,
    reports,
    rules,
    studies,
    uploads,
)
from compliance.api.views.schema import SchemaView

app_name = "api"

DEVICE = "v1/devices/<str:device>/"

urlpatterns = [
    path("v1/devices/", fleet.DeviceList.as_view(), name="devices"),
    path(DEVICE, device.DeviceDetail.as_view(), name="device"),
    path(DEVICE + "restore/", device.DeviceRestore.as_view(), name="restore"),
    path(DEVICE + "evaluation/", evaluation.EvaluationDetail.as_view(), name="evaluation"),
    path(DEVICE + "explain/", explanations.ExplanationList.as_view(), name="explain"),
    path("v1/rules/", rules.RuleList.as_view(), name="rules"),
    path("v1/rules/<str:rule>/", rules.RuleDetail.as_view(), name="rule"),
    path("v1/confirmations/", confirmations.ConfirmationList.as_view(), name="confirmations"),
    path("v1/confirmations/<int:id>/", confirmations.ConfirmationDetail.as_view(), name="confirmation"),
    path(
        "v1/confirmations/<int:id>/withdraw/",
        confirmations.ConfirmationWithdraw.as_view(),
        name="confirmation-withdraw",
    ),
    path(DEVICE + "history/", history.History.as_view(), name="history"),
    path(DEVICE + "history/<int:revision>/changes/", history.RevisionChanges.as_view(), name="changes"),
    path(DEVICE + "diff/", history.Diff.as_view(), name="diff"),
    path(DEVICE + "revert/", history.Revert.as_view(), name="revert"),
    path(DEVICE + "copy/", copying.Copy.as_view(), name="copy"),
    *parts.part_routes(DEVICE),
    path(DEVICE + "uploads/", uploads.UploadList.as_view(), name="uploads"),
    path(DEVICE + "uploads/<uuid:id>/", uploads.DeviceUploadDetail.as_view(), name="device-upload"),
    path("v1/uploads/<uuid:id>/", uploads.UploadDetail.as_view(), name="upload"),
    path("v1/uploads/<uuid:id>/file/", uploads.UploadFile.as_view(), name="upload-file"),
    path("v1/imports/", imports.ImportList.as_view(), name="imports"),
    path("v1/imports/template.xlsx", imports.ImportTemplate.as_view(), name="import-template"),
    path("v1/imports/<uuid:id>/", imports.ImportDetail.as_view(), name="import"),
    path("v1/imports/<uuid:id>/file/", imports.ImportFile.as_view(), name="import-file"),
    path("v1/profiles/", profiles.ProfileList.as_view(), name="profiles"),
    path("v1/profiles/<str:name>/", profiles.ProfileDetail.as_view(), name="profile"),
    path(DEVICE + "attachments/", attachments.AttachmentList.as_view(), name="attachments"),
    path(DEVICE + "attachments/<uuid:id>/", attachments.AttachmentDetail.as_view(), name="attachment"),
    path(DEVICE + "attachments/<uuid:id>/file/", attachments.AttachmentFile.as_view(), name="attachment-file"),
    path(DEVICE + "approvals/", approvals.ApprovalList.as_view(), name="approvals"),
    path(DEVICE + "approvals/<int:id>/", approvals.ApprovalDetail.as_view(), name="approval"),
    path(DEVICE + "approvals/<int:id>/withdraw/", approvals.ApprovalWithdraw.as_view(), name="withdraw"),
    path(DEVICE + "exhibit.pdf", exhibits.PdfExhibit.as_view(), name="exhibit-pdf"),
    path(DEVICE + "exhibit.docx", exhibits.WordExhibit.as_view(), name="exhibit-docx"),
    path(DEVICE + "exhibit.xlsx", exhibits.ExcelExhibit.as_view(), name="exhibit-xlsx"),
    path(DEVICE + "bundle.zip", exhibits.Bundle.as_view(), name="bundle"),
    path(DEVICE + "reports/", reports.ReportList.as_view(), name="reports"),
    path(DEVICE + "reports/<uuid:id>/", reports.ReportDetail.as_view(), name="report"),
    path(DEVICE + "reports/<uuid:id>/file/", reports.ReportFile.as_view(), name="report-file"),
    path(DEVICE + "filings/", filings.FilingList.as_view(), name="filings"),
    path(DEVICE + "filings/<int:id>/", filings.FilingDetail.as_view(), name="filing"),
    path(DEVICE + "filings/<int:id>/void/", filings.FilingVoid.as_view(), name="void"),
    path(DEVICE + "worse-than-filed/", filings.WorseThanFiled.as_view(), name="worse-than-filed"),
    path("v1/studies/", studies.StudyList.as_view(), name="studies"),
    path("v1/studies/<uuid:id>/", studies.StudyDetail.as_view(), name="study"),
    path("v1/studies/<uuid:id>/results/", studies.StudyResults.as_view(), name="study-results"),
    path("v1/studies/<uuid:id>/cancel/", studies.StudyCancel.as_view(), name="study-cancel"),
    path("v1/audit/", audit.AuditList.as_view(), name="audit"),
    path("v1/audit.csv", audit.AuditExport.as_view(), name="audit-csv"),
    path("v1/evaluate/", evaluation.Evaluate.as_view(), name="evaluate"),
    path("schema/", SchemaView.as_view(), name="schema"),
    path(
        "docs/", SpectacularSwaggerSplitView.as_view(url_name="api:schema", template_name="api_docs.html"), name="docs"
    ),
    re_path("", no_such_route, name="no-such-route"),
]
