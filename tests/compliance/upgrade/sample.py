"""Make the sample lab of engine 1: `python -m tests.compliance.upgrade.sample FOLDER_WITH_RELEASE_1.0.0`.

It drives that release's own server through its API, and backs the lab up with that release's `farfield backup`. The
tests need only the two files that it wrote.
"""

import contextlib
import hashlib
import json
import sys

from compliance.runtime.startup import set_up_django
from tests.support.processes import CHECKOUT, installation
from tests.support.sample_backup import SAMPLES

BACKUP, RECORDED = SAMPLES / "engine-1/lab.zip", SAMPLES / "engine-1/lab.json"


def radio(name, channels, antennas=("A",), assessments=(), **mode):
    """Return a radio with one mode. `channels` maps each frequency to its chains' readings in dBm."""
    chains = [str(chain) for chain in range(len(antennas))]
    listed = [
        {"frequency_mhz": mhz, "measurements": [{"chain": str(n), "power_dbm": dbm} for n, dbm in enumerate(powers)]}
        for mhz, powers in channels.items()
    ]
    return {
        "name": name,
        "chains": chains,
        "antenna_sets": [{"name": "Standard", "antennas": list(antennas)}],
        "modes": [{"name": "Data", "channels": listed, **mode}],
        "assessments": list(assessments),
    }


def device(*radios, **fields):
    antennas = [
        {"name": name, "gains": [{"from_mhz": 10, "to_mhz": 6000, "gain_dbi": gain_dbi}]}
        for name, gain_dbi in (("A", 2), ("B", 0))
    ]
    together = [{"name": "Both", "members": [{"radio": each["name"]} for each in radios]}] if radios[1:] else []
    return {"category": "mobile", "antennas": antennas, "radios": list(radios), "simultaneous": together, **fields}


def documents():
    """Return the devices, by name."""
    portable = {"category": "portable", "distance_cm": 0.5}
    old_method = portable | {"rules": ["fcc-pre-2021"]}
    sar = {"quantity": "sar_1g", "value": 0.8, "limit": 1.6, "unit": "W/kg", "reference": "SAR-17"}
    sar |= {"from_mhz": 2400, "to_mhz": 2500, "power_dbm": 20, "gain_dbi": 2, "distance_cm": 0.5}
    # Under one tune-up, rows tie. Engine 1 names the first, and engine 2 the one with the highest reading.
    tied = {2412: [17], 2437: [19], 2462: [18]}
    diversity = {"combining": "one_chain", "tune_up_dbm": 20}
    weak = diversity | {"tune_up_dbm": 6}
    ordinary = {
        "tune-up alone": device(radio("WLAN", {2412: [], 2462: []}, "AA", tune_up_dbm=20, combining="correlated")),
        "tied rows in a group": device(radio("WLAN", tied, tune_up_dbm=20), radio("BLE", {2402: [4], 2480: [4]})),
        "tied chains": device(radio("WLAN", {2412: [17, 19], 2462: [19, 17]}, "AA", **diversity)),
        "unequal chains": device(radio("WLAN", {2412: [17, 19]}, "AB", **diversity), rules=["fcc-2021", "jp-mic"]),
        "tied portable chains": device(radio("BLE", {2440: [3, 5]}, "AB", **weak), **old_method),
        "measured SAR": device(radio("WLAN", {2437: [20]}, assessments=[sar]), **portable),
        "fixed in Japan": device(radio("WLAN", {2437: [27]}), category="fixed", distance_cm=50, rules=["jp-mic"]),
        "portable by the old method": device(radio("BLE", {2402: [5.9], 2480: [6.1]}), **old_method),
        "failing": device(radio("WLAN", {2437: [40]})),
    }
    files = [*(CHECKOUT / "tests/data/verdicts").glob("*.json"), *(CHECKOUT / "calculations/reference").glob("*.json")]
    read = {file.stem: json.loads(file.read_bytes()) for file in sorted(files) if ".expected" not in file.name}
    return ordinary | {name: each for name, each in read.items() if "radios" in each}


def readings_of(api, url):
    """Return what the API says of a device's record, all of which a later release must still say."""

    def get(path):
        return api.get(url + path).raise_for_status().json()

    reports = get("reports/")["results"]
    history = get("history/")["results"]
    return {
        "history": [{key: each[key] for key in ("revision", "hash", "verdict", "worst_ratio")} for each in history],
        "approved": [each["revision"] for each in get("approvals/")["results"] if each["standing"]],
        "reports": [hashlib.sha256(api.get(each["file"]).content).hexdigest() for each in reports],
        "worse_than_filed": get("worse-than-filed/")["worse_than_filed"],
    }


def fill(engineer, reviewer):
    """Give each device two revisions, and approve and file what can be. Return what was recorded, by name."""
    urls = {}
    for name, document in documents().items():
        created = engineer.post("/api/v1/devices/", json=document | {"name": name}).raise_for_status().json()
        url = urls[name] = f"/api/v1/devices/{created['id']}/"
        filing = {"revision": 1, "kind": "original", "filed_on": "2024-03-01"}
        reviewer.post(f"{url}filings/", json=filing).raise_for_status()
        edit = {"distance_cm": 40} if name == "fixed in Japan" else {"model": "Mark 2"}
        engineer.patch(url, json=edit, headers={"If-Match": "*"}).raise_for_status()
        if reviewer.get(f"{url}evaluation/").json()["verdict"] in ("pass", "exempt", "fail"):
            for revision in (1, 2):
                reviewer.post(f"{url}approvals/", json={"revision": revision}).raise_for_status()
    for name in ("tied chains", "body-sar-over-limit"):
        reviewer.post(f"{urls[name]}reports/", json={"revision": 2, "number": name}).raise_for_status()
    return {
        name: {"url": url, "document": engineer.get(url).json(), "record": readings_of(reviewer, url)}
        for name, url in urls.items()
    }


def main(release):
    if BACKUP.exists():
        raise SystemExit(f"{BACKUP} is never made again.")
    set_up_django()
    BACKUP.parent.mkdir(exist_ok=True)
    with contextlib.chdir(release), installation(PYTHONPATH=".") as farfield:
        server = farfield.serve()
        with server.client(farfield.token("engineer")) as engineer, server.client(farfield.token("reviewer")) as api:
            recorded = fill(engineer, api)
        farfield.run("backup", BACKUP)
    RECORDED.write_text(json.dumps(recorded, ensure_ascii=False) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1])
