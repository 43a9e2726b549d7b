import json
from dataclasses import replace
from pathlib import Path

import pytest

from compliance.imports.imported import SOURCE
from devices import services
from devices.documents.parsing import dump_document, parse_document
from devices.fleet_table.building import build
from devices.fleet_table.table import read_fleet
from devices.uploads.options import Options
from tests.support.documents import AUTHOR, stored

FILES = Path(__file__).parents[2] / "data" / "files"
CASES = [case for case in json.loads((FILES / "index.json").read_text()) if case["route"] == "import"]


def post(client, content, query=""):
    return client.generic("POST", f"/api/v1/imports/?{query}", content, "text/csv").json()


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_a_table_from_a_report_gets_its_right_result(api, case):
    report = post(api, (FILES / case["file"]).read_bytes())
    if case["outcome"] == "refuse":
        assert (report["status"], bool(report["errors"])) == ("rejected", True)
        return
    [device] = report["devices"]
    assert (device["status"], device["verdict"]) == ("created", case.get("verdict", "pass"))
    assert len(device["differences"]) == case.get("differences", 0)


def test_a_question_carries_remedies_that_the_api_accepts(api):
    content = (FILES / "import-duty-a.csv").read_bytes()
    [error] = post(api, content)["errors"]
    verdicts = {
        each["value"]: post(api, content, f"dry_run=true&{each['option']}={each['value']}")["devices"][0]["verdict"]
        for each in error["remedies"]
    }
    assert verdicts == {
        "correction_db=Duty factor": "fail",
        "duty_cycle=Duty factor": "pass",
        "time_average_db=Duty factor": "fail",
        "Duty factor": "fail",
    }


def test_updating_a_device_stored_with_edge_channels_gives_it_the_band_and_the_same_ratio(api, lab):
    content = b"Name,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)\nMeter,902-928,27,3,20"
    data = dump_document(build(read_fleet(content, Options()).devices[0]).document)
    [mode] = data["radios"][0]["modes"]
    mode["channels"] = [mode["channels"][0] | {"frequency_mhz": edge, "to_mhz": None} for edge in (902, 928)]
    author = replace(AUTHOR, source=SOURCE)
    device_id = services.create_device(lab, parse_document(data), author)
    results = [post(api, content, query)["devices"][0] for query in ("", "update=true", "update=true")]
    assert [each["status"] for each in results] == ["kept", "updated", "unchanged"]
    # 1000 mW at 20 cm is 0.19894 mW/cm², and the limit at 902 MHz is 902/1500.
    assert results[1]["worst_ratio"] == pytest.approx(0.33084, rel=1e-4)
    [channel] = stored(device_id)["radios"][0]["modes"][0]["channels"]
    assert (channel["frequency_mhz"], channel["to_mhz"], channel["measurements"][0]["power_dbm"]) == (902, 928, 27)
    assert stored(device_id)["revision"] == 2
