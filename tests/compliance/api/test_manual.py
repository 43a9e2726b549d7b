"""docs/api.md against the product."""

import dataclasses
import json
import re

import pytest

from calculations.evaluations import DeviceEvaluation
from calculations.rf import results
from compliance.web.device_filter import DeviceFilter
from devices.documents import schema
from tests.compliance.access.routes import routes
from tests.support.processes import CHECKOUT

MANUAL = (CHECKOUT / "docs/api.md").read_text(encoding="utf-8")
NAMED = set(re.findall(r"`([^`\n]+)`", MANUAL))


def test_its_examples_do_what_it_says(api):
    document, problem = (json.loads(each) for each in re.findall(r"```json(.*?)```", MANUAL, re.DOTALL))
    url = api.post("/api/v1/devices/", document)["Location"]
    assert api.get(f"{url}evaluation/").json()["results"][0]["worst_ratio"] == pytest.approx(0.0397, abs=5e-5)
    assert api.patch(url, {"distance_cm": 5}).json() == problem


def test_it_names_every_route():
    addresses = [re.sub(r"<\w+:(\w+)>", r"{\1}", each.pattern) for each in routes() if "api/v1/" in each.pattern]
    short = {each.removeprefix("api/v1/").removeprefix("devices/{device}/") for each in addresses}
    assert {each for each in short if each and not {each, each.removesuffix("{id}/")} & NAMED} == set()


def test_it_names_every_field_and_filter():
    kinds = [each for module in (schema, results) for each in vars(module).values() if dataclasses.is_dataclass(each)]
    kinds = [each for each in kinds if each.__module__ in (schema.__name__, results.__name__)]
    fields = {field.name for kind in (*kinds, DeviceEvaluation) for field in dataclasses.fields(kind)}
    assert (fields | set(DeviceFilter.base_filters)) - NAMED == set()
