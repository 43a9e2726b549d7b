import io
from pathlib import Path
from urllib.parse import urlencode

import pytest
import xlsxwriter
from django.core.files.uploadedfile import SimpleUploadedFile

from devices.errors import InvalidError
from devices.models import Upload
from devices.uploads import profiles, services
from tests.support.documents import AUTHOR, first_reading, store, stored
from tests.support.people import join
from tests.support.signed_in import client_of, device_url
from tests.support.uploads import one_reading, receive, send, table

FILE = table("802.11b,2412,0,3b,", "802.11b,2437,0,-999,")
FIXES = {"cells": "D2=36", "skip": "3"}


@pytest.fixture
def post(lab):
    client, device = client_of(join(lab, "engineer").user), store(lab)

    def post(content, key="", **options):
        return send(client, device, content, urlencode(options), **{"Idempotency-Key": key})

    post.device, post.client = device, client
    return post


def workbook():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        for name, frequency_mhz in (("Low, 1", 2412), ("High", 2462), ("Old", 2437)):
            sheet = book.add_worksheet(name)
            sheet.write_row("B2", ["mode", "frequency_mhz", "chain", "power_dbm"])
            sheet.write_row("B3", ["802.11b", frequency_mhz, "0", 18.5])
        sheet.hide()
    return file.getvalue()


def test_corrections_are_read_and_listed_and_the_file_is_kept_as_it_came(post):
    receipt = post(FILE, **FIXES).json()
    assert (receipt["status"], receipt["readings"], receipt["verdict"]) == ("stored", 1, "fail")
    assert receipt["corrections"] == [
        {"sheet": "", "line": 3, "cell": None, "original": "802.11b | 2437 | 0 | -999 | ", "text": None},
        {"sheet": "", "line": 2, "cell": "D2", "original": "3b", "text": "36"},
    ]
    assert post.client.get(receipt["file"]).getvalue() == FILE


def test_a_workbooks_cell_has_the_address_that_a_spreadsheet_shows(post):
    receipt = post(workbook(), cells='"low, 1!E3=36"').json()
    assert receipt["corrections"] == [{"sheet": "Low, 1", "line": 3, "cell": "E3", "original": "18.5", "text": "36"}]
    assert first_reading(stored(post.device))["power_dbm"] == 36


def test_a_line_of_json_is_skipped(post):
    line = '{"mode": "802.11b", "frequency_mhz": 2412, "chain": "0", "power_dbm": %s}\n'
    assert post((line % -999 + line % 36).encode(), skip="1").json()["verdict"] == "fail"


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"skip": "Mid!3"}, 'no sheet "Mid"'),
        ({"skip": "3"}, "names no sheet"),
        ({"skip": "High!4"}, "past the end"),
        ({"skip": "Old!3"}, "is not read"),
        ({"cells": "High!F3=1"}, "the last column is E"),
        ({"cells": "High!E3=1,high!e3=2"}, "corrected twice"),
        ({"cells": "High!E3=1", "skip": "High!3"}, "its row is skipped"),
        ({"cells": "High!E3"}, "is not a cell"),
        ({"skip": "9-3"}, "is not a row"),
        ({"frequency": "2412-2462"}, "not one frequency"),
        ({"ignore": "chain", "columns": "mode=Chain"}, "Keep one"),
    ],
)
def test_an_option_that_cannot_take_effect_is_an_error(post, options, said):
    assert said in post(workbook(), **options).json()["errors"][0]["message"]
    assert not Upload.objects.filter(status="stored").exists()


def test_skipping_a_row_does_not_hand_the_next_one_to_another_mode(post):
    content = table("802.11b,2412,0,18,", "802.11g,2412,0,-999,", ",2437,0,17,")
    [error] = post(content, skip="3").json()["errors"]
    assert (error["line"], error["column"]) == (4, 1)
    assert post(content, skip="3", cells="A4=802.11g").json()["readings"] == 2


def test_corrections_count_in_a_repeated_key(post):
    codes = [post(FILE, "k", **fixes).status_code for fixes in (FIXES, FIXES, FIXES | {"cells": "D2=16"})]
    assert (codes, Upload.objects.count()) == ([201, 201, 409], 1)


def test_a_queued_retry_keeps_its_corrections_and_the_upload_that_it_retries(post, monkeypatch):
    monkeypatch.setattr(services, "PROMPT_BYTES", 0)
    rejected = receive(post.device, FILE)
    services.store_queued(post.device)
    url = device_url(post.device, f"uploads/{rejected.pk}/retry")
    previewed = post.client.post(url, FIXES).context["previewed"]
    post.client.post(url, FIXES | {"previewed": previewed, "do": "store"})
    queued = Upload.objects.get(status="queued")
    services.store_queued(post.device)
    receipt = post.client.get(f"/api/v1/uploads/{queued.pk}/").json()
    assert (receipt["status"], receipt["retry_of"], len(receipt["corrections"])) == ("stored", str(rejected.pk), 2)
    assert post.client.get(device_url(post.device, f"uploads/{queued.pk}/retry")).status_code == 409


def test_only_an_editor_of_the_lab_opens_a_rejected_file(post, lab, other_lab):
    url = device_url(post.device, f"uploads/{receive(post.device, FILE).pk}/retry")
    members = join(lab, "viewer"), join(other_lab, "manager")
    assert [client_of(each.user).get(url).status_code for each in members] == [403, 404]


def test_a_profile_keeps_frequency_and_ignore_but_no_correction(post, lab):
    with pytest.raises(InvalidError, match="a profile cannot keep it"):
        profiles.save_profile(lab, "Bench", FIXES, AUTHOR)
    profiles.save_profile(lab, "Bench", {"frequency": "2.412 GHz", "ignore": "Pout"}, AUTHOR)
    assert post(b"Mode,Chain,Power (dBm),Pout\n802.11b,0,36,37\n", profile="Bench").status_code == 201
    assert first_reading(stored(post.device))["power_dbm"] == 36


def test_a_preview_has_the_findings_that_the_device_would_gain(post):
    assert post(one_reading(20), dry_run="true").json()["new_findings"] == []
    far_outside_the_antenna = table("802.11b,900,0,20,")
    assert "error" in [each["severity"] for each in post(far_outside_the_antenna, dry_run="1").json()["new_findings"]]


def test_a_large_files_grid_is_bounded_and_shows_its_problem(post):
    rows = [f"802.11b,2412,0,{-999 if n == 2500 else 10},S{n}" for n in range(3000)]
    page = post.client.get(device_url(post.device, f"uploads/{receive(post.device, table(*rows)).pk}/retry"))
    [sheet] = page.context["grid"].sheets
    assert [row.address.line for row in sheet.rows] == [*range(1, 201), 2502]
    assert [cell.text for cell in sheet.rows[-1].cells if cell.state == "error"] == ["-999"]


def test_the_grid_never_labels_a_column_of_powers_across_as_something_else(post):
    file = SimpleUploadedFile("lte.tsv", (Path(__file__).parents[2] / "data/files/cell-across-a.tsv").read_bytes())
    [sheet] = post.client.post(device_url(post.device, "upload"), {"file": file}).context["grid"].sheets
    fields = [each and each.column.field for each in sheet.rows[0].meanings]
    assert fields[2] == "mode"
    assert set(fields[5:8]) <= {None, "power_dbm"}
