"""Nothing that rests on a recalled table is approved or issued until the lab has confirmed that table."""

import io
import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from django.db import DatabaseError, connection, transaction
from pypdf import PdfReader

from calculations import rf
from calculations.rf.rules import RECALLED
from compliance.backup import write_backup
from compliance.exhibits import services
from compliance.exhibits.models import Report
from compliance.signoff import approvals, confirmations
from compliance.signoff.models import Confirmation, ConfirmationWithdrawal
from devices.errors import ConflictError
from devices.history.transactions import Author
from devices.models import AuditEvent
from tests.support.documents import AUTHOR
from tests.support.processes import CHECKOUT, installation
from tests.support.signed_in import device_url, words_of
from tests.support.signoff import add, approve, id_of
from tests.support.tools import wait_until

URL = "/api/v1/confirmations/"
TABLE, TITLE = "rss102-6-sar", "RSS-102 Issue 6, Table 11"
PAGE = f"/admin/rules/recalled/{TABLE}/"
TAG = json.loads((CHECKOUT / "tests/data/verdicts/tag-canada.json").read_bytes())
MISREAD = Author("manager", "test", "Misread a column")


@pytest.fixture
def manager(api_as):
    return api_as("manager")


@pytest.fixture
def tag(api):
    return add(api, TAG)


def confirm(client, table=TABLE, **fields):
    return client.post(URL, {"table": table, "digest": RECALLED[table].digest, "copy": "STD-014", **fields})


def withdraw(client, confirmed):
    return client.post(f"{confirmed['Location']}withdraw/", {"reason": "Misread a column"})


def issue(client, url):
    return client.post(f"{url}reports/", {"revision": 1, "number": "R-1"})


def first_page(client, url):
    return PdfReader(io.BytesIO(client.get(f"{url}exhibit.pdf").getvalue())).pages[0].extract_text()


def change_the_table(monkeypatch):
    monkeypatch.setitem(RECALLED, TABLE, replace(RECALLED[TABLE], rows=RECALLED[TABLE].rows[1:]))


def test_an_approval_waits_for_the_confirmation_and_the_trail_links_the_two(manager, tag):
    refused = approve(manager, tag, 1)
    assert refused.status_code == 409
    assert TITLE in refused.json()["detail"]
    assert "Rules page" in refused.json()["detail"]
    [served] = manager.get("/api/v1/rules/ised-rss102-6/").json()["recalled"]
    confirmed = manager.post(URL, {"table": served["id"], "digest": served["digest"], "copy": "STD-014"}).json()
    assert confirmed["contents"]["rows"][4][:3] == ["2450", "3", "7"]
    assert approve(manager, tag, 1).status_code == issue(manager, tag).status_code == 201
    assert AuditEvent.objects.get(kind="confirmation").summary == f"Confirmed {TITLE} against STD-014"
    assert AuditEvent.objects.get(kind="approval").details["confirmations"] == [confirmed["id"]]


def test_another_labs_confirmation_or_another_tables_does_not_count(manager, outsider, tag):
    assert confirm(outsider).status_code == confirm(manager, "rss102-5-sar").status_code == 201
    assert approve(manager, tag, 1).status_code == 409
    assert [each["table"] for each in manager.get(URL).json()["results"]] == ["rss102-5-sar"]


def test_the_refusal_names_every_table_that_is_still_to_confirm(api, manager):
    url = add(api, TAG | {"rules": ["ised-rss102-5", "ised-rss102-6", "jp-mic"]})
    confirm(manager)
    first, second = (each["message"] for each in approve(manager, url, 1).json()["errors"])
    assert "Issue 5, Table 1" in first
    assert "MIC" in second


@pytest.mark.parametrize(
    ("field", "value", "status"),
    [("digest", "0" * 64, 409), ("table", "rss102-7-sar", 400), ("copy", " ", 400), ("copy", "x" * 501, 400)],
)
def test_a_bad_confirmation_names_its_field_and_stores_nothing(manager, field, value, status):
    response = manager.post(URL, {"table": TABLE, "digest": RECALLED[TABLE].digest, "copy": "STD-014", field: value})
    assert (response.status_code, response.json()["errors"][0]["path"]) == (status, field)
    assert not Confirmation.objects.exists()


def test_a_confirmation_lapses_when_a_release_changes_the_table(manager, signed_in, tag, monkeypatch):
    confirm(manager)
    change_the_table(monkeypatch)
    assert "has changed since the lab confirmed it" in approve(manager, tag, 1).json()["detail"]
    assert "was of other contents, and does not count" in words_of(signed_in("viewer").get("/admin/rules/"))
    assert confirm(manager).status_code == approve(manager, tag, 1).status_code == 201
    assert [each["current"] for each in manager.get(URL).json()["results"]] == [True, False]


def test_after_a_withdrawal_an_approval_backs_no_report_until_the_table_is_confirmed_again(manager, tag):
    confirmed = confirm(manager)
    approve(manager, tag, 1)
    assert manager.post(f"{confirmed['Location']}withdraw/", {}).status_code == 400
    assert withdraw(manager, confirmed).json()["standing"] is False
    assert withdraw(manager, confirmed).status_code == 409
    assert TITLE in issue(manager, tag).json()["detail"]
    assert "DRAFT" in first_page(manager, tag)
    confirm(manager)
    assert "DRAFT" not in first_page(manager, tag)
    assert issue(manager, tag).status_code == 201


def test_an_approval_by_an_engine_that_knew_no_recalled_tables_waits_too(api, manager, monkeypatch):
    evaluate = rf.evaluate

    def engine_1(document):
        result = evaluate(document)
        for each in result.results:
            each.recalled = []
        return replace(result, engine="1")

    with monkeypatch.context() as patch:
        patch.setattr(rf, "ENGINE_VERSION", "1")
        patch.setattr(rf, "evaluate", engine_1)
        url = add(api, TAG)
        assert approve(manager, url, 1).json()["engine"] == "1"
    assert "the lab has not confirmed" in issue(manager, url).json()["detail"]
    confirm(manager)
    assert issue(manager, url).status_code == 201


def test_a_withdrawal_while_a_report_is_typeset_is_not_missed(manager, tag, monkeypatch):
    confirm(manager)
    approve(manager, tag, 1)
    render = services.render

    def slow_render(*given):
        confirmations.withdraw(Confirmation.objects.get(), MISREAD)
        return render(*given)

    monkeypatch.setattr(services, "render", slow_render)
    assert issue(manager, tag).status_code == 409
    assert not Report.objects.exists()


def while_uncommitted(first, second):
    """Run `second` in a thread, commit `first` once that waits for it, and return the thread's exception."""

    def in_thread():
        try:
            second()
        finally:
            connection.close()

    def waiting():
        with connection.cursor() as cursor:
            cursor.execute("SELECT FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid))")
            return cursor.rowcount

    with ThreadPoolExecutor(1) as pool:
        with transaction.atomic():
            first()
            racing = pool.submit(in_thread)
            wait_until(lambda: racing.done() or waiting(), "the second writer")
        return racing.exception()


def test_an_approval_that_races_a_withdrawal_waits_for_it_and_is_refused(manager, tag):
    confirm(manager)
    error = while_uncommitted(
        lambda: confirmations.withdraw(Confirmation.objects.get(), MISREAD),
        lambda: approvals.approve(id_of(tag), 1, AUTHOR),
    )
    assert isinstance(error, ConflictError)


def test_of_two_confirmations_at_once_one_is_recorded(lab):
    def confirming():
        confirmations.confirm(lab.pk, TABLE, RECALLED[TABLE].digest, "STD-014", AUTHOR)

    assert "already confirmed" in str(while_uncommitted(confirming, confirming))
    assert Confirmation.objects.count() == 1


@pytest.mark.parametrize("model", [Confirmation, ConfirmationWithdrawal])
@pytest.mark.parametrize("statement", ["UPDATE {} SET actor = 'another'", "DELETE FROM {}"])
def test_the_database_refuses_to_change_or_remove_one(manager, model, statement):
    withdraw(manager, confirm(manager))
    with pytest.raises(DatabaseError, match="append-only"), connection.cursor() as cursor:
        cursor.execute(statement.format(model._meta.db_table))


def test_confirmations_and_withdrawals_come_back_from_a_backup(manager, tag, tmp_path, empty_database):
    withdraw(manager, confirm(manager))
    confirm(manager)
    write_backup(tmp_path / "lab.zip")
    with installation(DATABASE_URL=empty_database.url) as farfield:
        farfield.run("restore", tmp_path / "lab.zip")
        with farfield.serve("--no-worker").client(manager.token) as restored:
            assert restored.get(URL).json()["results"] == manager.get(URL).json()["results"]
            assert restored.post(f"/api/v1/devices/{id_of(tag)}/approvals/", json={"revision": 1}).status_code == 201


def test_a_manager_follows_the_sign_off_tabs_link_confirms_and_approves(lab, signed_in, tag):
    manager, results, signoff = signed_in("manager"), device_url(id_of(tag)), device_url(id_of(tag), "sign-off")
    assert f'href="{PAGE}?lab={lab.pk}"' in manager.get(signoff).text
    assert "Approve revision 1" not in words_of(manager.get(signoff))
    assert manager.post(signoff, {"revision": 1}).status_code == 409
    assert "Not confirmed" in words_of(manager.get(results))
    shown = manager.get(PAGE).context["form"]["digest"].value()
    assert manager.post(PAGE, {"digest": shown, "copy": "STD-014"}).status_code == 302
    assert "manager confirmed it on" in words_of(manager.get(results))
    assert "Before approval" not in words_of(manager.get(results))
    assert manager.post(signoff, {"revision": 1}).status_code == 302
    manager.post(f"/admin/rules/confirmations/{Confirmation.objects.get().pk}/withdraw/", {"reason": "Old copy"})
    assert "Withdrawn by manager: Old copy" in words_of(manager.get(PAGE))
    assert "cannot be approved or issued" in words_of(manager.get(signoff))


def test_a_form_from_before_the_table_changed_confirms_nothing_and_says_so(signed_in, monkeypatch):
    manager = signed_in("manager")
    shown = manager.get(PAGE).context["form"]["digest"].value()
    change_the_table(monkeypatch)
    refused = manager.post(PAGE, {"digest": shown, "copy": "STD-014"})
    assert (refused.status_code, Confirmation.objects.count()) == (409, 0)
    assert "Check the table as it is now" in words_of(refused)
    assert f'value="{RECALLED[TABLE].digest}"' in refused.text


def test_the_rules_page_prints_each_kind_of_table_and_offers_a_viewer_no_form(signed_in):
    viewer = signed_in("viewer")
    words = words_of(viewer.get("/admin/rules/"))
    for line in (
        "1.34–30 824/f 2.19/f 180/f²",
        "0.1–0.3 614 1.63",
        "Over 1 g General 1.6",
        "2450 4 7 15 30 52 83 123 173 235 309",
        "2450 3 7 16 32 56 89 128 170 209 245",
        "P/d·√(f in GHz) / 18.75",
        "Mark a radio as licensed",
    ):
        assert line in words
    assert "Confirm the table" not in words_of(viewer.get(PAGE))
    assert viewer.get("/admin/rules/recalled/nothing/").status_code == 404
