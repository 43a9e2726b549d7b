"""The log format, which adds the request's id to each line and masks passwords and tokens."""

import logging
import re
import time
from contextvars import ContextVar

request_id: ContextVar[str] = ContextVar("request_id", default="-")

# Libraries quote URLs and headers in their errors, so secrets are masked after the line has been formatted.
SECRETS = re.compile(r"(://[^\s:/@]*:)[^\s/]+(?=@)|(\bBearer )[\w.~+/=-]{16,}|(\bpassword=)[^\s&]+")


class Formatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("{asctime} {levelname} {name} [{request_id}] {message}", style="{")

    def formatTime(self, record: logging.LogRecord, datefmt: str | None = None) -> str:  # noqa: N802
        return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(record.created))

    def format(self, record: logging.LogRecord) -> str:
        record.request_id = request_id.get()
        return SECRETS.sub(r"\1\2\3***", super().format(record))
