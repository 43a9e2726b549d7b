"""Who may do what at every route. A new route or method needs a line here.

The roles are spelt out, and not read from the product, so that a slip in its table of rights shows too.
"""

from dataclasses import dataclass

from django.core.files.uploadedfile import SimpleUploadedFile

from tests.support.furnished import document, fleet_table, readings, sound_bodies, text_of
from tests.support.people import PASSWORD

ADMINISTRATORS = frozenset({"administrator"})
MANAGERS = ADMINISTRATORS | {"manager"}
APPROVERS = MANAGERS | {"reviewer"}
EDITORS = APPROVERS | {"engineer"}
READERS = EDITORS | {"viewer"}
UPLOADERS = EDITORS | {"station"}
EVERYONE = READERS | {"station", "nobody"}

TEXT = text_of("OURS")
BODIES = sound_bodies(TEXT)
WHY = {"reason": "A mistake"}
NEW_PASSWORD = "seven silver antennas"


@dataclass(frozen=True)
class Allowed:
    """`who` may, and `data` is a request that succeeds for them: a GET's query, or else the body.

    `in_lab` marks a route that names no record by id, and works in the lab that `?lab=` names. `hidden` is a
    field to take from the page's form. `status` is the answer, where it is not a success.
    """

    who: frozenset
    data: object = None
    in_lab: bool = False
    hidden: str = ""
    status: int | None = None


def read(who=READERS, query=None, **options):
    return {"GET": Allowed(who, query, **options)}


def write(method, who, body=None, **options):
    return {method: Allowed(who, {} if body is None else body, **options)}


def post(who, body=None, **options):
    return write("POST", who, body, **options)


def action(who, body=None, **options):
    """A form that only those who may send it can open."""
    return read(who, in_lab=options.get("in_lab", False)) | post(who, body, **options)


def file(content):
    """Made anew for each request, which reads it to its end."""
    return lambda: SimpleUploadedFile("file.csv", content)


def part(kind, spare=None):
    body = BODIES[kind]
    changes = write("PUT", EDITORS, body) | write("PATCH", EDITORS, body) | write("DELETE", EDITORS, status=spare)
    return {kind: read() | post(EDITORS, body | ({"sample": "2"} if kind == "measurements" else {}))} | {
        kind.removesuffix("s"): read() | changes
    }


API = {
    **dict.fromkeys(("schema", "docs"), read(EVERYONE)),
    "no-such-route": read(EVERYONE, status=404) | post(EVERYONE, status=404),
    **dict.fromkeys(("rules", "rule", "import-template"), read()),
    "confirmations": read() | post(MANAGERS, BODIES["confirmations"], in_lab=True),
    "confirmation": read(),
    "confirmation-withdraw": post(MANAGERS, WHY),
    "evaluate": post(READERS, document("Unstored")),
    "devices": read() | post(EDITORS, document("New") | {"lab": TEXT}, in_lab=True),
    "device": read()
    | write("PUT", EDITORS, document("Replaced"))
    | write("PATCH", EDITORS, {"distance_cm": 25})
    | write("DELETE", EDITORS),
    "restore": post(EDITORS),
    "revert": post(EDITORS, {"revision": 1}),
    "copy": post(EDITORS, {"name": "Copy"}),
    **dict.fromkeys(("evaluation", "explain", "history", "changes", "diff", "worse-than-filed"), read()),
    # The antenna is in use.
    **part("antennas", spare=409),
    **part("radios"),
    **part("modes"),
    **part("measurements"),
    **part("groups"),
    "uploads": read() | post(UPLOADERS, readings(TEXT, 18)),
    "imports": read() | post(EDITORS, fleet_table("New"), in_lab=True),
    "attachments": read() | post(EDITORS, {"file": file(b"A datasheet")}),
    **dict.fromkeys(("upload", "upload-file", "import", "import-file", "attachment", "attachment-file"), read()),
    "studies": read() | post(EDITORS, BODIES["studies"], in_lab=True),
    **dict.fromkeys(("study", "study-results"), read()),
    "study-cancel": post(EDITORS),
    "device-upload": read(),
    "profiles": read(),
    "profile": read(in_lab=True)
    | write("PUT", EDITORS, {"options": {}}, in_lab=True)
    | write("DELETE", EDITORS, in_lab=True),
    "approvals": read() | post(APPROVERS, BODIES["approvals"]),
    "reports": read() | post(APPROVERS, BODIES["reports"]),
    "filings": read() | post(APPROVERS, BODIES["filings"]),
    **dict.fromkeys(("withdraw", "void"), post(APPROVERS, WHY)),
    **dict.fromkeys(("approval", "report", "report-file", "filing"), read()),
    **dict.fromkeys(("exhibit-pdf", "exhibit-docx", "exhibit-xlsx", "bundle"), read()),
    **dict.fromkeys(("audit", "audit-csv"), read(in_lab=True)),
}

ROW = {"rule": "fcc-2021", "radio": TEXT, "antenna_set": TEXT, "mode": TEXT, "frequency_mhz": 2412}
EDIT = {"device.0.name": "Typed", "device.0.category": "mobile", "do": "save", **WHY}
ADMIN = {
    "login": read(EVERYONE) | post(EVERYONE, {"username": "viewer", "password": PASSWORD}),
    "logout": post(EVERYONE),
    "password_change": action(
        READERS, {"old_password": PASSWORD, "new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}
    ),
    **dict.fromkeys(("index", "uploads", "devices_device_changelist", "device_export"), read()),
    **dict.fromkeys(("audit", "rules"), read(in_lab=True)),
    "recalled_table": read(in_lab=True) | post(MANAGERS, BODIES["confirmations"], in_lab=True),
    "confirmation_withdraw": action(MANAGERS, WHY),
    "lab_profile": action(MANAGERS, {"name": "Renamed", "time_zone": "UTC", "paper": "a4"}, in_lab=True),
    "lab_file": read(MANAGERS, in_lab=True),
    "members": action(MANAGERS, {"username": "new", "password": NEW_PASSWORD, "role": "viewer"}, in_lab=True),
    "member_role": action(MANAGERS, {"role": "manager"}),
    "member_password": action(MANAGERS, {"password": NEW_PASSWORD}),
    "member_remove": action(MANAGERS),
    "tokens": action(MANAGERS, {"name": "Bench", "holder": "new"}, in_lab=True),
    "token_revoke": action(MANAGERS),
    "all_labs": action(ADMINISTRATORS, {"name": "Third lab"}),
    "users": read(ADMINISTRATORS),
    "user": action(ADMINISTRATORS, {"administrator": "on", "active": "on"}),
    "devices_device_add": read(EDITORS) | post(EDITORS, EDIT | {"lab": TEXT}, hidden="draft", in_lab=True),
    "device_what_if": read(query={"distance_cm": 30}),
    "device_upload": action(EDITORS, {"file": file(readings(TEXT, 18)), "do": "store"}, hidden="previewed"),
    "import_fleet": read(EDITORS)
    | post(EDITORS, {"file": file(fleet_table("New")), "do": "store", "lab": TEXT}, hidden="previewed", in_lab=True),
    "import_report": read(),
    **dict.fromkeys(("studies", "study_export"), read()),
    "study": read() | post(EDITORS),
    # Someone who may edit in one lab only is not asked which, so this form cannot name another's.
    "study_add": action(EDITORS, BODIES["studies"] | {"lab": TEXT}),
    "device_edit": action(EDITORS, EDIT, hidden="draft"),
    **dict.fromkeys(("devices_device_change", "device_inputs", "device_history", "device_compare"), read()),
    "device_explanation": read(query=ROW),
    "device_retry": action(EDITORS, {"do": "preview"}),
    **dict.fromkeys(("device_uploads", "device_receipt", "device_attachment"), read()),
    **dict.fromkeys(("device_report", "device_exhibit", "device_bundle"), read()),
    "device_attachments": read() | post(EDITORS, {"file": file(b"A datasheet")}),
    "device_revert": action(EDITORS, {"base": 3}),
    "device_signoff": read() | post(APPROVERS, {"revision": 3}),
    "device_reports": read() | post(APPROVERS, BODIES["reports"]),
    "device_filings": read() | post(APPROVERS, BODIES["filings"]),
    **dict.fromkeys(("device_withdraw", "device_void_filing"), action(APPROVERS, WHY)),
    "device_copy": action(EDITORS, {"name": "Copy", "lab": TEXT}),
    "device_copy_radios": action(EDITORS, {"host": "9DEMO-OURS2", "radios": ["BLE"]}),
    **dict.fromkeys(("device_archive", "device_restore"), action(EDITORS)),
}

EXPECTED = {
    **dict.fromkeys(("home", "healthz"), read(EVERYONE)),
    **{f"api:{name}": methods for name, methods in API.items()},
    **{f"admin:{name}": methods for name, methods in ADMIN.items()},
}
