"""Stored file contents, and the attachments of devices."""

from hashlib import sha256
from uuid import uuid4

from django.db import connection, models
from django.db.models.functions import Now

from devices.history.triggers import append_only
from devices.models.base import OPTIONAL, UNMANAGED


class StoredFile(models.Model):
    """A file's bytes, kept permanently under their SHA-256.

    It belongs to no lab, so access it only through a lab's record that refers to it.
    """

    sha256 = models.CharField(max_length=64, primary_key=True)
    size = models.BigIntegerField()
    content = models.BinaryField()

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return self.sha256

    @classmethod
    def keep(cls, content: bytes) -> str:
        """Store the bytes unless they are here already, and return their key."""
        key = sha256(content).hexdigest()
        connection.ensure_connection()
        # psycopg's own cursor sends the bytes in binary. Django's would encode the file in hexadecimal.
        with connection.wrap_database_errors, connection.Database.Cursor(connection.connection) as cursor:  # type: ignore[attr-defined]
            cursor.execute(
                "INSERT INTO devices_storedfile (sha256, size, content) VALUES (%s, %s, %b) ON CONFLICT DO NOTHING",
                [key, len(content), content],
            )
        return key

    @classmethod
    def read(cls, key: str) -> bytes:
        return bytes(cls.objects.values_list("content", flat=True).get(pk=key))


class Attachment(models.Model):
    """A datasheet or an outside report. Add one through `devices.attachments`."""

    id = models.UUIDField(primary_key=True, default=uuid4, editable=False)
    lab = models.ForeignKey("devices.Lab", models.PROTECT, related_name="+", db_index=False)
    device = models.ForeignKey("devices.Device", related_name="attachments", **UNMANAGED)
    revision = models.IntegerField(help_text="The device's newest revision when the file was attached.")
    file = models.ForeignKey("devices.StoredFile", models.PROTECT, related_name="+", db_index=False)
    name = models.CharField(max_length=255)
    size = models.BigIntegerField(help_text="In bytes.")
    description = models.TextField(**OPTIONAL)
    actor = models.TextField()
    recorded_at = models.DateTimeField(db_default=Now())

    class Meta:
        ordering = ["-recorded_at", "id"]
        triggers = append_only()
        indexes = [models.Index(name="attachment_by_device", fields=["device", "-recorded_at"])]

    def __str__(self) -> str:
        return self.name

    @property
    def sha256(self) -> str:
        return self.file_id
