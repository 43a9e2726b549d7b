"""Every route, with every method that it takes, as each role, as an administrator, as another lab and as nobody."""

import io
import json
import re
import zipfile
from dataclasses import replace
from urllib.parse import urlencode

from django.conf import settings
from django.test import Client
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from compliance.accounts.roles import ROLES
from tests.compliance.access.expectations import ADMINISTRATORS, EVERYONE, EXPECTED
from tests.compliance.access.routes import routes
from tests.support.contents import Checkpoint
from tests.support.furnished import MARKUP, furnish
from tests.support.people import PASSWORD, api_client, join
from tests.support.signed_in import client_of
from tests.support.uploads import receive

ROUTES = list(routes())
SIGN_IN = "to sign in"


class Visitor:
    """Has a session for the admin and, if they are a member of one lab, a token for the API."""

    def __init__(self, user=None, token=None, *, unseen=None, sends_csrf_token=True):
        self.session = user and client_of(user).session.session_key
        self.token, self.unseen = token, unseen
        self.client = Client(enforce_csrf_checks=not sends_csrf_token, raise_request_exception=False)

    @classmethod
    def member(cls, member, unseen):
        return cls(member.user, api_client(member).token, unseen=unseen)

    def send(self, method, path, data, query):
        on_api = path.startswith("/api/")
        headers = {"If-Match": "*"}
        self.client.cookies.clear()
        if on_api and self.token:
            headers["Authorization"] = f"Bearer {self.token}"
        elif self.session:
            self.client.cookies[settings.SESSION_COOKIE_NAME] = self.session
        if method in ("GET", "HEAD"):
            query, body = query | (data or {}), (b"", "")
        elif isinstance(data, bytes):
            body = data, "text/csv"
        elif on_api and not any(map(callable, data.values())):
            body = json.dumps(data), "application/json"
        else:
            fields = {name: value() if callable(value) else value for name, value in data.items()}
            body = encode_multipart(BOUNDARY, fields), MULTIPART_CONTENT
        return self.client.generic(method, f"{path}?{urlencode(query)}", *body, headers=headers)


class Walk:
    """Two labs, those who visit the first, and what was wrong with the answers that they got."""

    def __init__(self, lab, other_lab, administrator):
        self.lab, self.faults = lab, []
        self.ours, self.theirs = furnish(lab, "OURS"), furnish(other_lab, "THEIRS")
        for keys in (self.ours, self.theirs):
            keys["rejected"] = receive(keys["device"], b"No readings here").pk
        administrator.set_password(PASSWORD)
        administrator.save()
        join(lab, "viewer", "guest")
        guest = join(other_lab, "manager", "guest").user
        self.visitors = {
            **{role: Visitor.member(join(lab, role), unseen="THEIRS") for role in ROLES},
            "administrator": Visitor(administrator),
            "outsider": Visitor.member(join(other_lab, "manager", "outsider"), unseen="OURS"),
            # A viewer here, whose rights as a manager of the other lab must not carry over.
            "guest": Visitor(guest),
            "nobody": Visitor(unseen="OURS"),
            "another site": Visitor(administrator, sends_csrf_token=False),
        }
        for visitor in self.visitors.values():
            # The first use of a token is noted, which is no part of what a request changes.
            visitor.send("GET", "/api/v1/rules/fcc-2021/", None, {})

    def filled_in(self, route, allowed):
        if not allowed.hidden:
            return allowed
        # A file is previewed before it is stored.
        method, data = ("POST", allowed.data) if "file" in allowed.data else ("GET", None)
        page = self.visitors["administrator"].send(method, route.address(self.ours), data, {})
        value = re.search(rf'name="{allowed.hidden}" value="([^"]*)"', page.text)[1]
        return replace(allowed, data=allowed.data | {allowed.hidden: value})

    def refusals(self, route, method, allowed):
        """The statuses with which each visitor who may not do this must be refused."""
        on_api = route.name.startswith("api:")
        if allowed.who == EVERYONE:
            return {}
        refused = {role: {403} for role in ROLES if role not in allowed.who}
        refused["nobody"] = {401} if on_api else {SIGN_IN}
        if "station" in refused:
            # To a station, another's upload is not there.
            refused["station"] = {403, 404} if on_api else {SIGN_IN}
        if allowed.who == ADMINISTRATORS:
            refused |= {"outsider": {403}, "guest": {403}}
        elif route.ids or allowed.in_lab:
            refused["outsider"] = {404} if route.ids else {400, 404}
            if "viewer" in refused:
                refused["guest"] = {403, 404}
        if method != "GET":
            refused["another site"] = {403}
        return refused

    def visit(self, who, route, method, allowed, statuses=None, *, keys=None, name_lab=True):
        """With no `statuses`, the request must succeed."""
        visitor, query = self.visitors[who], {}
        if name_lab and "device" not in route.ids and (allowed.in_lab or route.ids):
            query = {"lab": self.lab.name if route.name.startswith("api:") else self.lab.pk}
        response = visitor.send(method, route.address(keys or self.ours), allowed.data, query)
        sent_away = response.get("Location", "").startswith("/admin/login/?next=")
        status, text = SIGN_IN if sent_away else response.status_code, text_in(response)
        checks = {
            f"got {status}": status in (statuses or ([allowed.status] if allowed.status else range(200, 400))),
            "saw the other lab": not (response.status_code < 300 and visitor.unseen and visitor.unseen in text),
            "got a user's text as markup": not ("html" in response.get("Content-Type", "") and MARKUP in text),
            "got no content security policy": "Content-Security-Policy" in response,
        }
        self.faults += [f"{method} {route.name}: {who} {fault}" for fault, passed in checks.items() if not passed]

    def without_changing_anything(self, route, method, allowed):
        refused = self.refusals(route, method, allowed)
        for who, statuses in refused.items():
            self.visit(who, route, method, allowed, statuses)
        if route.ids and allowed.who != ADMINISTRATORS:
            # The other lab's record, under one's own device or lab.
            crossed = self.ours | {route.ids[-1]: self.theirs[route.ids[-1]]}
            self.visit("manager", route, method, allowed, {404}, keys=crossed)
        if method == "GET":
            for who in allowed.who | ({"outsider"} - set(refused)):
                self.visit(who, route, method, allowed)
            if allowed.in_lab:
                self.visit("outsider", route, method, allowed, name_lab=False)
            self.visit("administrator", route, "HEAD", allowed)


def text_in(response):
    content = response.getvalue()
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            content = b"".join(map(archive.read, archive.namelist()))
    return f"{response.headers}{content.decode(errors='replace')}"


def test_every_route_and_method_has_an_expectation():
    assert {route.name for route in ROUTES} == set(EXPECTED), "Say who may use each route, in expectations.py."
    assert len(ROUTES) == len(EXPECTED), "Give each route a name of its own."
    taken = {route.name: route.methods for route in ROUTES if route.methods and route.name != "home"}
    assert taken == {name: set(EXPECTED[name]) for name in taken}


def test_each_route_serves_those_it_should_and_refuses_the_rest(lab, other_lab, admin_user, superuser_connection):
    walk = Walk(lab, other_lab, admin_user)
    checkpoint = Checkpoint(superuser_connection)
    for route in ROUTES:
        for method, expected in EXPECTED.get(route.name, {}).items():
            allowed = walk.filled_in(route, expected)
            walk.without_changing_anything(route, method, allowed)
            if changed := checkpoint.restore():
                walk.faults.append(f"{method} {route.name}: a read or a refusal changed {', '.join(changed)}")
            for who in allowed.who if method != "GET" else ():
                walk.visit(who, route, method, allowed)
                checkpoint.restore()
    assert not walk.faults, "\n".join(walk.faults)
