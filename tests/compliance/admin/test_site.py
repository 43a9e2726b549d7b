import html
import re
from datetime import UTC, timedelta
from urllib.parse import urljoin
from uuid import uuid4

import pytest
from django.contrib.auth.models import User
from django.urls import reverse
from django.urls.converters import UUIDConverter

from compliance.accounts.roles import Permission
from compliance.admin import registry
from devices.models import Lab, Revision
from devices.services import edit_device
from tests.support.documents import AUTHOR, everything, simple, store
from tests.support.people import PASSWORD, join
from tests.support.signed_in import client_of, device_url


@pytest.mark.parametrize("role", ["viewer", "engineer", "reviewer", "manager"])
def test_a_member_signs_in_with_no_staff_flag(client, lab, role):
    join(lab, role)
    response = client.post("/admin/login/", {"username": role, "password": PASSWORD}, follow=True)
    assert response.redirect_chain == [("/admin/", 302)]
    assert response.status_code == 200


def test_a_station_cannot_sign_in(client, lab):
    station = join(lab, "station")
    assert "may not read" in client.post("/admin/login/", {"username": "station", "password": PASSWORD}).text
    assert client_of(station.user).get("/admin/").url.startswith("/admin/login/")


def test_another_labs_device_does_not_exist(signed_in, lab, other_lab):
    ours, theirs = store(lab, simple(name="Ours")), store(other_lab, simple(name="Theirs"))
    manager = signed_in("manager")
    assert "Ours" in manager.get(device_url(ours)).text
    assert manager.get(device_url(theirs)).status_code == 404
    assert "Theirs" not in manager.get("/admin/devices/device/").text


def device_routes(device_id):
    for route in registry.DEVICE_URLS:
        if "device" in (converters := route.pattern.converters):
            others = {name: uuid4() if isinstance(kind, UUIDConverter) else 1 for name, kind in converters.items()}
            yield route.callback.view_class, reverse(f"admin:{route.name}", kwargs=others | {"device": device_id})


def test_no_page_of_a_device_answers_another_lab_or_a_stranger(client, signed_in, other_lab):
    manager = signed_in("manager")
    for _, url in device_routes(store(other_lab)):
        assert (manager.get(url).status_code, manager.post(url).status_code) == (404, 404), url
        assert client.get(url).url.startswith("/admin/login/"), url


def test_a_viewer_can_post_to_no_page_that_writes(signed_in, lab):
    viewer = signed_in("viewer")
    for view, url in device_routes(store(lab)):
        if view.write_right is not Permission.VIEW:
            assert viewer.post(url).status_code == 403, url


def test_a_right_in_one_lab_gives_none_in_another(signed_in, other_lab):
    manager = signed_in("manager")
    join(other_lab, "viewer", "manager")
    manager.force_login(User.objects.get(username="manager"))
    device_id = store(other_lab)
    assert "Archive" not in manager.get(device_url(device_id)).text
    assert manager.post(device_url(device_id, "archive")).status_code == 403
    assert manager.get(f"/admin/members/?lab={other_lab.pk}").status_code == 403


@pytest.mark.parametrize("path", ["auth/user/", "autocomplete/", "search/?s=a", "r/1/1/", "devices/device/1/delete/"])
def test_the_stock_pages_do_not_exist(admin_client, path):
    assert admin_client.get(f"/admin/{path}").status_code == 404


@pytest.mark.parametrize("role", ["viewer", "manager"])
def test_every_link_that_a_role_is_shown_opens(signed_in, lab, role):
    device_id = store(lab, everything())
    edit_device(device_id, lambda data: data.update(distance_cm=1), AUTHOR)
    client, waiting, seen = signed_in(role), ["/admin/"], set()
    while waiting:
        url = waiting.pop()
        # One visit to each page with each set of parameters, whatever their values.
        if (kind := re.sub(r"=[^&]*", "", url)) not in seen and "/exhibit" not in url and "/bundle" not in url:
            seen.add(kind)
            response = client.get(url)
            assert response.status_code == 200, url
            if response["Content-Type"].startswith("text/html"):
                assert "<b>%s" not in response.text, url
                assert not re.search(r"<script(?![^>]*(src=|application/json))|<[^>]+ on[a-z]+=", response.text), url
                links = re.findall(r'<a\s[^>]*href="([/?][^"#]*)', response.text)
                waiting += [urljoin(url, html.unescape(link)) for link in links]
    assert device_url(device_id, "history") in seen
    assert ("/admin/tokens/" in seen) == (role == "manager")


def test_times_are_in_the_labs_zone(signed_in, lab):
    Lab.objects.update(time_zone="Asia/Tokyo")
    device_id = store(lab)
    saved = Revision.objects.get().recorded_at.astimezone(UTC) + timedelta(hours=9)
    assert f"{saved:%Y-%m-%d %H:%M} JST" in signed_in("viewer").get(device_url(device_id, "history")).text


@pytest.mark.parametrize(
    ("query", "status"),
    [
        ("change/?revision=x", 400),
        ("change/?revision=99999999999", 400),
        ("change/?revision=7", 404),
        ("change/?as_of=soon", 400),
        ("change/?as_of=2001-01-01", 404),
        ("change/?lab=%00", 400),
        ("exhibit.%00", 400),
        ("change/?page=-1&rule=none&order=x", 200),
        ("explanation/", 400),
        ("explanation/?rule=fcc-2021&frequency_mhz=nan", 404),
        ("compare/?from=5", 404),
        ("history/?page=99", 200),
        (f"revert/{10**30}/", 404),
        (f"sign-off/{10**30}/withdraw/", 404),
    ],
)
def test_a_mistyped_address_is_explained(signed_in, lab, query, status):
    assert signed_in("manager").get(f"/admin/devices/device/{store(lab)}/{query}").status_code == status
