"""Each stage that `devices.uploads.tables` lists, on tables worded as test reports word them."""

import json

import pytest

from devices.errors import InvalidError
from devices.uploads.tables.arithmetic import figure, is_same_power, is_sum, is_total
from devices.uploads.tables.vocabulary import meaning_of
from tests.devices.uploads.readers.support import device, found, radio, read, refusal, warnings

ONE = device(radio(chains="0"))
TWO = device(radio(chains="12"))
NAMED = device(radio(chains=["Main", "Aux"]))
CELLULAR = device(radio("WWAN", chains="0"), ranges=[(600, 4200)])


def levels(table, on=ONE, **options):
    return [(frequency, chain, value) for _, frequency, chain, value in found(table, on, **options)]


def column(*cells):
    return [figure(cell) for cell in cells]


@pytest.mark.parametrize(
    ("heading", "quantity", "unit"),
    [
        ("Power w/ duty factor (dBm)", "power", "dbm"),
        ("Power density at 20 cm (mW/cm²)", "density", "mw/cm2"),
        ("Limit (W/m2)", "limit", "w/m2"),
        ("Tune-up limit (dBm)", "tune_up", "dbm"),
        ("Max. power setting", "target", ""),
        ("Duty factor (dB)", "duty_factor", "db"),
        ("Duty cycle (%)", "duty_cycle", "%"),
        ("Directional gain (dBi)", "total_gain", "dbi"),
        ("Cable loss (dB)", "loss", "db"),
        ("RB offset", "harmless", ""),
        ("Fixture", "unknown", ""),
    ],
)
def test_vocabulary_says_what_a_heading_holds(heading, quantity, unit):
    assert (meaning_of(heading).quantity, meaning_of(heading).unit) == (quantity, unit)


def test_arithmetic_holds_within_printed_rounding_and_no_further():
    assert is_sum(column("35.8", "/"), column("33.24", "30"), column("2.6", "1"))
    assert not is_sum(column("35.80"), column("33.10"), column("2.60"))
    assert is_total(column("23.0"), column("20.0"), column("20.0"))
    assert is_same_power(column("20.00"), column("100"))
    assert not is_same_power(column("20.00"), column("110"))
    assert not is_sum(column("/"), column("1"))


@pytest.mark.parametrize(
    ("table", "frequencies"),
    [
        (
            "LTE Band 2\nBW,Modulation,RB size,Power Low,Power High\nChannel,,,18700,19100\n20,QPSK,1,23.1,23.2",
            (1860, 1900),
        ),
        ("WCDMA Band II,Conducted power (dBm),\nChannel,9262,9538\nRMC 12.2Kbps,23.1,23.2", (1852.4, 1907.6)),
        ("Output power\nBand,WCDMA V,\nTx channel,4132,4233\nRx channel,4357,4458\nRMC,23.1,23.2", (826.4, 846.6)),
        (
            "GSM850,Burst power (dBm),,Frame power (dBm),\nChannel,128,251,128,251\nGSM,23.1,23.2,14.1,14.2",
            (824.2, 848.8),
        ),
        ("NR n41 power\nMode,Channel/Frequency,\n,509202/2546.01,528000/2640\nQPSK,23.1,23.2", (2546.01, 2640)),
    ],
)
def test_across_reads_cellular_channels_by_their_band(table, frequencies):
    assert levels(table, CELLULAR) == [(frequencies[0], None, 23.1), (frequencies[1], None, 23.2)]


@pytest.mark.parametrize("title", ["{} antenna", "Antenna: {}", "Table 3: Conducted power at the {} port"])
def test_titles_name_a_radios_own_chains(title):
    table = "".join(f"{title.format(chain)}\nMode,Freq,Power (dBm)\nn,2437,20\n" for chain in ("Main", "Aux"))
    assert levels(table, NAMED) == [(2437, "Main", 20), (2437, "Aux", 20)]


def test_titles_hold_for_their_own_table_alone():
    table = "Freq,Power (dBm)\n5200,17\n"
    assert "No mode is named" in refusal(f"802.11a\n{table}Wide channel output power\n{table}", ONE)
    assert [chain for _, chain, _ in levels(f"802.11a Ant 1\n{table}802.11n\n{table}", TWO)] == ["1", None]
    assert [chain for _, chain, _ in levels(f"Ant 1\n802.11a\n{table}802.11n\n{table}", TWO)] == ["1", "1"]


def test_reshaping_restores_short_rows_and_splits_slots():
    short = "Mode\tChannel\tFrequency\tPower (dBm)\tLimit\ng\tLow\t2412\t14.6\t30\nMid\t2437\t15.9\t30"
    assert levels(short) == [(2412, None, 14.6), (2437, None, 15.9)]
    slots = "Mode,Frequency,Burst power (dBm),\n,,1 Tx slot,2 Tx slots\nGPRS,836.6,32.2,30.9"
    assert found(slots, CELLULAR) == [("GPRS 1 slot", 836.6, None, 32.2), ("GPRS 2 slots", 836.6, None, 30.9)]


def test_reshaping_takes_a_frequency_from_a_step_or_the_option():
    steps = "Test,Value,Unit\nTX_POWER_11g_2437_ANT0,16.6,dBm\nRX_SENS_11g_2437,-80,dBm\nBoot time,3,s"
    assert found(steps, ONE) == [("802.11g", 2437, "0", 16.6)]
    for content in ("Mode,Power (dBm)\nb,18.5", json.dumps([{"mode": "b", "power_dbm": 18.5}])):
        assert "frequency" in refusal(content, ONE)
        assert levels(content, frequency="2.437 GHz") == [(2437, None, 18.5)]
    assert levels("Mode,Freq,Power\nb,2412,18.5", frequency="2437") == [(2412, None, 18.5)]


def test_receivers_rows_are_left_out_but_not_for_a_remark():
    table = "Mode,Remark,Freq,Power (dBm)\ng,RX also checked,2412,16.4\ng,Receive,2462,-73"
    assert levels(table) == [(2412, None, 16.4)]
    assert "receiver test" in warnings(read(table, ONE))


@pytest.mark.parametrize(
    "columns",
    [
        "Meter reading (dBm),Cable loss (dB),Duty cycle (%),Final (dBm)\ng,2437,17.09,1.5,50,21.6",
        "Avg. power (dBm),D.F. (dB),Avg. power + D.F. (dBm)\ng,2437,20.1,1.5,21.6",
        "Measured (dBm),Power (dBm),Path loss (dB)\ng,2437,20.1,21.6,-1.5",
    ],
)
def test_corrections_are_found_by_their_sum(columns):
    assert levels(f"Mode,Freq,{columns}") == [(2437, None, 21.6)]


@pytest.mark.parametrize("columns", ["H/V,Meter reading (dBm),C.F. (dB)", "Pol.,S.G. level (dBm),Gain (dBd)"])
def test_corrections_leave_out_a_radiated_tests_raw_level(columns):
    [reading] = read(f"Mode,Freq,{columns},EIRP (dBm)\nGSM,836.6,H,24,3,27", CELLULAR).readings
    assert (reading.kind, reading.value) == ("eirp", 27)


QUESTIONS = [
    "Mode,Freq,Power (dBm),Shipping figure (dBm),Limit (dBm)\ng,2437,20.1,22.4,30",
    "Mode,Freq,Power (dBm),Power (mW),Target (dBm)\ng,2437,20.1,204.2,17",
    "Mode,Freq,Power (dBm),Duty factor (dB)\ng,2437,20.1,2.2",
    "Mode,Freq,Power (dBm),Uplift (dB)\ng,2437,20.1,1.5",
    "Mode,Freq,POWER,TX_POWER\ng,2437,20.1,17",
    "Mode,Freq,Target (dBm),Chip power figure (dBm),Limit (dBm),PSD (dBm/MHz)\ng,2437,17,20.1,30,8.5",
    "Mode,Freq,Feed,Power (dBm)\ng,2437,1,20.1\ng,2437,2,20.3",
    "Left\nMode,Freq,Power (dBm)\ng,2437,20.1\nRight\nMode,Freq,Power (dBm)\ng,2437,20.3",
    "Mode,Freq,Power (dBm)\nLeft\ng,2437,20.1\nRight\ng,2437,20.3",
]


@pytest.mark.parametrize("table", QUESTIONS)
def test_accounting_and_repeats_ask_and_every_remedy_reads_the_measurement(table):
    with pytest.raises(InvalidError) as caught:
        read(table, TWO)
    [problem] = caught.value.problems
    assert problem.remedies
    for remedy in problem.remedies:
        assert remedy["value"] in problem.message
        values = [value for *_, value in found(table, TWO, **{remedy["option"]: remedy["value"]})]
        assert all(20.1 <= value < 24 for value in values)
        assert values


@pytest.mark.parametrize(
    "extra", ["FCC 15.247 (dBm):30", "Ambient:23.5", "Test time (s):21.2", "SNR (dB):18.5", "Power (W):0.102"]
)
def test_accounting_asks_nothing_about_a_harmless_column(extra):
    heading, cell = extra.split(":")
    assert levels(f"Mode,Freq,Power (dBm),{heading}\ng,2437,20.1,{cell}") == [(2437, None, 20.1)]


def test_accounting_reads_a_declared_maximum_as_the_tune_up():
    [facts] = read("Mode,Freq,Measured power (dBm),Max. declared power (dBm)\ng,2437,20.1,23", ONE).channels
    assert (facts.tune_up_dbm, facts.tolerance_db) == (23, 0)


def test_repeats_under_titles_become_chains_with_chain_map():
    assert levels(QUESTIONS[-2], TWO, chain_map="Left=1,Right=2") == [(2437, "1", 20.1), (2437, "2", 20.3)]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("Mode,Freq,Ant,Power (dBm),Tune-up\nn,2437,1,28.4,30\n,,2,28.6,30", 33.01),
        ("Mode,Freq,Ant 1 (dBm),Ant 2 (dBm),Tune-up per chain\nn,2437,28.4,28.6,30", 33.01),
        ("Ant 1\nMode,Freq,Power,Tune-up\nn,2437,20,30\nAnt 2\nMode,Freq,Power,Tune-up\nn,2437,20,30", 33.01),
        ("Mode,Freq,Ant,Power (dBm),Tune-up\nn,2437,1,26.4,30\n,,2,26.6,30", 33.01),
        ("Mode,Freq,Ant,Power (dBm),Tune-up\nn,2437,1,28.4,30\n,,2,28.6,", 33.01),
        ("Mode,Freq,Ant 1 (dBm),Tune-up,Ant 2 (dBm),Tune-up\nn,2437,20,30,20,30", 33.01),
        ("Mode,Freq,Ant 1 (dBm),Ant 2 (dBm),Tune-up/chain\nn,2437,20,20,30", 33.01),
        ("Mode,Freq,Ant 1,Ant 2,Ant 1 max declared (dBm),Ant 2 max declared (dBm)\nn,2437,20,30,30,30", 33.01),
    ],
)
def test_tune_ups_per_chain_are_added(table, expected):
    assert [round(each.tune_up_dbm, 2) for each in read(table, TWO).channels] == [expected]


@pytest.mark.parametrize(
    ("mode", "channel", "mhz"), [("LTE Band 4", 20175, 1732.5), ("GSM 1900", 661, 1880), ("BLE 1M", 19, 2440)]
)
def test_frequencies_convert_a_channel_by_its_technology(mode, channel, mhz):
    assert levels(f"Mode,Channel,Power (dBm)\n{mode},{channel},9", CELLULAR) == [(mhz, None, 9)]


def test_frequencies_never_take_a_cellular_channel_for_megahertz():
    assert "Channel 2175" in refusal("Band,Mode,Channel,Power (dBm)\nBand 4,QPSK,2175,22.5", CELLULAR)


def test_unread_table_stops_the_file_only_if_it_holds_a_higher_power():
    table = "Mode,Freq,Power (dBm)\ng,2437,20.1\n\nMode,Max power (dBm),Limit (dBm)\ng,{},30"
    assert levels(table.format(20.1)) == [(2437, None, 20.1)]
    assert "above every power that was read" in refusal(table.format(24.5), ONE)
