"""Files laid out as in test reports, each through to the readings and the verdict that index.json gives."""

import json
from urllib.parse import parse_qsl

import pytest

from calculations import rf
from devices.documents.store import read_document
from devices.errors import InvalidError
from tests.devices.uploads.readers.support import DATA, device, device_json, radio, read
from tests.support.documents import store
from tests.support.uploads import receive

FILES = DATA / "files"
CASES = [case for case in json.loads((FILES / "index.json").read_text()) if case["route"] == "upload"]


def parsed_case(case):
    """Return the parsed file, or its refusal."""
    on = device(radio(chains=case["chains"]), ranges=[case["antenna_mhz"]])
    try:
        return read((FILES / case["file"]).read_bytes(), on, **dict(parse_qsl(case.get("options", ""))))
    except InvalidError as error:
        return error


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_a_report_file_is_read_exactly_or_refused(case):
    parsed = parsed_case(case)
    if isinstance(parsed, InvalidError):
        assert "refuse" in case["outcome"], str(parsed)
        assert case.get("never_suggests", "\0") not in str(parsed)
        return
    assert "read" in case["outcome"]
    conducted = [[r.frequency_mhz, r.chain, round(r.value, 2)] for r in parsed.readings if r.kind == "conducted"]
    assert sorted(conducted, key=str) == sorted(([float(f), c, float(v)] for f, c, v in case["readings"]), key=str)
    assert [r.value for r in parsed.readings if r.kind != "conducted"] == case.get("eirp_dbm", [])
    if "modes" in case:
        assert len({r.mode for r in parsed.readings}) == case["modes"]
    if "tune_up_dbm" in case:
        assert [round(each.tune_up_dbm, 2) for each in parsed.channels] == [case["tune_up_dbm"]]


@pytest.mark.parametrize("case", [case for case in CASES if "verdict" in case], ids=lambda case: case["file"])
def test_a_report_file_gives_its_verdict(case, lab):
    """At 20 cm, 1 mW/cm² is 37.01 dBm of EIRP. The gain puts the right power above that, and a misread below."""
    data = device_json(radio(chains=case["chains"]), ranges=[case["antenna_mhz"]])
    gain_dbi = 2 if case["file"] == "corrected-column-a.csv" else 5
    data["antennas"][0]["gains"][0]["gain_dbi"] = gain_dbi
    stored = store(lab, data)
    upload = receive(stored, (FILES / case["file"]).read_bytes())
    if upload.status == "rejected":
        assert "refuse" in case["outcome"]
    else:
        assert rf.evaluate(read_document(stored)).verdict == case["verdict"]
