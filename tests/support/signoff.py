"""Helpers that create, edit, approve and file devices through the API."""

from tests.support.documents import simple


def add(client, document=None):
    """Create a device and return its URL."""
    response = client.post("/api/v1/devices/", document or simple())
    assert response.status_code == 201, response.json()
    return response["Location"]


def edit(client, url, change):
    """Let `change` alter the document in place, and return the new revision."""
    read = client.get(url)
    document = read.json()
    change(document)
    response = client.put(url, document, HTTP_IF_MATCH=read["ETag"])
    assert response.status_code == 200, response.json()
    return response.json()["revision"]


def set_power(client, url, power_dbm):
    def change(document):
        document["radios"][0]["modes"][0]["channels"][0]["measurements"][0]["power_dbm"] = power_dbm

    return edit(client, url, change)


def approve(client, url, revision, **fields):
    return client.post(f"{url}approvals/", {"revision": revision, **fields})


def file(client, url, revision, filed_on="2020-06-01", kind="original", **fields):
    return client.post(f"{url}filings/", {"revision": revision, "kind": kind, "filed_on": filed_on, **fields})


def listed(client, query=""):
    response = client.get(f"/api/v1/devices/?{query}")
    assert response.status_code == 200, response.json()
    return response.json()["results"]


def id_of(url):
    return url.rstrip("/").rpartition("/")[2]
