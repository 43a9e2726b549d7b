"""Every power in an instrument's file is read, known to be harmless, ignored by name, or asked about.

The OpenHTF outcomes and units are spelled as openhtf writes them.
"""

import json
import re

import pytest

from tests.devices.uploads.readers.support import DATA, device, found, radio, read, refusal, warnings

FROM_ONE = device(radio(chains=("1", "2")))
IQDVT = (DATA / "iqdvt.csv").read_text()
MEGAHERTZ = {"code": "MHZ", "description": "", "name": "megahertz", "suffix": "MHz"}
DBM = {"name": "Decibel-milliwatts", "code": "DBM", "suffix": "dBm"}
MILLIWATT = {"name": "milliwatt", "code": "C31", "suffix": "mW"}


def remedies(content, on=None, **options):
    """The values of the columns option that a refusal suggests."""
    return re.findall(r"set columns to (.*?)(?:\.(?: |$)| to leave)", refusal(content, on, **options))


def block(title, **results):
    lines = [f"{name} : {value} dBm (, )" for name, value in results.items()]
    return "\n".join([f"1.{title} ______", "TX1 : 1", "Test Time = 1.1 s", *lines, ""])


VERIFIED = block("TX_VERIFY 2437 OFDM-6", POWER_DBM_RMS_AVG_S1=13.8)


def test_iqfact_reads_multi_verification():
    log = block("TX_MULTI_VERIFICATION 5200 OFDM-6", POWER_AVG_DBM=22.6, POWER_PK_DBM=31)
    assert found(log, FROM_ONE) == [("802.11a", 5200, "1", 22.6)]


def test_iqfact_passes_over_calibration_receiver_and_quality_figures():
    log = block("TX_CALIBRATION 2437", POWER_AVG_DBM=27) + block("RX_SWEEP_PER 2437", POWER_LEVEL=-80)
    log += block("TX_VERIFY 2437 OFDM-6", POWER_DBM_RMS_AVG_S1=13.8, POWER_DBM_RMS_MAX_S1=14, TARGET_POWER=15)
    assert found(log, FROM_ONE) == [("802.11g", 2437, "1", 13.8)]


@pytest.mark.parametrize(
    "log",
    [
        VERIFIED + block("TX_SWEEP 2437 OFDM-6", POWER_TARGET=25, POWER_AVG_DBM=20, POWER_PEAK_DBM=29),
        block("TX_VERIFY 2437 OFDM-6", POWER_DBM_RMS_AVG_S1=13.8, PWR_AFTER_LOSS=20),
    ],
)
def test_iqfact_asks_about_an_unknown_power_and_either_answer_works(log):
    assert [found(log, FROM_ONE, columns=each)[0][3] for each in remedies(log, FROM_ONE)] == [20, 13.8]


def test_iqfact_does_not_take_an_idle_analysers_noise():
    log = block("TX_VERIFY 2437 OFDM-6", POWER_RMS_AVG_VSA1=-41, POWER_RMS_AVG_VSA2=18).replace("TX1", "TX2")
    assert found(log, FROM_ONE) == [("802.11g", 2437, "2", 18)]


@pytest.mark.parametrize(
    "export",
    [
        IQDVT + "\nTx Sweep\nTx Mode,Ant,Signal BW,Frequency,DUT Transmit Power,Power\n802.11ax,0,20MHz,2412,25,21\n",
        IQDVT.replace("Freq Error", "Power with cable loss").replace("-0.39,1.2", "-0.39,21"),
    ],
)
def test_iqdvt_asks_about_an_unknown_power_and_either_answer_works(export):
    assert [found(export, columns=each)[0][3] for each in remedies(export)] == [21, 19.61]


def sweep(rows, units=DBM, over="chain"):
    return {"dimensions": [{"description": over, "name": over}, MEGAHERTZ], "units": units, "measured_value": rows}


def phase(name="tx", outcome="PASS", **measurements):
    return {"name": name, "outcome": outcome, "measurements": measurements}


def record(*phases, outcome="PASS"):
    return json.dumps({"dut_id": "U1", "outcome": outcome, "phases": phases})


GOOD = phase(tx_power=sweep([[0, 2437, 18]]))


@pytest.mark.parametrize(
    ("name", "units", "value"),
    [
        ("tx_power", MILLIWATT, 100),
        ("tx_power", {"name": "watt", "code": "WTT", "suffix": "W"}, 0.1),
        ("tx_power", {"name": "Decibel watt", "code": "DBW", "suffix": "dBW"}, -10),
        ("tx_power_mw", None, 100),
    ],
)
def test_openhtf_reads_a_power_in_any_unit(name, units, value):
    content = record(phase(**{name: sweep([[0, 2437, value]], units)}, supply_power=sweep([[0, 2437, 900]], MILLIWATT)))
    assert found(content, mode="n") == [("n", 2437, "0", 20)]


def test_openhtf_takes_the_conditions_of_a_single_value_from_its_names():
    content = record(phase("11n_HT20", pout_5180_ant1={"units": DBM, "measured_value": 12.5}))
    assert found(content) == [("802.11n HT20", 5180, "1", 12.5)]


def test_openhtf_asks_for_the_frequency_of_a_higher_power():
    content = record(GOOD, phase(power_ant1={"units": DBM, "measured_value": 25}))
    assert "frequency option" in refusal(content, mode="n")
    assert found(content, mode="n", frequency="2412")[1] == ("n", 2412, "1", 25)
    assert found(content, mode="n", columns="ignore=power_ant1") == [("n", 2437, "0", 18)]


@pytest.mark.parametrize("outcome", ["ERROR", "TIMEOUT", "ABORTED"])
def test_openhtf_run_that_did_not_finish_is_refused(outcome):
    assert "Run the test again" in refusal(record(GOOD, outcome=outcome), mode="n")


@pytest.mark.parametrize(("outcome", "value"), [("SKIP", 30), ("ERROR", -40)])
def test_openhtf_phase_that_was_skipped_or_broke_off_gives_no_reading(outcome, value):
    parsed = read(record(GOOD, phase("again", outcome, tx_power=sweep([[1, 2437, value]])), outcome="FAIL"), mode="n")
    assert [each.value for each in parsed.readings] == [18]
    assert 'the phase "again"' in warnings(parsed)


def test_openhtf_phase_that_stopped_at_a_high_power_is_not_dropped_unasked():
    content = record(GOOD, phase("again", "ERROR", tx_power=sweep([[1, 2437, 30]])), outcome="FAIL")
    [remedy] = remedies(content, mode="n")
    assert found(content, mode="n", columns=remedy) == [("n", 2437, "0", 18)]


def test_openhtf_failed_limit_is_still_a_reading():
    assert found(record(GOOD | {"outcome": "FAIL"}, outcome="FAIL"), mode="n") == [("n", 2437, "0", 18)]


def test_openhtf_none_is_not_taken_for_the_total_unasked():
    content = record(phase(tx_power=sweep([[0, 2437, 18], [None, 2437, 21]])))
    assert "blank_chain" in refusal(content, mode="n")
    assert found(content, mode="n", blank_chain="total")[1] == ("n", 2437, None, 21)


def test_openhtf_dimension_that_could_be_the_chain_is_not_merged():
    content = record(phase(tx_power=sweep([[0, 2437, 18], [1, 2437, 17]], over="feed")))
    assert [len(found(content, mode="n", columns=each)) for each in remedies(content, mode="n")] == [2, 1]
    assert len(found(content.replace("feed", "rate"), mode="n")) == 1


def test_openhtf_power_under_a_condition_is_asked_about_and_either_answer_works():
    content = record(GOOD, phase(tx_power_low_temp=sweep([[0, 2437, 20]])))
    assert [found(content, mode="n", columns=each)[0][3] for each in remedies(content, mode="n")] == [20, 18]


def test_iqfact_title_may_name_several_chains():
    log = block("TX_VERIFY 2437 OFDM-6 ANT1 ANT2", POWER_RMS_AVG_VSA1=17, POWER_RMS_AVG_VSA2=18)
    assert [each[1:] for each in found(log.replace("TX1 : 1", ""), FROM_ONE)] == [(2437, "1", 17), (2437, "2", 18)]
