"""The checks behind `farfield verify`, for the entire record or for one device.

They read a single snapshot of the database, so the lab can keep working while they run.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from uuid import UUID

from django.apps import apps
from django.db import connection, transaction
from django.db.models import Exists, Model, OuterRef
from django.db.models.fields.json import KeyTextTransform

from calculations.evaluations.state_integrity import check_states
from devices.documents.values import quoted
from devices.errors import InvalidError, MissingError
from devices.history.integrity.base import Fault, read_image, stream
from devices.history.integrity.chains import check_audit_trail, check_chains
from devices.history.integrity.installation import check_file, check_files_present, check_triggers
from devices.history.integrity.rows import check_continuity, check_live_rows
from devices.models import TRACKED, AuditEvent, Change, Device, Head, Revision, StoredFile

# Called with what is being checked ("devices" or "files"), how many are done, and how many there are.
Progress = Callable[[str, int, int], None]

MAX_FAULTS_KEPT = 1000
MAX_FAULTS_KEPT_PER_DEVICE = 20
MIN_HASH_DIGITS = 12
_BATCH_DEVICES = 200

# The time zone and float digits match the history trigger's, so that a row gives the same JSON here as it did there.
_SNAPSHOT = """
    SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY;
    SET LOCAL timezone = 'UTC'; SET LOCAL extra_float_digits = 1; SET LOCAL jit = off;
    SET LOCAL statement_timeout = 0; SET LOCAL cursor_tuple_fraction = 1
"""


@dataclass
class Verification:
    """The result of `verify`: how much was checked, and what is wrong.

    `fault_count` counts every fault, while `faults` keeps only the first of them. `matched` is the revision that has
    the hash asked about. `names` gives a display name for each device in `faults` and `matched`.
    """

    devices: int = 0
    revisions: int = 0
    files: int = 0
    fault_count: int = 0
    faults: list[Fault] = field(default_factory=list)
    names: dict[UUID | None, str] = field(default_factory=dict)
    matched: Revision | None = None

    @property
    def whole(self) -> bool:
        """Whether the record is intact: no fault was found."""
        return self.fault_count == 0

    def note(self, faults: Iterable[Fault]) -> None:
        """Count these faults, and keep those that there is room for."""
        for fault in faults:
            self.fault_count += 1
            if len(self.faults) < MAX_FAULTS_KEPT and self._has_room(fault.device_id):
                self.faults.append(fault)

    def _has_room(self, device_id: UUID | None) -> bool:
        return not device_id or sum(f.device_id == device_id for f in self.faults) < MAX_FAULTS_KEPT_PER_DEVICE


def verify(device: str | None = None, known_hash: str | None = None, progress: Progress | None = None) -> Verification:
    """Check every device and file, or the devices that have had this id or FCC ID. Call it outside a transaction.

    `known_hash` is a revision's hash from outside the database, such as an exhibit's, or its first digits.
    """
    digits = None if known_hash is None else _parse_hash(known_hash)
    result, progress = Verification(), progress or (lambda *_: None)
    with transaction.atomic(durable=True), connection.cursor() as cursor:
        cursor.execute(_SNAPSHOT)
        device_ids = _every_device() if device is None else _find_devices(device)
        if device is not None and not device_ids and digits is None:
            raise MissingError(f"There is no device {quoted(device)}.")
        result.note(check_triggers())
        if digits:
            _check_known_hash(result, device_ids, digits)
        _check_devices(result, device_ids, progress)
        if device is None:
            _check_files(result, progress)
        named = {fault.device_id for fault in result.faults} | {result.matched and result.matched.device_id}
        result.names = {device_id: _display_name(device_id) for device_id in named if device_id}
    return result


def check_citations(device_ids: list[UUID]) -> Iterator[Fault]:
    """Yield a fault for each approval, filing or report whose hash no longer matches its revision's.

    Each stores the hash that its revision had, and so vouches for the hash chain up to that revision.
    """
    cited_revision = Revision.objects.filter(
        device=OuterRef("device"), number=OuterRef("revision"), hash=OuterRef("hash")
    )
    for model in citing_models():
        mismatched = model._base_manager.filter(~Exists(cited_revision), device_id__in=device_ids)
        for key, device_id, revision, cited in mismatched.values_list("pk", "device_id", "revision", "hash").iterator():
            message = f"{str(model._meta.verbose_name).capitalize()} {key} is for the hash {cited}"
            yield Fault("citation", f"{message}, which history no longer has here.", device_id, revision)


def citing_models() -> list[type[Model]]:
    """Return the models that cite a revision by its device, number and hash."""
    wanted = {"device", "revision", "hash"}
    models = [model for model in apps.get_models() if wanted <= {each.name for each in model._meta.fields}]
    return [model for model in models if model is not Head and not model._meta.proxy]


def _check_devices(result: Verification, device_ids: list[UUID], progress: Progress) -> None:
    checks = (check_chains, check_citations, check_live_rows, check_continuity, check_audit_trail, check_states)
    remaining = iter(device_ids)
    progress("devices", 0, len(device_ids))
    while batch := list(islice(remaining, min(_BATCH_DEVICES, len(device_ids) // 20 + 5))):
        for check in checks:
            result.note(check(batch))
        result.devices += len(batch)
        result.revisions += Revision.objects.filter(device_id__in=batch).count()
        progress("devices", result.devices, len(device_ids))


def _check_files(result: Verification, progress: Progress) -> None:
    result.note(check_files_present())
    total = StoredFile.objects.count()
    for key in StoredFile.objects.values_list("pk", flat=True).iterator():
        result.note(check_file(key))
        result.files += 1
        progress("files", result.files, total)


def _check_known_hash(result: Verification, device_ids: list[UUID], digits: str) -> None:
    revisions = Revision.objects.filter(device_id__in=device_ids)
    result.matched = revisions.filter(hash__startswith=digits).first()
    if result.matched is None:
        message = f"No revision has the hash {digits}. If that is copied correctly, history was cut off or rewritten"
        ends = revisions.order_by("device_id", "-number").distinct("device_id")
        faults = [Fault("known_hash", f"{message}. It now ends here.", end.device_id, end.number) for end in ends[:20]]
        result.note(faults or [Fault("known_hash", f"{message}. There is no trace of this device.")])


def _parse_hash(known_hash: str) -> str:
    digits = "".join(known_hash.split()).lower()
    if not re.fullmatch(f"[0-9a-f]{{{MIN_HASH_DIGITS},64}}", digits):
        raise InvalidError(
            f"{quoted(known_hash)} is not a revision's hash. Give its 64 hexadecimal digits, or at least the first "
            f"{MIN_HASH_DIGITS}."
        )
    return digits


def _every_device() -> list[UUID]:
    """Return the device ids from every table that has them, since any one table may have lost its rows."""
    models: list[type[Model]] = [*TRACKED.values(), Head, Revision, Change, AuditEvent, *citing_models()]
    selects = (f"SELECT DISTINCT {'id' if m is Device else 'device_id'} FROM {m._meta.db_table}" for m in models)
    return sorted(device_id for (device_id,) in stream(" UNION ".join(selects)) if device_id)


def _find_devices(key: str) -> list[UUID]:
    """Return the device with this id, or every device that has ever had this FCC ID."""
    try:
        device_id = UUID(key)
    except ValueError:
        changes = Change.objects.annotate(fcc_id=KeyTextTransform("fcc_id", "new")).filter(part="device")
        former = changes.filter(fcc_id=key.strip().upper()).values_list("device_id", flat=True)
        return sorted({*former, *Device.objects.filter(fcc_id=key.strip().upper()).values_list("pk", flat=True)})
    traces = (model.objects.filter(device_id=device_id).exists() for model in (Head, Revision, AuditEvent))
    return [device_id] if any(traces) or Device.objects.filter(pk=device_id).exists() else []


def _display_name(device_id: UUID) -> str:
    """Return a device's name, FCC ID and id. A deleted device's come from the last copy of its row in history."""
    query = """
        SELECT coalesce(
            (SELECT to_jsonb(d) FROM devices_device d WHERE id = %(device)s),
            (SELECT coalesce(new, old) FROM devices_change WHERE device_id = %(device)s AND part = 'device'
             ORDER BY revision DESC LIMIT 1)
        )::text
    """
    [(text,)] = stream(query, {"device": device_id})
    image = read_image("device", text) or {}
    known_as = ", ".join(str(each) for each in (image.get("fcc_id"), device_id) if each)
    return f"{quoted(image['name']) if 'name' in image else 'Device'} ({known_as})"
