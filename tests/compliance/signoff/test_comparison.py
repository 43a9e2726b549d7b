from copy import deepcopy

import pytest

from compliance.signoff.comparison import worsenings
from devices.documents.parsing import parse_document
from tests.compliance.exhibits import samples
from tests.support.documents import REFERENCE_NAMES, everything, reference
from tests.support.random_devices import random_device


def channel(frequency_mhz, *powers_dbm):
    readings = [{"chain": str(chain), "power_dbm": dbm} for chain, dbm in enumerate(powers_dbm)]
    return {"frequency_mhz": frequency_mhz, "measurements": readings}


def antenna(number, name, gain_dbi):
    return {"id": number, "name": name, "gains": [{"from_mhz": 800, "to_mhz": 6000, "gain_dbi": gain_dbi}]}


def radio(number, name, modes):
    sets = [{"id": number, "name": "Standard", "antennas": ["Whip"]}]
    return {"id": number, "name": name, "antenna_sets": sets, "modes": modes}


def group(*names, **first):
    return {"name": "Together", "members": [{"radio": names[0], **first}, *({"radio": name} for name in names[1:])]}


FILED = {
    "name": "Gateway",
    "category": "mobile",
    "distance_cm": 30,
    "antennas": [antenna(1, "Whip", 3), antenna(2, "Chip", 0)],
    "radios": [
        radio(
            1,
            "WLAN",
            [
                {"id": 1, "name": "b", "duty_cycle": 0.5, "channels": [channel(2412, 17), channel(2462, 20)]},
                {"id": 2, "name": "a", "channels": [channel(5180, 15), channel(5240, 15), channel(5745, 15)]},
            ],
        ),
        radio(2, "BLE", [{"id": 3, "name": "1M", "channels": [channel(2402, 4)]}]),
        radio(3, "LoRa", [{"id": 4, "name": "SF7", "channels": [channel(915, 14)]}]),
    ],
    "simultaneous": [group("WLAN", "BLE", except_modes=["a"])],
}


def compare(change, filed=FILED):
    now = deepcopy(filed)
    change(now)
    return worsenings(parse_document(filed), parse_document(now))


def kinds(change, filed=FILED):
    return sorted({each.kind for each in compare(change, filed)})


def mode(document, index=0):
    return document["radios"][0]["modes"][index]


def without_ids(value):
    if isinstance(value, dict):
        return {key: without_ids(each) for key, each in value.items() if key != "id"}
    return [without_ids(each) for each in value] if isinstance(value, list) else value


@pytest.mark.parametrize("document", [FILED, everything(), *map(reference, REFERENCE_NAMES)], ids=lambda d: d["name"])
def test_a_device_is_no_worse_than_itself(document):
    assert compare(lambda _: None, document) == []


def test_a_rise_on_one_channel_shows_though_another_was_filed_higher():
    power, ratio = compare(lambda d: mode(d)["channels"][0].update(channel(2412, 18)))
    assert str(power) == "WLAN / b / 2412 MHz: power 17.00 → 18.00 dBm"
    assert (ratio.path, ratio.rule) == ("WLAN / Standard / b / 2412 MHz", "fcc-2021")
    assert ratio.now / ratio.filed == pytest.approx(10**0.1)


def test_many_channels_come_as_one_line_with_the_largest_rise():
    power, *_ = compare(lambda d: mode(d).update(channels=[channel(2412, 17.5), channel(2462, 22)]))
    assert str(power) == "WLAN / b / 2462 MHz: power 20.00 → 22.00 dBm (the largest rise of 2 channels)"


def test_more_gain_shows_even_where_less_power_makes_up_for_it():
    def change(document):
        document["antennas"][0]["gains"] = [
            {"from_mhz": 800, "to_mhz": 3000, "gain_dbi": 3},
            {"from_mhz": 5000, "to_mhz": 6000, "gain_dbi": 4},
        ]
        mode(document, 1)["channels"] = [channel(5180, 10)]

    assert [str(each) for each in compare(change)] == ["WLAN / Standard / a / 5180 MHz: gain 3.00 → 4.00 dBi"]


def test_a_rise_too_small_for_two_decimals_still_shows_as_one():
    assert compare(lambda d: mode(d)["channels"][0].update(channel(2412, 17.001)))[0].message == (
        "power 17.000 → 17.001 dBm"
    )


WORSE = {
    "closer": (lambda d: d.update(distance_cm=20), ["ratio"]),
    "longer duty cycle": (lambda d: mode(d).update(duty_cycle=1), ["eirp", "ratio"]),
    "higher tune-up": (lambda d: mode(d, 1).update(tune_up_dbm=15, tolerance_db=1), ["power", "ratio"]),
    "radio": (lambda d: d["radios"].append(radio(9, "LTE", [])), ["new_radio"]),
    "mode": (lambda d: d["radios"][0]["modes"].append({"name": "g", "channels": [channel(2412, 1)]}), ["new_mode"]),
    "set": (lambda d: d["radios"][0]["antenna_sets"].append({"name": "B", "antennas": ["Chip"]}), ["new_antenna_set"]),
    "antenna": (lambda d: d["radios"][0]["antenna_sets"][0].update(antennas=["Chip"]), ["new_antenna"]),
    "band between filed ones": (lambda d: mode(d, 1)["channels"].append(channel(5500, 1)), ["new_band"]),
    "wider band": (lambda d: mode(d)["channels"].append(channel(2472, 1)), ["new_band"]),
    "strong channel in a band": (lambda d: mode(d, 1)["channels"].append(channel(5200, 16)), ["power", "ratio"]),
    "third member": (lambda d: d["simultaneous"][0]["members"].append({"radio": "LoRa"}), ["new_combination"]),
    "second module": (lambda d: d["simultaneous"][0]["members"][1].update(count=2), ["new_combination"]),
    "mode no longer excepted": (lambda d: d.update(simultaneous=[group("WLAN", "BLE")]), ["new_combination"]),
    "undeclared": (lambda d: d.update(simultaneous=None), ["new_combination"]),
}

NO_WORSE = {
    "farther": lambda d: d.update(distance_cm=40),
    "less gain": lambda d: d["antennas"][0].update(cable_loss_db=1),
    "radio removed": lambda d: d["radios"].pop(),
    "group removed": lambda d: d.update(simultaneous=[]),
    "group renamed": lambda d: d["simultaneous"][0].update(name="Both"),
    "reordered": lambda d: (d["radios"].reverse(), d["antennas"].reverse()),
    "channel in a band": lambda d: mode(d)["channels"].append(channel(2437, 19)),
    "another market": lambda d: d.update(rules=["fcc-2021", "ised-rss102-6"]),
    "spare antenna": lambda d: d["antennas"].append(antenna(9, "Dish", 30)),
    "made again under its name": lambda d: mode(d).update(id=99, duty_cycle=0.4),
    "names swapped": lambda d: (
        mode(d, 0).update(name="a"),
        mode(d, 1).update(name="b"),
        d["simultaneous"][0]["members"][0].update(except_modes=["b"]),
    ),
}


@pytest.mark.parametrize("name", WORSE)
def test_worse(name):
    change, expected = WORSE[name]
    assert kinds(change) == expected


@pytest.mark.parametrize("name", NO_WORSE)
def test_no_worse(name):
    assert compare(NO_WORSE[name]) == []


@pytest.mark.parametrize("filed", [FILED, without_ids(FILED)], ids=["by id", "by likeness"])
def test_renamed_parts_are_not_new_transmitters(filed):
    def rename(document):
        document["antennas"][0]["name"], document["radios"][2]["name"], mode(document)["name"] = (
            "Rod",
            "Sub-GHz",
            "DSSS",
        )
        for each in document["radios"]:
            each["antenna_sets"][0] |= {"name": "Main", "antennas": ["Rod"]}

    assert compare(rename, filed) == []


def test_a_higher_sum_shows_under_its_group():
    *_, summed = compare(lambda d: d["radios"][1]["modes"][0].update(channels=[channel(2402, 8)]))
    assert (summed.path, summed.kind) == ("Together", "ratio")


def test_part_of_a_filed_combination_is_no_new_one():
    filed = FILED | {"simultaneous": None}
    assert compare(lambda d: d.update(simultaneous=[group("BLE", "LoRa")]), filed) == []


def test_each_chain_of_a_switched_mode_is_held_to_its_own_figures():
    filed = deepcopy(FILED)
    filed["radios"][0]["antenna_sets"][0]["antennas"] = ["Whip", "Chip"]
    filed["radios"][0]["modes"] = [{"name": "a", "combining": "one_chain", "channels": [channel(5180, 15, 16)]}]
    assert compare(lambda d: mode(d).update(channels=[channel(5180, 5, 16)]), filed) == []
    power, _ = compare(lambda d: mode(d).update(channels=[channel(5180, 15, 17)]), filed)
    assert power.path == "WLAN / a / 5180 MHz / chain 1"


def test_a_power_that_the_filing_lacked_is_not_taken_to_be_covered():
    filed = deepcopy(FILED)
    mode(filed, 1)["channels"] = [channel(5180)]
    assert kinds(lambda d: mode(d, 1).update(channels=[channel(5180, 10)]), filed) == ["eirp"]


def test_no_random_device_is_worse_than_itself():
    assert [seed for seed in range(150) if compare(lambda _: None, random_device(seed))] == []


def test_a_longer_duty_cycle_shows_beside_a_small_rise_in_power():
    def change(document):
        mode(document).update(duty_cycle=1, channels=[channel(2412, 17.1)])

    # 17 dBm + 3 dBi − 3.01 dB, and then 17.1 dBm + 3 dBi.
    assert [each.message for each in compare(change)][:2] == [
        "power 17.00 → 17.10 dBm",
        "average EIRP 16.99 → 20.10 dBm",
    ]


def band(from_mhz, to_mhz, **fields):
    return {"frequency_mhz": from_mhz, "to_mhz": to_mhz, **fields}


@pytest.mark.parametrize(
    ("channels", "expected"),
    [
        ([band(824, 849)], []),
        ([band(830, 840)], []),
        ([{"frequency_mhz": 836.5}], []),
        ([{"frequency_mhz": 836.5, "tune_up_dbm": 24}], ["power", "ratio"]),
        ([band(824, 894)], ["new_band"]),
        ([band(814, 849)], ["new_band", "ratio"]),
        ([band(1840, 1920, tune_up_dbm=24)], ["new_band", "power", "ratio"]),
        ([band(777, 849)], ["new_band"]),
    ],
)
def test_channels_against_filed_bands(channels, expected):
    assert kinds(lambda d: mode(d).update(channels=channels), samples.module()) == expected


def test_the_gap_between_two_filed_bands_is_not_covered_however_narrow():
    filed = samples.module()
    mode(filed)["channels"] = [band(777, 787), band(814, 849)]
    assert kinds(lambda d: mode(d)["channels"].append({"frequency_mhz": 800}), filed) == ["new_band"]


def test_a_channel_is_held_to_the_filed_band_that_it_is_in_and_not_to_a_stronger_neighbour():
    filed = samples.module()
    mode(filed)["channels"] = [band(1850, 1880, tune_up_dbm=10), band(1880, 1910)]
    assert kinds(lambda d: mode(d)["channels"].append({"frequency_mhz": 1860}), filed) == ["power", "ratio"]


def test_a_band_is_one_channel_wherever_it_is_worst():
    def change(document):
        document["antennas"][0]["gains"].append({"from_mhz": 1900, "to_mhz": 2000, "gain_dbi": 5})

    gain, ratio = compare(change, samples.module())
    assert str(gain) == "Cellular / Internal / LTE / 1850–1910 MHz: gain 3.00 → 5.00 dBi"
    # 24 dBm into 3 and 5 dBi, over 4π × 20² cm².
    assert ratio.message == "ratio (FCC, 2021 rules) 0.09971 → 0.1580"


def test_a_raised_reflection_factor_raises_the_ratio_and_is_named():
    [ratio] = compare(lambda d: d.update(reflection_factor=4), samples.site())
    assert ratio.message.endswith("0.4074 → 0.6366, with the reflection factor raised from 2.56 to 4")


def test_a_lowered_reflection_factor_is_no_worse_and_hides_no_rise():
    assert compare(lambda d: d.update(reflection_factor=1), samples.site()) == []
    [ratio] = compare(lambda d: d.update(reflection_factor=1, distance_cm=80), samples.site())
    assert ratio.message.endswith("0.4074 → 0.6366, both with the filed reflection factor of 2.56")


def assessments(document):
    return document["radios"][0]["assessments"]


def test_a_higher_field_shows_on_a_row_with_no_eirp():
    ratio, field = compare(lambda d: assessments(d)[1].update(value=815, unit="mA/m"), samples.charger())
    assert str(ratio) == "Coil / 15 W / 0.11–0.205 MHz: ratio (FCC, 2021 rules) 0.04000 → 0.2500"
    assert str(field) == "Coil / WPT-3 / Top: H field 0.326 → 0.815 A/m"


def test_a_coil_whose_antenna_is_removed_is_still_compared():
    filed = samples.charger(antennas=[{"name": "Loop"}])
    filed["radios"][0]["antenna_sets"] = [{"name": "Own", "antennas": ["Loop"]}]
    assert kinds(lambda d: d["radios"][0].update(antenna_sets=[]) or assessments(d)[1].update(limit=0.5), filed) == [
        "ratio"
    ]


def test_a_higher_head_sar_shows_though_the_body_is_still_the_worst():
    [head] = compare(lambda d: assessments(d)[0].update(value=0.9), samples.phone())
    assert (head.kind, str(head)) == ("assessment", "LTE / SAR-7 / Head: SAR over 1 g 0.329 → 0.9 W/kg")
    assert compare(lambda d: assessments(d)[1].update(value=0.9), samples.phone()) == []


def test_a_result_that_loses_its_assessment_is_worse_though_its_calculated_ratio_is_lower():
    [charger] = compare(lambda d: assessments(d).pop(), samples.charger())
    assert charger.message.endswith("0.04000 → incomplete")

    filed = samples.reader(rules=["eu-1999-519"], simultaneous=[])
    mode(filed)["channels"] = [channel(13.56, 20)]
    filed["radios"][0]["assessments"] = [
        each | {"from_mhz": 13, "to_mhz": 14, "value": value}
        for each, value in zip(assessments(samples.charger()), (14, 0.01), strict=True)
    ]
    [reader] = compare(lambda d: assessments(d).clear(), filed)
    assert reader.message.endswith("→ needs evaluation")
