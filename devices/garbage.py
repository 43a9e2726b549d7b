"""Tuning of Python's garbage collector, which would otherwise rescan a large job's rows as they accumulate."""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_THRESHOLD = 2_000_000
_lock = threading.Lock()


@contextmanager
def fewer_collections() -> Iterator[None]:
    """Raise the garbage collector's threshold for the duration of the block.

    The threshold is process-wide, so only the first thread to enter changes it and restores it.
    """
    if not _lock.acquire(blocking=False):
        yield
        return
    usual = gc.get_threshold()
    try:
        gc.set_threshold(_THRESHOLD)
        yield
    finally:
        gc.set_threshold(*usual)
        _lock.release()
