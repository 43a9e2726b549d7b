"""Fill a lab with one of every kind of record, so that every route has something to address."""

import base64

from calculations.rf.rules import RECALLED
from compliance.accounts.models import Token
from compliance.accounts.services import update_lab
from compliance.signoff.confirmations import confirm
from tests.support.documents import AUTHOR
from tests.support.people import api_client, join

PNG = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
)
MARKUP = "<x-markup>"
PARTS = ("antennas", "radios", "modes", "measurements", "groups")


def text_of(word):
    return f"{word} {MARKUP}"


def document(text):
    """Return a device with two radios, and `text` in every name."""

    def radio(name, frequency_mhz):
        reading = {"chain": "0", "power_dbm": 20, "sample": text, "instrument": text}
        channel = {"frequency_mhz": frequency_mhz, "label": text, "measurements": [reading]}
        return {
            "name": name,
            "technology": text,
            "antenna_sets": [{"name": text, "antennas": [text]}],
            "modes": [{"name": text, "duty_basis": text, "channels": [channel]}],
        }

    gains = [{"from_mhz": 2400, "to_mhz": 2500, "gain_dbi": 3}]
    return {
        **dict.fromkeys(("name", "applicant", "model"), text),
        "category": "mobile",
        "antennas": [{"name": text, "type": text, "part_number": text, "gains": gains}],
        "radios": [radio(text, 2412), radio("BLE", 2440)],
        "simultaneous": [{"name": text, "members": [{"radio": text}, {"radio": "BLE"}]}],
    }


def readings(text, power_dbm=19):
    return f"radio,mode,frequency_mhz,chain,power_dbm,sample\n{text},{text},2437,0,{power_dbm},{text}\n".encode()


def fleet_table(word):
    heading = "FCC ID,Name,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)"
    return f"{heading}\n9DEMO-{word}2,{text_of(word)},2437,20,3,20\n".encode()


def sound_bodies(text):
    """Return request bodies that are valid for a furnished lab, keyed by the last fixed segment of the route."""
    device = document(text)
    radio, other = device["radios"][0], {"name": "Other"}
    return {
        **dict.fromkeys(("devices", "{device}", "evaluate"), device),
        "antennas": device["antennas"][0] | other,
        "radios": radio | other,
        "modes": radio["modes"][0] | other | {"radio": text},
        "measurements": {"radio": text, "mode": text, "frequency_mhz": 2412, "chain": "0", "power_dbm": 10},
        "groups": device["simultaneous"][0] | other,
        "revert": {"revision": 1},
        "copy": other,
        "approvals": {"revision": 1},
        "reports": {"revision": 2, "number": "R-1"},
        "filings": {"revision": 2, "kind": "class_2", "filed_on": "2021-06-01"},
        "confirmations": {"table": "rss102-5-sar", "digest": RECALLED["rss102-5-sar"].digest, "copy": text},
        "withdraw": {"reason": "A mistake"},
        "void": {"reason": "A mistake"},
        "studies": {"distance_cm": 25},
        "{name}": {"options": {}},
        "uploads": readings(text).decode(),
        "imports": fleet_table("Another").decode(),
    }


def furnish(lab, word):
    """Create one of every record in a lab, and return their keys by the URL segment that precedes each.

    Every text is `text_of(word)`. The device is at revision 3. Revision 2 is approved, issued and filed.
    """
    text = text_of(word)
    engineer, reviewer = (api_client(join(lab, role, f"{word}-{role}")) for role in ("engineer", "reviewer"))
    update_lab(lab.pk, AUTHOR, {"name": text, "address": text}, {"logo": PNG})
    lab.refresh_from_db()

    def made(response):
        assert response.status_code in (201, 202), response.json()
        return response.json()["id"]

    def add(client, url, body):
        return made(client.post(url, body | {"reason": text}))

    def send(url, content):
        return made(engineer.generic("POST", url, content, "text/csv", QUERY_STRING=f"filename={word}.csv"))

    device = add(engineer, "/api/v1/devices/", document(text) | {"fcc_id": f"9DEMO-{word}"})
    url = f"/api/v1/devices/{device}/"
    assert engineer.put("/api/v1/profiles/bench/", {"options": {"sample": text}}).status_code == 201
    keys = {
        "device": device,
        "uploads": send(f"{url}uploads/", readings(text)),
        "attachments": send(f"{url}attachments/", text.encode()),
        "imports": send("/api/v1/imports/", fleet_table(word)),
        **{part: engineer.get(f"{url}{part}/").json()["results"][0]["id"] for part in PARTS},
        "approvals": add(reviewer, f"{url}approvals/", {"revision": 2, "comment": text}),
        "reports": add(reviewer, f"{url}reports/", {"revision": 2, "number": text}),
        "filings": add(
            reviewer,
            f"{url}filings/",
            {"revision": 2, "kind": "original", "filed_on": "2020-06-01", "conditions": text},
        ),
        "studies": add(engineer, "/api/v1/studies/", {"part_number": text, "gain_change_db": 1}),
        "profiles": "bench",
        "files": "logo",
        "exhibit": "xlsx",
        "members": engineer.member.pk,
        "users": engineer.member.user_id,
        "tokens": Token.objects.get(user=engineer.member.user).pk,
        "history": 1,
        "rules": "fcc-2021",
        "recalled": "rss102-5-sar",
        "confirmations": confirm(lab.pk, "rss102-6-sar", RECALLED["rss102-6-sar"].digest, text, AUTHOR).pk,
    }
    assert engineer.patch(url, {"distance_cm": 21, "reason": text}).status_code == 200
    return keys
