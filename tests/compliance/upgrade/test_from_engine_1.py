"""A lab that release 1.0.0 evaluated, approved and filed, restored and served by this release.

The tests share one server, and those that change a device come last.
"""

import io
import json
import re
from types import SimpleNamespace

import pytest
from pypdf import PdfReader

from calculations import rf
from tests.compliance.upgrade.sample import BACKUP, RECORDED, readings_of
from tests.support.people import PASSWORD
from tests.support.processes import installation
from tests.support.signed_in import words_of
from tests.support.tools import wait_until

DEVICES = json.loads(RECORDED.read_text(encoding="utf-8"))
# Engine 1's verdict and the right one, from tests/data/verdicts/index.json.
MOVED = {
    "body-sar-over-limit": ("pass", "fail"),
    "canadian-sar-limit-typed-high": ("pass", "fail"),
    "h-limit-of-another-band": ("pass", "fail"),
    "typed-power-too-low": ("pass", "needs_evaluation"),
    "coil-by-field-strength": ("exempt", "needs_evaluation"),
    "nfc-beside-wifi-canada": ("needs_evaluation", "exempt"),
    "tag-canada": ("needs_evaluation", "exempt"),
    "two-radios-v06": ("needs_evaluation", "exempt"),
}
# What the refusal must say of each approval whose results have changed.
SUPERSEDED = {
    "body-sar-over-limit": "the verdict was pass and is now fail",
    "canadian-sar-limit-typed-high": "the verdict was pass and is now fail",
    "h-limit-of-another-band": "the verdict was pass and is now fail",
    "typed-power-too-low": "the verdict was pass and is now needs evaluation",
    "coil-by-field-strength": "the verdict was exempt and is now needs evaluation",
    "head-and-body-sar": "the ratio was 0.2056 and is now 0.7125",
}
UNCHANGED = [name for name in DEVICES if name not in MOVED | SUPERSEDED]


@pytest.fixture(scope="module")
def upgraded():
    with installation() as farfield:
        farfield.run("restore", BACKUP)
        server = farfield.serve()
        with (
            server.client(farfield.token("engineer")) as engineer,
            server.client(farfield.token("manager")) as manager,
            server.client() as browser,
        ):
            sign_in(farfield, browser, "manager")
            wait_until(lambda: not any(each["stale"] for each in fleet(manager).values()), "the new verdicts")
            yield SimpleNamespace(farfield=farfield, engineer=engineer, manager=manager, browser=browser)


def sign_in(farfield, browser, username):
    script = f"user = User.objects.get(username={username!r}); user.set_password({PASSWORD!r}); user.save()"
    farfield.run("manage", "shell", "-c", f"from django.contrib.auth.models import User; {script}")
    browser.get("/admin/login/")
    form = {"username": username, "password": PASSWORD, "csrfmiddlewaretoken": browser.cookies["csrftoken"]}
    assert browser.post("/admin/login/", data=form).status_code == 302


def fleet(api, query=""):
    return {each["name"]: each for each in api.get(f"/api/v1/devices/?{query}").json()["results"]}


def url(name, path=""):
    return DEVICES[name]["url"] + path


def page(upgraded, name, tab):
    return upgraded.browser.get(f"/admin/devices/device/{DEVICES[name]['document']['id']}/{tab}").raise_for_status()


def issue(api, name, revision=2):
    return api.post(url(name, "reports/"), json={"revision": revision, "number": f"{name} {revision}"})


def is_draft(api, name):
    content = api.get(url(name, "exhibit.pdf")).raise_for_status().content
    return "DRAFT" in PdfReader(io.BytesIO(content)).pages[0].extract_text()


def test_history_approvals_reports_and_comparisons_with_filings_are_as_release_1_gave_them(upgraded):
    listed = fleet(upgraded.manager)
    assert len(listed) == 23
    for name, recorded in DEVICES.items():
        assert readings_of(upgraded.manager, url(name)) == recorded["record"], name
    # Only this one was edited for the worse. That an engine raised a ratio makes no device worse than filed.
    assert [name for name, each in listed.items() if each["worse_than_filed"] is not False] == ["fixed in Japan"]


def test_each_old_verdict_is_kept_beside_the_new_one(upgraded):
    for name, recorded in DEVICES.items():
        was = recorded["record"]["history"][0]["verdict"]
        evaluation = upgraded.manager.get(url(name, "evaluation/")).json()
        assert (evaluation["engine"], was, evaluation["verdict"]) == (rf.ENGINE_VERSION, *MOVED.get(name, (was, was)))
        others = [(each["engine"], each["verdict"]) for each in evaluation["other_engines"]]
        assert others == ([] if name in UNCHANGED else [("1", was)]), name


def test_the_dashboard_lists_each_changed_verdict_old_and_new(upgraded):
    table = upgraded.browser.get("/admin/").text.partition('id="moved"')[2].partition("</table>")[0]
    rows = [re.findall(r'<td class="wrap">\s*(\S+)|class="badge (\w+)"', row) for row in table.split("<tr>")[2:]]
    assert {row[0][0]: (row[1][1], row[2][1]) for row in rows} == MOVED


def test_old_revisions_and_their_differences_still_show(upgraded):
    for name in DEVICES:
        for path in ("evaluation/?revision=1", "explain/?revision=1", "diff/?from=1&to=2"):
            upgraded.manager.get(url(name, path)).raise_for_status()
        for tab in ("change/", "change/?revision=1", "history/", "compare/?from=1&to=2", "sign-off/"):
            page(upgraded, name, tab)


def test_saving_a_device_as_release_1_served_it_makes_no_revision(upgraded):
    for name, recorded in DEVICES.items():
        saved = upgraded.engineer.put(url(name), json=recorded["document"], headers={"If-Match": '"2"'})
        assert saved.raise_for_status().json()["revision"] == 2, name


def test_only_approvals_of_unchanged_results_are_listed_as_approved(upgraded):
    assert set(fleet(upgraded.manager, "signoff=approved")) == set(UNCHANGED)
    assert set(fleet(upgraded.manager, "signoff=changed_since")) == set(SUPERSEDED)
    assert {name for name, each in fleet(upgraded.manager).items() if each["signoff"] == "approved"} == set(UNCHANGED)


@pytest.mark.parametrize("name", UNCHANGED)
def test_an_approval_of_unchanged_results_still_backs_a_report(upgraded, name):
    assert not is_draft(upgraded.manager, name)
    assert issue(upgraded.manager, name, 1).status_code == 201
    assert "No longer usable" not in words_of(page(upgraded, name, "sign-off/"))


@pytest.mark.parametrize(("name", "why"), SUPERSEDED.items())
def test_an_approval_of_changed_results_backs_nothing_and_says_why(upgraded, name, why):
    api = upgraded.manager
    assert is_draft(api, name)
    refused = issue(api, name)
    assert (refused.status_code, why in refused.json()["detail"]) == (409, True)
    assert why in words_of(page(upgraded, name, "sign-off/"))


@pytest.mark.parametrize("revision", [1, 2])
def test_withdrawing_and_approving_again_approves_todays_results(upgraded, revision):
    api, approvals = upgraded.manager, url("body-sar-over-limit", "approvals/")
    [old] = [each for each in api.get(approvals).json()["results"] if each["revision"] == revision]
    api.post(f"{approvals}{old['id']}/withdraw/", json={"reason": "New engine"}).raise_for_status()
    new = api.post(approvals, json={"revision": revision}).raise_for_status().json()
    assert (new["engine"], new["verdict"]) == (rf.ENGINE_VERSION, "fail")
    assert issue(api, "body-sar-over-limit", revision).json()["verdict"] == "fail"


@pytest.mark.parametrize("revision", [1, 2])
def test_an_old_device_that_now_rests_on_a_recalled_table_waits_for_its_confirmation(upgraded, revision):
    refused = upgraded.manager.post(url("tag-canada", "approvals/"), json={"revision": revision})
    assert (refused.status_code, "RSS-102 Issue 6, Table 11" in refused.json()["detail"]) == (409, True)


def test_every_device_reverts_to_its_first_revision_and_the_whole_record_verifies(upgraded):
    for name in DEVICES:
        reverted = upgraded.engineer.post(url(name, "revert/"), json={"revision": 1}, headers={"If-Match": "*"})
        assert reverted.raise_for_status().json()["revision"] == 3
        assert upgraded.engineer.get(url(name, "diff/?from=1&to=3")).json()["changes"] == [], name
    assert not fleet(upgraded.manager, "worse_than_filed=true")
    assert "69 revisions" in upgraded.farfield.run("verify").stdout
