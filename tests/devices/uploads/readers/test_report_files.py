"""Files laid out as in test reports, each through to the readings and the verdict that index.json gives."""

import json
from urllib.parse import parse_qsl

import pytest

from devices.errors import InvalidError
from tests.devices.uploads.readers.support import DATA, device, radio, read

FILES = DATA / "files"
CASES = [case for case in json.loads((FILES / "index.json").read_text()) if case["route"] == "upload"]


def parsed_case(case):
    on = device(radio(chains=case["chains"]), ranges=[case["antenna_mhz"]])
    return read((FILES / case["file"]).read_bytes(), on, **dict(parse_qsl(case.get("options", ""))))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_a_report_file_is_read_exactly_or_refused(case):
    try:
        parsed = parsed_case(case)
    except InvalidError as error:
        assert "refuse" in case["outcome"], str(error)
        assert case.get("never_suggests", "\0") not in str(error)
        return
    assert "read" in case["outcome"]
    conducted = [[r.frequency_mhz, r.chain, round(r.value, 2)] for r in parsed.readings if r.kind == "conducted"]
    assert sorted(conducted, key=str) == sorted(([float(f), c, float(v)] for f, c, v in case["readings"]), key=str)
    assert [r.value for r in parsed.readings if r.kind != "conducted"] == case.get("eirp_dbm", [])
    if "modes" in case:
        assert len({r.mode for r in parsed.readings}) == case["modes"]
    if "tune_up_dbm" in case:
        assert [round(each.tune_up_dbm, 2) for each in parsed.channels] == [case["tune_up_dbm"]]
