"""Send one file and wait for its verdict, or watch folders and send each new file."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn
from uuid import uuid4

from compliance.station.client import (
    KeyTakenError,
    Receipt,
    Server,
    UnavailableError,
    is_final,
    local_rejection,
    pause_s,
)
from compliance.station.folders import Folders
from compliance.station.outbox import Outbox
from devices.documents.values import printable
from devices.errors import MissingError, TooLargeError
from devices.uploads import limits

POLL_S = 0.5

# Callbacks that print a status message, and a file's name with its receipt.
Say = Callable[[str], None]
Show = Callable[[str, Receipt], None]


def send_and_wait(server: Server, path: Path, *, retry_s: float, wait_s: float, say: Say) -> Receipt:
    """Upload a file, and return its final receipt, or the latest one after `wait_s`.

    Raises `UnavailableError` if the file cannot be sent within `retry_s`. If an outage that long comes after it has
    been sent, the latest receipt is returned.
    """
    try:
        limits.check_size(path.stat().st_size)
        content = path.read_bytes()
    except TooLargeError as refusal:
        return local_rejection(str(refusal))
    except OSError as error:
        return local_rejection(f"The file cannot be read: {error.strerror}.")
    key, deadline = str(uuid4()), time.monotonic() + wait_s
    receipt = _with_retries(lambda: server.send(printable(path.name), content, key), retry_s, say)
    upload_id = receipt["id"]
    if receipt["status"] == "queued":
        say(f"{path.name}: queued as upload {upload_id}. Waiting for its verdict.")
    while not is_final(receipt) and time.monotonic() < deadline:
        time.sleep(POLL_S)
        try:
            receipt = _with_retries(lambda: server.receipt(upload_id), retry_s, say)
        except UnavailableError:
            break
    return receipt


def watch(server: Server, folders: Folders, outbox: Outbox, *, say: Say, show: Show) -> NoReturn:
    """Collect finished files and send them, until interrupted.

    Files are still collected during an outage. A wrong token, device or option raises, and the files stay in the
    outbox.
    """
    failures, next_try = 0, 0.0
    while True:
        folders.collect(outbox)
        if time.monotonic() >= next_try:
            try:
                _deliver(server, outbox, say, show)
            except UnavailableError as outage:
                if not failures:
                    say(f"{outage} Files are kept until it is back.")
                failures += 1
                next_try = time.monotonic() + pause_s(failures)
            else:
                if failures:
                    say(f"{server.url} is back.")
                failures = 0
        time.sleep(POLL_S)


def _deliver(server: Server, outbox: Outbox, say: Say, show: Show) -> None:
    """Show the verdicts that have arrived, then send the files that are waiting."""

    def handle_receipt(key: str, name: str, receipt: Receipt) -> None:
        if is_final(receipt):
            show(name, receipt)
        outbox.mark_sent(key, receipt["id"], done=is_final(receipt))

    for key, name, upload_id in outbox.awaited():
        try:
            receipt = server.receipt(upload_id)
        except MissingError:
            say(f"{name}: was sent as upload {upload_id}, whose receipt this token cannot read.")
            outbox.mark_sent(key, upload_id, done=True)
            continue
        if not is_final(receipt):
            break
        handle_receipt(key, name, receipt)
    # A backlog is sent a little at a time, so that the folders are still looked at.
    until = time.monotonic() + 5 * POLL_S
    while time.monotonic() < until and (file := outbox.next_unsent()):
        try:
            handle_receipt(file.key, file.name, server.send(file.name, file.content, file.key))
        except KeyTakenError:
            say(f"{file.name}: the server already has it, from a run with other options.")
            outbox.mark_sent(file.key, None, done=True)


def _with_retries(request: Callable[[], Receipt], retry_s: float, say: Say) -> Receipt:
    """Make a request, and retry it through an outage for up to `retry_s`."""
    failures, deadline = 0, time.monotonic() + retry_s
    while True:
        try:
            return request()
        except UnavailableError as outage:
            failures += 1
            if (left_s := deadline - time.monotonic()) <= 0:
                raise
            if failures == 1:
                say(f"{outage} Trying again for {left_s:.0f} s.")
            time.sleep(min(pause_s(failures), left_s))
