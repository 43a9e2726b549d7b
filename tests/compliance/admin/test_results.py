"""How the pages, the API and the terminal show bands, reflection, assessments and partly exempt verdicts."""

import io
import json
import re
from typing import get_args

import openpyxl
import pytest
from click.testing import CliRunner

from calculations.evaluations import current_evaluation, reading
from calculations.rf import display, finding_codes
from calculations.rf.results import VERDICTS
from compliance.cli import main
from compliance.cli.upload import _headline
from devices.documents import vocabulary
from devices.services import edit_device
from tests.support import studies
from tests.support.documents import AUTHOR, channels_of, everything, simple, store
from tests.support.examples import band, charger, cited, partly_exempt
from tests.support.people import api_client, join
from tests.support.signed_in import device_url, words_of
from tests.support.uploads import send, table

PARTLY = "Pass, partly by exemption"
RULES = list(get_args(vocabulary.RuleId))
CHOICES = [each for kind in (vocabulary.BodyPart, vocabulary.Combining, vocabulary.Quantity) for each in get_args(kind)]
CODES = [each.code for each in vars(finding_codes).values() if isinstance(each, finding_codes.Cause)]
IDS = [*RULES, "1mw", *(each for each in (*VERDICTS, *display.TEST_LABELS, *CHOICES, *CODES) if "_" in each)]
ANY_ID = re.compile(rf".{{0,40}}\b(?:{'|'.join(IDS)})\b")


@pytest.fixture
def engineer(signed_in):
    return signed_in("engineer")


@pytest.fixture
def station(lab):
    return api_client(join(lab, "engineer", "scripted"))


def terminal(document, *options):
    return CliRunner().invoke(main, ["evaluate", "-", *options], input=json.dumps(document)).stdout


def workbook_text(response):
    book = openpyxl.load_workbook(io.BytesIO(response.getvalue()))
    return " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)


def test_people_never_see_an_id(engineer, station, lab):
    diversity = everything() | {"rules": RULES}
    diversity["radios"][0]["modes"][0] |= {"combining": "one_chain", "streams": 1}
    documents = [diversity, partly_exempt(rules=RULES), band(rules=RULES, category="fixed"), cited(4), charger()]
    texts = [terminal(document, "--explain") for document in documents]
    for device in [store(lab, document) for document in documents]:
        edit_device(device, lambda data: data.update(body_part="implant", rules=["eu-1999-519"]), AUTHOR)
        pages = [device_url(device, tab) for tab in ("change", "inputs", "history", "compare", "what-if", "edit")]
        pages += [f"{device_url(device, 'compare')}?to=1", f"{device_url(device, 'inputs')}?revision=1"]
        pages += [f"{device_url(device)}?revision=1&rule={rule}" for rule in RULES[:5]]
        for response in map(engineer.get, pages):
            assert response.status_code == 200
            texts.append(words_of(response))
    study = studies.start(station, rules=RULES[:2], filters={"verdict": ["needs_evaluation"], "rule": "eu-1999-519"})
    studies.finish()
    study = f"/admin/studies/{study.split('/')[-2]}/"
    for response in map(engineer.get, ("/admin/", "/admin/devices/device/", "/admin/studies/", study, "/admin/audit/")):
        assert response.status_code == 200
        texts.append(words_of(response))
    texts.append(workbook_text(engineer.get(f"{study}export/")))
    texts.append(_headline(send(station, store(lab, cited(4)), table("802.11b,2412,0,6,")).json()))
    assert "needs evaluation" in texts[-1]
    assert {found for text in texts for found in ANY_ID.findall(text)} == set()


def test_a_partly_exempt_verdict_reads_so_everywhere_and_stays_exempt_in_the_api(engineer, station, lab):
    device = store(lab, partly_exempt())
    receipt = send(station, device, table("WLAN,802.11b,2412,0,19", header="radio,mode,frequency_mhz,chain,power_dbm"))
    study = f"/admin/studies/{studies.start(station, distance_cm=1).split('/')[-2]}/"
    studies.finish()
    reviewer, url = api_client(join(lab, "reviewer")), f"/api/v1/devices/{device}"
    assert reviewer.post(f"{url}/approvals/", {"revision": 2}).status_code == 201
    assert reviewer.post(f"{url}/reports/", {"revision": 2, "number": "R-1"}).status_code == 201
    tabs = ("change", "history", "compare", "what-if", "edit", "uploads", "reports")
    pages = [device_url(device, tab) for tab in tabs]
    pages += [f"{device_url(device)}?revision=1", device_url(device, f"uploads/{receipt.json()['id']}"), study]
    for page in (*pages, "/admin/devices/device/", "/admin/devices/device/?as_of=2999-01-01"):
        response = engineer.get(page)
        assert PARTLY in words_of(response), page
        # Only the Bluetooth row and the filter's choice may say "Exempt".
        assert ("</span>Exempt<" in response.text) == bool(re.search("/(change|what-if)/", page)), page
    assert workbook_text(engineer.get(f"{study}export/")).count(PARTLY) == 2
    assert _headline(receipt.json()).startswith(PARTLY.lower())
    assert terminal(partly_exempt()).endswith(f"Verdict: {PARTLY.lower()}\n")
    for body in (receipt.json(), station.get("/api/v1/devices/").json()["results"][0], current_evaluation(device)):
        assert (body["verdict"], body["partly_exempt"]) == ("exempt", True)


def occupational_mast():
    data = band(40, category="fixed", exposure="occupational", distance_cm=100, reflection_factor=2.56)
    data["antennas"][0]["gain_source"] = "assumed"
    return data


@pytest.mark.parametrize(
    ("document", "on_the_page", "in_the_terminal"),
    [
        (band(), "699–716 worst at 699", "699–716 699 23.00"),
        (occupational_mast(), "a reflection factor of 2.56", "a reflection factor of 2.56"),
        (occupational_mast(), "The gain is assumed for Whip", "The gain is assumed for Whip"),
        # √(2.56 × 19,953 mW / (4π × 699/1500)) is 93.39 cm.
        (occupational_mast(), "Bystanders keep 93.4 cm", "Bystanders keep at least 93.4 cm"),
        # 3 dBm into 3 dBi: an EIRP of 3.981 mW and an ERP of 2.427 mW.
        (simple(3, category="portable", distance_cm=0.5), "3.981 2.427 SAR-based", "3.981 2.427"),
        # Issue 5 at 2412 MHz allows 7.2 mW at 10 mm and 15.2 mW at 15 mm, and the EIRP is 10 mW.
        (simple(7, category="portable", distance_cm=0.5, rules=["ised-rss102-5"]), "Exempt from 1.5 cm", "from 1.5 cm"),
        (cited(20), "at 0.5000 of the threshold cited in Report 7", "Report 7: cited threshold of 20 mW"),
        (charger(), "Report 7: 0.8150 ≤ 1.630 A/m (H field)", "Report 7: 0.8150 ≤ 1.630 A/m (H field)"),
    ],
)
def test_the_results_state_what_they_rest_on(engineer, lab, document, on_the_page, in_the_terminal):
    assert on_the_page in words_of(engineer.get(device_url(store(lab, document))))
    assert in_the_terminal in " ".join(terminal(document).split())


def test_reflection_moves_the_density_line_with_its_point(engineer, lab):
    plot = engineer.get(device_url(store(lab, simple(20, reflection_factor=2.5193)))).context["plot"]
    # 0.039694 × 2.5193 is 0.1.
    assert plot["lines"][0]["y"] == pytest.approx({tick.label: tick.at for tick in plot["y_ticks"]}["0.1"], abs=0.02)


def test_a_band_and_a_channel_at_its_worst_frequency_are_explained_apart(engineer, station, lab):
    data = band()
    data["antennas"][0]["gains"].append({"from_mhz": 716, "to_mhz": 800, "gain_dbi": 9})
    channels_of(data).append({"frequency_mhz": 716, "tune_up_dbm": 10})
    device = store(lab, data)
    links = [each.explanation_url for each in engineer.get(device_url(device)).context["table"]]
    assert [engineer.get(link).context["explanation"].row.power_dbm for link in links] == [23, 10]
    for frequency_mhz, powers_dbm in ((716, [23, 10]), (705, [23]), (699, [23])):
        found = station.get(f"/api/v1/devices/{device}/explain/?frequency_mhz={frequency_mhz}").json()["results"]
        assert [each["row"]["power_dbm"] for each in found] == powers_dbm

    edit_device(device, lambda data: data["antennas"][0]["gains"].pop(), AUTHOR)
    assert "699–716 MHz Pass 0.6606 Pass 0.1700" in words_of(engineer.get(device_url(device, "compare")))


def test_history_and_copies_keep_a_band_and_its_device(engineer, station, lab):
    device = store(lab, occupational_mast())
    edit_device(device, lambda data: channels_of(data)[0].update(to_mhz=720), AUTHOR)
    assert "699 to 720 MHz / up to: 716 → 720 MHz" in words_of(engineer.get(device_url(device, "history")))
    mode = station.get(f"/api/v1/devices/{device}/modes/").json()["results"][0]
    assert station.patch(f"/api/v1/devices/{device}/modes/{mode['id']}/", {"name": "LTE"}).status_code == 200
    copy = station.post(f"/api/v1/devices/{device}/copy/", {}).json()
    kept = copy["reflection_factor"], channels_of(copy)[0]["to_mhz"], copy["antennas"][0]["gain_source"]
    assert kept == (2.56, 720, "assumed")


def test_more_power_raises_a_field_that_states_none(engineer, lab):
    url = device_url(store(lab, charger()), "what-if")
    [field] = [name for name in engineer.get(url).context["form"].fields if name.startswith("power")]
    [compared] = engineer.get(url, {field: 10}).context["compared"]
    assert (compared.then.verdict, compared.then.worst_ratio) == ("fail", pytest.approx(2.5))


def test_an_evaluation_without_engine_2s_fields_still_shows(engineer, lab, monkeypatch):
    newer = {"partly_exempt", "exempt_from_cm", "general_min_distance_cm", "recalled", "erp_mw", "from_mhz", "to_mhz"}
    device, unpack = store(lab, partly_exempt()), reading.unpack

    def as_engine_1_stored_it(content):
        text = json.dumps(unpack(content) | {"engine": "1"})
        return json.loads(text, object_hook=lambda fields: {k: v for k, v in fields.items() if k not in newer})

    monkeypatch.setattr(reading, "unpack", as_engine_1_stored_it)
    assert "Report 7 0.5000" in words_of(engineer.get(device_url(device)))
    assert engineer.get(device_url(device, "compare")).status_code == 200
    assert current_evaluation(device)["results"][0]["rows"][0]["erp_mw"] is None
