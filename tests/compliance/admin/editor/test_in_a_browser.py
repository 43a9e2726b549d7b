import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from devices.models import Device, Revision
from devices.services import edit_device
from devices.uploads import services
from tests.support.accessibility import serious_violations
from tests.support.documents import AUTHOR, channels_of, everything, reference, simple, store, stored
from tests.support.people import join
from tests.support.signed_in import device_url, sign_in
from tests.support.uploads import one_reading, receive

LAB_TABLE = Path(__file__).parents[3] / "data" / "lab-table.tsv"


@pytest.fixture
def page(page, live_server, lab):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.on("dialog", lambda dialog: dialog.accept())
    sign_in(page, live_server, join(lab, "engineer").user)
    return page


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+V")


def press(page, name):
    page.get_by_role("button", name=name).click()
    expect(page.locator("form[aria-busy]")).to_have_count(0)


def save(page, reason):
    page.get_by_label("Reason", exact=True).fill(reason)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def test_from_an_empty_lab_to_an_issued_report(page, live_server, lab):
    page.goto(f"{live_server.url}/admin/")
    page.get_by_role("link", name="New device").last.click()
    page.get_by_label("Name", exact=True).fill("Access point")
    page.get_by_label("FCC ID").fill("9demo-ap1")
    page.get_by_label("Category").select_option("Mobile")
    page.locator("[value=fcc-2021]").uncheck()
    page.locator("[value=fcc-pre-2021]").check()
    page.get_by_label("Kind of radio").select_option("wifi-5")
    page.get_by_label("Chains").fill("1, 2")
    page.get_by_label("Antenna gain").fill("5")
    press(page, "Add it")
    page.get_by_label("Chain 1 (dBm): 802.11a, 5180 MHz").click()
    paste(page, LAB_TABLE.read_text())
    expect(page.get_by_label("Chain 2 (dBm): 802.11n HT40, 5795 MHz")).to_have_value("19.88")
    press(page, "Remove 2 channels with no power")
    page.get_by_label("Combining: 802.11a", exact=True).select_option("One at a time")
    save(page, "First results")

    expect(page.locator("#verdict")).to_contain_text("Pass")
    rows = page.locator("#rows tbody tr").all_inner_texts()
    for row, expected in zip(rows, reference("tune-up-mimo.expected")["rows"], strict=True):
        assert expected["mode"] in row
        assert {str(expected["frequency_mhz"]), f"{expected['exact_mw_cm2']:#.4g}"} <= {*row.split()}

    page.get_by_role("link", name="Edit", exact=True).click()
    page.get_by_label("Gain (dBi): WLAN 5 GHz antenna").fill("12")
    save(page, "Panel antenna")
    expect(page.locator("#verdict")).to_contain_text("Fail")

    page.get_by_role("link", name="History").click()
    for words in ("Panel antenna", "By engineer", "5 → 12 dBi", "Fail"):
        expect(page.locator("#revision-2")).to_contain_text(words)
    page.get_by_role("link", name="Revert to revision 1").click()
    with page.expect_navigation():
        page.get_by_role("button", name="Revert").click()

    sign_in(page, live_server, join(lab, "reviewer").user)
    page.goto(live_server.url + device_url("9DEMO-AP1"))
    expect(page.locator("#verdict")).to_contain_text("0.3161")
    page.get_by_role("link", name="Sign-off").click()
    page.get_by_role("button", name="Approve revision 3").click()
    expect(page.locator(".page-head")).to_contain_text("Approved")
    page.get_by_role("link", name="Reports").click()
    page.get_by_label(re.compile("number", re.I)).fill("R-001")
    page.get_by_role("button", name="Issue").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="R-001").click()
    assert Path(download.value.path()).read_bytes().startswith(b"%PDF")
    assert (Device.objects.count(), Revision.objects.count()) == (1, 3)


def test_the_grid_takes_keys_and_a_block_of_numbers_and_grows(page, live_server, lab):
    device_id = store(lab, simple(channels=2))
    page.goto(f"{live_server.url}{device_url(device_id, 'edit')}?path=radios[0].modes[0].channels[0].measurements[0]")
    expect(page.get_by_label("Chain 0 (dBm): 802.11b, 2412 MHz")).to_be_focused()
    paste(page, "1\r\n2\r\n")
    page.keyboard.press("Control+Z")
    expect(page.get_by_label("Chain 0 (dBm): 802.11b, 2412.001 MHz")).to_have_value("20")
    page.keyboard.type("11\n12\n")
    page.keyboard.press("ArrowLeft")
    paste(page, "2437\t13,5\t/\t14±1\r\n2462\toops\r\n")
    page.keyboard.press("Escape")
    page.keyboard.type("Retested\n")
    wrong = page.get_by_label("Chain 0 (dBm): 802.11b, 2462 MHz")
    expect(wrong).to_be_focused()
    expect(wrong).to_have_value("oops")
    expect(wrong).to_have_accessible_description(re.compile("is not a number"))
    assert serious_violations(page) == []
    with page.expect_navigation():
        page.keyboard.press("Control+D")
        page.keyboard.press("Control+S")
    found = [
        (c["frequency_mhz"], c["tune_up_dbm"], c["measurements"][0]["power_dbm"])
        for c in channels_of(stored(device_id))
    ]
    assert found == [(2412, None, 11), (2412.001, None, 12), (2437, 14, 13.5), (2462, None, 13.5)]


def test_more_cells_than_django_takes_fields_are_saved_and_none_beyond_the_page(page, live_server, lab):
    device_id = store(lab, simple(channels=101))
    page.goto(f"{live_server.url}{device_url(device_id, 'edit')}?path=radios[0].modes[0].channels[0].label")
    expect(page.get_by_label("Channel: 802.11b, 2412 MHz")).to_be_focused()
    paste(page, "A\n" * 101)
    expect(page.get_by_role("alert")).to_contain_text("Nothing was pasted")
    paste(page, "".join(f"{n}\t{2500 + n}\t9\t9\t10\t1\tMeter\t2026-01-19\n" for n in range(100)))
    page.locator("#modes").get_by_label("Name: new row").focus()
    paste(page, "".join(f"Mode {n}\t\tcorrelated\n" for n in range(40)))
    save(page, "Swept")
    channels = channels_of(stored(device_id))
    assert [len(each["measurements"]) for each in channels] == [2] * 100 + [1]


def test_each_view_is_accessible_in_light_and_dark_and_fits_a_tablet(page, live_server, lab):
    edit = live_server.url + device_url(store(lab, everything()), "edit")
    for path in ("name", "radios[0].name", "simultaneous"):
        page.set_viewport_size({"width": 1280, "height": 800})
        page.emulate_media(color_scheme="light")
        page.goto(f"{edit}?path={path}")
        assert serious_violations(page) == [], path
        page.set_viewport_size({"width": 768, "height": 1024})
        page.emulate_media(color_scheme="dark")
        expect(page.locator("html")).to_have_class("dark")
        assert serious_violations(page, "color-contrast") == [], path
        assert page.evaluate("document.documentElement.scrollWidth") == 768, path


def test_a_dropped_file_is_read_corrected_and_stored(page, live_server, lab):
    device_id = store(lab)
    page.goto(live_server.url + device_url(device_id, "upload"))
    dropped = page.evaluate_handle(
        "text => { const data = new DataTransfer(); data.items.add(new File([text], 'bench.csv')); return data }",
        "Mode,Frequency (MHz),Left\n802.11b,2412,36\n",
    )
    page.dispatch_event("main", "drop", {"dataTransfer": dropped})
    page.get_by_label("Read Left as").select_option("Conducted power")
    expect(page.locator(".outcomes")).to_contain_text("Fail")
    assert serious_violations(page) == []
    with page.expect_navigation():
        page.get_by_role("button", name="Store the readings").click()
    expect(page.get_by_role("status")).to_contain_text("Stored as revision 2")


def test_what_if_answers_as_one_types(page, live_server, lab):
    page.goto(live_server.url + device_url(store(lab), "what-if"))
    page.get_by_label("Power of WLAN").fill("20")
    expect(page.locator(".outcomes")).to_contain_text("3.969")
    assert serious_violations(page) == []


def test_typing_outlasts_a_lost_connection_and_a_colleagues_save(page, live_server, lab):
    device_id = store(lab)
    page.goto(live_server.url + device_url(device_id, "edit"))
    page.get_by_label("Model").fill("Mine")
    page.get_by_label("Reason", exact=True).fill("Renamed")
    page.route("**/edit/", lambda route: route.abort(), times=1)
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("still here")
    edit_device(device_id, lambda data: data.update(model="Theirs", applicant="Example Ltd"), AUTHOR)
    press(page, "Save")
    assert serious_violations(page) == []
    page.get_by_label("Mine:").check()
    save(page, "Renamed")
    assert (stored(device_id)["model"], stored(device_id)["applicant"]) == ("Mine", "Example Ltd")


def test_a_queued_files_receipt_follows_it_to_the_end(page, live_server, lab, monkeypatch):
    monkeypatch.setattr(services, "PROMPT_READINGS", 0)
    upload = receive(device_id := store(lab), one_reading(21))
    page.goto(live_server.url + device_url(device_id, f"uploads/{upload.pk}"))
    expect(page.get_by_role("progressbar")).to_be_visible()
    services.store_queued(device_id)
    expect(page.get_by_role("link", name="2: what changed")).to_be_visible(timeout=20_000)
