from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import IntegrityError, connection

from calculations.evaluations import pending
from calculations.models import FullEvaluation
from compliance.signoff import approvals
from compliance.signoff.models import Approval
from devices.errors import ConflictError, RefusedError
from devices.history.transactions import Author, changing
from devices.models import Device, Revision
from tests.support.documents import simple, store
from tests.support.signoff import add, approve, file, id_of, listed, set_power


@pytest.fixture
def ana(api_as):
    return api_as("reviewer", "ana")


@pytest.fixture
def ben(api_as):
    return api_as("reviewer", "ben")


def withdraw(client, approval, reason="Wrong sample"):
    return client.post(f"{approval['Location']}withdraw/", {"reason": reason})


def state(client):
    [device] = listed(client)
    for each in ("never_approved", "approved", "changed_since"):
        assert len(listed(client, f"signoff={each}")) == (each == device["signoff"])
    return device["signoff"]


def test_an_approval_is_bound_to_the_revisions_hash_and_evaluation(api, ana):
    url = add(api)
    response = approve(ana, url, 1, comment="Checked against the datasheet")
    shown = response.json()
    assert response.status_code == 201
    assert (shown["hash"], shown["verdict"], shown["actor"]) == (Revision.objects.get().hash, "pass", "ana")
    assert shown["worst_ratio"] == pytest.approx(0.039694, rel=1e-4)
    assert (shown["standing"], shown["self_approved"], shown["withdrawal"]) == (True, False, None)
    assert api.get(response["Location"]).json() == shown


def test_a_later_edit_leaves_the_approval_standing_and_its_rows_stored(api, ana):
    url = add(api)
    assert state(api) == "never_approved"
    approve(ana, url, 1)
    assert state(api) == "approved"
    set_power(api, url, 21)
    set_power(api, url, 22)
    assert state(api) == "changed_since"
    [shown] = api.get(f"{url}approvals/").json()["results"]
    assert (shown["standing"], shown["changed_since"]) == (True, True)
    assert approve(ana, url, 2).status_code == 201
    set_power(api, url, 23)
    assert sorted(FullEvaluation.objects.values_list("evaluation__revision", flat=True)) == [1, 2, 4]


@pytest.mark.parametrize("role", ["viewer", "engineer", "station"])
def test_only_reviewers_and_managers_approve_withdraw_and_file(ana, ben, api_as, role):
    url, client = add(ben), api_as(role)
    assert approve(client, url, 1).status_code == 403
    assert withdraw(client, approve(ana, url, 1)).status_code == 403
    assert file(client, url, 1).status_code == 403
    assert client.post(file(ana, url, 1)["Location"] + "void/", {"reason": "No"}).status_code == 403


def test_another_lab_finds_no_approval_or_filing_even_under_its_own_device(api, ana, outsider):
    url, theirs = add(api), add(outsider)
    for location in (approve(ana, url, 1)["Location"], file(ana, url, 1)["Location"], f"{url}approvals/"):
        assert outsider.get(location).status_code == 404
    assert outsider.get(f"{theirs}approvals/{Approval.objects.get().pk}/").status_code == 404
    assert approve(outsider, url, 1).status_code == 404


def test_every_editor_since_the_last_approval_is_refused_not_only_the_last(api, ana, ben):
    url = add(ana)
    set_power(api, url, 21)
    refusal = approve(ana, url, 2)
    assert refusal.status_code == 403
    assert "You made revision 1" in refusal.json()["detail"]
    assert approve(ben, url, 2).status_code == 201
    assert approve(ana, url, set_power(api, url, 22)).status_code == 201


def test_uploading_counts_as_editing(api, ana):
    url = add(api)
    table = "mode,frequency_mhz,chain,power_dbm\n802.11b,2412,0,21\n"
    assert ana.post(f"{url}uploads/", table, content_type="text/csv").status_code == 201
    assert approve(ana, url, 2).status_code == 403


def test_an_editor_cannot_approve_a_revision_from_before_their_edit(api, ana):
    url = add(api)
    set_power(ana, url, 21)
    assert approve(ana, url, 1).status_code == 403


def test_a_later_approval_does_not_let_an_author_approve_their_own_revision(api, ana, ben):
    url = add(ana)
    assert approve(ben, url, set_power(api, url, 21)).status_code == 201
    assert approve(ana, url, 1).status_code == 403


def test_a_withdrawn_approval_clears_nobody(api, ana, ben):
    url = add(ana)
    withdraw(ben, approve(ben, url, 1))
    assert approve(ana, url, set_power(api, url, 21)).status_code == 403


def test_the_rule_follows_the_person_through_a_change_of_name(ana, api_as):
    url = add(ana)
    ana.member.user.username = "ana.married"
    ana.member.user.save()
    assert approve(ana, url, 1).status_code == 403
    assert approve(api_as("reviewer", "ana"), url, 1).status_code == 201


def test_a_lab_can_allow_self_approval_and_the_record_says_so(lab, ana):
    lab.allow_self_approval = True
    lab.save()
    assert approve(ana, add(ana), 1).json()["self_approved"] is True
    [event] = ana.get("/api/v1/audit/?kind=approval").json()["results"]
    assert event["summary"] == "Self-approved revision 1 (pass)"


def test_a_failing_device_can_be_approved_as_a_true_record(api, ana):
    assert approve(ana, add(api, simple(40)), 1).json()["verdict"] == "fail"


@pytest.mark.parametrize(
    ("document", "cause"),
    [(simple(radios=[]), "is incomplete"), (simple(30, category="portable", distance_cm=0.5), "needs a SAR")],
)
def test_an_unsettled_verdict_cannot_be_approved(api, ana, document, cause):
    response = approve(ana, add(api, document), 1)
    assert (response.status_code, cause in response.json()["detail"]) == (409, True)


def test_a_stale_revision_can_be_approved_only_once_it_is_evaluated(api, ana):
    url = add(api)
    with connection.cursor() as cursor:
        cursor.execute("UPDATE devices_measurement SET power_dbm = 21")
    assert "stale" in approve(ana, url, 2).json()["detail"]
    pending.evaluate_pending(id_of(url))
    assert approve(ana, url, 2).status_code == 201


def test_a_missing_revision_or_an_archived_device_is_refused(api, ana):
    url = add(api)
    assert approve(ana, url, 7).json()["errors"] == [
        {"path": "revision", "message": "This device has no revision 7. Its newest is 1."}
    ]
    api.delete(url)
    assert approve(ana, url, 1).status_code == 409


def test_withdrawing_needs_a_reason_and_erases_nothing(api, ana, ben):
    url = add(api)
    approval = approve(ana, url, 1)
    assert withdraw(ben, approval, " ").json()["errors"][0]["path"] == "reason"
    shown = withdraw(ben, approval).json()
    assert (shown["standing"], shown["actor"], shown["withdrawal"]["actor"]) == (False, "ana", "ben")
    assert state(api) == "never_approved"
    assert approvals.standing_approval(id_of(url), 1) is None
    assert withdraw(ana, approval).status_code == 409
    assert approve(ben, url, 1).status_code == 201
    assert [each["standing"] for each in api.get(f"{url}approvals/").json()["results"]] == [True, False]


def test_the_database_refuses_to_change_or_remove_what_was_signed(api, ana):
    url = add(api)
    withdraw(ana, approve(ana, url, 1))
    ana.post(file(ana, url, 1)["Location"] + "void/", {"reason": "Wrong device"})
    for table in ("signoff_approval", "signoff_withdrawal", "signoff_filing", "signoff_voiding"):
        for statement in (f"UPDATE {table} SET actor = 'x'", f"DELETE FROM {table}", f"TRUNCATE {table} CASCADE"):
            with pytest.raises(IntegrityError, match="append-only"), connection.cursor() as cursor:
                cursor.execute(statement)


def attempt(device_id, author, barrier):
    try:
        barrier.wait(10)
        return approvals.approve(device_id, 1, author)
    except RefusedError as refusal:
        return refusal
    finally:
        connection.close()


def test_of_reviewers_who_approve_at_once_exactly_one_succeeds(lab):
    device_id, barrier = store(lab), Barrier(4)
    with ThreadPoolExecutor(4) as pool:
        outcomes = pool.map(lambda n: attempt(device_id, Author(f"reviewer {n}", "test"), barrier), range(4))
    assert sorted(type(each).__name__ for each in outcomes) == [Approval.__name__, *[ConflictError.__name__] * 3]


def test_an_approval_waits_for_its_approvers_edit_in_flight_and_then_counts_it(lab):
    device_id, barrier, author = store(lab), Barrier(2), Author("ana", "test", actor_id=7)
    with ThreadPoolExecutor(1) as pool, changing([device_id], author):
        outcome = pool.submit(attempt, device_id, author, barrier)
        barrier.wait(10)
        with pytest.raises(TimeoutError):
            outcome.result(0.2)
        Device.objects.update(model="B")
    assert "You made revision 2" in str(outcome.result())


@pytest.mark.parametrize("count", [1, 6])
def test_lists_take_the_same_queries_however_long(api, ana, count, django_assert_num_queries):
    url = add(api)
    for number in range(count):
        withdraw(ana, approve(ana, url, 1))
        file(ana, url, 1, f"202{number}-01-01")
        api.post(f"{url}attachments/", b"bytes", content_type="application/pdf")
        file(ana, add(api), 1)
    queries = {f"{url}approvals/": 3, f"{url}filings/": 3, f"{url}attachments/": 3, "/api/v1/audit/": 3}
    for route, expected in (queries | {"/api/v1/devices/?worse_than_filed=false": 2}).items():
        with django_assert_num_queries(expected):
            assert len(api.get(route).json()["results"]) >= count
