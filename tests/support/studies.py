"""Studies through the API, with this process as their worker."""

from calculations.models import Study
from calculations.studies import running
from tests.support.documents import simple

STUDIES = "/api/v1/studies/"


def with_antenna(part_number, power_dbm=20, **fields):
    data = simple(power_dbm, **fields)
    data["antennas"][0]["part_number"] = part_number
    return data


def start(api, **body):
    answer = api.post(STUDIES, body)
    assert answer.status_code == 202, answer.json()
    return answer["Location"]


def finish():
    for _ in range(50):
        running.run_batches()
        if not Study.objects.filter(status="running").exists():
            return
    raise AssertionError("A study is still running")


def results(api, url, query=""):
    return {each["name"]: each for each in api.get(f"{url}results/?{query}").json()["results"]}


def studied(api, **body):
    url = start(api, **body)
    finish()
    return results(api, url)
