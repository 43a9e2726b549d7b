"""Makes this release's sample backup, once, when it is released: `python -m tests.support.sample_backup`."""

import hashlib
import json

from compliance import __version__
from compliance.runtime.startup import set_up_django
from tests.support.processes import CHECKOUT, installation

SAMPLES = CHECKOUT / "tests/data/backups"
DEVICE = "/api/v1/devices/M82-DS561DS562/"
TABLE = "radio,mode,frequency_mhz,chain,power_dbm\nWLAN,802.11b,2437,0,21.5\n"


def facts(api, report_path):
    """Return the facts about the sample that every later release must still report after restoring it."""
    history = api.get(f"{DEVICE}history/").raise_for_status().json()["results"]
    fields = ("revision", "hash", "actor", "reason", "verdict")
    return {
        "revisions": [{field: entry[field] for field in fields} for entry in history],
        "approved": [entry["revision"] for entry in api.get(f"{DEVICE}approvals/").json()["results"]],
        "report_path": report_path,
        "report_sha256": hashlib.sha256(api.get(report_path).raise_for_status().content).hexdigest(),
    }


def main():
    if any((SAMPLES / f"{__version__}.{kind}").exists() for kind in ("zip", "json")):
        raise SystemExit(f"Release {__version__} already has its sample backup. Raise the version first.")
    set_up_django()
    from tests.support.documents import everything, reference

    SAMPLES.mkdir(exist_ok=True)
    with installation() as farfield:
        server = farfield.serve()
        with server.client(farfield.token("engineer")) as engineer, server.client(farfield.token("reviewer")) as api:
            for document in (reference("single-chain-module"), everything()):
                engineer.post("/api/v1/devices/", json=document).raise_for_status()
            engineer.post(f"{DEVICE}uploads/?reason=Mid+channel", files={"file": ("run.csv", TABLE)}).raise_for_status()
            api.post(f"{DEVICE}approvals/", json={"revision": 2}).raise_for_status()
            report = api.post(f"{DEVICE}reports/", json={"revision": 2, "number": "R-1"}).raise_for_status().json()
            recorded = facts(api, report["file"].removeprefix(server.url))
        farfield.run("backup", SAMPLES / f"{__version__}.zip")
    (SAMPLES / f"{__version__}.json").write_text(json.dumps(recorded, indent=2) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
