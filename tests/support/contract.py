"""What scripts rely on: the API's schema, the commands' options and the public Python names.

`python -m tests.support.contract` writes docs/openapi.yaml. With `--release` it also freezes this version's contract,
which every later version must keep.
"""

import json
import sys

import click
import django
from django.test import Client

from compliance import __version__
from compliance.cli import COMMANDS, main
from compliance.runtime.startup import use_settings
from tests.support.processes import CHECKOUT
from tests.support.python_api import describe, documented_names

SCHEMA_FILE = CHECKOUT / "docs/openapi.yaml"
RELEASED = CHECKOUT / "tests/data/contracts"


def served_schema(file_format):
    return Client().get("/api/schema/", {"format": file_format}, headers={"Host": "localhost"}).text


def current_contract():
    context = click.Context(main)
    commands = {name: _parameters(main.get_command(context, name)) for name in sorted(COMMANDS)}
    return {"api": json.loads(served_schema("json")), "commands": commands}


def freeze(folder, version):
    """Write a version's contract and Python names. If it already has either file, write nothing and exit."""
    contract_file, names_file = folder / f"{version}.json", folder / f"{version}.python.txt"
    if existing := [path.name for path in (contract_file, names_file) if path.exists()]:
        sys.exit(f"{version} is already frozen ({', '.join(existing)}). Raise the version in compliance/__init__.py.")
    contract = json.dumps(current_contract(), separators=(",", ":"))
    names = "\n".join(line for name in documented_names() for line in describe(name))
    contract_file.write_text(f"{contract}\n", encoding="utf-8")
    names_file.write_text(f"{names}\n", encoding="utf-8")


def breaches(released, current):
    """What a script written for `released` could no longer do, one line for each cause."""
    old, new = Terms(released), Terms(current)
    gone = (old.offered - new.offered) | (old.always_sent - new.always_sent)
    found = [
        *(
            (term, "is gone" if term not in new.offered else "may be left out")
            for term in gone
            if term[:-1] not in gone
        ),
        *((term, "is now required") for term in new.required - old.required if term[:-1] in old.offered),
    ]
    return sorted(f"{' > '.join(term)} {cause}" for term, cause in found)


class Terms:
    """A contract as sets of paths, such as `("GET /api/v1/devices/", "query verdict", "item", "= pass")`."""

    def __init__(self, contract):
        self.offered, self.required, self.always_sent = set(), set(), set()
        self.components = contract["api"]["components"]["schemas"]
        for route, operations in contract["api"]["paths"].items():
            for method, operation in operations.items():
                self._operation(self._offer((), f"{method.upper()} {route}"), operation)
        for name, parameters in contract["commands"].items():
            command = self._offer((), f"farfield {name}")
            for parameter, about in parameters.items():
                at = self._offer(command, parameter, self.required if about["required"] else None)
                for each in about["takes"]:
                    self._offer(at, each)

    def _offer(self, parent, name, also_in=None):
        term = (*parent, name)
        self.offered.add(term)
        if also_in is not None:
            also_in.add(term)
        return term

    def _operation(self, at, operation):
        for each in operation.get("parameters", ()):
            parameter = self._offer(at, f"{each['in']} {each['name']}", self.required if each.get("required") else None)
            self._value(parameter, each["schema"], self.required)
        body = operation.get("requestBody", {})
        if body.get("required"):
            self._offer(at, "a body", self.required)
        for media_type, content in body.get("content", {}).items():
            self._value(self._offer(at, media_type), content["schema"], self.required)
        for status, response in operation["responses"].items():
            answer = self._offer(at, status)
            for media_type, content in response.get("content", {}).items():
                self._value(self._offer(answer, media_type), content["schema"], self.always_sent)

    def _value(self, at, schema, needed):
        """`needed` takes the fields that the schema requires: of the caller, or of the server."""
        if "$ref" in schema:
            self._value(at, self.components[schema["$ref"].rpartition("/")[2]], needed)
        for each in (*schema.get("anyOf", ()), *schema.get("oneOf", ()), *schema.get("allOf", ())):
            self._value(at, each, needed)
        kinds = schema.get("type", ())
        for kind in [kinds] if isinstance(kinds, str) else kinds:
            # An answer that is never null any more harms no script.
            if kind != "null" or needed is self.required:
                self._offer(at, f"as {kind}")
        for value in schema.get("enum", [schema["const"]] if "const" in schema else ()):
            self._offer(at, f"= {value}")
        for key, name in (("items", "item"), ("additionalProperties", "entry")):
            if isinstance(schema.get(key), dict):
                self._value(self._offer(at, name), schema[key], needed)
        properties = schema.get("properties", {})
        # A device document's parts, which alone refuse unknown fields, share one schema between requests and answers.
        # It says what a request needs. An answer has every field.
        is_sent_in_full = needed is self.always_sent and schema.get("additionalProperties") is False
        required = properties if is_sent_in_full else schema.get("required", ())
        for name, field in properties.items():
            self._value(self._offer(at, name, needed if name in required else None), field, needed)


def _parameters(command):
    """An argument goes by its place, and an option by each of its spellings."""
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    return {
        name: {"required": each.required, "takes": _takes(each)}
        for each in command.params
        for name in (
            [f"argument {arguments.index(each) + 1}"] if each in arguments else each.opts + each.secondary_opts
        )
    }


def _takes(parameter):
    return [
        "no value" if getattr(parameter, "is_flag", False) else "a value",
        *(["several"] if parameter.multiple or parameter.nargs < 0 else []),
        *([f"${parameter.envvar}"] if parameter.envvar else []),
        *(f"= {choice}" for choice in getattr(parameter.type, "choices", ())),
    ]


if __name__ == "__main__":
    use_settings()
    django.setup()
    SCHEMA_FILE.write_text(served_schema("yaml"), encoding="utf-8")
    if "--release" in sys.argv:
        freeze(RELEASED, __version__)
