"""Entering assessments and bands in a browser, as a new user would."""

import pytest
from playwright.sync_api import expect

from devices.models import Device
from tests.support.accessibility import serious_violations
from tests.support.documents import channels_of, stored
from tests.support.people import join
from tests.support.signed_in import sign_in


@pytest.fixture
def page(page, live_server, lab):
    page.on("dialog", lambda dialog: dialog.accept())
    sign_in(page, live_server, join(lab, "engineer").user)
    page.goto(f"{live_server.url}/admin/devices/device/add/")
    page.get_by_label("Name", exact=True).fill("Product")
    page.get_by_label("Kind of radio").select_option("other")
    return page


def press(page, name):
    page.get_by_role("button", name=name).click()
    expect(page.locator("form[aria-busy]")).to_have_count(0)


def add_row(page, kind, **cells):
    for name, text in cells.items():
        page.locator(f"[name='{kind}.new0.{name}']").fill(text)


def add_assessment(page, quantity, **cells):
    page.get_by_text("Add an assessment").click()
    page.locator("[name='assessments.new0.quantity']").select_option(quantity)
    add_row(page, "assessments", **cells)
    press(page, "Add it")


def save(page):
    with page.expect_navigation():
        page.get_by_role("button", name="Save").click()
    return stored(Device.objects.get().pk)


def test_a_phones_head_and_body_sar_over_an_lte_band(page):
    expect(page.get_by_label("Reflection factor")).to_be_visible()
    page.get_by_label("Category").select_option("Portable")
    expect(page.get_by_label("Reflection factor")).to_be_hidden()
    page.get_by_label("Distance (cm)").fill("0")
    page.get_by_label("Antenna gain").fill("-1.234")
    press(page, "Add it")
    press(page, "Device and antennas")
    page.locator("#gains [name$='.from_mhz']").first.fill("1800")
    page.locator("#gains [name$='.to_mhz']").first.fill("2000")
    page.get_by_role("button", name="Radio", exact=True).first.click()
    add_row(page, "channels", parent="LTE B2", frequency_mhz="1.85-1.91 GHz", tune_up_dbm="23±1")
    press(page, "Check")
    expect(page.get_by_label("Frequency (MHz): LTE B2, 1850 to 1910 MHz")).to_have_value("1850–1910")
    expect(page.locator("[name='assessments.new0.power_dbm']")).to_have_attribute("placeholder", "24")
    add_assessment(page, "SAR over 1 g", reference="SAR-1", position="head", value="0.329")
    add_assessment(page, "SAR over 1 g", reference="SAR-1", position="body", value="1.14", distance_cm="1")
    assert not serious_violations(page)

    head, body = save(page)["radios"][0]["assessments"]
    filled = {"from_mhz": 1850, "to_mhz": 1910, "power_dbm": 24, "gain_dbi": -1.23, "unit": "W/kg", "limit": None}
    assert head.items() >= (filled | {"distance_cm": 0, "position": "head"}).items()
    assert body.items() >= (filled | {"distance_cm": 1, "position": "body"}).items()
    expect(page.locator("#verdict")).to_contain_text("0.7125")  # 1.14 / 1.6
    expect(page.locator("#rows")).to_contain_text("SAR-1, body: 1.140 ≤ 1.600 W/kg (SAR over 1 g)")
    expect(page.locator("#rows")).to_contain_text("SAR-1, head: 0.3290 ≤ 1.600 W/kg (SAR over 1 g)")


def test_a_charger_with_fields_and_no_power_or_antenna(page):
    page.get_by_label("Category").select_option("Mobile")
    press(page, "Add it")
    add_row(page, "channels", parent="Charging", frequency_mhz="110 to 205 kHz")
    add_assessment(page, "E field", reference="Probe", value="61.4")
    add_assessment(page, "H field", reference="Probe", value="0.815")

    device = save(page)
    assert [(each["frequency_mhz"], each["to_mhz"]) for each in channels_of(device)] == [(0.11, 0.205)]
    entered = [(a["unit"], a["power_dbm"], a["gain_dbi"], a["distance_cm"]) for a in device["radios"][0]["assessments"]]
    assert entered == [("V/m", None, None, 20), ("A/m", None, None, 20)]
    expect(page.locator("#verdict")).to_contain_text("Pass")
    expect(page.locator("#verdict")).to_contain_text("0.2500")  # (0.815 / 1.63)²


def test_it_fills_in_before_the_new_antennas_range_is_typed(page):
    page.get_by_label("Antenna gain").fill("2")
    press(page, "Add it")
    add_row(page, "channels", parent="LTE B2", frequency_mhz="1850-1910", tune_up_dbm="23")
    press(page, "Check")
    for name, value in {"from_mhz": "1850", "to_mhz": "1910", "power_dbm": "23", "gain_dbi": "2"}.items():
        expect(page.locator(f"[name='assessments.new0.{name}']")).to_have_attribute("placeholder", value)
