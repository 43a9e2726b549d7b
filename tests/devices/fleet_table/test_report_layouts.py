"""Tables worded as exhibits word them. Each expected EIRP is worked out by hand from the table's cells."""

import math
import random

import pytest

from calculations import rf
from devices.errors import InvalidError
from devices.fleet_table.building import build
from devices.fleet_table.columns import COLUMN_FIELDS
from devices.fleet_table.table import read_fleet
from devices.uploads.options import Options

START = "Name,Frequency (MHz),Distance (cm),"


def ratio(text, **options):
    [listed] = read_fleet(text.encode(), Options.parse(options, COLUMN_FIELDS)).devices
    return rf.evaluate(build(listed).document).worst_ratio


def ratio_of(*eirps_dbm):
    """The sum of ratios at 20 cm, above 1500 MHz, where the limit is 1 mW/cm² (47 CFR 1.1310)."""
    return pytest.approx(sum(10 ** (each / 10) for each in eirps_dbm) / (4 * math.pi * 400), rel=0.004)


def one_row(headings, cells):
    return f"{START}{headings}\nAP,2437,20,{cells}"


@pytest.mark.parametrize(
    ("headings", "cells", "eirp_dbm"),
    [
        ("Max. output power to antenna (dBm),Antenna gain (dBi),MPE limit (mW/cm2),Result", "20,3,1.0,Pass", 23),
        ("P (dBm),P (mW),G (dBi),G (numeric),S (mW/cm²),Ratio", "20,100,3,2.00,0.0397,0.04", 23),
        ("Input power to antenna (mW),Numeric antenna gain (mW)", "100,2", 23.01),
        ("Power (dBm),Duty cycle (%),Duty factor (dB),Gain (dBi)", "20,50,3.01,3", 23),
        ("Power (dBm),Manufacturing limit (dBm),Gain (dBi)", "20,22,3", 25),
        ("Power (dBm),Tune-up margin (dB),Gain (dBi)", "20,2,3", 25),
        ("Power (dBm),Power (mW),Gain (dBi)", "20,200,3", 26.01),
        ("Power (dBm),Gain,Power density (mW/cm²)", "20,2.00,0.0398", 23.01),
        ("Power (dBm),Gain,EIRP (dBm)", "20,4.00,26.02", 26.02),
        ("Power,Gain (dBi),EIRP (dBm)", "50,3,19.99", 19.99),
        ("Power (dBm),Max. power incl. tolerance (dBm),Gain (dBi)", "20,22,3", 25),
        ("Power (dBm),Maximum rated power (dBm),Gain (dBi)", "20,22,3", 25),
        ("Power (dBm),Declared power (dBm),Gain (dBi)", "20,22,3", 25),
        ("Power (dBm),Upper limit (dBm),Gain (dBi)", "20,22,3", 25),
        ("Power (dBm),Production maximum (dBm),Gain (dBi)", "20,22,3", 25),
        ("Power (dBm),Power limit (dBm),Margin (dB),Power setting,Gain (dBi)", "20,30,10,44,3", 23),
        ("Measured (dBm),Target power (dBm),Tolerance (dB),Gain (dBi)", "20,21,±1.5,3", 25.5),
        (
            "Target (dBm),Tolerance (dB),Max tune-up power (dBm),Max tune-up power (mW),Gain (dBi)",
            "21,1,22,158.49,3",
            25,
        ),
        ("Power (dBm),Tune-up (dBm),Tolerance (dB),Gain (dBi)", "19,20,1,3", 24),
        ("Power (dBm),Max tune-up (dBm),Tolerance (dB),Gain (dBi),EIRP (dBm)", "19,20,1,3,24", 24),
        ("Power (dBm),Tolerance (dB),Reading (dBm),Gain (dBi)", "21,1,20,3", 25),
        ("Power (dBm),Gain (dBi),Rx antennas,USB ports", "20,3,2,4", 23),
        ("Power (dBm),Tolerance (%),Gain (dBi)", "20,±20,3", 23.79),
        ("Power (dBm),Duty correction (dB),Gain (dBi)", "20,-20,3", 23),
        ("Power (dBm),Test duty cycle (%),Gain (dBi)", "20,10,3", 23),
        ("Power (dBm),Gain (dBi),Number of antennas", "20,3,1", 23),
        ("Power per chain (dBm),Gain (dBi),Number of chains", "20,3,2", 29.02),
        ("Total power (dBm),Directional gain (dBi),Tx paths", "20,6,2", 26),
        ("Power (dBm),Gain (dBi),Antennas,EIRP (dBm)", "20,3,2,26.01", 26.01),
        ("Power (dBm),Gain (dBi),Antennas,EIRP (dBm)", "20,3,2,23", 23),
        ("Power (dBm),Gain (dBi),Scaling factor,EIRP (dBm)", "20,3,2.00,26.01", 26.01),
        ("Power (dBm),Tune-up (dBm),Scaling factor,Gain (dBi)", "20,21,1.26,3", 24),
        ("Power (dBm),Gain (dBi),Samples,Pages,Section,Rule part,Firmware,#", "20,3,2,12,4.1,15.247,1.2,4", 23),
        ("Power (dBm),Gain (dBi),Mass (g),Pth (mW),S,Equipment,Test distance (m)", "20,3,35,3060,0.0397,Hub,3", 23),
        ("Power (dBm),Tolerance (dB),Max power (dBm),Gain (dBi)", "20,1,21,3", 24),
        ("Power (dBm),Tune up tolerance (dBm),Gain (dBi)", "20,1.5,3", 24.5),
        ("Power (dBm),Tune up tolerance (dBm),Max tune up (dBm),Gain (dBi)", "20,21±1,22,3", 25),
        ("Power (dBm),Tune-up range (dBm),Gain (dBi)", "20,19~22,3", 25),
        ("Peak power (dBm),Average power (dBm),Gain (dBi)", "26,20,3", 23),
        ("Power (dBm),Antenna gain (dBi),Directional gain (dBi)", "20,3,6.01", 26.01),
        ("Power (dBm),Antenna gain (dBi),Total gain (numeric)", "20,3,4.00", 26.02),
        ("Power (dBm),Antenna gain (dBi),Beamforming gain (dB)", "20,3,3", 26),
        ("Power (dBm),Antenna gain (dBi),Beamforming gain (dBi),EIRP (dBm)", "20,3,6,26", 26),
        ("Power (dBm),Antenna gain (dBi),MIMO gain (dB)", "20,3,3", 26),
        ("Power (dBm),Gain (dBi),Allowance,EIRP (dBm)", "20,3,2,25", 25),
        ("Power (dBm),Gain (dBi),Power + gain (dBm)", "20,3,23", 23),
        ("Power (dBm),Gain (dBi),ERP (dBm),Cable loss (dB)", "20,3,19.85,1", 23),
        ("Chain 0 (dBm),Chain 1 (dBm),Total power (dBm),Directional gain (dBi)", "20,20,23.01,6", 29.01),
        ("Ant 1 power (dBm),Ant 2 power (dBm),Ant 1 gain (dBi),Ant 2 gain (dBi)", "20,20,3,3", 29.02),
        ("Ant 1 tune-up (dBm),Ant 2 tune-up (dBm),Directional gain (dBi)", "20±1,20±1,3", 27.01),
        ("Reading (dBm),Cable loss (dB),Result (dBm),Gain (dBi)", "10,10.5,20.5,3", 23.5),
        ("Power (dBm),Duty factor (dB),Corrected power (dBm),Gain (dBi)", "20,0.22,20.22,3", 23.22),
        ("Power (dBm),Duty factor,Total power (dBm),Gain (dBi)", "20,0.22,20.22,3", 23.22),
        ("Power (dBm),Duty factor,Gain (dBi),EIRP (dBm)", "20,0.22,3,23.22", 23.22),
        ("Power (dBm),Duty factor,Gain (dBi),Power density (mW/cm2)", "20,0.5,3,0.0198", 19.99),
        ("Power (dBm),Duty factor,Gain (dBi)", "20,50%,3", 19.99),
        ("Burst power (dBm),Duty factor (dB),Frame average power (dBm),Gain (dBi)", "32,-9.03,22.97,3", 25.97),
        ("Power (dBm),Duty cycle (%),Time-averaged power (dBm),Gain (dBi)", "20,50,16.99,3", 19.99),
        ("Power (dBm),Gain (dBi),Safe distance (cm),No.,Year,Channel,BW (MHz),Qty", "20,3,3.98,1,2019,6,20,2", 23),
    ],
)
def test_every_column_that_bears_on_the_result_is_read(headings, cells, eirp_dbm):
    assert ratio(one_row(headings, cells)) == ratio_of(eirp_dbm)


@pytest.mark.parametrize(
    ("headings", "cells", "eirps_dbm"),
    [
        ("Duty factor", "0.22", {"correction_db": 23.22, "duty_cycle": 16.42, "time_average_db": 22.78}),
        ("Duty factor (dB)", "3", {"correction_db": 26, "time_average_db": 20}),
        ("Number of antennas", "2", {"chain_count": 29.02, "antenna_count": 26.01}),
        ("Tx paths", "4", {"chain_count": 35.04, "antenna_count": 29.02}),
        ("Antenna count", "2 (MIMO)", {"chain_count": 29.02, "antenna_count": 26.01}),
        ("Duty cycle correction factor", "20", {"correction_db": 43, "duty_cycle": 16.01, "time_average_db": 3}),
        ("MIMO", "2x2", {"chain_count": 29.02, "antenna_count": 26.01}),
        ("Scaling factor", "2", {"scaling_factor": 26.01}),
        ("Amplifier gain (dB)", "10", {"array_gain_db": 33}),
        ("Accuracy (dB)", "±2", {"tolerance_db": 25}),
        ("Offset (dB)", "2", {"correction_db": 25}),
        ("Uplift (dB)", "2", {"array_gain_db": 25}),
        ("Ceiling (dBm)", "22", {"max_tune_up_dbm": 25}),
        ("Factory", "21±1", {"tune_up_dbm": 25}),
        ("Allowance", "2", {"tolerance_db": 25, "array_gain_db": 25}),
        ("Ceiling", "22", {"max_tune_up_dbm": 25}),
        ("EIRP (dBm)", "26", {}),
    ],
)
def test_a_column_in_doubt_is_a_question_and_each_remedy_settles_it(headings, cells, eirps_dbm):
    text = one_row(f"Power (dBm),Gain (dBi),{headings}", f"20,3,{cells}")
    with pytest.raises(InvalidError) as raised:
        ratio(text)
    [problem] = raised.value.problems
    results = {}
    for remedy in problem.remedies:
        assert remedy["value"] in problem.message
        name = remedy["value"].split("=")[0] if remedy["option"] == "columns" else "ignore"
        results[name] = ratio(text, **{remedy["option"]: remedy["value"]})
    assert results == {name: ratio_of(each) for name, each in (eirps_dbm | {"ignore": 23}).items()}


FIGURES = "Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)"


@pytest.mark.parametrize(
    ("labels", "first", "second", "eirps_dbm"),
    [
        ("Mode", "802.11b,2437", "802.11g,2412", [23]),
        ("Mode", "802.11n HT20,2437", "OFDM,2412", [23]),
        ("Mode", "802.11a,5180", "802.11a,5825", [23]),
        ("Mode", "802.11b,2437", "802.11a,5180", [23, 23]),
        ("Mode", "802.11b,2437", "BLE,2440", [23, 23]),
        ("Mode", "BLE,2402", "2M,2440", [23]),
        ("Mode", "802.11b,2437", "FSK,2440", [23, 23]),
        ("Mode", "SISO Ant 1,2437", "SISO Ant 2,2437", [23]),
        ("Radio no.", "1,2437", "2,2437", [23, 23]),
        ("Condition", "Hot,2437", "Cold,2437", [23]),
        ("Antenna", "Model 123,2437", "Model 456,2437", [23]),
        ("Antenna", "Main,2437", "Diversity,2437", [29.02]),
        ("Antenna", "PCB left,2437", "PCB right,2437", [29.02]),
        ("Mode", "LTE B2,1880", "LTE B4,1732.5", [23, 23]),
        ("Band", "2.4G WiFi,2437", "Zigbee,2440", [23, 23]),
        ("Function", "Wi-Fi,2437", "Bluetooth,2440", [23, 23]),
        ("Module", "Alpha,2437", "Beta,2440", [23, 23]),
        ("Type", "WiFi,2437", "Proprietary,2440", [23, 23]),
        ("Description", "Wi-Fi radio,2437", "Zigbee radio,2440", [23, 23]),
        ("Remark", "Ant 1,2437", "Ant 2,2437", [29.02]),
        ("Mode", "MIMO Main,2437", "MIMO Aux,2437", [29.02]),
        ("Mode", "HT20_TX0,2437", "HT20_TX1,2437", [29.02]),
        ("RAT", "Alpha,2437", "Beta,2440", [23, 23]),
        ("Radio", "WLAN,2437", ",5180", [23]),
        ("Radio", "WLAN,2437", "N/A,2440", [23, 23]),
        ("Antenna", "Dipole,2437", "PCB,2437", [23]),
        ("Antenna", "Main,2437", "Aux,2437", [29.02]),
        ("Ant.", "ANT1,2412", "ANT2,2462", [29.02]),
        ("Chain", "A,2437", "B,", [29.02]),
        ("Mode", "802.11n Ant 1,2437", "802.11n Ant 2,2437", [29.02]),
        ("Mode", "11n (chain 0),2437", "11n (chain 1),2437", [29.02]),
    ],
)
def test_radios_and_chains_are_summed_and_modes_are_not(labels, first, second, eirps_dbm):
    assert ratio(f"Name,{labels},{FIGURES}\nAP,{first},20,3,20\n,{second},20,3,") == ratio_of(*eirps_dbm)


def test_a_row_for_all_chains_is_not_added_to_them():
    text = f"Name,Antenna,{FIGURES}\nAP,1,2437,20,3,20\n,2,2437,20,3,\n,1+2,2437,23.01,6.01,"
    assert ratio(text) == ratio_of(29.02)


def test_unlabelled_repeats_of_a_mimo_mode_are_not_reduced_to_the_higher():
    with pytest.raises(InvalidError, match="number them under Antenna"):
        ratio(f"Name,Mode,{FIGURES}\nAP,802.11n MIMO,2437,20,3,20\n,,2437,19,3,")


def test_antennas_that_share_no_mode_are_a_question_and_each_remedy_settles_it():
    text = f"Name,Radio,Mode,Antenna,{FIGURES}\nAP,WLAN,802.11b,1,2437,20,3,20\n,,802.11g,2,2437,20,3,"
    with pytest.raises(InvalidError) as raised:
        ratio(text)
    results = [ratio(text, **{each["option"]: each["value"]}) for each in raised.value.problems[0].remedies]
    assert results == [ratio_of(23, 23), ratio_of(23)]


def test_a_number_of_antennas_is_a_question_unless_each_has_a_row():
    text = f"Name,Antenna,Number of antennas,{FIGURES}\nAP,1,2,2437,20,3,20\n,2,2,2437,20,3,"
    assert ratio(text) == ratio_of(29.02)
    for other in ("Hub,Main,2,2437,20,3,20", "Hub,,three,2437,20,3,20"):
        with pytest.raises(InvalidError, match="counts antennas"):
            ratio(f"{text}\n{other}")


def test_a_gain_carried_down_is_raised_by_its_own_rows_number_of_antennas():
    text = f"Name,Mode,{FIGURES},Antennas\nAP,802.11b,2412,20,3,20,1\n,802.11n,2437,20,,,2"
    assert ratio(text, columns="antenna_count=Antennas") == ratio_of(26.01)


def test_the_test_channels_of_a_vhf_radio_are_one_band():
    # The limit from 30 to 300 MHz is 0.2 mW/cm², a fifth of that above 1500 MHz: 6.99 dB.
    assert ratio(f"Name,{FIGURES}\nHT,136,20,3,20\n,155,20,3,\n,174,20,3,") == ratio_of(29.99)


@pytest.mark.parametrize(
    "headings", ["Low frequency (MHz),High frequency (MHz)", "From (MHz),To (MHz)", "Freq min,Freq max"]
)
def test_a_low_and_a_high_frequency_are_a_band(headings):
    # The limit is lowest at 902 MHz, where it is 902/1500 mW/cm²: 2.21 dB below 1.
    assert ratio(f"Name,{headings},Power (dBm),Gain (dBi),Distance (cm)\nAP,902,928,20,3,20") == ratio_of(25.21)


def test_a_radiated_measurements_distance_is_not_the_separation():
    with pytest.raises(InvalidError, match="No column is headed Distance"):
        ratio("Name,Frequency (MHz),Power (dBm),Gain (dBi),Measurement distance (m)\nAP,2437,20,3,3")


def test_a_page_number_is_not_a_title():
    table = f"Name,{FIGURES}\nAP,2437,20,3,20\n"
    assert ratio(f"Page 1 of 2\n{table}Page 2 of 2\n{table}") == ratio_of(23)


def test_tables_titled_by_antenna_are_added():
    table = f"Name,{FIGURES}\nAP,2437,20,3,20\n"
    assert ratio(f"Antenna 1\n{table}\nAntenna 2\n{table}") == ratio_of(29.02)


def test_rows_that_differ_only_under_an_unknown_heading_are_not_repeats():
    text = f"Name,Side,{FIGURES}\nAP,North,2437,20,3,20\n,South,2437,20,3,"
    with pytest.raises(InvalidError) as raised:
        ratio(text)
    results = [ratio(text, **{each["option"]: each["value"]}) for each in raised.value.problems[0].remedies]
    assert results == [ratio_of(29.02), ratio_of(23, 23), ratio_of(23)]


@pytest.mark.parametrize("mark", ["N/A", "-", "—", "/", "none", "Pending"])
def test_a_mark_for_no_fcc_id_does_not_continue_the_device_above(mark):
    with pytest.raises(InvalidError, match="Line 3: This row has no FCC ID or name"):
        ratio(f"FCC ID,{FIGURES}\n2AXYZ-GW1,2437,20,3,20\n{mark},2437,20,3,20")


def test_a_second_header_row_and_a_distance_in_a_heading_are_read():
    text = (
        "Model,Frequency band (MHz),Conducted power (dBm),,Directional gain (dBi),Power density at 20 cm (mW/cm²)\n"
        ",,Ant 1,Ant 2,,\nAP,2412-2462,20,20,3,0.0794"
    )
    assert ratio(text) == ratio_of(26.01)


TRANSMITTERS = [("WLAN", "802.11g", 2437), ("WLAN", "802.11ac", 5500), ("BT", "BLE", 2440), ("LTE", "LTE B2", 1880)]


def random_table(chance):
    """Return a table of random wording and clutter, and the EIRP of each of its radios."""
    pick, rows = chance.choice, []
    for technology, mode, mhz in chance.sample(TRANSMITTERS, chance.randint(1, 4)):
        level, gain, step = chance.randint(100, 300) / 10, chance.randint(0, 80) / 10, pick([0.5, 1, 1.5, 2])
        rows.append({"technology": technology, "mode": mode, "mhz": mhz, "level": level, "gain": gain, "step": step})

    def level(row):
        return f"{row['level']:.2f}"

    def lower(row):
        return f"{row['level'] - row['step']:.2f}"

    def step(row):
        return row["step"]

    def linear(*names):
        return lambda row: f"{10 ** (sum(row[name] for name in names) / 10):.3f}"

    power = pick(["Power", "Conducted power", "Avg. output power", "Measured power", "RF output", "Pout"]) + " (dBm)"
    maximum = pick(["Tune-up limit", "Max. tune-up power", "Declared maximum", "Rated power", "Ceiling", "Worst case"])
    gain = pick(["Gain", "Antenna gain", "Ant. gain", "Peak gain", "G"])
    columns = {
        "Name": lambda row: "AP",
        pick(["Mode", "Test mode", "Operating mode"]): lambda row: row["mode"],
        pick(["Frequency (MHz)", "Freq. [MHz]", "Channel frequency, MHz"]): lambda row: row["mhz"],
        pick(["Distance (cm)", "R (cm)", "Separation distance (cm)"]): lambda row: 20,
    }
    columns |= pick(
        [
            {power: level},
            {power: level, "Power (mW)": linear("level")},
            {power: lower, f"{maximum} (dBm)": level},
            {power: lower, f"{maximum} (mW)": linear("level")},
            {power: lower, pick(["Tolerance (dB)", "Tune-up tolerance", "Allowance (dB)", "Spread"]): step},
            {"Target power (dBm)": lower, "Tolerance (dB)": step},
            {power: lower, "Tune-up (dBm)": lambda row: f"{lower(row)}±{row['step']}"},
            {power: lower, pick(["Duty factor (dB)", "Cable loss (dB)"]): step, "Corrected power (dBm)": level},
        ]
    )
    columns |= pick(
        [
            {f"{gain} (dBi)": lambda row: row["gain"]},
            {f"{gain} (dBi)": lambda row: row["gain"], f"{gain} (numeric)": linear("gain")},
            {f"{gain} (dBi)": lambda row: f"{row['gain'] - 3:.1f}", "Directional gain (dBi)": lambda row: row["gain"]},
            {f"{gain} (dBi)": lambda row: f"{row['gain'] - 3:.1f}", "Array gain (dB)": lambda row: 3},
        ]
    )
    clutter = {
        "Technology": lambda row: row["technology"],
        "EIRP (mW)": linear("level", "gain"),
        "Power density (mW/cm²)": lambda row: f"{10 ** ((row['level'] + row['gain']) / 10) / 5026.55:.5f}",
        "Limit (mW/cm²)": lambda row: "1.0",
        "Power limit (dBm)": lambda row: 36,
        "Margin (dB)": lambda row: f"{36 - row['level']:.1f}",
        "Verdict": lambda row: "Pass",
        "Job": lambda row: 20417,
    }
    columns |= dict(chance.sample(list(clutter.items()), chance.randint(0, 5)))
    order = chance.sample(list(columns), len(columns))
    lines = ["\t".join(order), *("\t".join(str(columns[heading](row)) for heading in order) for row in rows)]
    return pick(["", "RF exposure evaluation\n"]) + "\n".join(lines), [row["level"] + row["gain"] for row in rows]


def test_a_randomly_worded_table_is_imported_exactly_or_refused_and_most_are_imported():
    chance, read = random.Random(14), 0
    for _ in range(400):
        text, eirps_dbm = random_table(chance)
        try:
            found = ratio(text)
        except InvalidError:
            continue
        assert found == ratio_of(*eirps_dbm), text
        read += 1
    assert read > 340
