"""Schemathesis's hooks, which run in its process. Random requests alone would end at the first 404 or 400.

So most requests get real ids, and many get some values that make sense. FARFIELD_TEST_FUZZING holds both, as JSON.
"""

import json
import os
import random
import re

import httpx
import schemathesis

GIVEN = json.loads(os.environ["FARFIELD_TEST_FUZZING"])
KEYS = GIVEN["keys"]
chance = random.Random(GIVEN["seed"])
server = httpx.Client(base_url=GIVEN["url"], headers=GIVEN["headers"], timeout=60, trust_env=False)


@schemathesis.hook
def before_call(context, case, kwargs):
    route = case.operation.path
    for before, name in re.findall(r"([\w-]+)/\{(\w+)\}", route):
        if (key := KEYS.get("device" if name == "device" else before)) and chance.random() < 0.95:
            case.path_parameters[name] = key
    if chance.random() < 0.8 and any(each.name == "If-Match" for each in case.operation.headers):
        case.headers = {**(case.headers or {}), "If-Match": "*"}
    if case.meta.phase.name != "fuzzing":
        return
    # One wrong value hides what the others would do.
    if case.query and chance.random() < 0.7:
        case.query = dict([chance.choice(list(case.query.items()))])
    collection = route.removesuffix("{id}/").rstrip("/").rpartition("/")[2]
    if (valid := GIVEN["bodies"].get(collection)) and chance.random() < 0.7:
        case.body = _mixed(valid, case.body, case.media_type)


@schemathesis.hook
def after_call(context, case, response):
    """Restore the device after a successful write, so that the next request still finds its parts."""
    if case.method != "GET" and response.status_code < 300 and "{device}" in case.operation.path:
        url = f"/api/v1/devices/{KEYS['device']}/"
        server.post(f"{url}restore/").raise_for_status()
        server.post(f"{url}revert/", json={"revision": 2}).raise_for_status()


def _mixed(valid, generated, media_type):
    """Return a valid body with one of the generated fields mixed in."""
    if isinstance(valid, str):
        return valid.encode() if media_type == "application/octet-stream" else generated
    if isinstance(generated, dict) and generated:
        return valid | dict([chance.choice(list(generated.items()))])
    return valid
