import json
from copy import deepcopy

import pytest
from drf_spectacular.validation import validate_schema

from compliance import __version__
from devices.documents.parsing import dump_document
from tests.calculations.rf.builders import assessment, device, radio
from tests.support.contract import RELEASED, SCHEMA_FILE, breaches, current_contract, served_schema

DEVICES = "/api/v1/devices/"


@pytest.fixture(scope="module")
def contract():
    return current_contract()


def test_the_committed_schema_is_valid_and_current(contract):
    validate_schema(contract["api"])
    is_current = SCHEMA_FILE.read_text(encoding="utf-8") == served_schema("yaml")
    assert is_current, "Run make schema."


def test_this_version_has_a_frozen_contract():
    assert (RELEASED / f"{__version__}.json").exists(), "Run make schema ARGS=--release."


@pytest.mark.parametrize("released", sorted(RELEASED.glob("*.json")), ids=lambda path: path.stem)
def test_all_that_a_release_offered_is_still_there(contract, released):
    assert breaches(json.loads(released.read_text(encoding="utf-8")), contract) == []


def paths(contract):
    return contract["api"]["paths"]


def component(contract, name):
    return contract["api"]["components"]["schemas"][name]


@pytest.mark.parametrize(
    ("change", "breach"),
    [
        (lambda c: paths(c).pop("/api/v1/evaluate/"), "POST /api/v1/evaluate/ is gone"),
        (lambda c: paths(c)[DEVICES].pop("post"), f"POST {DEVICES} is gone"),
        (lambda c: paths(c)[DEVICES]["get"]["parameters"].clear(), f"GET {DEVICES} > query as_of is gone"),
        (lambda c: paths(c)[DEVICES]["post"]["parameters"][0].update(required=True), "query reason is now required"),
        (lambda c: component(c, "Row")["properties"].pop("margin_db"), "rows > item > margin_db is gone"),
        (lambda c: component(c, "Row")["required"].remove("radio"), "rows > item > radio may be left out"),
        (lambda c: component(c, "Row")["properties"]["mode"].update(type="integer"), "mode > as string is gone"),
        (lambda c: component(c, "Mode")["properties"]["combining"]["enum"].pop(0), "combining > = one_chain is gone"),
        (lambda c: component(c, "Antenna")["required"].append("type"), "antennas > item > type is now required"),
        (lambda c: c["commands"].pop("verify"), "farfield verify is gone"),
        (lambda c: c["commands"]["serve"].pop("--port"), "farfield serve > --port is gone"),
        (lambda c: c["commands"]["token"]["--role"]["takes"].remove("= station"), "--role > = station is gone"),
        (lambda c: c["commands"]["token"]["--days"].update(required=True), "token > --days is now required"),
    ],
)
def test_a_change_that_would_break_a_script_is_named(contract, change, breach):
    changed = deepcopy(contract)
    change(changed)
    assert any(line.endswith(breach) for line in breaches(contract, changed))


def test_additions_break_nothing(contract):
    changed = deepcopy(contract)
    paths(changed)["/api/v1/more/"] = paths(changed)[DEVICES]
    optional = {"type": "object", "properties": {"size": {"type": "number"}}, "required": ["size"]}
    component(changed, "Antenna")["properties"]["radome"] = optional
    component(changed, "Mode")["properties"]["combining"]["enum"].append("steered")
    changed["commands"]["serve"]["--quiet"] = {"required": False, "takes": ["no value"]}
    assert breaches(contract, changed) == []


def test_a_document_is_answered_with_every_field_even_those_that_a_request_may_leave_out(contract):
    field = assessment("e_field")
    optional = set(component(contract, "Assessment")["properties"]) - set(component(contract, "Assessment")["required"])
    assert {"limit", "power_dbm", "gain_dbi"} <= optional
    sent = dump_document(device(radio(assessments=[{key: field[key] for key in field.keys() - optional}])))
    assert set(sent["radios"][0]["assessments"][0]) == set(component(contract, "Assessment")["properties"])
