"""The write path for attachments. They are stored beside a device and do not create a revision."""

from uuid import UUID

from devices.documents.store import DELETED
from devices.documents.values import checked_text
from devices.errors import InvalidError, MissingError, Problem
from devices.history.transactions import Author, changing
from devices.models import Attachment, AuditEvent, AuditKind, Device, StoredFile
from devices.services import require_not_archived
from devices.uploads.limits import check_size

MAX_FILE_NAME = 255


def attach(device_id: UUID, name: str, content: bytes, author: Author, *, description: str = "") -> Attachment:
    """Store a file as an attachment of a device, and record it in the audit trail."""
    name = checked_text(name, "file", MAX_FILE_NAME) or "attachment"
    description = checked_text(description, "description")
    check_size(len(content))
    if not content:
        raise InvalidError(Problem("The file is empty. Check that it was saved, and send it again.", "file"))
    with changing([device_id]):
        device = Device.objects.filter(pk=device_id).values_list("lab_id", "archived", "head__revision").first()
        if device is None:
            raise MissingError(DELETED)
        lab_id, archived, revision = device
        require_not_archived(archived)
        attachment = Attachment.objects.create(
            lab_id=lab_id,
            device_id=device_id,
            revision=revision,
            file_id=StoredFile.keep(content),
            name=name,
            size=len(content),
            description=description,
            actor=author.actor,
        )
        AuditEvent.record(
            lab_id,
            AuditKind.ATTACHMENT,
            author,
            f"Attached {name}",
            device_id=device_id,
            revision=revision,
            attachment=str(attachment.pk),
            sha256=attachment.sha256,
        )
    return attachment
