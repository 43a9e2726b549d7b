"""Find the files in watched folders that a station has finished writing."""

import os
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fnmatch import fnmatch
from pathlib import Path

import psutil

from compliance.station.outbox import Outbox, Stamp
from devices.documents.values import printable
from devices.errors import TooLargeError
from devices.uploads import limits

# Names to ignore: the temporary files of editors, browsers and copying tools, and a desktop's own files.
_IGNORED_NAMES = (
    ".*",
    "~*",
    "*~",
    "*.tmp",
    "*.temp",
    "*.part",
    "*.partial",
    "*.crdownload",
    "thumbs.db",
    "desktop.ini",
)


class Folders:
    """The folders and files being watched, given as `places`.

    A file is finished once it has been unchanged for `settle_s` and no program on this machine has it open for writing.
    `say` prints messages for the user.
    """

    def __init__(
        self, places: Sequence[Path], patterns: Sequence[str], settle_s: float, say: Callable[[str], None]
    ) -> None:
        self._places, self._patterns, self._settle_s, self._say = places, patterns or ["*"], settle_s, say
        self._unchanged_since: dict[tuple[Path, Stamp], float] = {}
        self._reported: set[str] = set()

    def collect(self, outbox: Outbox) -> None:
        """Put each finished file in the outbox, oldest first. A problem is reported only once while it lasts."""
        now, problems = time.monotonic(), set[str]()
        new_files = (each for each in self._files(problems) if not outbox.has_seen(*each))
        # Time the wait by this machine's clock, not by modification times: a file server's clock may be minutes off.
        self._unchanged_since = {each: self._unchanged_since.get(each, now) for each in new_files}
        settled = [each for each, since in self._unchanged_since.items() if now - since >= self._settle_s]
        busy = _being_written({path for path, _ in settled})
        for path, stamp in sorted(settled, key=lambda each: (each[1].modified_ns, each[0])):
            name = printable(path.name)
            if path in busy:
                problems.add(f"{name}: waiting for the program that is writing it to close it.")
                continue
            try:
                limits.check_size(stamp.size)
                content = path.read_bytes()
                if _stamp(path) == stamp:
                    outbox.add(path, stamp, name, content)
            except TooLargeError as refusal:
                problems.add(f"{name}: {refusal}")
                outbox.add(path, stamp, name, None)
            except OSError as error:
                problems.add(f"{name}: cannot be read ({error.strerror}). Will keep trying.")
        for problem in sorted(problems - self._reported):
            self._say(problem)
        self._reported = problems

    def _files(self, problems: set[str]) -> Iterator[tuple[Path, Stamp]]:
        """Yield each wanted file that is not empty. Folders that cannot be listed are added to `problems`."""

        def on_error(error: OSError) -> None:
            problems.add(f"{error.filename}: cannot be listed ({error.strerror}). Will keep trying.")

        paths = [place for place in self._places if os.path.isfile(place)]  # noqa: PTH113 (this one never raises)
        for place in set(self._places) - set(paths):
            for folder, subfolders, names in os.walk(place, onerror=on_error):
                subfolders[:] = [name for name in subfolders if not name.startswith(".")]
                paths += [Path(folder, name) for name in names if self._is_wanted(name.lower())]
        for path in paths:
            with suppress(OSError):
                if (stamp := _stamp(path)).size:
                    yield path, stamp

    def _is_wanted(self, name: str) -> bool:
        wanted = any(fnmatch(name, pattern.lower()) for pattern in self._patterns)
        return wanted and not any(fnmatch(name, pattern) for pattern in _IGNORED_NAMES)


def _stamp(path: Path) -> Stamp:
    status = path.stat()
    return Stamp(status.st_size, status.st_mtime_ns)


def _being_written(paths: set[Path]) -> set[Path]:
    """Return those of `paths` that a program has open for writing."""
    busy = set()
    if sys.platform == "win32":
        import _winapi

        share_read_only, sharing_violation = 1, 32
        for path in paths:
            try:
                access = _winapi.GENERIC_READ, share_read_only, 0, _winapi.OPEN_EXISTING, 0, 0
                _winapi.CloseHandle(_winapi.CreateFile(str(path), *access))
            except OSError as error:
                if error.winerror == sharing_violation:
                    busy.add(path)
    elif paths:
        for process in psutil.process_iter():
            with suppress(psutil.Error, OSError, KeyError):
                # Only Linux tells the mode. Elsewhere any program that has the file open counts.
                busy |= {Path(each.path) for each in process.open_files() if getattr(each, "mode", "w") != "r"}
    return busy & paths
