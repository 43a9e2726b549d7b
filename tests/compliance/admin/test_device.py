import html
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from devices.models import Attachment, Device, Head
from devices.uploads.services import receive
from tests.compliance.exhibits import samples
from tests.support.documents import AUTHOR, channels_of, reference, simple, store, stored
from tests.support.signed_in import device_url, words_of


@pytest.mark.parametrize(
    ("document", "sentence"),
    [
        (simple(20), "The closest is WLAN / 802.11b at 2412 MHz, with 0.03969 mW/cm² against a limit of 1.000 mW/cm²."),
        (simple(40), "Over the limit: WLAN / 802.11b at 2412 MHz, with 3.969 mW/cm² against a limit of 1.000 mW/cm²."),
        (simple(20, rules=["eu-1999-519"]), "with 0.3969 W/m² against a limit of 10.00 W/m²."),
        (simple(20, radios=[]), "The device has no radio."),
        (simple(20, category="portable", distance_cm=0.5), "Calculation cannot clear WLAN / 802.11b at 2412 MHz"),
        (simple(-10, category="portable", distance_cm=0.5), "No further evaluation is needed."),
    ],
)
def test_the_verdict_comes_with_its_reason(signed_in, lab, document, sentence):
    assert sentence in words_of(signed_in("viewer").get(device_url(store(lab, document))))


def test_the_rule_set_that_decides_is_shown_first(signed_in, lab):
    # Canada allows 5.37 W/m² at 2412 MHz, and the FCC 10.
    url, viewer = device_url(store(lab, simple(33, rules=["fcc-2021", "ised-rss102-6"]))), signed_in("viewer")
    assert viewer.get(url).context["result"].rule == "ised-rss102-6"
    other = viewer.get(url, {"rule": "fcc-2021"})
    assert other.context["result"].verdict == "pass"
    assert "Over the limit" in other.text


def test_a_groups_bar_stacks_its_members_against_the_limit(signed_in, lab):
    bars = signed_in("viewer").get(device_url(store(lab, reference("repeater-access-point")))).context["bars"]
    _, (low, high) = bars["groups"][0]
    # 17.7571 dBm into 4.1 dBi, twice, and 22.28 dBm into 3.5 dBi.
    assert low.width / bars["limit"] == pytest.approx(2 * 0.030509, abs=5e-4)
    assert high.width / bars["limit"] == pytest.approx(0.075289, abs=5e-4)
    assert high.start == pytest.approx(low.start + low.width)


def test_density_falls_two_decades_for_each_decade_of_distance(signed_in, lab):
    plot = signed_in("viewer").get(device_url(store(lab))).context["plot"]
    x, y = ({tick.label: tick.at for tick in plot[axis]} for axis in ("x_ticks", "y_ticks"))
    (x1, y1), (x2, y2) = plot["lines"][0]["ends"]
    # 199.5 mW spread over a sphere of 10 cm is 0.1588 mW/cm².
    at_10_cm = y1 + (y2 - y1) * (x["10"] - x1) / (x2 - x1)
    assert 10 ** ((at_10_cm - y["1"]) / (y["10"] - y["1"])) == pytest.approx(0.1588, rel=0.01)
    assert (y2 - y1) / (y["1"] - y["10"]) == pytest.approx(2 * (x2 - x1) / (x["10"] - x["1"]), rel=0.01)


def test_a_long_table_begins_with_its_worst_row_which_explains_itself(signed_in, lab):
    data, viewer = simple(channels=250), signed_in("viewer")
    channels_of(data)[240]["measurements"][0]["power_dbm"] = 30
    response = viewer.get(device_url(store(lab, data)))
    assert [each.row.frequency_mhz for each in response.context["table"] if each.is_worst] == [2412.24]
    assert len(response.context["table"]) == 100
    link = html.unescape(re.search(r'href="([^"]+)" data-explain', response.text)[1])
    assert "30.00 dBm = 1000 mW" in words_of(viewer.get(link))


def test_a_device_deleted_behind_the_admins_back_can_be_reverted(signed_in, lab):
    device_id, engineer = store(lab, simple(radios=[], antennas=[])), signed_in("manager")
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM devices_device")
    assert "deleted directly in the database" in engineer.get(device_url(device_id)).text
    for tab in ("history", "sign-off", "filings", "attachments", "uploads"):
        assert engineer.get(device_url(device_id, tab)).status_code == 200
    engineer.post(device_url(device_id, "revert/1"), {"base": 2})
    assert Device.objects.get().name == "Sensor"


def test_an_attachment_comes_back_as_a_download_and_only_from_its_device(signed_in, lab):
    device_id, engineer = store(lab), signed_in("engineer")
    engineer.post(device_url(device_id, "attachments"), {"file": SimpleUploadedFile("gain.html", b"<p>3 dBi")})
    path = f"attachments/{Attachment.objects.get().pk}"
    response = engineer.get(device_url(device_id, path))
    assert (response.content, response["Content-Disposition"]) == (b"<p>3 dBi", 'attachment; filename="gain.html"')
    assert engineer.get(device_url(store(lab), path)).status_code == 404


def test_a_refused_upload_says_why(signed_in, lab):
    device_id, viewer = store(lab), signed_in("viewer")
    content = b"Mode,Frequency (MHz),Chain,Power (dBm)\n802.11b,2412,7,20\n"
    upload = receive(Head.objects.get(), content, {}, AUTHOR).upload
    for tab in ("uploads", f"uploads/{upload.pk}"):
        assert re.search(r'Refused .*Line 2: .*"7"', words_of(viewer.get(device_url(device_id, tab))))


def test_an_archived_device_offers_only_to_come_back(signed_in, lab):
    device_id, engineer = store(lab), signed_in("engineer")
    page = engineer.post(device_url(device_id, "archive"), {"reason": "Cancelled"}, follow=True).text
    assert ("/restore/" in page, "/archive/" in page, stored(device_id)["archived"]) == (True, False, True)
    engineer.post(device_url(device_id, "restore"))
    assert not stored(device_id)["archived"]


def test_a_copy_needs_an_fcc_id_of_its_own(signed_in, lab):
    url, engineer = device_url(store(lab, simple(fcc_id="9DEMO-A")), "copy"), signed_in("engineer")
    refused = engineer.post(url, {"name": "Mark 2", "fcc_id": "9demo-a"})
    assert "has the FCC ID 9DEMO-A" in refused.context["form"].errors["fcc_id"][0]
    assert "Mark 2 Pass Not approved FCC ID 9DEMO-B" in words_of(
        engineer.post(url, {"name": "Mark 2", "fcc_id": "9demo-b"}, follow=True)
    )


def test_radios_are_copied_into_a_host_of_ones_own_lab_only(signed_in, lab, other_lab):
    url, engineer = device_url(store(lab), "copy-radios"), signed_in("engineer")
    ours, theirs = (store(each, simple(radios=[])) for each in (lab, other_lab))
    assert "host" in engineer.post(url, {"host": theirs, "radios": "WLAN"}).context["form"].errors
    engineer.post(url, {"host": f"http://localhost{device_url(ours)}", "radios": "WLAN"})
    assert [len(stored(each)["radios"]) for each in (ours, theirs)] == [1, 0]


def test_distance_to_keep_is_the_furthest_of_all_rule_sets(signed_in, lab):
    # The FCC's ratio of 0.06 decides, and allows 20 cm. Canada's result was measured, so it holds only from 50 cm.
    data = simple(30, distance_cm=50, rules=["fcc-2021", "ised-rss102-6"])
    measured = {"quantity": "power_density", "value": 0.1, "limit": 5.37, "unit": "W/m²", "reference": "PD-1"}
    held = {"from_mhz": 2400, "to_mhz": 2500, "power_dbm": 30, "gain_dbi": 3, "distance_cm": 50}
    data["radios"][0]["assessments"] = [measured | held | {"rules": ["ised-rss102-6"]}]
    words = words_of(signed_in("viewer").get(device_url(store(lab, data))))
    assert "Keep at least 50 cm" in words
    assert "Allowed gain dBi at 50 cm" in words


def test_radiated_reading_is_offered_no_gain(signed_in, lab):
    data = simple()
    channels_of(data)[0]["measurements"] = [{"eirp_dbm": 23}]
    assert "0.03969 14.01 – " in words_of(signed_in("viewer").get(device_url(store(lab, data))))


def test_low_ratio_of_a_device_that_needs_a_measurement_is_no_margin(signed_in, lab):
    url, viewer = device_url(store(lab, samples.spread(10, frequencies_mhz=(13.56, 2450)))), signed_in("viewer")
    headline = words_of(viewer.get(url)).partition("Findings")[0]
    assert "Worst ratio so far" in headline
    assert not [words for words in ("Margin", "Limit reached", "Keep at least") if words in headline]
    assert viewer.get("/admin/").context["chart"]["total"] == 0
    assert "Spread" not in words_of(viewer.get("/admin/devices/device/", {"margin": "20-30"}))


def test_device_that_fails_by_measurement_shows_no_nearer_distance(signed_in, lab):
    data = samples.reader()
    measured = {"quantity": "power_density", "value": 2, "limit": 1, "unit": "mW/cm²", "reference": "PD-1"}
    held = {"from_mhz": 2400, "to_mhz": 2500, "power_dbm": 30, "gain_dbi": 3, "distance_cm": 20}
    data["radios"][1]["assessments"] = [measured | held]
    words = words_of(signed_in("viewer").get(device_url(store(lab, data))))
    assert "Over the limit" in words
    assert "Limit reached at" not in words
