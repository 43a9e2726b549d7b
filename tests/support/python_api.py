"""The Python names that a release offers, as one line each: `module:name(parameters)`.

Release 1.0.0 offered every name with no leading underscore. Later releases add only what docs/python.md imports.
"""

import ast
import inspect
import re
from dataclasses import is_dataclass
from enum import Enum
from functools import cached_property
from inspect import Parameter
from pkgutil import resolve_name

from tests.support.processes import CHECKOUT

MANUAL = CHECKOUT / "docs/python.md"


def examples():
    return re.findall(r"^```python\n(.*?)^```", MANUAL.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def documented_names():
    """Every `module:name` that the manual's examples import from Farfield."""
    return sorted(
        {
            f"{node.module}:{alias.name}"
            for example in examples()
            for node in ast.walk(ast.parse(example))
            if isinstance(node, ast.ImportFrom) and node.module.startswith(("calculations", "compliance", "devices"))
            for alias in node.names
        }
    )


def describe(name):
    """The lines for one name: its own, and for a class one for each public method, property and enum member."""
    target = resolve_name(name)
    if not inspect.isclass(target):
        return [name + _parameters(target)]
    is_record = is_dataclass(target) or hasattr(target, "_fields")
    lines = [name + (_parameters(target, is_class=True) if is_record or "__init__" in vars(target) else "")]
    # Django and DRF add methods to a class as they build it, so the source says which ones are Farfield's.
    for member in _methods_in_source(target):
        is_property = isinstance(inspect.getattr_static(target, member), property | cached_property)
        lines.append(f"{name}.{member}{'' if is_property else _parameters(getattr(target, member))}")
    return lines + [f"{name}.{member.name}" for member in (target if issubclass(target, Enum) else ())]


def breach(line):
    """Why a program that uses this line's name would fail today, or None if it would not."""
    name, has_parameters, parameters = line.partition("(")
    try:
        target = resolve_name(name)
    except (ImportError, AttributeError) as error:
        return f"{name} is gone: {error}"
    if not has_parameters:
        return None
    released = _signature_of(f"({parameters}")
    cause = _incompatibility(released, inspect.signature(target))
    return cause and f"{name} {cause}"


def _methods_in_source(cls):
    try:
        tree = ast.parse(inspect.getsource(cls))
    except (OSError, TypeError):
        return []
    methods = [node.name for node in tree.body[0].body if isinstance(node, ast.FunctionDef)]
    return [name for name in dict.fromkeys(methods) if not name.startswith("_")]


def _parameters(target, is_class=False):
    """Such as `(a, b=..., *, c)`, or nothing for what is not a function."""
    if not (is_class or inspect.isroutine(inspect.unwrap(target)) if callable(target) else False):
        return ""
    bare = [
        each.replace(annotation=Parameter.empty, default=Parameter.empty if each.default is Parameter.empty else ...)
        for each in inspect.signature(target).parameters.values()
    ]
    return str(inspect.Signature(bare)).replace("Ellipsis", "...")


def _signature_of(parameters):
    return inspect.signature(eval(f"lambda {parameters[1:-1]}: None"))


def _incompatibility(released, current):
    """Tries the calls that the released signature took: all by position, all by name, and only what was required."""
    old, new = list(released.parameters.values()), list(current.parameters.values())
    for kind in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD):
        if any(each.kind is kind for each in old) and not any(each.kind is kind for each in new):
            return f"no longer takes {kind.description} arguments"
    named = [each for each in old if each.kind not in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)]
    required = [each for each in named if each.default is Parameter.empty]
    by_position = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
    for given, positional in ((named, by_position), (named, by_position[:1]), (required, by_position)):
        args = [each.name for each in given if each.kind in positional]
        kwargs = {each.name: each.name for each in given if each.kind not in positional}
        try:
            bound = current.bind(*args, **kwargs).arguments
        except TypeError as error:
            return f"no longer takes its arguments: {error}"
        for name, value in bound.items():
            if isinstance(value, str) and name != value and released.parameters[value].kind is not by_position[0]:
                return f"takes {name} where it took {value}"
    return None
