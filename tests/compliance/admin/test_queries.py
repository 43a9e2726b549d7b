from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from calculations.evaluations.recording import record
from compliance.admin import registry
from compliance.signoff.approvals import approve
from devices.attachments import attach
from devices.documents.store import read_document
from devices.history.transactions import Author
from devices.models import Head
from devices.services import edit_device
from devices.uploads.services import receive
from tests.support.documents import AUTHOR, first_reading, simple, store
from tests.support.people import join
from tests.support.signed_in import device_url, words_of

FLEET_PAGES = [
    *("/admin/", "/admin/audit/", "/admin/uploads/", "/admin/members/", "/admin/tokens/"),
    *(f"/admin/devices/device/{query}" for query in ("", "?q=sensor&verdict=pass", "?as_of=2999-01-01", "export/")),
]


def queries(client, urls):
    counts = {}
    for url in urls:
        with CaptureQueriesContext(connection) as made:
            assert client.get(url).status_code == 200, url
        counts[url] = len(made)
    return counts


def tabs(device_id):
    return [reverse(f"admin:{link.name}", args=[device_id]) for link in registry.DEVICE_TABS]


def use(device_id, power_dbm):
    """Gives it one more of everything that its tabs list."""
    revision = edit_device(device_id, lambda data: first_reading(data).update(power_dbm=power_dbm), AUTHOR)
    approve(device_id, revision, Author("second", "test"))
    attach(device_id, "gain.txt", b"3 dBi", AUTHOR)
    receive(Head.objects.get(pk=device_id), f"not a table {power_dbm}".encode(), {}, AUTHOR)


def test_pages_take_as_many_queries_for_1000_devices_as_for_10(signed_in, lab):
    manager, devices = signed_in("manager"), [store(lab) for _ in range(10)]
    use(devices[0], 21)
    pages = [*FLEET_PAGES, *tabs(devices[0])]
    few = queries(manager, pages)
    with connection.cursor() as cursor:
        cursor.execute(
            "INSERT INTO devices_device (lab_id, name, category) "
            "SELECT %s, 'Sensor ' || n, 'mobile' FROM generate_series(1, 990) n",
            [lab.pk],
        )
    for number, device_id in enumerate(devices[1:4]):
        use(device_id, 22)
        join(lab, "viewer", f"viewer-{number}")
    assert Head.objects.count() == 1000
    assert queries(manager, pages) == few
    assert max(few.values()) <= 25


def test_a_devices_tabs_take_as_many_queries_however_much_it_holds(signed_in, lab):
    manager, small, large = signed_in("manager"), store(lab), store(lab, simple(channels=150))
    use(small, 21)
    for power_dbm in (21, 22, 23):
        use(large, power_dbm)
    assert list(queries(manager, tabs(large)).values()) == list(queries(manager, tabs(small)).values())


def test_a_device_with_10000_readings_opens_a_page_at_a_time(signed_in, lab):
    device_id, viewer = store(lab, simple(channels=10_000)), signed_in("viewer")
    assert "is being evaluated" in viewer.get(device_url(device_id)).text
    record(read_document(device_id))
    for tab in ("change", "inputs", "history", "compare"):
        assert len(viewer.get(device_url(device_id, tab)).content) < 250_000
    assert "9,901 to 10,000 of 10,000" in words_of(viewer.get(device_url(device_id), {"page": 100}))
