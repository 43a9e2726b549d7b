"""Which column is the reading."""

import pytest

from tests.devices.uploads.readers.support import device, found, radio, read, refusal, warnings

ONE = [("b", 2412, None, 18.5)]


@pytest.mark.parametrize(
    "heading",
    [
        *("power_dbm", "POWER_DBM", "Power (dBm)", "Power[dBm]", "Power/dBm", "PowerDbm", "power dbm", "Power", "dBm"),
        *("Pout", "Pout (dBm)", "Tx Power (dBm)", "Output Power", "Avg. Power (dBm)", "AV Power", "RMS (dBm)"),
        *("Measured (dBm)", "Measured", "Result (dBm)", "Reading (dBm)", "Burst Average Power (dBm)", "P (dBm)"),
        *("Maximum Conducted Output Power (dBm)", "Power at antenna port (dBm)", "Measured chip power (dBm)"),
        *(
            "Leistung (dBm)",
            "Puissance mesurée (dBm)",
            "输出功率(dBm)",
            "平均電力（dBm）",
            "Ｐｏｗｅｒ",
            "Test Result (dBm)",
        ),
    ],
)
def test_power_is_found_under_its_many_headings(heading):
    assert found(f"Mode\tFreq (MHz)\t{heading}\nb\t2412\t18.5") == ONE


NOT_POWER = [
    *("Target (dBm)", "Target Power (dBm)", "target_power_dbm", "TargetPower", "Power Setting", "Power Set (dBm)"),
    *("Power Index", "Limit (dBm)", "Power Limit (dBm)", "EIRP Limit (dBm)", "Margin (dB)", "Power Margin"),
    *("PSD (dBm/MHz)", "Power (dBm/3kHz)", "Power (dBm / MHz)", "Power Spectral Density (dBm)", "psd_dbm", "EVM (dB)"),
    *("Power @ EVM -25dB", "Power Error", "Rx Power (dBm)", "RSSI (dBm)", "Input Power (dBm)", "Antenna Gain (dBi)"),
    *("Cable Loss (dB)", "Duty Factor (dB)", "Min Power (dBm)", "Frame Average Power (dBm)", "Ant 0 Limit", "目标功率"),
    *("Expected Power", "Max. allowed power (dBm)", "Power consumption (W)", "Power (dB)", "Ant 0 PSD", "Max (dBm)"),
    *("Sollleistung", "Power step", "Power class"),
]


@pytest.mark.parametrize("heading", [*NOT_POWER, "Peak Power (dBm)", "PK (dBm)", "Peak-to-average (dB)"])
def test_lookalike_beside_the_reading_is_never_taken(heading):
    assert found(f"Mode\tFreq (MHz)\t{heading}\tPower (dBm)\nb\t2412\t25\t18.5") == ONE
    parsed = read(f"Mode\tFreq (MHz)\tPower (dBm)\t{heading}\nb\t2412\t18.5\t25")
    assert [reading.value for reading in parsed.readings] == [18.5]
    assert (parsed.columns[3].field, bool(parsed.columns[3].note)) == (None, True)


@pytest.mark.parametrize("heading", NOT_POWER)
def test_lookalike_alone_is_refused_with_the_option_that_reads_it(heading):
    table = f"Mode\tFreq (MHz)\t{heading}\nb\t2412\t18.5"
    assert "columns" in refusal(table)


def test_columns_option_names_columns_by_heading_or_position():
    assert found("M,X,Y,Power\nb,2412,18.5,25", columns="mode=M,frequency_mhz=X,power_dbm=Y") == ONE
    assert found("M,X,Y\nb,2412,18.5", columns="mode=#1,frequency_mhz=#2,power_dbm=#3") == ONE
    assert found("Mode,F,Left,Right\nb,2412,18,17", columns="power_dbm:0=Left,power_dbm:1=Right") == [
        ("b", 2412, "0", 18),
        ("b", 2412, "1", 17),
    ]


def test_columns_option_with_a_mistyped_heading_is_refused():
    assert 'names "Puot"' in refusal("Mode,Frequency,Power,Pout\nb,2412,25,18.5", columns="power_dbm=Puot")


def test_measured_column_wins_over_a_plain_one():
    assert found("Mode,Frequency,Tx Power (dBm),Measured Power (dBm)\nb,2412,20,18.5") == ONE
    assert found("Mode,Frequency,Power Level,Power (dBm)\nb,2412,40,18.5") == ONE
    assert found("Mode,Frequency,Power (mW),Power (dBm),Result\nb,2412,70.8,18.5,Pass") == ONE


@pytest.mark.parametrize(
    "header",
    [
        "Power (dBm),Note,Power (dBm)",
        "Measured Power (dBm),Duty Factor (dB),Total Power (dBm)",
        "Reading (dBm),Cable loss (dB),Output Power (dBm)",
        "Measured (dBm),Note,Power with duty factor (dBm)",
    ],
)
def test_two_columns_that_could_be_the_reading_are_refused(header):
    message = refusal(f"Mode,Frequency,{header}\nb,2412,18,0.2,18.5")
    assert message.startswith("Line 1:")
    assert "columns option" in message


def test_peak_alone_is_read_with_a_warning():
    parsed = read("Mode,Frequency,Peak Power (dBm)\nb,2412,21")
    assert parsed.readings[0].value == 21
    assert "Peak power was read" in warnings(parsed)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        *[("Chain 0", "Chain 1"), ("Ant 0", "Ant 1"), ("ANT0", "ANT1"), ("TX0", "TX1"), ("Port 0", "Port 1")],
        *[("Ant.0 (dBm)", "Ant.1 (dBm)"), ("chain_0_dbm", "chain_1_dbm"), ("Power Ant #0", "Power Ant #1")],
        *[("天线0", "天线1"), ("Antenna Port 0", "Antenna Port 1"), ("Chain(0)", "Chain(1)")],
    ],
)
@pytest.mark.parametrize("total", ["Total", "Sum", "MIMO", "Ant 0+Ant 1", "Chain 0+1", "Total Power (dBm)"])
def test_chain_columns_and_totals_in_their_spellings(first, second, total):
    assert found(f"Mode,Frequency,{first},{second},{total}\nn,2412,18,17,20.54") == [
        ("n", 2412, "0", 18),
        ("n", 2412, "1", 17),
        ("n", 2412, None, 20.54),
    ]


@pytest.mark.parametrize(
    ("chains", "header"),
    [
        (("A", "B"), "Port A,Port B"),
        (("Main", "Aux"), "MAIN,Aux"),
        (("ANT1", "ANT2"), "Chain 1,Chain 2"),
        (("Main", "Aux"), "Main Ant (dBm),Aux Power (dBm)"),
    ],
)
def test_chains_take_the_radios_own_labels(chains, header):
    readings = found(f"Mode,Frequency,{header}\nn,2412,18,17", device(radio(chains=chains)))
    assert [(chain, value) for _, _, chain, value in readings] == [(chains[0], 18), (chains[1], 17)]


@pytest.mark.parametrize("second", ["17", "/"])
def test_file_that_counts_from_one_is_refused_with_the_chain_map(second):
    table = f"Mode,Frequency,Ant 1,Ant 2\nn,2412,18,{second}"
    assert "If the file counts from 1, set chain_map to 1=0,2=1." in refusal(table)
    assert found(table, chain_map="1=0,2=1")[0] == ("n", 2412, "0", 18)


def test_chain_map_may_not_merge_two_chains_by_accident():
    assert "Map each" in refusal("Mode,Frequency,Ant 1,Ant 2\nn,2412,18,17", chain_map="2=1")


def test_chain_outside_the_mode_is_refused():
    on = device(radio(modes=[{"name": "b", "chains": ["0"]}]))
    assert 'does not use chain "1"' in refusal("mode,frequency_mhz,chain,power_dbm\nb,2412,1,18", on)


def test_units_come_from_the_heading_the_cell_or_the_option():
    assert found("Mode,Freq (GHz),Power (mW)\nb,2.412,100") == [("b", 2412, None, 20)]
    assert found("Mode,Freq (kHz),Power (W)\nb,2412000,0.1") == [("b", 2412, None, 20)]
    assert found("Mode,Freq,Power (dBm)\nb,2.412 GHz,100mW") == [("b", 2412, None, 20)]
    assert found("Mode,Freq,Power,Unit\nb,2412,100,mW\nb,2437,20,dBm") == [("b", 2412, None, 20), ("b", 2437, None, 20)]
    assert found("Mode,Freq,Power\nb,2412,100", power_unit="mW") == [("b", 2412, None, 20)]


def test_power_with_no_unit_is_dbm_and_the_receipt_says_so():
    assert "read as dBm" in warnings(read("Mode,Freq,Power\nb,2412,18"))
    assert not read("Mode,Freq,Chain,Power\nb,2412,0,18 dBm").warnings


def test_eirp_erp_and_field_are_radiated():
    parsed = read("Mode,Freq,Conducted (dBm),E.I.R.P. (dBm)\nb,2412,18,21")
    assert [(r.kind, r.power_dbm, r.eirp_dbm) for r in parsed.readings] == [("conducted", 18, None), ("eirp", None, 21)]
    assert read("Mode,Freq,ERP (mW)\nb,2412,100").readings[0].eirp_dbm == pytest.approx(22.15)
    [field] = read("Mode,Freq,Field strength (dBµV/m @ 3m)\nb,2412,99").readings
    assert (field.field_dbuv_m, field.field_distance_m) == (99, 3)
    assert "needs its distance" in refusal("mode,frequency_mhz,field_dbuv_m\nb,2412,95")


def test_radiated_reading_names_its_antenna_set_where_there_are_several():
    on, table = device(radio(sets=("Dipole", "Patch"))), "Mode,Freq,Power,EIRP\nb,2412,18,21"
    assert "antenna_set option" in refusal(table, on)
    assert [r.antenna_set for r in read(table, on, antenna_set="patch").readings] == [None, "Patch"]
    assert read("Antenna,Mode,Freq,EIRP\nDipole,b,2412,21", on).readings[0].antenna_set == "Dipole"


def test_columns_per_rate_repeat_and_columns_per_sample_do_not():
    assert found("Mode,Freq,Power (dBm),,\n,,1 Mbps,2 Mbps,11 Mbps\nb,2412,18,18.5,17") == ONE
    assert found("Mode,Freq,Power (dBm) at data rate,,\n,,1,2,5.5\nb,2412,18,17,18.5") == ONE
    parsed = read("Mode,Freq,Power (dBm),\n,,Sample 1,Sample 2\nb,2412,18,17")
    assert [(r.sample, r.value) for r in parsed.readings] == [("1", 18), ("2", 17)]


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Tune-up (dBm)", "23.0±1.0", (23, 1)),
        ("Tune up", "23 +/- 1", (23, 1)),
        ("Tuneup", "23 +1/-2", (23, 1)),
        ("Tune-up", "23 -2/+0.5 dB", (23, 0.5)),
        ("Tune-up", "23,0 dBm (± 1,5 dB)", (23, 1.5)),
        ("Tune-up", "-3±1", (-3, 1)),
        ("Tune-up range", "22~24", (23, 1)),
        ("Tune-up", "23", (23, None)),
        ("Tune-up tolerance", "23±1", (23, 1)),
        ("tune_up_dbm\ttolerance_db", "23\t1", (23, 1)),
        ("Tune-up power\tTolerance (dB)", "23\t±1.5", (23, 1.5)),
        ("Target power (dBm)\tTolerance (dB)", "23\t+1/-2", (23, 1)),
        ("Max. tune-up (dBm)", "24", (24, 0)),
        ("Tune-up\tMax tune-up (dBm)\tMax tune-up (mW)", "23\t24\t251.19", (23, 1)),
        ("Tune-up Ant 0\tTune-up Ant 1", "20±1\t20±1", (pytest.approx(23.01, abs=0.001), 1)),
    ],
)
def test_tune_up_in_its_spellings(header, cells, expected):
    parsed = read(f"Mode\tFreq\tPower\t{header}\nb\t2412\t18.5\t{cells}")
    assert [(each.tune_up_dbm, each.tolerance_db) for each in parsed.channels] == [expected]
    assert [reading.value for reading in parsed.readings] == [18.5]


@pytest.mark.parametrize("cell", ["23-1", "23±", "23±10%", "200mW±20mW", "high", "23±40"])
def test_unclear_tune_up_is_refused(cell):
    assert refusal(f"Mode\tFreq\tPower\tTune-up\nb\t2412\t18.5\t{cell}").startswith("Line 2:")


def test_of_two_tune_ups_for_a_channel_the_higher_stays():
    parsed = read("Mode,Freq,Rate,Power,Tune-up\nb,2412,1,18,19±2\nb,2412,11,18,20±0.5")
    assert [(each.tune_up_dbm, each.tolerance_db) for each in parsed.channels] == [(19, 2)]
    assert "two tune-ups" in warnings(parsed)
