"""The write path for whole devices. The admin, the API and the commands all change a device through here.

Each function is one transaction and at most one revision. It returns the device's newest revision number,
or raises a `RefusedError` having changed nothing.
"""

from collections.abc import Callable
from typing import Any
from uuid import UUID, uuid4

from django.db import IntegrityError

from devices.documents.flattening import flatten
from devices.documents.parsing import dump_document, parse_document
from devices.documents.schema import DeviceDocument
from devices.documents.store import (
    DELETED,
    Snapshot,
    find_moved_row,
    new_ids,
    no_rows,
    read_snapshot,
    read_snapshots,
    write_rows,
)
from devices.documents.values import quoted
from devices.errors import ConflictError, InvalidError, MissingError, OutdatedError, Problem
from devices.history.images import Rows
from devices.history.past import snapshot_at
from devices.history.transactions import Author, changing, resulting_revision
from devices.models import Device, Head, Lab


def create_device(lab: Lab, document: DeviceDocument, author: Author) -> UUID:
    """Store a validated document as a new device, at revision 1, and return its id."""
    device_id = uuid4()
    with changing([device_id], author):
        _write(no_rows(), flatten(document, device_id, lab.pk, no_rows(), new_ids))
    return device_id


def replace_device(device_id: UUID, document: DeviceDocument, author: Author, *, base: int | None = None) -> int:
    """Replace a device with a validated document. `base` is the revision that the caller started from."""
    return _update(device_id, lambda _: document, author, base).revision


def edit_device(
    device_id: UUID, edit: Callable[[dict[str, Any]], object], author: Author, *, base: int | None = None
) -> int:
    """Lock the device, let `edit` change its JSON in place, then validate and store the result."""
    return edit_to_snapshot(device_id, edit, author, base=base).revision


def edit_to_snapshot(
    device_id: UUID, edit: Callable[[dict[str, Any]], object], author: Author, *, base: int | None = None
) -> Snapshot:
    """Do the same as `edit_device`, but return the stored rows, so that the caller need not read them back."""

    def edited(snapshot: Snapshot) -> DeviceDocument:
        data = dump_document(snapshot.document())
        edit(data)
        return parse_document(data)

    return _update(device_id, edited, author, base)


def set_archived(device_id: UUID, archived: bool, author: Author, *, base: int | None = None) -> int:
    """Archive a device, or bring it back from the archive."""
    with changing([device_id], author.or_because("Archived" if archived else "Brought back from the archive")):
        require_newest(Head.objects.get(pk=device_id).revision, base)
        if not Device.objects.filter(pk=device_id).update(archived=archived):
            raise MissingError(DELETED)
        return resulting_revision(device_id)


def revert_device(device_id: UUID, revision: int, author: Author, *, base: int | None = None) -> int:
    """Create a new revision equal to an earlier one, including its parts' ids and its readings' links to uploads."""
    with changing([device_id], author.or_because(f"Reverted to revision {revision}")):
        wanted = snapshot_at(device_id, revision).rows
        if not wanted["device"]:
            raise ConflictError(f"Revision {revision} deleted this device. Choose another.")
        require_newest(Head.objects.get(pk=device_id).revision, base)
        live = next(read_snapshots([device_id]), None)
        stored = live.rows if live else no_rows()
        if moved := find_moved_row(stored, wanted):
            raise ConflictError(
                f"Revision {revision} has a part ({moved}) that has since been moved to another device in the "
                "database. Revert that device first, or enter this part again."
            )
        _write(stored, wanted)
        return resulting_revision(device_id)


def require_newest(newest: int, base: int | None) -> None:
    """Raise `OutdatedError` if `base`, the revision that an edit started from, is given and is not the newest."""
    if base is not None and base != newest:
        raise OutdatedError(
            f"This change was made to revision {base}, and the device is now at revision {newest}. "
            "Read it again and repeat the change."
        )


def require_not_archived(archived: bool) -> None:
    """Raise `ConflictError` if the device is archived."""
    if archived:
        raise ConflictError("This device is archived. Bring it back before changing it.")


def _update(
    device_id: UUID, produce: Callable[[Snapshot], DeviceDocument], author: Author, base: int | None
) -> Snapshot:
    """Lock the device, and store the document that `produce` makes from its current rows."""
    with changing([device_id], author):
        snapshot = read_snapshot(device_id)
        [device] = snapshot.rows["device"]
        require_newest(snapshot.revision, base)
        require_not_archived(device["archived"])
        document = produce(snapshot)
        if document.lab is not None and document.lab.casefold() != snapshot.lab.casefold():
            raise InvalidError(Problem(f"A device stays in its lab, {quoted(snapshot.lab)}. Copy it instead.", "lab"))
        wanted = flatten(document, device_id, device["lab_id"], snapshot.rows, new_ids)
        _write(snapshot.rows, wanted)
        return Snapshot(resulting_revision(device_id), snapshot.lab, wanted)


def _write(stored: Rows, wanted: Rows) -> None:
    """Write the rows, turning a duplicate FCC ID into a `ConflictError`."""
    try:
        write_rows(stored, wanted)
    except IntegrityError as error:
        if "device_fcc_id_once" not in str(error):
            raise
        fcc_id = wanted["device"][0]["fcc_id"]
        message = f"Another of this lab's devices, in use or archived, has the FCC ID {fcc_id}. Change that one."
        raise ConflictError(Problem(message, "fcc_id")) from None
