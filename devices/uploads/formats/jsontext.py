"""JSON read one value at a time, so that each keeps its line and a large file is never all in memory as objects."""

import json
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from devices.documents.parsing import without_repeats
from devices.errors import InvalidError, Problem
from devices.uploads import limits
from devices.uploads.cells.grid import Cell, cleaned

_MAX_CONTAINERS = 2_000_000
_SPACE = re.compile(r"\s*")
_cleaned_cached = lru_cache(maxsize=4096)(cleaned)


def json_cell(value: Any) -> Cell:
    """Convert a JSON value to a table cell."""
    if isinstance(value, float):
        return value
    if isinstance(value, str):
        return _cleaned_cached(value)
    if type(value) is int:
        # As text, so that a long serial number keeps every digit.
        return _cleaned_cached(str(value))
    if value is None:
        return ""
    # No field takes a list, an object or a boolean. The control character makes the cell invalid if it is ever read.
    if isinstance(value, list):
        return "\x1a[...]"
    return "\x1a{...}" if isinstance(value, dict) else "\x1a" + json.dumps(value)


class JsonCursor:
    """A position in a JSON text, which advances as values are read.

    Invalid JSON raises `InvalidError` with its line.
    """

    def __init__(self, text: str) -> None:
        if text.count("{") + text.count("[") > _MAX_CONTAINERS:
            raise limits.too_many("lists and objects", _MAX_CONTAINERS)
        if text.count(",") > limits.MAX_CELLS:
            raise limits.too_many("values", limits.MAX_CELLS)
        self._text = text
        self._position = self._counted = 0
        self._line = 1
        self._decode = json.JSONDecoder(object_pairs_hook=without_repeats).raw_decode

    @property
    def line(self) -> int:
        """The line that the next value starts on."""
        self.peek()
        self._line += self._text.count("\n", self._counted, self._position)
        self._counted = self._position
        return self._line

    def peek(self) -> str:
        """Skip spaces and return the next character, or an empty text at the end."""
        if (char := self._text[self._position : self._position + 1]).isspace():
            self._position = match.end() if (match := _SPACE.match(self._text, self._position)) else self._position
            return self._text[self._position : self._position + 1]
        return char

    def value(self) -> Any:
        """Read the next value, with everything nested in it."""
        self.peek()
        try:
            value, self._position = self._decode(self._text, self._position)
        except json.JSONDecodeError as error:
            problem = Problem(f"This is not valid JSON: {error.msg} (column {error.colno}).", line=error.lineno)
        except InvalidError as error:
            problem = Problem(str(error), line=self.line)
        except (RecursionError, ValueError):
            problem = Problem("The JSON is nested too deeply, or has a number with too many digits.", line=self.line)
        else:
            return value
        raise InvalidError(problem)

    def items(self) -> Iterator[None]:
        """Yield before each item of a list. The caller must read that item before going on."""
        return self._entries("[", "]")

    def members(self) -> Iterator[str]:
        """Yield each key of an object. The caller must read its value before going on."""
        seen = set()
        for _ in self._entries("{", "}"):
            if self.peek() != '"':
                raise self._expected("a name in double quotes")
            if (key := self.value()) in seen:
                raise self._expected("a name that this object has not used yet")
            seen.add(key)
            self._consume(":")
            yield key

    def _entries(self, opening: str, closing: str) -> Iterator[None]:
        self._consume(opening)
        if self.peek() != closing:
            yield
            while self.peek() == ",":
                self._position += 1
                yield
        self._consume(closing)

    def _consume(self, char: str) -> None:
        if self.peek() != char:
            raise self._expected(char)
        self._position += 1

    def _expected(self, what: str) -> InvalidError:
        hint = "" if self.peek() else ", but the file ends. It may be cut short"
        return InvalidError(Problem(f"This is not valid JSON: expected {what} here{hint}.", line=self.line))
