from compliance.signoff.models import Approval, Filing
from devices.history.transactions import Author
from devices.services import edit_device
from tests.support.documents import AUTHOR, first_reading, store
from tests.support.signed_in import device_url, words_of

FILING = {"revision": 1, "kind": "original", "filed_on": "2020-05-01", "conditions": "Keep 20 cm"}


def raise_power(device_id, author=AUTHOR):
    edit_device(device_id, lambda data: first_reading(data).update(power_dbm=23), author)


def test_a_reviewer_approves_and_withdraws(signed_in, lab):
    url, reviewer = device_url(store(lab), "sign-off"), signed_in("reviewer")
    assert signed_in("engineer").post(url, {"revision": 1}).status_code == 403
    assert "reviewer approved this revision" in words_of(reviewer.post(url, {"revision": 1}, follow=True))
    withdraw = f"{url}{Approval.objects.get().pk}/withdraw/"
    assert reviewer.post(withdraw).status_code == 400
    assert "Withdrawn by reviewer: Wrong gain" in reviewer.post(withdraw, {"reason": "Wrong gain"}, follow=True).text


def test_an_editor_is_told_beforehand_that_a_second_person_must_approve(signed_in, lab):
    device_id, reviewer = store(lab), signed_in("reviewer")
    raise_power(device_id, Author("reviewer", "admin", actor_id=reviewer.user.pk))
    page = words_of(reviewer.get(device_url(device_id, "sign-off")))
    assert "a second person must approve it" in page
    assert "Approve revision" not in page
    assert reviewer.post(device_url(device_id, "sign-off"), {"revision": 2}).status_code == 403


def test_an_edit_during_review_is_not_approved_unseen(signed_in, lab):
    raise_power(device_id := store(lab))
    response = signed_in("reviewer").post(device_url(device_id, "sign-off"), {"revision": 1})
    assert "Nothing was approved" in response.text
    assert 'name="revision" value="2"' in response.text
    assert not Approval.objects.exists()


def test_what_is_worse_than_filed_is_listed_until_the_filing_is_void(signed_in, lab):
    device_id, reviewer = store(lab), signed_in("reviewer")
    url = device_url(device_id, "filings")
    assert (
        "in the future" in reviewer.post(url, FILING | {"filed_on": "2999-01-01"}).context["form"].errors["filed_on"][0]
    )
    assert "Nothing is worse than filed" in reviewer.post(url, FILING, follow=True).text
    raise_power(device_id)
    assert [(each.filed, each.now) for each in reviewer.get(url).context["worse"] if each.kind == "power"] == [(20, 23)]
    assert "Worse than filed" in words_of(reviewer.get(device_url(device_id)))
    reviewer.post(f"{url}{Filing.objects.get().pk}/void/", {"reason": "Another device's"})
    assert "Worse than filed" not in words_of(reviewer.get(device_url(device_id)))
