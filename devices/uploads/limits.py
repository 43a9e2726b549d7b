"""Size limits of an upload."""

from devices.errors import TooLargeError

MAX_BYTES = 50 * 2**20
MAX_READINGS = 500_000
MAX_UNPACKED_BYTES = 400 * 2**20
MAX_CELLS = 10_000_000
MAX_LINES = 2_000_000
MAX_COLUMNS = 1000
MAX_TABLES = 10_000


def check_size(size_bytes: int) -> None:
    """Raise `TooLargeError` if a file is over `MAX_BYTES`."""
    if size_bytes > MAX_BYTES:
        raise TooLargeError(f"The file is over the limit of {MAX_BYTES // 2**20} MB. Split it into smaller files.")


def too_many(what: str, limit: int) -> TooLargeError:
    """Return the error for a file with more than `limit` of something."""
    return TooLargeError(f"The file has more than {limit:,} {what}, which is the limit. Split it into smaller files.")
