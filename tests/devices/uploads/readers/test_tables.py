"""Tables as labs lay them out."""

import json

import pytest

from devices.documents.parsing import parse_document
from devices.errors import InvalidError
from tests.devices.uploads.readers.support import DATA, ROOT, device, found, radio, read, refusal, warnings

PLAIN = "radio,mode,frequency_mhz,chain,power_dbm\n"
TWO_CHAINS = [("n", 2412, "0", 18), ("n", 2412, "1", 17)]


def test_lab_table_gives_the_reference_devices_readings_and_tune_ups():
    reference = json.loads((ROOT / "calculations/reference/tune-up-mimo.json").read_text())
    channels = [(mode["name"], each) for mode in reference["radios"][0]["modes"] for each in mode.pop("channels")]
    parsed = read((DATA / "lab-table.tsv").read_bytes(), parse_document(reference))
    assert {(r.mode, r.frequency_mhz, r.chain, r.power_dbm) for r in parsed.readings if r.chain} == {
        (mode, each["frequency_mhz"], m["chain"], m["power_dbm"])
        for mode, each in channels
        for m in each["measurements"]
    }
    assert {(c.mode, c.frequency_mhz, c.label, c.tune_up_dbm, c.tolerance_db) for c in parsed.channels} == {
        (mode, each["frequency_mhz"], each["label"], each["tune_up_dbm"], each["tolerance_db"])
        for mode, each in channels
    }
    totals = [(r.line, r.value) for r in parsed.readings if r.chain is None]
    assert (len(totals), totals[0]) == (10, (8, 21.33))
    assert (parsed.format, parsed.count, parsed.warnings) == ("tsv", 42, [])


def test_plain_table_gives_every_field_and_the_line():
    table = "radio,mode,frequency_mhz,chain,power_dbm,sample,instrument,measured_at\n\n"
    [r] = read(table + "wlan,802.11n HT20,5180,0,18.75,007,NRP,2026-01-19T14:30:00+01:00").readings
    assert (r.radio, r.mode, r.frequency_mhz, r.chain, r.power_dbm) == ("WLAN", "802.11n HT20", 5180, "0", 18.75)
    assert (r.sample, r.instrument, r.measured_at.isoformat(), r.line) == ("007", "NRP", "2026-01-19T13:30:00+00:00", 3)


def test_names_match_without_regard_to_case_or_spacing():
    on = device(radio(modes=[{"name": "802.11n HT20"}]))
    table = PLAIN + "WLAN,802.11N  ht 20,2412,0,18\nWLAN,New  Mode,2412,0,18\nWLAN,newmode,2437,0,18"
    assert [mode for mode, *_ in found(table, on)] == ["802.11n HT20", "New Mode", "New Mode"]


def test_options_fill_in_what_the_file_leaves_out():
    on, table = device(radio(), radio("BT")), "Frequency,Power\n2412,18\n2437,18"
    assert refusal(table, on) == "Line 2: This device has several radios (WLAN, BT). Say which with the radio option."
    assert "mode option" in refusal(table, on, radio="bt")
    r = read(table, on, radio="bt", mode="LE", sample="S1", instrument="NRP").readings[0]
    assert (r.radio, r.mode, r.sample, r.instrument) == ("BT", "LE", "S1", "NRP")


def test_repeats_keep_the_highest_and_its_line():
    parsed = read(PLAIN + "WLAN,n,2412,0,17\nWLAN,n,2412,0,18\nWLAN,n,2412.0,Ant 0,16")
    assert ([(r.value, r.line) for r in parsed.readings], parsed.count) == ([(18, 3)], 3)


@pytest.mark.parametrize(
    "table",
    [
        "Mode,Freq,Power (dBm),\n,,Ant 0,Ant 1\nn,2412,18,17",
        ",,Power (dBm),\nMode,Freq,Ant 0,Ant 1\nn,2412,18,17",
        "Mode,Freq,Power (dBm),\n,,0,1\nn,2412,18,17",
        "Mode,Freq,Ant 0,Ant 1\n,MHz,dBm,dBm\nn,2412,18,17",
        "Mode,Freq,Ant 0,Ant 1\n-,[MHz],[dBm],[dBm]\nn,2412,18,17",
        "Mode,Freq,Power,,,\n,,Ant 0,,Ant 1,\n,(MHz),dBm,mW,dBm,mW\nn,2412,18,63.1,17,50.1",
        "Mode,Freq,Ant 0,,Ant 1,\n,,Peak,Average,Peak,Average\nn,2412,25,18,24,17",
        "Mode,Freq,Ant 0,,Ant 1,\n,,Target,Measured,Target,Measured\nn,2412,25,18,24,17",
        "Mode,Freq,Target,,Power,,PSD,\n,,Ant 0,Ant 1,Ant 0,Ant 1,Ant 0,Ant 1\nn,2412,20,20,18,17,5,4",
        "Mode,Channel,,Power (dBm),,Limit\n,No.,MHz,Ant 0,Ant 1,(dBm)\nn,1,2412,18,17,30",
        "Test conditions,,Power (dBm),,\nMode,Freq,Ant 0,Ant 1,Limit\nn,2412,18,17,30",
        'Mode,"Frequency\n(MHz)","Ant 0\n(dBm)","Ant 1\n(dBm)"\nn,2412,18,17',
        "Mode,Freq,Power,\n\n,,Ant 0,Ant 1\n\nn,2412,18,17",
        "Mode,Freq,Chain,Power\nn,2412,0,18\n,,1,17",
        "Mode,Freq,Chain,Power\nn,2412,0,18\n〃,〃,1,17",
        "Report 12, rev. 3\nDate:,2026-01-19\nLimit: 30 dBm\n\nMode,Freq,Ant 0,Ant 1\nn,2412,18,17",
        "Frequency,2412,MHz\nMode,Freq,Ant 0,Ant 1\nn,2412,18,17",
        "# exported by bench 2, 2026\nMode,Freq,Ant 0,Ant 1\nn,2412,18,17\n# end, 2 readings",
        "Mode,Freq,Ant 0,Ant 1\nn,2412,18,17\nNote: rates 1, 2, 5.5, 11, and 54 were tried",
        "Mode,Freq,Ant 0,Ant 1\nn,2412,18,17\n\nTested by,A. Tester,Approved by,B. Tester\nTemperature,23",
        "Mode,Freq,Ant 0,Ant 1\nn,2412,18,17\nLimit,,30,30\nMax,,18,17",
        "Mode,Freq,Ant 0,Ant 1\nn,2412,18,17\nn,2437,/,N/A\nn,2462,-,\nn,2467,—,n.a.",
        "Mode,Freq,Ant 0,Ant 1\nn,2412,18,17\n\nAntenna,Type,Gain (dBi),Loss (dB)\nWhip,2450,30,30",
        "Mode,Freq,Ant 0,Ant 1,\nn,2412,18,17,",
        "Mode,Freq,Ant 0,Ant 1\nn,2412,18.0,17.0,,",
        "| Mode | Freq | Ant 0 | Ant 1 |\n|---|---|---|---|\n| n | 2412 | 18 | 17 |",
        "Mode   Freq   Ant 0   Ant 1\nn      2412   18      17",
        "sep=;\nMode;Freq;Ant 0;Ant 1\nn;2412;18;17",
        "Ant 0\nMode,Freq,Power\nn,2412,18\n\nAnt 1\nMode,Freq,Power\nn,2412,17",
        "Mode,Freq,Power\nChain 0\nn,2412,18\nChain 1\nn,2412,17",
        "Mode: n\nFreq,Ant 0,Ant 1\n2412,18,17",
        "Mode,Freq,Ant 0,,Mode,Freq,Ant 1\nn,2412,18,,n,2412,17",
        "Mode,Freq,Item,Ant 0,Ant 1\nn,2412,Power,18,17\n,,PSD,25,25\n,,EVM,-30,-31\n,,Target power,20,20",
        "Mode,Freq,Detector,Ant 0,Ant 1\nn,2412,Peak,25,24\nn,2412,Average,18,17",
        "Peak power\nMode,Freq,Ant 0,Ant 1\nn,2412,25,24\nAverage power\nMode,Freq,Ant 0,Ant 1\nn,2412,18,17",
        "Power\nMode,Freq,Ant 0,Ant 1\nn,2412,18,17\nPower spectral density\nMode,Freq,Ant 0,Ant 1\nn,2412,25,25",
        "Target power\nMode,Freq,Ant 0,Ant 1\nn,2412,25,25\nMeasured power\nMode,Freq,Ant 0,Ant 1\nn,2412,18,17",
        "Mode,Freq,Ant 0,Ant 1\nn,2412,18,17\n6 dB bandwidth\nMode,Freq,Ant 0,Ant 1\nn,2412,19.5,19.6",
        "Conducted power and tune-up\nMode,Freq,Ant 0,Ant 1\nn,2412,18,17",
        "Acme Edge Router RX-200\nMode,Freq,Ant 0 (dBm),Ant 1 (dBm)\nn,2412,18,17",
        "EIRP = power + gain\nLimit 30 dBm\nThe PSD is in table 4.\nMode,Freq,Ant 0,Ant 1\nn,2412,18,17",
        "Output power, limit 30 dBm\nMode,Freq,Ant 0,Ant 1\nn,2412,18,17",
        "Power density\nMode,Freq,Power Ant 0,Power Ant 1,Power density (mW/cm2)\nn,2412,18,17,0.1",
        "Mode,Freq,Ant 0,Ant 1\nn,2412,18,17\nTX calibration\nMode,Freq,Measured power\nn,2412,27",
        "Mode,Freq,Power,\n,-,,\n,,Ant 0,Ant 1\nn,2412,18,17\nTotal,2412,18,17",
        "Antenna: PCB dipole\nDUT: Acme router\nMod.,Freq,Ant 0,Ant 1\nn,2412,18,17",
        "Mode,Freq,Chain,Power\nn,2412,0,18\nHigh power setup\nn,2412,1,17",
        "Mode,Freq,Antenna,Total Power (dBm)\nn,2412,Ant0,18\n,,Ant1,17",
        "Mode,Freq,Chain,Avg,Peak\nn,2412,0,18,25\nn,2412,1,17,25",
        "mode,frequency_mhz,chain,power_dbm,max_power_dbm\nn,2412,0,18,25\nn,2412,1,17,25",
        "Output power (mW)\nMode,Freq,Ant 0,Ant 1\nn,2412,63.096,50.119",
        "No.,Mode,Freq,Ant 0,Ant 1,Time (s),Remark\n1,n,2412,18,17,0.5,frequency",
        "#,Mode,Freq,Ant 0,Ant 1,Time\n1,n,2412,18,17,14:30",
    ],
)
def test_layout_gives_the_same_readings_as_the_plain_table(table):
    assert found(table) == TWO_CHAINS


def test_title_can_make_a_table_radiated():
    assert read("EIRP\nMode,Freq,Ant 0\nn,2412,21").readings[0].kind == "eirp"
    assert [r.kind for r in read("EIRP\nMode,Freq,Power,EIRP\nn,2412,18,21").readings] == ["conducted", "eirp"]


def test_unknown_column_under_the_power_caption_is_refused_until_named():
    table = "Mode,Freq,Power (dBm),\n,,Left,Ant 1\nn,2412,18,17"
    assert "power_dbm:CHAIN=#3" in refusal(table)
    assert found(table, columns="power_dbm:0=#3") == TWO_CHAINS


def test_modes_can_stand_in_titles_or_on_lines_of_their_own():
    expected = [("802.11b", 2412, None, 18), ("802.11n HT20", 2412, None, 17)]
    assert found("Table 1: 802.11b\nFreq,Power\n2412,18\nTable 2: 802.11n HT20\nFreq,Power\n2412,17") == expected
    assert found("Mode,Freq,Power\n802.11b\n,2412,18\n802.11n HT20\n,2412,17") == expected
    assert found("Freq,Power\n802.11b\n2412,18\n802.11n HT20\n2412,17") == expected


def test_a_title_is_not_carried_past_one_that_may_replace_it():
    assert "No mode" in refusal("802.11b\nFreq,Power\n2412,18\nGFSK\nFreq,Power\n2402,7")
    assert "No mode" in refusal("Freq,Power\n802.11b\n2412,18\nGFSK\n2402,7")
    assert "No mode" in refusal("Mode,Freq,Power\n802.11b,2412,18\nGFSK\n,2402,7")
    table = "Ant 1\nMode,Freq,Power\nn,2412,17\nMIMO\nMode,Freq,Power\nn,2412,20"
    assert found(table) == [("n", 2412, "1", 17), ("n", 2412, None, 20)]


def test_another_subject_inside_a_table_is_refused():
    assert "starts another subject" in refusal("Mode,Freq,Ant 0\nn,2412,18\nPSD 802.11n\nn,2412,25")


def test_total_in_a_row_of_one_chain_is_refused_where_it_may_be_a_corrected_figure():
    table = "Mode,Freq,Ant,Power (dBm),Duty factor (dB),Total power (dBm)\nn,2412,1,16.5,0.2,17"
    assert "power_dbm=Total power (dBm)" in refusal(table)
    assert found(table, columns="power_dbm=Total power (dBm)") == TWO_CHAINS[1:]
    assert [chain for _, _, chain, _ in found("Mode,Freq,Ant,Power,Total\nn,2412,0,18,20.5\n,,1,17,")] == [
        "0",
        None,
        "1",
    ]


def test_mode_heading_merged_over_two_columns():
    table = "Mode,,Freq,Power\n802.11n,HT20,2437,18\n,HT40,2437,17"
    assert [mode for mode, *_ in found(table)] == ["802.11n HT20", "802.11n HT40"]


def test_bandwidth_column_tells_modes_apart():
    on = device(radio(modes=[{"name": "802.11n HT20"}]))
    table = "Mode,BW (MHz),Freq,Power\n802.11n,20,2437,18\n,40,2437,17"
    assert [mode for mode, *_ in found(table, on)] == ["802.11n HT20", "802.11n 40MHz"]


def test_blank_chain_is_the_total_in_the_plain_table_and_a_merged_cell_at_the_left():
    assert found(PLAIN + "WLAN,n,2412,0,18\nWLAN,n,2437,,20")[1] == ("n", 2437, None, 20)
    assert found("Mode,Ant,Freq,Power\nn,1,2412,18\n,,2437,17")[1] == ("n", 2437, "1", 17)
    unclear = "Ant,Mode,Freq,Power\n1,b,2412,18\n,g,2437,17"
    assert "blank_chain" in refusal(unclear)
    assert [found(unclear, blank_chain=choice)[1][2] for choice in ("above", "total")] == ["1", None]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("WLAN,n,2412,0,18,75", "6 cells, and its header has 5"),
        ("WLAN,n,2412,0,18.0,x", "6 cells, and its header has 5"),
        ("WLAN,n,2412,18.75", "4 cells"),
        ("WLAN,n,2412,18.75,", 'Chain "18.75"'),
        ("WLAN,n,,0,18", "no frequency"),
        ("WLAN,n,abc,0,18", "not a frequency"),
        ("WLAN,n,abc,0,def", "not a number"),
        ("WLAN,n,-5,0,18", "A frequency must be"),
        ("LTE,n,2412,0,18", "not one of this device's radios"),
        ("WLAN,n\x07,2412,0,18", "control character"),
        (f"WLAN,{'n' * 201},2412,0,18", "over 200 characters"),
        *[(f"WLAN,n,2412,0,{filler}", "filler") for filler in ("-999", "9.91E37", "9.9e+37", "-99.99", "-9999.00")],
        *[
            (f"WLAN,n,2412,0,{cell}", "not a number")
            for cell in ("nan", "<5", "18..5", "1_8", "18 17", "FAIL", "1e999")
        ],
        ("WLAN,n,2412,0,inf", "not a number"),
        ("WLAN,n,2412,0,180", "from -150 to 100 dBm"),
        ("WLAN,n,2412,0,0 mW", "zero"),
        ("WLAN,n,2412,0,5 dBm/MHz", "not a power"),
        ('WLAN,"n,2412,0,18', "quotation mark"),
    ],
)
@pytest.mark.parametrize("gap", ["", "\n"])
def test_faulty_row_is_refused_with_its_line_and_cause(row, cause, gap):
    message = refusal(f"{PLAIN}WLAN,n,2437,0,18\n{gap}{row}\nWLAN,n,2462,0,18")
    assert message.startswith(f"Line {3 + len(gap)}:")
    assert cause in message


def test_split_decimal_comma_is_caught_even_when_the_last_cell_is_blank():
    assert "decimal comma" in refusal("Mode,Freq,Power,Note\nn,2412,18,75,")
    assert "decimal comma" in refusal("Mode,Freq,Power,\nn,2412,18,75,")


def test_all_errors_come_at_once_up_to_the_first_hundred():
    with pytest.raises(InvalidError) as caught:
        read(PLAIN + "WLAN,n,2412,0,oops\n" * 150)
    assert [problem.line for problem in caught.value.problems] == list(range(2, 102))


def test_errors_come_in_the_order_of_their_lines():
    with pytest.raises(InvalidError) as caught:
        read(PLAIN + "WLAN,n,2412,0,oops\nWLAN,n,2412,0,1,2\nWLAN,n,2412,7,1")
    assert [problem.line for problem in caught.value.problems] == [2, 3, 4]


@pytest.mark.parametrize("content", ["", " \n", PLAIN, "hello", "1,2,3", "%PDF-1.7", "<html>", "\x00\x01\x02\x03a"])
def test_file_with_no_readings_is_refused(content):
    assert refusal(content)


def test_table_that_is_passed_over_is_named_in_a_warning():
    parsed = read("Mode,Freq,Ant 0\nn,2412,18\nPSD\nMode,Freq,Ant 0\nn,2412,5")
    assert 'Line 4: This table has no column of measured power. "Ant 0": it stands under "PSD".' in warnings(parsed)


@pytest.mark.parametrize("cell", ["5180", "5.18", "5180000", "5180000000", "5.18E9", '"5,180"', "5 180", "36/5180"])
def test_frequency_with_no_unit_takes_the_one_that_fits_the_antennas(cell):
    assert found(f"Mode,Frequency,Power\na,{cell},18")[0][1] == 5180


def test_frequency_with_no_unit_is_refused_where_none_or_two_fit():
    assert "frequency_unit" in refusal("Mode,Frequency,Power\na,900,18")
    assert refusal("Mode,Frequency,Power\na,5180,18\na,5200,18\na,5.22,18").startswith("Line 4:")
    wide = device(ranges=((1, 6000),))
    assert "more than one unit" in refusal("Mode,Frequency,Power\na,2.4,18", wide)
    assert found("Mode,Frequency,Power\na,2.4,18", wide, frequency_unit="GHz")[0][1] == 2400
    assert found("Mode,Frequency,Power\na,2.4,18\na,900,18", wide)[0][1] == 2.4


def test_wifi_channel_number_needs_one_meaning():
    table = "Mode,Channel,Power\nax,1,18\nax,CH149,18"
    assert [frequency for _, frequency, *_ in found(table)] == [2412, 5745]
    tri_band = device(ranges=((2400, 2500), (5150, 7125)))
    assert "Channel 1 could be 2412 MHz or 5955 MHz" in refusal(table, tri_band)
    assert [frequency for _, frequency, *_ in found(table, tri_band, band="6")] == [5955, 6695]
    banded = "Band,Mode,Channel,Power\n2.4 GHz,ax,1,18\nU-NII-5,ax,1,18\n,,5,18"
    assert [frequency for _, frequency, *_ in found(banded, tri_band)] == [2412, 5955, 5975]
    assert "not in the 5 GHz band" in refusal("Band,Mode,Channel,Power\n5G,ax,1,18")


def test_channel_number_of_another_technology_is_not_taken_for_wifi():
    assert found("Mode,Channel,Power\nDefault,11,8", device(radio("Zigbee"))) == [("Default", 2405, None, 8)]
    assert "not a Wi-Fi channel" in refusal("Mode,Channel,Power\nDefault,11,8", device(radio("LoRa")))
