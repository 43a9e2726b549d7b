"""A lab with its people, and a second lab that must never see them."""

import pytest
from rest_framework.test import APIClient

from compliance.accounts import services, tokens
from devices.models import Lab
from tests.support.documents import AUTHOR

PASSWORD = "correct horse battery staple"


def join(lab, role, username=None):
    """Add a member to a lab, who can sign in with PASSWORD."""
    user = services.ensure_user(username or role)
    user.set_password(PASSWORD)
    user.save()
    return services.set_member(lab, user, role, AUTHOR)


def api_client(member):
    client = APIClient()
    client.member = member
    client.token = tokens.issue_token(member, AUTHOR)
    client.credentials(HTTP_AUTHORIZATION=f"Bearer {client.token}")
    return client


@pytest.fixture
def lab(db):
    return Lab.objects.create(name="Lab")


@pytest.fixture
def other_lab(db):
    return Lab.objects.create(name="Other lab")


@pytest.fixture
def api_as(lab):
    """`api_as("reviewer")` is an API client with a token. Its user is named after the role."""
    return lambda role, username=None: api_client(join(lab, role, username))


@pytest.fixture
def api(api_as):
    return api_as("engineer")


@pytest.fixture
def outsider(other_lab):
    return api_client(join(other_lab, "manager", "outsider"))
