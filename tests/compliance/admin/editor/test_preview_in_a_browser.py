import pytest
from playwright.sync_api import expect

from devices.models import Upload
from tests.support.accessibility import serious_violations
from tests.support.documents import first_reading, store, stored
from tests.support.people import join
from tests.support.signed_in import device_url, sign_in
from tests.support.uploads import receive

BENCH = b"Mode,Frequency (MHz),Chain,Power (dBm)\n802.11b,2412,0,<b>36</b>\n802.11b,2437,0,-999\n"


@pytest.fixture
def page(page, live_server, lab):
    sign_in(page, live_server, join(lab, "engineer").user)
    return page


def test_a_stations_rejected_file_is_corrected_by_keyboard_and_retried(page, live_server, lab):
    rejected = receive(device_id := store(lab), BENCH)
    page.goto(live_server.url + device_url(device_id, f"uploads/{rejected.pk}"))
    page.get_by_role("link", name="Correct and retry").click()
    expect(page.locator("td.error")).to_have_text(["<b>36</b>", "-999"])
    assert serious_violations(page) == []
    page.get_by_role("button", name="Skip row 1").focus()
    for key in ("ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_role("button", name="Skip row 3", exact=True)).to_have_attribute("aria-pressed", "true")
    for key in ("ArrowUp", *["ArrowRight"] * 4, "3", "6", "Enter"):
        page.keyboard.press(key)
    expect(page.locator(".outcomes")).to_contain_text("Fail")
    expect(page.locator("td.corrected")).to_be_focused()
    page.emulate_media(color_scheme="dark")
    expect(page.locator("html")).to_have_class("dark")
    assert serious_violations(page) == []
    with page.expect_navigation():
        page.get_by_role("button", name="Store the readings").click()
    expect(page.get_by_role("row", name="Cell D2")).to_contain_text("<b>36</b>")
    assert first_reading(stored(device_id))["power_dbm"] == 36
    retry = Upload.objects.get(status="stored")
    assert (retry.file_id, retry.outcome["retry_of"]) == (rejected.file_id, str(rejected.pk))


def test_a_remedy_is_applied_in_one_click(page, live_server, lab):
    page.goto(live_server.url + device_url(store(lab), "upload"))
    content = b"Mode,Frequency (MHz),Chain,Power (dBm)\n802.11b,2412,1,36\n"
    page.locator("#file").set_input_files({"name": "bench.csv", "mimeType": "text/csv", "buffer": content})
    page.get_by_role("button", name="Set chain_map to 1=0").click()
    expect(page.locator(".outcomes")).to_contain_text("Fail")
    expect(page.get_by_label("Chain map")).to_have_value("1=0")


def test_a_paste_is_asked_what_an_upload_would_be(page, live_server, lab):
    page.goto(live_server.url + device_url(store(lab), "edit"))
    page.get_by_role("button", name="WLAN").first.click()
    page.get_by_text("Paste from Excel").click()
    page.get_by_label("A table with its headers").fill("Mode\tChain\tPower (dBm)\tPout (dBm)\n802.11b\t0\t18\t36\n")
    page.get_by_role("button", name="Save", exact=True).click()
    page.get_by_label("Frequency, if it has none").fill("2412")
    page.get_by_role("button", name="Read it again").click()
    expect(page.get_by_text("The table was not read")).to_be_visible()
    expect(page.locator("form[aria-busy]")).to_have_count(0)
    page.get_by_label("Columns to leave out").fill("Power (dBm)")
    page.get_by_role("button", name="Read it again").click()
    expect(page.get_by_text("Read 1 reading")).to_be_visible()
