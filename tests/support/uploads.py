"""Files of readings for tests."""

from devices.models import Head
from devices.uploads import services
from tests.support.documents import AUTHOR

HEADER = "mode,frequency_mhz,chain,power_dbm,sample"


def table(*rows, header=HEADER):
    return "".join(f"{line}\n" for line in (header, *rows)).encode()


def one_reading(power_dbm):
    """Return a table that replaces the reading of `documents.simple()`. Above 34.01 dBm that device fails."""
    return table(f"802.11b,2412,0,{power_dbm},")


def many_readings(count, power_dbm=10, first=()):
    """Return a table of `count` readings over a hundred channels, with as many samples as that takes."""
    return table(*first, *(f"802.11b,{2413 + n % 100},0,{power_dbm},S{n // 100}" for n in range(count)))


def receive(device, content, **options):
    return services.receive(Head.objects.get(pk=device), content, options, AUTHOR).upload


def send(client, device, content, query="", **headers):
    """Posts a raw body as curl does by default."""
    url = f"/api/v1/devices/{device}/uploads/?{query}"
    return client.generic("POST", url, content, "application/x-www-form-urlencoded", headers=headers)
