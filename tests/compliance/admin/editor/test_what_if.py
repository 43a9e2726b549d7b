import pytest

from devices.models import Revision
from tests.support.documents import channels_of, simple, store, stored
from tests.support.signed_in import device_url, words_of


@pytest.fixture
def ask(signed_in, lab):
    def asked(data, distance_cm="", gain="", power=""):
        saved = stored(device_id := store(lab, data))
        query = {f"gain_{saved['antennas'][0]['id']}": gain, f"power_{saved['radios'][0]['id']}": power}
        response = signed_in("viewer").get(device_url(device_id, "what-if"), query | {"distance_cm": distance_cm})
        assert (response.status_code, Revision.objects.count()) == (200, 1)
        return words_of(response)

    return asked


@pytest.mark.parametrize(
    ("change", "outcome"),
    [({"distance_cm": 40}, "Pass 0.009924"), ({"gain": 10}, "Pass 0.3969"), ({"gain": 10, "power": 10}, "Fail 3.969")],
)
@pytest.mark.parametrize(
    "channel",
    [{}, {"tune_up_dbm": 20, "measurements": []}, {"measurements": [{"eirp_dbm": 23}]}],
    ids=["conducted", "tune-up", "radiated"],
)
def test_distance_gain_and_power_move_every_kind_of_figure(ask, channel, change, outcome):
    data = simple()
    channels_of(data)[0].update(channel)
    assert f"Now Pass 0.03969 It would be {outcome}" in ask(data, **change)


def test_under_20_cm_a_device_is_judged_as_portable(ask):
    words = ask(simple(), distance_cm=0.5)
    assert "judged as one here" in words
    assert "It would be Needs evaluation" in words


@pytest.mark.parametrize(("change", "message"), [({"gain": "nan"}, "Enter a number"), ({"power": 60}, "its range")])
def test_an_impossible_change_is_explained(ask, change, message):
    assert message in ask(simple(50), **change)
