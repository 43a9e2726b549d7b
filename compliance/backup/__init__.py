"""Back up the database to one file, and restore it from that file."""

from compliance.backup.archive import Manifest
from compliance.backup.restoring import restore_backup
from compliance.backup.writing import write_backup

__all__ = ["Manifest", "restore_backup", "write_backup"]
