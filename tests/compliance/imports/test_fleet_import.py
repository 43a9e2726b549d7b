import io
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest
from django.db import connection

from compliance.imports import fleet_import
from devices.models import AuditEvent, Device, FleetImport, StoredFile
from tests.support.documents import AUTHOR, first_reading, stored
from tests.support.tools import wait_until
from tests.support.uploads import table

HEADER = "FCC ID,Name,Radio,Mode,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm),Printed density"
# 23 dBm of EIRP is 0.039694 mW/cm² at 20 cm, and 43 dBm is 3.9694.
FLEET = table(
    "2AXYZ-GW1,Gateway,WLAN,802.11b,2437,20,3,20,0.040",
    "2AXYZ-GW1,Gateway,WLAN,802.11g,2437,20,3,20,0.0400",
    "2AXYZ-BAD,Broken,WLAN,802.11b,2437,high,3,20,",
    ",Bridge,WLAN,802.11a,5180,30,13,20,3.97",
    header=HEADER,
)


def post(client, content=FLEET, query=""):
    return client.generic("POST", f"/api/v1/imports/?{query}", content, "text/csv")


def statuses(answer):
    return [device["status"] for device in answer.json()["devices"]]


def test_each_device_has_its_own_result_and_a_faulty_one_holds_up_no_other(api):
    answer = post(api, query="filename=fleet.csv")
    gateway, broken, bridge = answer.json()["devices"]
    assert (answer.status_code, statuses(answer)) == (201, ["created", "rejected", "created"])
    assert (gateway["verdict"], bridge["verdict"], broken["errors"][0]["line"]) == ("pass", "fail", 4)
    assert api.get(f"/api/v1/devices/{bridge['id']}/evaluation/").json()["results"][0]["worst_ratio"] == pytest.approx(
        3.9694, rel=1e-4
    )
    [revision] = api.get("/api/v1/devices/2AXYZ-GW1/history/").json()["results"]
    assert (revision["actor"], revision["source"], revision["reason"]) == (
        "engineer",
        "import",
        "Imported from fleet.csv",
    )
    assert api.get(answer["Location"]).json() == answer.json()
    assert api.get(answer.json()["file"]).content == FLEET
    assert AuditEvent.objects.get(kind="upload").details["created"] == 2


def test_only_rows_beyond_the_old_reports_rounding_are_listed(api):
    report = post(api).json()
    [difference] = [each for device in report["devices"] for each in device["differences"]]
    assert (report["counts"]["compared"], difference["line"], difference["printed"]) == (3, 3, "0.0400")
    assert difference["power_density_mw_cm2"] == pytest.approx(0.039694, rel=1e-4)


def test_a_preview_gives_the_same_results_and_stores_nothing(api):
    preview = post(api, query="dry_run=true")
    assert (preview.status_code, preview.json()["status"], preview.json()["id"]) == (200, "preview", None)
    assert (Device.objects.count(), StoredFile.objects.count()) == (0, 0)
    assert [each | {"id": None} for each in post(api).json()["devices"]] == preview.json()["devices"]


def test_importing_again_doubles_nothing_and_overwrites_no_ones_work(api):
    gateway, _, bridge = (each["id"] for each in post(api).json()["devices"])
    assert statuses(post(api, FLEET.replace(b"high", b"9"))) == ["unchanged", "created", "unchanged"]
    api.patch(f"/api/v1/devices/{bridge}/", {"fcc_id": "2AXYZ-BR1"})
    corrected = FLEET.replace(b",20,3,", b",19,3,")
    assert statuses(post(api, corrected)) == ["kept", "rejected", "kept"]
    assert statuses(post(api, corrected, "update=true")) == ["updated", "rejected", "kept"]
    assert (first_reading(stored(gateway))["power_dbm"], stored(bridge)["revision"]) == (19, 2)
    assert Device.objects.count() == 3


def test_imports_at_once_add_each_device_once(lab):
    def run(_):
        try:
            return fleet_import.start_import(lab, FLEET, {}, AUTHOR).outcome["counts"]["created"]
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert sum(pool.map(run, range(4))) == Device.objects.count() == 2


def test_a_file_that_is_no_fleet_table_is_refused_and_kept(api):
    answer = post(api, b"%PDF-1.7")
    assert (answer.status_code, answer.json()["status"]) == (422, "rejected")
    assert api.get(answer.json()["file"]).content == b"%PDF-1.7"
    assert post(api, query="radio=WLAN").status_code == 400


def test_an_import_is_its_labs_own(api, api_as, outsider):
    report = post(api).json()
    assert [outsider.get(report[link]).status_code for link in ("url", "file")] == [404, 404]
    assert [len(each.get("/api/v1/imports/").json()["results"]) for each in (api, outsider)] == [1, 0]
    assert [post(api_as(role)).status_code for role in ("viewer", "station")] == [403, 403]
    assert statuses(post(outsider)) == ["created", "rejected", "created"]


def test_the_templates_own_example_imports_and_agrees(api):
    workbook = openpyxl.load_workbook(io.BytesIO(api.get("/api/v1/imports/template.xlsx").content))
    for row in workbook.worksheets[1].iter_rows(min_row=5, max_row=7, values_only=True):
        workbook["Fleet"].append(row)
    workbook.save(filled := io.BytesIO())
    report = post(api, filled.getvalue()).json()
    assert {name: count for name, count in report["counts"].items() if count} == {"created": 1, "compared": 3}
    assert all(column["field"] for column in report["columns"])
    assert report["warnings"] == []


def test_a_long_table_goes_to_a_worker(api, farfield, monkeypatch):
    monkeypatch.setattr(fleet_import, "MAX_INLINE_DEVICES", 2)
    answer = post(api)
    assert (answer.status_code, answer.json()["progress"]["stage"]) == (202, "waiting")
    farfield.worker("--queue", "bulk")
    wait_until(FleetImport.objects.filter(status="stored").exists, "the import")
    assert statuses(api.get(answer["Location"])) == ["created", "rejected", "created"]


def test_the_command_prints_a_result_per_device(farfield, lab):
    (file := farfield.folder / "fleet.csv").write_bytes(FLEET)
    printed = [
        " ".join(line.split()) for line in farfield.run("import", file, "--lab", "lab", status=1).stdout.split("\n")
    ]
    assert "5 Bridge created fail 3.969" in printed
    assert "3 2AXYZ-GW1 WLAN 802.11g 2437 0.0400 0.03969" in printed
    assert "Devices: 2 created, 1 rejected. Printed densities: 2 of 3 agree." in printed
    assert "exists" in farfield.run("import", file, "--template", status=2).stderr
    assert file.read_bytes() == FLEET
