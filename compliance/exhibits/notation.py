"""Formulas as small trees, which Typst and Word each typeset in their own way."""

from __future__ import annotations

from typing import Literal, NamedTuple

Form = Literal["row", "fraction", "root", "power", "index", "brackets"]


class Expression(NamedTuple):
    """A formula, or a piece of one.

    Each of its parts is another expression or a token. A token of one character is a symbol, and a longer one is a word
    or a number.
    """

    form: Form
    parts: tuple[Expression | str, ...]


Part = Expression | str


def row(*parts: Part) -> Expression:
    """Put parts side by side. A string is split into tokens at its spaces."""
    return Expression("row", tuple(token for part in parts for token in _tokens(part)))


def fraction(above: Part, below: Part) -> Expression:
    return Expression("fraction", (row(above), row(below)))


def root(*parts: Part) -> Expression:
    return Expression("root", (row(*parts),))


def power(base: Part, exponent: Part) -> Expression:
    return Expression("power", (row(base), row(exponent)))


def index(base: Part, subscript: Part) -> Expression:
    return Expression("index", (row(base), row(subscript)))


def brackets(*parts: Part) -> Expression:
    return Expression("brackets", (row(*parts),))


_IN_ONE_LINE: dict[Form, str] = {
    "fraction": "({}) / ({})",
    "root": "√({})",
    "power": "{}^({})",
    "index": "{}_{}",
    "brackets": "({})",
}


def one_line(part: Part) -> str:
    """Return the formula as plain text."""
    if isinstance(part, str):
        return part
    parts = [one_line(each) for each in part.parts]
    return " ".join(parts) if part.form == "row" else _IN_ONE_LINE[part.form].format(*parts)


def _tokens(part: Part) -> list[Part]:
    return [*part.split()] if isinstance(part, str) else [part]
