"""Signed-in clients and browsers for the admin."""

import html
import re

import pytest
from django.conf import settings
from django.test import Client

from tests.support.people import join


def client_of(user):
    client = Client()
    client.force_login(user)
    client.user = user
    return client


def sign_in(page, live_server, user):
    """Give a browser's page this user's session."""
    session = client_of(user).cookies[settings.SESSION_COOKIE_NAME]
    page.context.add_cookies([{"name": session.key, "value": session.value, "url": live_server.url}])


def device_url(device_id, tab="change"):
    return f"/admin/devices/device/{device_id}/{tab}/"


@pytest.fixture
def signed_in(lab):
    """`signed_in("reviewer")` is a client with a session. Its user is named after the role."""
    return lambda role, username=None: client_of(join(lab, role, username).user)


def words_of(response):
    """Return the text of a page's main content, without its markup."""
    main = response.text.partition("<main")[2].partition(">")[2]
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", main)).split())
